from dataclasses import replace
from datetime import timedelta
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from builders import make_call, make_case
from quayplan.core.check import check
from quayplan.core.instance.fleet_size import with_fleet_count
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Ending, Origin, Status
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.replanning.replan import begin_replan
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.by_berth.formulation import divide
from quayplan.core.solvers.by_berth.ga import initial_population
from quayplan.core.solvers.by_berth.ga import search as ga
from quayplan.core.solvers.by_berth.ga.search import search
from quayplan.core.solvers.by_berth.ga.tuning import Tuning
from quayplan.core.solvers.by_berth.incumbent import Incumbent
from quayplan.core.solvers.by_berth.plans import plan_of
from quayplan.core.solvers.by_berth.run import Run
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve, solve_with_others

STUDY_OPTIMUM = 114_600


@cache
def study():
    return SAMPLES[1].load().case


def week():
    case = SAMPLES[0].load().case
    return replace(case, terminal=replace(case.terminal, working_rules=None, handover_minutes=None))


@cache
def study_run():
    reports = []
    plan, others = solve_with_others(study(), SolveOptions(generations=8), on_progress=reports.append)
    return plan, others, reports


def test_the_study_is_served_near_its_optimum_with_a_true_bound():
    plan, _others, _reports = study_run()
    assert (plan.status, plan.origin.generations, plan.origin.ending) == (Status.FEASIBLE, 8, Ending.FINISHED)
    assert (
        0.9 * STUDY_OPTIMUM
        < plan.origin.lower_bound
        <= STUDY_OPTIMUM
        <= plan.shift_cost
        < 1.02 * STUDY_OPTIMUM
    )


def test_evolution_improves_on_the_seeds():
    assert study_run()[0].shift_cost < solve(study(), SolveOptions(generations=0)).shift_cost


def test_progress_never_falls_back_and_ends_on_the_plan():
    plan, _others, reports = study_run()
    assert all(a.fraction <= b.fraction for a, b in pairwise(reports))
    costs = [report.best_cost for report in reports if report.unserved == 0]
    assert costs == sorted(costs, reverse=True)
    assert (reports[-1].fraction, reports[-1].best_cost) == (1, plan.shift_cost)
    assert reports[-1].mean_cost >= plan.shift_cost


def test_the_other_plans_differ_and_keep_the_limits():
    plan, others, _reports = study_run()
    assert others
    assert all(not check(other) and (other.allocation != plan.allocation).any() for other in others)


def test_a_seed_and_a_generation_count_give_one_plan_on_any_number_of_cores():
    def planned(seed, cores):
        options = SolveOptions(seed=seed, generations=2, population=2)
        return search(Run.of(study(), options), replace(Tuning.of(options), cores=cores)).point

    first = planned(5, 1)
    assert np.array_equal(first, planned(5, 3))
    assert not np.array_equal(first, planned(6, 2))


def test_it_ends_by_itself():
    plan = solve(study(), SolveOptions(effort="quick"))
    assert (plan.origin.ending, plan.unserved) == (Ending.FINISHED, 0)
    assert plan.origin.generations >= 2


def test_a_plan_that_meets_the_bound_is_optimal_at_once():
    plan = solve(make_case(make_call(0, 24, 250)))
    assert (plan.status, plan.origin.generations, plan.gap) == (Status.OPTIMAL, 0, 0)


def test_stop_keeps_the_best_plan_so_far():
    reports = []
    plan = solve(
        study(),
        SolveOptions(generations=10_000),
        on_progress=reports.append,
        should_stop=lambda: bool(reports and reports[-1].generation),
    )
    assert (plan.origin.ending, plan.unserved) == (Ending.STOPPED, 0)
    assert plan.shift_cost <= min(report.best_cost for report in reports if report.unserved == 0)


