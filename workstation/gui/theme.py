"""Colors, spacing and icons, light and dark."""

import tomllib
from functools import cache
from string import Template

from PySide6.QtCore import QByteArray, QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from workstation.files import resource

# The one spacing scale.
XS, S, M, L = 4, 8, 12, 24

APPEARANCES = {"system": "Follow the system", "light": "Light", "dark": "Dark"}
# Each color by name: light, then dark.
_COLORS = {
    "window": ("#f3f2ee", "#1b1f23"),
    "surface": ("#ffffff", "#24292e"),
    "stripe": ("#f9f8f5", "#282e34"),
    "field": ("#ffffff", "#1d2226"),
    "focused": ("#f5fbfd", "#1d2a30"),
    "text": ("#1f262c", "#e6e9ec"),
    "muted": ("#5c666f", "#a3adb6"),
    "hint": ("#8b939b", "#737d86"),
    "border": ("#b9bec2", "#525b64"),
    "rule": ("#dfded8", "#353c43"),
    "accent": ("#1f5f74", "#7cc0d6"),
    "on_accent": ("#ffffff", "#10242b"),
    "ticked": ("#1f5f74", "#2f7d96"),
    "selection": ("#d8eaf0", "#2f4a56"),
    "error": ("#b3261e", "#ff9c92"),
    "error_field": ("#fdf3f2", "#3a2525"),
    "warning": ("#8a5a00", "#ecc069"),
    "rail": ("#1d3640", "#12171a"),
    "rail_active": ("#31596a", "#2b414b"),
    "on_rail": ("#e9f1f4", "#dde7eb"),
}
_ROLES = {
    "window": (QPalette.ColorRole.Window,),
    "surface": (QPalette.ColorRole.Base, QPalette.ColorRole.Button),
    "stripe": (QPalette.ColorRole.AlternateBase,),
    "text": (QPalette.ColorRole.WindowText, QPalette.ColorRole.Text, QPalette.ColorRole.ButtonText),
    "hint": (QPalette.ColorRole.PlaceholderText,),
    "accent": (QPalette.ColorRole.Highlight, QPalette.ColorRole.Accent),
    "on_accent": (QPalette.ColorRole.HighlightedText,),
}


def color(name: str) -> QColor:
    dark = QGuiApplication.palette().window().color().lightness() < 128
    return QColor(_COLORS[name][dark])


def apply_theme(appearance: str = "system") -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = system_is_dark if appearance == "system" else appearance == "dark"
    colors = {name: pair[dark] for name, pair in _COLORS.items()}
    size = application.font().pointSizeF()
    sizes = {"small": size - 1, "large": size + 3, "huge": size + 9}
    files = {
        name: resource(f"icons/{name}.svg").as_posix() for name in ("chevron", "close", "tick")
    }
    rules = Template(resource("window.qss").read_text("utf-8")).substitute(colors | sizes | files)
    if rules == application.styleSheet():
        return
    if not application.styleSheet():
        application.setStyle("Fusion")
    palette = QPalette(QColor(colors["surface"]), QColor(colors["window"]))
    for name, roles in _ROLES.items():
        for role in roles:
            palette.setColor(role, QColor(colors[name]))
            if name == "text":
                palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(colors["hint"]))
    application.setPalette(palette)
    application.setStyleSheet(rules)
    application.setWindowIcon(QIcon(str(resource("icons/workstation.svg"))))


@cache
def _outline(name: str, ink: str) -> QSvgRenderer:
    path = tomllib.loads(resource("icons/icons.toml").read_text("utf-8"))[name]
    drawing = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="{path}" fill="none"'
        f' stroke="{ink}" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    return QSvgRenderer(QByteArray(drawing.encode()))


class _ThemedIcon(QIconEngine):
    """Drawn when asked for, so that it is sharp at any scale and follows the theme."""

    def __init__(self, name: str, ink: str) -> None:
        super().__init__()
        self._name, self._ink = name, ink

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, _: QIcon.State) -> None:
        ink = color("border" if mode == QIcon.Mode.Disabled else self._ink)
        _outline(self._name, ink.name()).render(painter, QRectF(rect))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, QRect(QPoint(), size), mode, state)
        return pixmap

    def clone(self) -> QIconEngine:
        return _ThemedIcon(self._name, self._ink)


@cache
def icon(name: str, ink: str = "muted") -> QIcon:
    return QIcon(_ThemedIcon(name, ink))
