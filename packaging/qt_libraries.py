"""The system libraries that Qt needs on Linux: which are lacking, and how to get them."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

import system
from system import SetupError, say

FONT = "a font"
PLATFORMS = ("xcb", "wayland", "offscreen")
# Each part of Qt, as its files under PySide6/Qt.
PARTS = {
    "widgets": "lib/libQt6PrintSupport.so.6",  # which links Core, DBus, Gui and Widgets
    "printers": "plugins/printsupport/*.so",
    **{name: f"plugins/platforms/libq{name}*.so" for name in PLATFORMS},
}

# Debian names a package for its library, libxcb-cursor0 for libxcb-cursor.so.0, but for these.
DEBIAN = {FONT: "fonts-dejavu-core", "libglib-2.0": "libglib2.0-0", "libz": "zlib1g"}
DEBIAN["libgthread-2.0"] = DEBIAN["libglib-2.0"]
# The longest key that begins a library's name gives its package.
ARCH = {
    FONT: "ttf-dejavu",
    "libEGL": "libglvnd",
    "libGL": "libglvnd",
    "libX11": "libx11",
    "libcups": "libcups",
    "libdbus": "dbus",
    "libfontconfig": "fontconfig",
    "libfreetype": "freetype2",
    "libglib": "glib2",
    "libgthread": "glib2",
    "libwayland": "wayland",
    "libxcb": "libxcb",
    "libxcb-cursor": "xcb-util-cursor",
    "libxcb-icccm": "xcb-util-wm",
    "libxcb-image": "xcb-util-image",
    "libxcb-keysyms": "xcb-util-keysyms",
    "libxcb-render-util": "xcb-util-renderutil",
    "libxcb-util": "xcb-util",
    "libxkbcommon": "libxkbcommon",
    "libxkbcommon-x11": "libxkbcommon-x11",
}
RPM_FONTS = {"dnf": "dejavu-sans-fonts", "zypper": "dejavu-fonts"}


def platforms(variables: Mapping[str, str]) -> list[str]:
    """The platform plugins that Qt will try, any one of which is enough."""
    if chosen := variables.get("QT_QPA_PLATFORM"):
        return [re.split("[-:]", name)[0] for name in chosen.split(";")]
    if not variables.get("WAYLAND_DISPLAY"):
        return ["xcb"]
    return ["wayland", "xcb"] if variables.get("DISPLAY") else ["wayland"]


def provide(environment: Path, usable: list[str]) -> None:
    """Install what Qt lacks, or say how. Stop only if no window could open."""
    if sys.platform != "linux":
        return
    tried = environment / "workstation.qt"
    # What the window can do without is looked for once, not at every start.
    if tried.exists() and _can_open(lacking(environment, ["widgets", *usable]), usable):
        return
    lacks, manager = _survey(environment), system.package_manager()
    if lacks and manager and system.install(manager, packages(manager, lacks.values())):
        lacks = _survey(environment)
    if lacks:
        message = f"Qt lacks {', '.join(sorted(set().union(*lacks.values())))}.\n"
        if manager:
            message += system.advice(manager, packages(manager, lacks.values()))
        else:
            message += "Install these with your system's package manager, then start again."
        if not _can_open(lacks, usable):
            raise SetupError(message)
        say(f"{message}\nGoing on without them.")
    with suppress(OSError):  # another user's environment can be read but not written
        tried.touch()


def lacking(environment: Path, parts: Iterable[str]) -> dict[str, set[str]]:
    """The libraries that the loader cannot find, for each part of Qt that has any."""
    lacks = {}
    for part in PARTS.keys() & parts:
        files = list(environment.glob(f"lib/python*/site-packages/PySide6/Qt/{PARTS[part]}"))
        if files and shutil.which("ldd"):
            listing = _output(["ldd", *map(str, files)])
            if names := set(re.findall(r"(\S+) => not found", listing)):
                lacks[part] = names
    return lacks


def packages(manager: str, lacks: Iterable[set[str]]) -> list[str]:
    return sorted({_package(manager, library) for names in lacks for library in names})


def _package(manager: str, library: str) -> str:
    name, _, version = library.partition(".so.")
    if manager == "apt-get":
        by_rule = name.lower().replace("_", "-") + ("-" if name[-1].isdigit() else "") + version
        return DEBIAN.get(name, by_rule)
    if manager == "pacman":
        return ARCH.get(max(filter(name.startswith, ARCH), key=len, default=""), f"{name}.so")
    # dnf and zypper find a package by the library that it provides.
    return RPM_FONTS[manager] if library == FONT else f"{library}()(64bit)"


def _survey(environment: Path) -> dict[str, set[str]]:
    return lacking(environment, PARTS) | ({} if _has_font() else {"text": {FONT}})


def _can_open(lacks: dict[str, set[str]], usable: list[str]) -> bool:
    return "widgets" not in lacks and any(name not in lacks for name in usable)


def _has_font() -> bool:
    if shutil.which("fc-list"):
        return bool(_output(["fc-list"]).strip())
    folders = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")
    return any(any(Path(folder).expanduser().rglob("*.[ot]t[fc]")) for folder in folders)


def _output(command: list[str]) -> str:
    variables = os.environ | {"LC_ALL": "C"}
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, env=variables)
    return done.stdout.decode(errors="replace")
