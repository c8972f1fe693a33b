"""For the brute force: the LP of what given units can move, and how little they must bend the rules."""

import math
from collections import defaultdict
from datetime import timedelta
from itertools import pairwise, product

import highspy
import numpy as np

from quayplan.core.check import inputs
from quayplan.core.model.terminal import Equipment, TimeModel, YardKind


class Flow:
    """Its slots are also cut where a hand-over at any of these times begins and ends."""

    def __init__(self, case, handover_times):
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
        self.unserved, self.bent, left, bends = lp.addVariable(), lp.addVariable(), [], []
        for p, demand in enumerate((case.containers - case.done).tolist()):
            for i, containers in enumerate(demand):
                left.append(lp.addVariable())
                lp.addConstr(lp.qsum([left[-1], *(m for _t, yard, m in moves[p] if yard == i)]) == containers)
            for excess in (*self._rises(p, moves[p]), *self._load_ahead(p, moves[p])):
                bends.append(lp.addVariable())
                lp.addConstr(excess - bends[-1] <= 0)
        lp.addConstr(lp.qsum([-self.unserved, *left]) == 0)
        lp.addConstr(lp.qsum([-self.bent, *bends]) == 0)
        self.has_rules = bool(bends)

    def _stay(self, p):
        """The hours of the call's window in each period, if the working rules hold."""
        case, terminal = self.case, self.case.terminal
        if terminal.working_rules is None or terminal.time_model != TimeModel.CLOCK:
            return {}
        opens, closes = _window(case, case.calls[p])
        hours = {t: inputs.hours(max(opens, t.start), min(closes, t.end)) for t in case.periods}
        return {period: alongside for period, alongside in hours.items() if alongside}

    def _rises(self, p, moves):
        rules, stay = self.case.terminal.working_rules, self._stay(p)
        if not stay or rules.most_rise is None:
            return
        periods = list(stay)[1:] if 60 * next(iter(stay.values())) <= rules.wait_minutes else list(stay)
        for before, now in pairwise(period for period in periods if self._has_a_crane(p, period)):
            moved = [self.lp.qsum(move for t, _i, move in moves if t == period) for period in (before, now)]
            hours = [stay[period] * period.shift.productivity for period in (before, now)]
            yield moved[1] - moved[0] * (rules.most_rise * hours[1] / hours[0])

    def _has_a_crane(self, p, period):
        case, cranes = self.case, Equipment.QUAY_CRANE
        if inputs.has_begun(case, period.start):
            cell = cranes, case.calls[p].berth, period.start
            return any(
                old.count
                for old in case.replan.old_counts
                if (old.equipment, old.place, old.period_start) == cell
            )
        return (
            inputs.in_service(case.terminal, cranes, period)
            and inputs.crew(case.terminal, cranes, period).most != 0
        )

    def _load_ahead(self, p, moves):
        case, stay = self.case, self._stay(p)
        kinds = np.array([yard.kind for yard in case.terminal.yards])
        inward, outward = (
            float(case.containers[p, kinds == kind].sum()) for kind in (YardKind.IN, YardKind.OUT)
        )
        if not (stay and inward and outward) or case.terminal.working_rules.load_lead is None:
            return

        def moved(kind, until):
            planned = (move for t, i, move in moves if kinds[i] == kind and t.end <= until.end)
            return self.lp.qsum(planned) + float(case.done[p, kinds == kind].sum())

        for period in stay:
            allowed = (
                moved(YardKind.IN, period) * (1 / inward) + case.terminal.working_rules.load_lead
            ) * outward
            yield moved(YardKind.OUT, period) - allowed

    def capacity(self, period, kind, counts, handovers):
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
        """The least unserved, and then the least bent. Under half a container is no bend."""
        for row, most in zip(self.rows, capacity.tolist(), strict=True):
            self.lp.changeRowBounds(row, -math.inf, most)
        unserved = self._least(self.unserved, math.inf)
        bent = self._least(self.bent, unserved + 1e-8) if self.has_rules else 0.0
        return unserved, bent if bent >= 0.5 else 0.0

    def _least(self, variable, most_unserved):
        self.lp.changeColBounds(self.unserved.index, 0, most_unserved)
        for each in (self.unserved, self.bent):
            self.lp.changeColCost(each.index, float(each is variable))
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
