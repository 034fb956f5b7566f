"""Revisions and changes as they travel between a station and the center."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from workstation.marc.flat import Flat
from workstation.store.things import Thing


@dataclass(slots=True)
class ChangeNote:
    """One action of a person. `made_at` is by the station's clock, and is only ever displayed."""

    id: str
    name: str
    author: str
    library: str
    station: str
    made_at: str
    undoes: str | None


@dataclass(slots=True)
class Revision:
    """One state of one thing. `data` is a JSON object as text, and `marc` a flat record."""

    thing: str
    id: str
    base: str | None
    change: str
    kind: str
    number: str | None
    library: str | None
    private: bool
    parent: str | None
    deleted: bool
    derived: bool
    data: str
    marc: str | None

    @classmethod
    def from_row(cls, row: Sequence[Any]) -> "Revision":
        """From columns in the order of the fields, with the record in UTF-8."""
        return cls(*(*row[:-1], row[-1] and row[-1].decode()))

    def state(self) -> Thing:
        marc = None if self.marc is None else Flat(self.marc)
        owner = (self.library, self.parent, self.deleted, self.id, self.number)
        return Thing(self.thing, self.kind, json.loads(self.data), marc, *owner)


@dataclass(slots=True)
class LogEntry:
    """Revision `id` reached the center, and then `head` was the thing's standing revision.

    `revision` is left out if the station has only just sent it.
    """

    seq: int
    thing: str
    id: str
    head: str
    revision: Revision | None


@dataclass(frozen=True, slots=True)
class Cursor:
    """A place in the log. The stamp is random, so a restored center's log has other stamps."""

    seq: int = 0
    stamp: str = ""
