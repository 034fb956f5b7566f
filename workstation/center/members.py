"""The center's libraries, their stations' tokens, and notices to them."""

import hashlib
import secrets
from dataclasses import dataclass

from sqlalchemy import Connection, select, update

from workstation.catalog.catalog import check_library_code
from workstation.center.database import set_setting, setting
from workstation.center.schema import libraries, notices, stations
from workstation.errors import WorkstationError
from workstation.store.notices import Notice
from workstation.store.store import now
from workstation.store.things import new_id
from workstation.store.writes import next_seq
from workstation.sync.protocol import Member, Standing

_NOTICES_SENT = 200


@dataclass(frozen=True, slots=True)
class Station:
    number: int
    library: str
    name: str
    added_at: str
    read_only: bool
    revoked: bool


_STATIONS = select(
    stations.c.seq,
    *(stations.c[n] for n in ("library", "name", "added_at", "read_only", "revoked")),
)


def _hashed(token: str) -> str:
    # 256 random bits cannot be guessed, so a slow password hash would add nothing.
    return hashlib.sha256(token.encode()).hexdigest()


def list_libraries(connection: Connection) -> list[Member]:
    rows = connection.execute(select(libraries).order_by(libraries.c.code))
    return [Member(code=row.code, name=row.name) for row in rows]


def _is_member(connection: Connection, code: str) -> bool:
    return connection.scalar(select(libraries.c.code).filter_by(code=code)) is not None


def add_library(connection: Connection, code: str, name: str = "") -> None:
    """A name given for a library that is there already replaces its old one."""
    check_library_code(code)
    if not _is_member(connection, code):
        connection.execute(libraries.insert().values(code=code, name=name))
    elif name:
        connection.execute(update(libraries).filter_by(code=code).values(name=name))
    set_setting(connection, "news", new_id())


def add_station(
    connection: Connection, library: str, name: str = "", read_only: bool = False
) -> str:
    """Gives the token, which is kept nowhere."""
    add_library(connection, library)
    # The prefix keeps it from starting with a dash, and lets secret scanners know it.
    token = f"cw_{secrets.token_urlsafe(32)}"
    facts = {"library": library, "name": name, "added_at": now(), "read_only": read_only}
    seq = next_seq(connection, stations)
    connection.execute(
        stations.insert().values(seq=seq, token_hash=_hashed(token), revoked=False, **facts)
    )
    return token


def list_stations(connection: Connection) -> list[Station]:
    return [Station(*row) for row in connection.execute(_STATIONS.order_by(stations.c.seq))]


def revoke(connection: Connection, number: int) -> None:
    if not connection.execute(update(stations).filter_by(seq=number).values(revoked=True)).rowcount:
        raise WorkstationError(f"There is no station {number}. “center stations” lists them.")


def station_for(connection: Connection, token: str) -> Station | None:
    query = _STATIONS.where(stations.c.token_hash == _hashed(token), ~stations.c.revoked)
    row = connection.execute(query).first()
    return Station(*row) if row else None


def post_notice(connection: Connection, text: str, library: str | None = None) -> None:
    if library is not None and not _is_member(connection, library):
        raise WorkstationError(f"{library} is not a member. “center libraries” lists them.")
    notice = {"id": new_id(), "made_at": now(), "text": text.replace("\0", ""), "library": library}
    connection.execute(notices.insert().values(seq=next_seq(connection, notices), **notice))
    set_setting(connection, "news", new_id())


def standing_of(connection: Connection, station: Station) -> Standing:
    newest = select(notices).order_by(notices.c.seq.desc()).limit(_NOTICES_SENT)
    rows = [
        row
        for audience in (station.library, None)
        for row in connection.execute(newest.filter_by(library=audience))
    ]
    return Standing(
        center=setting(connection, "id"),
        library=station.library,
        read_only=station.read_only,
        members=list_libraries(connection),
        notices=[Notice(r.id, r.made_at, r.text) for r in sorted(rows, key=lambda r: r.seq)],
        news=setting(connection, "news"),
    )
