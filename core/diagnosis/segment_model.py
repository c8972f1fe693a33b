"""The solvers' own formulation over the periods around some calls, with slack on the limits.

Counts and moves outside the segment stay as they are, so whatever is found inside fits the whole plan.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta

import numpy as np

from quayplan.core.diagnosis.limits import Limit, LimitTable, vessel_limit
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.layout import YARD_CRANE
from quayplan.core.model.plan import Moves, Plan
from quayplan.core.solvers.formulation import formulate
from quayplan.core.solvers.problem.build import by_berth
from quayplan.core.solvers.problem.problem import Decisions, Problem
from quayplan.core.solvers.problem.variants import at_the_quay
from quayplan.core.solvers.segment import Segment

REACH = timedelta(hours=24)  # on each side of a stay: neighbours may move their work this far to make room
_PLENTY = 10**6  # units: more than any limit allows, or any ship can use


def periods_around(case: Case, calls: Collection[int]) -> Bools:
    """The periods within `REACH` of any of the calls' stays."""
    starts, ends = np.array([(period.start, period.end) for period in case.periods], dtype="datetime64[s]").T
    near = np.zeros(len(starts), dtype=np.bool_)
    for call in (case.calls[p] for p in calls):
        near |= (starts < np.datetime64(call.departure + REACH)) & (
            ends > np.datetime64(call.arrival - REACH)
        )
    return near


class SegmentModel:
    """With `quay_only`, the yards are no limit: a far smaller programme, and never a stricter one."""

    def __init__(self, plan: Plan, case: Case, calls: Collection[int], *, quay_only: bool = False) -> None:
        self.case, self.table, inside = case, LimitTable.of(case), periods_around(case, calls)
        problem = by_berth(case, plan.handovers)
        self._counts = np.vstack([plan.allocation, problem.lower[len(plan.allocation) :]])
        whole = _with_named_limits(problem, self.table, self._counts)
        vessels = [limit for p in calls if (limit := vessel_limit(case, p))]
        limited = np.array([limit.index for limit in vessels], dtype=np.int64)
        self.limits = (*self.table.limits, *vessels)
        soft = np.isin(np.arange(len(case.calls)), limited)
        self._whole = model = formulate(_without_yards(whole) if quay_only else whole, slack_for=soft)
        v, moves = model.variables, formulate(problem).moves_of(_moves_outside(problem, plan, inside))
        counts = model.problem.old
        moves = moves.sum(axis=1, keepdims=True) if quay_only else moves
        self._point = model.point(Decisions(counts, problem.handovers.lower), moves)
        free = v.within(inside) | (v.is_penalised & np.isin(v.call, list(calls)))
        free[v.limit_slack] = free[v.call_slack[limited]] = True
        self._segment = segment = Segment.of(model.program, self._point, free)
        self.program, self.periods = segment.program, np.flatnonzero(inside)
        self.calls = np.flatnonzero(free[v.short])

        def own(variables: Ints) -> Ints:
            numbers = segment.own(variables.ravel())
            return numbers[numbers >= 0]

        # The variables, as flat lists: moves; counts; units added; containers left; slack, by `limits`.
        self.x, self.n, self.added, self.left = own(v.moves), own(v.counts), own(v.changes), own(v.short)
        self.bends, self.slack = own(v.bends), np.r_[own(v.limit_slack), own(v.call_slack[limited])]

        self._available = np.where(self.table.past[:, None], np.inf, self.table.available)[inside]
        moved = np.bincount(plan.moves.call, plan.moves.containers, len(case.calls))
        self._left_before = np.maximum(problem.demand.sum(axis=1) - moved, 0)[self.calls]

    def bounds(self) -> tuple[Floats, Floats]:
        """Pins and the past hold, no call is left more than before, and no limit has slack."""
        lower, upper = self.program.lower.copy(), self.program.upper.copy()
        upper[self.n] = np.where(lower[self.n] < upper[self.n], np.inf, upper[self.n])
        upper[self.left] = self._left_before
        return lower, upper

    def lateness(self) -> Floats:
        """How far into its call's stay each move is, from 0 to 1. No two are equal: ties slow the LP."""
        whole, moves = self._whole.problem, self._whole.variables.moves
        call, slot = (numbers[np.nonzero(self._segment.own(moves) >= 0)[0]] for numbers in whole.call_slots)
        first, end = whole.call_first[call], whole.call_end[call]
        return (slot - first + np.random.default_rng(0).random(len(slot))) / (end - first)

    def excess(self, counts: Floats | Ints) -> Floats:  # (periods of the segment, limits of the table)
        """Units by which counts pass each limit; below zero where there is room."""
        by_period = counts.reshape(len(self.periods), -1).astype(np.float64)
        return by_period @ self._whole.problem.members.T - self._available

    def increases(self, allocation: Ints, slack: Floats) -> dict[Limit, int]:
        """How far each limit must rise. An outage can take more units than there are: those count too."""
        table, counts = self.table, allocation[self.periods]
        needed = counts @ table.members.T + table.out[self.periods] - [limit.size for limit in table.limits]
        units = [*np.where(self.excess(counts) > 0, needed, 0).max(axis=0), *slack[len(table.limits) :]]
        return {limit: int(n) for limit, n in zip(self.limits, units, strict=True) if n > 0}

    def whole_plan(self, counts: Floats, point: Floats) -> Plan:
        """The given plan with this segment's counts and solution in it."""
        allocation = self._counts.copy()
        allocation[self.periods] = counts.reshape(len(self.periods), -1)
        model, whole = self._whole, self._point.copy()
        whole[self._segment.free] = point
        made = model.problem.handovers.made(model.problem.handovers.lower)
        return Plan(self.case, allocation, model.problem.slots, model.lines(whole), handovers=made)


def _with_named_limits(problem: Problem, table: LimitTable, counts: Ints) -> Problem:
    """Each limit as a row of its own, which can take slack, and changes counted from the given plan."""
    past = table.past[:, None]
    return replace(
        problem,
        upper=np.where(table.pinned | past, problem.lower, _PLENTY),
        members=table.members,
        available=np.where(past, problem.lower @ table.members.T, table.available),
        old=counts,
        change_cost=np.ones(len(counts)),
    )


def _moves_outside(problem: Problem, plan: Plan, inside: Bools) -> Moves:
    """The plan's moves in the other periods. Inside, a later departure may have cut the slots differently."""
    number = {slot.start: s for s, slot in enumerate(problem.slots)}
    slots = np.array([-1 if inside[s.period] else number[s.start] for s in plan.slots], dtype=np.int64)
    old, kept = plan.moves, slots[plan.moves.slot] >= 0
    return Moves(old.call[kept], old.yard[kept], slots[old.slot[kept]], old.containers[kept])


def _without_yards(problem: Problem) -> Problem:
    """All yards as one, which has cranes in plenty and is under no limit."""
    quay = at_the_quay(problem)
    yard = quay.layout.kinds == YARD_CRANE
    return replace(
        quay,
        lower=np.where(yard, _PLENTY, quay.lower),
        upper=np.where(yard, _PLENTY, quay.upper),
        members=problem.members[:, : quay.layout.width] & ~yard,
        available=problem.available,
    )
