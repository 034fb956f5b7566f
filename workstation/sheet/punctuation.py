"""The punctuation between and after subfields, which the sheet takes off and supplies."""

import re
from collections.abc import Sequence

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


def _takes_full_stop(head: str, before_series: bool) -> bool:
    if head[:3] == "300":
        return before_series
    if head[:3] == "264":
        return head[4] != "4"
    return head[:3] in ("245", "250", "260") or (head[0] in "15678" and head[:3] != "586")


def take_off(value: str, head: str, next_code: str | None) -> str:
    """A subfield without the mark that `supply` would put back before `next_code`."""
    tag = head[:3]
    value = value.strip()
    if next_code is None:
        supplied = _takes_full_stop(head, before_series=True) and tag[0] != "5"
    else:
        supplied = next_code in _marks(tag)
    if not supplied:
        return value
    bare = without_separator(value) if next_code else value
    if bare.endswith(".") and not _ABBREVIATION.search(bare):
        # Before a comma or colon a period can only be an abbreviation's.
        bare = bare[:-1] if bare == value else bare
    return bare or value


def supply(subfields: Sequence[Subfield], head: str, before_series: bool) -> list[Subfield]:
    """The same subfields, punctuated. A mark that was typed is not doubled."""
    tag = head[:3]
    marks = _marks(tag)
    codes = [code for code, _ in subfields]
    values = [value for _, value in subfields]
    for place in range(1, len(values)):
        mark = marks.get(codes[place], "")
        if is_description(tag) and values[place][:2] in ("= ", "; ", ": ", "/ "):
            mark, values[place] = f" {values[place][0]}", values[place][2:].lstrip()
            values[place - 1] = without_separator(values[place - 1])
        elif codes[place - 1 : place + 1] == ["n", "p"]:
            mark = ","
        elif values[place].startswith("(") and not is_description(tag):
            mark = ""
        values[place - 1] = _ended(values[place - 1], mark, tag)
    if values and _takes_full_stop(head, before_series):
        values[-1] = _with_full_stop(values[-1], codes[-1], tag)
    return [Subfield(*pair) for pair in zip(codes, values, strict=True)]


def _ended(value: str, mark: str, tag: str) -> str:
    if not mark or value.endswith(("=", " ;", " :", " /", " +")):
        return value
    if mark in ",." and not is_description(tag) and value.endswith(("-", ",", ":")):
        return value  # an open date takes no mark
    if mark == "." and value.endswith((".", "?", "!", ",")):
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
    return value if value.endswith(ends) else f"{value}."
