"""What goes wrong, in words for the person at the keyboard."""

from typing import Literal, get_args

Level = Literal["error", "warning", "note"]
LEVELS: tuple[Level, ...] = get_args(Level)  # the worst first


class WorkstationError(Exception):
    """A failure whose message says what happened and what to do. Shown without a traceback."""


class OfflineError(WorkstationError):
    """The center is away. Trying again later may well work."""


class ConsentError(WorkstationError):
    """It can be done, but only if a person agrees to `offer`, which `option` names."""

    def __init__(self, message: str, offer: str, option: str) -> None:
        super().__init__(message)
        self.offer, self.option = offer, option
