"""Deciding what character set a record is really in."""

import re
import unicodedata

from workstation.marc import marc8
from workstation.marc.formats.reading import CHOOSE_ENCODING, Assembly
from workstation.marc.formats.source import KEEP_BYTES, MARC8

_SCRIPT_ESCAPE = re.compile(rb"\x1b(?:\$[,(]?1|[(,][2-4NQS])")
_UTF8_SEQUENCE = re.compile(
    rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}"
)
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_MARK_ON_LETTER = re.compile(rb"[\xe0-\xfe][A-Za-z]")
# What code-page text looks like as MARC-8: piles of marks, marks on nothing, signs inside words.
_UNLIKELY = re.compile(
    rb"[\xe0-\xfe]{4,}"
    rb"|(?<=[A-Za-z])[\xe0-\xfe]+(?![A-Za-z\xa1-\xbd\xe0-\xfe\x1b&])"
    rb"|[\xc0-\xc4](?=[a-z])"
    rb"|[\x80-\x87\x8a-\x8c\x8f-\xa0\xaf\xbb\xbe\xbf\xc9-\xdf\xfc\xfd\xff]"
)
_LONE_ACCENT = re.compile(rb"(?<![\xe0-\xfe])[\xe0-\xea\xed-\xf1][A-Za-z]")


def decode_fields(
    fields: list[tuple[str, bytes]], record: Assembly, *, unicode: bool, encoding: str | None
) -> None:
    """Add the fields to the record. `unicode` is what its leader claims."""
    chosen = encoding or _detect(b"\x1e".join(data for _, data in fields), record, unicode)
    for tag, data in fields:
        if chosen == MARC8:
            text = from_marc8(tag, data, record)
        elif not encoding and _is_marc8_insertion(data):
            record.report("warning", "This field of a UTF-8 record was read as MARC-8.", tag)
            text = from_marc8(tag, data, record)
        else:
            text = data.decode(chosen, KEEP_BYTES)
        record.add(tag, text)


def from_marc8(tag: str, data: bytes, record: Assembly) -> str:
    text, faults = marc8.decode(data)
    # A field in the wrong character set has a fault in nearly every byte.
    for level, message in sorted(faults)[:2]:
        record.report(level, message, tag)
    return text


def as_references(text: str) -> str:
    """Characters in the form in which they pass through MARC-8 unchanged."""
    return "".join(f"&#x{ord(char):04X};" for char in text)


def marc8_bytes(text: str) -> bytes:
    """MARC-8 that was read a byte to a character, among characters that are already Unicode."""
    return re.sub("[^\0-\xff]", lambda char: as_references(char[0]), text).encode("latin-1")


class Marc8Assembly(Assembly):
    """For XML or JSON whose text is MARC-8."""

    def add(self, tag: str, content: str) -> None:
        super().add(tag, from_marc8(tag, marc8_bytes(content), self))


def _detect(data: bytes, record: Assembly, unicode: bool) -> str:
    if data.isascii():
        is_utf8 = unicode and not _SCRIPT_ESCAPE.search(data)
    else:
        rest, sequences = _UTF8_SEQUENCE.subn(b"", data)
        is_utf8 = sequences > len(_HIGH_BYTE.findall(rest)) or (
            unicode and (sequences > 0 or _is_code_page(data))
        )
    if is_utf8 and not unicode:
        record.report("warning", "The record is marked MARC-8 but is UTF-8, and was read as UTF-8.")
    elif unicode and not is_utf8:
        record.report(
            "warning", f"The record is marked UTF-8 but was read as MARC-8. {CHOOSE_ENCODING}"
        )
    elif not is_utf8 and _is_code_page(data):
        record.report("warning", f"Some characters look wrong for MARC-8. {CHOOSE_ENCODING}")
    return "utf-8" if is_utf8 else MARC8


def _is_code_page(data: bytes) -> bool:
    if data.isascii() or _SCRIPT_ESCAPE.search(data):
        return False
    unlikely = sum(map(len, _UNLIKELY.findall(data)))
    # An accent on a letter that never takes it: Latin-1 “äs” is a tilde on an s.
    unlikely += sum(
        len(unicodedata.normalize("NFC", marc8.decode(pair).text)) > 1
        for pair in _LONE_ACCENT.findall(data)
    )
    return 3 * unlikely > len(_HIGH_BYTE.findall(data))


def _is_marc8_insertion(data: bytes) -> bool:
    return (
        bool(_MARK_ON_LETTER.search(data))
        and not _UTF8_SEQUENCE.search(data)
        and not _is_code_page(data)
    )
