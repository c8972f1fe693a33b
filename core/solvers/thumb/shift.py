"""One shift as it is being manned: its counts, and the pace of each ship in each of its slots."""

import math

import numpy as np

from quayplan.core.instance.instance import Instance
from quayplan.core.model.arrays import Floats

CRUMB = 1e-7  # containers or units: less is none


class ShiftSheet:
    """It starts from the pins, the landside work and the past, and never passes a limit."""

    def __init__(self, instance: Instance, period: int, calls: list[int], handed_in: Floats) -> None:
        self.instance, self.period = instance, period
        self.slots = np.arange(*np.searchsorted(instance.slot_period, (period, period + 1)))
        self.hours, self.counts = instance.slot_hours[self.slots], instance.lower[period].copy()
        self.pace = {p: np.zeros(len(self.slots)) for p in calls}
        self._alongside = {
            p: (instance.call_first[p] <= self.slots) & (self.slots < instance.call_end[p]) for p in calls
        }
        self._room = instance.available[period] - instance.members @ self.counts
        # (slots, resources) the pace that is manned and not yet given to a ship
        self.spare = (self.counts - instance.landside[period] + handed_in[self.slots]) * instance.rate

    def moves(self, call: int) -> float:
        """The containers that a call has been given so far."""
        return float(self.pace[call] @ self.hours)

    def standby(self, kind: int) -> int:
        """Rostered crews that have no unit yet; below zero once extra ones are called."""
        return int(
            self.instance.rostered[self.period, kind] - self.counts[self.instance.layout.kinds == kind].sum()
        )

    def room(self, resource: int) -> int:
        """How many more units every limit allows there."""
        own = self.instance.upper[self.period, resource] - self.counts[resource]
        return max(0, int(self._room[self.instance.members[:, resource]].min(initial=own)))

    def man(self, resource: int, units: int) -> None:
        """Add units for which there is `room`."""
        self.counts[resource] += units
        self._room -= units * self.instance.members[:, resource]
        self.spare[:, resource] += units * self.instance.rate[resource]

    def speed_up(self, call: int, pace: float, most_cranes: float = math.inf) -> None:
        """Bring a call towards a pace, with at most so many more quay cranes and the vehicles for them."""
        instance = self.instance
        more = np.maximum(min(pace, instance.call_rate[call]) - self.pace[call], 0) * self._alongside[call]
        if more.max() < CRUMB:
            return
        both = instance.layout.at_berth(int(instance.call_berth[call]))
        for resource, most in zip(both, (most_cranes, math.inf), strict=True):
            units = min(self.room(resource), most)
            more = np.minimum(more, np.maximum(self.spare[:, resource] + units * instance.rate[resource], 0))
        for resource in both:
            lacking = (more - self.spare[:, resource])[more > 0].max(initial=0) / instance.rate[resource]
            self.man(resource, min(math.ceil(lacking - CRUMB), self.room(resource)))
            self.spare[:, resource] -= more
        self.pace[call] += more
