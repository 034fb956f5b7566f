import pytest

from tests.marc.formats.samples import THREE, fields, flat_of, levels
from workstation.marc.formats import parse_mrk, to_mrk

LEADER = "=LDR  00000nam  2200000 i 4500\n"
TEXT = "\n".join(map(to_mrk, THREE))


def test_dollars_and_coded_blanks_are_escaped():
    flat = flat_of("008a b", "020  \x1fc$7.50")
    text = "=LDR  00000nam a2200000 i 4500\n=008  a\\b\n=020  \\\\$c{dollar}7.50\n"
    assert to_mrk(flat) == text
    assert [reading.flat for reading in parse_mrk(text)] == [flat]


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("Dvo{caron}r{acute}ak", "Dvor\u030ca\u0301k"),
        ("{Lstrok}ód{acute}z", "Łódz\u0301"),
        ("{llig}t{rlig}s", "t\u0361s"),
        ("{eacute}{E2}e", "ée\u0301"),
        ("{lcub}acute{rcub} {bsol} C:\\marc", "{acute} \\ C:\\marc"),
        ("{esc}(NmIR{esc}(B {esc}{dollar}1!04{esc}(B", "Мир 中"),
        ("&#x2014;{U+2014}", "——"),
        ("{zilch} { }", "{zilch} { }"),
    ],
)
def test_mnemonics(typed, text):
    (reading,) = parse_mrk(f"{LEADER}=500  \\\\$a{typed}")
    assert (fields(reading), reading.original) == (["500  \x1fa" + text], None)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r"),
        ("\n", "\r\r\n"),
        ("\n", "  \n"),
        ("\n\n", "\n"),
        ("\n\n", "\n \n\n\n"),
        ("=LDR", "=000"),
        ("=", "  ="),
        ("=245  ", "=245 "),
        ("=245", "245"),
        ("\\0$", " 0$"),
        (" a2200000 i ", "\\a2200000\\i\\"),
    ],
)
def test_ways_of_typing(old, new):
    readings = list(parse_mrk(TEXT.replace(old, new)))
    assert [(found.flat, found.original) for found in readings] == [(flat, None) for flat in THREE]


def test_a_wrapped_line_is_joined_and_reported_by_line():
    readings = list(parse_mrk(TEXT.replace("Café /", "Café\n/")))
    assert [reading.flat for reading in readings] == THREE
    assert [(p.record, p.line, p.tag) for p in readings[1].problems] == [(2, 9, "245")]


def test_records_without_leaders_stay_apart():
    readings = list(parse_mrk(TEXT.replace(to_mrk(THREE[0]).splitlines(keepends=True)[0], "")))
    assert [fields(reading)[0] for reading in readings] == ["0011", "0012", "0013"]
    assert all(levels(reading) == {"warning"} for reading in readings)


def test_a_paragraph_of_other_text_joins_no_record():
    first, stray, last = parse_mrk(f"{to_mrk(THREE[0])}\nPage 2\n\n{to_mrk(THREE[2])}")
    assert (first.flat, stray.flat, last.flat) == (THREE[0], None, THREE[2])
    assert stray.original == b"Page 2\n"


def test_a_bad_tag_becomes_no_other_tag():
    (reading,) = parse_mrk(LEADER + "=6500  \\0$aBees.")
    assert fields(reading) == ["XXX 0\x1faBees."]
    assert [(problem.line, problem.tag) for problem in reading.problems] == [(2, "6500")]
