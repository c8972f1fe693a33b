"""What a plan expects of each call when nothing goes wrong, in one form for plans by berth and by ship."""

from __future__ import annotations

from datetime import datetime, timedelta

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.ships import even_draw, ship_instance_of, yard_kinds
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import Equipment, TimeModel

HOUR = timedelta(hours=1)


def sums(places: Ints, values: Floats | Ints | Bools, count: int) -> Floats:  # (count,)
    """The total of the values at each of `count` places."""
    return np.bincount(places, values, count).astype(np.float64, copy=False)


class PlannedWork:
    """The calls' windows and limits, and the plan's moves.

    The moves are kept as *spans*. In each, one call is worked at one pace. They are in order of call.
    """

    span_calls: Ints
    span_starts: Floats
    span_ends: Floats
    span_moves: Floats  # (spans, yards)
    span_cranes: Ints  # a plan by berth gives no ship its cranes, and has zeros here

    def __init__(self, plan: Plan) -> None:
        case = plan.case
        self.plan = plan
        self.case = case
        self.instance = instance_of(case)
        self.layout = self.instance.layout
        self.by_ship = plan.spans is not None
        self.rates = np.array([case.rate(kind) for kind in Equipment])  # (kinds,) the pace of one unit
        handover_time = case.terminal.handover_time
        self.handover_hours = None if handover_time is None else handover_time / HOUR
        self.pools_gangs = self.by_ship and handover_time is not None
        # (pools, resources) the places that share their crews
        self.pools = ship_instance_of(case).pools.resources if self.by_ship else self.instance.pools.T
        self.yard_kinds = yard_kinds(case).T > 0  # (kinds of yard, yards)

        # From here on, arrays have an entry for each call.
        self.has_work = self.instance.demand.sum(axis=1) > 0
        self.berths = self.instance.call_berths
        self.crane_limits = np.array(
            [np.inf if limit is None else limit.size for limit in self.instance.vessel_limits]
        )
        self.crane_rates = np.array(
            [case.crane_rate(call) if self.by_ship else self.rates[QUAY_CRANE] for call in case.calls]
        )
        self.arrivals = np.array([self.hours(call.arrival) for call in case.calls])
        self.departures = np.array([self.hours(call.departure) for call in case.calls])
        windows = [case.working_window(call) for call in case.calls]
        self.opens = np.array([self.hours(opens) for opens, _closes in windows])
        self.closes = np.array([self.hours(closes) for _opens, closes in windows])

        worked = self.has_work & (self.opens < self.closes)
        if plan.spans is None:
            self._read_slots(worked)
        else:
            self._read_spans(plan.spans)
        # The times at which a ship's window opens or closes, or its planned pace changes.
        self.cuts = np.unique(
            np.concatenate((self.span_starts, self.span_ends, self.opens[worked], self.closes[worked]))
        )

    def _read_slots(self, worked: Bools) -> None:
        """In a plan by berth, each slot in which a call has moves is a span."""
        slots = self.plan.slots
        starts = np.array([self.hours(slot.start) for slot in slots])
        ends = np.array([self.hours(slot.end) for slot in slots])
        if self.case.terminal.time_model == TimeModel.WHOLE_SHIFT:  # a call has the whole of its slots
            self.opens[worked] = starts[np.searchsorted(ends, self.opens[worked], side="right")]
            self.closes[worked] = ends[np.searchsorted(starts, self.closes[worked]) - 1]
        moves = self.plan.moves
        keys, span_of_move = np.unique(moves.call * len(slots) + moves.slot, return_inverse=True)
        self.span_calls, span_slots = np.divmod(keys, max(len(slots), 1))
        self.span_starts = starts[span_slots]
        self.span_ends = ends[span_slots]
        self.span_cranes = np.zeros_like(keys)
        self.span_moves = np.zeros((len(keys), self.layout.yards))
        np.add.at(self.span_moves, (span_of_move, moves.yard), moves.containers)

    def _read_spans(self, spans: Spans) -> None:
        """A plan by ship has its moves by kind of yard, and the even draw gives each yard's part."""
        self.span_calls = spans.call
        self.span_starts = spans.start / 60
        self.span_ends = spans.end / 60
        self.span_cranes = spans.cranes
        self.span_moves = np.einsum("sk,sky->sy", spans.containers, even_draw(self.case)[spans.call])

    def hours(self, moment: datetime) -> float:
        """A moment on the simulator's clock."""
        return (moment - self.case.periods[0].start) / HOUR

    def moves_from(self, call: int, times: Floats) -> Floats:  # (times, yards)
        """The plan's moves for one call from each of these times on."""
        own = self._spans_of(call)
        starts = self.span_starts[own]
        ends = self.span_ends[own]
        return np.clip((ends - times[:, None]) / (ends - starts), 0, 1) @ self.span_moves[own]

    def profile_at(self, call: int, times: Floats) -> Ints:  # (times,)
        """The cranes that a plan by ship has on one call at each of these times."""
        own = self._spans_of(call)
        within = (self.span_starts[own] <= times[:, None]) & (times[:, None] < self.span_ends[own])
        return within @ self.span_cranes[own]

    def _spans_of(self, call: int) -> slice:
        return slice(*np.searchsorted(self.span_calls, (call, call + 1)).tolist())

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
