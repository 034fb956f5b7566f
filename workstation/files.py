"""The files that ship with the program, and a safe way to write the user's."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from workstation.errors import WorkstationError

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries resources/ inside the package; a checkout keeps it beside it.
_RESOURCES = (_PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent) / "resources"


def resource(name: str) -> Path:
    return _RESOURCES / name


def _check_replaceable(path: Path, signature: bytes) -> None:
    # Opened for writing, so that a write-protected file is refused as it would be in place.
    with path.open("r+b") as stream:
        opening = stream.read(16)
    if opening == b"SQLite format 3\0" or (opening and not opening.startswith(signature)):
        raise WorkstationError(f"{path} holds something else, and has not been overwritten.")


@contextmanager
def replacing(path: Path, signature: bytes = b"") -> Iterator[BinaryIO]:
    """Write `path` whole or not at all: a failed or cancelled write leaves the old file.

    A file is replaced only if it begins with `signature`, and never if it is a catalog.
    """
    target = path.resolve()
    partial = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        if path.exists() and not path.is_file():
            # A pipe or device must be written to, not replaced.
            with path.open("wb") as stream:
                yield stream
            return
        if target.exists():
            _check_replaceable(target, signature)
        try:
            with partial.open("xb") as stream:
                yield stream
            if target.exists():
                partial.chmod(target.stat().st_mode)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise WorkstationError(f"Cannot write {path}: {error.strerror or error}.") from error


def printable(name: str) -> str:
    """A file name or argument without the stand-ins that Python makes for undecodable bytes."""
    return name.encode(errors="replace").decode()
