"""The one statement of the rules, as its different users see it, on seeded random cases."""

import math
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from builders import make_call, make_case
from quayplan.core.check import check
from quayplan.core.diagnosis.segment_model import SegmentModel
from quayplan.core.errors import InputError
from quayplan.core.solvers.cuts import MirCuts
from quayplan.core.solvers.evaluate import evaluate
from quayplan.core.solvers.linear import Rows, load
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.problem import build_problem, require_room
from quayplan.core.solvers.relaxation import Relaxation
from quayplan.core.solvers.segment import Segment
from quayplan.core.solvers.solve import solve
from quayplan.core.solvers.work import Work
from random_cases import random_case


def plannable_cases(seed):
    for attempt in count():
        case = random_case(f"rules {seed}/{attempt}")
        problem = build_problem(case)
        try:
            require_room(case, problem)
        except InputError:
            continue
        yield case, problem


def least(cost, lower, upper, rows, integer=()):
    highs = load(cost, lower, upper, rows)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.changeColsIntegrality(len(integer), np.array(integer, np.int32), np.ones(len(integer), np.uint8))
    highs.run()
    assert highs.modelStatusToString(highs.getModelStatus()) == "Optimal"
    return highs.getObjectiveValue()


@pytest.mark.parametrize("seed", range(25))
def test_no_cut_removes_a_feasible_integer_plan(seed):
    """Each cut's left side is minimised over all integer plans, complete or not."""
    for _case, problem in plannable_cases(seed):
        lp = Relaxation(problem, lambda: False)
        lp.solve()
        lp.tighten(MirCuts(lp.model, 10, [2, math.inf][seed % 2]), 3)
        if lp.cuts:
            break
    model, cuts = lp.model, Rows.stacked(lp.cuts)
    for k, needed in enumerate(cuts.lower):
        own = cuts.row == k
        side = np.bincount(cuts.column[own], cuts.value[own], len(model.cost))
        assert least(side, model.lower, model.upper, model.rows, model.counts.ravel()) >= needed - 1e-4


@pytest.mark.parametrize("seed", range(30))
def test_solving_evaluating_and_diagnosis_agree_on_what_an_allocation_serves(seed):
    (case, problem), rng = next(plannable_cases(seed)), np.random.default_rng(seed)
    solved = solve(case, SolveOptions(generations=1)).allocation
    drawn = problem.rounded_up(rng.integers(problem.lower, problem.upper + 1).astype(float))
    for counts in (solved, drawn):
        plan = evaluate(case, counts)
        assert not check(plan)

        lp = Relaxation(replace(problem, lower=counts, upper=counts), lambda: False)
        lp.solve()
        assert lp.point()[lp.model.short].sum() == pytest.approx(plan.unserved, abs=0.01)

        model = SegmentModel(plan, case, range(len(case.calls)))
        (lower, upper), cost = model.bounds(), np.zeros(len(model.formulation.cost))
        lower[model.n] = upper[model.n] = counts.ravel()
        cost[model.left], upper[model.left] = 1, np.inf
        assert least(cost, lower, upper, model.formulation.rows) == pytest.approx(plan.unserved, abs=0.01)


def test_a_segment_carries_the_work_on_either_side_of_it():
    problem = build_problem(make_case(make_call(0, 60, 360), make_call(24, 36, 12)))
    work = Work(np.outer([24, 48, 72, 96, 120, 12], [1.0, 0.0]), np.zeros((2, 2)))
    part = Segment.between(problem, work, 2, 3).problem
    assert part.demand[:, 0].tolist() == [72, 12]
    assert part.outside.moved_before[:, 0].tolist() == [72, 0]
    assert part.outside.moved_after[:, 0].tolist() == [216, 0]
    np.testing.assert_array_equal(part.outside.pace_before, [4, np.nan])
    np.testing.assert_array_equal(part.outside.pace_after, [8, np.nan])
