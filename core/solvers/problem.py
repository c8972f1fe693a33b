"""A case as the arrays that the solvers work on."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Slot
from quayplan.core.model.terminal import Equipment, TimeModel


@dataclass(frozen=True, eq=False)
class Problem:
    berths: int  # the columns are: quay cranes by berth, AGVs by berth, yard cranes by yard
    cost: Floats  # (periods, columns) of one unit
    lower: Ints  # (periods, columns) landside work, pins and the past
    upper: Ints  # (periods, columns) each place's own limit, pins and the past
    members: Bools  # (limits, columns) the three fleets, then the groups
    available: Ints  # (periods, limits)
    rate: Floats  # (columns,) moves per productive hour
    landside: Floats  # (periods, columns) units that trucks and trains keep busy
    slots: tuple[Slot, ...]  # in order; those in which no call can be worked are left out
    slot_period: Ints  # (slots,)
    slot_hours: Floats  # (slots,) productive hours
    demand: Floats  # (calls, yards) still to move
    call_berth: Ints  # (calls,)
    call_first: Ints  # (calls,) the first slot in which it can be worked
    call_end: Ints  # (calls,) one past the last
    call_rate: Floats  # (calls,) most moves per productive hour; inf for no limit
    old: Ints  # (periods, columns) the plan that is being revised
    change_cost: Floats  # (periods,) for each unit of difference from `old`

    def shift_cost(self, counts: Ints) -> float:
        return float((counts * self.cost).sum())

    def objective(self, counts: Ints) -> float:
        """Shift cost, plus the cost of changes when re-planning."""
        return self.shift_cost(counts) + float(self.change_cost @ np.abs(counts - self.old).sum(axis=1))


def build_problem(case: Case) -> Problem:
    case.require_plannable()
    terminal, periods = case.terminal, case.periods
    rate = np.array([case.rate(column.equipment) for column in terminal.columns])
    productivity = np.array([period.shift.productivity for period in periods])
    trucks = [0.0] * 2 * len(terminal.berths) + [yard.landside_moves_per_hour for yard in terminal.yards]
    landside = np.outer([p.shift.landside_factor for p in periods] / productivity, trucks / rate)
    members, available = _shared_limits(case)

    own = [b.max_cranes for b in terminal.berths] + [None] * len(terminal.berths)
    own += [yard.max_cranes for yard in terminal.yards]
    lower = np.ceil(landside - 1e-9).astype(np.int64)
    upper = np.where(members, available[:, :, None], np.iinfo(np.int64).max).min(axis=1)
    upper = np.minimum(upper, [upper.max() if limit is None else limit for limit in own])
    for cell, count in case.cells(case.pins).items():
        lower[cell], upper[cell] = max(lower[cell], count), min(upper[cell], count)

    old, change_cost = np.zeros_like(lower), np.zeros(len(periods))
    if case.replan:
        for cell, count in case.cells(case.replan.old_counts).items():
            old[cell] = count
        change_cost[[p.start < case.replan.old_end for p in periods]] = case.replan.change_cost
        past = np.array([p.start < case.replan.start for p in periods])
        lower[past] = upper[past] = old[past]
        available[past] = old[past] @ members.T
        landside[past] = np.minimum(landside, old)[past]

    demand = (case.containers - case.done).astype(np.float64)
    slots, first, end = _cut_slots(case, demand)
    slot_period = np.array([slot.period for slot in slots], dtype=np.int64)
    hours = np.array([(slot.end - slot.start) / timedelta(hours=1) for slot in slots])
    cranes = [terminal.max_cranes_per_vessel if c.max_cranes is None else c.max_cranes for c in case.calls]
    return Problem(
        berths=len(terminal.berths),
        cost=case.unit_costs,
        lower=lower,
        upper=upper,
        members=members,
        available=available,
        rate=rate,
        landside=landside,
        slots=slots,
        slot_period=slot_period,
        slot_hours=hours * productivity[slot_period],
        demand=demand,
        call_berth=np.array([terminal.berth_names.index(call.berth) for call in case.calls], dtype=np.int64),
        call_first=first,
        call_end=end,
        call_rate=np.array([np.inf if limit is None else limit * rate[0] for limit in cranes]),
        old=old,
        change_cost=change_cost,
    )


def require_room(case: Case, problem: Problem) -> None:
    """Raise `InputError` when pins or landside work alone break a limit, so that no plan exists."""
    advice = _("Change the pins, the landside work or that limit.")
    for t, c in np.argwhere(problem.lower > problem.upper):
        column = case.terminal.columns[c]
        message = _(
            "{period}: {what} at {place}: pins or landside work need {need}, but only {limit} may work."
        )
        where = {"period": case.periods[t].label, "what": column.equipment.label, "place": column.place}
        raise InputError(
            f"{message.format(**where, need=problem.lower[t, c], limit=problem.upper[t, c])} {advice}"
        )
    needed = problem.lower @ problem.members.T
    groups = [_("Yard cranes of group {name}").format(name=g.name) for g in case.terminal.yard_crane_groups]
    for t, k in np.argwhere(needed > problem.available):
        message = _("{period}: {what}: pins or landside work need {need}, but only {limit} are available.")
        where = {"period": case.periods[t].label, "what": [*(kind.label for kind in Equipment), *groups][k]}
        raise InputError(
            f"{message.format(**where, need=needed[t, k], limit=problem.available[t, k])} {advice}"
        )


def _shared_limits(case: Case) -> tuple[Bools, Ints]:
    terminal, groups, columns = case.terminal, case.terminal.yard_crane_groups, case.terminal.columns
    members = [[column.equipment == kind for column in columns] for kind in Equipment]
    members += [[c.equipment == Equipment.YARD_CRANE and c.place in g.yards for c in columns] for g in groups]
    available = [
        [terminal.available(kind, period.start, period.end) for kind in Equipment]
        + [terminal.available_in_group(group, period.start, period.end) for group in groups]
        for period in case.periods
    ]
    return np.array(members, dtype=np.bool_), np.array(available, dtype=np.int64)


def _cut_slots(case: Case, demand: Floats) -> tuple[tuple[Slot, ...], Ints, Ints]:
    """The slots with work, and each call's range of them."""
    starts = [period.start for period in case.periods]
    windows = {p: case.working_window(call) for p, call in enumerate(case.calls) if demand[p].any()}
    windows = {p: (start, end) for p, (start, end) in windows.items() if start < end}
    cuts: set[datetime] = {*starts, case.periods[-1].end}
    if case.terminal.time_model == TimeModel.CLOCK:
        cuts.update(moment for window in windows.values() for moment in window)
    if case.replan and starts[0] < case.replan.start < case.periods[-1].end:
        cuts.add(case.replan.start)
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
