"""The counts by berth and yard, and the hand-overs, that follow from ships' profiles."""

from dataclasses import replace

import numpy as np
import pytest

from brute_force import can_stand
from builders import at, make_call
from quayplan.core.instance.ship_loads import crews_for, peak_loads
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.case import CrewPin, Pin, Replan
from quayplan.core.model.handovers import cranes_over_time
from quayplan.core.model.rail import Handover, QuayCrane
from quayplan.core.model.terminal import Equipment, Yard, YardKind
from ship_plans import planned_by_hand, quay_case, random_plan_by_ship


def gangs(plan):
    return plan.units(Equipment.QUAY_CRANE).tolist()


def test_a_gang_stands_where_it_first_works():
    case = quay_case(make_call(0, 12, 240), make_call(6, 12, 60, berth="C"))
    plan = planned_by_hand(case, {0: 2, 12: 0}, {6: 1, 12: 0})
    assert gangs(plan) == [[2, 0, 1]]
    assert plan.handovers == ()
    assert plan.unserved == 0


def test_cranes_that_pass_an_empty_berth_make_one_handover():
    case = quay_case(make_call(0, 4, 120), make_call(6, 12, 180, berth="C"))
    plan = planned_by_hand(case, {0: 3, 4: 0}, {6: 3, 12: 0})
    assert gangs(plan) == [[3, 0, 0]]
    assert plan.handovers == (Handover(at(5.5), "A", "C", 3),)


def test_getting_a_gang_past_a_working_berth_shows_both_moves():
    case = quay_case(make_call(0, 4, 40), make_call(0, 12, 240, berth="B"), make_call(6, 12, 60, berth="C"))
    plan = planned_by_hand(case, {0: 1, 4: 0}, {0: 2, 12: 0}, {6: 1, 12: 0})
    assert gangs(plan) == [[1, 2, 0]]
    assert plan.handovers == (Handover(at(5.5), "A", "B", 1), Handover(at(5.5), "B", "C", 1))


def test_the_far_ship_gets_the_gangs_that_have_not_worked_yet():
    case = quay_case(make_call(0, 4, 80), make_call(5, 12, 140, berth="B"), make_call(6, 12, 120, berth="C"))
    plan = planned_by_hand(case, {0: 2, 4: 0}, {5: 2, 12: 0}, {6: 2, 12: 0})
    assert gangs(plan) == [[2, 0, 2]]
    assert plan.handovers == (Handover(at(4.5), "A", "B", 2),)


def test_a_gang_waits_elsewhere_while_no_crane_is_free_at_its_berth():
    rail = (QuayCrane("1", "A", "A"), QuayCrane("2", "B", "B"))
    case = quay_case(make_call(0, 6, 60), make_call(6, 12, 60), cranes=2, quay_cranes=rail)
    assert gangs(planned_by_hand(case, {0: 1, 6: 0}, {6: 1, 12: 0})) == [[1, 1, 0]]


def test_yard_cranes_follow_the_work_within_each_yards_limit():
    yards = (Yard("1", YardKind.IN, 6, max_cranes=3), Yard("2", YardKind.IN, 3), Yard("3", YardKind.IN, 1))
    case = quay_case(make_call(0, 12, 240), yards=yards)
    case = replace(case, crew_pins=(CrewPin(Equipment.YARD_CRANE, at(0), 7),))
    assert planned_by_hand(case, {0: 2, 12: 0}).units(Equipment.YARD_CRANE).tolist() == [[3, 3, 1]]


def test_where_rounding_leaves_a_choice_units_stay():
    yards = (Yard("1", YardKind.IN), Yard("2", YardKind.IN))
    first = make_call(0, 12, 120, yards=(("1", 0), ("2", 120)))
    second = make_call(12, 24, 120, yards=(("1", 80), ("2", 40)))
    plan = planned_by_hand(quay_case(first, second, yards=yards), {0: 1, 12: 0}, {12: 1, 24: 0})
    assert plan.units(Equipment.YARD_CRANE).tolist() == [[0, 1], [0, 1]]


@pytest.mark.parametrize("minutes", [None, 30])
def test_pinned_gangs_are_all_in_the_allocation(minutes):
    case = quay_case(make_call(0, 12, 120, berth="B"), handover_minutes=minutes)
    case = replace(case, crew_pins=(CrewPin(Equipment.QUAY_CRANE, at(0), 3),))
    assert gangs(planned_by_hand(case, {0: 1, 12: 0})) == [[0, 3, 0]]


def test_the_running_shift_goes_on_from_the_old_handovers():
    case = quay_case(make_call(0, 12, 100, berth="C"))
    made = Handover(at(2), "A", "B", 2)
    old_counts = (Pin(Equipment.QUAY_CRANE, "A", at(0), 2),)
    replan = Replan(at(6), old_counts, at(12), old_handovers=(made, Handover(at(8), "B", "A", 2)))
    plan = planned_by_hand(replace(case, replan=replan), {7: 2, 12: 0})
    assert gangs(plan) == [[2, 0, 0]]
    assert plan.handovers == (made, Handover(at(6.5), "B", "C", 2))


def test_spans_that_break_the_limits_still_make_a_plan():
    yards = (Yard("1", YardKind.IN, max_cranes=1),)
    plan = planned_by_hand(quay_case(make_call(0, 12, 600), cranes=2, yards=yards), {0: 5, 12: 0})
    assert plan.manned.tolist() == [[5, 5, 5]]


@pytest.mark.parametrize("seed", range(60))
def test_every_berth_holds_its_working_cranes_and_every_pool_its_crews(seed):
    plan = random_plan_by_ship(seed, units=8, calls=6)
    case = plan.case
    instance = ship_instance_of(case)
    crews = crews_for(instance, peak_loads(instance, plan.spans))
    assert np.array_equal(plan.allocation @ instance.pools.resources.T, crews)
    assert plan.moves.containers.sum() == pytest.approx(plan.spans.containers.sum())
    moments = cranes_over_time(case, plan.allocation, plan.handovers)
    for _time, period, cranes in moments:
        assert case.is_past(period) or can_stand(case.terminal, case.periods[period], cranes.tolist())
    step_times = {step.time for steps in plan.profiles for step in steps}
    for now in step_times | {time for time, _period, _cranes in moments}:
        working = dict.fromkeys(case.terminal.berth_names, 0)
        for call, steps in zip(case.calls, plan.profiles, strict=True):
            working[call.berth] += ([0] + [step.cranes for step in steps if step.time <= now])[-1]
        standing = [cranes for time, _period, cranes in moments if time <= now][-1]
        assert (standing >= list(working.values())).all()
