"""Coded values, and the MARC lists of languages, countries, geographic areas and relators."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from types import MappingProxyType
from typing import Literal

from workstation.marc.definitions.outline import Entry, outline

CodeListName = Literal["language", "country", "area", "relator"]


@dataclass(frozen=True, slots=True)
class Code:
    code: str
    label: str
    obsolete: bool


def read_codes(entries: Iterable[Entry]) -> dict[str, Code]:
    codes = (Code(entry.key.replace("#", " "), entry.text, entry.obsolete) for entry in entries)
    return {code.code: code for code in codes}


@cache
def code_list(name: CodeListName) -> Mapping[str, Code]:
    """Codes as a subfield holds them ("gw", "n-us---"), in order of name, the obsolete last."""
    entries: Iterable[Entry] = outline(f"codes/{name}.txt").entries.values()
    if name == "area":
        entries = (entry._replace(key=entry.key.ljust(7, "-")) for entry in entries)
    return MappingProxyType(read_codes(entries))
