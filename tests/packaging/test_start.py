"""start.py run for real, offline, in a small checkout whose one dependency is a local wheel."""

import ast
import json
import os
import shutil
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

import launcher
from tests.support import ROOT

PROGRAM = """
import json, os, sys, ink
print(json.dumps([ink.VERSION, sys.argv[1:], sys.stdin.read(), os.getcwd(), __file__]))
sys.exit(7)
"""
PROJECT = """
[project]
dependencies = ["ink"]
optional-dependencies.dev = ["not-among-the-wheels"]
"""


def write_wheel(folder, version):
    info = f"ink-{version}.dist-info"
    with zipfile.ZipFile(folder / f"ink-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr("ink.py", f"VERSION = {version}")
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: ink\nVersion: {version}")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        wheel.writestr(f"{info}/RECORD", f"ink.py,,\n{info}/METADATA,,\n{info}/WHEEL,,\n")


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    made = tmp_path / "my checkout é"
    shutil.copytree(ROOT / "packaging", made / "packaging")
    (made / "workstation").mkdir()
    (made / "workstation" / "__init__.py").touch()
    (made / "workstation" / "__main__.py").write_text(PROGRAM)
    (made / "pyproject.toml").write_text(PROJECT)
    pin(made, 1)
    (tmp_path / "wheels").mkdir()
    monkeypatch.delenv("WORKSTATION_VENV", raising=False)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", (tmp_path / "wheels").as_uri())
    monkeypatch.chdir(tmp_path)
    return made


def pin(checkout, version):
    (checkout / "packaging" / "constraints.txt").write_text(f"ink=={version}\n")


def start(checkout, *arguments):
    command = [sys.executable, checkout / "packaging" / "start.py", *(arguments or ["keys"])]
    return subprocess.run(command, input="typed", capture_output=True, text=True)


def test_the_life_of_an_environment(checkout, tmp_path, monkeypatch):
    """One test, because each new environment costs seconds."""
    failed = start(checkout)
    assert (failed.returncode, failed.stdout) == (2, "")
    assert "Start again to retry" in failed.stderr

    # The retry, twice at once, beside a namesake package that must not be run.
    write_wheel(tmp_path / "wheels", 1)
    write_wheel(tmp_path / "wheels", 2)
    (tmp_path / "workstation").mkdir()
    (tmp_path / "workstation" / "__init__.py").write_text("raise SystemExit('namesake')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    (checkout / ".venv" / "half-installed").touch()
    with ThreadPoolExecutor() as pool:
        both = list(pool.map(lambda _: start(checkout, "search", "a b", ""), range(2)))
    here, program = str(tmp_path), str(checkout / "workstation" / "__main__.py")
    for done in both:
        assert done.returncode == 7, done.stderr
        assert json.loads(done.stdout) == [1, ["search", "a b", ""], "typed", here, program]
    assert sum("Installing" in done.stderr for done in both) == 1
    assert not (checkout / ".venv" / "half-installed").exists()

    # Failing to get the test tools leaves the program ready, and a ready start is silent.
    assert start(checkout, "test").returncode == 2
    ready = start(checkout)
    assert (ready.returncode, ready.stderr) == (7, "")

    pin(checkout, 2)
    assert json.loads(start(checkout).stdout)[0] == 2

    shutil.rmtree(tmp_path / "wheels")
    moved = checkout.rename(tmp_path / "moved")
    assert json.loads(start(moved).stdout)[-1] == str(moved / "workstation" / "__main__.py")


def test_a_folder_of_other_files_is_not_made_an_environment(checkout, tmp_path, monkeypatch):
    monkeypatch.setenv("WORKSTATION_VENV", str(checkout / "workstation"))
    refused = start(checkout)
    assert refused.returncode == 2
    assert "holds other files" in refused.stderr
    assert {path.suffix for path in (checkout / "workstation").iterdir()} == {".py"}


def test_an_environment_made_by_someone_else_is_never_emptied(checkout):
    (checkout / ".venv").mkdir()
    (checkout / ".venv" / "pyvenv.cfg").write_text("theirs")
    assert "has lost its Python" in start(checkout).stderr
    assert (checkout / ".venv" / "pyvenv.cfg").read_text() == "theirs"


def start_as_python_3_8(path):
    script = ROOT / "packaging" / "start.py"
    pretend = (
        "import runpy, subprocess, sys; sys.version_info = (3, 8, 0); del sys.argv[0];"
        "runpy.run_path(sys.argv[0], run_name='__main__')"
    )
    variables = os.environ | {"PATH": str(path), "WORKSTATION_VENV": str(ROOT / "packaging")}
    command = [sys.executable, "-c", pretend, script]
    return subprocess.run(command, env=variables, capture_output=True, text=True)


@pytest.mark.skipif(os.name == "nt", reason="Windows finds Python without the PATH")
def test_an_old_python_says_so_or_hands_over_to_a_newer(tmp_path):
    alone = start_as_python_3_8(tmp_path)
    assert alone.returncode == 2
    assert "needs Python 3.11 to 3.15, and this is Python 3.8" in alone.stderr

    (tmp_path / "python3.12").symlink_to(sys.executable)
    assert "holds other files" in start_as_python_3_8(tmp_path).stderr  # the launcher's words


def test_start_py_has_no_syntax_that_an_old_python_would_trip_on():
    tree = ast.parse((ROOT / "packaging" / "start.py").read_text("ascii"), feature_version=(3, 4))
    newer = (ast.JoinedStr, ast.Starred, ast.AnnAssign, ast.FunctionDef)
    assert [node for node in ast.walk(tree) if isinstance(node, newer)] == []


@pytest.mark.parametrize(
    ("line", "window"),
    [
        ("", True),
        ("--catalog search", True),
        ("--catalog=books", True),
        ("--catalog books search moby", False),
        ("--catalog", False),
        ("--help", False),
        ("cards --pdf out.pdf", False),
    ],
)
def test_only_the_window_needs_qt(line, window):
    assert launcher.opens_window(line.split()) is window


def test_tests_use_every_core_unless_they_cannot():
    assert launcher.pytest_arguments(["-k", "x"]) == ["-n", "auto", "-k", "x"]
    assert launcher.pytest_arguments(["-p", "no:xdist"]) == ["-p", "no:xdist"]


def test_a_skip_fails_in_ci(tmp_path):
    (tmp_path / "test_a.py").write_text("import pytest\ndef test(): pytest.skip('no yaz')")
    plugins = ["-p", "tests.packaging.no_skips"]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *plugins],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "Nothing may skip in CI. Skipped: no yaz" in done.stdout
