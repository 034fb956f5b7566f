import pytest

from workstation.filing import heading_key, shelf_key


@pytest.mark.parametrize(
    ("scheme", "shelf"),
    [
        ("lc", ["P35 .A2", "PZ7 .K55 Ab 2001", "PZ7.K55 Sto 1999", "PZ7.K55 Tr", "PZ7.K6", "PZ70"]),
        ("lc", ["QA76 .B45 v.2", "QA76 .B45 v.10", "QA76.73 .C15", "qa 76.8 .A1", "QA761"]),
        ("dewey", ["20.5 KAY", "100 ABE", "641.5 ROY", "641.59 ABE", "J 641.5 ROY", "J 700 ABE"]),
        ("sudoc", ["A 1.2:Z 9", "A 1.2/2:A 1", "A 1.10:B 2", "A 13.2:C 1"]),
    ],
)
def test_shelf_order(scheme, shelf):
    keys = [shelf_key(number, scheme) for number in shelf]
    assert keys == sorted(set(keys))


def test_headings_file_word_by_word_and_blind_to_marks():
    headings = ["Émile", "New York", "Newark", "Øst", "Part 2", "Part 10"]
    keys = [heading_key(heading) for heading in headings]
    assert keys == sorted(set(keys))
