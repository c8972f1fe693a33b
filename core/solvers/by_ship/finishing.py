"""The last touches to a plan, which cost nothing: each ship's work in order, and steady yard counts."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from quayplan.core.instance.ship_loads import crews_for, peak_loads
from quayplan.core.instance.ships import IN, OUT, ShipInstance
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import YARD_CRANE
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.by_ship.neighbourhood import NEVER, Neighbourhood
from quayplan.core.solvers.by_ship.repair import repaired
from quayplan.core.solvers.lp import Interrupted, MustEnd
from quayplan.core.tolerances import SAME_COST, TINY

_STEADY = 0.6  # yard cranes added or removed at a change of shift, as a share of those manned
_FEW_SHIPS = 6  # with no more, the yards' work follows each ship's whatever is done


def in_order(instance: ShipInstance, individual: Individual, calls: Ints, must_end: MustEnd) -> Individual:
    """With each of these calls paced again in turn, by the cranes and the crews that are there.

    It ranks no lower. Once `must_end` is true, the remaining calls stay as they are.
    """
    rng = np.random.default_rng(0)
    crews = crews_for(instance, peak_loads(instance, individual.spans))
    most = instance.loads.most.copy()
    most[:, : crews.shape[1]] = crews
    manned = replace(
        instance,
        loads=replace(instance.loads, most=most),
        pools=replace(instance.pools, least=crews.astype(np.int64)),
    )
    with suppress(Interrupted):
        for call in calls.tolist():
            freed = Neighbourhood(np.array([call]), counts_stay_until=NEVER)
            spans = repaired(manned, individual.spans, freed, rng, must_end)
            individual = individual.improved_by(instance, freed.calls, spans)
    return individual


def with_steady_yards(
    instance: ShipInstance, individual: Individual, calls: Ints, must_end: MustEnd
) -> Individual:
    """With the `inout` work of some of these calls spread over their stays, until the yard counts are steady.

    In strict order, a ship sends its yard cranes from one kind of yard to the next and on to a third.
    Discharge still goes before load, and no crew, crane or flaw is added.
    """
    if np.count_nonzero(instance.ships.has_work) <= _FEW_SHIPS:
        return individual
    crews = crews_for(instance, peak_loads(instance, individual.spans))
    yard_cranes = crews[:, instance.pools.kind == YARD_CRANE].sum(axis=1)
    churn = _churn(instance, individual.spans, yard_cranes)
    for call in calls.tolist():
        if churn <= _STEADY or must_end():
            break
        child = individual.with_ships(
            instance, np.array([call]), _inout_spread(individual.spans.of_call(call))
        )
        is_free = (child.pay <= individual.pay * (1 + SAME_COST)).all() and child.keeps_limits
        less = _churn(instance, child.spans, yard_cranes)
        if is_free and less < churn and not child.rank.flaws_exceed(individual.rank):
            individual = child
            churn = less
    return individual


def _inout_spread(own: Spans) -> Spans:
    """One ship's spans at the same paces, with `inout` as a constant share, and `in` before `out`."""
    by_kind = own.containers.sum(axis=0)
    containers = np.outer(own.containers.sum(axis=1), by_kind / max(by_kind.sum(), TINY))
    rest = containers[:, IN] + containers[:, OUT]
    containers[:, IN] = np.diff(np.minimum(np.cumsum(rest), by_kind[IN]), prepend=0)
    containers[:, OUT] = np.maximum(rest - containers[:, IN], 0)
    return replace(own, containers=containers)


def _churn(instance: ShipInstance, spans: Spans, yard_cranes: Floats) -> float:
    """As `_STEADY` measures it, with each shift's yard cranes shared among the kinds by their work."""
    work = np.zeros((instance.periods, spans.containers.shape[1]))
    np.add.at(work, instance.period_at(spans.start), spans.containers)
    counts = work * (yard_cranes / np.maximum(work.sum(axis=1), TINY))[:, None]
    return float(np.abs(np.diff(counts, axis=0)).sum() / max(counts.sum(), TINY))
