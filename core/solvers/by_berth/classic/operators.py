"""The study's operators. A population is (individuals, periods, resources), and a gene is one period."""

import numpy as np
from numpy.random import Generator

from quayplan.core.model.arrays import Bools, Floats, Ints, ranges
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.lp import MustEnd


def draw_periods(problem: Problem, periods: Ints, rng: Generator, must_end: MustEnd = bool) -> Ints:
    """Section 5.2: random counts within every limit, by (len(periods), resources).

    Places take turns in a random order, and each takes any number of the units that are left. Once the run
    `must_end`, the places that have not had their turn take none.
    """
    counts = problem.lower[periods]
    spare = (problem.available - problem.lower @ problem.members.T)[periods]
    rows = np.arange(len(periods))
    turns = rng.random(counts.shape).argsort(axis=1)
    # Each resource's limits, one resource after another. Every resource counts towards its fleet at least.
    _resources, limits = np.nonzero(problem.members.T)
    sizes = problem.members.sum(axis=0)
    ends = np.cumsum(sizes)
    for resource in turns.T:
        row, place = ranges(ends[resource] - sizes[resource], ends[resource])
        cells = (row, limits[place])
        shared_room = np.minimum.reduceat(spare[cells], np.searchsorted(row, rows))
        own_room = problem.upper[periods, resource] - counts[rows, resource]
        taken = rng.integers(np.minimum(own_room, shared_room) + 1)
        counts[rows, resource] += taken
        spare[cells] -= taken[row]
        if must_end():
            break
    return counts


def random_population(problem: Problem, size: int, rng: Generator, must_end: MustEnd = bool) -> Ints:
    """The initial population, with every period drawn at random."""
    periods = np.tile(np.arange(len(problem.cost)), size)
    return draw_periods(problem, periods, rng, must_end).reshape(size, *problem.cost.shape)


def draw_ranks(size: int, count: int, rng: Generator) -> Ints:
    """Section 5.3: floor(U(0, √N)²), which is the study's rank less one."""
    return np.minimum(rng.uniform(0, np.sqrt(size), count) ** 2, size - 1).astype(np.int64)


def select_parents(fitness: Floats, pairs: int, rng: Generator) -> tuple[Ints, Ints]:
    """Section 5.3: pairs of distinct individuals, by rank. The lowest fitness ranks first."""
    size = len(fitness)
    first, second = draw_ranks(size, pairs, rng), draw_ranks(size, pairs, rng)
    while (same := first == second).any():
        second[same] = draw_ranks(size, int(same.sum()), rng)
    by_rank = np.argsort(fitness, kind="stable")
    return by_rank[first], by_rank[second]


def cross(first: Ints, second: Ints, template: Bools) -> tuple[Ints, Ints]:
    """Section 5.4: each child keeps its own parent's period where the template is 1, else the other's."""
    keep = template[..., None]
    return np.where(keep, first, second), np.where(keep, second, first)


def breed(first: Ints, second: Ints, rate: float, rng: Generator) -> Ints:
    """Two children of each pair. A pair is crossed with the chance `rate`, and is otherwise copied."""
    pairs, periods = first.shape[:2]
    template = rng.random((pairs, periods)) < 0.5
    template[rng.random(pairs) >= rate] = True
    return np.concatenate(cross(first, second, template))


def mutate(problem: Problem, population: Ints, rate: float, rng: Generator, must_end: MustEnd = bool) -> Ints:
    """Section 5.5: each period of each individual is drawn anew with the chance `rate`."""
    individuals, periods = np.nonzero(rng.random(population.shape[:2]) < rate)
    mutated = population.copy()
    mutated[individuals, periods] = draw_periods(problem, periods, rng, must_end)
    return mutated
