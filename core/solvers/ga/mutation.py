"""Mutation: some genes of a few neighbouring periods are drawn again."""

from dataclasses import dataclass

import numpy as np

from quayplan.core.solvers.ga.individual import Individual
from quayplan.core.solvers.ga.repair import OffspringBounds
from quayplan.core.solvers.problem import Problem


@dataclass(frozen=True)
class _Mutation:
    periods: int  # whose genes may change; the AGVs' always may
    margin: int  # periods on either side that keep their genes, but may take or give work
    quay: bool = True  # whether the quay cranes may change
    yards: int | None = None  # how many yards' cranes may; None for all
    reach: int | None = None  # the most by which a count of cranes may change


_MUTATIONS = (
    _Mutation(2, 1),
    _Mutation(3, 2),
    _Mutation(4, 1, reach=1),
    _Mutation(6, 2, reach=1),
    _Mutation(3, 2, yards=0),
    _Mutation(3, 1, quay=False),
    _Mutation(5, 1, quay=False, yards=3),
)
_RESCUES = tuple(_Mutation(periods, 1) for periods in (3, 5, 8))


def mutate(
    problem: Problem, parent: Individual, rng: np.random.Generator, rescue_rate: float
) -> OffspringBounds:
    """At `rescue_rate`, a parent that leaves a ship short has the periods around that ship drawn again."""
    short = np.flatnonzero(parent.work.unserved.any(axis=1) & (problem.call_end > problem.call_first))
    if len(short) and rng.random() < rescue_rate:
        mutation, call = _RESCUES[rng.integers(len(_RESCUES))], rng.choice(short)
        period = problem.slot_period[rng.integers(problem.call_first[call], problem.call_end[call])]
    else:
        mutation, period = _MUTATIONS[rng.integers(len(_MUTATIONS))], rng.integers(len(problem.cost))
    start = int(period - rng.integers(mutation.periods))
    return _bounds(problem, parent, mutation, start, rng)


def _bounds(
    problem: Problem, parent: Individual, mutation: _Mutation, start: int, rng: np.random.Generator
) -> OffspringBounds:
    layout, end = problem.layout, start + mutation.periods
    segment = slice(max(start - mutation.margin, 0), end + mutation.margin)
    genes, anything = parent.counts[segment], int(problem.upper.max())
    reach = np.zeros_like(genes)
    free = reach[max(start, 0) - segment.start : end - segment.start]
    free[:, layout.quay_cranes] = (mutation.reach or anything) * mutation.quay
    free[:, layout.vehicles] = anything
    free[:, layout.yard_crane(rng.permutation(layout.yards)[: mutation.yards])] = mutation.reach or anything
    lower = np.maximum(problem.lower[segment], genes - reach)
    upper = np.minimum(problem.upper[segment], genes + reach)
    return OffspringBounds(parent, segment, lower, upper, genes if rng.random() < 0.5 else None)
