"""Ordering at each deadline, from nothing but the downloads before it and the earlier plans."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta

from quayplan.core.history.history import Download
from quayplan.core.model.case import Case, Replan
from quayplan.core.model.orders import Order
from quayplan.core.model.periods import periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.model.roster import Roster
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.orders.placing import orders_from, shifts_of
from quayplan.core.replanning.work_done import work_done

_LOOK_AHEAD = timedelta(hours=24)  # after the ordered day, in which later ships still compete for its crews


class Planner:
    """One line of plans, each of which follows on from the last, and the orders that come from them."""

    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self.plan: Plan | None = None  # the latest
        self.orders: list[Order] = []
        self.orders_less_one: list[Order] = []

    def case_for(self, day: date, download: Download, slip_share: float) -> Case | None:
        """What to plan at a day's deadline: its ships and those that overlap them. None if there are none.

        It starts with the next shift. The shifts before the day have the crews that were ordered for them.
        """
        terminal = self._terminal
        deadline = self._deadline(day)
        start = periods_between(terminal.shifts, deadline - timedelta(minutes=1), deadline)[-1].end
        end = shifts_of(terminal, day)[-1].end
        calls = [call.at_likely_times(download.time, slip_share) for call in download.calls.values()]
        calls = [call for call in calls if call.departure > start and call.containers]
        last_departure = max((call.departure for call in calls if call.arrival < end), default=None)
        if last_departure is None:
            return None
        horizon = max(end, min(last_departure, end + _LOOK_AHEAD))
        case = case_from(terminal, (call for call in calls if call.arrival < horizon), start, self.plan)
        return replace(case, orders=tuple(order for order in self.orders if order.start >= start))

    def order(self, day: date, plan: Plan | None) -> None:
        """Place a day's order from the plan of its case, or order only the roster if it had none."""
        deadline = self._deadline(day)
        if plan is None:
            rostered = roster_orders(self._terminal, day, deadline)
            self.orders += rostered
            self.orders_less_one += rostered
        else:
            self.plan = plan
            self.orders += orders_from(plan, day, deadline)
            self.orders_less_one += orders_from(plan, day, deadline, hold_back=1)

    def _deadline(self, day: date) -> datetime:
        deadline = self._terminal.ordering.deadline_for(day)
        assert deadline is not None
        return deadline


def roster_orders(terminal: Terminal, day: date, placed: datetime) -> list[Order]:
    """The order for a day with no ships."""
    shifts = shifts_of(terminal, day)
    rostered = Roster.of(terminal, shifts).rostered.tolist()
    return [
        Order(shift.start, gangs, vehicles, yard_cranes, placed)
        for shift, (gangs, vehicles, yard_cranes) in zip(shifts, rostered, strict=True)
    ]


def case_from(terminal: Terminal, calls: Iterable[Call], start: datetime, old: Plan | None = None) -> Case:
    """The calls from a change of shift on. Their work until then is the old plan's, or else even."""
    case = Case(terminal, Schedule(tuple(calls)), replan=Replan(start, (), start))
    if old is None:
        shares = [_share_before(start, *terminal.working_window(c.arrival, c.departure)) for c in case.calls]
        done = {
            number: [round(share * containers) for containers in case.containers[number].tolist()]
            for number, share in enumerate(shares)
            if share
        }
    else:
        done = {work.call: list(work.done) for work in work_done(case, old, start, has_news=True)}
    with_work_done = tuple(
        replace(
            call, done=tuple(zip(terminal.yard_names, done[number], strict=True)) if number in done else ()
        )
        for number, call in enumerate(case.calls)
    )
    return replace(case, schedule=Schedule(with_work_done))


def _share_before(time: datetime, opens: datetime, closes: datetime) -> float:
    if closes <= time:
        return 1.0
    return (time - opens) / (closes - opens) if opens < time else 0.0
