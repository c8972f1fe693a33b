"""Releasing only those pins that keep a ship from being finished."""

from dataclasses import replace

from quayplan.core.instance.instance import instance_of
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.resolving import SegmentTask, ShouldStop, finish


def with_fewer_pins(plan: Plan, calls: list[int], should_stop: ShouldStop) -> Plan | None:
    """A plan that finishes the calls, on a case that has every pin which that plan can keep."""
    case = plan.case
    found = finish(SegmentTask.around(plan, replace(case, pins=(), handover_pins=()), calls), should_stop)
    if found is None:
        return None
    instance = instance_of(case)
    allocation = found.allocation
    for (t, c), count in case.cells(case.pins).items():
        if count > allocation[t, c] and not instance.past[t]:  # idle units that are in nobody's way
            trial = allocation.copy()
            trial[t, c] = count
            if (instance.room(trial, found.handovers)[t] >= 0).all():
                allocation = trial
    made = {handover.route: handover.cranes for handover in found.handovers}
    pins = tuple(
        pin
        for pin in case.pins
        if all(allocation[cell] == pin.count or instance.past[cell[0]] for cell in case.cells((pin,)))
    )
    handovers = tuple(pin for pin in case.handover_pins if made.get(pin.route, 0) == pin.cranes)
    return replace(found, case=replace(case, pins=pins, handover_pins=handovers), allocation=allocation)
