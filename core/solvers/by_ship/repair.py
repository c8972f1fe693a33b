"""Planning some ships again while all others stand: the one step that the search and hand edits are made of.

Chance settles what a linear program cannot: the times at which a count may change, and the time of each
ship's peak. The rules of a calm profile are then linear, and a dive finds whole cranes and crews.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.instance.ship_loads import LoadCurves, crews_for, joining_cranes, units_at_work
from quayplan.core.instance.ships import CALM_HOURS, ShipInstance
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.builder import NO_VARIABLE
from quayplan.core.solvers.by_ship.dive import Group, dive
from quayplan.core.solvers.by_ship.individual import HASTE, IDLE, IDLE_ALLOWED, preference_unit
from quayplan.core.solvers.by_ship.program import BENT_PRICE, ShipProgram
from quayplan.core.solvers.by_ship.rules import containers_left, end_of_wait
from quayplan.core.solvers.by_ship.timeline import NOT_PINNED, Timeline, timeline_of
from quayplan.core.solvers.lp import MustEnd
from quayplan.core.tolerances import ROUNDING

# How a ship's genes are drawn.
_KEEPS_SHAPE = 0.75  # the chance that it keeps the time of its peak
_KEEPS_FINISH = 0.7
# How the times are drawn at which a count may change. Fewer make a quicker program, and more a better one.
_FEWEST_TIMES = 0.25  # the least share of those that a child could have
_MOST_EVENTS = 4  # for each period: times at which gangs change ship now
_LEAST_SHIFT = 5  # minutes by which such a time is moved
_MOST_SHIFT = 180
_QUARTER = 15  # minutes

_CRANES_IN_OLD_CHANGE = 2.0  # so many cranes that come or go are charged as one change, where there is one
_CRANES_IN_NEW_CHANGE = 1.0
_KIND_ORDER = {1: np.array([1.0]), 3: np.array([1.2, 1.0, 0.8])}  # haste by kind of yard: they go in order

# In shifts of the dearest crew.
_FORBIDDEN = 100.0  # for each container of a bend that is not allowed
_CREW_PRICE = 1e-4  # of two plans that cost the same, the leaner wins
_CRANE_LOSS = 0.05  # a gang or a crane whose rounding costs more is also rounded the other way
_CREW_LOSS = 0.01  # likewise for vehicles and yard cranes

_VEHICLE_LOSS = 0.03
_NEVER = np.iinfo(np.int64).max


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    """What is planned again: some calls, between two edges of periods."""

    calls: Ints  # in rising order
    start: int = 0
    end: int = _NEVER
    counts_stay_until: int = 0  # before this minute, and before its finish, only a ship's pace may change
    may_bend: Bools | bool = False  # for each call
    bent_price: float = BENT_PRICE
    takes_up_shortfall: bool = True  # whether what the ships leave unserved may be moved here
    sketched: Bools | bool = False  # for each call: it only keeps room for itself, in fractions of cranes
    keeps_shape: float = _KEEPS_SHAPE  # the chance, for each call


@dataclass(frozen=True)
class _Shape:
    """The genes of one ship's profile, in minutes."""

    due: int  # it has a crane from here on, and may start sooner
    peak: int  # its count rises until here, and then falls
    finish: int  # from here on, a fall is taken to be its finish, which is no change


