"""The marks of the plan grid, which its cells, its headers and its legend share."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPixmap

from quayplan.gui.chart.painter import Painter, tint
from quayplan.gui.colours import Colours, colours

MARK = 14  # pixels at the left of a cell for its pin, or at the right of a period's name


def shade_for(colour: str, use: float) -> QColor:
    """Darker for units that are busy for more of the time."""
    return tint(colour, round(0.05 + 0.4 * use**2, 2))


def draw_short(painter: Painter, corner: QPointF) -> None:
    """A flag in a cell's top right corner: a ship there is short."""
    painter.shapes(corner, 0, (((0, 0), (-7, 0), (0, 7)),), painter.theme.bad)


def draw_lock(painter: Painter, centre: QPointF) -> None:
    """The mark of a shift that began before the re-plan."""
    painter.box(QRectF(centre.x() - 3, centre.y() - 6, 6, 9), None, painter.theme.muted)
    painter.fill(QRectF(centre.x() - 4, centre.y() - 1, 8, 6), painter.theme.muted)


def pin_icon() -> QIcon:
    """The mark of what is pinned, for a table's cell."""
    return _pin_icon(colours())


@cache
def _pin_icon(theme: Colours) -> QIcon:
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as qt:
        qt.scale(3, 3)
        Painter(qt, QFont(), theme).pin(QPointF(8, 8))
    return QIcon(pixmap)
