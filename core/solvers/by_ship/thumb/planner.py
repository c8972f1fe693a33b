"""The rule of thumb's walk through time."""

from __future__ import annotations

from bisect import bisect_right
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.derived import derived
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.rules import bends_in
from quayplan.core.solvers.by_ship.thumb.outlook import Haste, Ship, outlooks
from quayplan.core.solvers.by_ship.thumb.quay import Quay
from quayplan.core.solvers.by_ship.thumb.support import Support
from quayplan.core.solvers.lp import Interrupted, MustEnd
from quayplan.core.solvers.rank import Rank
from quayplan.core.tolerances import ROUNDING, SAME_CONTAINERS, SOLVER_NOISE, TINY


def thumb_spans(instance: ShipInstance, must_end: MustEnd = bool) -> Spans:
    """Spans that keep every limit, and every pin that can be kept. They are also the plan of last resort.

    Where the first walk through time leaves or bends anything, the ships in the way are hurried in two more.
    Those are given up once `must_end` is true.
    """
    walks = _finished_walks(instance)
    hastes = [Haste.THRIFTY] * len(instance.ships.opens)
    tries: list[_Walk] = []
    with suppress(Interrupted):
        for haste in (Haste.THRIFTY, Haste.PROMPT, Haste.FLAT_OUT):
            if tries:
                for call in np.flatnonzero(_in_the_way_of(instance, tries[-1].troubled)).tolist():
                    hastes[call] = haste
            if haste not in walks:
                spans = _Planner(instance).spans(hastes, must_end if tries else bool)
                walks[haste] = _Walk(spans, *_flaws(instance, spans))
            tries.append(walks[haste])
            if walks[haste].flaws.flawless:
                break
    return min(tries, key=lambda walk: walk.flaws).spans


@dataclass(frozen=True, eq=False)
class _Walk:
    spans: Spans
    flaws: Rank
    troubled: Bools  # (calls,) those that are left short or bend a rule


@derived
def _finished_walks(_instance: ShipInstance) -> dict[Haste, _Walk]:
    """By the most haste in them. They are kept, since a run asks for the rule of thumb several times."""
    return {}


def _fixed_times(instance: ShipInstance) -> Ints:
    """The minutes at which a period, a window or a pin starts or ends, or gangs must set out for a pin."""
    ships = instance.ships
    pins = [pin for own in ships.pins for pin in own]
    for_pins = [time for start, end, _cranes in pins for time in (start - instance.handover, start, end)]
    times = np.concatenate((instance.edges, ships.opens, ships.closes, np.array(for_pins, dtype=np.int64)))
    return np.unique(np.clip(times, 0, instance.edges[-1]))


def _flaws(instance: ShipInstance, spans: Spans) -> tuple[Rank, Bools]:
    """What spans leave and bend, and the calls that have a window and suffer from either."""
    ships = instance.ships
    calls = len(ships.opens)
    left = ships.demand.sum(axis=1) - np.bincount(spans.call, spans.containers.sum(axis=1), calls)
    left *= ships.opens < ships.closes
    bent = np.zeros(calls)
    for bend in bends_in(instance, spans):
        bent[bend.call] += bend.containers
    return Rank(float(left.sum()), float(bent.sum()), 0.0), left + bent >= SAME_CONTAINERS


def _in_the_way_of(instance: ShipInstance, troubled: Bools) -> Bools:
    """The calls that are alongside when a troubled one arrives, or during its stay, or when those arrive."""
    opens = instance.ships.opens
    closes = instance.ships.closes
    beside = ((opens[:, None] < closes[troubled]) & (opens[troubled] < closes[:, None])).any(axis=1)
    return np.any((opens[:, None] <= opens[beside]) & (opens[beside] < closes[:, None]), axis=1)


