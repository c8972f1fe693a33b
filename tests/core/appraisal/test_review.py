import numpy as np
import pytest

from builders import make_call, make_case, make_terminal
from quayplan.core.appraisal.review import review
from quayplan.core.model.terminal import Yard, YardKind
from quayplan.core.solvers.by_berth.evaluate import evaluate


def plan_with(cranes, case=None):
    return evaluate(case or make_case(), np.array([[cranes, 0, 1, 0, 1, 0]]))


def test_calls_one_after_another_in_a_shift_do_not_share():
    case = make_case(make_call(0, 6, 60), make_call(6, 12, 60))
    assert [stints[0].shared for stints in review(plan_with(1, case)).stints] == [False, False]


def test_use_counts_ships_and_trucks():
    terminal = make_terminal(yards=(Yard("In1", YardKind.IN, landside_moves_per_hour=5),))
    plan = evaluate(make_case(terminal=terminal), np.array([[2, 0, 1, 1, 2]]))
    assert review(plan).use[0] == pytest.approx([0.5, 0, 1, 0, 0.75])
