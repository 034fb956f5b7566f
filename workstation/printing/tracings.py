"""A record's subject and added entries: the heading of each card, and the list that traces them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pymarc import Field, Record

from workstation.printing.columns import TIE, clean
from workstation.printing.description import main_entry, title_proper
from workstation.printing.profile import SUBJECTS, CardProfile
from workstation.printing.wording import (
    Parts,
    heading_marks,
    is_for,
    is_isbd,
    joined,
    parts,
    unpunctuated,
)

_SUBJECT_ENTRIES = {
    **dict.fromkeys(("600", "610", "611", "630"), "SN"),
    **dict.fromkeys(("650", "655", "690"), "ST"),
    **dict.fromkeys(("651", "691"), "SG"),
}
_SERIES = ("400", "410", "411", "440", "800", "810", "811", "830", "840")
_PRONOUNS = ("His", "Her", "Its", "Their")
_LOCAL = "4"
_ROMAN = tuple(
    zip(
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1),
        ("M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"),
        strict=True,
    )
)


@dataclass(frozen=True)
class Tracing:
    entry: str
    heading: str
    # As the tracing paragraph has it: "Title", where the heading is the title itself.
    text: str
    # What two headings share when they would file together.
    key: str
    # The title that ends an author-title heading.
    work: str = ""


def trace(record: Record, profile: CardProfile, institution: str) -> list[Tracing]:
    """Subjects, names, the title, other titles and series, each heading once."""
    fields = [f for f in record.fields if not f.control_field and is_for(f, institution)]
    isbd = is_isbd(record)
    found = [
        *(_subject(field, isbd) for field in _subject_fields(fields, profile)),
        *(_added("AN", field, isbd) for field in fields if field.tag in ("700", "710", "711")),
        *_titles(record, fields, isbd),
        *(_series(record, field, isbd) for field in fields if field.tag in _SERIES),
    ]
    unique: dict[tuple[bool, str], Tracing] = {}
    for tracing in found:
        if tracing.heading:
            unique.setdefault((tracing.entry in SUBJECTS, tracing.key), tracing)
    return list(unique.values())


def tracing_paragraph(
    tracings: Sequence[Tracing], profile: CardProfile, dropped: Tracing | None = None
) -> str:
    """The numbered list. A `dropped` heading is picked out in it, in the profile's style."""
    if dropped and profile.dropped_style == "alone":
        return dropped.heading
    subjects = sum(tracing.entry in SUBJECTS for tracing in tracings)
    items = []
    for number, tracing in enumerate(tracings, 1):
        text = tracing.text
        if tracing is dropped and "capitals" in profile.dropped_style:
            text = capitals(text)
        if tracing is dropped and "marker" in profile.dropped_style:
            text = clean(profile.dropped_marker) + TIE + text
        items.append(f"{number if number <= subjects else _roman(number - subjects)}.{TIE}{text}")
    return " ".join(items)


def capitals(text: str) -> str:
    return unicodedata.normalize("NFC", text.upper())


def _roman(number: int) -> str:
    numeral = ""
    for value, letters in _ROMAN:
        count, number = divmod(number, value)
        numeral += letters * count
    return numeral


def _key(text: str) -> str:
    # C, C++ and C# are different subjects.
    return " ".join(re.sub(r"[.,;:/=\-()\[\]\"'?!]", " ", text.casefold()).split())


def _thesaurus(field: Field) -> str:
    if field.tag.startswith("69") or field.indicator2 == " ":
        return _LOCAL
    source = (field.get("2") or "").strip(" .").lower() if field.indicator2 == "7" else ""
    return {"lcsh": "0", "mesh": "2"}.get(source, source) or field.indicator2


