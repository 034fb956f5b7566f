"""The body of a card: main entry, title, collation, series and notes, as paragraphs of text."""

import re
from dataclasses import dataclass

from pymarc import Field, Record

from workstation.marc.definitions import MAIN_ENTRIES
from workstation.printing.columns import abridge
from workstation.printing.profile import COLUMNS, CardProfile
from workstation.printing.wording import (
    first,
    heading_marks,
    is_for,
    is_isbd,
    joined,
    parts,
    unpunctuated,
)

SERIES_STATEMENTS = ("400", "410", "411", "440", "490")

_IMPRINT_MARKS = {"a": " ;", "b": " :", "c": ","}
_MARKS = {
    "245": {"b": " :", "c": " /", "n": ".", "p": ".", "f": ",", "k": " :"},
    "250": {"b": " /"},
    "260": _IMPRINT_MARKS,
    "264": _IMPRINT_MARKS,
    "300": {"b": " :", "c": " ;", "e": " +"},
    "440": {"n": ".", "p": ".", "v": " ;", "x": ","},
    "490": {"a": ".", "v": " ;", "x": ","},
}
_NOTE_MARKS = {
    "502": {"b": ".", "c": ",", "d": ","},
    "510": {"c": ","},
    "520": {"c": " --"},
}
# By tag and first indicator, or by tag alone.
_NOTE_CAPTIONS = {
    "5050": "Contents.--",
    "5051": "Incomplete contents.--",
    "5052": "Partial contents.--",
    "508": "Credits: ",
    "5100": "Indexed by: ",
    "5101": "Indexed in its entirety by: ",
    "5102": "Indexed selectively by: ",
    "5103": "References: ",
    "5104": "References: ",
    "5111": "Cast: ",
    "520 ": "Summary: ",
    "5201": "Review: ",
    "5202": "Scope and content: ",
    "5203": "Abstract: ",
    "5204": "Content advice: ",
    "521 ": "Audience: ",
    "5210": "Reading grade level: ",
    "5211": "Interest age level: ",
    "5212": "Interest grade level: ",
    "524 ": "Cite as: ",
    "555 ": "Indexes: ",
    "586 ": "Awards: ",
}
_PRIVATE_NOTES = ("5410", "5420", "5610", "5830")


@dataclass(frozen=True)
class Description:
    """Any part may be empty. With no main entry, the title takes its place."""

    main_entry: str
    uniform_title: str
    title: str
    # The collation with the first series, then each further series.
    collation: tuple[str, ...]
    notes: tuple[str, ...]
    # The title and date that open an extension card.
    short_title: str

    def brief_notes(self, room: int) -> list[str]:
        """The notes that fit in `room` characters, and a reference in place of the others."""
        kept = []
        for note in self.notes:
            if len(note) <= room:
                kept.append(note)
                room -= len(note)
        return kept if len(kept) == len(self.notes) else [*kept, "For more notes see main entry."]


def describe(record: Record, profile: CardProfile, institution: str) -> Description:
    isbd = is_isbd(record)
    main = main_entry(record)
    imprint, date = _imprint(record, isbd)
    room = COLUMNS - profile.indent(2 if main else 1)
    return Description(
        main_entry=main,
        uniform_title=_uniform_title(record, profile),
        title=_title(record, imprint, isbd),
        collation=tuple(_collation(record, profile, isbd)),
        notes=tuple(_notes(record, profile, institution)),
        short_title=f"{_short_title(record, room, isbd)} {abridge(date, 20)}".strip(),
    )


def main_entry(record: Record, omit: str = "") -> str:
    for field in record.get_fields(*MAIN_ENTRIES):
        marks = heading_marks(field.tag) if is_isbd(record) else None
        if text := joined(parts(field, "u" + omit), marks):
            return text
    return ""


def title_proper(record: Record) -> str:
    subfields = [part for field in record.get_fields("245")[:1] for part in parts(field)]
    # Archival titles have a form and dates but no subfield a.
    proper = [part for part in subfields if part[0] in ("a", "n", "p")] or subfields[:1]
    return unpunctuated(joined(proper, _MARKS["245"]))


def _area(field: Field, isbd: bool) -> str:
    subfields = parts(field)
    if field.tag in SERIES_STATEMENTS:
        subfields = [
            (code, "ISSN " + text if code == "x" and text[0].isdigit() else text)
            for code, text in parts(field, "w" if field.tag != "490" else "lwyz")
        ]
    return joined(subfields, _MARKS.get(field.tag) if isbd else None)


