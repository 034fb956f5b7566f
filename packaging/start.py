"""Set up Cataloging Workstation in its own environment, and start it.

    python3 packaging/start.py [ARGUMENTS]         the window, or a command of the program
    python3 packaging/start.py test [ARGUMENTS]    the tests; the arguments are pytest's
    python3 packaging/start.py lint                ruff, mypy and import-linter
    python3 packaging/start.py benchmark [ARGUMENTS]

Every Python back to 2.7 must be able to read this file, in order to say that it is too old.
So it has no annotations or f-strings, and the work is in launcher.py.
"""

import os
import subprocess
import sys

OLDEST, NEWEST = (3, 11), (3, 15)  # the newest is the limit of the pinned PySide6

if __name__ == "__main__":
    if OLDEST <= sys.version_info[:2] <= NEWEST:
        sys.path.insert(0, os.path.dirname(os.path.realpath(__file__)))
        from launcher import main

        sys.exit(main(sys.argv[1:]))

    minors = range(OLDEST[1], NEWEST[1] + 1)
    pythons = [["python3.%d" % minor] for minor in minors] + [["python3"], ["python"]]
    if os.name == "nt":
        pythons += [["py", "-3.%d" % minor] for minor in minors]
    probe = "import sys; sys.exit(not %r <= sys.version_info[:2] <= %r)" % (OLDEST, NEWEST)
    for python in pythons:
        try:
            with open(os.devnull, "r+b") as null:
                if subprocess.call(python + ["-c", probe], stdin=null, stdout=null, stderr=null):
                    continue
        except OSError:
            continue
        if os.name == "nt":
            sys.exit(subprocess.call(python + sys.argv))
        os.execvp(python[0], python + sys.argv)

    sys.stderr.write(
        "Cataloging Workstation needs Python %d.%d to %d.%d, and this is Python %d.%d.\n"
        "Install one of those, from your system's packages or python.org, and start again.\n"
        % (OLDEST + NEWEST + sys.version_info[:2])
    )
    sys.exit(2)
