"""The list of titles found. It holds only row numbers, and fetches lines as they come into view."""

from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtWidgets import QHeaderView, QTableView

from workstation.catalog.catalog import Catalog
from workstation.catalog.search import Hit, Order, hits
from workstation.gui.theme import M, icon
from workstation.gui.widgets.basics import tooltip

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_PAGE, _PAGES_KEPT = 100, 50
_DISPLAY, _TOOLTIP, _ICON = (
    Qt.ItemDataRole.DisplayRole.value,
    Qt.ItemDataRole.ToolTipRole.value,
    Qt.ItemDataRole.DecorationRole.value,
)
# Combining Qt's flags anew for every cell is slow enough to feel when scrolling.
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class Column(NamedTuple):
    label: str
    order: Order
    width: int  # in digits; 0 takes what is left


COLUMNS = {
    "title": Column("Title", "title", 0),
    "author": Column("Main entry", "author", 22),
    "year": Column("Date", "year", 7),
    "call_number": Column("Call number", "call_number", 20),
    "form": Column("Form", "form", 7),
    "number": Column("Number", "added", 14),
}
_FIELDS = list(COLUMNS)


class HitModel(QAbstractTableModel):
    def __init__(self, catalog: Catalog) -> None:
        super().__init__()
        self._catalog = catalog
        self.seqs: list[int] = []
        self._pages: dict[int, dict[int, Hit]] = {}

    def show_found(self, seqs: list[int]) -> None:
        self.beginResetModel()
        self.seqs, self._pages = seqs, {}
        self.endResetModel()

    def hit(self, row: int) -> Hit | None:
        """None for a title deleted since the search."""
        page = row // _PAGE
        if page not in self._pages:
            if len(self._pages) >= _PAGES_KEPT:
                del self._pages[next(iter(self._pages))]
            self._pages[page] = {}  # so that a failure is reported once, not for every cell
            some = self.seqs[page * _PAGE : (page + 1) * _PAGE]
            self._pages[page] = {hit.seq: hit for hit in hits(self._catalog, some)}
        return self._pages[page].get(self.seqs[row])

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.seqs)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def flags(self, _index: _Index) -> Qt.ItemFlag:
        return _FLAGS

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY and orientation == Qt.Orientation.Horizontal:
            return COLUMNS[_FIELDS[section]].label
        return None

    def data(self, index: _Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _TOOLTIP, _ICON) or not (hit := self.hit(index.row())):
            return None
        name = _FIELDS[index.column()]
        if role == _ICON:
            return icon("warning", "warning") if hit.damaged and name == "title" else None
        text = getattr(hit, name)
        if name == "title":
            text = ". ".join(filter(None, [text or "(no title)", hit.edition]))
        elif name == "call_number" and hit.copies is None:
            text = "not held"
        return text if role == _DISPLAY else tooltip(text)


class HitTable(QTableView):
    def __init__(self, catalog: Catalog) -> None:
        super().__init__()
        self.hits = HitModel(catalog)
        self.hits.setParent(self)
        self.setModel(self.hits)
        self.setAccessibleName("Titles")
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + M)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        # Given the table's selection, a header asks about every selected row each time it paints.
        header.setSelectionModel(QItemSelectionModel(self.hits, header))
        digit = self.fontMetrics().horizontalAdvance("0")
        for place, column in enumerate(COLUMNS.values()):
            if column.width:
                header.resizeSection(place, column.width * digit)

    def current_seq(self) -> int | None:
        row = self.currentIndex().row()
        return self.hits.seqs[row] if row >= 0 else None

    def selected_seqs(self) -> list[int]:
        ranges = self.selectionModel().selection()
        spans = sorted((ranges.at(n).top(), ranges.at(n).bottom()) for n in range(ranges.count()))
        return list(dict.fromkeys(s for a, b in spans for s in self.hits.seqs[a : b + 1]))
