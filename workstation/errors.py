"""What goes wrong, in words for the person at the keyboard."""

from typing import Literal

Level = Literal["error", "warning", "note"]


class WorkstationError(Exception):
    """A failure whose message says what happened and what to do. Shown without a traceback."""


class OfflineError(WorkstationError):
    """The center is away. Trying again later may well work."""


class OtherLibraryError(WorkstationError):
    """The token is another library's. A catalog that has never joined may take its code."""

    def __init__(self, ours: str, library: str) -> None:
        super().__init__(
            f"That token is for the library {library}, but this catalog belongs to {ours}."
        )
        self.library = library
