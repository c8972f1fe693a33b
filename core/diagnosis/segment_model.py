"""The solvers' own formulation over the periods around some calls, with slack on the limits.

Counts and moves outside the segment stay as they are, so whatever is found inside fits the whole plan.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import timedelta

import numpy as np

from quayplan.core.diagnosis.limit_table import PLENTY, LimitTable
from quayplan.core.diagnosis.limits import vessel_limit
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.bends import BentRule
from quayplan.core.model.case import Case
from quayplan.core.model.layout import YARD_CRANE
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.rail import Handover
from quayplan.core.solvers.by_berth.finishing import without_idle_units
from quayplan.core.solvers.by_berth.formulation import formulate
from quayplan.core.solvers.by_berth.plans import Plans
from quayplan.core.solvers.by_berth.problem.build import build_problem
from quayplan.core.solvers.by_berth.problem.problem import Decisions, Problem
from quayplan.core.solvers.by_berth.problem.variants import at_the_quay, handed_peaks
from quayplan.core.solvers.segment import Segment

AROUND = timedelta(hours=24)  # on each side of a stay: neighbours may move their work this far to make room


def periods_around(case: Case, calls: Collection[int], around: timedelta = AROUND) -> Bools:
    """The periods within `around` of any of the calls' stays."""
    near = np.zeros(len(case.periods), dtype=np.bool_)
    for call in (case.calls[p] for p in calls):
        last = case.period_at(call.departure + around - timedelta(microseconds=1))
        near[max(case.period_at(call.arrival - around), 0) : last + 1] = True
    return near


class SegmentModel:
    """The `inside` periods of a plan, in which `calls` may be given more cranes than their own limits allow.

    With `handovers`, those are made and every yard counts. Without, it is the model of the quay: it chooses
    the hand-overs, and the yards are no limit. That is far smaller, and never stricter.
    """

    def __init__(
        self,
        plan: Plan,
        table: LimitTable,
        calls: Collection[int],
        inside: Bools,
        handovers: Iterable[Handover] | None = None,
    ) -> None:
        self._given, self._case, self.periods = plan, (case := table.case), np.flatnonzero(inside)
        self._problem = problem = build_problem(case, handovers)
        counts = np.vstack([plan.allocation @ table.merging, problem.lower[len(plan.allocation) :]])
        named, moves = _with_named_limits(problem, table, counts), _moves_outside(problem, plan, inside)
        handed = problem.handovers.lower
        if handovers is None:
            named, moves = _without_yards(named), moves.sum(axis=1, keepdims=True)
            handed = problem.handovers.cranes_of(plan.handovers)
        vessels = [limit for p in calls if (limit := vessel_limit(case, p))]
        limited = np.array([limit.index for limit in vessels], dtype=np.int64)
        self.limits = (*table.limits, *vessels)
        self._whole = model = formulate(named, slack_for=np.isin(np.arange(len(case.calls)), limited))
        v, self._point = model.variables, model.point(Decisions(named.old, handed), moves)
        free = v.within(inside) | (v.is_penalised & np.isin(v.call, list(calls)))
        free[v.limit_slack] = free[v.call_slack[limited]] = True
        lower = model.program.lower.copy()
        lower[v.bends] = _bends(named, plan)  # a remedy is not to pay for mending these
        self._segment = segment = Segment.of(replace(model.program, lower=lower), self._point, free)
        self.calls = np.flatnonzero(free[v.short])

        def own(variables: Ints) -> Ints:
            numbers = segment.own(variables.ravel())
            return numbers[numbers >= 0]

        # The variables, as flat lists: moves; counts; units added; containers left; slack, by `limits`.
        self.x, self.n, self.added, self.left = own(v.moves), own(v.counts), own(v.changes), own(v.short)
        self.bends, self.slack = own(v.bends), np.r_[own(v.limit_slack), own(v.call_slack[limited])]
        self.handed, self.pay = own(v.handed), (named.cost[inside] / named.cost_unit).ravel()
        self.old = counts[: len(inside)][inside].ravel()  # the given plan's counts

        peaks = handed_peaks(named, handed)[0] * (handovers is not None)
        self._available = np.where(table.past[:, None], np.inf, table.available - peaks)[inside]
        moved = np.bincount(plan.moves.call, plan.moves.containers, len(case.calls))
        upper = np.where(segment.program.upper >= PLENTY, np.inf, segment.program.upper)
        upper[self.n] = np.where(segment.program.lower[self.n] >= PLENTY, PLENTY, upper[self.n])
        upper[self.left] = np.maximum(problem.demand.sum(axis=1) - moved, 0)[self.calls]
        # Pins and the past hold, no call is left more than before, and no limit has slack.
        self.program = replace(segment.program, upper=upper)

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

    def handovers(self, values: Floats) -> tuple[Handover, ...]:
        """Those of the whole plan, with this solution of the segment in it."""
        return self._problem.handovers.made(self._whole.decisions(self._with(values)).handed)

    def whole_plan(self, values: Floats) -> Plan:
        """The given plan with this integer solution in it, and no unit manned there that has no work."""
        whole, model = self._with(values), formulate(self._problem)
        point = model.point(self._whole.decisions(whole), self._whole.moves(whole))
        plan = Plans(self._case, model).plan(without_idle_units(model, point), Origin())
        allocation, outside = (
            plan.allocation.copy(),
            np.setdiff1d(range(len(self._given.periods)), self.periods),
        )
        allocation[outside] = self._given.allocation[outside]
        return replace(plan, allocation=allocation)

    def _with(self, values: Floats) -> Floats:
        whole = self._point.copy()
        whole[self._segment.free] = values
        return whole


