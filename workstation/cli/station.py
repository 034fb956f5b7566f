"""Joining a center, syncing with it, and settling conflicts."""

import getpass
import os
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from workstation.cli import terminal
from workstation.cli.terminal import AsJson, finish, say, show
from workstation.errors import ConsentError, WorkstationError
from workstation.words import counted


def _token() -> str:
    """Never an argument, which the process list and the shell's history would show."""
    if token := os.environ.get("WORKSTATION_TOKEN", "").strip():
        return token
    token = getpass.getpass("Station token: ") if sys.stdin.isatty() else sys.stdin.readline()
    if not token.strip():
        raise WorkstationError("No token was given. Type it when asked, or set WORKSTATION_TOKEN.")
    return token.strip()


def join(
    context: typer.Context,
    url: Annotated[str, typer.Argument(metavar="URL", help="The center's address.")],
    trust: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The center's own certificate, in PEM.")
    ] = None,
    allow_http: Annotated[
        bool, typer.Option("--allow-http", help="Allow plain http beyond this computer.")
    ] = False,
    rename_library: Annotated[
        bool, typer.Option("--rename-library", help="Take the token's library code.")
    ] = False,
    other_center: Annotated[
        bool, typer.Option("--other-center", help="Leave the present center for this one.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Join a center and sync for the first time. Makes the catalog if there is none."""
    from workstation.catalog.catalog import Catalog, is_catalog
    from workstation.sync import station
    from workstation.sync.link import address_of

    address = address_of(url, trust, allow_http)
    token, folder = _token(), context.obj.folder
    agreed = ["rename-library"] * rename_library + ["other-center"] * other_center
    standing = station.introduce(address, token)
    catalog = Catalog(folder) if is_catalog(folder) else Catalog.create(folder, standing.library)
    try:
        with catalog:
            notices = station.join(catalog, address, token, standing, agreed)
    except ConsentError as error:
        raise WorkstationError(f"{error} {error.offer}? Then add --{error.option}.") from error
    for notice in notices:
        say(f"notice: {notice.text}")
    say(f"{standing.library} has joined the center at {address.url}.")
    sync(context, as_json)


def sync(context: typer.Context, as_json: AsJson = False) -> None:
    """Send this station's changes to its center, and fetch everyone else's."""
    from workstation.sync import exchange
    from workstation.sync.conflicts import open_conflicts
    from workstation.sync.station import connect

    with (
        terminal.open_catalog(context) as catalog,
        connect(catalog) as link,
        terminal.progress_bar("Syncing") as advance,
    ):
        report = exchange.sync(catalog, link, advance)
        waiting = sum(conflict.ours for conflict in open_conflicts(catalog))
    for notice in report.notices:
        say(f"notice: {notice.text}")
    say(f"{report.pushed:,} pushed, {report.pulled:,} pulled.")
    if waiting:
        say(f"{counted(waiting, 'conflict')} to settle, at the Center desk or with “conflicts”.")
    result = {"pushed": report.pushed, "pulled": report.pulled, "refused": report.refused}
    more = {"conflicts": waiting, "notices": [notice.text for notice in report.notices]}
    finish(as_json, result | more, look=bool(waiting or report.refused))


def conflicts(
    context: typer.Context,
    settle: Annotated[
        str | None, typer.Option(metavar="ID", help="A clash's id, from the list.")
    ] = None,
    keep: Annotated[
        Literal["mine", "theirs", "both"] | None, typer.Option(help="With --settle.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the values that two stations both changed, or choose between them."""
    from workstation.sync.conflicts import open_conflicts, resolve

    if (settle is None) != (keep is None):
        raise WorkstationError("--settle and --keep go together.")
    with terminal.open_catalog(context) as catalog:
        if settle and keep:
            found = (c for c in open_conflicts(catalog) if any(k.id == settle for k in c.clashes))
            if (conflict := next(found, None)) is None:
                raise WorkstationError(f"No clash {settle} is waiting.")
            resolve(catalog, conflict, {settle: keep})
        rows = [
            {"id": clash.id, "about": conflict.name, "stands": clash.stands}
            | dict(zip(("base", "mine", "theirs"), clash.texts(conflict.leader), strict=True))
            for conflict in open_conflicts(catalog)
            for clash in conflict.clashes
        ]
    for row in [] if as_json else rows:
        show(f"{row['id']}\t{row['about']}")
        for side in ("base", "mine", "theirs"):
            show(f"  {'*' if side == row['stands'] else ' '} {side:7}{row[side]}")
    say(
        f"{counted(len(rows), 'clash', 'clashes')} waiting."
        + (" * marks what stands." if rows else "")
    )
    finish(as_json, {"conflicts": rows})
