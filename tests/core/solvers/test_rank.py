from dataclasses import replace
from itertools import combinations

import pytest

from builders import at, make_call, make_case
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.plan import Origin
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Point, Trial
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.rank import Rank, rank_of, ranking_cost, works_worse
from quayplan.core.studies.plan_tables import comparison_table

BEST_FIRST = [
    Rank(0, 0, 100),
    Rank(0, 0, 100.01),
    Rank(0, 0.6, 50),
    Rank(0, 0.9, 40),
    Rank(0, 5000, 30),
    Rank(0.3, 0, 20),
    Rank(0.4, 0, 10),
    Rank(10, 0, 0),
]


def test_serving_ranks_before_bending_and_bending_before_cost_however_small_the_amounts():
    for better, worse in combinations(BEST_FIRST, 2):
        assert better < worse
        assert not worse < better


def test_noise_decides_nothing():
    assert Rank(5.001, 0, 90) < Rank(5, 0, 100)
    assert Rank(0, 7.001, 90) < Rank(0, 7, 100)
    assert not Rank(0, 0, 100 - 1e-13) < Rank(0, 0, 100)


def test_a_plan_that_leaves_part_of_a_container_is_nowhere_the_cheapest():
    case = make_case(make_call(0, 12, 120), capacity_percent=-0.25)
    short = replace(evaluate(case, [[1, 0, 1, 0, 1, 0]], Origin("ga")), name="Short")
    complete = replace(evaluate(case, [[2, 0, 2, 0, 2, 0]], Origin("ga")), name="Complete")
    assert short.unserved == pytest.approx(0.3)
    assert min([short, complete], key=rank_of) is complete
    assert works_worse(short, complete)
    assert not works_worse(complete, short)

    project = Project(case.terminal, case.schedule, case.capacity_percent, kept=(short, complete))
    assert [row.entries[2] for row in comparison_table(project).rows] == [-50, 0]

    trials = (Trial("ga", 10, 0, 0, 1, bent=0.9), Trial("exact", 20, 0, 0, 1, bent=0.6))
    assert Point(0, trials).best is trials[1]


def test_a_re_plan_by_berth_pays_for_each_unit_that_changes():
    old = (Pin(Equipment.QUAY_CRANE, "A", at(0), 1), Pin(Equipment.AGV, "B", at(0), 1))
    case = make_case(replan=Replan(at(0), old, at(12), change_cost=7))
    plan = evaluate(case, [[1, 0, 1, 0, 1, 0]])
    assert ranking_cost(plan) == plan.shift_cost + 7 * 3
