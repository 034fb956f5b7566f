"""A call number broken into the short lines of a card's margin."""

import re
from collections.abc import Iterable

from workstation.errors import WorkstationError
from workstation.printing.columns import clean, width, wrap
from workstation.printing.profile import CardProfile

# What precedes the class is a shelving prefix, such as Folio or J.
_LC = re.compile(
    r"(?:^|(?<=[ /]))(?P<size>[fq]?)(?P<letters>[A-Z]{1,3}) ?(?P<whole>\d{1,4})(?!\d)"
    r"(?: ?(?P<decimal>\.\d+))?+(?=$|[ .]|[A-Za-z]\d)"
)
_LC_LOWER_CASE = re.compile(_LC.pattern, re.IGNORECASE)
_CUTTER = r"[A-Za-z]\d+(?:[A-Za-z]{1,3}(?![A-Za-z\d]))?"
_CUTTERS = re.compile(rf"\.?(?:{_CUTTER}\.?)+")
_CAPTION = re.compile(r"[^\W\d]+\.")
_DEWEY = re.compile(r"(?<![^ ])([A-Za-z]{0,3}\d{1,3})(?:[/'′]?(\.[/'′]?\d[\d/'′]*))?(?![\d/])")
_JOINTS = re.compile(r"(?<=[-/:,'\\])(?=\w)|(?<=\w\.)(?=\w)|(?=\()")
_BEFORE_SYLLABLE = re.compile(
    r"[a-z](?=(?:[cpst]h|[bcdfgpt]r|[b-df-hj-np-tv-z])[aeiouy])", re.IGNORECASE
)
_SEGMENTATION = str.maketrans("", "", "/'′")


def call_lines(number: str, scheme: str, profile: CardProfile) -> list[str]:
    """Lines no wider than the margin. What cannot be parsed breaks at its blanks."""
    typed = [line for line in map(clean, number.splitlines()) if line]
    room = profile.margin_width
    if scheme == "dewey":
        lines = _dewey("\n".join(typed), profile)
    elif len(typed) != 1:
        lines = typed
    elif scheme in ("lc", "nlm"):
        lines = _lc(typed[0], profile, first_point=scheme == "lc")
    elif scheme == "sudoc":
        lines = _sudoc(typed[0], profile)
    else:
        lines = _words(typed[0], room)
    return [part for line in lines for part in fit(line, room)]


def fit(text: str, room: int, hyphen: str = "") -> list[str]:
    """`text` in lines of `room`. A word too long parts at its punctuation, or at a syllable."""
    words = []
    for word in text.split():
        for piece in _fill(_JOINTS.split(word), room):
            starts = [found.end() for found in _BEFORE_SYLLABLE.finditer(piece)]
            fitting = [at for at in starts if max(2, len(piece) - room) <= at < room]
            if len(piece) > room and fitting:
                at = sorted((abs(2 * at - len(piece)), at) for at in fitting)[0][1]
                words += [piece[:at] + hyphen, piece[at:]]
            else:
                words.append(piece)
    return wrap(" ".join(words), room)


def check_typed_lines(number: str, scheme: str, profile: CardProfile) -> None:
    """Refuse a number that the cataloger broke into lines, if one is wider than the margin."""
    typed = [line for line in map(clean, number.splitlines()) if line]
    if len(typed) < 2 or scheme == "dewey":
        return
    for line in typed:
        if width(line) > profile.margin_width:
            raise WorkstationError(
                f"The call number has a line over {profile.margin_width} characters: {line}."
            )


def _words(text: str, room: int) -> list[str]:
    """A word to a line, but a caption such as "v." keeps its number."""
    lines: list[str] = []
    for word in text.split():
        follows_caption = lines and _CAPTION.fullmatch(lines[-1]) and word[0].isdigit()
        if follows_caption and width(f"{lines[-1]} {word}") <= room:
            lines[-1] += " " + word
        else:
            lines.append(word)
    return lines


def _lc(number: str, profile: CardProfile, *, first_point: bool) -> list[str]:
    room = profile.margin_width
    found = _LC.search(number) or _LC_LOWER_CASE.match(number)
    # "MLCS 2001/123 B4" has no class: what looks like one comes after other figures.
    if not found or any(char.isdigit() for char in number[: found.start()]):
        return _words(number, room)
    lines = _words(number[: found.start()], room)
    lines += _lc_class(found["size"] + found["letters"], found["whole"], found["decimal"], profile)

    rest = re.sub(r"(?<![^ \d])\. (?=[A-Za-z]\d)", ".", number[found.end() :])
    rest = re.sub(r"(?<=\d)(?=\.[A-Za-z]\d)", " ", rest)
    pointed = unpaired = after_cutter = False
    for word in _words("" if rest == "." else rest, room):
        if not _CUTTERS.fullmatch(word) or (word[0].islower() and not number.islower()):
            lines.append(word)
            unpaired = after_cutter = False
            continue
        for cutter in re.findall(_CUTTER, word):
            # A map's number has a second pointed Cutter, after its date.
            if (first_point and not pointed) or (word[0] == "." and not after_cutter):
                cutter = "." + cutter
            pointed = after_cutter = True
            if unpaired and len(lines[-1] + cutter) <= room:
                lines[-1] += cutter
                unpaired = False
            else:
                lines.append(cutter)
                unpaired = profile.cutters_per_line == 2
    return lines


def _lc_class(letters: str, whole: str, decimal: str | None, profile: CardProfile) -> list[str]:
    room = profile.margin_width
    joined = letters + (" " if profile.lc_class == "spaced" else "") + whole
    lines = [letters, whole] if profile.lc_class == "stacked" or len(joined) > room else [joined]
    if decimal and (profile.lc_decimal_apart or len(lines[-1] + decimal) > room):
        lines.append(decimal)
    elif decimal:
        lines[-1] += decimal
    return lines


def _dewey(number: str, profile: CardProfile) -> list[str]:
    room = profile.margin_width

    def plain(text: str) -> list[str]:
        return text.split("\n") if "\n" in number else _words(text, room)

    found = _DEWEY.search(number.replace("\n", " "))
    if not found:
        return plain(number)
    # Segmentation marks leave the class number only: a book number may have a slash of its own.
    whole, decimal = found[1], (found[2] or "").translate(_SEGMENTATION)
    if not decimal or len(whole + decimal) <= room:
        lines = [whole + decimal]
    elif len(decimal) > room and profile.dewey_point_alone:
        lines = [whole, ".", decimal[1:]]
    else:
        lines = [whole, decimal]
    parts = [*plain(number[: found.start()]), *lines, *plain(number[found.end() :])]
    return [part.strip() for part in parts]


def _sudoc(number: str, profile: CardProfile) -> list[str]:
    if profile.sudoc_punctuation == "leading":
        return [part.strip() for part in re.split(r"(?=[.:/])", number)]
    stem, colon, book = number.partition(":")
    return [
        line
        for part in (stem + colon, book)
        for line in _fill(re.split(r"(?<=[./])(?!$)", part), profile.margin_width)
    ]


def _fill(parts: Iterable[str], room: int) -> list[str]:
    lines = [""]
    for part in parts:
        if width((lines[-1] + part).strip()) <= room:
            lines[-1] += part
        else:
            lines.append(part)
    return [line.strip() for line in lines if line.strip()]
