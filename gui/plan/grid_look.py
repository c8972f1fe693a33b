"""How the plan grid's cells and headers are drawn."""

import math
from collections import Counter
from itertools import groupby

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from quayplan.core import text
from quayplan.core.project.pins import Cell
from quayplan.gui.chart.brush import CENTRE, RIGHT, SMALL, Brush, Face, tint
from quayplan.gui.plan.grid_model import GridModel, Index

_MARK = 14  # pixels at the left of a cell for its pin, or at the right of a period's name


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model
        self.of_selected_call: frozenset[Cell] = frozenset()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, alignment=Qt.AlignmentFlag.AlignRight)
        editor.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, False)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # The plan for the cell before may arrive while this one is being typed.
        if not (isinstance(editor, QLineEdit) and editor.isModified()):
            super().setEditorData(editor, index)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        cells, (period, column) = self._model.cells, (cell := (index.row(), index.column()))
        brush, rect, count = Brush(painter, option.font), QRectF(option.rect), cells.count(cell)
        theme, kind = brush.theme, cells.columns[column].equipment
        broken, locked = cell in cells.broken, cells.is_locked(period)
        pinned = cell in cells.pins and not locked
        if broken:
            brush.box(rect, theme.bad_soft, theme.bad)
        elif count and cells.plan:
            brush.fill(rect, tint(theme.of_equipment(kind), 0.05 + 0.4 * cells.use(cell) ** 2))
        if locked:
            brush.hatch(rect, tint(theme.muted, 0.35))
        if cell in cells.short:
            _draw_corner(brush, rect.topRight())
        if cell in self.of_selected_call:
            self._outline_call(brush, rect, cell)
        if option.state & QStyle.StateFlag.State_Selected:
            focused = bool(option.state & QStyle.StateFlag.State_HasFocus)
            brush.box(rect, tint(theme.accent, 0.15), theme.accent, 2 if focused else 1)
        if column and kind != cells.columns[column - 1].equipment:
            brush.line(rect.left(), rect.top(), rect.left(), rect.bottom() + 1, theme.muted)

        mark = QRectF(rect.left() + 2, rect.top(), _MARK, rect.height())
        if pinned:
            _draw_pin(brush, mark.center())
        elif broken:
            brush.text(mark, "!", theme.bad, brush.bold, CENTRE)
        if count is not None:
            ink = theme.bad if broken else theme.text if pinned or (count and cells.plan) else theme.muted
            shown = f"{count:,}" if count or pinned or broken else "·"
            face = brush.bold if pinned or broken else brush.plain
            brush.text(rect.adjusted(0, 0, -6, 0), shown, ink, face, RIGHT)

    def _outline_call(self, brush: Brush, rect: QRectF, cell: Cell) -> None:
        left, top, right, bottom = rect.left() + 1, rect.top(), rect.right() - 1, rect.bottom()
        for x in (left, right):
            brush.line(x, top, x, bottom + 1, brush.theme.text)
        for step, y in ((-1, top), (1, bottom - 1)):
            if (cell[0] + step, cell[1]) not in self.of_selected_call:
                brush.line(left, y, right, y, brush.theme.text)


class PlaceHeader(QHeaderView):
    """Two lines: the kind of equipment over its berths or yards."""

    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._model = model
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(_MARK)

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() + 2)

    def least_widths(self) -> list[int]:
        """For each column, enough for its name, its largest count with a pin, and its equipment's name."""
        cells, width_of = self._model.cells, self.fontMetrics().horizontalAdvance
        longest, largest = 8 * self.fontMetrics().height(), cells.largest_counts()
        small = Face(self.font(), SMALL)
        sharing = Counter(column.equipment for column in cells.columns)
        return [
            max(
                min(math.ceil(small.width(column.place)) + 5, longest),
                width_of(f"{count:,}") + _MARK + 9,
                (width_of(column.equipment.label) + 16) // sharing[column.equipment],
            )
            for column, count in zip(cells.columns, largest, strict=True)
        ]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            brush, half = Brush(painter, self.font()), self.height() / 2
            theme, whole = brush.theme, QRectF(self.viewport().rect())
            brush.fill(whole, theme.band)
            for kind, members in groupby(
                enumerate(self._model.cells.columns), lambda item: item[1].equipment
            ):
                group = QRectF()
                for c, column in members:
                    rect = QRectF(self.sectionViewportPosition(c), half, self.sectionSize(c), half)
                    brush.text(rect, column.place, theme.text, brush.small, CENTRE)
                    brush.line(rect.right() - 1, half, rect.right() - 1, whole.bottom(), theme.line)
                    group = group.united(rect.translated(0, -half))
                brush.line(group.left() + 3, half, group.right() - 4, half, theme.of_equipment(kind), 2)
                brush.text(group.intersected(whole), kind.label, theme.text, brush.small_bold, CENTRE)
            brush.line(0, whole.bottom() - 1, whole.right(), whole.bottom() - 1, theme.line)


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
        return QSize(self._day_width() + min(name, 8 * metrics.height()) + _MARK + 8, 0)

    def paintSection(self, painter: QPainter, area: QRect, section: int) -> None:
        cells, brush, rect = self._model.cells, Brush(painter, self.font()), QRectF(area)
        theme, period = brush.theme, cells.periods[section]
        brush.fill(rect, theme.accent_soft if section == self.selected_period else theme.band)
        new_day = section == 0 or cells.periods[section - 1].start.date() != period.start.date()
        brush.text(
            rect.adjusted(6, 0, 0, 0),
            text.day(period.start),
            theme.text if new_day else theme.muted,
            brush.plain,
        )
        brush.text(rect.adjusted(self._day_width(), 0, -_MARK, 0), period.shift.name, theme.text, brush.plain)
        brush.line(rect.right() - 1, rect.top(), rect.right() - 1, rect.bottom(), theme.line)
        if new_day and section:
            brush.line(0, rect.top(), rect.right(), rect.top(), theme.line)
        centre = QPointF(rect.right() - _MARK / 2 - 2, rect.center().y())
        if cells.is_locked(section):
            _draw_lock(brush, centre)
        elif cells.is_period_pinned(section):
            _draw_pin(brush, centre)

    def _day_width(self) -> int:
        week = self._model.cells.periods[: 7 * len(self._model.cells.case.terminal.shifts)]
        return 14 + max((self.fontMetrics().horizontalAdvance(text.day(p.start)) for p in week), default=0)


def _draw_corner(brush: Brush, corner: QPointF) -> None:
    brush.painter.setPen(Qt.PenStyle.NoPen)
    brush.painter.setBrush(QColor(brush.theme.bad))
    brush.painter.drawPolygon([corner, corner + QPointF(-7, 0), corner + QPointF(0, 7)])


def _draw_pin(brush: Brush, centre: QPointF) -> None:
    painter, ink = brush.painter, QColor(brush.theme.text)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(centre)
    painter.rotate(35)
    for part in (
        QRectF(-3, -6, 6, 1.5),
        QRectF(-2, -5, 4, 5),
        QRectF(-4, -0.5, 8, 2),
        QRectF(-0.6, 1, 1.2, 5.5),
    ):
        painter.fillRect(part, ink)
    painter.restore()


def _draw_lock(brush: Brush, centre: QPointF) -> None:
    painter, ink = brush.painter, QColor(brush.theme.muted)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(centre)
    painter.setPen(QPen(ink, 1.3))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(QRectF(-2.5, -5, 5, 7), 2.5, 2.5)
    painter.fillRect(QRectF(-4, -1, 8, 6), ink)
    painter.restore()
