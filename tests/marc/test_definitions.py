import re
import subprocess
import sys

import pytest

from tests.support import ROOT
from workstation.errors import WorkstationError
from workstation.marc.definitions import (
    Code,
    SubfieldDefinition,
    code_list,
    field_definition,
    is_local_tag,
    leader_positions,
    material_of,
    positions_006,
    positions_007,
    positions_008,
)
from workstation.marc.definitions.outline import Outline

MATERIALS = ["book", "continuing", "map", "music", "visual", "computer", "mixed"]
LENGTHS_007 = {"a": 8, "c": 14, "d": 6, "f": 10, "g": 9, "h": 13, "k": 6, "m": 23, "o": 2}
LENGTHS_007 |= {"q": 2, "r": 11, "s": 14, "t": 2, "v": 9, "z": 2}


def by_key(positions):
    return {position.key: position for position in positions}


def test_a_data_field():
    title = field_definition("245")
    assert (title.label, title.repeatable, title.obsolete) == ("Title Statement", False, False)
    assert title.subfields["a"] == SubfieldDefinition("a", "Title", False, False)
    assert title.subfields["n"].repeatable
    assert title.subfields["d"].obsolete
    assert "".join(title.subfields) == "abcdefghknpsz678"
    assert ["".join(indicator.codes) for indicator in title.indicators] == ["01", "0123456789"]


def test_an_undefined_indicator_allows_only_blank():
    assert [list(indicator.codes) for indicator in field_definition("500").indicators] == [
        [" "]
    ] * 2
    once_defined = field_definition("100").indicators[1].codes
    assert [code.code for code in once_defined.values() if not code.obsolete] == [" "]


def test_a_control_field_has_no_indicators_or_subfields():
    assert field_definition("008").indicators is None
    assert not field_definition("008").subfields


@pytest.mark.parametrize("tag", ["275", "590", "LDR", "set", "", "2450"])
def test_no_definition(tag):
    assert field_definition(tag) is None


def test_local_tags():
    assert all(map(is_local_tag, ["900", "999", "090", "590", "690", "009", "019", "049", "859"]))
    assert not any(map(is_local_tag, ["490", "359", "245", "275", "FMT", "99", "9999"]))


@pytest.mark.parametrize(
    ("kinds", "material"),
    [
        ("am ac aa tm", "book"),
        ("as ai ab", "continuing"),
        ("em es fm", "map"),
        ("cm dm im jm", "music"),
        ("gm km om rm", "visual"),
        ("mm ms", "computer"),
        ("pc", "mixed"),
        ("zn ym sm 00", None),
    ],
)
def test_material(kinds, material):
    assert {material_of(f"00000n{kind} a2200000 i 4500") for kind in kinds.split()} == {material}


def test_a_short_leader_has_no_material():
    assert material_of("") is None


@pytest.mark.parametrize(
    ("read", "kind", "length"),
    [
        (lambda _: leader_positions(), "leader", 24),
        *((positions_008, material, 40) for material in MATERIALS),
        *((positions_006, form, 18) for form in "acdefgijkmoprst"),
        *((positions_007, category, length) for category, length in LENGTHS_007.items()),
    ],
)
def test_positions_cover_the_field_and_fit_a_form(read, kind, length):
    positions = read(kind)
    covered = [one.start + offset for one in positions for offset in range(one.length)]
    assert covered == list(range(length))
    assert len(by_key(positions)) == len(positions)
    for position in positions:
        assert re.fullmatch(r"[a-z][a-z0-9_]*", position.key)
        assert 0 < len(position.label) <= 18
        assert position.length % position.unit == 0
        assert {len(code) for code in position.codes} <= {position.unit}
        assert bool(position.codes) != bool(position.pattern and position.hint)


def test_the_keys_of_a_book():
    assert " ".join(by_key(positions_008("book"))) == (
        "entered date_type date1 date2 country illustrations audience form contents government"
        " conference festschrift index undefined_32 literary_form biography language"
        " modified source"
    )
    assert " ".join(by_key(positions_008(None))) == (
        "entered date_type date1 date2 country language modified source"
    )
    leader = by_key(leader_positions())
    keys = ["status", "type", "level", "encoding_level", "cataloging_form"]
    assert [leader[key].start for key in keys] == [5, 6, 7, 17, 18]


def test_codes_are_as_the_008_holds_them():
    book = by_key(positions_008("book"))
    assert book["country"].codes["gw "] == Code("gw ", "Germany", False)
    assert book["language"].codes.keys() >= {"eng", "   ", "|||"}
    assert (book["illustrations"].length, book["illustrations"].unit) == (4, 1)
    assert book["illustrations"].codes.keys() >= {" ", "a", "|"}
    assert (book["date1"].codes, book["date1"].unit) == ({}, 4)


def test_an_unknown_006_or_007_has_only_its_first_position():
    assert [position.key for position in positions_006("?")] == ["type"]
    assert [list(position.codes) for position in positions_007("?")] == [list(LENGTHS_007)]


def test_code_lists():
    assert code_list("language")["cze"] == Code("cze", "Czech", False)
    assert code_list("language")["scr"].obsolete
    assert code_list("country")["iv"].label == "Côte d'Ivoire"
    assert code_list("area")["n-us---"].label == "United States"
    assert code_list("relator")["trl"].label == "Translator"


def test_importing_reads_no_table():
    script = (
        "import workstation.checks\n"
        "from workstation.marc.definitions.outline import outline\n"
        "print(outline.cache_info().currsize)"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True)
    assert run.stdout.strip() == b"0"


def test_an_outline_expands_sets_and_ranges():
    table = Outline(
        "t", "; note\r\none\r\n\t$a-c Part [obsolete]\r\n\tuse more\r\nset more\r\n x Ex"
    )
    lines = [line[:3] for line in table.under(table.entries["one"])]
    assert lines == [*((f"${code}", "Part", True) for code in "abc"), ("x", "Ex", False)]


def test_a_faulty_table_is_named():
    with pytest.raises(WorkstationError, match=r"t\.txt .* line 2 defines 100 a second time"):
        Outline("t.txt", "100 NR One\n100 NR Two")
    table = Outline("t.txt", "100 NR One\n  use nothing")
    with pytest.raises(WorkstationError, match="100 uses a set, nothing,"):
        list(table.under(table.entries["100"]))
