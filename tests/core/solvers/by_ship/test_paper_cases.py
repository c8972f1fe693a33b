"""Plans by ship whose best is worked out on paper.

Shifts last 12 hours and every unit makes 10 moves an hour. For one shift, a gang costs 1,200, a vehicle 120
and a yard crane 480.
"""

from dataclasses import replace
from datetime import time

import pytest

from builders import at, make_call
from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.model.bends import BentRule
from quayplan.core.model.case import CrewPin, ShipPin
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.plan import Status
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.spans import Step
from quayplan.core.model.terminal import CraneGroup, Equipment, Outage, Shift, Vessel, Yard, YardKind
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from ship_plans import quay_case

GANG = 1200
VEHICLE = 120
YARD_CRANE = 480
ONE_OF_EACH = GANG + VEHICLE + YARD_CRANE
RULES = WorkingRules(most_rise=2, wait_minutes=120, load_lead=0)
TWO_IN_YARDS = (Yard("In1", YardKind.IN, 3), Yard("In2", YardKind.IN, 1))


@pytest.fixture(params=["ga", "exact"])
def planned(request):
    def plan_for(case):
        plan = solve(case, SolveOptions(solver=request.param, generations=2))
        assert check(plan, names=True) == []
        return plan

    return plan_for


def figures(plan):
    return pytest.approx((plan.unserved, plan.bent, plan.shift_cost), abs=0.02)


def steps(*hours_and_cranes):
    return tuple(Step(at(hour), cranes) for hour, cranes in hours_and_cranes)


def test_a_ship_that_fills_one_gangs_shift(planned):
    plan = planned(quay_case(make_call(0, 12, 120), working_rules=RULES))
    assert figures(plan) == (0, 0, ONE_OF_EACH)
    assert plan.profiles == (steps((0, 1), (12, 0)),)
    assert plan.status == Status.OPTIMAL


@pytest.mark.parametrize(("minutes", "gangs"), [(30, 1), (None, 2)])
def test_one_gang_serves_two_berths_only_with_hand_overs(planned, minutes, gangs):
    calls = make_call(0, 6, 50), make_call(6, 12, 50, vessel="Egret", berth="B")
    plan = planned(quay_case(*calls, handover_minutes=minutes, working_rules=RULES))
    assert figures(plan) == (0, 0, gangs * GANG + VEHICLE + YARD_CRANE)


def test_a_hand_over_takes_its_time_at_one_berth_too(planned):
    plan = planned(quay_case(make_call(0, 6, 60), make_call(6, 12, 60, vessel="Egret"), cranes=1))
    assert figures(plan) == (5, 0, ONE_OF_EACH)
    assert plan.status == Status.SHORTFALL


def test_the_even_draw_lets_one_capped_yard_set_the_pace(planned):
    """Three moves in four need In1, whose one crane makes 120 in the shift."""
    yards = (replace(TWO_IN_YARDS[0], max_cranes=1), TWO_IN_YARDS[1])
    plan = planned(quay_case(make_call(0, 12, 200), yards=yards))
    assert figures(plan) == (200 - 160, 0, 2 * ONE_OF_EACH)


@pytest.mark.parametrize(("groups", "yard_cranes"), [((), 1), ((CraneGroup("G", ("In1",), 5),), 2)])
def test_yards_in_the_same_groups_share_their_cranes(planned, groups, yard_cranes):
    plan = planned(quay_case(make_call(0, 12, 120), yards=TWO_IN_YARDS, yard_crane_groups=groups))
    assert figures(plan) == (0, 0, GANG + VEHICLE + yard_cranes * YARD_CRANE)


def test_crews_that_are_paid_anyway_finish_the_ship_sooner(planned):
    shifts = (Shift("First", time(0), crews=Crews(Crew(2), Crew(2), Crew(2))), Shift("Second", time(12)))
    plan = planned(quay_case(make_call(0, 12, 120), shifts=shifts, working_rules=RULES))
    assert figures(plan) == (0, 0, 2 * ONE_OF_EACH)
    assert plan.profiles == (steps((0, 2), (6, 0)),)