def repaired(
    instance: ShipInstance,
    spans: Spans,
    freed: Neighbourhood,
    rng: np.random.Generator,
    must_end: MustEnd,
    cutoff: float = math.inf,
) -> Spans | None:
    """New spans for the freed calls, over their whole stays, within all limits beside the other spans.

    Their old spans are only a guide. None if the dive fails, or if the crews of the freed periods and the
    freed ships' flaws would cost `cutoff` or more.
    """
    is_freed = spans.is_of(freed.calls)
    is_open = is_freed & (freed.start <= spans.start) & (spans.end <= freed.end)
    held = spans.only(~is_open)
    outside = spans.only(is_freed & ~is_open)
    shapes = {
        call: _draw_shape(instance, call, spans.of_call(call), freed, rng) for call in freed.calls.tolist()
    }
    timeline = _draw_timeline(instance, spans, outside, freed, shapes, rng)
    if not len(timeline):
        return outside
    old_cranes = timeline.cranes_in(spans.only(is_freed))
    timeline = _with_counts_kept(timeline, spans, old_cranes, freed.counts_stay_until)

    def moved(some: Spans) -> Floats:
        containers = np.zeros(instance.ships.demand.shape)
        np.add.at(containers, some.call, some.containers)
        return containers[timeline.calls]

    if freed.takes_up_shortfall:
        demand = np.maximum(instance.ships.demand[timeline.calls] - moved(outside), 0)
    else:
        demand = moved(spans.only(is_open))
    sketched = np.isin(timeline.calls, freed.calls[np.broadcast_to(freed.sketched, freed.calls.shape)])
    program = ShipProgram(instance, timeline, demand, held)
    has_work = program.add_pins()
    bending = freed.calls[np.broadcast_to(freed.may_bend, freed.calls.shape)]
    is_sketch = sketched[timeline.ship]
    profile = _Profile(
        program, [shapes[call] for call in timeline.calls.tolist()], np.isin(timeline.call, bending) | is_sketch
    )
    profile.add_rules(has_work, np.where(is_sketch, 0.0, freed.bent_price))
    profile.add_preferences(old_cranes)
    program.add_loads(*program.add_joining_cranes(profile.may_rise))
    program.add_discharge_leads(moved(outside.only(outside.end <= freed.start)), freed.bent_price)
    groups = [
        Group(has_work[has_work != NO_VARIABLE], 0.0),
        Group(program.crews_of(QUAY_CRANE).ravel(), _CRANE_LOSS),
        Group(program.cranes[~is_sketch], _CRANE_LOSS),
    ]
    if instance.whole_crews:
        groups.append(Group(program.crews_of(YARD_CRANE), _CREW_LOSS))
        groups.append(Group(program.crews_of(VEHICLE), _VEHICLE_LOSS))
    point = dive(program.builder.program(), groups, rng, must_end, cutoff)
    if point is None:
        return None
    new = Spans.joined(outside, program.spans(point))
    return finished_sooner(instance, new, spans.only(~is_freed), freed)


def _draw_shape(
    instance: ShipInstance, call: int, own: Spans, freed: Neighbourhood, rng: np.random.Generator
) -> _Shape:
    """Mostly the shape that the ship has, and now and then another."""
    opens = int(instance.ships.opens[call])
    closes = int(instance.ships.closes[call])
    if instance.wait is None:
        due = (
            int(own.start[0])
            if len(own) and rng.random() < _KEEPS_SHAPE
            else int(rng.integers(opens, closes + 1))
        )
    else:
        due = end_of_wait(instance, call)
    peak = rng.integers(opens, closes + 1)
    counts_stay = len(own) and freed.counts_stay_until >= min(own.end[-1], freed.end)
    if len(own) and (counts_stay or rng.random() < freed.keeps_shape):
        highest = np.flatnonzero(own.cranes == own.cranes.max())
        peak = rng.integers(own.start[highest[0]], own.end[highest[-1]])
    keeps_finish = len(own) and rng.random() < _KEEPS_FINISH and not containers_left(instance, call, own)
    return _Shape(due, max(int(peak), due), int(own.end[-1]) if keeps_finish else closes)


def _draw_timeline(
    instance: ShipInstance,
    spans: Spans,
    outside: Spans,
    freed: Neighbourhood,
    shapes: dict[int, _Shape],
    rng: np.random.Generator,
) -> Timeline:
    """Each ship keeps its own times, and may also take or give gangs at some times when others do."""
    ships = instance.ships
    releases = _draw_releases(instance, spans, freed, shapes, rng)
    takings = releases + instance.handover
    times = []
    for call, shape in shapes.items():
        own = spans.of_call(call)
        first = max(int(ships.opens[call]), freed.start)
        last = min(int(ships.closes[call]), freed.end)
        if first < last:
            events = np.concatenate((takings[takings <= shape.peak], releases[releases > shape.peak]))
            fixed_until = min(freed.counts_stay_until, own.end[-1] if len(own) else 0)
            cuts = np.concatenate(
                ([first, last, shape.due], own.start, own.end, events[events >= fixed_until])
            )
            times.append((call, cuts[(first <= cuts) & (cuts <= last)]))
    return timeline_of(instance, times, outside)


