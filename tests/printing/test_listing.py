import io

import pypdfium2

from tests.support import record
from workstation.checks import Finding
from workstation.printing.listing import ListingEntry, write_listing


def pages(*entries):
    """The lines of each page."""
    out = io.BytesIO()
    printed = write_listing(iter(entries), out, title="Listing of <ferns>.mrc")
    with pypdfium2.PdfDocument(out.getvalue()) as document:
        assert len(document) == printed.pages
        assert document[0].get_size() == (612, 792)
        return [page.get_textpage().get_text_bounded().splitlines() for page in document]


def test_each_message_stands_under_its_field():
    made = record("020 ## $a123", "100 1# $aDvořák, A.")
    findings = [
        Finding("isbn", "error", "020", "Not an ISBN.", 0),
        Finding("leader", "warning", "LDR", "Odd leader."),
        Finding("title", "error", "245", "No title."),
    ]
    assert pages(ListingEntry(7, made, findings)) == [
        [
            "Listing of <ferns>.mrc Page 1",
            "Record 7 2 errors, 1 warning",
            "Error: 245: No title. [title]",
            "LDR 00000nam#a2200000#i#4500",
            "Warning: Odd leader. [leader]",
            "020 ## $a 123",
            "Error: Not an ISBN. [isbn]",
            "100 1# $a Dvořák, A.",
            "1 record listed: 2 errors, 1 warning.",
        ]
    ]


def test_an_unreadable_record_and_an_empty_listing():
    (page,) = pages(ListingEntry(3, None, [Finding("damaged", "error", "", "Cut short.", 4)]))
    assert page[1:3] == ["Record 3 (could not be read) 1 error", "Error: Cut short. [damaged]"]
    assert pages() == [["Listing of <ferns>.mrc Page 1", "There is nothing to report."]]


def test_a_long_record_runs_on_and_loses_nothing():
    first, *later = pages(ListingEntry(1, record("505 0# $a" + "Z" * 12_000), []))
    assert later
    assert all(page[1] == "Record 1, continued" for page in later)
    assert sum(line.count("Z") for page in (first, *later) for line in page) == 12_000
