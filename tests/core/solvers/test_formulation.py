"""The one statement of the rules, as its different users see it, on seeded random cases."""

import math
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.solvers.by_berth.cuts import MirCuts
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.by_berth.formulation import formulate
from quayplan.core.solvers.by_berth.ga.level import Level
from quayplan.core.solvers.by_berth.ga.quay_cuts import quay_cuts
from quayplan.core.solvers.by_berth.ga.tuning import Tuning
from quayplan.core.solvers.by_berth.problem.build import build_problem, require_room
from quayplan.core.solvers.by_berth.problem.limits_kept import rounded_up
from quayplan.core.solvers.by_berth.workload import Workload
from quayplan.core.solvers.linear import LinearProgram, Rows
from quayplan.core.solvers.lp import Lp
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.segment import Segment
from quayplan.core.solvers.solve import solve
from random_cases import random_case


def plannable_cases(seed):
    for attempt in count():
        case = random_case(f"rules {seed}/{attempt}")
        problem = build_problem(case)
        try:
            require_room(case)
        except InputError:
            continue
        yield case, problem


def least(cost, lower, upper, rows, integer=()):
    highs = LinearProgram(cost, lower, upper, rows).load()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.changeColsIntegrality(len(integer), np.array(integer, np.int32), np.ones(len(integer), np.uint8))
    highs.run()
    assert highs.modelStatusToString(highs.getModelStatus()) == "Optimal"
    return highs.getObjectiveValue()


@pytest.mark.parametrize("seed", range(25))
def test_no_cut_removes_a_feasible_integer_plan(seed):
    """Each cut's left side is minimised over all integer plans, complete or not."""
    for _case, problem in plannable_cases(seed):
        model = formulate(problem)
        nothing = np.zeros(model.variables.size)
        whole, lp = Segment.of(model.program, nothing, nothing == 0), Lp(model.program, lambda: False)
        lp.solve()
        if added := MirCuts(Workload.of(model, nothing, whole), 10, [2, math.inf][seed % 2]).tighten(lp, 3):
            break
    assert_all_hold(Rows.stacked(added), model.program, model.variables.decisions)


@pytest.mark.parametrize("seed", range(15))
def test_the_quays_cuts_from_some_periods_hold_for_every_plan(seed):
    for _case, problem in plannable_cases(seed):
        level = Level.quay(formulate(problem), Tuning.of(SolveOptions()))
        cuts = quay_cuts(level, range(seed % 2, problem.periods - seed % 3 // 2), bool)
        if cuts and len(cuts.lower):
            break
    assert_all_hold(cuts, level.program, np.flatnonzero(level.integer))


def assert_all_hold(cuts, program, integer):
    for k, needed in enumerate(cuts.lower):
        own = cuts.row == k
        side = np.bincount(cuts.column[own], cuts.value[own], len(program.cost))
        assert least(side, program.lower, program.upper, program.rows, integer) >= needed - 1e-4


@pytest.mark.parametrize("seed", range(30))
def test_solving_and_evaluating_agree_on_what_an_allocation_serves(seed):
    (case, problem), rng = next(plannable_cases(seed)), np.random.default_rng(seed)
    solved = solve(case, SolveOptions(generations=1)).allocation
    drawn = rounded_up(problem, rng.integers(problem.lower, problem.upper + 1).astype(float))
    for counts in (solved, drawn):
        plan = evaluate(case, counts)
        assert not check(plan)

        fixed = formulate(replace(problem, lower=counts, upper=counts))
        assert fixed.rank(Lp(fixed.program, lambda: False).optimum()).unserved == pytest.approx(
            plan.unserved, abs=0.01
        )
