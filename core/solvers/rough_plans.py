"""Plans that need no LP: rough ones to show or fall back on, and moves cut to fit given counts."""

import numpy as np

from quayplan.core.instance.instance import Decisions, Instance
from quayplan.core.instance.limits_kept import allows, rounded_up, trimmed
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.formulation import Formulation


def even_pace(instance: Instance) -> Floats:  # (call-slots,)
    """Every call's moves spread over its stay, as far as its crane limit allows, whatever other limits."""
    call, slot = instance.call_slots
    hours = instance.slot_hours[slot]
    per_hour = instance.demand.sum(axis=1)[call] / np.bincount(call, hours)[call]
    return hours * np.minimum(per_hour, instance.call_rate[call])


def over_yards(instance: Instance, pace: Floats) -> Floats:  # (call-slots, yards)
    """Each slot's moves split in the call's own proportions, which also keeps load level with discharge."""
    shares = instance.demand / np.maximum(instance.demand.sum(axis=1, keepdims=True), 1e-9)
    return pace[:, None] * shares[instance.call_slots[0]]


def manned(
    model: Formulation, moves: Floats, quay_cranes: Ints | None = None, handed: Ints | None = None
) -> Floats:
    """A point within all limits: the units that the moves need, and as much of the moves as they can make."""
    instance = model.instance
    wanted = instance.units_for(moves, instance.handovers.lower if handed is None else handed)
    decisions = rounded_up(instance, wanted)
    if quay_cranes is not None and handed is not None:
        counts = np.ceil(wanted - 1e-6).astype(np.int64)
        counts[:, instance.layout.quay_cranes] = quay_cranes
        if allows(instance, given := Decisions(trimmed(instance, counts, wanted), handed)):
            decisions = given
    return model.point(decisions, fitted(instance, decisions, moves))


def fitted(instance: Instance, decisions: Decisions, moves: Floats) -> Floats:  # (call-slots, yards)
    """The moves, scaled down in each slot where they pass what a resource can do."""
    (call, slot), layout = instance.call_slots, instance.layout
    units = (decisions.counts - instance.landside)[instance.slot_period] + instance.handed_in(
        decisions.handed
    )
    share = np.minimum(1, np.maximum(units, 0) / np.maximum(instance.busy_units(moves), 1e-12))
    at_berth = np.minimum(*(share[slot, resource] for resource in layout.at_berth(instance.call_berth[call])))
    return moves * np.minimum(at_berth[:, None], share[slot, layout.yard_cranes])
