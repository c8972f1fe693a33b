"""A segment: some periods as a small problem of their own, with all work outside them left as it is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.solvers.formulation import Formulation
from quayplan.core.solvers.problem import Outside, Problem
from quayplan.core.solvers.work import Patch, Work, without_noise


class Segment:
    """Its `problem` asks for what `work` moves in these periods, and for what it leaves unserved.

    The periods are in order, and may be several runs. `also` names calls to include even with no slot here.
    """

    def __init__(self, whole: Problem, work: Work, periods: Ints, also: Sequence[int] = ()) -> None:
        inside = np.zeros(len(whole.cost), dtype=np.bool_)
        inside[periods] = True
        slots = np.flatnonzero(inside[whole.slot_period])
        call, slot = whole.call_slots
        # These three give the whole problem's number for each of the segment's own.
        self.periods = periods
        self.call_slots = np.flatnonzero(inside[whole.slot_period[slot]])
        self.calls = np.union1d(call[self.call_slots], np.array(also, dtype=np.int64))
        self.unserved = work.unserved[self.calls]  # (calls, yards) which this segment may yet serve
        demand = self.unserved.copy()
        np.add.at(demand, np.searchsorted(self.calls, call[self.call_slots]), work.moves[self.call_slots])
        self.problem = replace(
            whole,
            cost=whole.cost[periods],
            lower=whole.lower[periods],
            upper=whole.upper[periods],
            available=whole.available[periods],
            landside=whole.landside[periods],
            slots=tuple(whole.slots[s] for s in slots.tolist()),
            slot_period=np.searchsorted(periods, whole.slot_period[slots]),
            slot_hours=whole.slot_hours[slots],
            demand=without_noise(demand),
            call_berth=whole.call_berth[self.calls],
            call_first=np.searchsorted(slots, whole.call_first[self.calls]),
            call_end=np.searchsorted(slots, whole.call_end[self.calls]),
            call_rate=whole.call_rate[self.calls],
            old=whole.old[periods],
            change_cost=whole.change_cost[periods],
            outside=self._outside(whole, work),
        )

    @staticmethod
    def between(whole: Problem, work: Work, start: int, end: int) -> Segment:
        """The periods from `start` up to `end`, as far as the horizon has them."""
        return Segment(whole, work, np.arange(max(0, start), min(end, len(whole.cost))))

    def patch(self, model: Formulation, point: Floats) -> Patch:
        """A solution of this segment's problem, as a change to the whole plan."""
        work = model.work(point)
        more_unserved = work.unserved - self.unserved
        return Patch(
            self.periods, point[model.counts], self.call_slots, work.moves, self.calls, more_unserved
        )

    def _outside(self, whole: Problem, work: Work) -> Outside:
        """Each call's work before the first, and after the last, of the periods that it has here."""
        call, slot = whole.call_slots
        ours, size = np.flatnonzero(np.isin(call, self.calls)), len(self.calls)
        own, period = np.searchsorted(self.calls, call[ours]), whole.slot_period[slot[ours]]
        moves, hours, inside = work.moves[ours], whole.slot_hours[slot[ours]], np.isin(ours, self.call_slots)
        first, last = np.full(size, len(whole.cost)), np.full(size, -1)
        np.minimum.at(first, own[inside], period[inside])
        np.maximum.at(last, own[inside], period[inside])

        def moved(when: Bools) -> Floats:
            total = np.zeros((size, whole.layout.yards))
            np.add.at(total, own[when], moves[when])
            return total

        def pace(when: Bools) -> Floats:
            worked = np.bincount(own[when], hours[when], size)
            return moved(when).sum(axis=1) / np.where(worked > 0, worked, np.nan)

        early, late = first[own] - period, period - last[own]
        return Outside(moved(early > 0), moved(late > 0), pace(early == 1), pace(late == 1))
