"""The parts that messages share."""

from collections.abc import Mapping, Sequence

from workstation.marc.definitions import Code

_MOST_QUOTED = 40
_MOST_CHOICES = 16


def visible(text: str) -> str:
    """The text with each unprintable character as its code point, so a message is one line."""
    return "".join(char if char.isprintable() else f"<U+{ord(char):04X}>" for char in text)


def quoted(value: str) -> str:
    return f"“{visible(value[:_MOST_QUOTED])}{'…' * (len(value) > _MOST_QUOTED)}”"


def quoted_code(code: str) -> str:
    return quoted(code) if code.strip(" ") else "blank"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def either(choices: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def advice(codes: Mapping[str, Code]) -> str:
    """A closing sentence that gives the current codes, or nothing if they are too many."""
    current = [
        code.strip() or "blank"
        for code, meaning in codes.items()
        if not meaning.obsolete and "|" not in code
    ]
    if current == ["blank"]:
        return " Leave it blank."
    if current == list("0123456789"):
        return " Use a digit from 0 to 9."
    return f" Use {either(current)}." if len(current) <= _MOST_CHOICES else ""
