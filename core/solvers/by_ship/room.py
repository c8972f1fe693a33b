"""Whether a case has any plan: landside work and pinned crews must fit before the first ship is worked."""

from __future__ import annotations

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.ship_loads import crews_for
from quayplan.core.instance.ships import pinned_crews, ship_instance_of
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import Equipment
from quayplan.core.solvers.by_ship.plans import crews_of
from quayplan.core.tolerances import WHOLE_CREW


def require_room(case: Case) -> None:
    """Raise `InputError` where landside work or pinned crews alone break a limit."""
    instance = ship_instance_of(case)
    loads = instance.loads
    pools = instance.pools
    limits = [limit.label(case.terminal) for limit in instance_of(case).table.limits]
    kinds = [case.terminal.label(kind) for kind in Equipment]

    caps = slice(len(pools.kind), None)
    landside = np.ceil(loads.landside[:, caps] - WHOLE_CREW)
    _require(case, landside, loads.most[:, caps], [limits[limit] for limit in loads.limit[caps]])

    landside_crews = crews_for(instance, loads.landside) @ pools.members.T
    sums = [limits[limit] for limit in pools.limit if limit >= 0] + kinds
    _require(case, landside_crews, pools.available, sums)

    if case.crew_pins:  # fleets, groups and the places' own limits may each leave a pinned crew with no post
        _require(case, pinned_crews(case), crews_of(case, Spans.none()) @ instance.pool_kinds, kinds)


def _require(case: Case, needed: Floats | Ints, available: Floats | Ints, names: list[str]) -> None:
    """The arrays are (periods, names)."""
    for period, column in np.argwhere(needed > available).tolist():
        message = _("{period}: {what}: pins or landside work need {need}, but only {limit} are available.")
        problem = message.format(
            period=case.periods[period].label,
            what=names[column],
            need=int(needed[period, column]),
            limit=int(available[period, column]),
        )
        raise InputError(f"{problem} {_('Change the pins, the landside work or that limit.')}")
