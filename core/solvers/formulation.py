"""The one statement of the model's rules, as a linear program. docs/model.md has it in symbols.

The GA solves its LP relaxation, the exact solver makes the counts integer, evaluation fixes them, and
diagnosis gives the limits slack. Each changes only bounds and costs, so a rule added here reaches them all.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.solvers.linear import Rows
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.work import Work, without_noise

# A container left behind, in `Problem.cost_unit`: even the smallest shortfall that counts outweighs a unit.
PENALTY = 200.0


@dataclass(frozen=True, eq=False)
class Formulation:
    """The fields from `counts` on give the number of each variable, or -1 where the model needs none."""

    problem: Problem
    cost: Floats  # (variables,) in `Problem.cost_unit`, with `PENALTY` on what is unserved
    offset: float  # the constant part of the cost
    lower: Floats
    upper: Floats
    rows: Rows
    counts: Ints  # (periods, resources); these come first
    moves: Ints  # (call-slots, yards)
    pace: Ints  # (call-slots,) a call's moves in a slot, over all yards
    unserved: Ints  # (calls, yards)
    short: Ints  # (calls,) unserved over all yards
    changes: Ints  # (periods, resources) units added to the old plan's
    limit_slack: Ints  # (limits,) units by which a shared limit is passed
    call_slack: Ints  # (calls,) quay cranes by which a call's own limit is passed

    def point(self, counts: Ints, moves: Floats, unserved: Floats) -> Floats:  # (variables,)
        """The variables' values for a plan."""
        point = np.zeros(len(self.cost) + 1)  # the last place takes what goes to variable -1
        point[self.counts], point[self.changes] = counts, np.maximum(counts - self.problem.old, 0)
        point[self.moves], point[self.pace] = moves, moves.sum(axis=1)
        point[self.unserved], point[self.short] = unserved, unserved.sum(axis=1)
        return point[:-1]

    def work(self, point: Floats) -> Work:
        """The moves and what is unserved in a solution."""
        values = np.maximum(np.append(point, 0.0), 0)  # so that variable -1 reads as zero
        return Work(values[self.moves], without_noise(values[self.unserved]))


def formulate(problem: Problem, *, slack_for: Bools | None = None) -> Formulation:
    """The variables, costs and rows of a problem.

    With `slack_for`, a mask of calls, every shared limit and those calls' crane limits get a slack variable.
    It is held at zero until the caller frees it.
    """
    soft_calls = np.zeros(len(problem.demand), dtype=np.bool_) if slack_for is None else slack_for
    call, slot = problem.call_slots
    wanted = problem.demand > 0
    revised = (problem.change_cost[:, None] > 0) & (problem.lower < problem.upper)
    masks = (
        np.ones(problem.cost.shape),
        wanted[call],
        np.ones(len(call)),
        wanted,
        np.ones(len(wanted)),
        revised,
        np.full(len(problem.members), slack_for is not None),
        soft_calls,
    )
    ends = np.cumsum([np.count_nonzero(mask) for mask in masks])
    counts, moves, pace, unserved, short, changes, limit_slack, call_slack = (
        np.where(
            mask, end - np.count_nonzero(mask) + np.cumsum(mask, dtype=np.int64).reshape(mask.shape) - 1, -1
        )
        for mask, end in zip(masks, ends, strict=True)
    )
    cost, lower, upper = np.zeros(ends[-1]), np.zeros(ends[-1]), np.full(ends[-1], np.inf)
    lower[counts], upper[counts] = problem.lower, problem.upper
    most_pace, soft = problem.call_rate[call] * problem.slot_hours[slot], soft_calls[call]
    upper[pace] = np.where(soft, np.inf, most_pace)  # a limit with slack is a row in place of a bound
    upper[limit_slack[limit_slack >= 0]] = upper[call_slack[soft_calls]] = 0
    crane = problem.rate[problem.layout.quay_crane(problem.call_berth[call])] * problem.slot_hours[slot]
    # |n - old| = 2 × added - (n - old), which needs one row a cell where the plain form needs two.
    change_cost = np.broadcast_to(problem.change_cost[:, None], counts.shape) * revised / problem.cost_unit
    cost[counts] = problem.cost / problem.cost_unit - change_cost
    cost[changes[revised]] = 2 * change_cost[revised]
    cost[short] = PENALTY
    fixed_changes = np.where(revised, problem.old, np.abs(problem.lower - problem.old))
    offset = float(problem.change_cost @ fixed_changes.sum(axis=1)) / problem.cost_unit

    call_slot, yard = np.nonzero(wanted[call])
    pairs = np.flatnonzero(wanted)
    demand_row = np.searchsorted(pairs, np.concatenate((call[call_slot] * wanted.shape[1] + yard, pairs)))
    rows = [
        Rows.equal(
            problem.demand[wanted], demand_row, np.concatenate((moves[call_slot, yard], unserved[wanted]))
        ),
        _sums(pace, call_slot, moves[call_slot, yard]),
        _sums(short, np.nonzero(wanted)[0], unserved[wanted]),
        _capacities(problem, pace, call_slot, yard, moves[call_slot, yard]),
        _shared_limits(problem, counts, limit_slack),
        _at_most(most_pace[soft], pace[soft], call_slack[call[soft]], crane[soft]),
        _at_most(problem.old[revised], counts[revised], changes[revised], np.ones(revised.sum())),
    ]
    variables = counts, moves, pace, unserved, short, changes, limit_slack, call_slack
    return Formulation(problem, cost, offset, lower, upper, Rows.stacked(rows), *variables)


