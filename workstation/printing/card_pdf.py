"""Cards drawn in a PDF, one to a page or several to a sheet."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import BinaryIO

from reportlab.lib.pagesizes import A4, LETTER, landscape
from reportlab.lib.units import mm

from workstation.errors import WorkstationError
from workstation.printing.cards import Card
from workstation.printing.columns import cut, is_joined_script, width
from workstation.printing.document import Document, Printed
from workstation.printing.profile import BOTTOM_COLUMNS

__all__ = ["STOCKS", "Printed", "write_cards"]

_WIDTH, _HEIGHT, _EDGE = 125 * mm, 75 * mm, 3 * mm
_PITCH = (_WIDTH - 2 * _EDGE) / BOTTOM_COLUMNS
_PHRASE = re.compile(r"[^ ]+(?: {1,2}[^ ]+)*")


@dataclass(frozen=True)
class _Stock:
    label: str
    size: tuple[float, float]
    across: int = 1
    down: int = 1

    def edges(self) -> tuple[list[float], list[float]]:
        """Where the cards' edges lie, from the left and from the top."""
        left = (self.size[0] - self.across * _WIDTH) / 2
        top = (self.size[1] + self.down * _HEIGHT) / 2
        return (
            [left + n * _WIDTH for n in range(self.across + 1)],
            [top - n * _HEIGHT for n in range(self.down + 1)],
        )


_STOCKS = {
    "card": _Stock("Single cards, 125 × 75 mm", (_WIDTH, _HEIGHT)),
    "letter": _Stock("Letter sheets, four cards with cut marks", landscape(LETTER), 2, 2),
    "a4": _Stock("A4 sheets, four cards with cut marks", landscape(A4), 2, 2),
}
STOCKS: Mapping[str, str] = {key: stock.label for key, stock in _STOCKS.items()}


def write_cards(
    cards: Iterable[Card], out: BinaryIO, *, stock: str = "card", title: str = ""
) -> Printed:
    """Write `cards` as a PDF. With no cards it has one blank page, since a PDF needs one."""
    if stock not in _STOCKS:
        raise WorkstationError(f"There is no stock {stock!r}. Choose one of {', '.join(STOCKS)}.")
    sheet = _STOCKS[stock]
    lefts, tops = sheet.edges()
    places = [(left, top) for top in tops[:-1] for left in lefts[:-1]]
    document = Document(sheet.size, title or "Catalog cards")
    count = 0
    for card in cards:
        place = count % len(places)
        if count and not place:
            document.end_page()
        if not place and len(places) > 1:
            _draw_cut_marks(document, lefts, tops)
        _draw(document, card, *places[place])
        count += 1
    document.end_page()
    return document.save(out, count)


def _draw(document: Document, card: Card, left: float, top: float) -> None:
    leading = (_HEIGHT - 2 * _EDGE) / max(len(card.rows), 17)
    for number, row in enumerate(card.rows):
        baseline = top - _EDGE - (number + 0.78) * leading
        for column, text in _phrases(row, card.margin):
            document.write(text, left + _EDGE + column * _PITCH, baseline, _PITCH)


def _phrases(row: str, margin: int) -> list[tuple[int, str]]:
    """The parts of a row that each start at a column of their own, whatever their direction."""
    if row.isascii():
        text = row.lstrip(" ")
        return [(len(row) - len(text), text)]
    edge = len(cut(row, margin))
    # A heading at the left edge runs through the margin and must stay in one piece.
    runs_through = is_joined_script(row[:edge]) and "  " not in row[edge - 2 : edge + 1]
    if runs_through or row[edge - 1 : edge] != " ":
        edge = 0
    found = [*_PHRASE.finditer(row, 0, edge), *_PHRASE.finditer(row, edge)]
    return [(width(row[: phrase.start()]), phrase[0]) for phrase in found]


def _draw_cut_marks(document: Document, lefts: list[float], tops: list[float]) -> None:
    near, far = 2 * mm, 7 * mm
    canvas = document.canvas
    canvas.setLineWidth(0.3)
    for x in lefts:
        canvas.line(x, tops[0] + near, x, tops[0] + far)
        canvas.line(x, tops[-1] - near, x, tops[-1] - far)
    for y in tops:
        canvas.line(lefts[0] - near, y, lefts[0] - far, y)
        canvas.line(lefts[-1] + near, y, lefts[-1] + far, y)
