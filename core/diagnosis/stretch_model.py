"""The rules of the model over the periods around some calls, as a linear programme.

Counts and moves outside the stretch stay as they are, so whatever is found inside fits the whole plan.
"""

from __future__ import annotations

from collections.abc import Collection
from datetime import timedelta

import numpy as np

from quayplan.core.diagnosis.limits import Limit, LimitTable, vessel_limit
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Moves, Plan
from quayplan.core.solvers.linear import Rows, ranges
from quayplan.core.solvers.problem import build_problem

REACH = timedelta(hours=24)  # on each side of a stay: neighbours may move their work this far to make room


def periods_around(case: Case, calls: Collection[int]) -> Bools:
    starts, ends = np.array([(period.start, period.end) for period in case.periods], dtype="datetime64[s]").T
    near = np.zeros(len(starts), dtype=np.bool_)
    for call in (case.calls[p] for p in calls):
        near |= (starts < np.datetime64(call.departure + REACH)) & (
            ends > np.datetime64(call.arrival - REACH)
        )
    return near


class StretchModel:
    """With `quay_only`, the yards are left out: a far smaller programme, and never a stricter one."""

    def __init__(self, plan: Plan, case: Case, calls: Collection[int], *, quay_only: bool = False) -> None:
        self.case, self.problem, self.table = case, build_problem(case), LimitTable.of(case)
        problem, table, inside = self.problem, self.table, periods_around(case, calls)
        self.quay_only = quay_only
        self.periods = np.flatnonzero(inside)
        self.counts = np.vstack([plan.allocation, problem.lower[len(plan.allocation) :]])
        self.outside = self._moves_outside(plan, inside)
        self.demand = problem.demand.copy()
        np.subtract.at(self.demand, (self.outside.call, self.outside.yard), self.outside.containers)
        self.demand = np.maximum(self.demand, 0)
        if quay_only:
            self.demand = self.demand.sum(axis=1, keepdims=True)

        call, slot = ranges(problem.call_first, problem.call_end)
        worked = inside[problem.slot_period[slot]]
        self.visit_call, self.visit_slot = call[worked], slot[worked]
        self.visit, self.yard = np.nonzero(self.demand[self.visit_call] > 0)
        self.call, self.slot = self.visit_call[self.visit], self.visit_slot[self.visit]
        self.vessels = [limit for p in calls if (limit := vessel_limit(case, p))]
        self.limits = (*table.limits, *self.vessels)

        # The variables, in order: moves; counts; units added; units taken; containers left; limits raised.
        cells = len(self.periods) * len(problem.rate)
        sizes = (len(self.call), cells, cells, cells, len(case.calls), len(self.limits))
        blocks = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])
        self.x, self.n, self.added, self.taken, self.left, self.rise = blocks

        self.available = np.where(table.past[:, None], np.inf, table.available)[inside]
        moved = np.bincount(plan.moves.call, plan.moves.containers, len(case.calls))
        self.left_before = np.maximum(problem.demand.sum(axis=1) - moved, 0)

    def bounds(self) -> tuple[Floats, Floats]:
        """Pins and the past hold, no call is left more than before, and no limit rises."""
        lower, upper = np.zeros(self.rise[-1] + 1), np.full(self.rise[-1] + 1, np.inf)
        fixed = self.table.pinned | self.table.past[:, None]
        lower[self.n] = self.problem.lower[self.periods].ravel()
        upper[self.n] = np.where(fixed, self.problem.lower, np.inf)[self.periods].ravel()
        upper[self.left], upper[self.rise] = self.left_before, 0
        return lower, upper

    def rows(self) -> Rows:
        return Rows.stacked(
            [*self._demand_rows(), self._capacity_rows(), self._vessel_rows(), *self._count_rows()]
        )

    def _moves_outside(self, plan: Plan, inside: Bools) -> Moves:
        number = {slot.start: s for s, slot in enumerate(self.problem.slots)}
        slots = np.array([-1 if inside[s.period] else number[s.start] for s in plan.slots], dtype=np.int64)
        old, kept = plan.moves, slots[plan.moves.slot] >= 0
        return Moves(old.call[kept], old.yard[kept], slots[old.slot[kept]], old.containers[kept])

    def _demand_rows(self) -> list[Rows]:
        pairs, row = np.unique(self.call * self.demand.shape[1] + self.yard, return_inverse=True)
        total = self.demand.sum(axis=1)
        call, column = np.r_[self.call, np.arange(len(total))], np.r_[self.x, self.left]
        return [
            Rows.at_most(self.demand.ravel()[pairs], row, self.x),
            Rows(total, total, call, column, np.ones(len(column))),
        ]

    def _capacity_rows(self) -> Rows:
        """One row for each slot and column that moves pass through."""
        problem, width = self.problem, len(self.problem.rate)
        berth = problem.call_berth[self.call]
        through = [
            berth,
            problem.layout.vehicle(berth),
            *([] if self.quay_only else [problem.layout.yard_crane(self.yard)]),
        ]
        pairs, row = np.unique((self.slot * width + np.array(through)).ravel(), return_inverse=True)
        slot, column = np.divmod(pairs, width)
        period, each = problem.slot_period[slot], problem.slot_hours[slot] * problem.rate[column]
        count = self.n[np.searchsorted(self.periods, period) * width + column]
        return Rows.at_most(
            -each * problem.landside[period, column],
            np.r_[row, np.arange(len(pairs))],
            np.r_[np.tile(self.x, len(through)), count],
            np.r_[np.ones(len(row)), -each],
        )

    def _vessel_rows(self) -> Rows:
        problem, hours = self.problem, self.problem.slot_hours[self.visit_slot]
        rise = np.full(len(self.demand), -1)
        rise[[limit.index for limit in self.vessels]] = self.rise[len(self.table.limits) :]
        raised = np.flatnonzero(rise[self.visit_call] >= 0)
        return Rows.at_most(
            problem.call_rate[self.visit_call] * hours,
            np.r_[self.visit, raised],
            np.r_[self.x, rise[self.visit_call[raised]]],
            np.r_[np.ones(len(self.x)), -problem.rate[0] * hours[raised]],
        )

    def _count_rows(self) -> list[Rows]:
        limits, width = self.table.members.shape
        now, cells = self.counts[self.periods].ravel().astype(np.float64), np.arange(len(self.n))
        signs = np.repeat([1.0, -1.0, 1.0], len(cells))
        t, k, c = np.nonzero(np.broadcast_to(self.table.members, (len(self.periods), limits, width)))
        each = np.arange(self.available.size)
        return [
            Rows(now, now, np.tile(cells, 3), np.r_[self.n, self.added, self.taken], signs),
            Rows.at_most(
                self.available.ravel(),
                np.r_[t * limits + k, each],
                np.r_[self.n[t * width + c], self.rise[each % limits]],
                np.r_[np.ones(len(t)), -np.ones(len(each))],
            ),
        ]

    def lateness(self) -> Floats:
        """How far into its call's stay each move is, from 0 to 1. No two are equal: ties slow the LP."""
        first, end = self.problem.call_first[self.call], self.problem.call_end[self.call]
        return (self.slot - first + np.random.default_rng(0).random(len(self.slot))) / (end - first)

    def excess(self, counts: Floats | Ints) -> Floats:  # (periods of the stretch, limits of the table)
        by_period = counts.reshape(len(self.periods), -1).astype(np.float64)
        return by_period @ self.table.members.T - self.available

    def rises(self, allocation: Ints, rise: Floats) -> dict[Limit, int]:
        """How far each limit must rise. An outage can take more units than there are: those count too."""
        table, counts = self.table, allocation[self.periods]
        needed = counts @ table.members.T + table.out[self.periods] - [limit.size for limit in table.limits]
        units = [*np.where(self.excess(counts) > 0, needed, 0).max(axis=0), *rise[len(table.limits) :]]
        return {limit: int(n) for limit, n in zip(self.limits, units, strict=True) if n > 0}

    def whole_plan(self, counts: Floats, containers: Floats) -> Plan:
        allocation, used, old = self.counts.copy(), containers > 1e-9, self.outside
        allocation[self.periods] = counts.reshape(len(self.periods), -1)
        moves = Moves(
            np.r_[old.call, self.call[used]],
            np.r_[old.yard, self.yard[used]],
            np.r_[old.slot, self.slot[used]],
            np.r_[old.containers, containers[used]],
        )
        return Plan(self.case, allocation, self.problem.slots, moves)
