"""A record as tagged MARC, to read."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFont, QTextBlockFormat, QTextCharFormat, QTextCursor, QTextOption
from PySide6.QtWidgets import QTextEdit

from workstation.gui.theme import S, color
from workstation.marc.flat import DELIMITER, SUBFIELD, Flat, is_control, split
from workstation.marc.text import composed


class MarcView(QTextEdit):
    def __init__(self) -> None:
        super().__init__()
        self.setReadOnly(True)
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.setAccessibleName("MARC record")
        self.document().setDocumentMargin(S)
        self._marc: Flat | None = None

    def show_record(self, marc: Flat | None) -> None:
        if marc != self._marc:
            self._marc = marc
            self._draw()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_marc"):
            self._draw()

    def _draw(self) -> None:
        scrolled = self.verticalScrollBar().value()
        self.clear()
        if self._marc is None:
            return
        digit = self.fontMetrics().horizontalAdvance("0")
        block = QTextBlockFormat()
        block.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        block.setLeftMargin(8 * digit)
        block.setTextIndent(-8 * digit)
        block.setBottomMargin(2)
        stops = (QTextOption.Tab(n * digit, QTextOption.TabType.LeftTab) for n in (4.4, 8))
        block.setTabPositions(list(stops))
        plain, coding, faint = QTextCharFormat(), QTextCharFormat(), QTextCharFormat()
        coding.setForeground(color("accent"))
        coding.setFontWeight(QFont.Weight.DemiBold)
        faint.setForeground(color("muted"))

        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()
        cursor.setBlockFormat(block)
        leader, fields = split(self._marc)
        for place, field in enumerate([f"LDR{leader}", *fields]):
            if place:
                cursor.insertBlock(block)
            cursor.insertText(f"{field[:3]}\t", coding)
            if is_control(field):
                cursor.insertText(f"\t{field[3:].replace(' ', '#')}", plain)
                continue
            cursor.insertText(f"{field[3:5].replace(' ', '#')}\t", faint)
            for part in field.split(SUBFIELD)[1:]:
                cursor.insertText(f"{DELIMITER}{part[:1]}\u00a0", coding)
                cursor.insertText(f"{composed(part[1:])} ", plain)
        cursor.endEditBlock()
        self.verticalScrollBar().setValue(scrolled)
