from dataclasses import replace
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workstation.errors import WorkstationError
from workstation.printing.call_lines import call_lines, check_typed_lines
from workstation.printing.columns import width
from workstation.printing.margin import Shelving, height, make_margin, oversize_symbol
from workstation.printing.profile import DICTIONARY, MARGIN_ORDER, CardProfile, Oversize


def broken(number, scheme="lc", **choices):
    return "|".join(call_lines(number, scheme, replace(DICTIONARY, **choices)))


@pytest.mark.parametrize(
    ("layout", "apart", "music", "history"),
    [
        ("stacked", False, "ML|156.2", "DR|340.3"),
        ("stacked", True, "ML|156|.2", "DR|340|.3"),
        ("spaced", False, "ML 156.2", "DR 340.3"),
        ("spaced", True, "ML 156|.2", "DR 340|.3"),
        ("joined", False, "ML156.2", "DR340.3"),
        ("joined", True, "ML156|.2", "DR340|.3"),
    ],
)
@pytest.mark.parametrize(("per_line", "cutters"), [(1, ".N4|A313"), (2, ".N4A313")])
def test_lc_layouts(layout, apart, music, history, per_line, cutters):
    choices = {"lc_class": layout, "lc_decimal_apart": apart, "cutters_per_line": per_line}
    assert broken("ML156.2", **choices) == music
    assert broken("DR340.3 .N4A313 1969", **choices) == f"{history}|{cutters}|1969"


def test_an_overflowing_lc_line_splits():
    assert broken("KFN5225.25 .A1234B5678", lc_class="spaced", cutters_per_line=2) == (
        "KFN 5225|.25|.A1234|B5678"
    )


@pytest.mark.parametrize(
    ("scheme", "number", "expected"),
    [
        ("lc", "N70 .A693", "N|70|.A693"),
        ("lc", "HC110.P63 O5", "HC|110|.P63|O5"),
        ("lc", "Folio NA2750 .B4 1988", "Folio|NA|2750|.B4|1988"),
        ("lc", "REF QA 76.73 P98 L88", "REF|QA|76.73|.P98|L88"),
        ("lc", "qa76.73.p98", "qa|76.73|.p98"),
        ("lc", "PZ7.K55 Sto 1999", "PZ|7|.K55|Sto|1999"),
        ("lc", "DK274.3 1968 K3", "DK|274.3|1968|.K3"),
        ("lc", "G5311.G3 1975 .P4", "G|5311|.G3|1975|.P4"),
        ("lc", "TA435 .U58 no. 7", "TA|435|.U58|no. 7"),
        ("lc", "MLCS 2001/12345 (P)", "MLCS|2001/|12345|(P)"),
        ("lc", "Microfiche 92/6261", "Micro|fiche|92/6261"),
        ("lc", "BS\n1485\n.G63", "BS|1485|.G63"),
        ("lc", "", ""),
        ("nlm", "QS 504 C976b 1988", "QS|504|C976b|1988"),
        ("dewey", "301.45", "301.45"),
        ("dewey", "301.45196", "301|.45196"),
        ("dewey", "954.0350924", "954|.0350924"),
        ("dewey", "301.45196074", "301|.4519607|4"),
        ("dewey", "301.4519607471", "301|.4519607|471"),
        ("dewey", "266.0230924 B597", "266|.0230924|B597"),
        ("dewey", "641.5/945 ROS/M", "641.5945|ROS/M"),
        ("dewey", "J 813/.54 ABE", "J|813.54|ABE"),
        ("dewey", "266.0230924\nB597 v.2", "266|.0230924|B597 v.2"),
        ("dewey", "[Fic]", "[Fic]"),
        ("sudoc", "LC 2.2:In25", "LC 2.2:|In25"),
        ("sudoc", "Pr 36.8:Ur1/1/R31/8", "Pr 36.8:|Ur1/1/|R31/8"),
        ("local", "FIC SMITH", "FIC|SMITH"),
    ],
)
def test_call_numbers(scheme, number, expected):
    assert broken(number, scheme) == expected


def test_other_dewey_and_document_styles():
    assert broken("301.45196074", "dewey", dewey_point_alone=True) == "301|.|45196074"
    assert broken("LC 2.2:In25", "sudoc", sudoc_punctuation="leading") == "LC 2|.2|:In25"
    assert broken("Pr 36.8:Ur1/2/R31/8", "sudoc", sudoc_punctuation="leading") == (
        "Pr 36|.8|:Ur1|/2|/R31|/8"
    )


def test_a_typed_line_that_is_too_long_is_an_error():
    check_typed_lines("BS\n1485\n.G63", "lc", DICTIONARY)
    with pytest.raises(WorkstationError, match="line over 8 characters"):
        check_typed_lines("HN810.T82\nS513", "lc", DICTIONARY)


@pytest.mark.parametrize("scheme", ["lc", "dewey", "nlm", "sudoc", "local"])
@given(st.lists(st.sampled_from([*"AQZab0179 ./:-'(\n字é", "QA76", "641.5", " .B4"])).map("".join))
def test_any_number_fits_and_keeps_its_letters_and_figures(scheme, number):
    lines = call_lines(number, scheme, DICTIONARY)
    assert all(0 < width(line) <= 8 for line in lines)
    assert [*filter(str.isalnum, "".join(lines))] == [*filter(str.isalnum, number)]


@pytest.mark.parametrize("order", list(permutations(MARGIN_ORDER)))
def test_every_margin_order(order):
    shown = dict(zip(MARGIN_ORDER, ("Chem Lib", "Ref", "FIC", "2 cop"), strict=True))
    profile = CardProfile(library_stamp=("Chem Lib",), margin_order=order)
    margin = make_margin(Shelving("FIC", "local", ("Ref",), ("2 cop",)), profile)
    assert list(margin.lines) == [shown[name] for name in order]


@pytest.mark.parametrize(
    ("stamp", "holdings", "expected"),
    [
        (("Ref",), ("2 cop",), "Ref|Z|699|.L6|2 cop"),
        ((), ("v1 3cop", "v2 2cop"), "Z|699|.L6|v1 3cop|v2 2cop"),
        (("Theatre", "Coll."), ("2 cop.",), "Theatre|Coll.|Z|699|.L6|2 cop."),
        (("Government documents",), (), "Govern-|ment|docu-|ments|Z|699|.L6"),
    ],
)
def test_stamps_and_holdings(stamp, holdings, expected):
    margin = make_margin(Shelving("Z699 .L6", "lc", stamp, holdings), DICTIONARY)
    assert "|".join(margin.lines) == expected


FOLIOS = (Oversize("F", 29, 40), Oversize("FF", 41, 60), Oversize("FFF", 61))


@pytest.mark.parametrize(
    ("table", "symbols"),
    [
        (FOLIOS, {28: "", 29: "F", 40: "F", 41: "FF", 60: "FF", 61: "FFF"}),
        ((Oversize("q", 28),), {27: "", 28: "q"}),
        ((Oversize("q", 32),), {31: "", 32: "q"}),
    ],
)
def test_oversize_symbols(table, symbols):
    assert {cm: oversize_symbol(cm, CardProfile(oversize=table)) for cm in symbols} == symbols


@pytest.mark.parametrize(
    ("dimensions", "expected"),
    [
        ("55 x 43 cm, fold. to 43 x 31 cm.", 43),
        ("26 cm.", 26),
        ("22 x 30 cm", 22),
        ("24-28 cm.", 28),
        ("28.5 cm", 29),
        ("255 x 165 mm", 26),
        ("4 3/4 in.", None),
    ],
)
def test_height(dimensions, expected):
    assert height(dimensions) == expected
