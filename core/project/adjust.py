"""Changing a plan by hand. What is set is pinned, so the next plan keeps it.

A plan by ship is changed through its ships' cranes and its shifts' crews, and a plan by berth through its
counts. With no plan that is up to date, a change is only pinned for the next one.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from quayplan.core.appraisal.gangs import with_vehicles
from quayplan.core.cranes.naming.lineups import lineups_of, with_names_of
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.case import CrewPin, ShipPin
from quayplan.core.model.layout import KINDS, Cell
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.model.validation import require_range
from quayplan.core.project.pins import pin, pinned_calls, with_handover_pins, with_pins
from quayplan.core.project.project import Project
from quayplan.core.project.vessel_edits import remember_vessel
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.by_ship.edit import edited
from quayplan.core.solvers.solve import is_by_ship

ShiftCrews = tuple[int, int]  # a period, and a kind of equipment in the order of `KINDS`


def is_edited_by_ship(project: Project) -> bool:
    """Whether ships' cranes and shifts' crews can be set: the plan is by ship, or else the next will be."""
    plan = project.current_plan
    return (plan is not None and plan.spans is not None) or is_by_ship(project.case, project.options)


def is_edited_by_berth(project: Project) -> bool:
    """Whether counts by berth and yard can be typed. They cannot where gangs are handed over."""
    plan = project.current_plan
    return not is_edited_by_ship(project) and not (plan and plan.handovers)


def pin_count(project: Project) -> int:
    """How many things the next plan must keep. A ship is one, however often its cranes change."""
    case = project.case
    if not is_edited_by_ship(project):
        return sum(not case.is_past(period) for period, _column in case.cells(project.pins))
    return len(pinned_calls(project)) + len(pinned_shifts(project))


def pinned_shifts(project: Project) -> dict[ShiftCrews, int]:
    """The crews that are pinned, in the shifts that can still change."""
    case = project.case
    periods = {period.start: t for t, period in enumerate(case.periods) if not case.is_past(t)}
    return {
        (periods[each.period_start], KINDS.index(each.equipment)): each.count
        for each in project.case_by_ship.crew_pins
        if each.period_start in periods
    }


def set_cranes(project: Project, call: int, cranes: int, since: datetime | None = None) -> Project:
    """Give a ship so many quay cranes until it is finished: from a time on, or else for its whole stay."""
    project = _with_pins_by_ship(project)
    case = project.case
    ship = case.calls[call]
    opens, closes = case.working_window(ship)
    start = max(opens, since or opens)
    if start >= closes:
        raise InputError(_("{ship} cannot be worked any more at that time.").format(ship=ship.label))
    if cranes > (most := most_cranes(project, call)):
        raise InputError(_("The crane limit of {ship} is {count}.").format(ship=ship.label, count=most))
    pins = [each for each in project.ship_pins if case.pinned_call(each) != call]
    for each in pins_of_call(project, call):
        if since is not None and each.start < start:
            pins.append(replace(each, end=min(each.end, start)))
    pins.append(ShipPin(ship.vessel, ship.voyage, ship.berth, start, ship.departure, cranes))
    return _with_plan_edited(project, replace(project, ship_pins=tuple(pins)))


def most_cranes(project: Project, call: int) -> int:
    """The most quay cranes that can be set for a ship."""
    fleet = project.terminal.equipment.quay_crane.count
    limit = project.case.crane_limit(project.case.calls[call])
    return fleet if limit is None else min(limit, fleet)


def pins_of_call(project: Project, call: int) -> list[ShipPin]:
    """The pins that hold a ship's cranes."""
    return [each for each in project.case_by_ship.ship_pins if project.case.pinned_call(each) == call]


def pin_ship(project: Project, call: int) -> Project:
    """Hold a ship's cranes as the plan has them. Nothing changes unless a plan by ship works the ship."""
    plan = project.current_plan
    if plan is None or plan.spans is None or not plan.profiles[call]:
        return project
    project = _with_pins_by_ship(project)
    ship = project.case.calls[call]
    opens, closes = project.case.working_window(ship)
    counts = {opens: 0} | {step.time: step.cranes for step in plan.profiles[call]}
    if call not in plan.short_calls:
        counts.popitem()  # its last cranes stay until it is finished, whenever that will be
    counts[closes] = 0
    pins = [each for each in project.ship_pins if project.case.pinned_call(each) != call]
    for start, end in pairwise(counts):
        pins.append(ShipPin(ship.vessel, ship.voyage, ship.berth, start, end, counts[start]))
    return _with_plan_edited(project, replace(project, ship_pins=tuple(pins)))


