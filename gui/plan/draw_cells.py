"""The plan grid's cells."""

from collections.abc import Container, Mapping

from PySide6.QtCore import QPointF, QRectF

from quayplan.core.model.layout import Cell
from quayplan.core.model.terminal import Equipment
from quayplan.gui.chart.painter import CENTRE, RIGHT, Painter, tint
from quayplan.gui.plan.cell_marks import MARK, draw_short, shade_for
from quayplan.gui.plan.cells import Cells

Extents = Mapping[int, tuple[int, int]]  # where each row or column in view starts, and its size


def draw_cells(
    painter: Painter, cells: Cells, rows: Extents, columns: Extents, selected: Container[Cell]
) -> dict[Cell, QRectF]:
    """Returns where each was drawn."""
    theme = painter.theme
    shades = {kind: theme.of_equipment(kind) for kind in Equipment}
    rects = {
        (t, c): QRectF(left, top, width - 1, height - 1)
        for t, (top, height) in rows.items()
        for c, (left, width) in columns.items()
    }
    for cell, rect in rects.items():
        if cell in selected:
            painter.fill(rect, tint(theme.accent, 0.22))
        _draw_cell(painter, cells, cell, rect, shades[cells.columns[cell[1]].equipment])
    right, bottom = (max(map(sum, extents.values()), default=0) for extents in (columns, rows))
    for top, height in rows.values():
        painter.line(0, top + height - 1, right, top + height - 1, theme.line)
    for c, (left, width) in columns.items():
        last_of_kind = (
            c + 1 < len(cells.columns) and cells.columns[c].equipment != cells.columns[c + 1].equipment
        )
        painter.line(
            left + width - 1, 0, left + width - 1, bottom, theme.muted if last_of_kind else theme.line
        )
    return rects


def draw_outline(
    painter: Painter, rects: Mapping[Cell, QRectF], chosen: Container[Cell], colour: str
) -> None:
    """A line around each block of chosen cells."""
    for (t, c), rect in rects.items():
        if (t, c) in chosen:
            left = rect.left()
            top = rect.top()
            right = rect.right() - 1
            bottom = rect.bottom() - 1
            for neighbour, edge in (
                ((t, c - 1), (left, top - 1, left, bottom + 1)),
                ((t, c + 1), (right, top - 1, right, bottom + 1)),
                ((t - 1, c), (left - 1, top, right + 1, top)),
                ((t + 1, c), (left - 1, bottom, right + 1, bottom)),
            ):
                if neighbour not in chosen:
                    painter.line(*edge, colour)


def _draw_cell(painter: Painter, cells: Cells, cell: Cell, rect: QRectF, shade: str) -> None:
    theme = painter.theme
    count = cells.count(cell)
    broken = cell in cells.broken
    locked = cells.is_locked(cell[0])
    pinned = cell in cells.pins and not locked
    if broken:
        painter.box(rect, theme.bad_soft, theme.bad)
    elif count and cells.plan:
        painter.fill(rect, shade_for(shade, cells.use(cell)))
    if locked:
        painter.hatch(rect, tint(theme.muted, 0.35))
    if cell in cells.short:
        draw_short(painter, rect.topRight())
    centre = QPointF(rect.left() + 2 + MARK / 2, rect.center().y())
    if pinned:
        painter.pin(centre)
    elif broken:
        painter.text(
            QRectF(rect.left(), rect.top(), MARK, rect.height()), "!", theme.bad, painter.bold, CENTRE
        )
    if count is not None:
        ink = theme.bad if broken else theme.text if pinned or (count and cells.plan) else theme.muted
        shown = f"{count:,}" if count or pinned or broken else "·"
        painter.text(
            rect.adjusted(0, 0, -5, 0), shown, ink, painter.bold if pinned or broken else painter.plain, RIGHT
        )
