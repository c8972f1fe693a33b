"""The one statement of the model's rules, as a linear program. docs/model.md has it in symbols.

The GA solves its LP relaxation, the exact solver makes the decisions integer, evaluation fixes them, and
re-solving gives the limits slack. Each changes only bounds and costs, so a rule added here reaches them all.
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property
from itertools import pairwise

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.plan import Moves
from quayplan.core.solvers.by_berth.constraints import Capacity, Changes, Counts, Demand, Pay, Slack
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.variables import Block, Family, Variables
from quayplan.core.solvers.linear import LinearProgram, Rows
from quayplan.core.solvers.rank import Rank
from quayplan.core.tolerances import ROUNDING, SOLVER_NOISE, WHOLE

# In the order of their rows. The simplex breaks ties by it, so another order gives other plans for a seed.
FAMILIES: tuple[Family, ...] = (Demand(), Capacity(), Slack(), Counts(), Pay(), Changes())
_LEAST_PRICE = 8e-3  # of any decision, in `Problem.cost_unit`: more than the costs that only break ties


@dataclass(frozen=True, eq=False)
class Formulation:
    """A problem's program. A *point* holds a value for each variable, and so stands for a whole plan."""

    problem: Problem
    variables: Variables
    program: LinearProgram  # costs are in `Problem.cost_unit`, with the penalties
    offset: float  # the constant part of the cost

    def point(self, counts: Ints | Floats, moves: Floats | None = None) -> Floats:  # (variables,)
        """A plan as a point, from moves by (call-slots, yards) that the counts allow. By default, none."""
        v = self.variables
        point = np.zeros(v.size + 1)  # the last place takes what goes to variable -1
        point[v.counts] = counts
        if moves is not None:
            point[v.moves] = moves
        for family in FAMILIES:
            family.derive(self.problem, v, point)
        return point[:-1]

    def counts(self, point: Floats) -> Ints:  # (periods, resources)
        """The counts of a point in which they are integer."""
        return point[self.variables.counts].round().astype(np.int64)

    def moves(self, point: Floats) -> Floats:  # (call-slots, yards)
        """The moves of a point."""
        return np.maximum(point[self.variables.moves], 0) * (self.variables.moves >= 0)

    def lines(self, point: Floats) -> Moves:
        """The moves of a point, as a `Plan` holds them."""
        call, slot = self.problem.call_slots
        moves = self.moves(point)
        call_slot, yard = np.nonzero(moves > ROUNDING)
        return Moves(call[call_slot], yard, slot[call_slot], moves[call_slot, yard])

    def rank(self, point: Floats) -> Rank:
        """What a point leaves unserved, and what it costs."""
        v = self.variables
        unserved = float(_without_noise(point[v.short]).sum())
        counts = point[v.counts]
        counts = np.where(np.abs(counts - counts.round()) < WHOLE, counts.round(), counts)
        return Rank(unserved, 0.0, self.problem.objective(counts))

    def names(self) -> list[str]:
        """Each variable's name in a saved model."""
        blocks = _blocks(self.problem)
        return [block.name(*place) for block in blocks for place in np.argwhere(block.needed).tolist()]

    @cached_property
    def kind(self) -> Ints:  # (variables,)
        """The kind of equipment that a decision counts; -1 for all other variables."""
        kind = np.full(self.variables.size, -1)
        kind[self.variables.counts] = self.problem.layout.kinds
        return kind

    @cached_property
    def price(self) -> Floats:  # (variables,)
        """The most that one more of a decision costs by itself, in `Problem.cost_unit`."""
        problem = self.problem
        v = self.variables
        price = np.zeros(v.size)
        price[v.counts] = (problem.cost + problem.change_cost[:, None]) / problem.cost_unit
        return price + _LEAST_PRICE

    @cached_property
    def lateness(self) -> Floats:  # (variables,)
        """How far into its call's stay each call-slot is, from 0 to 1, as a cost on its moves."""
        problem = self.problem
        call, slot = problem.call_slots
        elapsed = np.concatenate(([0], np.cumsum(problem.slot_hours)))
        start = elapsed[problem.call_first[call]]
        end = elapsed[problem.call_end[call]]
        lateness = np.zeros(self.variables.size)
        lateness[self.variables.slot_moves] = ((elapsed[slot] + elapsed[slot + 1]) / 2 - start) / (
            end - start
        )
        return lateness


def formulate(problem: Problem) -> Formulation:
    """The variables, costs and rows of every family, for one problem."""
    blocks = _blocks(problem)
    v = Variables.of(blocks)
    lower = np.concatenate([block.flat(block.lower) for block in blocks]).astype(np.float64)
    upper = np.concatenate([block.flat(block.upper) for block in blocks]).astype(np.float64)
    rows = Rows.stacked([rows for family in FAMILIES for rows in family.rows(problem, v)])
    cost = np.zeros(v.size + 1)
    constant = sum(family.add_costs(problem, v, cost) for family in FAMILIES)
    program = LinearProgram(cost[:-1] / problem.cost_unit, lower, upper, rows)
    return Formulation(problem, v, program, constant / problem.cost_unit)


def divide(model: Formulation, most_variables: int, fewest_periods: int = 4) -> list[range]:
    """The horizon as runs of periods of like size, since one long LP is slow out of all proportion."""
    period = model.variables.period
    sizes = np.cumsum(np.bincount(period[period >= 0], minlength=model.problem.periods))
    parts = max(1, min(-(-int(sizes[-1]) // most_variables), len(sizes) // fewest_periods))
    cuts = np.unique(np.searchsorted(sizes, sizes[-1] * np.arange(1, parts) / parts) + 1)
    return [range(start, end) for start, end in pairwise([0, *cuts[cuts < len(sizes)].tolist(), len(sizes)])]


def _blocks(problem: Problem) -> list[Block]:
    """In the order of the fields of `Variables`, so that the counts come first."""
    order = [field.name for field in fields(Variables)]
    blocks = [block for family in FAMILIES for block in family.blocks(problem)]
    return sorted(blocks, key=lambda block: order.index(block.field))


def _without_noise(containers: Floats) -> Floats:
    return np.where(containers > SOLVER_NOISE, containers, 0.0)
