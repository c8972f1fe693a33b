"""A plan as the window shows it: checked, with the figures that the chart and the grid draw."""

import weakref
from dataclasses import dataclass

import numpy as np

from quayplan.core.check import Violation, check
from quayplan.core.cranes.work import Stint, crane_work
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.ship_loads import units_at_work
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.instance.usage import usage_of
from quayplan.core.model.arrays import Floats
from quayplan.core.model.plan import Plan
from quayplan.core.model.spans import Spans


@dataclass(frozen=True, eq=False)
class Review:
    """What the views need to know of a plan beyond its counts, worked out once."""

    violations: tuple[Violation, ...]
    stints: tuple[tuple[Stint, ...], ...]  # by call
    use: Floats  # (periods, columns) the share of the period for which the units are busy


_reviews: dict[int, Review] = {}  # by the identity of plans that are still alive


def review(plan: Plan) -> Review:
    """Worked out once for each plan, so a worker can do it before the window asks."""
    if id(plan) not in _reviews:
        use = _use_by_berth(plan) if plan.spans is None else _use_by_ship(plan, plan.spans)
        _reviews[id(plan)] = Review(tuple(check(plan)), crane_work(plan).stints, use)
        weakref.finalize(plan, _reviews.pop, id(plan), None)
    return _reviews[id(plan)]


def _use_by_ship(plan: Plan, spans: Spans) -> Floats:
    """Each place shows the use of its whole pool, whose crews go wherever the work is."""
    instance = ship_instance_of(plan.case)
    pools = instance.pools.resources
    minutes = np.diff(instance.edges)[:, None]
    busy = instance.loads.landside[:, : len(pools)] * minutes
    at_work = units_at_work(instance, spans)[:, : len(pools)] * (spans.end - spans.start)[:, None]
    np.add.at(busy, instance.period_at(spans.start), at_work)
    manned = plan.allocation @ pools.T * minutes
    use = np.minimum(1.0, np.divide(busy, manned, out=np.zeros_like(busy), where=manned > 0))
    return use @ pools * (plan.allocation + plan.period_moves > 0)


def _use_by_berth(plan: Plan) -> Floats:
    instance = instance_of(plan.case)
    hours = [period.hours for period in plan.periods] * instance.productivity
    busy = plan.period_moves / np.outer(hours, instance.rates) + instance.landside
    busy = usage_of(plan).over_pools(busy)
    manned = usage_of(plan).over_pools(_mean_units(plan))
    return np.minimum(1.0, np.divide(busy, manned, out=np.zeros_like(busy), where=manned > 0))


def _mean_units(plan: Plan) -> Floats:
    """The units in each cell over the period as a whole, with cranes that are handed over counted in part."""
    units, terminal = plan.allocation.astype(np.float64), plan.case.terminal
    for handover in plan.handovers:
        t = plan.case.period_at(handover.time)
        period = plan.periods[t]
        moved = handover.cranes * ((period.end - handover.time) / (period.end - period.start))
        for berth, change in ((handover.from_berth, -moved), (handover.to_berth, moved)):
            units[t, terminal.layout.quay_crane(terminal.berth_names.index(berth))] += change
    return units
