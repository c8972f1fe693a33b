"""Smaller problems that stand in for an instance: some resources merged, or choices taken away."""

from dataclasses import replace

import numpy as np

from quayplan.core.instance.instance import Instance
from quayplan.core.model.arrays import Ints
from quayplan.core.model.layout import Layout


def merged(instance: Instance, layout: Layout) -> Instance:
    """The instance in a coarser layout: with the vehicles in one pool, or with all yards as one.

    Every plan of the finer instance is one of this, and costs no more here.
    """
    into = instance.layout.merged_into(layout)
    first, one_yard = into.argmax(axis=0), layout.yards < instance.layout.yards
    members = instance.members[:, first]
    whole = (members @ into.T == instance.members).all(
        axis=1
    )  # limits that do not cut through a merged resource
    upper = instance.upper @ into
    for resource in np.flatnonzero(into.sum(axis=0) > 1):
        upper[:, resource] = _most_together(instance, np.flatnonzero(into[:, resource]))
    return replace(
        instance,
        layout=layout,
        cost=instance.cost[:, first],
        lower=instance.lower @ into,
        upper=upper,
        members=members[whole],
        available=instance.available[:, whole],
        rate=instance.rate[first],
        landside=instance.landside @ into,
        demand=instance.demand.sum(axis=1, keepdims=True) if one_yard else instance.demand,
        rules=instance.rules.for_one_yard() if one_yard else instance.rules,
        old=instance.old @ into,
    )


def at_the_quay(instance: Instance) -> Instance:
    """All yards as one. It is about a sixth of the size, and its LP costs nearly the same."""
    return merged(instance, replace(instance.layout, yards=1))


def _most_together(instance: Instance, resources: Ints) -> Ints:  # (periods,)
    """A cap on some resources together: from their own limits, groups that cover them, or one over all."""
    upper, members = instance.upper[:, resources], instance.members[:, resources]
    left, total = np.ones(len(resources), dtype=np.bool_), np.zeros(instance.periods, dtype=np.int64)
    for k in np.flatnonzero((members.sum(axis=1) > 1) & ~members.all(axis=1)):
        total += np.minimum(instance.available[:, k], upper @ (members[k] & left))
        left &= ~members[k]
    return np.column_stack((total + upper @ left, instance.available[:, members.all(axis=1)])).min(axis=1)


def capped(instance: Instance) -> Instance:
    """The same instance, with no cell allowed more units than could be kept busy. The optimum stays."""
    layout, (call, slot), handovers = instance.layout, instance.call_slots, instance.handovers
    most_pace = np.minimum(
        instance.workload[call] / instance.slot_hours[slot, None], instance.call_rate[call, None]
    )
    pace = np.zeros((len(instance.slots), layout.width))
    np.add.at(pace, slot, most_pace)
    if not len(handovers):
        at_quay = np.minimum(pace, (instance.upper * instance.rate)[instance.slot_period])[
            :, layout.quay_cranes
        ]
        pace[:, layout.vehicles] = at_quay.sum(axis=1, keepdims=True) if layout.pooled else at_quay
        pace[:, layout.yard_cranes] = np.minimum(
            pace[:, layout.yard_cranes], at_quay.sum(axis=1, keepdims=True)
        )
    busiest = np.zeros(instance.cost.shape)
    np.maximum.at(busiest, instance.slot_period, pace)
    useful = np.ceil(busiest / instance.rate + instance.landside - 1e-9).astype(np.int64)

    # Cranes go only where there is work to come, or a further hand-over. Those that go may have stood idle.
    handover, slot, berth, share = handovers.effects
    leads_to_work = np.zeros(len(handovers), dtype=np.bool_)
    leads_to_work[handover[share * pace[slot, layout.quay_crane(berth)] > 0]] = True
    leads_to_work |= handovers.lower > 0
    k, other, sign = handovers.departures()
    for _relay in range(layout.berths):
        leads_to_work[other[(sign > 0) & leads_to_work[k]]] = True
    most = np.where(leads_to_work, handovers.upper, 0)
    sources = handovers.period[most > 0], layout.quay_crane(handovers.source[most > 0])
    useful[sources] = instance.upper[sources]
    upper = np.clip(np.maximum(useful, instance.old), instance.lower, instance.upper)
    return replace(instance, upper=upper, handovers=replace(handovers, upper=most))


def without_free_handovers(instance: Instance) -> Instance:
    """Only the hand-overs that are pinned or past. Any counts within its limits leave room for them."""
    handovers = replace(instance.handovers, upper=instance.handovers.lower)
    peaks, least = handed_peaks(instance, handovers.lower)
    lower = np.maximum(instance.lower, least)
    return replace(instance, lower=lower, available=instance.available - peaks, handovers=handovers)


def handed_peaks(instance: Instance, handed: Ints) -> tuple[Ints, Ints]:
    """The most that hand-overs add to each limit's sum, by (periods, limits); and the counts they need."""
    handovers, layout = instance.handovers, instance.layout
    members = instance.members[:, layout.quay_cranes].T.astype(np.int64)
    period, moment, made = handovers.moments()
    added = np.zeros((len(period), len(instance.members)), dtype=np.int64)
    np.add.at(
        added, moment, (members[handovers.target] - members[handovers.source])[made] * handed[made, None]
    )
    peaks, least = np.zeros_like(instance.available), np.zeros_like(instance.lower)
    np.maximum.at(peaks, period, added)
    k, other, sign = handovers.departures()
    gone = -np.bincount(k, sign * handed[other], len(handovers)).round().astype(np.int64)
    np.maximum.at(least, (handovers.period, layout.quay_crane(handovers.source)), gone)
    return peaks, least
