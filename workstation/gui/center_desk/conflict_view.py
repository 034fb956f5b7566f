"""Conflicts: the common original, mine and theirs side by side, chosen field by field."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QButtonGroup,
    QGridLayout,
    QListWidget,
    QPushButton,
    QRadioButton,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QWidget,
)

from workstation.gui.theme import XS, M
from workstation.gui.widgets.basics import STRETCH, EmptyState, column, holder, label, row
from workstation.sync.conflicts import Choice, Clash, OpenConflict

_SIDES: tuple[Choice, ...] = ("mine", "theirs", "both")


class ConflictView(QStackedWidget):
    settled = Signal(object, object)  # the conflict, and the side chosen for each clash

    def __init__(self) -> None:
        super().__init__()
        self._conflicts: Sequence[OpenConflict] = ()
        self._shown: OpenConflict | None = None
        self.choices: dict[str, QButtonGroup] = {}
        self.list = QListWidget()
        self.list.setAccessibleName("Conflicts")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._show_current)
        self._name = label(role="title", wrap=True)
        self._sides = QScrollArea(widgetResizable=True)
        self._sides.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.settle = QPushButton("Settle")
        self.settle.setProperty("role", "primary")
        self.settle.clicked.connect(self._settle)
        advice = label(
            "All other edits from both sides are already merged. Settling can be undone.",
            "muted",
            True,
        )
        foot = row(advice, self.settle)
        foot.setStretch(0, 1)
        both = QSplitter(childrenCollapsible=False, handleWidth=M)
        both.addWidget(self.list)
        both.addWidget(holder(column(self._name, self._sides, foot)))
        both.setSizes([300, 940])
        self.addWidget(
            EmptyState(
                "No conflicts",
                "Edits made at different stations are merged by themselves. Only when two change "
                "the same field does the choice come here.",
            )
        )
        self.addWidget(both)

    def show_conflicts(self, conflicts: Sequence[OpenConflict]) -> None:
        if conflicts == self._conflicts:
            return
        place = conflicts.index(self._shown) if self._shown in conflicts else self.list.currentRow()
        self._conflicts = conflicts
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems(
            [c.name + ("" if c.ours else " (another of our stations)") for c in conflicts]
        )
        self.list.setCurrentRow(max(0, min(place, len(conflicts) - 1)))
        self.list.blockSignals(False)
        self.setCurrentIndex(bool(conflicts))
        self._show_current()

    def _show_current(self) -> None:
        conflict = self._conflicts[self.list.currentRow()] if self._conflicts else None
        # Redrawing would forget the choices made so far.
        if conflict == self._shown:
            return
        self._shown, self.choices = conflict, {}
        if conflict is None:
            return
        self._name.setText(conflict.name)
        grid = QGridLayout()
        grid.setSpacing(M)
        for place, heading in enumerate(("Common original", "Mine", "Theirs")):
            grid.addWidget(label(heading, "heading"), 0, place)
            grid.setColumnStretch(place, 1)
        sheet = holder(column(grid, STRETCH, margin=M), panel=True)
        for line, clash in enumerate(conflict.clashes, 1):
            line *= 2
            base, *texts = clash.texts(conflict.leader)
            self.choices[clash.id] = QButtonGroup(sheet)
            original = column(label(base, wrap=True), STRETCH, margin=M)
            grid.addWidget(holder(original, panel=True), line, 0)
            for place, text in enumerate(texts):
                grid.addWidget(self._side(clash, _SIDES[place], text), line, place + 1)
            if clash.can_keep_both:
                grid.addLayout(
                    row(STRETCH, self._button(clash, "both"), STRETCH), line + 1, 1, 1, 2
                )
        self._sides.setWidget(sheet)
        buttons = [button for group in self.choices.values() for button in group.buttons()]
        for one, following in pairwise([self.list, *buttons, self.settle]):
            QWidget.setTabOrder(one, following)
        self._chosen()

    def _button(self, clash: Clash, side: Choice) -> QRadioButton:
        button = QRadioButton(f"Keep {side}")
        button.toggled.connect(self._chosen)
        self.choices[clash.id].addButton(button, _SIDES.index(side))
        return button

    def _side(self, clash: Clash, side: Choice, text: str) -> QWidget:
        button = self._button(clash, side)
        button.setAccessibleDescription(text)
        facts = [f"By {clash.other}." * (side == "theirs" and bool(clash.other))]
        facts.append("In the record for now." * (side == clash.stands))
        about = label(" ".join(facts).strip(), "caption", wrap=True)
        parts = column(label(text, wrap=True), STRETCH, about, button, spacing=XS, margin=M)
        return holder(parts, panel=True)

    def _picked(self) -> dict[str, Choice]:
        return {
            name: _SIDES[g.checkedId()] for name, g in self.choices.items() if g.checkedButton()
        }

    def _chosen(self) -> None:
        self.settle.setEnabled(bool(self._picked()))

    def _settle(self) -> None:
        self.list.setFocus()
        self.settled.emit(self._shown, self._picked())
