"""Notices for the person at this station. They wait until read, and interrupt nobody."""

from dataclasses import dataclass

from sqlalchemy import Connection, select, update

from workstation.store.schema import notices
from workstation.store.store import Store


@dataclass(frozen=True, slots=True)
class Notice:
    id: str
    made_at: str
    text: str


def post(connection: Connection, notice: Notice) -> bool:
    """False if the station has had this one already."""
    row = {"id": notice.id, "made_at": notice.made_at, "text": notice.text, "seen": False}
    return connection.execute(notices.insert().prefix_with("OR IGNORE").values(row)).rowcount > 0


def recent_notices(connection: Connection, limit: int) -> list[tuple[Notice, bool]]:
    """Newest first, each with whether it has been seen."""
    rows = connection.execute(select(notices).order_by(notices.c.seq.desc()).limit(limit))
    return [(Notice(row.id, row.made_at, row.text), row.seen) for row in rows]


def mark_seen(store: Store, ids: list[str]) -> None:
    with store.database.writing() as connection:
        connection.execute(update(notices).where(notices.c.id.in_(ids)).values(seen=True))
