"""The marks of the plan grid, which its cells, its headers and its legend share."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from quayplan.gui.chart.painter import Painter, tint

MARK = 14  # pixels at the left of a cell for its pin, or at the right of a period's name

Outline = tuple[tuple[float, float], ...]


def _box(left: float, top: float, right: float, bottom: float) -> Outline:
    return (left, top), (right, top), (right, bottom), (left, bottom)


_PIN = (_box(-3, -6, 3, -4.5), _box(-2, -5, 2, 0), _box(-4, -0.5, 4, 1.5), _box(-0.6, 1, 0.6, 6.5))
_PENCIL = (_box(-1.7, -7, 1.7, -5.2), _box(-1.7, -4.2, 1.7, 2.6), ((-1.7, 3.4), (1.7, 3.4), (0, 7)))
_ARROW = (_box(-4.5, -3, 1, -2), ((1, -5), (4.5, -2.5), (1, 0)))


def shade_for(colour: str, use: float) -> QColor:
    """Darker for units that are busy for more of the time."""
    return tint(colour, round(0.05 + 0.4 * use**2, 2))


def draw_pin(painter: Painter, centre: QPointF) -> None:
    """The mark of a pinned count."""
    _draw(painter, centre, 35, _PIN, painter.theme.text)


def draw_pencil(painter: Painter, centre: QPointF) -> None:
    """The mark of a typed count."""
    _draw(painter, centre, 40, _PENCIL, painter.theme.text)


def draw_handover(painter: Painter, centre: QPointF) -> None:
    """Two arrows: cranes come or go within the shift."""
    for degrees in (0, 180):
        _draw(painter, centre, degrees, _ARROW, painter.theme.muted)


def draw_short(painter: Painter, corner: QPointF) -> None:
    """A flag in a cell's top right corner: a ship there is short."""
    _draw(painter, corner, 0, (((0, 0), (-7, 0), (0, 7)),), painter.theme.bad)


def draw_lock(painter: Painter, centre: QPointF) -> None:
    """The mark of a shift that began before the re-plan."""
    painter.box(QRectF(centre.x() - 3, centre.y() - 6, 6, 9), None, painter.theme.muted)
    painter.fill(QRectF(centre.x() - 4, centre.y() - 1, 8, 6), painter.theme.muted)


def _draw(painter: Painter, centre: QPointF, degrees: float, parts: tuple[Outline, ...], colour: str) -> None:
    painter.qt.save()
    painter.qt.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.qt.translate(centre)
    painter.qt.rotate(degrees)
    painter.qt.setPen(Qt.PenStyle.NoPen)
    painter.qt.setBrush(QColor(colour))
    for part in parts:
        painter.qt.drawPolygon([QPointF(*point) for point in part])
    painter.qt.restore()
