"""Changing a plan's counts and hand-overs by hand. What is changed is pinned, so the next plan keeps it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from quayplan.core import text
from quayplan.core.appraisal.gangs import cranes_to_spare, with_vehicles
from quayplan.core.cranes.naming.lineups import with_names_of
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.arrays import Ints
from quayplan.core.model.handovers import possible_handovers
from quayplan.core.model.layout import Cell
from quayplan.core.model.plan import Origin
from quayplan.core.model.rail import Handover
from quayplan.core.model.validation import require_range
from quayplan.core.project.pins import pin, pin_handovers
from quayplan.core.project.project import Project
from quayplan.core.solvers.by_berth.evaluate import evaluate


def set_counts(project: Project, counts: Mapping[Cell, int]) -> Project:
    """Put typed counts into the plan and work out what it then serves. The past is left alone.

    Vehicles follow their quay cranes unless they are pinned, and a hand-over shrinks to the cranes that are
    left for it. With no plan that is up to date, the counts are only pinned for the next one.
    """
    for count in counts.values():
        require_range(_("Count"), count, 0, MAX_UNITS)
    plan = project.current_plan
    if plan is None:
        return pin(project, counts, typed=True)
    allocation = plan.allocation.copy()
    for cell, count in counts.items():
        if not plan.case.is_past(cell[0]):
            allocation[cell] = count
    if (allocation == plan.allocation).all():
        return project
    project = pin(project, counts, typed=True)
    handovers = _fitted(project, allocation, plan.handovers)
    allocation = with_vehicles(plan, allocation, handovers, project.case.cells(project.pins))
    return _by_hand(project, allocation, handovers)


def set_handovers(project: Project, handovers: Iterable[Handover]) -> Project:
    """Put hand-overs into the plan, in place of any at the same time and berths. No cranes removes one.

    With no plan that is up to date, they are only pinned for the next one.
    """
    wanted = {each.route: each for each in handovers}
    for route in wanted.keys() - {each.route for each in possible_handovers(project.case)}:
        message = _("No crane can be handed over from {first} to {second} at {time}.")
        raise InputError(message.format(time=text.day_and_time(route[0]), first=route[1], second=route[2]))
    plan, project = project.current_plan, pin_handovers(project, wanted.values())
    if plan is None:
        return project
    others = (each for each in plan.handovers if each.route not in wanted)
    fitted = _fitted(project, plan.allocation, (*others, *wanted.values()))
    return project if fitted == plan.handovers else _by_hand(project, plan.allocation, fitted)


def _fitted(project: Project, allocation: Ints, handovers: Iterable[Handover]) -> tuple[Handover, ...]:
    """Each with no more cranes than its berth has. Those that are pinned or past cannot give way."""
    case = project.case
    fitted: list[Handover] = []
    pinned = {each.route for each in project.handover_pins}
    for handover in sorted(handovers, key=lambda each: (each.time, each.route not in pinned)):
        spare = cranes_to_spare(case, allocation, fitted, handover)
        if handover.cranes > spare and not (case.replan and handover.time < case.replan.start):
            if handover.route in pinned:
                raise InputError(_too_few_cranes(handover, spare))
            handover = replace(handover, cranes=spare)
        if handover.cranes:
            fitted.append(handover)
    return tuple(sorted(fitted))


def _too_few_cranes(handover: Handover, spare: int) -> str:
    message = _(
        "Nothing was changed: the hand-over that you chose for {time} takes {count} from {berth}, "
        "which would have {spare} to give. Change that hand-over, or the cranes at {berth}."
    )
    time = text.day_and_time(handover.time)
    return message.format(time=time, count=handover.cranes, berth=handover.from_berth, spare=spare)


def _by_hand(project: Project, allocation: Ints, handovers: tuple[Handover, ...]) -> Project:
    """The new plan is no solver's, but what was proven about all plans holds for it too."""
    plan = project.plan
    assert plan is not None
    least_unserved = plan.unserved if plan.origin.proven and plan.unserved else plan.origin.least_unserved
    origin = Origin(lower_bound=plan.origin.lower_bound, least_unserved=least_unserved)
    return replace(project, plan=with_names_of(evaluate(plan.case, allocation, origin, handovers), plan))
