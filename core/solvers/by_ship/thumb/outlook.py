"""The rule of thumb's look ahead: every ship at an even pace, which shows the times that will be tight."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from quayplan.core.instance.limits import PLENTY
from quayplan.core.instance.ships import HeldCount, ShipInstance
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.tolerances import ROUNDING, SOLVER_NOISE, TINY


@dataclass(eq=False)
class Outlook:
    """What one ship can move in the rest of its window. Each array has an entry for each stretch of it."""

    times: list[int]  # the minutes at which the stretches start, and the last one ends
    crane_moves: Floats  # of one crane in a minute
    least: Floats  # the cranes that a pin gives it
    most: Floats  # the cranes that it can keep busy, in fractions
    _tables: dict[int, tuple[list[float], list[float]]] = field(default_factory=dict)

    def moves(self, cranes: int, since: int) -> float:
        """The containers that it moves from a minute on, with this many cranes wherever there is room."""
        if since >= self.times[-1]:
            return 0.0
        if cranes not in self._tables:
            pace = np.minimum(np.maximum(cranes, self.least), self.most) * self.crane_moves
            by_stretch = pace * np.diff(self.times)
            later = by_stretch.sum() - np.cumsum(by_stretch)
            self._tables[cranes] = (pace.tolist(), later.tolist())
        paces, after = self._tables[cranes]
        stretch = bisect_right(self.times, since) - 1
        return paces[stretch] * (self.times[stretch + 1] - since) + after[stretch]

    def cranes_for(self, containers: float, since: int, most: int, guess: int) -> int:
        """The fewest cranes that move these containers in time, or `most` if fewer cannot."""
        enough = containers - SOLVER_NOISE
        if 0 < guess <= most and self.moves(guess - 1, since) < enough <= self.moves(guess, since):
            return guess
        return bisect_left(range(most), enough, min(1, most), key=lambda cranes: self.moves(cranes, since))

    def cranes_at(self, minute: int) -> int:
        """The most whole cranes that are of use at a minute of the window."""
        return math.ceil(self.most[bisect_right(self.times, minute) - 1] - ROUNDING)


class Haste(IntEnum):
    """How much is spent on keeping a ship out of trouble."""

    THRIFTY = 0  # gangs are called as late as is cheap
    PROMPT = 1  # it has the cranes that it needs from its arrival
    FLAT_OUT = 2  # it has all that it can use


@dataclass(eq=False, slots=True)
class Ship:
    """A call with work, as the planner follows it through time."""

    call: int
    opens: int
    closes: int
    rate: float  # moves of one crane in a productive minute
    most_cranes: int
    pool: int  # of its gangs
    sums: list[int]  # the sums of pools that its gangs count towards
    loads: Ints  # those that its cranes count towards
    pins: tuple[HeldCount, ...]
    alone: Outlook  # with the terminal to itself
    shared: Outlook  # beside the other ships
    haste: Haste
    start_by: int  # the minute until which it may wait; -1 once it has been started
    left: float  # containers
    cranes: int  # at work on it until now
    level: int  # those that it had when cranes last could work there
    has_fallen: bool = False
    done_at: int = 0  # the minute at which it is finished at its present pace, or leaves
    # These counts of cranes are decided anew at each moment.
    pin: int | None = None
    must: int = 0  # with fewer, it bends a rule or cannot be finished
    needs: int = 0  # those that finish it in time
    wants: int = 0  # those for which gangs are called
    can_use: int = 0
    given: int = 0

    @staticmethod
    def of(instance: ShipInstance, call: int, alone: Outlook, shared: Outlook, haste: Haste) -> Ship:
        """The call as it arrives. With no rule on waiting, it may wait as long as the usual rules allow."""
        ships = instance.ships
        wait = int(USUAL_RULES.wait_minutes) if instance.wait is None else instance.wait
        loads = np.flatnonzero(instance.loads.per_crane[call])
        return Ship(
            call=call,
            opens=int(ships.opens[call]),
            closes=int(ships.closes[call]),
            rate=float(ships.crane_rate[call]),
            most_cranes=int(ships.most_cranes[call]),
            pool=int(loads[0]),
            sums=np.flatnonzero(instance.pools.members[:, loads[0]]).tolist(),
            loads=loads,
            pins=ships.pins[call],
            alone=alone,
            shared=shared,
            haste=haste,
            start_by=-1 if ships.begun[call] else int(ships.opens[call]) + wait,
            left=float(ships.demand[call].sum()),
            cranes=int(ships.cranes_before[call]),
            level=int(ships.cranes_before[call]),
        )


def outlooks(instance: ShipInstance, times: Ints) -> dict[int, tuple[Outlook, Outlook]]:
    """For each call with a window: its outlook with the terminal to itself, and beside the other ships.

    `times` hold the edges of every period, window and pin.
    """
    ships = instance.ships
    period = instance.period_at(times[:-1])
    minutes = np.diff(times)
    by_kind, room = _units_and_room(instance)
    mix = ships.demand / np.maximum(ships.demand.sum(axis=1, keepdims=True), TINY)
    per_crane = np.einsum("ck,ckl->cl", mix, by_kind)
    asked = np.zeros((len(minutes), room.shape[1]))
    found = []
    for call in np.flatnonzero(ships.opens < ships.closes).tolist():
        first, stop = np.searchsorted(times, (ships.opens[call], ships.closes[call])).tolist()
        periods = period[first:stop]
        used = np.flatnonzero(per_crane[call])
        crane_moves = ships.crane_rate[call] * instance.productivity[periods]
        most = _cranes_within(room[periods], per_crane[call])
        is_short = (most * crane_moves) @ minutes[first:stop] < ships.demand[call].sum()
        if is_short or most.min() < 1:  # one kind of yard may hold it back, and the others can then go ahead
            apart = sum(_cranes_within(room[periods], units) for units in by_kind[call, mix[call] > 0])
            together = _cranes_within(room[periods], by_kind[call, mix[call] > 0].min(axis=0))
            most = np.where(is_short | (most < 1), np.minimum(apart, together), most)
        most = np.minimum(most, ships.most_cranes[call]) * instance.workable[periods, ships.berth[call]]
        least = np.zeros(len(most))
        for start, end, cranes in ships.pins[call]:
            pinned = (start <= times[first:stop]) & (times[first:stop] < end)
            least[pinned] = cranes
            most[pinned] = np.minimum(most[pinned], cranes)
        alone = Outlook(times[first : stop + 1].tolist(), crane_moves, least, most)
        even = ships.demand[call].sum() / max(float((crane_moves * (most > 0)) @ minutes[first:stop]), TINY)
        asked[first:stop] += np.outer(np.minimum(np.maximum(even, least), most), per_crane[call])
        found.append((call, slice(first, stop), used, even, alone))

    leeway = room[period] / np.maximum(asked, TINY)
    both = {}
    for call, stay, used, even, alone in found:
        share = np.minimum(np.maximum(even * leeway[stay, used].min(axis=1), alone.least), alone.most)
        both[call] = (alone, Outlook(alone.times, alone.crane_moves, alone.least, share))
    return both


def _cranes_within(room: Floats, units: Floats) -> Floats:  # (times,)
    """The cranes, in fractions, for which there is room (times, limits) if each keeps these units busy."""
    return (room[:, units > 0] / units[units > 0]).min(axis=1)


def _units_and_room(instance: ShipInstance) -> tuple[Floats, Floats]:
    """The units that a crane at full pace keeps busy (calls, kinds of yard, limits), and those to be had.

    Those are by (periods, limits). The limits are the loads' own, and then those on sums of pools.
    """
    loads = instance.loads
    pools = instance.pools
    units = loads.per_crane[:, None, :] + loads.per_move * instance.ships.crane_rate[:, None, None]
    binding = (pools.available < PLENTY).any(axis=0) & (pools.members.sum(axis=1) > 1)
    sums = pools.members[binding].T
    in_sums = pools.available[:, binding] - loads.landside[:, : len(sums)] @ sums
    room = np.hstack((loads.most - loads.landside, in_sums))
    return np.concatenate((units, units[:, :, : len(sums)] @ sums), axis=2), np.maximum(room, 0)
