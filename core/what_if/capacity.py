"""The capacity study: the same week planned again for each capacity, size of a fleet, or roster of gangs."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.i18n import N_, Message, _
from quayplan.core.instance.fleet_size import with_fleet_count
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import LimitKind
from quayplan.core.instance.ship_limits import room_in
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.case import Case
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Request
from quayplan.core.project.study_records import CapacityStudy, Point, Scatter, Sweep, Trial
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.options import EXACT_SOLVERS, SolveOptions, solver_name
from quayplan.core.solvers.rank import rank_of
from quayplan.core.studies.compare import peak
from quayplan.core.studies.fingerprint import case_fingerprint
from quayplan.core.studies.progress import Tracker
from quayplan.core.what_if.rostered_gangs import rostered_gangs, with_rostered_gangs

_REPEATS = 2  # further searches of one point, by which the scatter is measured


def study_options(options: SolveOptions) -> SolveOptions:
    """From the options for one plan: a time limit that was meant for an exact solver does not bind the GA."""
    return replace(options, time_limit=None) if options.solver in EXACT_SOLVERS else options


def present_value(case: Case, fleet: Equipment | None, *, rostered: bool = False) -> float:
    """Where the case stands today: the rostered gangs, the fleet's size, or the capacity percentage."""
    if rostered:
        return float(rostered_gangs(case.terminal))
    return float(case.terminal.equipment[fleet].count if fleet else case.capacity_percent)


def sweep_around(
    case: Case,
    fleet: Equipment | None,
    step: float | None = None,
    first: float | None = None,
    last: float | None = None,
    *,
    rostered: bool = False,
) -> Sweep:
    """What is not given makes six points: two below the present value, and three above."""
    now = present_value(case, fleet, rostered=rostered)
    least = 0 if fleet else -99
    if step is None:
        step = max(1, round(now / 15)) if fleet else 10
        if rostered and not now:  # with no roster yet, the points spread over what the cranes could use
            step = max(1, round(case.terminal.equipment.quay_crane.count / 7))
    if first is None:
        top = now if last is None else min(now, last)
        first = next((top - n * step for n in (2, 1) if top - n * step >= least), top)
    if last is None:
        last = min(first + 5 * step, 10_000)
    return Sweep(fleet=fleet, first=first, last=last, step=step, rostered=rostered)


def case_at(case: Case, sweep: Sweep, value: float) -> Case:
    """The case to solve at one point of a sweep."""
    if sweep.rostered:
        return replace(case, terminal=with_rostered_gangs(case.terminal, round(value)))
    if sweep.fleet is None:
        return replace(case, capacity_percent=value)
    return replace(case, terminal=with_fleet_count(case.terminal, sweep.fleet, round(value)))


def study_capacity(
    case: Case, sweep: Sweep, options: SolveOptions, tracker: Tracker | None = None
) -> CapacityStudy:
    """After Stop, the points that were finished, and the best plan so far of the one that was under way.

    Solvers that are compared each start from nothing at every point. A single solver's points share
    their plans, so that the luck of a search is not read as the worth of a crane.
    """
    case.require_plannable()
    tracker = tracker or Tracker()
    values = sweep.values
    terminal = case.terminal
    measures_scatter = len(values) > 1 and not sweep.compares and sweep.solvers[0] not in EXACT_SOLVERS
    parts = len(values) + _REPEATS * measures_scatter
    name = (terminal.equipment[sweep.fleet].name or "").strip() if sweep.fleet else ""
    present = present_value(case, sweep.fleet, rostered=sweep.rostered)
    study = CapacityStudy(sweep, options, case_fingerprint(case), present, (), terminal.currency, name)
    solved: list[list[Plan]] = []  # for each point, each solver's plan
    stopped = False
    for index, value in enumerate(values):
        below = solved[-1][0] if solved and solved[-1] and not sweep.compares else None
        part = tracker.part(index, parts)
        solved.append(_solve_point(case_at(case, sweep, value), study, below, part))
        if stopped := tracker.should_stop():
            break
        if not sweep.compares:
            _pass_plan_down(solved)
    points = [_point(value, plans, sweep) for value, plans in zip(values, solved, strict=False)]
    if stopped and solved[-1]:
        trials = _trials(solved[-1])
        points[-1] = Point(points[-1].value, trials, Message(N_("Stopped: a better plan may exist.")), True)
    study = replace(study, points=tuple(points))
    planned = {value: plans[0] for value, plans in zip(values, solved, strict=False) if plans}
    if measures_scatter and planned and not stopped:
        nearest = planned[min(planned, key=lambda value: abs(value - present))]
        study = replace(study, scatter=_scatter(nearest, study, tracker.part(len(values), parts, _REPEATS)))
    return study


def _scatter(plan: Plan, study: CapacityStudy, tracker: Tracker) -> Scatter | None:
    """A point's plan against searches of the same case with other seeds. None after Stop."""
    plans = [plan]
    for repeat in range(0 if plan.origin.proven else _REPEATS):
        seed = (study.options.seed + 1 + repeat) % 2**32
        request = Request(plan.case, replace(study.options, solver=study.sweep.solvers[0], seed=seed))
        on_progress = tracker.part(repeat, _REPEATS).solving(_("Measuring the search's scatter"))
        with suppress(InputError):  # this search has found no way to keep a pin
            plans.append(make_plan(request, on_progress=on_progress, should_stop=tracker.should_stop).plan)
        if tracker.should_stop():
            return None
    return Scatter(
        float(np.ptp([each.shift_cost for each in plans])), float(np.ptp([each.unserved for each in plans]))
    )


