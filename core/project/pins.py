"""Pinning counts, and what that does to the claims of plans that are already made."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from quayplan.core.model.case import Case, Pin
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project

Cell = tuple[int, int]  # (period, column) of a case


def is_past(case: Case, period: int) -> bool:
    """Whether the period began before the re-planning time, so that its counts cannot change."""
    return case.replan is not None and case.periods[period].start < case.replan.start


def pin(project: Project, counts: Mapping[Cell, int]) -> Project:
    """Hold these cells of the project's case at these counts."""
    case, columns = project.case, project.terminal.resources
    added = tuple(
        Pin(columns[c].equipment, columns[c].place, case.periods[t].start, count)
        for (t, c), count in sorted(counts.items())
        if not is_past(case, t)
    )
    if set(added) <= set(project.pins):
        return project
    return with_pins(project, _pins_outside(case, counts) + added)


def unpin(project: Project, cells: Iterable[Cell]) -> Project:
    """Let the solver choose these cells again."""
    return with_pins(project, _pins_outside(project.case, cells))


def with_pins(project: Project, pins: tuple[Pin, ...]) -> Project:
    """Replace all pins. Plans lose any bound that rested on a pin that is gone."""
    plan = project.plan and under_pins(project.plan, pins)
    return replace(project, pins=pins, plan=plan, kept=tuple(under_pins(kept, pins) for kept in project.kept))


def under_pins(plan: Plan, pins: tuple[Pin, ...]) -> Plan:
    """The plan as it stands once these are the pins.

    A bound holds among plans that keep the pins it was found under. More pins leave it true;
    with one of them gone, a cheaper plan may exist.
    """
    held = set(pins)
    remaining = tuple(old for old in plan.case.pins if old in held)
    if len(remaining) == len(plan.case.pins):
        return plan
    case, origin = replace(plan.case, pins=remaining), plan.origin
    if case.cells(remaining) != case.cells(plan.case.pins):
        origin = replace(origin, lower_bound=None, proven=False)
    return replace(plan, case=case, origin=origin)


def _pins_outside(case: Case, cells: Iterable[Cell]) -> tuple[Pin, ...]:
    columns = case.terminal.resources
    named = {(columns[c].equipment, columns[c].place, case.periods[t].start) for t, c in cells}
    return tuple(old for old in case.pins if (old.equipment, old.place, old.period_start) not in named)
