"""Rows that say nothing new, but from which HiGHS rounds much stronger cuts than it finds by itself.

A *cover* is for one pool and one window of time: its crews' hours there are enough for the ships whose whole
stays lie inside, less what those leave unserved.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.solvers.by_ship.program import ShipProgram

_MOST_SHIPS = 60  # the number of rows grows with the square of the ships that are at the quay together
_LONGEST_WINDOW = 4 * 24 * 60  # minutes


def add_covers(program: ShipProgram) -> None:
    """For a program of whole stays. Every plan keeps them, so a relaxation stays one."""
    instance = program.instance
    ships = instance.ships
    calls = program.timeline.calls
    if len(calls) > _MOST_SHIPS:
        return
    productivity = instance.productivity[program.timeline.periods]
    for pool in range(len(instance.pools.kind)):
        on_cranes = instance.loads.per_crane[calls, pool] / ships.crane_rate[calls]
        hours_a_move = (instance.loads.per_move[calls, :, pool] + on_cranes[:, None]) / 60  # (calls, kinds)
        needed = (hours_a_move * program.demand).sum(axis=1)
        for start, end, inside in _windows(ships.opens[calls], ships.closes[calls], needed > 0):
            hours = np.diff(np.clip(program.edges, start, end)) * productivity / 60
            variables = np.concatenate((program.crews[:, pool], program.unserved[inside].ravel()))
            factors = np.concatenate((hours, hours_a_move[inside].ravel()), dtype=np.float64)
            program.builder.at_most(
                -needed[inside].sum(keepdims=True), (np.zeros_like(variables), variables, -factors)
            )


def _windows(opens: Ints, closes: Ints, counted: Bools) -> Iterator[tuple[int, int, Bools]]:
    """Each start and end that fits tightly around some of the counted ships, with those ships."""
    for start in np.unique(opens[counted]).tolist():
        for end in np.unique(closes[counted & (closes <= start + _LONGEST_WINDOW)]).tolist():
            inside = counted & (start <= opens) & (closes <= end)
            if inside.any() and opens[inside].min() == start and closes[inside].max() == end:
                yield start, end, inside
