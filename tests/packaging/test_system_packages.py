"""What start.py decides about system packages, on a pretended Linux machine."""

import importlib.util
import subprocess
import sys
from types import SimpleNamespace

import pytest

import qt_libraries
import system
from environment import Environment
from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")
FILES = {
    "libEGL.so.1": "lib/libQt6PrintSupport.so.6",
    "libxcb-cursor.so.0": "plugins/platforms/libqxcb.so",
    "libwayland-cursor.so.0": "plugins/platforms/libqwayland.so",
}


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """Debian, with a font, every library, and a user whose sudo asks for a password."""
    state = SimpleNamespace(lacks=set(), font="DejaVu", user=1000, sudo=1, ran=[], online=True)
    for name in FILES.values():
        path = tmp_path / "lib/python3/site-packages/PySide6/Qt" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()

    def ask(command, **_):
        lacks = [library for library in state.lacks if command[-1].endswith(FILES[library])]
        listing = "\tlibc.so.6 => /lib/libc.so.6\n" + "".join(
            f"\t{n} => not found\n" for n in lacks
        )
        said = state.font if command == ["fc-list"] else listing
        return SimpleNamespace(stdout=said.encode(), returncode=state.sudo)

    def do(command, **_):
        state.ran.append(" ".join(command))
        if "install" in command and state.online:
            state.lacks, state.font = set(), "DejaVu"
        return 0 if state.online else 100

    monkeypatch.setattr(subprocess, "run", ask)
    monkeypatch.setattr(subprocess, "call", do)
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr("os.geteuid", lambda: state.user)
    return state


def test_a_complete_machine_is_left_alone(machine, tmp_path, capsys):
    machine.user = 0
    qt_libraries.provide(tmp_path, ["xcb"])
    assert (machine.ran, capsys.readouterr().err) == ([], "")


@pytest.mark.parametrize(("user", "sudo", "prefix"), [(0, 1, ""), (1000, 0, "sudo -n ")])
def test_only_what_is_lacking_is_installed(machine, tmp_path, user, sudo, prefix):
    machine.lacks, machine.font, machine.user, machine.sudo = {"libEGL.so.1"}, "", user, sudo
    qt_libraries.provide(tmp_path, ["xcb"])
    update, install = machine.ran
    assert update.startswith(f"{prefix}apt-get update")
    assert install.startswith(f"{prefix}env ")
    assert "recommends fonts-dejavu-core libegl1 -qq" in install


def test_without_the_right_to_install_the_command_is_named(machine, tmp_path):
    qt_libraries.provide(tmp_path, ["xcb"])
    machine.lacks = {"libxcb-cursor.so.0"}
    with pytest.raises(system.SetupError, match=r"sudo apt-get install .* libxcb-cursor0\n"):
        qt_libraries.provide(tmp_path, ["xcb"])
    assert machine.ran == []


def test_a_failed_install_names_the_command(machine, tmp_path):
    machine.lacks, machine.user, machine.online = {"libEGL.so.1"}, 0, False
    with pytest.raises(system.SetupError, match=r"&& apt-get install .* libegl1\n"):
        qt_libraries.provide(tmp_path, ["offscreen"])


def test_what_the_window_can_do_without_is_mentioned_once(machine, tmp_path, capsys):
    machine.lacks = {"libxcb-cursor.so.0"}
    for _ in range(2):
        qt_libraries.provide(tmp_path, ["wayland", "xcb"])
    assert capsys.readouterr().err.count("libxcb-cursor0") == 1


def test_debian_without_venv_is_told_its_package(machine, tmp_path, monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(system.SetupError, match=r"sudo apt-get install .* python3\.\d+-venv"):
        Environment(ROOT, tmp_path / "new").prepare(dev=False)


@pytest.mark.parametrize(
    ("manager", "library", "package"),
    [
        ("apt-get", "libX11-xcb.so.1", "libx11-xcb1"),
        ("apt-get", "libX11.so.6", "libx11-6"),
        ("apt-get", "libdbus-1.so.3", "libdbus-1-3"),
        ("apt-get", "libgthread-2.0.so.0", "libglib2.0-0"),
        ("dnf", "libEGL.so.1", "libEGL.so.1()(64bit)"),
        ("zypper", qt_libraries.FONT, "dejavu-fonts"),
        ("pacman", "libxcb-render.so.0", "libxcb"),
        ("pacman", "libxcb-render-util.so.0", "xcb-util-renderutil"),
    ],
)
def test_package_names(manager, library, package):
    assert qt_libraries.packages(manager, [{library}]) == [package]


@pytest.mark.parametrize(
    ("variables", "platforms"),
    [
        ({"DISPLAY": ":0"}, ["xcb"]),
        ({"DISPLAY": ":0", "WAYLAND_DISPLAY": "w"}, ["wayland", "xcb"]),
        ({"DISPLAY": ":0", "QT_QPA_PLATFORM": "wayland-egl;offscreen"}, ["wayland", "offscreen"]),
    ],
)
def test_platforms(variables, platforms):
    assert qt_libraries.platforms(variables) == platforms
