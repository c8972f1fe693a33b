"""A plan's cost and bends worked out a second time, to hold its own figures against."""

from collections import defaultdict
from itertools import pairwise

from quayplan.core.check.inputs import calendar_entry, crew, has_begun, hours, in_service, window
from quayplan.core.check.moves import lines
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment, TimeModel, YardKind

_Moves = dict[tuple[int, YardKind], float]  # one call's, by period and kind of yard


def shift_cost(plan: Plan) -> float:
    """The pay of the rostered crews, of those ordered beyond them, and of those called late."""
    orders = {order.start: order for order in plan.case.orders}
    terminal, total = plan.case.terminal, 0.0
    for period, counts in zip(plan.periods, plan.allocation.tolist(), strict=True):
        entry = calendar_entry(terminal, period)
        factor = period.shift.cost_factor * (entry.cost_factor if entry else 1)
        for kind in Equipment:
            fleet, rostered = terminal.equipment[kind], crew(terminal, kind, period).rostered
            manned = sum(counts[c] for c, column in enumerate(terminal.resources) if column.equipment == kind)
            ordered = max(rostered, orders[period.start][kind] if period.start in orders else manned)
            late_factor = max(terminal.ordering.late_cost_factor, fleet.extra_cost_factor)
            paid = rostered + fleet.extra_cost_factor * (ordered - rostered)
            paid += late_factor * max(0, manned - ordered)
            total += fleet.cost_per_hour * hours(period.start, period.end) * factor * paid
    return total


def bent(plan: Plan) -> float:
    """The containers by which the moves bend the working rules. Under half a container is none."""
    terminal, rules = plan.case.terminal, plan.case.terminal.working_rules
    if rules is None or terminal.time_model != TimeModel.CLOCK:
        return 0.0
    moves: list[_Moves] = [defaultdict(float) for _call in plan.case.calls]
    for p, i, s, containers in lines(plan):
        moves[p][plan.slots[s].period, terminal.yards[i].kind] += containers
    total = 0.0
    for p, call in enumerate(plan.case.calls):
        stay = _hours_by_period(plan, call)
        if rules.most_rise is not None:
            total += _rises(plan, call, stay, moves[p], rules.most_rise, rules.wait_minutes)
        if rules.load_lead is not None:
            total += _load_ahead(plan, p, stay, moves[p], rules.load_lead)
    return total if total >= 0.5 else 0.0


def _hours_by_period(plan: Plan, call: Call) -> dict[int, float]:
    opens, closes = window(plan.case.terminal, call)
    if plan.case.replan:
        opens = max(opens, plan.case.replan.start)
    return {
        t: hours(max(opens, period.start), min(closes, period.end))
        for t, period in enumerate(plan.periods)
        if period.start < closes and opens < period.end and opens < closes
    }


def _rises(plan: Plan, call: Call, stay: dict[int, float], moves: _Moves, most: float, wait: float) -> float:
    steps = []  # (moves, productive hours) of each period that the rule looks at
    for number, (t, alongside) in enumerate(stay.items()):
        may_wait = number == 0 and alongside <= wait / 60 + 1e-9
        if not may_wait and _has_a_crane(plan, call, t):
            moved = sum(moves[t, kind] for kind in YardKind)
            steps.append((moved, alongside * plan.periods[t].shift.productivity))
    return sum(
        max(0.0, now - most * before / took * takes) for (before, took), (now, takes) in pairwise(steps)
    )


def _has_a_crane(plan: Plan, call: Call, t: int) -> bool:
    terminal, period, cranes = plan.case.terminal, plan.periods[t], Equipment.QUAY_CRANE
    if has_begun(plan.case, period.start):
        return bool(plan.allocation[t, terminal.berth_names.index(call.berth)])
    return in_service(terminal, cranes, period) > 0 and crew(terminal, cranes, period).most != 0


def _load_ahead(plan: Plan, p: int, stay: dict[int, float], moves: _Moves, lead: float) -> float:
    work: dict[YardKind, float] = defaultdict(float)
    moved: dict[YardKind, float] = defaultdict(float)
    for i, yard in enumerate(plan.case.terminal.yards):
        work[yard.kind] += float(plan.case.containers[p, i])
        moved[yard.kind] += float(plan.case.done[p, i])
    total = 0.0
    for t in stay if work[YardKind.IN] and work[YardKind.OUT] else ():
        for kind in YardKind:
            moved[kind] += moves[t, kind]
        allowed = (moved[YardKind.IN] / work[YardKind.IN] + lead) * work[YardKind.OUT]
        total += max(0.0, moved[YardKind.OUT] - allowed)
    return total
