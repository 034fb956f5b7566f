"""Cards on the screen. Each is the PDF that would print, turned into a picture."""

import io
from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from workstation.gui.jobs import Jobs, Latest
from workstation.gui.theme import XS, color
from workstation.gui.widgets.basics import STRETCH, column, icon_button, label, row
from workstation.printing.cards import Card

_WIDTH, _HEIGHT, _HOLE_RADIUS, _HOLE_FROM_FOOT = 125, 75, 3, 8  # millimetres
_STOCK = QColor("#fdfaf0")


def _draw(card: Card, width: int) -> tuple[QImage, list[str]]:
    # Imported on the drawing thread, so that the window opens without waiting for them.
    from workstation.printing.card_pdf import write_cards
    from workstation.printing.pages import render_page
    from workstation.printing.production import missing_glyphs

    pdf = io.BytesIO()
    missing = write_cards([card], pdf).missing
    page = render_page(pdf.getvalue(), 0, width)
    image = QImage(page.pixels, page.width, page.height, page.stride, QImage.Format.Format_RGB888)
    return image.copy(), missing_glyphs(missing)


class _Face(QWidget):
    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.image: QImage | None = None
        self.setAccessibleName("Catalog card")
        policy = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def heightForWidth(self, width: int) -> int:
        return width * _HEIGHT // _WIDTH

    def sizeHint(self) -> QSize:
        return QSize(400, 240)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 120)

    def card_width(self) -> int:
        return min(self.width(), self.height() * _WIDTH // _HEIGHT + 1)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.resized.emit()

    def paintEvent(self, _event: QPaintEvent) -> None:
        width = self.card_width()
        mm = width / _WIDTH
        card = QRectF((self.width() - width) // 2, 0, width, min(self.height(), _HEIGHT * mm))
        with QPainter(self) as painter:
            painter.setRenderHints(
                QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
            )
            painter.fillRect(card, _STOCK)
            if self.image:
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Multiply)
                if abs(self.image.deviceIndependentSize().width() - width) < 1:
                    painter.drawImage(card.topLeft(), self.image)
                else:
                    painter.drawImage(card, self.image)
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
            painter.setPen(color("border"))
            painter.drawRect(card.adjusted(0.5, 0.5, -0.5, -0.5))
            painter.setBrush(color("window"))
            hole = QPointF(card.center().x(), card.bottom() - _HOLE_FROM_FOOT * mm)
            painter.drawEllipse(hole, _HOLE_RADIUS * mm, _HOLE_RADIUS * mm)


class CardView(QWidget):
    """One card of several, with buttons to leaf through them."""

    cards_changed = Signal()
    turned = Signal(int)

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self.cards: Sequence[Card] = ()
        self.index = 0
        self._laying_out = Latest(jobs, "draw", self)
        self._drawing = Latest(jobs, "draw", self)
        self.face = _Face()
        self.face.resized.connect(self._redraw)
        self.previous = icon_button("previous", "Previous card")
        self.next = icon_button("next", "Next card")
        self.previous.clicked.connect(lambda: self.turn_to(self.index - 1))
        self.next.clicked.connect(lambda: self.turn_to(self.index + 1))
        self.place = label(role="muted")
        self.place.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._missing = label(role="warning", wrap=True)
        pager = row(STRETCH, self.previous, self.place, self.next, STRETCH)
        self.setLayout(column(self.face, pager, self._missing, spacing=XS))
        self._take((), 0)

    def show_cards(self, lay_out: Callable[[], Sequence[Card]], keep_place: bool = False) -> None:
        """`lay_out` runs off the window's thread."""
        self._laying_out.run(lay_out, lambda cards: self._take(cards, self.index * keep_place))

    def _take(self, cards: Sequence[Card], index: int) -> None:
        self.cards = cards
        self.cards_changed.emit()
        self.turn_to(index)

    def turn_to(self, index: int) -> None:
        self.index = max(0, min(index, len(self.cards) - 1))
        self.previous.setEnabled(self.index > 0)
        self.next.setEnabled(self.index < len(self.cards) - 1)
        self.place.setText(f"Card {self.index + 1} of {len(self.cards)}" if self.cards else "")
        self._redraw()
        self.turned.emit(self.index)

    def _redraw(self) -> None:
        if not self.cards:
            self._drawing.drop()
            self._show((None, []))
            return
        card, width = (
            self.cards[self.index],
            round(self.face.card_width() * self.devicePixelRatio()),
        )
        self.face.setAccessibleDescription("\n".join(card.rows))
        self._drawing.run(lambda: _draw(card, width), self._show)

    def _show(self, drawn: tuple[QImage | None, list[str]]) -> None:
        self.face.image, missing = drawn
        if self.face.image:
            self.face.image.setDevicePixelRatio(self.devicePixelRatio())
        self._missing.setText(" ".join(missing))
        self._missing.setVisible(bool(missing))
        self.face.update()
