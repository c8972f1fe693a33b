from dataclasses import replace
from datetime import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from builders import at, make_call, make_terminal
from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.model.case import Pin
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Equipment, Shift, TimeModel
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.replanning.changes import plan_changes
from quayplan.core.replanning.crew_changes import changes_summary, shift_changes
from quayplan.core.replanning.merge import merge_newer
from quayplan.core.replanning.replan import (
    begin_replan,
    end_replan,
    estimate_work,
    suggested_start,
)
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.replanning.work_done import Basis
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import solve
from quayplan.core.studies.generator import Traffic, generate_schedule
from replanning import EGRET, HERON, planned, with_calls


def work(project, hours):
    return {item.call: (sum(item.done), item.basis) for item in estimate_work(project, at(hours))}


def replanned(project, hours, *more):
    project = begin_replan(project, at(hours), *more)
    return replace(project, plan=rule_of_thumb(project.case))


def test_work_done_comes_from_the_old_plans_moves():
    assert work(planned(), 12) == {0: (120, Basis.PLANNED)}
    assert work(planned(), 30) == {0: (240, Basis.LEFT), 1: (120, Basis.PLANNED)}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"departure": at(10), "discharge": 300}, {0: (300, Basis.LEFT)}),
        ({"arrival": at(12)}, {}),
        ({"arrival": at(9)}, {0: (30, Basis.LATE)}),
        ({"arrival": at(-5)}, {0: (120, Basis.EARLY)}),
        ({"arrival": at(-5), "departure": at(19)}, {0: (170, Basis.EARLY)}),
        ({"departure": at(16)}, {0: (120, Basis.EARLY)}),
        ({"discharge": 50}, {0: (39, Basis.STAYS)}),
        ({"discharge": 100, "load": 140}, {0: (120, Basis.PLANNED)}),
        ({"vessel": "Stork", "voyage": "S1"}, {0: (120, Basis.ASSUMED)}),
    ],
    ids=[
        "left early",
        "not here yet",
        "late",
        "waited",
        "early",
        "leaves sooner",
        "fewer",
        "other yards",
        "new",
    ],
)
def test_the_newer_schedule_decides_what_can_have_been_done(changes, expected):
    assert work(with_calls(planned(), replace(HERON, **changes), EGRET), 12) == expected


def test_a_ship_that_left_early_is_no_shortfall():
    assert not replanned(with_calls(planned(), replace(HERON, departure=at(10)), EGRET), 12).plan.unserved


def test_a_ship_whose_whole_stay_slid_has_been_worked_since_it_came():
    project = with_calls(planned(), replace(HERON, arrival=at(20), departure=at(44)), EGRET)
    assert work(project, 36)[0] == (160, Basis.LATE)


def test_a_correction_changes_the_work_left_and_is_remembered():
    (estimate,) = estimate_work(planned(), at(12))
    project = replanned(planned(), 12, None, [estimate.corrected(0)])
    assert project.plan.units(Equipment.QUAY_CRANE)[:2, 0].tolist() == [1, 2]
    assert work(project, 12) == {0: (0, Basis.ENTERED)}
    with pytest.raises(InputError, match="from 0 to the call's 240"):
        estimate.corrected(241)


@given(st.integers(0, 99), st.integers(-5, 60), st.sampled_from(TimeModel), st.sampled_from([0, 45]))
def test_with_no_news_the_old_crews_still_finish_every_ship(seed, hours, model, margin):
    terminal = make_terminal(time_model=model, start_margin_minutes=margin, finish_margin_minutes=margin)
    project = planned(*generate_schedule(terminal, 4, seed, Traffic(containers=170)).calls, terminal=terminal)
    start = min(at(hours), project.schedule.calls[-1].arrival)
    plan = begin_replan(project, start).current_plan
    assert (check(plan), plan_changes(plan)) == ([], ())
    assert plan.unserved <= project.plan.unserved + 1e-6


def test_the_past_and_the_pins_hold_and_a_dear_change_is_not_made():
    pin = Pin(Equipment.AGV, "B", at(36), 5)
    project = replace(with_calls(planned(), HERON, replace(EGRET, discharge=240)), pins=(pin,))
    plans = {}
    for cost in (0, 10_000):
        case = begin_replan(project, at(12), cost).case
        plans[cost] = solve(case, SolveOptions(generations=5))
        assert (plans[cost].allocation[0] == project.plan.allocation[0]).all()
    assert [(c.resource.equipment, c.old, c.new) for c in plan_changes(plans[10_000])] == [
        (Equipment.AGV, 2, 5)
    ]
    assert plans[0].shift_cost < plans[10_000].shift_cost


