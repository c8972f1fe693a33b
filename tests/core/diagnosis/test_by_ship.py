"""Shortfalls of plans by ship. A unit moves 120 containers a shift: 4 quay cranes, 8 AGVs, 6 yard cranes."""

from dataclasses import replace
from datetime import time

import numpy as np
import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.check import check
from quayplan.core.diagnosis.cannot_fit import calls_that_cannot_fit, containers_that_cannot_fit
from quayplan.core.diagnosis.explain import explain
from quayplan.core.diagnosis.obstacles import Hindrance
from quayplan.core.diagnosis.proof import with_proof
from quayplan.core.diagnosis.remedies import find_remedies
from quayplan.core.errors import InputError
from quayplan.core.instance.limits import LimitKind
from quayplan.core.model.case import CrewPin, Pin, Replan, ShipPin
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.orders import Order
from quayplan.core.model.rail import Handover, QuayCrane
from quayplan.core.model.terminal import (
    Berth,
    CraneGroup,
    Equipment,
    Fleet,
    Outage,
    Shift,
    Vessel,
    Yard,
    YardKind,
)
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Request
from quayplan.core.project.project import Project
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.reserve import add_reserve
from quayplan.core.wording import verdict
from random_ship_cases import random_ship_case
from ship_plans import planned_by_hand

QUAY = Equipment.QUAY_CRANE
FLEETS = make_terminal().equipment
EGRET = make_call(0, 24, 480, vessel="Egret", berth="B")


def by_ship(*calls, **terminal):
    return make_case(*calls, terminal=make_terminal(handover_minutes=30, **terminal))


def one_ship(containers, **terminal):
    return by_ship(make_call(discharge=containers), **terminal)


def applied(remedy):
    case = remedy.given.case
    pins = {"pins": case.pins, "ship_pins": case.ship_pins, "crew_pins": case.crew_pins}
    return remedy.applied(Project(case.terminal, case.schedule, plan=remedy.given, **pins))


TWO_BLOCKS = (Yard("In1", YardKind.IN, max_cranes=1), Yard("In2", YardKind.IN), Yard("Out1", YardKind.OUT))
RAIL = (QuayCrane("QC1", "A", "A"), *(QuayCrane(f"QC{n}", "B", "B") for n in (2, 3, 4)))
TWO_GANGS = (Shift("First", time(0), crews=Crews(Crew(1, 2))), Shift("Second", time(12)))

# The case; what is left; words of the cause; the start of the remedy that raises a limit; hours later.
SINGLE = {
    "fleet": (one_ship(600), 120, "runs out of quay cranes", "Quay cranes in the fleet: 1 more (4 → 5).", 3),
    "own limit": (
        one_ship(250, vessels=(Vessel("Heron", max_cranes=2),)),
        10,
        "its limit is 2 at a time",
        "Quay cranes on Heron at a time: 1 more (2 → 3).",
        1,
    ),
    "own rate": (
        one_ship(300, vessels=(Vessel("Heron", moves_per_hour=5),)),
        60,
        "runs out of quay cranes",
        "Quay cranes in the fleet: 1 more (4 → 5).",
        3,
    ),
    "berth": (
        one_ship(360, berths=(Berth("A", 2), Berth("B"))),
        120,
        "Berth A has no room",
        "Quay cranes at berth A: 1 more (2 → 3).",
        6,
    ),
    "reach": (
        one_ship(150, quay_cranes=RAIL),
        30,
        "Only 1 of the quay cranes can reach A",
        "Quay cranes in the fleet: 1 more (4 → 5). The new one, QC5, would reach A.",
        3,
    ),
    "gangs": (
        one_ship(360, shifts=TWO_GANGS),
        120,
        "Crews can be had for only 2 of the quay cranes",
        "Find 1 more crew for the quay cranes in Mon 01-05 First.",
        3,
    ),
    "tractors": (
        one_ship(300, equipment=replace(FLEETS, agv=Fleet(2, 10, 10, 2, name="YT"))),
        60,
        "runs out of YT",
        "YT in the fleet: 1 more (2 → 3).",
        3,
    ),
    "a yard under the even draw": (
        one_ship(300, yards=TWO_BLOCKS),
        60,
        "its limit is 1. A ship draws evenly on its yards",
        "Yard cranes in In1: 1 more (1 → 2).",
        3,
    ),
    "group": (
        one_ship(360, yard_crane_groups=(CraneGroup("G", ("In1",), 2),)),
        120,
        "Group G runs out of yard cranes",
        "Yard cranes of group G: 1 more (2 → 3).",
        6,
    ),
    "outage": (
        one_ship(120, outages=(Outage(QUAY, 4, at(1), at(2)),)),
        120,
        "An outage leaves none of the quay cranes",
        "Quay cranes in the fleet: 1 more (4 → 5).",
        3,
    ),
}


