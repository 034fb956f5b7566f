import json

import pytest

from tests.marc.formats.samples import fields, read
from tests.support import BOOK_LEADER

TITLE = {"ind1": "1", "ind2": "0", "subfields": [{"a": "Café"}, {"c": "Lund"}]}
DOCUMENT = {"leader": BOOK_LEADER, "fields": [{"001": "1"}, {"245": TITLE}]}
RECORD = json.dumps(DOCUMENT)
FIELDS = ["0011", "24510\x1faCafé\x1fcLund"]


@pytest.mark.parametrize(
    "text",
    [
        RECORD + RECORD,
        f"{RECORD}\n{RECORD}\n",
        json.dumps([DOCUMENT] * 2, indent=2, sort_keys=True),
        json.dumps([{"_id": {"oid": 7}} | DOCUMENT] * 2),
        json.dumps({"total": 2, "records": [DOCUMENT] * 2, "next": None}),
        json.dumps({"hits": [{"id": 1, "marc": DOCUMENT}] * 2}),
        f"// exported\n[{RECORD},{RECORD},]",
    ],
)
def test_records_are_found_however_they_are_laid_out(text):
    assert [(fields(found), found.problems) for found in read(text.encode())] == [(FIELDS, ())] * 2


@pytest.mark.parametrize("layout", ["[{0},\n{1},\n{0}]", "{0}\n{1}\n{0}"])
@pytest.mark.parametrize(
    ("damaged", "kept"),
    [
        (RECORD[:-2], FIELDS),
        (RECORD.replace('"}, {"c', '"} {"c'), FIELDS),
        (RECORD.replace("Lund", 'A "B" C'), ["0011", '24510\x1faCafé\x1fcA "B" C']),
        (RECORD.replace("Lund", "\\ud800"), ["0011", "24510\x1faCafé\x1fc\ufffd"]),
        (RECORD.replace("Lund", "a\\u001fb"), ["0011", "24510\x1faCafé\x1fca b"]),
        (RECORD.replace('"Lund"', "null"), ["0011", "24510\x1faCafé\x1fc"]),
        (RECORD.replace('"245"', '"2450"'), ["0011", "XXX10\x1faCafé\x1fcLund"]),
        ('{"title": "Bees"}', None),
        ("42", None),
    ],
)
def test_a_damaged_record_comes_through(layout, damaged, kept):
    first, second, third = read(layout.format(RECORD, damaged).encode())
    assert (first.problems, third.problems, fields(third)) == ((), (), FIELDS)
    assert (second.flat and fields(second)) == kept
    assert {(problem.record, problem.line) for problem in second.problems} == {(2, 2)}
    assert damaged.encode() in second.original


def test_numbers_and_repeated_keys_are_kept():
    text = RECORD.replace('"}, {"c": "Lund"', '", "a": 7.50')
    assert fields(read(text.encode())[0])[1] == "24510\x1faCafé\x1fa7.50"
