"""From the first start to printed cards and back after a restart, by keyboard."""

import subprocess
import unicodedata

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support import data_file, flat_lines, peer
from workstation.gui.application import open_window
from workstation.gui.catalog_desk.importing import ImportDialog
from workstation.gui.catalog_desk.report import ReportDialog


def start_empty():
    welcome = QApplication.activeModalWidget()
    QTest.keyClicks(welcome.code, "XYZ")
    QTest.keyClick(welcome.empty, Qt.Key.Key_Space)


def test_import_find_derive_correct_save_print_and_restart(sit_down, tmp_path):
    books, pdftotext = data_file("bib/lc-books.mrc.gz"), peer("pdftotext")
    QTimer.singleShot(0, start_empty)
    person = sit_down(open_window(tmp_path / "catalog"))
    window = person.window
    assert window.catalog_desk.empty.isVisible()

    person.will_pick(books)
    person.press("Ctrl+I")
    person.dialog(ImportDialog)
    person.press("Return")
    assert person.dialog(ReportDialog).figures["added"].text() == "7,217"
    person.press("Return")
    person.back()

    [first] = person.search("twisted muse")
    person.press("Ctrl+Shift+N")
    person.retype("Title: Responsibility", "with a foreword by Dvor¢Ka¢Ek")
    assert QApplication.focusWidget().text() == "with a foreword by Dvořák"
    person.wait(lambda: "Dvořák" in person.page.card.face.accessibleDescription())
    person.retype("Edition", "Centenary edition")
    person.retype("Imprint: Date", "2026")
    person.tab_to("Added entry: Name")
    person.press("Ctrl+Return")
    person.type("Dvor¢Ka¢Ek, Antoni¢En, 1841-1904")

    isbn = person.retype("ISBN", "978-0-306-40615-8")
    row = isbn.parentWidget()
    person.wait(lambda: "check digit" in row.fault_text())
    assert isbn.property("fault") == "error"
    person.tab_to("Copy: Location")
    person.type("Music")
    person.press("Ctrl+S")
    assert "Not saved" in window.statusBar().currentMessage()
    assert isbn.hasFocus()
    person.press("End", "Backspace")
    person.type("7")
    person.wait(lambda: not row.fault_text())
    person.press("Ctrl+S")
    number = person.page.number
    assert number.endswith("-7218")

    person.press("Ctrl+K")
    view = window.cards.view
    person.wait(lambda: view.face.image)
    seen, pictures = [], []
    for _ in view.cards:
        seen.append(view.cards[view.index])
        pictures.append(view.face.image)
        person.press("Down")
    assert seen == list(view.cards)
    assert pictures[0] != pictures[-1]
    assert {"SL", "ME", "ST", "AN", "AT"} <= {card.entry for card in seen}
    assert any(card.heading.startswith("Dvořák, Antonín") for card in seen)

    person.will_pick(tmp_path / "cards.pdf")
    person.press("Ctrl+P")
    printed = subprocess.run([pdftotext, tmp_path / "cards.pdf", "-"], capture_output=True)
    text = unicodedata.normalize("NFC", printed.stdout.decode())
    assert text.count("\f") == len(seen)
    assert "Dvořák" in text
    person.press("Ctrl+Q")
    assert not window.isVisible()

    person = sit_down(open_window(tmp_path / "catalog"))
    [again] = person.search("9780306406157")
    assert (again.number, again.year, again.edition) == (number, "2026", "Centenary edition")
    assert again.call_number.endswith(" 2026")
    title = person.window.catalog_desk.preview.title
    assert "700 1# $aDvořák, Antonín,$d1841-1904." in flat_lines(title.marc)
    assert title.holding("XYZ").copies[0].location == "Music"
    assert {hit.id for hit in person.search("twisted muse")} == {first.id, again.id}
