import pytest
from hypothesis import given
from hypothesis import strategies as st
from stdnum import isbn

from tests.support import flat
from workstation.marc.callnumbers import proposed_call_number
from workstation.marc.numbers import isbn_key, lccn_hyphenated, lccn_key
from workstation.marc.summary import summarize


@given(st.text("0123456789", min_size=9, max_size=9), st.sampled_from("0123456789X"))
def test_ten_digit_isbns_convert_as_stdnum_converts_them(body, check):
    number = body + check
    assert isbn_key(number) == (isbn.to_isbn13(number) if isbn.is_valid(number) else number)


@pytest.mark.parametrize(
    "text", ["0306406152", "0-306-40615-2 (pbk.)", "ISBN 978 0 306 40615 7", "306406152"]
)
def test_an_isbn_is_one_key_however_written(text):
    assert isbn_key(text) == "9780306406157"


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("   71076335 //r85", "71076335"),
        ("71-76335", "71076335"),
        ("sn 85-2", "sn85000002"),
        ("2001-1114", "2001001114"),
        ("1984", None),
    ],
)
def test_lccn_normalization(text, key):
    assert lccn_key(text) == key


def test_lccn_on_a_card():
    assert lccn_hyphenated("   71076335 ") == "71-76335"


def test_the_library_s_own_scheme_comes_first():
    marc = flat("050 00 $aTX723$b.R6", "082 00 $a641.5/945$bROS/M$223")
    assert proposed_call_number(marc, "lc") == ("TX723 .R6", "lc")
    assert proposed_call_number(marc, "dewey") == ("641.5945 ROS/M", "dewey")
    assert proposed_call_number(marc, "nlm") == ("TX723 .R6", "lc")


def test_a_summary_drops_separators_but_not_an_initial_s_period():
    marc = flat(
        "100 1# $aMay, Robert L.$eauthor.",
        "245 10 $6880-01$aRudolph$h[text] :$ba tale /$cby R. May.",
        "264 #1 $c[1939]",
    )
    assert summarize(marc) == ("Rudolph : a tale", "May, Robert L.", "", "1939", "Book")
