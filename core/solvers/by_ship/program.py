"""The rules that always hold, as a linear program over a timeline. docs/model.md has them in symbols.

The genetic algorithm, the MILP and the lower bound all start from this, and add what is their own.
Each method states one family of constraints, with its variables, costs and names.
"""

from __future__ import annotations

import numpy as np

from quayplan.core.instance.ship_loads import GANGS, LoadCurves, crews_for, needed_from
from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Bools, Floats, Ints, ranges
from quayplan.core.model.layout import KINDS, VEHICLE
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.builder import NO_VARIABLE, ProgramBuilder
from quayplan.core.solvers.by_ship.timeline import NOT_PINNED, Timeline
from quayplan.core.tolerances import ROUNDING, SOLVER_NOISE, WHOLE_CREW

# In shifts of the dearest crew.
UNSERVED_PRICE = 20.0  # for a container
BENT_PRICE = 0.3  # for a container
MISSED_PIN_PRICE = 50 * UNSERVED_PRICE  # for each container that the missing cranes would move

_LEAST_PACE = 0.001  # of a crane's full pace


def around_periods(instance: ShipInstance, periods: slice) -> slice:
    """These periods, and one more on either side where there is one."""
    return slice(max(periods.start - 1, 0), min(periods.stop + 1, instance.periods))


