"""Unicode to MARC-8."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from workstation.marc.marc8.decoding import REFERENCE
from workstation.marc.marc8.tables import (
    ANSEL,
    ASCII,
    EAST_ASIAN,
    HALVES,
    SHORT_ESCAPE_SETS,
    Code,
    codes,
)

_PLAIN = re.compile(r"[\x1f-~]*")
_REFERENCE = re.compile(REFERENCE)
_JAMO = re.compile("[\u1100-\u11ff]+")


class Encoded(NamedTuple):
    data: bytes
    outside: str  # the characters that MARC-8 lacks, which were written as &#xXXXX;


def encode(text: str) -> Encoded:
    """Marks move before their letters, and each subfield ends in the Latin set."""
    if _PLAIN.fullmatch(text) and not _REFERENCE.search(text):
        return Encoded(text.encode("ascii"), "")
    outside: list[str] = []
    head, *subfields = text.split("\x1f")
    parts = [_with_escapes(_spell(head, outside))]
    # A code is spelled apart from its value, or a mark that begins the value would precede it.
    parts += [
        _with_escapes(_spell(part[:1], outside) + _spell(part[1:], outside)) for part in subfields
    ]
    return Encoded(b"\x1f".join(parts), "".join(dict.fromkeys(outside)))


def _spell(text: str, outside: list[str]) -> list[Code]:
    table = codes()
    text = _JAMO.sub(lambda run: unicodedata.normalize("NFC", run[0]), text)
    # Text that already looks like a reference must not turn into a character when read back.
    lookalikes = {match.start() for match in _REFERENCE.finditer(text)}
    letters = [(at, _within_repertoire(letter)) for at, letter in _letters(text)]
    usable = [
        letter[0] in table and not table[letter[0]].combining and at not in lookalikes
        for at, letter in letters
    ]
    spelled: list[Code] = []
    carried = ""  # second halves, owed to this letter by the one before
    for index, (_, letter) in enumerate(letters):
        rest = letter
        if usable[index]:
            marks = [half for half in carried if half not in letter]
            carried, rest = "", letter[1:]
            while rest:
                if rest[0] in HALVES and any(usable[index + 1 : index + 2]):
                    left, right = HALVES[rest[0]]
                    marks.append(left)
                    carried += right
                elif rest[0] in table and table[rest[0]].combining:
                    marks.append(rest[0])
                else:
                    break
                rest = rest[1:]
            spelled += [table[char] for char in (*marks, letter[0])]
        # References stand in Unicode order, so every mark after the first of them is one too.
        spelled += [Code(ASCII, b"&#x%04X;" % ord(char), False) for char in rest]
        outside += [char for char in rest if char not in "&\\"]
    return spelled


def _letters(text: str) -> Iterator[tuple[int, str]]:
    """Each letter with the marks that follow it, and where it starts."""
    table = codes()
    start = 0
    for at, char in enumerate(text):
        code = table.get(char)
        is_mark = code.combining if code else unicodedata.category(char).startswith("M")
        if at and not is_mark:
            yield start, text[start:at]
            start = at
    if text:
        yield start, text[start:]


def _within_repertoire(letter: str) -> str:
    """An equivalent spelling that MARC-8 has, if there is one: é comes apart, ơ and й do not."""
    table = codes()
    if all(char in table or char in HALVES for char in letter):
        return letter
    base, *marks = [part for char in letter for part in unicodedata.normalize("NFD", char)]
    for mark in marks:
        joined = unicodedata.normalize("NFC", base + mark)
        if joined in table:
            base = joined
            marks.remove(mark)
            break
    respelled = base + "".join(marks)
    if len(letter) == len(respelled) == 1:
        return letter  # a look-alike such as the ohm sign keeps its identity as a reference
    fits = all(char in table or char in HALVES for char in respelled)
    return respelled if fits else letter


def _with_escapes(spelled: list[Code]) -> bytes:
    data = bytearray()
    current = ASCII
    for charset, code, _ in spelled:
        # ANSEL is always at hand in the upper half, but readers that are taking three bytes at
        # a time do not look there.
        if charset == ANSEL:
            charset = ASCII if current == EAST_ASIAN else current
        if charset != current:
            data += _escape(current, charset)
            current = charset
        data += code
    return bytes(data if current == ASCII else data + _escape(current, ASCII))


def _escape(old: int, new: int) -> bytes:
    if new in SHORT_ESCAPE_SETS:
        leave = b"" if old == ASCII else _escape(old, ASCII)
        return leave + b"\x1b%c" % new
    leave = b"\x1bs" if old in SHORT_ESCAPE_SETS else b""
    if leave and new == ASCII:
        return leave
    return leave + (b"\x1b$1" if new == EAST_ASIAN else b"\x1b(%c" % new)
