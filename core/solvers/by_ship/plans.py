"""From ships' spans to a `Plan`, with the counts by berth and yard that follow from them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from quayplan.core.cranes.postings import post_gangs
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.ship_loads import GANGS, crews_for, peak_loads
from quayplan.core.instance.ships import even_draw, pinned_crews, ship_instance_of, yard_kinds
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Moves, Origin, Plan, Slot
from quayplan.core.model.rail import Handover
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.rules import bends_in
from quayplan.core.tolerances import ROUNDING, TINY, WHOLE


def plan_of(case: Case, spans: Spans, origin: Origin) -> Plan:
    """The plan that works these spans with the fewest crews. They may break limits, as after a hand edit."""
    moves = _moves(case, spans)
    crews = crews_of(case, spans)
    allocation = _spread(case, crews, _work(case, moves))
    handovers: tuple[Handover, ...] = ()
    if case.terminal.handover_minutes is not None:
        gangs, handovers = post_gangs(case, spans, crews[:, GANGS])
        allocation[:, case.terminal.layout.quay_cranes] = gangs
    bends = bends_in(ship_instance_of(case), spans)
    return Plan(
        case=case,
        allocation=allocation,
        slots=tuple(Slot(period.start, period.end, t) for t, period in enumerate(case.periods)),
        moves=moves,
        origin=origin,
        handovers=handovers,
        spans=spans,
        bends=bends if sum(bend.containers for bend in bends) >= NEGLIGIBLE_BEND else (),
    )


def manned_with(plan: Plan, crews: Ints) -> Plan:
    """The plan with other crews of vehicles and yard cranes, by (periods, pools). Its gangs stay."""
    allocation = _spread(plan.case, crews, _work(plan.case, plan.moves))
    quay = plan.case.terminal.layout.quay_cranes
    allocation[:, quay] = plan.allocation[:, quay]
    return replace(plan, allocation=allocation)


def _moves(case: Case, spans: Spans) -> Moves:
    """One line for each call, period and yard, by the even draw."""
    instance = ship_instance_of(case)
    keys = spans.call * instance.periods + instance.period_at(spans.start)
    stints, stint_of_span = np.unique(keys, return_inverse=True)
    calls, periods = np.divmod(stints, instance.periods)
    by_kind = np.zeros((len(stints), spans.containers.shape[1]))
    np.add.at(by_kind, stint_of_span, spans.containers)
    by_yard = (by_kind @ yard_kinds(case).T) * even_draw(case).sum(axis=1)[calls]
    rows, yards = np.nonzero(by_yard > 0)
    return Moves(calls[rows], yards, periods[rows], by_yard[rows, yards])


def crews_of(case: Case, spans: Spans) -> Ints:  # (periods, pools)
    """What the spans need. Pinned crews beyond that go to the busiest pools that have room for them."""
    instance = ship_instance_of(case)
    pools = instance.pools
    peaks = peak_loads(instance, spans)[:, : len(pools.kind)]
    crews = crews_for(instance, peaks).astype(np.int64)
    lacking = pinned_crews(case) - (crews @ instance.pool_kinds).astype(np.int64)
    for period, kind in np.argwhere(lacking > 0).tolist():
        places_for = pools.resources @ _most_units(case)[period]
        for _crew in range(lacking[period, kind]):
            is_full = pools.members @ crews[period] >= pools.available[period]
            has_room = ~pools.members[is_full].any(axis=0) & (crews[period] < places_for)
            candidates = np.flatnonzero(has_room & (pools.kind == kind))
            if not len(candidates):
                break
            strain = peaks[period] / (crews[period] + 1)
            crews[period, candidates[strain[candidates].argmax()]] += 1
    return crews


def _most_units(case: Case) -> Ints:  # (periods, resources)
    table = instance_of(case).table
    return table.tightest(table.sizes)


def _work(case: Case, moves: Moves) -> Floats:  # (periods, resources)
    """The containers that pass through each berth and yard, those of trucks and trains included."""
    instance = instance_of(case)
    layout = instance.layout
    productive_hours = np.diff(ship_instance_of(case).edges) / 60 * instance.productivity
    work = instance.landside * instance.rates * productive_hours[:, None]
    for resources in (*layout.at_berth(instance.call_berths[moves.call]), layout.yard_crane(moves.yard)):
        np.add.at(work, (moves.slot, resources), moves.containers)
    return work


def _spread(case: Case, crews: Ints, work: Floats) -> Ints:  # (periods, resources)
    """Each pool's crews over its places. Every place gets its exact share, rounded up or down.

    Places that had the unit in a plan that is revised are rounded up first, then those that had it in the
    shift before, then those that want it in the next.
    """
    pools = ship_instance_of(case).pools.resources
    pool_of = pools.argmax(axis=0)
    shares = _shares(crews, work, _most_units(case), pools.astype(np.float64))
    counts = np.floor(shares + WHOLE).astype(np.int64)
    remainders = shares - counts
    left_over = crews - counts @ pools.T
    following = np.vstack((shares[1:], shares[-1:]))
    claims = remainders + np.clip(following - counts, 0, 1)
    sorted_pools = np.sort(pool_of)
    rank_in_pool = np.arange(len(pool_of)) - np.searchsorted(sorted_pools, sorted_pools)
    before = np.zeros_like(pool_of)
    for period, now in enumerate(counts):
        if case.is_past(period):
            now[:] = _with_idle_crews(case, period, crews[period], shares[period])
        else:
            told = case.old_allocation[period]
            order = np.lexsort(
                (-claims[period], before <= now, told <= now, remainders[period] < ROUNDING, pool_of)
            )
            now[order[rank_in_pool < left_over[period, sorted_pools]]] += 1
        before = now
    return counts


def _with_idle_crews(case: Case, period: int, crews: Ints, shares: Floats) -> Ints:  # (resources,)
    """A past period's counts, and its pools' further crews where they are furthest under their share."""
    pools = ship_instance_of(case).pools.resources
    counts = case.old_allocation[period].copy()
    for places, more in zip(pools, (crews - pools @ counts).tolist(), strict=True):
        for _crew in range(more):
            counts[np.where(places, shares - counts, -np.inf).argmax()] += 1
    return counts


def _shares(crews: Ints, work: Floats, most: Ints, pools: Floats) -> Floats:  # (periods, resources)
    """Crews in proportion to work, where a place that is full leaves the rest to the others of its pool.

    A pool with more crews than its places may hold ignores their limits.
    """
    weights = work + TINY
    has_room = (crews <= most @ pools.T) @ pools > 0
    is_full = np.zeros(work.shape, dtype=np.bool_)
    while True:
        open_weights = np.where(is_full, 0.0, weights)
        rest = crews - np.where(is_full, most, 0) @ pools.T
        per_weight = rest / np.maximum(open_weights @ pools.T, TINY)
        shares = np.where(is_full, most, open_weights * (per_weight @ pools))
        is_over = has_room & (shares > most + ROUNDING)
        if not is_over.any():
            return shares
        is_full |= is_over
