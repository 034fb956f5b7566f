"""The history of changes, and undo."""

from typing import Annotated

import typer

from workstation.cli import terminal
from workstation.cli.terminal import AsJson, Limit, finish, say, show
from workstation.errors import WorkstationError
from workstation.files import printable


def history(
    context: typer.Context,
    limit: Limit = 20,
    as_json: AsJson = False,
) -> None:
    """List the changes to the catalog, newest first."""
    from workstation.store.history import recent_changes

    with terminal.open_catalog(context) as catalog, catalog.store.reading() as reader:
        entries = recent_changes(reader, limit)
    if not as_json:
        for e in entries:
            when = f"{e.made_at.astimezone():%Y-%m-%d %H:%M}"
            show("\t".join([e.id, when, e.who, e.name, e.state]).rstrip())
    rows = [
        {"id": e.id, "name": e.name, "author": e.author, "made_at": e.made_at.isoformat()}
        | {"library": e.library, "undone": e.undone, "finished": e.finished}
        for e in entries
    ]
    finish(as_json, {"changes": rows})


def undo(
    context: typer.Context,
    change: Annotated[
        str | None, typer.Argument(help="An id from history. By default, the latest change.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Take back a change, however old. Later edits stay."""
    from workstation.catalog.changes import describe_kept
    from workstation.store.history import next_to_undo
    from workstation.store.undo import undo as take_back

    with terminal.open_catalog(context) as catalog, terminal.progress_bar("Undoing") as advance:
        if change is None:
            with catalog.store.reading() as reader:
                latest = next_to_undo(reader, catalog.store.station)
            if latest is None:
                raise WorkstationError("There is nothing to undo.")
            change = latest.id
        report = take_back(catalog.store, printable(change), advance)
        kept = describe_kept(catalog, report.kept)
    for line in kept:
        say(f"Left in place for the sake of a later edit: {line}")
    say(f"{report.name}." if report.reverted else "Nothing was left to take back.")
    finish(as_json, {"reverted": report.reverted, "kept": kept}, look=bool(kept))
