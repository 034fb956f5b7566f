"""Text seen as a keyer sees it: letters, each followed by its marks."""

import unicodedata
from collections.abc import Container

from workstation.keying.tables import WHOLE_SPANS
from workstation.marc.text import composed


def decomposed(text: str) -> str:
    return unicodedata.normalize("NFD", text)


def is_mark(char: str) -> bool:
    return unicodedata.category(char)[0] == "M"


def has_both_cases(char: str) -> bool:
    """False for ß, ı and the like, which do not come back from a change of case."""
    small, capital = char.lower(), char.upper()
    if small == capital or char not in (small, capital):
        return False
    return small.upper() == capital and capital.lower() == small


def last_letters(text: list[str], count: int, end: int) -> tuple[int, list[str]]:
    """Up to `count` adjacent letters that stop at `end`, decomposed, and where they start."""
    letters: list[str] = []
    while len(letters) < count:
        start = end - 1
        while start >= 0 and is_mark(text[start]):
            start -= 1
        if start < 0 or not text[start].isalpha():
            break
        letters.insert(0, decomposed("".join(text[start:end])))
        end = start
    return end, letters


def split_letters(text: str) -> list[str]:
    """Each character with its marks, composed; a one-piece ligature becomes its two halves."""
    letters: list[str] = []
    for char in composed(text):
        if letters and is_mark(char):
            letters[-1] += char
        else:
            letters.append(char)
    for whole, (first, second) in WHOLE_SPANS.items():
        if whole in text:
            for at in reversed(range(len(letters) - 1)):
                left, right = letters[at : at + 2]
                if whole in left and left[0].isalpha() and right[0].isalpha():
                    letters[at : at + 2] = left.replace(whole, "", 1) + first, right + second
    return letters


def take_apart(letter: str, bases: Container[str], marks: Container[str]) -> tuple[str, str]:
    """A letter's base and marks. One of `bases` (й, ơ), or one with nothing coded, stays whole."""
    base, *rest = list(decomposed(letter))
    for mark in rest:
        whole = composed(base + mark)
        others = "".join(rest).replace(mark, "", 1)
        if whole in bases and composed(whole + others) == composed(letter):
            return whole, others
    if base.isalpha() and (base in bases or any(mark in marks for mark in rest)):
        return base, "".join(rest)
    return letter[0], letter[1:]
