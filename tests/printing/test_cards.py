import re
import unicodedata
from dataclasses import replace

import pytest
from pymarc import Record

from tests.support import record
from workstation.errors import WorkstationError
from workstation.printing.cards import (
    DICTIONARY,
    CardProfile,
    EntryRule,
    Shelving,
    main_cards,
    make_pack,
    unit_cards,
)
from workstation.printing.description import describe
from workstation.printing.profile import Oversize

OLD = "00000nam a2200000   4500"
UNPUNCTUATED = "00000nam a2200000 c 4500"
AUTHOR, TITLE = "100 1# $aLund, Ada.", "245 10 $aFerns."


def cards(*lines, shelvings=(), leader=OLD, **choices):
    made, profile = record(*lines, leader=leader), replace(DICTIONARY, **choices)
    return make_pack(made, shelvings, institution="OMC", profile=profile).cards


def body(card):
    text = " ".join(" ".join(card.rows[3:-1]).split())
    return re.sub(r"(?<=\S--) ", "", text)


def headings(*lines, **choices):
    return [card.heading for card in cards(*lines, **choices) if card.sequence == 1][2:]


def described(*lines, leader="00000nam a2200000 i 4500", **choices):
    return describe(record(*lines, leader=leader), replace(DICTIONARY, **choices), "OMC")


def test_a_set_of_cards_for_each_shelving_in_order():
    lines = (
        *(AUTHOR, TITLE, "490 1# $aFlora ;$v3", "830 #0 $aFlora ;$v3.", "700 1# $aBerg, Bo."),
        *("600 10 $aLund, Ada.", "650 #0 $aFerns$zNorway.", "651 #0 $aNorway."),
    )
    pack = cards(*lines, shelvings=[Shelving("QK523 .L8"), Shelving("587 LUN", "dewey")])
    assert [card.entry for card in pack] == ["SL", "ME", "SN", "ST", "SG", "AN", "AT", "SS"] * 2
    assert [card.rows[2] for card in pack] == ["QK"] * 8 + ["587"] * 8
    assert pack[3].rows[0] == "           FERNS--NORWAY."
    assert pack[3].label == "Subject: Ferns--Norway"
    assert replace(pack[0], sequence=2).label == "Shelf list: QK523 .L8 (card 2)"
    tracings = "1. Lund, Ada. 2. Ferns--Norway. 3. Norway. I. Berg, Bo. II. Title III. Series"
    assert all(body(card).endswith(tracings) for card in pack)


def test_a_stamp_uses_the_rows_above_and_a_prefix_pushes_the_number_down():
    def margin(shelving):
        (card,) = main_cards(record(AUTHOR, TITLE), shelving, institution="OMC")
        return [row[:8].rstrip() for row in card.rows[:7]]

    assert margin(Shelving("Z699", stamp=("Ref",))) == ["", "Ref", "Z", "699", "", "", ""]
    assert margin(Shelving("Z699", stamp=("A", "B", "C"))) == ["A", "B", "C", "Z", "699", "", ""]
    assert margin(Shelving("Folio NA2750 .B4 1988"))[2:] == ["Folio", "NA", "2750", ".B4", "1988"]


def test_oversize_symbol_and_margin_warnings():
    profile = CardProfile(oversize=(Oversize("q", 28),), library_stamp=("Art",))
    tall = make_pack(record(TITLE, "300 ## $c31 cm"), [], institution="X", profile=profile)
    assert ([row[:3] for row in tall.cards[0].rows[1:3]], tall.warnings) == (["Art", "q"], ())
    shelving = Shelving("HN810.T82\nS513", stamp=("ART",))
    warnings = make_pack(record(TITLE), [shelving], institution="X", profile=profile).warnings
    for warning, words in zip(warnings, ("over 8", "stamp ART repeats", "height"), strict=True):
        assert words in warning


def test_an_empty_record_has_a_card():
    (card,) = main_cards(Record(), Shelving(), institution="OMC", number="K7QM-1234")
    assert card.rows == ("",) * 16 + ("OMC" + "K7QM-1234".rjust(46),)


