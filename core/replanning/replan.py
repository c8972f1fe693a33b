"""Beginning and ending a re-plan: planning again from a chosen time, close to the old plan."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

import numpy as np

from quayplan.core import text
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover, Lineup
from quayplan.core.model.schedule import Call, YardCounts
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.project.project import Project
from quayplan.core.project.rail_references import on_terminal
from quayplan.core.replanning.matching import match_calls
from quayplan.core.replanning.work_done import WorkDone, work_done

CALL_OUT_HOURS = 2  # an assumption: calling in or standing down one crew costs this many hours of pay


def default_change_cost(terminal: Terminal) -> float:
    """The call-out pay of the terminal's average unit, to two figures. Those called are beyond the roster."""
    fleets = [terminal.equipment[kind] for kind in Equipment]
    pay = sum(fleet.count * fleet.cost_per_hour * fleet.extra_cost_factor for fleet in fleets)
    hourly = pay / max(1, sum(fleet.count for fleet in fleets))
    return float(f"{CALL_OUT_HOURS * hourly:.2g}")


def suggested_start(project: Project, now: datetime) -> datetime:
    """The next change of shift if the schedule is running now, else that of the shift with the first news."""
    old = _old_plan(project)
    periods = project.case.periods
    if periods[0].start <= now < periods[-1].start:
        start = next(period.start for period in periods if period.start > now)
    else:
        calls = project.schedule.calls
        matches = match_calls(old.case.calls, project.schedule.calls)
        same = {i: j for i, j in matches.items() if _work(old.case.calls[i]) == _work(calls[j])}
        changes = [call.arrival for i, call in enumerate(old.case.calls) if i not in same]
        changes += [call.arrival for j, call in enumerate(calls) if j not in same.values()]
        first = min(changes, default=periods[0].start)
        start = max((period.start for period in periods if period.start <= first), default=periods[0].start)
    return max(start, old.case.replan.start) if old.case.replan else start


def _work(call: Call) -> tuple[object, ...]:
    """What crews notice of a call."""
    counts = call.discharge, call.load, call.restow, call.yards
    return call.berth, call.arrival, call.departure, counts, call.max_cranes


def estimate_work(project: Project, start: datetime) -> tuple[WorkDone, ...]:
    """What each call has done by `start`. Raises `InputError` if no re-plan can start then."""
    old = _old_plan(project)
    case = project.case
    if {shift.start for shift in old.case.terminal.shifts} != {shift.start for shift in case.terminal.shifts}:
        raise InputError(_("The shifts have changed since the old plan was made. Plan afresh instead."))
    if old.case.replan and start < old.case.replan.start:
        message = _("The plan was already re-planned from {time}. Choose that time or a later one.")
        raise InputError(message.format(time=text.timestamp(old.case.replan.start)))
    if start >= (last := max(call.departure for call in case.calls)):
        message = _("The last ship leaves at {time}. Choose an earlier time.")
        raise InputError(message.format(time=text.timestamp(last)))
    return tuple(work_done(case, old, start))


def start_notes(project: Project, start: datetime) -> list[str]:
    """What the user should know about re-planning from this time."""
    notes = []
    earlier = _old_plan(project).case.replan
    for period in project.case.periods:
        if period.start < start < period.end:
            notes.append(
                _("{shifts} is under way, so its crews stay as they were called.").format(shifts=period.label)
            )
    if earlier and earlier.start == start:
        notes.append(_("This adjusts the current re-plan: changes still count from the plan before it."))
    return notes


def begin_replan(
    project: Project, start: datetime, change_cost: float | None = None, corrections: Iterable[WorkDone] = ()
) -> Project:
    """The project ready to be planned from `start`. Its plan is still the old one, now out of date.

    Starting again at the same time adjusts that re-plan, so changes are still counted from the plan before.
    """
    work = {item.call: item for item in (*estimate_work(project, start), *corrections)}
    old = _old_plan(project)
    terminal = project.terminal
    cost = default_change_cost(terminal) if change_cost is None else change_cost
    if old.case.replan and old.case.replan.start == start:
        replan = replace(old.case.replan, change_cost=cost)
    else:
        revision = old.case.replan.revision + 1 if old.case.replan else 1
        replan = Replan(
            start, _counts(old), old.periods[-1].end, cost, _handovers(old), _lineups(old), revision
        )
    case = on_terminal(replace(old.case, replan=replan), terminal)  # berths and cranes may have changed
    done = {p: tuple(zip(terminal.yard_names, item.done, strict=True)) for p, item in work.items()}
    return _with(project, case.replan, done)


def end_replan(project: Project) -> Project:
    """Back to planning the whole schedule afresh."""
    return _with(project, None, {})


def _with(project: Project, replan: Replan | None, done: dict[int, YardCounts]) -> Project:
    calls = tuple(replace(call, done=done.get(p, ())) for p, call in enumerate(project.schedule.calls))
    return replace(project, schedule=replace(project.schedule, calls=calls), replan=replan)


def _old_plan(project: Project) -> Plan:
    if project.plan is None:
        raise InputError(_("There is no plan to revise yet. Make a plan first."))
    project.case.require_plannable()
    return project.plan


def _counts(plan: Plan) -> tuple[Pin, ...]:
    resources = plan.case.terminal.resources
    replan = plan.case.replan
    earlier = tuple(pin for pin in (replan.old_counts if replan else ()) if _is_lost(plan, pin.period_start))
    return earlier + tuple(
        Pin(resources[c].equipment, resources[c].place, plan.periods[t].start, int(plan.allocation[t, c]))
        for t, c in np.argwhere(plan.allocation)
    )


def _handovers(plan: Plan) -> tuple[Handover, ...]:
    earlier = plan.case.replan.old_handovers if plan.case.replan else ()
    return (*(handover for handover in earlier if _is_lost(plan, handover.time)), *plan.handovers)


def _lineups(plan: Plan) -> tuple[Lineup, ...]:
    earlier = plan.case.replan.old_lineups if plan.case.replan else ()
    return (*(lineup for lineup in earlier if _is_lost(plan, lineup.time)), *lineups_of(plan))


def _is_lost(plan: Plan, time: datetime) -> bool:
    """Past shifts that a re-plan has lost, because their ships slipped, are remembered: one may come back."""
    return plan.case.replan is not None and time < min(plan.periods[0].start, plan.case.replan.start)
