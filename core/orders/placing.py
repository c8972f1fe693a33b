"""The order that is due, what the plan proposes for it, and placing, correcting and withdrawing it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.instance.instance import instance_of
from quayplan.core.model.layout import QUAY_CRANE, YARD_CRANE
from quayplan.core.model.orders import Order
from quayplan.core.model.past import PastShift
from quayplan.core.model.periods import Period, periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.model.roster import Roster
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.orders.accounts import past_shifts
from quayplan.core.project.project import Project
from quayplan.core.project.terminal_edits import change_terminal, relabel

_DAY = timedelta(days=1)
_NO_PLAN_DEPENDS_ON = {"deadline", "hold_back", "addressee"}


@dataclass(frozen=True)
class DueOrder:
    """The day whose shifts are to be ordered next."""

    day: date
    deadline: datetime | None  # None if the terminal has none
    is_placed: bool
    is_overdue: bool  # the deadline has gone by, and it is not placed


def due_order(project: Project, now: datetime) -> DueOrder | None:
    """Tomorrow's order, or that of the schedule's first day if that is later. None after its last day."""
    periods = project.case.periods
    tomorrow = now.date() + _DAY
    if not periods or periods[-1].start.date() < tomorrow:
        return None
    day = max(tomorrow, periods[0].start.date())
    deadline = project.terminal.ordering.deadline_for(day)
    is_placed = bool(placed_orders(project, day))
    return DueOrder(day, deadline, is_placed, not is_placed and deadline is not None and now > deadline)


def shifts_of(terminal: Terminal, day: date) -> tuple[Period, ...]:
    """The shifts that start on a day, which one order covers."""
    midnight = datetime.combine(day, time())
    touching = periods_between(terminal.shifts, midnight, midnight + _DAY)
    return tuple(period for period in touching if period.start >= midnight)


def placed_orders(project: Project, day: date) -> tuple[Order, ...]:
    """Those for the shifts that start on a day."""
    return tuple(order for order in project.orders if order.start.date() == day)


def proposed_orders(project: Project, day: date, at: datetime) -> tuple[Order, ...]:
    """What the project's plan would order at this time, for those of the day's shifts that have not begun.

    Raises `InputError` unless there is a plan that is up to date, and that has a shift on the day.
    """
    plan = project.current_plan
    if project.plan is None:
        raise InputError(_("There is no plan to order from yet. Make a plan first."))
    if plan is None:
        raise InputError(_("The plan is out of date. Plan again before you order."))
    first = plan.periods[0].start
    last = plan.periods[-1].start
    if not first.date() <= day <= last.date():
        message = _("The plan has no shift on {day}. It runs from {first} to {last}.")
        raise InputError(message.format(day=day, first=first.date(), last=last.date()))
    orders = orders_from(plan, day, at, project.terminal.ordering.hold_back)
    if not orders:
        message = _("Every shift of {day} has begun by {time}, so no crews can be ordered for it.")
        raise InputError(message.format(day=day, time=text.timestamp(at)))
    return orders


def orders_from(plan: Plan, day: date, at: datetime, hold_back: int = 0) -> tuple[Order, ...]:
    """The plan's crews for each of a day's shifts that starts at `at` or later, and at least the roster.

    `hold_back` gangs are left out of each, as far as the roster allows. Their share of the vehicles and of
    the yard cranes goes with them, but not of those that trucks and trains keep busy.
    """
    instance = instance_of(plan.case)
    shifts = [period for period in shifts_of(plan.case.terminal, day) if period.start >= at]
    roster = Roster.of(plan.case.terminal, shifts)
    at_work = {period.start: crews for period, crews in zip(plan.periods, plan.manned, strict=True)}
    orders = []
    for period, rostered in zip(shifts, roster.rostered, strict=True):
        crews = at_work.get(period.start, rostered)
        if held_gangs := min(hold_back, max(0, crews[QUAY_CRANE] - rostered[QUAY_CRANE])):
            for_ships = crews.astype(np.float64)
            for_ships[YARD_CRANE] = max(0.0, crews[YARD_CRANE] - instance.landside_of(period.shift).sum())
            crews = crews - np.floor(for_ships * held_gangs / crews[QUAY_CRANE] + 0.5).astype(np.int64)
        gangs, vehicles, yard_cranes = np.maximum(crews, rostered).tolist()
        orders.append(Order(period.start, gangs, vehicles, yard_cranes, at))
    return tuple(orders)


def place_orders(project: Project, orders: Iterable[Order]) -> Project:
    """The project with these orders in place of any for the same shifts, which is also how one is corrected.

    The plan stays up to date, at its new cost. Raises `InputError` for crews that cannot be ordered.
    """
    by_start = {order.start: order for order in project.orders}
    for order in orders:
        _require_possible(project.terminal, order)
        by_start[order.start] = order
    return _with_orders(project, tuple(by_start[start] for start in sorted(by_start)))


def withdraw_orders(project: Project, day: date) -> Project:
    """The project as if a day's order had never been placed."""
    return _with_orders(project, tuple(order for order in project.orders if order.start.date() != day))


