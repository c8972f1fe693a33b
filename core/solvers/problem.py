"""A case as the arrays that the solvers work on."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.layout import Layout
from quayplan.core.model.plan import Slot
from quayplan.core.model.terminal import Equipment, TimeModel
from quayplan.core.solvers.linear import ranges


@dataclass(frozen=True, eq=False)
class Outside:
    """The fixed work of a segment's calls beyond its two ends, for rules that link one period to the next."""

    moved_before: Floats  # (calls, yards) in all earlier periods
    moved_after: Floats  # (calls, yards) in all later periods
    pace_before: Floats  # (calls,) moves per productive hour in the period just before; nan if not there then
    pace_after: Floats  # (calls,) the same for the period just after


@dataclass(frozen=True, eq=False)
class Problem:
    """The data of the model, free of names: a whole case, or a segment of one."""

    layout: Layout
    cost: Floats  # (periods, resources) of one unit
    lower: Ints  # (periods, resources) landside work, pins and the past
    upper: Ints  # (periods, resources) each place's own limit, pins and the past
    members: Bools  # (limits, resources) the three fleets, then the groups
    available: Ints  # (periods, limits)
    rate: Floats  # (resources,) moves per productive hour
    landside: Floats  # (periods, resources) units that trucks and trains keep busy
    whole_shifts: bool  # the study's time model
    slots: tuple[Slot, ...]  # in order; those in which no call can be worked are left out
    slot_period: Ints  # (slots,)
    slot_hours: Floats  # (slots,) productive hours
    demand: Floats  # (calls, yards) still to move
    call_berth: Ints  # (calls,)
    call_first: Ints  # (calls,) the first slot in which it can be worked
    call_end: Ints  # (calls,) one past the last
    call_rate: Floats  # (calls,) most moves per productive hour; inf for no limit
    old: Ints  # (periods, resources) the plan that is being revised
    change_cost: Floats  # (periods,) for each unit of difference from `old`
    outside: Outside | None = None  # when this is a segment of a longer problem

    @cached_property
    def call_slots(self) -> tuple[Ints, Ints]:
        """Each slot in which a call can be worked, call by call: the call, and the slot."""
        return ranges(self.call_first, self.call_end)

    @cached_property
    def workload(self) -> Floats:  # (calls, resources)
        """The containers of each call that must pass through each resource."""
        at_berth = self.demand.sum(axis=1, keepdims=True) * (
            self.call_berth[:, None] == np.arange(self.layout.berths)
        )
        return np.hstack((at_berth, at_berth, self.demand))

    @cached_property
    def cost_unit(self) -> float:
        """The dearest single decision. LPs count in this unit, so that the currency plays no part."""
        return float(max(self.cost.max(), self.change_cost.max())) or 1.0

    @cached_property
    def cost_step(self) -> float:
        """Any two plans' costs differ by a multiple of this; 0 when the costs have no common measure."""
        costs = np.unique(np.concatenate((self.cost.ravel(), self.change_cost))) / self.cost_unit
        ratios = [Fraction(cost).limit_denominator(100_000) for cost in costs.tolist()]
        if not np.allclose([float(ratio) for ratio in ratios], costs, rtol=1e-13, atol=0):
            return 0.0
        parts = math.lcm(*(ratio.denominator for ratio in ratios))
        return self.cost_unit / parts if parts <= 100_000 else 0.0

    def rounded_bound(self, bound: float) -> float:
        """A solver's lower bound, less its rounding errors, raised to the next cost that a plan can have."""
        safe = max(0.0, bound - 1e-8 * abs(bound) - 1e-6 * self.cost_unit)
        return math.ceil(safe / self.cost_step) * self.cost_step if self.cost_step else safe

    def without_idle_units(self) -> Problem:
        """The same problem, with no cell allowed more units than could be kept busy. The optimum stays."""
        call, slot = self.call_slots
        most_pace = np.minimum(self.workload[call] / self.slot_hours[slot, None], self.call_rate[call, None])
        pace = np.zeros((len(self.slots), len(self.rate)))
        np.add.at(pace, slot, most_pace)
        at_quay = np.minimum(pace, (self.upper * self.rate)[self.slot_period])[:, self.layout.quay_cranes]
        pace[:, self.layout.vehicles] = at_quay
        pace[:, self.layout.yard_cranes] = np.minimum(
            pace[:, self.layout.yard_cranes], at_quay.sum(axis=1, keepdims=True)
        )
        busiest = np.zeros(self.cost.shape)
        np.maximum.at(busiest, self.slot_period, pace)
        useful = np.ceil(busiest / self.rate + self.landside - 1e-9).astype(np.int64)
        return replace(self, upper=np.clip(np.maximum(useful, self.old), self.lower, self.upper))

    def allows(self, counts: Ints) -> bool:
        """Whether an allocation keeps every limit and pin."""
        return bool(
            counts.shape == self.lower.shape
            and ((self.lower <= counts) & (counts <= self.upper)).all()
            and (counts @ self.members.T <= self.available).all()
        )

    def trimmed(self, counts: Ints, wanted: Floats) -> Ints:
        """`counts` within every limit. Units come off the cells that have most for what is `wanted`."""
        counts = np.clip(counts, self.lower, self.upper)
        for k, members in enumerate(self.members):
            while len(over := np.flatnonzero(counts @ members > self.available[:, k])):
                spare = np.where(members & (counts > self.lower), counts / (wanted + 1e-9), -1)
                counts[over, spare[over].argmax(axis=1)] -= 1
        return counts

    def rounded_up(self, wanted: Floats) -> Ints:
        """Fractional counts rounded up, then trimmed to the limits."""
        return self.trimmed(np.ceil(wanted - 1e-6).astype(np.int64), np.maximum(wanted, 0))

    def period_objectives(self, counts: Ints | Floats) -> Floats:  # (..., periods)
        """Shift cost, plus the cost of changes when re-planning."""
        return (counts * self.cost).sum(axis=-1) + self.change_cost * np.abs(counts - self.old).sum(axis=-1)

    def shift_cost(self, counts: Ints) -> float:
        """The cost of manning an allocation."""
        return float((counts * self.cost).sum())

    def objective(self, counts: Ints | Floats) -> float:
        """What the solvers minimise: shift cost, plus the cost of changes when re-planning."""
        return float(self.period_objectives(counts).sum())


