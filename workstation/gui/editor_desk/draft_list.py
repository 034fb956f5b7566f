"""The drafts that were put away unfinished."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QStackedWidget, QTreeWidgetItem

from workstation.gui.commands import Actions, Command, command_button
from workstation.gui.widgets.basics import STRETCH, EmptyState, column, holder, row
from workstation.gui.widgets.table import table
from workstation.marc.summary import summarize
from workstation.proofing.drafts import Draft


class DraftList(QStackedWidget):
    open_asked = Signal(object)
    discard_asked = Signal(object)

    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self.drafts: Sequence[Draft] = ()
        self.list = table("Drafts", "Title", "Main entry", "Date", "What it is")
        for place, width in enumerate((520, 280, 70)):
            self.list.setColumnWidth(place, width)
        self.open_button, self.discard_button = QPushButton("Open"), QPushButton("Discard")
        self.open_button.setProperty("role", "primary")
        for signal in (self.list.itemActivated, self.open_button.clicked):
            signal.connect(lambda *_: self.open_asked.emit(self._current()))
        self.discard_button.clicked.connect(lambda: self.discard_asked.emit(self._current()))
        new = command_button(actions, Command.NEW, "New book")
        self.addWidget(
            EmptyState(
                "No drafts are waiting",
                "Start a blank coding sheet, or find a title to edit or derive from. A sheet that "
                "you close unsaved waits here.",
                command_button(actions, Command.NEW, "New book", primary=True),
                command_button(actions, Command.SEARCH, "Find a title"),
            )
        )
        buttons = row(new, STRETCH, self.discard_button, self.open_button)
        self.addWidget(holder(column(self.list, buttons)))

    def _current(self) -> Draft:
        return self.drafts[max(0, self.list.currentIndex().row())]

    def show_drafts(self, drafts: Sequence[Draft]) -> None:
        if drafts == self.drafts:
            return
        self.drafts = drafts
        self.list.clear()
        for draft in drafts:
            about = summarize(draft.marc)
            sort = "Changes to a record" if draft.base else "A new record"
            cells = [about.title or "(no title)", about.author, about.year, sort]
            self.list.addTopLevelItem(QTreeWidgetItem(cells))
        self.list.setCurrentIndex(self.list.model().index(0, 0))
        self.setCurrentIndex(bool(drafts))
