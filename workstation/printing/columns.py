"""Text on a typewriter's grid: combining marks take no column and wide characters take two."""

import re
import unicodedata
from functools import lru_cache

# A blank at which a line never breaks. clean() removes it, so no record can hold one.
TIE = "\x1f"

_JOINERS = "\u200c\u200d"
_NONFILING_MARKS = "\x88\x89\x98\x9c"
_PUNCTUATION_ALONE = re.compile(r" (?:--|[:;/=+]|\.\.\.)(?: |$)")
_NEVER_FIRST = "、。，．：；？！）」』】》"


@lru_cache(maxsize=8192)
def char_width(char: str) -> int:
    category = unicodedata.category(char)
    if category in ("Mn", "Me", "Cf") or "\u1160" <= char <= "\u11ff":
        return 0
    return 2 if category != "Cn" and unicodedata.east_asian_width(char) in ("W", "F") else 1


def width(text: str) -> int:
    return len(text) if text.isascii() else sum(map(char_width, text))


@lru_cache(maxsize=8192)
def _printable(char: str) -> str:
    category = unicodedata.category(char)
    if char in _NONFILING_MARKS or (category == "Cf" and char not in _JOINERS):
        return ""
    return {"Cc": " ", "Cs": "\ufffd"}.get(category, char)


def clean(text: str) -> str:
    """Composed text with single blanks and no control characters."""
    if text.isascii() and text.isprintable():
        return " ".join(text.split())
    words = unicodedata.normalize("NFC", "".join(map(_printable, text))).split()
    words = [word.lstrip(_JOINERS) for word in words]
    # A mark with no letter under it would land on its neighbor.
    return " ".join(word if char_width(word[0]) else "◌" + word for word in words if word)


def cells(text: str) -> list[str]:
    """Each character that takes room, together with its marks."""
    found: list[str] = []
    for char in text:
        if found and not char_width(char):
            found[-1] += char
        else:
            found.append(char)
    return found


def cut(text: str, room: int) -> str:
    """As much of the start of `text` as fits in `room` columns."""
    if text.isascii():
        return text[: max(room, 0)]
    for index, char in enumerate(text):
        room -= char_width(char)
        if room < 0:
            return text[:index]
    return text


def pad(text: str, columns: int) -> str:
    return text + " " * (columns - width(text))


def is_joined_script(text: str) -> bool:
    """Whether `text` runs right to left or joins its letters, so that no gap may be cut in it."""
    return not text.isascii() and any(
        "\u0590" <= char <= "\u109f"
        or "\u1780" <= char <= "\u18af"
        or unicodedata.bidirectional(char) in ("R", "AL")
        for char in text
    )


def take_words(text: str, room: int) -> tuple[str, str]:
    """The whole words of `text` that fit in `room`, which may be none, and what remains."""
    end = len(cut(text, room))
    return _parted(text, _last_break(text, end) if end < len(text) else end)


def take_line(text: str, room: int) -> tuple[str, str]:
    """The first line of `text` and what remains. A word that fills the line alone is cut."""
    line, rest = take_words(text, room)
    if line or not text:
        return line, rest
    limit = len(cut(text, room)) or len(cells(text)[0])
    # An address breaks best after its punctuation.
    for index in range(min(limit, len(text) - 1), limit // 2, -1):
        if text[index - 1] in "/-_&?=.,;: " and char_width(text[index]):
            return _parted(text, index)
    return _parted(text, limit)


def _parted(text: str, index: int) -> tuple[str, str]:
    return text[:index].replace(TIE, " ").rstrip(" "), text[index:].lstrip(" " + TIE)


def _last_break(text: str, limit: int) -> int:
    blank = text.rfind(" ", 0, limit + 1)
    # Prescribed punctuation stays with the word before it.
    while blank > 0 and _PUNCTUATION_ALONE.match(text, blank):
        blank = text.rfind(" ", 0, blank)
    dash = text.rfind("--", 1, limit)
    best = max(blank, dash + 2 if dash > 0 and all(map(char_width, text[dash : dash + 3])) else 0)
    if not text.isascii():
        for index in range(limit, best, -1):
            both_wide = char_width(text[index - 1]) == char_width(text[index]) == 2
            if both_wide and text[index] not in _NEVER_FIRST and not "가" <= text[index] <= "힣":
                return index
    return best


def wrap(text: str, room: int, later_room: int | None = None) -> list[str]:
    lines = []
    while text:
        line, text = take_line(text, room)
        lines.append(line)
        room = later_room or room
    return lines


def abridge(text: str, room: int) -> str:
    """`text`, or the whole words of it that fit together with an ellipsis."""
    return text if width(text) <= room else take_line(text, room - 4)[0] + " ..."
