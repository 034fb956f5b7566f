"""How a station stands with its center, from its own catalog alone."""

import json
from dataclasses import dataclass

from workstation.catalog.catalog import Catalog
from workstation.store.notices import Notice, recent_notices
from workstation.store.outbox import waiting_changes
from workstation.sync.conflicts import OpenConflict, open_conflicts

_NOTICES_SHOWN = 500


@dataclass(frozen=True, slots=True)
class Status:
    url: str = ""  # empty until the catalog has joined
    read_only: bool = False
    last_sync: str = ""
    waiting: int = 0  # changes
    members: tuple[tuple[str, str], ...] = ()  # code and name
    conflicts: tuple[OpenConflict, ...] = ()
    notices: tuple[tuple[Notice, bool], ...] = ()  # each with whether it has been seen

    @property
    def unseen(self) -> list[Notice]:
        return [notice for notice, seen in self.notices if not seen]


def status_of(catalog: Catalog) -> Status:
    store = catalog.store
    if not (center := store.setting("center")):
        return Status()
    with store.database.reading() as connection:
        waiting, notices = waiting_changes(connection), recent_notices(connection, _NOTICES_SHOWN)
    return Status(
        json.loads(center)["url"],
        bool(store.setting("read_only")),
        store.setting("last_sync"),
        waiting,
        tuple(json.loads(store.setting("members", "{}")).items()),
        tuple(open_conflicts(catalog)),
        tuple(notices),
    )
