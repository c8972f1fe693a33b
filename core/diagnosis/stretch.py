"""A plan solved again over some of its periods, with no ship allowed to end up worse.

Counts and moves outside the stretch stay as they are, so whatever is found inside fits the whole plan.
"""

from __future__ import annotations

from collections.abc import Collection
from datetime import timedelta

import highspy
import numpy as np

from quayplan.core.diagnosis.limits import Bind, Limit, LimitTable, vessel_limit
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Moves, Origin, Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.solvers.linear import Rows, load, ranges
from quayplan.core.solvers.options import ShouldStop
from quayplan.core.solvers.problem import build_problem

REACH = timedelta(hours=24)  # on each side of a stay: neighbours may move their work this far to make room
_NODES, _SECONDS = 100, 10.0  # for one integer solve; the nodes nearly always end it first
_NUDGE = 1e-3  # the cost of a changed unit: enough to keep the plan close, too little to buy a raised limit
_WHOLE = 1e-6


def periods_around(case: Case, calls: Collection[int]) -> Bools:
    starts, ends = np.array([(period.start, period.end) for period in case.periods], dtype="datetime64[s]").T
    near = np.zeros(len(starts), dtype=np.bool_)
    for call in (case.calls[p] for p in calls):
        near |= (starts < np.datetime64(call.departure + REACH)) & (
            ends > np.datetime64(call.arrival - REACH)
        )
    return near


def _price(limit: Limit) -> int:
    """What makes one remedy smaller than another: a quay crane weighs as much as several other units."""
    if limit.bind != Bind.FLEET:
        return 1
    return {Equipment.QUAY_CRANE: 8, Equipment.YARD_CRANE: 3, Equipment.AGV: 1}[limit.equipment]


