"""The calendar's table, with ticks for the days and shifts of the selected line."""

from collections.abc import Callable, Collection, Sequence
from datetime import date
from functools import partial

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import (
    QCalendarWidget,
    QCheckBox,
    QGridLayout,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QWidget,
    QWidgetAction,
)

from quayplan.core.i18n import _, pgettext
from quayplan.core.model.crews import WEEKDAYS
from quayplan.core.project.crew_edits import WEEKEND
from quayplan.gui.controls import menu_button
from quayplan.gui.document import Document
from quayplan.gui.terminal.commands import TerminalCommands
from quayplan.gui.terminal.days import in_order, weekday_name
from quayplan.gui.terminal.sections import Section
from quayplan.gui.terminal.sheet import Sheet
from quayplan.gui.widgets import label, plain_caption, shortened


class TickRow(QWidget):
    """A line of check boxes, one for each name."""

    def __init__(self, toggled: Callable[[], object], caption: Callable[[str], str]) -> None:
        super().__init__()
        self._toggled, self._caption = toggled, caption
        self.boxes: dict[str, QCheckBox] = {}
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(14)

    @property
    def ticked(self) -> tuple[str, ...]:
        """The names that are ticked, in their order."""
        return tuple(name for name, box in self.boxes.items() if box.isChecked())

    def show_ticks(self, names: Sequence[str], ticked: Collection[str]) -> None:
        """The boxes are made anew only when the names change, so the focus stays."""
        if list(self.boxes) != list(names):
            for box in self.boxes.values():
                box.hide()
                box.deleteLater()
            self.boxes = {name: QCheckBox(self._caption(name)) for name in names}
            for box in self.boxes.values():
                box.clicked.connect(lambda: self._toggled())
                self._row.addWidget(box)
        for name, box in self.boxes.items():
            box.setChecked(name in ticked)


class CalendarSection(Section):
    """The ticks edit the selected line, for those who would rather not type days."""

    def __init__(self, document: Document, sheet: Sheet, commands: TerminalCommands) -> None:
        super().__init__(document, sheet, commands)
        self.weekdays, self.shifts = (
            TickRow(self._tick_days, weekday_name),
            TickRow(self._tick_shifts, self._shift_caption),
        )
        self.add_date = menu_button(_("Add a date"), partial(self._fill_with_month, chosen=self._take_date))
        self._ticks = QWidget()
        grid = QGridLayout(self._ticks)
        grid.setContentsMargins(0, 4, 0, 4)
        grid.setHorizontalSpacing(18)
        for row, (title, ticks) in enumerate(
            ((pgettext("calendar", "Days"), self.weekdays), (_("Shifts"), self.shifts))
        ):
            grid.addWidget(label(title), row, 0)
            grid.addWidget(ticks, row, 1, Qt.AlignmentFlag.AlignLeft)
        grid.addWidget(self.add_date, 0, 2)
        grid.setColumnStretch(3, 1)
        self._add_to_body(self._ticks)

    def _shift_caption(self, name: str) -> str:
        return plain_caption(shortened(name, self, digits=20))

    def _add_button(self) -> QPushButton:
        def fill(menu: QMenu) -> None:
            menu.addAction(_("Weekends"), lambda: self._add_line(WEEKEND))
            menu.addAction(_("Sundays"), lambda: self._add_line(WEEKEND[1:]))
            self._fill_with_month(menu.addMenu(_("A holiday")), lambda day: self._add_line([str(day)]))

        return menu_button(_("Add"), fill)

    def _add_line(self, days: Sequence[str]) -> None:
        """A new line changes nothing yet, so its pay is ready to be typed."""
        self._commands.add_days(days)
        if (row := self._only_row()) is not None:
            self.table.go_to(row, "cost_factor")
            self.table.setFocus()

    def _fill_with_month(self, menu: QMenu, chosen: Callable[[date], object]) -> None:
        """A month to pick a day from. It opens at the schedule's."""
        month = QCalendarWidget(verticalHeaderFormat=QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        month.setMinimumSize(month.sizeHint() * 1.2)  # the theme's padding is not in the hint
        action = QWidgetAction(menu)
        action.setDefaultWidget(month)
        menu.addAction(action)

        def open_at_the_schedule() -> None:
            first = min(
                (call.arrival for call in self._document.project.schedule.calls), default=date.today()
            )
            month.setSelectedDate(QDate(first.year, first.month, first.day))

        def pick(day: QDate) -> None:
            if menu.isVisible():
                for opened in (menu, menu.parentWidget()):
                    if isinstance(opened, QMenu):
                        opened.close()
                chosen(date(day.year(), day.month(), day.day()))

        menu.aboutToShow.connect(open_at_the_schedule)
        month.clicked.connect(pick)
        month.activated.connect(pick)

    def _follow_selection(self) -> None:
        super()._follow_selection()
        row = self._only_row()
        names = list(dict.fromkeys(shift.name for shift in self._document.project.terminal.shifts))
        self._ticks.setVisible(row is not None)
        self.weekdays.show_ticks(WEEKDAYS, () if row is None else self._days())
        self.shifts.show_ticks(names, () if row is None else self._model.value(row, "shifts") or names)

    def _days(self) -> tuple[str, ...]:
        return in_order(self._model.value(self.table.selected_rows()[0], "days"))

    def _tick_days(self) -> None:
        days = (*self.weekdays.ticked, *(day for day in self._days() if day not in WEEKDAYS))
        self._set("days", days, "" if days else _("At least one weekday or date is needed."))

    def _take_date(self, day: date) -> None:
        self._set("days", in_order([*self._days(), str(day)]))

    def _tick_shifts(self) -> None:
        ticked = self.shifts.ticked
        shifts = () if len(ticked) == len(self.shifts.boxes) else ticked
        self._set("shifts", shifts, "" if ticked else _("At least one shift is needed."))

    def _set(self, key: str, value: tuple[str, ...], refusal: str = "") -> None:
        if refusal:
            self._commands.told.emit(refusal, "bad")
        else:
            self._model.apply({self.table.selected_rows()[0]: {key: value}})
        self._follow_selection()
