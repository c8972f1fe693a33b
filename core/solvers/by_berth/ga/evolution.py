"""One level's population, and one generation after another."""

from collections.abc import Callable, Iterator

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.solvers.by_berth.ga.crossover import DonorSelection
from quayplan.core.solvers.by_berth.ga.initial_population import Rounding, round_run, runs_of
from quayplan.core.solvers.by_berth.ga.level import Individual, Level
from quayplan.core.solvers.by_berth.ga.mutation import mutate
from quayplan.core.solvers.by_berth.ga.repair import OffspringBounds, Patch, repair
from quayplan.core.solvers.rank import Rank
from quayplan.core.solvers.workers.pool import Pool

_RESCUE_RATE = 0.8
_FADE = 0.85
_LEAST_RESCUE_RATE = 0.2
_MENDING_ROUNDS = 3
_MENDING_BROOD = 4
_LEAST_BROOD = 12  # children in a generation; a longer horizon has one for every two periods


class Evolution:
    """All chance is drawn here, before a job goes out, so cores and timing never change the result.

    Each step raises `Interrupted` once the run must end. Every better member has then been to `on_member`.
    """

    def __init__(
        self,
        level: Level,
        size: int,
        pool: Pool,
        rng: np.random.Generator,
        on_member: Callable[[Individual], object],
    ) -> None:
        self.level = level
        self._size = size
        self._pool = pool
        self._rng = rng
        self._on_member = on_member
        self._crosses_tried: set[bytes] = set()
        self.population: list[Individual] = []  # the best first
        self.history: list[Rank] = []  # the best before each generation, and after the last

    @property
    def best(self) -> Individual:
        """The member that ranks first."""
        return self.population[0]

    def seed(
        self, starts: list[tuple[Floats, bool]], on_step: Callable[[Floats], object] | None = None
    ) -> None:
        """Add members, each rounded from a fractional point. True beside it keeps that one's quay cranes.

        `on_step` gets the first of them while it is only partly rounded.
        """
        points = [point for point, _keep in starts]
        runs = runs_of(self.level)
        for periods in runs:
            steps = [
                Rounding(point, periods, int(self._rng.integers(2**63)), keep)
                for point, (_start, keep) in zip(points, starts, strict=True)
            ]
            for k, patch in enumerate(self._pool.map(round_run, self.level, steps)):
                points[k] = patch.applied_to(points[k])
                if periods is runs[-1]:
                    self.adopt(points[k])
                elif on_step and k == 0:
                    on_step(points[k])

    def adopt(self, point: Floats) -> None:
        """Let an integer point into the population, if it is better than the worst."""
        member = self.level.individual(point)
        self.population = sorted([*self.population, member], key=lambda member: member.rank)[: self._size]
        self._on_member(member)

    def mend(self) -> None:
        """Draw again only where the best leaves ships short, for as long as that helps."""
        for _round in range(_MENDING_ROUNDS):
            if (before := self.best).rank.complete:
                return
            brood = [mutate(self.level, before, self._rng, 1.0) for _child in range(_MENDING_BROOD)]
            for patch in filter(None, self._pool.map(repair, self.level, brood)):
                self.take(0, patch, only_if_better=True)
            if not before.rank.flaws_exceed(self.best.rank):
                return

    def breed(self, *, rescues: bool = True) -> None:
        """One generation. A child that is no worse takes its parent's place, which keeps the lines apart.

        Without `rescues`, mutation pays no special heed to ships that are short.
        """
        self.history = self.history or [self.best.rank]
        brood = list(self._offspring(self._rescue_rate() if rescues else 0.0))
        patches = self._pool.map(repair, self.level, [bounds for _index, bounds in brood])
        try:
            equals = []
            for (index, _bounds), patch in zip(brood, patches, strict=True):
                if patch and not self.take(index, patch, only_if_better=True):
                    equals.append((index, patch))
            for index, patch in equals:
                self.take(index, patch)
        finally:
            self.population.sort(key=lambda member: member.rank)
        self.history.append(self.best.rank)

    def take(self, index: int, patch: Patch, *, only_if_better: bool = False) -> bool:
        """Put a child in its parent's place. Those of one parent all count, as long as they fit together."""
        member = self.population[index]
        child = self.level.individual(patch.applied_to(member.point))
        if not (child.rank < member.rank or not (only_if_better or member.rank < child.rank)):
            return False
        if not self.level.program.rows.touching(patch.variables).hold_at(child.point, 2e-3):
            return False
        self.population[index] = child
        self._on_member(child)
        return True

    def _rescue_rate(self) -> float:
        """A shortfall that will not go gets less and less of the search."""
        stuck = sum(not rank.flaws_exceed(self.best.rank) for rank in self.history[:-1])
        return max(_RESCUE_RATE * _FADE**stuck, _LEAST_RESCUE_RATE)

    def _offspring(self, rescue_rate: float) -> Iterator[tuple[int, OffspringBounds]]:
        rng = self._rng
        tuning = self.level.tuning
        donors = DonorSelection(self.level, self.population, self._crosses_tried)
        for _child in range(max(_LEAST_BROOD, self.level.model.problem.periods // 2)):
            index = int(len(self.population) * rng.random() ** 2)  # the study's rank selection
            if rng.random() >= tuning.mutation_rate and (crossed := donors.cross(index, rng)):
                yield index, crossed
            elif tuning.mutation:
                yield index, mutate(self.level, self.population[index], rng, rescue_rate)