class _Planner:
    """Goes from one moment at which something changes to the next, and shares out the terminal at each."""

    def __init__(self, instance: ShipInstance) -> None:
        self._instance = instance
        times = _fixed_times(instance)
        self._ahead = outlooks(instance, times)
        self._times: list[int] = times.tolist()
        self._left = instance.ships.demand.copy()
        for_moves = instance.loads.per_move.any(axis=(0, 1))
        self._support_loads = np.flatnonzero(for_moves | (instance.loads.limit < 0))
        self._counts: list[tuple[int, int, int, int]] = []  # (call, start, end, cranes)
        self._paces: list[Floats] = []
        self._moves: list[Floats] = []

    def spans(self, hastes: list[Haste], must_end: MustEnd) -> Spans:
        """The whole plan. Raises `Interrupted` once `must_end` is true."""
        instance = self._instance
        coming = [Ship.of(instance, call, *ahead, hastes[call]) for call, ahead in self._ahead.items()]
        coming.sort(key=lambda ship: -ship.opens)
        ships: list[Ship] = []
        for period, end in enumerate(instance.edges[1:].tolist()):
            if must_end():
                raise Interrupted
            while coming and coming[-1].opens < end:
                ships.append(coming.pop())
            if ships:
                ships.sort(key=lambda ship: ship.closes)
                self._work_shift(period, ships)
            ships = [ship for ship in ships if ship.left and ship.closes > end]
        return self._merged()

    def _work_shift(self, period: int, ships: list[Ship]) -> None:
        instance = self._instance
        workable = instance.workable[period, instance.ships.berth].tolist()
        for ship in ships:
            ship.cranes *= workable[ship.call]
        ships = [ship for ship in ships if workable[ship.call]]
        now, end = instance.edges[period : period + 2].tolist()
        productivity = float(instance.productivity[period])
        quay = Quay(instance, period, ships, now)
        support = Support(instance, period, self._support_loads)
        while now < end:
            for ship in ships:
                ship.given = 0
            until = self._times[bisect_right(self._times, now)]
            if alongside := [ship for ship in ships if ship.left and ship.opens <= now < ship.closes]:
                left = self._left[[ship.call for ship in alongside]]
                quay.share(alongside, now)
                pace = support.paces(alongside, left, now)
                quay.settle(alongside, pace.sum(axis=1).tolist())
                pace *= productivity
                until = quay.hold(alongside, min(until, _next_change(alongside, left, pace, now)))
                self._work(alongside, left, pace, now, until)
            for ship in ships:
                if ship.opens <= now:
                    ship.cranes = ship.given
            now = until

    def _work(self, ships: list[Ship], left: Floats, pace: Floats, start: int, end: int) -> None:
        moves = pace * (end - start)
        moves = np.where((pace > 0) & (moves > left - SOLVER_NOISE), left, moves)
        self._left[[ship.call for ship in ships]] = left - moves
        for ship, containers in zip(ships, (left - moves).sum(axis=1).tolist(), strict=True):
            ship.left = containers
            self._counts.append((ship.call, start, end, ship.given))
        self._paces.append(pace)
        self._moves.append(moves)

    def _merged(self) -> Spans:
        """The work as spans, each as long as its ship's cranes and pace stay the same within a shift."""
        if not self._counts:
            return Spans.none()
        counts = np.array(self._counts, dtype=np.int64)
        order = np.lexsort((counts[:, 1], counts[:, 0]))
        order = order[counts[order, 3] > 0]
        if not len(order):
            return Spans.none()
        call, start, end, cranes = counts[order].T
        pace = np.concatenate(self._paces)[order]
        goes_on = (call[1:] == call[:-1]) & (start[1:] == end[:-1]) & (cranes[1:] == cranes[:-1])
        goes_on &= np.isclose(pace[1:], pace[:-1], rtol=ROUNDING, atol=0).all(axis=1)
        goes_on &= ~np.isin(start[1:], self._instance.edges)
        first = np.flatnonzero(np.append(True, ~goes_on))
        last = np.append(first[1:], len(call)) - 1
        containers = np.add.reduceat(np.concatenate(self._moves)[order], first)
        return Spans(call[first], start[first], end[last], cranes[first], containers)


def _next_change(ships: list[Ship], left: Floats, pace: Floats, now: int) -> int:
    """The minute at which a ship next runs out of a kind of work, leaves, or has waited long enough."""
    minutes = np.where(pace > 0, left / np.maximum(pace, TINY), np.inf).min(axis=1)
    changes = []
    for ship, until_out in zip(ships, np.ceil(minutes - ROUNDING).tolist(), strict=True):
        ship.done_at = int(min(now + max(until_out, 1), ship.closes))
        changes.append(ship.done_at)
        if ship.start_by > now:
            changes.append(ship.start_by)
    return min(changes)
