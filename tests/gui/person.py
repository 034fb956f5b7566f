"""Working the window as a person does: every key goes to whatever has the focus."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support import flat_lines
from workstation.gui.widgets import file_dialogs

PATIENCE = 60_000


class Person:
    def __init__(self, qtbot, monkeypatch, window):
        self.window, self._qtbot, self._monkeypatch = window, qtbot, monkeypatch
        self.failures = []
        window.workspace.jobs.failed.connect(self.failures.append)
        window.resize(1366, 740)
        window.show()
        self.turn_to(window)
        self.settle()

    def turn_to(self, window):
        window.activateWindow()
        self.wait(window.isActiveWindow)
        return window

    def wait(self, condition):
        self._qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def settle(self):
        QApplication.processEvents()
        self.wait(lambda: self.window.workspace.jobs.idle)

    def type(self, text, modifiers=Qt.KeyboardModifier.NoModifier):
        for char in text:
            key = Qt.Key(ord(char.upper())) if char.isascii() else Qt.Key.Key_unknown
            QTest.sendKeyEvent(
                QTest.KeyAction.Click, QApplication.focusWidget(), key, char, modifiers
            )

    def press(self, *keys):
        for key in keys:
            QTest.keySequence(QApplication.focusWidget(), QKeySequence(key))
            self.settle()

    def click(self, button):
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)
        self.settle()

    def tab_to(self, name):
        """Press Tab until the box with this accessible name has the focus."""
        for _ in range(400):
            QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
            if QApplication.focusWidget().accessibleName() == name:
                return QApplication.focusWidget()
        raise AssertionError(f"Tab never reaches {name}")

    def retype(self, name, text):
        box = self.tab_to(name)
        self.press("Ctrl+A")
        self.type(text)
        return box

    def search(self, text):
        self.press("Ctrl+F")
        self.type(text)
        self.press("Return")
        model = self.window.catalog_desk.table.hits
        return [model.hit(row) for row in range(min(model.rowCount(), 200))]

    def dialog(self, kind):
        def showing():
            return [one for one in self.window.findChildren(kind) if one.isVisible()]

        self.wait(showing)
        return self.turn_to(showing()[0])

    def back(self):
        """The offscreen platform has no window manager to do this when a dialog closes."""
        self.turn_to(self.window)
        self.settle()

    def will_pick(self, path):
        self._monkeypatch.setattr(file_dialogs, "files_to_read", lambda *_: [path])
        self._monkeypatch.setattr(file_dialogs, "file_to_write", lambda *_: path)

    @property
    def page(self):
        return self.window.editor.page

    def fields(self, tag):
        return [line for line in flat_lines(self.page.draft.marc) if line.startswith(tag)]
