"""Adding units to a plan, one at a time, within every limit."""

from dataclasses import replace

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE, YARD_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.rank import works_worse
from quayplan.core.studies.stress.course import Course
from quayplan.core.studies.stress.shifts import PlannedShift


class Headroom:
    """More units never make a plan serve less or bend more, and its hand-overs stay as legal as they were."""

    def __init__(self, plan: Plan) -> None:
        self.course = Course(plan)
        self.shifts = [PlannedShift(self.course, t, period) for t, period in enumerate(plan.periods)]
        self.counts = plan.allocation.copy()
        self._pinned = plan.case.cells(plan.case.pins)

    def add(self, period: int, resource: int) -> bool:
        """Man one more unit in a cell, if its limits, the pins and the past allow."""
        shift, layout, case = self.shifts[period], self.course.layout, self.course.case
        kind, counts = layout.kinds[resource], self.counts[period].copy()
        counts[resource] += 1
        fits = layout.by_kind(counts)[kind] <= shift.available[kind]
        if kind == QUAY_CRANE:
            added = (counts - shift.counts)[layout.quay_cranes]
            fits &= (shift.stretches @ added <= shift.quay_room(shift.start)).all()
        elif kind == YARD_CRANE:
            cranes = counts[layout.yard_cranes]
            fits &= (cranes <= shift.yard_limits).all() and (
                shift.groups @ cranes <= shift.group_limits
            ).all()
        if fits and not case.is_past(period) and (period, resource) not in self._pinned:
            self.counts[period] = counts
            return True
        return False

    def fill(self, wanted: Ints) -> Ints:
        """The counts raised towards `wanted`, a unit at each place in turn."""
        while sum(self.add(*cell) for cell in np.argwhere(self.counts < wanted).tolist()):
            pass
        return self.counts


def work_as_well(plan: Plan, model: Plan) -> Plan:
    """`plan`, with at least the model's counts in the shifts of each ship that it serves or bends worse.

    Where a harder case cannot be met, its solver gives up on some ships, and they may be short even in the
    real week. With the model's counts and hand-overs in every shift a plan does as well, so this ends.
    """
    case, first = plan.case, plan
    raised = np.zeros(len(case.periods), dtype=np.bool_)
    while works_worse(plan, model) and not raised.all():
        before = raised.sum()
        for call in np.flatnonzero((_faults(plan) > _faults(model)).any(axis=0)):
            raised[list(case.window_hours(case.calls[call]))] = True
        if raised.sum() == before:
            raised[:] = True
        handovers = [h for h in model.handovers if raised[case.period_at(h.time)]]
        handovers += [h for h in first.handovers if not raised[case.period_at(h.time)]]
        counts = np.where(raised[:, None], model.allocation, first.allocation)
        mixed = replace(first, allocation=counts, handovers=tuple(sorted(handovers)))
        plan = evaluate(case, Headroom(mixed).fill(first.allocation), first.origin, handovers)
    return replace(plan, name=first.name)


def _faults(plan: Plan) -> Floats:  # (2, calls) containers unserved, and bent
    bent = np.zeros(len(plan.case.calls))
    for bend in plan.bends:
        bent[bend.call] += bend.containers
    return np.array([plan.unserved_by_call, bent])
