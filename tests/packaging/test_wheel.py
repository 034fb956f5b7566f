"""The program installed away from the checkout. Its dependencies are those of the test run."""

import json
import os
import shutil
import subprocess
import sys

import pypdfium2
import pytest

from tests.support import ROOT, peer

LEFT_BY_PYTHON = shutil.ignore_patterns("__pycache__")


def run(*command, cwd, **variables):
    # Git's own variables, set when a hook runs the tests, would point at the real repository.
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("GIT_", "PYTHONPATH"))}
    done = subprocess.run(
        command, cwd=cwd, env=inherited | variables, capture_output=True, stdin=subprocess.DEVNULL
    )
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return done.stdout


def files(folder):
    paths = [p for p in folder.rglob("*") if p.is_file() and "__pycache__" not in p.parts]
    return {path.relative_to(folder).as_posix(): path.stat().st_size for path in paths}


def built_wheel(source):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
    (wheel,) = (source / "dist").glob("*.whl")
    return wheel


def git_url(source):
    git = [peer("git"), "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], ["commit", "-m", "All"]):
        run(*git, *step, cwd=source, GIT_CONFIG_GLOBAL=os.devnull)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("offer", [built_wheel, git_url])
def test_an_installed_copy_is_whole_and_runs(offer, tmp_path):
    source, site, desk = tmp_path / "source", tmp_path / "site", tmp_path / "desk"
    for name in ("workstation", "resources"):
        shutil.copytree(ROOT / name, source / name, ignore=LEFT_BY_PYTHON)
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", ".gitattributes"):
        shutil.copy(ROOT / name, source)
    resources = {f"resources/{name}": size for name, size in files(source / "resources").items()}
    wanted = files(source / "workstation") | resources

    pip = [sys.executable, "-m", "pip", "install", "--disable-pip-version-check", "--no-compile"]
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]
    run(*pip, *offline, "--target", site, offer(source), cwd=tmp_path)
    source.rename(tmp_path / "gone")
    assert files(site / "workstation") == wanted

    def python(*arguments):
        return run(sys.executable, *arguments, cwd=desk, PYTHONPATH=str(site))

    desk.mkdir()
    where = python("-c", "import json, workstation; print(json.dumps(workstation.__path__))")
    assert json.loads(where) == [str(site / "workstation")]
    program = ("-m", "workstation", "--catalog", "books")
    python(*program, "init", "--library", "XYZ", "--sample")
    found = json.loads(python(*program, "search", "prejudice", "--json"))
    assert any("prejudice" in hit["title"].lower() for hit in found["hits"])
    python(*program, "cards", "--pdf", "cards.pdf", "--query", "prejudice")
    with pypdfium2.PdfDocument(desk / "cards.pdf") as cards:
        assert "Austen" in cards[0].get_textpage().get_text_range()
