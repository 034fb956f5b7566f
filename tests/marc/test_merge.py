from hypothesis import given
from hypothesis import strategies as st

from tests.support import flat, flat_lines
from workstation.marc.compare import compare
from workstation.marc.flat import field_text
from workstation.marc.merge import merge_records

TITLE, BEES, HONEY = "245 10 $aBees.", "650 #0 $aBees.", "650 #0 $aHoney."
FIXED = "008 260101s1999    nyu           000 0 eng d"


def merged(base, mine, theirs):
    marc, conflicts = merge_records(flat(*base), flat(*mine), flat(*theirs))
    return flat_lines(marc), [(c.mine, c.theirs) for c in conflicts]


def test_edits_of_different_fields_both_survive():
    assert merged([TITLE], ["245 10 $aWasps."], [TITLE, BEES]) == (["245 10 $aWasps.", BEES], [])


def test_two_edits_of_one_field_conflict_and_both_values_are_given():
    assert merged([TITLE], ["245 10 $aWasps."], ["245 10 $aAnts."]) == (
        ["245 10 $aWasps."],
        [("24510\x1faWasps.", "24510\x1faAnts.")],
    )


def test_repeated_fields_are_told_apart_by_likeness():
    mine, theirs = "650 #0 $aBees$xHistory.", "650 #0 $aHoney$vPoetry."
    assert merged([BEES, HONEY], [mine, HONEY], [BEES, theirs]) == ([mine, theirs], [])


def test_reordering_and_editing_combine():
    edited = "650 #0 $aBees$xHistory."
    assert merged([BEES, HONEY], [edited, HONEY], [HONEY, BEES]) == ([HONEY, edited], [])


def test_an_edit_against_a_removal_is_a_conflict():
    assert merged([TITLE, BEES], [TITLE], [TITLE, HONEY])[1] == [(None, "650 0\x1faHoney.")]


def test_the_same_addition_is_made_once_and_others_keep_tag_order():
    note = "500 ## $aSigned."
    assert merged([TITLE], [TITLE, BEES], [TITLE, note, BEES]) == ([TITLE, note, BEES], [])
    assert merged([TITLE], [TITLE, BEES], [TITLE, note]) == ([TITLE, note, BEES], [])


def test_new_880_links_from_both_sides_get_different_numbers():
    mine, theirs = ([f"700 1# $6880-01$a{name}", f"880 1# $6700-01/(N$a{name}"] for name in "AB")
    fields, _ = merged([TITLE], [TITLE, *mine], [TITLE, *theirs])
    assert set(fields) == {TITLE, *mine, *(line.replace("-01", "-02") for line in theirs)}


def test_two_new_main_entries_conflict():
    fields, conflicts = merged([TITLE], ["100 1# $aLund.", TITLE], ["110 2# $aHive.", TITLE])
    assert fields == ["100 1# $aLund.", TITLE]
    assert len(conflicts) == 1


def test_fixed_fields_merge_by_element_and_never_blend_a_date():
    french, later = FIXED.replace("eng", "fre"), FIXED.replace("1999", "1998")
    assert merged([FIXED], [french], [later]) == ([french.replace("1999", "1998")], [])
    assert merged([FIXED], [FIXED.replace("1999", "1899")], [later])[1]


def test_the_later_transaction_time_wins_quietly():
    stamps = [[f"005 2026010{day}000000.0"] for day in "123"]
    assert merged(*stamps) == (stamps[2], [])


def test_comparison_names_what_was_added_removed_and_changed():
    found = compare(flat(TITLE, BEES), flat("245 10 $aWasps.", "500 ## $aNew."))
    assert [tuple(f and field_text(f) for f in (d.old, d.new)) for d in found] == [
        ("245 10 ǂa Bees.", "245 10 ǂa Wasps."),
        (None, "500 ## ǂa New."),
        ("650 #0 ǂa Bees.", None),
    ]


FIELDS = st.lists(
    st.builds(
        "{} #0 $a{}".format, st.sampled_from(["245", "500", "650"]), st.text("abc", max_size=4)
    ),
    max_size=6,
)


@given(FIELDS, FIELDS, FIELDS)
def test_no_new_value_is_ever_lost(base, mine, theirs):
    marc, conflicts = merge_records(flat(*base), flat(*mine), flat(*theirs))
    passed_over = [flat_lines(f"{' ' * 24}\x1e{c.theirs}")[0] for c in conflicts if c.theirs]
    assert {*mine, *theirs} - {*base} <= {*flat_lines(marc), *passed_over}
