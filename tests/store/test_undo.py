from dataclasses import replace

import pytest

from tests.support import flat, flat_lines
from workstation.catalog import intake
from workstation.catalog.masters import delete_title, find_title, revise_master
from workstation.catalog.search import find
from workstation.errors import WorkstationError
from workstation.store import history
from workstation.store import undo as undoing
from workstation.store.undo import undo

TITLE, SUBJECT = "245 00 $aBees.", "650 #0 $aHoney."


def latest(catalog):
    with catalog.store.reading() as reader:
        return history.recent_changes(reader, 1)[0]


def edit(catalog, *fields, number="1"):
    revise_master(catalog, number, flat(*fields))
    return latest(catalog).id


def fields(catalog, number="1"):
    return flat_lines(find_title(catalog, number).marc)


def test_undoing_an_old_edit_leaves_a_later_one_in_place(catalog, load):
    load(flat(TITLE))
    retitled = edit(catalog, "245 00 $aWasps.")
    edit(catalog, "245 00 $aWasps.", SUBJECT)
    assert undo(catalog.store, retitled).kept == []
    assert fields(catalog) == [TITLE, SUBJECT]
    assert latest(catalog).name == "Undo: Edit “Wasps”"


def test_a_later_edit_of_the_same_field_stands_and_is_reported(catalog, load):
    load(flat(TITLE))
    first = edit(catalog, "245 00 $aWasps.")
    edit(catalog, "245 00 $aAnts.")
    report = undo(catalog.store, first)
    assert (report.reverted, len(report.kept)) == (0, 1)
    assert fields(catalog) == ["245 00 $aAnts."]


def test_undoing_a_load_spares_edited_titles_with_their_holdings(catalog, load):
    change = load(flat(TITLE), flat("245 00 $aAnts."), flat("245 00 $aMoths.")).change
    edit(catalog, TITLE, SUBJECT)
    holding = find_title(catalog, "2").holdings[0]
    with catalog.store.change("Shelve") as writer:
        writer.put(replace(holding, data={**holding.data, "call_number": "QL568"}))
    undo(catalog.store, change)
    assert len(find(catalog)) == len(find(catalog, held=True)) == 2
    assert find(catalog, "moths") == []


def test_undo_and_redo_walk_back_and_forth(catalog, load):
    load(flat(TITLE))
    edit(catalog, TITLE, SUBJECT)
    delete_title(catalog, "1")

    def step(which):
        with catalog.store.reading() as reader:
            entry = which(reader, catalog.store.station)
        if entry:
            undo(catalog.store, entry.id)
        return entry and [fields(catalog) for _ in find(catalog, held=True)]

    back = [step(history.next_to_undo) for _ in range(4)]
    assert back == [[[TITLE, SUBJECT]], [[TITLE]], [], None]
    forth = [step(history.next_to_redo) for _ in range(4)]
    assert forth == [[[TITLE]], [[TITLE, SUBJECT]], [], None]
    assert step(history.next_to_undo) == [[TITLE, SUBJECT]]


def test_a_change_is_not_undone_twice(catalog, load):
    change = load(flat(TITLE)).change
    undo(catalog.store, change)
    with pytest.raises(WorkstationError, match="already been undone"):
        undo(catalog.store, change)


def test_an_undo_stopped_midway_can_be_finished(catalog, load, monkeypatch):
    monkeypatch.setattr(undoing, "_FAMILIES_A_STEP", 2)
    change = load(*(flat(f"245 00 $aBook {n}") for n in range(6))).change

    def stop(done):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        undo(catalog.store, change, stop)
    assert (len(find(catalog)), latest(catalog).state) == (4, "unfinished")
    undo(catalog.store, change)
    assert find(catalog) == []
    undo(catalog.store, latest(catalog).id)
    assert len(find(catalog, held=True)) == 6


def test_undoing_a_running_load_stops_it_and_takes_back_all(catalog, load, monkeypatch):
    monkeypatch.setattr(intake, "_BATCH_WEIGHT", 2500)

    def undo_meanwhile(_done, _report):
        return undo(catalog.store, latest(catalog).id)

    with pytest.raises(WorkstationError, match="being undone"):
        load(*(flat(f"245 00 $aBook {n}") for n in range(10)), proceed=undo_meanwhile)
    assert find(catalog) == []


def test_a_partly_undone_change_can_be_undone_again_once_it_is_free(catalog, load):
    change = load(flat(TITLE)).change
    later = edit(catalog, TITLE, SUBJECT)
    undo(catalog.store, change)
    with catalog.store.reading() as reader:
        assert history.find_change(reader, change).state == "partly undone"
    undo(catalog.store, later)
    undo(catalog.store, change)
    assert find(catalog) == []
