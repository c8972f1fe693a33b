"""The best allocation of a tiny case, by trying them all. It shares no code with the solvers."""

import math
from collections import defaultdict
from datetime import timedelta
from itertools import pairwise, product

import highspy

from quayplan.core.model.terminal import Equipment, Resource, TimeModel

SAME = 1e-5  # containers


def brute_force(case):
    """(unserved, shift cost plus the cost of changes), or None when no allocation keeps the limits.

    A branch is passed over only if it cannot win even with every open cell at its largest count.
    """
    cells = list(product(case.periods, case.terminal.resources))
    choices = [_choices(case, *cell) for cell in cells]
    if not all(choices):
        return None
    flow, best = _Flow(case, cells), (math.inf, math.inf)

    def extend(counts, cost):
        nonlocal best
        rest = choices[len(counts) :]
        if not _within_fleets(case, dict(zip(cells, counts + [c[0] for c in rest], strict=True))):
            return
        unserved = flow.unserved(counts + [c[-1] for c in rest])
        if unserved > best[0] + SAME or (unserved > best[0] - SAME and cost >= best[1]):
            return
        if not rest:
            best = unserved, cost
            return
        for count in rest[0]:
            extend([*counts, count], cost + _cost(case, *cells[len(counts)], count))

    extend([], 0.0)
    return None if best[0] == math.inf else best


def objective(plan):
    """What `brute_force` minimises, for a solver's plan."""
    cells = product(plan.periods, plan.case.terminal.resources)
    return sum(_cost(plan.case, *cell, n) for cell, n in zip(cells, plan.allocation.flat, strict=True))


def _count(pins, period, column, otherwise):
    found = (p for p in pins if (p.period_start, Resource(p.equipment, p.place)) == (period.start, column))
    return next((pin.count for pin in found), otherwise)


def _is_past(case, period):
    return case.replan is not None and period.start < case.replan.start


def _cost(case, period, column, count):
    cost = count * case.terminal.equipment[column.equipment].cost_per_hour * period.hours
    cost *= period.shift.cost_factor
    if case.replan and period.start < case.replan.old_end:
        cost += case.replan.change_cost * abs(count - _count(case.replan.old_counts, period, column, 0))
    return cost


def _rate(case, period, kind):
    moves = case.terminal.equipment[kind].moves_per_hour
    return moves * (1 + case.capacity_percent / 100) * period.shift.productivity


def _place(case, column):
    places = case.terminal.yards if column.equipment == Equipment.YARD_CRANE else case.terminal.berths
    return next(place for place in places if place.name == column.place)


def _trucks(case, period, column):
    if column.equipment != Equipment.YARD_CRANE:
        return 0
    return _place(case, column).landside_moves_per_hour * period.shift.landside_factor


def _choices(case, period, column):
    if _is_past(case, period):
        return [_count(case.replan.old_counts, period, column, 0)]
    limit = None if column.equipment == Equipment.AGV else _place(case, column).max_cranes
    return [
        count
        for count in range(case.terminal.equipment[column.equipment].count + 1)
        if (limit is None or count <= limit)
        and count * _rate(case, period, column.equipment) >= _trucks(case, period, column) - 1e-9
        and count == _count(case.pins, period, column, count)
    ]


def _within_fleets(case, counts):
    terminal = case.terminal
    for period in (period for period in case.periods if not _is_past(case, period)):
        out = [o for o in terminal.outages if max(o.start, period.start) < min(o.end, period.end)]
        for kind in Equipment:
            used = sum(counts[period, Resource(kind, place)] for place in terminal.places(kind))
            if (
                used
                and used + sum(o.units for o in out if o.equipment == kind) > terminal.equipment[kind].count
            ):
                return False
        for group in terminal.yard_crane_groups:
            used = sum(counts[period, Resource(Equipment.YARD_CRANE, yard)] for yard in group.yards)
            if used and used + sum(o.units for o in out if o.group == group.name) > group.cranes:
                return False
    return True


def _workable(case):
    """Each (call index, period, slot start, hours) in which work may happen."""
    terminal = case.terminal
    now = case.replan.start if case.replan else case.periods[0].start
    windows = [
        (
            max(now, call.arrival + timedelta(minutes=terminal.start_margin_minutes)),
            call.departure - timedelta(minutes=terminal.finish_margin_minutes),
        )
        for call in case.calls
    ]
    cuts = {now}.union(*windows) if terminal.time_model == TimeModel.CLOCK else {now}
    for period in case.periods:
        edges = sorted({period.start, period.end, *(cut for cut in cuts if period.start < cut < period.end)})
        for (start, end), (p, (opens, closes)) in product(pairwise(edges), enumerate(windows)):
            if max(start, opens) < min(end, closes):
                yield p, period, start, (end - start).total_seconds() / 3600


class _Flow:
    """The LP of what given counts can move."""

    def __init__(self, case, cells):
        self.lp = lp = highspy.Highs()
        lp.silent()
        self.demand = case.containers - case.done
        by_demand, by_cell = defaultdict(list), defaultdict(list)
        for p, period, start, hours in _workable(case):
            call, moves = case.calls[p], [lp.addVariable(obj=-1) for _ in case.terminal.yards]
            for i, (yard, move) in enumerate(zip(case.terminal.yard_names, moves, strict=True)):
                by_demand[p, i].append(move)
                for kind, place in zip(Equipment, (call.berth, call.berth, yard), strict=True):
                    by_cell[period, Resource(kind, place), start, hours].append(move)
            cranes = case.terminal.max_cranes_per_vessel if call.max_cranes is None else call.max_cranes
            if cranes is not None:
                lp.addConstr(lp.qsum(moves) <= cranes * hours * _rate(case, period, Equipment.QUAY_CRANE))
        for key, moves in by_demand.items():
            lp.addConstr(lp.qsum(moves) <= float(self.demand[key]))
        self.rows = [
            (
                lp.addConstr(lp.qsum(moves) <= 0).index,
                cells.index((period, column)),
                hours * _rate(case, period, column.equipment),
                hours * _trucks(case, period, column),
            )
            for (period, column, _start, hours), moves in by_cell.items()
        ]

    def unserved(self, counts):
        for row, cell, of_one_unit, landside in self.rows:
            self.lp.changeRowBounds(row, -math.inf, max(0.0, counts[cell] * of_one_unit - landside))
        self.lp.run()
        return float(self.demand.sum()) + self.lp.getObjectiveValue()
