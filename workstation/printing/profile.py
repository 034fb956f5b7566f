"""A catalog's choices: which cards it receives and how they are laid out."""

from dataclasses import dataclass
from typing import Literal

from workstation.errors import WorkstationError

COLUMNS = 48
# The bottom line alone is one column longer.
BOTTOM_COLUMNS = 49

ENTRY_NAMES = {
    "SL": "Shelf list",
    "ME": "Main entry",
    "ST": "Subject",
    "SN": "Subject",
    "SG": "Subject",
    "AN": "Added entry",
    "AT": "Title",
    "SA": "Series",
    "SS": "Series",
}
SUBJECTS = ("ST", "SN", "SG")
MARGIN_ORDER = ("library_stamp", "item_stamp", "call_number", "holdings")

# 0 is the left edge; 1, 2 and 3 are the first, second and third indentions.
Indention = Literal[0, 1, 2, 3]


@dataclass(frozen=True)
class EntryRule:
    """How the cards of one entry type look."""

    entry: str
    holdings: bool = True
    tracings: bool = True
    user_option: bool = True
    indention: Indention = 2
    capitals: bool = False
    # Subjects only: nothing on top, and the subject picked out among the tracings.
    dropped: bool = False


@dataclass(frozen=True)
class Oversize:
    """A symbol for heights from `low` to `high` centimeters, both included."""

    symbol: str
    low: int
    high: int | None = None


@dataclass(frozen=True)
class CardProfile:
    entries: tuple[EntryRule, ...] = tuple(
        EntryRule(entry, capitals=entry in SUBJECTS) for entry in ENTRY_NAMES
    )
    pack_symbol: str = ""

    rows: Literal[17, 23] = 17
    indentions: tuple[int, int, int] = (10, 12, 14)
    # How the last rows pass the rod hole: by whole words, even in mid-word, or not at all.
    rod_hole: Literal["words", "letters", "none"] = "words"
    blank_before_tracings: bool = False

    heading_turnover: Indention = 3
    # Where the title of an author-title heading starts a new line; None runs it on.
    heading_title: Indention | None = None
    dropped_style: Literal["marker", "marker-capitals", "capitals", "alone"] = "marker"
    dropped_marker: str = ">"

    uniform_titles: Literal["none", "lc", "all"] = "lc"
    price: bool = False
    # Notes that speak of the record or of housekeeping, not of the book.
    omitted_notes: frozenset[str] = frozenset(
        ("529", "539", "542", "583", "588", *map(str, range(591, 600)))
    )
    lc_copy_notes: bool = False
    # How many characters of notes go under a subject or added entry; None prints them all.
    secondary_notes: int | None = 600
    # In order of preference, by second indicator or source code. A record uses the first it has.
    thesauri: tuple[str, ...] = ("0", "sears", "1", "2", "3", "5", "6")
    genres: bool = False

    lc_class: Literal["stacked", "spaced", "joined"] = "stacked"
    lc_decimal_apart: bool = False
    cutters_per_line: Literal[1, 2] = 1
    dewey_point_alone: bool = False
    sudoc_punctuation: Literal["trailing", "leading"] = "trailing"
    call_number_row: int = 3
    library_stamp: tuple[str, ...] = ()
    # An empty string among the elements is a blank line.
    margin_order: tuple[str, ...] = MARGIN_ORDER
    oversize: tuple[Oversize, ...] = ()

    def __post_init__(self) -> None:
        first, second, third = self.indentions
        if not 6 <= first < second < third <= 20:
            raise WorkstationError("The three indentions must ascend, between columns 6 and 20.")
        if self.rows not in (17, 23):
            raise WorkstationError(f"A card has 17 or 23 rows, not {self.rows}.")
        if not 1 <= self.call_number_row <= 10:
            raise WorkstationError("The call number must start on one of rows 1 to 10.")
        if sorted(filter(None, self.margin_order)) != sorted(MARGIN_ORDER):
            raise WorkstationError(f"The margin order names each of {', '.join(MARGIN_ORDER)}.")
        for rule in self.entries:
            if rule.entry not in ENTRY_NAMES:
                raise WorkstationError(f"There is no entry type {rule.entry!r}.")

    @property
    def margin_width(self) -> int:
        return self.indentions[0] - 2

    def indent(self, indention: Indention) -> int:
        """The number of columns to the left of an indention."""
        return self.indentions[indention - 1] - 1 if indention else 0

    def rule(self, entry: str) -> EntryRule | None:
        return next((rule for rule in self.entries if rule.entry == entry), None)


DICTIONARY = CardProfile()
