"""Wording that messages share."""

_MOST_QUOTED = 40


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def visible(text: str) -> str:
    """The text with each unprintable character as its code point, so a message is one line."""
    return "".join(char if char.isprintable() else f"<U+{ord(char):04X}>" for char in text)


def quoted(value: str) -> str:
    return f"“{visible(value[:_MOST_QUOTED])}{'…' * (len(value) > _MOST_QUOTED)}”"
