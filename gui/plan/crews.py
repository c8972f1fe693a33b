"""Each shift's crews at work, beside those that are rostered or ordered. By ship, they can be pinned."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QGuiApplication, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.adjust import ShiftCrews, is_edited_by_ship, pinned_shifts
from quayplan.core.project.project import Project
from quayplan.core.reading.cells.values import parse_count
from quayplan.gui.colours import colours
from quayplan.gui.document import Document
from quayplan.gui.editing.clipboard import block_text
from quayplan.gui.editing.table import shortcut_action
from quayplan.gui.plan.adjuster import Adjuster
from quayplan.gui.plan.cell_marks import MARK, pin_icon
from quayplan.gui.plan.grid_model import CountDelegate, Index, Role
from quayplan.gui.plan.grouped_header import Group, GroupedHeader
from quayplan.gui.widgets import plain_tooltip

_ROOT = QModelIndex()


def _columns(case: Case) -> list[tuple[int, bool]]:
    """Each column's kind of equipment, and whether it has the roster. Only a fleet with one gets that."""
    columns = []
    for kind, paid in enumerate(case.roster.paid.T):
        columns += [(kind, False), (kind, True)] if paid.any() else [(kind, False)]
    return columns


class CrewModel(QAbstractTableModel):
    """A row for each shift. Each fleet has its planned crews, and then any that come in any case."""

    typed = Signal(object)  # crews by shift and kind
    refused = Signal(str)

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self._take(project, None, read_only=False)

    def show_plan(self, project: Project, plan: Plan | None, *, read_only: bool) -> None:
        """`plan` is up to date. The selection stays while the numbers of shifts and columns do."""
        if (len(project.case.periods), _columns(project.case)) != (self.rowCount(), self._columns):
            self.beginResetModel()
            self._take(project, plan, read_only=read_only)
            self.endResetModel()
        else:
            self._take(project, plan, read_only=read_only)
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def groups(self) -> list[Group]:
        """The headings: each fleet over its figures."""
        roster = _("Booked") if self.case.roster.is_ordered.any() else _("Rostered")
        return [
            Group(
                self.case.terminal.label(kind),
                colours().of_equipment(kind),
                (_("Planned"), roster) if (number, True) in self._columns else (_("Planned"),),
            )
            for number, kind in enumerate(Equipment)
        ]

    def crews_at(self, index: Index) -> ShiftCrews | None:
        """The shift and the kind whose planned crews a cell has. `None` in a column of the roster."""
        kind, is_roster = self._columns[index.column()]
        return None if is_roster else (index.row(), kind)

    def count(self, crews: ShiftCrews) -> int | None:
        """`None` where there is neither a plan nor a pin."""
        return self.pins.get(crews, int(self._plan.manned[crews]) if self._plan else None)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.case.periods)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        can_change = self.is_editable and self.crews_at(index) and not self.case.is_past(index.row())
        return flags | Qt.ItemFlag.ItemIsEditable if can_change else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        crews = (index.row(), self._columns[index.column()][0])
        is_planned = self.crews_at(index) is not None
        paid = int(self.case.roster.paid[crews])
        count = self.count(crews) if is_planned else paid
        if role in (Role.DisplayRole, Role.EditRole):
            return "" if count is None else str(count)
        if role == Role.ForegroundRole and not (is_planned and count and not self.case.is_past(index.row())):
            return QColor(colours().muted)
        if role == Role.FontRole and (crews[1], True) in self._columns and (count or 0) > paid:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.DecorationRole and is_planned and crews in self.pins:
            return pin_icon()
        return plain_tooltip(self._describe(crews)) if role == Role.ToolTipRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        crews = self.crews_at(index)
        if crews is None or not str(value).strip():
            return False
        try:
            count = parse_count(str(value))
        except InputError as error:
            self.refused.emit(f"{self._name(crews)}: {error}")
            return False
        if count != self.count(crews):
            self.typed.emit({crews: count})
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return [f"{group.name} · {name}" for group in self.groups() for name in group.columns][section]
        return self.case.periods[section].label

    def _take(self, project: Project, plan: Plan | None, *, read_only: bool) -> None:
        self.case = project.case
        self._plan = plan
        self._columns = _columns(self.case)
        self.is_editable = is_edited_by_ship(project) and not read_only
        self.pins = pinned_shifts(project) if is_edited_by_ship(project) else {}

    def _name(self, crews: ShiftCrews) -> str:
        period, kind = crews
        return f"{self.case.periods[period].label} · {self.case.terminal.label(list(Equipment)[kind])}"

    def _describe(self, crews: ShiftCrews) -> str:
        roster = self.case.roster
        lines = [self._name(crews)]
        if plan := self._plan:
            line = _("{rostered:,} rostered, {extra:,} extra, {standby:,} on standby")
            if (crews[1], True) in self._columns:
                extra = roster.extra(plan.manned)[crews]
                standby = roster.idle(plan.manned)[crews]
                lines.append(line.format(rostered=roster.rostered[crews], extra=extra, standby=standby))
            cost = text.money(float(plan.period_costs[crews]), self.case.terminal.currency)
            lines.append(_("Costs {amount}").format(amount=cost))
        if crews in self.pins:
            lines.append(_("Pinned: the next plan keeps this count."))
        return "\n".join(lines)


