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
_DATES = r"(?:(?<=,) (?P<d>(?:[a-z.]+ )*-?[0-9][^,()]*,?))?"
_PERSONS = (
    # A monarch or pope: forename, numeral, title.
    re.compile(rf"(?P<a>[^,]+) (?P<b>[IVX]+,)(?: (?P<c>[^0-9]+?))?{_DATES}"),
    # Initials are spelled out in $q; whatever else follows the name is $c.
    re.compile(
        r"(?P<a>[^,(]+(?:, [^,(0-9]+?)?,?)(?:(?<=[A-Z]\.) (?P<q>\([^()0-9]+\),?))?"
        rf"(?:(?:(?<=,) | (?=\())(?P<c>[^0-9]+?))??{_DATES}"
    ),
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
    if code in "ej" and tag[0] in "17" and DELIMITER not in text:
        return [Subfield(code, role) for role in re.split("(?<=,) ", text) if role]
    if DELIMITER in text or code != "a" or not text:
        return read_explicit(text, code)
    name = tag[1:] if tag[0] in "1678" else ""
    patterns = {"00": _PERSONS, "11": (_MEETING,)}.get(name, ())
    if found := next(filter(None, (pattern.fullmatch(text) for pattern in patterns)), None):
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
        guessed = (_subdivision_code(one.value, wanted[:n]) for n, one in enumerate(wanted))
        forms = [
            " -- ".join(explicit([one], guess) for one, guess in zip(wanted, guessed, strict=True))
        ]
    return next((f for f in forms if read_box(f, tag, code) == wanted), explicit(wanted, ""))


def _subdivisions(pieces: Sequence[str]) -> list[Subfield]:
    subfields: list[Subfield] = []
    for piece in pieces:
        subfields += read_explicit(
            piece, _subdivision_code(piece.partition(DELIMITER)[0], subfields)
        )
    return subfields


def _subdivision_code(text: str, before: Sequence[Subfield]) -> str:
    if _PERIOD.match(text):
        return "y"
    if known := _known_subdivisions().get(
        text.strip().rstrip(".").lower().removesuffix(" (state)")
    ):
        return known
    # A proper name straight after a country or state is a place within it.
    after_place = [code for code, _ in before[-2:]] in (["z"], ["x", "z"])
    return "z" if after_place and all(not word[0].islower() for word in text.split()) else "x"


@cache
def _known_subdivisions() -> dict[str, str]:
    known = {
        area.label.lower().removesuffix(" (state)"): "z" for area in code_list("area").values()
    }
    for name, code in (("form", "v"), ("topical", "x")):
        listed = resource(f"sheet/{name}-subdivisions.txt").read_text("utf-8").splitlines()[1:]
        known |= {text.rstrip(".").lower(): code for text in listed}
    return known
