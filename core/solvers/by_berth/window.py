"""The model by berth over the periods of a `SegmentTask`, priced so that it stays close to the given plan.

Counts and moves outside those periods are held, so whatever is found inside fits the whole plan.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import PLENTY
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.solvers.by_berth.cuts import MirCuts
from quayplan.core.solvers.by_berth.dive import Dive
from quayplan.core.solvers.by_berth.finishing import without_idle_units
from quayplan.core.solvers.by_berth.formulation import formulate
from quayplan.core.solvers.by_berth.plans import moves_of, plan_of
from quayplan.core.solvers.by_berth.problem.build import build_problem
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.problem.variants import at_the_quay
from quayplan.core.solvers.by_berth.workload import Workload
from quayplan.core.solvers.linear import LinearProgram, Rows
from quayplan.core.solvers.lp import Lp, MustEnd
from quayplan.core.solvers.mip import branch_and_bound
from quayplan.core.solvers.segment import Segment
from quayplan.core.solvers.segment_task import SegmentTask
from quayplan.core.tolerances import WHOLE

# Costs, in shifts of the dearest crew.
_URGENT = 1e3  # a container that is left, or a unit of slack for each point of its price
_CHANGE = 0.1  # a unit that is added, on top of its pay
_TAKEN_AWAY = 0.1  # a unit, as a share of what it would cost to add
_LATE = 1e-3  # a container moved at the end of its stay in place of the start

_LONGEST_RUN = 6  # calls in one cut
_FEW_UNITS = 2
_ROUNDS = 6  # of cuts


class Window:
    """One LP, kept warm. Arrays of `values` hold its variables, and `slack` is by its elastic limits."""

    def __init__(
        self,
        task: SegmentTask,
        must_end: MustEnd,
        *,
        is_quay: bool = False,
        busy: Ints | None = None,
    ) -> None:
        """With `is_quay`, all yards are one and only quay cranes are whole: far smaller, and never stricter.

        With `busy` counts by (periods, resources), those stay manned and the calls need not be finished.
        """
        self._task = task
        self._must_end = must_end
        self._problem = build_problem(task.case)
        problem = at_the_quay(self._problem) if is_quay else self._problem
        problem = _revising(problem, task)
        if task.elastic:
            problem = _with_elastic_limits(problem, task)
        if busy is not None:
            problem = _keeping(problem, busy)
        self._model = model = formulate(problem)
        v = model.variables

        moves = moves_of(task.plan, problem)
        if is_quay:
            moves = moves.sum(axis=1, keepdims=True)
        self._given = model.point(problem.old, moves)

        slack = np.append(v.limit_slack[v.limit_slack >= 0], v.call_slack[list(problem.elastic_calls)])
        instance = instance_of(task.case)
        limits = [*instance.table.limits, *(instance.vessel_limits[call] for call in problem.elastic_calls)]
        elastic = [limit for limit in limits if limit and task.elastic]
        self.prices = np.array([limit.price for limit in elastic], dtype=np.float64)
        self.most_slack = np.array([task.elastic.get(limit, 0) for limit in elastic], dtype=np.float64)

        free = v.within(task.periods) | (v.is_unserved & np.isin(v.call, list(task.calls)))
        free[slack] = True
        self._segment = Segment.of(self._program(slack, must_finish=busy is None), self._given, free)
        self._slack = self._segment.own(slack)
        self._is_decision = model.kind[self._segment.free] >= 0
        self._is_quay = model.kind[self._segment.free] == QUAY_CRANE
        self._integer = model.kind == QUAY_CRANE if is_quay else model.kind >= 0
        self._lp = Lp(self._segment.reduced(), must_end, cold=True)
        self._cuts: list[Rows] = []
        self._rng = np.random.default_rng(0)

    def _program(self, slack: Ints, *, must_finish: bool) -> LinearProgram:
        model = self._model
        v = model.variables
        plan = self._task.plan
        upper = model.program.upper.copy()
        moved = np.bincount(plan.moves.call, plan.moves.containers, len(v.short))
        upper[v.short] = np.maximum(model.problem.demand.sum(axis=1) - moved, 0)
        upper[slack] = self.most_slack

        cost = np.zeros(v.size)
        # No two moves cost the same, since ties slow the simplex.
        cost[v.slot_moves] = _LATE * (
            model.lateness[v.slot_moves] + 0.05 * np.random.default_rng(0).random(len(v.slot_moves))
        )
        cost[slack] = _URGENT * self.prices
        # taken away = added − (n − old)
        changeable = v.counts[v.changes >= 0]
        cost[changeable] = -_TAKEN_AWAY * model.price[changeable]
        cost[v.changes[v.changes >= 0]] = (1 + _TAKEN_AWAY) * model.price[changeable]
        if must_finish:
            upper[v.short[list(self._task.calls)]] = 0
        else:
            cost[v.short] = _URGENT
        return replace(model.program, cost=cost, upper=upper)

    def relaxed(self, least: Floats, most: Floats, quay: Floats | None = None) -> Floats | None:
        """The best values in fractions, with the slack in a range, and `quay` cranes held if given."""
        program = self._lp.program
        lower = program.lower.copy()
        upper = program.upper.copy()
        lower[self._slack] = np.maximum(lower[self._slack], least)
        upper[self._slack] = most
        if quay is not None:
            cranes = np.flatnonzero(self._is_quay)
            lower[cranes] = upper[cranes] = quay[self._segment.free[cranes]]
        changed = np.flatnonzero((lower != self._lp.lower) | (upper != self._lp.upper))
        self._lp.bound(changed, lower[changed], upper[changed])
        return None if self._lp.solve() == np.inf else self._lp.point()

    def tighten(self) -> None:
        """Add the rounding cuts that the last solution in fractions breaks. They hold for any slack."""
        problem = self._model.problem
        work = Workload.of(self._model, self._given, self._segment)
        call_rate = problem.call_rate.copy()
        call_rate[list(problem.elastic_calls)] = np.inf
        is_whole = self._integer[self._model.variables.counts[0]]
        work = replace(
            work, problem=replace(problem, call_rate=call_rate), containers=work.containers * is_whole
        )
        self._cuts += MirCuts(work, _LONGEST_RUN, _FEW_UNITS).tighten(self._lp, _ROUNDS)

    def dive(self, least: Floats, most: Floats, quay: Floats | None = None) -> Floats | None:
        """As `relaxed`, but with whole decisions. Each dive goes its own way, and any may fail."""
        if self.relaxed(least, most, quay) is None:
            return None
        return Dive(self._model, self._segment, self._lp, self._integer, self._rng).finish()

    def branch(self, least: Floats, most: Floats, nodes: int, start: Floats | None = None) -> Floats | None:
        """As `dive`, by branch and bound. It looks for the least slack, and cares little for the rest."""
        if self.relaxed(least, most) is None:
            return None
        upper = np.where(self._lp.upper < PLENTY, self._lp.upper, np.inf)  # HiGHS is slow on wide ranges
        rows = Rows.stacked([self._lp.program.rows, *self._cuts])
        program = replace(self._lp.program, lower=self._lp.lower, upper=upper, rows=rows)
        integer = np.append(np.flatnonzero(self._integer[self._segment.free]), self._slack)
        if start is not None:
            start = start.copy()
            start[self._slack] = self.slack_of(start)
        return branch_and_bound(program, integer, nodes, self._must_end, start, gap=0.8 * _URGENT).point

    def slack_of(self, values: Floats) -> Floats:
        """The whole units by which a solution passes each elastic limit."""
        return np.ceil(values[self._slack] - WHOLE)

    def quay_cranes_for(self, other: Window, values: Floats) -> Floats:  # (variables of the other's model,)
        """The quay cranes of a solution here, for `other` to hold."""
        cranes = self._model.problem.layout.quay_cranes
        point = other._given.copy()
        counts = self._model.counts(self._point(values))
        point[other._model.variables.counts[:, cranes]] = counts[:, cranes]
        return point

    def plan_of(self, values: Floats) -> Plan:
        """The whole plan with these decisions. They move the most, and soon, and no unit stands idle."""
        held = np.append(np.flatnonzero(self._is_decision), self._slack)
        values = values.copy()
        values[self._slack] = self.slack_of(values)
        self._lp.bound(held, values[held].round(), values[held].round())
        is_short = np.isin(self._segment.free, self._model.variables.short)
        self._lp.price(np.where(is_short, _URGENT, self._lp.program.cost))
        point = self._point(values if self._lp.solve() == np.inf else self._lp.point())

        model = formulate(self._problem)
        point = model.point(self._model.counts(point), self._model.moves(point))
        plan = plan_of(self._task.case, model, without_idle_units(model, point), Origin())
        given = self._task.plan.allocation
        outside = np.flatnonzero(~self._task.periods[: len(given)])
        allocation = plan.allocation.copy()
        allocation[outside] = given[outside]
        return replace(plan, allocation=allocation)

    def _point(self, values: Floats) -> Floats:
        point = self._given.copy()
        point[self._segment.free] = values
        return point


def _merging(problem: Problem, task: SegmentTask) -> Bools:  # (the terminal's resources, the problem's)
    return task.case.terminal.layout.merged_into(problem.layout)


def _revising(problem: Problem, task: SegmentTask) -> Problem:
    """With changes counted from the given plan. A delay may have added periods, which it does not man."""
    counts = task.plan.allocation @ _merging(problem, task)
    return replace(
        problem,
        old=np.vstack((counts, problem.lower[len(counts) :])),
        change_cost=task.periods * _CHANGE * problem.cost_unit,
    )


def _with_elastic_limits(problem: Problem, task: SegmentTask) -> Problem:
    """Each named limit as a row of its own, which has slack, and none as a bound."""
    instance = instance_of(task.case)
    merging = _merging(problem, task)
    members = instance.table.members[:, merging.argmax(axis=0)]
    # A limit on only some of the resources that are merged here says nothing of their sum.
    members &= (members @ merging.T == instance.table.members).all(axis=1)[:, None]
    is_open = task.periods & ~instance.past
    is_free = (~instance.fixed @ merging) & is_open[:, None]
    vessels = (instance.vessel_limits[call] for call in task.calls)
    return replace(
        problem,
        upper=np.where(is_free, PLENTY, problem.lower),
        members=members,
        available=np.where(is_open[:, None], instance.table.sizes, PLENTY),
        has_elastic_limits=True,
        elastic_calls=tuple(limit.index for limit in vessels if limit and limit in task.elastic),
    )


def _keeping(problem: Problem, busy: Ints) -> Problem:
    """With these counts as the least, also where a plan made by hand has them over a limit."""
    lower = np.maximum(problem.lower, busy)
    used = lower @ problem.members.T
    return replace(
        problem,
        lower=lower,
        upper=np.maximum(problem.upper, lower),
        available=np.maximum(problem.available, used),
    )
