"""The plan grid's headers: equipment and places across, periods down."""

import math
from collections import Counter
from datetime import datetime
from functools import lru_cache
from itertools import groupby

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QWidget,
)

from quayplan.core import text
from quayplan.core.i18n import language
from quayplan.gui.chart.painter import CENTRE, SMALL, CachedFont, Painter
from quayplan.gui.plan.draw_cells import MARK, draw_lock, draw_pin
from quayplan.gui.plan.grid_model import GridModel


class PlaceHeader(QHeaderView):
    """Two lines: the kind of equipment over its berths or yards."""

    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._model = model
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(MARK)

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() + 2)

    def least_widths(self) -> list[int]:
        """For each column, enough for its name, its largest count with a pin, and its equipment's name."""
        cells, width_of = self._model.cells, self.fontMetrics().horizontalAdvance
        longest, largest = 8 * self.fontMetrics().height(), cells.largest_counts()
        small = CachedFont(self.font(), SMALL)
        sharing = Counter(column.equipment for column in cells.columns)
        return [
            max(
                min(math.ceil(small.width(column.place)) + 5, longest),
                width_of(f"{count:,}") + MARK + 9,
                (width_of(column.equipment.label) + 16) // sharing[column.equipment],
            )
            for column, count in zip(cells.columns, largest, strict=True)
        ]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as qt:
            painter, half = Painter(qt, self.font()), self.height() / 2
            theme, whole = painter.theme, QRectF(self.viewport().rect())
            painter.fill(whole, theme.band)
            for kind, members in groupby(
                enumerate(self._model.cells.columns), lambda item: item[1].equipment
            ):
                group = QRectF()
                for c, column in members:
                    rect = QRectF(self.sectionViewportPosition(c), half, self.sectionSize(c), half)
                    painter.text(rect, column.place, theme.text, painter.small, CENTRE)
                    painter.line(rect.right() - 1, half, rect.right() - 1, whole.bottom(), theme.line)
                    group = group.united(rect.translated(0, -half))
                painter.line(group.left() + 3, half, group.right() - 4, half, theme.of_equipment(kind), 2)
                painter.text(group.intersected(whole), kind.label, theme.text, painter.small_bold, CENTRE)
            painter.line(0, whole.bottom() - 1, whole.right(), whole.bottom() - 1, theme.line)


class PeriodHeader(QHeaderView):
    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self._model = model
        self.selected_period: int | None = None
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(self.fontMetrics().height())
        self.setDefaultSectionSize(max(20, self.fontMetrics().height() + 2))

    def sizeHint(self) -> QSize:
        metrics, shifts = self.fontMetrics(), self._model.cells.case.terminal.shifts
        name = max(metrics.horizontalAdvance(shift.name) for shift in shifts)
        return QSize(self._day_width() + min(name, 8 * metrics.height()) + MARK + 8, 0)

    def paintSection(self, qt: QPainter, area: QRect, section: int) -> None:
        cells, painter, rect = self._model.cells, Painter(qt, self.font()), QRectF(area)
        theme, period = painter.theme, cells.periods[section]
        painter.fill(rect, theme.accent_soft if section == self.selected_period else theme.band)
        new_day = section == 0 or cells.periods[section - 1].start.date() != period.start.date()
        painter.text(
            rect.adjusted(6, 0, 0, 0),
            text.day(period.start),
            theme.text if new_day else theme.muted,
            painter.plain,
        )
        painter.text(
            rect.adjusted(self._day_width(), 0, -MARK, 0), period.shift.name, theme.text, painter.plain
        )
        painter.line(rect.right() - 1, rect.top(), rect.right() - 1, rect.bottom(), theme.line)
        if new_day and section:
            painter.line(0, rect.top(), rect.right(), rect.top(), theme.line)
        centre = QPointF(rect.right() - MARK / 2 - 2, rect.center().y())
        if cells.is_locked(section):
            draw_lock(painter, centre)
        elif cells.is_period_pinned(section):
            draw_pin(painter, centre)

    def _day_width(self) -> int:
        return _widest_day(QFont(self.font()), language())


@lru_cache(maxsize=4)
def _widest_day(font: QFont, _language: str) -> int:
    cached = CachedFont(font)
    return 14 + math.ceil(max(cached.width(text.day(datetime(2000, 10, day))) for day in range(20, 27)))
