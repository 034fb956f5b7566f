"""A PDF in which lines of text are set on a character grid."""

import threading
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Any, BinaryIO

from reportlab import rl_config
from reportlab.pdfbase import pdfdoc, pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from workstation.printing.columns import clean
from workstation.printing.fonts import CARD_FONT_FILE, EM, Cluster
from workstation.printing.marks import LETTER, PITCH
from workstation.printing.typeset import Piece, typeset

# Wrapping streams in ASCII makes a file larger and takes longer than drawing it.
rl_config.useA85 = 0

_ESCAPES = {code: f"\\{code:03o}" for code in range(256) if code < 32 or code > 126}
_ESCAPES.update({ord(char): "\\" + char for char in "()\\"})
_CODES_PER_FONT = 255


@dataclass(frozen=True)
class Printed:
    pages: int
    cards: int
    # Characters that no font had. Each prints as an empty box.
    missing: tuple[str, ...]


class _CardFont(TTFont):
    """reportlab reads a font through one cursor, so two documents must take turns to embed it."""

    _embedding = threading.Lock()

    def addObjects(self, doc: Any) -> None:
        with self._embedding:
            super().addObjects(doc)


@cache
def _card_font() -> _CardFont:
    font = _CardFont("Card", str(CARD_FONT_FILE), asciiReadable=True)
    pdfmetrics.registerFont(font)
    return font


class Document:
    """Positions are in points from the lower left corner of the page."""

    def __init__(self, size: tuple[float, float], title: str) -> None:
        self._font = _card_font()
        self.canvas = Canvas(
            "",
            size,
            pageCompression=1,
            initialFontName=self._font.fontName,  # type: ignore[arg-type]
        )
        self.canvas.setTitle(clean(title))
        self.canvas.setAuthor("")
        self.canvas.setSubject("")
        self.canvas.setCreator("Cataloging Workstation")
        self.canvas.setViewerPreference("PrintScaling", "None")
        self.pages = 0
        self._pdf: Any = self.canvas._doc  # type: ignore[attr-defined]
        self._font.splitString("", self._pdf)
        self._ascii_font = self._font.getSubsetInternalName(0, self._pdf)
        self._clusters: dict[Cluster, int] = {}
        self._missing: set[str] = set()

    def write(self, text: str, x: float, y: float, pitch: float) -> None:
        """Draw `text` from `x` on the baseline `y`, a column every `pitch` points."""
        if not text:
            return
        if text.isascii() and text.isprintable():
            inset = (PITCH - LETTER) // 2
            drawing = (
                f"BT {self._ascii_font} {EM} Tf {PITCH - LETTER} Tc {inset} 0 Td "
                f"({text.translate(_ESCAPES)}) Tj ET"
            )
        else:
            line = typeset(text)
            self._missing.update(line.missing)
            drawing = "\n".join(map(self._drawing, line.pieces))
        scale = f"{pitch / PITCH:.6f}"
        self.canvas.addLiteral(f"q {scale} 0 0 {scale} {x:.2f} {y:.2f} cm {drawing} Q")

    def end_page(self) -> None:
        self.canvas.showPage()
        self.pages += 1

    def save(self, out: BinaryIO, cards: int = 0) -> Printed:
        clusters = list(self._clusters)
        for start in range(0, len(clusters), _CODES_PER_FONT):
            name = f"S{start // _CODES_PER_FONT}"
            font = _outline_font(self._pdf, clusters[start : start + _CODES_PER_FONT])
            self._pdf.idToObject["BasicFonts"].dict[name] = self._pdf.Reference(font)
        out.write(self._pdf.GetPDFData(self.canvas))
        return Printed(self.pages, cards, tuple(sorted(self._missing)))

    def _drawing(self, piece: Piece) -> str:
        shown = []
        for subset, codes in self._font.splitString(piece.letters, self._pdf):
            name = self._font.getSubsetInternalName(subset, self._pdf)
            shown.append(f"{name} {EM} Tf ({codes.decode('latin-1').translate(_ESCAPES)}) Tj")
        for cluster in piece.clusters:
            index = self._clusters.setdefault(cluster, len(self._clusters))
            subset, code = divmod(index, _CODES_PER_FONT)
            shown.append(f"/S{subset} {EM} Tf <{code + 1:02x}> Tj")
        text = " ".join(shown)
        if piece.actual:
            text = f"/Span <</ActualText <feff{_utf16(piece.actual)}>>> BDC {text} EMC"
        spacing = 0 if piece.clusters else PITCH - LETTER
        text = f"BT {spacing} Tc {piece.wide:.4f} 0 0 1 {piece.x:.0f} 0 Tm {text} ET"
        if piece.marks:
            # Marks are outlines, so that a reader copies each letter once, with all its marks.
            text += f" q 1 0 0 1 {piece.x:.0f} 0 cm {' '.join(m.path() for m in piece.marks)} Q"
        return text


def _utf16(text: str) -> str:
    return unicodedata.normalize("NFC", text).encode("utf-16-be", "replace").hex()


def _outline_font(pdf: Any, clusters: list[Cluster]) -> pdfdoc.PDFDictionary:
    """A Type 3 font of shaped clusters: reportlab itself embeds TrueType outlines only."""

    def stream(content: str) -> Any:
        return pdf.Reference(pdfdoc.PDFStream(content=content, filters=[pdfdoc.PDFZCompress]))

    # Text extractors judge the size of such a font by its letter m, so code 0 is a blank one.
    drawings = {"m": stream(f"{LETTER} 0 d0")}
    meanings = []
    for code, cluster in enumerate(clusters, 1):
        paths = " ".join(glyph.path() for glyph in cluster.glyphs)
        drawings[f"g{code}"] = stream(f"{cluster.advance:.0f} 0 d0 {paths}")
        meanings.append(f"1 beginbfchar <{code:02x}> <{_utf16(cluster.text[:64])}> endbfchar")
    to_unicode = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CMapName /Clusters def /CMapType 2 def",
        "1 begincodespacerange <00> <ff> endcodespacerange",
        *meanings,
        "endcmap CMapName currentdict /CMap defineresource pop end end",
    ]
    names = pdfdoc.PDFArray([0, *(f"/{name}" for name in drawings)])
    return pdfdoc.PDFDictionary(
        {
            "Type": "/Font",
            "Subtype": "/Type3",
            "FontBBox": pdfdoc.PDFArray([0, 0, 0, 0]),
            "FontMatrix": pdfdoc.PDFArray([1 / EM, 0, 0, 1 / EM, 0, 0]),
            "FirstChar": 0,
            "LastChar": len(clusters),
            "Widths": pdfdoc.PDFArray([LETTER, *(round(cluster.advance) for cluster in clusters)]),
            "Encoding": pdfdoc.PDFDictionary({"Differences": names}),
            "CharProcs": pdfdoc.PDFDictionary(drawings),
            "ToUnicode": stream("\n".join(to_unicode)),
        }
    )
