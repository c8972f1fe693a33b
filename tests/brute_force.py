"""The best plan by berth of a tiny case, by trying them all. It shares no code with the solvers."""

import math
from itertools import combinations, product

import numpy as np

from brute_force_flow import Flow
from quayplan.core.check import figures, inputs
from quayplan.core.model.terminal import Equipment

SAME = 1e-4  # containers


def brute_force(case):
    """(unserved, shift cost plus the cost of changes), or None when no plan keeps the limits.

    A branch is passed over only if it cannot win even with the most capacity and least cost left to it.
    """
    flow = Flow(case)
    choices = [_choices(case, flow, period, kind) for period in case.periods for kind in Equipment]
    if not all(choices):
        return None
    most = [np.max([capacity for _cost, capacity in ways], axis=0) for ways in choices]
    best = (math.inf, math.inf)

    def extend(done, capacity, cost):
        nonlocal best
        bound = flow.left(capacity + sum(most[done:])), cost + sum(ways[0][0] for ways in choices[done:])
        if not ranks_before(bound, best):
            return
        if done == len(choices):
            best = bound
            return
        for price, more in choices[done]:
            extend(done + 1, capacity + more, cost + price)

    extend(0, 0, 0.0)
    return best


def ranks_before(rank, other, same=SAME):
    """Whether one (unserved, cost) is clearly better than another."""
    if abs(rank[0] - other[0]) > same:
        return rank[0] < other[0]
    return rank[1] < other[1] * (1 - 1e-9)


def least_left(case, allocation, handovers=()):
    """The fewest unserved with these counts and hand-overs."""
    flow = Flow(case, [handover.time for handover in handovers])
    return flow.left(
        sum(
            flow.capacity(period, kind, _of_kind(case, counts, kind), handovers)
            for period, counts in zip(case.periods, allocation.tolist(), strict=True)
            for kind in Equipment
        )
    )


def objective(plan):
    """The cost that `brute_force` minimises, for a solver's plan."""
    rows = zip(plan.periods, plan.allocation.tolist(), strict=True)
    changes = (
        _changes(plan.case, p, kind, _of_kind(plan.case, row, kind)) for p, row in rows for kind in Equipment
    )
    return figures.shift_cost(plan) + sum(changes)


def _of_kind(case, row, kind):
    return [n for n, column in zip(row, case.terminal.resources, strict=True) if column.equipment == kind]


def _counts(case, pins, period, kind, otherwise):
    found = {
        pin.place: pin.count for pin in pins if (pin.period_start, pin.equipment) == (period.start, kind)
    }
    return [found.get(place, otherwise) for place in case.terminal.places(kind)]


def _changes(case, period, kind, counts):
    if not case.replan or period.start >= case.replan.old_end:
        return 0
    differences = np.subtract(counts, _counts(case, case.replan.old_counts, period, kind, 0))
    return case.replan.change_cost * float(abs(differences).sum())


def _cost(case, period, kind, counts):
    fleet, rostered = case.terminal.equipment[kind], inputs.crew(case.terminal, kind, period).rostered
    entry = inputs.calendar_entry(case.terminal, period)
    pay = fleet.cost_per_hour * period.hours * period.shift.cost_factor * (entry.cost_factor if entry else 1)
    crews = rostered + fleet.extra_cost_factor * max(0, sum(counts) - rostered)
    return pay * crews + _changes(case, period, kind, counts)


def _choices(case, flow, period, kind):
    """(cost, capacity) of each way to man one kind in one period, cheapest first, less those outdone."""
    ways = [
        (_cost(case, period, kind, counts), flow.capacity(period, kind, counts))
        for counts in _allowed_counts(case, period, kind)
    ]
    kept = []
    for cost, capacity in sorted(ways, key=lambda way: (way[0], -way[1].sum())):
        if not any((other >= capacity).all() for _cost, other in kept):
            kept.append((cost, capacity))
    return kept


def _allowed_counts(case, period, kind):
    terminal = case.terminal
    if inputs.has_begun(case, period.start):
        yield _counts(case, case.replan.old_counts, period, kind, 0)
        return
    crews = inputs.crew(terminal, kind, period).most
    most = min(inputs.in_service(terminal, kind, period), math.inf if crews is None else crews)
    pinned = _counts(case, case.pins, period, kind, None)
    for counts in product(*(range(most + 1) if pin is None else [pin] for pin in pinned)):
        if kind == Equipment.QUAY_CRANE and not can_stand(terminal, period, counts):
            continue
        if sum(counts) <= most and (kind != Equipment.YARD_CRANE or _yards_allow(case, period, counts)):
            yield counts


def _yards_allow(case, period, counts):
    terminal, at = case.terminal, dict(zip(case.terminal.yard_names, counts, strict=True))
    for group in terminal.yard_crane_groups:
        out = sum(o.units for o in inputs.outages(terminal, period) if o.group == group.name)
        if sum(at[yard] for yard in group.yards) > max(0, group.cranes - out):
            return False
    return all(
        inputs.landside(case, i, period) - 1e-9
        <= count
        <= (count if yard.max_cranes is None else yard.max_cranes)
        for i, (yard, count) in enumerate(zip(terminal.yards, counts, strict=True))
    )


def can_stand(terminal, period, counts):
    """Whether the berths take these cranes, and some named ones, in their order, can be there."""
    if any(
        b.max_cranes is not None and n > b.max_cranes for b, n in zip(terminal.berths, counts, strict=True)
    ):
        return False
    number, names = terminal.berth_names.index, terminal.crane_names
    out = [(names.index(o.crane), o.stuck_at) for o in inputs.outages(terminal, period) if o.crane]

    def reaches(c, b):
        crane = terminal.quay_cranes[c] if terminal.quay_cranes else None
        first, last = (crane.first_berth, crane.last_berth) if crane else (None, None)
        within = (first is None or number(first) <= b) and (last is None or b <= number(last))
        return within and all(c != o and (not at or (c - o) * (b - number(at)) >= 0) for o, at in out)

    berths = [b for b, count in enumerate(counts) for _crane in range(count)]
    return any(all(map(reaches, cranes, berths)) for cranes in combinations(range(len(names)), len(berths)))