@pytest.mark.parametrize(
    ("institution", "option", "expected"),
    [
        ("OMC", "123456", "OMC    123456                 MRCpc      71-76335"),
        ("OMC", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "OMC    ABCDEFGHIJKLMNOPQRSTUV MRCpc      71-76335"),
        ("US-OhCoLib", "123456", "US-OhCoLib 123456             MRCpc      71-76335"),
    ],
)
def test_bottom_line(institution, option, expected):
    made = record("010 ## $a   71076335 //r84", f"910 ## $a{option}")
    profile = CardProfile(pack_symbol="MRCpc")
    (card,) = main_cards(made, Shelving(), institution=institution, number="K7", profile=profile)
    assert card.rows[-1] == expected
    assert len(expected) == 49


def test_unit_card_for_the_alternative_class():
    made = record("050 00 $aPZ3.M3184$bMa$aPT2625.A44")
    assert unit_cards(made, "literature", institution="OO")[0].rows[-1] == "OO     PT2625.A44"


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("marker", "1. Writing--History 2. > Alphabet I. Title"),
        ("marker-capitals", "1. Writing--History 2. > ALPHABET I. Title"),
        ("capitals", "1. Writing--History 2. ALPHABET I. Title"),
        ("alone", "Alphabet"),
    ],
)
def test_dropped_headings(style, expected):
    rules = (EntryRule("ST", tracings=False, dropped=True),)
    subjects = ("650 #0 $aWriting$xHistory", "650 #0 $aAlphabet")
    card = cards(AUTHOR, TITLE, *subjects, entries=rules, dropped_style=style)[1]
    assert card.rows[:3] == ("", "", "")
    assert body(card) == "Lund, Ada. Ferns. " + expected


@pytest.mark.parametrize(
    ("title", "turnover", "expected"),
    [
        (None, 2, [(11, "History. Translations and reprints"), (11, "from the original")]),
        (2, 2, [(11, "History."), (11, "Translations and reprints from the"), (11, "original")]),
        (3, 2, [(11, "History."), (13, "Translations and reprints from the"), (11, "original")]),
        (2, 3, [(13, "History."), (11, "Translations and reprints from the"), (13, "original")]),
    ],
)
def test_author_title_headings(title, turnover, expected):
    series = (
        "810 2# $aPennsylvania.$bUniversity.$bDept. of History.$tTranslations and reprints "
        "from the original sources of history,$v3d ser., v.6."
    )
    rules = (EntryRule("SA", indention=1),)
    (card,) = cards(AUTHOR, series, entries=rules, heading_title=title, heading_turnover=turnover)
    assert card.rows[0] == "         Pennsylvania. University. Dept. of"
    for row, (indent, text) in zip(card.rows[1:], expected, strict=False):
        assert row.startswith(" " * indent + text)
    # The heading needs more than three rows, so the main entry moves down.
    assert card.rows[len(expected) + 1].endswith("v.6.")
    assert card.rows[len(expected) + 2] == "         Lund, Ada."


@pytest.mark.parametrize(("indention", "column"), [(0, 1), (1, 10), (2, 12), (3, 14)])
def test_heading_indentions(indention, column):
    (card,) = cards(AUTHOR, TITLE, entries=(EntryRule("AT", indention=indention),))
    assert card.rows[0].index("Ferns") + 1 == column


def test_a_heading_at_the_left_edge_pushes_the_margin_down():
    rules, shelvings = (EntryRule("AT", indention=0),), [Shelving("Z699", stamp=("Ref",))]
    (card,) = cards(AUTHOR, TITLE, entries=rules, shelvings=shelvings)
    assert [row[:8].rstrip() for row in card.rows[:5]] == ["Ferns.", "", "Ref", "Z", "699"]


