"""The ships in order of arrival, each with its cranes, when it is finished, and its risk."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.project.study_records import Risk
from quayplan.core.studies.risk import percent
from quayplan.gui.chart.scene import Box
from quayplan.gui.colours import colours
from quayplan.gui.document import Document
from quayplan.gui.plan.cell_marks import pin_icon
from quayplan.gui.plan.figures import HIGH_RISK
from quayplan.gui.plan.grid_model import Index, Role
from quayplan.gui.widgets import plain_tooltip

_ROOT = QModelIndex()
_VESSEL, _BERTH, _CRANES, _FINISH, _RISK = range(5)
_PADDING = 14  # pixels of a column beside its text


@dataclass(frozen=True)
class _Row:
    box: Box
    texts: tuple[str, ...]
    is_at_risk: bool


class ShipModel(QAbstractTableModel):
    """A row for each of the berth chart's boxes."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.rows: list[_Row] = []
        self.titles = (_("Vessel"), _("Berth"), _("Cranes"), _("Finished"), _("Risk"))

    def show_boxes(self, boxes: tuple[Box, ...], risk: Risk | None) -> None:
        """The selection stays while the number of ships does."""
        rows = [_row(box, risk) for box in boxes]
        if len(rows) != len(self.rows):
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()
        elif rows:
            self.rows = rows
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, _RISK))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.ToolTipRole and section == _RISK:
            return _("The chance that the stress test holds this ship beyond its stay")
        if role == Role.TextAlignmentRole:
            return _alignment(section)
        return self.titles[section] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row = self.rows[index.row()]
        column = index.column()
        if role == Role.DisplayRole:
            return row.texts[column]
        if role == Role.ToolTipRole:
            return plain_tooltip(row.texts[column])
        if role == Role.TextAlignmentRole:
            return _alignment(column)
        if role == Role.DecorationRole and column == _CRANES and row.box.is_pinned:
            return pin_icon()
        if role == Role.ForegroundRole and column == _FINISH and row.box.short:
            return QColor(colours().bad if row.box.needs_action else colours().warning)
        if role == Role.ForegroundRole and column == _RISK:
            return QColor(colours().warning if row.is_at_risk else colours().muted)
        return None


class ShipTable(QTableView):
    """Its current row is the document's selected call."""

    def __init__(self, document: Document) -> None:
        super().__init__(wordWrap=False, showGrid=False)
        self.setAlternatingRowColors(True)
        self.setAccessibleName(_("Ships"))
        self._document = document
        self.table = ShipModel(self)
        self.setModel(self.table)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTabKeyNavigation(False)
        self.setMinimumSize(120, 60)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(self.fontMetrics().height())
        self.verticalHeader().setDefaultSectionSize(max(20, self.fontMetrics().height() + 2))
        self.selectionModel().selectionChanged.connect(self._choose)
        document.call_selected.connect(self._follow_call)

    def show_boxes(self, boxes: tuple[Box, ...], risk: Risk | None) -> None:
        """`risk` is of the plan whose work the boxes have."""
        self.table.show_boxes(boxes, risk)
        self._fit_columns()
        self._follow_call(self._document.selected_call)

    def scroll_to(self, time: datetime) -> None:
        """Put the first ship at the top that has not left by then."""
        self.verticalScrollBar().setValue(self._first_row(lambda box: box.call.departure > time) or 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Each has room for its texts. Where that is too much, those go first that the chart shows too."""
        width_of = self.fontMetrics().horizontalAdvance
        widest = 12 * self.fontMetrics().height()
        widths = {
            column: min(widest, max(map(width_of, {title, *(row.texts[column] for row in self.table.rows)})))
            for column, title in enumerate(self.table.titles)
        }
        widths[_CRANES] += _PADDING  # for a pin
        widths[_RISK] = max(widths[_RISK], width_of("▲ >99 %"))  # nothing moves when the risk arrives

        def spare() -> int:
            return self.viewport().width() - sum(widths.values()) - _PADDING * len(widths)

        # A few ships with many changes of count need not take the column from all.
        widths[_CRANES] = max(min(widths[_CRANES], width_of("0 → 0 → 0")), widths[_CRANES] + min(0, spare()))
        for column in (_CRANES, _BERTH):
            if spare() < 0:
                del widths[column]
        share = spare() // len(widths)
        if share > 0:
            widths = {column: width + share for column, width in widths.items()}
        widths[_VESSEL] = max(3 * _PADDING, widths[_VESSEL] + spare())
        for column in range(len(self.table.titles)):
            self.setColumnHidden(column, column not in widths)
            self.setColumnWidth(column, widths.get(column, 0) + _PADDING)

    def _first_row(self, is_wanted: Callable[[Box], bool]) -> int | None:
        return next((number for number, row in enumerate(self.table.rows) if is_wanted(row.box)), None)

    def _choose(self) -> None:
        for index in self.selectionModel().selectedRows():
            self._document.select_call(self.table.rows[index.row()].box.index)

    def _follow_call(self, call: int | None) -> None:
        row = self._first_row(lambda box: box.index == call)
        if row is None:
            self.clearSelection()
        elif not self.selectionModel().isRowSelected(row):
            self.selectRow(row)


def _row(box: Box, risk: Risk | None) -> _Row:
    levels = box.levels or box.past
    finish = text.day_and_time(levels[-1].end) if levels else ""
    if box.short:
        finish = f"▲ {box.lateness}"
    elif box.call.uncounted:
        finish = _("No counts yet")
    chance = risk.calls[box.index].held if risk and (box.levels or box.short) else None
    is_at_risk = chance is not None and chance > HIGH_RISK
    held = "" if chance is None else _("{percent} %").format(percent=percent(chance))
    texts = (box.call.label, box.call.berth, box.counts, finish, f"▲ {held}" if is_at_risk else held)
    return _Row(box, texts, is_at_risk)


def _alignment(column: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column == _RISK else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