def _then(text: str, area: str, isbd: bool, blanks: str = " ") -> str:
    if not (text and area):
        return text or area
    if not isbd:
        return text + blanks + area
    text = unpunctuated(text.removesuffix("--"))
    return f"{text}{'' if text.endswith(('.', '?', '!', '-')) else '.'} -- {area}"


def _uniform_title(record: Record, profile: CardProfile) -> str:
    field = record.get("240")
    if field is None or profile.uniform_titles == "none":
        return ""
    if profile.uniform_titles == "lc" and field.indicator1 != "1":
        return ""
    text = joined(parts(field), heading_marks("240"))
    return f"[{text}]" if text and not (text[0] == "[" and text[-1] == "]") else text


def _title(record: Record, imprint: str, isbd: bool) -> str:
    text = ""
    for tag in ("245", "250", "254", "255", "362"):
        for field in record.get_fields(tag):
            if tag != "362" or field.indicator1 != "1":
                text = _then(text, _area(field, isbd), isbd)
    return _then(text, imprint, isbd, "  ")


def _imprint(record: Record, isbd: bool) -> tuple[str, str]:
    """The publication statement and its date."""

    def rank(field: Field) -> int:
        # Publication first; else production, distribution or manufacture.
        return 0 if field.tag == "260" or field.indicator2 == "1" else 1

    fields = [field for field in record.get_fields("260", "264") if parts(field)]
    copyrights = [field for field in fields if field.tag == "264" and field.indicator2 == "4"]
    statements = sorted((field for field in fields if field not in copyrights), key=rank)
    text = _area(statements[0], isbd) if statements else ""
    dates = [first(field, "c") for field in statements + copyrights]
    for field in copyrights:
        date = first(field, "c")
        if date and date not in text:
            date = "©" + date if date[0].isdigit() else date
            stem = unpunctuated(re.sub(r"(?<=[\d\]])\.$", "", text))
            stop = "." if text.endswith(".") and not date.endswith(".") else ""
            text = f"{stem}, {date}{stop}" if stem else date
    date = unpunctuated(next(filter(None, dates), "").rstrip("."))
    # The brackets may have opened before the date, or close after it.
    unmatched = date.count("[") - date.count("]")
    return text, "[" * -unmatched + date + "]" * unmatched


def _short_title(record: Record, room: int, isbd: bool) -> str:
    subfields = [part for field in record.get_fields("245")[:1] for part in parts(field)]
    if not subfields:
        return ""
    text = subfields[0][1]
    if len(subfields) > 1:
        text = (unpunctuated(text) if isbd else text) + " ..."
    return abridge(text, room)


def _collation(record: Record, profile: CardProfile, isbd: bool) -> list[str]:
    extents = [
        _area(field, True) if isbd else "  ".join(text for _, text in parts(field))
        for field in record.get_fields("300")
    ]
    *earlier, text = list(filter(None, extents)) or [""]
    if profile.price:
        prices = (first(field, "c") for field in record.get_fields("020"))
        text = _then(text, next(filter(None, prices), ""), isbd, "  ")
    areas = (unpunctuated(_area(field, isbd)) for field in record.get_fields(*SERIES_STATEMENTS))
    series = list(dict.fromkeys(filter(None, areas)))
    if series:
        enclosed = re.fullmatch(r"\([^()]*\)\.?", series[0])
        text = _then(text, series[0] if enclosed else f"({series[0]})", isbd, "  ")
    return [*earlier, text, *series[1:]]


def _notes(record: Record, profile: CardProfile, institution: str) -> list[str]:
    from_lc = first(record.get("040"), "a") == "DLC"
    notes = []
    for field in sorted(record.fields, key=lambda field: field.tag.startswith("59")):
        tag = field.tag
        if field.control_field or tag in profile.omitted_notes:
            continue
        kind = tag + field.indicator1
        if not (tag.startswith("5") or tag == "310" or kind == "3621"):
            continue
        if kind in _PRIVATE_NOTES or not is_for(field, institution):
            continue
        # These describe the copy at the Library of Congress, unless marked as ours.
        lc_copy = from_lc and (tag == "501" or kind == "5051") and not field.get("5")
        text = joined(parts(field), _NOTE_MARKS.get(tag))
        if not text or (lc_copy and not profile.lc_copy_notes):
            continue
        caption = _NOTE_CAPTIONS.get(kind) or _NOTE_CAPTIONS.get(tag, "")
        if re.match(rf"{caption.rstrip('.-: ')}\s*[.:-]", text, re.IGNORECASE):
            caption = ""
        notes.append(caption + text)
    return list(dict.fromkeys(notes))
