from dataclasses import replace

import numpy as np
import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.model.case import Pin
from quayplan.core.model.terminal import Berth, CraneGroup, Equipment, Outage, Yard, YardKind
from quayplan.core.solvers.by_berth.classic.fitness import containers_left, score
from quayplan.core.solvers.by_berth.classic.operators import (
    breed,
    cross,
    draw_ranks,
    mutate,
    random_population,
    select_parents,
)
from quayplan.core.solvers.by_berth.problem.build import build_problem


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture
def hemmed_in():
    """Three periods with a limit of every kind."""
    terminal = make_terminal(
        berths=(Berth("A", max_cranes=3), Berth("B")),
        yards=(Yard("In1", YardKind.IN, landside_moves_per_hour=15), Yard("Out1", YardKind.OUT)),
        yard_crane_groups=(CraneGroup("G", ("In1", "Out1"), 5),),
        outages=(Outage(Equipment.AGV, 6, at(12), at(24)),),
    )
    pins = (Pin(Equipment.QUAY_CRANE, "B", at(24), 2),)
    return build_problem(make_case(make_call(0, 36), terminal=terminal, pins=pins))


def assert_reaches_each_limit_and_passes_none(population):
    assert population[:, :, 0].max(axis=0).tolist() == [3, 3, 2]
    assert population[:, :, :2].sum(axis=2).max() == 4
    assert population[:, :, 2:4].sum(axis=2).max(axis=0).tolist() == [8, 2, 8]
    assert population[:, :, 4:].sum(axis=2).max() == 5
    assert population.min(axis=(0, 1)).tolist() == [0, 0, 0, 0, 2, 0]
    assert set(population[:, 2, 1]) == {2}


def test_first_population_fills_the_limits(hemmed_in, rng):
    assert_reaches_each_limit_and_passes_none(random_population(hemmed_in, 300, rng))


def test_no_place_is_favoured_by_its_position(rng):
    agvs = random_population(build_problem(make_case()), 4000, rng)[:, 0, 2:4]
    assert agvs.mean(axis=0) == pytest.approx([3, 3], abs=0.15)  # 4 when it draws first, else 2


def test_ranks_follow_the_quadratic_rule(rng):
    ranks = draw_ranks(100, 100_000, rng)
    assert (ranks.min(), ranks.max()) == (0, 99)
    for best in (1, 4, 25, 81):
        assert (ranks < best).mean() == pytest.approx(best**0.5 / 10, abs=0.01)


@pytest.mark.parametrize("size", [2, 3, 100])
def test_parents_are_distinct(size, rng):
    first, second = select_parents(np.zeros(size), 500, rng)
    assert (first != second).all()


def test_lowest_fitness_is_chosen_most(rng):
    first, _second = select_parents(np.array([30.0, 10.0, 1e9, 20.0]), 20_000, rng)
    by_rank = np.diff(np.sqrt([0, 1, 2, 3, 4])) / 2
    assert np.bincount(first) / 20_000 == pytest.approx(by_rank[[2, 0, 3, 1]], abs=0.015)


def test_the_studys_crossover_example():
    first, second = np.array([[3, 2, 5, 7, 4]]).T, np.array([[2, 2, 3, 5, 5]]).T
    one, two = cross(first, second, np.array([1, 1, 0, 1, 0], dtype=bool))
    assert one.ravel().tolist() == [3, 2, 3, 7, 5]
    assert two.ravel().tolist() == [2, 2, 5, 5, 4]


def test_the_studys_example_of_whole_periods():
    first = np.arange(12).reshape(4, 3)
    second = first + 100
    one, two = cross(first, second, np.array([1, 0, 1, 0], dtype=bool))
    assert np.array_equal(one, [first[0], second[1], first[2], second[3]])
    assert np.array_equal(two, [second[0], first[1], second[2], first[3]])


