"""The left margin of a card: stamps, call number and holdings."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from workstation.printing.call_lines import call_lines, fit
from workstation.printing.columns import clean
from workstation.printing.profile import CardProfile

_FIGURE = r"\d{1,5}(?:[.,]\d{1,3})?"
_SIZE = re.compile(
    rf"({_FIGURE})(?: ?- ?({_FIGURE}))?(?: ?(?:[cm]m\.? ?)?[x×] ?[\d.,-]+)* ?(cm|mm)", re.IGNORECASE
)


@dataclass(frozen=True)
class Shelving:
    """Where a title stands. The scheme is lc, dewey, nlm, sudoc or local."""

    call_number: str = ""
    scheme: str = "lc"
    stamp: tuple[str, ...] = ()
    holdings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Margin:
    lines: tuple[str, ...] = ()
    # How many of the lines come before the call number.
    above: int = 0


def make_margin(
    shelving: Shelving, profile: CardProfile, *, holdings: bool = True, oversize: str = ""
) -> Margin:
    def wrapped(texts: Iterable[str]) -> list[str]:
        return [line for text in texts for line in fit(clean(text), profile.margin_width, "-")]

    elements = {
        "library_stamp": wrapped(profile.library_stamp),
        "item_stamp": wrapped(shelving.stamp),
        "call_number": wrapped([oversize])
        + call_lines(shelving.call_number, shelving.scheme, profile),
        "holdings": wrapped(shelving.holdings) if holdings else [],
    }
    lines: list[str] = []
    above = 0
    for name in profile.margin_order:
        if name == "call_number":
            above = len(lines)
        if name:
            lines += elements[name]
        elif lines and lines[-1]:
            lines.append("")
    if lines and not lines[-1]:
        lines.pop()
    return Margin(tuple(lines), above)


def height(dimensions: str) -> int | None:
    """The height on the shelf, in whole centimeters, from a statement such as "26 x 30 cm"."""
    folded = dimensions.lower().partition("fold")[2]
    found = _SIZE.search(folded) or _SIZE.search(dimensions)
    if not found:
        return None
    size = max(float(figure.replace(",", ".")) for figure in found.groups()[:2] if figure)
    return math.ceil(size / 10 if found[3].lower() == "mm" else size)


def oversize_symbol(centimeters: int, profile: CardProfile) -> str:
    for size in profile.oversize:
        if size.low <= centimeters and (size.high is None or centimeters <= size.high):
            return size.symbol
    return ""
