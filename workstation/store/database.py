"""Connections and transactions on one SQLite file that several programs may have open."""

import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, create_engine, event
from sqlalchemy.exc import DBAPIError, OperationalError

from workstation.errors import WorkstationError

PATIENCE = 60.0  # seconds to wait for another program's write
_ROWS_AT_ONCE = 500
_CAUSES = {
    "SQLITE_BUSY": "is kept busy by another program. Try again when that has finished",
    "SQLITE_FULL": "cannot grow because the disk is full. Make room and try again",
    "SQLITE_READONLY": "is read-only. Give yourself permission to write to its folder",
    "SQLITE_CANTOPEN": "cannot be opened. Check that you may write to its folder",
    "SQLITE_NOTADB": "is not a database, or is badly damaged. Restore it from a backup",
    "SQLITE_CORRUPT": "is damaged. Restore it from a backup",
    "SQLITE_IOERR": "could not be read or written. Check the disk and its free space",
}


def _error_name(error: BaseException | None) -> str:
    return "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])


@contextmanager
def explained(path: Path, what: str = "catalog") -> Iterator[None]:
    """Turn the failures that a person can do something about into plain words."""
    try:
        yield
    except (DBAPIError, sqlite3.Error) as error:
        cause = _CAUSES.get(_error_name(error.orig if isinstance(error, DBAPIError) else error))
        if cause is None:
            raise
        raise WorkstationError(f"The {what} {path} {cause}.") from error


def _configure(connection: sqlite3.Connection, _record: object) -> None:
    for pragma in (
        "page_size = 8192",  # a record averages 2 kB; smaller pages are left a third empty
        "synchronous = FULL",
        "cache_size = -48000",
        "wal_autocheckpoint = 8000",
        "journal_size_limit = 67108864",
    ):
        connection.execute(f"PRAGMA {pragma}")


class Database:
    def __init__(self, path: Path, what: str = "catalog") -> None:
        self.path, self._what = path, what
        self._engine = create_engine(
            URL.create("sqlite", database=str(path)),
            # We begin transactions ourselves, so that reads and DDL are inside them too.
            connect_args={"isolation_level": None, "timeout": PATIENCE},
            max_overflow=-1,
            pool_use_lifo=True,
        )
        event.listen(self._engine, "connect", _configure)

    def use_write_ahead_log(self) -> None:
        """Let readers and a writer work at once. The file remembers this."""
        with explained(self.path, self._what), self._engine.connect() as connection:
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One unchanging view of the catalog."""
        with explained(self.path, self._what), self._engine.connect() as connection:
            connection.exec_driver_sql("BEGIN")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """The only writer until the block ends. An exception rolls everything back."""
        with explained(self.path, self._what), self._engine.connect() as connection:
            _take_write_lock(connection)
            yield connection
            connection.commit()

    def close(self) -> None:
        self._engine.dispose()


def _take_write_lock(connection: Connection) -> None:
    # SQLite's own waiting backs off to 100 ms and would miss the gaps between a load's steps.
    deadline = time.monotonic() + PATIENCE
    connection.exec_driver_sql("PRAGMA busy_timeout = 3")
    try:
        while True:
            try:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
                return
            except OperationalError as error:
                if _error_name(error.orig) != "SQLITE_BUSY" or time.monotonic() > deadline:
                    raise
    finally:
        connection.exec_driver_sql(f"PRAGMA busy_timeout = {int(PATIENCE * 1000)}")


def insert_rows(connection: Connection, into: str, rows: Sequence[tuple[Any, ...]]) -> None:
    """Insert many rows to a statement: twice as fast as executemany, and without Python's lock."""
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        some = rows[start : start + _ROWS_AT_ONCE]
        values = ",".join([f"({','.join('?' * len(some[0]))})"] * len(some))
        # A statement that may ABORT makes SQLite journal it; any failure ends the transaction.
        connection.exec_driver_sql(
            f"INSERT OR FAIL INTO {into} VALUES {values}", tuple(chain.from_iterable(some))
        )
