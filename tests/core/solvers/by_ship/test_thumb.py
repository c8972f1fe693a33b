"""On the paper terminal, a unit moves 120 containers in a shift of 12 hours."""

from dataclasses import replace
from datetime import time, timedelta

import pytest

from builders import at, make_call
from quayplan.core.check import check
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.case import ShipPin
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.plan import Origin
from quayplan.core.model.terminal import Equipment, Fleet, Fleets, Outage, Shift, Yard, YardKind
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.thumb import thumb_spans
from random_ship_cases import random_ship_case
from ship_plans import quay_case

RULES = WorkingRules(most_rise=2, wait_minutes=120, load_lead=0)


def planned(case):
    plan = plan_of(case, thumb_spans(ship_instance_of(case)), Origin())
    assert check(plan) == []
    return plan


def profiles(*calls, pins=(), **terminal):
    """Each ship's {hour: cranes}, in a plan that serves all and bends nothing."""
    plan = planned(replace(quay_case(*calls, working_rules=RULES, **terminal), ship_pins=pins))
    assert (plan.unserved, plan.bent) == (0, 0)
    return [{(step.time - at(0)) / timedelta(hours=1): step.cranes for step in own} for own in plan.profiles]


def egret(*times_and_work, **more):
    return make_call(*times_and_work, vessel="Egret", berth="B", **more)


def test_a_ship_starts_with_the_cranes_that_finish_it_and_lets_one_go_at_a_change_of_shift():
    assert profiles(make_call(0, 48, 600)) == [{0: 2, 12: 1, 48: 0}]


def test_rostered_gangs_finish_a_ship_sooner():
    shifts = Shift("First", time(0), crews=Crews(quay_crane=Crew(rostered=3))), Shift("Second", time(12))
    assert profiles(make_call(0, 24, 240), shifts=shifts) == [{0: 3, 8: 0}]


def test_no_gang_is_called_for_the_last_minutes_of_a_shift():
    assert profiles(make_call(11.5, 24, 230)) == [{12: 2, 23.5: 0}]


def test_a_ship_that_may_not_wait_so_long_starts_with_one_crane():
    assert profiles(make_call(9, 24, 390)) == [{9: 1, 12: 3, 24: 0}]


def test_a_part_of_a_crane_is_left_to_the_cheaper_shift():
    night_first = Shift("Night", time(0), cost_factor=1.5), Shift("Day", time(12))
    assert profiles(make_call(0, 24, 360), shifts=night_first) == [{0: 1, 12: 2, 24: 0}]


def test_gangs_go_from_ship_to_ship_with_their_handover_time():
    assert profiles(make_call(0, 6, 120), egret(6, 12, 100)) == [{0: 2, 6: 0}, {6.5: 2, 11.5: 0}]


def test_a_tight_shift_is_made_up_for_before_it():
    outage = Outage(Equipment.QUAY_CRANE, 5, at(13), at(14))
    assert profiles(make_call(0, 24, 480), outages=(outage,)) == [{0: 3, 12: 1, 24: 0}]


@pytest.mark.parametrize("handover", [30, None])
def test_gangs_are_kept_free_for_a_pin(handover):
    pin = ShipPin("Egret", "", "B", at(6), at(12), 2)
    shifts = Shift("First", time(0), crews=Crews(quay_crane=Crew(rostered=3))), Shift("Second", time(12))
    calls = make_call(0, 24, 340), egret(6, 12, 120)
    found = profiles(*calls, pins=(pin,), cranes=3, shifts=shifts, handover_minutes=handover)
    assert found[1] == {6: 2, 12: 0}


def test_the_pace_is_slowed_where_vehicles_are_short():
    fleets = Fleets(Fleet(6, 10, 100, 10), Fleet(3, 5, 10, 2), Fleet(20, 10, 40, 5))
    plan = planned(quay_case(make_call(0, 12, 300), equipment=fleets))
    assert plan.unserved == pytest.approx(300 - 3 * 5 * 12)
    assert plan.manned.tolist() == [[2, 3, 2]]


def test_discharge_goes_ahead_where_the_load_yard_is_full():
    yards = Yard("In1", YardKind.IN), Yard("Out1", YardKind.OUT, max_cranes=1)
    plan = planned(quay_case(make_call(0, 12, 240, 240), yards=yards, working_rules=RULES))
    assert plan.spans.containers.sum(axis=0) == pytest.approx([240, 0, 120])


@pytest.mark.parametrize("seed", range(60))
def test_every_limit_is_kept(seed):
    case = random_ship_case(seed, pins=False)
    assert planned(case).spans.containers.sum() <= case.containers.sum() + 1e-6


def test_stop_gives_a_valid_plan_that_is_not_taken_for_the_finished_one_later():
    cut_short = 0
    for seed in range(60):
        case = random_ship_case(seed, pins=False)
        stopped = thumb_spans(ship_instance_of(case), must_end=lambda: True)
        assert check(plan_of(case, stopped, Origin())) == []
        finished = thumb_spans(ship_instance_of(case))
        assert finished == thumb_spans(ship_instance_of(random_ship_case(seed, pins=False)))
        cut_short += stopped != finished
    assert cut_short