@pytest.mark.parametrize(("case", "left", "cause", "raised", "hours"), SINGLE.values(), ids=SINGLE)
def test_each_limit_is_proven_named_and_remedied(case, left, cause, raised, hours):
    plan = rule_of_thumb(case)
    assert (plan.short_calls, containers_that_cannot_fit(case)) == ({0: left}, pytest.approx(left))
    assert cause in explain(plan)[0][0].text
    remedies = find_remedies(plan)
    assert [remedy.text[: len(raised)] for remedy in remedies if not remedy.delays] == [raised]
    assert [remedy.delays for remedy in remedies if remedy.delays] == [((0, hours),)]
    for remedy in remedies:
        assert (remedy.plan.unserved, check(remedy.plan)) == (0, [])
        assert applied(remedy).current_plan.origin.solver == "remedy"


def test_a_ship_that_is_worked_faster_than_most_is_not_flagged():
    assert not calls_that_cannot_fit(one_ship(600, vessels=(Vessel("Heron", moves_per_hour=13),)))


def test_ships_that_fit_alone_but_not_together_are_proven_short_by_the_relaxation():
    case = by_ship(make_call(discharge=300), make_call(0, 12, 0, 240, vessel="Egret", berth="B"))
    assert not calls_that_cannot_fit(case)
    assert with_proof(rule_of_thumb(case)).origin.least_unserved == pytest.approx(60)


@pytest.mark.parametrize("handover_minutes", [None, 30])
def test_no_summary_hopes_for_a_ship_that_cannot_fit_however_soon_the_run_is_stopped(handover_minutes):
    case = make_case(make_call(discharge=600), terminal=make_terminal(handover_minutes=handover_minutes))
    plan = make_plan(Request(case), should_stop=lambda: True).plan
    assert "every plan leaves at least 120 containers" in verdict.quality(plan)


def test_the_ships_own_pin_is_the_cause_and_is_the_only_one_freed():
    own = ShipPin("Heron", "", "A", at(0), at(12), 1)
    other = ShipPin("Egret", "", "B", at(0), at(24), 2)
    plan = rule_of_thumb(replace(by_ship(make_call(discharge=240), EGRET), ship_pins=(other, own)))
    assert "pinned counts" in calls_that_cannot_fit(plan.case)[0]
    assert explain(plan)[0][0].text == "A pin holds the ship's quay cranes at 1 in Mon 01-05 First."
    (freed,) = (remedy for remedy in find_remedies(plan) if remedy.unpinned)
    assert freed.text == "Free the pinned quay cranes of Heron."
    project = applied(freed)
    assert (project.ship_pins, project.current_plan.unserved) == ((other,), 0)


def test_another_ships_pin_is_named_beside_the_fleet_and_freed():
    pin = ShipPin("Egret", "", "B", at(0), at(12), 3)
    plan = rule_of_thumb(replace(by_ship(make_call(discharge=240), EGRET), ship_pins=(pin,)))
    main, pinned = explain(plan)[0]
    assert (main.binding, pinned.text) == (
        LimitKind.FLEET,
        "Pins keep quay cranes on Egret in Mon 01-05 First.",
    )
    assert [remedy.unpinned for remedy in find_remedies(plan) if remedy.unpinned] == [(pin,)]


