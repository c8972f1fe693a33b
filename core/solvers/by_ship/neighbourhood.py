"""What is planned again, and the genes that chance settles for it.

A linear program cannot choose the times at which a count may change, nor the time of a ship's peak.
Once those are drawn, the rules of a calm profile are linear.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.instance.ship_loads import joining_cranes
from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.rules import change_times, containers_left, end_of_wait
from quayplan.core.solvers.by_ship.timeline import NOT_PINNED, Timeline, timeline_of

NEVER = np.iinfo(np.int64).max

# The chances with which a ship keeps a gene.
_KEEPS_PEAK = 0.75
_KEEPS_FINISH = 0.7

# More times make a better program, and fewer a quicker one, so their number is drawn too.
_FEWEST_TIMES = 0.25  # the least share of those that there could be
_MOST_EVENTS = 3  # for each period: times at which gangs change ship now
_LEAST_SHIFT = 5  # minutes by which such a time is moved
_MOST_SHIFT = 180
_QUARTER_HOUR = 15


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """Some calls, between two edges of periods. A `Bools` has an entry for each of the calls."""

    calls: Ints  # in rising order
    start: int = 0
    end: int = NEVER
    counts_stay_until: int = 0  # before this minute, and before its finish, only a ship's pace may change
    may_bend: Bools | bool = False
    takes_up_shortfall: bool = True  # whether what the ships leave unserved may be moved here
    calmed: Bools | bool = False  # the ship loses one of its changes, even if that leaves it short
    sketched: Bools | bool = False  # the ship only keeps room for itself, with no rules and in fractions
    keeps_peak: float = _KEEPS_PEAK  # the chance, for each ship

    def those(self, marked: Bools | bool) -> Ints:
        """The calls that one of the fields marks."""
        return self.calls[np.broadcast_to(marked, self.calls.shape)]


@dataclass(frozen=True, eq=False)
class Shape:
    """The genes of one ship's profile, in minutes."""

    due: int  # it has a crane from here on, and may start sooner
    peak: int  # its count rises until here, and then falls
    finish: int  # from here on, a fall is taken to be its finish, which is no change
    changes: Ints | None = None  # if given, its count changes only at these times, and ends at `finish`


def draw_shapes(
    instance: ShipInstance, spans: Spans, freed: Neighbourhood, rng: np.random.Generator
) -> dict[int, Shape]:
    """For each call, mostly the shape that it has in `spans`, and now and then another."""
    shapes = {}
    for call in freed.calls.tolist():
        shapes[call] = _draw_shape(instance, call, spans.of_call(call), freed, rng)
    for call in freed.those(freed.calmed).tolist():
        shapes[call] = _calmed(instance, call, spans.of_call(call), shapes[call], freed, rng)
    return shapes


def _draw_shape(
    instance: ShipInstance, call: int, own: Spans, freed: Neighbourhood, rng: np.random.Generator
) -> Shape:
    opens = int(instance.ships.opens[call])
    closes = int(instance.ships.closes[call])
    if instance.wait is not None:
        due = end_of_wait(instance, call)
    elif len(own) and rng.random() < freed.keeps_peak:
        due = int(own.start[0])
    else:
        due = int(rng.integers(opens, closes + 1))
    peak = int(rng.integers(opens, closes + 1))
    finish = closes
    if len(own):
        counts_stay = freed.counts_stay_until >= min(own.end[-1], freed.end)
        if counts_stay or rng.random() < freed.keeps_peak:
            peak = _a_minute_of_the_peak(own, rng)
        if rng.random() < _KEEPS_FINISH and not containers_left(instance, call, own):
            finish = int(own.end[-1])
    return Shape(due, max(peak, due), finish)


def _a_minute_of_the_peak(own: Spans, rng: np.random.Generator) -> int:
    highest = np.flatnonzero(own.cranes == own.cranes.max())
    return int(rng.integers(own.start[highest[0]], own.end[highest[-1]]))


def _calmed(
    instance: ShipInstance,
    call: int,
    own: Spans,
    shape: Shape,
    freed: Neighbourhood,
    rng: np.random.Generator,
) -> Shape:
    """The shape without one level of the ship's profile. The levels on either side share its time."""
    times = change_times(own)
    if not len(times):
        return shape
    edges = np.concatenate((own.start[:1], times, own.end[-1:]))
    level = int((np.diff(edges) * rng.exponential(size=len(times) + 1)).argmin())  # mostly a short one
    first, last = edges[level : level + 2].tolist()
    # In half the draws, one of its neighbours takes it all.
    between = int(np.clip(rng.uniform(-0.5, 1.5), 0, 1) * (last - first)) + first
    merged = np.concatenate((edges[:level], [between], edges[level + 2 :]))
    finish = int(merged[-1])
    if level < len(times) and rng.random() > _KEEPS_FINISH:
        finish = min(finish + int(rng.integers(last - first + 1)), int(instance.ships.closes[call]))
    if own.end[-1] > freed.end or finish <= freed.start:
        finish = int(own.end[-1])
    return Shape(shape.due, max(_a_minute_of_the_peak(own, rng), shape.due), finish, merged[1:-1])


