import gzip
import re
import subprocess
import unicodedata

import pymarc
import pytest

from tests.marc.formats.samples import EXTENSIONS, content, read, write
from tests.support import data_file, peer
from workstation.marc.flat import flatten
from workstation.marc.formats import read_records


def readings(name, **options):
    return list(read_records(data_file(name), **options))


def composed(flats):
    return [unicodedata.normalize("NFC", flat[24:]) for flat in flats]


def yaz(path, *options):
    command = [peer("yaz-marcdump"), *options, "-o", "marc", "-l", "9=97", path]
    output = subprocess.run(command, capture_output=True, check=True).stdout
    return [reading.flat for reading in read(output)]


@pytest.fixture(scope="module")
def sample():
    """The first records of each collection, as their bytes, where they are sound UTF-8."""
    found = []
    for path in sorted(data_file("bib").iterdir()):
        with gzip.open(path) as stream:
            raws = [raw + b"\x1d" for raw in stream.read(150_000).split(b"\x1d")[:-1]]
        found += [raw for raw in raws if raw[9:10] == b"a" and "\u202a".encode() not in raw]
    assert len(found) > 1000
    return found


@pytest.fixture(scope="module")
def flats(sample):
    return [reading.flat for reading in read(b"".join(sample))]


def test_sound_records_read_as_pymarc_reads_them(sample, flats):
    assert flats == [flatten(pymarc.Record(raw)) for raw in sample]


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_sound_records_come_back_byte_for_byte(tmp_path, sample, flats, extension):
    assert write(tmp_path / f"out.{extension}", flats) == []
    back = list(read_records(tmp_path / f"out.{extension}"))
    assert not any(reading.original for reading in back)
    write(tmp_path / "back.mrc", (reading.flat for reading in back))
    assert (tmp_path / "back.mrc").read_bytes() == b"".join(sample)


def test_yaz_reads_our_binary_and_xml(tmp_path, flats):
    write(tmp_path / "out.mrc", flats)
    write(tmp_path / "out.xml", flats)
    assert yaz(tmp_path / "out.mrc") == flats
    assert composed(yaz(tmp_path / "out.xml", "-i", "marcxml")) == composed(flats)


def test_yaz_reads_our_json_one_record_to_a_file(tmp_path, flats):
    for flat in flats[::100]:
        write(tmp_path / "out.json", [flat])
        assert content(yaz(tmp_path / "out.json", "-i", "json")) == content([flat])


@pytest.mark.parametrize("name", ["bib/library-carpentry.mrc.gz", "formats/FSL.marc"])
def test_yaz_reads_our_marc8(tmp_path, name):
    def plain(text):
        text = re.sub("&#x([0-9A-F]+);", lambda number: chr(int(number[1], 16)), text)
        return text.replace("\ufe20", "\u0361").replace("\ufe21", "")

    original = [reading.flat for reading in readings(name)]
    write(tmp_path / "out.mrc", original, marc8=True)
    ours = [reading.flat for reading in read_records(tmp_path / "out.mrc")]
    theirs = yaz(tmp_path / "out.mrc", "-f", "marc8", "-t", "utf8")
    expected = composed(map(plain, original))
    assert composed(map(plain, ours)) == expected
    assert composed(map(plain, theirs)) == expected


def test_marc8_agrees_with_its_published_twin():
    ours, twins = (
        composed(reading.flat for reading in readings(f"formats/gpo-pairs.{coding}.mrc"))
        for coding in ("marc8", "utf8")
    )
    # Most of the rest were garbled in their UTF-8 form before they were published.
    assert sum(mine == twin for mine, twin in zip(ours, twins, strict=True)) >= 363


@pytest.mark.parametrize(
    "names",
    [
        ["brkrtest.mrc", "brkrtest.mrk", "brkrtest.mrk8", "brkrtest_UTF8.mrc"],
        ["code4lib.mrc", "code4lib.mrk", "code4lib.xml", "code4lib.yaz.json"],
    ],
)
def test_the_same_records_in_several_formats(names):
    first, *others = (composed(r.flat for r in readings(f"formats/{name}")) for name in names)
    assert others == [first] * 3


@pytest.mark.parametrize(
    ("name", "records", "damaged"),
    [
        ("bib/virginia.mrc.gz", 1173, 0),
        ("bib/mixed-small.mrc.gz", 528, 100),
        ("formats/FSL.marc", 52, 52),
        ("formats/hebrew.marc", 20, 0),
        ("formats/batch.json", 2, 0),
        ("formats/batch.xml", 2, 0),
        ("formats/holdings/serials_marc21.xml", 7, 0),
        ("formats/quirks/1251.dat", 6, 6),
        ("formats/quirks/alphatag.dat", 1, 0),
        ("formats/quirks/bad_indicator.dat", 1, 1),
        ("formats/quirks/bad_marc8_escape.dat", 1, 1),
        ("formats/quirks/bad_oversize_field_bad_directory.mrc", 5, 1),
        ("formats/quirks/bad_too_long_plus_2.mrc", 3, 1),
        ("formats/quirks/gpo-utf8-published-as-marc8.mrc", 40, 40),
        ("formats/quirks/line-separated.mrc", 20, 0),
        ("formats/quirks/pride-and-prejudice-with-many-errors.mrc", 383, 85),
        ("formats/quirks/specTestRecs_withBOM.xml", 76, 0),
        ("formats/quirks/unordered-directory-entries.mrc", 1, 0),
    ],
)
def test_every_record_of_an_odd_file_comes_through(name, records, damaged):
    found = readings(name)
    assert [bool(reading.flat) for reading in found] == [True] * records
    assert all(reading.record.get("245") for reading in found if reading.original)
    assert sum(reading.original is not None for reading in found) == damaged


def test_a_cyrillic_code_page_reads_cleanly_once_chosen():
    found = readings("formats/quirks/1251.dat", encoding="cp1251")
    assert all(re.search("[а-я]{5}", r.flat) and not r.problems for r in found)
