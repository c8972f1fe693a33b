"""The initial population: the LP relaxation rounded, segment by segment, each time in another way."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from quayplan.core.solvers.ga.dive import Dive
from quayplan.core.solvers.ga.individual import Individual
from quayplan.core.solvers.ga.relaxed_plan import RelaxedPlan
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.relaxation import Relaxation
from quayplan.core.solvers.segment import Segment
from quayplan.core.solvers.work import Patch

_MOVES_AT_ONCE = 1400  # LP variables in a segment: fewer are quicker, and more see further
_AHEAD = 4  # periods after the segment that are planned with it, still in fractions


def initial_member(
    problem: Problem,
    relaxed: RelaxedPlan,
    rng: np.random.Generator,
    tuning: Tuning,
    must_end: Callable[[], object],
) -> Individual:
    """Round the relaxation by a dive in each segment in turn, with the earlier ones fixed."""
    periods, moves = len(problem.cost), int(np.count_nonzero(problem.demand[problem.call_slots[0]]))
    length = int(np.clip(_MOVES_AT_ONCE * periods / max(moves, 1), 6, 40))
    counts, upper, work = problem.lower.copy(), problem.upper.copy(), relaxed.work
    start, end = 0, int(rng.integers(length // 2, length + 1))
    while start < periods:
        end = periods if end + _AHEAD >= periods else end
        segment = Segment.between(replace(problem, lower=counts, upper=upper), work, start - 1, end + _AHEAD)
        patch = _rounded(segment, end, rng, tuning, must_end)
        work, first = work.patched(patch), segment.periods[0]
        counts[start:end] = upper[start:end] = patch.counts[start - first : end - first].round()
        start, end = end, end + length
    return Individual.of(problem, counts, work)


def _rounded(
    segment: Segment, end: int, rng: np.random.Generator, tuning: Tuning, must_end: Callable[[], object]
) -> Patch:
    integer = np.zeros(segment.problem.cost.shape, dtype=np.bool_)
    integer[: end - segment.periods[0]] = True
    lp = Relaxation(segment.problem, must_end)
    lp.solve()
    if not Dive(lp, rng, cuts=tuning.cuts).reaches(integer):
        raise ArithmeticError("HiGHS could not solve an LP that has a solution.")
    return segment.patch(lp.model, lp.point())
