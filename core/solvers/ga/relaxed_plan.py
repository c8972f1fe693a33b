"""The solution of the LP relaxation. The initial population is rounded from it, and it gives a lower bound.

One LP over a long horizon is slow out of all proportion, so a long horizon is taken in segments.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.solvers.cuts import MirCuts
from quayplan.core.solvers.ga.dive import Dive
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.relaxation import Relaxation
from quayplan.core.solvers.segment import Segment
from quayplan.core.solvers.work import Patch, Work

_LONGEST_SEGMENT = 100  # periods
_LONGEST_RUN, _FEW_UNITS, _ROUNDS = 8, 2, 5  # cuts for the bound


@dataclass(frozen=True, eq=False)
class RelaxedPlan:
    """A plan whose counts may be fractions."""

    counts: Floats  # (periods, resources)
    work: Work

    @staticmethod
    def even(problem: Problem) -> RelaxedPlan:
        """Every call at an even pace, whatever the limits. It shares a call between two segments."""
        call, slot = problem.call_slots
        hours = problem.slot_hours[slot]
        moves = problem.demand[call] * (hours / np.bincount(call, hours)[call])[:, None]
        unworkable = problem.demand * (problem.call_end <= problem.call_first)[:, None]
        return RelaxedPlan(problem.lower.astype(np.float64), Work(moves, unworkable))

    def solve_segment(
        self, problem: Problem, periods: range, must_end: Callable[[], object]
    ) -> tuple[Patch, Floats]:
        """The segment at its cheapest, and counts near those that still work when all are rounded up."""
        segment = Segment.between(problem, self.work, periods.start, periods.stop)
        lp = Relaxation(segment.problem, must_end)
        lp.solve()
        cheapest = segment.patch(lp.model, lp.point())
        roomy = Dive(lp, np.random.default_rng(0), cuts=False).makes_room()
        return cheapest, lp.point()[lp.model.counts] if roomy else cheapest.counts

    def patched(self, patches: Iterable[Patch]) -> RelaxedPlan:
        """This plan with some segments replaced."""
        counts, work = self.counts.copy(), self.work
        for patch in patches:
            counts[patch.periods], work = patch.counts, work.patched(patch)
        return RelaxedPlan(counts, work)

    def segment_bound(self, problem: Problem, periods: range, must_end: Callable[[], object]) -> float:
        """One segment's share of a lower bound on the cost of serving every ship.

        This is a Lagrangian relaxation of the rows that tie the segments together. A call p that spans
        several must have Σ_k x_pk = D_p, where x_pk is what segment k moves of its D_p containers. For any λ,

            optimum ≥ Σ_k min (cost_k − λ Σ_p x_pk) + λ Σ_p D_p

        Here λ is the relaxation's mean cost of a container. The LP charges λ (D_p − x_pk), so λ D_p is taken
        off again in every segment but the one where p starts. Cuts tighten each minimum.
        """
        segment = Segment.between(
            problem, Work(np.zeros_like(self.work.moves), problem.demand), periods.start, periods.stop
        )
        starts_before = problem.slot_period[problem.call_first[segment.calls]] < periods.start
        shared = starts_before | (problem.slot_period[problem.call_end[segment.calls] - 1] >= periods.stop)
        price = float(((self.counts - problem.lower) * problem.cost).sum() / max(problem.demand.sum(), 1))
        lp, unit = Relaxation(segment.problem, must_end), segment.problem.cost_unit
        lp.price(lp.model.short[shared], price / unit)
        lp.solve()
        lp.tighten(MirCuts(lp.model, _LONGEST_RUN, _FEW_UNITS), _ROUNDS)
        return lp.value * unit - price * float(segment.problem.demand[starts_before].sum())


def segments(problem: Problem) -> list[range]:
    """The horizon, cut where the fewest containers belong to calls that span the cut."""
    periods, workable = len(problem.cost), problem.call_end > problem.call_first
    containers = problem.demand[workable].sum(axis=1)
    begun = np.bincount(problem.slot_period[problem.call_first[workable]] + 1, containers, periods + 1)
    ended = np.bincount(problem.slot_period[problem.call_end[workable] - 1] + 1, containers, periods + 1)
    spanning = np.cumsum(begun - ended)  # at the start of each period
    cuts = [0]
    while periods - cuts[-1] > _LONGEST_SEGMENT:
        earliest = cuts[-1] + _LONGEST_SEGMENT // 2
        cuts.append(earliest + int(spanning[earliest : cuts[-1] + _LONGEST_SEGMENT].argmin()))
    return [range(start, end) for start, end in pairwise([*cuts, periods])]
