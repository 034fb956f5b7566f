"""A field's subfields as running text, with the punctuation that its record calls for."""

import re
from collections.abc import Container, Iterable, Mapping

from pymarc import Field, Record

from workstation.printing.columns import clean

Parts = list[tuple[str, str]]

_NONFILING = re.compile(r"<<(.*?)>>")
_TITLE_MARKS = {
    **dict.fromkeys("fklnpst", "."),
    **dict.fromkeys("mr", ","),
    "o": " ;",
    "v": " ;",
}
_PERSON_MARKS = {**_TITLE_MARKS, **dict.fromkeys("cde", ",")}
_BODY_MARKS = {**_TITLE_MARKS, "b": ".", "e": ","}
_MEETING_MARKS = {**_TITLE_MARKS, "e": ".", "j": ",", "n": ",", "d": ",", "c": ","}


def parts(field: Field, omit: Container[str] = "") -> Parts:
    """The subfields that print. Numeric ones are for machines."""
    found = []
    for code, value in field.subfields:
        text = clean(_NONFILING.sub(r"\1", value) if "<<" in value else value)
        if text and not code.isdigit() and not (code and code in omit):
            found.append((code, text))
    return found


def first(field: Field | None, code: str) -> str:
    return next((text for c, text in parts(field) if c == code), "") if field else ""


def joined(subfields: Iterable[tuple[str, str]], marks: Mapping[str, str] | None = None) -> str:
    """Subfields in a row. `marks` has the punctuation due before each, supplied where missing."""
    text = ""
    for code, value in subfields:
        mark = (marks or {}).get(code, "")
        if mark and text and _lacks(mark, text, value):
            text += mark
        text += (" " if text else "") + value
    return text


def _lacks(mark: str, before: str, after: str) -> bool:
    if before[-1] in ",:;/=+" or after[0] in ",:;/=+":
        return False
    if mark in (".", ","):
        return before[-1] not in ".?!-" and after[0] != "("
    return True


def heading_marks(tag: str) -> Mapping[str, str]:
    by_kind = {"00": _PERSON_MARKS, "10": _BODY_MARKS, "11": _MEETING_MARKS}
    return by_kind.get(tag[1:], _TITLE_MARKS)


def unpunctuated(text: str) -> str:
    """`text` without the mark that introduced what followed it."""
    return text.rstrip(" ,;:/=").removesuffix(" +")


def is_isbd(record: Record) -> bool:
    """Whether the description takes ISBD punctuation, its own or supplied by us."""
    if str(record.leader)[18:19] in ("a", "i", "c", "n"):
        return True
    # Many records leave the leader blank, so their punctuation has to tell.
    fields = [parts(field) for field in record.get_fields("245", "260", "264")]
    inner = [text for field in fields for _, text in field[:-1]]
    if any(text.endswith((" /", " :")) for text in inner):
        return True
    return len(inner) > 1 and not any(text[-1] in ",.;:" for field in fields for _, text in field)


def is_for(field: Field, institution: str) -> bool:
    """False for a field that describes another institution's copy."""
    owners = [code.strip(" .").casefold() for code in field.get_subfields("5")]
    return not any(owners) or institution.strip().casefold() in owners
