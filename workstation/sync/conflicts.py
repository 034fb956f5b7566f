"""Conflicts: values that two stations both changed, waiting for a person at the later one.

A station has one conflict thing for each thing that it has clashed over. Choosing removes clashes
from its list, so a choice syncs, merges and is undone like any other edit.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from workstation.catalog.catalog import Catalog
from workstation.catalog.kinds import CONFLICT
from workstation.errors import WorkstationError
from workstation.marc.flat import FIELD, field_text
from workstation.marc.summary import title_of
from workstation.store.merging import Side, with_value
from workstation.store.reads import Reader
from workstation.store.things import Thing, survivor

DELETED = ("deleted",)  # the path of an edit against a deletion; its values are true or false


@dataclass(frozen=True, slots=True)
class Clash:
    id: str
    path: tuple[str, ...]
    base: Any
    mine: Any
    theirs: Any
    stands: Side  # which is in the record until someone chooses
    other: str = ""  # who made theirs

    def to_data(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in self.__slots__} | {"path": list(self.path)}
        return {name: value for name, value in values.items() if value is not None}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Clash":
        sides = (data.get("base"), data.get("mine"), data.get("theirs"))
        return cls(data["id"], tuple(data["path"]), *sides, data["stands"], data.get("other", ""))


@dataclass(frozen=True, slots=True)
class OpenConflict:
    id: str
    name: str
    ours: bool  # made at this station, rather than another of the library's
    clashes: tuple[Clash, ...]


def value_text(path: Sequence[str], value: object) -> str:
    """One side of a clash, for people to read."""
    if tuple(path) == DELETED:
        return "Deleted" if value else "Kept"
    if value is None:
        return "(nothing)"
    if list(path[-1:]) == ["marc"]:
        fields = str(value).split(FIELD)
        return "; ".join(map(field_text, fields[1:] or fields))
    if isinstance(value, dict):
        value = ", ".join(f"{name} {text}" for name, text in value.items() if name != "id")
    name = "copy" if list(path[-2:-1]) == ["copies"] else path[-1] if path else "value"
    return f"{name.replace('_', ' ').capitalize()}: {value}"


def conflict_id(about: str, station: str, library: str) -> str:
    return f"{hashlib.sha256(f'{about} {station}'.encode()).hexdigest()[:28]}.{library}"


def with_clashes(conflict: Thing, clashes: Sequence[Clash]) -> Thing:
    """Editing a clashing value again continues that clash rather than starting another."""
    listed = [Clash.from_data(data) for data in conflict.data.get("clashes", ())]
    for clash in clashes:
        earlier = next((c for c in listed if (c.path, c.mine) == (clash.path, clash.base)), None)
        listed = [c for c in listed if c is not earlier and c.id != clash.id]
        listed.append(replace(clash, base=earlier.base) if earlier else clash)
    return replace(conflict, data={**conflict.data, "clashes": [c.to_data() for c in listed]})


def _name(reader: Reader, thing: Thing | None) -> str:
    if thing is None:
        return "something that this station has not received"
    named = (reader.get(thing.parent) if thing.parent else None) or thing
    title = f"“{title_of(named.marc)}”" if named.marc else "a deleted record"
    name = f"{named.number} {title}" if named.number else title
    return name if thing.number else f"{thing.kind.capitalize()} of {name}"


def open_conflicts(catalog: Catalog) -> list[OpenConflict]:
    with catalog.store.reading() as reader:
        waiting = [thing for thing in reader.of_kind(CONFLICT.name) if thing.data["clashes"]]
        return [
            OpenConflict(
                thing.id,
                _name(reader, _subject(reader, thing)),
                thing.data["station"] in (catalog.store.station, ""),
                tuple(map(Clash.from_data, thing.data["clashes"])),
            )
            for thing in waiting
        ]


def _subject(reader: Reader, conflict: Thing) -> Thing | None:
    thing = reader.get(conflict.data["about"])
    return thing and survivor(thing, reader.get)


def resolve(catalog: Catalog, conflict: OpenConflict, choices: Mapping[str, Side]) -> None:
    """Settle the clashes named in `choices`, by their ids."""
    with catalog.store.change(f"Settle the conflict over {conflict.name}") as writer:
        stored = writer.get(conflict.id)
        thing = stored and _subject(writer, stored)
        if stored is None or thing is None:
            raise WorkstationError("That conflict is no longer here.")
        left, also = [], []
        for data in stored.data["clashes"]:
            clash = Clash.from_data(data)
            side = choices.get(clash.id)
            if side is None:
                left.append(data)
            elif side == clash.stands or thing.deleted:
                continue
            elif clash.path == DELETED:
                also = _dependents(writer, thing, catalog.library)
                thing = thing.removed()
            else:
                thing = with_value(
                    thing, clash.path, getattr(clash, clash.stands), getattr(clash, side)
                )
        writer.put(thing, *also, replace(stored, data={**stored.data, "clashes": left}))


def _dependents(reader: Reader, thing: Thing, library: str) -> list[Thing]:
    children = reader.children([thing.id])
    if others := sorted({child.library or "" for child in children} - {library}):
        raise WorkstationError(f"It cannot be deleted while {', '.join(others)} holds it.")
    return [child.removed() for child in children]
