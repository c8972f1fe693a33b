"""Ordering at each deadline, from nothing but the downloads before it and the earlier plans."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta

from quayplan.core.history.history import Download
from quayplan.core.model.case import Case, Replan
from quayplan.core.model.orders import Order
from quayplan.core.model.periods import periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.orders.placing import orders_from, shifts_of
from quayplan.core.replanning.work_done import work_done

_MINUTE = timedelta(minutes=1)
_LOOK_AHEAD = timedelta(hours=24)  # after the ordered day, in which later ships still compete for its crews


class Planner:
    """One line of plans, each of which follows on from the last, and the orders that come from them."""

    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self.plan: Plan | None = None  # the latest
        self.orders: list[Order] = []
        self.orders_less_one: list[Order] = []

    def case_for(self, day: date, download: Download, slip_share: float) -> Case:
        """What to plan at a day's deadline: its ships and those that overlap them.

        It starts with the next shift. The shifts before the day have the crews that were ordered for them.
        """
        terminal = self._terminal
        deadline = deadline_of(terminal, day)
        start = periods_between(terminal.shifts, deadline - _MINUTE, deadline)[-1].end
        end = shifts_of(terminal, day)[-1].end
        calls = [call.at_likely_times(download.time, slip_share) for call in download.calls.values()]
        calls = [call for call in calls if call.departure > start and call.containers]
        horizon = min(last_departure(calls, end), end + _LOOK_AHEAD)
        case = case_from(terminal, (call for call in calls if call.arrival < horizon), start, end, self.plan)
        return replace(case, orders=tuple(order for order in self.orders if order.start >= start))

    def order(self, day: date, plan: Plan) -> None:
        """Place a day's order from the plan of its case."""
        self.plan = plan
        deadline = deadline_of(self._terminal, day)
        self.orders += orders_from(plan, day, deadline)
        self.orders_less_one += orders_from(plan, day, deadline, hold_back=1)


def deadline_of(terminal: Terminal, day: date) -> datetime:
    """When a day's order is placed. A terminal that is replayed always has a deadline."""
    deadline = terminal.ordering.deadline_for(day)
    assert deadline is not None
    return deadline


def last_departure(calls: Iterable[Call], end: datetime) -> datetime:
    """When the ships that come before `end` have all left, and no sooner than that."""
    return max([end, *(call.departure for call in calls if call.arrival < end)])


def case_from(
    terminal: Terminal, calls: Iterable[Call], start: datetime, end: datetime, old: Plan | None = None
) -> Case:
    """The calls from a change of shift on. Their work until then is the old plan's, or else even.

    Two calls with no work come last, so that the case has every shift up to `end`, whatever ships there are.
    """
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
    berth = terminal.berth_names[0]
    ends = (Call("–", berth, start, start + _MINUTE), Call("–", berth, end - _MINUTE, end))
    return replace(case, schedule=Schedule((*with_work_done, *ends)))


def _share_before(time: datetime, opens: datetime, closes: datetime) -> float:
    if closes <= time:
        return 1.0
    return (time - opens) / (closes - opens) if opens < time else 0.0
