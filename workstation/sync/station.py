"""A station's membership: joining a center, and what it remembers of it."""

import json
import os
from collections.abc import Collection
from dataclasses import asdict

from workstation.catalog.catalog import Catalog
from workstation.errors import ConsentError, WorkstationError
from workstation.store import notices, outbox
from workstation.store.notices import Notice
from workstation.sync.link import Address, Link
from workstation.sync.protocol import Standing
from workstation.sync.tokens import keep_token, kept_token

TOKEN_VARIABLE = "WORKSTATION_TOKEN"


def introduce(address: Address, token: str) -> Standing:
    """Ask the center whose token this is."""
    with Link(address, token) as link:
        return link.ask("/standing", Standing)


def join(
    catalog: Catalog, address: Address, token: str, standing: Standing, agreed: Collection[str] = ()
) -> list[Notice]:
    """Remember the center, and give its notices. The next sync sends all that is here.

    `agreed` holds the options of any ConsentError that a person has agreed to. A catalog that
    has taken the token's library code must be opened again.
    """
    center = catalog.store.setting("center_id")
    if standing.library != catalog.library:
        mismatch = (
            f"That token is for the library {standing.library}, "
            f"but this catalog belongs to {catalog.library}."
        )
        if center:
            raise WorkstationError(f"{mismatch} Ask for a token for {catalog.library}.")
        if "rename-library" not in agreed:
            offer = f"Change this catalog's library code to {standing.library}"
            raise ConsentError(mismatch, offer, "rename-library")
        catalog.store.rename_library(standing.library)
        with Catalog(catalog.folder) as renamed:
            return join(renamed, address, token, standing)
    if center not in ("", standing.center) and "other-center" not in agreed:
        offer = "Move to it, and send it all the master files, other members' records included"
        raise ConsentError(
            "That is not the center that this catalog belongs to.", offer, "other-center"
        )
    keep_token(catalog, token)
    new = remember(catalog, standing)
    if not standing.read_only:
        outbox.send_unknown_again(catalog.store)
    catalog.store.set_settings(
        {"center": json.dumps(asdict(address)), "center_id": standing.center}
    )
    return new


def remember(catalog: Catalog, standing: Standing) -> list[Notice]:
    """Gives the notices that are new to this station."""
    with catalog.store.database.writing() as connection:
        new = [notice for notice in standing.notices if notices.post(connection, notice)]
    members = json.dumps({member.code: member.name for member in standing.members})
    facts = {"members": members, "read_only": "yes" * standing.read_only, "news": standing.news}
    catalog.store.set_settings(facts)
    return new


def connect(catalog: Catalog) -> Link:
    address = catalog.store.setting("center")
    if not address:
        raise WorkstationError(
            "This catalog has not joined a center. “workstation join URL” does that."
        )
    token = kept_token(catalog) or os.environ.get(TOKEN_VARIABLE, "").strip()
    if not token:
        raise WorkstationError(
            f"This station's token cannot be found. Unlock the keyring, set {TOKEN_VARIABLE}, "
            "or join again."
        )
    return Link(Address(**json.loads(address)), token)
