import re
import tomllib
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support import ROOT

PLATFORMS = [
    {"sys_platform": "linux", "platform_system": "Linux", "os_name": "posix"},
    {"sys_platform": "darwin", "platform_system": "Darwin", "os_name": "posix"},
    {"sys_platform": "win32", "platform_system": "Windows", "os_name": "nt"},
]


def test_everything_needed_on_any_platform_has_a_plain_pin_that_fits():
    lines = (ROOT / "packaging" / "constraints.txt").read_text("ascii").splitlines()
    lines = [line for line in lines if not line.startswith("#")]
    assert [line for line in lines if not re.fullmatch(r"[a-z0-9-]+==[\w.]+", line)] == []
    pins = dict(line.split("==") for line in lines)

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    waiting = project["dependencies"] + project["optional-dependencies"]["dev"]
    unseen = {canonicalize_name(found.name): found for found in metadata.distributions()}
    while waiting:
        needed = Requirement(waiting.pop())
        if needed.marker and not any(needed.marker.evaluate(p) for p in PLATFORMS):
            continue
        name = canonicalize_name(needed.name)
        assert name in pins
        assert pins[name] in needed.specifier, needed
        if name in unseen:
            waiting += unseen.pop(name).requires or []
