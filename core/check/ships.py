"""The ships of a plan by ship, and the rules that each must keep by itself: stay, demand, pace and pins.

Times are whole minutes from the start of the first period. Windows and pins are rounded to them.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from quayplan.core.check.inputs import most_cranes, vessel, window
from quayplan.core.check.limits import moment_label
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Bools, Floats
from quayplan.core.model.case import Case, ShipPin
from quayplan.core.model.derived import derived
from quayplan.core.model.schedule import Call
from quayplan.core.model.spans import YARD_KINDS, Spans

MINUTE = timedelta(minutes=1)
SAME_MOVES = 1e-3  # containers
FINISHED = 0.01  # containers: a ship with less left is finished


@dataclass(frozen=True, eq=False)
class Span:
    """One line of `Spans`."""

    start: int
    end: int
    period: int
    cranes: int
    by_kind: list[float]  # containers, in the order of `YARD_KINDS`
    by_yard: Floats  # the same containers, drawn evenly


@dataclass(frozen=True)
class Hold:
    """A count of cranes that holds from one minute until another."""

    start: int
    end: int
    cranes: int


@dataclass(frozen=True)
class Stretch:
    """A part of a ship's window, within one period, in which neither its cranes nor its pin change."""

    start: int
    end: int
    period: int
    cranes: int
    pinned: int | None  # the cranes that a pin asks for


@dataclass(frozen=True, eq=False)
class Ship:
    """One call, with its spans."""

    number: int
    call: Call
    berth: int
    opens: int
    closes: int
    crane_rate: float  # moves of one crane in a minute, before the shift's productivity
    total: list[int]  # containers, in the order of `YARD_KINDS`
    done: list[int]  # those that were moved before the re-planning time
    cranes_before: int  # that are on it already when its window opens
    pins: list[Hold]  # where two overlap, the later holds
    spans: list[Span]

    @property
    def is_finished(self) -> bool:
        """Whether the spans move all that was left."""
        moved = sum(sum(span.by_kind) for span in self.spans)
        return sum(self.total) - sum(self.done) - moved < FINISHED


def minute_at_or_before(case: Case, time: datetime) -> int:
    """A time as a whole minute, rounded down."""
    return (time - case.periods[0].start) // MINUTE


