"""`workstation`: the window if no command is given, else that command."""

import gc
import multiprocessing
import sys
from pathlib import Path


def _open_window(folder: Path) -> int:
    from workstation.errors import WorkstationError

    try:
        from workstation.gui.application import run
    except ImportError as error:
        raise WorkstationError(
            f"The window cannot open because a library is missing ({error}). "
            "“python3 packaging/start.py” installs it, or names the command that does."
        ) from error
    return run(folder)


def main() -> None:
    multiprocessing.freeze_support()
    # By default a load spends a tenth of its time looking for cycles in rows that have none.
    gc.set_threshold(200_000)
    # Imported here so that a load's second process does not pay for the command line.
    from workstation.cli.app import run

    sys.exit(run(sys.argv[1:], _open_window))


if __name__ == "__main__":
    main()
