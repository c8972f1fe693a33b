"""Whole numbers from a linear program: round a few variables, solve again from that basis, and so on."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.solvers.linear import LinearProgram
from quayplan.core.solvers.lp import Lp, MustEnd
from quayplan.core.tolerances import WHOLE

_NOISE = 0.2  # added at most to a variable's distance from a whole number, so that dives differ
_BATCHES = 6  # about so many settle the variables that are fractions now


@dataclass(frozen=True, eq=False)
class Group:
    """Variables that are to be whole."""

    variables: Ints
    small_loss: float  # a rounding that costs more than this is also tried the other way


def dive(
    program: LinearProgram,
    groups: Sequence[Group],
    rng: np.random.Generator,
    must_end: MustEnd,
    cutoff: float = math.inf,
) -> Floats | None:
    """A solution in which the groups' variables are whole. An earlier group is always rounded first.

    None if the dive reaches a dead end, or shows that its solution would cost `cutoff` or more.
    """
    lp = Lp(program, must_end, cutoff)
    lp.solve()
    while lp.value < math.inf:
        point = lp.point()
        distance = np.abs(point - np.round(point))
        group = next((group for group in groups if (distance[group.variables] > WHOLE).any()), None)
        if group is None:
            return point
        fractions = group.variables[distance[group.variables] > WHOLE]
        order = np.argsort(distance[fractions] + _NOISE * rng.random(len(fractions)))
        batch = fractions[order[: math.ceil(len(fractions) / _BATCHES)]]
        _round(lp, batch, point[batch], group.small_loss)
    return None


def _round(lp: Lp, variables: Ints, values: Floats, small_loss: float) -> None:
    """Round these to the nearest. If that costs much, round only the first, whichever way is cheaper."""
    before = lp.value
    lower = lp.lower[variables]
    upper = lp.upper[variables]

    def cost_of(up: Bools) -> float:
        """With as many of the first variables rounded as `up` has entries, and the others as they were."""
        new_lower = lower.copy()
        new_upper = upper.copy()
        new_lower[: len(up)][up] = np.ceil(values[: len(up)][up])
        new_upper[: len(up)][~up] = np.floor(values[: len(up)][~up])
        lp.bound(variables, new_lower, new_upper)
        return lp.solve()

    nearest = np.round(values) > values
    while (cost := cost_of(nearest)) > before + small_loss * len(nearest):
        if len(nearest) == 1:
            if cost_of(~nearest) > cost < math.inf:
                cost_of(nearest)
            return
        nearest = nearest[: max(1, len(nearest) // 3)]
