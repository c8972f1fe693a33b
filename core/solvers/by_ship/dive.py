"""Whole numbers from a linear program: round a few variables, solve again from that basis, and so on."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.linear import LinearProgram
from quayplan.core.solvers.lp import Lp, MustEnd
from quayplan.core.tolerances import WHOLE

_NOISE = 0.2  # added at most to a variable's distance from a whole number, so that dives differ
_BATCHES = 4  # about so many settle the variables that are fractions now
_TWINS = 0.1  # variables whose values differ by less are rounded the same way


@dataclass(frozen=True, eq=False)
class Group:
    """Variables that are to be whole.

    Those in one row of `variables` may be twins, such as one shift's crews in yards that share all work
    evenly. One twin cannot go down without the others, so they are rounded together.
    """

    variables: Ints  # (rows,) or (rows, possible twins)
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
        _round(lp, _next_batch(group, point, distance, rng), point, group.small_loss)
    return None


def _next_batch(group: Group, point: Floats, distance: Floats, rng: np.random.Generator) -> list[Ints]:
    """Some of the fractions that are nearest to whole numbers, each with its twins, the nearest first."""
    variables = group.variables.reshape(len(group.variables), -1)
    is_fraction = distance[variables] > WHOLE
    doubt = np.where(is_fraction, distance[variables] + _NOISE * rng.random(variables.shape), np.inf)
    rows = np.flatnonzero(is_fraction.any(axis=1))
    rows = rows[np.argsort(doubt[rows].min(axis=1))[: math.ceil(len(rows) / _BATCHES)]]
    if variables.shape[1] == 1:
        return list(variables[rows])
    values = point[variables[rows]]
    first = np.take_along_axis(values, doubt[rows].argmin(axis=1)[:, None], axis=1)
    is_twin = is_fraction[rows] & (np.abs(values - first) < _TWINS) & (np.floor(values) == np.floor(first))
    return [row[twins] for row, twins in zip(variables[rows], is_twin, strict=True)]


def _round(lp: Lp, batch: list[Ints], point: Floats, small_loss: float) -> None:
    """Round a batch to the nearest. If that costs much, round only its first, whichever way is cheaper."""
    before = lp.value
    variables = np.concatenate(batch)
    lower = lp.lower[variables]
    upper = lp.upper[variables]
    sizes = [len(twins) for twins in batch]
    row = np.repeat(np.arange(len(batch)), sizes)
    nearest = np.round(np.bincount(row, point[variables]) / sizes)[row]

    def cost_of(whole: Floats) -> float:
        """With the first variables pushed to these numbers, and the others as they were."""
        first = slice(len(whole))
        goes_up = whole > point[variables[first]]
        new_lower = lower.copy()
        new_upper = upper.copy()
        new_lower[first] = np.where(goes_up, whole, lower[first])
        new_upper[first] = np.where(goes_up, upper[first], whole)
        lp.bound(variables, new_lower, new_upper)
        return lp.solve()

    count = len(batch)
    while True:
        whole = nearest[: sum(sizes[:count])]
        cost = cost_of(whole)
        if cost <= before + small_loss * count:
            return
        if count == 1:
            break
        count = max(1, count // 3)
    other_way = whole - np.sign(whole[0] - point[variables[0]])
    if cost_of(other_way) > cost < math.inf:
        cost_of(whole)
