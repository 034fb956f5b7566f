"""Fixed-field codes that the description implies, so that nobody keys a fact twice."""

import re

_YEAR = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_SPAN = re.compile(r"[0-9]{4}\]?-[<\[c©]*([0-9]{4})?\W*$")
_ILLUSTRATIONS = {
    "a": r"ill|diagr",
    "b": r"maps?\b",
    "c": r"port",
    "d": r"chart",
    "e": r"plans?\b",
    "f": r"plates?\b",
    "g": r"music",
    "h": r"facsim",
    "i": r"coats? of arms",
    "j": r"geneal",
    "k": r"forms?\b",
    "l": r"samples?\b",
    "o": r"photo",
}


def dates(publication: str, copyright_date: str) -> tuple[str, str, str]:
    """Date type, Date 1 and Date 2."""
    published, protected = _YEAR.search(publication), _YEAR.search(copyright_date)
    years = _YEAR.findall(publication)
    if not published:
        return ("s", protected[0], "    ") if protected else ("n", "uuuu", "uuuu")
    if len(years) == 2 and re.search(r"\b(between|or)\b", publication):
        return "q", years[0], years[1]
    if span := _SPAN.search(publication):
        return "m", published[0], span[1] or "9999"
    return ("t", published[0], protected[0]) if protected else ("s", published[0], "    ")


def illustrations(statement: str) -> str:
    found = (code for code, word in _ILLUSTRATIONS.items() if re.search(rf"\b{word}", statement))
    return "".join(found)[:4].ljust(4)
