"""One population, and one generation after another."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Ints
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.ga.crossover import crossed
from quayplan.core.solvers.by_ship.ga.mutation import mutated
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.lp import MustEnd
from quayplan.core.solvers.rank import Rank
from quayplan.core.solvers.workers.pool import Pool

_BROOD = 12  # children in one job
_FOR_A_FLAW = 3  # further children for a ship with a flaw
_LEAST_BROOD = 8  # children in a generation; more ships have more
_FADE = (
    0.8  # a ship's flaw gets this share of its last attention after each generation that did not lessen it
)

Patch = tuple[Ints, Spans]  # some calls, and their new spans


@dataclass(frozen=True, eq=False)
class Brood:
    """Children of one parent, one around each of some neighbouring calls. Each builds on those before it."""

    parent: Individual
    donor: Individual | None
    calls: Ints
    crosses: Ints  # for each child: 1 if it is first sought by crossover
    seed: int


def breed(instance: ShipInstance, brood: Brood, must_end: MustEnd) -> list[Patch]:
    """What each child changed, for those that were no worse than their parent."""
    rng = np.random.default_rng(brood.seed)
    parent = brood.parent
    patches = []
    for call, crosses in zip(brood.calls.tolist(), brood.crosses.tolist(), strict=True):
        born = (
            crossed(instance, parent, brood.donor, call, rng, must_end) if crosses and brood.donor else None
        )
        born = born or mutated(instance, parent, call, rng, must_end)
        if born:
            calls, parent = born
            patches.append((calls, parent.spans_of(calls)))
    return patches


class Evolution:
    """All chance is drawn here, before a job goes out, so cores and timing never change the result.

    A generation raises `Interrupted` once the run must end. Every better member has then been to `on_member`.
    """

    def __init__(
        self,
        instance: ShipInstance,
        pool: Pool,
        rng: np.random.Generator,
        crossover_rate: float,
        on_member: Callable[[Individual], object],
    ) -> None:
        self.instance = instance
        self.population: list[Individual] = []  # the best first
        self.history: list[Rank] = []  # the best before each generation, and after the last
        self._pool = pool
        self._rng = rng
        self._crossover_rate = crossover_rate
        self._on_member = on_member
        self._attention = np.ones(len(instance.ships.opens))

    @property
    def best(self) -> Individual:
        """The member that ranks first."""
        return self.population[0]

    def adopt(self, member: Individual) -> None:
        """Let a member in, if it keeps the limits."""
        if member.keeps_limits:
            self.population = sorted([*self.population, member], key=lambda member: member.rank)
            self._on_member(member)

    def shrink(self, size: int) -> None:
        """Keep only the best members."""
        del self.population[size:]

    def advance(self, calls: Ints) -> None:
        """One generation, around these calls. A child replaces its own parent, so the lines stay apart."""
        before = self.best
        self.history = self.history or [before.rank]
        jobs = list(self._broods(calls))
        results = self._pool.map(breed, self.instance, [brood for _index, brood in jobs])
        try:
            for (index, _brood), patches in zip(jobs, results, strict=True):
                for patch in patches:
                    self._take(index, patch)
        finally:
            self.population.sort(key=lambda member: member.rank)
        self.history.append(self.best.rank)
        unmoved = np.isclose(before.ships[:, :3], self.best.ships[:, :3]).all(axis=1)
        self._attention = np.where(unmoved, np.maximum(self._attention * _FADE, 0.15), 1.0)

    def _take(self, index: int, patch: Patch) -> None:
        """Children of one parent all count, as long as they fit together."""
        member = self.population[index]
        child = member.with_ships(self.instance, *patch)
        if child.keeps_limits and not member.rank < child.rank:
            self.population[index] = child
            self._on_member(child)

    def _broods(self, calls: Ints) -> Iterator[tuple[int, Brood]]:
        """A child for each call, and more for each that has a flaw, in broods of neighbours in time."""
        rng = self._rng
        ships = self.instance.ships
        flawed = np.intersect1d(self.best.flawed, calls)
        more = np.repeat(flawed, rng.poisson(_FOR_A_FLAW * self._attention[flawed]))
        if len(more) > len(calls) + _LEAST_BROOD:
            more = rng.choice(more, len(calls) + _LEAST_BROOD, replace=False)
        around = np.concatenate((np.resize(calls, max(len(calls), _LEAST_BROOD)), more))
        around = around[np.argsort((ships.opens + ships.closes)[around], kind="stable")]
        around = np.roll(around, rng.integers(_BROOD))
        broods = np.array_split(around, max(2, round(len(around) / _BROOD / 2) * 2))
        size = len(self.population)
        for brood in broods:
            index = int(size * rng.random() ** 2)  # the study's selection by rank
            donor = self.population[(index + rng.integers(1, size)) % size] if size > 1 else None
            crosses = (rng.random(len(brood)) < self._crossover_rate).astype(np.int64)
            yield (
                index,
                Brood(
                    self.population[index], donor, rng.permutation(brood), crosses, int(rng.integers(2**63))
                ),
            )
