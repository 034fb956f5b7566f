"""Whatever the record, no text is lost and none leaves the card."""

import gzip
import random
import unicodedata
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymarc import Field, Indicators, Record, Subfield

from tests.support import data_file, record
from workstation.marc.callnumbers import proposed_call_number
from workstation.marc.flat import flatten
from workstation.printing.cards import DICTIONARY, CardProfile, EntryRule, Shelving, make_pack
from workstation.printing.columns import cut, width

PRINTED = {
    "100": "abcdq",
    "245": "abcnp",
    "250": "ab",
    "300": "abc",
    "490": "av",
    "500": "a",
    "504": "a",
    "520": "a",
}


def letters(text):
    decomposed = unicodedata.normalize("NFD", text)
    return "".join(char for char in decomposed if unicodedata.category(char)[0] in "LMN")


def assert_on_the_card(cards, profile):
    for card in cards:
        assert len(card.rows) == profile.rows
        assert max(map(width, card.rows[:-1])) <= 48
        assert width(card.rows[-1]) <= 49
        if profile.rod_hole != "none":
            for row in card.rows[-3:-1]:
                assert not cut(row, 26)[len(cut(row, 22)) :].strip()


def running_text(cards):
    """The letters of one entry, without the margin or what its extension cards repeat."""
    text = ""
    for card in cards:
        face = letters("".join(row[len(cut(row, card.margin)) :] for row in card.rows[:-1]))
        text += face.partition(f"Card{card.sequence}")[2] if card.sequence > 1 else face
    return text


def assert_nothing_lost(made, cards):
    text = running_text([card for card in cards if card.entry == "ME"])
    for field in made.get_fields(*PRINTED):
        if field.get("5") or (field.tag == "100" and field is not made.get("100")):
            continue
        for value in field.get_subfields(*PRINTED[field.tag]):
            assert letters(value) in text


@pytest.mark.parametrize("name", ["lc-books", "temple", "gpo-1", "library-carpentry"])
def test_real_records(name):
    with gzip.open(data_file(f"bib/{name}.mrc.gz")) as stream:
        raws = stream.read(4_000_000).split(b"\x1d")[:-1]
    for raw in random.Random(7).sample(raws, 100):
        made = Record(raw + b"\x1d", force_utf8=True)
        number, scheme = proposed_call_number(flatten(made), "lc")
        cards = make_pack(made, [Shelving(number, scheme)], institution="OMC").cards
        assert_on_the_card(cards, DICTIONARY)
        assert_nothing_lost(made, cards)
        for card in cards:
            assert letters(number) == letters("".join(cut(row, 8) for row in card.rows[:-1]))


PIECES = [*" -.:/;\n\t\x1f\u200d\u200f\u0301", "--", "ab", "é", "t︠s︡", "字", "한", "שלום", "x" * 45]
TEXT = st.builds(
    lambda pieces, times: "".join(pieces) * times,
    st.lists(st.sampled_from(PIECES), max_size=10),
    st.sampled_from([1, 1, 25]),
)
TAGS = ["100", "240", "245", "246", "260", "264", "300", "440", "490", "500", "650", "700", "800"]
FIELDS = st.builds(
    Field,
    st.sampled_from(TAGS),
    st.builds(Indicators, st.sampled_from(" 01"), st.sampled_from(" 047")),
    st.lists(st.builds(Subfield, st.sampled_from("aabctvx"), TEXT), max_size=3),
)
PROFILES = st.builds(
    CardProfile,
    rows=st.sampled_from([17, 23]),
    indentions=st.sampled_from([(10, 12, 14), (6, 7, 8), (18, 19, 20)]),
    rod_hole=st.sampled_from(["words", "letters", "none"]),
    heading_turnover=st.integers(0, 3),
    heading_title=st.sampled_from([None, 0, 3]),
    blank_before_tracings=st.booleans(),
)


@given(st.lists(FIELDS, max_size=7), TEXT, TEXT, PROFILES)
def test_any_record_in_any_profile(fields, number, other, profile):
    made = Record(fields=fields)
    shelving = Shelving(number, stamp=(other[:40],))
    cards = make_pack(made, [shelving], institution=other, number=other, profile=profile).cards
    assert_on_the_card(cards, profile)
    assert_nothing_lost(made, cards)


def test_a_huge_heading_and_main_entry_print_whole_once():
    heading, name = (" ".join(f"{stem}{n}" for n in range(300)) for stem in ("h", "n"))
    profile = CardProfile(entries=(EntryRule("ST"),))
    made = record(f"110 2# $a{name}", "245 00 $aFerns.", f"650 #0 $a{heading}")
    cards = make_pack(made, [], institution="OMC", profile=profile).cards
    assert_on_the_card(cards, profile)
    assert running_text(cards) == letters(f"{heading} {name} Ferns 1 {heading}")
    assert all(card.rows[0].split()[0] == "h0" for card in cards)


def test_a_margin_too_long_for_a_card_runs_on():
    volumes = tuple(f"v.{n}" for n in range(1, 41))
    pack = make_pack(record("245 00 $aFerns."), [Shelving(holdings=volumes)], institution="OMC")
    shown = [row[:8].strip() for card in pack.cards if card.entry == "SL" for row in card.rows[:-1]]
    assert Counter(filter(None, shown)) == Counter(volumes)
    assert "do not fit one card" in pack.warnings[0]
