"""The check of a plan by ship. Its spans are what was decided, and all else that it holds must follow."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from quayplan.core.check.bends import Bends, bends_of
from quayplan.core.check.counts import broken_pins
from quayplan.core.check.figures import shift_cost
from quayplan.core.check.handovers import impossible_handovers, rewritten_handovers
from quayplan.core.check.inputs import has_begun, has_handovers
from quayplan.core.check.limits import Limit, moment_label, units_at
from quayplan.core.check.loads import Resources, ShiftLoads, loads_of
from quayplan.core.check.quay import Quay
from quayplan.core.check.ships import SAME_MOVES, Ship, broken_by_ship, stretches_of, time_of
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan

_NO_BEND = 0.5  # containers: a plan that bends less in all bends nothing
_SAME_BEND = 0.02  # containers
_SAME_COST = 1e-9  # as a share of the cost


def broken_in_plan_by_ship(plan: Plan, quay: Quay, ships: Sequence[Ship]) -> Iterator[Violation]:
    """The limits and pins that the plan breaks, and then the figures that do not follow from its spans."""
    case = plan.case
    resources = Resources(plan, quay)
    loads = loads_of(plan, ships)
    workable = np.array([resources.workable(shift) for shift in loads])
    bends: Bends = {}
    closures = {berth: hold for shift in loads for berth, hold in resources.closures(shift).items()}
    for ship in ships:
        held_idle = [closures[ship.berth]] if ship.berth in closures else []
        stretches = stretches_of(case, replace(ship, pins=[*ship.pins, *held_idle]), workable)
        yield from broken_by_ship(case, ship, stretches)
        bends |= bends_of(case, ship, stretches)
    yield from impossible_handovers(plan, quay)
    for shift in loads:
        broken = list(resources.broken(shift))
        yield from broken
        if has_handovers(case.terminal) and not broken:
            yield from _cranes_not_at_their_berth(plan, quay, shift)
    yield from broken_pins(plan, ())
    yield from rewritten_handovers(plan, quay)
    yield from _wrong_moves(plan, ships)
    yield from _wrong_bends(plan, bends)
    if not math.isclose(plan.shift_cost, shift_cost(plan), rel_tol=_SAME_COST):
        yield Violation(Rule.FIGURES, _("The shift cost does not follow from the crews."))


def _cranes_not_at_their_berth(plan: Plan, quay: Quay, loads: ShiftLoads) -> Iterator[Violation]:
    """Berths that hold fewer cranes than work there, by the allocation and the hand-overs."""
    t = loads.period
    standing = quay.moments(t)
    times = list(standing)
    work_times = [time_of(plan.case, minute) for minute in loads.minutes]
    at_work = loads.busy[:, : len(quay.berths)].tolist()
    told = set()
    for time in sorted({*times, *work_times}):
        there = standing[times[bisect_right(times, time) - 1]]
        for b, working in enumerate(at_work[bisect_right(work_times, time) - 1]):
            if working > there[b] and b not in told and not has_begun(plan.case, time):
                told.add(b)
                crews = Limit(Rule.CAPACITY, units_at(plan.case.terminal, (b,)), (b,), there[b])
                yield crews.broken(moment_label(plan.periods[t], time), t, round(working))


def _wrong_moves(plan: Plan, ships: Sequence[Ship]) -> Iterator[Violation]:
    """Calls whose moves, by yard and period, are not their spans' containers drawn evenly."""
    case = plan.case
    moves = plan.moves
    order = np.argsort(moves.call, kind="stable")
    lines_by_call = np.split(order, np.searchsorted(moves.call[order], range(1, len(ships))))
    for ship, lines in zip(ships, lines_by_call, strict=True):
        periods = np.union1d(moves.slot[lines], [span.period for span in ship.spans])
        difference = np.zeros((len(periods), len(case.terminal.yards)))
        cells = np.searchsorted(periods, moves.slot[lines]), moves.yard[lines]
        np.add.at(difference, cells, moves.containers[lines])
        for span in ship.spans:
            difference[np.searchsorted(periods, span.period)] -= span.by_yard
        if not (abs(difference) <= SAME_MOVES).all() or sum(ship.total) != ship.call.containers:
            message = _("{vessel}: the moves do not add up.").format(vessel=ship.call.label)
            yield Violation(Rule.DEMAND, message, calls=(ship.number,))


def _wrong_bends(plan: Plan, bends: Bends) -> Iterator[Violation]:
    """Calls whose stored bends are not those that the spans give."""
    total = sum(bends.values())
    if not plan.bends and total < _NO_BEND + _SAME_BEND:
        return
    difference: Bends = defaultdict(float, bends if total > _NO_BEND - _SAME_BEND else {})
    for bend in plan.bends:
        difference[bend.call, bend.period, bend.rule] -= bend.containers
    for (call, t, _rule), containers in difference.items():
        if not abs(containers) <= _SAME_BEND:
            message = _(
                "{period}: {vessel}: the bent rules that the plan lists do not follow from its cranes."
            )
            message = message.format(period=plan.periods[t].label, vessel=plan.case.calls[call].label)
            yield Violation(Rule.FIGURES, message, t, calls=(call,))
