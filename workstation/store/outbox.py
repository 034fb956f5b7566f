"""What a station has yet to send, and what happens when the center refuses or forgets it."""

from collections.abc import Sequence
from dataclasses import fields

from sqlalchemy import ColumnElement, Connection, delete, exists, false, func, or_, select, update

from workstation.store.incoming import settle
from workstation.store.reads import COLUMNS, PAST, PRESENT, chunks, to_thing
from workstation.store.schema import center_log, changes, cursors, outbox, revisions, things
from workstation.store.store import Change, Store
from workstation.store.travelling import ChangeNote, Cursor, Revision
from workstation.store.writes import Writer, next_seq

_MOST_REVISIONS = 4000
_WAITING = outbox.join(revisions, revisions.c.seq == outbox.c.revision)
_NOTE = [changes.c[name] for name in (f.name for f in fields(ChangeNote))]


def waiting_changes(connection: Connection) -> int:
    return (
        connection.scalar(select(func.count(revisions.c.change.distinct())).select_from(_WAITING))
        or 0
    )


def next_to_send(connection: Connection, size: int) -> tuple[list[ChangeNote], list[Revision]]:
    """The oldest waiting revisions, about `size` bytes of them but always at least one."""
    r, t = revisions.c, things.c
    query = select(
        *(t.id, r.id, r.base, changes.c.id, t.kind, t.number, t.library, t.private, r.parent),
        *(r.deleted, r.derived, r.data, r.marc),
    ).select_from(_WAITING.join(things, t.seq == r.thing).join(changes, changes.c.seq == r.change))
    page: list[Revision] = []
    with connection.execute(query.order_by(outbox.c.revision).limit(_MOST_REVISIONS)) as rows:
        for row in rows:
            size -= 400 + len(row.data) + len(row.marc or b"")
            if page and size < 0:
                break
            page.append(Revision.from_row(row))
    named = select(*_NOTE).where(changes.c.id.in_({revision.change for revision in page}))
    return [ChangeNote(*row) for row in connection.execute(named)], page


def withdraw(store: Store, connection: Connection, refused: Sequence[Revision]) -> None:
    """Refused revisions stay in the history, and the center's own stand again where it has any."""
    affected = set()
    for revision in refused:
        query = select(revisions.c.seq, revisions.c.thing, revisions.c.base).select_from(PAST)
        found = query.where(things.c.id == revision.thing, revisions.c.id == revision.id)
        row = connection.execute(found).one()
        connection.execute(delete(outbox).filter_by(revision=row.seq))
        # Later edits go on from the last revision that the center knows.
        later = update(revisions).filter_by(thing=row.thing, base=revision.id)
        connection.execute(later.values(base=row.base))
        affected.add(row.thing)
    settle(store, connection, affected)


def send_unknown_again(store: Store) -> None:
    """Queue every thing that no center has accepted, for a new token may be allowed to write."""
    unknown = select(revisions.c.seq).where(
        ~exists().where(center_log.c.thing == revisions.c.thing)
    )
    ours = unknown.join(things, things.c.seq == revisions.c.thing).where(_writable(store))
    with store.writing() as connection:
        connection.execute(outbox.insert().prefix_with("OR IGNORE").from_select(["revision"], ours))


def _writable(store: Store) -> ColumnElement[bool]:
    return or_(things.c.library.is_(None), things.c.library == store.library)


def rewind(store: Store, cursor: Cursor, *, may_write: bool) -> None:
    """The center's log now ends at `cursor`: queue again what it lost, and read on from there.

    What this station may not write goes back to how the center has it, until its owner resends it.
    """
    lost = center_log.c.seq > cursor.seq
    entries = center_log.join(things, things.c.seq == center_log.c.thing)
    ours = _writable(store) if may_write else false()
    with store.writing() as connection:
        again = select(center_log.c.revision).select_from(entries).where(lost, ours)
        connection.execute(
            outbox.insert().prefix_with("OR IGNORE").from_select(["revision"], again)
        )
        others = select(center_log.c.thing).select_from(entries).where(lost, ~ours).distinct()
        theirs = list(connection.scalars(others))
        connection.execute(delete(center_log).where(lost))
        connection.execute(delete(cursors).where(cursors.c.seq > cursor.seq))
        settle(store, connection, theirs)

        change = Change(store, "Withdraw what the center has lost")
        row = {**change.row, "station": "", "finished": True}
        writer = Writer(connection, row, store.kinds, store.indexes)
        unsent = next_seq(connection, revisions)
        for some in chunks(theirs):
            unknown = ~exists().where(center_log.c.thing == things.c.seq)
            query = select(*COLUMNS).select_from(PRESENT).where(things.c.seq.in_(some), unknown)
            writer.put(*(to_thing(found).removed() for found in connection.execute(query).all()))
        connection.execute(delete(outbox).where(outbox.c.revision >= unsent))
