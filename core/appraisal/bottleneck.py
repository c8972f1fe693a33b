"""Why more quay cranes at a berth move little or nothing more."""

from collections import defaultdict

import numpy as np

from quayplan.core.appraisal.gangs import crane_limit, workable_calls
from quayplan.core.i18n import _
from quayplan.core.instance.usage import usage_of
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan, Slot
from quayplan.core.model.terminal import Equipment
from quayplan.core.wording.verdict import some_of

_LEFT = 0.5  # containers: less is no work
_CRUMB = 1e-3  # containers: a yard with less has none left
_FULL = 0.995  # of a capacity
_WORTHWHILE = 0.5  # of the moves that the added cranes could make


def held_back(before: Plan, after: Plan, period: int, berth: int, cranes: int) -> str:
    """What holds back `cranes` added to a berth in a period, as a sentence; empty if nothing does."""
    case = after.case
    slots = {
        s: calls
        for s, slot in enumerate(after.slots)
        if slot.period == period and (calls := workable_calls(case, berth, slot))
    }
    calls = sorted({call for each in slots.values() for call in each})
    gain = _moved(after, period, calls) - _moved(before, period, calls)
    if after.unserved > before.unserved - _LEFT and after.bent > before.bent - _LEFT:
        everyone = list(range(len(case.calls)))  # moves that are only taken from the next berth are no gain
        gain = min(gain, _moved(after, period, everyone) - _moved(before, period, everyone))
    unfinished = {call for call in calls if _left(after, period, call).sum() >= _LEFT}
    hours = sum(usage_of(after).slot_hours[s] for s in slots)
    if gain >= 1 and (
        not unfinished or gain >= _WORTHWHILE * cranes * hours * case.rate(Equipment.QUAY_CRANE)
    ):
        return ""
    if not calls:
        reason = _("no ship is there to be worked")
    elif not unfinished:
        ships = some_of([case.calls[call].label for call in calls])
        reason = _("no work is left on {ships}").format(ships=ships)
    else:
        binding: dict[str, float] = defaultdict(float)
        for s, present in slots.items():
            at_limit = _at_crane_limit(before, after.slots[s], berth, present)
            for call in unfinished.intersection(present):
                binding[at_limit or _limit(after, s, berth, call)] += usage_of(after).slot_hours[s]
        reason = max(binding, key=binding.__getitem__)
    if not reason:
        return ""
    if gain < 1:
        sentence = _("More cranes at {berth} in {shift} add no moves: {reason}.")
    else:
        sentence = _("More cranes at {berth} in {shift} raise the moves by only {count:,}: {reason}.")
    place, shift = case.terminal.berth_names[berth], case.periods[period].label
    return sentence.format(berth=place, shift=shift, count=round(gain), reason=reason)


def _at_crane_limit(before: Plan, slot: Slot, berth: int, calls: list[int]) -> str:
    """Ships that had all the cranes that they take gain nothing from more, whatever else is tight."""
    case = before.case
    cranes = before.allocation[slot.period, case.terminal.layout.quay_crane(berth)]
    full = cranes >= sum(crane_limit(case, call) for call in calls)
    return _crane_limit_reason(case, calls[0]) if full else ""


def _crane_limit_reason(case: Case, call: int) -> str:
    reason = _("the crane limit of {vessel} is {count}")
    return reason.format(vessel=case.calls[call].label, count=crane_limit(case, call))


def _limit(plan: Plan, s: int, berth: int, call: int) -> str:
    """What keeps a call that has work left from doing more in a slot, other than its berth's cranes."""
    terminal = plan.case.terminal
    layout = terminal.layout
    usage = usage_of(plan)
    if usage.moves_of(call)[s].sum() >= _FULL * usage.instance.call_rates[call] * usage.slot_hours[s]:
        return _crane_limit_reason(plan.case, call)
    capacity = usage.over_pools(usage.capacity(plan.allocation)[s])
    is_full = usage.over_pools(usage.loads[s]) >= _FULL * capacity
    if is_full[layout.quay_crane(berth)]:
        return ""  # vehicles that only just keep up hold nothing back
    if is_full[layout.vehicle(berth)]:
        return _("{fleet} cannot keep up").format(fleet=terminal.label(Equipment.AGV))
    has_work = _left(plan, plan.slots[s].period, call) > _CRUMB
    if full := [terminal.yard_names[y] for y in np.flatnonzero(has_work & is_full[layout.yard_cranes])]:
        fleet = terminal.label(Equipment.YARD_CRANE)
        return _("{fleet} in {yards} cannot keep up").format(fleet=fleet, yards=some_of(full))
    return ""


def _periods(plan: Plan) -> Ints:
    """The period of each line of the moves."""
    return usage_of(plan).slot_periods[plan.moves.slot]


def _moved(plan: Plan, period: int, calls: list[int]) -> float:
    return float(plan.moves.containers[(_periods(plan) == period) & np.isin(plan.moves.call, calls)].sum())


def _left(plan: Plan, period: int, call: int) -> Floats:  # (yards,)
    """What a call has still to move when the period ends."""
    lines, demand = (plan.moves.call == call) & (_periods(plan) <= period), plan.case.containers[call]
    moved = np.bincount(plan.moves.yard[lines], plan.moves.containers[lines], len(demand))
    return demand - plan.case.done[call] - moved
