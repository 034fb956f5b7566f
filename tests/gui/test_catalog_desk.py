import threading

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QMessageBox

from tests.support import flat, write_records
from workstation.catalog import intake
from workstation.catalog.search import find
from workstation.gui.application import open_window
from workstation.gui.catalog_desk.exporting import ExportDialog
from workstation.gui.catalog_desk.importing import ImportDialog
from workstation.gui.catalog_desk.report import ReportDialog
from workstation.gui.commands import Command
from workstation.gui.history import HistoryDialog
from workstation.gui.preferences import PreferencesDialog
from workstation.gui.theme import apply_theme, color
from workstation.gui.widgets import file_dialogs
from workstation.gui.widgets.picker import Picker
from workstation.marc.formats import read_records
from workstation.printing.pages import page_count

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    how = (Qt.DropAction.CopyAction, data, LEFT, PLAIN)
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(window.rect().center()), *how))
    QApplication.sendEvent(window, QDropEvent(QPointF(window.rect().center()), *how))


@pytest.mark.parametrize(("choice", "titles"), [("sample", 102), ("empty", 0), ("importing", 1)])
def test_the_three_ways_to_begin(sit_down, tmp_path, monkeypatch, choice, titles):
    file = write_records(tmp_path / "one.xml", [flat("245 00 $aBees.")])
    monkeypatch.setattr(file_dialogs, "files_to_read", lambda _parent: [file])
    QTimer.singleShot(0, lambda: getattr(QApplication.activeModalWidget(), choice).click())
    window = open_window(tmp_path / "new")
    for dialog in window.findChildren(ImportDialog):
        dialog.accept()
    person = sit_down(window)
    person.wait(lambda: window.catalog_desk.table.hits.rowCount() == titles)
    assert window.workspace.catalog.library == "MYLIB"


def test_leaving_the_first_screen_makes_nothing(qtbot, tmp_path):
    def refused():
        welcome = QApplication.activeModalWidget()
        welcome.code.setText("two words")
        welcome.empty.click()
        said.append(welcome.fault.text())
        welcome.reject()

    said = []
    QTimer.singleShot(0, refused)
    assert open_window(tmp_path / "new") is None
    assert "two words" in said[0]
    assert not (tmp_path / "new").exists()


def test_a_dropped_file_is_reported_on_and_can_be_undone(person, tmp_path, catalog):
    file = write_records(tmp_path / "in.mrc", [flat("245 00 $a<b>Bold</b> & <img src=x>")])
    file.write_bytes(b"99999" + file.read_bytes()[5:])
    drop(person.window, file)
    person.dialog(ImportDialog)
    person.press("Return")
    report = person.dialog(ReportDialog)
    assert "record 1" in report.problems.topLevelItem(0).text(1)

    person.back()
    person.search("bold")
    preview = person.window.catalog_desk.preview
    assert preview.damage.isVisible()
    preview.tabs.setCurrentIndex(1)
    assert "<b>Bold</b> & <img src=x>" in preview.marc.toPlainText()
    person.press("Ctrl+K")
    [heading] = [one for one in person.window.cards.findChildren(QLabel) if one.text()[:3] == "<b>"]
    assert heading.textFormat() == Qt.TextFormat.PlainText

    person.click(next(b for b in report.buttons.buttons() if b.text() == "Undo this import"))
    assert len(find(catalog)) == 102


def test_an_import_shows_progress_allows_a_save_and_can_be_cancelled(person, tmp_path, monkeypatch):
    go_on, take = threading.Event(), intake._take

    def slowly(reading, *rest):
        if reading.position == 4:
            go_on.wait(60)
        take(reading, *rest)

    monkeypatch.setattr(intake, "_BATCH_WEIGHT", 2500)
    monkeypatch.setattr(intake, "_take", slowly)
    file = write_records(tmp_path / "in.mrc", [flat(f"245 00 $aBook {n}") for n in range(30)])
    window = person.window
    window.import_files([file])
    person.dialog(ImportDialog).accept()
    person.turn_to(window)
    person.wait(lambda: "3 records" in window.job_bar.words.text())
    window.commands[Command.NEW].trigger()
    person.tab_to("Title: Title proper")
    person.type("Meanwhile")
    window.commands[Command.SAVE].trigger()
    person.wait(lambda: person.page.number)
    QTest.mouseClick(window.job_bar.cancel, LEFT)
    go_on.set()
    report = person.dialog(ReportDialog)
    assert (report.headline.text(), report.figures["added"].text()) == ("Import stopped", "6")


