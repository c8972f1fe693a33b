"""The plan grid's cells, and the marks in them."""

from collections.abc import Container, Mapping

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from quayplan.core.model.terminal import Equipment
from quayplan.core.project.pins import Cell
from quayplan.gui.chart.brush import CENTRE, RIGHT, Brush, tint
from quayplan.gui.plan.cells import Cells

MARK = 14  # pixels at the left of a cell for its pin, or at the right of a period's name
Extents = Mapping[int, tuple[int, int]]  # where each row or column in view starts, and its size
_PIN = (QRectF(-3, -6, 6, 1.5), QRectF(-2, -5, 4, 5), QRectF(-4, -0.5, 8, 2), QRectF(-0.6, 1, 1.2, 5.5))


def draw_cells(
    brush: Brush, cells: Cells, rows: Extents, columns: Extents, selected: Container[Cell]
) -> dict[Cell, QRectF]:
    """Returns where each was drawn."""
    theme = brush.theme
    shades = {kind: theme.of_equipment(kind) for kind in Equipment}
    rects = {
        (t, c): QRectF(left, top, width - 1, height - 1)
        for t, (top, height) in rows.items()
        for c, (left, width) in columns.items()
    }
    for cell, rect in rects.items():
        if cell in selected:
            brush.fill(rect, tint(theme.accent, 0.22))
        _draw_cell(brush, cells, cell, rect, shades[cells.columns[cell[1]].equipment])
    right, bottom = (max(map(sum, extents.values()), default=0) for extents in (columns, rows))
    for top, height in rows.values():
        brush.line(0, top + height - 1, right, top + height - 1, theme.line)
    for c, (left, width) in columns.items():
        last_of_kind = (
            c + 1 < len(cells.columns) and cells.columns[c].equipment != cells.columns[c + 1].equipment
        )
        brush.line(left + width - 1, 0, left + width - 1, bottom, theme.muted if last_of_kind else theme.line)
    return rects


def draw_outline(brush: Brush, rects: Mapping[Cell, QRectF], chosen: Container[Cell], colour: str) -> None:
    """A line around each block of chosen cells."""
    for (t, c), rect in rects.items():
        if (t, c) in chosen:
            left, top, right, bottom = rect.left(), rect.top(), rect.right() - 1, rect.bottom() - 1
            for neighbour, edge in (
                ((t, c - 1), (left, top - 1, left, bottom + 1)),
                ((t, c + 1), (right, top - 1, right, bottom + 1)),
                ((t - 1, c), (left - 1, top, right + 1, top)),
                ((t + 1, c), (left - 1, bottom, right + 1, bottom)),
            ):
                if neighbour not in chosen:
                    brush.line(*edge, colour)


def _draw_cell(brush: Brush, cells: Cells, cell: Cell, rect: QRectF, shade: str) -> None:
    theme, count = brush.theme, cells.count(cell)
    broken, locked = cell in cells.broken, cells.is_locked(cell[0])
    pinned = cell in cells.pins and not locked
    if broken:
        brush.box(rect, theme.bad_soft, theme.bad)
    elif count and cells.plan:
        brush.fill(rect, tint(shade, round(0.05 + 0.4 * cells.use(cell) ** 2, 2)))
    if locked:
        brush.hatch(rect, tint(theme.muted, 0.35))
    if cell in cells.short:
        corner = rect.topRight()
        brush.painter.setPen(Qt.PenStyle.NoPen)
        brush.painter.setBrush(QColor(theme.bad))
        brush.painter.drawPolygon([corner, corner + QPointF(-7, 0), corner + QPointF(0, 7)])
    if pinned:
        draw_pin(brush, QPointF(rect.left() + 2 + MARK / 2, rect.center().y()))
    elif broken:
        brush.text(QRectF(rect.left(), rect.top(), MARK, rect.height()), "!", theme.bad, brush.bold, CENTRE)
    if count is not None:
        ink = theme.bad if broken else theme.text if pinned or (count and cells.plan) else theme.muted
        shown = f"{count:,}" if count or pinned or broken else "·"
        brush.text(
            rect.adjusted(0, 0, -5, 0), shown, ink, brush.bold if pinned or broken else brush.plain, RIGHT
        )


def draw_pin(brush: Brush, centre: QPointF) -> None:
    painter = brush.painter
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(centre)
    painter.rotate(35)
    for part in _PIN:
        brush.fill(part, brush.theme.text)
    painter.restore()


def draw_lock(brush: Brush, centre: QPointF) -> None:
    brush.box(QRectF(centre.x() - 3, centre.y() - 6, 6, 9), None, brush.theme.muted)
    brush.fill(QRectF(centre.x() - 4, centre.y() - 1, 8, 6), brush.theme.muted)
