"""Pinning counts and hand-overs, and what that does to the claims of plans that are already made."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from quayplan.core.model.case import Case, Pin
from quayplan.core.model.layout import Cell
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.project.project import Project


def is_past(case: Case, period: int) -> bool:
    """Whether the period began before the re-planning time, so that its counts cannot change."""
    return case.replan is not None and case.periods[period].start < case.replan.start


def pin(project: Project, counts: Mapping[Cell, int], *, typed: bool = False) -> Project:
    """Hold these cells of the project's case at these counts.

    `typed` marks them as typed by hand, but for cells that have a pin of their own. Pinning a typed count
    makes it such a pin.
    """
    case, columns = project.case, project.terminal.resources
    added = tuple(
        Pin(columns[c].equipment, columns[c].place, case.periods[t].start, count)
        for (t, c), count in sorted(counts.items())
        if not case.is_past(t)
    )
    pinned = {replace(each, count=0) for each in set(project.pins) - set(project.typed)}
    held = set(added)
    marked = tuple(each for each in project.typed if each not in held)
    if typed:
        marked += tuple(each for each in added if replace(each, count=0) not in pinned)
    if held <= set(project.pins):
        return project if set(marked) == set(project.typed) else replace(project, typed=marked)
    return with_pins(replace(project, typed=marked), _pins_outside(case, counts) + added)


def unpin(project: Project, cells: Iterable[Cell]) -> Project:
    """Let the solver choose these cells again."""
    return with_pins(project, _pins_outside(project.case, cells))


def typed_cells(project: Project) -> dict[Cell, int]:
    """The counts that were typed by hand and that the next plan must keep."""
    held = set(project.pins)
    cells = project.case.cells(tuple(each for each in project.typed if each in held))
    return {cell: count for cell, count in cells.items() if not project.case.is_past(cell[0])}


def release_typed(project: Project) -> Project:
    """Let the solver choose the counts that were typed by hand. Other pins stay."""
    typed = set(project.typed)
    return with_pins(project, tuple(each for each in project.pins if each not in typed))


def with_pins(project: Project, pins: tuple[Pin, ...]) -> Project:
    """Replace all pins of counts. Plans lose any bound that rested on a pin that is gone."""
    held = set(pins)
    typed = tuple(each for each in project.typed if each in held)
    return _with_true_bounds(replace(project, pins=pins, typed=typed))


def pin_handovers(project: Project, handovers: Iterable[Handover]) -> Project:
    """Hold these hand-overs at their numbers of cranes. One with none is ruled out."""
    by_route = {each.route: each for each in (*project.handover_pins, *handovers)}
    return with_handover_pins(project, tuple(sorted(by_route.values())))


def unpin_handovers(project: Project, handovers: Iterable[Handover]) -> Project:
    """Let the solver choose again at these times and berths."""
    routes = {each.route for each in handovers}
    return with_handover_pins(project, tuple(old for old in project.handover_pins if old.route not in routes))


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
