"""A plain table of text."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget

from workstation.gui.theme import L, S


class _Wrapping(QStyledItemDelegate):
    """Qt draws wrapped text in a tree, but does not make the row tall enough for it."""

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def sizeHint(
        self, _option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        width = max(L, self._tree.columnWidth(index.column()) - L)
        wrap = Qt.TextFlag.TextWordWrap.value
        text = self._tree.fontMetrics().boundingRect(0, 0, width, 0, wrap, index.data())
        return QSize(L, text.height() + S)


def table(name: str, *headers: str, wrap_last: bool = False) -> QTreeWidget:
    made = QTreeWidget()
    made.setAccessibleName(name)
    made.setHeaderLabels(headers)
    made.setRootIsDecorated(False)
    made.setAllColumnsShowFocus(True)
    made.setUniformRowHeights(not wrap_last)
    if wrap_last:
        made.setWordWrap(True)
        made.setItemDelegateForColumn(len(headers) - 1, _Wrapping(made))
        made.header().sectionResized.connect(made.doItemsLayout)
    return made