class CrewTable(QTableView):
    """Its current row is the document's selected period."""

    def __init__(self, document: Document, adjuster: Adjuster) -> None:
        super().__init__(wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setAccessibleName(_("Crews"))
        self._document = document
        self._adjuster = adjuster
        self.table = CrewModel(document.project, self)
        self._header = GroupedHeader(self.table.groups, self)
        self.setHorizontalHeader(self._header)
        self.setModel(self.table)
        self.setItemDelegate(CountDelegate(self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setMinimumSize(120, 60)
        shifts = self.verticalHeader()
        shifts.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        shifts.setMinimumSectionSize(self.fontMetrics().height())
        shifts.setDefaultSectionSize(max(20, self.fontMetrics().height() + 2))
        shifts.setMaximumWidth(12 * self.fontMetrics().height())
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.pin_action = shortcut_action(self, _("Pin crews"), "Space", self._toggle_pins)
        self.pin_action.setToolTip(_("Keep the selected crews when planning again (Space)"))
        shortcut_action(self, _("Copy"), QKeySequence.StandardKey.Copy, self.copy)

        self.table.typed.connect(adjuster.set_crews)
        self.selectionModel().currentRowChanged.connect(self._choose)
        self.selectionModel().selectionChanged.connect(self._offer_pin)
        document.period_selected.connect(self._follow_period)

    def show_plan(self, plan: Plan | None, *, read_only: bool) -> None:
        """With no plan that is up to date, only the roster and the pins show."""
        self.table.show_plan(self._document.project, plan, read_only=read_only)
        self._offer_pin()
        self._fit_columns()

    def width_for_all_columns(self) -> int:
        """The width at which nothing has to be scrolled to."""
        columns = sum(self._header.least_widths(self._content_widths()))
        return self.verticalHeader().sizeHint().width() + columns + 2 * self.fontMetrics().height()

    def copy(self) -> None:
        """The shifts that the selection touches, with their names and the headings."""
        table = self.table
        columns = range(table.columnCount())
        block = [[_("Shift"), *(table.headerData(c, Qt.Orientation.Horizontal) for c in columns)]]
        for row in sorted({index.row() for index in self.selectedIndexes()}):
            figures = (table.index(row, column).data() for column in columns)
            block.append([table.headerData(row, Qt.Orientation.Vertical), *figures])
        QGuiApplication.clipboard().setText(block_text(block))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _content_widths(self) -> list[int]:
        return [self.fontMetrics().horizontalAdvance("00") + MARK + 14] * self.table.columnCount()

    def _fit_columns(self) -> None:
        self._header.fit(self._content_widths())

    def _pinnable(self) -> dict[ShiftCrews, int]:
        """The selected crews that have a count and may change."""
        found = {}
        for index in self.selectedIndexes():
            crews = self.table.crews_at(index)
            count = self.table.count(crews) if crews else None
            if crews and count is not None and index.flags() & Qt.ItemFlag.ItemIsEditable:
                found[crews] = count
        return found

    def _all_pinned(self, crews: dict[ShiftCrews, int]) -> bool:
        return bool(crews) and crews.keys() <= self.table.pins.keys()

    def _offer_pin(self) -> None:
        crews = self._pinnable()
        self.pin_action.setText(_("Unpin crews") if self._all_pinned(crews) else _("Pin crews"))
        self.pin_action.setEnabled(bool(crews))

    def _toggle_pins(self) -> None:
        crews = self._pinnable()
        if self._all_pinned(crews):
            self._adjuster.unpin_crews(crews)
        else:
            self._adjuster.set_crews(crews)

    def _choose(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self._document.project.case.periods):
            self._document.select_period(index.row())

    def _follow_period(self, period: int | None) -> None:
        if self.isVisible() and period is not None and period != self.currentIndex().row():
            self.selectRow(period)
