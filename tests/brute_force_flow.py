"""For the brute force: the LP of what given units can move."""

import math
from collections import defaultdict
from datetime import timedelta
from itertools import pairwise, product

import highspy
import numpy as np

from quayplan.core.check import inputs
from quayplan.core.model.terminal import Equipment, TimeModel


class Flow:
    """Its slots are also cut where a hand-over at any of these times begins and ends."""

    def __init__(self, case, handover_times=()):
        self.case, terminal = case, case.terminal
        self.delay = timedelta(minutes=terminal.handover_minutes or 0)
        self.lp = lp = highspy.Highs()
        lp.silent()
        lp.setOptionValue("threads", 1)  # HiGHS has one pool of threads, whose size must be the solvers'
        by_place, moves = defaultdict(list), defaultdict(list)  # `moves` by call: (period, yard, variable)
        cuts = {*handover_times, *(time + self.delay for time in handover_times)}
        for p, period, start, end in _workable(case, cuts):
            call, made = case.calls[p], [lp.addVariable() for _ in terminal.yards]
            vehicles = None if inputs.has_handovers(terminal) else call.berth
            for i, move in enumerate(made):
                moves[p].append((period, i, move))
                for kind, place in zip(
                    Equipment, (call.berth, vehicles, terminal.yards[i].name), strict=True
                ):
                    by_place[period, kind, place, start, end].append(move)
            if (cranes := _most_cranes(terminal, call)) is not None:
                rate = inputs.rate(case, Equipment.QUAY_CRANE, period)
                lp.addConstr(lp.qsum(made) <= cranes * inputs.hours(start, end) * rate)
        self.places = list(by_place)
        self.rows = [lp.addConstr(lp.qsum(made) <= 0).index for made in by_place.values()]
        for p, demand in enumerate((case.containers - case.done).tolist()):
            for i, containers in enumerate(demand):
                left = lp.addVariable(obj=1)
                lp.addConstr(lp.qsum([left, *(m for _t, yard, m in moves[p] if yard == i)]) == containers)

    def capacity(self, period, kind, counts, handovers=()):
        """What one kind's counts in one period add to each of the LP's capacities."""
        names, found = self.case.terminal.places(kind), np.zeros(len(self.places))
        for row, (t, of_kind, place, start, end) in enumerate(self.places):
            if (t, of_kind) != (period, kind):
                continue
            units = sum(counts) if place is None else counts[names.index(place)]
            if kind == Equipment.YARD_CRANE:
                units -= inputs.landside(self.case, names.index(place), period)
            for h in handovers if kind == Equipment.QUAY_CRANE else ():
                if period.start <= h.time <= start:
                    units += h.cranes * (
                        (h.to_berth == place and h.time + self.delay <= start) - (h.from_berth == place)
                    )
            found[row] = max(0, units) * inputs.hours(start, end) * inputs.rate(self.case, kind, period)
        return found

    def left(self, capacity):
        """The least unserved."""
        for row, most in zip(self.rows, capacity.tolist(), strict=True):
            self.lp.changeRowBounds(row, -math.inf, most)
        self.lp.run()
        assert self.lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return self.lp.getObjectiveValue()


def _most_cranes(terminal, call):
    if call.max_cranes is not None:
        return call.max_cranes
    return min({terminal.max_cranes_per_vessel, call.cranes_by_length} - {None}, default=None)


def _window(case, call):
    opens, closes = inputs.window(case.terminal, call)
    return max(opens, case.replan.start) if case.replan else opens, closes


def _workable(case, cuts):
    """Each (call index, period, start, end) in which work may happen."""
    windows = [_window(case, call) for call in case.calls]
    cuts = cuts.union(*windows) if case.terminal.time_model == TimeModel.CLOCK else set()
    cuts |= {case.replan.start} if case.replan else set()
    for period in case.periods:
        edges = sorted({period.start, period.end, *(cut for cut in cuts if period.start < cut < period.end)})
        for (start, end), (p, (opens, closes)) in product(pairwise(edges), enumerate(windows)):
            if max(start, opens) < min(end, closes):
                yield p, period, start, end
