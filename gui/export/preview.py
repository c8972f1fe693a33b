"""A page as it will be printed."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from quayplan.core.i18n import _
from quayplan.gui.colours import colours
from quayplan.gui.export.painter import A4, Page, paint_page

_BORDER, _WIDEST = 10, 800  # pixels


class Preview(QScrollArea):
    """As wide as there is room for, or the whole page at once."""

    def __init__(self) -> None:
        super().__init__()
        self.paper = _Paper()
        self._whole_page = False
        self.setWidget(self.paper)
        self.setAccessibleName(_("Preview of the page"))
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # A bar that came and went would change the width, and so the height, without end.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def show_page(self, page: Page | None) -> None:
        self.paper.page = page
        self._fit()
        self.paper.update()

    def set_whole_page(self, on: bool) -> None:
        self._whole_page = on
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        size = self.paper.page.size if self.paper.page else A4
        room, shape = self.viewport().size(), size.height() / size.width()
        widest = (
            (room.height() - 2 * _BORDER) / shape if self._whole_page else _WIDEST * size.width() / A4.width()
        )
        width = max(1, min(room.width() - 2 * _BORDER, int(widest)))
        self.paper.resize(width + 2 * _BORDER, int(width * shape) + 2 * _BORDER)


class _Paper(QWidget):
    page: Page | None = None

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self.page is None:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paper = QRectF(self.rect()).adjusted(_BORDER, _BORDER, -_BORDER, -_BORDER)
            painter.setPen(QColor(colours().line))
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawRect(paper)
            paint_page(painter, paper, self.page)
