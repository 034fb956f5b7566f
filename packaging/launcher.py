"""What start.py does once it runs under a Python that will serve."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import qt_libraries
from environment import Environment
from system import SetupError, say

CHECKOUT = Path(__file__).resolve().parent.parent
LINTERS = {
    "ruff check": ["-m", "ruff", "check", "."],
    "ruff format": ["-m", "ruff", "format", "--check", "."],
    "mypy": ["-m", "mypy"],
    "import-linter": ["-c", "from importlinter.cli import lint_imports_command as run; run()"],
}


def main(arguments: list[str]) -> int:
    try:
        return _start(arguments)
    except (SetupError, OSError) as error:
        say(str(error))
        return 2
    except KeyboardInterrupt:
        say("Interrupted. Start again to finish.")
        return 130


def opens_window(arguments: list[str]) -> bool:
    """True if the arguments hold no command, and no request such as --help."""
    if arguments[:1] == ["--catalog"]:
        return len(arguments) > 1 and opens_window(arguments[2:])
    if arguments and arguments[0].startswith("--catalog="):
        return opens_window(arguments[1:])
    return not arguments


def pytest_arguments(given: list[str]) -> list[str]:
    # A -n of the caller's comes later and wins; these others cannot work with workers.
    serial = any(word in ("-s", "--capture=no") or word.endswith("no:xdist") for word in given)
    return given if serial else ["-n", "auto", *given]


def _start(arguments: list[str]) -> int:
    if os.pathsep in str(CHECKOUT):
        raise SetupError(f"Python cannot run from {CHECKOUT}: take the {os.pathsep} out of it.")
    folder = Path(os.environ.get("WORKSTATION_VENV") or CHECKOUT / ".venv").expanduser().resolve()
    environment = Environment(CHECKOUT, folder)
    task, rest = arguments[:1], arguments[1:]
    environment.prepare(dev=task in (["test"], ["lint"]))

    if task == ["test"]:
        qt_libraries.provide(folder, ["offscreen"])
    elif opens_window(arguments):
        qt_libraries.provide(folder, qt_libraries.platforms(os.environ))

    # -P keeps the working directory off the path, so `workstation` is always this checkout's.
    python = [str(environment.python), "-P"]
    variables = environment.variables() | {"PYTHONPATH": str(CHECKOUT)}
    if task == ["lint"]:
        return _lint(python, variables)
    if task == ["test"]:
        os.chdir(CHECKOUT)
        return _become([*python, "-m", "pytest", *pytest_arguments(rest)], variables)
    if task == ["benchmark"]:
        return _become([*python, "-m", "tests.benchmarks", *rest], variables)
    return _become([*python, "-m", "workstation", *arguments], variables)


def _lint(python: list[str], variables: dict[str, str]) -> int:
    failed = [
        name
        for name, command in LINTERS.items()
        if subprocess.call(python + command, cwd=CHECKOUT, env=variables)
    ]
    if failed:
        say(f"Failed: {', '.join(failed)}.")
    return 1 if failed else 0


def _become(command: list[str], variables: dict[str, str]) -> int:
    if sys.platform != "win32":
        os.execve(command[0], command, variables)
    # Windows has no true exec. Ctrl+C reaches the child too, which decides what it means.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command, env=variables)