def draw_timeline(
    instance: ShipInstance,
    spans: Spans,
    outside: Spans,
    freed: Neighbourhood,
    shapes: dict[int, Shape],
    rng: np.random.Generator,
) -> Timeline:
    """Each ship keeps its own times, and may also take or give gangs at some times when others do.

    `outside` are those of the freed ships' spans that stay.
    """
    ships = instance.ships
    releases = _draw_releases(instance, spans, freed, shapes, rng)
    takings = releases + instance.handover
    times = []
    for call, shape in shapes.items():
        own = spans.of_call(call)
        first = max(int(ships.opens[call]), freed.start)
        last = min(int(ships.closes[call]), freed.end)
        if shape.changes is None:
            events = np.concatenate((takings[takings <= shape.peak], releases[releases > shape.peak]))
        else:
            events = shape.changes
            last = min(last, shape.finish)
        if first < last:
            fixed_until = min(freed.counts_stay_until, own.end.max(initial=0))
            free_events = events[events >= fixed_until]
            cuts = np.concatenate(([first, last, shape.due], own.start, own.end, free_events))
            times.append((call, cuts[(first <= cuts) & (cuts <= last)]))
    timeline = timeline_of(instance, times, outside)
    if freed.counts_stay_until and len(timeline):
        return _with_counts_kept(timeline, spans, freed.counts_stay_until)
    return timeline


def _draw_releases(
    instance: ShipInstance,
    spans: Spans,
    freed: Neighbourhood,
    shapes: dict[int, Shape],
    rng: np.random.Generator,
) -> Ints:
    """Minutes at which a gang may leave one ship for another: where one does now, near that, and anywhere."""
    ships = instance.ships
    first = max(int(ships.opens[freed.calls].min()), freed.start)
    last = min(int(ships.closes[freed.calls].max()), freed.end)
    if last <= first:
        return np.zeros(0, dtype=np.int64)
    near = spans.only((spans.end > first) & (spans.start < last))
    goes_on = (near.call[1:] == near.call[:-1]) & (near.start[1:] == near.end[:-1])
    cranes_after = np.append(near.cranes[1:] * goes_on, 0)[: len(near)]
    due = [shape.due for shape in shapes.values()]
    starts = np.concatenate((near.start[joining_cranes(instance, near) > 0], ships.opens[freed.calls], due))
    ends = np.concatenate((near.end[cranes_after < near.cranes], ships.closes[freed.calls]))
    events = np.unique(np.concatenate((starts - instance.handover, ends)))

    periods = int(np.ptp(instance.period_at(np.array((first, last - 1))))) + 1
    share = rng.uniform(_FEWEST_TIMES, 1.0)
    used = events[rng.random(len(events)) < min(share, _MOST_EVENTS * periods / len(events))]
    count = round(share * periods)
    shifts = _LEAST_SHIFT * (_MOST_SHIFT / _LEAST_SHIFT) ** rng.random(count) * rng.choice((-1, 1), count)
    shifted = rng.choice(events, count) + shifts.astype(np.int64)
    anywhere = rng.integers(first, last, count) // _QUARTER_HOUR * _QUARTER_HOUR
    found = [used, shifted, anywhere]
    for shape in shapes.values():
        if shape.changes is not None:  # the others must be able to make room for these
            found.append(shape.changes - instance.handover * (shape.changes <= shape.peak))
            found.append(np.array([shape.finish]))
    return np.concatenate(found)


def _with_counts_kept(timeline: Timeline, spans: Spans, until: int) -> Timeline:
    old_cranes = timeline.cranes_in(spans)
    finishes = np.array([spans.of_call(call).end.max(initial=0) for call in timeline.calls.tolist()])
    stays = (timeline.end <= np.minimum(finishes, until)[timeline.ship]) & (timeline.pinned == NOT_PINNED)
    return replace(
        timeline,
        least=np.where(stays, old_cranes, timeline.least),
        most=np.where(stays, old_cranes, timeline.most),
    )
