"""How many cranes each ship has, and when. A plan by ship says so; for one by berth it is estimated."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import accumulate, pairwise

from quayplan.core.cranes.gangs import Gangs, gangs_by_period
from quayplan.core.cranes.work.records import Turn
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.ship_loads import joining_cranes, needed_from
from quayplan.core.instance.ships import MINUTE, ship_instance_of
from quayplan.core.model.arrays import Ints
from quayplan.core.model.plan import Plan, Slot
from quayplan.core.model.terminal import Equipment

HOUR = timedelta(hours=1)
CRUMB = 0.5  # containers: a slot with fewer neither starts nor ends a ship's work
NOISE = 1e-4  # cranes


def turns_of(plan: Plan) -> list[Turn]:
    """The cranes at work on every ship."""
    if plan.spans is None:
        return list(_estimated_turns(plan))
    return _turns(plan, plan.spans.call, plan.spans.start, plan.spans.end, plan.spans.cranes)


def approaches_of(plan: Plan) -> list[Turn]:
    """The cranes that must be free for a ship, in the hand-over time before they join it."""
    if plan.spans is None:
        return []
    instance = ship_instance_of(plan.case)
    called = needed_from(instance, plan.spans.start)
    return _turns(plan, plan.spans.call, called, plan.spans.start, joining_cranes(instance, plan.spans))


def _turns(plan: Plan, calls: Ints, starts: Ints, ends: Ints, counts: Ints) -> list[Turn]:
    origin = plan.periods[0].start
    rows = zip(calls.tolist(), starts.tolist(), ends.tolist(), counts.tolist(), strict=True)
    return [
        Turn(call, origin + start * MINUTE, origin + end * MINUTE, cranes)
        for call, start, end, cranes in rows
        if cranes and start < end
    ]


def _estimated_turns(plan: Plan) -> Iterator[Turn]:
    """A plan by berth has each ship's moves in each slot. The berth's cranes are shared out to fit them."""
    case = plan.case
    gangs = gangs_by_period(case, plan.allocation, plan.handovers)
    for (number, berth), moves in sorted(_moves_by_slot_and_berth(plan).items()):
        slot = plan.slots[number]
        parts = list(_parts(plan, slot, gangs[slot.period], berth))
        crane_hours = sum(cranes * (end - start) / HOUR for start, end, cranes in parts)
        rate = case.rate(Equipment.QUAY_CRANE) * plan.periods[slot.period].shift.productivity
        for start, end, cranes in parts:
            needed = {call: containers / rate * cranes / crane_hours for call, containers in moves.items()}
            yield from _shared_out(plan, needed, cranes, start, end)


def _moves_by_slot_and_berth(plan: Plan) -> dict[tuple[int, int], dict[int, float]]:
    """Each call's containers. A ship that has been started keeps its place through a lull."""
    by_stint: dict[tuple[int, int], dict[int, float]] = defaultdict(lambda: defaultdict(float))
    moves = plan.moves
    for call, slot, moved in zip(
        moves.call.tolist(), moves.slot.tolist(), moves.containers.tolist(), strict=True
    ):
        by_stint[call, plan.slots[slot].period][slot] += moved
    slots_of = defaultdict(list)
    for number, each in enumerate(plan.slots):
        slots_of[each.period].append(number)
    berths = instance_of(plan.case).call_berths.tolist()
    found: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
    for (call, period), by_slot in sorted(by_stint.items()):
        worked = plan.work[call].periods
        if period not in worked:
            continue
        busy = [slot for slot, moved in by_slot.items() if moved >= min(CRUMB, max(by_slot.values()))]
        first = slots_of[period][0] if period - 1 in worked else min(busy)
        last = slots_of[period][-1] if period + 1 in worked else max(busy)
        for slot in range(first, last + 1):
            found[slot, berths[call]][call] = by_slot[slot]
    return found


def _parts(plan: Plan, slot: Slot, gangs: Gangs, berth: int) -> Iterator[tuple[datetime, datetime, int]]:
    """(start, end, cranes) for each part of a slot in which a berth has the same cranes ready to work."""
    delay = plan.case.terminal.handover_time or timedelta()
    events = {time + wait for time in gangs.times[1:] for wait in (timedelta(), delay)}
    edges = sorted({slot.start, slot.end, *(time for time in events if slot.start < time < slot.end)})
    for start, end in pairwise(edges):
        if cranes := gangs.ready_at(berth, start, delay):
            yield start, end, cranes


def _shared_out(
    plan: Plan, needed: dict[int, float], cranes: int, start: datetime, end: datetime
) -> Iterator[Turn]:
    """Whole cranes if there are enough, with the spare ones for the busiest ships. Else cranes take turns."""
    whole = {call: math.ceil(share - NOISE) or int(share > 0) for call, share in needed.items()}
    spare = cranes - sum(whole.values())
    if spare < 0:
        yield from _in_turn(needed, cranes, start, end)
        return
    for call in sorted(needed, key=lambda call: -needed[call]):
        limit = plan.case.crane_limit(plan.case.calls[call])
        count = min(whole[call] + spare, cranes if limit is None else limit)
        spare -= count - whole[call]
        if count:
            yield Turn(call, start, end, count)


def _in_turn(needed: dict[int, float], cranes: int, start: datetime, end: datetime) -> Iterator[Turn]:
    """McNaughton's wrap-around rule: the ships' shares are laid end to end along the cranes."""
    scale = min(1.0, cranes / sum(needed.values()))
    edges = [round(edge * scale, 4) for edge in accumulate(needed.values(), initial=0.0)]
    for call, (low, high) in zip(needed, pairwise(edges), strict=True):
        for crane in range(int(low), math.ceil(high)):
            first, last = (start + (end - start) * min(1, max(0, edge - crane)) for edge in (low, high))
            if first < last:
                yield Turn(call, first, last, 1)
