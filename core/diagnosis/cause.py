"""Why a ship is short, in one plain sentence."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from quayplan.core.diagnosis.obstacles import Binding, Hindrance, Obstacle, stuck_cranes
from quayplan.core.diagnosis.wording import fleet, shifts
from quayplan.core.i18n import _
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import Limit, LimitKind
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment


@dataclass(frozen=True)
class Cause:
    """One reason why a ship is short, with the periods in which it applies."""

    binding: Binding
    text: str
    periods: tuple[int, ...] = ()
    limit: Limit | None = None


def cause_of(plan: Plan, alike: Collection[Obstacle]) -> Cause:
    """`alike` are all of one kind, and of one limit."""
    first = next(iter(alike))
    periods = tuple(sorted({each.stretch.period for each in alike}))
    if first.limit is None:
        text = _of_hindrance(plan, first.binding, periods).format(
            pinned=", ".join(dict.fromkeys(each.pinned for each in alike)),
            equipment=fleet(plan.case.terminal, Equipment.QUAY_CRANE),
            shifts=shifts(plan.case, periods),
        )
        return Cause(first.binding, text, periods)
    text = _of_limit(plan.case, first.binding, first.limit, periods)
    if plan.spans is not None and first.limit.kind in (LimitKind.YARD, LimitKind.GROUP):
        text += " " + _("A ship draws evenly on its yards, so the others cannot make up for it.")
    return Cause(first.binding, text, periods, first.limit)


def _of_hindrance(plan: Plan, binding: Binding, periods: tuple[int, ...]) -> str:
    match binding:
        case Hindrance.SHIP_PIN:
            return _("A pin holds the ship's {equipment} at {pinned} in {shifts}.")
        case Hindrance.OTHER_PIN:
            return _("Pins keep {equipment} on {pinned} in {shifts}.")
        case Hindrance.PIN if plan.spans is not None:
            return _("Pins hold the crews of the {pinned} in {shifts}.")
        case Hindrance.PIN:
            return _("Pins hold {pinned} in {shifts}.")
    if plan.case.roster.is_ordered[list(periods)].all():
        return _("{shifts} is under way, so no crew can be called beyond its order.")
    return _("{shifts} is under way, so its crews stay as they were called.")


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
    if limit.equipment == Equipment.YARD_CRANE:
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
