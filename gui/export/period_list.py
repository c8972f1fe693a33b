"""The list in which the user ticks the shifts to export, a day or a shift at a time."""

from collections.abc import Callable
from datetime import datetime
from itertools import groupby

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from quayplan.core import text
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.i18n import _, pgettext
from quayplan.gui.colours import colours
from quayplan.gui.widgets import plain_tooltip

_PERIOD = Qt.ItemDataRole.UserRole
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_SHIFT, _MOVES, _NOTE = range(3)


class PeriodList(QTreeWidget):
    """Ticks are kept by the period's start, so they outlive a new plan."""

    choice_changed = Signal()
    period_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._items: dict[datetime, QTreeWidgetItem] = {}  # in the order of the periods
        self.setHeaderLabels([pgettext("period", "Shift"), _("Moves"), ""])
        self.setAccessibleName(_("Shifts to export"))
        self.setUniformRowHeights(True)
        self.setIndentation(16)
        self.setStyleSheet("QTreeView::item { padding: 2px 0; }")  # or the ticks are cut off
        self.headerItem().setTextAlignment(_MOVES, _RIGHT)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(_SHIFT, QHeaderView.ResizeMode.Stretch)
        self.itemChanged.connect(self.choice_changed)
        self.currentItemChanged.connect(self._on_current)

    def chosen(self) -> list[int]:
        return [
            t for t, item in enumerate(self._items.values()) if item.checkState(0) == Qt.CheckState.Checked
        ]

    def choose(self, wanted: Callable[[int], bool]) -> None:
        with QSignalBlocker(self):
            for t, item in enumerate(self._items.values()):
                _tick(item, wanted(t))
        self.choice_changed.emit()

    def show_sheets(self, sheets: ShiftSheets | None) -> None:
        """Shifts that are new to the list are ticked, unless they are over."""
        ticked = {start: item.checkState(0) == Qt.CheckState.Checked for start, item in self._items.items()}
        with QSignalBlocker(self):
            self._items = {}
            self.clear()
            if sheets:
                self._fill(sheets, ticked)
        self.choice_changed.emit()

    def go_to(self, t: int) -> None:
        item, current = list(self._items.values())[t], self.currentItem()
        if current is None or current.data(0, _PERIOD) != t:
            with QSignalBlocker(self):
                self.setCurrentItem(item)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._recolour()

    def _fill(self, sheets: ShiftSheets, ticked: dict[datetime, bool]) -> None:
        for _date, periods in groupby(enumerate(sheets.plan.periods), lambda item: item[1].start.date()):
            day = QTreeWidgetItem(self)
            day.setFlags(day.flags() | Qt.ItemFlag.ItemIsAutoTristate)
            for t, period in periods:
                moves = sheets.moves(t)
                note = _("past") if moves is None else _("short") if sheets.short_calls(t) else ""
                name = f"{text.clock(period.start)}  {period.shift.name}"
                item = QTreeWidgetItem(day, [name, "" if moves is None else f"{moves:,}", note])
                item.setData(0, _PERIOD, t)
                item.setTextAlignment(_MOVES, _RIGHT)
                vessels = (sheets.plan.case.calls[visit.call].label for visit in sheets.visits[t])
                item.setToolTip(_SHIFT, plain_tooltip("\n".join([period.label, *vessels])))
                _tick(item, ticked.get(period.start, moves is not None))
                self._items[period.start] = item
                if day.childCount() == 1:
                    day.setText(_SHIFT, text.day(period.start))
                    day.setData(0, _PERIOD, t)
        self.setColumnHidden(_NOTE, not any(item.text(_NOTE) for item in self._items.values()))
        self.expandAll()
        self._recolour()

    def _recolour(self) -> None:
        with QSignalBlocker(self):
            for item in self._items.values():
                item.setForeground(_NOTE, QColor(colours().bad if item.text(_MOVES) else colours().muted))

    def _on_current(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self.period_clicked.emit(item.data(0, _PERIOD))


def _tick(item: QTreeWidgetItem, on: bool) -> None:
    item.setCheckState(0, Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)
