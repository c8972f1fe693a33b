"""One population, and one generation after another."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.ga.crossover import crossed
from quayplan.core.solvers.by_ship.ga.mutation import mutated
from quayplan.core.solvers.by_ship.individual import BENT, UNSERVED, Individual
from quayplan.core.solvers.lp import MustEnd
from quayplan.core.solvers.rank import Rank
from quayplan.core.solvers.workers.pool import Pool
from quayplan.core.tolerances import SAME_CONTAINERS, SAME_COST

_BROOD = 12  # children in one job
_LEAST_CHILDREN = 16  # of a member that breeds in a generation; it has one for each call if those are more
_FIRST_GENERATIONS = 2  # in these, the members still differ so much that crossover gains most
_STALL = 6  # generations in which the best has gained less than `_LEAST_GAIN` of its cost
_LEAST_GAIN = 1e-3
_FLAW_GAIN = 25  # times the least gain in cost: the share by which flaws must shrink to count as a gain
_FOR_A_SHORTFALL = 4  # further children for a ship that is short
_FOR_A_BEND = 2
_FADE = 0.7  # the share of those that is left after each generation that did not lessen the flaw
_LEAST_ATTENTION = 0.1

Patch = tuple[Ints, Spans]  # some calls, and their new spans


@dataclass(frozen=True, eq=False)
class Brood:
    """Children of one parent, one around each of some neighbouring calls. Each builds on those before it."""

    parent: Individual
    donor: Individual | None
    calls: Ints
    crosses: Bools  # for each child: whether it is first sought by crossover
    attention: Floats  # for each child: the chance that it is aimed at its call's flaw
    seed: int


def breed(instance: ShipInstance, brood: Brood, must_end: MustEnd) -> list[Patch]:
    """What each child changed, for those that were no worse than their parent."""
    rng = np.random.default_rng(brood.seed)
    parent = brood.parent
    patches = []
    for call, crosses, attention in zip(brood.calls.tolist(), brood.crosses, brood.attention, strict=True):
        born = None
        if crosses and brood.donor:
            born = crossed(instance, parent, brood.donor, call, rng, must_end)
        born = born or mutated(instance, parent, call, rng, must_end, attention)
        if born:
            calls, parent = born
            patches.append((calls, parent.spans_of(calls)))
    return patches


class Evolution:
    """A few lines of descent. Each improves by mutation, and the best takes from the others by crossover.

    All chance is drawn here, before a job goes out, so cores and timing never change the result.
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
        self.attention = np.ones(len(instance.ships.opens))  # that each call gets if it has a flaw, 0 to 1
        self._pool = pool
        self._rng = rng
        self._crossover_rate = crossover_rate
        self._on_member = on_member

    @property
    def best(self) -> Individual:
        """The member that ranks first."""
        return self.population[0]

    @property
    def generations(self) -> int:
        """How many have been bred."""
        return max(len(self.history) - 1, 0)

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
        lines = range(len(self.population) if self._crossover_rate and self._has_stalled() else 1)
        jobs = [(line, brood) for line in lines for brood in self._broods(line, calls)]
        results = self._pool.map(breed, self.instance, [brood for _line, brood in jobs])
        try:
            for (line, _brood), patches in zip(jobs, results, strict=True):
                for patch in patches:
                    self._take(line, patch)
        finally:
            self.population.sort(key=lambda member: member.rank)
        self.history.append(self.best.rank)
        flaws = [UNSERVED, BENT]
        is_unmoved = np.isclose(before.ships[:, flaws], self.best.ships[:, flaws], rtol=0.05).all(axis=1)
        self.attention = np.where(is_unmoved, np.maximum(self.attention * _FADE, _LEAST_ATTENTION), 1.0)

    def _has_stalled(self) -> bool:
        """Until then, the best member's mutants gain more for their time than anything else."""
        return idle_generations(self.history, _LEAST_GAIN) >= _STALL

    def _take(self, line: int, patch: Patch) -> None:
        """Children of one parent all count, as long as they fit together."""
        member = self.population[line]
        child = member.with_ships(self.instance, *patch)
        if child.keeps_limits and not member.rank < child.rank:
            self.population[line] = child
            self._on_member(child)

    def _broods(self, line: int, calls: Ints) -> Iterator[Brood]:
        """One member's children, in broods of neighbours in time, so that two broods seldom meet."""
        rng = self._rng
        parent = self.population[line]
        count = max(len(calls), _LEAST_CHILDREN)
        around = np.resize(rng.permutation(calls), count)
        if not line:
            around = np.concatenate((around, rng.permutation(self._for_flaws(calls))[:count]))
        ships = self.instance.ships
        around = around[np.argsort((ships.opens + ships.closes)[around], kind="stable")]
        takes_from_others = not line and (self.generations < _FIRST_GENERATIONS or self._has_stalled())
        donors = self.population[1:] if takes_from_others else []
        for brood in np.array_split(around, max(2, round(len(around) / _BROOD))):
            donor = donors[rng.integers(len(donors))] if donors else None
            crosses = rng.random(len(brood)) < self._crossover_rate
            in_turn = rng.permutation(brood)
            yield Brood(parent, donor, in_turn, crosses, self.attention[in_turn], int(rng.integers(2**63)))

    def _for_flaws(self, calls: Ints) -> Ints:
        """The calls that have a flaw in the best member, each as often as it gets a further child."""
        flawed = np.intersect1d(self.best.flawed, calls)
        only_bends = (self.best.ships[flawed, BENT] > 0) & (self.best.ships[flawed, UNSERVED] == 0)
        children = np.where(only_bends, _FOR_A_BEND, _FOR_A_SHORTFALL) * self.attention[flawed]
        return np.repeat(flawed, self._rng.poisson(children))


def idle_generations(history: list[Rank], least_gain: float) -> int:
    """For how many of the last generations the best has together gained less than this share."""
    flaws_left = 1 - _FLAW_GAIN * least_gain
    idle = 0
    for before in reversed(history[:-1]):
        now = history[-1]
        if now.unserved < before.unserved * flaws_left - SAME_CONTAINERS:
            break
        if now.bent < before.bent * flaws_left - NEGLIGIBLE_BEND:
            break
        if now.cost < before.cost * (1 - least_gain - SAME_COST):
            break
        idle += 1
    return idle
