"""The graphic sets of MARC-8, each known by the last byte of the escape that selects it."""

from functools import cache
from typing import NamedTuple

from pymarc.marc8_mapping import CODESETS, ODD_MAP

ASCII, ANSEL, EAST_ASIAN = b"BE1"
SHORT_ESCAPE_SETS = b"gbp"  # Greek symbols, subscripts, superscripts
# Latin first, as Greek and Arabic repeat some of its marks. Greek symbols are never written:
# the full Greek set has the same three letters.
_WRITING_ORDER = b"BEbpNQS2341"

# Non-sorting marks and joiners lie outside the graphic sets, so no escape affects them.
CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}

# MARC-8 puts half of a ligature or double tilde on each letter; Unicode has one mark for both.
HALVES = {"\u0361": ("\ufe20", "\ufe21"), "\u0360": ("\ufe22", "\ufe23")}

# Where the Library of Congress code tables have moved on from pymarc's copy.
_EAST_ASIAN_REVISIONS = {
    0x214339: 0x6674,
    0x215061: 0x7CBE,
    0x215C32: 0x9038,
    0x215F71: 0x9756,
    0x217559: 0x212C4,
    0x222A34: 0x2251B,
    0x223339: 0x22C4D,
    0x4B333E: 0x51B7,
    0x4B4B3E: 0x73B2,
    0x4B5F58: 0x96F6,
    0x4B7421: 0x56F9,
    0x6F7625: 0x318D,
    0x6F773C: 0xC717,
}

# Punctuation that some library systems add to the East Asian set. It is read, never written.
VENDOR_CODES = {code: chr(point) for code, point in ODD_MAP.items()}


class Code(NamedTuple):
    charset: int
    data: bytes
    combining: bool


@cache
def characters(charset: int) -> dict[int, tuple[str, bool]]:
    """Each code of a set, high bits cleared, with its character and whether that combines."""
    table = {
        code & 0x7F7F7F: (chr(point), bool(combining))
        for code, (point, combining) in CODESETS.get(charset, {}).items()
        if code > 0x20 and code not in CONTROLS
    }
    if charset == EAST_ASIAN:
        table |= {code: (chr(point), False) for code, point in _EAST_ASIAN_REVISIONS.items()}
    return table


@cache
def codes() -> dict[str, Code]:
    """How each character is written: ANSEL in the upper half, every other set in the lower."""
    table = {" ": Code(ASCII, b" ", False)}
    table |= {char: Code(ANSEL, bytes([byte]), False) for byte, char in CONTROLS.items()}
    for charset in _WRITING_ORDER:
        # Among East Asian codes for one character the lowest is the main form.
        for code, (char, combining) in sorted(characters(charset).items()):
            number = code | 0x80 if charset == ANSEL else code
            data = number.to_bytes(3 if charset == EAST_ASIAN else 1)
            table.setdefault(char, Code(charset, data, combining))
    return table
