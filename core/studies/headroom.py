"""Adding units to a plan, one at a time, within every limit."""

from dataclasses import replace

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.by_ship.plans import manned_with, plan_of
from quayplan.core.solvers.rank import works_worse


class Headroom:
    """The counts of a plan by berth. More units never make it serve less."""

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


class PoolHeadroom:
    """The crews of a plan by ship, by (periods, pools)."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._instance = instance_of(plan.case)
        self._pools = pools = ship_instance_of(plan.case).pools
        self.counts: Ints = plan.allocation @ pools.resources.T
        table = self._instance.table
        self._places = table.tightest(table.sizes) @ pools.resources.T  # what each pool's yards can hold

    def add(self, period: int, pool: int) -> bool:
        """Call one more crew for a pool, if its limits, the pins and the past allow."""
        pools = self._pools
        counts = self.counts[period]
        is_full = pools.members @ counts >= pools.available[period]
        if self._instance.past[period] or pools.members[is_full, pool].any():
            return False
        if counts[pool] >= self._places[period, pool]:
            return False
        counts[pool] += 1
        return True

    def filled(self, other: Plan) -> Plan:
        """The plan, with its vehicles and yard cranes raised towards another's, at each pool in turn."""
        wanted = other.allocation @ self._pools.resources.T * (self._pools.kind != QUAY_CRANE)
        while sum(self.add(*cell) for cell in np.argwhere(self.counts < wanted).tolist()):
            pass
        return manned_with(self._plan, self.counts)


def work_as_well(plan: Plan, model: Plan) -> Plan:
    """`plan`, worked as the model works it around each ship that it serves or bends worse.

    Where a harder case cannot be met, its solver gives up on some ships, and they may be short even in the
    real week. With the model's decisions in every shift a plan does as well, so this ends.
    """
    mended = _with_counts_of(plan, model) if plan.spans is None else _with_ships_of(plan, model)
    return replace(mended, name=plan.name)


def _with_counts_of(first: Plan, model: Plan) -> Plan:
    case = first.case
    plan = first
    raised = np.zeros(len(case.periods), dtype=np.bool_)
    while works_worse(plan, model) and not raised.all():
        before = raised.sum()
        for call in np.flatnonzero((_faults(plan) > _faults(model)).any(axis=0)):
            raised[list(case.window_hours(case.calls[call]))] = True
        if raised.sum() == before:
            raised[:] = True
        mixed = replace(first, allocation=np.where(raised[:, None], model.allocation, first.allocation))
        plan = evaluate(case, Headroom(mixed).fill(first.allocation), first.origin)
    return plan


def _with_ships_of(first: Plan, model: Plan) -> Plan:
    """Ships also take the model's profiles in any shift that is then over a limit."""
    assert first.spans is not None and model.spans is not None
    instance = ship_instance_of(first.case)
    taken = np.flatnonzero((_faults(first) > _faults(model)).any(axis=0) & works_worse(first, model))
    while True:
        spans = first.spans.with_calls(taken, model.spans.only(model.spans.is_of(taken)))
        excess = Individual.of(instance, spans).excess
        crowded = spans.call[excess[instance.period_at(spans.start)] > 0]
        if np.isin(crowded, taken).all():
            return PoolHeadroom(plan_of(first.case, spans, first.origin)).filled(first)
        taken = np.union1d(taken, crowded)


def _faults(plan: Plan) -> Floats:  # (2, calls) containers unserved, and bent
    bent = np.zeros(len(plan.case.calls))
    for bend in plan.bends:
        bent[bend.call] += bend.containers
    return np.array([plan.unserved_by_call, bent])
