import threading
from dataclasses import replace

import pytest

from tests.support import flat
from workstation.catalog.catalog import Catalog
from workstation.catalog.search import find
from workstation.errors import WorkstationError
from workstation.store import history
from workstation.store.merging import SaveConflictError, rebase
from workstation.store.things import Thing
from workstation.store.writes import StaleError

BEES = Thing("bees", "master", marc=flat("245 00 $aBees."))
TABLES = ("changes", "things", "revisions", "outbox", "index_titles")


def counts(catalog):
    with catalog.store.database.reading() as connection:
        return [connection.exec_driver_sql(f"SELECT count(*) FROM {t}").scalar() for t in TABLES]


def put(catalog, thing):
    with catalog.store.change("Put") as writer:
        writer.put(thing)
        return writer.get(thing.id)


def test_one_transaction_writes_thing_history_index_and_outbox(catalog):
    first = put(catalog, BEES)
    assert counts(catalog) == [1, 1, 1, 1, 1]
    second = put(catalog, replace(first, marc=flat("245 00 $aWasps.")))
    assert counts(catalog) == [2, 1, 2, 2, 1]
    assert (find(catalog, "bees"), len(find(catalog, "wasps"))) == ([], 1)
    assert second.number == first.number
    with catalog.store.reading() as reader:
        assert reader.at_revision("bees", first.revision) == first
        waiting = "SELECT id, base FROM outbox JOIN revisions ON seq = revision ORDER BY seq"
        assert reader.connection.exec_driver_sql(waiting).all() == [
            (first.revision, None),
            (second.revision, first.revision),
        ]


def test_a_failure_writes_nothing(catalog):
    with pytest.raises(ZeroDivisionError), catalog.store.change("Put") as writer:
        writer.put(BEES)
        raise ZeroDivisionError
    assert counts(catalog) == [0] * 5
    assert find(catalog, "bees") == []


def test_a_change_that_changes_nothing_leaves_no_trace(catalog):
    put(catalog, put(catalog, BEES))
    assert counts(catalog) == [1] * 5


def test_a_write_from_an_outdated_revision_is_refused(catalog):
    first = put(catalog, BEES)
    put(catalog, replace(first, data={"note": "theirs"}))
    with pytest.raises(StaleError):
        put(catalog, replace(first, data={"note": "mine"}))


def test_rebasing_merges_data_and_list_members_by_id(catalog):
    one, two = {"id": "1", "shelf": "A"}, {"id": "2", "shelf": "B"}
    first = put(catalog, Thing("t", "draft", {"copies": [one], "note": "old"}))
    put(catalog, replace(first, data={"copies": [one, two], "note": "theirs"}))
    mine = replace(first, data={"copies": [{**one, "shelf": "C"}], "note": "old"})
    with catalog.store.reading() as reader:
        assert rebase(reader, [mine])[0].data == {
            "copies": [{**one, "shelf": "C"}, two],
            "note": "theirs",
        }
        with pytest.raises(SaveConflictError) as raised:
            rebase(reader, [replace(first, data={"copies": [one], "note": "mine"})])
    assert [(c.base, c.mine, c.theirs) for c in raised.value.conflicts] == [
        ("old", "mine", "theirs")
    ]


def test_two_programs_write_at_once_and_numbers_stay_distinct(catalog):
    def write(name):
        with Catalog(catalog.folder) as own:
            for step in range(15):
                put(own, replace(BEES, id=f"{name}{step}"))

    threads = [threading.Thread(target=write, args=(name,)) for name in "abc"]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    with catalog.store.reading() as reader:
        assert len({thing.number for thing in reader.of_kind("master")}) == 45
        assert len(history.recent_changes(reader, 100)) == 45


def test_outdated_indexes_are_rebuilt_on_opening(catalog):
    put(catalog, BEES)
    with catalog.store.database.writing() as connection:
        connection.exec_driver_sql("DROP TABLE index_words")
    catalog.store.set_settings({"indexes": "another version's"})
    with pytest.raises(WorkstationError, match="Another version"):
        put(catalog, replace(BEES, id="more"))
    with Catalog(catalog.folder) as reopened:
        assert len(find(reopened, "bees")) == 1
