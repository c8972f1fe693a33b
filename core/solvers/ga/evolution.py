"""The population, and one generation after another."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np

from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.solvers.evaluate import rank_of
from quayplan.core.solvers.ga.crossover import Matchmaker
from quayplan.core.solvers.ga.individual import Individual, Patch
from quayplan.core.solvers.ga.mutation import mutate
from quayplan.core.solvers.ga.outline import Outline, pieces
from quayplan.core.solvers.ga.repair import Embryo, develop
from quayplan.core.solvers.ga.seeding import seed
from quayplan.core.solvers.ga.stop import idle_generations
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.incumbent import Incumbent
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.rank import Rank
from quayplan.core.solvers.workers import in_parallel

T = TypeVar("T")
_LEAST_BROOD = 12  # children in a generation; a longer horizon has one for every two periods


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
        self._outline, self._pieces = Outline.even(problem), pieces(problem)
        self._seeds_made = 0
        self._crosses_tried: set[bytes] = set()
        self._history: list[Rank] = []  # the best after each generation
        self.tuning = tuning
        self.population: list[Individual] = []  # the best first
        self.generation = 0
        self.idle = 0  # generations since the best plan last made a real gain

    @property
    def mean_cost(self) -> float | None:
        costs = [self._problem.shift_cost(member.counts) for member in self.population]
        return sum(costs) / len(costs) if costs else None

    def sketch(self) -> None:
        """Solve the outline. Rounded up, it is a first plan to fall back on."""
        problem, even = self._problem, self._outline
        jobs = (partial(even.solve_piece, problem, piece, self._must_end) for piece in self._pieces)
        patches, roomy = zip(*self._all(jobs), strict=True)
        self._outline, counts = even.patched(patches), problem.rounded_up(np.vstack(roomy))
        if len(patches) == 1:  # the whole LP's cost is a first bound
            self._incumbent.raise_bound(problem.objective(self._outline.counts))
        self._incumbent.offer(counts, rank_of(problem, counts))

    def sow(self, count: int) -> None:
        streams = [self._stream(0, self._seeds_made + k) for k in range(count)]
        self._seeds_made += count
        for member in self._all(partial(self._seed, rng) for rng in streams):
            self._add(member)

    def adopt(self, counts: Ints) -> None:
        """Let a plan from elsewhere into the population."""
        if not any(np.array_equal(counts, member.counts) for member in self.population):
            self._add(Individual.evaluated(self._problem, counts))

    def bound(self) -> None:
        jobs = (
            partial(self._outline.piece_bound, self._problem, piece, self._must_end) for piece in self._pieces
        )
        self._incumbent.raise_bound(sum(self._all(jobs)))

    def breed(self) -> None:
        """One generation. A child that is no worse takes its parent's place, which keeps the lines apart."""
        number = self.generation + 1
        self._history = self._history or [self.population[0].rank]
        brood = list(self._conceive(self._stream(number)))
        jobs = (partial(self._develop, embryo, number, k) for k, (_index, embryo) in enumerate(brood))
        changed = np.zeros((len(self.population), len(self._problem.cost)), dtype=np.bool_)
        try:
            equals = []
            for (index, embryo), patch in zip(brood, self._all(jobs), strict=True):
                if patch and embryo.parent.patched(self._problem, patch).rank < embryo.parent.rank:
                    self._merge(index, patch, changed)
                elif patch:
                    equals.append((index, patch))
            for index, patch in equals:
                self._merge(index, patch, changed)
        finally:
            self.population.sort(key=lambda member: member.rank)
        self._history.append(self.population[0].rank)
        self.generation, self.idle = number, idle_generations(self._history, self.tuning)

    def _conceive(self, rng: np.random.Generator) -> Iterator[tuple[int, Embryo]]:
        matchmaker = Matchmaker(self._problem, self.population, self._crosses_tried)
        rescue_rate = (
            0.8 if self._outline.work.unserved.sum() < NEGLIGIBLE else 0.2
        )  # higher if all can be served
        for _child in range(max(_LEAST_BROOD, len(self._problem.cost) // 2)):
            index = int(len(self.population) * rng.random() ** 2)  # the study's rank selection
            if rng.random() >= self.tuning.mutation_rate and (crossed := matchmaker.cross(index, rng)):
                yield index, crossed
            elif self.tuning.mutation:
                yield index, mutate(self._problem, self.population[index], rng, rescue_rate)

    def _merge(self, index: int, patch: Patch, changed: Bools) -> None:
        """Children of one parent that differ from it in separate stretches all count."""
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

    def _seed(self, rng: np.random.Generator) -> Individual:
        return seed(self._problem, self._outline, rng, self.tuning, self._must_end)

    def _develop(self, embryo: Embryo, *stream: int) -> Patch | None:
        return develop(self._problem, embryo, self._stream(*stream, 1), self.tuning, self._must_end)

    def _stream(self, *place: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self._random_seed, spawn_key=place))

    def _all(self, jobs: Iterable[Callable[[], T]]) -> Iterator[T]:
        return in_parallel(jobs, self.tuning.threads, self._pulse)