def test_pinned_crews_are_the_cause_and_those_that_are_enough_stay():
    too_few = CrewPin(Equipment.AGV, at(0), 1)
    enough = CrewPin(QUAY, at(0), 3)
    plan = rule_of_thumb(replace(one_ship(240), crew_pins=(enough, too_few)))
    assert explain(plan)[0][0].text == "Pins hold the crews of the AGVs in Mon 01-05 First."
    (freed,) = (remedy for remedy in find_remedies(plan) if remedy.unpinned)
    assert (freed.text, applied(freed).crew_pins) == ("Release 1 pin in Mon 01-05 First.", (enough,))


def test_a_pin_by_berth_that_the_plan_has_honoured_can_be_freed_too():
    case = replace(one_ship(240), pins=(Pin(QUAY, "A", at(0), 1),))
    plan = make_plan(Request(case, SolveOptions(generations=1))).plan
    (freed,) = (remedy for remedy in find_remedies(plan) if remedy.unpinned)
    project = freed.applied(Project(case.terminal, case.schedule, pins=case.pins, plan=plan))
    assert (project.pins, project.ship_pins, project.current_plan.unserved) == ((), (), 0)


def test_a_shift_under_way_can_have_no_more_than_its_order():
    old = tuple(Pin(kind, place, at(0), 1) for kind, place in zip(Equipment, ("A", "A", "In1"), strict=True))
    case = replace(one_ship(120), replan=Replan(at(6), old, at(12)), orders=(Order(at(0), 1, 1, 1, at(-9)),))
    plan = rule_of_thumb(case)
    assert [cause.text for cause in explain(plan)[0]] == [
        "Mon 01-05 First is under way, so no crew can be called beyond its order."
    ]
    assert [remedy.delay for remedy in find_remedies(plan)] == [2]


def test_a_crane_that_goes_out_later_in_the_running_shift_proves_nothing_about_the_hours_before():
    old = tuple(Pin(kind, place, at(0), 4) for kind, place in zip(Equipment, ("A", "A", "In1"), strict=True))
    case = by_ship(make_call(0, 12, 200), outages=(Outage(QUAY, 3, at(10), at(12)),))
    case = replace(case, replan=Replan(at(4), old, at(12)))
    plan = make_plan(Request(case, SolveOptions(generations=1))).plan
    assert (calls_that_cannot_fit(case), plan.unserved) == ({}, 0)


def test_too_few_cranes_on_a_ship_are_told_apart_from_a_limit():
    plan = planned_by_hand(one_ship(240), {0: 1, 12: 0})
    (cause,) = explain(plan)[0]
    assert cause.text.endswith("finish this ship. Add quay cranes; AGVs; yard cranes in Mon 01-05 First.")
    (remedy,) = find_remedies(plan)
    assert (remedy.changes_nothing, remedy.price) == (True, 1800)


def test_a_neighbour_with_time_to_spare_gives_up_cranes_before_anything_is_changed():
    plan = planned_by_hand(by_ship(make_call(discharge=240), EGRET), {0: 1, 12: 0}, {0: 3, 16: 0})
    (remedy,) = find_remedies(plan)
    assert (remedy.changes_nothing, remedy.plan.unserved) == (True, 0)


def test_a_remedy_keeps_the_plans_reserve():
    plan = add_reserve(rule_of_thumb(one_ship(250, max_cranes_per_vessel=2)), 10)
    raised = next(remedy for remedy in find_remedies(plan) if remedy.increases)
    assert raised.plan.origin.reserve == 10
    assert (raised.plan.manned[0, 1:] > 250 / 120 * 1.1).all()


@pytest.mark.parametrize(("containers", "changes_nothing"), [(200, True), (300, False)])
def test_an_old_plan_by_berth_gets_causes_and_remedies_that_are_by_ship(containers, changes_nothing):
    case = by_ship(make_call(0, 6, containers), make_call(6, 12, 200, vessel="Egret", berth="B"))
    plan = evaluate(case, [[2, 1, 2, 2, 4, 0]], handovers=[Handover(at(6), "A", "B", 1)])
    assert explain(plan).keys() == plan.short_calls.keys() == {0, 1}
    assert with_proof(plan).shortfall_is_proven != changes_nothing
    remedies = find_remedies(plan)
    assert remedies and all(remedy.changes_nothing == changes_nothing for remedy in remedies)
    for remedy in remedies:
        assert (remedy.call, remedy.plan.unserved, check(remedy.plan)) == (None, 0, [])
        assert applied(remedy).current_plan.spans is not None


