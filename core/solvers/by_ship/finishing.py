"""The last touch to a plan, which costs nothing: each ship's work goes in order, and as early as it can."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from quayplan.core.instance.ship_loads import crews_for, peak_loads
from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Ints
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.by_ship.neighbourhood import NEVER, Neighbourhood
from quayplan.core.solvers.by_ship.repair import repaired
from quayplan.core.solvers.lp import Interrupted, MustEnd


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
            if spans is not None:
                child = individual.with_ships(instance, freed.calls, spans)
                if child.keeps_limits and child.rank < individual.rank:
                    individual = child
    return individual