def test_a_ship_may_wait_for_the_next_shift_only_as_long_as_the_rules_allow(planned):
    assert figures(planned(quay_case(make_call(10, 24, 100), working_rules=RULES))) == (0, 0, ONE_OF_EACH)
    assert figures(planned(quay_case(make_call(9, 24, 100), working_rules=RULES))) == (0, 0, 2 * ONE_OF_EACH)


def test_a_vessels_own_rate_is_used(planned):
    plan = planned(quay_case(make_call(0, 12, 240), vessels=(Vessel("Heron", moves_per_hour=20),)))
    assert figures(plan) == (0, 0, GANG + 2 * (VEHICLE + YARD_CRANE))


def test_discharge_goes_before_load(planned):
    plan = planned(quay_case(make_call(0, 24, 120, 120), cranes=1, working_rules=RULES))
    assert figures(plan) == (0, 0, 2 * ONE_OF_EACH)
    assert plan.work[0].moves.tolist() == [[120, 0], [0, 120]]


def test_ten_boxes_are_served_even_if_that_bends_the_rules_by_hundreds(planned):
    """The only crane leaves Heron for an hour, and all of the 47 hours after that are a dip."""
    calls = make_call(0, 72, 710), make_call(24, 25, 10, vessel="Tern", berth="B")
    plan = planned(quay_case(*calls, cranes=1, handover_minutes=0, working_rules=RULES))
    assert figures(plan) == (0, 10 + 470, 6 * ONE_OF_EACH)
    assert {(bend.call, bend.rule) for bend in plan.bends} == {(0, BentRule.STANDS), (0, BentRule.DIPS)}


def test_an_outage_that_closes_a_berth_bends_nothing(planned):
    rail = (QuayCrane("Q1", last_berth="A"), QuayCrane("Q2", first_berth="B"))
    outage = Outage(Equipment.QUAY_CRANE, 1, at(12), at(24), crane="Q1")
    terminal = {"cranes": 2, "quay_cranes": rail, "outages": (outage,), "working_rules": RULES}
    plan = planned(quay_case(make_call(0, 36, 240), **terminal))
    assert figures(plan) == (0, 0, 2 * ONE_OF_EACH)
    assert plan.profiles == (steps((0, 1), (12, 0), (24, 1), (36, 0)),)


def test_pinned_cranes_are_on_the_ship_and_pinned_crews_are_paid(planned):
    case = replace(
        quay_case(make_call(0, 12, 120), working_rules=RULES),
        ship_pins=(ShipPin("Heron", "", "A", at(0), at(12), 3),),
        crew_pins=(CrewPin(Equipment.AGV, at(0), 5),),
    )
    plan = planned(case)
    assert figures(plan) == (0, 0, 3 * GANG + 5 * VEHICLE + YARD_CRANE)
    assert [step.cranes for step in plan.profiles[0]] == [3, 0]


def test_a_pin_that_no_plan_can_keep_is_refused(planned):
    pin = ShipPin("Heron", "", "A", at(0), at(12), 3)
    with pytest.raises(InputError, match="Heron"):
        planned(replace(quay_case(make_call(0, 12, 120), cranes=2), ship_pins=(pin,)))


@pytest.mark.parametrize(
    "limits",
    [
        {"yards": tuple(replace(yard, max_cranes=2) for yard in TWO_IN_YARDS)},
        {
            "yards": TWO_IN_YARDS,
            "yard_crane_groups": (CraneGroup("G1", ("In1",), 3), CraneGroup("G2", ("In2",), 1)),
        },
    ],
)
def test_pinned_crews_for_which_the_yards_have_no_room_are_refused(planned, limits):
    case = quay_case(make_call(0, 12, 120), **limits)
    with pytest.raises(InputError, match="need 5, but only 4 are available"):
        planned(replace(case, crew_pins=(CrewPin(Equipment.YARD_CRANE, at(0), 5),)))
