"""Centers for tests: on SQLite and on a PostgreSQL of our own, in this process or another."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import httpx
import psycopg
import pytest

from tests.support import ROOT, flat, flat_lines, peer, write_records
from workstation.catalog.catalog import Catalog
from workstation.catalog.loading import load_files
from workstation.catalog.masters import find_title, revise_master
from workstation.center import members, operations
from workstation.center.app import make_app
from workstation.center.database import Database
from workstation.store.reads import COLUMNS, PRESENT, to_thing
from workstation.store.schema import things
from workstation.store.travelling import Revision
from workstation.sync import station
from workstation.sync.exchange import sync
from workstation.sync.link import Address, Link
from workstation.sync.protocol import Standing

HERE = Address("http://localhost")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def own_postgres(durable=False):
    """Starts a server on loopback, and gives a function that makes an empty database's URL."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    programs = Path(debian[-1] if debian else peer("initdb")).parent
    folder, port = Path(tempfile.mkdtemp()), free_port()
    user = {}
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # PostgreSQL will not run as root
        user = {"user": "postgres"}
        shutil.chown(folder, "postgres")

    def run(program, *arguments):
        command = [programs / program, "-D", folder / "data", *arguments]
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL, **user)

    def new_database():
        name = f"center_{secrets.token_hex(4)}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"

    server = f"postgresql://tester@127.0.0.1:{port}"
    options = f"-p {port} -h 127.0.0.1 -k {folder} -c fsync={'on' if durable else 'off'}"
    run("initdb", "-U", "tester", "-A", "trust", "-E", "UTF8", "--no-sync", "--no-locale")
    run("pg_ctl", "start", "-w", "-l", folder / "log", "-o", options)
    try:
        yield new_database
    finally:
        run("pg_ctl", "stop", "-m", "immediate")
        shutil.rmtree(folder)


@pytest.fixture(scope="session")
def postgres():
    with own_postgres() as new_database:
        yield new_database


@pytest.fixture(params=["sqlite", "postgresql"])
def center_url(request, tmp_path):
    """A function that gives the URL of another empty database."""
    if request.param == "postgresql":
        return request.getfixturevalue("postgres")
    return lambda: f"sqlite:///{tmp_path}/center-{secrets.token_hex(4)}.db"


def standing_things(catalog):
    with catalog.store.database.reading() as connection:
        query = PRESENT.select().with_only_columns(*COLUMNS, things.c.private)
        return {row.id: (to_thing(row), row.private) for row in connection.execute(query)}


def shared_things(catalog):
    return {
        i: t for i, (t, private) in standing_things(catalog).items() if not (private or t.deleted)
    }


class Desk(httpx.BaseTransport):
    """A station on a line that can be made to lose or repeat its messages."""

    def __init__(self, network, library, read_only=False):
        self.network, self.faults = network, []
        self.catalog = Catalog.create(network.folder / secrets.token_hex(4), library)
        with network.database.writing() as connection:
            self.token = members.add_station(connection, library, read_only=read_only)
        with self.link() as link:
            station.join(self.catalog, HERE, self.token, link.ask("/standing", Standing))

    def link(self):
        return Link(HERE, self.token, self)

    def handle_request(self, request):
        fault = self.faults.pop(0) if self.faults else None
        if fault == "lose request":
            raise httpx.ConnectError("unplugged")
        sent = {"content": request.content, "headers": dict(request.headers)}
        for _ in range(2 if fault == "repeat" else 1):
            answer = self.network.client.request(request.method, request.url.path, **sent)
        if fault == "lose reply":
            raise httpx.ReadError("unplugged")
        return httpx.Response(answer.status_code, content=answer.content)

    def sync(self, **options):
        with self.link() as link:
            return sync(self.catalog, link, **options)

    def add(self, *fields, **options):
        """Load one record, and give its id."""
        before = standing_things(self.catalog).keys()
        file = write_records(self.catalog.folder / "in.mrc", [flat(*fields)])
        load_files(self.catalog, [file], match=False, **options)
        return min(standing_things(self.catalog).keys() - before, key=len)

    def edit(self, name, *fields):
        revise_master(self.catalog, name, flat(*fields))

    def title(self, name):
        return find_title(self.catalog, name)

    def fields(self, name):
        return [line for line in flat_lines(self.title(name).marc) if line[:3] != "005"]


class Network:
    """A center in this process, reached through its real routes."""

    def __init__(self, folder, new_url):
        self.folder, self._new_url, self.desks = folder, new_url, []
        self._open = ExitStack()
        self._start()

    def _start(self):
        from starlette.testclient import TestClient  # warns on import, which pytest filters

        self._open.close()
        self.database = self._open.enter_context(Database(self._new_url(), create=True))
        self.client = self._open.enter_context(TestClient(make_app(self.database)))

    def desk(self, library, **options):
        self.desks.append(Desk(self, library, **options))
        return self.desks[-1]

    def back_up(self):
        path = self.folder / f"backup-{secrets.token_hex(4)}.db"
        operations.back_up(self.database, path)
        return path

    def restore(self, backup):
        self._start()
        operations.restore(self.database, backup)

    def settle(self):
        """Sync everyone until all is quiet, and check that they agree."""
        for _ in range(5):
            reports = [desk.sync() for desk in self.desks]
            if not any(report.pushed for report in reports):
                break
        first, *others = (shared_things(desk.catalog) for desk in self.desks)
        for other in others:
            assert other == first
        return first

    def close(self):
        for desk in self.desks:
            desk.catalog.close()
        self._open.close()


@pytest.fixture
def network(tmp_path, center_url):
    made = Network(tmp_path, center_url)
    yield made
    made.close()


def new_master(name, change, marc):
    return Revision(name, "r", None, change, "master", None, None, False, None, False, "{}", marc)


def sync_now(catalog):
    with station.connect(catalog) as link:
        return sync(catalog, link)


def command(*arguments, token=""):
    """Popen's arguments for running the program."""
    return {
        "args": [sys.executable, "-m", "workstation", *map(str, arguments)],
        "cwd": ROOT,
        "env": {**os.environ, "WORKSTATION_TOKEN": token},
    }


class Served:
    """A center in processes of its own, on loopback."""

    def __init__(self, url, folder, *options):
        self.url, self.port, self._options = url, free_port(), options
        self.log = folder / f"center-{self.port}.log"
        self.address = f"http{'s' * ('--certificate' in options)}://127.0.0.1:{self.port}"
        self.start()

    def start(self):
        serve = command(
            "center", "--database", self.url, "serve", "--port", self.port, *self._options
        )
        with self.log.open("a") as log:
            self.process = subprocess.Popen(**serve, stderr=log, start_new_session=True)
        while self.process.poll() is None:
            with suppress(OSError), socket.create_connection(("127.0.0.1", self.port), 1):
                return
            time.sleep(0.05)
        raise AssertionError(self.log.read_text())

    def token(self, library, **options):
        with Database(self.url) as database, database.writing() as connection:
            return members.add_station(connection, library, **options)

    def admit(self, catalog):
        address, token = Address(self.address), self.token(catalog.library)
        station.join(catalog, address, token, station.introduce(address, token))
        return catalog

    def kill(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, 9)
        self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *_exception):
        self.kill()
