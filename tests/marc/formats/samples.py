"""Small records and files for the format tests."""

import io

from tests.support import BOOK_LEADER, record
from workstation.marc.flat import flatten, split
from workstation.marc.formats import RecordWriter, read_records

EXTENSIONS = ["mrc", "xml", "json", "mrk"]


def book(number, title="Bees"):
    return flatten(record(f"001 {number}", f"245 10 $a{title} /$cLund.", "650 #0 $aBees."))


THREE = [book(1), book(2, "Café"), book(3)]


def flat_of(*fields):
    return "\x1e".join([BOOK_LEADER, *fields])


def binary(*fields, coding=b"a"):
    """An ISO 2709 record from fields given as bytes, tag first, with no checks."""
    directory = body = b""
    for field in fields:
        directory += field[:3] + b"%04d%05d" % (len(field) - 2, len(body))
        body += field[3:] + b"\x1e"
    base = 25 + len(directory)
    leader = b"%05dnam %b22%05d i 4500" % (base + len(body) + 1, coding, base)
    return leader + directory + b"\x1e" + body + b"\x1d"


def write(path, flats, **options):
    with RecordWriter(path, **options) as writer:
        return [problem for flat in flats for problem in writer.write(flat)]


def written(folder, extension, flats=THREE):
    assert write(folder / f"sample.{extension}", flats) == []
    return (folder / f"sample.{extension}").read_bytes()


def read(data, **options):
    return list(read_records(io.BytesIO(data), **options))


def fields(reading):
    return split(reading.flat)[1]


def content(flats):
    """Everything but the two lengths in each leader."""
    return [flat and flat[5:12] + flat[17:] for flat in flats]


def contents(readings):
    return content(reading.flat for reading in readings)


def levels(reading):
    return {problem.level for problem in reading.problems}


def messages(reading):
    return " ".join(problem.message for problem in reading.problems)
