from functools import cache

import numpy as np
import pytest

from builders import make_call, make_case
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.evaluate import rank_of
from quayplan.core.solvers.ga.crossover import DonorSelection
from quayplan.core.solvers.ga.individual import Individual
from quayplan.core.solvers.ga.mutation import mutate
from quayplan.core.solvers.ga.repair import repair
from quayplan.core.solvers.ga.stop import idle_generations
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.problem import build_problem
from quayplan.core.solvers.rank import Rank
from quayplan.core.solvers.rule_of_thumb import even_pace

TUNING = Tuning(population=2, patience=3, least_gain=0.01)


def child_of(problem, bounds, rng):
    patch = repair(problem, bounds, rng, TUNING, lambda: False)
    return patch and bounds.parent.patched(problem, patch)


def gangs(problem, *units):
    """So many quay cranes, AGVs and yard cranes at berth A and yard In1, period by period."""
    return Individual.evaluated(problem, np.outer(units, [1, 0, 1, 0, 1, 0]))


@cache
def wasteful_study_plan():
    problem = build_problem(SAMPLES[1].load().case)
    return problem, Individual.evaluated(problem, even_pace(problem))


def first_mutant(problem, parent, rng):
    """Repair may give up on bounds that allow no gain, but a wasteful parent leaves few of those."""
    for _attempt in range(5):
        bounds = mutate(problem, parent, rng, rescue_rate=0.3)
        if (child := child_of(problem, bounds, rng)) and child.rank < parent.rank:
            return bounds, child
        assert child is None or not parent.rank < child.rank
    raise AssertionError("Repair found no better child.")


@pytest.mark.parametrize("seed", range(20))
def test_a_mutant_keeps_the_limits_changes_one_segment_and_does_what_it_claims(seed):
    problem, parent = wasteful_study_plan()
    bounds, child = first_mutant(problem, parent, np.random.default_rng(seed))
    outside = np.ones(len(parent.counts), dtype=bool)
    outside[bounds.periods] = False
    assert problem.allows(child.counts)
    assert np.array_equal(child.counts[outside], parent.counts[outside])
    assert ((bounds.lower <= child.counts[~outside]) & (child.counts[~outside] <= bounds.upper)).all()
    assert rank_of(problem, child.counts).unserved <= child.rank.unserved + 1e-4
    assert child.work.moves.sum() + child.work.unserved.sum() == pytest.approx(problem.demand.sum())


def test_a_rescue_finishes_a_short_ship():
    problem, rng = build_problem(make_case(make_call(0, 12, 240))), np.random.default_rng(0)
    parent = gangs(problem, 1)
    child = child_of(problem, mutate(problem, parent, rng, rescue_rate=1), rng)
    assert (parent.rank.unserved, child.rank.unserved) == (120, 0)


@pytest.mark.parametrize("seed", range(4))
def test_crossover_takes_the_periods_in_which_the_other_parent_is_better(seed):
    problem = build_problem(make_case(make_call(0, 12, 120), make_call(132, 144, 120)))
    good_early, good_late = gangs(problem, 1, *[0] * 10, 3), gangs(problem, 2, *[0] * 10, 1)
    rng = np.random.default_rng(seed)
    child = child_of(problem, DonorSelection(problem, [good_late, good_early], set()).cross(0, rng), rng)
    assert np.array_equal(child.counts, gangs(problem, 1, *[0] * 10, 1).counts)


def test_there_is_no_cross_with_a_parent_that_has_nothing_better():
    problem = build_problem(make_case(make_call(0, 24, 240)))
    donors = DonorSelection(problem, [gangs(problem, 1, 1), gangs(problem, 2, 2)], set())
    assert donors.cross(0, np.random.default_rng(0)) is None


@pytest.mark.parametrize(
    ("history", "idle"),
    [
        ([(0, 100)], 0),
        ([(0, 100), (0, 90), (0, 90), (0, 90)], 2),
        ([(0, 100), (0, 99.6), (0, 99.2), (0, 98.8)], 2),  # small gains count once they add up
        ([(5, 100), (5, 100), (0, 120)], 0),  # serving more is a gain at any cost
        ([(900, 100), (899, 100), (898, 100)], 2),  # but not a trifle of a large shortfall
    ],
)
def test_idle_generations(history, idle):
    assert idle_generations([Rank(*rank) for rank in history], TUNING) == idle
