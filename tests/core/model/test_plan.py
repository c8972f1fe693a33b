from dataclasses import replace

import numpy as np
import pytest

from builders import make_call, make_case
from quayplan.core.model.plan import Origin, Status
from quayplan.core.model.terminal import Equipment
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.wording.verdict import headline, quality

GANG = [1, 0, 1, 0, 1, 0]


def plan_of(*calls, counts=(GANG,), **origin):
    return evaluate(make_case(*calls), np.array(counts), Origin(**origin))


def test_costs_by_equipment():
    plan = plan_of(make_call(0, 12, 100), counts=[[1, 1, 3, 0, 1, 0]])
    assert [plan.shift_cost_of(kind) for kind in Equipment] == [2400, 360, 480]
    assert [plan.move_cost_of(kind) for kind in Equipment] == [1000, 200, 500]
    assert (plan.shift_cost, plan.move_cost, plan.total_cost) == (3240, 1700, 4940)


def test_containers_left_behind_have_no_move_cost():
    plan = plan_of(make_call(0, 12, 150), proven=True, lower_bound=1)
    assert (plan.unserved, plan.move_cost) == pytest.approx((30, 120 * 17))
    assert (plan.status, plan.short_calls, plan.gap) == (Status.SHORTFALL, {0: 30}, None)


def test_work_is_done_early_and_shown_in_whole_containers():
    plan = plan_of(make_call(0.05, 24, 200), counts=[GANG, GANG])
    assert (plan.work[0].periods, plan.work[0].moves.tolist()) == ((0, 1), [[119, 0], [81, 0]])
    assert plan.period_moves.tolist() == [[119, 0, 119, 0, 119, 0], [81, 0, 81, 0, 81, 0]]


def test_the_lp_gives_a_shared_yard_to_the_call_with_no_other_chance():
    calls = make_call(0, 12, 120, 120), make_call(0, 24, 120, 120, berth="B")
    plan = plan_of(*calls, counts=[[2, 1, 2, 1, 2, 1], [0, 1, 0, 1, 0, 1]])
    assert plan.unserved == 0
    assert plan.work[1].moves.tolist() == [[120, 0], [0, 120]]


def test_optimal_is_said_only_when_proven():
    assert plan_of(lower_bound=1800).status == Status.FEASIBLE
    assert plan_of(proven=True).status == Status.OPTIMAL
    assert quality(plan_of(proven=True)) == "Optimal: no plan costs less."
    assert quality(plan_of()) == ""


def test_the_gap_is_on_shift_cost_and_rounded_up():
    plan = plan_of(lower_bound=1760)
    assert plan.gap == pytest.approx(40 / 1760)
    assert quality(plan_of(lower_bound=1799.9)) == "Shift cost is at most 0.1 % above the best possible."
    assert plan_of(lower_bound=0).gap is None


def test_the_headline_names_the_worst_ships_first():
    assert headline(plan_of(make_call(0, 6, 60), make_call(6, 12, 60))) == "All 2 ships leave on time."
    calls = [make_call(0, 12, 1000 * n, vessel=f"V{n}", berth="B") for n in (1, 4, 2, 3)]
    assert headline(plan_of(*calls)) == (
        "4 ships are short by 10,000 containers: V4 (4,000), V3 (3,000), V2 (2,000) and 1 more."
    )


def test_plans_compare_by_value():
    assert plan_of() == plan_of()
    assert plan_of() != replace(plan_of(), allocation=np.array([GANG]) * 2)
