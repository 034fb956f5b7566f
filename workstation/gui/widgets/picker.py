"""A list that narrows as one types, and is picked from with Enter."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QTreeWidgetItem, QWidget

from workstation.gui.widgets.basics import Dialog, label
from workstation.gui.widgets.table import table

# The cells of a row, and what picking it does.
Offer = tuple[Sequence[str], Callable[[], object]]
_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class Picker(Dialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        verb: str,
        advice: str,
        headers: Sequence[str],
        offers: Callable[[str], Sequence[Offer]],
    ) -> None:
        super().__init__(parent, title)
        self._offers = offers
        self._shown: Sequence[Offer] = ()
        self.search = QLineEdit()
        self.search.setAccessibleName("Search")
        self.search.setPlaceholderText("Search")
        self.search.textChanged.connect(self._narrow)
        self.search.installEventFilter(self)
        self.list = table(title, *headers)
        self.list.itemDoubleClicked.connect(self.accept)
        self._pick = self.add_accept(verb)
        self.add_reject()
        self.lay_out(self.search, self.list, label(advice, "muted", wrap=True))
        self.resize(560, 520)
        self._narrow("")
        for place in range(len(headers) - 1):
            self.list.resizeColumnToContents(place)

    def _narrow(self, text: str) -> None:
        self._shown = self._offers(text)
        self.list.clear()
        self.list.addTopLevelItems([QTreeWidgetItem(list(cells)) for cells, _ in self._shown])
        self.list.setCurrentIndex(self.list.model().index(0, 0))
        self._pick.setEnabled(bool(self._shown))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() in _LIST_KEYS:
            return QApplication.sendEvent(self.list, event)
        return super().eventFilter(watched, event)

    def accept(self) -> None:
        place = self.list.currentIndex().row()
        if place >= 0:
            super().accept()
            self._shown[place][1]()
