"""How much of its units a plan's moves keep busy, slot by slot, and how much is to spare."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

import numpy as np

from quayplan.core.instance.instance import Instance, instance_of
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.derived import derived
from quayplan.core.model.plan import Moves, Plan, Slot
from quayplan.core.model.rail import Handover
from quayplan.core.tolerances import NO_ROOM, ROUNDING

HOUR = timedelta(hours=1)


@dataclass(frozen=True, eq=False)
class Usage:
    """A plan's counts beside its moves. Each call's pace is taken to be even within a slot.

    The arrays are shared by all who read the plan, so copy one before changing it.
    """

    instance: Instance
    counts: Ints  # (periods, resources)
    handovers: tuple[Handover, ...]
    slots: tuple[Slot, ...]
    moves: Moves

    @cached_property
    def slot_periods(self) -> Ints:  # (slots,)
        """The period of each slot."""
        return np.array([slot.period for slot in self.slots], dtype=np.int64)

    @cached_property
    def slot_hours(self) -> Floats:  # (slots,)
        """The productive hours of each slot."""
        hours = np.array([(slot.end - slot.start) / HOUR for slot in self.slots], dtype=np.float64)
        return hours * self.instance.productivity[self.slot_periods]

    @cached_property
    def unit_moves(self) -> Floats:  # (slots, resources)
        """The containers that one unit can move."""
        return np.outer(self.slot_hours, self.instance.rates)

    @cached_property
    def loads(self) -> Floats:  # (slots, resources)
        """The ships' containers that pass through each resource."""
        layout = self.instance.layout
        moves = self.moves
        loads = np.zeros((len(self.slots), layout.width))
        for resource in (
            *layout.at_berth(self.instance.call_berths[moves.call]),
            layout.yard_crane(moves.yard),
        ):
            np.add.at(loads, (moves.slot, resource), moves.containers)
        return loads

    @cached_property
    def handed_in(self) -> Floats:  # (slots, resources)
        """The mean number of cranes at work beyond the period's count; negative where some have left."""
        return cranes_handed_in(self.instance, self.slots, self.handovers)

    def capacity(self, counts: Ints) -> Floats:  # (slots, resources)
        """The ships' containers that some counts could move, with landside work taken off."""
        units = (counts - self.instance.landside)[self.slot_periods] + self.handed_in
        return units * self.unit_moves

    def over_pools(self, by_resource: Floats) -> Floats:  # (..., resources)
        """For each resource, the total of a figure over its pool."""
        return by_resource @ self.instance.pools @ self.instance.pools.T

    def units_needed(self, pools: Bools | None = None, spare: float = 0.0) -> Floats:
        """The count, in fractions, that the busiest slot of each period needs, with landside work.

        The result is by (periods, resources), or with `pools` (resources, pools) by (periods, pools).
        `spare` containers of each slot's load are overlooked.
        """
        busy = (self.loads - spare) / self.unit_moves - self.handed_in
        landside = self.instance.landside
        if pools is not None:
            busy = busy @ pools
            landside = landside @ pools
        busiest = np.zeros(landside.shape)
        np.maximum.at(busiest, self.slot_periods, busy)
        return busiest + landside

    @cached_property
    def busy(self) -> Ints:  # (periods, pools)
        """The manned units that have work. The others could be taken away, and the moves would still fit."""
        needed = np.ceil(self.units_needed(self.instance.pools, spare=NO_ROOM) - ROUNDING).astype(np.int64)
        return np.minimum(needed, self.counts @ self.instance.pools)

    def most_cranes(self, call: int) -> int:
        """The quay cranes that a call needs in its busiest slot."""
        crane_moves = self.unit_moves[:, self.instance.layout.quay_crane(0)]
        cranes = (self.moves_of(call).sum(axis=1) - NO_ROOM) / crane_moves
        return math.ceil(cranes.max(initial=0))

    def slots_of(self, call: int) -> Ints:
        """The slots in which a call can be worked."""
        case = self.instance.case
        opens, closes = case.working_window(case.calls[call])
        inside = [opens < closes and opens < slot.end and slot.start < closes for slot in self.slots]
        return np.flatnonzero(inside)

    def moves_of(self, call: int) -> Floats:  # (slots, yards)
        """The containers that a call moves."""
        own = self.moves.call == call
        moves = np.zeros((len(self.slots), self.instance.layout.yards))
        np.add.at(moves, (self.moves.slot[own], self.moves.yard[own]), self.moves.containers[own])
        return moves


def cranes_handed_in(instance: Instance, slots: tuple[Slot, ...], handovers: tuple[Handover, ...]) -> Floats:
    """By (slots, resources), the mean number of cranes that hand-overs add to those at work, or take away."""
    case = instance.case
    travel = case.terminal.handover_time or timedelta()
    slot_periods = np.array([slot.period for slot in slots], dtype=np.int64)
    cranes = np.zeros((len(slots), instance.layout.width))
    for handover in handovers:
        source, target = (
            instance.layout.quay_crane(case.terminal.berth_names.index(berth))
            for berth in (handover.from_berth, handover.to_berth)
        )
        for number in np.flatnonzero(slot_periods == case.period_at(handover.time)):
            slot = slots[number]
            share_gone = (slot.end - handover.time) / (slot.end - slot.start)
            share_arrived = share_gone - travel / (slot.end - slot.start)
            cranes[number, source] -= handover.cranes * min(max(share_gone, 0), 1)
            cranes[number, target] += handover.cranes * min(max(share_arrived, 0), 1)
    return cranes


@derived
def usage_of(plan: Plan) -> Usage:
    """The plan's usage, which is made once and lives as long as the plan."""
    return Usage(instance_of(plan.case), plan.allocation, plan.handovers, plan.slots, plan.moves)