def _subject_fields(fields: Sequence[Field], profile: CardProfile) -> list[Field]:
    """Local subjects and those of one thesaurus, since the others mostly say the same again."""

    def rank(thesaurus: str) -> int:
        if thesaurus in profile.thesauri:
            return profile.thesauri.index(thesaurus)
        # FAST is derived from other headings, so it comes last.
        return len(profile.thesauri) + (thesaurus == "fast")

    def best(*tags: str) -> str:
        used = [_thesaurus(field) for field in subjects if field.tag in tags]
        return min((name for name in used if name != _LOCAL), key=rank, default=_LOCAL)

    subjects = [field for field in fields if field.tag in _SUBJECT_ENTRIES and parts(field)]
    # Names often come from LC's file even where the topics come from another list.
    chosen = {_LOCAL, best("600", "610", "611", "630", "650", "651")}
    if best("650", "651") != "fast":
        chosen.add(best("650", "651"))
    genres = {_LOCAL, best("655")} if profile.genres else set()
    return [f for f in subjects if _thesaurus(f) in (genres if f.tag == "655" else chosen)]


def _without_relators(field: Field, subfields: Parts) -> Parts:
    relator = "j" if field.tag.endswith("11") else "e"
    return [part for part in subfields if part[0] != relator]


def _subject(field: Field, isbd: bool) -> Tracing:
    def text(subfields: Parts) -> str:
        divisions: list[Parts] = [[]]
        for code, value in subfields:
            if code in ("v", "x", "y", "z"):
                divisions.append([])
            divisions[-1].append((code, value))
        marks = heading_marks(field.tag) if isbd else None
        *leading, last = [joined(division, marks) for division in divisions]
        # An open date keeps a blank between its hyphen and the dash.
        leading = [part + " " if part.endswith("-") else part for part in leading]
        return "--".join(filter(None, [*leading, last]))

    subfields = parts(field, "uw")
    heading = text(subfields)
    key = _key(text(_without_relators(field, subfields)))
    return Tracing(_SUBJECT_ENTRIES[field.tag], heading, heading, key)


def _added(entry: str, field: Field, isbd: bool, subfields: Parts | None = None) -> Tracing:
    # A relationship phrase would file the card under "Container of", so only the tracing has it.
    subfields = subfields or parts(field, "iuwx")
    marks = heading_marks(field.tag) if isbd else None
    heading = unpunctuated(joined(subfields, marks))
    phrases = [text for code, text in parts(field) if code == "i"]
    codes = [code for code, _ in subfields]
    work = unpunctuated(joined(subfields[codes.index("t") :], marks)) if "t" in codes[1:] else ""
    key = _key(joined(_without_relators(field, subfields)))
    return Tracing(entry, heading, " ".join([*phrases, heading]), key, work)


def _titles(record: Record, fields: Sequence[Field], isbd: bool) -> Iterator[Tracing]:
    title, field = title_proper(record), record.get("245")
    under_title = not main_entry(record)
    if field is not None and field.indicator1 == "1" and not under_title:
        yield Tracing("AT", title, "Title", _key(title))
    for field in fields:
        if field.tag == "730":
            yield _added("AT", field, isbd)
        elif field.tag == "740" or (field.tag == "246" and field.indicator1 in ("1", "3")):
            marks = {"b": " :", "n": ".", "p": "."} if isbd else None
            variant = unpunctuated(joined(parts(field, "fghi"), marks))
            if not (under_title and _key(variant) == _key(title)):
                yield Tracing("AT", variant, "Title: " + variant, _key(variant))


def _series(record: Record, field: Field, isbd: bool) -> Tracing:
    by_title = field.tag[1:] in ("30", "40")
    subfields = parts(field, "iuwx")
    opening, _, rest = subfields[0][1].partition(" ") if subfields else ("", "", "")
    # "Her Majesty's ships" is a title; only "Its" ever stood for the main entry in one.
    pronoun = opening == "Its" and field.tag != "830" if by_title else not rest
    author = unpunctuated(main_entry(record, "j" if "111" in record else "e"))
    if pronoun and opening in _PRONOUNS and author:
        author += "" if author[-1] in ".-?)" else "."
        subfields = [("a", f"{author} {rest}".strip()), *subfields[1:]]
    tracing = _added("SS" if by_title else "SA", field, isbd, subfields)
    stated = {_key(joined(parts(other, "lxyz"))) for other in record.get_fields("490")}
    as_stated = field.tag < "490" or tracing.key in stated
    text = "Series" if as_stated else "Series: " + tracing.heading
    return Tracing(tracing.entry, tracing.heading, text, tracing.key, tracing.work)
