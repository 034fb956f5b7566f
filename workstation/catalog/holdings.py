"""One library's holding of one title: its call number, its copies and its local fields."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from workstation.catalog.kinds import HOLDING
from workstation.marc.callnumbers import proposed_call_number
from workstation.marc.flat import NO_RECORD, Flat, field_text, join, split
from workstation.store.things import Thing, new_id


@dataclass(frozen=True, slots=True)
class Copy:
    number: str = ""
    location: str = ""
    volume: str = ""
    barcode: str = ""
    call_number: str = ""  # only where it differs from the holding's
    id: str = field(default_factory=new_id)


# Two stations that each load the library's first copy mean the same one.
FIRST_COPY = Copy(number="1", id="1")


def _filled(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value != ""}


@dataclass(frozen=True, slots=True)
class Holding:
    library: str
    call_number: str = ""
    scheme: str = "lc"
    copies: tuple[Copy, ...] = (FIRST_COPY,)
    local_fields: tuple[str, ...] = ()  # flat fields that only this library sees

    @classmethod
    def proposed(cls, library: str, flat: Flat, classification: str) -> Self:
        return cls(library, *proposed_call_number(flat, classification))

    @classmethod
    def from_thing(cls, thing: Thing) -> Self:
        return cls(
            thing.library or "",
            thing.data.get("call_number", ""),
            thing.data["scheme"],
            tuple(Copy(**copy) for copy in thing.data["copies"]),
            tuple(split(thing.marc)[1]) if thing.marc else (),
        )

    def to_thing(self, master_id: str, revision: str = "") -> Thing:
        copies = [
            # asdict() is slow enough to show in a load.
            {"number": "1", "id": "1"} if copy is FIRST_COPY else _filled(asdict(copy))
            for copy in self.copies
        ]
        return Thing(
            holding_id(master_id, self.library),
            HOLDING.name,
            _filled({"call_number": self.call_number, "scheme": self.scheme, "copies": copies}),
            join(NO_RECORD, self.local_fields) if self.local_fields else None,
            self.library,
            master_id,
            revision=revision,
        )

    def lines(self, name: str = "") -> list[str]:
        """For people to read: the call number, then each copy and local field."""
        lines = [
            f"{self.library}{f' ({name})' if name else ''}:  {self.call_number or 'no call number'}"
        ]
        for copy in self.copies:
            facts = (copy.volume, copy.location, copy.call_number, copy.barcode)
            lines.append("  ·  ".join([f"    Copy {copy.number}".rstrip(), *filter(None, facts)]))
        return lines + [f"    {field_text(local)}" for local in self.local_fields]

    def with_another_copy(self) -> Self:
        """Numbered next, and shelved with the last one."""
        numbers = [int(copy.number) for copy in self.copies if copy.number.isdecimal()]
        location = self.copies[-1].location if self.copies else ""
        return replace(
            self, copies=(*self.copies, Copy(str(max(numbers, default=0) + 1), location))
        )

    def overlay(self, master: Flat) -> Flat:
        """The master as this library sees it: each local field after the last of lower tag."""
        leader, fields = split(master)
        for local in self.local_fields:
            earlier = [n for n, text in enumerate(fields) if text[:3] <= local[:3]]
            same_block = [n for n in earlier if fields[n][0] == local[0]]
            fields.insert(max(same_block or earlier, default=-1) + 1, local)
        return join(leader, fields)


def holding_id(master_id: str, library: str) -> str:
    """The same at every station, so that a library never gets two holdings of one title."""
    return f"{master_id}.{library}"