def minute_at_or_after(case: Case, time: datetime) -> int:
    """A time as a whole minute, rounded up."""
    return -((case.periods[0].start - time) // MINUTE)


def time_of(case: Case, minute: int) -> datetime:
    """A whole minute as a time."""
    return case.periods[0].start + minute * MINUTE


@derived
def period_edges(case: Case) -> list[int]:
    """The minute at which each period starts, and that at which the last one ends."""
    times = [*(period.start for period in case.periods), case.periods[-1].end]
    return [minute_at_or_before(case, time) for time in times]


def ships_of(case: Case, spans: Spans) -> list[Ship]:
    """Every call, in the schedule's order."""
    terminal = case.terminal
    berths = {berth.name: b for b, berth in enumerate(terminal.berths)}
    of_kind = np.array([[yard.kind == kind for yard in terminal.yards] for kind in YARD_KINDS])
    pins = _holds_by_call(case, case.ship_pins)
    old_profiles = _holds_by_call(case, case.replan.old_profiles if case.replan else ())
    ships = []
    for number, call in enumerate(case.calls):
        start, end = window(terminal, call)
        opens = minute_at_or_after(case, max(start, case.replan.start) if case.replan else start)
        done = case.done[number]
        ships.append(
            Ship(
                number=number,
                call=call,
                berth=berths[call.berth],
                opens=opens,
                closes=minute_at_or_before(case, end),
                crane_rate=_crane_rate(case, call),
                total=(of_kind @ case.containers[number]).tolist(),
                done=(of_kind @ done).tolist(),
                cranes_before=(_held_at(old_profiles[number], opens - 1) or 0) if done.any() else 0,
                pins=pins[number],
                spans=_spans(case, spans.of_call(number), of_kind * (case.containers[number] - done)),
            )
        )
    return ships


def _crane_rate(case: Case, call: Call) -> float:
    remembered = vessel(case.terminal, call)
    hourly = (remembered and remembered.moves_per_hour) or case.terminal.equipment.quay_crane.moves_per_hour
    return hourly * (100 + case.capacity_percent) / 100 / 60


def _spans(case: Case, own: Spans, left: Floats) -> list[Span]:
    """`left` is the call's containers still to move, as (kinds of yard, yards)."""
    edges = period_edges(case)
    by_yard = own.containers @ (left / np.maximum(left.sum(axis=1, keepdims=True), 1))
    columns = (own.start.tolist(), own.end.tolist(), own.cranes.tolist(), own.containers.tolist(), by_yard)
    return [
        Span(start, end, bisect_right(edges, start) - 1, cranes, by_kind, drawn)
        for start, end, cranes, by_kind, drawn in zip(*columns, strict=True)
    ]


def _holds_by_call(case: Case, pins: Sequence[ShipPin]) -> dict[int, list[Hold]]:
    """A pin holds for the call of its vessel, voyage and berth whose stay it overlaps most."""
    namesakes = defaultdict(list)
    for number, call in enumerate(case.calls):
        namesakes[call.vessel, call.voyage, call.berth].append(number)
    found = defaultdict(list)
    for pin in pins:
        longest = timedelta()
        chosen = None
        for number in namesakes[pin.vessel, pin.voyage, pin.berth]:
            overlap = min(case.calls[number].departure, pin.end) - max(case.calls[number].arrival, pin.start)
            if overlap > longest:
                longest = overlap
                chosen = number
        if chosen is not None:
            start = minute_at_or_after(case, pin.start)
            found[chosen].append(Hold(start, minute_at_or_after(case, pin.end), pin.cranes))
    return found


def _held_at(holds: Sequence[Hold], minute: int) -> int | None:
    for hold in reversed(holds):
        if hold.start <= minute < hold.end:
            return hold.cranes
    return None


def stretches_of(case: Case, ship: Ship, workable: Bools) -> list[Stretch]:
    """The time in which a ship has work left and a crane could work it. `workable` is (periods, berths)."""
    until = ship.closes
    if ship.is_finished:
        until = min(until, ship.spans[-1].end if ship.spans else ship.opens)
    edges = period_edges(case)
    cuts = {ship.opens, until, *edges[bisect_right(edges, ship.opens) : bisect_left(edges, until)]}
    cuts.update(minute for span in ship.spans for minute in (span.start, span.end))
    cuts.update(minute for pin in ship.pins for minute in (pin.start, pin.end))
    starts = [span.start for span in ship.spans]
    found = []
    for start, end in pairwise(sorted(cut for cut in cuts if ship.opens <= cut <= until)):
        period = bisect_right(edges, start) - 1
        if workable[period, ship.berth]:
            latest = bisect_right(starts, start) - 1
            cranes = ship.spans[latest].cranes if latest >= 0 and start < ship.spans[latest].end else 0
            found.append(Stretch(start, end, period, cranes, _held_at(ship.pins, start)))
    return found


def broken_by_ship(case: Case, ship: Ship, stretches: Sequence[Stretch]) -> Iterator[Violation]:
    """The rules that one ship breaks, whatever the others do. Each is told once in a shift."""
    for kind, (total, done) in enumerate(zip(ship.total, ship.done, strict=True)):
        if done + sum(span.by_kind[kind] for span in ship.spans) > total + SAME_MOVES:
            message = _("{vessel}: the moves do not add up.").format(vessel=ship.call.label)
            yield Violation(Rule.DEMAND, message, calls=(ship.number,))
    told = set()
    for rule, t, minute, message in (*_span_faults(case, ship), *_pin_faults(stretches)):
        if (rule, t) not in told:
            told.add((rule, t))
            when = moment_label(case.periods[t], time_of(case, minute))
            yield Violation(rule, f"{when}: {ship.call.label}: {message}", t, (ship.berth,), (ship.number,))


def _span_faults(case: Case, ship: Ship) -> Iterator[tuple[Rule, int, int, str]]:
    """Each fault's rule, period, minute and wording."""
    most = most_cranes(case.terminal, ship.call)
    for span in ship.spans:
        if span.start < ship.opens or span.end > ship.closes:
            minute = span.start if span.start < ship.opens else max(span.start, ship.closes)
            yield Rule.STAY, span.period, minute, _("the ship is worked outside its working window.")
        if most is not None and span.cranes > most:
            message = _("{used} planned on the ship, but its crane limit is {limit}.")
            yield Rule.VESSEL, span.period, span.start, message.format(used=span.cranes, limit=most)
        productive_minutes = (span.end - span.start) * case.periods[span.period].shift.productivity
        if sum(span.by_kind) > span.cranes * ship.crane_rate * productive_minutes + SAME_MOVES:
            yield Rule.CAPACITY, span.period, span.start, _("its cranes cannot make the planned moves.")


def _pin_faults(stretches: Sequence[Stretch]) -> Iterator[tuple[Rule, int, int, str]]:
    for stretch in stretches:
        if stretch.pinned not in (None, stretch.cranes):
            message = _("{used} planned on the ship, but its cranes are pinned at {count}.")
            message = message.format(used=stretch.cranes, count=stretch.pinned)
            yield Rule.PIN, stretch.period, stretch.start, message
