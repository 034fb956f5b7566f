"""A real center on loopback, on each database, with every record of the test data."""

import json
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from tests.centers import Served, command, new_master, own_postgres, sync_now
from tests.support import DATA, flat
from workstation.catalog.catalog import Catalog
from workstation.catalog.loading import load_files, load_sample
from workstation.catalog.masters import find_title, revise_master
from workstation.catalog.search import find
from workstation.center.database import Database
from workstation.store.incoming import cursor_of
from workstation.store.travelling import ChangeNote
from workstation.sync.link import Address, Link
from workstation.sync.protocol import Page, Pull, Push, PushResult

JOIN_GOAL, EDIT_GOAL = 60, 0.2  # seconds
CLIENTS, TURNS = 8, 100


def timed_command(catalog, *arguments, token=""):
    start = time.perf_counter()
    run = command("--catalog", catalog, *arguments, "--json", token=token)
    done = subprocess.run(**run, capture_output=True, check=True)
    return time.perf_counter() - start, json.loads(done.stdout)


def one_edit(catalog):
    """As the window does it: a new connection, pull, push, pull."""
    seconds = []
    for turn in range(30):
        marc = find_title(catalog, str(turn + 1)).marc
        revise_master(catalog, str(turn + 1), f"{marc}\x1e500  \x1faEdited {time.time()}.")
        start = time.perf_counter()
        assert sync_now(catalog).pushed == 1
        seconds.append(time.perf_counter() - start)
    return seconds


def per_second(served, cursor, pushing):
    tokens = [served.token("LOAD") for _ in range(CLIENTS)]

    def client(number):
        with Link(Address(served.address), tokens[number]) as link:
            for turn in range(TURNS):
                if not pushing:
                    link.ask("/pull", Page, Pull(cursor=cursor))
                    continue
                name = f"load{number}-{turn}"
                note = ChangeNote(name, "Add", "clerk", "LOAD", name, "", None)
                marc = flat(f"245 00 $a{name}", "500 ## $a" + "x" * 2000)
                made = new_master(name, name, marc)
                link.ask("/push", PushResult, Push(cursor=cursor, changes=[note], revisions=[made]))

    start = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(client, range(CLIENTS)))
    return CLIENTS * TURNS / (time.perf_counter() - start)


def megabytes(url):
    with Database(url) as database, database.reading() as connection:
        if database.file:
            return database.file.stat().st_size / 1e6
        return (
            connection.exec_driver_sql("SELECT pg_database_size(current_database())").scalar() / 1e6
        )


def measure(url, folder):
    figures = {}
    with Served(url, folder, "--workers", "2") as served, Catalog.create(folder / "a", "AAA") as a:
        load_sample(a)
        timed_command(a.folder, "join", served.address, token=served.token("AAA"))
        small = one_edit(a)
        load_files(a, sorted(DATA.glob("bib/*.mrc.gz")))
        figures["titles"] = len(find(a))
        figures["send them all, s"], _ = timed_command(a.folder, "sync")
        joining, _ = timed_command(folder / "b", "join", served.address, token=served.token("BBB"))
        figures["a new station takes them, s"] = joining
        with Catalog(folder / "b") as b:
            assert len(find(b)) == figures["titles"]
        large = one_edit(a)
        for size, seconds in (("102", small), ("all", large)):
            figures[f"one edit among {size} titles, median ms"] = statistics.median(seconds) * 1000
            figures[f"one edit among {size} titles, worst ms"] = max(seconds) * 1000
        with a.store.database.reading() as connection:
            cursor = cursor_of(connection)
        figures["idle pulls a second"] = per_second(served, cursor, pushing=False)
        figures["one-record pushes a second"] = per_second(served, cursor, pushing=True)
        figures["center's disk, MB"] = megabytes(url)
        figures["station's disk, MB"] = (folder / "b" / "catalog.db").stat().st_size / 1e6
    return figures, joining < JOIN_GOAL and statistics.median(large) < EDIT_GOAL


def run():
    results = []
    with ExitStack() as stack:
        for on_postgres in (False, True):
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            url = (
                stack.enter_context(own_postgres(durable=True))()
                if on_postgres
                else f"sqlite:///{folder}/center.db"
            )
            results.append(measure(url, folder))
    print(f"\n{'':44}{'SQLite':>12}{'PostgreSQL':>12}")
    for name in results[0][0]:
        print(f"{name:44}" + "".join(f"{figures[name]:12,.1f}" for figures, _ in results))
    return all(met for _, met in results)
