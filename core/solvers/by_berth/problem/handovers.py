"""The hand-overs that a plan may make, as arrays."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from quayplan.core.model.arrays import Floats, Ints, ranges
from quayplan.core.model.case import Case
from quayplan.core.model.handovers import possible_handovers
from quayplan.core.model.plan import Slot
from quayplan.core.model.rail import Handover

Bounds = dict[Handover, tuple[int, int]]  # the least and the most cranes on each route


@dataclass(frozen=True, eq=False)
class Handovers:
    """One entry of each array a hand-over, in order of time. A solver chooses each one's cranes."""

    routes: tuple[Handover, ...]  # with no cranes
    period: Ints
    leaves: Floats  # hours from the start of the plan
    arrives: Floats  # when the cranes work again
    source: Ints  # berths
    target: Ints
    lower: Ints  # pins and the past
    upper: Ints
    # (hand-over, slot, berth, share): what each crane adds to a berth's in a slot, or takes from them.
    effects: tuple[Ints, Ints, Ints, Floats]

    @staticmethod
    def of(case: Case, slots: Sequence[Slot], bounds: Bounds) -> Handovers:
        """The hand-overs of `bounds`, over slots that are cut where each begins and ends."""
        terminal, start = case.terminal, case.periods[0].start
        routes = tuple(sorted(bounds))
        period = np.array([case.period_at(route.time) for route in routes], dtype=np.int64)
        source, target = (
            np.array([terminal.berth_names.index(getattr(route, end)) for route in routes], dtype=np.int64)
            for end in ("from_berth", "to_berth")
        )
        lower, upper = np.array([bounds[route] for route in routes], dtype=np.int64).reshape(-1, 2).T
        hour = timedelta(hours=1)
        leaves = np.array([(route.time - start) / hour for route in routes], dtype=np.float64)
        arrives = leaves + (terminal.handover_time or timedelta()) / hour

        slot_period = np.array([slot.period for slot in slots], dtype=np.int64)
        edges = np.array([((s.start - start) / hour, (s.end - start) / hour) for s in slots]).reshape(-1, 2)
        handover, slot = ranges(*(np.searchsorted(slot_period, period + side) for side in (0, 1)))
        opens, closes = edges[slot].T
        gone, come = (((closes - time[handover]) / (closes - opens)).clip(0, 1) for time in (leaves, arrives))
        effects = (
            np.tile(handover, 2),
            np.tile(slot, 2),
            np.concatenate((source[handover], target[handover])),
            np.concatenate((-gone, come)),
        )
        return Handovers(routes, period, leaves, arrives, source, target, lower, upper, effects)

    def __len__(self) -> int:
        return len(self.routes)

    def hours_gained(self, slot_hours: Floats) -> Floats:  # (hand-overs,)
        """How long a crane can work at its new berth before the shift ends."""
        handover, slot, _berth, share = self.effects
        return np.bincount(handover, share.clip(0) * slot_hours[slot], len(self)).astype(np.float64)

    def made(self, handed: Ints) -> tuple[Handover, ...]:
        """Those with any cranes, as a plan holds them."""
        return tuple(replace(self.routes[k], cranes=int(handed[k])) for k in np.flatnonzero(handed))

    def cranes_of(self, made: Iterable[Handover]) -> Ints:  # (hand-overs,)
        """The reverse of `made`. Hand-overs that are not among these are left out."""
        cranes = {handover.route: handover.cranes for handover in made}
        return np.array([cranes.get(route.route, 0) for route in self.routes], dtype=np.int64)

    def moments(self) -> tuple[Ints, Ints, Ints]:
        """Each time at which cranes may leave, as its period; and as (moment, hand-over) all made by then."""
        last = np.flatnonzero(np.diff(self.leaves, append=np.inf))
        return self.period[last], *ranges(np.searchsorted(self.period, self.period[last]), last + 1)

    def departures(self) -> tuple[Ints, Ints, Floats]:
        """(k, hand-over, sign): what changes the cranes that are left at work once hand-over k has gone."""
        end = np.searchsorted(self.leaves, self.leaves, side="right")
        k, other = ranges(np.searchsorted(self.period, self.period), end)
        has_come = (self.target[other] == self.source[k]) & (self.arrives[other] <= self.leaves[k] + 1e-9)
        has_come &= (
            self.leaves[other] < self.leaves[k]
        )  # even with no delay, a crane goes one berth at a time
        return k, other, has_come.astype(np.float64) - (self.source[other] == self.source[k])


def allowed(case: Case) -> Bounds:
    """The hand-overs that the rules allow, within the pins, and those that are past."""
    pins = {pin.route: pin.cranes for pin in case.handover_pins}
    fleet, bounds = case.terminal.equipment.quay_crane.count, {}
    for route in possible_handovers(case):
        bounds[route] = (pins[route.route],) * 2 if route.route in pins else (0, fleet)
    if case.replan:
        bounds |= held(case, (old for old in case.replan.old_handovers if old.time < case.replan.start))
    return bounds


def held(case: Case, handovers: Iterable[Handover]) -> Bounds:
    """Just these hand-overs, each at its cranes, as far as the case has their berths and times."""
    if case.terminal.handover_time is None:
        return {}
    berths, periods = set(case.terminal.berth_names), case.periods
    return {
        replace(handover, cranes=0): (handover.cranes, handover.cranes)
        for handover in handovers
        if {handover.from_berth, handover.to_berth} <= berths
        and periods[0].start <= handover.time < periods[-1].end
    }
