"""The solvers by ship against brute force on tiny cases. QUAYPLAN_TEST_SEEDS sets the number of cases."""

import os
from functools import cache

import pytest

from brute_force_ships import SAME, Best, brute_force
from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from random_ship_cases import tiny_ship_case

SEEDS = range(int(os.environ.get("QUAYPLAN_TEST_SEEDS", "16")))
CALM_HOURS = 1.5
NEARLY_ALL = 0.9  # of the cases: the searches prove nothing about bends and calm

each_seed = pytest.mark.parametrize("seed", SEEDS)
each_solver = pytest.mark.parametrize("solver", ["ga", "exact"])


@cache
def best(seed, calm_hours=CALM_HOURS):
    return brute_force(tiny_ship_case(seed), calm_hours)


@cache
def planned(seed, solver):
    """None where the pins allow no plan."""
    try:
        return solve(tiny_ship_case(seed), SolveOptions(solver=solver))
    except InputError:
        assert best(seed) is None
        return None


def rank(plan, calm_hours=CALM_HOURS):
    changes = sum(len(profile[1:-1]) for profile in plan.profiles)
    calm = calm_hours * plan.case.terminal.equipment.quay_crane.cost_per_hour * changes
    return Best(plan.unserved, plan.bent, plan.shift_cost + calm)


@each_seed
@each_solver
def test_the_plan_passes_the_checker_and_serves_as_many_as_brute_force(seed, solver):
    if plan := planned(seed, solver):
        assert plan.spans is not None
        assert check(plan, names=True) == []
        assert best(seed) is None or plan.unserved <= best(seed).unserved + SAME


@each_solver
def test_nearly_every_plan_ranks_as_high_as_brute_force(solver):
    worse = [seed for seed in SEEDS if best(seed) and best(seed).ranks_before(rank(planned(seed, solver)))]
    assert len(worse) <= (1 - NEARLY_ALL) * len(SEEDS), worse


@each_seed
@each_solver
def test_bounds_and_proofs_are_true(seed, solver):
    """They are held against brute force with no price on calm, and against the other solver."""
    if not best(seed):
        return
    plan = planned(seed, solver)
    for other in (best(seed, 0), rank(planned(seed, "ga"), 0), rank(planned(seed, "exact"), 0)):
        assert (plan.origin.least_unserved or 0) <= other.unserved + SAME
        if other.unserved < SAME and other.bent < SAME:
            assert (plan.origin.lower_bound or 0) <= other.cost * (1 + 1e-6)
        assert not (plan.origin.proven and other.ranks_before(rank(plan, 0)))
