"""The reserve: more vehicles and yard cranes than a plan's moves need, so that the quay cranes never wait.

It is added to a finished plan, whose moves, quay cranes and hand-overs stay as they are. So it can cause no
shortfall and no bend. docs/studies.md sets it against other kinds of reserve.
"""

from dataclasses import replace

import numpy as np

from quayplan.core.i18n import _
from quayplan.core.instance.usage import usage_of
from quayplan.core.model.layout import QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.project.project import Project
from quayplan.core.solvers.options import SOLVERS
from quayplan.core.solvers.rank import ranking_cost
from quayplan.core.studies.headroom import Headroom
from quayplan.core.tolerances import WHOLE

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
    usage = usage_of(plan)
    landside = usage.instance.landside
    kinds = usage.instance.layout.kinds
    room = Headroom(plan)
    for_ships = usage.units_needed() - landside
    for kind in (VEHICLE, YARD_CRANE):
        fleet = (kinds == kind)[:, None]
        for_trucks = (landside @ fleet)[:, 0]
        at_peak = usage.units_needed(fleet)[:, 0] - for_trucks
        wanted = np.ceil(at_peak * (1 + percent / 100) + for_trucks - WHOLE).astype(np.int64)
        for period, missing in enumerate(wanted - plan.manned[:, kind]):
            places = np.flatnonzero((kinds == kind) & (for_ships[period] > WHOLE)).tolist()
            for _unit in range(missing):
                counts = room.counts[period]
                strain = for_ships[period] / (counts + 1 - landside[period])
                strain += counts < plan.case.old_allocation[period]  # those who are already called stay
                if not any(room.add(period, place) for place in sorted(places, key=lambda p: -strain[p])):
                    break
    made = replace(plan, allocation=room.counts)
    origin = replace(plan.origin, reserve=percent)
    if origin.proven and ranking_cost(made) != ranking_cost(plan):
        origin = replace(origin, proven=False, least_unserved=plan.unserved or origin.least_unserved)
    return replace(made, origin=origin)


def without_reserve(plan: Plan) -> Plan:
    """The plan with only the vehicles and yard cranes that its moves need, for a search to start from."""
    if not plan.origin.reserve:
        return plan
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
    origin = replace(plan.origin, reserve=0.0, proven=False)
    return replace(plan, allocation=counts, origin=origin)
