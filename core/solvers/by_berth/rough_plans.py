"""Plans that need no LP: rough ones to show or fall back on, and moves cut to fit given counts."""

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.by_berth.formulation import Formulation
from quayplan.core.solvers.by_berth.problem.limits_kept import trimmed
from quayplan.core.solvers.by_berth.problem.problem import Problem


def even_pace(problem: Problem) -> Floats:  # (call-slots,)
    """Every call's moves spread over its stay, as far as its crane limit allows, whatever other limits."""
    call, slot = problem.call_slots
    hours = problem.slot_hours[slot]
    per_hour = problem.demand.sum(axis=1)[call] / np.bincount(call, hours)[call]
    return hours * np.minimum(per_hour, problem.call_rate[call])


def over_yards(problem: Problem, pace: Floats) -> Floats:  # (call-slots, yards)
    """Each slot's moves split in the call's own proportions."""
    shares = problem.demand / np.maximum(problem.demand.sum(axis=1, keepdims=True), 1e-9)
    return pace[:, None] * shares[problem.call_slots[0]]


def manned(model: Formulation, moves: Floats, quay_cranes: Ints | None = None) -> Floats:
    """A point within all limits: the units that the moves need, and as much of the moves as they can make."""
    problem = model.problem
    wanted = problem.units_for(moves)
    counts = np.ceil(wanted - 1e-6).astype(np.int64)
    if quay_cranes is not None:
        counts[:, problem.layout.quay_cranes] = quay_cranes
    counts = trimmed(problem, counts, wanted)
    return model.point(counts, fitted(problem, counts, moves))


def fitted(problem: Problem, counts: Ints, moves: Floats) -> Floats:  # (call-slots, yards)
    """The moves, scaled down in each slot where they pass what a resource can do."""
    layout = problem.layout
    call, slot = problem.call_slots
    units = (counts - problem.landside)[problem.slot_period]
    share = np.minimum(1, np.maximum(units, 0) / np.maximum(problem.busy_units(moves), 1e-12))
    at_berth = np.minimum(*(share[slot, resource] for resource in layout.at_berth(problem.call_berth[call])))
    return moves * np.minimum(at_berth[:, None], share[slot, layout.yard_cranes])
