"""Pairing tags with fields in an ISO 2709 record whose directory may be wrong."""

import re
from itertools import accumulate
from typing import NamedTuple

from workstation.marc.formats.reading import UNKNOWN_TAG, Assembly

_END = b"\x1e"
_ENTRIES = re.compile(rb"(?:.{3}[0-9 ]{9})*", re.DOTALL)

Fields = list[tuple[str, bytes]]


class _Entry(NamedTuple):
    tag: str
    length: int
    start: int


def tagged_fields(directory: bytes, body: bytes, record: Assembly) -> Fields:
    """`body` is the fields with their terminators. No byte of it is left out."""
    pieces = body.removesuffix(_END).split(_END) if body else []
    entries = [
        _Entry(
            directory[at : at + 3].decode("latin-1"),
            _number(directory[at + 3 : at + 7]),
            _number(directory[at + 7 : at + 12]),
        )
        for at in range(0, len(directory) - 11, 12)
    ]
    aligned = len(directory) % 12 == 0
    if aligned and (fields := _as_directed(entries, pieces, body, record)) is not None:
        return fields
    record.report("warning", "The directory is wrong; fields were found by their terminators.")
    if aligned and len(entries) == len(pieces):
        return _in_order(entries, pieces)
    if _ENTRIES.fullmatch(directory):
        return _by_length(entries, body, record)
    return _by_search(directory, pieces, record)


def _number(digits: bytes) -> int:
    return int(digits) if digits.strip().isdigit() else 0


def _starts(pieces: list[bytes]) -> list[int]:
    return list(accumulate((len(piece) + 1 for piece in pieces), initial=0))[:-1]


def _as_directed(
    entries: list[_Entry], pieces: list[bytes], body: bytes, record: Assembly
) -> Fields | None:
    """The fields, if each entry points at exactly one. They may be stored in any order."""
    unclaimed = dict(zip(_starts(pieces), pieces, strict=True))
    fields = []
    for tag, length, start in entries:
        piece = unclaimed.pop(start, None)
        if piece is None or len(piece) + 1 != length:
            return None
        fields.append((tag, piece))
    if body and not body.endswith(_END):
        record.report("warning", "The last field has no terminator.")
    return fields + _untagged(list(unclaimed.values()), record)


def _in_order(entries: list[_Entry], pieces: list[bytes]) -> Fields:
    """Pair them off in the directory's order, or in stored order if the lengths fit that better."""

    def misfit(order: list[int]) -> int:
        return sum(abs(entries[i].length - len(p) - 1) for i, p in zip(order, pieces, strict=True))

    listed = list(range(len(entries)))
    order = min(listed, sorted(listed, key=lambda i: entries[i].start), key=misfit)
    return [(entries[i].tag, piece) for i, piece in sorted(zip(order, pieces, strict=True))]


def _by_length(entries: list[_Entry], body: bytes, record: Assembly) -> Fields:
    """For a record in which a terminator was lost or added, or a part is missing."""
    stored = sorted(range(len(entries)), key=lambda i: entries[i].start)
    found: dict[int, bytes] = {}
    untagged: list[bytes] = []
    at = place = 0
    while at < len(body) and place < len(stored):
        length, following, *_ = [entries[i].length for i in stored[place : place + 2]] + [0]
        end = (body + _END).index(_END, at)
        span = end + 1 - at
        later = (n for n in range(place, len(stored)) if entries[stored[n]].length == span)
        if span < length and _END in body[at + length - 1 : at + length + 1]:
            end = body.index(_END, at + length - 1)  # a stray terminator inside the field
        elif length and following and span in (length + following, length + following - 1):
            found[stored[place]] = body[at : at + length - 1]  # run together with the next
            at, place = end + 1 - following, place + 1
            continue
        elif span != length:
            # The two lists are out of step, and are paired again only where they agree to the end.
            rest = body[at:].removesuffix(_END).split(_END)
            skip = len(stored) - len(rest)
            if skip >= place and skip in later:
                place = skip
            elif len(rest) > 1 and (untagged or not found or skip < place or span > length):
                untagged.append(body[at:end])
                at = end + 1
                continue
        found[stored[place]] = body[at:end]
        at, place = end + 1, place + 1
    if lost := [entry.tag for i, entry in enumerate(entries) if i not in found]:
        tags = ", ".join(dict.fromkeys(tag for tag in lost if tag.isalnum()))
        record.report("error", f"The directory lists fields that were not found: {tags}.")
    fields = [(entries[i].tag, found[i]) for i in sorted(found)]
    return fields + _untagged(untagged + body[at:].split(_END), record)


def _by_search(directory: bytes, pieces: list[bytes], record: Assembly) -> Fields:
    """For a directory out of step, as when a length took five digits: look for each entry."""
    fields = []
    at = missed = 0
    for piece, start in zip(pieces, _starts(pieces), strict=True):
        numbers = b"%04d%05d" % (len(piece) + 1, start)
        found = directory.find(numbers, at)
        # A tag is believed only where it is due, give or take a byte after a missed entry.
        if found >= 3 and abs(found - 3 - at - 12 * missed) <= min(missed, 1):
            fields.append((directory[found - 3 : found].decode("latin-1"), piece))
        else:
            fields += _untagged([piece], record)
        at, missed = (found + len(numbers), 0) if found >= 0 else (at, missed + 1)
    return fields


def _untagged(pieces: list[bytes], record: Assembly) -> Fields:
    fields = [(UNKNOWN_TAG, piece) for piece in pieces if piece.strip()]
    if fields:
        record.report("warning", f"Data that has no tag was kept as {UNKNOWN_TAG}.", UNKNOWN_TAG)
    return fields
