"""Paragraphs poured onto a card's grid, and onto extension cards when it is full."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from workstation.printing.columns import (
    TIE,
    abridge,
    cut,
    is_joined_script,
    pad,
    take_line,
    take_words,
    width,
    wrap,
)
from workstation.printing.margin import Margin
from workstation.printing.profile import BOTTOM_COLUMNS, COLUMNS, CardProfile

HEADING_ROWS = 3
# The rod passes through columns 23 to 26.
_HOLE_START, _HOLE_END = 22, 26
# What an extension card repeats is abridged beyond this, to leave room for new text.
_MOST_REPEATED_ROWS = 11


@dataclass(frozen=True)
class Paragraph:
    """Text with the columns left blank before its first and its later lines."""

    text: str
    first: int
    later: int

    def rows(self) -> list[str]:
        lines = wrap(self.text, COLUMNS - self.first, COLUMNS - self.later)
        return [" " * (self.later if n else self.first) + line for n, line in enumerate(lines)]


@dataclass(frozen=True)
class Entry:
    """All that one entry prints, on however many cards."""

    heading: Sequence[Paragraph]
    main_entry: Paragraph
    # An empty paragraph is a blank row.
    body: Sequence[Paragraph]
    short_title: Paragraph
    margin: Margin


def lay_out(entry: Entry, profile: CardProfile) -> list[list[str]]:
    """The rows of each card, all but the bottom line."""
    heading = [row for paragraph in entry.heading for row in paragraph.rows()]
    # Blank rows hold the main entry down at its place.
    blanks = [Paragraph("", 0, 0)] * (HEADING_ROWS - len(heading))
    main_entry = [entry.main_entry] if entry.main_entry.text else []
    waiting = deque([*entry.heading, *blanks, *main_entry, *entry.body])
    margin_shown = 0
    cards: list[list[str]] = []
    while waiting or margin_shown < len(entry.margin.lines):
        rows = _repeated(entry, heading, len(cards) + 1) if cards else []
        _pour(waiting, rows, profile)
        margin_shown = _add_margin(rows, entry.margin, margin_shown, profile)
        cards.append(rows)
    return cards


def _repeated(entry: Entry, heading: list[str], sequence: int) -> list[str]:
    """The rows that open an extension card."""
    title = entry.short_title
    text = f"{title.text} (Card{TIE}{sequence})".lstrip(" ")
    title_rows = Paragraph(text, title.first, title.later).rows()
    heading = heading + [""] * (HEADING_ROWS - len(heading))
    name = entry.main_entry.rows()
    if len(heading) + len(name) + len(title_rows) > _MOST_REPEATED_ROWS:
        heading = _abridged(heading, HEADING_ROWS)
        name = _abridged(name, _MOST_REPEATED_ROWS - HEADING_ROWS - len(title_rows))
    return heading + name + title_rows


def _abridged(rows: list[str], most: int) -> list[str]:
    if len(rows) <= most:
        return rows
    text = rows[most - 1].lstrip(" ")
    indent = len(rows[most - 1]) - len(text)
    return [*rows[: most - 1], " " * indent + abridge(text + " ...", COLUMNS - indent)]


def _pour(waiting: deque[Paragraph], rows: list[str], profile: CardProfile) -> None:
    last = profile.rows - 1
    hole = last if profile.rod_hole == "none" else last - (2 if profile.rows == 17 else 3)
    while waiting and len(rows) < last:
        paragraph = waiting[0]
        line, rest = take_line(paragraph.text, COLUMNS - paragraph.first)
        if len(rows) >= hole and paragraph.first + width(line) > _HOLE_START:
            if is_joined_script(line):
                break
            by_words = _words_around_hole(paragraph) if profile.rod_hole == "words" else None
            left, right, rest = by_words or _letters_around_hole(paragraph)
            line = pad(left, _HOLE_END - paragraph.first) + right
        rows.append((" " * paragraph.first + line).rstrip(" "))
        if rest:
            waiting[0] = Paragraph(rest, paragraph.later, paragraph.later)
        else:
            waiting.popleft()
    rows += [""] * (last - len(rows))


def _words_around_hole(paragraph: Paragraph) -> tuple[str, str, str] | None:
    """What goes left and right of the hole, and what remains. None if no word fits either side."""
    left, rest = take_words(paragraph.text, _HOLE_START - paragraph.first)
    right, rest = take_words(rest, COLUMNS - _HOLE_END)
    return (left, right, rest) if left or right else None


def _letters_around_hole(paragraph: Paragraph) -> tuple[str, str, str]:
    before, after = _HOLE_START - paragraph.first, COLUMNS - _HOLE_END
    # A wide character that would straddle the gap goes beyond it, which wastes a column.
    line, rest = take_line(paragraph.text, width(cut(paragraph.text, before)) + after)
    left = cut(line, before)
    return left, line[len(left) :], rest


def _add_margin(rows: list[str], margin: Margin, shown: int, profile: CardProfile) -> int:
    """Write the margin beside `rows`, and return how many of its lines have now been shown."""
    edge = profile.indent(1)
    # A heading at the left edge pushes the margin down, past one empty row.
    free = max((n + 2 for n, row in enumerate(rows) if row[:edge].strip(" ")), default=0)
    start = max(free, profile.call_number_row - 1 - margin.above)
    start = max(free, min(start, len(rows) - len(margin.lines)))
    room = max(len(rows) - start, 0)
    # A margin too long for one card goes on where it left off, then starts over.
    skipped = shown if room < len(margin.lines) and shown < len(margin.lines) else 0
    lines = margin.lines[skipped : skipped + room]
    for index, line in enumerate(lines, start):
        rows[index] = (pad(line, edge) + rows[index][edge:]).rstrip(" ")
    return max(shown, skipped + len(lines))


def bottom_line(institution: str, option: str, symbol: str, closing: str) -> str:
    """Institution at column 1, user option at 8, pack symbol at 31, `closing` flush right.

    A long institution or number takes room from the user option, then moves the symbol.
    """
    closing = cut(closing, 24)
    room = BOTTOM_COLUMNS - width(closing) - 1
    symbol = cut(symbol, 5)
    left_room = min(30, room - width(symbol)) - 1 if symbol else room
    left = cut(f"{pad(institution, 6)} {cut(option, 22)}", left_room)
    return (pad(f"{pad(left, left_room)} {symbol}".rstrip(" "), room + 1) + closing).rstrip(" ")
