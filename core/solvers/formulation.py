"""The rules of the model as one linear program. The GA relaxes it, and the exact solver makes it whole."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.linear import Rows
from quayplan.core.solvers.problem import Problem

# A container left behind, in `Problem.cost_unit`: even the smallest shortfall that counts outweighs a unit.
PENALTY = 200.0


@dataclass(frozen=True, eq=False)
class Formulation:
    """The last six fields give the number of each variable, or -1 where the model needs none."""

    problem: Problem
    cost: Floats  # (variables,) in `Problem.cost_unit`, with `PENALTY` on what is unserved
    offset: float  # the constant part of the cost
    lower: Floats
    upper: Floats
    rows: Rows
    counts: Ints  # (periods, resources); these come first
    moves: Ints  # (visits, yards)
    pace: Ints  # (visits,) a call's moves in a slot, over all yards
    unserved: Ints  # (calls, yards)
    short: Ints  # (calls,) unserved over all yards
    changes: Ints  # (periods, resources) units added to the old plan's

    def point(self, counts: Ints, moves: Floats, unserved: Floats) -> Floats:  # (variables,)
        """The variables' values for a plan."""
        point = np.zeros(len(self.cost) + 1)  # the last place takes what goes to variable -1
        point[self.counts], point[self.changes] = counts, np.maximum(counts - self.problem.old, 0)
        point[self.moves], point[self.pace] = moves, moves.sum(axis=1)
        point[self.unserved], point[self.short] = unserved, unserved.sum(axis=1)
        return point[:-1]


def formulate(problem: Problem) -> Formulation:
    call, slot = problem.visits
    wanted = problem.demand > 0
    revised = (problem.change_cost[:, None] > 0) & (problem.lower < problem.upper)
    masks = (
        np.ones(problem.cost.shape),
        wanted[call],
        np.ones(len(call)),
        wanted,
        np.ones(len(wanted)),
        revised,
    )
    ends = np.cumsum([np.count_nonzero(mask) for mask in masks])
    counts, moves, pace, unserved, short, changes = (
        np.where(
            mask, end - np.count_nonzero(mask) + np.cumsum(mask, dtype=np.int64).reshape(mask.shape) - 1, -1
        )
        for mask, end in zip(masks, ends, strict=True)
    )
    cost, lower, upper = np.zeros(ends[-1]), np.zeros(ends[-1]), np.full(ends[-1], np.inf)
    lower[counts], upper[counts] = problem.lower, problem.upper
    upper[pace] = problem.call_rate[call] * problem.slot_hours[slot]
    # |n - old| = 2 × added - (n - old), which needs one row a cell where the plain form needs two.
    change_cost = np.broadcast_to(problem.change_cost[:, None], counts.shape) * revised / problem.cost_unit
    cost[counts] = problem.cost / problem.cost_unit - change_cost
    cost[changes[revised]] = 2 * change_cost[revised]
    cost[short] = PENALTY
    fixed_changes = np.where(revised, problem.old, np.abs(problem.lower - problem.old))
    offset = float(problem.change_cost @ fixed_changes.sum(axis=1)) / problem.cost_unit

    visit, yard = np.nonzero(wanted[call])
    pairs = np.flatnonzero(wanted)
    demand_row = np.searchsorted(pairs, np.concatenate((call[visit] * wanted.shape[1] + yard, pairs)))
    rows = [
        Rows.equal(
            problem.demand[wanted], demand_row, np.concatenate((moves[visit, yard], unserved[wanted]))
        ),
        _sums(pace, visit, moves[visit, yard]),
        _sums(short, np.nonzero(wanted)[0], unserved[wanted]),
        _capacities(problem, pace, visit, yard, moves[visit, yard]),
        _shared_limits(problem, counts),
        _additions(problem.old[revised], counts[revised], changes[revised]),
    ]
    return Formulation(
        problem, cost, offset, lower, upper, Rows.stacked(rows), counts, moves, pace, unserved, short, changes
    )


def _sums(totals: Ints, total_of_part: Ints, parts: Ints) -> Rows:
    value = np.concatenate((np.ones(len(parts)), -np.ones(len(totals))))
    row = np.concatenate((total_of_part, np.arange(len(totals))))
    return Rows.equal(np.zeros(len(totals)), row, np.concatenate((parts, totals)), value)


def _capacities(problem: Problem, pace: Ints, visit: Ints, yard: Ints, moves: Ints) -> Rows:
    """For each slot and resource with work: moves ≤ rate × hours × (n − landside)."""
    (call, slot), layout, width = problem.visits, problem.layout, problem.layout.width
    quay = [slot * width + resource for resource in layout.at_berth(problem.call_berth[call])]
    used, row = np.unique(
        np.concatenate((*quay, slot[visit] * width + layout.yard_crane(yard))), return_inverse=True
    )
    used_slot, resource = np.divmod(used, width)
    period, capacity = problem.slot_period[used_slot], problem.rate[resource] * problem.slot_hours[used_slot]
    return Rows.at_most(
        -capacity * np.minimum(problem.landside, problem.lower)[period, resource],
        np.concatenate((row, np.arange(len(used)))),
        np.concatenate((pace, pace, moves, period * width + resource)),
        np.concatenate((np.ones(len(row)), -capacity)),
    )


def _shared_limits(problem: Problem, counts: Ints) -> Rows:
    period, limit = np.nonzero(problem.upper @ problem.members.T > problem.available)
    row, resource = np.nonzero(problem.members[limit])
    return Rows.at_most(
        problem.available[period, limit].astype(np.float64), row, counts[period[row], resource]
    )


def _additions(old: Ints, counts: Ints, added: Ints) -> Rows:
    row, value = np.tile(np.arange(len(old)), 2), np.repeat([1.0, -1.0], len(old))
    return Rows.at_most(old.astype(np.float64), row, np.concatenate((counts, added)), value)
