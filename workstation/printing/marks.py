"""Diacritics placed on the card font's letters.

Catalog records put any mark on any letter, which a font's own anchors do not foresee, so each
mark is placed by measuring the ink that is already there.
"""

import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from workstation.printing.fonts import Glyph, card_font

# The width of a column, and of the card font's letters, which stand in its middle.
PITCH = 650
LETTER = 600

_GAP = 55
# A taller pile of marks overprints itself rather than the rows around it.
_CEILING, _FLOOR = 1330, -560
_DOTLESS = {"i": "ı", "j": "ȷ"}
_ABOVE, _ABOVE_RIGHT, _HORN, _ATTACHED_BELOW, _OVERLAY = 230, 232, 216, 202, 1
_BELOW = (218, 220, 222, 233, 240)
_OGONEK = "\u0328"
# Each half of a ligature or double tilde, with the whole mark and the half that ends it.
_HALVES = {"\ufe20": ("\u0361", "\ufe21"), "\ufe22": ("\u0360", "\ufe23")}
_DOUBLE = "\u035c\u035d\u035e\u035f\u0360\u0361\u0362"


@dataclass(frozen=True)
class Letter:
    """A character of the card font, narrowed by `wide` if need be, with marks drawn around it."""

    char: str
    wide: float
    marks: tuple[Glyph, ...]
    top: float
    missing: str


@lru_cache(maxsize=4096)
def letter(cell: str, following: str = "") -> Letter | None:
    """How to draw a character with its marks, or None if the card font lacks the character.

    `following` is the next cell, which a ligature or double tilde also covers.
    """
    font = card_font()
    char, marks = _taken_apart(cell)
    if not font.glyph(char):
        return None
    wide = min(1.0, LETTER / (font.advance(font.glyph(char)) or LETTER))
    left, bottom, right, top = font.box(font.glyph(char))
    left, right = left * wide, right * wide
    middle = (left + right) / 2 if right > left else LETTER / 2
    # Marks stay at their usual height over a low character such as a period.
    top, bottom = max(top, font.box(font.glyph("x")).top), min(bottom, 0)
    glyphs, missing = [], ""
    for mark in marks:
        spans = mark in _HALVES and _HALVES[mark][1] in following
        if spans:
            mark = _HALVES[mark][0]
        glyph = font.glyph(mark)
        if not glyph:
            missing += mark
            continue
        box = font.box(glyph)
        position = unicodedata.combining(mark)
        center, stretch, tall = middle, 1.0, 1.0
        if mark in _DOUBLE:
            center, stretch = (LETTER + PITCH) / 2, 1.45 * PITCH / (box.right - box.left)
            neighbor = letter(without_second_halves(following, cell)) if following else None
            top = max(top, neighbor.top if neighbor else 0)
        elif "\ufe20" <= mark <= "\ufe23":
            # A half without its fellow reaches the edge at which they would have met.
            reach = (PITCH - box.right + box.left) / 2
            center = LETTER / 2 + (reach if mark in _HALVES else -reach)
        if position == _OVERLAY:
            rise = 0.0
        elif position == _HORN:
            center, rise = right, font.box(font.glyph(cell[0])).top - box.bottom - 90
        elif position == _ABOVE_RIGHT:
            center, rise = min(right + 80, LETTER), max(110, top - box.bottom - 110)
        elif position in _BELOW or position == _ATTACHED_BELOW:
            attached = position == _ATTACHED_BELOW
            if mark == _OGONEK:
                center = right - (box.right - box.left) / 2
            rise = max(bottom - (-10 if attached else _GAP) - box.top, _FLOOR - box.bottom)
            bottom = box.bottom + rise
        else:
            # A tie is flattened, to clear the tails of the letters in the row above.
            tall = 0.75 if mark in "\u0361\ufe20\ufe21" else 1.0
            rise = min(top + _GAP - box.bottom * tall, _CEILING - box.top * tall)
            top = box.top * tall + rise
        x = center - stretch * (box.left + box.right) / 2
        glyphs.append(Glyph(font, glyph, x, rise, stretch, tall))
    return Letter(char, wide, tuple(glyphs), top, missing)


def without_second_halves(cell: str, before: str) -> str:
    """`cell` without the half marks that are drawn whole with the cell before it."""
    for first, (_, second) in _HALVES.items():
        if first in before:
            cell = cell.replace(second, "")
    return cell


def _taken_apart(cell: str) -> tuple[str, str]:
    """The most composed character that the font has, and the marks still to be placed."""
    # Joiners and variation selectors have nothing to show.
    shown = "".join(
        char
        for char in cell[1:]
        if unicodedata.category(char) != "Cf"
        and not unicodedata.name(char, "").startswith(("VARIATION", "COMBINING GRAPHEME"))
    )
    text = unicodedata.normalize("NFC", cell[0] + shown)
    apart = unicodedata.normalize("NFD", text)
    loses_dot = apart[0] in _DOTLESS and any(map(_replaces_dot, text[1:]))
    if loses_dot and text[0] in "ijịįḭ":
        text = _DOTLESS[apart[0]] + apart[1:]
    elif not card_font().glyph(text[0]):
        text = apart
    # A mark over two letters goes above those that belong to one.
    return text[0], "".join(sorted(text[1:], key=_spans))


def _spans(mark: str) -> bool:
    return mark in _DOUBLE or "\ufe20" <= mark <= "\ufe23"


def _replaces_dot(mark: str) -> bool:
    return unicodedata.combining(mark) == _ABOVE and not _spans(mark)
