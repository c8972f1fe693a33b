"""One shift as it is being manned: its counts, and the pace of each ship in each of its slots."""

import math

import numpy as np

from quayplan.core.solvers.by_berth.problem.problem import Problem

CRUMB = 1e-7  # containers or units: less is none


class ShiftSheet:
    """It starts from the pins, the landside work and the past, and never passes a limit."""

    def __init__(self, problem: Problem, period: int, calls: list[int]) -> None:
        self.problem = problem
        self.period = period
        self.slots = np.arange(*np.searchsorted(problem.slot_period, (period, period + 1)))
        self.hours = problem.slot_hours[self.slots]
        self.counts = problem.lower[period].copy()
        self.pace = {p: np.zeros(len(self.slots)) for p in calls}
        self._alongside = {
            p: (problem.call_first[p] <= self.slots) & (self.slots < problem.call_end[p]) for p in calls
        }
        self._room = problem.available[period] - problem.members @ self.counts
        # (slots, resources) the pace that is manned and not yet given to a ship
        self.spare = np.tile((self.counts - problem.landside[period]) * problem.rate, (len(self.slots), 1))

    def moves(self, call: int) -> float:
        """The containers that a call has been given so far."""
        return float(self.pace[call] @ self.hours)

    def standby(self, kind: int) -> int:
        """Rostered crews that have no unit yet; below zero once extra ones are called."""
        return int(
            self.problem.rostered[self.period, kind] - self.counts[self.problem.layout.kinds == kind].sum()
        )

    def room(self, resource: int) -> int:
        """How many more units every limit allows there."""
        own = self.problem.upper[self.period, resource] - self.counts[resource]
        return max(0, int(self._room[self.problem.members[:, resource]].min(initial=own)))

    def man(self, resource: int, units: int) -> None:
        """Add units for which there is `room`."""
        self.counts[resource] += units
        self._room -= units * self.problem.members[:, resource]
        self.spare[:, resource] += units * self.problem.rate[resource]

    def speed_up(self, call: int, pace: float, most_cranes: float = math.inf) -> None:
        """Bring a call towards a pace, with at most so many more quay cranes and the vehicles for them."""
        problem = self.problem
        more = np.maximum(min(pace, problem.call_rate[call]) - self.pace[call], 0) * self._alongside[call]
        if more.max() < CRUMB:
            return
        both = problem.layout.at_berth(int(problem.call_berth[call]))
        for resource, most in zip(both, (most_cranes, math.inf), strict=True):
            units = min(self.room(resource), most)
            more = np.minimum(more, np.maximum(self.spare[:, resource] + units * problem.rate[resource], 0))
        for resource in both:
            lacking = (more - self.spare[:, resource])[more > 0].max(initial=0) / problem.rate[resource]
            self.man(resource, min(math.ceil(lacking - CRUMB), self.room(resource)))
            self.spare[:, resource] -= more
        self.pace[call] += more
