"""The working rules of a plan by ship, held against one ship's spans."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from quayplan.core.instance.ships import HeldCount, ShipInstance
from quayplan.core.model.arrays import Ints
from quayplan.core.model.bends import Bend, BentRule
from quayplan.core.model.spans import Spans
from quayplan.core.tolerances import SAME_CONTAINERS


@dataclass(frozen=True, slots=True)
class Stretch:
    """A part of a ship's window, within one period, over which nothing about the ship changes."""

    minutes: int
    period: int
    cranes: int
    pinned: int | None  # the cranes that a pin asks for


def containers_left(instance: ShipInstance, call: int, own: Spans) -> float:
    """What a call's spans leave unserved. A trifle is nothing."""
    left = float(instance.ships.demand[call].sum() - own.containers.sum())
    return left if left >= SAME_CONTAINERS else 0.0


def stretches(instance: ShipInstance, call: int, own: Spans) -> list[Stretch]:
    """The time for which a ship is there with work to do, without that in which no crane can work."""
    ships = instance.ships
    opens = int(ships.opens[call])
    is_finished = len(own) and not containers_left(instance, call, own)
    until = int(own.end[-1] if is_finished else ships.closes[call])
    first, stop = np.searchsorted(instance.edges, (opens, until), side="right").tolist()
    edges = instance.edges[first:stop].tolist()
    starts = own.start.tolist()
    ends = own.end.tolist()
    cranes = own.cranes.tolist()
    pins = ships.pins[call]
    pin_times = [time for start, end, _cranes in pins for time in (start, end) if time < until]
    workable = instance.workable[:, ships.berth[call]]
    found = []
    for start, end in pairwise(sorted({opens, until, *edges, *starts, *ends, *pin_times})):
        period = first - 1 + bisect_right(edges, start)
        if workable[period]:
            span = bisect_right(starts, start) - 1
            count = cranes[span] if span >= 0 and start < ends[span] else 0
            found.append(Stretch(end - start, period, count, held_at(pins, start)))
    return found


def end_of_wait(instance: ShipInstance, call: int) -> int:
    """The last minute at which a ship can start with no bend. Only workable time counts."""
    ships = instance.ships
    minute = int(ships.opens[call])
    left = 0 if ships.begun[call] else instance.wait or 0
    while minute < ships.closes[call]:
        period = int(instance.period_at(np.array(minute)))
        end = int(instance.edges[period + 1])
        if instance.workable[period, ships.berth[call]]:
            if minute + left < end:
                return min(minute + left, int(ships.closes[call]))
            left -= end - minute
        minute = end
    return int(ships.closes[call])


def held_at(counts: Iterable[HeldCount], minute: int) -> int | None:
    """The count that holds at a minute, if any does."""
    for start, end, cranes in counts:
        if start <= minute < end:
            return cranes
    return None


def bends_of(instance: ShipInstance, call: int, own: Spans, parts: list[Stretch]) -> list[Bend]:
    """A call's bends, one for each rule and period. `parts` are its `stretches`."""
    at_stake: dict[tuple[int, BentRule], float] = defaultdict(float)
    if instance.wait is not None:
        rate = float(instance.ships.crane_rate[call])
        for part, rule, crane_minutes in (*_idle_time(instance, call, parts), *_returning_cranes(parts)):
            at_stake[part.period, rule] += crane_minutes * rate * float(instance.productivity[part.period])
    for period, containers in _load_ahead(instance, call, own):
        at_stake[period, BentRule.DISCHARGE_LEADS] = containers
    return [Bend(call, period, rule, containers) for (period, rule), containers in sorted(at_stake.items())]


def _idle_time(
    instance: ShipInstance, call: int, parts: list[Stretch]
) -> Iterator[tuple[Stretch, BentRule, int]]:
    """The minutes for which a ship waits beyond what is allowed, or stands once it has been started."""
    started = bool(instance.ships.begun[call])
    allowed = instance.wait or 0
    for part in parts:
        started = started or part.cranes > 0
        if part.cranes or part.pinned is not None:
            continue
        if started:
            yield part, BentRule.STANDS, part.minutes
            continue
        if part.minutes > allowed:
            yield part, BentRule.WAITS, part.minutes - allowed
        allowed = max(0, allowed - part.minutes)


def _returning_cranes(parts: list[Stretch]) -> Iterator[tuple[Stretch, BentRule, int]]:
    """The crane-minutes above the lowest count since the first fall. After a pin, a ship starts afresh."""
    level = 0
    has_fallen = False
    for part in parts:
        if part.pinned is not None:
            level = 0
            has_fallen = False
        elif part.cranes < level:
            level = part.cranes
            has_fallen = True
        elif not has_fallen:
            level = part.cranes
        elif part.cranes > level:
            yield part, BentRule.DIPS, part.minutes * (part.cranes - level)


def _load_ahead(instance: ShipInstance, call: int, own: Spans) -> Iterator[tuple[int, float]]:
    """The containers by which load is too far ahead of discharge, at the end of each period of the window."""
    ships = instance.ships
    if ships.lead_allowance[call] == np.inf or ships.closes[call] == ships.opens[call]:
        return
    first, last = instance.period_at(np.array((ships.opens[call], ships.closes[call] - 1))).tolist()
    gains = own.containers @ ships.lead_weights[call]
    by_period = np.bincount(instance.period_at(own.start) - first, gains, last - first + 1)
    for period, ahead in enumerate((np.cumsum(by_period) - ships.lead_allowance[call]).tolist(), first):
        if ahead >= SAME_CONTAINERS:
            yield period, ahead


def changes_of(own: Spans) -> int:
    """How often a ship's count changes between its start and its finish."""
    gaps = own.start[1:] != own.end[:-1]
    return int(np.where(gaps, 2, own.cranes[1:] != own.cranes[:-1]).sum())


def change_times(own: Spans) -> Ints:
    """The minutes after its start at which a ship gets another count, or goes on after a pause."""
    return own.start[1:][(own.start[1:] != own.end[:-1]) | (own.cranes[1:] != own.cranes[:-1])]


def bends_in(instance: ShipInstance, spans: Spans) -> tuple[Bend, ...]:
    """Every call's bends."""
    found = []
    for call in range(len(instance.ships.opens)):
        own = spans.of_call(call)
        found += bends_of(instance, call, own, stretches(instance, call, own))
    return tuple(found)
