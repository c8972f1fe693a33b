"""The population, and one generation after another."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np

from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.solvers.evaluate import rank_of
from quayplan.core.solvers.ga.crossover import DonorSelection
from quayplan.core.solvers.ga.individual import Individual
from quayplan.core.solvers.ga.initial_population import initial_member
from quayplan.core.solvers.ga.mutation import mutate
from quayplan.core.solvers.ga.relaxed_plan import RelaxedPlan, segments
from quayplan.core.solvers.ga.repair import OffspringBounds, repair
from quayplan.core.solvers.ga.stop import idle_generations
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.incumbent import Incumbent
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.rank import Rank
from quayplan.core.solvers.work import Patch
from quayplan.core.solvers.workers import in_parallel

T = TypeVar("T")
_LEAST_OFFSPRING = 12  # children in a generation; a longer horizon has one for every two periods


class Evolution:
    """Every job draws from its own random stream, so that threads and timing never change the result.

    Each step raises `Interrupted` once `must_end` is true, with the best so far safe in the incumbent.
    """

    def __init__(
        self,
        problem: Problem,
        random_seed: int,
        tuning: Tuning,
        incumbent: Incumbent,
        must_end: Callable[[], object],
        pulse: Callable[[], None],
    ) -> None:
        self._problem, self._random_seed, self._incumbent = problem, random_seed, incumbent
        self._must_end, self._pulse = must_end, pulse
        self._relaxed, self._segments = RelaxedPlan.even(problem), segments(problem)
        self._members_made = 0
        self._crosses_tried: set[bytes] = set()
        self._history: list[Rank] = []  # the best after each generation
        self.tuning = tuning
        self.population: list[Individual] = []  # the best first
        self.generation = 0
        self.idle = 0  # generations since the best plan last made a real gain

    @property
    def mean_cost(self) -> float | None:
        """The population's mean shift cost, for the progress plot."""
        costs = [self._problem.shift_cost(member.counts) for member in self.population]
        return sum(costs) / len(costs) if costs else None

    def solve_relaxation(self) -> None:
        """Solve the LP relaxation. Rounded up, it is a first plan to fall back on."""
        problem, even = self._problem, self._relaxed
        jobs = (partial(even.solve_segment, problem, periods, self._must_end) for periods in self._segments)
        patches, roomy = zip(*self._all(jobs), strict=True)
        self._relaxed, counts = even.patched(patches), problem.rounded_up(np.vstack(roomy))
        if len(patches) == 1:  # the whole LP's cost is a first bound
            self._incumbent.raise_bound(problem.objective(self._relaxed.counts))
        self._incumbent.offer(counts, rank_of(problem, counts))

    def populate(self, count: int) -> None:
        """Add so many members to the initial population."""
        streams = [self._stream(0, self._members_made + k) for k in range(count)]
        self._members_made += count
        for member in self._all(partial(self._initial_member, rng) for rng in streams):
            self._add(member)

    def adopt(self, counts: Ints) -> None:
        """Let a plan from elsewhere into the population."""
        if not any(np.array_equal(counts, member.counts) for member in self.population):
            self._add(Individual.evaluated(self._problem, counts))

    def bound(self) -> None:
        """Give the incumbent a lower bound, summed over the segments of the horizon."""
        jobs = (
            partial(self._relaxed.segment_bound, self._problem, periods, self._must_end)
            for periods in self._segments
        )
        self._incumbent.raise_bound(sum(self._all(jobs)))

    def next_generation(self) -> None:
        """One generation. A child that is no worse takes its parent's place, which keeps the lines apart."""
        number = self.generation + 1
        self._history = self._history or [self.population[0].rank]
        offspring = list(self._offspring_bounds(self._stream(number)))
        jobs = (partial(self._repair, bounds, number, k) for k, (_index, bounds) in enumerate(offspring))
        changed = np.zeros((len(self.population), len(self._problem.cost)), dtype=np.bool_)
        try:
            equals = []
            for (index, bounds), patch in zip(offspring, self._all(jobs), strict=True):
                if patch and bounds.parent.patched(self._problem, patch).rank < bounds.parent.rank:
                    self._merge(index, patch, changed)
                elif patch:
                    equals.append((index, patch))
            for index, patch in equals:
                self._merge(index, patch, changed)
        finally:
            self.population.sort(key=lambda member: member.rank)
        self._history.append(self.population[0].rank)
        self.generation, self.idle = number, idle_generations(self._history, self.tuning)

    def _offspring_bounds(self, rng: np.random.Generator) -> Iterator[tuple[int, OffspringBounds]]:
        donors = DonorSelection(self._problem, self.population, self._crosses_tried)
        rescue_rate = (
            0.8 if self._relaxed.work.unserved.sum() < NEGLIGIBLE else 0.2
        )  # higher if all can be served
        for _child in range(max(_LEAST_OFFSPRING, len(self._problem.cost) // 2)):
            index = int(len(self.population) * rng.random() ** 2)  # the study's rank selection
            if rng.random() >= self.tuning.mutation_rate and (crossed := donors.cross(index, rng)):
                yield index, crossed
            elif self.tuning.mutation:
                yield index, mutate(self._problem, self.population[index], rng, rescue_rate)

    def _merge(self, index: int, patch: Patch, changed: Bools) -> None:
        """Children of one parent that differ from it in separate segments all count."""
        parent = self.population[index]
        if changed[index, patch.periods].any() or not parent.work.takes(patch):
            return
        child = parent.patched(self._problem, patch)
        if not parent.rank < child.rank:
            self.population[index], changed[index, patch.periods] = child, True
            self._incumbent.offer(child.counts, child.rank)

    def _add(self, member: Individual) -> None:
        self.population = sorted([*self.population, member], key=lambda member: member.rank)
        del self.population[self.tuning.population :]
        self._incumbent.offer(member.counts, member.rank)

    def _initial_member(self, rng: np.random.Generator) -> Individual:
        return initial_member(self._problem, self._relaxed, rng, self.tuning, self._must_end)

    def _repair(self, bounds: OffspringBounds, *stream: int) -> Patch | None:
        return repair(self._problem, bounds, self._stream(*stream, 1), self.tuning, self._must_end)

    def _stream(self, *place: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self._random_seed, spawn_key=place))

    def _all(self, jobs: Iterable[Callable[[], T]]) -> Iterator[T]:
        return in_parallel(jobs, self.tuning.threads, self._pulse)
