"""The plan that fractions of units would allow. Seeds are rounded from it, and its cost bounds every plan's.

One LP over a long horizon is slow out of all proportion, so a long horizon is taken in pieces.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.solvers.covers import Covers
from quayplan.core.solvers.ga.dive import Dive
from quayplan.core.solvers.ga.individual import Patch, Work
from quayplan.core.solvers.ga.window import Window
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.relaxation import Relaxation

_LONGEST_PIECE = 100  # periods
_LONGEST_RUN, _FEW_UNITS, _ROUNDS = 8, 2, 5  # covers for the bound


@dataclass(frozen=True, eq=False)
class Outline:
    counts: Floats  # (periods, resources)
    work: Work

    @staticmethod
    def even(problem: Problem) -> Outline:
        """Every call at an even pace, whatever the limits. It shares a call between two pieces."""
        call, slot = problem.visits
        hours = problem.slot_hours[slot]
        moves = problem.demand[call] * (hours / np.bincount(call, hours)[call])[:, None]
        unworkable = problem.demand * (problem.call_end <= problem.call_first)[:, None]
        return Outline(problem.lower.astype(np.float64), Work(moves, unworkable))

    def solve_piece(
        self, problem: Problem, piece: range, must_end: Callable[[], object]
    ) -> tuple[Patch, Floats]:
        """The piece at its cheapest, and counts near those that still work when all are rounded up."""
        window = Window(problem, self.work, piece.start, piece.stop)
        lp = Relaxation(window.problem, must_end)
        lp.solve()
        cheapest = window.patch(lp)
        roomy = Dive(lp, np.random.default_rng(0), covers=False).makes_room()
        return cheapest, lp.point()[lp.model.counts] if roomy else cheapest.counts

    def patched(self, patches: Iterable[Patch]) -> Outline:
        counts, work = self.counts.copy(), self.work
        for patch in patches:
            counts[patch.periods], work = patch.counts, work.patched(patch)
        return Outline(counts, work)

    def piece_bound(self, problem: Problem, piece: range, must_end: Callable[[], object]) -> float:
        """One piece's share of a lower bound on the cost of serving every ship.

        A call that reaches into other pieces need not be finished here: each container moved earns a price
        instead, and the piece where the call starts owes that price for them all (a Lagrangian relaxation).
        """
        window = Window(
            problem, Work(np.zeros_like(self.work.moves), problem.demand), piece.start, piece.stop
        )
        starts_before = problem.slot_period[problem.call_first[window.calls]] < piece.start
        shared = starts_before | (problem.slot_period[problem.call_end[window.calls] - 1] >= piece.stop)
        price = float(((self.counts - problem.lower) * problem.cost).sum() / max(problem.demand.sum(), 1))
        lp, unit = Relaxation(window.problem, must_end), window.problem.cost_unit
        lp.price(lp.model.short[shared], price / unit)
        lp.solve()
        lp.tighten(Covers(lp.model, _LONGEST_RUN, _FEW_UNITS), _ROUNDS)
        return lp.value * unit - price * float(window.problem.demand[starts_before].sum())


def pieces(problem: Problem) -> list[range]:
    """The horizon, cut where the fewest containers belong to calls that span the cut."""
    periods, workable = len(problem.cost), problem.call_end > problem.call_first
    containers = problem.demand[workable].sum(axis=1)
    begun = np.bincount(problem.slot_period[problem.call_first[workable]] + 1, containers, periods + 1)
    ended = np.bincount(problem.slot_period[problem.call_end[workable] - 1] + 1, containers, periods + 1)
    spanning = np.cumsum(begun - ended)  # at the start of each period
    cuts = [0]
    while periods - cuts[-1] > _LONGEST_PIECE:
        earliest = cuts[-1] + _LONGEST_PIECE // 2
        cuts.append(earliest + int(spanning[earliest : cuts[-1] + _LONGEST_PIECE].argmin()))
    return [range(start, end) for start, end in pairwise([*cuts, periods])]
