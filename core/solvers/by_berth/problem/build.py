"""From a case to a problem."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.instance.shared_limits import SharedLimits
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Slot
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment, TimeModel
from quayplan.core.solvers.by_berth.problem.handovers import Bounds, Handovers, allowed, held
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.problem.rules import Rules
from quayplan.core.solvers.by_berth.problem.variants import handed_peaks, merged, without_free_handovers

# In shifts of the dearest unit. Past this, fewer changes come first whatever their price, and a higher figure
# would only drown the shift cost in an LP's rounding errors.
MOST_CHANGE_COST = 200


def build_problem(case: Case, handovers: Iterable[Handover] | None = None) -> Problem:
    """Raises `InputError` unless the schedule and the terminal fit together.

    With `handovers`, the problem has those and no others. Where the terminal has any, vehicles are pooled.
    """
    problem = by_berth(case, handovers)
    if case.terminal.handover_time is None:
        return problem
    return merged(problem, replace(problem.layout, pooled=True))


def by_berth(case: Case, handovers: Iterable[Handover] | None = None) -> Problem:
    """As `build_problem`, but in the terminal's own layout: each berth has its vehicles."""
    case.require_plannable()
    terminal, periods, layout, roster = case.terminal, case.periods, case.terminal.layout, case.roster
    rate = np.array([case.rate(resource.equipment) for resource in terminal.resources])
    productivity = np.array([period.shift.productivity for period in periods])
    trucks = layout.row(yard_cranes=[yard.landside_moves_per_hour for yard in terminal.yards])
    landside = np.outer([p.shift.landside_factor for p in periods] / productivity, trucks / rate)
    limits = SharedLimits.of(case)

    lower = np.ceil(landside - 1e-9).astype(np.int64)
    upper = np.array([limits.available[:, within].min(axis=1) for within in limits.members.T]).T
    for cell, count in case.cells(case.pins).items():
        lower[cell], upper[cell] = max(lower[cell], count), min(upper[cell], count)
    old, past = case.old_allocation, _past(case)
    lower[past] = upper[past] = old[past]
    landside[past] = np.minimum(landside, old)[past]

    demand = (case.containers - case.done).astype(np.float64)
    routes = allowed(case) if handovers is None else held(case, handovers)
    slots, first, end = _cut_slots(case, demand, routes)
    slot_period = np.array([slot.period for slot in slots], dtype=np.int64)
    hours = np.array([(slot.end - slot.start) / timedelta(hours=1) for slot in slots])
    cranes = [call.crane_limit(terminal.max_cranes_per_vessel) for call in case.calls]
    problem = Problem(
        layout=layout,
        cost=roster.extra_pay[:, layout.kinds],
        rostered=roster.rostered,
        rostered_cost=(roster.pay * roster.rostered).sum(axis=1),
        lower=lower,
        upper=upper,
        members=limits.members,
        available=limits.available,
        rate=rate,
        landside=landside,
        whole_shifts=terminal.time_model == TimeModel.WHOLE_SHIFT,
        slots=slots,
        slot_period=slot_period,
        slot_hours=hours * productivity[slot_period],
        demand=demand,
        call_berth=np.array([terminal.berth_names.index(call.berth) for call in case.calls], dtype=np.int64),
        call_first=first,
        call_end=end,
        call_rate=np.array([np.inf if n is None else n * case.rate(Equipment.QUAY_CRANE) for n in cranes]),
        rules=Rules.of(case, np.flatnonzero(end > first)),
        handovers=Handovers.of(case, slots, routes),
        old=old,
        change_cost=_change_costs(case),
    )
    # What has happened is not judged.
    reached = old @ limits.members.T + handed_peaks(problem, problem.handovers.lower)[0]
    available = np.where(past[:, None], np.maximum(limits.available, reached), limits.available)
    return replace(problem, available=available)


def slots_of(case: Case, handovers: Iterable[Handover]) -> tuple[Slot, ...]:
    """The slots of a plan that makes these hand-overs."""
    return _cut_slots(case, (case.containers - case.done).astype(np.float64), held(case, handovers))[0]


def require_room(case: Case) -> None:
    """Raise `InputError` when pins or landside work alone break a limit, so that no plan exists."""
    problem = without_free_handovers(by_berth(case))
    terminal, advice = case.terminal, _("Change the pins, the landside work or that limit.")
    for t, c in np.argwhere(problem.lower > problem.upper):
        resource = terminal.resources[c]
        message = _(
            "{period}: {what} at {place}: pins or landside work need {need}, but only {limit} may work."
        )
        where = {
            "period": case.periods[t].label,
            "what": terminal.label(resource.equipment),
            "place": resource.place,
        }
        raise InputError(
            f"{message.format(**where, need=problem.lower[t, c], limit=problem.upper[t, c])} {advice}"
        )
    peaks = handed_peaks(problem, problem.handovers.lower)[0]
    needed, available = problem.lower @ problem.members.T + peaks, problem.available + peaks
    for t, k in np.argwhere(needed > available):
        message = _("{period}: {what}: pins or landside work need {need}, but only {limit} are available.")
        where = {"period": case.periods[t].label, "what": SharedLimits.of(case).names[k]}
        raise InputError(f"{message.format(**where, need=needed[t, k], limit=available[t, k])} {advice}")


def _past(case: Case) -> Bools:
    return np.array([case.is_past(t) for t in range(len(case.periods))])


def _change_costs(case: Case) -> Floats:  # (periods,)
    if not case.replan:
        return np.zeros(len(case.periods))
    most = MOST_CHANGE_COST * float(case.roster.extra_pay.max()) or 1.0
    return np.array([p.start < case.replan.old_end for p in case.periods]) * min(
        case.replan.change_cost, most
    )


def _cut_slots(case: Case, demand: Floats, routes: Bounds) -> tuple[tuple[Slot, ...], Ints, Ints]:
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
    moments = (
        route.time + wait for route, (_least, most) in routes.items() if most for wait in (timedelta(), delay)
    )
    cuts.update(moment for moment in moments if moment < case.periods[-1].end)
    edges = sorted(cuts)
    first, end = np.zeros((2, len(case.calls)), dtype=np.int64)
    used = np.zeros(len(edges) - 1, dtype=np.bool_)
    for p, (opens, closes) in windows.items():
        first[p], end[p] = bisect_right(edges, opens) - 1, bisect_left(edges, closes)
        used[first[p] : end[p]] = True
    slots = tuple(
        Slot(start, stop, bisect_right(starts, start) - 1)
        for s, (start, stop) in enumerate(pairwise(edges))
        if used[s]
    )
    renumbered = np.concatenate(([0], np.cumsum(used)))
    return slots, renumbered[first], renumbered[end]
