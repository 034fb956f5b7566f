"""The virtual environment: made once, and kept in step with the pinned versions."""

import hashlib
import importlib.util
import json
import os
import shutil
import sys
import time
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import system
from system import SetupError, say


class Environment:
    def __init__(self, checkout: Path, folder: Path) -> None:
        self.checkout = checkout
        self.folder = folder
        self.python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
        self._constraints = checkout / "packaging" / "constraints.txt"
        self._lock = folder / "workstation.lock"
        self._ours = folder / "workstation.made"  # only an environment made here is ever emptied
        self._stamp = folder / "workstation.json"  # absent while anything is being installed

    def variables(self) -> dict[str, str]:
        """The caller's variables, less those that would bring in another Python's code."""
        kept = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "PYTHONHOME")}
        return kept | {"PATH": os.pathsep.join([str(self.python.parent), *os.get_exec_path()])}

    def prepare(self, *, dev: bool) -> None:
        """Install whatever is lacking. With nothing lacking, this writes and runs nothing."""
        if self._is_ready(dev):
            return
        if self.folder.is_dir() and not (self.folder / "pyvenv.cfg").exists():
            names = {path.name for path in self.folder.iterdir()}
            if names and self._lock.name not in names:
                raise SetupError(
                    f"{self.folder} holds other files and is no Python environment. "
                    "Set WORKSTATION_VENV to a new or empty folder."
                )
        with self._locked() as lock:
            if not self._is_ready(dev):
                self._install(dev, lock)

    def _requirements(self, dev: bool) -> list[str]:
        with (self.checkout / "pyproject.toml").open("rb") as stream:
            project = tomllib.load(stream)["project"]
        extras = project["optional-dependencies"]
        return [
            *project["dependencies"],
            *extras.get("center", []),
            *(extras["dev"] if dev else []),
        ]

    def _wanted(self) -> str:
        facts = (self._constraints.read_bytes(), self._requirements(True), str(self.folder))
        return hashlib.sha256(ascii(facts).encode()).hexdigest()

    def _interpreter(self) -> str:
        """The Python that the environment leans on, which an upgrade may replace or remove."""
        if not self.python.exists():
            return ""
        if sys.platform != "win32":
            return str(self.python.resolve())
        for line in (self.folder / "pyvenv.cfg").read_text(encoding="utf-8").splitlines():
            name, _, value = line.partition(" = ")
            if name == "home" and Path(value, "python.exe").exists():
                return value
        return ""

    def _installed(self) -> dict[str, object]:
        """What the last finished install left, or nothing if that cannot be trusted."""
        try:
            stamp = dict(json.loads(self._stamp.read_bytes()))
            return stamp if stamp.get("python") == self._interpreter() else {}
        except (OSError, ValueError, TypeError):
            return {}

    def _is_ready(self, dev: bool) -> bool:
        stamp = self._installed()
        return stamp.get("pins") == self._wanted() and (not dev or bool(stamp.get("dev")))

    def _install(self, dev: bool, lock: int) -> None:
        before = self._installed()
        if not (self.folder / "pyvenv.cfg").exists() or (self._ours.exists() and not before):
            self._create(lock)
        elif not self._interpreter():
            raise SetupError(f"The environment {self.folder} has lost its Python. Delete it.")
        say(f"Installing the pinned packages in {self.folder} ...")
        self._stamp.unlink(missing_ok=True)
        pip = [str(self.python), "-I", "-m", "pip", "install", "--quiet", "--no-input", "--no-user"]
        pip += ["--disable-pip-version-check", "--constraint", str(self._constraints)]
        if not system.run(pip + self._requirements(dev), self.variables(), lock):
            # pip fetches everything before it changes anything, so what worked still works.
            if before:
                self._stamp.write_text(json.dumps(before), encoding="ascii")
            raise SetupError(
                "The packages could not be installed; pip's message above says why. This step "
                "needs a network connection and disk space. Start again to retry it."
            )
        stamp = {"pins": self._wanted(), "dev": dev, "python": self._interpreter()}
        self._stamp.write_text(json.dumps(stamp), encoding="ascii")

    def _create(self, lock: int) -> None:
        _provide_ensurepip()
        if self._ours.exists():
            say("The last set-up did not finish, or its Python has changed. Starting afresh.")
        say("Making the program's environment. This happens once and takes about a minute.")
        self._ours.touch()
        for path in set(self.folder.iterdir()) - {self._lock, self._ours}:
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink()
        # The base, because start.py may have been run by the very environment just emptied.
        python = getattr(sys, "_base_executable", sys.executable)
        if not system.run([python, "-I", "-m", "venv", str(self.folder)], self.variables(), lock):
            raise SetupError(f"Python could not make {self.folder}; its message above says why.")

    @contextmanager
    def _locked(self) -> Iterator[int]:
        """One set-up at a time. The system frees the lock when its last holder ends."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            stream = self._lock.open("ab")
        except OSError as error:
            raise SetupError(
                f"Cannot write in {self.folder}: {error.strerror}. "
                "Set WORKSTATION_VENV to a folder that you can write in."
            ) from error
        with stream:
            if not _try_lock(stream.fileno()):
                say("Waiting for another start to finish setting up ...")
                while not _try_lock(stream.fileno()):
                    time.sleep(0.2)
            yield stream.fileno()


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _provide_ensurepip() -> None:
    """Debian and Ubuntu ship this part of the standard library apart from Python."""
    if importlib.util.find_spec("ensurepip"):
        return
    lacking = "This Python cannot make environments: it lacks the ensurepip module."
    if system.package_manager() != "apt-get":
        raise SetupError(f"{lacking} Install a complete Python and start again.")
    packages = [f"python3.{sys.version_info.minor}-venv"]
    if not system.install("apt-get", packages):
        raise SetupError(f"{lacking} {system.advice('apt-get', packages)}")
