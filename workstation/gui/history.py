"""Undo in the window: the latest change, or any change picked from the history."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox, QPlainTextEdit, QTreeWidgetItem, QWidget

from workstation.catalog.catalog import Catalog
from workstation.catalog.changes import describe_change, describe_kept, is_large
from workstation.gui.jobs import Latest, Progress
from workstation.gui.widgets.basics import Dialog, label, message
from workstation.gui.widgets.table import table
from workstation.gui.workspace import Workspace
from workstation.store import history
from workstation.store.history import ChangeEntry
from workstation.store.undo import UndoReport, undo

_PAGE = 200
_KEPT_SHOWN = 10


def _next_steps(catalog: Catalog) -> tuple[ChangeEntry | None, ChangeEntry | None]:
    with catalog.store.reading() as reader:
        station = catalog.store.station
        return history.next_to_undo(reader, station), history.next_to_redo(reader, station)


class Undoer(QObject):
    state_changed = Signal()
    undone = Signal()

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self._looking = Latest(workspace.jobs, "read", self)
        self.to_undo: ChangeEntry | None = None
        self.to_redo: ChangeEntry | None = None
        workspace.changed.connect(self._look)
        workspace.long_jobs_changed.connect(self._look)
        self._look()

    def _look(self) -> None:
        catalog = self._workspace.catalog
        self._looking.run(lambda: _next_steps(catalog), self._saw)

    def _saw(self, steps: tuple[ChangeEntry | None, ChangeEntry | None]) -> None:
        self.to_undo, self.to_redo = (None, None) if self._workspace.long_jobs else steps
        self.state_changed.emit()

    def ask_if_large(self, entry: ChangeEntry) -> None:
        """A stray Ctrl+Z should not take back a whole import."""
        if not is_large(self._workspace.catalog, entry.id):
            self.undo(entry.id)
            return
        box = message(self._window, f"“{entry.name}” changed many records. Take it all back?")
        box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.Cancel)
        box.accepted.connect(lambda: self.undo(entry.id))
        box.open()

    def undo(self, change_id: str) -> None:
        catalog = self._workspace.catalog

        def work(progress: Progress) -> tuple[UndoReport, list[str]]:
            report = undo(catalog.store, change_id, progress)
            return report, describe_kept(catalog, report.kept)

        self._saw((None, None))
        self._workspace.run_long("Undoing", work, lambda done: self._report(*done))

    def _report(self, report: UndoReport, kept: list[str]) -> None:
        said = f"{report.name}." if report.reverted else "Nothing was taken back."
        self._workspace.announced.emit(said)
        self.undone.emit()
        if kept:
            lines = kept[:_KEPT_SHOWN]
            if len(kept) > _KEPT_SHOWN:
                lines.append(f"… and {len(kept) - _KEPT_SHOWN:,} more")
            intro = f"{said} These were edited afterwards, and the later edits stay:\n"
            message(self._window, "\n".join([intro, *lines]), warning=False).open()


class HistoryDialog(Dialog):
    def __init__(self, parent: QWidget, workspace: Workspace, undoer: Undoer) -> None:
        super().__init__(parent, "History of changes")
        self._workspace = workspace
        self._entries: list[ChangeEntry] = []
        self._describing = Latest(workspace.jobs, "read", self)
        self.list = table("Changes", "When", "Who", "What", "State")
        for place, width in enumerate((140, 150, 420)):
            self.list.setColumnWidth(place, width)
        self.list.currentItemChanged.connect(self._describe)
        self.details = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName("What the change did")
        self.older = self.add_action("Show older")
        self.older.clicked.connect(self._list_more)
        self.undo_button = self.add_action("Undo this change")
        self.undo_button.clicked.connect(self._undo)
        self._undoer = undoer
        self.add_reject("Close")
        advice = "Any change can be undone, however old. Edits made since then stay."
        self.lay_out(label(advice, "muted"), self.list, self.details)
        self.resize(880, 580)
        workspace.changed.connect(self._list_afresh)
        undoer.undone.connect(self._list_afresh)
        self._list_afresh()

    def _list_afresh(self) -> None:
        self.list.clear()
        self._entries = []
        self._list_more()
        self.list.setCurrentIndex(self.list.model().index(0, 0))
        self._describe()

    def _list_more(self) -> None:
        with self._workspace.catalog.store.reading() as reader:
            last = self._entries[-1].id if self._entries else None
            more = history.recent_changes(reader, _PAGE, last)
        self._entries += more
        for entry in more:
            when = f"{entry.made_at.astimezone():%Y-%m-%d %H:%M}"
            self.list.addTopLevelItem(QTreeWidgetItem([when, entry.who, entry.name, entry.state]))
        self.older.setVisible(len(more) == _PAGE)

    def _current(self) -> ChangeEntry | None:
        place = self.list.currentIndex().row()
        return self._entries[place] if place >= 0 else None

    def _describe(self) -> None:
        catalog, entry = self._workspace.catalog, self._current()
        self.undo_button.setEnabled(entry is not None and entry.can_undo)
        self._describing.run(
            lambda: "\n".join(describe_change(catalog, entry.id)) if entry else "No changes yet.",
            self.details.setPlainText,
        )

    def _undo(self) -> None:
        if entry := self._current():
            self.undo_button.setEnabled(False)
            self._undoer.undo(entry.id)