def unpin_ship(project: Project, call: int) -> Project:
    """Free a ship's cranes. If they left it short or bend a rule, it is planned again at once."""
    project = _with_pins_by_ship(project)
    pins = tuple(each for each in project.ship_pins if project.case.pinned_call(each) != call)
    return _with_plan_edited(project, replace(project, ship_pins=pins))


def set_vessel(project: Project, name: str, max_cranes: int | None, moves_per_hour: float | None) -> Project:
    """Remember a vessel's crane limit and rate, and plan its calls with them. `None` is the terminal's."""
    if is_edited_by_ship(project):
        project = _with_pins_by_ship(project)
    return _with_plan_edited(project, remember_vessel(project, name, max_cranes, moves_per_hour))


def set_crews(project: Project, crews: Mapping[ShiftCrews, int]) -> Project:
    """Have just so many crews in these shifts. The past is left alone."""
    project = _with_pins_by_ship(project)
    case = project.case
    added = tuple(
        CrewPin(list(Equipment)[kind], case.periods[period].start, count)
        for (period, kind), count in sorted(crews.items())
        if not case.is_past(period)
    )
    if set(added) <= set(project.crew_pins):
        return project
    return _with_plan_edited(project, replace(project, crew_pins=_crew_pins_outside(project, crews) + added))


def unpin_crews(project: Project, crews: Collection[ShiftCrews]) -> Project:
    """Let these shifts have the crews that their ships need."""
    project = _with_pins_by_ship(project)
    return _with_plan_edited(project, replace(project, crew_pins=_crew_pins_outside(project, crews)))


def unpin_all(project: Project) -> Project:
    """Also the pins of ships, shifts and places that the project no longer has."""
    freed = with_handover_pins(with_pins(project, ()), ())
    return _with_plan_edited(project, replace(freed, ship_pins=(), crew_pins=()))


def set_counts(project: Project, counts: Mapping[Cell, int]) -> Project:
    """Put counts into a plan by berth, and work out what it then serves. The past is left alone.

    Vehicles follow their quay cranes unless they are pinned.
    """
    for count in counts.values():
        require_range(_("Count"), count, 0, MAX_UNITS)
    plan = project.current_plan
    if plan is None:
        return pin(project, counts)
    allocation = plan.allocation.copy()
    for cell, count in counts.items():
        if not plan.case.is_past(cell[0]):
            allocation[cell] = count
    if (allocation == plan.allocation).all():
        return project
    project = pin(project, counts)
    assert project.plan is not None
    allocation = with_vehicles(plan, allocation, project.case.cells(project.pins))
    by_hand = evaluate(project.plan.case, allocation, _origin_by_hand(project.plan))
    return replace(project, plan=with_names_of(by_hand, plan))


def _with_pins_by_ship(project: Project) -> Project:
    """Pins by berth and on hand-overs become those on ships and crews that stand for them, to be changed."""
    case = project.case_by_ship
    if not (project.pins or project.handover_pins):
        return project
    return replace(project, pins=(), handover_pins=(), ship_pins=case.ship_pins, crew_pins=case.crew_pins)


def _crew_pins_outside(project: Project, crews: Collection[ShiftCrews]) -> tuple[CrewPin, ...]:
    named = {(list(Equipment)[kind], project.case.periods[period].start) for period, kind in crews}
    return tuple(each for each in project.crew_pins if (each.equipment, each.period_start) not in named)


def _with_plan_edited(before: Project, after: Project) -> Project:
    """`after`, with the plan by ship that was up to date in `before` fitted to it. Its reserve is gone."""
    plan = before.current_plan
    if plan is None or plan.spans is None or after.case == before.case:
        return after
    new = edited(plan, after.case)
    crews_stay = all(plan.manned[crews] == count for crews, count in pinned_shifts(after).items())
    origin = (
        replace(plan.origin, reserve=0.0) if crews_stay and new.spans == plan.spans else _origin_by_hand(plan)
    )
    pins_stay = set(after.ship_pins) >= set(before.ship_pins) and set(after.crew_pins) >= set(
        before.crew_pins
    )
    if not pins_stay or after.terminal != before.terminal:  # a better plan may have become possible
        origin = replace(origin, lower_bound=None, least_unserved=None, proven=False)
    # Naming the cranes takes longer than an edit may. Names that nobody has seen yet need not be kept.
    told = lineups_of(plan) if lineups_of.is_known(plan) else plan.told
    return replace(after, plan=replace(new, origin=origin, told=told))


def _origin_by_hand(plan: Plan) -> Origin:
    """The changed plan is no solver's, but what was proven about all plans holds for it too."""
    least_unserved = plan.unserved if plan.origin.proven and plan.unserved else plan.origin.least_unserved
    return Origin(lower_bound=plan.origin.lower_bound, least_unserved=least_unserved)
