"""The one statement of the model's rules, as a linear program. docs/model.md has it in symbols.

The GA solves its LP relaxation, the exact solver makes the decisions integer, evaluation fixes them, and
diagnosis gives the limits slack. Each changes only bounds and costs, so a rule added here reaches them all.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from quayplan.core.model.arrays import Bools, Floats
from quayplan.core.model.plan import Moves
from quayplan.core.solvers.by_berth import constraints
from quayplan.core.solvers.by_berth.problem.problem import Decisions, Problem
from quayplan.core.solvers.by_berth.variables import Variables
from quayplan.core.solvers.linear import LinearProgram, Rows
from quayplan.core.solvers.rank import Rank

# What a container costs when it is unserved or bent, as a multiple of the dearest decision. Even the smallest
# figure that counts outweighs a unit, and a container left behind outweighs the bends that would save it.
UNSERVED_PENALTY, BEND_PENALTY = 200.0, 5.0


@dataclass(frozen=True, eq=False)
class Formulation:
    """A problem's program. A *point* holds a value for each variable, and so stands for a whole plan."""

    problem: Problem
    variables: Variables
    program: LinearProgram  # costs are in `Problem.cost_unit`, with the penalties
    offset: float  # the constant part of the cost

    def point(self, decisions: Decisions, moves: Floats | None = None) -> Floats:  # (variables,)
        """A plan as a point, from moves by (call-slots, yards) that the decisions allow. By default, none."""
        problem, v = self.problem, self.variables
        moves = np.zeros(v.moves.shape) if moves is None else moves
        unserved = problem.demand.copy()
        np.subtract.at(unserved, problem.call_slots[0], moves)
        unserved = _without_noise(unserved)
        point = np.zeros(v.size + 1)  # the last place takes what goes to variable -1
        point[v.counts], point[v.handed] = decisions.counts, decisions.handed
        point[v.extra] = np.maximum(problem.layout.by_kind(decisions.counts) - problem.rostered, 0)
        point[v.changes] = np.maximum(decisions.counts - problem.old, 0)
        point[v.moves], point[v.pace] = moves, moves.sum(axis=1)
        point[v.unserved], point[v.short] = unserved, unserved.sum(axis=1)
        point[v.bends] = _without_noise(self._rules.activity(point) - self._rules.upper)
        return point[:-1]

    def decisions(self, point: Floats) -> Decisions:
        """The counts and hand-overs of a point in which they are integer."""
        counts, handed = (
            point[at].round().astype(np.int64) for at in (self.variables.counts, self.variables.handed)
        )
        return Decisions(counts, handed)

    def moves(self, point: Floats) -> Floats:  # (call-slots, yards)
        """The moves of a point."""
        return np.maximum(point[self.variables.moves], 0) * (self.variables.moves >= 0)

    def lines(self, point: Floats) -> Moves:
        """The moves of a point, as a `Plan` holds them."""
        (call, slot), moves = self.problem.call_slots, self.moves(point)
        call_slot, yard = np.nonzero(moves > 1e-9)
        return Moves(call[call_slot], yard, slot[call_slot], moves[call_slot, yard])

    def rank(self, point: Floats) -> Rank:
        """What a point leaves unserved, bends and costs."""
        v, counts = self.variables, point[self.variables.counts]
        unserved, bent = (float(_without_noise(point[at]).sum()) for at in (v.short, v.bends))
        integer = np.where(np.abs(counts - counts.round()) < 1e-6, counts.round(), counts)
        return Rank(unserved, bent, self.problem.objective(integer))

    @cached_property
    def lateness(self) -> Floats:  # (variables,)
        """How far into its call's stay each call-slot is, from 0 to 1, as a cost on its moves."""
        problem, (call, slot) = self.problem, self.problem.call_slots
        elapsed = np.concatenate(([0], np.cumsum(problem.slot_hours)))
        start, end = elapsed[problem.call_first[call]], elapsed[problem.call_end[call]]
        lateness = np.zeros(self.variables.size)
        lateness[self.variables.pace] = ((elapsed[slot] + elapsed[slot + 1]) / 2 - start) / (end - start)
        return lateness

    @cached_property
    def _rules(self) -> Rows:
        return Rows.stacked([rule(self.problem, self.variables) for rule in constraints.WORKING_RULES])


def formulate(problem: Problem, *, slack_for: Bools | None = None) -> Formulation:
    """The variables, costs and rows of a problem.

    With `slack_for`, a mask of calls, every shared limit and those calls' crane limits get a slack variable.
    It is held at zero until the caller frees it.
    """
    v, (call, slot) = Variables.of(problem, slack_for), problem.call_slots
    lower, upper = np.zeros(v.size), np.full(v.size, np.inf)
    lower[v.counts], upper[v.counts] = problem.lower, problem.upper
    lower[v.handed], upper[v.handed] = problem.handovers.lower, problem.handovers.upper
    # A call's crane limit is a bound, unless it has slack.
    upper[v.pace] = np.where(
        v.call_slack[call] >= 0, np.inf, problem.call_rate[call] * problem.slot_hours[slot]
    )
    for slack in (v.limit_slack, v.call_slack):
        upper[slack[slack >= 0]] = 0
    rows = Rows.stacked([constraint(problem, v) for constraint in constraints.ALL])
    cost, offset = _costs(problem, v)
    return Formulation(problem, v, LinearProgram(cost, lower, upper, rows), offset)


def divide(model: Formulation, most_variables: int, fewest_periods: int = 4) -> list[range]:
    """The horizon as runs of periods of like size, since one long LP is slow out of all proportion."""
    period = model.variables.period
    sizes = np.cumsum(np.bincount(period[period >= 0], minlength=model.problem.periods))
    parts = max(1, min(-(-int(sizes[-1]) // most_variables), len(sizes) // fewest_periods))
    cuts = np.unique(np.searchsorted(sizes, sizes[-1] * np.arange(1, parts) / parts) + 1)
    return [range(start, end) for start, end in pairwise([0, *cuts[cuts < len(sizes)].tolist(), len(sizes)])]


def _costs(problem: Problem, v: Variables) -> tuple[Floats, float]:
    cost, revised = np.zeros(v.size + 1), v.changes >= 0
    # With no crew rostered, every unit is extra and carries the price itself.
    cost[v.counts] = problem.cost * (v.extra < 0)[:, problem.layout.kinds]
    cost[v.extra] = problem.extra_pay
    # |n − old| = 2 × added − (n − old), which needs one row a cell where the plain form needs two.
    cost[v.counts] -= problem.change_cost[:, None] * revised
    cost[v.changes] = 2 * problem.change_cost[:, None]
    fixed_changes = np.where(revised, problem.old, np.abs(problem.lower - problem.old))
    offset = float(problem.rostered_cost.sum() + problem.change_cost @ fixed_changes.sum(axis=1))
    dearest = problem.cost_unit + problem.change_cost.max()
    cost[v.short], cost[v.bends] = UNSERVED_PENALTY * dearest, BEND_PENALTY * dearest
    return cost[:-1] / problem.cost_unit, offset / problem.cost_unit


def _without_noise(containers: Floats) -> Floats:
    return np.where(containers > 1e-6, containers, 0.0)
