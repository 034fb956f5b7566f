"""Bringing a catalog's schema up to date, and refusing one that a newer version wrote."""

import re
import secrets
import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

from sqlalchemy import Connection

from workstation.errors import WorkstationError
from workstation.store.database import PATIENCE, Database, explained

# The newest migration. Knowing it here spares every start the import of Alembic.
HEAD = "0001"
MIGRATIONS = Path(__file__).with_name("migrations")


def stored_version(path: Path) -> str:
    """Read the schema version without changing a byte of the catalog."""
    # Closing a writable connection would fold in a leftover log; a read-only one leaves a new log.
    mode = "ro" if path.with_name(f"{path.name}-wal").exists() else "rw"
    # SQLite takes a Windows share only as a path with an empty host.
    address = re.sub("^file://(?!/)", "file:////", path.resolve().as_uri())
    with (
        explained(path),
        closing(sqlite3.connect(f"{address}?mode={mode}", PATIENCE, uri=True)) as connection,
    ):
        known = connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'alembic_version'")
        row = known.fetchall() and connection.execute("SELECT * FROM alembic_version").fetchone()
    if not row:
        raise WorkstationError(f"{path} is not a Cataloging Workstation catalog.")
    return str(row[0])


def upgrade(connection: Connection) -> None:
    run_migrations(connection, MIGRATIONS, HEAD)


def run_migrations(connection: Connection, scripts: Path, head: str) -> None:
    """Run the outstanding migrations inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(scripts).replace("%", "%%"))
    command.upgrade(config, head)


def open_current(path: Path) -> Database:
    """Open a catalog's database, first backing it up and migrating it if it is older."""
    version = stored_version(path)
    if version == HEAD:
        return Database(path)
    if version not in {script.name[:4] for script in (MIGRATIONS / "versions").glob("*.py")}:
        raise WorkstationError(
            f"The catalog in {path.parent} was written by a newer version of Cataloging "
            f"Workstation (format {version}; this version reads up to {HEAD}). It has not been "
            "changed. Install the newer version to open it."
        )
    database = Database(path)
    try:
        with database.writing() as connection:
            # Holding the write lock, so the backup is exactly what gets migrated, and only once.
            if connection.exec_driver_sql("SELECT * FROM alembic_version").scalar() != HEAD:
                _back_up(path, version)
                upgrade(connection)
    except BaseException:
        database.close()
        raise
    return database


def _back_up(path: Path, version: str) -> None:
    backup = path.parent / "backups" / f"format-{version}-{datetime.now():%Y%m%d-%H%M%S}.db"
    partial = backup.with_name(f"{secrets.token_hex(4)}.part")
    try:
        backup.parent.mkdir(exist_ok=True)
        try:
            with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(partial)) as to:
                source.backup(to)
            partial.replace(backup)
        finally:
            partial.unlink(missing_ok=True)
    except (OSError, sqlite3.Error) as error:
        raise WorkstationError(
            f"This catalog needs an upgrade, but its backup {backup} could not be written "
            f"({error}). It has not been changed."
        ) from error
