import gzip
import re
import subprocess
from itertools import islice

from pymarc import MARCReader

from tests.support import data_file, peer
from workstation.checks import check_record

STRUCTURE = re.compile(r"^(\d{3}): (?:Subfield _(.) is not|Field is not rep|Indicator).*", re.M)


def records(name, count, step=1):
    with gzip.open(data_file(f"bib/{name}.mrc.gz")) as stream:
        return list(islice(MARCReader(stream), 0, count * step, step))


def test_current_national_cataloging_is_rarely_in_error():
    sample = records("gpo-2", 1500)
    faulty = [one for one in sample if any(f.level == "error" for f in check_record(one))]
    assert len(sample) == 1500
    assert len(faulty) < 0.03 * len(sample)


def test_we_find_the_faults_of_structure_that_marclint_finds(tmp_path):
    sample = records("lc-books", 1200, step=3)
    for number, one in enumerate(sample):
        # marclint heads each report with the title and nothing else.
        one["245"].subfields[0] = one["245"].subfields[0]._replace(value=f"@@{number}@@")
    (tmp_path / "sample.mrc").write_bytes(b"".join(one.as_marc() for one in sample))
    output = subprocess.run(
        [peer("marclint"), tmp_path / "sample.mrc"], capture_output=True, check=True
    ).stdout.decode(errors="replace")
    theirs = {
        (int(number), found[1])
        for number, report in re.findall(r"@@(\d+)@@([^@]*)", output)
        for found in STRUCTURE.finditer(report)
        # We leave local 9s alone, and 082 $1 is newer than its tables.
        if found[2] != "9" and '"9"' not in found[0] and (found[1], found[2]) != ("082", "1")
    }
    ours = {(number, f.tag) for number, one in enumerate(sample) for f in check_record(one)}
    assert len(theirs) > 100
    assert theirs - ours == set()
