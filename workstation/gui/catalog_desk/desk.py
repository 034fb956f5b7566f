"""The Catalog desk: one search box, the titles it finds, and the chosen one."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QPushButton, QSplitter, QStackedWidget

from workstation.catalog.masters import Title, delete_title, titles
from workstation.catalog.search import Order, find
from workstation.gui.catalog_desk.hit_list import COLUMNS, HitTable
from workstation.gui.catalog_desk.preview import Preview
from workstation.gui.commands import Actions, Command, Handlers, command_button
from workstation.gui.desk import Desk
from workstation.gui.jobs import Latest
from workstation.gui.theme import M, icon
from workstation.gui.widgets.basics import EmptyState, column, holder, label, row
from workstation.gui.workspace import Workspace
from workstation.words import counted

_PAUSE = 180  # ms of no typing before the search runs


class CatalogDesk(Desk):
    edit_asked = Signal(object)
    derive_asked = Signal(object)

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace, actions)
        self._searching = Latest(workspace.jobs, "read", self)
        self._fetching = Latest(workspace.jobs, "read", self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._search)
        self._answered = True

        self.search = QLineEdit(clearButtonEnabled=True)
        self.search.setObjectName("search")
        self.search.setAccessibleName("Search the catalog")
        self.search.setPlaceholderText("Search by words, a “phrase”, ISBN, LCCN or call number")
        self.search.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.search.textChanged.connect(self._typed)
        self.search.returnPressed.connect(self._entered)
        self.search.installEventFilter(self)

        self.table = HitTable(workspace.catalog)
        header = self.table.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(lambda *_: self._search())
        self.table.selectionModel().currentRowChanged.connect(lambda *_: self._fetch())
        self.table.activated.connect(lambda _index: self._with_title(self.edit_asked.emit))
        self.count = label(role="muted")
        self.preview = Preview(workspace)

        def button(command: Command, text: str, primary: bool = False) -> QPushButton:
            return command_button(actions, command, text, primary)

        verbs = row(
            button(Command.EDIT, "Edit"),
            button(Command.DERIVE, "Derive new edition"),
            button(Command.SHOW_CARDS, "Card pack"),
        )
        self._results = QSplitter(childrenCollapsible=False, handleWidth=M)
        self._results.addWidget(holder(column(self.table, self.count)))
        self._results.addWidget(holder(column(self.preview, verbs)))
        self._results.setStretchFactor(0, 2)
        self._results.setStretchFactor(1, 1)
        self._results.setSizes([800, 440])
        offers = (button(Command.IMPORT, "Import a file…", True), button(Command.NEW, "New book"))
        self.empty = EmptyState("", "", *offers)
        self._stack = QStackedWidget()
        self._stack.addWidget(self._results)
        self._stack.addWidget(self.empty)
        top = row(self.search, button(Command.NEW, "New book"), button(Command.IMPORT, "Import…"))
        self.setLayout(column(top, self._stack, spacing=M, margin=M))

        workspace.changed.connect(self._refresh)
        self._search()

    def take_focus(self) -> None:
        self.search.setFocus()

    def focus_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def handlers(self) -> Handlers:
        if self.table.current_seq() is None:
            return {}
        return {
            Command.EDIT: lambda: self._with_title(self.edit_asked.emit),
            Command.DERIVE: lambda: self._with_title(self.derive_asked.emit),
            Command.DELETE: lambda: self._with_title(self._delete),
        }

    def chosen(self) -> list[int]:
        return self.table.selected_seqs()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if pressed and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Down:
            self._entered()
            return True
        return super().eventFilter(watched, event)

    def _typed(self) -> None:
        self._answered = False
        self._pause.start()

    def _entered(self) -> None:
        if not self._answered:
            self._search()
        self.table.setFocus()

    def _refresh(self) -> None:
        if not self._pause.isActive():
            self._search(keep=self._answered)

    def _search(self, keep: bool = False) -> None:
        """With `keep` the list stays where it is, as when someone else has changed the catalog."""
        self._pause.stop()
        self._answered = self._answered and keep
        catalog, text = self.workspace.catalog, self.search.text()
        header = self.table.horizontalHeader()
        section = header.sortIndicatorSection()
        order: Order = list(COLUMNS.values())[section].order if section >= 0 else "relevance"
        descending = section >= 0 and header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        self._searching.run(
            lambda: find(catalog, text, order=order, descending=descending, unfinished=True),
            lambda seqs: self._found(text.strip(), seqs, keep),
        )

    def _found(self, text: str, seqs: list[int], keep: bool) -> None:
        self._answered = not self._pause.isActive()
        was, place = self.table.current_seq(), self.table.currentIndex().row()
        scrolled = self.table.verticalScrollBar().value()
        self.table.hits.show_found(seqs)
        if seqs:
            place = seqs.index(was) if was is not None and keep and was in seqs else place * keep
            self.table.selectRow(max(0, min(place, len(seqs) - 1)))
            self.table.verticalScrollBar().setValue(scrolled * keep)
        elif self.table.hasFocus():
            self.search.setFocus()
        self.count.setText(counted(len(seqs), "title") + (" found" if text else " in the catalog"))
        if text:
            self.empty.title.setText(f"Nothing found for “{text[:80]}”")
            self.empty.advice.setText(
                "Try fewer words, or end one with * to find its longer forms. If the book is not "
                "here, import its record or catalog it on a new sheet."
            )
        else:
            self.empty.title.setText("The catalog is empty")
            self.empty.advice.setText(
                "Import a file of MARC records, or drop one on this window. Or catalog a book on "
                "a blank coding sheet."
            )
        self._stack.setCurrentWidget(self._results if seqs else self.empty)
        self._fetch()

    def _load(self) -> Callable[[], Title | None]:
        catalog, seq = self.workspace.catalog, self.table.current_seq()
        return lambda: None if seq is None else next(titles(catalog, [seq]), None)

    def _fetch(self) -> None:
        self._fetching.run(self._load(), self.preview.show_title)
        self.state_changed.emit()

    def _with_title(self, act: Callable[[Title], object]) -> None:
        # While a search is under way, the current row is still the last search's.
        if not self._answered:
            QTimer.singleShot(20, self, lambda: self._with_title(act))
        elif title := self._load()():
            act(title)

    def _delete(self, title: Title) -> None:
        workspace, catalog = self.workspace, self.workspace.catalog
        workspace.write(
            lambda: delete_title(catalog, title.master.id),
            lambda _: workspace.announced.emit(
                f"Deleted {title.master.number}. Edit ▸ Undo brings it back."
            ),
        )
