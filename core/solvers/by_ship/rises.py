"""Raising limits for a short ship, a step at a time, each where it is cheapest for what it moves."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import PLENTY, LimitKind
from quayplan.core.instance.ship_limits import Stay
from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.segment_task import SegmentTask

_FASTER_BY = (0.05, 0.2, 0.5, 1.0, 2.0)  # by how many cranes' moves one step may speed a ship up
_ANOTHER_SHIFT = 0.05  # the price of using a unit that has been added anyway, against 1 for a crew


@dataclass(frozen=True, eq=False)
class Step:
    """Limits that are raised together in one period, for one call."""

    call: int
    period: int
    units: Ints  # (limits,)
    on_ship: int  # cranes beyond the call's own limit
    price: float  # for each container that it may move
    adds_equipment: bool  # or raises a limit for the whole plan, where others only find crews or use a rise


class Rises:
    """The units by which a task's elastic limits are passed so far, in just the periods that need them."""

    def __init__(self, task: SegmentTask, instance: ShipInstance) -> None:
        self._task = task
        self._base = instance
        self.instance = instance  # with the rises
        limits = instance_of(task.case).table.limits
        self._vessel_limits = instance_of(task.case).vessel_limits
        self._prices = np.array([limit.price for limit in limits], dtype=np.float64)
        self._most = np.array([task.elastic.get(limit, 0) for limit in limits], dtype=np.float64)
        self._is_by_shift = np.array([limit.kind == LimitKind.CREW for limit in limits])
        self._units = np.zeros((instance.periods, len(limits)), dtype=np.int64)
        self._on_ships = np.zeros(len(task.case.calls), dtype=np.int64)  # cranes beyond each call's limit
        self._opened = np.zeros(instance.workable.shape, dtype=np.bool_)

    def next_step(self, spans: Spans, call: int) -> Step | None:
        """The best step for a short call. None if there is none, as where only pins hold it back."""
        ships = self.instance.ships
        if ships.opens[call] == ships.closes[call]:
            return None
        stay = Stay(self._task.case, self.instance, spans, call)
        steps = (step for more in _FASTER_BY if (step := self._best_step(stay, call, more)))
        return min(steps, key=lambda step: step.price, default=None)

    def take(self, step: Step) -> None:
        """Raise the limits in `instance`."""
        self._units[step.period] += step.units
        self._on_ships[step.call] += step.on_ship
        self._opened[step.period, self._base.ships.berth[step.call]] = True
        self.instance = self._raised()

    def _best_step(self, stay: Stay, call: int, more: float) -> Step | None:
        """Of the steps that let the ship go faster by `more` cranes at some moment."""
        passed = stay.passed(more)
        own = self._vessel_limits[call]
        on_ship = np.maximum(passed.cranes - own.size - self._on_ships[call], 0) if own else 0 * passed.cranes
        needs = np.column_stack((passed.limits, on_ship))
        is_open = ~(passed.ship_pin | passed.under_way | passed.crew_pins.any(axis=1)) & needs.any(axis=1)
        is_open &= ~(instance_of(self._task.case).past[stay.period] & passed.limits.any(axis=1))
        is_open &= (self._units[stay.period] + passed.limits <= self._most).all(axis=1)
        if own:
            is_open &= self._on_ships[call] + on_ship <= self._task.elastic.get(own, 0)
        if not is_open.any():
            return None
        needs = needs[is_open]
        periods = stay.period[is_open]
        steps = np.unique(np.column_stack((periods, needs)), axis=0)
        period = steps[:, 0]
        units = steps[:, 1:]
        # A step opens the moments of its own period that need no more than it gives. Whatever it adds for
        # the whole plan can later be had in other periods too, so those count towards its worth.
        suffices = needs[:, None] <= units
        needs_crews = needs[:, :-1] @ self._is_by_shift > 0
        opened = suffices.all(axis=2) & ((periods[:, None] == period) | ~needs_crews[:, None])
        moves = more * stay.crane_moves[is_open]
        worth = np.minimum(moves @ opened, stay.left.sum())
        at_once = moves @ (opened & (periods[:, None] == period))
        prices = (self._price_of(period, units[:, :-1]) + (own.price if own else 0) * units[:, -1]) / worth
        best = np.lexsort((-at_once, prices))[0]
        by_limit = units[best, :-1]
        is_new = (self._units[period[best]] + by_limit > self._units.max(axis=0)) & ~self._is_by_shift
        return Step(call, int(period[best]), by_limit, int(units[best, -1]), prices[best], is_new.any())

    def _price_of(self, period: Ints, units: Ints) -> Floats:
        """Crews are found for each shift. Any other limit rises for the whole plan, and is paid for once."""
        beyond = np.maximum(self._units[period] + units - self._units.max(axis=0), 0)
        return np.where(self._is_by_shift, units, beyond) @ self._prices + _ANOTHER_SHIFT * units.any(axis=1)

    def _raised(self) -> ShipInstance:
        base = self._base
        pools = base.pools
        loads = base.loads
        units = np.pad(self._units, ((0, 0), (0, 1)))  # so that a limit's number of -1 finds no rise
        available = pools.available + units[:, pools.limit]
        most = loads.most + units[:, loads.limit]
        in_pools = np.where(pools.members, available[:, :, None], PLENTY).min(axis=1)
        has_risen = self._units.any(axis=1)
        most[has_risen, : len(pools.kind)] = in_pools[has_risen]
        fleet = self._task.case.terminal.equipment.quay_crane.count + self._units[:, QUAY_CRANE].max()
        own_limits = [fleet if limit is None else limit.size for limit in self._vessel_limits]
        return replace(
            base,
            ships=replace(base.ships, most_cranes=np.minimum(own_limits + self._on_ships, fleet)),
            loads=replace(loads, most=most),
            pools=replace(pools, available=available),
            workable=base.workable | self._opened,
        )
