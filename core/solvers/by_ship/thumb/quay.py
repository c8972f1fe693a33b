"""Who gets the quay cranes of one shift, moment by moment."""

from __future__ import annotations

import math
from collections.abc import Iterable
from copy import copy

import numpy as np

from quayplan.core.instance.ship_loads import GANGS
from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.solvers.by_ship.rules import held_at
from quayplan.core.solvers.by_ship.thumb.outlook import Haste, Outlook, Ship
from quayplan.core.tolerances import ROUNDING, WHOLE

WORTH_MOVING = 120
"""Minutes of work, with less than which a gang that is not needed is left on standby."""

MUCH_DEARER = 2.0
"""Where a gang's work costs this many times what it will next shift, a ship takes a further crane then."""

Claim = tuple[Ship, int, int, int]  # from this minute, until that one, so many cranes


class Gangs:
    """The gangs that a shift has called, and the cranes that have been given out at one moment."""

    def __init__(self, instance: ShipInstance, period: int) -> None:
        pools = instance.pools
        least = pools.least[period] * (pools.kind == QUAY_CRANE)
        self.called: list[int] = least.tolist()  # by pool
        self.standby = int(instance.pay.paid[period, QUAY_CRANE] - least.sum())  # paid, and not yet called
        self._most = instance.loads.most[period].astype(np.int64)  # by load
        self._room = self._most.copy()
        self._given = [0] * len(least)  # by pool
        self._to_be_had: list[int] = (pools.available[period] - pools.members @ least).tolist()  # by sum

    def afresh(self) -> Gangs:
        """A copy with the same gangs called, and no crane given out."""
        gangs = copy(self)
        gangs.called = self.called.copy()
        gangs._to_be_had = self._to_be_had.copy()
        gangs._room = self._most.copy()
        gangs._given = [0] * len(self.called)
        return gangs

    def give(self, ship: Ship, cranes: int, *, may_call: bool = True) -> int:
        """Give a ship up to so many more cranes, and say how many there was room for.

        Unless it `may_call` more, only gangs that are paid anyway are used.
        """
        pool = ship.pool
        idle = self.called[pool] - self._given[pool]
        if not may_call:
            cranes = min(cranes, idle + max(self.standby, 0))
        if cranes > idle:
            cranes = min(cranes, self.reachable(ship) - self._given[pool])
        if cranes <= 0:
            return 0
        room = self._room[ship.loads]
        cranes = min(cranes, int(room.min()))
        self._room[ship.loads] = room - cranes
        self._given[pool] += cranes
        self.call(ship, self._given[pool])
        return cranes

    def keep(self, ship: Ship, gangs: int) -> int:
        """Keep up to so many gangs of a ship's pool from any work, and say how many there were."""
        gangs = max(0, min(gangs, self.reachable(ship) - self._given[ship.pool]))
        self._given[ship.pool] += gangs
        self.call(ship, self._given[ship.pool])
        return gangs

    def reachable(self, ship: Ship) -> int:
        """The most gangs that a ship's pool could have in this shift, beside the others' gangs."""
        further = min(self._to_be_had[row] for row in ship.sums)
        return min(self.called[ship.pool] + max(further, 0), int(self._most[ship.pool]))

    def call(self, ship: Ship, gangs: int) -> None:
        """Bring a ship's pool up to this many gangs, which must be `reachable`."""
        more = gangs - self.called[ship.pool]
        if more > 0:
            self.called[ship.pool] = gangs
            self.standby -= more
            for row in ship.sums:
                self._to_be_had[row] -= more


