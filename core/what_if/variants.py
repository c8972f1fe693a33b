"""Altered copies of a case. A plan that is made for one has the real case's periods and keeps its limits."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.instance.fleet_size import with_fleet_count
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment, Fleets, Terminal
from quayplan.core.project.study_records import Slack
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.by_berth.problem.build import require_room
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.room import require_room as require_room_by_ship
from quayplan.core.studies.compare import night_hours, peak
from quayplan.core.studies.headroom import PoolHeadroom
from quayplan.core.tolerances import TINY

_MOST_OF_A_STAY = 0.25  # a short call is not made so late that no crew could save it
_NIGHT_SURCHARGE = 0.5
_LOWER_PEAK = 0.9


def with_slack(case: Case, slack: Slack, *, by_ship: bool) -> Case:
    """Slower units and later ships. Trucks and trains keep as many cranes busy as before.

    A plan by ship must start a ship when it really comes. So there a later ship keeps its times, and has as
    much more work as its cranes would move while it is awaited.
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
        vessels=tuple(
            replace(v, moves_per_hour=v.moves_per_hour and max(0.01, v.moves_per_hour * pace))
            for v in terminal.vessels
        ),
    )
    delays = [_delay(case, call, slack.later_hours) for call in case.calls]
    if by_ship:
        calls = [_with_more_work(case, number, delay) for number, delay in enumerate(delays)]
    else:
        first = min(case.calls, key=lambda call: call.arrival)
        calls = [replace(c, arrival=c.arrival + delay) for c, delay in zip(case.calls, delays, strict=True)]
        holds_first_period = Call(first.vessel, first.berth, first.arrival, first.departure)
        calls.append(holds_first_period)
    # These calls are at their likely times already, and must not slip again.
    schedule = replace(case.schedule, calls=tuple(calls), downloaded=None)
    return replace(case, terminal=terminal, schedule=schedule)


def _delay(case: Case, call: Call, hours: float) -> timedelta:
    opens, closes = case.working_window(call)
    if closes <= opens or (case.replan and call.arrival <= case.replan.start):
        return timedelta()
    return min(timedelta(hours=hours), (closes - opens) * _MOST_OF_A_STAY)


def _with_more_work(case: Case, number: int, delay: timedelta) -> Call:
    call = case.calls[number]
    if not delay:
        return call
    opens, closes = case.working_window(call)
    containers = np.round(case.containers[number] * ((closes - opens) / (closes - opens - delay)))
    return replace(call, yards=tuple(zip(case.terminal.yard_names, map(int, containers), strict=True)))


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
        terminal = next((one for one in smaller if _has_room(plan, one)), terminal)
    return replace(case, terminal=terminal)


def _has_room(plan: Plan, terminal: Terminal) -> bool:
    """Fewer quay cranes may be enough in all, and yet not reach the berths that are pinned."""
    try:
        (require_room if plan.spans is None else require_room_by_ship)(replace(plan.case, terminal=terminal))
    except InputError:
        return False
    return True


def on_real_case(case: Case, made: Plan, origin: Origin) -> Plan:
    """A plan that was made for an altered case, with the same cranes and crews in the real one."""
    if made.spans is None:
        return evaluate(case, made.allocation, origin)
    spans = made.spans
    moved = np.zeros((len(case.calls), spans.containers.shape[1]))
    np.add.at(moved, spans.call, spans.containers)
    is_real = np.minimum(1, ship_instance_of(case).ships.demand / np.maximum(moved, TINY))  # as a share
    spans = replace(spans, containers=spans.containers * is_real[spans.call])
    return PoolHeadroom(plan_of(case, spans, origin)).filled(made)
