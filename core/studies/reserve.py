"""The reserve: more vehicles and yard cranes than a plan's moves need, so that the quay cranes never wait.

It is added to a finished plan, whose moves, quay cranes and hand-overs stay as they are. So it can cause no
shortfall and no bend. docs/studies.md sets it against other kinds of reserve.
"""

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.i18n import _
from quayplan.core.instance.ship_loads import peak_loads
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.instance.usage import usage_of
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.project.project import Project
from quayplan.core.solvers.by_ship.plans import manned_with, plan_of
from quayplan.core.solvers.options import SOLVERS
from quayplan.core.solvers.rank import ranking_cost
from quayplan.core.studies.headroom import Headroom, PoolHeadroom
from quayplan.core.tolerances import WHOLE, WHOLE_CREW

RESERVES = (0.0, 5.0, 10.0, 15.0, 20.0)


def with_reserve(project: Project, percent: float) -> Project:
    """Set the reserve that every later plan keeps."""
    return replace(project, studies=replace(project.studies, reserve=percent))


def reserve_label(percent: float) -> str:
    """A reserve as a choice among others."""
    return _("{percent:g} % reserve").format(percent=percent) if percent else _("No reserve")


def reserve_help(terminal: Terminal | None = None) -> str:
    """What a reserve is, in words for the planner."""
    return _(
        "{vehicles} and {yard_cranes}: every shift gets this much more than its work needs, as far as the "
        "limits allow, so that the quay cranes do not wait. Fewer ships are then held when things go wrong."
    ).format(**_fleet_names(terminal))


def reserve_note(project: Project, plan: Plan) -> str:
    """The plan's reserve, or that another is set. Empty where there is nothing to say."""
    own, wanted = plan.origin.reserve, project.studies.reserve
    if plan.origin.solver in SOLVERS and own != wanted:
        message = _("This plan has a reserve of {own:g} %, and {wanted:g} % is set. Plan again to apply it.")
        return message.format(own=own, wanted=wanted)
    message = _("Planned with a reserve of {percent:g} % ({vehicles}, {yard_cranes}).")
    return message.format(percent=own, **_fleet_names(plan.case.terminal)) if own else ""


def _fleet_names(terminal: Terminal | None) -> dict[str, str]:
    kinds = {"vehicles": Equipment.AGV, "yard_cranes": Equipment.YARD_CRANE}
    return {key: terminal.label(kind) if terminal else kind.label for key, kind in kinds.items()}


def add_reserve(plan: Plan, percent: float) -> Plan:
    """The plan, manned for `percent` more than the busiest time of each shift, where the limits allow."""
    if not percent:
        return plan
    made = _by_berth(plan, percent) if plan.spans is None else _by_ship(plan, plan.spans, percent)
    origin = replace(plan.origin, reserve=percent)
    if origin.proven and ranking_cost(made) != ranking_cost(plan):
        origin = replace(origin, proven=False, least_unserved=plan.unserved or origin.least_unserved)
    return replace(made, origin=origin)


def _by_berth(plan: Plan, percent: float) -> Plan:
    usage = usage_of(plan)
    landside = usage.instance.landside
    kinds = usage.instance.layout.kinds
    room = Headroom(plan)
    needs = _Needs(usage.units_needed() - landside, landside, plan.case.old_allocation)
    for kind in (VEHICLE, YARD_CRANE):
        fleet = kinds == kind
        at_peak = usage.units_needed(fleet[:, None])[:, 0] - landside @ fleet
        _add_units(room, needs, fleet, at_peak * (1 + percent / 100))
    return replace(plan, allocation=room.counts)


def _by_ship(plan: Plan, spans: Spans, percent: float) -> Plan:
    """Each pool is manned for its own peak, so those add up to a fleet's need."""
    instance = ship_instance_of(plan.case)
    pools = instance.pools
    landside = instance.loads.landside[:, : len(pools.kind)]
    for_ships = peak_loads(instance, spans)[:, : len(pools.kind)] - landside
    room = PoolHeadroom(plan)
    needs = _Needs(for_ships, landside, plan.case.old_allocation @ pools.resources.T)
    for kind in (VEHICLE, YARD_CRANE):
        fleet = pools.kind == kind
        _add_units(room, needs, fleet, for_ships @ fleet * (1 + percent / 100))
    return manned_with(plan, room.counts)


@dataclass(frozen=True, eq=False)
class _Needs:
    """Units by (periods, places or pools)."""

    for_ships: Floats  # at the busiest time
    landside: Floats
    called: Ints  # in the plan that is being revised


def _add_units(room: Headroom | PoolHeadroom, needs: _Needs, fleet: Bools, for_ships: Floats) -> None:
    """Man one fleet for so many units in each period beside its landside work, the most strained first."""
    wanted = np.ceil(for_ships + needs.landside @ fleet - WHOLE_CREW).astype(np.int64)
    for period, missing in enumerate(wanted - room.counts @ fleet):
        places = np.flatnonzero(fleet & (needs.for_ships[period] > WHOLE)).tolist()
        for _unit in range(missing):
            counts = room.counts[period]
            strain = needs.for_ships[period] / (counts + 1 - needs.landside[period])
            strain += counts < needs.called[period]  # those who are already called stay
            if not any(room.add(period, place) for place in sorted(places, key=lambda p: -strain[p])):
                break


def without_reserve(plan: Plan) -> Plan:
    """The plan with only the vehicles and yard cranes that its moves need, for a search to start from."""
    if not plan.origin.reserve:
        return plan
    origin = replace(plan.origin, reserve=0.0, proven=False)
    if plan.spans is not None:
        return replace(plan, allocation=plan_of(plan.case, plan.spans, origin).allocation, origin=origin)
    usage = usage_of(plan)
    instance = usage.instance
    counts = plan.allocation.copy()
    free = ~instance.fixed & (instance.layout.kinds != QUAY_CRANE)
    needed = np.ceil(usage.units_needed(instance.pools) - WHOLE).astype(np.int64)
    surplus = counts @ instance.pools - needed
    for period, pool in np.argwhere(surplus > 0):
        for _unit in range(surplus[period, pool]):
            spare = counts[period] * (free[period] & instance.pools[:, pool])
            counts[period, spare.argmax()] -= spare.any()
    return replace(plan, allocation=counts, origin=origin)
