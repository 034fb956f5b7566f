"""Reading things as they stand now, and as they stood."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Connection, Row, func, select

from workstation.marc.flat import Flat
from workstation.store.schema import revisions, things
from workstation.store.things import Thing

T = TypeVar("T")

COLUMNS = (
    things.c.id,
    things.c.kind,
    revisions.c.data,
    revisions.c.marc,
    things.c.library,
    revisions.c.parent,
    revisions.c.deleted,
    revisions.c.id.label("revision"),
    things.c.number,
)
PRESENT = things.join(revisions, revisions.c.seq == things.c.head)
PAST = things.join(revisions, revisions.c.thing == things.c.seq)
_NOW = select(*COLUMNS).select_from(PRESENT)


def chunks(values: Sequence[T], size: int = 5000) -> Iterator[Sequence[T]]:
    return (values[start : start + size] for start in range(0, len(values), size))


def to_thing(row: Row[Any] | Sequence[Any]) -> Thing:
    """From a row that starts with COLUMNS."""
    thing_id, kind, data, marc, *rest = row[: len(COLUMNS)]
    return Thing(thing_id, kind, json.loads(data), marc and Flat(marc.decode()), *rest)


class Reader:
    def __init__(self, connection: Connection) -> None:
        self.connection = connection

    def _where(self, *conditions: ColumnElement[bool]) -> Iterator[Thing]:
        return map(to_thing, self.connection.execute(_NOW.where(*conditions)))

    def get(self, thing_id: str) -> Thing | None:
        """Deleted things come back too, marked so."""
        return self.get_many([thing_id]).get(thing_id)

    def get_many(self, ids: Iterable[str]) -> dict[str, Thing]:
        return {t.id: t for some in chunks(list(ids)) for t in self._where(things.c.id.in_(some))}

    def by_number(self, number: str) -> list[Thing]:
        return list(self._where(things.c.number == number))

    def of_kind(self, kind: str) -> Iterator[Thing]:
        """Those not deleted, oldest first."""
        query = _NOW.where(things.c.kind == kind, ~things.c.deleted).order_by(things.c.seq)
        return map(to_thing, self.connection.execute(query))

    def count(self, kind: str) -> int:
        query = select(func.count()).where(things.c.kind == kind, ~things.c.deleted)
        return self.connection.execute(query).scalar_one()

    def children(self, ids: Iterable[str]) -> list[Thing]:
        """The undeleted things that belong to these."""
        parents = things.alias()
        return [
            child
            for some in chunks(list(ids))
            for child in self._where(
                things.c.parent.in_(select(parents.c.seq).where(parents.c.id.in_(some)))
            )
            if not child.deleted
        ]

    def at_revision(self, thing_id: str, revision: str) -> Thing | None:
        query = select(*COLUMNS).select_from(PAST)
        query = query.where(things.c.id == thing_id, revisions.c.id == revision)
        row = self.connection.execute(query).first()
        return to_thing(row) if row else None