ONLY_SHORT_BY_SHIP = {
    "a pin": replace(one_ship(240), ship_pins=(ShipPin("Heron", "", "A", at(0), at(12), 1),)),
    "the even draw": by_ship(
        make_call(0, 24, 480), yards=TWO_BLOCKS, outages=(Outage(QUAY, 3, at(12), at(24)),)
    ),
    "its own rate": one_ship(300, vessels=(Vessel("Heron", moves_per_hour=5),)),
}


@pytest.mark.parametrize("case", ONLY_SHORT_BY_SHIP.values(), ids=ONLY_SHORT_BY_SHIP)
def test_a_bound_by_ship_proves_nothing_of_the_studys_plan(case):
    assert with_proof(rule_of_thumb(case)).shortfall_is_proven
    assert make_plan(Request(case, SolveOptions(solver="exact-basic"))).plan.unserved == 0
    unmanned = evaluate(case, np.zeros_like(case.old_allocation))
    assert not with_proof(unmanned).shortfall_is_proven
    assert explain(unmanned)[0][0].binding == Hindrance.MANNING


def test_the_studys_proof_says_that_it_is_by_berth_and_hand_overs_may_still_serve_every_ship():
    case = by_ship(make_call(0, 5, 200), make_call(6, 12, 200, vessel="Egret", berth="B"))
    plan = make_plan(Request(case, SolveOptions(solver="exact-basic"))).plan
    assert verdict.quality(plan).endswith("That is proven only of plans by berth.")
    (remedy,) = find_remedies(plan)
    assert (remedy.text[:20], remedy.plan.unserved) == ("Use the plan by ship", 0)


@pytest.mark.parametrize("solver", ["ga", "exact"])
def test_one_box_is_served_by_very_fast_vehicles(solver):
    case = one_ship(1, equipment=replace(FLEETS, agv=replace(FLEETS.agv, moves_per_hour=1e5)))
    plan = make_plan(Request(case, SolveOptions(solver=solver, generations=1))).plan
    assert (plan.unserved, plan.manned.tolist()) == (0, [[1, 1, 1]])
    assert not with_proof(planned_by_hand(case, {})).shortfall_is_proven


def test_stop_is_heard_before_each_program_and_still_gives_causes():
    plan = rule_of_thumb(one_ship(600))
    assert find_remedies(plan, should_stop=lambda: True) == ()
    assert explain(plan, lambda: True)[0][0].binding == LimitKind.FLEET


def test_a_ship_with_under_a_minute_to_work_in_has_no_time():
    plan = rule_of_thumb(one_ship(40, start_margin_minutes=360.4, finish_margin_minutes=359.4))
    assert [cause.binding for cause in explain(plan)[0]] == [Hindrance.MARGIN]


def short_plan(seed):
    for attempt in range(100):
        try:
            plan = rule_of_thumb(random_ship_case(100 * seed + attempt, days=1))
        except InputError:
            continue
        if plan.unserved and not check(plan):
            return plan
    raise AssertionError("No short plan was drawn.")


@pytest.mark.parametrize("seed", range(12))
def test_proofs_and_remedies_hold_on_random_cases(seed):
    plan = short_plan(seed)
    best = make_plan(Request(plan.case, SolveOptions(generations=1))).plan
    assert containers_that_cannot_fit(plan.case) <= best.unserved + 0.01
    assert (with_proof(plan).origin.least_unserved or 0) <= best.unserved + 0.01
    assert {call for call, causes in explain(plan).items() if causes} == plan.short_calls.keys()
    for remedy in find_remedies(plan):
        assert (check(remedy.plan), remedy.call in remedy.plan.short_calls) == ([], False)
        assert (remedy.plan.unserved_by_call < plan.unserved_by_call + 0.02).all()
        assert remedy.text
