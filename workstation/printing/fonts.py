"""The card font that ships with the program, and the system's fonts for other scripts."""

import os
import sys
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import uharfbuzz as hb

from workstation.files import resource

CARD_FONT_FILE = resource("fonts/NotoSansMono-Regular.ttf")
# All measures are in thousandths of the font size.
EM = 1000

_SUFFIXES = (".ttf", ".otf", ".ttc")
_STYLES = ("bold", "italic", "oblique", "light", "thin", "black", "condensed")
# Plain text faces of Linux, Windows and macOS, by the start of their file names.
_PREFERRED = (
    *("notosans", "droidsans", "dejavusans."),
    *("arial.", "segoeui.", "msyh.", "yugothr.", "malgun.", "nirmala."),
    *("arial unicode", "pingfang", "hiragino"),
)


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


@dataclass(frozen=True)
class Glyph:
    """A glyph at an offset from the pen, stretched sideways and upward by two factors."""

    font: "Font"
    id: int
    x: float = 0
    y: float = 0
    wide: float = 1
    tall: float = 1

    def path(self) -> str:
        """PDF operators that fill the glyph."""
        outline = _outline(self.font, self.id)
        matrix = f"{self.wide:.3f} 0 0 {self.tall:.3f} {self.x:.0f} {self.y:.0f}"
        return f"q {matrix} cm {outline} f Q" if outline else ""


@dataclass(frozen=True)
class Cluster:
    """The glyphs that stand for some characters and cannot be parted."""

    text: str
    glyphs: tuple[Glyph, ...]
    advance: float


class Font:
    def __init__(self, face: Any) -> None:
        self._font = hb.Font(face)
        self._font.scale = (EM, EM)

    def glyph(self, char: str) -> int:
        """The glyph for `char`, or 0."""
        return int(self._font.get_nominal_glyph(ord(char)) or 0)

    def advance(self, glyph: int) -> int:
        return int(self._font.get_glyph_h_advance(glyph))

    def box(self, glyph: int) -> Box:
        left, top, width, height = self._font.get_glyph_extents(glyph) or (0, 0, 0, 0)
        return Box(left, top + height, left + width, top)

    def draw(self, glyph: int, pen: "_Pen") -> None:
        self._font.draw_glyph_with_pen(glyph, pen)

    def shape(self, text: str, right_to_left: bool) -> list[Cluster]:
        """The clusters of `text` from left to right, joined and marked as its script requires."""
        buffer = hb.Buffer()
        buffer.add_codepoints(list(map(ord, text)))
        buffer.direction = "rtl" if right_to_left else "ltr"
        buffer.guess_segment_properties()
        hb.shape(self._font, buffer)
        glyphs: dict[int, list[Glyph]] = {}
        advances: dict[int, float] = {}
        for info, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
            pen = advances.get(info.cluster, 0)
            glyph = Glyph(self, info.codepoint, pen + place.x_offset, place.y_offset)
            glyphs.setdefault(info.cluster, []).append(glyph)
            advances[info.cluster] = pen + place.x_advance
        starts = sorted(glyphs)
        ends = dict(zip(starts, [*starts[1:], len(text)], strict=True))
        return [Cluster(text[at : ends[at]], tuple(glyphs[at]), advances[at]) for at in glyphs]


Point = tuple[float, float]


class _Pen:
    """Collects an outline as PDF path operators. HarfBuzz dictates the method names."""

    def __init__(self) -> None:
        self.operators: list[str] = []
        self._at: Point = (0, 0)

    def _add(self, operator: str, *points: Point) -> None:
        self.operators += [*(f"{x:.0f} {y:.0f}" for x, y in points), operator]
        self._at = points[-1]

    def moveTo(self, point: Point) -> None:
        self._add("m", point)

    def lineTo(self, point: Point) -> None:
        self._add("l", point)

    def curveTo(self, *points: Point) -> None:
        self._add("c", *points)

    def qCurveTo(self, control: Point, end: Point) -> None:
        handles = [((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3) for x, y in (self._at, end)]
        self._add("c", *handles, end)

    def closePath(self) -> None:
        self.operators.append("h")


@lru_cache(maxsize=4096)
def _outline(font: Font, glyph: int) -> str:
    pen = _Pen()
    font.draw(glyph, pen)
    return " ".join(pen.operators)


@cache
def card_font() -> Font:
    return Font(hb.Face(CARD_FONT_FILE.read_bytes()))


def font_folders() -> list[Path]:
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 - Path.home() raises where there is none
    if sys.platform == "win32":
        local = Path(os.environ.get("LOCALAPPDATA", home / "AppData" / "Local"))
        windows = Path(os.environ.get("WINDIR", "C:/Windows"))
        return [windows / "Fonts", local / "Microsoft" / "Windows" / "Fonts"]
    if sys.platform == "darwin":
        return [Path("/System/Library/Fonts"), Path("/Library/Fonts"), home / "Library" / "Fonts"]
    data = Path(os.environ.get("XDG_DATA_HOME") or home / ".local" / "share")
    return [
        Path("/usr/share/fonts"),
        Path("/usr/local/share/fonts"),
        data / "fonts",
        home / ".fonts",
    ]


@cache
def _system_files() -> list[tuple[str, Path]]:
    """Each font file with its name in lower case, the plainest first."""

    def rank(name: str) -> tuple[bool, bool, str]:
        return any(style in name for style in _STYLES), not name.startswith(_PREFERRED), name

    files = [
        (name.lower(), Path(folder, name))
        for root in font_folders()
        for folder, _, names in os.walk(root)
        for name in names
        # macOS's font of last resort has a placeholder for every character.
        if name.lower().endswith(_SUFFIXES) and not name.lower().startswith("lastresort")
    ]
    return sorted(files, key=lambda file: rank(file[0]))


@cache
def _system_font(path: Path) -> Font | None:
    try:
        face = hb.Face(hb.Blob.from_file_path(path))
    except (hb.HarfBuzzError, OSError, UnicodeError):
        return None
    permission = face.reference_table("OS/2").data[8:10]
    forbids_embedding = int.from_bytes(permission) & 0x000F == 0x0002
    return None if forbids_embedding else Font(face)


@lru_cache(maxsize=16384)
def fallback(text: str) -> Font | None:
    """A system font that can draw every character of `text`."""
    # What a private-use or unassigned character looks like in some font is an accident.
    if any(unicodedata.category(char) in ("Co", "Cs") for char in text):
        return None
    wide = unicodedata.east_asian_width(text[0]) in ("W", "F")
    script = "cjk" if wide else unicodedata.name(text[0], "?").split()[0].lower()
    files = _system_files()
    for _, path in [*(file for file in files if script in file[0]), *files]:
        font = _system_font(path)
        # Bitmap fonts have glyphs but no outlines.
        if font and all(map(font.glyph, text)) and _outline(font, font.glyph(text[0])):
            return font
    return None