def test_a_file_that_is_not_marc_gets_a_message(person, tmp_path):
    (tmp_path / "letter.txt").write_text("Dear librarian,")
    person.window.import_files([tmp_path / "letter.txt"])
    person.dialog(ImportDialog).accept()
    assert "letter.txt" in person.dialog(QMessageBox).text()
    person.failures.pop()


def test_clicking_a_heading_sorts_the_list(person):
    table = person.window.catalog_desk.table
    header = table.horizontalHeader()
    spot = QPointF(header.sectionViewportPosition(2) + 15, 10).toPoint()
    for descending in (False, True):
        QTest.mouseClick(header.viewport(), LEFT, PLAIN, spot)
        person.settle()
        years = [table.hits.hit(row).year for row in range(102)]
        assert years == sorted(years, reverse=descending)


def test_nothing_found_says_what_to_do(person):
    assert person.search("zyzzyva") == []
    assert "zyzzyva" in person.window.catalog_desk.empty.title.text()
    assert not person.window.commands[Command.DERIVE].isEnabled()


def test_another_program_s_import_appears_without_moving_the_selection(person, load):
    person.press("Down", "Down", "Down")
    table = person.window.catalog_desk.table
    chosen = table.current_seq()
    load(flat("245 00 $a0 comes first"))
    person.wait(lambda: table.hits.rowCount() == 103)
    assert table.current_seq() == chosen


def test_delete_undo_and_the_history(person):
    person.search("clapham")
    person.press("Ctrl+Shift+P")
    person.dialog(Picker)
    person.type("delete")
    person.press("Return")
    person.back()
    assert person.search("clapham") == []
    person.press("Ctrl+Shift+H")
    history = person.dialog(HistoryDialog)
    person.wait(lambda: "Removed record" in history.details.toPlainText())
    person.click(history.undo_button)
    history.reject()
    person.back()
    assert len(person.search("clapham")) == 1


def test_undoing_a_whole_load_asks_first(person, catalog):
    person.press("Down", "Ctrl+Z")
    question = person.dialog(QMessageBox)
    assert len(find(catalog)) == 102
    person.click(question.button(QMessageBox.StandardButton.Yes))
    assert find(catalog) == []


def test_selected_titles_are_exported_and_printed(person, tmp_path):
    assert len(person.search("dvorak")) == 3
    person.press("Shift+Down", "F5")
    person.will_pick(tmp_path / "two.mrc")
    person.dialog(ExportDialog)
    person.press("Return")
    assert len(list(read_records(tmp_path / "two.mrc"))) == 2
    person.back()
    person.will_pick(tmp_path / "two.pdf")
    person.press("Ctrl+P")
    assert page_count((tmp_path / "two.pdf").read_bytes()) > len(person.window.cards.view.cards) > 0


def test_preferences_take_effect_and_are_remembered(person, catalog):
    person.press("Ctrl+,")
    dialog = person.dialog(PreferencesDialog)
    for name, value in {"keying_flag": "`", "appearance": "dark"}.items():
        dialog.choosers[name].setCurrentIndex(dialog.choosers[name].findData(value))
    dialog.accept()
    person.back()
    person.press("Ctrl+N")
    person.type("e`E\\E")
    assert QApplication.focusWidget().text() == "é\\E"
    assert color("window").lightness() < 128
    assert catalog.store.setting("appearance") == "dark"
    apply_theme("light")
