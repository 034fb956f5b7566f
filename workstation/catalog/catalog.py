"""A catalog: a folder that holds one library's replica of the master files."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Self

from platformdirs import user_data_path

from workstation.catalog.indexing import INDEXES
from workstation.catalog.kinds import KINDS
from workstation.errors import WorkstationError
from workstation.marc.callnumbers import SCHEMES
from workstation.store.store import Store

DATABASE = "catalog.db"
_LIBRARY_CODE = re.compile(r"[^\W_][\w:/.#@$&+-]{0,15}")


def default_folder() -> Path:
    return user_data_path("cataloging-workstation", appauthor=False) / "catalog"


def is_catalog(folder: Path) -> bool:
    try:
        return (folder / DATABASE).exists()
    except OSError as error:
        raise WorkstationError(f"Cannot look in {folder}: {error.strerror}.") from error


def check_library_code(code: str) -> None:
    if not _LIBRARY_CODE.fullmatch(code):
        raise WorkstationError(
            f"“{code}” will not do as a library code. Use up to 16 letters or digits without "
            "spaces, such as your MARC organization code or OCLC symbol."
        )


class Catalog:
    def __init__(self, folder: Path, on_rebuild: Callable[[], None] = lambda: None) -> None:
        if not is_catalog(folder):
            raise WorkstationError(
                f"There is no catalog in {folder}. Make one with “workstation init --library "
                "CODE”, or name another folder with --catalog."
            )
        self.folder = folder
        self.store = Store(folder / DATABASE, KINDS, INDEXES, on_rebuild)
        self.library = self.store.library

    @classmethod
    def create(cls, folder: Path, library: str, classification: str = "lc") -> Self:
        check_library_code(library)
        if classification not in SCHEMES:
            raise WorkstationError(
                f"“{classification}” is not a classification. Choose from {', '.join(SCHEMES)}."
            )
        if is_catalog(folder):
            raise WorkstationError(f"There is already a catalog in {folder}.")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            Store.create(folder / DATABASE, library, {"classification": classification})
        except OSError as error:
            message = f"Cannot make a catalog in {folder}: {error.strerror}."
            raise WorkstationError(message) from error
        return cls(folder)

    @property
    def classification(self) -> str:
        """The scheme from which new holdings take their call numbers."""
        return self.store.setting("classification", "lc")

    def close(self) -> None:
        self.store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()
