"""Each rule of a plan by ship, broken by hand and caught. Every unit makes 10 moves an hour."""

import random
from dataclasses import replace
from datetime import time, timedelta

import numpy as np
import pytest

from brute_force_ships import brute_force
from builders import at, make_call
from quayplan.core.check import Rule, check
from quayplan.core.errors import InputError
from quayplan.core.model.bends import Bend, BentRule
from quayplan.core.model.case import CrewPin, Pin, Replan, ShipPin
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.plan import Origin
from quayplan.core.model.rail import Handover, QuayCrane
from quayplan.core.model.terminal import Berth, CraneGroup, Equipment, Outage, Shift, Vessel, Yard, YardKind
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.project.damage import require_sound_plan
from quayplan.core.solvers.by_ship.plans import plan_of
from random_ship_cases import random_ship_case, tiny_ship_case
from ship_plans import planned_by_hand, quay_case, random_spans

HERON = make_call(0, 12, 120)
EGRET = make_call(6, 12, 100, vessel="Egret", berth="B")
RULES = WorkingRules(most_rise=2, wait_minutes=60, load_lead=0)
TWO_IN_YARDS = (Yard("In1", YardKind.IN, 3), Yard("In2", YardKind.IN, 1))


def rules(plan):
    return {violation.rule for violation in check(plan)}


def messages(plan):
    return [violation.message for violation in check(plan)]


def heron(profile=None, **terminal):
    """Two cranes for six hours, unless told otherwise."""
    return planned_by_hand(quay_case(HERON, **terminal), profile or {0: 2, 6: 0})


def with_spans(plan, **arrays):
    return replace(plan, spans=replace(plan.spans, **{name: np.array(a) for name, a in arrays.items()}))


def with_counts(plan, *counts):
    return replace(plan, allocation=np.array(counts))


def with_terminal(plan, **changes):
    return replace(plan, case=replace(plan.case, terminal=replace(plan.case.terminal, **changes)))


def heron_pin(start, end, cranes):
    return ShipPin("Heron", "", "A", at(start), at(end), cranes)


@pytest.mark.parametrize(
    "arrays",
    [
        {"call": [0, 1]},
        {"call": [-1, 0]},
        {"start": [0.0, 180.0]},
        {"start": [0, 179]},
        {"start": [-1, 180]},
        {"end": [0, 360]},
        {"end": [180, 721]},
        {"end": [180, 10**9]},
        {"cranes": [2, 0]},
        {"cranes": [2]},
        {"containers": [[60, 0], [30, 0]]},
        {"containers": [[60, 0, 0], [-1, 0, 0]]},
        {"containers": [[60, 0, 0], [np.nan, 0, 0]]},
    ],
)
def test_spans_that_are_out_of_form(arrays):
    plan = planned_by_hand(quay_case(make_call(0, 24)), {0: 2, 3: 1, 6: 0})
    assert rules(plan) == set()
    assert rules(with_spans(plan, **arrays)) == {Rule.FORM}


@pytest.mark.parametrize(
    ("margins", "when"),
    [({"start_margin_minutes": 0.1}, "First"), ({"finish_margin_minutes": 360.1}, "First, 05:59")],
)
def test_the_window_is_rounded_inward(margins, when):
    assert messages(heron(**margins)) == [
        f"Mon 01-05 {when}: Heron: the ship is worked outside its working window."
    ]


def test_more_is_moved_than_the_ship_has_of_a_kind():
    plan = heron()
    assert rules(plan_of(plan.case, with_spans(plan, containers=[[110.0, 0, 10]]).spans, Origin())) == {
        Rule.DEMAND
    }


def test_moves_must_fit_the_ships_cranes_at_its_own_rate():
    assert rules(with_spans(heron(), cranes=[1])) == {Rule.CAPACITY}
    assert rules(with_terminal(heron(), vessels=(Vessel("HE RON", moves_per_hour=9.9),))) == {Rule.CAPACITY}
    assert rules(heron({0: 1, 6: 0}, vessels=(Vessel("Heron", moves_per_hour=20),))) == set()


@pytest.mark.parametrize("limit", [{"max_cranes_per_vessel": 2}, {"vessels": (Vessel("heron", 2),)}])
def test_a_ships_crane_limit(limit):
    (found,) = check(heron({0: 2, 3: 3, 5: 0}, **limit))
    assert found.message == "Mon 01-05 First, 03:00: Heron: 3 planned on the ship, but its crane limit is 2."
    assert (found.rule, found.period, found.columns, found.calls) == (Rule.VESSEL, 0, (0,), (0,))


