"""Crossover: a child takes a run of whole periods from a second parent."""

from hashlib import blake2b

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import VEHICLE
from quayplan.core.solvers.ga.individual import Individual
from quayplan.core.solvers.ga.repair import OffspringBounds
from quayplan.core.solvers.problem import Problem

_SHORTEST, _LONGEST = 2, 8  # periods taken from the second parent
_MISMATCH = 0.3  # of a container's average cost, for each that the parents have moved by different times
_BLEND_RATE = 0.35
_LOOKS = 60


class DonorSelection:
    """Finds, over the whole population at once, the runs of periods that a parent would gain most from."""

    def __init__(self, problem: Problem, population: list[Individual], tried: set[bytes]) -> None:
        self._problem, self._population, self._tried = problem, population, tried
        self._cost = problem.period_objectives(np.array([member.counts for member in population]))
        self._pace = np.array(
            [member.work.moves.sum(axis=1) for member in population]
        )  # (members, call-slots)
        self._promise: dict[int, Floats] = {}

    def cross(self, index: int, rng: np.random.Generator) -> OffspringBounds | None:
        """None when no other member has anything that this one has not tried."""
        if index not in self._promise:
            self._promise[index] = self._promise_for(index)
        promise, parent = self._promise[index], self._population[index]
        blend = rng.random() < _BLEND_RATE
        for _look in range(_LOOKS):
            member, start, length = best = np.unravel_index(promise.argmax(), promise.shape)
            if promise[best] <= 0:
                break
            promise[best] = 0
            donor, periods = self._population[member], slice(int(start), int(start + length + _SHORTEST))
            genes = parent.counts[periods].tobytes() + donor.counts[periods].tobytes()
            mark = blake2b(genes + bytes([blend]), digest_size=8).digest()
            if mark not in self._tried:
                self._tried.add(mark)
                promise[:, max(start - 3, 0) : periods.stop] = 0  # the next child looks elsewhere
                return _bounds(self._problem, parent, donor, periods, blend)
        return None

    def _promise_for(self, index: int) -> Floats:  # (members, first period, length)
        """The cost saved, allowing for more or less work done, less a charge for mismatch at both ends."""
        call, slot = self._problem.call_slots
        period, (members, periods) = self._problem.slot_period[slot], self._cost.shape
        price = self._cost[index].sum() / max(self._pace[index].sum(), 1)
        more_work = self._pace - self._pace[index]
        saving = self._cost[index] - self._cost + price * _by_period(more_work, period, periods)
        ahead = np.cumsum(more_work, axis=1)
        ahead -= (ahead - more_work)[:, np.searchsorted(call, call)]  # of the parent, for each call
        last = np.flatnonzero((call[1:] == call[:-1]) & (period[1:] != period[:-1]))
        mismatch = _MISMATCH * price * _by_period(np.abs(ahead[:, last]), period[last], periods)
        saved, mismatch = (
            np.hstack((np.zeros((members, 1)), a)) for a in (np.cumsum(saving, axis=1), mismatch)
        )
        start = np.arange(periods)[:, None]
        end = np.minimum(start + np.arange(_SHORTEST, _LONGEST + 1), periods)
        return saved[:, end] - saved[:, start] - mismatch[:, start] - mismatch[:, end]


def _by_period(values: Floats, period: Ints, periods: int) -> Floats:  # (members, periods)
    places = np.arange(len(values))[:, None] * periods + period
    totals = np.bincount(places.ravel(), values.ravel(), len(values) * periods)
    return totals.astype(np.float64).reshape(-1, periods)


def _bounds(
    problem: Problem, parent: Individual, donor: Individual, taken: slice, blend: bool
) -> OffspringBounds:
    """One period on either side of the run is drawn again, so that the two parents' work fits together."""
    segment = slice(max(taken.start - 2, 0), taken.stop + 2)
    ours, theirs = parent.counts[segment], donor.counts[segment]
    period = np.arange(len(ours))[:, None] + segment.start
    inside, near = ((taken.start - seam <= period) & (period < taken.stop + seam) for seam in (0, 1))
    lower, upper = np.where(near, problem.lower[segment], ours), np.where(near, problem.upper[segment], ours)
    if not blend:
        return OffspringBounds(parent, segment, np.where(inside, theirs, lower), upper)
    # Each count of cranes lies between the parents' own. The AGVs follow.
    cranes = near & (problem.layout.kinds != VEHICLE)
    lower, upper = (
        np.where(cranes, np.minimum(ours, theirs), lower),
        np.where(cranes, np.maximum(ours, theirs), upper),
    )
    return OffspringBounds(parent, segment, lower, upper, np.where(inside, theirs, ours))
