"""The smaller instance in which profiles are chosen, and the way from its plans to whole ones."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from quayplan.core.instance.ships import Loads, Pools, ShipInstance
from quayplan.core.model.arrays import Floats
from quayplan.core.model.layout import YARD_CRANE
from quayplan.core.model.spans import Spans
from quayplan.core.tolerances import WHOLE_CREW

_EVEN = 1.04  # pools share the work evenly if the busiest has at most this times their mean


def at_the_quay(instance: ShipInstance) -> ShipInstance:
    """The instance `with_yards_merged`, in which yard cranes may also come in lots.

    Where all pools of yard cranes share every kind of work evenly, one more crane in one pool is of no use.
    They then come one to each pool, and the gangs must be chosen to suit that.
    """
    quay = with_yards_merged(instance)
    pools = instance.pools
    yards = np.flatnonzero(pools.kind == YARD_CRANE)
    work = instance.loads.per_move[:, :, yards] * instance.ships.demand[:, :, None]
    if len(yards) < 2 or not work.any():
        return quay
    busiest = float(work.max(axis=2).sum() / work.mean(axis=2).sum())
    if busiest > _EVEN:
        return quay
    merged = len(quay.pools.kind) - 1
    per_move = quay.loads.per_move.copy()
    per_move[:, :, merged] *= busiest
    is_free = ~pools.least[:, yards].any(axis=1)
    is_even = np.ptp(instance.loads.landside[:, yards], axis=1) < WHOLE_CREW
    lots = len(yards) * (is_free & is_even)
    return replace(quay, loads=replace(quay.loads, per_move=per_move), lots=lots)


def with_yards_merged(instance: ShipInstance) -> ShipInstance:
    """The instance with one kind of move and one pool of yard cranes, where only gangs are whole.

    Each ship works its kinds of yard in a constant proportion, so it has no load ahead. The real pools of
    yard cranes are only capped.
    """
    ships = instance.ships
    loads = instance.loads
    pools = instance.pools
    first_yard = int(np.argmax(pools.kind == YARD_CRANE))
    yards = slice(first_yard, len(pools.kind))
    of_all_yards = pools.members[:, yards].all(axis=1)
    of_some_yards = pools.members[:, yards].any(axis=1) & ~of_all_yards
    of_several = of_some_yards & (pools.members.sum(axis=1) > 1)

    each = np.eye(len(loads.limit))
    # Each new load as a sum of the old: the pools, the old loads from the yards on, and groups of yards.
    groups = pools.members[of_several] @ each[: len(pools.kind)]
    sums = np.vstack((each[:first_yard], each[yards].sum(axis=0), each[first_yard:], groups))
    in_yards = np.minimum(pools.available[:, of_all_yards].min(axis=1), loads.most[:, yards].sum(axis=1))
    most = (loads.most[:, :first_yard], in_yards, loads.most[:, first_yard:], pools.available[:, of_several])
    per_move = (loads.per_move * _mix(instance)[:, :, None]).sum(axis=1, keepdims=True)
    demand = ships.demand.sum(axis=1, keepdims=True)
    return replace(
        instance,
        ships=replace(
            ships,
            demand=demand,
            settled=ships.settled and with_kinds_merged(ships.settled),
            lead_weights=np.zeros(demand.shape),
            lead_allowance=np.full(len(demand), np.inf),
        ),
        loads=Loads(
            per_crane=loads.per_crane @ sums.T,
            per_move=per_move @ sums.T,
            landside=loads.landside @ sums.T,
            most=np.column_stack(most),
            limit=np.concatenate(
                (np.full(first_yard + 1, -1), loads.limit[first_yard:], pools.limit[of_several])
            ),
            reprieves=tuple((until, units @ sums.T) for until, units in loads.reprieves),
        ),
        pools=Pools(
            kind=pools.kind[: first_yard + 1],
            resources=np.vstack((pools.resources[:first_yard], pools.resources[yards].any(axis=0))),
            least=np.column_stack((pools.least[:, :first_yard], pools.least[:, yards].sum(axis=1))),
            members=pools.members[~of_some_yards, : first_yard + 1],
            available=pools.available[:, ~of_some_yards],
            limit=pools.limit[~of_some_yards],
        ),
        whole_crews=False,
    )


def with_kinds_merged(spans: Spans) -> Spans:
    """Whole spans as the quay's instance has them."""
    return replace(spans, containers=spans.containers.sum(axis=1, keepdims=True))


def with_kinds_apart(instance: ShipInstance, spans: Spans) -> Spans:
    """The quay's spans as the whole `instance` has them."""
    return replace(spans, containers=spans.containers * _mix(instance)[spans.call])


def _mix(instance: ShipInstance) -> Floats:  # (calls, kinds of yard)
    demand = instance.ships.demand
    return demand / np.maximum(demand.sum(axis=1, keepdims=True), 1)
