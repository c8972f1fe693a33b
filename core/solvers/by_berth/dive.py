"""Diving: from a fractional LP solution to integer decisions. Round a few, solve again, and so on."""

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import KINDS, QUAY_CRANE
from quayplan.core.solvers.by_berth.formulation import Formulation
from quayplan.core.solvers.lp import Lp
from quayplan.core.solvers.segment import Segment
from quayplan.core.tolerances import WHOLE

_BATCH = 0.2  # the share of the open decisions, nearest first, that one step may round
_NOISE = 0.1  # on those distances, so that no two dives are alike
_APART = 6  # periods between two quay cranes of one step
_QUAY_UP_FROM = 0.3  # a quay crane is dear, so less than this of one is rounded down
_AGAINST_GUIDE = 0.7  # more than this of a unit is rounded up, whatever the guide has


class Dive:
    """Rounds up the counts nearest to the next unit. The LP then takes the surplus off the others."""

    def __init__(
        self, model: Formulation, segment: Segment, lp: Lp, integer: Bools, rng: np.random.Generator
    ) -> None:
        """`lp` is the segment's, solved. `integer` marks, among the model's variables, those to round."""
        self._lp = lp
        self._columns = np.flatnonzero(integer[segment.free])  # of the LP
        self._variables = segment.free[self._columns]  # the same, by the model's numbers
        self._price = model.price[self._variables]
        self._lower = lp.lower[self._columns]
        self._upper = lp.upper[self._columns]
        # One step rounds at most one decision of a kind in a period, and quay cranes only far apart.
        kind = model.kind[self._variables]
        period = model.variables.period[self._variables]
        apart = np.where(kind == QUAY_CRANE, (period + rng.integers(_APART)) // _APART, period)
        self._group = apart * len(KINDS) + kind
        self._noise = _NOISE * rng.random(len(self._variables))
        self._up_from = np.where(kind == QUAY_CRANE, _QUAY_UP_FROM, 0.0)

    def finish(self, guide: Floats | None = None) -> Floats | None:
        """The segment's solution, rounded towards the point `guide` if given.

        None at a dead end, or at the LP's cutoff. The LP is left with the bounds that the dive has set.
        """
        while self._lp.value < np.inf:
            point = self._lp.point()
            values = np.clip(point[self._columns], self._lower, self._upper)
            below = np.floor(values + WHOLE)
            fraction = values - below
            fractional = np.flatnonzero(fraction > WHOLE)
            if not len(fractional):
                point[self._columns] = below
                return point
            up = fraction > self._up_from
            if guide is not None:
                up = (guide[self._variables] > below + 0.5) | (fraction > _AGAINST_GUIDE)
            distance = np.where(up, 1 - fraction, fraction)
            nearest_first = fractional[np.argsort((distance + self._noise)[fractional], kind="stable")]
            self._step(nearest_first, below, up, distance)
            self._lower = self._lp.lower[self._columns]
            self._upper = self._lp.upper[self._columns]
        return None

    def _step(self, fractional: Ints, below: Floats, up: Bools, distance: Floats) -> None:
        """Several at once. If they hinder each other, fewer; at last one, which may go the other way."""
        before = self._lp.value
        batch = fractional[: int(len(fractional) * _BATCH) + 1]
        batch = batch[np.sort(np.unique(self._group[batch], return_index=True)[1])]
        while len(batch) > 1:
            if self._round(batch, below, up[batch]) < before + self._price[batch] @ distance[batch]:
                return
            self._lp.bound(self._columns[batch], self._lower[batch], self._upper[batch])
            batch = batch[: max(1, len(batch) // 3)]
        way = up[batch]
        cost = self._round(batch, below, way)
        is_dear = cost > before + self._price[batch[0]] * (1 if way[0] else 0.5)
        if is_dear and self._round(batch, below, ~way) > cost:
            self._round(batch, below, way)

    def _round(self, chosen: Ints, below: Floats, up: Bools) -> float:
        """The LP's cost with some decisions bounded to their next whole number up or down."""
        lower = np.where(up, below[chosen] + 1, self._lower[chosen])
        upper = np.where(up, self._upper[chosen], below[chosen])
        self._lp.bound(self._columns[chosen], lower, upper)
        return self._lp.solve()
