"""Sync over a bad line, with refusals, and after either end is restored from a backup."""

import shutil

import pytest

from tests.centers import HERE, Network, shared_things
from tests.support import flat
from workstation.catalog.catalog import Catalog
from workstation.catalog.masters import revise_master
from workstation.catalog.search import find
from workstation.center import members
from workstation.errors import ConsentError, OfflineError, WorkstationError
from workstation.sync import protocol, station
from workstation.sync.status import status_of

TITLE = "245 00 $aBees."


@pytest.mark.parametrize("fault", ["lose request", "lose reply"])
@pytest.mark.parametrize("at", range(3))
def test_a_lost_message_costs_only_a_repeat(network, a, b, fault, at):
    a.add(TITLE)
    a.faults = [None] * at + [fault]
    with pytest.raises(OfflineError):
        a.sync()
    assert status_of(a.catalog).waiting == 1
    a.faults = ["repeat"] * 4
    assert len(network.settle()) == 2
    assert (status_of(a.catalog).waiting, b.sync().pulled) == (0, 0)


def test_a_first_sync_that_is_cut_off_goes_on_where_it_stopped(network, a, b, monkeypatch):
    monkeypatch.setattr(protocol, "PAGE_BYTES", 400)
    for number in range(10):
        a.add(f"245 00 $aBook {number}")
    assert (a.sync().pushed, a.sync().pulled) == (20, 0)
    b.faults = [None, None, "lose reply"]
    with pytest.raises(OfflineError):
        b.sync()
    had = len(shared_things(b.catalog))
    assert 0 < had < 20
    assert b.sync().pulled == 20 - had
    assert len(find(b.catalog, "book")) == 10


def test_an_edit_made_during_a_sync_is_not_overwritten(network, a, b):
    book = a.add(TITLE)
    network.settle()
    a.edit(book, TITLE, "500 ## $aTheirs.")
    a.sync()
    edits = [lambda: b.edit(book, TITLE, "650 #0 $aMine.")]
    b.sync(progress=lambda _done: edits and edits.pop()())
    assert b.fields(book) == [TITLE, "500 ## $aTheirs.", "650 #0 $aMine."]


def test_two_programs_may_sync_one_catalog_at_once(network, a, b):
    a.add(TITLE)
    a.sync()
    rivals = [b.sync]
    assert b.sync(progress=lambda _done: rivals and rivals.pop()()).pulled == 0
    assert len(network.settle()) == 2


def test_a_refused_change_holds_up_nothing_and_its_author_is_told(network, a, b):
    book = a.add(TITLE)
    network.settle()
    revise_master(a.catalog, book, flat(TITLE, "505 0# $a" + "x" * protocol.MAX_REVISION_BYTES))
    a.edit(book, "245 00 $aWasps.")
    a.add("245 00 $aAnts.")
    report = a.sync()
    assert (report.refused, report.pushed) == (1, 3)
    assert "refused 1 part of “Edit “Bees””" in report.notices[0].text
    assert len(network.settle()) == 4
    assert b.fields(book) == ["245 00 $aWasps."]


def test_a_revision_too_large_to_send_is_set_aside_too(network, a, b, monkeypatch):
    book = a.add(TITLE)
    network.settle()
    monkeypatch.setattr(protocol, "MAX_BODY_BYTES", 5000)
    a.edit(book, TITLE, "505 0# $a" + "x" * 6000)
    a.add("245 00 $aAnts.")
    assert a.sync().refused == 1
    assert len(network.settle()) == 4
    assert a.fields(book) == [TITLE]


def test_a_read_only_station_follows_the_center_and_keeps_its_own_records(network, a):
    book = a.add(TITLE)
    reader = network.desk("BBB", read_only=True)
    network.settle()
    reader.edit(book, "245 00 $aWasps.")
    own = reader.add("245 00 $aAnts.")
    report = reader.sync()
    assert (report.pushed, report.refused, status_of(reader.catalog).waiting) == (0, 3, 0)
    assert (reader.fields(book), reader.fields(own)) == ([TITLE], ["245 00 $aAnts."])

    with network.database.writing() as connection:
        reader.token = members.add_station(connection, "BBB")
    with reader.link() as link:
        station.join(reader.catalog, HERE, reader.token, link.ask("/standing", protocol.Standing))
    assert own in network.settle()


def test_a_revoked_station_keeps_its_changes(network, a):
    a.add(TITLE)
    with network.database.writing() as connection:
        members.revoke(connection, 1)
    with pytest.raises(WorkstationError, match="revoked"):
        a.sync()
    assert status_of(a.catalog).waiting == 1


def test_a_restored_center_gets_back_what_it_lost(network, a, b):
    book = a.add(TITLE)
    network.settle()
    backup = network.back_up()
    a.edit(book, TITLE, "500 ## $aFrom A.")
    b.edit(book, TITLE, "650 #0 $aFrom B.")
    b.add("245 00 $aAnts.")
    before = network.settle()

    network.restore(backup)
    report = a.sync()
    assert "restored" in report.notices[0].text
    assert report.pushed == 3  # its own edit, the merge with B's, and B's new master
    late = network.desk("CCC")
    after = network.settle()
    assert {i: t.content for i, t in after.items()} == {i: t.content for i, t in before.items()}
    assert late.fields(book) == [TITLE, "500 ## $aFrom A.", "650 #0 $aFrom B."]


def test_a_restore_is_noticed_even_when_the_log_has_grown_as_long_again(network, a, b):
    backup = network.back_up()
    a.add(TITLE)
    a.sync()
    network.restore(backup)
    for title in ("Ants", "Moths"):
        b.add(f"245 00 $a{title}")
    b.sync()
    assert len(network.settle()) == 6


def test_another_center_is_joined_only_on_purpose(network, a, tmp_path, center_url):
    a.add(TITLE)
    a.sync()
    other = Network(tmp_path, center_url)
    first = other.desk("AAA")
    a.network, a.token = other, first.token
    with a.link() as link:
        standing = link.ask("/standing", protocol.Standing)
    with pytest.raises(ConsentError, match="not the center"):
        station.join(a.catalog, HERE, a.token, standing)
    station.join(a.catalog, HERE, a.token, standing, ["other-center"])
    a.sync()
    assert first.sync().pulled == 2
    other.close()


def test_a_station_restored_from_its_backup_catches_up_and_reuses_no_number(network, a, tmp_path):
    a.catalog.close()
    shutil.copytree(a.catalog.folder, tmp_path / "old")
    a.add(TITLE)
    a.sync()
    a.catalog.close()
    a.catalog = Catalog(tmp_path / "old")
    assert a.sync().pulled == 2
    assert a.title(a.add("245 00 $aAnts.")).master.number.endswith("-2")


def test_notices_and_members_arrive_once(network, a, b):
    with network.database.writing() as connection:
        members.add_library(connection, "BBB", "Branch")
        members.post_notice(connection, "Closed on Monday.")
        members.post_notice(connection, "For B alone.", "BBB")
    assert [notice.text for notice in a.sync().notices] == ["Closed on Monday."]
    assert (a.sync().notices, len(b.sync().notices)) == ([], 2)
    assert status_of(a.catalog).members == (("AAA", ""), ("BBB", "Branch"))
