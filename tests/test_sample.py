"""The sample catalog is the first cataloging a new user sees, so it must be faultless."""

import re
import unicodedata
from collections import Counter

import pytest

from tests.support import ROOT
from workstation.checks import check_record
from workstation.marc.formats import read_records

SAMPLE = ROOT / "resources" / "sample" / "books.mrk"


@pytest.fixture(scope="module")
def readings():
    return list(read_records(SAMPLE))


@pytest.fixture(scope="module")
def books(readings):
    return [reading.record for reading in readings]


def test_every_record_reads_without_problems(readings):
    assert len(readings) == SAMPLE.read_text(encoding="utf-8").count("=LDR") >= 100
    assert [str(problem) for reading in readings for problem in reading.problems] == []


def test_the_text_is_composed():
    assert unicodedata.is_normalized("NFC", SAMPLE.read_text(encoding="utf-8"))


def test_the_checks_find_nothing(books):
    assert [(book.title, finding) for book in books for finding in check_record(book)] == []


def test_coded_dates_agree_with_the_imprint(books):
    for book in books:
        years = {
            imprint.indicator2: re.findall(r"\d{4}", imprint["c"])
            for imprint in book.get_fields("264")
        }
        published, copyrighted = years["1"], years.get("4", [])
        kind = "m" if len(published) == 2 else "t" if copyrighted else "s"
        expected = kind + "".join(published + copyrighted)
        assert book["008"].data[6:15] == expected.ljust(9), book.title


def test_original_script_fields_pair_with_their_romanized_fields(books):
    linked_books = 0
    for book in books:
        romanized, original = [], []
        for field in book.fields:
            for link in field.get_subfields("6"):
                tag, number = link.partition("/")[0].split("-")
                if field.tag == "880":
                    original.append((number, tag, field.indicators))
                else:
                    assert tag == "880", book.title
                    romanized.append((number, field.tag, field.indicators))
        assert sorted(romanized) == sorted(original), book.title
        assert len({number for number, *_ in original}) == len(book.get_fields("880")), book.title
        linked_books += bool(original)
    assert linked_books >= 8


def test_each_book_has_a_call_number_of_its_own(books):
    uses = Counter((book["050"]["a"], book["050"]["b"]) for book in books)
    assert [number for number, count in uses.items() if count > 1] == []


def test_there_are_many_languages(books):
    assert len({book["008"].data[35:38] for book in books}) >= 12
