"""The Center desk."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QStackedWidget, QTabWidget, QTreeWidgetItem, QWidget

from workstation.gui.center_desk.conflict_view import ConflictView
from workstation.gui.center_desk.join_form import JoinForm
from workstation.gui.center_desk.syncer import Syncer, when
from workstation.gui.commands import Actions, Command, Handlers, command_button
from workstation.gui.desk import Desk
from workstation.gui.theme import XS, L, M
from workstation.gui.widgets.basics import STRETCH, column, holder, label, row
from workstation.gui.widgets.table import table
from workstation.gui.workspace import Workspace
from workstation.store.notices import mark_seen
from workstation.sync.conflicts import Choice, OpenConflict, resolve
from workstation.sync.status import Status

_FORM_WIDTH = 620


class CenterDesk(Desk):
    renamed = Signal()  # the catalog has taken the token's library code

    def __init__(self, workspace: Workspace, actions: Actions, syncer: Syncer) -> None:
        super().__init__(workspace, actions)
        self._syncer = syncer
        self._status = Status()
        self._stack = QStackedWidget()
        self._stack.addWidget(self._lay_out_joining())
        self._stack.addWidget(self._lay_out_membership())
        self.setLayout(column(self._stack, margin=M))
        syncer.state_changed.connect(self._show)

    def _lay_out_joining(self) -> QWidget:
        self.form = JoinForm()
        self.form.submitted.connect(self._join)
        self.back = QPushButton("Back")
        self.back.clicked.connect(lambda: self._stack.setCurrentIndex(1))
        self.back.hide()
        advice = (
            "Through a center, desks and libraries share one set of master files. Everything "
            "still works offline, and syncs when the center can be reached. This catalog's records "
            "and holdings will go to all members; its drafts only to this library's stations. "
            "You need a token from the center's operator."
        )
        heading = row(label("Join a center", "display"), STRETCH, self.back)
        panel = holder(
            column(heading, label(advice, "muted", True), self.form, spacing=M, margin=L),
            panel=True,
        )
        panel.setFixedWidth(_FORM_WIDTH)
        return holder(column(STRETCH, row(STRETCH, panel, STRETCH), STRETCH))

    def _lay_out_membership(self) -> QWidget:
        self.headline, self.where = label(role="title"), label(role="muted", wrap=True)
        self.trouble = label(role="warning", wrap=True)
        self.change = QPushButton("Address or token…")
        self.change.clicked.connect(self._offer_form)
        names = column(self.headline, self.where, self.trouble, spacing=XS)
        top = row(names, self.change, command_button(self.commands, Command.SYNC, "Sync now", True))
        top.setStretch(0, 1)
        self.conflicts = ConflictView()
        self.conflicts.settled.connect(self._settle)
        self.notices = table("Notices", "When", "Notice", wrap_last=True)
        self.notices.setColumnWidth(0, 190)
        self.read = QPushButton("Mark all as read")
        self.read.clicked.connect(self._mark_read)
        self.members = table("Members", "Code", "Library")
        self.members.setColumnWidth(0, 190)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.conflicts, "Conflicts")
        self.tabs.addTab(holder(column(self.notices, row(STRETCH, self.read))), "Notices")
        self.tabs.addTab(self.members, "Members")
        return holder(column(top, self.tabs, spacing=M))

    def handlers(self) -> Handlers:
        return {}

    def take_focus(self) -> None:
        if self._stack.currentIndex() == 0:
            self.form.url.setFocus()
        elif self._status.conflicts:
            self.tabs.setCurrentIndex(0)
            self.conflicts.list.setFocus()
        else:
            self.tabs.setCurrentIndex(1 if self._status.unseen else self.tabs.currentIndex())
            self.tabs.setFocus()

    def waiting(self) -> int:
        return sum(conflict.ours for conflict in self._status.conflicts) + len(self._status.unseen)

    def _offer_form(self) -> None:
        self.form.url.setText(self._status.url)
        self.back.show()
        self._stack.setCurrentIndex(0)
        self.form.token.setFocus()

    def _join(self) -> None:
        catalog = self.workspace.catalog

        def joined(_catalog: object) -> None:
            self.form.finish()
            if catalog.store.setting("library") != catalog.library:
                self.renamed.emit()
                return
            self._stack.setCurrentIndex(1)
            self._syncer.sync_now()
            self._syncer.look()

        work = self.form.joining(lambda _library: catalog)
        self.workspace.jobs.run("long", self, work, joined, self.form.finish)

    def _show(self) -> None:
        status, was = self._syncer.status, self._status
        self.headline.setText(self._syncer.summary())
        self.trouble.setText(str(self._syncer.trouble or ""))
        self.trouble.setVisible(self._syncer.trouble is not None)
        if status == was:
            return
        self._status = status
        if status.url and not was.url:
            self._stack.setCurrentIndex(1)
        rights = "This station is read-only: the center refuses its changes." * status.read_only
        self.where.setText(
            f"{self.workspace.catalog.library} is a member of {status.url}. {rights}"
        )
        self.conflicts.show_conflicts(status.conflicts)
        if status.notices != was.notices:
            self.notices.clear()
            for notice, seen in status.notices:
                moment = when(notice.made_at) + ("" if seen else "  (new)")
                self.notices.addTopLevelItem(QTreeWidgetItem([moment, notice.text]))
        self.read.setEnabled(bool(status.unseen))
        if status.members != was.members:
            self.members.clear()
            self.members.addTopLevelItems([QTreeWidgetItem(member) for member in status.members])
        counts = {
            "Conflicts": status.conflicts,
            "Notices": status.unseen,
            "Members": status.members,
        }
        for place, (name, listed) in enumerate(counts.items()):
            self.tabs.setTabText(place, f"{name} ({len(listed)})" if listed else name)
        self.state_changed.emit()

    def _settle(self, conflict: OpenConflict, choices: Mapping[str, Choice]) -> None:
        catalog = self.workspace.catalog
        self.workspace.write(lambda: resolve(catalog, conflict, choices))

    def _mark_read(self) -> None:
        store, ids = self.workspace.catalog.store, [notice.id for notice in self._status.unseen]
        self.workspace.write(lambda: mark_seen(store, ids), lambda _: self._syncer.look())
