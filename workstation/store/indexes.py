"""Derived index tables. They hold nothing that cannot be made again from the things."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, select

from workstation.store.database import insert_rows
from workstation.store.reads import COLUMNS, PRESENT, to_thing
from workstation.store.schema import things
from workstation.store.things import Entries, Kind

PREFIX = "index_"
# A thing's `seq`, its parent's, and its entries.
Indexed = tuple[int, int | None, Entries]


@dataclass(frozen=True)
class IndexTable:
    """Each row starts with the thing's `seq`, and then its parent's if `with_parent`."""

    name: str
    columns: tuple[str, ...]
    create: tuple[str, ...]
    full_text: bool = False
    with_parent: bool = False


class Indexes:
    def __init__(self, tables: Sequence[IndexTable], rules: str) -> None:
        """`rules` must differ whenever the same thing would give other entries."""
        self._tables = {table.name: table for table in tables}
        self.signature = hashlib.sha256(repr((tables, rules)).encode()).hexdigest()[:16]

    def _rows(self, indexed: Iterable[Indexed]) -> dict[str, list[tuple[Any, ...]]]:
        rows: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
        # FTS5 writes a new segment whenever a row number is lower than the one before.
        for seq, parent, entries in sorted(indexed, key=lambda one: one[0]):
            for name, values in entries.items():
                lead = (seq, parent) if self._tables[name].with_parent else (seq,)
                rows[name] += [lead + value for value in values]
        return rows

    def add(self, connection: Connection, indexed: Iterable[Indexed]) -> None:
        for name, rows in self._rows(indexed).items():
            insert_rows(connection, f"{name}({', '.join(self._tables[name].columns)})", rows)

    def remove(self, connection: Connection, indexed: Iterable[Indexed]) -> None:
        for name, rows in self._rows(indexed).items():
            columns = self._tables[name].columns
            if self._tables[name].full_text:
                # The index keeps no copy of the text, so it must be told what to forget.
                into = f"{name}({name}, {', '.join(columns)})"
                insert_rows(connection, into, [("delete", *row) for row in rows])
            elif rows:
                where = " AND ".join(f"{column} IS ?" for column in columns)
                connection.exec_driver_sql(f"DELETE FROM {name} WHERE {where}", rows)

    def rebuild(
        self, connection: Connection, kinds: Mapping[str, Kind], tick: Callable[[], None]
    ) -> None:
        # Virtual tables go first, and take their own shadow tables with them.
        old = connection.exec_driver_sql(
            f"SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB '{PREFIX}*' "
            "ORDER BY sql NOT LIKE 'CREATE VIRTUAL%'"
        )
        for name in old.scalars().all():
            connection.exec_driver_sql(f'DROP TABLE IF EXISTS "{name}"')
        for table in self._tables.values():
            for statement in table.create:
                connection.exec_driver_sql(statement)
        for kind in kinds.values():
            if not (index := kind.index):
                continue
            query = select(*COLUMNS, things.c.seq, things.c.parent).select_from(PRESENT)
            query = query.where(things.c.kind == kind.name, ~things.c.deleted)
            for rows in connection.execute(query).partitions(1000):
                self.add(connection, [(row[-2], row[-1], index(to_thing(row))) for row in rows])
                tick()