def _solve_point(case: Case, study: CapacityStudy, below: Plan | None, tracker: Tracker) -> list[Plan]:
    """There are none where pins or landside work leave no room for a plan."""
    sweep = study.sweep
    plans = []
    for index, solver in enumerate(sweep.solvers):
        limit = sweep.exact_seconds if solver in EXACT_SOLVERS else study.options.time_limit
        text = f"{study.label} {present_value(case, sweep.fleet, rostered=sweep.rostered):g}"
        if sweep.compares:
            text += f": {solver_name(solver)}"
        request = Request(case, replace(study.options, solver=solver, time_limit=limit), start=below)
        on_progress = tracker.part(index, len(sweep.solvers)).solving(text)
        try:
            plan = make_plan(request, on_progress=on_progress, should_stop=tracker.should_stop).plan
        except InputError:
            return []
        plans.append(plan)
        if tracker.should_stop():
            break
    return plans


def _pass_plan_down(solved: list[list[Plan]]) -> None:
    """The last point's plan may not need its capacity. Done point by point, so that Stop need not wait."""
    for lower, higher in reversed(list(pairwise(solved))):
        if not (lower and higher):
            return
        case = lower[0].case
        if higher[0].spans is None:
            borrowed = evaluate(case, higher[0].allocation, lower[0].origin)
        elif Individual.of(ship_instance_of(case), higher[0].spans).keeps_limits:
            borrowed = plan_of(case, higher[0].spans, lower[0].origin)
        else:
            return
        if not rank_of(borrowed) < rank_of(lower[0]) or check(borrowed):
            return
        lower[0] = borrowed


def _point(value: float, plans: list[Plan], sweep: Sweep) -> Point:
    if not plans:
        return Point(value, (), Message(N_("No plan: pins or landside work alone need more than this.")))
    best = min(plans, key=rank_of)
    if sweep.rostered:
        return Point(value, _trials(plans), _roster_note(best))
    return Point(value, _trials(plans), _idle_note(best, sweep.fleet) if sweep.fleet else None)


def _roster_note(plan: Plan) -> Message:
    roster = plan.case.roster
    return Message.of(
        N_("Gangs over all shifts: {standby} on standby, {extra} extra."),
        standby=int(roster.standby(plan.manned)[:, QUAY_CRANE].sum()),
        extra=int(roster.extra(plan.manned)[:, QUAY_CRANE].sum()),
    )


def _trials(plans: list[Plan]) -> tuple[Trial, ...]:
    return tuple(
        Trial(
            plan.origin.solver,
            plan.shift_cost,
            plan.move_cost,
            plan.unserved,
            plan.origin.seconds,
            plan.origin.proven,
            plan.origin.lower_bound,
            plan.bent,
        )
        for plan in plans
    )


def _idle_note(plan: Plan, fleet: Equipment) -> Message | None:
    """When a fleet is never fully manned: how much of it is, and which other limits are reached instead."""
    table = instance_of(plan.case).table
    is_reached = (room_in(plan, plan.case) <= 0) & (table.sizes > 0)
    reached = [table.limits[k] for k in table.numbers(equipment=fleet) if is_reached[:, k].any()]
    kinds = {limit.kind for limit in reached}
    if not plan.case.terminal.equipment[fleet].count or LimitKind.FLEET in kinds:
        return None
    used = peak(plan, fleet)
    if LimitKind.CREW in kinds:
        return Message.of(N_("At most {used} work at once. Some shifts can have no more crews."), used=used)
    places = [limit.name for limit in reached if limit.kind != LimitKind.REACH]
    if fleet == Equipment.QUAY_CRANE:
        places += _berths_at_the_vessel_limit(plan)
        template = N_(
            "At most {used} work at once. The crane limit per berth or vessel is reached at {names}."
        )
    else:
        template = N_(
            "At most {used} work at once. The crane limit of a group or yard is reached at {names}."
        )
    if places:
        return Message.of(template, used=used, names=", ".join(dict.fromkeys(places)))
    return Message.of(N_("At most {used} work at once; the rest stay idle."), used=used)


def _berths_at_the_vessel_limit(plan: Plan) -> list[str]:
    terminal = plan.case.terminal
    if plan.spans is not None:
        limits = [plan.case.crane_limit(call) for call in plan.case.calls]
        spans = zip(plan.spans.call.tolist(), plan.spans.cranes.tolist(), strict=True)
        reached = {plan.case.calls[call].berth for call, cranes in spans if cranes == limits[call]}
        return [berth for berth in terminal.berth_names if berth in reached]
    limit = terminal.max_cranes_per_vessel
    most = plan.units(Equipment.QUAY_CRANE).max(axis=0)
    return [] if limit is None else [terminal.berth_names[b] for b in np.flatnonzero(most >= limit)]
