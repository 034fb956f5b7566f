"""Standard numbers, read as people and records write them."""

import re

from stdnum import ean

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
_ISBN = re.compile(
    r"\s*(?:ISBN(?:-1[03])?:?\s*)?((?:97[89][- ]?)?(?:[0-9][- ]?){9}[0-9X]|(?:[0-9][- ]?){8}[0-9X])"
    r"(?![0-9])",
    re.IGNORECASE,
)
_LCCN = re.compile(r"[a-z]{0,3}[0-9]{8}|[a-z]{0,2}[0-9]{10}")
_OCLC = re.compile(r"\(OCoLC\)\s*(?:ocm|ocn|on|ocl7)?\s*0*([0-9]+)", re.IGNORECASE)


def isbn_digits(text: str) -> str | None:
    """The ISBN that opens `text`, valid or not, without hyphens or a qualifier."""
    found = _ISBN.match(text if text.isascii() else text.translate(_DASHES))
    if not found:
        return None
    # A nine-digit SBN becomes an ISBN with a leading zero.
    return found[1].replace("-", "").replace(" ", "").upper().zfill(10)


def isbn_key(text: str) -> str | None:
    """The form in which ISBNs are compared: thirteen digits, or as written if invalid."""
    digits = isbn_digits(text)
    if not digits or len(digits) == 13:
        return digits
    # stdnum's conversion cleans and validates four times over, which shows in a load.
    if sum(place * "0123456789X".index(digit) for place, digit in enumerate(digits, 1)) % 11:
        return digits
    return f"978{digits[:9]}{ean.calc_check_digit(f'978{digits[:9]}')}"


def lccn_key(text: str) -> str | None:
    """LC's normalized form: no blanks or suffix, the serial number filled to six digits."""
    number = "".join(text.partition("/")[0].split()).lower().translate(_DASHES)
    year, hyphen, serial = number.partition("-")
    if hyphen:
        if not serial.isdigit() or len(serial) > 6:
            return None
        number = year + serial.zfill(6)
    return number if _LCCN.fullmatch(number) else None


def lccn_hyphenated(text: str) -> str | None:
    """The form printed on cards, as in 71-76335."""
    number = lccn_key(text)
    return number and f"{number[:-6]}-{int(number[-6:])}"


def oclc_key(text: str) -> str | None:
    found = _OCLC.match(text)
    return found[1] if found else None
