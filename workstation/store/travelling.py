"""Revisions and changes as they travel between a station and the center."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from workstation.marc.flat import Flat
from workstation.store.things import Thing

# How the center is to take a revision:
#   edit     merge what it changed;
#   passing  a later revision from the same station follows, and the two are merged as one;
#   replay   it stood at the center before a restore, so it is put back without judging it again;
#   history  it was merged before a restore, and only its text is missing.
Role = Literal["edit", "passing", "replay", "history"]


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
    data: str
    marc: str | None
    role: Role = "edit"
    since: str | None = None  # for a replay, the revision that it replaced

    @classmethod
    def from_row(cls, row: Sequence[Any]) -> "Revision":
        """From columns in the order of the fields up to `marc`, with the record in UTF-8."""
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
    passing: bool
    revision: Revision | None


@dataclass(frozen=True, slots=True)
class Cursor:
    """A place in the log. The stamp is random, so a restored center's log has other stamps."""

    seq: int = 0
    stamp: str = ""
