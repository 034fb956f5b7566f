"""A record's catalog cards, as rows of characters.

pack = make_pack(record, [Shelving("N70 .A693")], institution="OMC")
print("\\n".join(pack.cards[0].rows))
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pymarc import Record

from workstation.errors import WorkstationError
from workstation.marc.numbers import lccn_hyphenated
from workstation.printing.call_lines import check_typed_lines
from workstation.printing.columns import clean
from workstation.printing.description import describe, title_proper
from workstation.printing.layout import Entry, Paragraph, bottom_line, lay_out
from workstation.printing.margin import Margin, Shelving, height, make_margin, oversize_symbol
from workstation.printing.profile import (
    DICTIONARY,
    ENTRY_NAMES,
    SUBJECTS,
    CardProfile,
    EntryRule,
    Indention,
)
from workstation.printing.tracings import Tracing, capitals, trace, tracing_paragraph
from workstation.printing.wording import first

__all__ = [
    "DICTIONARY",
    "Card",
    "CardProfile",
    "EntryRule",
    "Pack",
    "Shelving",
    "main_cards",
    "make_pack",
    "unit_cards",
]

_MOST_CARDS = 10
_ABBREVIATION = re.compile(r"(?:\b(?:[^\W\d]{1,2}|etc|Inc|Ltd|Dept)|\.)\.$")


@dataclass(frozen=True)
class Card:
    rows: tuple[str, ...]
    entry: str
    heading: str
    sequence: int = 1
    # The columns that belong to the margin, which right-to-left text must not draw in.
    margin: int = DICTIONARY.indent(1)

    @property
    def label(self) -> str:
        name = ENTRY_NAMES.get(self.entry, self.entry)
        abbreviated = _ABBREVIATION.search(self.heading)
        heading = self.heading if abbreviated else self.heading.removesuffix(".")
        label = f"{name}: {heading}" if heading else name
        return f"{label} (card {self.sequence})" if self.sequence > 1 else label


@dataclass(frozen=True)
class Pack:
    cards: tuple[Card, ...]
    warnings: tuple[str, ...] = ()


def make_pack(
    record: Record,
    shelvings: Sequence[Shelving],
    *,
    institution: str,
    number: str = "",
    profile: CardProfile = DICTIONARY,
) -> Pack:
    """A set of cards for each shelving: shelf list, main entry, subjects, added entries, series."""
    title = _Title(record, institution, number, profile)
    cards: list[Card] = []
    warnings: list[str] = []
    for shelving in shelvings or [Shelving()]:
        for entry, tracing in [("SL", None), ("ME", None), *((t.entry, t) for t in title.tracings)]:
            if rule := profile.rule(entry):
                cards += title.cards(rule, shelving, tracing)
        warnings += title.margin_warnings(shelving)
    longest = max((card.sequence for card in cards), default=0)
    if longest > _MOST_CARDS:
        warnings.append(f"An entry runs to {longest} cards. Shorter notes would save cards.")
    return Pack(tuple(cards), tuple(dict.fromkeys(warnings)))


def main_cards(
    record: Record,
    shelving: Shelving,
    *,
    institution: str,
    number: str = "",
    profile: CardProfile = DICTIONARY,
) -> tuple[Card, ...]:
    """The main entry with its extension cards. The record may be half finished, or empty."""
    rule = profile.rule("ME") or EntryRule("ME")
    return tuple(_Title(record, institution, number, profile).cards(rule, shelving))


def unit_cards(
    record: Record,
    scheme: str,
    *,
    institution: str,
    number: str = "",
    profile: CardProfile = DICTIONARY,
) -> tuple[Card, ...]:
    """The main entry with an empty margin, and in its bottom line a number to build on.

    `scheme` is "lc", "dewey", or "literature" for LC's alternative class.
    """
    field = record.get("082" if scheme == "dewey" else "050")
    suggested = first(field, "a")
    if scheme == "lc":
        suggested += first(field, "b")
    elif scheme == "literature":
        suggested = clean("".join(field.get_subfields("a")[1:2])) if field else ""
    title = _Title(record, institution, number, profile)
    title.option = suggested
    return tuple(title.cards(EntryRule("ME"), None))


class _Title:
    """What all the cards of one record share."""

    def __init__(self, record: Record, institution: str, number: str, profile: CardProfile) -> None:
        self.profile = profile
        self.institution = clean(institution)
        self.description = describe(record, profile, institution)
        self.tracings = trace(record, profile, institution)
        self.filed_under = self.description.main_entry or title_proper(record)
        self.option = first(record.get("910"), "a")
        control = record.get("001")
        self.number = (
            lccn_hyphenated(first(record.get("010"), "a"))
            or clean(number)
            or clean(control.data or "" if control else "")
        )
        self.height = height(first(record.get("300"), "c")) if profile.oversize else None
        self.oversize = oversize_symbol(self.height, profile) if self.height else ""

    def cards(
        self, rule: EntryRule, shelving: Shelving | None, tracing: Tracing | None = None
    ) -> Iterator[Card]:
        profile = self.profile
        faces = lay_out(self._entry(rule, shelving, tracing), profile)
        heading = tracing.heading if tracing else self.filed_under
        if rule.entry == "SL":
            heading = clean(shelving.call_number) if shelving else ""
        option = self.option if rule.user_option else ""
        for sequence, rows in enumerate(faces, 1):
            closing = self.number if sequence == len(faces) else "See next card"
            bottom = bottom_line(self.institution, option, clean(profile.pack_symbol), closing)
            yield Card((*rows, bottom), rule.entry, heading, sequence, profile.indent(1))

    def margin_warnings(self, shelving: Shelving) -> Iterator[str]:
        profile = self.profile
        try:
            check_typed_lines(shelving.call_number, shelving.scheme, profile)
        except WorkstationError as error:
            yield str(error)
        if len(make_margin(shelving, profile, oversize=self.oversize).lines) >= profile.rows:
            yield "The stamps, call number and holdings do not fit one card; they run on to more."
        automatic = {clean(line).casefold() for line in profile.library_stamp}
        for line in shelving.stamp:
            if clean(line).casefold() in automatic:
                yield f"The stamp {clean(line)} repeats one that this catalog prints by itself."
        if profile.oversize and self.height is None:
            yield "The height cannot be read from the collation, so no oversize symbol is printed."

    def _entry(self, rule: EntryRule, shelving: Shelving | None, tracing: Tracing | None) -> Entry:
        profile, text = self.profile, self.description
        dropped = tracing if rule.dropped and rule.entry in SUBJECTS else None
        # With no main entry, the title hangs from the first indention in its place.
        hanging = not text.main_entry
        body = [
            self._paragraph(text.uniform_title),
            self._paragraph(text.title, 1, 2) if hanging else self._paragraph(text.title),
        ]
        if hanging:
            body.reverse()
        room = profile.secondary_notes if tracing else None
        notes = text.notes if room is None else text.brief_notes(room)
        body += map(self._paragraph, (*text.collation, *notes))
        body = [paragraph for paragraph in body if paragraph.text]
        if self.tracings and (rule.tracings or dropped):
            body += [self._paragraph("")] * profile.blank_before_tracings
            body.append(self._paragraph(tracing_paragraph(self.tracings, profile, dropped)))
        return Entry(
            heading=self._heading(tracing, rule) if tracing and not dropped else [],
            main_entry=self._paragraph(text.main_entry, 1, 3),
            body=body,
            short_title=self._paragraph(text.short_title, *((1, 2) if hanging else (2, 1))),
            margin=make_margin(shelving, profile, holdings=rule.holdings, oversize=self.oversize)
            if shelving
            else Margin(),
        )

    def _heading(self, tracing: Tracing, rule: EntryRule) -> list[Paragraph]:
        lines = [(tracing.heading, rule.indention)]
        if tracing.work and self.profile.heading_title is not None:
            author = tracing.heading.removesuffix(tracing.work).rstrip(" ")
            lines = [(author, rule.indention), (tracing.work, self.profile.heading_title)]
        turnover = self.profile.heading_turnover
        return [
            self._paragraph(capitals(text) if rule.capitals else text, indention, turnover)
            for text, indention in lines
        ]

    def _paragraph(self, text: str, first: Indention = 2, later: Indention = 1) -> Paragraph:
        return Paragraph(text, self.profile.indent(first), self.profile.indent(later))
