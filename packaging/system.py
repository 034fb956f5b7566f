"""Messages, and the Linux package managers."""

import os
import shlex
import shutil
import subprocess
import sys

INSTALL = {
    "apt-get": ["apt-get", "install", "-y", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "zypper": ["zypper", "--non-interactive", "install"],
    "pacman": ["pacman", "-S", "--needed", "--noconfirm"],
}


class SetupError(Exception):
    """Its message says what happened and what to do."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def run(command: list[str], variables: dict[str, str] | None = None, keep: int = -1) -> bool:
    """Run a step of the set-up, leaving standard input and output to the program itself.

    The step keeps the file descriptor `keep` open.
    """
    inherited = [keep] if keep >= 0 and sys.platform != "win32" else []
    return not subprocess.call(
        command, stdin=subprocess.DEVNULL, stdout=2, env=variables, pass_fds=inherited
    )


def package_manager() -> str | None:
    return next((name for name in INSTALL if shutil.which(name)), None)


def install(manager: str, packages: list[str]) -> bool:
    """Install system packages, if that needs no password."""
    prefix = _as_root()
    if prefix is None:
        return False
    say(f"Installing system packages: {' '.join(packages)}")
    command = INSTALL[manager] + packages
    if manager == "apt-get":
        # A new machine has no package lists. If this fails, the old lists may still serve.
        run([*prefix, "apt-get", "update", "-qq"])
        patience = ["-qq", "-o", "DPkg::Lock::Timeout=120"]
        command = ["env", "DEBIAN_FRONTEND=noninteractive", *command, *patience]
    return run(prefix + command)


def advice(manager: str, packages: list[str]) -> str:
    sudo = "" if _is_root() else "sudo "
    command = sudo + shlex.join(INSTALL[manager] + packages)
    if manager == "apt-get":
        command = f"{sudo}apt-get update && {command}"
    return f"Run this, then start again:\n\n    {command}\n"


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def _as_root() -> list[str] | None:
    if _is_root():
        return []
    if shutil.which("sudo"):
        asked = subprocess.run(
            ["sudo", "-n", "true"], stdin=subprocess.DEVNULL, capture_output=True
        )
        if asked.returncode == 0:
            return ["sudo", "-n"]
    return None
