"""The drawn terminal, to be looked at."""

import math
from collections.abc import Collection

from PySide6.QtCore import QEvent, QSize
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QScrollArea, QSizePolicy, QToolTip, QWidget

from quayplan.gui.colours import colours
from quayplan.gui.terminal.labels import MapLabels, PlaceLabel
from quayplan.gui.terminal.map_layout import LEAST_BERTH_WIDTH, Fonts, Item, MapLayout, Part, lay_out
from quayplan.gui.terminal.map_painter import MapPainter
from quayplan.gui.widgets import plain_tooltip


class MapView(QWidget):
    """A map to look at, with a tip for each place. The editor and the shift's map build on it."""

    targets: tuple[Item, ...] = ()

    def __init__(self, labels: MapLabels) -> None:
        super().__init__()
        self.labels = labels
        self._laid_out: tuple[QSize, MapLayout] | None = None
        policy = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def show_labels(self, labels: MapLabels) -> None:
        self.labels, self._laid_out = labels, None
        self.updateGeometry()
        self.update()

    def in_scroll_area(self) -> QScrollArea:
        """The map fills the area, and scrolls only where it could no longer be read."""
        area = QScrollArea(widgetResizable=True)
        area.setWidget(self)
        return area

    @property
    def places(self) -> MapLayout:
        if not self._laid_out or self._laid_out[0] != self.size():
            self._laid_out = self.size(), self._lay_out(self.width(), self.height())
        return self._laid_out[1]

    def _lay_out(self, width: int, height: int) -> MapLayout:
        width = max(width, self.minimumSizeHint().width())
        return lay_out(self.labels, Fonts.of(self.font()), width, height, self.targets)

    def label_of(self, item: Item) -> PlaceLabel | None:
        labels = {
            Part.BERTH: self.labels.berths,
            Part.CRANE: self.labels.cranes,
            Part.YARD: self.labels.yards,
            Part.GROUP: self.labels.groups,
        }
        shown = labels.get(item.part, ())
        return shown[item.index] if item.index < len(shown) else None

    def minimumSizeHint(self) -> QSize:
        return QSize(max(240, LEAST_BERTH_WIDTH * len(self.labels.berths)), 100)

    def heightForWidth(self, width: int) -> int:
        return math.ceil(self._lay_out(width, 0).height)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().surface))
            drawing = MapPainter(painter, self.places, Fonts.of(self.font()))
            drawing.draw(self.labels, self.marked())
            self.draw_over(drawing)

    def marked(self) -> Collection[Item]:
        return ()

    def draw_over(self, drawing: MapPainter) -> None:
        """For what an editor adds."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            item = self.places.item_at(event.pos().toPointF())
            label = item and self.label_of(item)
            QToolTip.showText(event.globalPos(), plain_tooltip(label.tip if label else ""), self)
            return True
        if event.type() == QEvent.Type.FontChange:
            self._laid_out = None
        return super().event(event)
