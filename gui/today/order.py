"""Step 5: the order that is due, placed and printed."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.orders import Order
from quayplan.core.model.terminal import Equipment
from quayplan.core.orders.placing import (
    due_order,
    place_orders,
    placed_orders,
    proposed_orders,
    shifts_of,
    withdraw_orders,
)
from quayplan.core.project.project import Project
from quayplan.core.wording.lateness import duration
from quayplan.gui.controls import button
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Field, Number
from quayplan.gui.editing.model import Changes
from quayplan.gui.export import order_printing
from quayplan.gui.importing.tables import Picker
from quayplan.gui.today.day import Day
from quayplan.gui.today.parts import Card, RecordsModel, SmallTable, listed_crews
from quayplan.gui.widgets import Banner, commit_typing, shortened

_DAYS_AHEAD = 4  # that can be ordered at once, as before a long weekend
_MOST_SHIFTS = 4  # rows in view
_CLOSE = timedelta(hours=2)  # a deadline that is nearer is a warning
_FLEET_DIGITS = 12  # the width to which a fleet's name is cut


class OrderCard(Card):
    """Until the order is placed, its figures are the plan's, and what is typed over them stays here."""

    save_requested = Signal()
    deadline_requested = Signal()

    def __init__(self, document: Document, day: Day) -> None:
        super().__init__(5, _("Order"))
        self._document = document
        self._day = day
        self._picked: date | None = None
        self._saved_orders: tuple[Order, ...] | None = None  # as the project's file has them, if known
        self._note_saved_orders()
        self.days = Picker()
        self.days.setAccessibleName(_("Day of the order"))
        self.days.setSizeAdjustPolicy(Picker.SizeAdjustPolicy.AdjustToContents)
        self.banner = Banner()
        self.model = _OrderModel(document, day, self)
        self.table = SmallTable(self.model, _("Order"))
        self.place_button = button("", self._place_and_print)
        self.only_place_button = button(_("Place only"), self._place)
        self.save_button = button(_("Save as a file…"), self._save)
        self.withdraw_button = button(_("Withdraw"), self._withdraw)

        self.header.addSpacing(8)
        self.header.addWidget(self.days)
        self.header.addStretch()
        foot = QHBoxLayout()
        foot.addStretch()
        for each in (self.withdraw_button, self.save_button, self.only_place_button):
            each.setFlat(True)
            foot.addWidget(each)
        foot.addWidget(self.place_button)
        self.column.addWidget(self.banner)
        self.column.addWidget(self.table)
        self.column.addLayout(foot)
        self.days.activated.connect(self._pick)
        document.replaced.connect(self._forget)
        document.undo_stack.cleanChanged.connect(self._note_saved_orders)

    @property
    def is_due(self) -> bool:
        """Whether an order is shown that can be placed, and has not been."""
        return bool(self.model.orders) and not self.model.is_placed

    def refresh(self) -> None:
        """Show the order of the day that was picked, or else the one that is due."""
        project = self._document.project
        due = due_order(project, self._day.time)
        days = self._days(project, due.day if due else None)
        day = self._picked if self._picked in days else due.day if due else None
        self.days.offer(((self._caption(project, each), each) for each in days), day)
        self.days.setVisible(bool(days))
        try:
            self.model.show_day(day)
            self._show_state(project, day)
        except InputError as error:
            self.model.show_day(None)
            self._show_wait(project, day, str(error))
        self.table.fit_columns()
        self.table.fit_rows(_MOST_SHIFTS)
        is_placed = self.model.is_placed
        self.place_button.setText(_("Print…") if is_placed else _("Place and print…"))
        self.place_button.setEnabled(bool(self.model.orders and project.plan))
        self.only_place_button.setVisible(self.is_due)
        self.save_button.setVisible(is_placed and project.plan is not None)
        self.withdraw_button.setVisible(is_placed)

    def _days(self, project: Project, due: date | None) -> list[date]:
        """Today, and from the day that is due as far as the schedule reaches."""
        starts = {period.start.date() for period in project.case.periods}
        ahead = [due + timedelta(days=n) for n in range(_DAYS_AHEAD)] if due else []
        return [day for day in (self._day.time.date(), *ahead) if day in starts]

    @staticmethod
    def _caption(project: Project, day: date) -> str:
        name = text.day(datetime.combine(day, time()))
        return f"{name} ✓" if placed_orders(project, day) else name

    def _show_state(self, project: Project, day: date | None) -> None:
        if day is None:
            self.banner.show_message(_("The schedule has no shifts tomorrow, so no order is due."))
        elif self.model.is_placed:
            placed = max(order.placed for order in self.model.orders)
            message = _("Placed on {time}. Type over a figure to correct it.")
            self.banner.show_message(message.format(time=text.day_and_time(placed)), "good")
        elif project.terminal.ordering.deadline is None:
            message = _("Not placed yet. Type over a figure to change it.")
            self.banner.show_message(message, "info", _("Set a deadline"), self.deadline_requested.emit)
        else:
            self.banner.show_message(*self._deadline(project, day))

    def _show_wait(self, project: Project, day: date | None, reason: str) -> None:
        """The deadline stays in view while there is nothing to order from."""
        if project.plan and project.current_plan is None:
            reason = _("Its figures come with the re-plan.")
        deadline, tone = self._deadline(project, day) if day else ("", "info")
        self.banner.show_message(f"{deadline} {reason}".strip(), tone)

    def _deadline(self, project: Project, day: date) -> tuple[str, str]:
        """The sentence, and its tone."""
        deadline = project.terminal.ordering.deadline_for(day)
        if deadline is None:
            return "", "info"
        left = deadline - self._day.time
        when = text.day_and_time(deadline)
        if left < timedelta():
            return _("It was due by {time}, and is not placed.").format(time=when), "bad"
        message = _("Due by {time}, in {left}.").format(time=when, left=duration(left))
        return message, "warning" if left < _CLOSE else "info"

    def _place(self) -> bool:
        """A project that has a file is saved at once, which notices if another window has ordered meanwhile.

        Returns whether the order stands.
        """
        commit_typing()
        document = self._document
        if self.is_due:
            document.edit(_("Place the order"), place_orders(document.project, self.model.orders))
            self.model.typed.clear()
        if document.path is None or document.project.orders == self._saved_orders:
            return True
        self.save_requested.emit()
        return document.undo_stack.isClean()

    def _note_saved_orders(self) -> None:
        if self._document.undo_stack.isClean():
            self._saved_orders = self._document.project.orders

    def _place_and_print(self) -> None:
        if self._place():
            order_printing.print_order(self, self._document.project, self.days.value)

    def _save(self) -> None:
        if self._place():
            order_printing.save_order(self, self._document.project, self.days.value)

    def _withdraw(self) -> None:
        self._document.edit(_("Withdraw the order"), withdraw_orders(self._document.project, self.days.value))

    def _pick(self) -> None:
        self._picked = self.days.value
        self._day.changed.emit()

    def _forget(self) -> None:
        self._picked = None
        self._note_saved_orders()
        self.model.typed.clear()


