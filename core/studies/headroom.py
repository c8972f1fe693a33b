"""Adding units to a plan, one at a time, within every limit."""

from dataclasses import replace

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.rank import works_worse


class Headroom:
    """More units never make a plan serve less or bend more, and its hand-overs stay as legal as they were."""

    def __init__(self, plan: Plan) -> None:
        self.counts = plan.allocation.copy()
        self._instance = instance_of(plan.case)
        self._room = self._instance.room(plan.allocation, plan.handovers)

    def add(self, period: int, resource: int) -> bool:
        """Man one more unit in a cell, if its limits, the pins and the past allow."""
        limits = self._instance.table.members[:, resource]
        if self._instance.fixed[period, resource] or (self._room[period, limits] <= 0).any():
            return False
        self.counts[period, resource] += 1
        self._room[period, limits] -= 1
        return True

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