def test_a_calls_own_limit_goes_before_the_vessels():
    case = quay_case(replace(HERON, max_cranes=3), vessels=(Vessel("Heron", 1),))
    assert rules(planned_by_hand(case, {0: 3, 4: 0})) == set()


@pytest.mark.parametrize("berth", ["A", "B"])
def test_a_gang_must_be_free_for_the_hand_over_time(berth):
    case = quay_case(HERON, replace(EGRET, berth=berth), cranes=2)
    assert rules(planned_by_hand(case, {0: 2, 6: 0}, {6.5: 2, 11.5: 0})) == set()
    assert messages(planned_by_hand(case, {0: 2, 6: 0}, {6.49: 2, 11: 0})) == [
        "Mon 01-05 First: Quay cranes: 4 planned, 2 available. Ships: Heron, Egret."
    ]


def test_a_change_of_shift_costs_no_hand_over_time():
    case = quay_case(HERON, make_call(12, 24, vessel="Egret", berth="B"), cranes=1)
    assert rules(planned_by_hand(case, {0: 1, 12: 0}, {12: 1, 24: 0})) == set()


def test_without_hand_overs_a_gang_stays_at_its_berth():
    terminal = {"cranes": 2, "handover_minutes": None, "working_rules": WorkingRules()}
    profiles = {0: 2, 6: 0}, {7: 2, 12: 0}
    assert rules(planned_by_hand(quay_case(HERON, EGRET, **terminal), *profiles)) == {Rule.FLEET}
    assert rules(planned_by_hand(quay_case(HERON, replace(EGRET, berth="A"), **terminal), *profiles)) == set()


def test_a_berths_limit_holds_for_the_cranes_at_work():
    case = quay_case(HERON, replace(EGRET, berth="A", arrival=at(5)))
    case = replace(case, terminal=replace(case.terminal, berths=(Berth("A", 2), Berth("B"))))
    assert rules(planned_by_hand(case, {0: 2, 6: 0}, {6: 2, 11: 0})) == set()
    assert messages(planned_by_hand(case, {0: 2, 6: 0}, {5: 1, 11: 0})) == [
        "Mon 01-05 First, 05:00: Quay cranes at berth A: 3 planned, 2 available. Ships: Heron, Egret."
    ]


def test_reach_names_only_the_shortest_run_of_berths():
    rail = (QuayCrane("Q1"), QuayCrane("Q2", "C"), QuayCrane("Q3", "C"))
    assert messages(heron(cranes=3, quay_cranes=rail)) == [
        "Mon 01-05 First: Quay cranes at berth A: 2 planned, but only 1 can reach there. Ships: Heron."
    ]


def test_no_crane_gets_past_a_stuck_one():
    stuck = Outage(Equipment.QUAY_CRANE, 1, at(11), at(13), crane="2", stuck_at="B")
    assert rules(heron(outages=(stuck,))) == {Rule.REACH}
    assert rules(heron(outages=(replace(stuck, stuck_at=None),))) == set()


def test_the_most_crews_and_outages():
    shifts = (Shift("First", time(0), crews=Crews(agv=Crew(most=1))), Shift("Second", time(12)))
    assert rules(heron(shifts=shifts)) == {Rule.CREWS}
    outages = tuple(Outage(Equipment.YARD_CRANE, n, at(a), at(b)) for n, a, b in ((19, -9, 1), (1, -5, -4)))
    assert rules(heron(outages=outages)) == {Rule.FLEET}


def test_crews_must_be_enough_at_the_peak_and_may_stand_anywhere_in_their_pool():
    plan = heron(berths="AB", yards=TWO_IN_YARDS)
    assert rules(with_counts(plan, [2, 0, 0, 2, 0, 2])) == set()
    assert messages(with_counts(plan, [2, 0, 1, 0, 2, 0])) == [
        "Mon 01-05 First: AGVs: 2 needed, but the shift has crews for 1. Ships: Heron."
    ]
    assert rules(with_counts(plan, [2, 0, 2, 0, 1, 0])) == {Rule.CAPACITY}
    assert rules(with_counts(plan, [1, 0, 2, 0, 2, 0])) == {Rule.CAPACITY}


def test_yards_in_different_groups_share_no_cranes():
    plan = heron(berths="AB", yards=TWO_IN_YARDS, yard_crane_groups=(CraneGroup("G", ("In1",), 2),))
    assert plan.allocation.tolist() == [[2, 0, 2, 0, 2, 1]]
    assert rules(plan) == set()
    assert rules(with_counts(plan, [2, 0, 2, 0, 1, 2])) == {Rule.CAPACITY}
    assert rules(with_counts(plan, [2, 0, 2, 0, 3, 1])) == {Rule.GROUP}


