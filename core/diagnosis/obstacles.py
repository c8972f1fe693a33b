"""What stands in the way of one more move of a short ship: full units, and the limits that forbid more."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

import numpy as np

from quayplan.core.diagnosis.wording import fleet
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import Limit, LimitKind
from quayplan.core.instance.ship_limits import Stay
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.instance.usage import usage_of
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.layout import KINDS, QUAY_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Outage, Resource
from quayplan.core.solvers.resolving import periods_around
from quayplan.core.tolerances import NO_ROOM, SOLVER_NOISE

_A_LITTLE_FASTER = 0.01  # of one crane's moves


class Hindrance(StrEnum):
    """What can hold a ship back, other than a limit at its usual size."""

    TIME = "time"  # the ship leaves before it can be worked at all
    UNDER_WAY = "under_way"  # the shift had begun at the re-planning time
    PIN = "pin"  # on a count of crews
    SHIP_PIN = "ship_pin"  # on the short ship's own cranes
    OTHER_PIN = "other_pin"  # on the cranes of another ship, which could else give some up
    STUCK = "stuck"  # a crane that cannot be pushed shortens the others' reach
    OUTAGE = "outage"
    MARGIN = "margin"
    MANNING = "manning"  # no limit: the plan leaves units unmanned


Binding = Hindrance | LimitKind

# Of two that hold a ship back for equally long, the earlier is the main cause. Any other comes after these.
_PRECEDENCE: tuple[Binding, ...] = (
    Hindrance.UNDER_WAY,
    Hindrance.SHIP_PIN,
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
class Stretch:
    """A part of a period in which a call's obstacles stay the same."""

    number: int
    period: int
    moves: float  # what one quay crane could move in it


@dataclass(frozen=True)
class Obstacle:
    """What stops one more move of a call, for one stretch of time."""

    binding: Binding
    stretch: Stretch
    limit: Limit | None = None
    pinned: str = ""  # what a pin holds, as the planner calls it

    @property
    def precedence(self) -> int:
        """The lower, the sooner it is named."""
        return _PRECEDENCE.index(self.binding) if self.binding in _PRECEDENCE else len(_PRECEDENCE)


class BerthObstacles:
    """The obstacles in a plan by berth. Its arrays count units by pool, since those share their work."""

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
            crane_moves = float(self.usage.unit_moves[slot, instance.layout.quay_crane(0)])
            stretch = Stretch(slot, int(self.usage.slot_periods[slot]), crane_moves)
            if moves[slot].sum() + NO_ROOM >= instance.call_rates[call] * self.usage.slot_hours[slot]:
                yield Obstacle(LimitKind.VESSEL, stretch, instance.vessel_limits[call])
            for pool in pools:
                if self._is_full[slot, pool]:
                    yield from self._holding(stretch, pool)

    def added_for(self, call: int, better: Plan) -> list[tuple[int, Resource]]:
        """The periods and places where a plan that moves more of a call has more units at work."""
        added = (usage_of(better).busy > self.counts) & periods_around(self.plan.case, [call])[:, None]
        own = np.zeros(added.shape, dtype=np.bool_)
        periods = self.usage.slot_periods[self.usage.slots_of(call)]
        own[periods[:, None], self._pools_of(call, self.instance.demand[call] > 0)] = True
        cells = np.argwhere(added & own if (added & own).any() else added).tolist()
        return [(period, self._resource(pool)) for period, pool in sorted(cells, key=lambda cell: cell[1])]

    def _resource(self, pool: int) -> Resource:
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

    def _holding(self, stretch: Stretch, pool: int) -> Iterator[Obstacle]:
        """Why a pool that is full can have no more units."""
        period = stretch.period
        if self.instance.past[period]:
            yield Obstacle(Hindrance.UNDER_WAY, stretch)
            return
        if self._pinned[period, pool]:
            yield self._pin(stretch, pool)
        for number in np.flatnonzero(self._members[:, pool] & self._is_tight[period]).tolist():
            limit = self.instance.table.limits[number]
            if self._is_tight_by_pins[period, number]:
                for other in np.flatnonzero(self._members[number] & self._is_idle[period]).tolist():
                    yield self._pin(stretch, other)
            elif binding := _blame(self.plan.case, limit, period):
                yield Obstacle(binding, stretch, limit)

    def _pin(self, stretch: Stretch, pool: int) -> Obstacle:
        resource = self._resource(pool)
        name = self.plan.case.terminal.label(resource.equipment)
        return Obstacle(
            Hindrance.PIN, stretch, pinned=f"{name} ({resource.place})" if resource.place else name
        )


