"""Releasing only those pins that keep a ship from being finished."""

from dataclasses import replace

from quayplan.core.diagnosis.limit_table import LimitTable
from quayplan.core.diagnosis.segment_search import SegmentSearch
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.options import ShouldStop


def with_fewer_pins(plan: Plan, calls: list[int], should_stop: ShouldStop) -> Plan | None:
    """A plan that finishes the calls, on a case that has every pin which that plan can keep."""
    case = plan.case
    found = SegmentSearch(plan, replace(case, pins=(), handover_pins=()), calls, should_stop).finish()
    if found is None:
        return None
    table, allocation = LimitTable.of(case), found.allocation
    for (t, c), count in case.cells(case.pins).items():
        if count > allocation[t, c] and not table.past[t]:  # idle units that are in nobody's way
            trial = allocation.copy()
            trial[t, c] = count
            if (table.room(trial @ table.merging, found.handovers)[t] >= 0).all():
                allocation = trial
    made = {handover.route: handover.cranes for handover in found.handovers}
    pins = tuple(
        pin
        for pin in case.pins
        if all(allocation[cell] == pin.count or table.past[cell[0]] for cell in case.cells((pin,)))
    )
    handovers = tuple(pin for pin in case.handover_pins if made.get(pin.route, 0) == pin.cranes)
    return replace(found, case=replace(case, pins=pins, handover_pins=handovers), allocation=allocation)