def test_a_yards_cap_holds_at_every_moment_with_its_landside_work():
    """The ship's 20 moves an hour take 1.5 of In1's cranes."""
    yards = [
        (replace(TWO_IN_YARDS[0], max_cranes=2, landside_moves_per_hour=n), TWO_IN_YARDS[1]) for n in (5, 6)
    ]
    assert rules(heron(yards=yards[0])) == set()
    assert messages(heron(yards=yards[1])) == [
        "Mon 01-05 First: Yard cranes in In1: 3 planned, 2 available. Ships: Heron."
    ]


def test_trucks_and_trains_need_crews_with_no_ship_at_work():
    yards = (Yard("In1", YardKind.IN, landside_moves_per_hour=5),)
    plan = planned_by_hand(quay_case(HERON, berths="A", yards=yards), {})
    assert rules(plan) == set()
    assert rules(with_counts(plan, [0, 0, 0])) == {Rule.LANDSIDE}


def test_moves_must_be_the_even_draw_of_the_spans():
    plan = heron(yards=TWO_IN_YARDS)
    assert plan.moves.containers.tolist() == [90, 30]
    for containers in ([89.0, 31.0], [90.0, 29.0]):
        assert rules(replace(plan, moves=replace(plan.moves, containers=np.array(containers)))) == {
            Rule.DEMAND
        }


def test_each_berth_holds_the_cranes_that_work_there():
    plan = planned_by_hand(quay_case(HERON, EGRET), {0: 2, 6: 0}, {7: 2, 12: 0})
    assert rules(plan) == set()
    for time_and_place in ((at(5.9), "A", "B"), (at(7.1), "A", "B"), (at(6), "A", "C")):
        assert rules(replace(plan, handovers=(Handover(*time_and_place, 2),))) == {Rule.CAPACITY}
    for time_and_place in ((at(12), "A", "B"), (at(6), "A", "Z")):
        assert Rule.HANDOVER in rules(replace(plan, handovers=(Handover(*time_and_place, 2),)))


def test_a_ship_pin_holds_while_there_is_work_and_the_later_one_wins():
    def pinned(*pins):
        return planned_by_hand(replace(quay_case(HERON), ship_pins=pins), {0: 2, 6: 0})

    assert rules(pinned(heron_pin(0, 12, 2))) == set()
    assert rules(pinned(heron_pin(0, 12, 3), heron_pin(0, 6, 2))) == set()
    assert rules(pinned(replace(heron_pin(0, 12, 3), voyage="Another"))) == set()
    assert messages(pinned(heron_pin(0, 6, 2), heron_pin(4, 12, 1))) == [
        "Mon 01-05 First, 04:00: Heron: 2 planned on the ship, but its cranes are pinned at 1."
    ]


def test_a_crew_pin_is_exact():
    def pinned(count):
        return replace(quay_case(HERON), crew_pins=(CrewPin(Equipment.QUAY_CRANE, at(0), count),))

    assert rules(planned_by_hand(pinned(3), {0: 2, 6: 0})) == set()
    assert rules(replace(heron(), case=pinned(3))) == {Rule.PIN}
    assert messages(planned_by_hand(pinned(1), {0: 2, 6: 0})) == [
        "Mon 01-05 First: Quay cranes: 2 planned, but the crews are pinned at 1. Ships: Heron."
    ]


def replanned_at_three():
    """Heron has had two cranes, and 60 of its containers are moved."""
    places = ((Equipment.QUAY_CRANE, "A"), (Equipment.AGV, "A"), (Equipment.YARD_CRANE, "In1"))
    old = tuple(Pin(kind, place, at(0), 2) for kind, place in places)
    case = quay_case(replace(HERON, done=(("In1", 60),)), replace(EGRET, arrival=at(3)), berths="AB")
    return replace(case, replan=Replan(at(3), old, at(12), old_profiles=(heron_pin(0, 6, 2),)))


