import time
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from builders import make_call, make_case
from quayplan.core.model.plan import Ending
from quayplan.core.samples import table_1_case
from quayplan.core.solvers.by_berth import run
from quayplan.core.solvers.by_berth.classic import search as classic
from quayplan.core.solvers.by_berth.classic.fitness import score
from quayplan.core.solvers.by_berth.classic.search import search
from quayplan.core.solvers.by_berth.problem.limits_kept import allows
from quayplan.core.solvers.by_berth.run import Run
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve

CASE = make_case(make_call(2, 40, 300, 200), make_call(20, 70, 400, 300, berth="B"))


def run_of(on_progress=None, should_stop=None, **options):
    return Run.of(CASE, SolveOptions(solver="ga-classic", **options), None, on_progress, should_stop)


def allocation(outcome):
    return run_of().model.counts(outcome.point)


def reports_of(**options):
    reports = []
    return search(run_of(reports.append, **options)), reports


def test_it_runs_the_studys_fifty_generations_and_gains():
    outcome, reports = reports_of()
    assert (outcome.generations, outcome.ending, outcome.proven) == (50, Ending.FINISHED, False)
    assert [report.generation for report in reports] == list(range(51))
    assert (reports[0].fraction, reports[-1].fraction, reports[-1].unserved) == (0, 1, 0)
    assert reports[-1].best_cost == run_of().problem.shift_cost(allocation(outcome)) < reports[0].best_cost
    assert reports[-1].mean_cost < reports[0].mean_cost


def test_the_best_is_never_lost():
    _outcome, reports = reports_of(mutation_rate=1, population=5)
    for before, after in pairwise(reports):
        gained = (after.unserved, after.best_cost) < (before.unserved, before.best_cost)
        assert gained or after.allocation is before.allocation


def test_the_seed_decides_the_plan():
    one, again, other = (allocation(reports_of(seed=seed, generations=5)[0]) for seed in (1, 1, 2))
    assert np.array_equal(one, again)
    assert not np.array_equal(one, other)


@pytest.mark.parametrize("generations", [0, 3])
def test_generations_are_counted(generations):
    outcome, reports = reports_of(generations=generations, population=3)
    assert (outcome.generations, len(reports)) == (generations, generations + 1)


def test_two_individuals_with_no_mutation_only_swap_periods():
    _outcome, reports = reports_of(population=2, mutation_rate=0)
    assert [report.mean_cost for report in reports] == pytest.approx([reports[0].mean_cost] * 51)


def test_stop_keeps_the_best_so_far():
    reports = []
    outcome = search(run_of(reports.append, lambda: len(reports) == 4))
    assert (outcome.ending, outcome.generations) == (Ending.STOPPED, 3)
    assert np.array_equal(allocation(outcome), reports[-1].allocation)


def test_a_spent_time_limit_still_gives_a_plan():
    outcome = search(replace(run_of(time_limit=1), began=time.perf_counter() - 2))
    assert (outcome.ending, allocation(outcome).shape) == (Ending.TIME_LIMIT, (6, 6))


@pytest.mark.parametrize("generations", [0, 2])
def test_a_long_generation_is_given_up_after_stop(generations, monkeypatch):
    reports = []
    scored = []

    def scoring(*arguments):
        scored.append(None)
        return score(*arguments)

    monkeypatch.setattr(run, "_AFTER_STOP", -1.0)
    monkeypatch.setattr(classic, "score", scoring)
    outcome = search(run_of(reports.append, lambda: len(scored) > generations))
    assert (outcome.ending, len(reports)) == (Ending.STOPPED, generations)
    assert allows(run_of().problem, allocation(outcome))


def test_the_fitness_that_is_reported_only_falls_while_the_cost_alone_goes_up_and_down():
    reports = []
    solve(
        replace(table_1_case(), capacity_percent=100),
        SolveOptions(solver="ga-classic"),
        on_progress=reports.append,
    )
    fitness = [report.fitness for report in reports]
    assert fitness == sorted(fitness, reverse=True) and fitness[0] > 1000 * fitness[-1]
    assert fitness[-1] == reports[-1].best_cost == 330_120
    assert any(np.diff([report.best_cost for report in reports]) > 0)
    assert all(report.mean_fitness >= report.fitness for report in reports)


@pytest.mark.parametrize(
    "changed", [{"population": 20}, {"crossover_rate": 0.9}, {"mutation_rate": 0.2}, {"seed": 1}]
)
def test_each_setting_counts_and_the_same_settings_repeat_the_plan(changed):
    case = replace(table_1_case(), capacity_percent=100)
    usual = SolveOptions(solver="ga-classic", generations=4)
    first, again, other = (solve(case, options) for options in (*[replace(usual, **changed)] * 2, usual))
    assert np.array_equal(first.allocation, again.allocation)
    assert not np.array_equal(first.allocation, other.allocation)


def test_a_plan_to_start_from_is_in_the_first_generation():
    case = replace(table_1_case(), capacity_percent=100)
    held = solve(case, SolveOptions(solver="ga-classic"))
    reports = []
    solve(
        case, SolveOptions(solver="ga-classic", seed=1, generations=0), start=held, on_progress=reports.append
    )
    assert reports[0].fitness == held.shift_cost
