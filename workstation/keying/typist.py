"""Berkeley codes converted as one types."""

from dataclasses import dataclass, replace
from os.path import commonprefix

from workstation.keying.berkeley import Berkeley
from workstation.keying.scheme import Fault


@dataclass(frozen=True)
class Keystroke:
    """Remove `remove` code points left of the cursor, then insert `insert`."""

    remove: int
    insert: str
    fault: Fault | None


class Typist:
    """Follows the typing in one text box. Only what it saw keyed can become a code."""

    def __init__(self, flag: str = "\\") -> None:
        self._scheme = Berkeley(flag, keypunch=False)
        self._pending = ""
        self._before_mistake = ""

    @property
    def pending(self) -> str:
        """The half-typed code, which the box shows as typed."""
        return self._pending

    @property
    def shift(self) -> str | None:
        """The name of the alphabet in force, unless it is the Roman."""
        return self._scheme.alphabet.name if self._scheme.alphabet else None

    def key(self, before: str, char: str) -> Keystroke:
        """What to do with `char`, just typed after the text `before` and not yet inserted.

        A fault's position counts from the start of `before`.
        """
        pending = self._pending if before.endswith(self._pending) else ""
        settled = before.removesuffix(pending)
        scheme, keyed, at = self._scheme, pending + char, 0
        scheme.text, scheme.faults = list(settled), []
        while at < len(keyed) and not scheme.unfinished.fullmatch(keyed, at):
            at = scheme.read(keyed, at)
        self._pending = keyed[at:]
        after = "".join(scheme.text) + self._pending
        self._before_mistake = pending if scheme.faults and after == before + char else ""

        fault = next((f for f in scheme.faults if not _is_price(settled, f.code)), None)
        if fault:
            fault = replace(fault, position=len(settled) + fault.position)
        kept = len(commonprefix([before, after]))  # noqa: RUF071 (text, not paths)
        return Keystroke(len(before) - kept, after[kept:], fault)

    def backspace(self) -> None:
        """The box deleted one character. Deleting a code's wrong last key reopens the code."""
        self._pending = self._before_mistake or self._pending[:-1]
        self._before_mistake = ""

    def reset(self) -> None:
        """The cursor moved, text was pasted or the box lost focus."""
        self._pending = self._before_mistake = ""
        self._scheme.alphabet = None


def _is_price(before: str, code: str) -> bool:
    return code in ("¢", "¢.") and before.rstrip()[-1:].isdigit()