def test_pairs_are_crossed_at_the_rate_and_lose_nothing(rng):
    zeros = np.zeros((4000, 30, 2), dtype=np.int64)
    one, two = np.split(breed(zeros, zeros + 1, 0.25, rng), 2)
    crossed = one.any(axis=(1, 2))
    assert crossed.mean() == pytest.approx(0.25, abs=0.02)
    assert one[crossed].mean() == pytest.approx(0.5, abs=0.02)
    assert (one + two == 1).all()


@pytest.mark.parametrize("rate", [0, 0.05, 1])
def test_mutation_redraws_whole_periods_at_the_rate(rate, hemmed_in, rng):
    marked = np.full((3000, 3, 6), -1)
    redrawn = mutate(hemmed_in, marked, rate, rng) >= 0
    assert np.array_equal(redrawn.any(axis=2), redrawn.all(axis=2))
    assert redrawn.mean() == pytest.approx(rate, abs=0.01)
    assert (marked == -1).all()


def test_mutation_keeps_each_periods_own_limits(hemmed_in, rng):
    assert_reaches_each_limit_and_passes_none(mutate(hemmed_in, np.full((300, 3, 6), -1), 1, rng))


def left(case, *allocations):
    return containers_left(build_problem(case), np.array(allocations)).tolist()


def test_a_period_moves_what_its_bottleneck_allows():
    rows = [[3, 0, 3, 0, 3, 0], [1, 0, 3, 0, 3, 0], [3, 0, 2, 0, 3, 0], [3, 0, 3, 0, 0, 3]]
    assert left(make_case(make_call(0, 12, 300)), *([row] for row in rows)) == [0, 180, 60, 300]


def test_work_is_carried_over_until_departure_and_no_further():
    calls = make_call(0, 18, 300), make_call(18, 24, 10)
    assert left(make_case(*calls), [[1, 0, 1, 0, 1, 0]] * 2) == [300 - 120 - 60]


def test_a_whole_shift_is_open_to_a_call_that_touches_it():
    case = make_case(make_call(11, 13, 300), terminal=make_terminal(time_model="whole_shift"))
    assert left(case, [[1, 0, 1, 0, 1, 0]] * 2) == [60]


def test_the_call_that_leaves_first_goes_first():
    calls = make_call(0, 24, 120), make_call(0, 12, 120)
    assert left(make_case(*calls), [[1, 0, 1, 0, 1, 0]] * 2) == [0]


def test_berths_share_a_yard():
    assert left(make_case(make_call(), make_call(berth="B")), [[1, 1, 1, 1, 1, 0]]) == [120]


def test_vessel_limit_and_landside_work_are_bottlenecks_too():
    plenty = [[3, 0, 3, 0, 3, 0]]
    assert left(make_case(make_call(0, 12, 360, max_cranes=2)), plenty) == [120]
    busy = make_terminal(
        yards=(Yard("In1", YardKind.IN, landside_moves_per_hour=5), Yard("Out1", YardKind.OUT))
    )
    assert left(make_case(make_call(0, 12, 360), terminal=busy), plenty) == [60]


@pytest.mark.parametrize("scale", [0, 1, 1e6])
def test_the_dearest_complete_plan_is_fitter_than_any_short_one(scale):
    problem = build_problem(make_case(make_call(0, 12, 121)))
    problem = replace(problem, cost=problem.cost * scale)
    scores = score(problem, np.array([[[2, 2, 4, 4, 3, 3]], [[1, 0, 1, 0, 1, 0]]]))
    assert scores.left.tolist() == pytest.approx([0, 1])
    assert scores.fitness[0] == scores.shift_cost[0] == 12 * (400 + 80 + 240) * scale
    assert scores.fitness[0] < scores.fitness[1]


def test_fitness_counts_changes_to_the_old_plan():
    problem = replace(
        build_problem(make_case()), old=np.array([[2, 0, 1, 0, 0, 0]]), change_cost=np.array([7.0])
    )
    assert score(problem, np.array([[[1, 0, 1, 0, 1, 0]]])).fitness.tolist() == [1800 + 2 * 7]
