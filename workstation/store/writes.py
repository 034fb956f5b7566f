"""The one write path: a thing, its history, its index rows and its outbox entry, together."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, bindparam, func, select, update

from workstation.errors import WorkstationError
from workstation.store.database import insert_rows
from workstation.store.indexes import Indexed, Indexes
from workstation.store.reads import COLUMNS, PRESENT, Reader, chunks, to_thing
from workstation.store.schema import changes, revisions, settings, things
from workstation.store.things import IdSeries, Kind, Prepared, Thing, encode_data, prepare

MOVE_HEAD = update(things).where(things.c.seq == bindparam("thing"))


class StaleError(WorkstationError):
    """The writer did not start from the revision that stands. Merge with that one first."""


class _Stored(NamedTuple):
    thing: Thing
    seq: int
    parent: int | None


class Writer(Reader):
    """Reads and writes within one transaction of one change."""

    def __init__(
        self,
        connection: Connection,
        change: Mapping[str, Any],
        kinds: Mapping[str, Kind],
        indexes: Indexes,
    ) -> None:
        super().__init__(connection)
        self._change = change
        self._kinds = kinds
        self._indexes = indexes
        self._revision_id = IdSeries()
        self.wrote = False

    def put(self, *new_states: Thing) -> None:
        """Store these, parents before children. A thing that has not changed is left alone."""
        self.put_prepared([prepare(thing, self._kinds[thing.kind]) for thing in new_states])

    def put_prepared(self, batch: Sequence[Prepared]) -> None:
        ids = {one.id for one in batch}
        if len(ids) < len(batch):
            raise ValueError("A batch holds one state of each thing")
        stored = self._stored(ids | {one.parent for one in batch if one.parent})
        batch = [one for one in batch if _is_news(one, stored.get(one.id))]
        if not batch:
            return
        # The center revives a parent that is deleted while anything still belongs to it.
        batch.sort(key=lambda one: one.deleted and not one.parent)

        change = self._change_seq()
        next_thing, next_revision = (
            next_seq(self.connection, things),
            next_seq(self.connection, revisions),
        )
        first_revision = next_revision
        numbers = iter(
            self._numbers(sum(self._kinds[p.kind].numbered and not p.base for p in batch))
        )
        seqs = {thing_id: old.seq for thing_id, old in stored.items()}
        new_things, moved, new_revisions = [], [], []
        stale: list[Indexed] = []
        fresh: list[Indexed] = []
        for thing_id, kind_name, library, parent_id, deleted, base, data, marc, entries in batch:
            kind = self._kinds[kind_name]
            parent = seqs[parent_id] if parent_id else None
            if old := stored.get(thing_id):
                seq = old.seq
                state = {"head": next_revision, "parent": parent, "deleted": deleted}
                moved.append({"thing": seq, **state})
                if kind.index and not old.thing.deleted:
                    stale.append((seq, old.parent, kind.index(old.thing)))
            else:
                seq = seqs[thing_id] = next_thing
                next_thing += 1
                number = next(numbers) if kind.numbered else None
                identity = (seq, thing_id, kind_name, number, library, int(kind.private))
                new_things.append((*identity, parent, next_revision, int(deleted)))
            lineage = (next_revision, self._revision_id(), base or None, seq, change)
            new_revisions.append((*lineage, parent_id, int(deleted), data, marc))
            fresh.append((seq, parent, entries))
            next_revision += 1

        insert_rows(self.connection, into(things), new_things)
        insert_rows(self.connection, into(revisions), new_revisions)
        if moved:
            self.connection.execute(MOVE_HEAD, moved)
        self.connection.exec_driver_sql(
            "INSERT INTO outbox (revision) SELECT seq FROM revisions WHERE seq >= ?",
            (first_revision,),
        )
        self._indexes.remove(self.connection, stale)
        self._indexes.add(self.connection, fresh)
        self.wrote = True

    def _stored(self, ids: Iterable[str]) -> dict[str, _Stored]:
        query = select(*COLUMNS, things.c.seq, things.c.parent).select_from(PRESENT)
        return {
            row[0]: _Stored(to_thing(row), row[-2], row[-1])
            for some in chunks(list(ids))
            for row in self.connection.execute(query.where(things.c.id.in_(some)))
        }

    def _change_seq(self) -> int:
        """The change gets its row with its first write, so an empty one leaves no trace."""
        seq = self.connection.scalar(select(changes.c.seq).filter_by(id=self._change["id"]))
        if seq is None:
            seq = next_seq(self.connection, changes)
            self.connection.execute(changes.insert().values(seq=seq, **self._change))
        return int(seq)

    def _numbers(self, count: int) -> list[str]:
        """Short numbers. The station's prefix keeps them apart from those made elsewhere."""
        if not count:
            return []
        known = {row.name: row.value for row in self.connection.execute(select(settings))}
        last = int(known["last_number"])
        self.connection.execute(
            update(settings).filter_by(name="last_number").values(value=str(last + count))
        )
        return [f"{known['number_prefix']}-{last + step + 1}" for step in range(count)]


def next_seq(connection: Connection, table: Table) -> int:
    return int(connection.scalar(select(func.max(table.c.seq))) or 0) + 1


def into(table: Table) -> str:
    return f"{table.name}({', '.join(table.c.keys())})"


def _is_news(new: Prepared, stored: _Stored | None) -> bool:
    old = stored and stored.thing
    if new.base != (old.revision if old else ""):
        raise StaleError("Someone changed this in the meantime. Open it again and repeat the edit.")
    if old is None:
        return not new.deleted
    if old.deleted or new.deleted:
        return old.deleted != new.deleted
    marc = None if old.marc is None else old.marc.encode()
    return (new.data, new.marc, new.parent) != (encode_data(old.data), marc, old.parent)
