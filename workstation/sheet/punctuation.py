"""The punctuation between and after subfields, which the sheet takes off and supplies."""

import re
from collections.abc import Sequence
from itertools import pairwise

from pymarc import Subfield

from workstation.marc.text import without_separator

_PERSON = {"c": ",", "d": ",", "e": ",", "t": ".", "l": ".", "k": ".", "f": ".", "s": "."}
_BODY = {"b": ".", "e": ",", "t": ".", "l": ".", "k": ".", "f": "."}
_MEETING = {"j": ",", "t": "."}
_WORK = {"l": ".", "k": ".", "f": ".", "s": ".", "p": ".", "e": ","}
_IMPRINT = {"a": " ;", "b": " :", "c": ","}
# The mark that goes before each subfield.
_DESCRIPTION = {
    "245": {"b": " :", "c": " /", "n": ".", "p": "."},
    "250": {"b": " /"},
    "260": _IMPRINT,
    "264": _IMPRINT,
    "300": {"b": " :", "c": " ;", "e": " +"},
    "440": {"v": " ;", "x": ","},
    "490": {"v": " ;", "x": ","},
}
_HEADINGS = {"00": _PERSON, "10": _BODY, "11": _MEETING, "30": _WORK, "40": _WORK}
_ABBREVIATION = re.compile(
    r"(?:(?<![\w'’\u0300-\u036f\ufe20-\ufe23])(?:[^\W\d_][\u0300-\u036f\ufe20-\ufe23]*|al|Aufl"
    r"|Ausg|Bd|Bros|ca|cent|cm|[Cc]o|col|comp|Corp|Dept|[ée]d|eds|enl|etc|ill|illus|[Ii]nc|Jr"
    r"|Ltd|no|pp|pt|rev|ser|Sr|St|tr|vol|vols)|\.\.|\.\s\.\s)\.$"
)


def is_description(tag: str) -> bool:
    """Its punctuation is ISBD's. Headings and notes were punctuated alike before ISBD."""
    return tag in _DESCRIPTION


def _marks(tag: str) -> dict[str, str]:
    if tag in _DESCRIPTION:
        return _DESCRIPTION[tag]
    marks = _HEADINGS.get(tag[1:], {}) if tag[0] in "1678" or tag == "240" else {}
    return {**marks, "v": " ;"} if tag[0] == "8" else marks


def takes_full_stop(head: str, controls: str) -> bool:
    """`controls` is the text of the field's numeric subfields, which name a subject's source."""
    if head[0] == "6":
        # FAST, MeSH and most other thesauri write none.
        return head[4] not in "27" or "lcgft" in controls
    if head[:3] == "264":
        return head[4] != "4"
    return head[:3] in ("245", "250", "260") or (head[0] in "1578" and head[:3] != "586")


def take_off(value: str, tag: str, next_code: str | None, full_stop: bool) -> str:
    """A subfield without the mark that `supply` would put back before `next_code`."""
    value = value.strip()
    # A note is prose, and reads wrongly without its period.
    if not (next_code in _marks(tag) if next_code else full_stop and tag[0] != "5"):
        return value
    bare = without_separator(value) if next_code else value
    # Before a comma or colon a period can only be an abbreviation's.
    if bare == value and bare.endswith(".") and not _ABBREVIATION.search(bare):
        bare = bare[:-1]
    return bare or value


def supply(subfields: Sequence[Subfield], tag: str, full_stop: bool) -> list[Subfield]:
    """The same subfields, punctuated. A mark that was typed is not doubled."""
    marks = _marks(tag)
    codes = [code for code, _ in subfields]
    values = [value for _, value in subfields]
    # Identifiers and links are not text, and punctuation passes over them.
    text = [place for place, code in enumerate(codes) if not code.isdigit()]
    for earlier, place in pairwise(text):
        mark = marks.get(codes[place], "")
        if is_description(tag) and values[place][:2] in ("= ", "; ", ": ", "/ "):
            mark, values[place] = f" {values[place][0]}", values[place][2:].lstrip()
            values[earlier] = without_separator(values[earlier])
        elif (codes[earlier], codes[place]) == ("n", "p"):
            mark = "" if values[earlier].endswith(".") else ","
        elif values[place].startswith("(") and not is_description(tag):
            mark = ""
        values[earlier] = _ended(values[earlier], mark, tag)
    if text and full_stop:
        values[text[-1]] = _with_full_stop(values[text[-1]], codes[text[-1]], tag)
    return [Subfield(*pair) for pair in zip(codes, values, strict=True)]


def _ended(value: str, mark: str, tag: str) -> str:
    if not mark or value.endswith(("=", " ;", " :", " /", " +")):
        return value
    if mark in ",." and not is_description(tag) and value.endswith(("-", ",", ":")):
        return value  # an open date takes no mark
    if mark == "." and value.rstrip('"”').endswith((".", "?", "!", ",")):
        return value
    return without_separator(value) + mark


def _with_full_stop(value: str, code: str, tag: str) -> str:
    if tag in ("260", "264") and code != "c":
        return value
    if tag[0] == "5":
        closed = value.rstrip("\"'”’)]").endswith((".", "?", "!", "-")) or code == "u"
        return value if closed or re.search(r"://\S+$", value) else f"{value}."
    value = without_separator(value) or value
    ends = (".", "?", "!") if tag in ("245", "250") else (".", "?", "!", "-", ")", "]", '"', ">")
    return value if value.endswith((*ends, '."', ".”")) else f"{value}."
