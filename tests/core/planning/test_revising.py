"""Plan after an edit. Six ships come a day apart, so none has anything to do with another."""

from dataclasses import replace

import numpy as np
import pytest

from builders import at, make_call, make_terminal
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.model.case import ShipPin
from quayplan.core.model.plan import Origin
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import Equipment, Outage
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Approach, request_for
from quayplan.core.planning.revising import revising
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.replanning.replan import begin_replan
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.studies.generator import Traffic, generate_schedule

DAYS = np.arange(6)


@pytest.fixture(scope="module")
def project():
    """Each ship has two cranes for six hours, where one for twelve would be cheaper."""
    calls = tuple(make_call(24 * day, 24 * day + 12, 120, voyage=f"V{day}") for day in DAYS.tolist())
    project = Project(
        make_terminal(handover_minutes=30), Schedule(calls), options=SolveOptions(generations=3)
    )
    spans = Spans(DAYS, 1440 * DAYS, 1440 * DAYS + 360, np.full(6, 2), np.tile([120.0, 0, 0], (6, 1)))
    return replace(project, plan=plan_of(project.case, spans, Origin("ga")))


def with_terminal(project, **changes):
    return replace(project, terminal=replace(project.terminal, **changes))


def test_planning_afresh_forgets_the_old_plan(project):
    plan = make_plan(request_for(change_call(project, 4, discharge=300), afresh=True)).plan
    assert plan.manned[::2, 0].tolist() == [1, 1, 1, 1, 3, 1]


def test_the_calls_that_each_kind_of_news_concerns(project):
    outage = Outage(Equipment.AGV, 1, at(50), at(51))
    pin = ShipPin("Heron", "V3", "A", at(72), at(74), 1)
    for edited, touched in (
        (change_call(project, 1, arrival=at(25)), (1,)),
        (with_terminal(project, outages=(outage,)), (2,)),
        (replace(project, ship_pins=(pin,)), (3,)),
        (replace(project, schedule=Schedule(project.schedule.calls[1:])), ()),
        (with_terminal(project, handover_minutes=20), None),
    ):
        assert revising(edited.case, project.plan)[0].replan.touched == touched


def test_a_delayed_ship_starts_from_its_old_profile_at_its_new_time(project):
    _case, start = revising(change_call(project, 1, arrival=at(27), departure=at(39)).case, project.plan)
    assert [(step.time, step.cranes) for step in start.profiles[1]] == [(at(27), 2), (at(33), 0)]


def test_a_plan_for_an_assumed_terminal_is_not_held_to_once_its_fleets_are_entered(project):
    assumed = with_terminal(project, assumed=True)
    assumed = replace(assumed, plan=replace(project.plan, case=assumed.case))
    fleets = project.terminal.equipment
    entered = with_terminal(assumed, equipment=replace(fleets, agv=replace(fleets.agv, count=9)))
    assert request_for(entered).approach is Approach.AS_GIVEN
    assert request_for(change_call(assumed, 0, load=1)).approach is Approach.REVISE


@pytest.fixture(scope="module")
def busy_week():
    """Ships that share the quay, in a plan that a longer search could still improve."""
    traffic = Traffic(mean_gap_minutes=450, containers=1200)
    schedule = generate_schedule(starter_terminal(Schedule()), 4, 1, traffic)
    project = Project(starter_terminal(schedule), schedule, options=SolveOptions(generations=3))
    return replace(project, plan=make_plan(request_for(project)).plan)


@pytest.mark.parametrize("call", [2, 5, 8])
def test_a_few_more_boxes_change_only_a_ship_beside_it_and_only_to_keep_the_crews(busy_week, call):
    old = busy_week.plan
    edited = change_call(busy_week, call, load=busy_week.schedule.calls[call].load + 10)
    steady = begin_replan(edited, old.periods[0].start, Steadiness.STEADIEST)  # no saving is worth a change
    plan = make_plan(request_for(steady)).plan
    assert not plan.unserved
    changed = [other for other, steps in enumerate(plan.profiles) if steps != old.profiles[other]]
    ship = old.case.calls[call]
    others = [old.case.calls[other] for other in changed if other != call]
    assert len(others) <= 1
    assert all(other.arrival < ship.departure and ship.arrival < other.departure for other in others)
    by_kind = old.case.terminal.layout.by_kind
    assert not others or (by_kind(plan.allocation) == by_kind(old.allocation)).all()


def test_other_ships_make_room_for_one_that_cannot_manage_alone():
    """Heron has three of the four cranes, and could do with one."""
    calls = (make_call(0, 24, 240), make_call(0, 8, 80, vessel="Tern", berth="B"))
    project = Project(
        make_terminal(handover_minutes=30), Schedule(calls), options=SolveOptions(generations=6)
    )
    spans = Spans(
        np.arange(2),
        np.zeros(2, int),
        np.full(2, 480),
        np.array([3, 1]),
        np.array([[240.0, 0, 0], [80, 0, 0]]),
    )
    project = replace(project, plan=plan_of(project.case, spans, Origin("ga")))
    assert not make_plan(request_for(change_call(project, 1, discharge=230))).plan.unserved
