"""The one statement of the model's rules, as a linear program. docs/model.md has it in symbols.

The GA solves its LP relaxation, the exact solver makes the decisions integer, evaluation fixes them, and
diagnosis gives the limits slack. Each changes only bounds and costs, so a rule added here reaches them all.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quayplan.core.instance.instance import Decisions, Instance
from quayplan.core.model.arrays import Bools, Floats
from quayplan.core.model.plan import Moves
from quayplan.core.solvers import constraints
from quayplan.core.solvers.linear import LinearProgram, Rows
from quayplan.core.solvers.rank import Rank
from quayplan.core.solvers.variables import Variables

# What a container costs when it is unserved or bent, as a multiple of the dearest decision. Even the smallest
# figure that counts outweighs a unit, and a container left behind outweighs the bends that would save it.
UNSERVED_PENALTY, BEND_PENALTY = 200.0, 5.0


@dataclass(frozen=True, eq=False)
class Formulation:
    """An instance's program. A *point* holds a value for each variable, and so stands for a whole plan."""

    instance: Instance
    variables: Variables
    program: LinearProgram  # costs are in `Instance.cost_unit`, with the penalties
    offset: float  # the constant part of the cost

    def point(self, decisions: Decisions, moves: Floats | None = None) -> Floats:  # (variables,)
        """A plan as a point, from moves by (call-slots, yards) that the decisions allow. By default, none."""
        instance, v = self.instance, self.variables
        moves = np.zeros(v.moves.shape) if moves is None else moves
        unserved = instance.demand.copy()
        np.subtract.at(unserved, instance.call_slots[0], moves)
        unserved = _without_noise(unserved)
        point = np.zeros(v.size + 1)  # the last place takes what goes to variable -1
        point[v.counts], point[v.handed] = decisions.counts, decisions.handed
        point[v.extra] = np.maximum(instance.layout.by_kind(decisions.counts) - instance.rostered, 0)
        point[v.changes] = np.maximum(decisions.counts - instance.old, 0)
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
        (call, slot), moves = self.instance.call_slots, self.moves(point)
        call_slot, yard = np.nonzero(moves > 1e-9)
        return Moves(call[call_slot], yard, slot[call_slot], moves[call_slot, yard])

    def rank(self, point: Floats) -> Rank:
        """What a point leaves unserved, bends and costs."""
        v, counts = self.variables, point[self.variables.counts]
        unserved, bent = (float(_without_noise(point[at]).sum()) for at in (v.short, v.bends))
        integer = np.where(np.abs(counts - counts.round()) < 1e-6, counts.round(), counts)
        return Rank(unserved, bent, self.instance.objective(integer))

    @cached_property
    def lateness(self) -> Floats:  # (variables,)
        """How far into its call's stay each call-slot is, from 0 to 1, as a cost on its moves."""
        instance, (call, slot) = self.instance, self.instance.call_slots
        elapsed = np.concatenate(([0], np.cumsum(instance.slot_hours)))
        start, end = elapsed[instance.call_first[call]], elapsed[instance.call_end[call]]
        lateness = np.zeros(self.variables.size)
        lateness[self.variables.pace] = ((elapsed[slot] + elapsed[slot + 1]) / 2 - start) / (end - start)
        return lateness

    @cached_property
    def _rules(self) -> Rows:
        return Rows.stacked([rule(self.instance, self.variables) for rule in constraints.WORKING_RULES])


def formulate(instance: Instance, *, slack_for: Bools | None = None) -> Formulation:
    """The variables, costs and rows of an instance.

    With `slack_for`, a mask of calls, every shared limit and those calls' crane limits get a slack variable.
    It is held at zero until the caller frees it.
    """
    v, (call, slot) = Variables.of(instance, slack_for), instance.call_slots
    lower, upper = np.zeros(v.size), np.full(v.size, np.inf)
    lower[v.counts], upper[v.counts] = instance.lower, instance.upper
    lower[v.handed], upper[v.handed] = instance.handovers.lower, instance.handovers.upper
    # A call's crane limit is a bound, unless it has slack.
    upper[v.pace] = np.where(
        v.call_slack[call] >= 0, np.inf, instance.call_rate[call] * instance.slot_hours[slot]
    )
    for slack in (v.limit_slack, v.call_slack):
        upper[slack[slack >= 0]] = 0
    rows = Rows.stacked([constraint(instance, v) for constraint in constraints.ALL])
    cost, offset = _costs(instance, v)
    return Formulation(instance, v, LinearProgram(cost, lower, upper, rows), offset)


def _costs(instance: Instance, v: Variables) -> tuple[Floats, float]:
    cost, revised = np.zeros(v.size + 1), v.changes >= 0
    # With no crew rostered, every unit is extra and carries the price itself.
    cost[v.counts] = instance.cost * (v.extra < 0)[:, instance.layout.kinds]
    cost[v.extra] = instance.extra_pay
    # |n − old| = 2 × added − (n − old), which needs one row a cell where the plain form needs two.
    cost[v.counts] -= instance.change_cost[:, None] * revised
    cost[v.changes] = 2 * instance.change_cost[:, None]
    fixed_changes = np.where(revised, instance.old, np.abs(instance.lower - instance.old))
    offset = float(instance.rostered_cost.sum() + instance.change_cost @ fixed_changes.sum(axis=1))
    dearest = instance.cost_unit + instance.change_cost.max()
    cost[v.short], cost[v.bends] = UNSERVED_PENALTY * dearest, BEND_PENALTY * dearest
    return cost[:-1] / instance.cost_unit, offset / instance.cost_unit


def _without_noise(containers: Floats) -> Floats:
    return np.where(containers > 1e-6, containers, 0.0)
