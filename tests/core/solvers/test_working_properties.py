"""What must hold with rules, crews, reach and hand-overs. QUAYPLAN_TEST_SEEDS sets the number of cases."""

import os
import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from brute_force import best_rank, least_left, objective, ranks_before
from quayplan.core.check import check, figures, inputs
from quayplan.core.errors import InputError
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from random_working_cases import random_neighbours, random_working_case

# Seed 58 has standby crews, and slots that only a hand-over that is not made keeps apart.
SEEDS = sorted({*range(int(os.environ.get("QUAYPLAN_TEST_SEEDS", "24"))), 58})
SAME = 0.02  # containers
pytestmark = pytest.mark.parametrize("seed", SEEDS)


def planned(case, solver):
    return solve(case, SolveOptions(solver=solver, generations=2))


def rank(plan):
    return plan.unserved, plan.bent, objective(plan)


@cache
def tiny(seed):
    """(case, its best rank by brute force). A case with no plan must be refused, and another is drawn."""
    if seed % 3 == 0:
        return (case := random_neighbours(seed)), best_rank(case)
    for attempt in range(100):
        case = random_working_case(f"{seed}/{attempt}", places=2, units=2, calls=3, hours=18)
        if best := best_rank(case):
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
            return found | {"larger": planned(random_working_case(f"larger {seed}/{attempt}"), "ga")}
        except InputError:
            continue
    raise AssertionError("Every case was refused.")


def test_exact_equals_brute_force(seed):
    exact, (unserved, bent, cost) = plans(seed)["exact"], tiny(seed)[1]
    assert rank(exact) == (
        pytest.approx(unserved, abs=SAME),
        pytest.approx(bent, abs=SAME),
        pytest.approx(cost),
    )
    assert exact.origin.proven


def test_no_solver_beats_brute_force_and_no_bound_passes_it(seed):
    best = tiny(seed)[1]
    for plan in (plans(seed)["ga"], plans(seed)["exact-basic"]):
        assert not ranks_before(rank(plan), best, SAME)
        if plan.case.terminal.time_model == "clock":  # otherwise the baseline has whole moves
            assert not (plan.origin.proven and ranks_before(best, rank(plan), SAME))
            assert best[0] > SAME or best[1] or (plan.origin.lower_bound or 0) <= best[2] * (1 + 1e-9)


def test_the_checker_accepts_every_plan_and_agrees_with_its_figures(seed):
    for plan in plans(seed).values():
        assert check(plan, names=True) == []
        assert (figures.bent(plan), figures.shift_cost(plan)) == pytest.approx(
            (plan.bent, plan.shift_cost), abs=0.01
        )


def test_evaluate_leaves_the_least_and_then_bends_the_least(seed):
    plan, rng = plans(seed)["larger"], random.Random(seed)
    changes = np.array([rng.choice([0, 0, 0, -1, 1]) for _ in plan.allocation.flat]).reshape(
        plan.allocation.shape
    )
    changes[[plan.case.is_past(t) for t in range(len(plan.periods))]] = 0
    for counts in (plan.allocation, np.maximum(plan.allocation + changes, 0)):
        typed = evaluate(plan.case, counts, None, plan.handovers)
        assert (typed.unserved, typed.bent) == pytest.approx(
            least_left(plan.case, counts, typed.handovers), abs=SAME
        )


def test_switching_hand_overs_on_never_makes_the_optimum_dearer(seed):
    case = replace(tiny(seed)[0], handover_pins=())
    case = replace(case, replan=case.replan and replace(case.replan, old_handovers=()))
    minutes = case.terminal.handover_minutes or 30
    off, on = (
        planned(replace(case, terminal=replace(case.terminal, handover_minutes=m)), "exact")
        for m in (None, minutes)
    )
    assert not ranks_before(rank(off), rank(on), SAME)


def test_no_hand_over_gains_nothing(seed):
    for plan in plans(seed).values():
        pinned = {pin.route for pin in plan.case.handover_pins}
        for made in plan.handovers:
            fewer = tuple(replace(h, cranes=h.cranes - (h is made)) for h in plan.handovers)
            if made.route in pinned or inputs.has_begun(plan.case, made.time):
                continue
            without = replace(plan, handovers=fewer)
            if all(fault.rule == "capacity" for fault in check(without)):  # else it makes room for another
                left = least_left(plan.case, plan.allocation, fewer)
                assert ranks_before((plan.unserved, plan.bent, 0), (*left, 0), 1e-3)


def test_no_manned_unit_is_without_work(seed):
    """One unit fewer in any cell breaks a rule, unless standing it down would be a dear change."""
    for plan in plans(seed).values():
        for cell in np.argwhere(plan.allocation):
            counts = plan.allocation.copy()
            counts[tuple(cell)] -= 1
            fewer = replace(plan, allocation=counts)
            assert check(fewer) or objective(fewer) > objective(plan)