def _draw_releases(
    instance: ShipInstance,
    spans: Spans,
    freed: Neighbourhood,
    shapes: dict[int, _Shape],
    rng: np.random.Generator,
) -> Ints:
    """Minutes at which a gang may leave one ship for another: where one does now, and a few by chance."""
    ships = instance.ships
    first = max(int(ships.opens[freed.calls].min()), freed.start)
    last = min(int(ships.closes[freed.calls].max()), freed.end)
    if last <= first:
        return np.zeros(0, dtype=np.int64)
    near = spans.only((spans.end > first) & (spans.start < last))
    goes_on = (near.call[1:] == near.call[:-1]) & (near.start[1:] == near.end[:-1])
    cranes_after = np.append(near.cranes[1:] * goes_on, 0)[: len(near)]
    starts = np.concatenate(
        (
            near.start[joining_cranes(instance, near) > 0],
            ships.opens[freed.calls],
            [shape.due for shape in shapes.values()],
        )
    )
    ends = np.concatenate((near.end[cranes_after < near.cranes], ships.closes[freed.calls]))
    events = np.unique(np.concatenate((starts - instance.handover, ends)))
    periods = int(np.ptp(instance.period_at(np.array((first, last - 1))))) + 1
    plenty = rng.uniform(_FEWEST_TIMES, 1.0)
    used = events[rng.random(len(events)) < min(plenty, _MOST_EVENTS * periods / len(events))]
    count = round(plenty * periods)
    by_chance = rng.integers(first, last, count) // _QUARTER * _QUARTER
    shifts = _LEAST_SHIFT * (_MOST_SHIFT / _LEAST_SHIFT) ** rng.random(count) * rng.choice((-1, 1), count)
    return np.concatenate((used, by_chance, rng.choice(events, count) + shifts.astype(np.int64)))


def _with_counts_kept(timeline: Timeline, spans: Spans, old_cranes: Ints, until: int) -> Timeline:
    if not until:
        return timeline
    finishes = np.array([spans.of_call(call).end.max(initial=0) for call in timeline.calls.tolist()])
    stays = (timeline.end <= np.minimum(finishes, until)[timeline.ship]) & (timeline.pinned == NOT_PINNED)
    return replace(
        timeline,
        least=np.where(stays, old_cranes, timeline.least),
        most=np.where(stays, old_cranes, timeline.most),
    )


class _Profile:
    """The working rules and the search's preferences, which the ships' shapes make linear."""

    def __init__(self, program: ShipProgram, shapes: list[_Shape], may_bend: Bools) -> None:
        self._program = program
        timeline = program.timeline
        due, peak, finish = np.array([(shape.due, shape.peak, shape.finish) for shape in shapes])[
            timeline.ship
        ].T
        self._has_rules = program.instance.wait is not None
        self._may_bend = may_bend | (not self._has_rules)
        self._is_due = timeline.start >= due
        self._is_starting = timeline.start <= due
        self._is_over = timeline.start >= finish
        self._is_ending = timeline.end >= finish
        self._is_rising = timeline.start <= peak
        self._against = np.where(self._is_rising, -1.0, 1.0)  # times a rise, this goes against the shape
        is_fixed = timeline.least == timeline.most
        is_pinned = timeline.pinned != NOT_PINNED
        # The steps whose count is held against that of the step before.
        self._follows = (
            ~timeline.is_first & ~is_pinned & ~np.roll(is_pinned, 1) & ~(is_fixed & np.roll(is_fixed, 1))
        )
        self._is_chosen = ~is_fixed & ~is_pinned
        self.may_rise = self._is_rising | self._may_bend | ~self._follows

    def add_rules(self, has_work: Ints, price: Floats) -> None:
        """The count rises and then falls, and a ship that is due has a crane. Some ships may bend both."""
        program = self._program
        builder = program.builder
        timeline = program.timeline
        cranes = program.cranes
        price_by_step = price * program.crane_moves * self._has_rules
        bending = np.flatnonzero(self._may_bend & self._is_chosen)
        returning = np.full(len(timeline), NO_VARIABLE)
        returning[bending] = builder.variables("returning", {"s": bending}, cost=price_by_step[bending])
        steps = np.flatnonzero(self._follows)
        against = self._against[steps]
        builder.at_most(
            np.zeros(len(steps)),
            (cranes[steps], against),
            (cranes[steps - 1], -against),
            (returning[steps], -against),
            (returning[steps - 1], against),
        )
        if not self._has_rules:
            return
        # A ship that may not bend needs a crane only where its count may next rise: the shape does the rest.
        next_pin = _next_in_ship(has_work, timeline)
        is_watched = (
            self._may_bend
            | (self._is_rising & (self._is_starting | ~self._follows))
            | (next_pin != NO_VARIABLE)
        )
        steps = np.flatnonzero(
            self._is_due & self._is_chosen & is_watched & (~self._is_over | (next_pin != NO_VARIABLE))
        )
        standing = builder.variables(
            "standing",
            {"s": steps},
            cost=np.where(
                self._may_bend[steps], price_by_step[steps], _FORBIDDEN * program.crane_moves[steps]
            ),
        )
        builder.at_most(
            -1.0 * (next_pin[steps] == NO_VARIABLE),
            (cranes[steps], -1.0),
            (standing, -1.0),
            (next_pin[steps], 1.0),
        )

    def add_preferences(self, old_cranes: Ints) -> None:
        """Few changes, no idle crane, early work in the order of the kinds of yard, and lean crews.

        A program cannot count changes, so it pays for each crane that comes or goes. It pays less where
        the ship's count changes already, so that changes gather at few times.
        """
        program = self._program
        builder = program.builder
        timeline = program.timeline
        instance = program.instance
        cranes = program.cranes
        gang_hour = preference_unit(instance) / instance.cost_unit
        steps = np.flatnonzero(self._follows & ~self._is_starting & ~self._is_over)
        changes_already = old_cranes[steps] != old_cranes[steps - 1]
        price = (
            CALM_HOURS * gang_hour / np.where(changes_already, _CRANES_IN_OLD_CHANGE, _CRANES_IN_NEW_CHANGE)
        )
        builder.charge(cranes[steps], -self._against[steps] * price)
        builder.charge(cranes[steps - 1], self._against[steps] * price)
        bending = self._may_bend[steps]
        steps = steps[bending]
        reversal = builder.variables("reversal", {"s": steps}, cost=2 * price[bending])
        against = self._against[steps]
        builder.at_most(
            np.zeros(len(steps)), (cranes[steps], against), (cranes[steps - 1], -against), (reversal, -1.0)
        )

        idle_price = IDLE * gang_hour * program.hours * np.where(self._is_ending, 0.1, 1.0)
        program.add_crane_capacity(idle_price, IDLE_ALLOWED)
        ships = instance.ships
        hours_in = ((timeline.start + timeline.end) / 2 - ships.opens[timeline.call]) / 60
        share = program.crane_moves / np.maximum(ships.demand[timeline.call].sum(axis=1), 1)
        haste = HASTE * gang_hour * hours_in * share
        builder.charge(program.moves, haste[:, None] * _KIND_ORDER[program.moves.shape[1]])
        builder.charge(cranes, _CREW_PRICE)
        builder.charge(program.crews, _CREW_PRICE)


