"""Work off the window's thread. Results and failures come back on it."""

import gc
import itertools
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Literal, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from shiboken6 import isValid

T = TypeVar("T")
# Writes keep their order; a long job holds up neither them nor the reads.
Lane = Literal["read", "draw", "write", "long"]


class StoppedError(Exception):
    """The person pressed Cancel."""


class Progress:
    """Shared between a long job, which reports to it, and the bar that shows it."""

    def __init__(self, label: str) -> None:
        self.label = label
        self.detail = ""
        self.done = 0.0
        self.cancelled = threading.Event()

    def __call__(self, done: float) -> None:
        self.done = done
        if self.cancelled.is_set():
            raise StoppedError


class Jobs(QObject):
    failed = Signal(object)
    _finished = Signal(int)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        workers = {"read": 2, "draw": 1, "write": 1, "long": 1}
        self._lanes = {lane: ThreadPoolExecutor(n, f"jobs-{lane}") for lane, n in workers.items()}
        self._tickets = itertools.count()
        # Callbacks hold widgets, which must be let go of on this thread; so they wait here.
        self._waiting: dict[int, tuple[Future[Any], QObject, Callable[[Future[Any]], None]]] = {}
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._closed = False
        # Qt calls into Python hundreds of times a frame, and waits this long if a job is busy.
        sys.setswitchinterval(0.0002)
        # For the same reason the cycle collector may run only here.
        gc.disable()
        self._collector = QTimer(self, interval=1000)
        self._collector.timeout.connect(self._collect)
        self._collector.start()

    @property
    def idle(self) -> bool:
        return not self._waiting

    def run(
        self,
        lane: Lane,
        owner: QObject,
        work: Callable[[], T],
        done: Callable[[T], object] = lambda _result: None,
        failed: Callable[[Exception], object] | None = None,
    ) -> Future[T]:
        """`work` must touch no widget. Nothing is called back once `owner` is gone."""

        def deliver(future: Future[T]) -> None:
            try:
                result = future.result()
            except Exception as error:
                (failed or self.failed.emit)(error)
            else:
                done(result)

        if self._closed:
            return Future()
        ticket = next(self._tickets)
        future = self._lanes[lane].submit(work)
        self._waiting[ticket] = (future, owner, deliver)
        future.add_done_callback(lambda _future: self._finished.emit(ticket))
        return future

    def _deliver(self, ticket: int) -> None:
        future, owner, deliver = self._waiting.pop(ticket)
        if self._closed or future.cancelled():
            return
        if isValid(owner):
            deliver(future)
        elif error := future.exception():
            self.failed.emit(error)

    def _collect(self) -> None:
        _young, middle, old = gc.get_count()
        gc.collect(2 if old > 30 else 1 if middle > 10 else 0)

    def close(self) -> None:
        """Finish every write that was asked for, and drop the rest."""
        self._closed = True
        self._collector.stop()
        for name, lane in self._lanes.items():
            lane.shutdown(cancel_futures=name != "write")
        gc.enable()


class Latest:
    """For a question that is asked again and again: only the last asking is answered."""

    def __init__(self, jobs: Jobs, lane: Lane, owner: QObject) -> None:
        self._jobs, self._lane, self._owner = jobs, lane, owner
        self._future: Future[Any] | None = None
        self._asked = 0

    def drop(self) -> None:
        self._asked += 1
        if self._future:
            self._future.cancel()

    def run(self, work: Callable[[], T], done: Callable[[T], object]) -> None:
        self.drop()
        asked = self._asked
        self._future = self._jobs.run(
            self._lane, self._owner, work, lambda result: asked == self._asked and done(result)
        )
