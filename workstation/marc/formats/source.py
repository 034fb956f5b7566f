"""A file as a stream of bytes or of text, whatever it is compressed or encoded with."""

import codecs
import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import BinaryIO

from workstation.errors import WorkstationError
from workstation.marc.formats.reading import Assembly

MARC8 = "marc-8"
# No record is this long. Looking no further for the end of one keeps memory bounded.
LONGEST_RECORD = 1 << 23

_BLOCK = 1 << 16
_GZIP = b"\x1f\x8b"


def _keep_bytes(error: UnicodeError) -> tuple[str, int]:
    """Like surrogateescape, for any byte in any encoding. Assembly reports the surrogates."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return "".join(chr(0xDC00 + byte) for byte in error.object[error.start : error.end]), error.end


KEEP_BYTES = "workstation.keep-bytes"
codecs.register_error(KEEP_BYTES, _keep_bytes)


def codec_name(name: str) -> str:
    if re.fullmatch(r"marc[-_ ]?8|ansel", name.strip(), re.IGNORECASE):
        return MARC8
    try:
        b"\xff text".decode(name, KEEP_BYTES)  # refuses codecs, such as base64, that are not text
        return codecs.lookup(name).name.removesuffix("-sig")
    except (LookupError, ValueError):
        raise WorkstationError(
            f"“{name}” is not a known encoding. Try utf-8, marc-8 or a code page such as cp1252."
        ) from None


class Source:
    """Blocks of bytes. A fault in the file ends them early and is left in `failure`."""

    def __init__(self, stream: BinaryIO) -> None:
        self.failure: str | None = None
        self.size = 0  # bytes handed out so far
        self.head, self._rest = _gather(self._read(stream))
        if self.head.startswith(_GZIP):
            self.head, self._rest = _gather(self._inflate(chain([self.head], self._rest)))

    def __iter__(self) -> Iterator[bytes]:
        for block in chain([self.head], self._rest):
            self.size += len(block)
            yield block

    def _read(self, stream: BinaryIO) -> Iterator[bytes]:
        try:
            while block := stream.read(_BLOCK):
                yield block
        except (OSError, EOFError, zlib.error) as error:
            self.failure = f"Reading stopped: {getattr(error, 'strerror', None) or error}."

    def _inflate(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        # The gzip module discards the sound data that shares a block with a fault.
        inflater = zlib.decompressobj(wbits=31)
        for block in blocks:
            while block:
                if inflater.eof:
                    if not (block := block.lstrip(b"\0\r\n")):
                        break
                    inflater = zlib.decompressobj(wbits=31)
                before = inflater.copy()
                try:
                    yield inflater.decompress(block, 4 * _BLOCK)
                except zlib.error:
                    yield from _inflate_to_fault(before, block)
                    self.failure = (
                        "The gzip data is corrupt; records may be missing, and those before "
                        "this place may be altered."
                    )
                    return
                block = inflater.unused_data if inflater.eof else inflater.unconsumed_tail
        yield inflater.flush()
        if not inflater.eof:
            self.failure = self.failure or "The gzip data is cut off; records may be missing."


def _inflate_to_fault(inflater: "zlib._Decompress", block: bytes) -> Iterator[bytes]:
    try:
        for at in range(len(block)):
            yield inflater.decompress(block[at : at + 1])
    except zlib.error:
        return


def _gather(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Enough of the start to recognize a format by, and the rest."""
    head = bytearray()
    for block in blocks:
        head += block
        if len(head) >= _BLOCK:
            break
    return bytes(head), blocks


def decoded(blocks: Iterable[bytes], codec: str) -> Iterator[str]:
    # MARC-8 passes through byte for byte, to be decoded a field at a time.
    decoder = codecs.getincrementaldecoder("latin-1" if codec == MARC8 else codec)(KEEP_BYTES)
    for block in blocks:
        yield decoder.decode(block)
    yield decoder.decode(b"", final=True)


class Text:
    """A window on a text file. What lies before `at` has been taken."""

    def __init__(self, blocks: Iterable[str], codec: str = "utf-8") -> None:
        self.codec = codec
        self.window = ""
        self.at = 0
        self.line = 1
        self._blocks = iter(blocks)

    def widen(self) -> bool:
        """Bring more text into the window, unless the file has ended or the window is full."""
        ahead = len(self.window) - self.at
        if ahead > LONGEST_RECORD:
            return False
        more = ""
        for block in self._blocks:
            more += block
            if len(more) > ahead:
                break
        if more:
            self.window, self.at = self.window[self.at :] + more, 0
        return bool(more)

    def find(self, pattern: re.Pattern[str], skip: int = 0) -> tuple[int, str] | None:
        """How far ahead the next match starts, and its text."""
        while True:
            match = pattern.search(self.window, self.at + skip)
            # A match that reaches the edge of the window may go on beyond it.
            if (match and match.end() < len(self.window)) or not self.widen():
                return (match.start() - self.at, match[0]) if match else None

    def take(self, length: int | None = None) -> str:
        """The next characters; by default all that are in the window."""
        taken = self.window[self.at : None if length is None else self.at + length]
        self.at += len(taken)
        self.line += taken.count("\n") or taken.count("\r")
        return taken

    def bytes_of(self, text: str) -> bytes:
        """The bytes that this text was decoded from."""
        codec = "latin-1" if self.codec == MARC8 else self.codec
        try:
            return text.encode(codec, "surrogateescape")
        except UnicodeError:
            return text.encode(codec, "replace")

    def unmasked(self, text: str, record: Assembly) -> str:
        """A record's text, read again as UTF-8 if that is what lies under a declared code page."""
        if text.isascii() or not self.codec.startswith(("iso8859", "cp125", "ascii")):
            return text
        try:
            text = self.bytes_of(text).decode()
        except UnicodeDecodeError:
            return text
        record.report("warning", f"The text is UTF-8, not {self.codec}, and was read as UTF-8.")
        return text
