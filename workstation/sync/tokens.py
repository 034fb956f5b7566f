"""A station's token: in the system's keyring, or else in a file that only its user reads."""

import os
from pathlib import Path

from workstation.catalog.catalog import Catalog
from workstation.errors import WorkstationError

_SERVICE = "Cataloging Workstation"


def _file(catalog: Catalog) -> Path:
    return catalog.folder / "station-token"


def keep_token(catalog: Catalog, token: str) -> None:
    import keyring

    try:
        keyring.set_password(_SERVICE, catalog.store.station, token)
        in_keyring = keyring.get_password(_SERVICE, catalog.store.station) == token
    except Exception:  # each backend fails in its own way: locked, absent, no session bus
        in_keyring = False
    try:
        _file(catalog).unlink(missing_ok=True)
        if not in_keyring:
            descriptor = os.open(_file(catalog), os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
            with os.fdopen(descriptor, "w", encoding="ascii") as stream:
                stream.write(token)
    except OSError as error:
        raise WorkstationError(
            f"Cannot keep the token in {_file(catalog)}: {error.strerror}."
        ) from error


def kept_token(catalog: Catalog) -> str | None:
    try:
        return _file(catalog).read_text("ascii").strip()
    except (OSError, UnicodeError):
        import keyring

    try:
        return keyring.get_password(_SERVICE, catalog.store.station)
    except Exception:
        return None
