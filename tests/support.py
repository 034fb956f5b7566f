"""What tests in every folder need: outside data, peer programs and records written briefly."""

import os
import shutil
from pathlib import Path

import pytest
from pymarc import Field, Indicators, Leader, Record, Subfield

from workstation.marc.flat import flatten, unflatten
from workstation.marc.formats import RecordWriter

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("WORKSTATION_TEST_DATA", ROOT.parent / "shared" / "data"))
BOOK_LEADER = "00000nam a2200000 i 4500"


def _missing(reason):
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def data_file(name):
    """A file or folder of the real-record collection. Call it inside a test or fixture."""
    if not (DATA / name).exists():
        _missing(f"needs {name} from the test data; set WORKSTATION_TEST_DATA to its folder")
    return DATA / name


def peer(program):
    """The path of a program that judges our output."""
    return shutil.which(program) or _missing(f"needs the program {program}")


def field(line):
    """A field from '245 10 $aTitle /$cAuthor.' or '001 data'; '#' is a blank indicator."""
    tag, rest = line[:3], line[4:]
    if tag < "010":
        return Field(tag, data=rest)
    subfields = [Subfield(part[0], part[1:]) for part in rest[3:].split("$")[1:]]
    return Field(tag, Indicators(*rest[:2].replace("#", " ")), subfields)


def record(*lines, leader=BOOK_LEADER):
    made = Record(fields=[field(line) for line in lines])
    made.leader = Leader(leader)
    return made


def lines(made):
    """The reverse of record(), without the leader."""
    return [
        f"{f.tag} {f.data}"
        if f.control_field
        else f"{f.tag} {''.join(f.indicators).replace(' ', '#')} "
        + "".join(f"${code}{value}" for code, value in f.subfields)
        for f in made.fields
    ]


def flat(*fields, leader=BOOK_LEADER):
    return flatten(record(*fields, leader=leader))


def flat_lines(marc):
    return lines(unflatten(marc))


def write_records(path, flats):
    with RecordWriter(path) as writer:
        for one in flats:
            writer.write(one)
    return path