def _sums(totals: Ints, total_of_part: Ints, parts: Ints) -> Rows:
    value = np.concatenate((np.ones(len(parts)), -np.ones(len(totals))))
    row = np.concatenate((total_of_part, np.arange(len(totals))))
    return Rows.equal(np.zeros(len(totals)), row, np.concatenate((parts, totals)), value)


def _capacities(problem: Problem, pace: Ints, call_slot: Ints, yard: Ints, moves: Ints) -> Rows:
    """For each slot and resource with work: moves ≤ rate × hours × (n − landside)."""
    (call, slot), layout, width = problem.call_slots, problem.layout, problem.layout.width
    quay = [slot * width + resource for resource in layout.at_berth(problem.call_berth[call])]
    used, row = np.unique(
        np.concatenate((*quay, slot[call_slot] * width + layout.yard_crane(yard))), return_inverse=True
    )
    used_slot, resource = np.divmod(used, width)
    period, capacity = problem.slot_period[used_slot], problem.rate[resource] * problem.slot_hours[used_slot]
    return Rows.at_most(
        -capacity * np.minimum(problem.landside, problem.lower)[period, resource],
        np.concatenate((row, np.arange(len(used)))),
        np.concatenate((pace, pace, moves, period * width + resource)),
        np.concatenate((np.ones(len(row)), -capacity)),
    )


def _shared_limits(problem: Problem, counts: Ints, slack: Ints) -> Rows:
    """For each period and limit that the counts could pass: Σ n − slack ≤ available."""
    period, limit = np.nonzero(problem.upper @ problem.members.T > problem.available)
    row, resource = np.nonzero(problem.members[limit])
    soft = np.flatnonzero(slack[limit] >= 0)
    return Rows.at_most(
        problem.available[period, limit].astype(np.float64),
        np.concatenate((row, soft)),
        np.concatenate((counts[period[row], resource], slack[limit[soft]])),
        np.repeat([1.0, -1.0], (len(row), len(soft))),
    )


def _at_most(most: Floats | Ints, variable: Ints, excess: Ints, size: Floats) -> Rows:
    """variable − size × excess ≤ most"""
    row, value = np.tile(np.arange(len(most)), 2), np.concatenate((np.ones(len(most)), -size))
    return Rows.at_most(most.astype(np.float64), row, np.concatenate((variable, excess)), value)
