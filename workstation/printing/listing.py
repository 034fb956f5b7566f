"""The diagnostic listing: records as tagged, each message under the field it concerns."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import BinaryIO

from pymarc import Field, Record
from reportlab.lib.pagesizes import LETTER

from workstation.checks import Finding
from workstation.printing.columns import abridge, clean, width, wrap
from workstation.printing.description import title_proper
from workstation.printing.document import Document, Printed
from workstation.words import counted

__all__ = ["ListingEntry", "Printed", "write_listing"]

_COLUMNS, _ROWS = 96, 60
_PITCH, _LEADING = 5.4, 11.2
_LEFT = (LETTER[0] - _COLUMNS * _PITCH) / 2
_TOP = LETTER[1] - 76
# The columns at which a field's text and a message's text start.
_FIELD, _MESSAGE = 8, 17
# A record this short is never split between pages; a longer one needs this much room to start.
_SHORT_RECORD, _OPENING = 20, 6

_Color = tuple[float, float, float]
_BLACK: _Color = (0, 0, 0)
_GRAY: _Color = (0.35, 0.35, 0.35)
_HEADING_SHADE: _Color = (0.86, 0.88, 0.91)
_FIELD_SHADE: _Color = (1, 0.96, 0.84)
_LEVELS: dict[str, _Color] = {
    "error": (0.68, 0.05, 0.05),
    "warning": (0.52, 0.30, 0),
    "note": (0.10, 0.28, 0.58),
}


@dataclass(frozen=True)
class ListingEntry:
    """A record with its place in the file. The record is None if it could not be read."""

    position: int
    record: Record | None
    findings: Sequence[Finding]


@dataclass(frozen=True)
class _Row:
    # Each text with the column at which it starts.
    texts: tuple[tuple[int, str], ...]
    ink: _Color = _BLACK
    shade: _Color | None = None


def write_listing(entries: Iterable[ListingEntry], out: BinaryIO, *, title: str) -> Printed:
    listing = _Listing(title)
    records = 0
    levels: Counter[str] = Counter()
    for entry in entries:
        listing.add(entry)
        records += 1
        levels.update(finding.level for finding in entry.findings)
    summary = f"{counted(records, 'record')} listed: {_tally(levels)}."
    return listing.finish(summary if records else "There is nothing to report.", out)


class _Listing:
    def __init__(self, title: str) -> None:
        self._title = clean(title)
        self._document = Document(LETTER, self._title)
        self._row = 0
        self._draw_running_head()

    def add(self, entry: ListingEntry) -> None:
        blocks = list(_blocks(entry))
        length = 1 + sum(map(len, blocks))
        self._make_room(length if length <= _SHORT_RECORD else _OPENING)
        self._draw(_heading(entry))
        continued = _Row(((1, f"Record {entry.position}, continued"),), shade=_HEADING_SHADE)
        for block in blocks:
            for index, row in enumerate(block):
                # A field stays on one page with its messages, unless it is very long.
                if self._make_room(len(block) if not index and len(block) < _OPENING else 1):
                    self._draw(continued)
                self._draw(row)
        self._row += 1

    def finish(self, summary: str, out: BinaryIO) -> Printed:
        self._make_room(1)
        self._draw(_Row(((1, summary),)))
        self._document.end_page()
        return self._document.save(out)

    def _make_room(self, rows: int) -> bool:
        """Turn the page unless `rows` more fit on it, and say whether it was turned."""
        if self._row + rows <= _ROWS:
            return False
        self._document.end_page()
        self._row = 0
        self._draw_running_head()
        return True

    def _draw_running_head(self) -> None:
        document, y = self._document, _TOP + 26
        page = f"Page {document.pages + 1}"
        document.write(abridge(self._title, 70), _LEFT, y, _PITCH * 1.2)
        document.write(page, _LEFT + (_COLUMNS - len(page)) * _PITCH, y, _PITCH)
        document.canvas.setLineWidth(0.5)
        document.canvas.line(_LEFT, y - 6, _LEFT + _COLUMNS * _PITCH, y - 6)

    def _draw(self, row: _Row) -> None:
        canvas, y = self._document.canvas, _TOP - self._row * _LEADING
        if row.shade:
            canvas.setFillColorRGB(*row.shade)
            canvas.rect(_LEFT, y - 2.8, _COLUMNS * _PITCH, _LEADING, stroke=0, fill=1)
        canvas.setFillColorRGB(*row.ink)
        for column, text in row.texts:
            self._document.write(text, _LEFT + column * _PITCH, y, _PITCH)
        self._row += 1


def _tally(levels: Counter[str]) -> str:
    counts = [counted(levels[level], level) for level in _LEVELS if levels[level]]
    return ", ".join(counts) or "no findings"


def _heading(entry: ListingEntry) -> _Row:
    name = f"Record {entry.position}"
    tally = _tally(Counter(finding.level for finding in entry.findings))
    title = "(could not be read)" if entry.record is None else title_proper(entry.record)
    start, end = len(name) + 3, _COLUMNS - len(tally) - 1
    texts = ((1, name), (start, abridge(title, end - start - 2)), (end, tally))
    return _Row(texts, shade=_HEADING_SHADE)


def _blocks(entry: ListingEntry) -> Iterator[list[_Row]]:
    """First the messages about no one field, then each field with its own."""
    fields = entry.record.fields if entry.record is not None else []
    placed: dict[int | str | None, list[Finding]] = {}
    for finding in entry.findings:
        place: int | str | None = None
        if finding.field is not None and 0 <= finding.field < len(fields):
            place = finding.field
        elif finding.tag == "LDR" and entry.record is not None:
            place = "LDR"
        placed.setdefault(place, []).append(finding)
    for finding in placed.get(None, []):
        yield _message(finding, name_tag=True)
    if entry.record is not None:
        yield _field("LDR", _fixed(str(entry.record.leader)), placed.get("LDR", []))
    for index, field in enumerate(fields):
        yield _field(*_tagged(field), placed.get(index, []))


def _fixed(data: str) -> str:
    """Positional data, in which every blank counts."""
    return clean("".join(char if char.isprintable() else "�" for char in data).replace(" ", "#"))


def _tagged(field: Field) -> tuple[str, str]:
    if field.control_field:
        return _fixed(field.tag), _fixed(field.data or "")
    text = " ".join(f"${code} {value}" for code, value in field.subfields)
    return f"{_fixed(field.tag)} {_fixed(field.indicator1 + field.indicator2)}", clean(text)


def _field(label: str, text: str, findings: Sequence[Finding]) -> list[_Row]:
    start = max(_FIELD, width(label) + 2)
    ink, shade = (_BLACK, _FIELD_SHADE) if findings else (_GRAY, None)
    rows = [
        _Row(((1, "" if index else label), (start, line)), ink, shade)
        for index, line in enumerate(wrap(text, _COLUMNS - start - 1) or [""])
    ]
    return rows + [row for finding in findings for row in _message(finding)]


def _message(finding: Finding, *, name_tag: bool = False) -> list[_Row]:
    text = finding.message
    if name_tag and finding.tag and finding.tag not in text:
        text = f"{finding.tag}: {text}"
    lines = wrap(clean(f"{text} [{finding.rule}]"), _COLUMNS - _MESSAGE - 1)
    level = finding.level.capitalize() + ":"
    return [
        _Row(((_FIELD, "" if index else level), (_MESSAGE, line)), _LEVELS[finding.level])
        for index, line in enumerate(lines)
    ]
