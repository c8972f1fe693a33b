"""Smaller problems that stand in for a problem: some resources merged, or counts capped."""

from dataclasses import replace

import numpy as np

from quayplan.core.model.arrays import Ints
from quayplan.core.model.layout import Layout
from quayplan.core.solvers.by_berth.problem.problem import Problem


def merged(problem: Problem, layout: Layout) -> Problem:
    """The problem in a coarser layout: with the vehicles in one pool, or with all yards as one.

    Every plan of the finer problem is one of this, and costs no more here.
    """
    into = problem.layout.merged_into(layout)
    first = into.argmax(axis=0)
    one_yard = layout.yards < problem.layout.yards
    members = problem.members[:, first]
    whole = (members @ into.T == problem.members).all(
        axis=1
    )  # limits that do not cut through a merged resource
    upper = problem.upper @ into
    for resource in np.flatnonzero(into.sum(axis=0) > 1):
        upper[:, resource] = _most_together(problem, np.flatnonzero(into[:, resource]))
    return replace(
        problem,
        layout=layout,
        cost=problem.cost[:, first],
        lower=problem.lower @ into,
        upper=upper,
        members=members[whole],
        available=problem.available[:, whole],
        rate=problem.rate[first],
        landside=problem.landside @ into,
        demand=problem.demand.sum(axis=1, keepdims=True) if one_yard else problem.demand,
        old=problem.old @ into,
    )


def at_the_quay(problem: Problem) -> Problem:
    """All yards as one. It is about a sixth of the size, and its LP costs nearly the same."""
    return merged(problem, replace(problem.layout, yards=1))


def _most_together(problem: Problem, resources: Ints) -> Ints:  # (periods,)
    """A cap on some resources together: from their own limits, groups that cover them, or one over all."""
    upper = problem.upper[:, resources]
    members = problem.members[:, resources]
    left = np.ones(len(resources), dtype=np.bool_)
    total = np.zeros(problem.periods, dtype=np.int64)
    for k in np.flatnonzero((members.sum(axis=1) > 1) & ~members.all(axis=1)):
        total += np.minimum(problem.available[:, k], upper @ (members[k] & left))
        left &= ~members[k]
    return np.column_stack((total + upper @ left, problem.available[:, members.all(axis=1)])).min(axis=1)


def capped(problem: Problem) -> Problem:
    """The same problem, with no cell allowed more units than could be kept busy. The optimum stays."""
    layout = problem.layout
    call, slot = problem.call_slots
    most_pace = np.minimum(
        problem.workload[call] / problem.slot_hours[slot, None], problem.call_rate[call, None]
    )
    pace = np.zeros((len(problem.slots), layout.width))
    np.add.at(pace, slot, most_pace)
    at_quay = np.minimum(pace, (problem.upper * problem.rate)[problem.slot_period])[:, layout.quay_cranes]
    pace[:, layout.vehicles] = at_quay
    pace[:, layout.yard_cranes] = np.minimum(pace[:, layout.yard_cranes], at_quay.sum(axis=1, keepdims=True))
    busiest = np.zeros(problem.cost.shape)
    np.maximum.at(busiest, problem.slot_period, pace)
    useful = np.ceil(busiest / problem.rate + problem.landside - 1e-9).astype(np.int64)
    upper = np.clip(np.maximum(useful, problem.old), problem.lower, problem.upper)
    return replace(problem, upper=upper)
