"""A look ahead: every ship at an even pace, which shows the shifts and yards that will be tight."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.rough_plans import even_pace, over_yards

_PLENTY = 1e6  # as a pace, or as a multiple of one


@dataclass(frozen=True, eq=False)
class Stay:
    """One call's periods, from some period on. A pace is in moves per productive hour."""

    periods: Ints
    hours: Floats  # productive
    most: Floats  # the pace with the terminal to itself
    share: Floats  # the pace that it can count on beside the other ships
    yard_room: Floats  # (periods, yards) what a yard's limits allow, as a multiple of the even pace

    def since(self, period: int) -> Stay:
        """What is left of the stay when this period starts."""
        rest = slice(period - int(self.periods[0]), None)
        return Stay(
            self.periods[rest], self.hours[rest], self.most[rest], self.share[rest], self.yard_room[rest]
        )

    def least_pace(self, containers: float) -> float:
        """In the first period, if all later ones go as fast as their limits allow."""
        return max(0.0, float((containers - self.hours[1:] @ self.most[1:]) / self.hours[0]))

    def steady_pace(self, containers: float) -> float:
        """The pace that finishes in time, if it is kept up in every period that has room for it."""
        paces = np.concatenate(([0], np.sort(self.share[1:]), [_PLENTY]))
        moved = paces * self.hours[0] + np.minimum(paces[:, None], self.share[1:]) @ self.hours[1:]
        return float(np.interp(containers, moved, paces))


def stays(problem: Problem) -> dict[int, Stay]:
    """The stay of each call that has work, and time for it."""
    layout = problem.layout
    call, slot = problem.call_slots
    even = even_pace(problem)
    wanted = problem.units_for(over_yards(problem, even)) - problem.landside
    own = np.maximum(problem.upper - problem.landside, 0)
    whole = np.where(layout.kinds == QUAY_CRANE, np.ceil(wanted - 1e-9), wanted)
    taken = np.maximum(whole, problem.lower - problem.landside) @ problem.members.T
    by_limit = _ratio(np.maximum(problem.available - problem.landside @ problem.members.T, 0), taken)
    room = np.minimum(_ratio(own, wanted), _tightest(problem, by_limit))
    # Working one yard after another takes no more of the fleet, so only smaller limits forbid it.
    over_all = problem.members[:, layout.yard_cranes].all(axis=1)
    in_yards = _tightest(problem, np.where(over_all, _PLENTY, by_limit))
    yard_room = np.minimum(_ratio(own, wanted), in_yards)[:, layout.yard_cranes]
    alone = own[problem.slot_period] * problem.rate

    found = {}
    for p in np.flatnonzero(problem.call_end > problem.call_first).tolist():
        slots = slice(*np.searchsorted(call, (p, p + 1)))
        at_berth = layout.at_berth(int(problem.call_berth[p]))
        slot_hours = problem.slot_hours[slot[slots]]
        periods, number = np.unique(problem.slot_period[slot[slots]], return_inverse=True)
        hours = np.bincount(number, slot_hours).astype(np.float64)
        fastest = np.clip(alone[slot[slots]][:, at_berth].min(axis=1), 0, problem.call_rate[p])
        most = np.bincount(number, fastest * slot_hours) / hours
        stretch = room[periods][:, problem.workload[p] > 0].min(axis=1)
        share = np.minimum(most, stretch * even[slots].sum() / hours.sum())
        found[p] = Stay(periods, hours, most, share, yard_room[periods])
    return found


def _ratio(allowed: Floats, wanted: Floats) -> Floats:
    return np.minimum(allowed / np.maximum(wanted, 1e-9), _PLENTY)


def _tightest(problem: Problem, by_limit: Floats) -> Floats:  # (periods, resources)
    return np.array([by_limit[:, within].min(axis=1, initial=_PLENTY) for within in problem.members.T]).T
