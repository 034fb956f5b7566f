"""What the operator does to the center's data: load a file, back up, restore."""

from collections.abc import Callable, Sequence
from pathlib import Path

from sqlalchemy import delete, func, select

from workstation.catalog.intake import Order, batches
from workstation.catalog.loading import LoadReport
from workstation.center import exchange
from workstation.center.database import Database, set_setting, setting
from workstation.center.ledger import Ledger
from workstation.center.members import Station
from workstation.center.schema import libraries, log, metadata
from workstation.errors import WorkstationError
from workstation.files import printable
from workstation.marc.problems import Problem
from workstation.store.store import now
from workstation.store.things import Prepared, new_id
from workstation.store.travelling import ChangeNote, Cursor, Revision
from workstation.sync.protocol import Push

_OPERATOR = Station(0, "", "", "", read_only=False, revoked=False)


def load_files(
    database: Database,
    files: Sequence[Path],
    encoding: str | None,
    progress: Callable[[float], None],
) -> LoadReport:
    """Distribute records to all members, by the same rules as a push. Nobody holds them yet."""
    if missing := next((path for path in files if not path.exists()), None):
        raise WorkstationError(f"Cannot read {missing}: there is no such file.")
    name = f"Load {printable(files[0].name) if len(files) == 1 else f'{len(files)} files'}"
    note = ChangeNote(new_id(), name, "the center", "", new_id(), now(), None)
    report, unread = LoadReport(), []
    for batch in batches(Order(files, encoding, None, "lc")):
        with database.writing() as connection:
            ledger = Ledger(connection)
            ledger.load_keys(arrival.key for arrival in batch.arrivals)
            new = {a.key: a for a in batch.arrivals if not ledger.sharing(a.key)}.values()
            last, prefix = (
                int(setting(connection, "last_number")),
                setting(connection, "number_prefix"),
            )
            set_setting(connection, "last_number", str(last + len(new)))
        revisions = [
            _first_revision(a.record, f"{prefix}-{n}", note) for n, a in enumerate(new, last + 1)
        ]
        sent = Push.model_construct(cursor=Cursor(), changes=[note], revisions=revisions)
        refused = exchange.push(database, _OPERATOR, sent).refused
        with database.reading() as connection:
            ledger = Ledger(connection)
            ledger.load(revision.thing for revision in revisions)
            stored = [ledger.get(revision.thing) for revision in revisions]
        added = [thing for thing in stored if thing and not thing.deleted]
        report.added += len(added)
        report.damaged += sum("damage" in thing.data for thing in added)
        report.matched += len(batch.arrivals) - len(added) - len(refused)
        report.rejected += len(batch.set_aside) + len(refused)
        reasons = [*batch.unread, *(f"A record was refused. {one.reason}" for one in refused)]
        report.problems += [*batch.problems, *(Problem("error", why) for why in reasons)]
        unread += batch.unread
        progress(batch.done)
    if len(unread) == len(files) and not report.read:
        raise WorkstationError("\n".join(unread))
    return report


def _first_revision(record: Prepared, number: str, note: ChangeNote) -> Revision:
    identity = (record.id, new_id(), None, note.id, record.kind, number)
    shared = (None, False, None, False)
    return Revision.from_row((*identity, *shared, record.data, record.marc))


def _copy(source: Database, target: Database) -> int:
    """Gives the length of the log."""
    with source.reading() as old, target.writing() as new:
        for table in metadata.sorted_tables:
            new.execute(delete(table))
            rows = old.execute(select(table), execution_options={"yield_per": 1000}).mappings()
            for some in rows.partitions():
                new.execute(table.insert(), [dict(row) for row in some])
        return new.scalar(select(func.count()).select_from(log)) or 0


def back_up(database: Database, out: Path) -> int:
    """One moment's state, taken while the center serves. It is itself a center on SQLite."""
    if out.exists():
        raise WorkstationError(f"{out} exists already. A backup never overwrites a file.")
    if not out.parent.is_dir():
        raise WorkstationError(f"Cannot write {out}: there is no folder {out.parent}.")
    partial = out.with_name(f"{out.name}.{new_id()[:8]}.part")
    try:
        with Database(str(partial), create=True) as target:
            entries = _copy(database, target)
        partial.rename(out)
    finally:
        partial.unlink(missing_ok=True)
    return entries


def restore(database: Database, backup: Path) -> int:
    with database.reading() as connection:
        if any(connection.execute(select(table).limit(1)).first() for table in (libraries, log)):
            raise WorkstationError(
                f"The center in {database.name} is not empty. Restore into a new database, and "
                "serve that one."
            )
    with Database(str(backup)) as source:
        return _copy(source, database)
