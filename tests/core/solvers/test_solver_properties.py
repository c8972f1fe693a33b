"""What must hold on any case. QUAYPLAN_TEST_SEEDS sets how many random cases are tried."""

import os
from dataclasses import replace
from functools import cache

import pytest

from brute_force import brute_force, objective
from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.model.terminal import Equipment, Fleets, TimeModel
from quayplan.core.solvers.options import SOLVERS, SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import solve
from random_cases import random_case

SEEDS = range(int(os.environ.get("QUAYPLAN_TEST_SEEDS", "30")))
pytestmark = pytest.mark.parametrize("seed", SEEDS)


def planned(case, solver, **more):
    return solve(case, SolveOptions(solver=solver, generations=3), **more)


def rank(plan):
    return pytest.approx(plan.unserved, abs=0.01), pytest.approx(objective(plan))


def no_worse(plan, other):
    if abs(plan.unserved - other.unserved) > 0.01:
        return plan.unserved < other.unserved
    return objective(plan) <= objective(other) * (1 + 1e-9)


@cache
def plans(seed):
    """Every solver's plan for the first of this seed's cases that has one."""
    for attempt in range(100):
        case = random_case(f"{seed}/{attempt}")
        try:
            thumb = rule_of_thumb(case)
        except InputError:
            continue
        return {"rule-of-thumb": thumb} | {solver: planned(case, solver) for solver in SOLVERS}
    raise AssertionError("Every case was refused.")


def test_the_checker_accepts_every_plan(seed):
    assert {name: found for name, plan in plans(seed).items() if (found := check(plan))} == {}


def test_sheets_account_for_every_container(seed):
    for plan in plans(seed).values():
        shown = [work.moves.sum(axis=0) + work.unserved for work in plan.work]
        assert (shown + plan.case.done == plan.case.containers).all()
        assert all((work.moves >= 0).all() and (work.unserved >= 0).all() for work in plan.work)
        for call, left in plan.short_calls.items():
            assert left >= 1
            assert abs(left - plan.unserved_by_call[call]) < len(plan.case.terminal.yards)


def test_no_plan_beats_the_proven_one(seed):
    exact = plans(seed)["exact"]
    assert exact.origin.proven
    for plan in plans(seed).values():
        assert no_worse(exact, plan)
        assert plan.origin.solver == "exact-basic" or not plan.origin.proven or no_worse(plan, exact)


def test_no_complete_plan_beats_any_bound(seed):
    bounds = [plan.origin.lower_bound or 0 for plan in plans(seed).values()]
    if plans(seed)["exact"].case.terminal.time_model == TimeModel.WHOLE_SHIFT:
        del bounds[list(plans(seed)).index("exact-basic")]  # its bound is on plans with whole moves
    assert all(plan.unserved or plan.shift_cost >= max(bounds) * (1 - 1e-9) for plan in plans(seed).values())


def test_strengthening_never_changes_the_optimum(seed):
    exact, basic = plans(seed)["exact"], plans(seed)["exact-basic"]
    if exact.case.terminal.time_model == TimeModel.WHOLE_SHIFT:  # whole moves make the baseline another model
        case = replace(exact.case, terminal=replace(exact.case.terminal, time_model=TimeModel.CLOCK))
        exact, basic = planned(case, "exact"), planned(case, "exact-basic")
    assert basic.origin.proven
    assert (exact.unserved, objective(exact)) == rank(basic)


def test_costs_a_thousand_times_as_high_change_no_optimum(seed):
    plan = plans(seed)["exact"]
    terminal, replan = plan.case.terminal, plan.case.replan
    fleets = (terminal.equipment[kind] for kind in Equipment)
    dear = (
        replace(f, cost_per_hour=f.cost_per_hour * 1000, cost_per_move=f.cost_per_move * 1000) for f in fleets
    )
    case = replace(
        plan.case,
        terminal=replace(terminal, equipment=Fleets(*dear)),
        replan=replan and replace(replan, change_cost=replan.change_cost * 1000),
    )
    scaled = planned(case, "exact")
    assert (scaled.unserved, objective(scaled) / 1000) == rank(plan)


def test_no_solver_ends_worse_than_its_start(seed):
    start = plans(seed)["exact"]
    solver = SOLVERS[seed % len(SOLVERS)]
    assert no_worse(planned(start.case, solver, start=start.allocation), start)


def test_exact_equals_brute_force(seed):
    case = random_case(seed, places=2, units=2, calls=3, hours=18)
    best = brute_force(case)
    if best is None:
        with pytest.raises(InputError, match="pins or landside work"):
            planned(case, "exact")
    else:
        assert best == rank(planned(case, "exact"))