def _next_in_ship(variables: Ints, timeline: Timeline) -> Ints:
    """For each step, the variable of the first step from it on, of the same ship, that has one."""
    having = np.flatnonzero(variables != NO_VARIABLE)
    if not len(having):
        return variables
    following = having[np.minimum(np.searchsorted(having, np.arange(len(timeline))), len(having) - 1)]
    found = (following >= np.arange(len(timeline))) & (timeline.ship[following] == timeline.ship)
    return np.where(found, variables[following], NO_VARIABLE)


def finished_sooner(instance: ShipInstance, own: Spans, others: Spans, freed: Neighbourhood) -> Spans:
    """Each finished ship's last span, made as short as its cranes and the crews that are there allow."""
    own = replace(own, end=own.end.copy())
    pools = len(instance.pools.kind)
    for call in freed.calls.tolist():
        last = int(np.searchsorted(own.call, call, side="right")) - 1
        if last < 0 or own.call[last] != call or containers_left(instance, call, own.of_call(call)):
            continue
        start = int(own.start[last])
        minutes = int(own.end[last]) - start
        period = int(instance.period_at(own.start[last]))
        full_pace = own.cranes[last] * instance.ships.crane_rate[call] * instance.productivity[period]
        shortest = own.containers[last].sum() / full_pace
        if shortest > minutes - 1 or not freed.start <= start < freed.end:
            continue
        edges = instance.edges[period : period + 2]
        in_period = [part.only((edges[0] <= part.start) & (part.start < edges[1])) for part in (own, others)]
        curves = LoadCurves.of(instance, Spans.joined(*in_period), edges)
        most = instance.loads.most[period].copy()
        most[:pools] = crews_for(instance, curves.peaks(edges), slice(period, period + 1))
        spare = most - curves.units[(start <= curves.times) & (curves.times < start + minutes)].max(axis=0)
        busy = (
            units_at_work(instance, own.only(slice(last, last + 1)))[0]
            - own.cranes[last] * instance.loads.per_crane[call]
        )
        speed = 1 + max(0.0, float((spare[busy > ROUNDING] / busy[busy > ROUNDING]).min(initial=math.inf)))
        own.end[last] = start + min(minutes, max(1, math.ceil(max(shortest, minutes / speed) - ROUNDING)))
    return own
