"""What is news to a plan, and the plan as it goes on from a later time when there is none."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import replace
from datetime import timedelta

import numpy as np

from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.instance.ships import even_draw, minute_of, ship_instance_of
from quayplan.core.model.case import Case
from quayplan.core.model.orders import Ordering
from quayplan.core.model.plan import Moves, Origin, Plan, Slot
from quayplan.core.model.schedule import Call
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.format_2 import with_format_2_bends
from quayplan.core.project.project import Project
from quayplan.core.solvers.by_berth.problem.build import slots_of
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.solve import is_valid
from quayplan.core.tolerances import SAME_CONTAINERS, TINY


def has_news(project: Project) -> bool:
    """Whether the calls, the terminal or the pins differ from those of the project's plan."""
    plan = project.plan
    if plan is None:
        return True
    old = plan.case
    if terminal_facts(old.terminal) != terminal_facts(project.terminal):
        return True
    if list(map(call_facts, old.calls)) != list(map(call_facts, project.case.calls)):
        return True
    return replace(project, terminal=old.terminal, schedule=old.schedule, replan=old.replan).is_out_of_date(
        plan
    )


def call_facts(call: Call) -> tuple[object, ...]:
    """What a plan and its sheets take from a call, whichever file or edit it came from."""
    stay = call.berth, call.arrival, call.departure, call.work_start, call.work_end
    counts = call.discharge, call.load, call.restow, call.yards
    return call.vessel, call.voyage, stay, counts, call.crane_limit(None)


def terminal_facts(terminal: Terminal) -> Terminal:
    """The terminal without what no plan depends on. A slip shows in the calls' times."""
    return replace(
        terminal,
        name="",
        currency="",
        assumed=False,
        late_tolerance_minutes=0,
        other_berths=(),
        ordering=Ordering(late_cost_factor=terminal.ordering.late_cost_factor),
    )


def kept_plan(old: Plan, case: Case, numbers: dict[int, int]) -> Plan | None:
    """The old plan's crews and cranes, as a plan of a re-plan's case. None if they do not fit it.

    `numbers` gives each old call's place in the case, unless it has been filed away.
    """
    rows = [old.case.period_at(period.start) for period in case.periods]
    if [old.periods[row] for row in rows] != list(case.periods):
        return None
    allocation = old.allocation[rows]
    handovers = tuple(handover for handover in old.handovers if handover.time >= case.periods[0].start)
    origin = Origin(old.origin.solver, old.origin.seed, generations=0, reserve=old.origin.reserve)
    if old.spans is None:
        slots = slots_of(case, handovers)
        plan = Plan(
            case, allocation, slots, _moves_left(old, case, numbers, slots), origin, handovers=handovers
        )
        plan = with_format_2_bends(plan) if old.origin.has_format_2_rules else plan
    else:
        plan = plan_of(case, _rest_of(old, old.spans, case, numbers), origin)
        plan = replace(plan, allocation=allocation, handovers=handovers)
    plan = replace(plan, name=old.name, told=lineups_of(old) if case.replan == old.case.replan else ())
    rounded_off = len(old.short_calls) * len(case.terminal.yards) + SAME_CONTAINERS
    return plan if is_valid(plan) and plan.unserved <= old.unserved + rounded_off else None


def renumbered(old: Plan, spans: Spans, case: Case, numbers: dict[int, int]) -> Spans:
    """Some spans of the old plan, by the calls and the minutes of another case."""
    places = np.array([numbers.get(call, -1) for call in range(len(old.case.calls))], dtype=np.int64)
    later = minute_of(case, old.periods[0].start)
    moved = replace(spans, call=places[spans.call], start=spans.start + later, end=spans.end + later)
    return Spans.joined(moved.only(moved.call >= 0))


def _moves_left(old: Plan, case: Case, numbers: dict[int, int], slots: tuple[Slot, ...]) -> Moves:
    """A plan by berth's moves, each spread over those of the case's slots that share its time."""
    starts = [slot.start for slot in slots]
    moved: dict[tuple[int, int, int], float] = defaultdict(float)
    lines = (old.moves.call, old.moves.yard, old.moves.slot, old.moves.containers)
    for was, yard, number, containers in zip(*(line.tolist() for line in lines), strict=True):
        slot = old.slots[number]
        for new in range(max(0, bisect_right(starts, slot.start) - 1), bisect_left(starts, slot.end)):
            shared = min(slot.end, slots[new].end) - max(slot.start, slots[new].start)
            if was in numbers and shared > timedelta():
                moved[numbers[was], yard, new] += containers * (shared / (slot.end - slot.start))
    calls, yards, places = np.array(list(moved), dtype=np.int64).reshape(-1, 3).T
    amounts = np.array(list(moved.values()))
    planned = np.zeros(case.containers.shape)
    np.add.at(planned, (calls, yards), amounts)
    amounts *= np.minimum(1, (case.containers - case.done) / np.maximum(planned, TINY))[calls, yards]
    kept = amounts > 0
    return Moves(calls[kept], yards[kept], places[kept], amounts[kept])


def _rest_of(old: Plan, spans: Spans, case: Case, numbers: dict[int, int]) -> Spans:
    """The spans from the re-planning time on. Work done is rounded up, so they move a trifle less."""
    ships = ship_instance_of(case).ships
    spans = renumbered(old, spans, case, numbers)
    spans = spans.only(np.minimum(spans.end, ships.closes[spans.call]) > ships.opens[spans.call])
    start = np.maximum(spans.start, ships.opens[spans.call])
    containers = spans.containers * ((spans.end - start) / (spans.end - spans.start))[:, None]
    planned = np.zeros(ships.demand.shape)
    np.add.at(planned, spans.call, containers)
    shares = np.minimum(1, ships.demand / np.maximum(planned, TINY))
    # Rounding also shifts the even draw of a ship that is short, and no yard may give more than it did.
    old_draw = even_draw(old.case)
    new_draw = even_draw(case)
    for was, call in numbers.items():
        ratios = np.where(new_draw[call] > 0, old_draw[was] / np.maximum(new_draw[call], TINY), 1)
        shares[call] = np.minimum(shares[call], ratios.min(axis=1))
    containers *= shares[spans.call]
    return replace(spans, start=start, containers=containers)
