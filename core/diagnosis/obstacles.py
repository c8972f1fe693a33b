"""What stands in the way of one more move of a short ship: full units, and the limits that forbid more."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from quayplan.core.instance.limits import Limit, LimitKind
from quayplan.core.instance.usage import usage_of
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.layout import KINDS
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Outage, Resource
from quayplan.core.tolerances import NO_ROOM, SOLVER_NOISE


class Hindrance(StrEnum):
    """What can hold a ship back, other than a limit at its usual size."""

    TIME = "time"  # the ship leaves before it can be worked at all
    UNDER_WAY = "under_way"  # the shift had begun at the re-planning time
    PIN = "pin"
    STUCK = "stuck"  # a crane that cannot be pushed shortens the others' reach
    OUTAGE = "outage"
    MARGIN = "margin"
    MANNING = "manning"  # no limit: the plan leaves units unmanned


Binding = Hindrance | LimitKind

# Of two that hold a ship back for equally long, the earlier is the main cause. Any other comes after these.
_PRECEDENCE: tuple[Binding, ...] = (
    Hindrance.UNDER_WAY,
    Hindrance.PIN,
    LimitKind.VESSEL,
    LimitKind.BERTH,
    Hindrance.STUCK,
    LimitKind.REACH,
    LimitKind.CREW,
    Hindrance.OUTAGE,
    LimitKind.FLEET,
    LimitKind.GROUP,
)


@dataclass(frozen=True)
class Obstacle:
    """What stops one more move of a call in one slot."""

    binding: Binding
    slot: int
    limit: Limit | None = None
    pinned: int | None = None  # the pool

    @property
    def precedence(self) -> int:
        """The lower, the sooner it is named."""
        return _PRECEDENCE.index(self.binding) if self.binding in _PRECEDENCE else len(_PRECEDENCE)


class Obstacles:
    """The obstacles in one plan. Its arrays count units by pool, since a pool's units share their work."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.usage = usage = usage_of(plan)
        self.instance = instance = usage.instance
        pools = instance.pools
        self.counts: Ints = plan.allocation @ pools
        self._pool_of = pools.argmax(axis=1)  # (resources,)
        self._first = pools.argmax(axis=0)  # (pools,) a resource that stands for each
        self._pinned = ~(~instance.pinned @ pools)
        self._members = instance.table.members[:, self._first]

        held = np.maximum(usage.busy, instance.lower @ pools)  # idle units that no pin holds could be moved
        self._is_idle = held > usage.busy
        capacity = usage.capacity(self._by_resource(held)) @ pools
        self._is_full = usage.loads @ pools + NO_ROOM >= capacity  # (slots, pools)
        self._is_tight = instance.room(self._by_resource(held), plan.handovers) <= 0  # (periods, limits)
        has_room_but_for_pins = instance.room(self._by_resource(usage.busy), plan.handovers) > 0
        self._is_tight_by_pins = self._is_tight & has_room_but_for_pins

    def of(self, call: int) -> Iterator[Obstacle]:
        """Over all slots of a short call's stay."""
        instance = self.instance
        moves = self.usage.moves_of(call)
        pools = self._pools_of(call, instance.demand[call] - moves.sum(axis=0) > SOLVER_NOISE)
        for slot in self.usage.slots_of(call).tolist():
            if moves[slot].sum() + NO_ROOM >= instance.call_rates[call] * self.usage.slot_hours[slot]:
                yield Obstacle(LimitKind.VESSEL, slot, instance.vessel_limits[call])
            for pool in pools:
                if self._is_full[slot, pool]:
                    yield from self._holding(slot, pool)

    def cells_of(self, call: int) -> Bools:  # (periods, pools)
        """The cells that work on a call."""
        cells = np.zeros(self.counts.shape, dtype=np.bool_)
        periods = self.usage.slot_periods[self.usage.slots_of(call)]
        cells[periods[:, None], self._pools_of(call, self.instance.demand[call] > 0)] = True
        return cells

    def resource(self, pool: int) -> Resource:
        """A pool's equipment and place. One that serves several places has none."""
        first = self.plan.case.terminal.resources[self._first[pool]]
        return first if self.instance.pools[:, pool].sum() == 1 else Resource(first.equipment, "")

    def _by_resource(self, by_pool: Ints) -> Ints:
        counts = np.zeros_like(self.plan.allocation)
        counts[:, self._first] = by_pool
        return counts

    def _pools_of(self, call: int, yards: Bools) -> list[int]:
        layout = self.instance.layout
        resources = [
            *layout.at_berth(int(self.instance.call_berths[call])),
            *layout.yard_crane(np.flatnonzero(yards)),
        ]
        return list(dict.fromkeys(self._pool_of[resources].tolist()))

    def _holding(self, slot: int, pool: int) -> Iterator[Obstacle]:
        """Why a pool that is full can have no more units."""
        period = int(self.usage.slot_periods[slot])
        if self.instance.past[period]:
            yield Obstacle(Hindrance.UNDER_WAY, slot)
            return
        if self._pinned[period, pool]:
            yield Obstacle(Hindrance.PIN, slot, pinned=pool)
        for number in np.flatnonzero(self._members[:, pool] & self._is_tight[period]).tolist():
            limit = self.instance.table.limits[number]
            if self._is_tight_by_pins[period, number]:
                for other in np.flatnonzero(self._members[number] & self._is_idle[period]).tolist():
                    yield Obstacle(Hindrance.PIN, slot, pinned=other)
            elif binding := self._binding(limit, period):
                yield Obstacle(binding, slot, limit)

    def _binding(self, limit: Limit, period: int) -> Binding | None:
        """Crews and reach are to blame only where they allow fewer than the fleet."""
        if limit.kind not in (LimitKind.CREW, LimitKind.REACH):
            return Hindrance.OUTAGE if limit.is_cut_by_outage(period) else limit.kind
        fleet = self.instance.table.limits[KINDS.index(limit.equipment)]
        if limit.sizes[period] >= fleet.sizes[period]:
            return None
        if limit.kind == LimitKind.REACH and _is_cut_off(self.plan.case, limit, period):
            return Hindrance.STUCK
        return limit.kind


def stuck_cranes(case: Case, number: int) -> list[Outage]:
    """The outages of a period whose crane cannot be pushed."""
    period = case.periods[number]
    return [o for o in case.terminal.outages if o.stuck_at and o.touches(period.start, period.end)]


def _is_cut_off(case: Case, limit: Limit, number: int) -> bool:
    """Whether a crane in service that usually reaches the limit's berths is kept from them by a stuck one."""
    terminal = case.terminal
    period = case.periods[number]
    berths = {terminal.berth_names.index(place) for place in limit.places}
    reaches = zip(terminal.crane_reaches, terminal.reaches_between(period.start, period.end), strict=True)
    return any(now and berths.intersection(usual) and berths.isdisjoint(now) for usual, now in reaches)
