"""Beginning and ending a re-plan: planning again from a chosen time, close to the old plan."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from quayplan.core import text
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.case import Replan
from quayplan.core.model.periods import period_holding
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call, Counted
from quayplan.core.project.project import Project
from quayplan.core.project.rail_references import on_terminal
from quayplan.core.replanning.history import past_until, ship_work, with_old_calls_filed
from quayplan.core.replanning.keeping import call_facts, has_news, kept_plan
from quayplan.core.replanning.matching import match_calls
from quayplan.core.replanning.old_plan import counts_of, profiles_of
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.replanning.work_done import Basis, WorkDone, work_done


def suggested_start(project: Project, now: datetime) -> datetime:
    """The next change of shift if the schedule is running now, else that of the shift with the first news."""
    old = _old_plan(project)
    periods = project.case.periods
    if periods[0].start <= now < periods[-1].start:
        start = next(period.start for period in periods if period.start > now)
    else:
        calls = project.case.calls
        matches = match_calls(old.case.calls, calls)
        same = {i: j for i, j in matches.items() if call_facts(old.case.calls[i]) == call_facts(calls[j])}
        changes = [call.arrival for i, call in enumerate(old.case.calls) if i not in same]
        changes += [call.arrival for j, call in enumerate(calls) if j not in same.values()]
        first = min(changes, default=periods[0].start)
        start = max((period.start for period in periods if period.start <= first), default=periods[0].start)
    return max(start, old.case.replan.start) if old.case.replan else start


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
    return tuple(work_done(case, old, start, has_news=has_news(project)))


def unused_returns(project: Project, start: datetime) -> list[str]:
    """A sentence for each unit that is back in the running shift, which the plan still does without.

    Its return is no news, so a re-plan that keeps the plan should say so.
    """
    old = _old_plan(project)
    since = period_holding(old.case.terminal.shifts, start).start
    message = _("{what} is back since {time}. To use it in this shift, choose a cost of change.")
    return [
        message.format(
            what=outage.crane or old.case.terminal.label(outage.equipment), time=text.clock(outage.end)
        )
        for outage in old.case.terminal_from_now.outages
        if old.spans is not None and since < outage.end <= start
    ]


def begin_replan(
    project: Project,
    start: datetime,
    change_cost: float | Steadiness | None = None,
    corrections: Iterable[WorkDone] = (),
) -> Project:
    """The project ready to be planned from `start`, with what lies before it in its record of the past.

    Its plan is still the old one, now out of date. But with no news, no correction and no `change_cost`, the
    plan is kept and is up to date, so that there is nothing to search for.

    Starting again at the same time adjusts that re-plan, so changes are still counted from the plan before.
    """
    old = _old_plan(project)
    earlier = old.case.replan
    work = {item.call: item for item in (*estimate_work(project, start), *corrections)}
    schedule = project.schedule
    calls = tuple(_with_work(project, call, work.get(p), start) for p, call in enumerate(schedule.calls))
    begun = replace(project, schedule=replace(schedule, calls=calls), past=past_until(project, start))
    if earlier and earlier.start < start:
        begun = with_old_calls_filed(begun, earlier.start)
    numbers = match_calls(old.case.calls, begun.case.calls)
    is_kept = change_cost is None and not has_news(project) and _is_as_planned(old, work.values(), start)
    replan = earlier if earlier and earlier.start == start else _replacing(old, begun, start, numbers)
    if not (is_kept and replan is earlier):
        choice = Steadiness.USUAL if change_cost is None else change_cost
        cost = choice.cost(project.terminal) if isinstance(choice, Steadiness) else choice
        replan = replace(replan, change_cost=cost)
    # Berths and cranes may have changed.
    begun = replace(begun, replan=on_terminal(replace(old.case, replan=replan), project.terminal).replan)
    if not is_kept:
        return begun
    case = begun.case if old.spans is None else begun.case_by_ship
    return replace(begun, plan=kept_plan(old, case, numbers) or old)


def end_replan(project: Project) -> Project:
    """Back to planning the whole schedule. The orders and the record of the past stay."""
    calls = tuple(replace(call, done=(), counted=None) for call in project.schedule.calls)
    return replace(project, schedule=replace(project.schedule, calls=calls), replan=None)


def _with_work(project: Project, call: Call, work: WorkDone | None, start: datetime) -> Call:
    if work is None:
        return replace(call, done=(), counted=None)
    call = replace(call, done=tuple(zip(project.terminal.yard_names, work.done, strict=True)))
    if work.basis != Basis.ENTERED:
        return call
    return replace(call, counted=Counted(start, sum(work.done), work.left.discharge, work.left.load))


def _is_as_planned(old: Plan, work: Iterable[WorkDone], start: datetime) -> bool:
    planned = work_done(old.case, old, start, has_news=False)
    return {item.call: item.done for item in work} == {item.call: item.done for item in planned}


def _old_plan(project: Project) -> Plan:
    if project.plan is None:
        raise InputError(_("There is no plan to revise yet. Make a plan first."))
    project.case.require_plannable()
    return project.plan


def _replacing(old: Plan, project: Project, start: datetime, numbers: dict[int, int]) -> Replan:
    """What a new re-plan remembers of the old plan.

    Past shifts that the old plan had lost, because their ships slipped, are remembered: one may come back.
    """
    earlier = old.case.replan or Replan(start, (), start)
    lost_until = min(old.periods[0].start, earlier.start)
    since = datetime.min
    if project.past.filed_until is not None:
        since = min(project.past.filed_until, project.case.periods[0].start)
    counts = (*(pin for pin in earlier.old_counts if pin.period_start < lost_until), *counts_of(old))
    handovers = (*(each for each in earlier.old_handovers if each.time < lost_until), *old.handovers)
    lineups = (*(each for each in earlier.old_lineups if each.time < lost_until), *lineups_of(old))
    profiles = profiles_of(old, project.case.calls, numbers) if project.terminal.plans_by_ship else ()
    work = ship_work(old, start - timedelta(minutes=1), datetime.max)
    return Replan(
        start,
        old_counts=tuple(pin for pin in counts if pin.period_start >= since),
        old_end=old.periods[-1].end,
        old_handovers=tuple(handover for handover in handovers if handover.time >= since),
        old_lineups=tuple(lineup for lineup in lineups if lineup.time >= since),
        revision=earlier.revision + 1 if old.case.replan else 1,
        old_profiles=tuple(pin for pin in profiles if pin.end >= start),
        old_work=tuple(ship for ship in work if ship.spells),
    )
