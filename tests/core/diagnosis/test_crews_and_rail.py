"""Crews, reach, a ship's length and hand-overs. A gang moves 120 containers a shift, and costs 1,800."""

from dataclasses import replace
from datetime import time

import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.check import check
from quayplan.core.diagnosis.cannot_fit import calls_that_cannot_fit
from quayplan.core.diagnosis.explain import explain
from quayplan.core.diagnosis.remedies import find_remedies
from quayplan.core.instance.limits import LimitKind
from quayplan.core.model.case import Pin
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Berth, Equipment, Outage, Shift
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.project.project import Project
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb

QUAY, FLEETS = Equipment.QUAY_CRANE, make_terminal().equipment
IN_TURN = make_call(0, 6, 200), make_call(6, 12, 200, vessel="Egret", berth="B")  # four cranes each


def short(*calls, **terminal):
    return rule_of_thumb(make_case(*calls, terminal=make_terminal(**terminal)))


def test_crews_are_the_cause_and_more_are_called_for_that_shift_alone():
    shifts = Shift("First", time(0), crews=Crews(Crew(1, 2))), Shift("Second", time(12))
    holiday = CalendarEntry(("mon",), cost_factor=2, crews=Crews(agv=Crew(1)))
    plan = short(make_call(discharge=360), shifts=shifts, calendar=(holiday,))
    assert "Quay cranes with a crew (2)" in calls_that_cannot_fit(plan.case)[0]
    assert [cause.text for cause in explain(plan)[0]] == [
        "Crews can be had for only 2 of the quay cranes in Mon 01-05 First."
    ]
    remedy = find_remedies(plan)[0]
    assert (remedy.text, remedy.price) == (
        "Find 1 more crew for the quay cranes in Mon 01-05 First.",
        2 * 1800,
    )
    terminal = remedy.plan.case.terminal
    assert [terminal.crew(QUAY, shifts[0], at(hours).date()).most for hours in (0, 168)] == [3, 2]
    assert terminal.crew(Equipment.AGV, shifts[0], at(0).date()) == Crew(1)


def test_a_larger_fleet_brings_its_crews():
    shifts = Shift("First", time(0), crews=Crews(Crew(most=4))), Shift("Second", time(12))
    plan = short(make_call(discharge=600), shifts=shifts)
    assert [cause.binding for cause in explain(plan)[0]] == [LimitKind.FLEET]
    remedy = find_remedies(plan)[-1]
    assert (remedy.buys_equipment, remedy.crews) == (True, ((QUAY, 0, 1),))


def test_reach_is_the_cause_and_the_crane_is_added_where_it_reaches():
    rail = (QuayCrane("QC1", "A", "A"), *(QuayCrane(f"QC{n}", "B", "B") for n in (2, 3, 4)))
    plan = short(make_call(discharge=240), quay_cranes=rail)
    assert explain(plan)[0][0].text.startswith("Only 1 of the quay cranes can reach A, and none is free")
    remedy = find_remedies(plan)[-1]
    assert "1 more (4 → 5). The new one, QC5, would reach A." in remedy.text
    assert check(remedy.plan, names=True) == []


@pytest.mark.parametrize("rail", [(), tuple(QuayCrane(name) for name in "1234")], ids=["numbered", "named"])
def test_a_stuck_crane_is_named_and_one_more_goes_on_the_right_side_of_it(rail):
    stuck = Outage(QUAY, 1, at(0), at(5), crane="2", stuck_at="B")
    plan = short(make_call(discharge=240), quay_cranes=rail, outages=(stuck,))
    assert (
        explain(plan)[0][0].text
        == "Crane 2 is stuck at B, so only 1 of the quay cranes can reach A in Mon 01-05 First."
    )
    remedy = find_remedies(plan)[-1]
    assert (remedy.plan.case.terminal.crane_names, remedy.plan.unserved) == (tuple("51234"), 0)


def test_no_more_cranes_are_advised_than_fit_beside_the_ship():
    plan = short(make_call(discharge=300, length=90))
    assert "on Heron at a time (2)" in calls_that_cannot_fit(plan.case)[0]
    assert explain(plan)[0][0].text.startswith("The ship is 90 m long, so no more quay cranes than 2 fit")
    assert [remedy.delays for remedy in find_remedies(plan)] == [((0, 3),)]


def test_a_fleet_goes_by_the_terminals_own_name():
    plan = short(
        make_call(discharge=240), equipment=replace(FLEETS, agv=replace(FLEETS.agv, count=1, name="YT"))
    )
    assert explain(plan)[0][0].text.startswith("The terminal runs out of YT")
    assert find_remedies(plan)[-1].text.startswith("YT in the fleet: 1 more")


@pytest.mark.parametrize(
    ("calls", "terminal"),
    [
        (IN_TURN, {}),
        ((make_call(discharge=300, length=90),), {}),
        ((make_call(discharge=300, max_cranes=2),), {}),
        ((make_call(discharge=300),), {"berths": (Berth("A", 2), Berth("B"))}),
        ((make_call(discharge=480),), {"outages": (Outage(QUAY, 1, at(0), at(5)),)}),
        ((make_call(discharge=300),), {"calendar": (CalendarEntry(("mon",), crews=Crews(Crew(most=2))),)}),
    ],
    ids=["fleet", "length", "vessel", "berth", "outage", "crews"],
)
def test_renamed_quay_cranes_are_never_called_cranes(calls, terminal):
    plan = short(
        *calls, equipment=replace(FLEETS, quay_crane=replace(FLEETS.quay_crane, name="STS")), **terminal
    )
    causes = [each[0].text for each in explain(plan).values()]
    assert causes and all("STS" in cause for cause in causes)
    assert not [text for text in (*causes, *(r.text for r in find_remedies(plan))) if "crane" in text.lower()]


def test_hand_overs_are_the_first_remedy_where_they_save_the_ship():
    plan = short(*IN_TURN)
    first, *others = find_remedies(plan)
    assert (first.switches_on_handovers, first.plan.unserved, check(first.plan)) == (True, 0, [])
    assert {each.from_berth for each in first.plan.handovers} == {"A"}
    assert any(other.buys_equipment for other in others)
    project = first.applied(Project(plan.case.terminal, plan.case.schedule, plan=plan))
    assert (project.terminal.handover_minutes, project.is_out_of_date(project.plan)) == (30, False)


def test_hand_overs_are_also_a_remedy_for_a_plan_by_ship_without_them():
    first, *_others = find_remedies(short(*IN_TURN, working_rules=WorkingRules()))
    assert (first.switches_on_handovers, first.plan.unserved, check(first.plan)) == (True, 0, [])


def test_a_ship_that_cranes_can_be_handed_to_is_not_flagged_for_a_pin_at_its_berth():
    pins = (Pin(QUAY, "B", at(0), 0),)
    assert calls_that_cannot_fit(make_case(IN_TURN[1], pins=pins))
    assert not calls_that_cannot_fit(
        make_case(IN_TURN[1], terminal=make_terminal(handover_minutes=30), pins=pins)
    )
