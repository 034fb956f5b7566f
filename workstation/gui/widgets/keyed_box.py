"""A text box that turns keying codes into characters as they are typed, and grows with its text."""

import re
import sys
import unicodedata

from PySide6.QtCore import QEvent, QMimeData, QSize, Qt, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QInputMethodEvent,
    QKeyEvent,
    QKeySequence,
    QTextCursor,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QTextEdit

from workstation.gui.workspace import Workspace
from workstation.keying import Typist

# On a Mac, Alt is Option, and types letters.
_COMMAND_KEYS = [Qt.KeyboardModifier.ControlModifier]
_COMMAND_KEYS += [Qt.KeyboardModifier.AltModifier] * (sys.platform != "darwin")
_LINE_BREAKS = re.compile(r"\s*[\x00-\x1f\u2028\u2029]\s*")


def _plain(text: str) -> str:
    return text.replace("\u2029", "\n")


class KeyedBox(QTextEdit):
    edited = Signal(str)  # by a person, not by `set_text`
    keying_said = Signal(str)  # what was wrong with the code just typed; empty once typing goes on

    def __init__(self, workspace: Workspace, name: str, example: str = "") -> None:
        super().__init__()
        self._workspace = workspace
        self._typist = Typist(workspace.flag)
        self._own_doing = False
        self.longest: int | None = None
        self.setAccessibleName(name)
        self.setPlaceholderText(example)
        self.setAcceptRichText(False)
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)  # the sheet keeps one undo for all its boxes
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.document().documentLayout().documentSizeChanged.connect(self.updateGeometry)
        self.textChanged.connect(self._changed)
        self.cursorPositionChanged.connect(self._moved)

    def text(self) -> str:
        # toPlainText() would turn no-break spaces into plain ones.
        return _plain(self.document().toRawText())

    def set_text(self, text: str) -> None:
        if text != self.text():
            self._own_doing = True
            self.setPlainText(text)
            self.moveCursor(QTextCursor.MoveOperation.End)
            self._own_doing = False
            self._typist.reset()

    def sizeHint(self) -> QSize:
        height = self.fontMetrics().height() + 2 * self.document().documentMargin()
        if self.isVisible() and not self.document().isEmpty():
            height = max(height, self.document().size().height())
        return QSize(40, round(height) + 2)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def _changed(self) -> None:
        if not self._own_doing:
            self.edited.emit(self.text()[: self.longest])

    def _moved(self) -> None:
        if not self._own_doing:
            self._typist.reset()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            keys = QKeySequence.StandardKey
            if any(map(event.matches, (keys.Undo, keys.Redo, keys.DeleteEndOfWord))):
                event.ignore()  # these are the sheet's
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        held = event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier
        typed = event.text()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._go_to_next_text_box()
        elif event.key() == Qt.Key.Key_Backspace and not held:
            self._backspace()
        # Windows reports AltGr as Ctrl+Alt, so only one of them alone means a command.
        elif typed.isprintable() and typed and held not in _COMMAND_KEYS:
            self._key(typed)
        elif held not in _COMMAND_KEYS[1:]:
            super().keyPressEvent(event)
        else:
            event.ignore()

    def _go_to_next_text_box(self) -> None:
        box = self.nextInFocusChain()
        while box is not None and not (isinstance(box, KeyedBox) and box.isVisible()):
            box = box.nextInFocusChain()
        if box:
            box.setFocus(Qt.FocusReason.TabFocusReason)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        """A ¢ from a compose key or an input method starts a code like any other."""
        typed = event.commitString()
        if len(typed) == 1 and not (event.replacementLength() or event.preeditString()):
            self._own_doing = True
            super().inputMethodEvent(QInputMethodEvent())
            self._own_doing = False
            self._key(typed)
        else:
            super().inputMethodEvent(event)

    def _before(self, cursor: QTextCursor) -> str:
        head = QTextCursor(cursor)
        head.movePosition(QTextCursor.MoveOperation.Start, QTextCursor.MoveMode.KeepAnchor)
        return _plain(head.selectedText())

    def _key(self, typed: str) -> None:
        said = ""
        self._own_doing = True
        cursor = self.textCursor()
        cursor.removeSelectedText()
        for char in typed:
            before = self._before(cursor)
            stroke = self._typist.key(before, char)
            # Qt counts UTF-16 units.
            units = len(before[len(before) - stroke.remove :].encode("utf-16-le")) // 2
            cursor.setPosition(cursor.position() - units, QTextCursor.MoveMode.KeepAnchor)
            cursor.insertText(stroke.insert)
            said = stroke.fault.message if stroke.fault else said
        self.setTextCursor(cursor)
        self._own_doing = False
        self._changed()
        if said or self._typist.pending:
            self.keying_said.emit(said)

    def _backspace(self) -> None:
        cursor = self.textCursor()
        if cursor.hasSelection():
            self._typist.reset()
        self._own_doing = True
        cursor.deletePreviousChar()
        self.setTextCursor(cursor)
        self._own_doing = False
        self._typist.backspace()
        self.edited.emit(self.text())
        self.keying_said.emit("")

    def insert(self, text: str) -> None:
        """Put in a character from the palette. A mark joins the letter before the cursor."""
        cursor = self.textCursor()
        if not cursor.hasSelection() and unicodedata.combining(text[0]):
            cursor.movePosition(cursor.MoveOperation.PreviousCharacter, cursor.MoveMode.KeepAnchor)
            text = unicodedata.normalize("NFC", cursor.selectedText() + text)
        cursor.insertText(text)
        self.setTextCursor(cursor)
        self.setFocus()

    def insertFromMimeData(self, source: QMimeData) -> None:
        """Pasted text is never decoded, and a field has no line breaks."""
        self.insertPlainText(_LINE_BREAKS.sub(" ", source.text().strip("\r\n")))

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._typist = Typist(self._workspace.flag)
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self.selectAll()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (
            Qt.FocusReason.PopupFocusReason,
            Qt.FocusReason.ActiveWindowFocusReason,
        ):
            cursor = self.textCursor()
            cursor.clearSelection()
            self.setTextCursor(cursor)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