class _OrderModel(RecordsModel):
    """A row for each shift of one day."""

    def __init__(self, document: Document, day: Day, card: QWidget) -> None:
        super().__init__(document, ())
        self._card = card
        self._day = day
        self.orders: tuple[Order, ...] = ()
        self.is_placed = False
        self.typed: dict[datetime, dict[str, Any]] = {}  # by the shift's start, and then by kind
        self._remarks: list[str] = []
        self._shifts: dict[datetime, str] = {}

    def show_day(self, day: date | None) -> None:
        """Raises `InputError` if nothing is placed for it, and the plan cannot propose anything."""
        project = self.document.project
        orders = placed_orders(project, day) if day else ()
        self.is_placed = bool(orders)
        if day and not orders:
            proposed = proposed_orders(project, day, self._day.time)
            orders = tuple(replace(order, **self.typed.get(order.start, {})) for order in proposed)
        shifts = shifts_of(project.terminal, day) if day else ()
        self._shifts = {each.start: f"{each.shift.name} {text.clock(each.start)}" for each in shifts}
        self.orders = orders
        self._remarks = [self._remark(project, order) for order in orders]
        if (fields := self._fields(project)) != self.fields:
            self.beginResetModel()
            self.fields = fields
            self.endResetModel()
        self.show_records(list(range(len(orders))))

    def _fields(self, project: Project) -> tuple[Field, ...]:
        names = {
            kind: shortened(project.terminal.label(kind), self._card, _FLEET_DIGITS) for kind in Equipment
        }
        included = _("The rostered crews are included.")
        return (
            Field("shift", _("Shift"), editable=False),
            *(Number(kind.value, name, included, whole=True) for kind, name in names.items()),
            Field("remark", _("To call late"), _("What the plan needs beyond the order."), editable=False),
        )

    @staticmethod
    def _remark(project: Project, order: Order) -> str:
        plan = project.current_plan
        starts = [period.start for period in plan.periods] if plan else []
        if plan is None or order.start not in starts:
            return ""
        beyond = plan.manned[starts.index(order.start)] - order.crews
        return listed_crews(project.terminal, beyond.tolist())

    def value(self, row: int, key: str) -> Any:
        order = self.orders[row]
        if key == "shift":
            return self._shifts.get(order.start, text.clock(order.start))
        return self._remarks[row] if key == "remark" else order[key]

    def apply(self, changes: Changes) -> None:
        orders = [
            replace(self.orders[row], placed=self._day.time, **counts) for row, counts in changes.items()
        ]
        project = place_orders(self.document.project, orders)  # which refuses what cannot be ordered
        if self.is_placed:
            self.document.edit(_("Correct the order"), project)
            return
        for row, counts in changes.items():
            self.typed.setdefault(self.orders[row].start, {}).update(counts)
        self._day.changed.emit()
