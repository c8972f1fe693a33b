"""Crossover: a child takes a run of periods from a second parent."""

from hashlib import blake2b

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import VEHICLE
from quayplan.core.solvers.by_berth.ga.level import Individual, Level
from quayplan.core.solvers.by_berth.ga.mutation import free_between
from quayplan.core.solvers.by_berth.ga.repair import OffspringBounds

_SHORTEST = 2  # periods taken from the second parent
_LONGEST = 8
_MISMATCH = 0.3  # of a container's average cost, for each that the parents have moved by different times
_BLEND_RATE = 0.35
_LOOKS = 60


class DonorSelection:
    """Finds, over the whole population at once, the runs of periods that a parent would gain most from."""

    def __init__(self, level: Level, population: list[Individual], tried: set[bytes]) -> None:
        self._level = level
        self._population = population
        self._tried = tried
        model = level.model
        points = np.array([member.point for member in population])
        v = model.variables
        flaws = points * model.program.cost * model.variables.is_unserved
        self._counts = points[:, v.counts]  # (members, ...)
        self._pace = points[:, v.slot_moves]
        self._cost = model.problem.period_objectives(self._counts)
        self._price = self._cost.sum(axis=1) / np.maximum(self._pace.sum(axis=1), 1)
        # What a call leaves unserved counts in its last period.
        last = np.zeros(len(v.short), dtype=np.int64)
        last[v.call[v.slot_moves]] = v.period[v.slot_moves]
        flawed = _by_period(flaws[:, v.short], last, model.problem.periods)
        self._cost = self._cost + model.problem.cost_unit * flawed
        self._gains: dict[int, Floats] = {}
        room = level.tuning.child_size * model.problem.periods // v.size  # periods
        self._reach = 2 if room >= _SHORTEST + 4 else 1
        self._longest = min(max(room - 2 * self._reach, _SHORTEST), _LONGEST)

    def cross(self, index: int, rng: np.random.Generator) -> OffspringBounds | None:
        """None when no other member has anything that this one has not tried."""
        if index not in self._gains:
            self._gains[index] = self._gains_for(index)
        gains = self._gains[index]
        blend = rng.random() < _BLEND_RATE
        for _look in range(_LOOKS):
            member, start, length = best = np.unravel_index(gains.argmax(), gains.shape)
            if gains[best] <= 1e-6 * self._level.model.problem.cost_unit:
                break
            gains[best] = 0
            taken = range(int(start), int(start + length + _SHORTEST))
            genes = self._counts[[index, int(member)], taken.start : taken.stop].round().astype(np.int64)
            mark = blake2b(genes.tobytes() + bytes([blend]), digest_size=8).digest()
            if mark not in self._tried:
                self._tried.add(mark)
                gains[:, max(start - 3, 0) : taken.stop] = 0  # the next child looks elsewhere
                parent = self._population[index]
                donor = self._population[member]
                seed = int(rng.integers(2**63))
                return _offspring(self._level, parent.point, donor.point, taken, self._reach, blend, seed)
        return None

    def _gains_for(self, index: int) -> Floats:  # (members, first period, length)
        """The cost saved, allowing for more or less work done, less a charge for mismatch at both ends."""
        v = self._level.model.variables
        members, periods = self._cost.shape
        call = v.call[v.slot_moves]
        period = v.period[v.slot_moves]
        price = self._price[index]
        more_work = self._pace - self._pace[index]
        saving = self._cost[index] - self._cost + price * _by_period(more_work, period, periods)
        ahead = np.cumsum(more_work, axis=1)
        ahead -= (ahead - more_work)[:, np.searchsorted(call, call)]  # of the parent, for each call
        last = np.flatnonzero((call[1:] == call[:-1]) & (period[1:] != period[:-1]))
        charge = _MISMATCH * price * _by_period(np.abs(ahead[:, last]), period[last], periods)
        saved, charge = (np.hstack((np.zeros((members, 1)), a)) for a in (np.cumsum(saving, axis=1), charge))
        start = np.arange(periods)[:, None]
        end = np.minimum(start + np.arange(_SHORTEST, self._longest + 1), periods)
        return saved[:, end] - saved[:, start] - charge[:, start] - charge[:, end]


def _by_period(values: Floats, period: Ints, periods: int) -> Floats:  # (members, periods)
    places = np.arange(len(values))[:, None] * periods + period
    totals = np.bincount(places.ravel(), values.ravel(), len(values) * periods)
    return totals.astype(np.float64).reshape(-1, periods)


def _offspring(
    level: Level, parent: Floats, donor: Floats, taken: range, reach: int, blend: bool, seed: int
) -> OffspringBounds:
    """One period on either side of the run is drawn again, so that the two parents' work fits together.

    Work may shift over `reach` periods on either side.
    """
    v = level.model.variables
    ours = parent[v.decisions]
    theirs = donor[v.decisions]
    period = v.period[v.decisions]
    integer = level.integer[v.decisions]
    inside, near = ((taken.start - seam <= period) & (period < taken.stop + seam) for seam in (0, 1))
    least = level.program.lower[v.decisions]
    most = level.program.upper[v.decisions]
    lower = np.where(near | ~integer, least, ours)
    upper = np.where(near | ~integer, most, ours)
    free = free_between(level, parent, range(taken.start - reach, taken.stop + reach))
    if not blend:
        return OffspringBounds(parent, free, np.where(inside & integer, theirs, lower), upper, None, seed)
    # Each count of cranes lies between the parents' own. The vehicles follow.
    cranes = near & integer & (level.model.kind[v.decisions] != VEHICLE)
    lower = np.where(cranes, np.minimum(ours, theirs), lower)
    upper = np.where(cranes, np.maximum(ours, theirs), upper)
    return OffspringBounds(parent, free, lower, upper, np.where(inside, theirs, ours), seed)
