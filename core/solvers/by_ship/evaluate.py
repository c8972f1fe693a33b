"""The best moves for cranes and crews that are given, which is a linear program."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from quayplan.core.instance.limits import PLENTY
from quayplan.core.instance.ships import ShipInstance, minute_of, ship_instance_of
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.spans import Spans, Step
from quayplan.core.solvers.by_ship.carry_over import at_full_pace, fitted
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.program import BENT_PRICE, ShipProgram
from quayplan.core.solvers.by_ship.timeline import NOT_PINNED, timeline_of
from quayplan.core.solvers.lp import Lp


def evaluate_profiles(
    case: Case, profiles: Sequence[Sequence[Step]], allocation: Ints, origin: Origin | None = None
) -> Plan:
    """The plan in which each call has its profile, and the vehicles and yard cranes are the allocation's.

    It moves as much as these allow. The profiles may break the quay's limits: `check` says which.
    """
    instance = ship_instance_of(case)
    counts = [
        [
            (minute_of(case, step.time), minute_of(case, later.time), step.cranes)
            for step, later in pairwise(steps)
        ]
        for steps in profiles
    ]
    spans = fitted(
        instance, at_full_pace(instance, [[held for held in own if held[0] < held[1]] for own in counts])
    )
    if len(spans):
        spans = _with_best_moves(_manned_with(instance, allocation), spans)
    plan = plan_of(case, spans, origin or Origin())
    counted = np.array(allocation, dtype=np.int64)
    quay = case.terminal.layout.quay_cranes
    counted[:, quay] = plan.allocation[:, quay]
    return replace(plan, allocation=counted)


def _manned_with(instance: ShipInstance, allocation: Ints) -> ShipInstance:
    """The instance with just these vehicles and yard cranes, which cost nothing, and no limit on the quay."""
    pools = instance.pools
    most = instance.loads.most.copy()
    most[:, : len(pools.kind)] = allocation @ pools.resources.T
    most[:, instance.loads.per_crane.any(axis=0)] = PLENTY
    no_pay = np.zeros(instance.pay.extra.shape)
    return replace(
        instance,
        loads=replace(instance.loads, most=most),
        pools=replace(pools, available=np.full(pools.available.shape, PLENTY)),
        pay=replace(instance.pay, extra=no_pay, change=no_pay),
    )


def _with_best_moves(instance: ShipInstance, spans: Spans) -> Spans:
    """A ship's pace may change whenever any ship's count does, so nothing is lost by the choice of times."""
    cuts = np.unique(np.concatenate((spans.start, spans.end)))
    times = []
    for call in np.unique(spans.call).tolist():
        own = spans.of_call(call)
        times.append((call, cuts[(own.start[0] <= cuts) & (cuts <= own.end[-1])]))
    nothing = Spans.none()
    timeline = timeline_of(instance, times, nothing)
    cranes = timeline.cranes_in(spans).astype(np.float64)
    timeline = replace(timeline, least=cranes, most=cranes, pinned=np.full(len(timeline), NOT_PINNED))
    program = ShipProgram(instance, timeline, instance.ships.demand[timeline.calls], nothing)
    program.add_crane_capacity()
    program.add_loads(*program.add_joining_cranes(np.zeros(len(timeline), dtype=np.bool_)))
    program.add_discharge_leads(np.zeros(program.demand.shape), BENT_PRICE)
    return program.spans(Lp(program.builder.program(), bool, cold=True).optimum(), keep_idle_cranes=True)
