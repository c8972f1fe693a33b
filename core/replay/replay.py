"""Going through a history day by day: which days can be ordered and judged, and the plans for them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, time, timedelta

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.history.history import History
from quayplan.core.i18n import N_, Message, _
from quayplan.core.model.case import Case, mismatches
from quayplan.core.model.orders import Order
from quayplan.core.model.periods import Period
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Terminal, TimeModel
from quayplan.core.model.working_rules import USUAL_HANDOVER_MINUTES
from quayplan.core.orders.placing import orders_from, shifts_of
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Request
from quayplan.core.project.replay_records import Replay, Way, WayResult
from quayplan.core.replay.judging import Judge
from quayplan.core.replay.ordering import Planner, deadline_of
from quayplan.core.solvers.options import LONGEST_TIME_LIMIT, SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.progress import Tracker

USUAL_DEADLINE = time(15)
_FEWEST_DAYS = 3  # to be judged. Seven daily downloads give four or five.
_STALE = timedelta(days=3)  # a download tells nothing of a time that is further from it
_DAYS_IN_A_PLAN = 3  # about, at one deadline
_DAY = timedelta(days=1)


def replay_history(
    terminal: Terminal,
    history: History,
    options: SolveOptions,
    *,
    placed: Sequence[Order] = (),
    first_day: date | None = None,
    tracker: Tracker | None = None,
) -> Replay | None:
    """Order each day from `first_day` on in every way, and judge the shifts whose outcome is known.

    `placed` are the user's own orders, which are a way too. A time limit in `options` is for each deadline's
    plan. None after Stop. Raises `InputError` if the history is too short, or does not fit the terminal.
    """
    tracker = tracker or Tracker()
    used, notes = _as_replayed(terminal)
    days = [day for day in _days_with_an_order(used, history) if day >= (first_day or day)]
    shifts = [shift for day in days for shift in shifts_of(used, day) if _outcome_is_known(history, shift)]
    _require_enough(used, history, shifts)
    # The last judged shift's late calls reckon with the next day's order, if that is placed by then.
    days = [day for day in days if deadline_of(used, day) <= shifts[-1].start]
    judge = Judge(used, history, shifts)
    judge.case.require_plannable()

    orders = _orders(used, history, days, options, tracker.part(0, 20, 15))
    if tracker.should_stop():
        return None
    if options.time_limit:
        limit = min(options.time_limit * max(1, len(days) / _DAYS_IN_A_PLAN), LONGEST_TIME_LIMIT)
        options = replace(options, time_limit=limit)
    hindsight = _planned(judge.case, options, None, tracker.part(15, 20, 4), Way.HINDSIGHT.label)
    orders[Way.HINDSIGHT] = [
        order for day in days for order in orders_from(hindsight, day, shifts_of(used, day)[0].start)
    ]
    own = [order for order in placed if any(order.start == shift.start for shift in shifts)]
    if own:
        orders[Way.PLACED] = [*orders[Way.PUBLISHED], *placed]  # of two for one shift, the later holds
    if 0 < len(own) < len(shifts):
        message = N_(
            "You placed orders for {count} of the shifts. The others have those for the published times."
        )
        notes.append(Message.of(message, count=len(own)))

    results = tuple(_judged(judge, hindsight, orders, tracker.part(19, 20)))
    if tracker.should_stop():
        return None
    ordering = replace(terminal.ordering, deadline=used.ordering.deadline)
    return Replay(results, history.slip_share, len(history.forecasts), ordering, used.currency, tuple(notes))


def _as_replayed(terminal: Terminal) -> tuple[Terminal, list[Message]]:
    """The terminal with a deadline, a pool of gangs and no caution of its own, and what that assumes."""
    notes = []
    deadline = terminal.ordering.deadline
    if deadline is None:
        deadline = USUAL_DEADLINE
        notes.append(Message.of(N_("The terminal has no deadline for orders, so 15:00 is assumed.")))
    if terminal.handover_time is None:
        terminal = replace(terminal, time_model=TimeModel.CLOCK, handover_minutes=USUAL_HANDOVER_MINUTES)
        message = N_(
            "The replay works by ship and in real hours, so hand-overs of {minutes} minutes are assumed."
        )
        notes.append(Message.of(message, minutes=f"{USUAL_HANDOVER_MINUTES:g}"))
    ordering = replace(terminal.ordering, deadline=deadline, slip_share=0.0, hold_back=0)
    return replace(terminal, ordering=ordering), notes


def _days_with_an_order(terminal: Terminal, history: History) -> list[date]:
    """Those whose deadline has a fresh download before it."""
    days = set()
    for download in history.downloads:
        for ahead in range(1, _STALE.days + 2):
            day = download.time.date() + ahead * _DAY
            if download.time <= deadline_of(terminal, day) <= download.time + _STALE:
                days.add(day)
    return sorted(days)


def _outcome_is_known(history: History, shift: Period) -> bool:
    """Whether a download came soon after the shift, or a later one lists ships that sailed before it."""
    after = next((download for download in history.downloads if download.time >= shift.end), None)
    if after is None:
        return False
    reaches_back = any(call.departure <= shift.start for call in after.calls.values())
    return reaches_back or after.time - shift.start <= _STALE


def _require_enough(terminal: Terminal, history: History, shifts: Sequence[Period]) -> None:
    if len(shifts) < _FEWEST_DAYS * len(terminal.shifts):
        message = _(
            "There are too few downloads to replay: {count} with a time, which show the outcome of {shifts} "
            "ordered shifts. One a day for seven days is enough."
        )
        raise InputError(message.format(count=len(history.downloads), shifts=len(shifts)))
    for download in history.downloads:
        for call in download.calls.values():
            for problem in mismatches(call, terminal):
                raise InputError(f"{text.timestamp(download.time)}, {call.label}: {problem}")


def _orders(
    terminal: Terminal, history: History, days: Sequence[date], options: SolveOptions, tracker: Tracker
) -> dict[Way, list[Order]]:
    """The orders of every way but hindsight. Holding a gang back needs no plans of its own."""
    planners = {way: Planner(terminal) for way in (Way.RULE_OF_THUMB, Way.PUBLISHED, Way.LIKELY)}
    for number, day in enumerate(days):
        deadline = deadline_of(terminal, day)
        known = history.until(deadline)
        doing = _("Ordering for {day}").format(day=text.day(deadline + _DAY))
        plans: list[Plan] = []
        for way, planner in planners.items():
            if tracker.should_stop():
                return {}
            case = planner.case_for(day, known.downloads[-1], known.slip_share if way.slips else 0.0)
            if way is Way.RULE_OF_THUMB:
                planner.order(day, rule_of_thumb(case))
            else:
                part = tracker.part(2 * number + way.slips, 2 * len(days))
                plan = next((plan for plan in plans if plan.case == case), None)
                plans.append(plan or _planned(case, options, planner.plan, part, doing))
                planner.order(day, plans[-1])
    return {way: planner.orders for way, planner in planners.items()} | {
        Way.PUBLISHED_LESS_ONE: planners[Way.PUBLISHED].orders_less_one,
        Way.LIKELY_LESS_ONE: planners[Way.LIKELY].orders_less_one,
    }


def _planned(case: Case, options: SolveOptions, start: Plan | None, tracker: Tracker, doing: str) -> Plan:
    request = Request(case, options, start=start)
    return make_plan(request, on_progress=tracker.solving(doing), should_stop=tracker.should_stop).plan


def _judged(
    judge: Judge, hindsight: Plan, orders: dict[Way, list[Order]], tracker: Tracker
) -> Iterator[WayResult]:
    def goes_on(_fraction: float) -> bool:
        return not tracker.should_stop()

    for number, (way, own) in enumerate(orders.items()):
        tracker.say(number / len(orders), _("Working the shifts: {way}").format(way=way.label))
        if way is Way.HINDSIGHT:
            shifts = judge.in_hindsight(hindsight, own, goes_on)
        else:
            shifts = judge.as_ordered(hindsight, own, goes_on, slips=way.slips)
        if shifts is not None:
            yield WayResult(way, tuple(shifts))