class Stretch:
    """The rules of the model around `calls`, as a programme that starts from `plan`.

    `case` is the plan's own, or one with a later departure or fewer pins. The calls must be finished, by
    the least rise of limits if `raising`. With `keep`, they need not be: no count falls below it, and as
    much is moved as can be.
    """

    def __init__(
        self,
        plan: Plan,
        case: Case,
        calls: Collection[int],
        *,
        raising: bool = False,
        keep: Ints | None = None,
    ) -> None:
        self.case, self.problem, self.table = case, build_problem(case), LimitTable.of(case)
        problem, table, inside = self.problem, self.table, periods_around(case, calls)
        self.periods = np.flatnonzero(inside)
        self.counts = np.vstack([plan.allocation, problem.lower[len(plan.allocation) :]])
        self.outside = self._moves_outside(plan, inside)
        self.demand = problem.demand.copy()
        np.subtract.at(self.demand, (self.outside.call, self.outside.yard), self.outside.containers)
        self.demand = np.maximum(self.demand, 0)

        call, slot = ranges(problem.call_first, problem.call_end)
        worked = inside[problem.slot_period[slot]]
        self.visit_call, self.visit_slot = call[worked], slot[worked]
        self.visit, self.yard = np.nonzero(self.demand[self.visit_call] > 0)
        self.call, self.slot = self.visit_call[self.visit], self.visit_slot[self.visit]
        self.vessels = [limit for p in calls if (limit := vessel_limit(case, p))]

        # The variables, in order: moves; counts; units added; units taken; containers left; limits raised.
        cells = len(self.periods) * len(problem.rate)
        sizes = (len(self.call), cells, cells, cells, len(case.calls), len(table.limits) + len(self.vessels))
        blocks = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])
        self.x, self.n, self.added, self.taken, self.left, self.rise = blocks

        cost, lower, upper = np.zeros((3, sum(sizes)))
        upper[:] = np.inf
        fixed = table.pinned | table.past[:, None]
        floor = (
            problem.lower if keep is None else np.where(fixed, problem.lower, np.maximum(problem.lower, keep))
        )
        lower[self.n] = floor[inside].ravel()
        upper[self.n] = np.where(fixed, floor, np.inf)[inside].ravel()
        cost[self.added], cost[self.taken] = _NUDGE, _NUDGE / 10
        moved = np.bincount(plan.moves.call, plan.moves.containers, len(case.calls))
        upper[self.left] = np.maximum(problem.demand.sum(axis=1) - moved, 0)
        self.available = np.where(table.past[:, None], np.inf, table.available)[inside]
        if keep is None:
            upper[self.left[list(calls)]] = 0
        else:
            cost[self.left] = 1
            self.available = np.maximum(self.available, (floor @ table.members.T)[inside])
        cost[self.rise] = [_price(limit) for limit in (*table.limits, *self.vessels)]
        upper[self.rise] = np.inf if raising else 0
        self.lower, self.raising = lower, raising
        rows = [*self._demand_rows(), self._capacity_rows(), self._vessel_rows(), *self._count_rows()]
        self.highs = load(cost, lower, upper, Rows.stacked(rows))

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
        through = np.r_[berth, problem.berths + berth, 2 * problem.berths + self.yard]
        pairs, row = np.unique(np.tile(self.slot, 3) * width + through, return_inverse=True)
        slot, column = np.divmod(pairs, width)
        period, each = problem.slot_period[slot], problem.slot_hours[slot] * problem.rate[column]
        count = self.n[np.searchsorted(self.periods, period) * width + column]
        return Rows.at_most(
            -each * problem.landside[period, column],
            np.r_[row, np.arange(len(pairs))],
            np.r_[np.tile(self.x, 3), count],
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

    def may_work(self) -> bool:
        """The quick screen: whether it can be done with fractions of units."""
        return self._run() is not None

    def solve(self, should_stop: ShouldStop | None = None) -> tuple[Plan, dict[Limit, int]] | None:
        """The whole plan with the stretch solved in whole units, and how far each limit must rise for it."""
        found = self._whole_counts(should_stop)
        if found is None:
            return None
        counts, rise = found
        self._make(np.r_[self.n, self.rise], highspy.HighsVarType.kContinuous)
        self._bound(self.rise, rise, rise)
        self._bound(self.n, self.lower[self.n], counts)
        if (lean := self._run()) is not None:  # the search stops at the first answer, which may waste units
            counts = np.ceil(lean[self.n] - _WHOLE)
        self._bound(self.n, counts, counts)
        first, end = self.problem.call_first[self.call], self.problem.call_end[self.call]
        early = (
            _NUDGE * (self.slot - first) / (end - first) - 1
        )  # move the most, and soon, as every plan does
        self.highs.changeColsCost(len(self.x), self.x, early)
        if (values := self._run()) is None:
            return None
        allocation = self.counts.copy()
        allocation[self.periods] = counts.reshape(len(self.periods), -1)
        plan = Plan(self.case, allocation, self.problem.slots, self._all_moves(values[self.x]), Origin())
        return plan, self._rises(allocation, rise)

    def _whole_counts(self, should_stop: ShouldStop | None) -> tuple[Floats, Floats] | None:
        """Counts can simply be rounded up where no limit is tight, so only the others are made whole."""
        if not self.may_work():
            return None
        for option, value in (("mip_abs_gap", 0.7), ("mip_max_nodes", _NODES), ("time_limit", _SECONDS)):
            self.highs.setOptionValue(option, value)
        if should_stop:
            self.highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(should_stop()))
        if self.raising:
            self._make(self.rise, highspy.HighsVarType.kInteger)
        members, whole = self.table.members, np.zeros(len(self.problem.rate), dtype=np.bool_)
        while (values := self._run()) is not None and not (should_stop and should_stop()):
            counts, rise = np.ceil(values[self.n] - 10 * _WHOLE), np.round(values[self.rise])
            used = counts.reshape(len(self.periods), -1) @ members.T
            broken = (used > self.available + rise[: len(members)]).any(axis=0)
            if not broken.any():
                self.highs.setOptionValue("time_limit", np.inf)
                return counts, rise
            if whole[members[broken].any(axis=0)].all():
                break
            whole |= members[broken].any(axis=0)
            self._make(self.n[np.tile(whole, len(self.periods))], highspy.HighsVarType.kInteger)
        return None

    def _rises(self, allocation: Ints, rise: Floats) -> dict[Limit, int]:
        if not self.raising:
            return {}
        table = self.table
        used = allocation[self.periods] @ table.members.T
        # An outage can take more units than there are: the rise must make those up as well.
        needed = np.where(used > self.available, used + table.out[self.periods], 0).max(axis=0)
        units = [*(needed - [limit.size for limit in table.limits]), *rise[len(table.limits) :]]
        return {
            limit: int(n) for limit, n in zip((*table.limits, *self.vessels), units, strict=True) if n > 0
        }

    def _all_moves(self, containers: Floats) -> Moves:
        used, old = containers > 1e-9, self.outside
        return Moves(
            np.r_[old.call, self.call[used]],
            np.r_[old.yard, self.yard[used]],
            np.r_[old.slot, self.slot[used]],
            np.r_[old.containers, containers[used]],
        )

    def _make(self, columns: Ints, kind: highspy.HighsVarType) -> None:
        self.highs.changeColsIntegrality(len(columns), columns, np.full(len(columns), kind.value, np.uint8))

    def _bound(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self.highs.changeColsBounds(len(columns), columns, lower, upper)

    def _run(self) -> Floats | None:
        self.highs.run()
        feasible = self.highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
        return np.array(self.highs.getSolution().col_value) if feasible else None
