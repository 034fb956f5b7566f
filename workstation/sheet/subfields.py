"""Subfields as the text of a box, and back.

Headings are typed as they read on a card, and their subfields are worked out. Where that would go
wrong, the text carries a delimiter and code (ǂz), which always has the last word.
"""

import re
from collections.abc import Sequence
from functools import cache

from pymarc import Subfield

from workstation.files import resource
from workstation.marc.definitions import code_list
from workstation.marc.flat import DELIMITER

_CODED = re.compile(r"ǂǂ|ǂ(\S?)")  # doubled, it is the letter itself
_PERSON = re.compile(
    r"(?P<a>.+?)(?:(?<=\.) (?P<q>\([^()0-9]+\),?))?"
    r"(?:(?<=,) (?P<d>(?:[a-z.]+ )*-?[0-9][^,()]*,?))?"
)
_MEETING = re.compile(
    r"(?P<a>.+) (?=\()(?:(?P<n>\([0-9]+[a-z]{2} :) )?(?P<d>\(?[0-9]{4}(?: :|\)))(?: (?P<c>.+\)))?"
)
_BETWEEN_BODIES = re.compile(r"(?:(?<=[a-z]{4}\.)|(?<=\)\.)) (?=[A-Z])")
_PERIOD = re.compile(r"(?:To |ca\. )?[0-9]|.*, [0-9]{3,4}\b")
_DASH = re.compile(r"\s*(?:--|—)\s*")


def explicit(subfields: Sequence[Subfield], code: str) -> str:
    """With every delimiter written out, except an opening `code`."""
    parts = [(c, value.strip().replace(DELIMITER, DELIMITER * 2)) for c, value in subfields]
    return " ".join(
        value if place == 0 and c == code else f"{DELIMITER}{c} {value}"
        for place, (c, value) in enumerate(parts)
    )


def read_explicit(text: str, code: str) -> list[Subfield]:
    parts, start = [[code, ""]], 0
    for found in _CODED.finditer(text):
        parts[-1][1] += text[start : found.start()]
        if found[1] is None:
            parts[-1][1] += DELIMITER
        elif found[1]:
            parts.append([found[1], ""])
        start = found.end()
    parts[-1][1] += text[start:]
    return [Subfield(c, value.strip()) for c, value in parts if value.strip()]


def read_box(text: str, tag: str, code: str) -> list[Subfield]:
    text = text.strip()
    if tag[0] == "6" and code == "x":
        return _subdivisions(_DASH.split(text))
    if tag[0] == "6" and code == "a" and _DASH.search(text) and not text.startswith(DELIMITER):
        heading, *rest = _DASH.split(text)
        return read_box(heading, tag, code) + _subdivisions(rest)
    if DELIMITER in text or code != "a" or not text:
        return read_explicit(text, code)
    name = tag[1:] if tag[0] in "1678" else ""
    if found := (name == "00" and _PERSON.fullmatch(text)) or (
        name == "11" and _MEETING.fullmatch(text)
    ):
        return [Subfield(c, value) for c, value in found.groupdict().items() if value]
    if name == "10":
        body, *units = _BETWEEN_BODIES.split(text)
        return [Subfield("a", body), *(Subfield("b", unit) for unit in units)]
    if tag in ("260", "264"):
        return [Subfield("a", place) for place in re.split(r"(?<= ;) ", text)]
    return [Subfield(code, text)]


def box_text(subfields: Sequence[Subfield], tag: str, code: str) -> str:
    """The plainest text that `read_box` turns into these very subfields."""
    wanted = [Subfield(c, value.strip()) for c, value in subfields]
    forms = [" ".join(value for _, value in wanted), explicit(wanted, code)]
    if tag[0] == "6" and code == "x":
        forms = [" -- ".join(explicit([one], _subdivision_code(one.value)) for one in wanted)]
    return next((f for f in forms if read_box(f, tag, code) == wanted), explicit(wanted, ""))


def _subdivisions(pieces: Sequence[str]) -> list[Subfield]:
    return [
        subfield
        for piece in pieces
        for subfield in read_explicit(piece, _subdivision_code(piece.partition(DELIMITER)[0]))
    ]


def _subdivision_code(text: str) -> str:
    if _PERIOD.match(text):
        return "y"
    return _known_subdivisions().get(text.strip().rstrip(".").lower(), "x")


@cache
def _known_subdivisions() -> dict[str, str]:
    forms = resource("sheet/form-subdivisions.txt").read_text("utf-8").splitlines()[1:]
    known = {area.label.lower(): "z" for area in code_list("area").values()}
    return known | {form.rstrip(".").lower(): "v" for form in forms}
