from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from builders import make_call, make_case
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.by_berth.evaluate import best_moves
from quayplan.core.solvers.by_berth.formulation import formulate
from quayplan.core.solvers.by_berth.ga.crossover import DonorSelection
from quayplan.core.solvers.by_berth.ga.level import Level
from quayplan.core.solvers.by_berth.ga.mutation import mutate
from quayplan.core.solvers.by_berth.ga.repair import repair
from quayplan.core.solvers.by_berth.ga.stop import idle_generations
from quayplan.core.solvers.by_berth.ga.tuning import Tuning
from quayplan.core.solvers.by_berth.problem.build import build_problem
from quayplan.core.solvers.by_berth.problem.limits_kept import allows
from quayplan.core.solvers.by_berth.rough_plans import even_pace, manned, over_yards
from quayplan.core.solvers.rank import Rank

TUNING = Tuning(population=2, patience=3, least_gain=0.01)


def level_of(case):
    return Level(formulate(build_problem(case)), TUNING, is_quay=False)


def child_of(level, bounds):
    patch = repair(level, bounds, lambda: False)
    return patch and level.individual(patch.applied_to(bounds.parent))


def gangs(level, *units):
    """So many quay cranes, AGVs and yard cranes at berth A and yard In1, period by period."""
    return level.individual(best_moves(level.model, np.outer(units, [1, 0, 1, 0, 1, 0])))


@cache
def wasteful_study_plan():
    level = level_of(SAMPLES[1].load().case)
    problem = level.model.problem
    return level, level.individual(manned(level.model, over_yards(problem, even_pace(problem))))


def first_mutant(level, parent, rng):
    """Repair may give up on bounds that allow no gain, but a wasteful parent leaves few of those."""
    for _attempt in range(5):
        bounds = mutate(level, parent, rng, rescue_rate=0.3)
        if (child := child_of(level, bounds)) and child.rank < parent.rank:
            return bounds, child
    raise AssertionError("Repair found no better child.")


@pytest.mark.parametrize("seed", range(20))
def test_a_mutant_keeps_the_limits_changes_one_segment_and_does_what_it_claims(seed):
    level, parent = wasteful_study_plan()
    bounds, child = first_mutant(level, parent, np.random.default_rng(seed))
    model, genes = level.model, child.point[level.model.variables.decisions]
    assert allows(model.problem, model.counts(child.point))
    assert np.array_equal(child.point[~bounds.free], parent.point[~bounds.free])
    assert ((bounds.lower <= genes) & (genes <= bounds.upper) & (genes == genes.round())).all()
    assert model.rank(best_moves(model, model.counts(child.point))).unserved <= child.rank.unserved + 1e-3
    assert model.moves(child.point).sum() + child.rank.unserved == pytest.approx(model.problem.demand.sum())


def test_a_rescue_finishes_a_short_ship():
    level = level_of(make_case(make_call(0, 12, 240)))
    parent = gangs(level, 1)
    child = child_of(level, mutate(level, parent, np.random.default_rng(0), rescue_rate=1))
    assert (parent.rank.unserved, child.rank.unserved) == (120, 0)


@pytest.mark.parametrize("seed", range(4))
def test_crossover_takes_the_periods_in_which_the_other_parent_is_better(seed):
    level = level_of(make_case(make_call(0, 12, 120), make_call(132, 144, 120)))
    good_early, good_late = gangs(level, 1, *[0] * 10, 3), gangs(level, 2, *[0] * 10, 1)
    child = child_of(
        level, DonorSelection(level, [good_late, good_early], set()).cross(0, np.random.default_rng(seed))
    )
    best = gangs(level, 1, *[0] * 10, 1)
    assert np.array_equal(level.model.counts(child.point), level.model.counts(best.point))


def test_there_is_no_cross_with_a_parent_that_has_nothing_better():
    level = level_of(make_case(make_call(0, 24, 240)))
    donors = DonorSelection(level, [gangs(level, 1, 1), gangs(level, 2, 2)], set())
    assert donors.cross(0, np.random.default_rng(0)) is None


def periods_freed(level, bounds):
    return len(np.unique(level.model.variables.period[bounds.free]))


def with_child_size(level, variables):
    return replace(level, tuning=replace(TUNING, child_size=variables))


def test_a_mutant_of_a_large_terminal_takes_fewer_periods():
    level, parent = wasteful_study_plan()

    def largest(level):
        rng = np.random.default_rng(0)
        return max(mutate(level, parent, rng, rescue_rate=0).free.sum() for _ in range(40))

    assert 0 < largest(with_child_size(level, 300)) <= 300 < largest(level)


def test_a_cross_of_a_large_terminal_takes_four_periods_and_still_gains():
    level = level_of(make_case(*(make_call(12 * k, 12 * k + 12, 120) for k in range(14))))
    parents = [gangs(level, *[2] * 14), gangs(level, *[1] * 14)]
    small = with_child_size(level, 1)
    wide, narrow = (
        DonorSelection(each, parents, set()).cross(0, np.random.default_rng(0)) for each in (level, small)
    )
    assert periods_freed(level, narrow) <= 4 < periods_freed(level, wide)
    assert child_of(small, narrow).rank < parents[0].rank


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
    assert idle_generations([Rank(left, 0, cost) for left, cost in history], 0.01, history[0][1]) == idle
