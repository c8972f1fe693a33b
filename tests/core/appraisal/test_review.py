import numpy as np
import pytest

from builders import make_call, make_case, make_terminal
from quayplan.core.appraisal.review import review
from quayplan.core.model.terminal import Yard, YardKind
from quayplan.core.solvers.by_berth.evaluate import evaluate
from ship_plans import planned_by_hand, quay_case


def plan_with(cranes, case=None):
    return evaluate(case or make_case(), np.array([[cranes, 0, 1, 0, 1, 0]]))


def test_calls_one_after_another_in_a_shift_do_not_share():
    case = make_case(make_call(0, 6, 60), make_call(6, 12, 60))
    assert [stints[0].shared for stints in review(plan_with(1, case)).stints] == [False, False]


def test_use_counts_ships_and_trucks():
    terminal = make_terminal(yards=(Yard("In1", YardKind.IN, landside_moves_per_hour=5),))
    plan = evaluate(make_case(terminal=terminal), np.array([[2, 0, 1, 1, 2]]))
    assert review(plan).use[0] == pytest.approx([0.5, 0, 1, 0, 0.75])


def test_use_by_ship_is_that_of_the_pool():
    """One gang works A for three hours and B for six, and one yard crane serves both yards."""
    case = quay_case(make_call(0, 4, 30), make_call(4, 12, 0, 60, vessel="Egret", berth="B"))
    plan = planned_by_hand(case, {0: 1, 3: 0}, {4: 1, 10: 0})
    assert review(plan).use[0] == pytest.approx([0.75, 0.75, 0, 0.75, 0.75, 0, 0.75, 0.75])
