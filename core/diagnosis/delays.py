"""The fewest hours by which a ship must leave later for a short one to be finished."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from functools import cache
from typing import TypeVar

from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment
from quayplan.core.solvers.resolving import SegmentTask, ShouldStop, finish, may_finish, periods_around
from quayplan.core.wording.verdict import delays

T = TypeVar("T")
Delay = tuple[int, int, Plan]

_A_FEW = 6  # hours
_A_DAY = 24
_NEIGHBOURS = 2


def longest_delay(plan: Plan, short: int, late: int) -> int:
    """The most hours worth advising: a few more than one crane needs for what is left.

    Beyond that the ship only waits. Nor would a line agree to a stay of twice the length, or to another day.
    """
    call = plan.case.calls[late]
    work = plan.short_calls[short] / plan.case.rate(Equipment.QUAY_CRANE)  # hours of one crane
    stay = (call.departure - call.arrival) / timedelta(hours=1)
    already = delays(plan.case).get(late, timedelta()) / timedelta(hours=1)
    return max(0, math.floor(min(_A_FEW + work, max(stay, _A_FEW), _A_DAY - already)))


def least_delay(plan: Plan, short: int, should_stop: ShouldStop) -> Delay | None:
    """The call that leaves later, its hours, and the plan that finishes `short`.

    If the short ship itself would have to wait too long, a ship beside it may stay on and give up cranes.
    """
    for late in (short, *_neighbours(plan.case, short)):
        if found := _least_for(plan, short, late, should_stop):
            return late, *found
    return None


def _least_for(plan: Plan, short: int, late: int, should_stop: ShouldStop) -> tuple[int, Plan] | None:
    @cache
    def task(hours: int) -> SegmentTask:
        case = _delayed(plan.case, late, hours)
        return SegmentTask(plan, case, [short], periods_around(case, [short, late]))

    @cache
    def may_do(hours: int) -> bool:
        return may_finish(task(hours), should_stop)

    most = longest_delay(plan, short, late)
    screened = _least(may_do, 1, most) if most else None
    if not screened:
        return None
    return _least(lambda hours: finish(task(hours), should_stop), screened[0], most)


def _neighbours(case: Case, short: int) -> list[int]:
    """The ships that do most of their work beside the short one, at an even pace."""
    own = case.calls[short]

    def beside(call: Call) -> float:
        together = min(call.departure, own.departure) - max(call.arrival, own.arrival)
        return call.containers * (together / (call.departure - call.arrival))

    others = [p for p, call in enumerate(case.calls) if p != short and beside(call) > 0]
    return sorted(others, key=lambda p: -beside(case.calls[p]))[:_NEIGHBOURS]


def _delayed(case: Case, p: int, hours: int) -> Case:
    if not hours:
        return case
    call = case.calls[p]
    # The headline tells a delay from `original`, which an edit alone does not give a call added by hand.
    calls = case.schedule.calls
    original = call.original or calls[p]
    late = replace(call, departure=call.departure + timedelta(hours=hours), original=original)
    return replace(case, schedule=replace(case.schedule, calls=(*calls[:p], late, *calls[p + 1 :])))


def _least(attempt: Callable[[int], T | None], first: int, most: int) -> tuple[int, T] | None:
    """The fewest hours from `first` to `most` for which `attempt` gives something, by bisection.

    Both ends are tried before the middle, since a failure at the far end settles it.
    """
    if result := attempt(first):
        return first, result
    if first >= most or not (result := attempt(most)):
        return None
    failed = first
    hours = most
    while hours - failed > 1:
        middle = min((failed + hours) // 2, 2 * failed - first + 1)  # most answers lie near the first
        if smaller := attempt(middle):
            hours = middle
            result = smaller
        else:
            failed = middle
    return hours, result
