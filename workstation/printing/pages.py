"""The pages of a PDF as pictures, so that a preview shows the very drawing that prints."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import pypdfium2

from workstation.errors import WorkstationError

# PDFium may be used by one thread at a time, even for different documents.
_PDFIUM = threading.Lock()


@dataclass(frozen=True)
class PageImage:
    """Rows of red, green and blue bytes, each row `stride` bytes after the last."""

    width: int
    height: int
    stride: int
    pixels: bytes = field(repr=False)


@contextmanager
def _opened(pdf: bytes) -> Iterator[pypdfium2.PdfDocument]:
    with _PDFIUM:
        try:
            document = pypdfium2.PdfDocument(pdf)
            try:
                yield document
            finally:
                document.close()
        except pypdfium2.PdfiumError as error:
            raise WorkstationError(f"The PDF cannot be shown: {error}") from error


def page_count(pdf: bytes) -> int:
    with _opened(pdf) as document:
        return len(document)


def render_page(pdf: bytes, index: int, width: int) -> PageImage:
    """Page `index`, counted from 0, drawn `width` pixels wide."""
    with _opened(pdf) as document:
        if not 0 <= index < len(document):
            raise WorkstationError(f"There is no page {index + 1}; the PDF has {len(document)}.")
        page = document[index]
        # The size is rounded up, so aim just short of it.
        scale = (max(width, 1) - 0.01) / page.get_width()
        bitmap = page.render(scale=scale, rev_byteorder=True)
        try:
            return PageImage(bitmap.width, bitmap.height, bitmap.stride, bytes(bitmap.buffer))
        finally:
            bitmap.close()