@pytest.mark.parametrize("solver", ["ga", "exact", "exact-basic"])
def test_with_no_time_at_all_there_is_still_a_plan(solver):
    plan = solve(study(), SolveOptions(solver=solver, time_limit=0.001))
    assert (plan.origin.ending, plan.origin.proven) == (Ending.TIME_LIMIT, False)
    assert plan.unserved < 0.01 * study().containers.sum() and plan.shift_cost < 1.5 * STUDY_OPTIMUM


@pytest.mark.parametrize("variables", [100, 300, 500])
def test_a_horizon_in_segments_is_served_and_its_bound_holds(variables, monkeypatch):
    monkeypatch.setattr(ga, "_BOUND_RUN", variables)
    monkeypatch.setattr(initial_population, "_QUAY_RUN", variables // 3)
    monkeypatch.setattr(initial_population, "_WHOLE_RUN", variables // 3)
    run = Run.of(study(), SolveOptions(generations=1, population=2))
    assert len(divide(run.model, variables)) > 1
    outcome = search(run)
    plan = plan_of(run.case, run.model, outcome.point, Origin(lower_bound=outcome.lower_bound))
    assert not check(plan)
    assert plan.unserved == 0
    assert 0.6 * STUDY_OPTIMUM < plan.origin.lower_bound <= STUDY_OPTIMUM


def test_a_crowded_quay_is_served_by_the_first_generation():
    case = week()
    crowded = Case(with_fleet_count(case.terminal, Equipment.QUAY_CRANE, 7), case.schedule)
    assert solve(crowded, SolveOptions(), should_stop=lambda: True).unserved > 0  # at an even pace
    assert solve(crowded, SolveOptions(generations=0, population=2)).unserved == 0


def test_a_replan_first_mends_the_old_plan_around_the_ship_that_moved():
    case = week()
    plan = solve(case, SolveOptions(generations=0))
    call, late = case.schedule.calls[10], timedelta(hours=8)
    project = Project(case.terminal, case.schedule, plan=plan)
    project = change_call(project, 10, arrival=call.arrival + late, departure=call.departure + late)
    moved = begin_replan(project, case.periods[3].start).case
    run = Run.of(moved, SolveOptions())
    ga_run = ga.Search(run, Tuning.of(run.options), Incumbent(run), run.interrupted)
    with ga_run.pool:
        ga_run.whole.adopt(run.known_points(bool)[0])
        before = ga_run.whole.best
        ga_run.whole.mend()
    after = ga_run.whole.best
    assert after.rank.unserved < 0.1 * before.rank.unserved
    changed = (after.point != before.point)[run.model.variables.counts].any(axis=1)
    assert not changed[: case.period_at(call.arrival) - 9].any() and changed.sum() <= 12


def test_crossover_alone_improves_on_the_seeds():
    run = Run.of(study(), SolveOptions(seed=1))
    tuning = replace(Tuning.of(run.options), population=4, mutation_rate=0, mutation=False, cores=1)
    ga_run = ga.Search(run, tuning, Incumbent(run), run.interrupted)
    with ga_run.pool:
        ga_run.whole.seed([(initial_population.even_start(ga_run.whole.level), False)] * 4)
        before = ga_run.whole.best.rank
        ga_run.whole.breed()
    assert ga_run.whole.best.rank < before


def test_branch_and_bound_serves_a_ship_that_breeding_leaves_short(monkeypatch):
    """The first members man nothing, and have no children."""
    run = Run.of(make_case(make_call(0, 24, 250), make_call(6, 18, 0, 200, berth="B")), SolveOptions())
    ga_run = ga.Search(run, Tuning.of(run.options), Incumbent(run), run.interrupted)
    quay = ga_run.quay.level.model
    nothing = quay.point(quay.problem.lower)
    monkeypatch.setattr(ga_run.quay, "seed", lambda _starts: ga_run.quay.adopt(nothing))
    monkeypatch.setattr(ga_run.quay, "_offspring", lambda _rescue_rate: ())
    with ga_run.pool:
        ga_run.start()
    assert (ga_run.quay.history[0].unserved, ga_run.quay.best.rank.unserved) == (450, 0)
