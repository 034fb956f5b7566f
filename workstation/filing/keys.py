"""Sort keys that compare as plain strings, so that the database can order by them."""

import re
import string

from workstation.marc.text import fold

_PUNCTUATION = {ord(c): None if c in "'[]" else " " for c in string.punctuation}
_WHOLE_NUMBER = re.compile(r"[0-9]+")
_LC_CLASS = re.compile(r"([a-z]{1,3}) ?([0-9]{1,4})(?![0-9])(?: ?\.([0-9]+))?")
_DEWEY_CLASS = re.compile(r"([^0-9]*)([0-9]{1,3})(?![0-9])(?:\.([0-9]+))?")
_CUTTER_OR_WORD = re.compile(r"(?<![a-z])([a-z]{1,2}[0-9]+)|([0-9]+)|([^\W0-9_]+)")


def _by_value(digits: str) -> str:
    digits = digits.lstrip("0")
    return f"{min(len(digits), 9)}{digits}"


def _with_numbers_by_value(text: str) -> str:
    return _WHOLE_NUMBER.sub(lambda number: _by_value(number[0]), text)


def heading_key(text: str) -> str:
    """Word by word, blind to case, marks and punctuation, with numbers by their value."""
    return _with_numbers_by_value(" ".join(fold(text).translate(_PUNCTUATION).split()))


def shelf_key(call_number: str, scheme: str) -> str:
    """Shelf order: class numbers by value, Cutters as decimals, dates and volumes by value."""
    text = fold(call_number).strip()
    pattern = {"lc": _LC_CLASS, "nlm": _LC_CLASS, "dewey": _DEWEY_CLASS}.get(scheme)
    found = pattern.match(text) if pattern else None
    if not found:
        # In a documents number the stem before the colon is compared first.
        return " !".join(heading_key(part) for part in text.split(":"))
    letters, whole, decimal = found.groups("")
    parts = [heading_key(letters), whole.zfill(4) + decimal]
    parts += [
        cutter or word or _by_value(number)
        for cutter, number, word in _CUTTER_OR_WORD.findall(text, found.end())
    ]
    return " ".join(parts).strip()
