import math

import pytest

from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.time_budget import TimeBudget


@pytest.mark.parametrize(
    ("reading", "remedies", "seconds"), [(0, False, 60), (6, False, 54), (6, True, 36), (90, False, 30)]
)
def test_the_solver_gets_what_reading_and_remedies_leave(reading, remedies, seconds):
    budget = TimeBudget(SolveOptions(time_limit=60, seed=4), 100, remedies)
    options = budget.solver_options(100 + reading)
    assert (options.time_limit, options.seed) == (pytest.approx(seconds), 4)


def test_with_no_limit_only_unasked_remedies_are_cut_short():
    unasked, asked = (TimeBudget(SolveOptions(), 100, remedies) for remedies in (False, True))
    assert asked.solver_options(200) == SolveOptions()
    assert (unasked.remedy_deadline(200), asked.remedy_deadline(200)) == (205, math.inf)


@pytest.mark.parametrize("remedies", [False, True])
def test_remedies_never_outlast_the_limit(remedies):
    assert TimeBudget(SolveOptions(time_limit=60), 100, remedies).remedy_deadline(158) == 160