def _with_named_limits(problem: Problem, table: LimitTable, counts: Ints) -> Problem:
    """Each limit as a row of its own, which can take slack, and changes counted from the given plan."""
    past = table.past[:, None]
    named = replace(
        problem,
        upper=np.where(table.pinned | past, problem.lower, PLENTY),
        members=table.members,
        available=table.available,
        old=counts,
        change_cost=np.ones(len(counts)),
    )
    reached = problem.lower @ table.members.T + handed_peaks(named, problem.handovers.lower)[0]
    return replace(named, available=np.where(past, np.maximum(reached, table.available), table.available))


def _moves_outside(problem: Problem, plan: Plan, inside: Bools) -> Floats:  # (call-slots, yards)
    """The plan's moves in the other periods. The problem may cut its slots finer, for hand-overs."""
    (call, slot), lines, count = problem.call_slots, plan.moves, len(plan.slots)
    old, new = (np.array([s.start for s in at], dtype="datetime64[us]") for at in (plan.slots, problem.slots))
    holding, outside = np.searchsorted(old, new, side="right") - 1, ~inside[problem.slot_period]
    hours = np.bincount(holding[outside], problem.slot_hours[outside], count)
    kept = np.flatnonzero(outside[slot])
    places, number = np.unique(
        np.r_[call[kept] * count + holding[slot[kept]], lines.call * count + lines.slot], return_inverse=True
    )
    made, moves = (np.zeros((size, problem.layout.yards)) for size in (len(places), len(call)))
    np.add.at(made, (number[len(kept) :], lines.yard), lines.containers)
    share = problem.slot_hours[slot[kept]] / hours[holding[slot[kept]]]
    moves[kept] = made[number[: len(kept)]] * share[:, None]
    return moves


def _bends(problem: Problem, plan: Plan) -> list[float]:
    """By how much the plan bends each of the problem's inequalities."""
    rules, bent = (
        problem.rules,
        {(each.call, each.period, each.rule): each.containers for each in plan.bends},
    )
    kinds = [BentRule.STEADY_WORK] * len(rules.factor) + [BentRule.DISCHARGE_LEADS] * len(rules.allowance)
    return [
        bent.get(key, 0.0) for key in zip(rules.calls.tolist(), rules.periods.tolist(), kinds, strict=True)
    ]


def _without_yards(problem: Problem) -> Problem:
    """All yards as one, which has cranes in plenty and is under no limit."""
    quay = at_the_quay(problem)
    yard = quay.layout.kinds == YARD_CRANE
    return replace(
        quay,
        lower=np.where(yard, PLENTY, quay.lower),
        upper=np.where(yard, PLENTY, quay.upper),
        members=problem.members[:, : quay.layout.width] & ~yard,
        available=problem.available,
    )