def build_problem(case: Case) -> Problem:
    """The arrays of a case. Raises `InputError` if its schedule and terminal do not fit together."""
    case.require_plannable()
    terminal, periods = case.terminal, case.periods
    rate = np.array([case.rate(resource.equipment) for resource in terminal.resources])
    productivity = np.array([period.shift.productivity for period in periods])
    trucks = terminal.layout.row(yard_cranes=[yard.landside_moves_per_hour for yard in terminal.yards])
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
        layout=terminal.layout,
        cost=case.unit_costs,
        lower=lower,
        upper=upper,
        members=members,
        available=available,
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
        call_rate=np.array([np.inf if limit is None else limit * rate[0] for limit in cranes]),
        old=old,
        change_cost=change_cost,
    )


def require_room(case: Case, problem: Problem) -> None:
    """Raise `InputError` when pins or landside work alone break a limit, so that no plan exists."""
    advice = _("Change the pins, the landside work or that limit.")
    for t, c in np.argwhere(problem.lower > problem.upper):
        resource = case.terminal.resources[c]
        message = _(
            "{period}: {what} at {place}: pins or landside work need {need}, but only {limit} may work."
        )
        where = {"period": case.periods[t].label, "what": resource.equipment.label, "place": resource.place}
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
    terminal, groups, resources = case.terminal, case.terminal.yard_crane_groups, case.terminal.resources
    members = [[resource.equipment == kind for resource in resources] for kind in Equipment]
    members += [
        [c.equipment == Equipment.YARD_CRANE and c.place in g.yards for c in resources] for g in groups
    ]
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
