"""On the paper terminal, a unit moves 120 containers a shift, and a gang of all three kinds costs 1,800."""

from datetime import time

import numpy as np
import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.check import check
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Berth, Equipment, Outage, Shift, Yard, YardKind
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb

QUAY = Equipment.QUAY_CRANE


def cranes(*calls, **terminal):
    plan = rule_of_thumb(make_case(*calls, terminal=make_terminal(**terminal)))
    assert (check(plan), plan.unserved, plan.bent) == ([], 0, 0)
    return plan.units(QUAY)[:, 0].tolist()


def shifts(first):
    return Shift("First", time(0), crews=Crews(quay_crane=first)), Shift("Second", time(12))


def test_a_ship_is_started_on_arrival_and_worked_until_it_is_done():
    assert cranes(make_call(0, 48, 600)) == [2, 1, 1, 1]
    assert cranes(make_call(0, 48, 200)) == [1, 1, 0, 0]


def test_no_gang_is_called_for_the_last_minutes_of_a_shift():
    assert cranes(make_call(11.8, 24, 230)) == [0, 2]


def test_yards_are_worked_in_turn_rather_than_all_at_once():
    yards = tuple(Yard(f"In{n}", YardKind.IN) for n in range(4))
    plan = rule_of_thumb(make_case(make_call(0, 48, 480), terminal=make_terminal(yards=yards)))
    assert plan.units(Equipment.YARD_CRANE).sum(axis=1).tolist() == [1, 1, 1, 1]
    assert (plan.unserved, plan.shift_cost) == (0, 4 * 1800)


@pytest.mark.parametrize(
    "terminal",
    [{"outages": (Outage(QUAY, 3, at(13), at(14)),)}, {"shifts": shifts(Crew(most=1))[::-1]}],
    ids=["outage", "crews"],
)
def test_a_tight_shift_is_made_up_for_in_the_other(terminal):
    assert sorted(cranes(make_call(0, 24, 480), **terminal)) == [1, 3]


def test_reach_and_berth_limits_hold_even_if_a_ship_is_left_short():
    rail = (QuayCrane("1"), *(QuayCrane(name, "B") for name in "234"))
    for terminal in (make_terminal(quay_cranes=rail), make_terminal(berths=(Berth("A", 1),))):
        plan = rule_of_thumb(make_case(make_call(discharge=200), terminal=terminal))
        assert (check(plan), plan.short_calls) == ([], {0: 80})


def test_rostered_crews_are_used_first_and_paid_anyway():
    terminal = make_terminal(shifts=shifts(Crew(rostered=3)))
    plan = rule_of_thumb(make_case(make_call(0, 24, 240), terminal=terminal))
    assert (plan.units(QUAY)[:, 0].tolist(), plan.shift_cost) == ([2, 0], 3 * 1200 + 2 * 600)


def test_no_ship_of_the_sample_is_left_idle_in_the_middle_of_its_work():
    case = SAMPLES[0].load().case
    plan = rule_of_thumb(case, by_berth=True)
    assert (check(plan), plan.unserved, plan.bent) == ([], 0, 0)
    assert all((np.diff(work.periods) == 1).all() for work in plan.work)


def test_a_part_of_a_crane_is_left_to_the_cheaper_shift():
    night_first = Shift("Night", time(0), cost_factor=1.5), Shift("Day", time(12))
    assert cranes(make_call(0, 24, 360), shifts=night_first) == [1, 2]


def test_a_ship_waits_for_a_shift_that_only_looks_crowded():
    """At an even pace its neighbour needs three cranes at noon, but is well ahead by then."""
    calls = make_call(11.5, 24, 235), make_call(0, 24, 500, vessel="Egret", berth="B")
    assert cranes(*calls) == [0, 2]


def test_a_ship_starts_at_once_if_waiting_would_leave_one_short():
    calls = make_call(10, 24, 260), make_call(12, 24, 240, vessel="Egret", berth="B")
    assert cranes(*calls)[0] > 0
