"""A line of text as pieces to draw: letters of the card font, and words shaped in other fonts."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import groupby

from bidi import algorithm as bidi
from bidi.mirror import MIRRORED

from workstation.printing.columns import cells, char_width, width
from workstation.printing.fonts import Cluster, Font, Glyph, card_font, fallback
from workstation.printing.marks import LETTER, PITCH, letter, without_second_halves

_INSET = (PITCH - LETTER) / 2
_EMPTY_BOX = "▯"


@dataclass(frozen=True)
class Piece:
    """Something drawn at `x`: card-font `letters` with their `marks`, or else `clusters`."""

    x: float
    letters: str = ""
    marks: tuple[Glyph, ...] = ()
    # What the letters stand for, where that is not what they spell.
    actual: str = ""
    clusters: tuple[Cluster, ...] = ()
    wide: float = 1


@dataclass(frozen=True)
class Line:
    pieces: tuple[Piece, ...]
    missing: str


@dataclass(frozen=True)
class _Cell:
    text: str
    right_to_left: bool
    # None is the card font, which also draws a box for a character that no font has.
    font: Font | None


@lru_cache(maxsize=2048)
def typeset(text: str) -> Line:
    """The pieces of `text` from left to right. They never reach beyond its columns."""
    ordered = _in_visual_order(cells(text))
    pieces: list[Piece] = []
    missing: list[str] = []
    x = 0.0
    for (font, right_to_left), group in groupby(ordered, lambda c: (c.font, c.right_to_left)):
        texts = [cell.text for cell in group]
        if font is None:
            if right_to_left:
                texts = [MIRRORED.get(cell[0], cell[0]) + cell[1:] for cell in texts]
            pieces += _letters(texts, x, missing)
            x += width("".join(texts)) * PITCH
            continue
        word = "".join(reversed(texts) if right_to_left else texts)
        missing += [char for char in _visible(word) if not font.glyph(char)]
        clusters = tuple(map(_centered, font.shape(word, right_to_left)))
        natural = sum(cluster.advance for cluster in clusters)
        pieces.append(Piece(x, clusters=clusters))
        x += natural
    return Line(_fitted(pieces, x, width(text) * PITCH), "".join(missing))


def _fitted(pieces: list[Piece], end: float, room: float) -> tuple[Piece, ...]:
    """`pieces`, with the shaped words narrowed alike if the line is too long for its columns."""
    if end <= room:
        return tuple(pieces)
    lengths = [sum(cluster.advance for cluster in piece.clusters) for piece in pieces]
    loss = (end - room) / sum(lengths)
    fitted, saved = [], 0.0
    for piece, length in zip(pieces, lengths, strict=True):
        fitted.append(replace(piece, x=piece.x - saved, wide=1 - loss if length else piece.wide))
        saved += length * loss
    return tuple(fitted)


def _centered(cluster: Cluster) -> Cluster:
    """An East Asian character in the middle of its two columns; any other cluster as it is."""
    if char_width(cluster.text[0]) < 2:
        return cluster
    room = width(cluster.text) * PITCH
    scale = min(1.0, room / (cluster.advance or 1))
    inset = (room - cluster.advance * scale) / 2
    glyphs = (
        Glyph(glyph.font, glyph.id, inset + glyph.x * scale, glyph.y * scale, scale, scale)
        for glyph in cluster.glyphs
    )
    return Cluster(cluster.text, tuple(glyphs), room)


@cache
def _is_plain(char: str) -> bool:
    font = card_font()
    glyph = font.glyph(char)
    return bool(glyph) and font.advance(glyph) == LETTER and char_width(char) == 1


def _letters(texts: list[str], x: float, missing: list[str]) -> Iterator[Piece]:
    plain = ""
    for index, text in enumerate(texts):
        if len(text) == 1 and _is_plain(text):
            plain += text
            continue
        if plain:
            yield Piece(x + _INSET, plain)
        x += len(plain) * PITCH
        plain = ""
        own = without_second_halves(text, texts[index - 1]) if index else text
        drawn = letter(own, "".join(texts[index + 1 : index + 2]))
        if shown := drawn or letter(_EMPTY_BOX):
            yield Piece(x + _INSET, shown.char, shown.marks, text, wide=shown.wide)
        missing += drawn.missing if drawn else text[0]
        x += width(text) * PITCH
    if plain:
        yield Piece(x + _INSET, plain)


def _visible(text: str) -> str:
    return "".join(
        char
        for char in text
        if unicodedata.category(char) != "Cf"
        and not unicodedata.name(char, "").startswith("VARIATION")
    )


def _font_for(cell: str, before: Font | None) -> Font | None:
    if len(cell) == 1 and _is_plain(cell):
        return None
    drawn = letter(cell)
    if drawn and not drawn.missing:
        return None
    needed = _visible(cell) or cell
    # Letters join only within one font, so a word stays in the font it began in.
    if before and all(map(before.glyph, needed)):
        return before
    return fallback(needed) or (None if drawn else fallback(needed[0]))


def _in_visual_order(texts: list[str]) -> list[_Cell]:
    fonts: list[Font | None] = []
    for text in texts:
        fonts.append(_font_for(text, fonts[-1] if fonts else None))
    kinds = [unicodedata.bidirectional(text[0]) for text in texts]
    if "R" not in kinds and "AL" not in kinds:
        return [_Cell(text, False, font) for text, font in zip(texts, fonts, strict=True)]
    # The library's stages run on whole cells, to keep each one's marks, font and direction.
    known = ("L", "R", "AL", "EN", "ES", "ET", "AN", "CS", "WS")
    kinds = [kind if kind in known else "ON" for kind in kinds]
    level = int(next(kind for kind in kinds if kind in ("L", "R", "AL")) != "L")
    storage = bidi.get_empty_storage()
    storage.update(base_level=level, base_dir="LR"[level])
    storage["chars"] = [
        {"ch": text, "level": level, "type": kind, "orig": kind, "font": font}
        for text, kind, font in zip(texts, kinds, fonts, strict=True)
    ]
    for stage in (
        bidi.explicit_embed_and_overrides,
        bidi.resolve_weak_types,
        bidi.resolve_neutral_types,
        bidi.resolve_implicit_levels,
        bidi.reorder_resolved_levels,
    ):
        stage(storage, False)
    return [_Cell(cell["ch"], cell["level"] % 2 == 1, cell["font"]) for cell in storage["chars"]]
