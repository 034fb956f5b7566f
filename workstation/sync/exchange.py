"""One sync: read the center's log to its end, send what is waiting, and read again.

A revision leaves the outbox only when it is seen in the log, so a request or reply lost at any
moment costs nothing but a repeat. The first sync replays the whole log, a page to a transaction.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from sqlalchemy import Connection

from workstation.catalog.catalog import Catalog
from workstation.errors import WorkstationError
from workstation.store import incoming, notices, outbox
from workstation.store.incoming import Indexing
from workstation.store.notices import Notice
from workstation.store.store import now
from workstation.store.things import new_id
from workstation.store.travelling import ChangeNote, Cursor, Revision
from workstation.sync import protocol
from workstation.sync.link import Link, RewoundError, TooLargeError
from workstation.sync.protocol import Checkpoints, Page, Pull, Push, PushResult, Standing
from workstation.sync.station import remember
from workstation.words import counted

_REWINDS = 3  # in one sync; more means that two different centers answer at one address


@dataclass
class SyncReport:
    """Counts are of revisions: a new title with its holding is two."""

    pushed: int = 0
    pulled: int = 0
    refused: int = 0
    notices: list[Notice] = field(default_factory=list)


def sync(
    catalog: Catalog, link: Link, progress: Callable[[float], None] = lambda _done: None
) -> SyncReport:
    """`progress` may raise to stop it; the next sync goes on from there."""
    exchange = _Exchange(catalog, link, progress)
    for _ in range(_REWINDS):
        try:
            exchange.run()
        except RewoundError:
            exchange.rewind()
        else:
            return exchange.report
    raise WorkstationError("The center's log keeps changing under this station. Tell its operator.")


class _Exchange:
    def __init__(self, catalog: Catalog, link: Link, progress: Callable[[float], None]) -> None:
        self._catalog, self._store, self._link = catalog, catalog.store, link
        self._progress = progress
        self._page_bytes = protocol.PAGE_BYTES
        self._news = ""
        self.report = SyncReport()

    def run(self) -> None:
        self._pull()
        sent_before: list[Revision] = []
        while True:
            with self._store.database.reading() as connection:
                cursor = incoming.cursor_of(connection)
                notes, page = outbox.next_to_send(
                    connection, self._page_bytes, protocol.MAX_REVISION_BYTES
                )
            if not page:
                break
            if page == sent_before:
                raise WorkstationError(
                    "The center accepts this station's changes but does not log them."
                )
            sent_before = page if self._push(cursor, notes, page) else []
        if self._news != self._store.setting("news"):
            self.report.notices += remember(self._catalog, self._link.ask("/standing", Standing))
        self._store.set_settings({"last_sync": now()})

    def _fetch(self, cursor: Cursor, sent: str) -> tuple[Page, Indexing]:
        page = self._link.ask("/pull", Page, Pull(cursor=cursor, sent=sent))
        return page, incoming.index_ahead(self._store, page.entries)

    def _cursor(self) -> Cursor:
        with self._store.database.reading() as connection:
            return incoming.cursor_of(connection)

    def _pull(self, sent: str = "") -> None:
        cursor = first = self._cursor()
        page, indexing = self._fetch(cursor, sent)
        with ThreadPoolExecutor(1, "sync-ahead") as ahead:
            while page.cursor != cursor:
                self._progress((cursor.seq - first.seq) / max(1, page.end - first.seq))
                more = page.cursor.seq < page.end
                following = ahead.submit(self._fetch, page.cursor, sent) if more else None
                new = incoming.receive(
                    self._store, page.changes, page.entries, cursor, page.cursor, indexing
                )
                if new is None:
                    # Another program at this station is syncing too, and got there first.
                    cursor = self._cursor()
                    page, indexing = self._fetch(cursor, sent)
                    continue
                self.report.pulled += len(new)
                if following is None:
                    break
                cursor = page.cursor
                page, indexing = following.result()
        self._news = page.news

    def _push(self, cursor: Cursor, notes: list[ChangeNote], page: list[Revision]) -> bool:
        """False if the page must be sent again in smaller parts."""
        self._progress(0.0)
        try:
            push = Push.model_construct(cursor=cursor, changes=notes, revisions=page)
            result = self._link.ask("/push", PushResult, push)
        except TooLargeError as error:
            # A proxy in front of the center may allow less than the center does.
            if len(page) > 1:
                self._page_bytes //= 2
            else:
                self._refused(notes, [(page[0], str(error))])
            return False
        reasons = {(refusal.thing, refusal.id): refusal.reason for refusal in result.refused}
        self._refused(
            notes, [(r, reasons[r.thing, r.id]) for r in page if (r.thing, r.id) in reasons]
        )
        self.report.pushed += len(page) - len(reasons)
        self._pull(result.stamp)
        return True

    def _refused(self, notes: list[ChangeNote], refused: Sequence[tuple[Revision, str]]) -> None:
        if not refused:
            return
        by_change: dict[str, list[tuple[Revision, str]]] = defaultdict(list)
        for revision, reason in refused:
            by_change[revision.change].append((revision, reason))
        with self._store.writing() as connection:
            outbox.withdraw(self._store, connection, [revision for revision, _ in refused])
            for note in notes:
                if some := by_change.get(note.id):
                    numbers = [revision.number for revision, _ in some if revision.number]
                    text = (
                        f"The center refused {counted(len(some), 'part')} of “{note.name}” by "
                        f"{note.author}{' (' + ', '.join(numbers[:5]) + ')' if numbers else ''}. "
                        f"{some[0][1]} What was refused is still in this station's history."
                    )
                    self._tell(connection, text)
        self.report.refused += len(refused)

    def _tell(self, connection: Connection, text: str) -> None:
        self.report.notices.append(Notice(new_id(), now(), text))
        notices.post(connection, self.report.notices[-1])

    def rewind(self) -> None:
        with self._store.database.reading() as connection:
            past = incoming.checkpoints(connection)
        cursor = self._link.ask("/rewind", Cursor, Checkpoints(cursors=past))
        standing = self._link.ask("/standing", Standing)
        outbox.rewind(self._store, cursor, may_write=not standing.read_only)
        with self._store.database.writing() as connection:
            self._tell(
                connection,
                "The center has been restored or replaced. Stations are sending again what it "
                "lost; other libraries' latest holdings return as they sync.",
            )
