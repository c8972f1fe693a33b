from dataclasses import replace

import numpy as np
import pytest

from builders import at, make_terminal
from gui_tools import CHEAPEST, CHEAPEST_COST, planned, three_ships
from quayplan.core.errors import InputError
from quayplan.core.export import notes
from quayplan.core.model.case import Replan
from quayplan.core.model.plan import Origin
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Extras, request_for_solver
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.project.solver_edits import options_of, planning_with, with_options
from quayplan.core.project.solver_runs import MOST_CURVE_POINTS, MOST_RUNS
from quayplan.core.replanning.old_plan import counts_of
from quayplan.core.solvers.curve import CurvePoint, thinned
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.studies import runs
from quayplan.core.studies.kept import same_plan

DEARER = np.array(CHEAPEST) + np.eye(3, 6, dtype=int)  # one more unit in each shift: 12 * (100 + 100 + 10)
SHORT = np.array(CHEAPEST) * [[1], [1], [0]]


def by_ship():
    return three_ships(terminal=make_terminal(handover_minutes=30))


def run_on(project, *, from_held=False, reserve=0.0, **options):
    request = request_for_solver(project, SolveOptions(**options), from_held=from_held)
    result = make_plan(replace(request, reserve=reserve, extras=Extras(record=True)))
    outcome = runs.outcome_of(project, result.plan)
    return runs.with_run(replace(project, plan=outcome.plan), result.run), result.plan, outcome


def test_a_worse_run_leaves_the_held_plan_and_says_so_but_gives_it_its_bound():
    project = planned(origin=Origin("ga"))
    worse = planned(counts=DEARER, origin=Origin("exact", lower_bound=7000.0)).plan
    outcome = runs.outcome_of(project, worse)
    assert outcome.is_set_aside
    assert outcome.sentence == "The held plan stays: it costs 7,200, and the run's plan costs 9,720."
    assert same_plan(outcome.plan, project.plan)
    assert outcome.plan.origin == Origin("ga", lower_bound=7000.0)


def test_a_cheaper_plan_that_leaves_a_ship_is_worse():
    outcome = runs.outcome_of(planned(), planned(counts=SHORT).plan)
    assert outcome.is_set_aside and outcome.plan.shift_cost == CHEAPEST_COST
    assert "the run's plan has 120 unserved" in outcome.sentence


def test_a_better_run_says_what_it_gained():
    outcome = runs.outcome_of(planned(counts=DEARER), planned().plan)
    assert not outcome.is_set_aside and outcome.plan.shift_cost == CHEAPEST_COST
    assert outcome.sentence == "The run saved 2,520 (25.93 %) on the plan before."


def test_a_dearer_plan_is_taken_for_new_inputs_or_another_reserve():
    with_reserve = planned(counts=DEARER, origin=Origin("ga", reserve=20.0)).plan
    assert runs.outcome_of(planned(), with_reserve).plan is with_reserve
    slower = replace(planned(), capacity_percent=-1.0)
    dearer = planned(slower, DEARER).plan
    assert runs.outcome_of(slower, dearer).plan is dearer


def test_one_who_plans_afresh_gets_the_cheaper_plan_whatever_it_changes():
    dearer = planned(counts=DEARER).plan
    project = three_ships(replan=Replan(at(0), counts_of(dearer), at(36), change_cost=10_000))
    held = planned(project, DEARER)
    cheaper = planned(project).plan
    assert runs.outcome_of(held, cheaper).is_set_aside
    assert runs.outcome_of(held, cheaper, changes_are_free=True).plan is cheaper


def test_a_run_that_finds_nothing_better_takes_no_credit():
    project, _plan, _outcome = run_on(three_ships(), solver="exact")
    project, plan, outcome = run_on(project, from_held=True, solver="ga")
    assert outcome.sentence == "The run started from the held plan, and found none better."
    assert notes.method(project.plan) == "Exact (MILP)"
    assert notes.method(plan) == "Genetic algorithm, starting from an earlier plan (Exact (MILP))"
    assert [run.start_cost for run in project.runs] == [None, CHEAPEST_COST]
    assert runs.run_of_held_plan(project).number == 1


def test_a_run_by_berth_never_replaces_a_plan_by_ship():
    project, held, _outcome = run_on(by_ship(), generations=2)
    project, plan, outcome = run_on(project, from_held=True, generations=2, by_berth=True)
    assert plan.spans is None and plan.origin.started_from is None
    assert outcome.is_set_aside and project.plan is held
    assert [run.is_by_ship for run in project.runs] == [True, False]


@pytest.mark.parametrize("reserve", [0.0, 30.0])
def test_each_run_s_plan_comes_back_from_the_file(tmp_path, reserve):
    project = by_ship()
    plans = []
    for options in ({}, {"solver": "ga-classic"}, {"by_berth": True}):
        project, plan, _outcome = run_on(project, reserve=reserve, generations=3, **options)
        plans.append(plan)
    save_project(project, tmp_path / "week.quayplan")
    opened = load_project(tmp_path / "week.quayplan")
    assert opened.runs == project.runs
    for run, plan in zip(opened.runs, plans, strict=True):
        again = runs.plan_of_run(opened, run)
        assert same_plan(again, plan)
        assert (again.origin, again.shift_cost) == (plan.origin, run.shift_cost)


def test_a_run_that_is_damaged_or_of_other_inputs_gives_no_plan():
    project, _plan, _outcome = run_on(by_ship(), generations=1)
    run = project.runs[0]
    strange_ship = replace(run, spans=replace(run.spans, call=run.spans.call + 7))
    for damaged in (strange_ship, replace(run, allocation=run.allocation[1:] * 0)):
        with pytest.raises(InputError, match="run 1 is damaged"):
            runs.plan_of_run(project, damaged)
    with pytest.raises(InputError, match="inputs have changed"):
        runs.plan_of_run(replace(project, capacity_percent=5.0), run)


def test_a_full_list_keeps_its_best_run_and_other_inputs_start_a_new_one():
    project, _plan, _outcome = run_on(three_ships(), generations=3)
    worse = replace(project.runs[0], plan="another", shift_cost=1e6)
    for _run in range(MOST_RUNS + 1):
        project = runs.with_run(project, worse)
    assert [run.number for run in project.runs] == [1, *range(4, MOST_RUNS + 3)]
    project = replace(project, capacity_percent=10.0)
    assert not runs.are_current(project)
    project, _plan, _outcome = run_on(project, generations=1)
    assert runs.are_current(project) and [run.number for run in project.runs] == [1]


def test_a_thinned_curve_keeps_its_ends_and_an_early_fall():
    points = [CurvePoint(k / 10, 1000.0 - min(k, 30)) for k in range(5000)]
    kept = thinned(points, MOST_CURVE_POINTS)
    assert len(kept) <= MOST_CURVE_POINTS
    assert kept[:31] == tuple(points[:31]) and kept[-1] == points[-1]
    assert max(np.diff([point.seconds for point in kept])) < 6


def test_each_solver_keeps_its_own_options():
    study = SolveOptions(solver="ga-classic", population=30)
    project = with_options(three_ships(), study)
    assert project.options == three_ships().options
    project = planning_with(project, "ga-classic")
    assert project.options == study and options_of(project, "ga") == three_ships().options
    assert planning_with(project, "ga") == with_options(three_ships(), study)
