"""The first generation: the outline rounded, stretch by stretch, each time in another way."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from quayplan.core.solvers.ga.dive import Dive
from quayplan.core.solvers.ga.individual import Individual, Patch
from quayplan.core.solvers.ga.outline import Outline
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.ga.window import Window
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.relaxation import Relaxation

_MOVES_AT_ONCE = 1400  # LP variables in a stretch: fewer are quicker, and more see further
_AHEAD = 4  # periods after the stretch that are planned with it, still in fractions


def seed(
    problem: Problem,
    outline: Outline,
    rng: np.random.Generator,
    tuning: Tuning,
    must_end: Callable[[], object],
) -> Individual:
    periods, moves = len(problem.cost), int(np.count_nonzero(problem.demand[problem.visits[0]]))
    length = int(np.clip(_MOVES_AT_ONCE * periods / max(moves, 1), 6, 40))
    counts, upper, work = problem.lower.copy(), problem.upper.copy(), outline.work
    start, end = 0, int(rng.integers(length // 2, length + 1))
    while start < periods:
        end = periods if end + _AHEAD >= periods else end
        window = Window(replace(problem, lower=counts, upper=upper), work, start - 1, end + _AHEAD)
        patch = _rounded(window, end, rng, tuning, must_end)
        work, first = work.patched(patch), window.periods.start
        counts[start:end] = upper[start:end] = patch.counts[start - first : end - first].round()
        start, end = end, end + length
    return Individual.of(problem, counts, work)


def _rounded(
    window: Window, end: int, rng: np.random.Generator, tuning: Tuning, must_end: Callable[[], object]
) -> Patch:
    whole = np.zeros(window.problem.cost.shape, dtype=np.bool_)
    whole[: end - window.periods.start] = True
    lp = Relaxation(window.problem, must_end)
    lp.solve()
    if not Dive(lp, rng, covers=tuning.covers).reaches(whole):
        raise ArithmeticError("HiGHS could not solve an LP that has a solution.")
    return window.patch(lp)
