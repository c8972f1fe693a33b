"""The reserve: more vehicles and yard cranes than a plan's moves need, so that the quay cranes never wait.

It is added to a finished plan, whose moves, quay cranes and hand-overs stay as they are. So it can cause no
shortfall and no bend. docs/studies.md sets it against other kinds of reserve.
"""

import math
from dataclasses import replace

import numpy as np

from quayplan.core.i18n import _
from quayplan.core.model.arrays import Floats
from quayplan.core.model.case import Case
from quayplan.core.model.layout import QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.project.project import Project
from quayplan.core.solvers.options import SOLVERS, OnProgress, ShouldStop, SolveOptions
from quayplan.core.solvers.rank import ranking_cost
from quayplan.core.solvers.solve import solve
from quayplan.core.studies.headroom import Headroom
from quayplan.core.studies.stress.course import Course
from quayplan.core.studies.stress.shifts import landside_cranes

RESERVES = (0.0, 5.0, 10.0, 15.0, 20.0)
_ROUNDING = 1e-6  # of a unit


def with_reserve(project: Project, percent: float) -> Project:
    """Set the reserve that every later plan keeps."""
    return replace(project, studies=replace(project.studies, reserve=percent))


def reserve_label(percent: float) -> str:
    """A reserve as a choice among others."""
    return _("{percent:g} % reserve").format(percent=percent) if percent else _("No reserve")


def reserve_help(terminal: Terminal | None = None) -> str:
    """What a reserve is, in words for the planner."""
    return _(
        "{vehicles} and {yard_cranes}: every shift gets this much more than its work needs, as far as the "
        "limits allow, so that the quay cranes do not wait. Fewer ships are then held when things go wrong."
    ).format(**_fleet_names(terminal))


def reserve_note(project: Project, plan: Plan) -> str:
    """The plan's reserve, or that another is set. Empty where there is nothing to say."""
    own, wanted = plan.origin.reserve, project.studies.reserve
    if plan.origin.solver in SOLVERS and own != wanted:
        message = _("This plan has a reserve of {own:g} %, and {wanted:g} % is set. Plan again to apply it.")
        return message.format(own=own, wanted=wanted)
    message = _("Planned with a reserve of {percent:g} % ({vehicles}, {yard_cranes}).")
    return message.format(percent=own, **_fleet_names(plan.case.terminal)) if own else ""


def _fleet_names(terminal: Terminal | None) -> dict[str, str]:
    kinds = {"vehicles": Equipment.AGV, "yard_cranes": Equipment.YARD_CRANE}
    return {key: terminal.label(kind) if terminal else kind.label for key, kind in kinds.items()}


def solve_with_reserve(
    case: Case,
    reserve: float,
    options: SolveOptions | None = None,
    *,
    start: Plan | None = None,
    on_progress: OnProgress | None = None,
    should_stop: ShouldStop | None = None,
) -> Plan:
    """As `solve`, with a reserve of so many percent. Progress tells of plans that do not have it yet."""
    lean = start and without_reserve(start)
    plan = solve(case, options, start=lean, on_progress=on_progress, should_stop=should_stop)
    return add_reserve(plan, reserve)


def add_reserve(plan: Plan, percent: float) -> Plan:
    """The plan, manned for `percent` more than the busiest time of each shift, where the limits allow."""
    if not percent:
        return plan
    room, layout = Headroom(plan), plan.case.terminal.layout
    needs, busiest = _needs(plan, room.course)
    for period, shift in enumerate(room.shifts):
        landside = layout.row(yard_cranes=shift.landside)
        for kind in (VEHICLE, YARD_CRANE):
            places = np.flatnonzero((layout.kinds == kind) & (needs[period] > _ROUNDING)).tolist()
            wanted = busiest[period] * (1 + percent / 100) / room.course.rates[kind]
            wanted += landside[layout.kinds == kind].sum()
            for _unit in range(math.ceil(wanted - _ROUNDING) - plan.manned[period, kind]):
                counts, old = room.counts[period], plan.case.old_allocation[period]
                strain = needs[period] / (counts + 1 - landside) + (counts < old)  # those already called stay
                if not any(room.add(period, place) for place in sorted(places, key=lambda p: -strain[p])):
                    break
    made = replace(plan, allocation=room.counts)
    origin = replace(plan.origin, reserve=percent)
    if origin.proven and ranking_cost(made) != ranking_cost(plan):
        origin = replace(origin, proven=False, least_unserved=plan.unserved or origin.least_unserved)
    return replace(made, origin=origin)


def without_reserve(plan: Plan) -> Plan:
    """The plan with only the vehicles and yard cranes that its moves need, for a search to start from."""
    if not plan.origin.reserve:
        return plan
    case, layout, course = plan.case, plan.case.terminal.layout, Course(plan)
    needs, busiest = _needs(plan, course)
    needs[:, layout.yard_cranes] += [landside_cranes(case, period) for period in case.periods]
    counts = np.minimum(plan.allocation, np.ceil(needs - _ROUNDING).astype(np.int64))
    if case.terminal.handover_time is not None:  # one pool, whose shares among the berths are only a guide
        counts[:, layout.vehicles] = plan.allocation[:, layout.vehicles]
        for vehicles, pace in zip(counts[:, layout.vehicles], busiest, strict=True):
            for _unit in range(vehicles.sum() - math.ceil(pace / course.rates[VEHICLE] - _ROUNDING)):
                vehicles[vehicles.argmax()] -= 1
    past = np.array([case.is_past(period) for period in range(len(counts))])
    kept = past[:, None] | (layout.kinds == QUAY_CRANE)
    for cell in case.cells(case.pins):
        kept[cell] = True
    origin = replace(plan.origin, reserve=0.0, proven=False)
    return replace(plan, allocation=np.where(kept, plan.allocation, counts), origin=origin)


def _needs(plan: Plan, course: Course) -> tuple[Floats, Floats]:
    """The most units that ships keep busy in each cell, and each period's most moves a productive hour."""
    moves, layout = plan.moves, course.layout
    periods = np.array([slot.period for slot in plan.slots], dtype=np.int64)
    productivity = np.array([period.shift.productivity for period in plan.periods])
    paces = moves.containers / ((course.slot_ends - course.slot_starts) * productivity[periods])[moves.slot]
    by_slot = np.zeros((len(periods), layout.width))
    for resources in (layout.vehicle(course.berths[moves.call]), layout.yard_crane(moves.yard)):
        np.add.at(by_slot, (moves.slot, resources), paces)
    needs, busiest = np.zeros(plan.allocation.shape), np.zeros(len(plan.periods))
    np.maximum.at(needs, periods, by_slot / course.rates[layout.kinds])
    np.maximum.at(busiest, periods, by_slot[:, layout.vehicles].sum(axis=1))
    return needs, busiest