class Quay:
    """One shift's quay cranes. At each moment, `share` them out, and `settle` once the pace is known."""

    def __init__(self, instance: ShipInstance, period: int, ships: list[Ship], now: int) -> None:
        """`ships` are those that are alongside or will come within the shift, in order of departure."""
        self._instance = instance
        self._period = period
        self._end = int(instance.edges[period + 1])
        self._productivity = float(instance.productivity[period])
        self._gangs = Gangs(instance, period)
        self._pinned = [ship for ship in ships if ship.pins]
        self._taken: list[list[int]] = []  # [until this minute, the gangs at work or changing ship]
        if instance.lately_busy and now <= instance.lately_busy[0] < self._end:
            self._taken.append(list(instance.lately_busy[1:]))
        self._now = now
        self._order_gangs(ships)

    def share(self, ships: list[Ship], now: int) -> None:
        """Set what each ship is `given`, in rounds, so that scarce cranes go first where they cannot wait."""
        self._now = now
        self._weigh_needs(ships)
        gangs = self._gangs.afresh()

        def bring(counts: Iterable[int], *, may_call: bool = True) -> None:
            for ship, cranes in zip(ships, counts, strict=True):
                if cranes > ship.given:
                    ship.given += gangs.give(ship, cranes - ship.given, may_call=may_call)

        awaited = 0
        if self._pinned:
            bring(ship.must if ship.pin else 0 for ship in ships)
            awaited = self._keep_for_pins(gangs)
        bring(min(ship.level, ship.must, 1) for ship in ships)
        bring(min(ship.must, 1) for ship in ships)
        bring(ship.must for ship in ships)
        bring(min(ship.level, ship.needs) for ship in ships)
        bring(min(ship.wants, ship.needs) for ship in ships)
        bring(ship.wants for ship in ships)
        bring((ship.needs for ship in ships), may_call=False)
        bring((min(ship.level, ship.can_use) for ship in ships), may_call=False)
        bring(map(self._worth_moving, ships), may_call=False)
        if self._instance.handover:
            self._wait_for_handovers(ships, gangs, awaited)

    def settle(self, ships: list[Ship], paces: list[float]) -> None:
        """Take off the cranes that would have nothing to do, and call the gangs for the rest."""
        at_work: dict[int, int] = {}  # by pool
        joining = 0
        for ship, pace in zip(ships, paces, strict=True):
            if ship.pin is None:
                kept = min(ship.level, ship.needs) if pace else 0
                ship.given = min(ship.given, max(math.ceil(pace / ship.rate - ROUNDING), kept))
                if ship.given < ship.level and held_at(ship.pins, self._now - 1) is None:
                    ship.has_fallen = self._instance.wait is not None
            else:
                ship.has_fallen = False
            ship.level = ship.given
            if ship.given:
                ship.start_by = -1
            at_work[ship.pool] = at_work.get(ship.pool, 0) + ship.given
            self._gangs.call(ship, at_work[ship.pool])
            joining += max(ship.given - ship.cranes, 0)
        if joining and self._instance.handover:
            self._gangs.call(ships[0], self._lately_taken() + joining)
            for entry in self._taken:  # later hand-overs look no further back than this one
                entry[1] += joining

    def hold(self, ships: list[Ship], until: int) -> int:
        """Keep the settled cranes on until a minute, or until a gang has changed ship, and say which."""
        at_work = sum(ship.given for ship in ships)
        if handover := self._instance.handover:
            self._taken = [entry for entry in self._taken if entry[0] + handover > self._now]
            until = min([until, *(end + handover for end, gangs in self._taken if gangs > at_work)])
            self._taken.append([until, at_work])
        return until

    def _order_gangs(self, ships: list[Ship]) -> None:
        """Gangs that stay at their berth are called at the start of the shift, for the ships to come too."""
        if self._instance.handover:
            return
        pins = [
            (ship, max(start, self._now), end, cranes)
            for ship in self._pinned
            for start, end, cranes in ship.pins
            if start < self._end and self._now < end
        ]
        self._call_for(pins)
        stays = []
        for ship in ships:
            since = max(self._now, ship.opens)
            self._weigh(ship, since, self._end)
            minutes = ship.left / (max(ship.needs, 1) * ship.rate * self._productivity)
            stays.append((ship, since, min(ship.closes, since + math.ceil(minutes))))
        self._call_for([(ship, start, end, min(ship.must, 1)) for ship, start, end in stays])
        self._call_for([(ship, start, end, ship.must) for ship, start, end in stays])
        for step in range(1, max((ship.needs for ship in ships), default=0) + 1):
            claims = [(ship, start, end, min(step, ship.wants, ship.needs)) for ship, start, end in stays]
            self._call_for(claims, may_call=any(ship.haste for ship in ships))

    def _call_for(self, claims: list[Claim], *, may_call: bool = True) -> None:
        for minute in sorted({start for _ship, start, _end, _cranes in claims}):
            self._gangs = self._gangs.afresh()
            for ship, start, end, cranes in claims:
                if start <= minute < end:
                    self._gangs.give(ship, cranes, may_call=may_call)

    def _weigh_needs(self, ships: list[Ship]) -> None:
        relief: dict[int, int] = {}  # by pool, when gangs that are at work can next start on another ship
        for ship in ships:
            if ship.cranes and ship.done_at > self._now:
                free = ship.done_at + self._instance.handover
                relief[ship.pool] = min(relief.get(ship.pool, self._end), free)
        for ship in ships:
            self._weigh(ship, self._now, relief.get(ship.pool, self._end))

    def _weigh(self, ship: Ship, now: int, relief: int) -> None:
        """Set a ship's needs at a minute. At `relief`, gangs will be free or the shift will end."""
        ship.pin = held_at(ship.pins, now)
        if ship.pin is not None:
            ship.must = ship.needs = ship.wants = ship.can_use = min(ship.pin, ship.most_cranes)
            return
        ship.can_use = ship.alone.cranes_at(now)
        if ship.has_fallen and ship.can_use > ship.level:
            enough = ship.alone.cranes_for(ship.left, now, ship.can_use, ship.level)
            ship.can_use = max(ship.level, enough)
        ship.needs = ship.shared.cranes_for(ship.left, now, ship.can_use, ship.needs)
        ship.must = self._cranes_between(ship, now, relief, ship.alone, ship.most_cranes)
        ship.wants = max(ship.must, self._worth_calling(ship, now, relief))

    def _cranes_between(self, ship: Ship, start: int, end: int, outlook: Outlook, later: int) -> int:
        """The cranes that a ship needs over a part of this shift, if it has `later` cranes from then on."""
        moves = ship.rate * self._productivity * (min(end, ship.closes) - start)
        cranes = math.ceil((ship.left - outlook.moves(later, end)) / moves - WHOLE)
        return min(max(cranes, 0 if end <= ship.start_by else 1), ship.needs)

    def _worth_calling(self, ship: Ship, now: int, relief: int) -> int:
        """A ship that may still gain cranes makes do with fewer until `relief`, if they are cheaper then."""
        if ship.haste == Haste.FLAT_OUT:
            return ship.can_use
        if ship.haste or ship.has_fallen or ship.level >= ship.needs or relief >= ship.closes:
            return ship.needs
        later = ship.needs
        if relief == self._end:
            price = self._price(self._period, now, relief)
            next_price = self._price(self._period + 1, relief, ship.closes)
            if price <= next_price * (1 + ROUNDING):
                return ship.needs
            if price >= MUCH_DEARER * next_price:
                later = min(later + 1, ship.most_cranes)
        return max(self._cranes_between(ship, now, relief, ship.shared, later), ship.level)

    def _price(self, period: int, start: int, end: int) -> float:
        """An extra gang's pay for each productive minute, if it works only between these in a period."""
        instance = self._instance
        minutes = (min(end, instance.edges[period + 1]) - start) * instance.productivity[period]
        return float(instance.pay.extra[period, QUAY_CRANE] / minutes)

    def _worth_moving(self, ship: Ship) -> int:
        """The cranes that a ship may have of those that are paid anyway."""
        if ship.level and self._end - self._now < WORTH_MOVING:
            return 0
        busy = int(ship.left / (ship.rate * self._productivity * WORTH_MOVING))
        return min(ship.can_use, max(busy, 1))

    def _keep_for_pins(self, gangs: Gangs) -> int:
        """Keep gangs free for the pins that start within a hand-over's time, and say how many."""
        soon = min(self._now + self._instance.handover, self._end - 1)
        awaited = 0
        for ship in self._pinned:
            cranes = max(
                (cranes for start, _end, cranes in ship.pins if self._now < start <= soon), default=0
            )
            if cranes and ship.left:
                if ship.pin is None:  # the cranes that it has will stay
                    ship.given += gangs.give(ship, min(ship.cranes, cranes))
                awaited += gangs.keep(ship, cranes - ship.given)
        return awaited

    def _wait_for_handovers(self, ships: list[Ship], gangs: Gangs, awaited: int) -> None:
        """Hold back the cranes whose gangs have not been free for long enough, unless a ship cannot wait."""
        allotted = {ship: ship.given for ship in ships if ship.given > ship.cranes}
        if not allotted:
            return
        taken = self._lately_taken()
        most = gangs.reachable(ships[0])
        paid = min(most, gangs.called[GANGS] + max(gangs.standby, 0))
        after = min(self._now + self._instance.handover, self._end)

        def join(ship: Ship, cranes: int, pool: int) -> None:
            nonlocal taken
            more = max(0, min(min(cranes, allotted[ship]) - ship.given, pool - taken))
            ship.given += more
            taken += more

        for ship in allotted:
            ship.given = ship.cranes
            join(ship, ship.must if ship.pin else 0, most)
        for ship in allotted:
            join(
                ship,
                self._cranes_between(ship, self._now, after, ship.shared, ship.most_cranes),
                most - awaited,
            )
        for ship, cranes in allotted.items():
            join(ship, cranes, paid - awaited)

    def _lately_taken(self) -> int:
        """The most gangs that were at work or changing ship within a hand-over's time, in this shift."""
        since = self._now - self._instance.handover
        return max((gangs for until, gangs in self._taken if until > since), default=0)
