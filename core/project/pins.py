"""Pins, and what changing them does to the claims of plans that are already made."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from quayplan.core.model.case import Case, Pin, ShipPin
from quayplan.core.model.layout import Cell
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.model.schedule import Call
from quayplan.core.project.project import Project


def is_past(case: Case, period: int) -> bool:
    """Whether the period began before the re-planning time, so that its counts cannot change."""
    return case.replan is not None and case.periods[period].start < case.replan.start


def pin(project: Project, counts: Mapping[Cell, int]) -> Project:
    """Hold these cells of a plan by berth at these counts."""
    case = project.case
    columns = project.terminal.resources
    added = tuple(
        Pin(columns[c].equipment, columns[c].place, case.periods[t].start, count)
        for (t, c), count in sorted(counts.items())
        if not case.is_past(t)
    )
    if set(added) <= set(project.pins):
        return project
    return with_pins(project, _pins_outside(case, counts) + added)


def unpin(project: Project, cells: Iterable[Cell]) -> Project:
    """Let the solver choose these cells again."""
    return with_pins(project, _pins_outside(project.case, cells))


def ship_pins_following(project: Project, index: int, changed: Call) -> tuple[ShipPin, ...]:
    """The ship pins once a call is `changed`. Its own take its name and berth, and move with its arrival."""
    listed = project.schedule.calls[index]
    call = project.case.calls[index]  # at its likely times, which are those of its pins
    if (changed.arrival, changed.departure) == (listed.arrival, listed.departure):
        changed = replace(changed, arrival=call.arrival, departure=call.departure)
    later = changed.arrival - call.arrival
    pins = []
    for each in project.ship_pins:
        if project.case.pinned_call(each) != index:
            pins.append(each)
            continue
        start = each.start + later
        end = changed.departure if each.end >= call.departure else each.end + later
        if start < end:
            pins.append(ShipPin(changed.vessel, changed.voyage, changed.berth, start, end, each.cranes))
    return tuple(pins)


def with_pins(project: Project, pins: tuple[Pin, ...]) -> Project:
    """Replace all pins of counts. Plans lose any bound that rested on a pin that is gone."""
    return _with_true_bounds(replace(project, pins=pins))


def with_handover_pins(project: Project, pins: tuple[Handover, ...]) -> Project:
    """Replace all pins of hand-overs. Plans lose any bound that rested on one that is gone."""
    return _with_true_bounds(replace(project, handover_pins=pins))


def under_pins(plan: Plan, pins: tuple[Pin, ...], handover_pins: tuple[Handover, ...] | None = None) -> Plan:
    """The plan as it stands once these are the pins. With `None`, those of hand-overs have not changed.

    A bound holds among plans that keep the pins it was found under. More pins leave it true;
    with one of them gone, a better plan may exist.
    """
    old, held = plan.case, {*pins, *(plan.case.handover_pins if handover_pins is None else handover_pins)}
    if held.issuperset((*old.pins, *old.handover_pins)):
        return plan
    case = replace(
        old,
        pins=tuple(each for each in old.pins if each in held),
        handover_pins=tuple(each for each in old.handover_pins if each in held),
    )
    if case.cells(case.pins) == old.cells(old.pins) and case.handover_pins == old.handover_pins:
        return replace(plan, case=case)
    origin = replace(plan.origin, lower_bound=None, proven=False, least_unserved=None)
    return replace(plan, case=case, origin=origin)


def _with_true_bounds(project: Project) -> Project:
    def carried(plan: Plan) -> Plan:
        return under_pins(plan, project.pins, project.handover_pins)

    return replace(
        project, plan=project.plan and carried(project.plan), kept=tuple(map(carried, project.kept))
    )


def _pins_outside(case: Case, cells: Iterable[Cell]) -> tuple[Pin, ...]:
    columns = case.terminal.resources
    named = {(columns[c].equipment, columns[c].place, case.periods[t].start) for t, c in cells}
    return tuple(old for old in case.pins if (old.equipment, old.place, old.period_start) not in named)


def pinned_calls(project: Project) -> set[int]:
    """The calls whose cranes are pinned for some of the time in which they can still be worked."""
    case = project.case
    calls = set()
    for each in project.case_by_ship.ship_pins:
        call = case.pinned_call(each)
        if call is not None and (case.replan is None or each.end > case.replan.start):
            calls.add(call)
    return calls
