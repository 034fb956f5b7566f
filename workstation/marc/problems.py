"""What reading or writing a file of records had to repair, replace or refuse."""

from collections.abc import Sequence
from dataclasses import dataclass

from workstation.errors import LEVELS, Level


@dataclass(frozen=True, slots=True)
class Problem:
    """An error lost or refused data; a warning repaired it; a note only informs."""

    level: Level
    message: str
    record: int | None = None  # place in the file, from 1
    offset: int | None = None  # byte at which the record starts, after decompression
    line: int | None = None
    tag: str | None = None
    file: str | None = None

    @property
    def place(self) -> str:
        named = (
            ("record", self.record),
            ("byte", self.offset),
            ("line", self.line),
            ("field", self.tag),
        )
        parts = [f"{name} {value}" for name, value in named if value is not None]
        return ", ".join([self.file, *parts] if self.file else parts)

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


def worst_first(problems: Sequence[Problem]) -> list[Problem]:
    """The worst records first, each with all its problems: a warning may name an error's cause."""
    worst: dict[tuple[str | None, int | None], int] = {}
    for one in problems:
        worst[one.file, one.record] = min(
            LEVELS.index(one.level), worst.get((one.file, one.record), 2)
        )
    return sorted(problems, key=lambda one: worst[one.file, one.record])
