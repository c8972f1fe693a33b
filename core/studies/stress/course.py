"""What a plan expects of each call, as arrays. Times are hours since the first period began."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment

HOUR = timedelta(hours=1)


@dataclass(frozen=True)
class Outcome:
    """How a play ended in each run."""

    delays: Floats  # (calls, runs) hours past the time by which the ship should have left
    counted: Bools  # (calls,) those that had work to do
    waits: Floats | None = None  # (calls, runs) hours of waiting for the berth
    extra_costs: Floats | None = None  # (runs,)


def sums(places: Ints, values: Floats | Bools, count: int) -> Floats:  # (count,)
    """The total of the values at each of `count` places."""
    return np.bincount(places, values, count).astype(np.float64, copy=False)


class Course:
    """The calls' windows, work and planned moves, in a week in which nothing goes wrong."""

    def __init__(self, plan: Plan) -> None:
        case, terminal = plan.case, plan.case.terminal
        self.plan, self.case, self.layout = plan, case, terminal.layout
        self.rates = np.array([case.rate(kind) for kind in Equipment])  # moves per productive hour
        self.demand = (case.containers - case.done).astype(np.float64)  # (calls, yards)
        self.has_work = self.demand.sum(axis=1) > 0
        self.berths = np.array([terminal.berth_names.index(call.berth) for call in case.calls])
        limits = (call.crane_limit(terminal.max_cranes_per_vessel) for call in case.calls)
        self.crane_limits = np.array([np.inf if limit is None else limit for limit in limits], dtype=float)
        self.arrivals = np.array([self.hours(call.arrival) for call in case.calls])
        self.departures = np.array([self.hours(call.departure) for call in case.calls])
        self.slot_starts = np.array([self.hours(slot.start) for slot in plan.slots])
        self.slot_ends = np.array([self.hours(slot.end) for slot in plan.slots])

        opens, closes = np.array([[*map(self.hours, case.working_window(call))] for call in case.calls]).T
        worked = self.has_work & (opens < closes)
        self.first = np.searchsorted(self.slot_ends, opens, side="right") * worked  # each call's slots
        self.end = np.searchsorted(self.slot_starts, closes) * worked
        # Under `whole_shift`, a call's slots reach beyond its window.
        opens[worked], closes[worked] = (
            self.slot_starts[self.first[worked]],
            self.slot_ends[self.end[worked] - 1],
        )
        self.opens, self.closes = opens, closes
        order = np.argsort(plan.moves.call, kind="stable")
        self._lines = np.split(order, np.searchsorted(plan.moves.call[order], range(1, len(case.calls))))

    def hours(self, moment: datetime) -> float:
        """A moment on the play's clock."""
        return (moment - self.case.periods[0].start) / HOUR

    def planned(self, call: int) -> Floats:  # (its slots, yards)
        """The plan's moves for one call."""
        moves, own = self.plan.moves, self._lines[call]
        planned = np.zeros((self.end[call] - self.first[call], self.layout.yards))
        np.add.at(planned, (moves.slot[own] - self.first[call], moves.yard[own]), moves.containers[own])
        return planned

    def still_planned(self, call: int, times: Floats) -> Floats:  # (times, yards)
        """The plan's moves for one call from each of these times on."""
        own = slice(self.first[call], self.end[call])
        starts, ends = self.slot_starts[own], self.slot_ends[own]
        return np.clip((ends - times[:, None]) / (ends - starts), 0, 1) @ self.planned(call)

    def before(self, call: int) -> Bools:  # (calls,)
        """The calls that must leave the berth before this one can have it. Calls that overlap have room."""
        return (
            (self.berths == self.berths[call])
            & (self.departures <= self.arrivals[call])
            & (self.closes <= self.opens[call])
        )

    def free_hours(self, earlier: int, later: int) -> float:
        """How much later the earlier of two calls can leave without keeping the other waiting."""
        terminal = self.case.terminal
        margins = (terminal.start_margin_minutes + terminal.finish_margin_minutes) / 60
        return max(0.0, self.opens[later] - self.closes[earlier] - margins)
