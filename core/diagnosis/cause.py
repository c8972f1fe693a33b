"""Why a ship is short, in one plain sentence."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from quayplan.core.diagnosis.obstacles import Binding, Hindrance, Obstacle, Obstacles, stuck_cranes
from quayplan.core.diagnosis.wording import fleet, shifts
from quayplan.core.i18n import _
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import Limit, LimitKind
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import Resource


@dataclass(frozen=True)
class Cause:
    """One reason why a ship is short, with the periods in which it applies."""

    binding: Binding
    text: str
    periods: tuple[int, ...] = ()
    limit: Limit | None = None


def cause_of(obstacles: Obstacles, alike: Collection[Obstacle]) -> Cause:
    """`alike` are all of one kind, and of one limit."""
    case = obstacles.plan.case
    first = next(iter(alike))
    periods = tuple(sorted({int(obstacles.usage.slot_periods[each.slot]) for each in alike}))
    when = shifts(case, periods)
    if first.limit:
        text = _of_limit(case, first.binding, first.limit, periods)
    elif first.binding == Hindrance.PIN:
        pinned = sorted({each.pinned for each in alike if each.pinned is not None})
        cells = ", ".join(_place_label(case, obstacles.resource(pool)) for pool in pinned)
        text = _("Pins hold {cells} in {shifts}.").format(cells=cells, shifts=when)
    else:
        text = _("{shifts} is under way, so its crews stay as they were called.").format(shifts=when)
    return Cause(first.binding, text, periods, first.limit)


def _place_label(case: Case, resource: Resource) -> str:
    """A resource as the planner calls it: `Quay cranes (B2)`."""
    return case.terminal.label(resource.equipment) + (f" ({resource.place})" if resource.place else "")


def _of_limit(case: Case, binding: Binding, limit: Limit, periods: tuple[int, ...]) -> str:
    least = min(limit.sizes[period] for period in periods)
    most = max(limit.sizes[period] for period in periods)
    stuck = [outage for period in periods for outage in stuck_cranes(case, period)]
    equipment = fleet(case.terminal, limit.equipment)
    if binding == Hindrance.OUTAGE and limit.kind == LimitKind.GROUP:
        equipment = _("{equipment} of group {name}").format(equipment=equipment, name=limit.name)
    text = _sentence(case, binding, limit, none=not most).format(
        equipment=equipment,
        name=limit.name,
        size=limit.size,
        count=f"{least}–{most}" if least < most else least,
        shifts=shifts(case, periods),
        crane=stuck[0].crane if stuck else "",
        berth=stuck[0].stuck_at if stuck else "",
        length=case.calls[limit.index].length if limit.kind == LimitKind.VESSEL else 0,
    )
    instance = instance_of(case)
    if limit in instance.table.limits:
        members = instance.table.members[instance.table.limits.index(limit)]
        if trucks := (instance.landside[list(periods)] @ members).max():
            text += " " + _("Trucks and trains keep up to {cranes:.1f} of them busy.").format(cranes=trucks)
    return text


def _sentence(case: Case, binding: Binding, limit: Limit, *, none: bool) -> str:
    """The limit's own sentence, unless more can be said. `none` is for a limit that allows no unit."""
    match binding:
        case Hindrance.OUTAGE if none:
            return _("An outage leaves none of the {equipment} in {shifts}.")
        case Hindrance.OUTAGE:
            return _("An outage leaves {count} of the {size} {equipment}, and none is free in {shifts}.")
        case Hindrance.STUCK:
            return _(
                "Crane {crane} is stuck at {berth}, "
                "so only {count} of the {equipment} can reach {name} in {shifts}."
            )
        case LimitKind.REACH if none:
            return _("None of the {equipment} reaches {name} in {shifts}.")
        case LimitKind.VESSEL if _is_set_by_length(case, limit):
            return _("The ship is {length:g} m long, so no more {equipment} than {size} fit in {shifts}.")
    return _(limit.reason)


def _is_set_by_length(case: Case, limit: Limit) -> bool:
    call = case.calls[limit.index]
    return call.max_cranes is None and call.cranes_by_length == limit.size
