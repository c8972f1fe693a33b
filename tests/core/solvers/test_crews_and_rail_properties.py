"""What must hold by berth with crews and reach. QUAYPLAN_TEST_SEEDS sets the number of cases."""

import os
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from brute_force import brute_force, least_left, objective, ranks_before
from quayplan.core.check import check, figures
from quayplan.core.errors import InputError
from quayplan.core.model.handovers import possible_handovers
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from random_working_cases import random_working_case

SEEDS = range(int(os.environ.get("QUAYPLAN_TEST_SEEDS", "12")))
SAME = 0.02  # containers
pytestmark = pytest.mark.parametrize("seed", SEEDS)


def planned(case, solver):
    return solve(case, SolveOptions(solver=solver, generations=2))


def rank(plan):
    return plan.unserved, objective(plan)


def by_berth(case):
    return replace(case, terminal=replace(case.terminal, working_rules=None, handover_minutes=None))


@cache
def tiny(seed):
    """(case, its best rank by brute force). A case with no plan must be refused, and another is drawn."""
    for attempt in range(100):
        case = by_berth(random_working_case(f"{seed}/{attempt}", places=2, units=2, calls=3, hours=18))
        if best := brute_force(case):
            return case, best
        with pytest.raises(InputError):
            planned(case, "exact")
    raise AssertionError("No case has a plan.")


@cache
def plans(seed):
    """Three solvers' plans for the tiny case, and the GA's for a larger one."""
    found = {solver: planned(tiny(seed)[0], solver) for solver in ("exact", "exact-basic", "ga")}
    for attempt in range(100):
        try:
            return found | {
                "larger": planned(by_berth(random_working_case(f"larger {seed}/{attempt}")), "ga")
            }
        except InputError:
            continue
    raise AssertionError("Every case was refused.")


def test_exact_equals_brute_force(seed):
    exact, (unserved, cost) = plans(seed)["exact"], tiny(seed)[1]
    assert rank(exact) == (pytest.approx(unserved, abs=SAME), pytest.approx(cost))
    assert exact.origin.proven


def test_no_solver_beats_brute_force_and_no_bound_passes_it(seed):
    best = tiny(seed)[1]
    for plan in (plans(seed)["ga"], plans(seed)["exact-basic"]):
        assert not ranks_before(rank(plan), best, SAME)
        if plan.case.terminal.time_model == "clock":  # otherwise the baseline has whole moves
            assert not (plan.origin.proven and ranks_before(best, rank(plan), SAME))
            assert best[0] > SAME or (plan.origin.lower_bound or 0) <= best[1] * (1 + 1e-9)


def test_the_checker_accepts_every_plan_and_agrees_with_its_figures(seed):
    for plan in plans(seed).values():
        assert check(plan, names=True) == []
        assert figures.shift_cost(plan) == pytest.approx(plan.shift_cost)


def test_evaluate_leaves_the_least_with_any_given_hand_overs(seed):
    case = replace(plans(seed)["larger"].case, replan=None)
    rng = np.random.default_rng(seed)
    counts = np.maximum(plans(seed)["larger"].allocation + rng.integers(-1, 2, case.old_allocation.shape), 0)
    for minutes in (None, 30):
        case = replace(case, terminal=replace(case.terminal, handover_minutes=minutes))
        # One a shift, so that no crane is sent on before it has come.
        routes = {case.period_at(route.time): route for route in possible_handovers(case)}
        typed = evaluate(case, counts, None, [replace(route, cranes=1) for route in routes.values()])
        assert typed.unserved == pytest.approx(least_left(case, counts, typed.handovers), abs=SAME)


def test_no_manned_unit_is_without_work(seed):
    """One unit fewer in any cell breaks a rule, unless standing it down would be a dear change."""
    for plan in plans(seed).values():
        for cell in np.argwhere(plan.allocation):
            counts = plan.allocation.copy()
            counts[tuple(cell)] -= 1
            fewer = replace(plan, allocation=counts)
            assert check(fewer) or objective(fewer) > objective(plan)
