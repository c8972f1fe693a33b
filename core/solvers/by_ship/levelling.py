"""The search's wish for level crews, as a charge on large steps in the gangs from shift to shift.

With dearer nights, the cheapest plan mans nearly everything by day and nearly nothing by night. Vehicles and
yard cranes follow the gangs, so a charge on those is enough.
"""

from __future__ import annotations

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Floats
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.solvers.by_ship.builder import NO_VARIABLE
from quayplan.core.solvers.by_ship.program import ShipProgram

_FREE_STEP = 0.6  # of the mean number of gangs
_LEAST_FREE_STEP = 3  # gangs
# For each gang beyond the free step, in a gang's cheapest shift. Under a half, so no idle gang pays its way.
_SWING = 0.4


def price_of_swings(instance: ShipInstance, gangs: Floats) -> float:
    """The money that is charged for these numbers of paid gangs in a run of shifts."""
    swings = np.maximum(np.abs(np.diff(gangs)) - _free_step(instance), 0)
    return _price(instance) * float(swings.sum())


def add_swings(program: ShipProgram) -> None:
    """The same charge, for a program's shifts and the one on either side of them."""
    instance = program.instance
    own = program.timeline.periods
    around = program.periods_around
    rostered = instance.pay.paid[around, QUAY_CRANE]
    held = (program.held_crews @ instance.pool_kinds)[:, QUAY_CRANE]
    known = np.maximum(held, rostered)
    extra = np.full(len(known), NO_VARIABLE)
    inside = slice(own.start - around.start, own.stop - around.start)
    known[inside] = rostered[inside]
    extra[inside] = program.extra_crews[:, QUAY_CRANE]
    edges = np.arange(around.start, around.stop - 1)
    swing = program.builder.variables("swing", {"t": edges}, cost=_price(instance) / instance.cost_unit)
    for sign in (1.0, -1.0):
        room = _free_step(instance) - sign * np.diff(known)
        program.builder.at_most(room, (extra[1:], sign), (extra[:-1], -sign), (swing, -1.0))


def _free_step(instance: ShipInstance) -> int:
    return max(_LEAST_FREE_STEP, round(_FREE_STEP * instance.mean_gangs))


def _price(instance: ShipInstance) -> float:
    return _SWING * float(instance.pay.extra[:, QUAY_CRANE].min())
