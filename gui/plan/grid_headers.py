"""The plan grid's headers: equipment and places across, periods down."""

import math
from datetime import datetime
from functools import lru_cache

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from quayplan.core import text
from quayplan.core.i18n import _, language
from quayplan.core.model.terminal import Equipment
from quayplan.gui.chart.painter import CachedFont, Painter
from quayplan.gui.colours import colours
from quayplan.gui.plan.cell_marks import MARK, draw_lock
from quayplan.gui.plan.grid_model import GridModel
from quayplan.gui.plan.grouped_header import Group, GroupedHeader


class PlaceHeader(GroupedHeader):
    """Each fleet over its berths or yards."""

    def __init__(self, model: GridModel, table: QTableView) -> None:
        super().__init__(self._fleets, table)
        self._model = model
        self.setSectionsClickable(True)

    def fit_counts(self) -> None:
        """Room in each column for its largest count beside a mark."""
        width_of = self.fontMetrics().horizontalAdvance
        self.fit([width_of(f"{count:,}") + MARK + 9 for count in self._model.cells.largest_counts()])

    def _fleets(self) -> list[Group]:
        terminal = self._model.cells.case.terminal
        names = {kind: terminal.label(kind) for kind in Equipment}
        if terminal.handover_time is not None:
            names[Equipment.AGV] = _("{fleet} (pool)").format(fleet=names[Equipment.AGV])
        return [Group(name, colours().of_equipment(k), terminal.places(k)) for k, name in names.items()]


class PeriodHeader(QHeaderView):
    """Each period's day and shift, with its pin or lock."""

    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self._model = model
        self.selected_period: int | None = None
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(self.fontMetrics().height())
        self.setDefaultSectionSize(max(20, self.fontMetrics().height() + 2))

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        shifts = self._model.cells.case.terminal.shifts
        name = max(metrics.horizontalAdvance(shift.name) for shift in shifts)
        return QSize(self._day_width() + min(name, 8 * metrics.height()) + MARK + 8, 0)

    def paintSection(self, qt: QPainter, area: QRect, section: int) -> None:
        cells = self._model.cells
        painter = Painter(qt, self.font())
        rect = QRectF(area)
        theme = painter.theme
        period = cells.periods[section]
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
            painter.pin(centre)

    def _day_width(self) -> int:
        return _widest_day(QFont(self.font()), language())


@lru_cache(maxsize=4)
def _widest_day(font: QFont, _language: str) -> int:
    cached = CachedFont(font)
    return 14 + math.ceil(max(cached.width(text.day(datetime(2000, 10, day))) for day in range(20, 27)))
