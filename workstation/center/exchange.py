"""The center's side of a push, a pull and a rewind."""

import hashlib
from collections.abc import Sequence
from dataclasses import fields, replace

from sqlalchemy import ColumnElement, Connection, func, or_, select

from workstation.catalog.kinds import KINDS
from workstation.center import guard
from workstation.center.arbiter import Arbiter, Arrival
from workstation.center.database import Database, setting
from workstation.center.guard import RefusedError
from workstation.center.ledger import Held, Ledger
from workstation.center.members import Station, post_notice
from workstation.center.schema import changes, log, things
from workstation.store.things import Kinds, Thing
from workstation.store.travelling import ChangeNote, Cursor, LogEntry, Revision
from workstation.sync import protocol
from workstation.sync.protocol import Page, Pull, Push, PushResult, Refusal

_KINDS = Kinds({kind.name: kind for kind in KINDS})
_PAGE_ENTRIES = 4000
_NOTICES_A_PUSH = 5
_LARGEST_SEQ = 2**62


class UnknownCursorError(Exception):
    """The station has read more of the log than there is, or another log altogether."""


def _is_in_log(connection: Connection, cursor: Cursor) -> bool:
    if not 0 < cursor.seq < _LARGEST_SEQ:
        return cursor.seq == 0
    return bool(connection.scalar(select(log.c.stamp).filter_by(seq=cursor.seq)) == cursor.stamp)


def rewind(database: Database, cursors: Sequence[Cursor]) -> Cursor:
    with database.reading() as connection:
        newest_first = sorted(cursors, key=lambda cursor: -cursor.seq)
        return next((c for c in newest_first if _is_in_log(connection, c)), Cursor())


def pull(database: Database, station: Station, asked: Pull) -> Page:
    with database.reading() as connection:
        if not _is_in_log(connection, asked.cursor):
            raise UnknownCursorError
        end = connection.scalar(select(func.max(log.c.seq))) or 0
        news = setting(connection, "news")
        if asked.cursor.seq == end:  # as most pulls are
            return Page(changes=[], entries=[], cursor=asked.cursor, end=end, news=news)
        after = (
            log.c.seq > asked.cursor.seq,
            or_(log.c.audience.is_(None), log.c.audience == station.library),
        )
        # Sizes first, so that only the revisions which fit the page are fetched.
        sizes = select(log.c.seq, log.c.size).where(*after).order_by(log.c.seq).limit(_PAGE_ENTRIES)
        room, last, listed = protocol.PAGE_BYTES, end, connection.execute(sizes).all()
        for count, (seq, size) in enumerate(listed, 1):
            room -= size
            if room < 0 or count == _PAGE_ENTRIES:
                last = seq
                break
        entries, wanted = _entries(connection, (*after, log.c.seq <= last), asked.sent)
        note = [changes.c[field.name] for field in fields(ChangeNote)]
        notes = select(*note).where(changes.c.seq.in_(wanted)).order_by(changes.c.seq)
        stamp = connection.scalar(select(log.c.stamp).filter_by(seq=last)) or ""
        return Page.model_construct(
            changes=[ChangeNote(*row) for row in connection.execute(notes)],
            entries=entries,
            cursor=Cursor(last, stamp),
            end=end,
            news=news,
        )


def _entries(
    connection: Connection, where: Sequence[ColumnElement[bool]], sent: str
) -> tuple[list[LogEntry], set[int]]:
    t = things.c
    query = select(
        *(log.c.thing, log.c.id, log.c.base, changes.c.id, t.kind, t.number, t.library, t.private),
        *(log.c.parent, log.c.deleted, log.c.data),
        *(
            log.c.marc,
            log.c.seq,
            log.c.head,
            log.c.passing,
            log.c.change,
            log.c.as_sent,
            log.c.stamp,
        ),
    ).select_from(
        log.join(things, t.id == log.c.thing).join(changes, changes.c.seq == log.c.change)
    )
    entries, wanted = [], set()
    for row in connection.execute(query.where(*where).order_by(log.c.seq)):
        seq, head, passing, change, as_sent, stamp = row[-6:]
        revision = None
        if not (as_sent and stamp == sent):
            revision = Revision.from_row(row[:-6])
            wanted.add(change)
        entries.append(LogEntry(seq, row[0], row[1], head, passing, revision))
    return entries, wanted


