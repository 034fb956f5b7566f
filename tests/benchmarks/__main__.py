"""python3 packaging/start.py benchmark [load | window] [--rounds N]. Linux only."""

import argparse
import sys

from tests.benchmarks import load, window
from tests.support import DATA

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("which", nargs="?", choices=["load", "window"], help="by default, both")
parser.add_argument("--rounds", type=int, default=3, help="how often to load")
options = parser.parse_args()
if not (DATA / "bib").is_dir():
    sys.exit("This needs the test data; set WORKSTATION_TEST_DATA to its folder.")
met = options.which == "window" or load.run(options.rounds)
if options.which != "load":
    window.run()
sys.exit(0 if met else 1)
