"""Altered copies of a case. An allocation made for one has the real case's periods and keeps its limits."""

from dataclasses import replace
from datetime import timedelta

from quayplan.core.errors import InputError
from quayplan.core.instance.fleet_size import with_fleet_count
from quayplan.core.instance.instance import instance_of
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment, Fleets
from quayplan.core.project.study_records import Slack
from quayplan.core.solvers.by_berth.problem.build import require_room
from quayplan.core.studies.compare import night_hours, peak

_MOST_OF_A_STAY = 0.25  # a short call is not made so late that no crew could save it
_NIGHT_SURCHARGE = 0.5
_LOWER_PEAK = 0.9


def with_slack(case: Case, slack: Slack) -> Case:
    """Slower units and later ships. Trucks and trains keep as many cranes busy as before.

    Hand-overs are tied to the ships' real times, so a week with later ships has none.
    """
    pace = 1 - slack.slower_percent / 100
    terminal = case.terminal
    fleets = (terminal.equipment[kind] for kind in Equipment)
    terminal = replace(
        terminal,
        equipment=Fleets(*(replace(f, moves_per_hour=max(0.01, f.moves_per_hour * pace)) for f in fleets)),
        yards=tuple(
            replace(y, landside_moves_per_hour=y.landside_moves_per_hour * pace) for y in terminal.yards
        ),
    )
    if slack.later_hours:
        terminal = replace(terminal, handover_minutes=None)
    first = min(case.calls, key=lambda call: call.arrival)
    holds_first_period = Call(first.vessel, first.berth, first.arrival, first.departure)
    calls = (*(_later(case, call, slack.later_hours) for call in case.calls), holds_first_period)
    return replace(case, terminal=terminal, schedule=replace(case.schedule, calls=calls))


def _later(case: Case, call: Call, hours: float) -> Call:
    opens, closes = case.working_window(call)
    if closes <= opens or (case.replan and call.arrival <= case.replan.start):
        return call
    return replace(
        call, arrival=call.arrival + min(timedelta(hours=hours), (closes - opens) * _MOST_OF_A_STAY)
    )


def with_dearer_nights(case: Case) -> Case:
    """The case with a surcharge on night hours, which draws a solver towards day work."""
    night = {period.shift: night_hours(period) / period.hours for period in case.periods}
    shifts = tuple(
        replace(
            shift, cost_factor=min(1000, shift.cost_factor * (1 + _NIGHT_SURCHARGE * night.get(shift, 0)))
        )
        for shift in case.terminal.shifts
    )
    return replace(case, terminal=replace(case.terminal, shifts=shifts))


def with_lower_peaks(plan: Plan) -> Case:
    """Fleets a tenth smaller than the most that the plan mans at once, where pins and landside work allow."""
    case = plan.case
    terminal = plan.case.terminal
    least = instance_of(case).lower
    to_come = [(t, period) for t, period in enumerate(case.periods) if not case.is_past(t)]
    for kind, needed in zip(Equipment, terminal.layout.by_kind(least).T, strict=True):
        fleet = terminal.equipment[kind].count
        free = min(
            (terminal.available(kind, p.start, p.end) - int(needed[t]) for t, p in to_come), default=fleet
        )
        counts = range(max(int(peak(plan, kind) * _LOWER_PEAK), fleet - free), fleet)
        smaller = (with_fleet_count(terminal, kind, count) for count in counts)
        terminal = next((one for one in smaller if _has_room(replace(case, terminal=one))), terminal)
    return replace(case, terminal=terminal)


def _has_room(case: Case) -> bool:
    """Fewer quay cranes may be enough in all, and yet not reach the berths that are pinned."""
    try:
        require_room(case)
    except InputError:
        return False
    return True