def push(database: Database, station: Station, sent: Push) -> PushResult:
    """A refused revision is named in the result, and holds up none of those behind it."""
    notes = {note.id: guard.tidied(note) for note in sent.changes}
    # All that can be worked out alone is, before taking the lock that every worker shares.
    checked = [_examined(revision, station, notes) for revision in sent.revisions]
    refused: list[Refusal] = []
    with database.writing() as connection:
        if not _is_in_log(connection, sent.cursor):
            raise UnknownCursorError
        ledger = Ledger(connection)
        sound = [one for one in checked if not isinstance(one, RefusedError)]
        ledger.load(name for thing, _ in sound for name in (thing.id, thing.parent) if name)
        ledger.load_families(thing.id for thing, _ in sound if thing.deleted)
        ledger.load_keys(key for _, keys in sound for key in keys or ())
        arbiter = Arbiter(ledger, _KINDS)
        places: dict[str, int] = {}
        skipped: dict[tuple[str, str | None], str | None] = {}
        for revision, outcome in zip(sent.revisions, checked, strict=True):
            # An edit made on top of a refused one goes on from the revision before that.
            base = skipped.get((revision.thing, revision.base), revision.base)
            try:
                if isinstance(outcome, RefusedError):
                    raise outcome
                guard.check_place(outcome[0], revision.private, station, _KINDS, ledger)
            except RefusedError as error:
                refused.append(Refusal(thing=revision.thing, id=revision.id, reason=str(error)))
                skipped[revision.thing, revision.id] = base
                continue
            if ledger.has(revision.thing, revision.id):
                continue
            note = notes[revision.change]
            if note.id not in places:
                places[note.id] = _place_of(note, station, ledger)
            held = Held(outcome[0], revision.private, note.station, places[note.id])
            chooser = note.station if note.library == station.library else ""
            since = revision.since if revision.role == "replay" else base
            arbiter.take(
                Arrival(held, base, since, revision.role, station.library, chooser), outcome[1]
            )
        ledger.flush()
        for library, texts in arbiter.notices.items():
            _tell(connection, library, texts)
    return PushResult(refused=refused, stamp=ledger.stamp)


def _examined(
    revision: Revision, station: Station, notes: dict[str, ChangeNote]
) -> tuple[Thing, set[str] | None] | RefusedError:
    try:
        thing = guard.well_formed(revision, station, _KINDS)
    except RefusedError as error:
        return error
    if revision.change not in notes:
        return RefusedError("It came without the change that made it.")
    identity = _KINDS[thing.kind].identity
    return thing, identity.keys(thing) if identity and not thing.deleted else None


def _place_of(note: ChangeNote, station: Station, ledger: Ledger) -> int:
    """A station vouches only for its own library. Others' work that it resends is marked so."""
    if note.library == station.library:
        place, library = ledger.change(note)
        if library == station.library:
            return place
    name = hashlib.sha256(f"{note.id} {station.library}".encode()).hexdigest()[:28]
    author = ", ".join(filter(None, [note.author, note.library]))
    return ledger.change(
        replace(note, id=name, author=f"{author}, as sent again", library=station.library)
    )[0]


def _tell(connection: Connection, library: str, texts: list[str]) -> None:
    if not library:
        return
    if len(texts) > _NOTICES_A_PUSH:
        texts = [f"{texts[0]} There are {len(texts) - 1:,} more like this."]
    for text in texts:
        post_notice(connection, text, library)
