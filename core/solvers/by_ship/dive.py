"""Whole numbers from a linear program: round a few variables, solve again from that basis, and so on."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.solvers.linear import LinearProgram
from quayplan.core.solvers.lp import Lp, MustEnd
from quayplan.core.tolerances import WHOLE

_NOISE = 0.2  # added at most to a variable's distance from a whole number, so that dives differ
_ROUND_UP_ABOVE = 0.5
_SMALL_LOSS = 0.05  # shifts of the dearest crew: a rounding that costs more is also tried the other way
_ROUNDS = 6  # about this many batches settle the variables that are fractions now


def dive(
    program: LinearProgram,
    groups: Sequence[Ints],
    rng: np.random.Generator,
    must_end: MustEnd,
    cutoff: float = math.inf,
) -> Floats | None:
    """A solution in which the groups' variables are whole, rounded one group after another.

    None if the dive reaches a dead end, or shows that its solution would cost `cutoff` or more.
    """
    rounding = _Rounding(program, must_end, cutoff)
    while rounding.value < math.inf:
        point = rounding.lp.point()
        distance = np.abs(point - np.round(point))
        fractions = next((found for group in groups if len(found := group[distance[group] > WHOLE])), None)
        if fractions is None:
            return point
        order = np.argsort(distance[fractions] + _NOISE * rng.random(len(fractions)))
        batch = fractions[order[: math.ceil(len(fractions) / _ROUNDS)]]
        rounding.round(batch, point[batch])
    return None


class _Rounding:
    """A program with the bounds that have been set so far, and its least cost under them."""

    def __init__(self, program: LinearProgram, must_end: MustEnd, cutoff: float) -> None:
        self.lp = Lp(program, must_end, cutoff)
        self._lower = program.lower.copy()
        self._upper = program.upper.copy()
        self.value = self.lp.solve()

    def round(self, variables: Ints, values: Floats) -> None:
        """Round these to the nearest. If that costs much, only the first, and whichever way is cheaper."""
        up = values - np.floor(values) > _ROUND_UP_ABOVE
        while len(variables) > 1:
            if self._try(variables, values, up) <= self.value + _SMALL_LOSS * len(variables):
                return self._keep(variables, values, up)
            self.lp.bound(variables, self._lower[variables], self._upper[variables])
            fewer = max(1, len(variables) // 3)
            variables, values, up = variables[:fewer], values[:fewer], up[:fewer]
        nearest = self._try(variables, values, up)
        if nearest > self.value + _SMALL_LOSS:
            if self._try(variables, values, ~up) <= nearest:
                up = ~up
            else:
                self._try(variables, values, up)
        return self._keep(variables, values, up)

    def _bounds(self, variables: Ints, values: Floats, up: Bools) -> tuple[Floats, Floats]:
        lower = np.where(up, np.ceil(values), self._lower[variables])
        upper = np.where(up, self._upper[variables], np.floor(values))
        return lower, upper

    def _try(self, variables: Ints, values: Floats, up: Bools) -> float:
        self.lp.bound(variables, *self._bounds(variables, values, up))
        return self.lp.solve()

    def _keep(self, variables: Ints, values: Floats, up: Bools) -> None:
        self._lower[variables], self._upper[variables] = self._bounds(variables, values, up)
        self.value = self.lp.value
