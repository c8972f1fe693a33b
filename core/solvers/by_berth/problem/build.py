"""From a case to a problem."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from quayplan.core.instance.instance import LimitTable, instance_of
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Slot
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import TimeModel
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.tolerances import ROUNDING

# In shifts of the dearest unit. Past this, fewer changes come first whatever their price, and a higher figure
# would only drown the shift cost in an LP's rounding errors.
MOST_CHANGE_COST = 200
_FAST = 500.0  # moves an hour, which no real unit makes


def build_problem(case: Case, handovers: Iterable[Handover] = ()) -> Problem:
    """Raises `InputError` unless the schedule and the terminal fit together.

    The slots are also cut where any of the `handovers` begins and ends.
    """
    case.require_plannable()
    instance = instance_of(case)
    roster = case.roster
    members, available = _distinct_limits(instance.table)
    slots, first, end = _cut_slots(case, instance.demand, handovers)
    slot_period = np.array([slot.period for slot in slots], dtype=np.int64)
    hours = np.array([(slot.end - slot.start) / timedelta(hours=1) for slot in slots])
    # What has happened is not judged.
    reached = np.where(instance.past[:, None], case.old_allocation @ members.T, 0)
    problem = Problem(
        layout=instance.layout,
        cost=roster.extra_pay[:, instance.layout.kinds],
        rostered=roster.paid,
        rostered_cost=roster.costs(roster.paid).sum(axis=1),
        lower=instance.lower,
        upper=instance.upper,
        members=members,
        available=np.maximum(available, reached),
        rate=instance.rates,
        landside=instance.landside,
        whole_shifts=case.terminal.time_model == TimeModel.WHOLE_SHIFT,
        slots=slots,
        slot_period=slot_period,
        slot_hours=hours * instance.productivity[slot_period],
        demand=instance.demand,
        call_berth=instance.call_berths,
        call_first=first,
        call_end=end,
        call_rate=instance.call_rates,
        old=case.old_allocation,
        change_cost=_change_costs(case),
    )
    return _with_useful_rates(problem)


def _with_useful_rates(problem: Problem) -> Problem:
    """With no unit faster than there is any use for. Whole counts can then make just the same moves.

    HiGHS takes a millionth of a unit for none, so that much must not move a container.
    """
    if problem.rate.max() <= _FAST or not len(problem.slots):
        return problem
    fleets = problem.layout.by_kind(problem.upper.max(axis=0) * problem.rate)
    all_at_once = problem.demand.sum() / problem.slot_hours.min()
    rate = np.minimum(problem.rate, max(_FAST, min(fleets.min(), all_at_once)))
    # What landside work leaves of its last crane moves as much as before, or else all that is of use.
    taken = np.ceil(problem.landside - ROUNDING)
    left = np.minimum((taken - problem.landside) * problem.rate / rate, 1 - 2 * ROUNDING)
    return replace(problem, rate=rate, landside=np.where(rate < problem.rate, taken - left, problem.landside))


def _distinct_limits(table: LimitTable) -> tuple[Bools, Ints]:
    """The table's members and sizes, with limits on the same resources as one: a fleet and its crews, say."""
    least: dict[bytes, Ints] = {}
    for members, sizes in zip(table.members, table.sizes.T, strict=True):
        key = members.tobytes()
        least[key] = np.minimum(least.get(key, sizes), sizes)
    return np.array([np.frombuffer(key, dtype=np.bool_) for key in least]), np.array(list(least.values())).T


def slots_of(case: Case, handovers: Iterable[Handover]) -> tuple[Slot, ...]:
    """The slots of a plan that makes these hand-overs."""
    return _cut_slots(case, instance_of(case).demand, handovers)[0]


def require_room(case: Case) -> None:
    """Raise `InputError` when pins or landside work alone break a limit, so that no plan exists."""
    case.require_plannable()
    instance_of(case).require_room()


def _change_costs(case: Case) -> Floats:  # (periods,)
    if not case.replan:
        return np.zeros(len(case.periods))
    most = MOST_CHANGE_COST * float(case.roster.extra_pay.max()) or 1.0
    return np.array([p.start < case.replan.old_end for p in case.periods]) * min(
        case.replan.change_cost, most
    )


def _cut_slots(
    case: Case, demand: Floats, handovers: Iterable[Handover]
) -> tuple[tuple[Slot, ...], Ints, Ints]:
    """The slots with work, and each call's range of them."""
    starts = [period.start for period in case.periods]
    windows = {p: case.working_window(call) for p, call in enumerate(case.calls) if demand[p].any()}
    windows = {p: (start, end) for p, (start, end) in windows.items() if start < end}
    cuts: set[datetime] = {*starts, case.periods[-1].end}
    if case.terminal.time_model == TimeModel.CLOCK:
        cuts.update(moment for window in windows.values() for moment in window)
    if case.replan and starts[0] < case.replan.start < case.periods[-1].end:
        cuts.add(case.replan.start)
    delay = case.terminal.handover_time or timedelta()
    moments = (handover.time + wait for handover in handovers for wait in (timedelta(), delay))
    cuts.update(moment for moment in moments if moment < case.periods[-1].end)
    edges = sorted(cuts)
    first = np.zeros(len(case.calls), dtype=np.int64)
    end = np.zeros(len(case.calls), dtype=np.int64)
    used = np.zeros(len(edges) - 1, dtype=np.bool_)
    for p, (opens, closes) in windows.items():
        first[p] = bisect_right(edges, opens) - 1
        end[p] = bisect_left(edges, closes)
        used[first[p] : end[p]] = True
    slots = tuple(
        Slot(start, stop, bisect_right(starts, start) - 1)
        for s, (start, stop) in enumerate(pairwise(edges))
        if used[s]
    )
    renumbered = np.concatenate(([0], np.cumsum(used)))
    return slots, renumbered[first], renumbered[end]
