"""The quay cranes that a berth can use, and the vehicles that go with them."""

import math
from collections.abc import Container

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.layout import Cell
from quayplan.core.model.plan import Plan, Slot
from quayplan.core.model.terminal import Equipment
from quayplan.core.tolerances import ROUNDING


def workable_calls(case: Case, berth: int, slot: Slot) -> list[int]:
    """The calls with containers to move that can be worked at the berth in the slot."""
    name, found = case.terminal.berth_names[berth], []
    for p, call in enumerate(case.calls):
        if call.berth == name and (case.containers[p] > case.done[p]).any():
            opens, closes = case.working_window(call)
            if opens < closes and opens < slot.end and slot.start < closes:
                found.append(p)
    return found


def crane_limit(case: Case, call: int) -> int:
    """The most quay cranes that a call takes at once."""
    limit = case.crane_limit(case.calls[call])
    return MAX_UNITS if limit is None else limit


def with_vehicles(plan: Plan, allocation: Ints, pinned: Container[Cell]) -> Ints:
    """`allocation`, with vehicles that follow wherever its quay cranes differ from the plan's.

    More cranes get the vehicles that keep them busy, as far as there are any to be had. Fewer give up those
    that they cannot keep busy.
    """
    case, layout, result = plan.case, plan.case.terminal.layout, allocation.copy()
    instance = instance_of(case)
    change = (allocation - plan.allocation)[:, layout.quay_cranes]
    for t, b in sorted(np.argwhere(change).tolist(), key=lambda cell: change[tuple(cell)]):  # free some first
        if (cell := (t, layout.vehicle(b))) in pinned:
            continue
        at_work, vehicles = _at_work(plan, result, t), result[t, layout.vehicles]
        berths = list(range(layout.berths)) if instance.vehicles_are_pooled else [b]
        lacking = _vehicles_for(case, at_work[:, berths].sum(axis=1).max(initial=0)) - vehicles[berths].sum()
        if change[t, b] < 0:
            result[cell] = max(0, result[cell] + min(0, lacking))
        elif (at_work > _at_work(plan, plan.allocation, t))[:, b].any():
            room = instance.table.tightest(instance.room(result)[t])[layout.vehicle(b)]
            result[cell] += max(0, min(lacking, room))
    return result


def _at_work(plan: Plan, allocation: Ints, period: int) -> Ints:  # (slots, berths)
    """The cranes that have a ship to work, at each moment of a period."""

    def usable(berth: int, slot: Slot) -> int:
        limit = sum(crane_limit(plan.case, call) for call in workable_calls(plan.case, berth, slot))
        return min(limit, int(allocation[period, plan.case.terminal.layout.quay_crane(berth)]))

    berths = len(plan.case.terminal.berths)
    cranes = [usable(b, slot) for slot in plan.slots if slot.period == period for b in range(berths)]
    return np.array(cranes, dtype=np.int64).reshape(-1, berths)


def _vehicles_for(case: Case, cranes: int) -> int:
    return math.ceil(cranes * case.rate(Equipment.QUAY_CRANE) / case.rate(Equipment.AGV) - ROUNDING)
