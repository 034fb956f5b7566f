import socket

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from tests.centers import Served, shared_things, sync_now
from tests.support import flat, flat_lines
from workstation.catalog.catalog import Catalog
from workstation.catalog.masters import find_title, revise_master
from workstation.center import members
from workstation.center.database import Database
from workstation.errors import WorkstationError
from workstation.gui.application import open_window
from workstation.gui.center_desk.join_form import JoinForm
from workstation.gui.center_desk.syncer import LONGEST_RETRY, retry_after
from workstation.gui.window import MainWindow
from workstation.proofing import drafts


@pytest.fixture
def served(tmp_path):
    with Served(f"sqlite:///{tmp_path}/center.db", tmp_path) as running:
        yield running


def test_join_work_offline_and_settle_a_conflict(sit_down, catalog, load, served, tmp_path):
    load(flat("245 00 $aBees."))
    [book] = [name for name in shared_things(catalog) if "." not in name]
    person = sit_down(MainWindow(Catalog(catalog.folder)))
    window = person.window

    def status_says(words):
        person.wait(lambda: words in window.sync_state.text() and not window.syncer.progress)

    person.press("Ctrl+4")
    person.type(served.address)
    person.press("Tab")
    person.type("cw_mistyped")
    person.press("Return")
    assert "token" in window.center.form.fault.text()
    person.press("Ctrl+A")
    person.type(served.token("XYZ"))
    person.press("Return")
    status_says("Online  ·  nothing waiting  ·  last sync")

    with Catalog.create(tmp_path / "other", "BBB") as other:
        served.admit(other)
        sync_now(other)
        title = find_title(other, book)
        drafts.save(
            other,
            drafts.Draft(title.marc, drafts.new_draft(other).holding, book, title.master.revision),
        )
        revise_master(other, book, flat("245 00 $aAnts."))
        sync_now(other)
        with Database(served.url) as database, database.writing() as connection:
            members.add_library(connection, "BBB", "Branch")
            members.post_notice(connection, "<b>Closed</b> on Monday.")

        served.kill()
        person.search("bees")
        person.press("Return")
        person.retype("Title: Title proper", "Moths")
        person.press("Ctrl+S")
        status_says("Offline  ·  1 change waiting")
        served.start()
        person.press("F9")
        status_says("Online  ·  nothing waiting")
        person.wait(lambda: window.center.waiting() == 2)
        assert "<b>Closed</b>" in window.statusBar().currentMessage()
        assert QApplication.activeModalWidget() is None
        assert window.desk is window.editor

        person.press("Ctrl+4", "Tab", "Space", "Tab")
        assert window.center.conflicts.settle.hasFocus()
        person.press("Space")
        person.click(window.center.read)
        person.wait(lambda: window.center.waiting() == 0)
        status_says("nothing waiting")  # sent without being asked
        sync_now(other)
        assert "245 00 $aMoths." in flat_lines(find_title(other, book).marc)
    person.search("moths")
    assert "BBB (Branch)" in window.catalog_desk.preview.holdings.text()


def test_a_center_that_hangs_holds_up_neither_saving_nor_quitting(sit_down, catalog, served):
    served.admit(catalog)
    served.kill()
    with socket.create_server(("127.0.0.1", served.port)):
        person = sit_down(MainWindow(Catalog(catalog.folder)))
        person.wait(lambda: person.window.syncer.progress)
        person.press("Ctrl+N")
        person.retype("Title: Title proper", "Meanwhile")
        person.press("Ctrl+S")
        assert person.page.number
        assert person.window.close()
        assert person.window.syncer.progress


def test_a_new_desk_joins_at_its_first_start(sit_down, catalog, load, served, tmp_path):
    load(flat("245 00 $aBees."))
    served.admit(catalog)
    sync_now(catalog)

    def fill_in():
        welcome = QApplication.activeModalWidget()
        welcome.joining.click()
        form = welcome.findChild(JoinForm)
        form.url.setText(served.address)
        form.token.setText(served.token("NEW"))
        form.button.click()

    QTimer.singleShot(0, fill_in)
    person = sit_down(open_window(tmp_path / "new"))
    person.wait(lambda: person.window.catalog_desk.table.hits.rowCount() == 1)
    assert person.window.workspace.catalog.library == "NEW"


def test_a_catalog_begun_under_another_code_takes_the_token_s(sit_down, catalog, load, served):
    load(flat("050 00 $aQL568", "245 00 $aBees."))
    person = sit_down(MainWindow(Catalog(catalog.folder)))
    form = person.window.center.form
    person.press("Ctrl+4")
    form.url.setText(served.address)
    form.token.setText(served.token("NEW"))
    person.click(form.button)
    assert "belongs to XYZ" in form.fault.text()
    form.consent.setChecked(True)
    form.button.click()
    person.wait(lambda: person.window.successor)
    person = sit_down(person.window.successor)
    person.wait(lambda: "Online  ·  nothing waiting" in person.window.sync_state.text())
    assert person.window.syncer.status.notices == ()
    assert [hit.call_number for hit in person.search("bees")] == ["QL568"]
    with pytest.raises(WorkstationError, match="library code"):
        load(flat("245 00 $aBy a program that has the old code."))


def test_retries_back_off_to_a_limit():
    pauses = [retry_after(failures) for failures in (1, 2, 3, 4, 5000)]
    assert pauses == sorted(pauses)
    assert LONGEST_RETRY / 2 < pauses[-1] <= LONGEST_RETRY
