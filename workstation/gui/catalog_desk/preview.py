"""The chosen title, as its card or as MARC, with who holds it."""

from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget

from workstation.catalog.holdings import Holding
from workstation.catalog.masters import Title
from workstation.gui.theme import XS, M
from workstation.gui.widgets.basics import STRETCH, column, holder, label
from workstation.gui.widgets.card_view import CardView
from workstation.gui.widgets.marc_view import MarcView
from workstation.gui.workspace import Workspace
from workstation.printing.production import main_entry_cards


class Preview(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._library = workspace.catalog.library
        self.title: Title | None = None
        self.card = CardView(workspace.jobs)
        self.marc = MarcView()
        self.tabs = QTabWidget()
        self.tabs.addTab(holder(column(self.card, STRETCH)), "Card")
        self.tabs.addTab(self.marc, "MARC")
        self.tabs.currentChanged.connect(self._draw)
        self.holdings = label(wrap=True)
        self.damage = label(role="warning", wrap=True)
        facts = column(
            label("Holdings", "heading"), self.holdings, self.damage, STRETCH, spacing=XS
        )
        facts.setContentsMargins(M, M, M, M)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setAccessibleName("Holdings")
        scroller.setWidget(holder(facts, panel=True))
        layout = column(self.tabs, scroller)
        layout.setStretch(0, 3)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.damage.hide()

    def show_title(self, title: Title | None) -> None:
        if title == self.title:
            return
        self.title = title
        held = [
            line
            for t in (title.holdings if title else ())
            for line in Holding.from_thing(t).lines()
        ]
        if title and not title.holding_thing(self._library):
            held.insert(0, f"{self._library} does not hold this title.")
        self.holdings.setText("\n".join(held))
        damage = title.damage if title else []
        self.damage.setText("\n".join(["Damaged when it was loaded:", *damage]))
        self.damage.setVisible(bool(damage))
        self.marc.verticalScrollBar().setValue(0)
        self._draw()

    def _draw(self) -> None:
        title, library = self.title, self._library
        if self.tabs.currentWidget() is self.marc:
            self.marc.show_record(title.marc if title else None)
        elif title is None:
            self.card.show_cards(tuple)
        else:
            held, number = title.holding(library), title.master.number or ""
            self.card.show_cards(lambda: main_entry_cards(title.marc, held, library, number))
