"""From a fractional LP solution to integer counts: round a few, solve again, and so on."""

from collections.abc import Callable

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.solvers.cuts import MirCuts
from quayplan.core.solvers.relaxation import Relaxation

_LONGEST_RUN, _FEW_UNITS, _ROUNDS = 6, 2, 4  # cuts
_NOISE = 0.2  # on the order of rounding, so that no two dives are alike
_BATCH = 0.2  # of the fractional AGV or yard crane counts, rounded in one step
_DEAD_END = 10.0  # a rise in cost, in units, that only stranded containers explain
_RETREATS, _RETREAT = 8, 3  # how often a dive backs out of a dead end, and how many periods to either side
_AGAINST_GUIDE = 0.7  # a fraction above this is rounded up whatever the guide says


class Dive:
    """Rounds up the counts nearest to the next unit. The LP then takes the surplus off the others."""

    def __init__(self, lp: Relaxation, rng: np.random.Generator, *, cuts: bool) -> None:
        problem = lp.model.problem
        periods, self._width = problem.cost.shape
        self._lp, self._retreats = lp, _RETREATS
        self._lower, self._upper = (
            bound.ravel().astype(np.float64) for bound in (problem.lower, problem.upper)
        )
        self._cost = (problem.cost + problem.change_cost[:, None]).ravel() / problem.cost_unit
        self._kind = np.tile(problem.layout.kinds, periods)
        self._noise = _NOISE * rng.random(len(self._kind))
        if cuts:
            lp.tighten(MirCuts(lp.model, _LONGEST_RUN, _FEW_UNITS), _ROUNDS)

    def reaches(self, integer: Bools, guide: Ints | None = None) -> bool:
        """Round the cells marked `integer`, towards `guide` if given. False at the LP's cutoff."""
        return self._round(lambda _counts: integer, guide)

    def makes_room(self) -> bool:
        """Round only until all that is left can be rounded up within the shared limits."""
        problem = self._lp.model.problem

        def crowded(counts: Floats) -> Bools:
            needed = np.ceil(counts - 1e-6).reshape(problem.cost.shape) @ problem.members.T
            return (needed > problem.available) @ problem.members

        return self._round(crowded, None)

    def _round(self, wanted: Callable[[Floats], Bools], guide: Ints | None) -> bool:
        while self._lp.value < np.inf:
            counts = np.clip(self._lp.counts(), self._lower, self._upper)
            below = np.floor(counts + 1e-6)
            fraction = counts - below
            cells = np.flatnonzero(wanted(counts).ravel() & (fraction > 1e-6))
            if not len(cells):
                return True
            up = (fraction > 0) if guide is None else (guide.ravel() > below) | (fraction > _AGAINST_GUIDE)
            distance = np.where(up, 1 - fraction, fraction)
            cells = cells[np.argsort((distance + self._noise)[cells], kind="stable")]
            before = self._lp.value
            if not self._round_several(cells, below, up, distance):
                self._round_one(cells[:1], below, up, before)
                if self._retreats and before + _DEAD_END < self._lp.value < np.inf:
                    self._retreat(cells[:1], below, up)
        return False

    def _round_several(self, cells: Ints, below: Floats, up: Bools, distance: Floats) -> bool:
        """Several cheap cells at once, one in a period. Undone if they get in each other's way."""
        cells = cells[self._kind[cells] == self._kind[cells[0]]]
        cells = cells[: int(len(cells) * _BATCH) + 1]
        cells = cells[np.unique(cells // self._width, return_index=True)[1]]
        if len(cells) == 1 or self._kind[cells[0]] == QUAY_CRANE:
            return False
        most = self._lp.value + self._cost[cells] @ distance[cells] + 1e-9
        if self._try(cells, below, up[cells]) < most:
            self._keep()
            return True
        self._lp.bound(cells, self._lower[cells], self._upper[cells])
        return False

    def _round_one(self, cell: Ints, below: Floats, up: Bools, before: float) -> None:
        """The other way is tried only when the first costs more than the unit itself."""
        first = self._try(cell, below, up[cell])
        if first > before + self._cost[cell[0]] + 1e-9 and self._try(cell, below, ~up[cell]) > first:
            self._try(cell, below, up[cell])
        self._keep()

    def _retreat(self, cell: Ints, below: Floats, up: Bools) -> None:
        """Either way strands containers: take back the roundings around this cell, and round it first."""
        self._retreats -= 1
        problem, period = self._lp.model.problem, np.arange(len(self._lower)) // self._width
        near = np.flatnonzero(np.abs(period - period[cell]) <= _RETREAT)
        self._lower[near], self._upper[near] = problem.lower.ravel()[near], problem.upper.ravel()[near]
        self._lp.bound(near, self._lower[near], self._upper[near])
        self._round_one(cell, below, up, self._lp.solve())

    def _try(self, cells: Ints, below: Floats, up: Bools) -> float:
        lower = np.where(up, below[cells] + 1, self._lower[cells])
        upper = np.where(up, self._upper[cells], below[cells])
        self._tried = cells, lower, upper
        self._lp.bound(cells, lower, upper)
        return self._lp.solve()

    def _keep(self) -> None:
        cells, lower, upper = self._tried
        self._lower[cells], self._upper[cells] = lower, upper
