"""Why a ship is short, in one plain sentence."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from quayplan.core.diagnosis.limits import BindingLimit, Limit
from quayplan.core.diagnosis.usage import Block, Usage, stuck_cranes
from quayplan.core.diagnosis.wording import fleet, shifts
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import Equipment


@dataclass(frozen=True)
class Cause:
    """One reason why a ship is short, with the periods in which it applies."""

    binding: BindingLimit
    text: str
    periods: tuple[int, ...] = ()
    limit: Limit | None = None


def cause_of(usage: Usage, blocks: Collection[Block]) -> Cause:
    """`blocks` are all of one kind, and of one limit."""
    case, first = usage.plan.case, next(iter(blocks))
    periods = tuple(sorted({int(usage.problem.slot_period[block.slot]) for block in blocks}))
    when = shifts(case, periods)
    if first.limit:
        text = _of_limit(usage, first.binding, first.limit, periods)
    elif first.binding == BindingLimit.PIN:
        pinned = sorted({block.pinned for block in blocks if block.pinned is not None})
        cells = ", ".join(map(usage.table.place_label, pinned))
        text = _("Pins hold {cells} in {shifts}.").format(cells=cells, shifts=when)
    else:
        text = _("{shifts} is under way, so its crews stay as they were called.").format(shifts=when)
    return Cause(first.binding, text, periods, first.limit)


def _of_limit(usage: Usage, binding: BindingLimit, limit: Limit, periods: tuple[int, ...]) -> str:
    case, table, when = usage.plan.case, usage.table, shifts(usage.plan.case, periods)
    if binding == BindingLimit.VESSEL:
        return _of_vessel(case, limit, when)
    k = table.limits.index(limit)
    least, most = (int(end(table.available[list(periods), k])) for end in (min, max))
    stuck = [outage for t in periods for outage in stuck_cranes(case, t)]
    equipment = fleet(case.terminal, limit.equipment)
    if binding == BindingLimit.OUTAGE and limit.binding == BindingLimit.GROUP:
        equipment = _("{equipment} of group {name}").format(equipment=equipment, name=limit.name)
    text = _sentence(binding, none=not most).format(
        equipment=equipment,
        name=limit.name,
        size=limit.size,
        count=f"{least}–{most}" if least < most else least,
        shifts=when,
        crane=stuck[0].crane if stuck else "",
        berth=stuck[0].stuck_at if stuck else "",
    )
    trucks = (usage.problem.landside[list(periods)] @ table.members[k]).max()
    if limit.equipment == Equipment.YARD_CRANE and trucks:
        text += " " + _("Trucks and trains keep up to {cranes:.1f} of them busy.").format(cranes=trucks)
    return text


def _sentence(binding: BindingLimit, *, none: bool) -> str:
    match binding:
        case BindingLimit.FLEET:
            return _("The terminal runs out of {equipment} in {shifts}: it has only {size}.")
        case BindingLimit.GROUP:
            return _("Group {name} runs out of {equipment} in {shifts}: it has only {size}.")
        case BindingLimit.OUTAGE if none:
            return _("An outage leaves none of the {equipment} in {shifts}.")
        case BindingLimit.OUTAGE:
            return _("An outage leaves {count} of the {size} {equipment}, and none is free in {shifts}.")
        case BindingLimit.CREW:
            return _("Crews can be had for only {count} of the {equipment} in {shifts}.")
        case BindingLimit.REACH if none:
            return _("None of the {equipment} reaches {name} in {shifts}.")
        case BindingLimit.REACH:
            return _("Only {count} of the {equipment} can reach {name}, and none is free in {shifts}.")
        case BindingLimit.STUCK:
            return _(
                "Crane {crane} is stuck at {berth}, "
                "so only {count} of the {equipment} can reach {name} in {shifts}."
            )
        case BindingLimit.BERTH:
            return _("Berth {name} has no room for more {equipment} in {shifts}: its limit is {size}.")
        case _:
            return _("{name} has no room for more {equipment} in {shifts}: its limit is {size}.")


def _of_vessel(case: Case, limit: Limit, when: str) -> str:
    call = case.calls[limit.index]
    if call.max_cranes is None and call.cranes_by_length == limit.size:
        text = _("The ship is {length:g} m long, so no more {equipment} than {size} fit in {shifts}.")
    else:
        text = _("The ship may take no more {equipment} in {shifts}: its limit is {size} at a time.")
    equipment = fleet(case.terminal, limit.equipment)
    return text.format(equipment=equipment, length=call.length, size=limit.size, shifts=when)