def test_changes_are_listed_by_shift_and_new_shifts_are_not_changes():
    plan = replanned(
        with_calls(planned(), HERON, replace(EGRET, arrival=at(36), departure=at(60))), 12, 7
    ).plan
    (shift,) = shift_changes(plan)
    assert shift.period.start == at(24)
    assert shift.other_lines(every_place=True) == [
        "Quay cranes: B (2 → 0)",
        "AGVs: B (2 → 0)",
        "Yard cranes: In1 (2 → 0)",
    ]
    assert "Yard cranes × 2. The changes cost 42, on top of the shift cost. 1 shift after" in changes_summary(
        plan
    )


def test_crews_for_a_cancelled_last_ship_are_stood_down():
    plan = replanned(with_calls(planned(), HERON), 12).plan
    assert [shift.period.start for shift in shift_changes(plan)] == [at(24), at(36)]


def test_a_second_replan_builds_on_the_first():
    first = replanned(with_calls(planned(), replace(HERON, discharge=360), EGRET), 12)
    assert work(first, 18) == {0: (120 + 120, Basis.PLANNED)}
    assert len(plan_changes(first.plan)) == 3
    assert len(plan_changes(replanned(first, 12).plan)) == 3  # the same time adjusts the same re-plan
    assert plan_changes(replanned(first, 24).plan) == ()
    with pytest.raises(InputError, match="already re-planned"):
        begin_replan(first, at(6))


def test_a_ship_thought_to_have_left_is_not_finished_when_it_turns_out_to_be_there():
    first = replanned(planned(), 24)
    project = merge_newer(first, Schedule((replace(HERON, departure=at(48)), EGRET))).applied()
    assert work(project, 24) == {0: (120, Basis.ASSUMED)}


def test_ending_gives_back_the_plain_case_and_keeps_the_past():
    ended = end_replan(begin_replan(planned(), at(12)))
    assert (ended.case, ended.past.until) == (planned().case, at(12))


def test_a_replan_lives_in_the_project_file(tmp_path):
    project = replanned(planned(), 18, 25)
    save_project(project, tmp_path / "week.quayplan")
    assert load_project(tmp_path / "week.quayplan") == project


def test_what_cannot_be_replanned_is_refused():
    with pytest.raises(InputError, match="no plan"):
        begin_replan(replace(planned(), plan=None), at(12))
    with pytest.raises(InputError, match="last ship leaves"):
        begin_replan(planned(), at(48))
    with pytest.raises(InputError, match="shifts have changed"):
        begin_replan(replace(planned(), terminal=make_terminal(shifts=(Shift("All day", time(6)),))), at(12))


def test_the_suggested_time():
    assert suggested_start(planned(), now=at(13)) == at(24)
    later = with_calls(planned(), HERON, replace(EGRET, load=10), make_call(50, 60, vessel="Stork"))
    assert suggested_start(later, now=at(1000)) == at(24)


def test_the_default_change_cost_is_two_hours_of_the_average_unit():
    assert Steadiness.USUAL.cost(make_terminal()) == 2 * (4 * 100 + 8 * 10 + 6 * 40) / 18


def test_a_pin_in_the_past_does_not_leave_the_replan_out_of_date():
    project = replanned(replace(planned(), pins=(Pin(Equipment.AGV, "A", at(0), 5),)), 12)
    assert project.plan.units(Equipment.AGV)[0, 0] == 1
    assert not project.is_out_of_date(project.plan)


def test_the_past_is_remembered_while_no_ship_reaches_back_to_it():
    slipped = replanned(with_calls(planned(), replace(HERON, arrival=at(13)), EGRET), 12)
    assert slipped.plan.periods[0].start == at(12)
    back = replanned(with_calls(slipped, HERON, EGRET), 24)
    assert back.plan.allocation[0].tolist() == planned().plan.allocation[0].tolist()


@pytest.mark.parametrize("solver", ["ga", "exact"])
def test_with_no_news_a_best_plan_stays_as_it_is_twice_over(solver):
    options, project = SolveOptions(solver=solver, generations=1), planned()
    for hours in (12, 30):
        project = begin_replan(project, at(hours))
        project = replace(project, plan=solve(project.case, options))
        assert project.plan.allocation.tolist() == planned().plan.allocation.tolist()