class ShipObstacles:
    """The obstacles in a plan by ship."""

    def __init__(self, plan: Plan) -> None:
        assert plan.spans is not None
        self.plan = plan
        self._spans = plan.spans
        self._instance = ship_instance_of(plan.case)
        limits = instance_of(plan.case).table.limits
        self._blame = cache(lambda number, period: _blame(plan.case, limits[number], period))
        self._berths_in_reach = np.array(
            [len(each.places) * (each.kind == LimitKind.REACH) for each in limits]
        )

    def of(self, call: int) -> Iterator[Obstacle]:
        """Over all moments of a short call's stay."""
        case = self.plan.case
        limits = instance_of(case).table.limits
        own_limit = instance_of(case).vessel_limits[call]
        stay = Stay(case, self._instance, self._spans, call)
        passed = stay.passed(_A_LITTLE_FASTER)
        for moment, period in enumerate(stay.period.tolist()):
            stretch = Stretch(moment, period, float(stay.crane_moves[moment]))
            if passed.ship_pin[moment]:
                yield Obstacle(Hindrance.SHIP_PIN, stretch, pinned=f"{passed.cranes[moment] - 1}")
            if own_limit and passed.cranes[moment] > own_limit.size:
                yield Obstacle(LimitKind.VESSEL, stretch, own_limit)
            if passed.under_way[moment]:
                yield Obstacle(Hindrance.UNDER_WAY, stretch)
            for kind in np.flatnonzero(passed.crew_pins[moment]).tolist():
                yield Obstacle(Hindrance.PIN, stretch, pinned=fleet(case.terminal, list(Equipment)[kind]))
            for number in self._worth_naming(np.flatnonzero(passed.limits[moment])):
                if binding := self._blame(number, period):
                    yield Obstacle(binding, stretch, limits[number])
                    for other in self._pinned_within(limits[number], int(stay.start[moment])) - {call}:
                        yield Obstacle(Hindrance.OTHER_PIN, stretch, pinned=case.calls[other].label)

    def added_for(self, call: int, better: Plan) -> list[tuple[int, Resource]]:
        """The periods in which a better plan moves more of a call, and the crews that it adds there.

        Where it adds none, a gang that is there anyway works longer on the ship.
        """
        gains = _moves_by_period(better, call) - _moves_by_period(self.plan, call) > NO_ROOM
        added = (better.manned > self.plan.manned) & gains[:, None]
        if not added.any():
            added[:, QUAY_CRANE] = gains
        return [
            (period, Resource(list(Equipment)[kind], "")) for kind, period in np.argwhere(added.T).tolist()
        ]

    def _worth_naming(self, limits: Ints) -> list[int]:
        """Of the runs of berths that too few cranes reach, only the shortest."""
        berths = self._berths_in_reach[limits]
        return limits[berths <= berths[berths > 0].min(initial=berths.max(initial=0))].tolist()

    def _pinned_within(self, limit: Limit, minute: int) -> set[int]:
        """The calls that are at work at a minute, with pinned cranes that count towards a limit."""
        if limit.equipment != Equipment.QUAY_CRANE or not self.plan.case.ship_pins:
            return set()
        spans = self._spans
        at_work = spans.call[(spans.start <= minute) & (minute < spans.end)].tolist()
        return {
            call
            for call in at_work
            if self.plan.case.calls[call].berth in limit.places
            and any(start <= minute < end for start, end, _cranes in self._instance.ships.pins[call])
        }


def _moves_by_period(plan: Plan, call: int) -> Floats:
    own = plan.moves.call == call
    return np.bincount(plan.moves.slot[own], plan.moves.containers[own], len(plan.periods)).astype(np.float64)


def _blame(case: Case, limit: Limit, period: int) -> Binding | None:
    """A limit that is reached. Crews and reach are to blame only where they allow fewer than the fleet."""
    if limit.kind not in (LimitKind.CREW, LimitKind.REACH):
        return Hindrance.OUTAGE if limit.is_cut_by_outage(period) else limit.kind
    whole_fleet = instance_of(case).table.limits[KINDS.index(limit.equipment)]
    if limit.sizes[period] >= whole_fleet.sizes[period]:
        return None
    if limit.kind == LimitKind.REACH and _is_cut_off(case, limit, period):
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
