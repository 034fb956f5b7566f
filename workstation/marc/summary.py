"""The few words by which a record is listed, taken without parsing the whole of it."""

import re
from typing import NamedTuple

from workstation.marc.flat import SUBFIELD, Flat, first_field, first_subfield
from workstation.marc.text import composed, without_separator

_MAIN_ENTRY = re.compile("\x1e1[01][01]([^\x1e]*)")
_IMPRINT_YEAR = re.compile("\x1e26[04][^\x1e]*?\x1fc[^\x1e\x1f]*?([0-9]{4})")
_NOT_TITLE = re.compile("\x1f[ch0-9][^\x1f]*?( ?[:=;])? *(?=\x1f|$)")
_NAME_PARTS = re.compile("\x1f[abcdnq]([^\x1f]*)")
_DELIMITER = re.compile(" *\x1f. *")
# A final period stays after an initial, a short abbreviation or an ellipsis.
_FULL_STOP = re.compile(r"(?<=[^\W_]{3}|..[)\]])(?<!etc)(?<!Inc)(?<!Ltd)\.$")
_FORMS = {
    "a": "Book", "t": "Manuscript", "c": "Score", "d": "Score", "e": "Map", "f": "Map",
    "g": "Video", "i": "Spoken word", "j": "Music", "k": "Picture", "m": "Computer file",
    "o": "Kit", "p": "Archive", "r": "Object", "z": "Authority",
}  # fmt: skip


class Summary(NamedTuple):
    title: str
    author: str
    edition: str
    year: str
    form: str


def _tidy(text: str) -> str:
    text = without_separator(composed(text))
    return text[:-1] if text[-1:] == "." and _FULL_STOP.search(text, len(text) - 1) else text


def title_of(flat: Flat) -> str:
    content = first_field(flat, "245")[2:]
    return _tidy(_DELIMITER.sub(" ", _NOT_TITLE.sub(r"\1", content)).replace(SUBFIELD, ""))


def summarize(flat: Flat) -> Summary:
    main_entry = _MAIN_ENTRY.search(flat)
    year = first_field(flat, "008")[7:11]
    if not (year.isdigit() and len(year) == 4):
        imprint = _IMPRINT_YEAR.search(flat)
        year = imprint[1] if imprint else ""
    continuing = flat[6] == "a" and flat[7] in "bis"
    return Summary(
        title_of(flat),
        _tidy(" ".join(_NAME_PARTS.findall(main_entry[1]))) if main_entry else "",
        _tidy(first_subfield(first_field(flat, "250"), "a")),
        year,
        "Serial" if continuing else _FORMS.get(flat[6], "Other"),
    )
