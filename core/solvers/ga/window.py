"""A stretch of periods as a small problem of its own, with all work outside it left as it is."""

from dataclasses import replace

import numpy as np

from quayplan.core.solvers.ga.individual import Patch, Work, without_noise
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.relaxation import Relaxation


class Window:
    def __init__(self, whole: Problem, work: Work, start: int, end: int) -> None:
        self.periods = periods = slice(max(0, start), min(end, len(whole.cost)))
        first, last = np.searchsorted(whole.slot_period, (periods.start, periods.stop))
        call, slot = whole.visits
        self._visits = np.flatnonzero((first <= slot) & (slot < last))
        self.calls, own_call = np.unique(call[self._visits], return_inverse=True)
        self.unserved = work.unserved[self.calls]  # (calls, yards) which this stretch may yet serve
        demand = self.unserved.copy()
        np.add.at(demand, own_call, work.moves[self._visits])
        self.problem = replace(
            whole,
            cost=whole.cost[periods],
            lower=whole.lower[periods],
            upper=whole.upper[periods],
            available=whole.available[periods],
            landside=whole.landside[periods],
            slots=whole.slots[first:last],
            slot_period=whole.slot_period[first:last] - periods.start,
            slot_hours=whole.slot_hours[first:last],
            demand=without_noise(demand),
            call_berth=whole.call_berth[self.calls],
            call_first=np.maximum(whole.call_first[self.calls], first) - first,
            call_end=np.minimum(whole.call_end[self.calls], last) - first,
            call_rate=whole.call_rate[self.calls],
            old=whole.old[periods],
            change_cost=whole.change_cost[periods],
        )

    def patch(self, lp: Relaxation) -> Patch:
        """This stretch as the LP's last solution has it."""
        model, point = lp.model, lp.point()
        moves, unserved = (np.maximum(point[at], 0) * (at >= 0) for at in (model.moves, model.unserved))
        more_unserved = without_noise(unserved) - self.unserved
        return Patch(self.periods, point[model.counts], self._visits, moves, self.calls, more_unserved)