def test_tracings_of_an_analytical_entry():
    again = "Rudolph, the red-nosed reindeer, shines again."
    card = cards(
        "100 1# $aMay, Robert Lewis,$d1905-",
        "245 10 $aRudolph the red-nosed reindeer,$c[by] Robert L. May.",
        f"700 12 $aMay, Robert Lewis,$d1905-$t{again}",
        f"740 02 $a{again}",
    )[0]
    assert body(card).endswith(f"I. May, Robert Lewis, 1905- {again} II. Title III. Title: {again}")


@pytest.mark.parametrize(
    ("main", "series", "statement", "heading"),
    [
        (
            "110 20 $aNew York University.$bC. J. Devine Institute of Finance.",
            "410 21 $aIts$tBulletin,$vno. 26",
            "(Its Bulletin, no. 26)",
            "New York University. C. J. Devine Institute of Finance. Bulletin, no. 26",
        ),
        (
            "130 #0 $aBetter homes and gardens.",
            "440 ## $aIts Holiday cookbook series,$v6",
            "(Its Holiday cookbook series, 6)",
            "Better homes and gardens. Holiday cookbook series, 6",
        ),
        (AUTHOR, "440 #0 $aHer Majesty's ships", "(Her Majesty's ships)", "Her Majesty's ships"),
    ],
)
def test_series_with_a_pronoun(main, series, statement, heading):
    card = cards(main, series)[-1]
    assert card.heading == heading
    assert body(card).endswith(f"{statement} I. Series")


def test_title_headings():
    assert headings(AUTHOR, "245 10 $aSold for silver;$ban autobiography,$cby Janet Lim.") == [
        "Sold for silver"
    ]
    assert headings(AUTHOR, "245 10 $aC++ /$cA. Lund.", "246 30 $aPlus", "246 2# $aNo") == [
        "C++",
        "Plus",
    ]
    # The main entry card already files under this title, and a 490 alone traces nothing.
    assert headings(TITLE, "246 3# $aFerns", "490 0# $aFlora") == []


@pytest.mark.parametrize(
    ("choice", "printed"), [("none", (False, False)), ("lc", (False, True)), ("all", (True, True))]
)
def test_uniform_titles(choice, printed):
    for indicator, shown in enumerate(printed):
        line = f"240 {indicator}0 $aImmigration and nationality act"
        rows = cards(AUTHOR, line, TITLE, uniform_titles=choice)[0].rows
        assert ("           [Immigration and nationality act]" in rows) == shown


def test_one_thesaurus_and_each_heading_once():
    fast, french = "650 #7 $aPlants.$2fast$0(OCoLC)fst1", "650 #6 $aFougères."
    lc = ("650 #0 $aFerns.", "650 #0 $aFerns", "655 #7 $aField guides.$2lcgft")
    assert headings(fast, french, *lc, "690 ## $aOur ferns") == ["Ferns.", "Our ferns"]
    assert headings(fast, french) == ["Fougères."]
    assert headings(fast) == ["Plants."]
    assert headings("600 10 $aLund, Ada.", "650 12 $aBotany") == ["Lund, Ada.", "Botany"]
    assert headings(*lc, genres=True) == ["Ferns.", "Field guides."]


def test_relationship_terms():
    pack = cards(
        "700 1# $aBerg, Bo,$eeditor.$4edt$0http://id.example/1",
        "700 1# $aBerg, Bo,$etranslator.",
        "700 12 $iContainer of (work):$aLund, Ada.$tMosses.",
        "700 1# $aOwner, Former.$5DLC",
    )
    assert [card.heading for card in pack[2:]] == ["Berg, Bo, editor.", "Lund, Ada. Mosses."]
    assert body(pack[0]) == "I. Berg, Bo, editor. II. Container of (work): Lund, Ada. Mosses."


