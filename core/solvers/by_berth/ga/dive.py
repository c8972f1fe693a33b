"""Diving: from a fractional LP solution to integer decisions. Round a few, solve again, and so on."""

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.solvers.by_berth.ga.level import Level
from quayplan.core.solvers.lp import Lp
from quayplan.core.solvers.segment import Segment

_INTEGER = 1e-6
_BATCH = 0.2  # the share of the open decisions, nearest first, that one step may round
_NOISE = 0.1  # on those distances, so that no two dives are alike
_APART = 6  # periods between two quay cranes of one step
_QUAY_UP_FROM = 0.3  # a quay crane is dear, so less than this of one is rounded down
_AGAINST_GUIDE = 0.7  # more than this of a unit is rounded up, whatever the guide has


class Dive:
    """Rounds up the counts nearest to the next unit. The LP then takes the surplus off the others."""

    def __init__(
        self, level: Level, segment: Segment, lp: Lp, integer: Bools, rng: np.random.Generator
    ) -> None:
        """`integer` marks, among the level's variables, those to be rounded."""
        self._lp, self._own = lp, np.flatnonzero(integer[segment.free])
        self._variables = variables = segment.free[self._own]
        self._price, self._kind = level.price[variables], level.kind[variables]
        # One step rounds at most one decision of a kind in a period, and quay cranes only far apart.
        period = level.model.variables.period[variables]
        apart = np.where(self._kind == QUAY_CRANE, (period + rng.integers(_APART)) // _APART, period)
        self._group = apart * 3 + self._kind
        self._lower, self._upper = lp.program.lower[self._own], lp.program.upper[self._own]
        self._noise = _NOISE * rng.random(len(variables))
        self._up_from = np.where(self._kind == QUAY_CRANE, _QUAY_UP_FROM, 0.0)

    def finish(self, guide: Floats | None = None) -> Floats | None:
        """The segment's solution, rounded towards the point `guide` if given. None at the LP's cutoff."""
        while self._lp.value < np.inf:
            point = self._lp.point()
            values = np.clip(point[self._own], self._lower, self._upper)
            below = np.floor(values + _INTEGER)
            fraction = values - below
            if not len(open_ := np.flatnonzero(fraction > _INTEGER)):
                point[self._own] = below
                return point
            up = fraction > self._up_from
            if guide is not None:
                up = (guide[self._variables] > below + 0.5) | (fraction > _AGAINST_GUIDE)
            distance = np.where(up, 1 - fraction, fraction)
            open_ = open_[np.argsort((distance + self._noise)[open_], kind="stable")]
            self._step(open_, below, up, distance)
        return None

    def _step(self, open_: Ints, below: Floats, up: Bools, distance: Floats) -> None:
        """Several at once. If they hinder each other, fewer; at last one, which may go the other way."""
        before, batch = self._lp.value, open_[: int(len(open_) * _BATCH) + 1]
        batch = batch[np.sort(np.unique(self._group[batch], return_index=True)[1])]
        while len(batch) > 1:
            if self._try(batch, below, up[batch]) < before + self._price[batch] @ distance[batch]:
                return self._keep()
            self._lp.bound(self._own[batch], self._lower[batch], self._upper[batch])
            batch = batch[: max(1, len(batch) // 3)]
        first, way = self._try(batch, below, up[batch]), up[batch]
        dear = first > before + self._price[batch[0]] * (1 if way[0] else 0.5)
        if dear and self._try(batch, below, ~way) > first:
            self._try(batch, below, way)
        return self._keep()

    def _try(self, chosen: Ints, below: Floats, up: Bools) -> float:
        lower = np.where(up, below[chosen] + 1, self._lower[chosen])
        upper = np.where(up, self._upper[chosen], below[chosen])
        self._tried = chosen, lower, upper
        self._lp.bound(self._own[chosen], lower, upper)
        return self._lp.solve()

    def _keep(self) -> None:
        chosen, lower, upper = self._tried
        self._lower[chosen], self._upper[chosen] = lower, upper
