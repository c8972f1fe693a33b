"""The checker: holds a plan against the rules, from the inputs, with no code from the solvers.

It works out periods, windows, rates and limits again on purpose, in plain loops.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum
from itertools import pairwise

from quayplan.core.i18n import _
from quayplan.core.model.periods import Period
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Resource, TimeModel

_TOLERANCE = 1e-4  # containers


class Rule(StrEnum):
    FORM = "form"
    DEMAND = "demand"
    STAY = "stay"
    CAPACITY = "capacity"
    VESSEL = "vessel"
    LANDSIDE = "landside"
    FLEET = "fleet"
    GROUP = "group"
    PLACE = "place"
    PIN = "pin"


@dataclass(frozen=True)
class Violation:
    rule: Rule
    message: str
    period: int | None = None
    columns: tuple[int, ...] = ()  # the cells of that period that break the rule


def check(plan: Plan) -> list[Violation]:
    """Every rule that the plan breaks. A shortfall breaks none: see `Plan.unserved`."""
    if not _well_formed(plan):
        return [Violation(Rule.FORM, _("The plan does not fit its schedule and terminal."))]
    return [*_counts(plan), *_pins(plan), *_demand(plan), *_capacity(plan)]


def _well_formed(plan: Plan) -> bool:
    terminal, calls, periods, moves = plan.case.terminal, plan.case.calls, plan.periods, plan.moves
    indices = ((moves.call, len(calls)), (moves.yard, len(terminal.yards)), (moves.slot, len(plan.slots)))
    return bool(
        periods
        and plan.allocation.shape == (len(periods), 2 * len(terminal.berths) + len(terminal.yards))
        and (plan.allocation >= 0).all()
        and (plan.allocation == plan.allocation.round()).all()
        and all(call.berth in terminal.berth_names for call in calls)
        and periods[0].start <= min(call.arrival for call in calls) < periods[0].end
        and periods[-1].start < max(call.departure for call in calls) <= periods[-1].end
        and all(a.end == b.start and a.start.time() == a.shift.start for a, b in pairwise(periods))
        and all(a.end <= b.start for a, b in pairwise(plan.slots))
        and all(
            0 <= s.period < len(periods)
            and periods[s.period].start <= s.start < s.end <= periods[s.period].end
            for s in plan.slots
        )
        and moves.containers.ndim == 1
        and all(a.shape == moves.containers.shape and ((a >= 0) & (a < size)).all() for a, size in indices)
        and (moves.containers >= 0).all()
    )


def _rate(plan: Plan, kind: Equipment, period: Period) -> float:
    base = plan.case.terminal.equipment[kind].moves_per_hour
    return base * (100 + plan.case.capacity_percent) / 100 * period.shift.productivity


def _landside(plan: Plan, yard: int, period: Period) -> float:
    moves = plan.case.terminal.yards[yard].landside_moves_per_hour * period.shift.landside_factor
    return moves / _rate(plan, Equipment.YARD_CRANE, period)


def _counts(plan: Plan) -> Iterator[Violation]:
    terminal, columns = plan.case.terminal, plan.case.terminal.resources
    first_yard = 2 * len(terminal.berths)
    for t, (period, counts) in enumerate(zip(plan.periods, plan.allocation.tolist(), strict=True)):
        if plan.case.replan and period.start < plan.case.replan.start:
            continue  # what has happened is not judged
        outages = [o for o in terminal.outages if o.start < period.end and o.end > period.start]
        limits: list[tuple[Rule, str, list[int], int | None]] = []
        for kind in Equipment:
            left = terminal.equipment[kind].count - sum(o.units for o in outages if o.equipment == kind)
            limits.append(
                (Rule.FLEET, kind.label, [c for c, x in enumerate(columns) if x.equipment == kind], left)
            )
        for group in terminal.yard_crane_groups:
            left = group.cranes - sum(o.units for o in outages if o.group == group.name)
            members = [first_yard + i for i, yard in enumerate(terminal.yards) if yard.name in group.yards]
            limits.append(
                (Rule.GROUP, _("Yard cranes of group {name}").format(name=group.name), members, left)
            )
        for b, berth in enumerate(terminal.berths):
            limits.append(
                (Rule.PLACE, _("Quay cranes at berth {name}").format(name=berth.name), [b], berth.max_cranes)
            )
        for i, yard in enumerate(terminal.yards):
            name = _("Yard cranes in {name}").format(name=yard.name)
            limits.append((Rule.PLACE, name, [first_yard + i], yard.max_cranes))
            if counts[first_yard + i] < _landside(plan, i, period) - 1e-9:
                message = _("{period}: {what}: too few for the trucks and trains.")
                yield Violation(
                    Rule.LANDSIDE, message.format(period=period.label, what=name), t, (first_yard + i,)
                )
        for rule, name, members, limit in limits:
            if limit is not None and (used := sum(counts[c] for c in members)) > max(limit, 0):
                message = _("{period}: {what}: {used} planned, {limit} available.")
                text = message.format(period=period.label, what=name, used=used, limit=max(limit, 0))
                yield Violation(rule, text, t, tuple(members))


def _pins(plan: Plan) -> Iterator[Violation]:
    replan, columns = plan.case.replan, plan.case.terminal.resources
    pinned = {(p.period_start, Resource(p.equipment, p.place)): p.count for p in plan.case.pins}
    old = (
        {(p.period_start, Resource(p.equipment, p.place)): p.count for p in replan.old_counts}
        if replan
        else {}
    )
    for t, period in enumerate(plan.periods if pinned or replan else ()):
        past = replan is not None and period.start < replan.start
        for c, column in enumerate(columns):
            wanted = old.get((period.start, column), 0) if past else pinned.get((period.start, column))
            if wanted is not None and plan.allocation[t, c] != wanted:
                message = _("{period}: {what} at {place} must stay at {count}.").format(
                    period=period.label, what=column.equipment.label, place=column.place, count=wanted
                )
                yield Violation(Rule.PIN, message, t, (c,))


def _lines(plan: Plan) -> Iterator[tuple[int, int, int, float]]:
    moves = plan.moves
    return zip(
        moves.call.tolist(), moves.yard.tolist(), moves.slot.tolist(), moves.containers.tolist(), strict=True
    )


def _demand(plan: Plan) -> Iterator[Violation]:
    case = plan.case
    moved: dict[tuple[int, int], float] = defaultdict(float)
    for p, i, _slot, containers in _lines(plan):
        moved[p, i] += containers
    for p, call in enumerate(case.calls):
        too_many = any(
            moved[p, i] + case.done[p, i] > case.containers[p, i] + _TOLERANCE
            for i in range(len(case.terminal.yards))
        )
        if too_many or case.containers[p].sum() != call.containers:
            yield Violation(Rule.DEMAND, _("{vessel}: the moves do not add up.").format(vessel=call.label))


def _capacity(plan: Plan) -> Iterator[Violation]:
    terminal, columns, berths = (
        plan.case.terminal,
        plan.case.terminal.resources,
        plan.case.terminal.berth_names,
    )
    by_column: dict[tuple[int, int], float] = defaultdict(float)
    by_call: dict[tuple[int, int], float] = defaultdict(float)
    for p, i, s, containers in _lines(plan):
        berth = berths.index(plan.case.calls[p].berth)
        by_call[s, p] += containers
        for c in (berth, len(berths) + berth, 2 * len(berths) + i):
            by_column[s, c] += containers
    hours = [(slot.end - slot.start).total_seconds() / 3600 for slot in plan.slots]
    for (s, c), moved in by_column.items():
        t = plan.slots[s].period
        period, kind, units = plan.periods[t], columns[c].equipment, float(plan.allocation[t, c])
        if kind == Equipment.YARD_CRANE:
            units = max(0.0, units - _landside(plan, c - 2 * len(berths), period))
        if moved > _rate(plan, kind, period) * hours[s] * units + _TOLERANCE:
            message = _("{period}: {what} at {place} cannot make the planned moves.")
            text = message.format(period=period.label, what=kind.label, place=columns[c].place)
            yield Violation(Rule.CAPACITY, text, t, (c,))
    for (s, p), moved in by_call.items():
        call, t = plan.case.calls[p], plan.slots[s].period
        where = {"period": plan.periods[t].label, "vessel": call.label}
        cranes = terminal.max_cranes_per_vessel if call.max_cranes is None else call.max_cranes
        rate = _rate(plan, Equipment.QUAY_CRANE, plan.periods[t])
        if cranes is not None and moved > rate * hours[s] * cranes + _TOLERANCE:
            yield Violation(
                Rule.VESSEL, _("{period}: {vessel} cannot take that many cranes.").format(**where), t
            )
        if moved > _TOLERANCE and not _alongside(plan, p, s):
            yield Violation(Rule.STAY, _("{period}: {vessel} is worked outside its stay.").format(**where), t)


def _alongside(plan: Plan, p: int, s: int) -> bool:
    terminal, call, slot = plan.case.terminal, plan.case.calls[p], plan.slots[s]
    start = call.arrival + timedelta(minutes=terminal.start_margin_minutes)
    end = call.departure - timedelta(minutes=terminal.finish_margin_minutes)
    if plan.case.replan and slot.start < plan.case.replan.start:
        return False
    if terminal.time_model == TimeModel.WHOLE_SHIFT:
        return start < end and start < slot.end and slot.start < end
    return start <= slot.start and slot.end <= end
