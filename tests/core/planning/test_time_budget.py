import math

import pytest

from builders import make_case
from quayplan.core.planning.request import Extras, Request, Wish
from quayplan.core.planning.time_budget import TimeBudget
from quayplan.core.solvers.options import SolveOptions

MINUTE = SolveOptions(time_limit=60, seed=4)


def budget(options, **extras):
    """For a job that began at 100 s."""
    return TimeBudget(Request(make_case(), options, extras=Extras(**extras)), began=100)


@pytest.mark.parametrize(
    ("reading", "remedies", "seconds"),
    [(0, Wish.NO, 60), (6, Wish.IF_QUICK, 54), (6, Wish.YES, 36), (90, Wish.NO, 30)],
)
def test_the_solver_gets_what_reading_and_remedies_leave(reading, remedies, seconds):
    options = budget(MINUTE, remedies=remedies).solver_options(100 + reading)
    assert (options.time_limit, options.seed) == (pytest.approx(seconds), 4)


def test_with_no_limit_only_what_was_not_asked_for_is_cut_short():
    unasked = budget(SolveOptions(), remedies=Wish.IF_QUICK, risk=Wish.IF_QUICK)
    asked = budget(SolveOptions(), remedies=Wish.YES, risk=Wish.YES)
    assert asked.solver_options(200) == SolveOptions()
    assert unasked.remedy_deadline(200) == unasked.risk_deadline(200) == 205
    assert asked.remedy_deadline(200) == asked.risk_deadline(200) == math.inf


@pytest.mark.parametrize("remedies", [Wish.IF_QUICK, Wish.YES])
def test_remedies_never_outlast_the_limit(remedies):
    assert budget(MINUTE, remedies=remedies).remedy_deadline(158) == 160


def test_time_is_kept_for_naming_the_cranes_and_for_a_stress_test_that_is_asked_for():
    asked = budget(MINUTE, names=True, risk=Wish.YES)
    assert asked.diagnosis_deadline == pytest.approx(160 - 0.003 - 0.56)
    assert asked.risk_deadline(159) == 160
    assert budget(MINUTE, risk=Wish.IF_QUICK).risk_deadline(101) is None
