"""Section 5.6 of the study: cost, plus a penalty for each container that is left at departure."""

from dataclasses import dataclass

import numpy as np

from quayplan.core.instance.instance import Instance
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.plan import NEGLIGIBLE


@dataclass(frozen=True, eq=False)
class Scores:
    """One entry of each array an individual."""

    shift_cost: Floats
    left: Floats  # containers
    fitness: Floats  # lower is better


def score(instance: Instance, population: Ints) -> Scores:
    """Move cost is the same for every complete plan, so fitness leaves it out."""
    shift_cost = instance.shift_costs(population).sum(axis=1)
    changes = np.abs(population - instance.old).sum(axis=2) @ instance.change_cost
    left = containers_left(instance, population)
    return Scores(shift_cost, left, shift_cost + changes + penalty(instance) * left)


def penalty(instance: Instance) -> float:
    """For one container. The study only says "high": here any shortfall outweighs the dearest plan."""
    most_changes = instance.change_cost @ np.maximum(instance.upper, instance.old).sum(axis=1)
    return (instance.shift_cost(instance.upper) + float(most_changes) or 1.0) / NEGLIGIBLE


def containers_left(instance: Instance, population: Ints) -> Floats:  # (individuals,)
    """Work through the slots in order: each moves what its bottleneck allows, and the rest is carried over.

    Of calls that share units, the one that leaves first goes first. An LP may find a way to move more.
    """
    layout = instance.layout
    left = np.repeat(instance.demand[:, None], len(population), axis=1)  # (calls, individuals, yards)
    by_departure = np.argsort(instance.call_end, kind="stable")
    first, end = instance.call_first[by_departure], instance.call_end[by_departure]
    for slot, (period, hours) in enumerate(zip(instance.slot_period, instance.slot_hours, strict=True)):
        room = np.maximum(population[:, period] - instance.landside[period], 0) * (instance.rate * hours)
        at_berth = np.minimum(room[:, layout.quay_cranes], room[:, layout.vehicles])
        at_yard = room[:, layout.yard_cranes]
        for call in by_departure[(first <= slot) & (slot < end)]:
            berth = instance.call_berth[call]
            offered = np.minimum(left[call], at_yard)
            total = offered.sum(axis=1)
            taken = np.minimum(total, np.minimum(at_berth[:, berth], instance.call_rate[call] * hours))
            moved = offered * np.divide(taken, total, out=np.zeros_like(total), where=total > 0)[:, None]
            left[call] -= moved
            at_yard -= moved
            at_berth[:, berth] -= taken
    containers = left.sum(axis=(0, 2))
    return np.where(containers < NEGLIGIBLE, 0.0, containers)
