"""The list in which the user ticks the shifts to export, a day or a shift at a time."""

from collections.abc import Callable
from datetime import datetime, timedelta
from itertools import groupby

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from quayplan.core import text
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.plan import Plan
from quayplan.gui.colours import colours
from quayplan.gui.today import clock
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
        self.next_day: list[int] = []
        self._offered: list[int] = []  # the periods that are ticked until the user chooses
        self.revised: list[int] = []  # the periods whose sheets differ from those last exported
        self._urgent: set[datetime] = set()  # the periods with a ship that is later than the tolerance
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
        """The next day's shifts are ticked, unless the user has chosen some that the plan still has.

        A plan by berth of a time that is over, as the study's is, begins with a sheet for each period.
        """
        starts = list(self._items)
        ticked = {starts[t] for t in self.chosen()} if self.chosen() != self._offered else set()
        with QSignalBlocker(self):
            self._items = {}
            self.revised = sheets.versions.revised if sheets else []
            self.clear()
            if sheets:
                self._fill(sheets, ticked)
        self.choice_changed.emit()

    def go_to(self, t: int) -> None:
        item, current = list(self._items.values())[t], self.currentItem()
        if current is None or current.data(0, _PERIOD) != t:
            with QSignalBlocker(self):
                self.setCurrentItem(item)
            day = self.indexFromItem(item).parent()
            self.scrollTo(day, self.ScrollHint.PositionAtTop)  # so that the shifts to come are in view

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._recolour()

    def _fill(self, sheets: ShiftSheets, ticked: set[datetime]) -> None:
        starts = [period.start for period in sheets.plan.periods]
        self.next_day = next_day(sheets.plan, clock.now())
        self._urgent = {start for t, start in enumerate(starts) if sheets.needs_action(t)}
        is_a_study = not sheets.plan.case.terminal.plans_by_ship and starts[-1] < clock.now()
        self._offered = list(range(len(starts))) if is_a_study else self.next_day
        ticked = ticked.intersection(starts) or {starts[t] for t in self._offered}
        for _date, periods in groupby(enumerate(sheets.plan.periods), lambda item: item[1].start.date()):
            day = QTreeWidgetItem(self)
            day.setFlags(day.flags() | Qt.ItemFlag.ItemIsAutoTristate)
            for t, period in periods:
                moves = sheets.moves(t)
                marks = {
                    _("past"): moves is None,
                    _("revised"): t in self.revised,
                    _("short"): sheets.short_calls(t),
                }
                note = ", ".join(mark for mark, holds in marks.items() if holds)
                name = f"{text.clock(period.start)}  {period.shift.name}"
                item = QTreeWidgetItem(day, [name, "" if moves is None else f"{moves:,}", note])
                item.setData(0, _PERIOD, t)
                item.setTextAlignment(_MOVES, _RIGHT)
                vessels = (sheets.plan.case.calls[visit.call].label for visit in sheets.visits[t])
                item.setToolTip(_SHIFT, plain_tooltip("\n".join([period.label, *vessels])))
                _tick(item, period.start in ticked)
                self._items[period.start] = item
                if day.childCount() == 1:
                    day.setText(_SHIFT, text.day(period.start))
                    day.setData(0, _PERIOD, t)
        self.setColumnHidden(_NOTE, not any(item.text(_NOTE) for item in self._items.values()))
        self.expandAll()
        self._recolour()

    def _recolour(self) -> None:
        with QSignalBlocker(self):
            for start, item in self._items.items():
                colour = colours().bad if start in self._urgent else colours().warning
                item.setForeground(_NOTE, QColor(colour if item.text(_MOVES) else colours().muted))

    def _on_current(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self.period_clicked.emit(item.data(0, _PERIOD))


def next_day(plan: Plan, now: datetime) -> list[int]:
    """The periods whose sheets are wanted next.

    While the plan is running, those are tomorrow's, or on its last day the rest. A re-plan adds the shifts
    before them, whose sheets it replaces. Any other plan gives its first 24 hours, from a re-plan's time.
    """
    replan = plan.case.replan
    start = max(replan.start, plan.periods[0].start) if replan else plan.periods[0].start
    end = start + timedelta(days=1)
    tomorrow = datetime.combine(now.date(), datetime.min.time()) + timedelta(days=1)
    if now < plan.periods[-1].end and start < tomorrow + timedelta(days=1):
        end = tomorrow + timedelta(days=1)
        of_tomorrow = [t for t, period in enumerate(plan.periods) if tomorrow <= period.start < end]
        if of_tomorrow and not replan:
            return of_tomorrow
        start = max(start, now)
    return [t for t, period in enumerate(plan.periods) if start < period.end and period.start < end]


def _tick(item: QTreeWidgetItem, on: bool) -> None:
    item.setCheckState(0, Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)