class ShipProgram:
    """A timeline's cranes, moves and crews. Costs are in the instance's `cost_unit`.

    Moves are counted in cranes at full pace, which keeps the program well scaled at any rate.
    """

    def __init__(self, instance: ShipInstance, timeline: Timeline, demand: Floats, held: Spans) -> None:
        """`demand` is (the timeline's calls, kinds of yard). `held` are the spans that stay as they are."""
        self.instance = instance
        self.timeline = timeline
        self.demand = demand
        self.builder = ProgramBuilder()
        self.hours = (timeline.end - timeline.start) / 60
        productive_minutes = (timeline.end - timeline.start) * instance.productivity[timeline.period]
        self.crane_moves = productive_minutes * instance.ships.crane_rate[timeline.call]  # of one, in a step
        periods = timeline.periods
        self.edges = instance.edges[periods.start : periods.stop + 1]
        self.periods_around = around_periods(instance, periods)
        outer = instance.edges[self.periods_around.start : self.periods_around.stop + 1]
        self._held = LoadCurves.of(
            instance, held.only((held.start < outer[-1]) & (held.end > outer[0])), outer
        )
        self.held_crews = crews_for(instance, self._held.peaks(outer), self.periods_around)
        self.cranes = self.builder.variables(
            "cranes", timeline.axes, lower=timeline.least, upper=timeline.most
        )
        self.cranes_before = np.where(timeline.is_first, NO_VARIABLE, self.cranes - 1)
        self.moves, self.unserved = self._add_demand()
        self.crews, self.extra_crews = self._add_crews()

    def crews_of(self, kind: int) -> Ints:  # (periods, pools of that kind)
        """The variables that count the crews of one kind of equipment."""
        return self.crews[:, self.instance.pools.kind == kind]

    def _add_demand(self) -> tuple[Ints, Ints]:
        """For each ship and kind of yard: moves + unserved = containers."""
        timeline = self.timeline
        kinds = np.arange(self.demand.shape[1])
        wanted = (self.demand[timeline.ship] > 0) & (self.hours > 0)[:, None]
        by_step = {letter: axis[:, None] for letter, axis in timeline.axes.items()}
        moves = self.builder.variables("pace", by_step | {"k": kinds}, upper=wanted * timeline.most[:, None])
        unserved = self.builder.variables(
            "unserved", {"c": timeline.calls[:, None], "k": kinds}, cost=UNSERVED_PRICE
        )
        rows = timeline.ship[:, None] * len(kinds) + kinds
        self.builder.between(
            self.demand.ravel(),
            self.demand.ravel(),
            (rows.ravel(), moves.ravel(), np.repeat(self.crane_moves, len(kinds))),
            (unserved.ravel(), 1.0),
        )
        return moves, unserved

    def _add_crews(self) -> tuple[Ints, Ints]:
        """Each pool's crews, within the limits on their sums, and by kind those paid beyond the roster."""
        instance = self.instance
        pools = instance.pools
        periods = self.timeline.periods
        numbers = np.arange(instance.periods)[periods, None]
        least = self.held_crews[numbers[:, 0] - self.periods_around.start]
        most = np.maximum(least, instance.loads.most[periods, : len(pools.kind)])
        crews = self.builder.variables(
            "crews", {"t": numbers, "p": np.arange(len(pools.kind))}, lower=least, upper=most
        )
        available = np.maximum(pools.available[periods], least @ pools.members.T)
        period, total = np.nonzero(most @ pools.members.T > available)
        row, pool = np.nonzero(pools.members[total])
        self.builder.at_most(available[period, total], (row, crews[period[row], pool], 1.0))

        pay = instance.pay
        by_kind = {"t": numbers, "e": np.arange(len(KINDS))}
        rows = (np.arange(len(crews))[:, None] * len(KINDS) + pools.kind).ravel()
        extra = self.builder.variables("extra", by_kind, cost=pay.extra[periods] / instance.cost_unit)
        self.builder.at_most(pay.paid[periods].ravel(), (rows, crews.ravel(), 1.0), (extra.ravel(), -1.0))
        if pay.change[periods].any():
            price = pay.change[periods] / instance.cost_unit
            changed = self.builder.variables("changed", by_kind, cost=price).ravel()
            old = pay.old[periods].ravel()
            self.builder.at_most(old, (rows, crews.ravel(), 1.0), (changed, -1.0))
            self.builder.at_most(-old, (rows, crews.ravel(), -1.0), (changed, -1.0))
        return crews, extra

    def add_lots(self, lots: Ints) -> Ints:
        """The last pool's crews are so many of each period's `lots`. Returns those variables."""
        sizes = lots[self.timeline.periods]
        periods = np.flatnonzero(sizes)
        counts = self.builder.variables("lots", {"t": periods})
        zeros = np.zeros(len(periods))
        in_lots = (counts, -sizes[periods].astype(np.float64))
        self.builder.between(zeros, zeros, (self.crews[periods, -1], 1.0), in_lots)
        return counts

    def add_crane_capacity(self, idle_price: Floats | None = None, idle_allowed: float = 0.0) -> None:
        """A step's moves fit its cranes.

        With an `idle_price` for each step, the cranes that they leave idle beyond `idle_allowed` cost that.
        """
        steps = np.flatnonzero(self.hours > 0)
        rows = np.repeat(np.arange(len(steps)), self.moves.shape[1])
        spare = ((self.cranes[steps], 1.0), (rows, self.moves[steps].ravel(), -1.0))
        if idle_price is None:
            self.builder.between(np.zeros(len(steps)), np.full(len(steps), np.inf), *spare)
            return
        idle = self.builder.variables("idle", {"s": steps}, cost=idle_price[steps])
        self.builder.between(np.zeros(len(steps)), np.full(len(steps), idle_allowed), *spare, (idle, -1.0))

    def add_least_pace(self, wanted: Bools) -> None:
        """In these steps, cranes make some moves, so that no shift has cranes with nothing to serve them.

        Pinned steps are left out, and so are shifts in which other ships need vehicles anyway.
        """
        timeline = self.timeline
        is_vehicles = self.instance.pools.kind == VEHICLE
        held = self._held.peaks(self.edges)[:, : len(is_vehicles)][:, is_vehicles].sum(axis=1)
        is_alone = held[timeline.period - timeline.periods.start] < WHOLE_CREW
        steps = np.flatnonzero(wanted & is_alone & (self.hours > 0) & (timeline.pinned == NOT_PINNED))
        rows = np.repeat(np.arange(len(steps)), self.moves.shape[1])
        self.builder.at_most(
            np.zeros(len(steps)), (self.cranes[steps], _LEAST_PACE), (rows, self.moves[steps].ravel(), -1.0)
        )

    def add_joining_cranes(self, may_rise: Bools) -> tuple[Ints, Ints, Ints]:
        """The cranes that start on a ship within a shift, for the steps at which any may.

        Returns their variables, and the minutes from and until which each needs a gang that is free.
        """
        timeline = self.timeline
        ships = self.instance.ships
        since = needed_from(self.instance, timeline.start)
        steps = np.flatnonzero(may_rise & (since < timeline.start) & (self.hours > 0))
        joining = self.builder.variables("joining", {"c": timeline.call[steps], "s": steps})
        call = timeline.call[steps]
        there = np.where(timeline.start[steps] == ships.opens[call], ships.cranes_before[call], 0)
        self.builder.at_most(
            there, (self.cranes[steps], 1.0), (self.cranes_before[steps], -1.0), (joining, -1.0)
        )
        return joining, since[steps], timeline.start[steps]

    def add_loads(self, free_gangs: Ints, free_from: Ints, free_until: Ints) -> None:
        """At every moment, each pool's load fits its crews, and each other load its cap.

        `free_gangs` are variables that keep gangs from any ship between two minutes. Rows are left out
        where a load cannot pass its cap, or cannot be higher than it was a moment before.
        """
        instance = self.instance
        timeline = self.timeline
        loads = instance.loads
        pools = len(instance.pools.kind)
        cuts = np.unique(np.concatenate((self.edges, timeline.start, timeline.end, free_from, free_until)))
        period = instance.period_at(cuts[:-1])
        held = self._held.peaks(cuts)  # (moments, loads)
        first = np.searchsorted(cuts, timeline.start)
        stop = np.searchsorted(cuts, timeline.end)
        gang, waiting = ranges(np.searchsorted(cuts, free_from), np.searchsorted(cuts, free_until))
        per_crane = loads.per_crane[timeline.calls]
        per_move = loads.per_move[timeline.calls] * instance.ships.crane_rate[timeline.calls, None, None]
        most_cranes = np.zeros((len(cuts), len(timeline.calls)))
        np.add.at(most_cranes, (first, timeline.ship), timeline.most)
        np.subtract.at(most_cranes, (stop, timeline.ship), timeline.most)
        highest = np.cumsum(most_cranes, axis=0)[:-1] @ (per_crane + per_move.max(axis=1))
        highest[waiting, GANGS] += 1
        room = np.maximum(loads.most[period] - held, 0)
        room[:, :pools] = -held[:, :pools]
        may_rise = np.diff(held, axis=0, prepend=0) > ROUNDING
        may_rise[first[first < stop]] = True
        may_rise[waiting, GANGS] = True
        needed = may_rise & (highest > np.maximum(room, 0) + ROUNDING)

        used = np.flatnonzero(needed.any(axis=0) | (np.arange(needed.shape[1]) < pools))
        needed = needed[:, used]
        room = room[:, used]
        per_crane = per_crane[:, used][timeline.ship]
        per_move = per_move[:, :, used][timeline.ship]
        step, moment = ranges(first, stop)
        row = np.cumsum(needed).reshape(needed.shape) - 1
        when, pool = np.nonzero(needed[:, :pools])
        with_cranes, crane_load = np.nonzero(needed[moment] & (per_crane[step] > 0))
        with_moves, kind, move_load = np.nonzero(needed[moment][:, None] & (per_move[step] > 0))
        moving = step[with_moves]
        self.builder.at_most(
            room[needed],
            (row[when, pool], self.crews[period[when] - timeline.periods.start, pool], -1.0),
            (row[moment[with_cranes], crane_load], self.cranes[step[with_cranes]], 1.0),
            (row[moment[with_moves], move_load], self.moves[moving, kind], per_move[moving, kind, move_load]),
            (row[waiting, GANGS], free_gangs[gang], 1.0),
        )

    def add_discharge_leads(self, earlier: Floats, price: float) -> None:
        """At each period's end, a ship's load is not too far ahead of its discharge, or else it is bent.

        `earlier` are the containers (ships, kinds of yard) that were moved before the timeline.
        """
        timeline = self.timeline
        ships = self.instance.ships
        weights = ships.lead_weights[timeline.calls]
        allowance = ships.lead_allowance[timeline.calls] - (weights * earlier).sum(axis=1)
        ends_period = np.append(timeline.is_first[1:] | (timeline.period[1:] != timeline.period[:-1]), True)
        last = np.flatnonzero(ends_period & np.isfinite(allowance[timeline.ship]))
        if not len(last):
            return
        ship = timeline.ship[last]
        row, step = ranges(np.flatnonzero(timeline.is_first)[ship], last + 1)
        ahead = self.builder.variables(
            "load_ahead", {"c": timeline.call[last], "t": timeline.period[last]}, cost=price
        )
        factors = weights[ship[row]] * self.crane_moves[step, None]
        so_far = (np.repeat(row, weights.shape[1]), self.moves[step].ravel(), factors.ravel())
        self.builder.at_most(allowance[ship], so_far, (ahead, -1.0))

    def add_pins(self) -> Ints:
        """A pinned step has the pin's cranes if its ship has work left, and else none.

        Returns, for each step, the whole variable that says whether work is left; none for an unpinned step.
        """
        timeline = self.timeline
        has_work = np.full(len(timeline), NO_VARIABLE)
        steps = np.flatnonzero(timeline.pinned != NOT_PINNED)
        if not len(steps):
            return has_work
        axes = {"c": timeline.call[steps], "s": steps}
        ship = timeline.ship[steps]
        last = np.searchsorted(timeline.ship, ship, side="right") - 1
        has_work[steps] = self.builder.variables("has_work", axes, lower=self.hours[last] == 0, upper=1)
        missed = self.builder.variables("missed", axes, cost=MISSED_PIN_PRICE * self.crane_moves[steps])
        zeros = np.zeros(len(steps))
        pinned = (has_work[steps], -timeline.pinned[steps].astype(np.float64))
        self.builder.between(zeros, zeros, (self.cranes[steps], 1.0), (missed, 1.0), pinned)
        kinds = self.moves.shape[1]
        row, later = ranges(steps, last + 1)
        self.builder.at_most(
            zeros,
            (np.repeat(row, kinds), self.moves[later].ravel(), np.repeat(self.crane_moves[later], kinds)),
            (np.repeat(np.arange(len(steps)), kinds), self.unserved[ship].ravel(), 1.0),
            (has_work[steps], -self.demand[ship].sum(axis=1)),
        )
        return has_work

    def spans(self, point: Floats, *, keep_idle_cranes: bool = False) -> Spans:
        """A solution with whole cranes. Like steps are joined, and no crane stays after the last move."""
        timeline = self.timeline
        cranes = np.round(point[self.cranes]).astype(np.int64)
        pace = np.maximum(point[self.moves], 0)
        pace *= np.minimum(1, cranes / np.maximum(pace.sum(axis=1), ROUNDING))[:, None]
        containers = pace * self.crane_moves[:, None]
        is_short = point[self.unserved].sum(axis=1) > SOLVER_NOISE
        is_busy = (
            (containers.sum(axis=1) > SOLVER_NOISE)
            | (self.hours == 0)
            | is_short[timeline.ship]
            | keep_idle_cranes
        )
        last_busy = np.maximum.reduceat(
            np.where(is_busy, np.arange(len(timeline)), -1), np.flatnonzero(timeline.is_first)
        )
        kept = np.flatnonzero(
            (cranes > 0) & (self.hours > 0) & (np.arange(len(timeline)) <= last_busy[timeline.ship])
        )
        if not len(kept):
            return Spans.none(pace.shape[1])
        one, other = kept[:-1], kept[1:]
        goes_on = (timeline.call[one] == timeline.call[other]) & (timeline.end[one] == timeline.start[other])
        alike = (cranes[one] == cranes[other]) & (np.abs(pace[one] - pace[other]).sum(axis=1) < ROUNDING)
        firsts = np.flatnonzero(
            np.append(True, ~(goes_on & alike & (timeline.period[one] == timeline.period[other])))
        )
        lasts = np.append(firsts[1:], len(kept)) - 1
        return Spans(
            timeline.call[kept[firsts]],
            timeline.start[kept[firsts]],
            timeline.end[kept[lasts]],
            cranes[kept[firsts]],
            np.add.reduceat(containers[kept], firsts),
        )
