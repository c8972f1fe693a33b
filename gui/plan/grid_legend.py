"""The key to the plan grid's shading and marks."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment
from quayplan.gui.chart.painter import CENTRE, Painter
from quayplan.gui.plan import cell_marks
from quayplan.gui.plan.grid_model import GridModel

Draw = Callable[[Painter, QPointF], None]
_SHADES = (0.25, 0.5, 0.75, 1.0)


class GridLegend(QWidget):
    """Names only the marks that are in the grid, as many as there is room for."""

    def __init__(self, model: GridModel) -> None:
        super().__init__()
        self._model = model
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 3)

    def marks(self) -> dict[str, Draw]:
        """Each mark in use, by its meaning."""
        cells = self._model.cells
        marks: tuple[tuple[object, str, Draw], ...] = (
            (cells.pins, _("Pinned"), Painter.pin),
            (cells.short, _("Ship is short"), lambda p, at: cell_marks.draw_short(p, at + QPointF(4, -4))),
            (cells.periods and cells.is_locked(0), _("Already begun"), cell_marks.draw_lock),
        )
        return {meaning: draw for used, meaning, draw in marks if used}

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as qt:
            painter = Painter(qt, self.font())
            x = 4.0
            if self._model.cells.plan:
                x = self._words(painter, x, _("Share of the shift at work")) + 6
                colour = painter.theme.of_equipment(Equipment.QUAY_CRANE)
                for use in _SHADES:
                    sample = QRectF(x, 3, painter.small.width("100 %") + 6, self.height() - 3)
                    painter.fill(sample, painter.theme.surface)
                    painter.fill(sample, cell_marks.shade_for(colour, use))
                    painter.text(sample, f"{100 * use:.0f} %", painter.theme.text, painter.small, CENTRE)
                    x = sample.right() + 1
                x += 12
            for meaning, draw in self.marks().items():
                if x + cell_marks.MARK + painter.small.width(meaning) + 2 > self.width():
                    break
                draw(painter, QPointF(x + cell_marks.MARK / 2, self.height() / 2 + 1))
                x = self._words(painter, x + cell_marks.MARK + 2, meaning) + 12

    def _words(self, painter: Painter, left: float, words: str) -> float:
        rect = QRectF(left, 2, painter.small.width(words), self.height() - 2)
        painter.text(rect, words, painter.theme.muted, painter.small)
        return rect.right()
