"""Real centers and stations, in processes of their own, over loopback."""

import json
import socket
import sqlite3
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import trustme
from sqlalchemy import func, select

from tests.centers import Served, command, new_master, shared_things, sync_now
from tests.support import flat, write_records
from workstation.catalog.catalog import Catalog
from workstation.catalog.loading import load_files
from workstation.center.database import Database
from workstation.center.schema import log
from workstation.errors import OfflineError, WorkstationError
from workstation.store.travelling import ChangeNote, Cursor
from workstation.sync import protocol, station
from workstation.sync.link import Address, Link, address_of
from workstation.sync.protocol import Page, Pull, Push, PushResult

BOOKS = 3000  # of 12 kB each, so that a sync takes several pages


def run(*arguments, token=""):
    done = subprocess.run(
        **command(*arguments, token=token), capture_output=True, text=True, timeout=240, input=""
    )
    return (
        done.returncode,
        json.loads(done.stdout) if "--json" in arguments else done.stdout,
        done.stderr,
    )


def logged(url):
    with Database(url) as database, database.reading() as connection:
        return connection.scalar(select(func.count()).select_from(log))


def received(catalog):
    with closing(sqlite3.connect(catalog.folder / "catalog.db")) as connection:
        return connection.execute("SELECT count(*) FROM center_log").fetchone()[0]


def syncing_until(catalog, condition):
    process = subprocess.Popen(
        **command("--catalog", catalog.folder, "sync"), stderr=subprocess.PIPE
    )
    while not condition():
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.005)
    return process


def test_killing_either_end_in_mid_sync_loses_and_doubles_nothing(center_url, tmp_path):
    books = [flat(f"245 00 $aBook {n}", *["590 ## $a" + "x" * 4000] * 3) for n in range(BOOKS)]
    with (
        Served(center_url(), tmp_path) as served,
        served.admit(Catalog.create(tmp_path / "a", "AAA")) as a,
        served.admit(Catalog.create(tmp_path / "b", "BBB")) as b,
    ):
        load_files(a, [write_records(tmp_path / "in.mrc", books)])

        pushing = syncing_until(a, lambda: logged(served.url) > 0)
        served.kill()
        assert pushing.wait() == 2
        assert b"cannot be reached" in pushing.stderr.read()
        so_far = logged(served.url)
        served.start()
        pushing = syncing_until(a, lambda: logged(served.url) > so_far)
        pushing.kill()
        pushing.wait()
        assert logged(served.url) < 2 * BOOKS
        sync_now(a)
        assert logged(served.url) == 2 * BOOKS

        pulling = syncing_until(b, lambda: received(b) > 0)
        pulling.kill()
        pulling.wait()
        had = received(b)
        assert had < 2 * BOOKS
        assert sync_now(b).pulled == 2 * BOOKS - had
        assert shared_things(b) == shared_things(a)


def test_twenty_stations_push_at_once_and_a_reader_misses_nothing(center_url, tmp_path):
    with Served(center_url(), tmp_path, "--workers", "3") as served:
        address = Address(served.address)
        tokens = [served.token(f"L{n}") for n in range(21)]
        start = threading.Barrier(20)

        def push(n):
            with Link(address, tokens[n]) as link:
                start.wait()
                for turn in range(8):
                    note = ChangeNote(f"c{n}-{turn}", "Add", "clerk", f"L{n}", f"s{n}", "", None)
                    # Of unequal sizes, so that transactions would overtake one another.
                    names = [f"t{n}-{turn}-{k}" for k in range(1 + 30 * (n % 3))]
                    revisions = [new_master(t, note.id, flat(f"245 00 $a{t}")) for t in names]
                    sent = Push(cursor=Cursor(), changes=[note], revisions=revisions)
                    assert link.ask("/push", PushResult, sent).refused == []
                    yield from names

        seen, cursor, pages = [], Cursor(), 0
        with ThreadPoolExecutor(20) as pool, Link(address, tokens[20]) as reader:
            pushes = [pool.submit(list, push(n)) for n in range(20)]
            while True:
                finished = all(one.done() for one in pushes)
                page = reader.ask("/pull", Page, Pull(cursor=cursor))
                seen += [entry.thing for entry in page.entries]
                cursor, pages = page.cursor, pages + bool(page.entries)
                if finished and cursor.seq == page.end:
                    break
        assert sorted(seen) == sorted(name for one in pushes for name in one.result())
        assert pages > 3  # it really was reading meanwhile