def set_ordering(project: Project, **changes: Any) -> Project:
    """Set fields of the terminal's `Ordering`. Those that no plan depends on leave the plans up to date."""
    ordering = replace(project.terminal.ordering, **changes)
    if ordering == project.terminal.ordering or not changes.keys() <= _NO_PLAN_DEPENDS_ON:
        return change_terminal(project, ordering=ordering)

    def changed(terminal: Terminal) -> Terminal:
        return replace(terminal, ordering=replace(terminal.ordering, **changes))

    return relabel(project, lambda case: replace(case, terminal=changed(case.terminal)))


def _shift_at(terminal: Terminal, start: datetime) -> Period | None:
    return next((period for period in shifts_of(terminal, start.date()) if period.start == start), None)


def _require_possible(terminal: Terminal, order: Order) -> None:
    period = _shift_at(terminal, order.start)
    if period is None:
        raise InputError(_("No shift starts at {time}.").format(time=text.timestamp(order.start)))
    for kind in Equipment:
        crew = terminal.crew(kind, period.shift, period.start.date())
        fleet = terminal.equipment[kind].count
        most = max(crew.rostered, fleet if crew.most is None else min(fleet, crew.most))
        if not crew.rostered <= order[kind] <= most:
            message = _(
                "{period}: {what}: an order must be from the {least} rostered to the {most} that can be had, "
                "not {count}."
            )
            raise InputError(
                message.format(
                    period=period.label,
                    what=terminal.label(kind),
                    least=crew.rostered,
                    most=most,
                    count=order[kind],
                )
            )


def _with_orders(project: Project, orders: tuple[Order, ...]) -> Project:
    if orders == project.orders:
        return project
    changed = {order.start for order in set(orders) ^ set(project.orders)}
    shifts = tuple(
        _accounted_again(project.terminal, shift, orders) if shift.start in changed else shift
        for shift in project.past.shifts
    )
    ordered = replace(project, orders=orders, past=replace(project.past, shifts=shifts))
    return replace(
        ordered,
        plan=project.plan and _under(project.plan, ordered.case.orders),
        kept=tuple(_under(plan, ordered.case.orders) for plan in project.kept),
    )


def _accounted_again(terminal: Terminal, shift: PastShift, orders: tuple[Order, ...]) -> PastShift:
    period = _shift_at(terminal, shift.start)
    if period is None:
        return shift
    at_work = np.array([[shift[kind].at_work for kind in Equipment]])
    return next(past_shifts(terminal, [period], at_work, orders))


def _under(plan: Plan, orders: tuple[Order, ...]) -> Plan:
    """The plan as it is paid under other orders. It is left out of date where they change more than pay.

    They do if they add or drop a shift, or take away crews that a running shift has put to work.
    """
    case = replace(plan.case, orders=orders)
    if case.periods != plan.periods:
        return plan
    on_hand = np.maximum(case.roster.paid, case.terminal.layout.by_kind(case.old_allocation))
    if (plan.manned > on_hand)[instance_of(case).past].any():
        return plan
    paid_anew = replace(plan, case=case)
    # A first order for a shift makes no plan cheaper, so a bound survives it. A correction may.
    keeps_bound = set(plan.case.orders) <= set(orders)
    origin = replace(
        plan.origin,
        lower_bound=plan.origin.lower_bound if keeps_bound else None,
        proven=plan.origin.proven and keeps_bound and paid_anew.shift_cost <= plan.shift_cost,
    )
    return replace(paid_anew, origin=origin)
