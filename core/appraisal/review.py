"""A plan as the window shows it: checked, with the figures that the chart and the grid draw."""

import weakref
from dataclasses import dataclass

import numpy as np

from quayplan.core.check import Violation, check
from quayplan.core.cranes.work import Stint, crane_work
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.usage import usage_of
from quayplan.core.model.arrays import Floats
from quayplan.core.model.plan import Plan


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
        _reviews[id(plan)] = Review(tuple(check(plan)), crane_work(plan).stints, _use(plan))
        weakref.finalize(plan, _reviews.pop, id(plan), None)
    return _reviews[id(plan)]


def _use(plan: Plan) -> Floats:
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
