"""What a station has yet to send, and what happens when the center refuses or forgets it."""

from collections.abc import Sequence
from dataclasses import fields

from sqlalchemy import (
    ColumnElement,
    Connection,
    case,
    delete,
    exists,
    false,
    func,
    or_,
    select,
    update,
)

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


def next_to_send(
    connection: Connection, size: int, largest: int
) -> tuple[list[ChangeNote], list[Revision]]:
    """The oldest waiting revisions, about `size` bytes of them but always at least one.

    One longer than `largest` will be refused, so it cannot speak for the one before it.
    """
    r, t = revisions.c, things.c
    later, queued = revisions.alias(), outbox.alias()
    followed = exists().where(
        later.c.thing == r.thing,
        later.c.base == r.id,
        func.length(later.c.data) + func.coalesce(func.length(later.c.marc), 0) <= largest,
        or_(
            exists().where(queued.c.revision == later.c.seq).correlate(later),
            exists()
            .where(center_log.c.thing == later.c.thing, center_log.c.revision == later.c.seq)
            .correlate(later),
        ),
    )
    query = select(
        *(t.id, r.id, r.base, changes.c.id, t.kind, t.number, t.library, t.private, r.parent),
        *(r.deleted, r.data, r.marc, outbox.c.role, outbox.c.since, followed),
    ).select_from(_WAITING.join(things, t.seq == r.thing).join(changes, changes.c.seq == r.change))
    # What the center has lost goes first, in the order in which it had it.
    lost = outbox.c.turn.is_not(None)
    resending = connection.scalar(select(exists().where(lost)))
    query = (
        query.where(lost).order_by(outbox.c.turn)
        if resending
        else query.order_by(outbox.c.revision)
    )
    page: list[Revision] = []
    with connection.execute(query.limit(_MOST_REVISIONS)) as rows:
        for row in rows:
            size -= 400 + len(row.data) + len(row.marc or b"")
            if page and size < 0:
                break
            revision = Revision.from_row(row[:-3])
            revision.role, revision.since = (
                row.role or ("passing" if row[-1] else "edit"),
                row.since,
            )
            page.append(revision)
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


def _queue_lost(store: Store, connection: Connection, *which: ColumnElement[bool]) -> None:
    log, earlier, replaced = center_log.c, center_log.alias(), revisions.alias()
    stood = log.head == log.revision
    head_before = (
        select(replaced.c.id)
        .where(
            earlier.c.thing == log.thing, earlier.c.seq < log.seq, replaced.c.seq == earlier.c.head
        )
        .order_by(earlier.c.seq.desc())
        .limit(1)
    )
    # Ahead of anything still queued from an earlier restore.
    first = min(0, connection.scalar(select(func.min(outbox.c.turn))) or 0)
    turn = log.seq - next_seq(connection, center_log) + first
    role = case((stood, "replay"), (log.passing, "passing"), else_="history")
    again = select(log.revision, turn, role, head_before.scalar_subquery()).where(
        things.c.seq == log.thing,
        revisions.c.seq == log.revision,
        changes.c.seq == revisions.c.change,
        *which,
        # Another library's unmerged revision may need a conflict, which only it can send again.
        or_(stood, changes.c.library == store.library),
    )
    columns = ["revision", "turn", "role", "since"]
    connection.execute(outbox.insert().prefix_with("OR IGNORE").from_select(columns, again))


def rewind(store: Store, cursor: Cursor, *, may_write: bool) -> None:
    """The center's log now ends at `cursor`: queue again what it lost, and read on from there.

    What this station may not write goes back to how the center has it, until its owner resends it.
    """
    lost = center_log.c.seq > cursor.seq
    entries = center_log.join(things, things.c.seq == center_log.c.thing)
    ours = _writable(store) if may_write else false()
    with store.writing() as connection:
        _queue_lost(store, connection, lost, ours)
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
