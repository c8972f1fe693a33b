"""The plan grid's table model: periods down, berths and yards across."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.layout import Cell
from quayplan.core.model.plan import Plan
from quayplan.core.model.validation import require_range
from quayplan.core.reading.cells.values import parse_count
from quayplan.gui.plan.cells import Cells
from quayplan.gui.widgets import plain_tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


class GridModel(QAbstractTableModel):
    """It changes nothing itself: what is typed leaves as a signal."""

    typed = Signal(object)  # counts by cell
    refused = Signal(str)

    def __init__(self, cells: Cells, parent: QObject) -> None:
        super().__init__(parent)
        self.cells = cells
        self.read_only = False

    def show_cells(self, cells: Cells) -> None:
        """The selection stays while the periods and places do."""
        if (cells.periods, cells.columns) != (self.cells.periods, self.cells.columns):
            self.beginResetModel()
            self.cells = cells
            self.endResetModel()
        elif cells.periods:
            self.cells = cells
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def can_change(self, period: int) -> bool:
        """Only by berth, and neither during a run nor in a re-plan's past."""
        return self.cells.is_editable and not (self.read_only or self.cells.is_locked(period))

    def type_in(self, texts: Iterable[tuple[Cell, str]]) -> bool:
        """Take all of these as counts, or none if one cannot be used."""
        counts = {}
        for cell, typed in texts:
            try:
                counts[cell] = parse_count(typed)
                require_range(_("Count"), counts[cell], 0, MAX_UNITS)
                if self.cells.is_locked(cell[0]) and counts[cell] != self.cells.count(cell):
                    raise InputError(_("This shift began before the re-planning time, so it cannot change."))
            except InputError as error:
                self.refused.emit(f"{self._name(cell)}: {error}")
                return False
        if counts := {cell: count for cell, count in counts.items() if self.can_change(cell[0])}:
            self.typed.emit(counts)
        return True

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.cells.periods)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.cells.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.can_change(index.row()) else _READ_ONLY

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            count = self.cells.count((index.row(), index.column()))
            return "" if count is None else str(count)
        if role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            words = "\n".join(self._describe((index.row(), index.column())))
            return plain_tooltip(words) if role == Role.ToolTipRole else words
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        return bool(str(value).strip()) and self.type_in([((index.row(), index.column()), str(value))])

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        if orientation == Qt.Orientation.Horizontal:
            column = self.cells.columns[section]
            name = column.place
            tip = f"{self.cells.fleet(section)} · {column.place}"
        else:
            period = self.cells.periods[section]
            name = period.label
            tip = f"{period.label} {text.clock(period.start)}–{text.clock(period.end)}"
        return name if role == Role.DisplayRole else plain_tooltip(tip)

    def _name(self, cell: Cell) -> str:
        column = self.cells.columns[cell[1]]
        return f"{self.cells.periods[cell[0]].label} · {self.cells.fleet(cell[1])} · {column.place}"

    def _describe(self, cell: Cell) -> list[str]:
        cells = self.cells
        lines = [self._name(cell)]
        if cells.plan and cells.plan.allocation[cell]:
            work = _("{moves:,} ship moves, busy {percent:.0f} % of the time")
            lines.append(work.format(moves=cells.plan.period_moves[cell], percent=100 * cells.use(cell)))
            lines.append(_pay(cells.plan, cell))
        if cells.is_locked(cell[0]):
            lines.append(_("This shift began before the re-planning time, so it cannot change."))
        elif cell in cells.pins:
            lines.append(_("Pinned: the next plan keeps this count."))
        lines += [f"▲ {message}" for message in cells.broken.get(cell, ())]
        for call in cells.short.get(cell, ()):
            lines.append("▲ " + _("{vessel} is short.").format(vessel=cells.case.calls[call].label))
        return lines


def _pay(plan: Plan, cell: Cell) -> str:
    """Where crews are rostered, a cell has no cost of its own: the roster is for the whole fleet."""
    roster = plan.case.roster
    fleet = (cell[0], int(plan.case.terminal.layout.kinds[cell[1]]))
    if not roster.rostered[fleet]:
        cost = float(plan.allocation[cell] * roster.extra_pay[fleet])
        return _("Costs {amount}").format(amount=text.money(cost, plan.case.terminal.currency))
    return _("In this shift: {manned:,} at work, {rostered:,} rostered").format(
        manned=plan.manned[fleet], rostered=roster.rostered[fleet]
    )


class CountDelegate(QStyledItemDelegate):
    """Edits a count with the input method off, so that digits stay digits."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, alignment=Qt.AlignmentFlag.AlignRight)
        editor.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, False)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # The plan for the cell before may arrive while this one is being typed.
        if not (isinstance(editor, QLineEdit) and editor.isModified()):
            super().setEditorData(editor, index)
