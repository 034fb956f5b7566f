"""A thing: anything that is shared, has a history and can be undone."""

import json
import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from workstation.marc.flat import Flat

# Rows for the derived indexes, by table name, without the columns that the store fills in.
Entries = Mapping[str, list[tuple[Any, ...]]]

_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), sort_keys=True).encode


@dataclass(frozen=True, slots=True)
class Thing:
    """Every kind has this one shape, so history, undo and sync need know no kind.

    In `data`, a list whose members all have an "id" merges member by member.
    """

    id: str
    kind: str
    data: Mapping[str, Any] = field(default_factory=dict)
    marc: Flat | None = None
    library: str | None = None
    parent: str | None = None  # the thing it cannot exist without
    deleted: bool = False
    revision: str = ""  # the stored revision it was read from; empty until first written
    number: str | None = None

    @property
    def content(self) -> tuple[object, ...] | None:
        return None if self.deleted else (self.data, self.marc, self.parent)

    def removed(self) -> "Thing":
        return replace(self, data={}, marc=None, deleted=True)


@dataclass(frozen=True, slots=True)
class Kind:
    name: str
    private: bool = False  # seen only by its own library
    numbered: bool = False  # gets a short number for people
    index: Callable[[Thing], Entries] | None = None


class Prepared(NamedTuple):
    """A thing ready to write. The costly work is done, outside any transaction."""

    id: str
    kind: str
    library: str | None
    parent: str | None
    deleted: bool
    base: str
    data: str
    marc: bytes | None
    entries: Entries


def encode_data(data: Mapping[str, Any]) -> str:
    return _encode(data)


def prepare(thing: Thing, kind: Kind) -> Prepared:
    return Prepared(
        thing.id,
        thing.kind,
        thing.library,
        thing.parent,
        thing.deleted,
        thing.revision,
        _encode(thing.data),
        None if thing.marc is None else thing.marc.encode(),
        kind.index(thing) if kind.index and not thing.deleted else {},
    )


def new_id() -> str:
    """Unique without asking anyone."""
    return secrets.token_hex(14)


class IdSeries:
    """Ids for a load. Their common random stem keeps them together in the database's index."""

    def __init__(self) -> None:
        self._stem = secrets.token_hex(10)
        self._count = 0

    def __call__(self) -> str:
        self._count += 1
        return f"{self._stem}{self._count:08x}"
