"""Crews against the roster, a row for each shift: at work, on standby and extra, and what they cost."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QKeySequence, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.gui.colours import colours
from quayplan.gui.document import Document
from quayplan.gui.editing.clipboard import block_text
from quayplan.gui.editing.table import shortcut_action
from quayplan.gui.plan.grid_model import Index, Role
from quayplan.gui.plan.grouped_header import Group, GroupedHeader

_ROOT = QModelIndex()
_FIGURES = _ROSTERED, _AT_WORK, _STANDBY, _EXTRA = range(4)
_COUNTS = len(Equipment) * len(_FIGURES)  # columns, after which come the two costs


class CrewModel(QAbstractTableModel):
    """The last row has the totals. Without a plan, only what is rostered is known."""

    def __init__(self, case: Case, parent: QObject) -> None:
        super().__init__(parent)
        self._take(case, None)

    def show_plan(self, case: Case, plan: Plan | None) -> None:
        """The selection stays while the number of shifts does."""
        if len(case.periods) != len(self.case.periods):
            self.beginResetModel()
            self._take(case, plan)
            self.endResetModel()
        else:
            self._take(case, plan)
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def groups(self) -> list[Group]:
        """The headings: each fleet with its four figures, and then the costs."""
        figures = (_("Rostered"), _("At work"), _("Standby"), _("Extra"))
        theme = colours()
        fleets = [
            Group(self.case.terminal.label(kind), theme.of_equipment(kind), figures) for kind in Equipment
        ]
        return [*fleets, Group(_("Shift cost"), theme.muted, (figures[_ROSTERED], figures[_EXTRA]))]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._values)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else _COUNTS + 2

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role not in (Role.DisplayRole, Role.ForegroundRole, Role.FontRole):
            return None
        value = float(self._values[index.row(), index.column()])
        is_cost = index.column() >= _COUNTS
        figure = (_ROSTERED, _EXTRA)[index.column() - _COUNTS] if is_cost else index.column() % len(_FIGURES)
        if role == Role.ForegroundRole:
            return QColor(colours().muted) if figure == _ROSTERED or not value else None
        if role == Role.FontRole:
            font = QFont()
            font.setBold(
                index.row() == len(self.case.periods) or (figure == _EXTRA and value > 0 and not is_cost)
            )
            return font
        if not self._planned and figure != _ROSTERED:
            return ""
        if not value:
            return "·"
        return text.money(value) if is_cost else f"{'+' if figure == _EXTRA else ''}{value:,.0f}"

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return [f"{group.name} · {name}" for group in self.groups() for name in group.columns][section]
        return self.case.periods[section].label if section < len(self.case.periods) else _("Total")

    def _take(self, case: Case, plan: Plan | None) -> None:
        self.case = case
        self._planned = plan is not None
        roster = case.roster
        manned = plan.manned if plan else roster.rostered
        counts = np.stack((roster.rostered, manned, roster.standby(manned), roster.extra(manned)), axis=2)
        costs = (
            (roster.pay * roster.rostered).sum(axis=1),
            roster.extra_costs(manned).sum(axis=1),
        )
        rows = np.column_stack((counts.reshape(len(case.periods), _COUNTS), *costs))
        self._values = np.vstack((rows, rows.sum(axis=0)))


class CrewTable(QTableView):
    """The Crews tab. Its current row is the document's selected period."""

    def __init__(self, document: Document) -> None:
        super().__init__(wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setAccessibleName(_("Crews"))
        self._document = document
        self._plan: Plan | None = None
        self.table = CrewModel(document.project.case, self)
        self._header = GroupedHeader(self.table.groups, self)
        self.setHorizontalHeader(self._header)
        self.setModel(self.table)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(self.fontMetrics().height())
        self.verticalHeader().setDefaultSectionSize(max(20, self.fontMetrics().height() + 2))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        shortcut_action(self, _("Copy"), QKeySequence.StandardKey.Copy, self.copy)
        self.selectionModel().currentRowChanged.connect(self._choose)
        document.period_selected.connect(self._follow_period)

    def show_plan(self, plan: Plan | None) -> None:
        """Hidden, it only remembers the plan."""
        self._plan = plan
        if self.isVisible():
            self.table.show_plan(plan.case if plan else self._document.project.case, plan)
            self._fit_columns()

    def copy(self) -> None:
        """The selected shifts, with their names and the headings."""
        table = self.table
        columns = range(self.table.columnCount())
        block = [[_("Shift"), *(table.headerData(c, Qt.Orientation.Horizontal) for c in columns)]]
        for row in sorted(index.row() for index in self.selectionModel().selectedRows()):
            figures = (table.index(row, c).data().replace("·", "0").lstrip("+") for c in columns)
            block.append([table.headerData(row, Qt.Orientation.Vertical), *figures])
        QGuiApplication.clipboard().setText(block_text(block))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.show_plan(self._plan)
        self._follow_period(self._document.selected_period)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        totals = (
            self.table.index(self.table.rowCount() - 1, c).data() for c in range(self.table.columnCount())
        )
        self._header.fit([round(1.15 * self.fontMetrics().horizontalAdvance(total)) + 9 for total in totals])

    def _choose(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self._document.project.case.periods):
            self._document.select_period(index.row())

    def _follow_period(self, period: int | None) -> None:
        if self.isVisible() and period is not None and period != self.currentIndex().row():
            self.selectRow(period)
