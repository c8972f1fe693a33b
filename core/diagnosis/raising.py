"""Finishing ships by raising limits: a plan that passes them by little, and the case that then fits it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import Limit, LimitKind
from quayplan.core.instance.ship_limits import room_in
from quayplan.core.instance.usage import usage_of
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.solvers.resolving import Interrupted, SegmentTask, ShouldStop, finish, on_case

_MOST_STEPS = 60  # an outage can take more units than there are, and named cranes come one at a time


@dataclass(frozen=True)
class Raised:
    """The plan on the changed case, and what has changed."""

    plan: Plan
    increases: tuple[tuple[Limit, int], ...]  # by so many units, for the whole plan
    needed_in: tuple[int, ...]  # the periods that use them
    crews: tuple[tuple[Equipment, int, int], ...]  # (kind, period, crews beyond the most)


def with_higher_limits(plan: Plan, calls: list[int], should_stop: ShouldStop) -> Raised | None:
    """The calls finished, with limits raised by the least that is found. None if that fails."""
    task = replace(SegmentTask.around(plan, plan.case, calls), elastic=_elastic_limits(plan.case, calls))
    found = finish(task, should_stop)
    if found is None:
        return None
    case = _raised_to_fit(found, task.periods, should_stop)
    if case is None:
        return None
    table = instance_of(plan.case).table
    raised = {_identity(limit): limit.size for limit in instance_of(case).table.limits}
    increases = [(limit, raised.get(_identity(limit), 0) - limit.size) for limit in table.limits]
    for call in calls:
        limit = instance_of(plan.case).vessel_limits[call]
        if limit and (more := _most_cranes(found, call) - limit.size) > 0:
            (case,) = limit.raised(case, np.array([more]))
            increases.append((limit, more))

    excess = _excess(found, plan.case, task.periods)
    of_crews = table.numbers(LimitKind.CREW)
    crews = [
        (table.limits[number].equipment, period, int(excess[period, number]))
        for number in of_crews
        for period in np.flatnonzero(excess[:, number]).tolist()
    ]
    needed_in = np.flatnonzero(np.delete(excess, of_crews, axis=1).any(axis=1))
    return Raised(
        on_case(found, case),
        tuple((limit, units) for limit, units in increases if units > 0),
        tuple(needed_in.tolist()),
        tuple(crews),
    )


def _elastic_limits(case: Case, calls: list[int]) -> dict[Limit, float]:
    """Every limit on counts, and the calls' own, but no more cranes are advised than fit beside a ship."""
    instance = instance_of(case)
    elastic = dict.fromkeys(instance.table.limits, math.inf)
    for call in calls:
        if limit := instance.vessel_limits[call]:
            fit = case.calls[call].cranes_by_length
            elastic[limit] = math.inf if fit is None else max(0, fit - limit.size)
    return elastic


def _raised_to_fit(plan: Plan, periods: Bools, should_stop: ShouldStop) -> Case | None:
    """The plan's case, with each limit on counts raised that the plan passes in these periods."""
    case = plan.case
    for _step in range(_MOST_STEPS):
        excess = _excess(plan, case, periods)
        if not excess.any():
            return case
        # The fleets are raised last, since a crane that is added for its reach is one more in the fleet too.
        number = np.flatnonzero(excess.any(axis=0))[-1]
        ways = instance_of(case).table.limits[number].raised(case, excess[:, number])
        case = _best_way(plan, ways, periods, should_stop)
    return None


def _best_way(plan: Plan, ways: Iterable[Case], periods: Bools, should_stop: ShouldStop) -> Case:
    """The first case that the plan passes least. A long quay has many, and each takes a while to judge."""
    judged = []
    for way in ways:
        if should_stop():
            raise Interrupted
        judged.append((_excess(plan, way, periods).sum(), way))
        if not judged[-1][0]:
            break
    return min(judged, key=lambda pair: pair[0])[1]


def _excess(plan: Plan, case: Case, periods: Bools) -> Ints:  # (periods, limits)
    """The units by which the plan's counts pass each limit of a case, in some periods that are to come."""
    return np.maximum(-room_in(plan, case), 0) * (periods & ~instance_of(case).past)[:, None]


def _most_cranes(plan: Plan, call: int) -> int:
    if plan.spans is None:
        return usage_of(plan).most_cranes(call)
    return int(plan.spans.of_call(call).cranes.max(initial=0))


def _identity(limit: Limit) -> Limit:
    """What stays of a limit when it is raised."""
    return replace(limit, size=0)