def test_a_replan_keeps_the_past_and_the_running_shifts_crews():
    case = replanned_at_three()
    plan = planned_by_hand(case, {3: 2, 6: 0}, {6.5: 2, 11.5: 0})
    assert rules(plan) == set()
    assert Rule.STAY in rules(planned_by_hand(case, {2: 2, 5: 0}, {}))
    assert rules(planned_by_hand(case, {3: 2, 6: 0}, {3: 1, 12: 0})) == {Rule.CREWS}
    assert rules(replace(plan, allocation=plan.allocation + 1)) == {Rule.CREWS}
    assert Rule.PIN in rules(replace(plan, allocation=plan.allocation // 2))
    assert Rule.PIN in rules(replace(plan, handovers=(Handover(at(1), "A", "B", 1), *plan.handovers)))


@pytest.mark.parametrize(
    ("profile", "on_paper"),
    [
        ({1: 2, 7: 0}, {}),
        ({0: 1, 1: 3, 4: 1, 6: 0}, {}),
        ({3: 2, 9: 0}, {BentRule.WAITS: 20}),
        ({0: 2, 2: 1, 4: 3, 6: 0}, {BentRule.DIPS: 40}),
        ({0: 2, 5: 0, 8: 2, 9: 0}, {BentRule.STANDS: 30, BentRule.DIPS: 20}),
        ({0: 2, 5: 0}, {BentRule.STANDS: 70}),
        ({}, {BentRule.WAITS: 110}),
    ],
)
def test_the_stored_bends_must_be_the_right_ones(profile, on_paper):
    plan = planned_by_hand(quay_case(HERON, working_rules=RULES), profile)
    right = tuple(Bend(0, 0, rule, containers) for rule, containers in on_paper.items())
    assert rules(replace(plan, bends=right)) == set()
    for wrong in (
        *(right[:k] + right[k + 1 :] for k in range(len(right))),
        (*right, Bend(0, 0, BentRule.DIPS, 1)),
    ):
        assert rules(replace(plan, bends=wrong)) == {Rule.FIGURES}
    assert rules(replace(plan, bends=(Bend(1, 0, BentRule.DIPS, 1),))) == {Rule.FORM}


def test_load_that_is_ahead_of_discharge_is_a_bend():
    plan = planned_by_hand(quay_case(make_call(6, 18, 60, 60), working_rules=RULES), {6: 1, 18: 0})
    load_first = plan_of(plan.case, with_spans(plan, containers=[[10.0, 0, 50], [50, 0, 10]]).spans, Origin())
    assert rules(replace(load_first, bends=(Bend(0, 0, BentRule.DISCHARGE_LEADS, 40),))) == set()
    assert rules(replace(load_first, bends=())) == {Rule.FIGURES}


def test_time_that_is_pinned_or_in_which_no_crane_can_work_bends_nothing():
    case = quay_case(make_call(6, 30, 180), working_rules=RULES)
    closed = replace(case.terminal, outages=(Outage(Equipment.AGV, 20, at(13), at(14)),))
    for excused in (replace(case, terminal=closed), replace(case, ship_pins=(heron_pin(12, 24, 0),))):
        plan = planned_by_hand(excused, {6: 1, 12: 0, 24: 2, 30: 0})
        assert rules(replace(plan, bends=())) == set()
        assert rules(replace(plan, case=case)) == {Rule.FIGURES}


def test_a_saved_plan_may_break_limits_but_its_figures_must_follow_from_its_spans():
    by_hand = heron({0: 4, 3: 0}, cranes=3, max_cranes_per_vessel=2)
    assert rules(by_hand) == {Rule.VESSEL, Rule.FLEET}
    require_sound_plan(by_hand)
    late = replace(HERON, arrival=at(0) + timedelta(seconds=1))
    for damaged in (
        with_spans(by_hand, end=[0]),
        with_spans(by_hand, cranes=[1]),
        with_spans(by_hand, containers=[[100.0, 0, 0]]),
        replace(by_hand, case=quay_case(late)),
        replace(by_hand, bends=(Bend(0, 0, BentRule.DIPS, 9),)),
    ):
        with pytest.raises(InputError):
            require_sound_plan(damaged)


@pytest.mark.parametrize("seed", range(30))
def test_random_spans_within_the_solvers_limits_pass(seed):
    case = random_ship_case(seed, pins=False)
    assert check(plan_of(case, random_spans(case, random.Random(seed)), Origin())) == []


@pytest.mark.parametrize("seed", range(8))
def test_the_brute_forces_plan_passes_with_its_own_figures(seed):
    case = tiny_ship_case(seed)
    best = brute_force(case, calm_hours=0)
    plan = plan_of(case, best.spans, Origin())
    assert check(plan) == []
    assert (plan.unserved, plan.bent, plan.shift_cost) == pytest.approx(
        (best.unserved, best.bent, best.cost), abs=0.01
    )
