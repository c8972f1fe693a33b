"""Section 5.6 of the study: cost, plus a penalty for each container that is left at departure."""

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.lp import Interrupted, MustEnd


@dataclass(frozen=True, eq=False)
class Scores:
    """One entry of each array an individual."""

    shift_cost: Floats
    left: Floats  # containers
    fitness: Floats  # lower is better


def score(problem: Problem, population: Ints, must_end: MustEnd = bool) -> Scores:
    """Move cost is the same for every complete plan, so fitness leaves it out."""
    shift_cost = problem.shift_costs(population).sum(axis=1)
    changes = np.abs(population - problem.old).sum(axis=2) @ problem.change_cost
    left = containers_left(problem, population, must_end)
    return Scores(shift_cost, left, shift_cost + changes + penalty(problem) * left)


def penalty(problem: Problem) -> float:
    """For one container. The study only says "high": here any shortfall outweighs the dearest plan."""
    most_changes = problem.change_cost @ np.maximum(problem.upper, problem.old).sum(axis=1)
    return (problem.shift_cost(problem.upper) + float(most_changes) or 1.0) / NEGLIGIBLE


def containers_left(problem: Problem, population: Ints, must_end: MustEnd = bool) -> Floats:
    """Work through the slots in order: each moves what its bottleneck allows, and the rest is carried over.

    Of calls that share units, the one that leaves first goes first. An LP may find a way to move more.
    The result is by individual. Raises `Interrupted` once the run `must_end`.
    """
    layout = problem.layout
    left = np.repeat(problem.demand[:, None], len(population), axis=1)  # (calls, individuals, yards)
    by_departure = np.argsort(problem.call_end, kind="stable")
    first, end = problem.call_first[by_departure], problem.call_end[by_departure]
    for slot, (period, hours) in enumerate(zip(problem.slot_period, problem.slot_hours, strict=True)):
        if must_end():
            raise Interrupted
        room = np.maximum(population[:, period] - problem.landside[period], 0) * (problem.rate * hours)
        at_berth = np.minimum(room[:, layout.quay_cranes], room[:, layout.vehicles])
        at_yard = room[:, layout.yard_cranes]
        for call in by_departure[(first <= slot) & (slot < end)]:
            berth = problem.call_berth[call]
            offered = np.minimum(left[call], at_yard)
            total = offered.sum(axis=1)
            taken = np.minimum(total, np.minimum(at_berth[:, berth], problem.call_rate[call] * hours))
            moved = offered * np.divide(taken, total, out=np.zeros_like(total), where=total > 0)[:, None]
            left[call] -= moved
            at_yard -= moved
            at_berth[:, berth] -= taken
    containers = left.sum(axis=(0, 2))
    return np.where(containers < NEGLIGIBLE, 0.0, containers)