def test_an_rda_description():
    text = described(
        "245 10 $6880-01$aFerns :$ba guide /$cAda Lund.",
        "250 ## $aSecond edition.",
        "264 #3 $aBergen :$bPrinter",
        "264 #1 $aOslo :$bFlora,$c[2019]",
        "264 #4 $c©2018",
        "300 ## $a90 pages ;$c24 cm",
        "336 ## $atext$btxt$2rdacontent",
        "490 0# $aGuides,$x1234-5679 ;$v3",
    )
    assert text.title == (
        "Ferns : a guide / Ada Lund. -- Second edition. -- Oslo : Flora, [2019], ©2018"
    )
    assert text.collation == ("90 pages ; 24 cm. -- (Guides, ISSN 1234-5679 ; 3)",)
    assert (text.notes, text.short_title) == ((), "Ferns ... [2019]")


@pytest.mark.parametrize("leader", [UNPUNCTUATED, OLD])
def test_punctuation_is_supplied_where_a_record_has_none(leader):
    text = described(
        "100 1# $aMann, Thomas$d1875-1955$eVerfasser$4aut",
        "245 10 $a\x98Der\x9c Zauberberg$bRoman$cThomas Mann",
        "264 #1 $aBerlin$aWien$bFischer$c1924",
        "300 ## $a578 S.$bIll.$c19 cm",
        leader=leader,
    )
    assert text.main_entry == "Mann, Thomas, 1875-1955, Verfasser"
    assert text.title == "Der Zauberberg : Roman / Thomas Mann. -- Berlin ; Wien : Fischer, 1924"
    assert text.collation == ("578 S. : Ill. ; 19 cm",)


def test_choice_of_notes():
    notes = (
        *("040 ## $aDLC", "590 ## $aGift.", "500 ## $aTheir copy is torn.$5DLC"),
        *("500 ## $aSigned.$5OMC", "501 ## $aWith: Mosses.", "505 0# $aOne -- Two."),
        *("505 2# $aThree.", "520 ## $aSummary: Green.", "541 0# $aA private donor."),
        "588 ## $aDescription based on print version.",
    )
    kept = ("Signed.", "Contents.--One -- Two.", "Partial contents.--Three.", "Summary: Green.")
    assert described(*notes).notes == (*kept, "Gift.")
    assert "With: Mosses." in described(*notes, lc_copy_notes=True).notes


def test_long_notes_are_left_to_the_main_entry():
    lines = (AUTHOR, TITLE, "520 ## $a" + "word " * 1500, "504 ## $aBibliography.")
    pack = make_pack(record(*lines), [], institution="OMC")
    assert body(pack.cards[-1]).endswith("Bibliography. For more notes see main entry. I. Title")
    assert sum(body(card).count("word") for card in pack.cards if card.entry == "ME") == 1500
    assert re.match(r"An entry runs to \d+ cards", *pack.warnings)
    assert cards(*lines, secondary_notes=None)[-1].sequence > 10


@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ("words", "         alphabet         alphabet alphabet"),
        ("letters", "         alphabet alph    abet alphabet alphabet"),
        ("none", "         alphabet alphabet alphabet alphabet"),
    ],
)
def test_the_rod_hole(choice, expected):
    assert cards(AUTHOR, "500 ## $a" + "alphabet " * 80, rod_hole=choice)[0].rows[15] == expected


def test_marks_take_no_column_and_ideographs_two():
    rows = cards(AUTHOR, "245 10 $a" + "t︠s︡r̥̄ " * 12, "500 ## $a" + "字" * 20)[0].rows
    assert rows[4] == " " * 11 + " ".join(["t︠s︡r̥̄"] * 9)
    assert rows[6:8] == (" " * 11 + "字" * 18, " " * 9 + "字" * 2)
    title = "245 10 $aViệt Dvořák"
    assert cards(unicodedata.normalize("NFD", title)) == cards(title)


@pytest.mark.parametrize(
    "choices",
    [
        {"indentions": (12, 10, 14)},
        {"rows": 5},
        {"call_number_row": 17},
        {"margin_order": ("holdings",)},
        {"entries": (EntryRule("XX"),)},
    ],
)
def test_an_impossible_profile_is_refused(choices):
    with pytest.raises(WorkstationError):
        CardProfile(**choices)