def test_two_libraries_by_the_command_line_over_tls(tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "trust.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(
        tmp_path / "own.pem"
    )
    url = f"sqlite:///{tmp_path}/center.db"
    a, b = (("--catalog", tmp_path / name) for name in "ab")
    with Served(url, tmp_path, "--certificate", tmp_path / "own.pem") as served:
        token = run("center", "--database", url, "add-station", "--library", "AAA")[1].strip()
        join = ("join", served.address, "--trust", tmp_path / "trust.pem", "--json")
        with pytest.raises(WorkstationError, match="not trusted"):
            station.introduce(Address(served.address), token)

        with Catalog.create(tmp_path / "a", "AAA") as alone:
            load_files(alone, [write_records(tmp_path / "in.mrc", [flat("245 00 $aBees.")])])
            book = min(shared_things(alone), key=len)
        assert "belongs to AAA" in run(*a, *join, token=served.token("BBB"))[2]
        assert run(*a, *join, token=token)[1]["pushed"] == 2
        assert run(*b, *join, token=served.token("BBB"))[1]["pulled"] == 2

        for catalog, title in ((a, "Ants"), (b, "Moths")):
            run(
                *catalog,
                "edit",
                book,
                write_records(tmp_path / "e.mrk", [flat(f"245 00 $a{title}")]),
            )
        assert run(*a, "sync")[0] == 0
        status, result, _ = run(*b, "sync", "--json")
        assert (status, result["pushed"], result["conflicts"]) == (1, 1, 1)
        [clash] = run(*b, "conflicts", "--json")[1]["conflicts"]
        assert run(*b, "conflicts", "--settle", clash["id"], "--keep", "mine", "--json")[1] == {
            "conflicts": []
        }
        assert run(*b, "sync")[0] == 0
    said = served.log.read_text()
    assert "/v1/push' 200" in said
    assert token not in said


def test_an_oversized_body_is_refused_before_it_is_sent(tmp_path):
    with Served(f"sqlite:///{tmp_path}/center.db", tmp_path) as served:
        length = protocol.MAX_BODY_BYTES + 1
        head = f"POST /v1/push HTTP/1.1\r\nHost: x\r\nContent-Length: {length}\r\n\r\n"
        with socket.create_connection(("127.0.0.1", served.port), 60) as line:
            line.sendall(head.encode())
            assert line.recv(100).startswith(b"HTTP/1.1 413")
        with pytest.raises(WorkstationError, match="no center at"):
            station.introduce(Address(f"{served.address}/elsewhere"), "token")
    with pytest.raises(OfflineError):
        station.introduce(Address(served.address), "token")


def test_plain_http_is_only_for_loopback_unless_allowed(tmp_path):
    # Making a link opens no connection.
    for url in ("http://localhost:1", "http://127.0.0.2", "http://[::1]", "https://center.invalid"):
        Link(Address(url), "token")
    Link(Address("http://center.invalid", allow_http=True), "token")
    for url in ("http://center.invalid", "http://127.0.0.1.invalid", "center.invalid", "http://[x"):
        with pytest.raises(WorkstationError):
            Link(Address(url), "token")
    (tmp_path / "note.txt").write_text("no certificate")
    with pytest.raises(WorkstationError, match="no certificate"):
        address_of("https://center.invalid", tmp_path / "note.txt", False)
