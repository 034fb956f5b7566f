"""Sync in the background: soon after each change, now and then, and less often when offline."""

import logging
import random
import threading
from contextlib import suppress
from datetime import date, datetime
from textwrap import shorten

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from workstation.catalog.catalog import Catalog
from workstation.errors import OfflineError, WorkstationError
from workstation.gui.jobs import Latest, Progress, StoppedError
from workstation.gui.workspace import Workspace
from workstation.sync.status import Status, status_of
from workstation.words import counted

# Seconds.
AFTER_A_CHANGE, WHEN_QUIET, FIRST_RETRY, LONGEST_RETRY = 1.5, 20.0, 5.0, 300.0


def retry_after(failures: int) -> float:
    """Doubling, and spread out so that stations do not all return in one instant."""
    return min(LONGEST_RETRY, FIRST_RETRY * 2.0 ** min(failures - 1, 10)) * random.uniform(0.75, 1)


def when(moment: str) -> str:
    local = datetime.fromisoformat(moment).astimezone()
    return f"{local:%H:%M}" if local.date() == date.today() else f"{local:%Y-%m-%d %H:%M}"


def _sync(catalog: Catalog, progress: Progress) -> Exception | None:
    # Imported on the sync thread, so that the window opens without waiting for them.
    from workstation.sync.exchange import sync
    from workstation.sync.station import connect

    try:
        with connect(catalog) as link:
            sync(catalog, link, progress)
    except Exception as error:
        if not isinstance(error, WorkstationError | StoppedError):
            logging.getLogger("workstation").exception("Sync failed")
        return error
    return None


class Syncer(QObject):
    state_changed = Signal()
    _finished = Signal(object)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._looking = Latest(workspace.jobs, "read", self)
        self.status = Status()
        self.trouble: Exception | None = None
        self.progress: Progress | None = None
        self._failures = 0
        self._answered = self._again = self._stopped = False
        self._next = QTimer(self, singleShot=True)
        self._next.timeout.connect(self.sync_now)
        self._ticks = QTimer(self, interval=500)
        self._ticks.timeout.connect(self.state_changed)
        self._finished.connect(self._done, Qt.ConnectionType.QueuedConnection)
        workspace.changed.connect(self.look)
        self.look()

    def look(self) -> None:
        catalog = self._workspace.catalog
        self._looking.run(lambda: status_of(catalog), self._saw)

    def _saw(self, status: Status) -> None:
        had = {notice.id for notice in self.status.unseen}
        if news := [notice for notice in status.unseen if notice.id not in had]:
            self._workspace.announced.emit(f"Notice: {shorten(news[0].text, 130, placeholder='…')}")
        self.status = status
        if status.url and not self.progress:
            if not self._answered:
                self.sync_now()
            # While the center is away, more changes are no reason to knock more often.
            elif status.waiting and not self.trouble:
                self._next.start(min(self._next.remainingTime(), round(AFTER_A_CHANGE * 1000)))
        self.state_changed.emit()

    def sync_now(self) -> None:
        self._again = self.progress is not None
        if self._again or self._stopped:
            return
        self._next.stop()
        catalog, progress = self._workspace.catalog, Progress("Syncing")
        self.progress = progress

        def work() -> None:
            outcome = _sync(catalog, progress)
            with suppress(RuntimeError):  # the window has gone meanwhile
                self._finished.emit(outcome)

        # A daemon, so that quitting never waits for the network. Each page is its own transaction.
        threading.Thread(target=work, name="sync", daemon=True).start()
        self._ticks.start()

    def _done(self, trouble: Exception | None) -> None:
        self._ticks.stop()
        self.progress, self.trouble, self._answered = None, trouble, True
        if self._stopped:
            return
        self._failures = self._failures + 1 if trouble else 0
        pause = retry_after(self._failures) if trouble else WHEN_QUIET
        self._next.start(0 if self._again else round(pause * 1000))
        self._workspace.look()
        self.look()

    def stop(self) -> None:
        self._stopped = True
        self._next.stop()
        if self.progress:
            self.progress.cancelled.set()

    def state(self) -> str:
        if self.progress and self.progress.done:
            return f"Syncing, {self.progress.done:.0%}"
        if self.trouble:
            return "Offline" if isinstance(self.trouble, OfflineError) else "Not syncing"
        return "Online" if self._answered else "Connecting"

    def summary(self) -> str:
        status = self.status
        if not status.url:
            return ""
        waiting = (
            f"{counted(status.waiting, 'change')} waiting" if status.waiting else "nothing waiting"
        )
        last = f"last sync {when(status.last_sync)}" if status.last_sync else "never synced"
        ours = sum(conflict.ours for conflict in status.conflicts)
        to_settle = [f"{counted(ours, 'conflict')} to settle"] * bool(ours)
        return "  ·  ".join([self.state(), waiting, last, *to_settle])
