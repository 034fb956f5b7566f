"""What goes wrong, in words for the person at the keyboard."""

from typing import Literal

Level = Literal["error", "warning", "note"]


class WorkstationError(Exception):
    """A failure whose message says what happened and what to do. Shown without a traceback."""


class OfflineError(WorkstationError):
    """The center is away. Trying again later may well work."""
