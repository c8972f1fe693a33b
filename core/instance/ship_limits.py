"""A plan by ship against the named limits: how much of each it uses, and which ones more work would pass."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.ship_loads import LoadCurves, crews_for, peak_loads, productive_minutes
from quayplan.core.instance.ships import ShipInstance, ship_instance_of
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.spans import Spans
from quayplan.core.tolerances import TINY, WHOLE_CREW


def room_in(plan: Plan, case: Case) -> Ints:  # (periods, limits)
    """The units that each of a case's limits allows beyond what a plan of either model has in use.

    It is negative where a limit is passed. The case has the plan's periods, calls and places.
    """
    instance = instance_of(case)
    if plan.spans is None:
        return instance.room(plan.allocation, plan.handovers)
    by_ship = ship_instance_of(case)
    peaks = peak_loads(by_ship, plan.spans)
    in_sums = crews_for(by_ship, peaks) @ by_ship.pools.members.T
    used = _by_limit(by_ship, len(instance.table.limits), in_sums, np.ceil(peaks - WHOLE_CREW))
    return instance.table.sizes - used


@dataclass(frozen=True, eq=False)
class Passed:
    """What stands in the way of more work on one ship, at each moment of its `Stay`."""

    cranes: Ints  # (moments,) that the ship would then have
    limits: Ints  # (moments, limits) the units by which each limit of the case's table would be passed
    crew_pins: Bools  # (moments, kinds of equipment) whether more crews than are pinned would be needed
    ship_pin: Bools  # (moments,) whether the ship would have more cranes than are pinned
    under_way: Bools  # (moments,) whether a shift that has begun would need more than it has


class Stay:
    """One call's working window, cut into moments in which nothing changes anywhere in the terminal."""

    def __init__(self, case: Case, instance: ShipInstance, spans: Spans, call: int) -> None:
        """`instance` is the case's own, or that with some limits raised. The window must not be empty."""
        self._case = case
        self._instance = instance
        self._call = call
        ships = instance.ships
        window = np.array((ships.opens[call], ships.closes[call]))
        first, last = instance.period_at(window - (0, 1)).tolist()
        edges = instance.edges[first : last + 2]
        pins = np.array(ships.planners_pins(call), dtype=np.int64).reshape(-1, 3)
        nearby = spans.only((edges[0] <= spans.start) & (spans.end <= edges[-1]))
        curves = LoadCurves.of(instance, nearby, np.concatenate((edges, window, pins[:, :2].ravel())))
        inside = np.flatnonzero((window[0] <= curves.times) & (curves.times < window[1]))
        self.start = curves.times[inside]
        self.end = curves.times[inside + 1]
        self.period = instance.period_at(self.start)
        self.crane_moves = productive_minutes(instance, self.start, self.end) * ships.crane_rate[call]
        self._units = curves.units[inside]
        self._crews = crews_for(instance, curves.peaks(edges), slice(first, last + 1))[self.period - first]

        own = spans.of_call(call)
        in_span = self._within(own.start, own.end)
        span_moves = productive_minutes(instance, own.start, own.end) * ships.crane_rate[call]
        self._cranes = in_span @ own.cranes
        self._pace = in_span @ (own.containers.sum(axis=1) / span_moves)  # in cranes at full pace
        in_pin = self._within(pins[:, 0], pins[:, 1])
        self._pinned = np.where(in_pin.any(axis=1), in_pin @ pins[:, 2], np.inf)
        self.left = np.maximum(ships.demand[call] - own.containers.sum(axis=0), 0)  # (kinds of yard,)

    def passed(self, more: float) -> Passed:
        """If the ship worked faster on what it has left, by the moves of `more` cranes."""
        instance = self._instance
        loads = instance.loads
        pools = instance.pools
        call = self._call
        cranes = np.maximum(self._cranes, np.ceil(self._pace + more - WHOLE_CREW)).astype(np.int64)
        mix = self.left / max(self.left.sum(), TINY)
        for_moves = more * instance.ships.crane_rate[call] * (mix @ loads.per_move[call])
        added = for_moves + np.outer(cranes - self._cranes, loads.per_crane[call])
        units = self._units + added
        over_caps = np.maximum(np.ceil(units - loads.most[self.period] - WHOLE_CREW), 0) * (added > 0)
        crews = np.maximum(self._crews, np.ceil(units[:, : len(pools.kind)] - WHOLE_CREW))
        has_grown = (crews - self._crews) @ pools.members.T > 0
        over_sums = np.maximum(crews @ pools.members.T - pools.available[self.period], 0) * has_grown

        table = instance_of(self._case).table
        has_begun = instance_of(self._case).past[self.period]
        lacks_crews = over_caps[:, : len(pools.kind)].any(axis=1) | over_sums.any(axis=1)
        over_sums[has_begun] = 0
        return Passed(
            cranes=cranes,
            limits=_by_limit(instance, len(table.limits), over_sums, over_caps),
            crew_pins=over_sums[:, pools.limit < 0] > 0,
            ship_pin=cranes > self._pinned,
            under_way=has_begun & lacks_crews,
        )

    def _within(self, starts: Ints, ends: Ints) -> Bools:  # (moments, stretches of time)
        return (starts <= self.start[:, None]) & (self.start[:, None] < ends)


def _by_limit(instance: ShipInstance, limits: int, of_sums: Floats, of_loads: Floats) -> Ints:
    """Rows of figures for the pools' sums and for the loads, as rows for the limits that those stand for."""
    found = np.zeros((len(of_sums), limits), dtype=np.int64)
    for numbers, figures in ((instance.pools.limit, of_sums), (instance.loads.limit, of_loads)):
        named = numbers >= 0
        found[:, numbers[named]] = np.maximum(found[:, numbers[named]], figures[:, named])
    return found
