"""The stress test of plans by ship, on cases that can be worked out on paper.

Every unit makes 10 moves an hour, a shift has 12 hours, and a hand-over takes 30 minutes.
"""

from dataclasses import replace
from datetime import time

import pytest

from builders import make_call
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.terminal import Berth, CraneGroup, Shift, Vessel, Yard, YardKind
from quayplan.core.model.working_rules import WorkingRules
from ship_plans import planned_by_hand, quay_case
from study_tools import SLOW, play

GANG = 1200 + 120 + 480  # for a shift, with its vehicle and its yard crane
AT_THEIR_BERTHS = {"handover_minutes": None, "working_rules": WorkingRules()}
BOTH_WAYS = pytest.mark.parametrize("gangs", [{}, AT_THEIR_BERTHS], ids=["pool", "at their berths"])


def rostered(gangs, others=6):
    crews = Crews(Crew(gangs), Crew(others), Crew(others))
    return Shift("First", time(0), crews=crews), Shift("Second", time(12), crews=crews)


def with_counts(plan, **counts):
    """The plan with other counts of some kinds, in every shift."""
    allocation = plan.allocation.copy()
    for kind, row in counts.items():
        allocation[:, plan.case.terminal.layout.of(kind)] = row
    return replace(plan, allocation=allocation)


@BOTH_WAYS
def test_cranes_follow_the_profile_until_the_terminal_reacts(gangs):
    plan = planned_by_hand(quay_case(make_call(0, 12, 100), **gangs), {0: 2, 4: 1, 6: 0})
    assert play(plan, 2, reacts=False) == ([4], 0)  # 40 moves are missed, and done on overtime
    assert play(plan, 2) == ([0], 0)


@BOTH_WAYS
def test_a_ship_has_its_own_crane_rate(gangs):
    case = quay_case(make_call(0, 12, 60), vessels=(Vessel("Heron", 1, 5),), **gangs)
    plan = planned_by_hand(case, {0: 1, 12: 0})
    assert play(plan) == ([0], 0)
    assert play(plan, settings=SLOW, reacts=False) == ([3], 0)  # 15 moves are left
    assert play(plan, settings=SLOW) == ([4], GANG)


@BOTH_WAYS
@pytest.mark.parametrize(("limit", "held"), [(1, 2.6667), (2, 0)])
def test_a_gang_on_standby_helps_within_the_ships_own_limit(gangs, limit, held):
    case = quay_case(make_call(0, 8, 80), vessels=(Vessel("Heron", limit),), shifts=rostered(2), **gangs)
    assert play(planned_by_hand(case, {0: 1, 8: 0}), settings=SLOW) == ([held], 0)


def test_a_berths_limit_holds_for_the_cranes_at_work():
    case = quay_case(make_call(0, 8, 80), shifts=rostered(2))
    case = replace(case, terminal=replace(case.terminal, berths=(Berth("A", 1), Berth("B"))))
    assert play(planned_by_hand(case, {0: 1, 8: 0}), settings=SLOW) == ([2.6667], 0)


@pytest.mark.parametrize("berth", ["A", "C"])
def test_a_gang_that_changes_ship_loses_the_hand_over_time_at_any_berth(berth):
    case = quay_case(make_call(0, 4, 40), make_call(4, 8, 40, vessel="Ibis", berth=berth))
    plan = planned_by_hand(case, {0: 1, 4: 0}, {4: 1, 8: 0})
    assert plan.manned[0, 0] == 2 and play(plan, reacts=False) == ([0, 0], 0)
    one_gang = with_counts(plan, quay_crane=[1, 0, 0])
    assert play(one_gang, reacts=False) == play(one_gang) == ([0, 0.5], 0)


def test_a_gang_changes_ship_in_no_time_at_a_change_of_shift():
    case = quay_case(make_call(8, 12, 40), make_call(12, 16, 40, vessel="Ibis", berth="C"))
    assert play(planned_by_hand(case, {8: 1, 12: 0}, {12: 1, 16: 0})) == ([0, 0], 0)


@pytest.mark.parametrize(("gangs", "held"), [({}, 0), (AT_THEIR_BERTHS, 2.6667)])
def test_only_a_pool_sends_a_finished_ships_gang_along_the_quay(gangs, held):
    calls = make_call(0, 8, 80), make_call(0, 3, 10, vessel="Ibis", berth="C")
    plan = planned_by_hand(quay_case(*calls, **gangs), {0: 1, 8: 0}, {0: 1, 1: 0})
    assert play(plan, settings=SLOW) == ([held, 0], 0)


def test_a_ship_that_is_due_borrows_from_one_that_has_time():
    calls = make_call(0, 4, 40), make_call(0, 24, 180, vessel="Ibis", berth="B")
    plan = planned_by_hand(quay_case(*calls, cranes=4), {0: 1, 4: 0}, {0: 3, 6: 0})
    assert play(plan, settings=SLOW)[0] == [0, 0]


def test_a_late_ship_gets_crews_called_unless_an_absent_ships_gang_is_free():
    case = quay_case(make_call(0, 12), make_call(6, 24, 120, vessel="Ibis", berth="C"))
    plan = planned_by_hand(case, {0: 1, 12: 0}, {12: 1, 24: 0})
    assert play(plan, 4, 0) == ([0, 0], GANG)
    assert play(plan, 4, 18) == ([0, 0], GANG)  # only Ibis's own new shift is paid for


@BOTH_WAYS
def test_vehicles_are_one_pool(gangs):
    plan = planned_by_hand(quay_case(make_call(), **gangs), {0: 1, 12: 0})
    assert play(with_counts(plan, agv=[0, 0, 1]), reacts=False) == ([0], 0)


def two_blocks(**changes):
    """120 containers for each of two blocks, and two cranes on the ship."""
    yards = Yard("In1", YardKind.IN), Yard("In2", YardKind.IN), Yard("Out1", YardKind.OUT)
    case = quay_case(make_call(0, 12, 240), **{"yards": yards, **changes})
    return planned_by_hand(case, {0: 2, 12: 0})


def test_yards_in_the_same_groups_share_their_cranes():
    assert play(with_counts(two_blocks(), yard_crane=[0, 0, 2]), reacts=False) == ([0], 0)
    apart = two_blocks(yard_crane_groups=(CraneGroup("West", ("In1", "In2"), 4),))
    assert play(with_counts(apart, yard_crane=[2, 0, 0]), reacts=False) == ([0], 0)
    assert play(with_counts(apart, yard_crane=[0, 0, 2]), reacts=False) == ([12], 0)


def test_a_block_with_no_crane_stops_the_ships_work_in_the_other():
    apart = two_blocks(yard_crane_groups=(CraneGroup("West", ("In1",), 4),))
    assert play(with_counts(apart, yard_crane=[2, 0, 0]), reacts=False) == ([12], 0)


def test_a_yards_limit_caps_its_work_with_that_of_trucks():
    yards = Yard("In1", YardKind.IN, max_cranes=1, landside_moves_per_hour=5), Yard("In2", YardKind.IN)
    plan = two_blocks(yards=yards)
    assert play(plan, reacts=False) == ([6], 0)  # 5 moves an hour in each block
    assert play(plan)[0] == [12]
