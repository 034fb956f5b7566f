"""Files of records: ISO 2709, MARCXML, MARC-in-JSON and mnemonic text, plain or gzipped.

with RecordWriter(Path("out.xml")) as writer:
    for reading in read_records(Path("in.mrc")):
        if reading.flat:
            writer.write(reading.flat)
"""

from workstation.marc.formats.mrk import parse_mrk, to_mrk
from workstation.marc.formats.reader import read_records
from workstation.marc.formats.reading import Reading
from workstation.marc.formats.writer import RecordWriter

__all__ = ["Reading", "RecordWriter", "parse_mrk", "read_records", "to_mrk"]
