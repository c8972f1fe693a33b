"""A re-plan within a shift of a plan by ship. One crane moves 10 containers an hour, and a shift has 12."""

from dataclasses import replace
from datetime import time

import pytest

from builders import at, make_call, make_terminal
from quayplan.core.check import Rule, check
from quayplan.core.cranes.work import crane_work
from quayplan.core.diagnosis.explain import explain
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.orders import Order
from quayplan.core.model.plan import Origin
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Equipment, Fleet, Outage, Shift
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.orders.placing import place_orders
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import request_for
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.replanning.crane_changes import crane_changes
from quayplan.core.replanning.replan import begin_replan, estimate_work, unused_returns
from quayplan.core.replanning.work_done import Basis
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.options import SolveOptions
from replanning import solved

CRANES = tuple(QuayCrane(f"QC{number}") for number in range(1, 5))


def project_of(*calls, **terminal):
    terminal = make_terminal(**{"quay_cranes": CRANES, "handover_minutes": 30, **terminal})
    return solved(Project(terminal, Schedule(calls), options=SolveOptions(generations=2)))


def replanned(project, hour, corrections=()):
    plan = make_plan(request_for(begin_replan(project, at(hour), corrections=corrections))).plan
    assert not check(plan, names=True)
    return plan


def with_outage(project, *outage, **more):
    return replace(project, terminal=replace(project.terminal, outages=(Outage(*outage, **more),)))


def steps(plan, call=0):
    return [(step.time, step.cranes) for step in plan.profiles[call]]


def test_nobody_is_called_for_a_shift_that_has_begun():
    plan = replanned(change_call(project_of(make_call(0, 12, 120)), 0, discharge=200), 6)
    assert (plan.manned.tolist(), plan.unserved) == ([[1, 1, 1]], pytest.approx(80))


@pytest.mark.parametrize("handover", [None, 30])
@pytest.mark.parametrize("how", ["ordered", "rostered"])
def test_idle_crews_of_the_running_shift_are_put_to_work_at_no_cost(how, handover):
    crews = Crews(Crew(2), Crew(2), Crew(2)) if how == "rostered" else None
    shifts = Shift("First", time(0), crews=crews), Shift("Second", time(12))
    call = make_call(0, 12, 120, max_cranes=1)
    project = project_of(call, shifts=shifts, handover_minutes=handover, working_rules=USUAL_RULES)
    if how == "ordered":
        project = place_orders(project, [Order(at(0), 2, 2, 2, at(-9))])
    plan = replanned(change_call(project, 0, discharge=200, max_cranes=4), 6)
    assert (plan.manned.tolist(), plan.unserved) == ([[2, 2, 2]], pytest.approx(20))
    assert plan.shift_cost == project.plan.shift_cost
    assert Rule.CREWS in {
        violation.rule for violation in check(replace(plan, allocation=plan.allocation * 2))
    }


def test_gangs_go_from_a_ship_that_is_ahead_to_one_that_is_behind_after_a_handover():
    calls = make_call(0, 12, 240), make_call(0, 12, 120, vessel="Tern", berth="B")
    project = project_of(*calls, working_rules=USUAL_RULES)
    heron, tern = estimate_work(project, at(6))
    plan = replanned(project, 6, [heron.with_left(60, 0), tern.with_left(115, 0)])
    assert (plan.manned[0, 0], plan.unserved, plan.bent) == (3, 0, 0)
    assert steps(plan, 1) == [(at(6), 1), (at(6.5), 2), (at(12), 0)]
    assert [(change.time, change.sentence) for change in crane_changes(plan)] == [
        (at(6), "Works Tern (B) from 06:30 to 12:00, instead of Heron (A).")
    ]


def test_the_checker_refuses_a_gang_that_changes_ship_in_no_time_as_the_replan_starts():
    project = project_of(make_call(0, 12, 120))
    newer = Schedule((make_call(0, 6, 60), make_call(6, 12, 60, vessel="Tern", berth="B")))
    plan = replanned(replace(project, schedule=newer), 6)
    assert (steps(plan, 1), plan.unserved) == ([(at(6.5), 1), (at(12), 0)], pytest.approx(5))
    at_once = plan_of(plan.case, replace(plan.spans, start=plan.spans.start - 30), Origin())
    assert check(at_once)


@pytest.mark.parametrize(("starts", "ends", "unserved"), [(9, 20, 30), (6, 20, 60), (4, 20, 80), (2, 5, 30)])
def test_an_outage_takes_its_crane_from_when_it_starts(starts, ends, unserved):
    project = with_outage(
        project_of(make_call(0, 12, 480)), Equipment.QUAY_CRANE, 1, at(starts), at(ends), crane="QC2"
    )
    plan = replanned(project, 6)
    assert plan.unserved == pytest.approx(unserved)
    worked = [(spell.start, spell.end) for spell in crane_work(plan).spells if spell.crane == "QC2"]
    assert worked == {9: [(at(6), at(9))], 2: [(at(6), at(12))]}.get(starts, [])
    assert estimate_work(project, at(6))[0].basis == (Basis.BREAKDOWN if starts < 6 else Basis.PLANNED)


@pytest.mark.parametrize("kind", [Equipment.AGV, Equipment.YARD_CRANE])
def test_an_outage_takes_vehicles_and_yard_cranes_too(kind):
    fleets = replace(make_terminal().equipment, **{kind: Fleet(2, 10, 10, 0)})
    project = with_outage(project_of(make_call(0, 12, 240), equipment=fleets), kind, 1, at(9), at(20))
    assert replanned(project, 6).unserved == pytest.approx(30)


def test_a_gang_whose_crane_breaks_down_takes_a_spare_one():
    project = project_of(make_call(0, 12, 120))
    (broken,) = crane_work(project.plan).cranes_of(0, 0)
    plan = replanned(with_outage(project, Equipment.QUAY_CRANE, 1, at(8), at(20), crane=broken), 6)
    changes = {change.crane == broken: change.sentence for change in crane_changes(plan)}
    assert not plan.unserved
    assert changes == {
        True: "Is out, and does not work Heron (A) from 08:00 to 12:00.",
        False: "Works Heron (A) from 08:00 to 12:00.",
    }


def test_a_berth_is_worked_until_an_outage_closes_it_and_that_bends_no_rule():
    fleets = replace(make_terminal().equipment, quay_crane=Fleet(1, 10, 100, 0))
    project = project_of(make_call(0, 24, 240), quay_cranes=(), equipment=fleets, working_rules=USUAL_RULES)
    plan = replanned(with_outage(project, Equipment.QUAY_CRANE, 1, at(9), at(12), crane="1"), 6)
    assert steps(plan) == [(at(6), 1), (at(9), 0), (at(12), 1), (at(24), 0)]
    assert (plan.unserved, plan.bent) == (pytest.approx(30), 0)
    causes = [cause.text for cause in explain(plan)[0]]
    assert causes and not any("pin" in cause.lower() for cause in causes)


def test_a_crane_that_is_back_is_named_and_goes_to_work_at_the_next_search():
    calls = make_call(0, 12, 480), make_call(48, 60, vessel="Tern")
    broken = with_outage(project_of(*calls), Equipment.QUAY_CRANE, 1, at(2), at(5), crane="QC2")
    project = begin_replan(broken, at(2))
    project = replace(project, plan=make_plan(request_for(project)).plan)
    assert project.plan.unserved == pytest.approx(100)
    assert unused_returns(project, at(4)) == []
    assert unused_returns(project, at(6))[0].startswith("QC2 is back since 05:00.")
    assert replanned(change_call(project, 1, load=5), 6).unserved == pytest.approx(40)
