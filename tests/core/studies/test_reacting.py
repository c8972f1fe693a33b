"""The stress test with a terminal that reacts, on cases that can be worked out on paper.

A gang makes 10 moves an hour, and costs 1,800 for a shift of 12 hours: 1,200, 120 and 480.
"""

from datetime import time

import numpy as np
import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.instance.limits import LIMIT_TYPES, BerthLimit
from quayplan.core.model.case import Replan
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.rail import Handover, QuayCrane
from quayplan.core.model.terminal import (
    Berth,
    CraneGroup,
    Equipment,
    Fleet,
    Fleets,
    Outage,
    Shift,
    Yard,
    YardKind,
)
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.simulate import stress_test
from quayplan.core.studies.stress.draws import Scenario
from quayplan.core.studies.stress.ships import Ships
from study_tools import CALM, SLOW, outcome_of, play

ONE_GANG, NOBODY = [1, 0, 1, 0, 1, 0], [0] * 6


def crewed(**crews):
    return tuple(
        Shift(name, time(hour), crews=Crews(**crews)) for name, hour in (("First", 0), ("Second", 12))
    )


def test_a_late_ship_keeps_its_stay_and_crews_are_called_for_the_shift_after_the_plan():
    assert play(evaluate(make_case(), [ONE_GANG]), 4) == ([0], 1800)


def test_a_late_ship_that_the_planned_crews_can_still_finish_costs_nothing():
    assert play(evaluate(make_case(make_call(0, 12, 60)), [ONE_GANG]), 4) == ([0], 0)
    assert play(evaluate(make_case(make_call(0, 24, 200)), [ONE_GANG] * 2), 4) == ([0], 0)


def test_extra_crews_come_at_their_price_and_rostered_ones_are_paid_anyway():
    fleets = Fleets(Fleet(4, 10, 100, 10, extra_cost_factor=1.5), Fleet(8, 10, 10, 2), Fleet(6, 10, 40, 5))
    calendar = (CalendarEntry(("mon",), ("Second",), cost_factor=2),)
    terminal = make_terminal(equipment=fleets, calendar=calendar, shifts=crewed(yard_crane=Crew(1)))
    assert play(evaluate(make_case(terminal=terminal), [ONE_GANG]), 4) == ([0], 2 * (1.5 * 1200 + 120))


def test_nobody_is_called_within_a_shift_nor_before_a_ship_is_known_to_be_late():
    assert play(evaluate(make_case(make_call(0, 8, 80)), [ONE_GANG]), settings=SLOW) == ([2.6667], 0)
    case = make_case(make_call(0, 12, 0, vessel="Ibis", berth="B"), make_call(6, 18, 120))
    plan = evaluate(case, [[2, 0, 2, 0, 2, 0], NOBODY])
    assert play(plan, 0, 6) == ([0, 0], 1800)  # the first shift's two gangs wait, and are paid


def test_a_standby_gang_goes_to_a_ship_that_falls_behind():
    terminal = make_terminal(shifts=crewed(quay_crane=Crew(2), agv=Crew(2), yard_crane=Crew(2)))
    assert play(evaluate(make_case(make_call(0, 8, 80), terminal=terminal), [ONE_GANG]), settings=SLOW) == (
        [0],
        0,
    )


def test_the_gang_of_a_berth_whose_ship_has_not_come_is_moved_at_the_change_of_shift():
    case = make_case(make_call(0, 12), make_call(6, 24, 120, vessel="Ibis", berth="B"))
    plan = evaluate(case, [ONE_GANG, [0, 1, 0, 1, 1, 0]])
    assert play(plan, 4, 18) == ([0, 0], 1800)  # only Ibis's own new shift is paid for


@pytest.mark.parametrize(("minutes", "held"), [(None, 2.6667), (30, 0)])
def test_cranes_are_handed_over_within_a_shift_only_where_that_is_allowed(minutes, held):
    calls = make_call(0, 8, 80), make_call(0, 3, 10, vessel="Ibis", berth="B")
    case = make_case(*calls, terminal=make_terminal(handover_minutes=minutes))
    assert play(evaluate(case, [[1, 1, 1, 1, 2, 0]]), settings=SLOW) == ([held, 0], 0)


def handing_over(first, second, gangs):
    """The gangs start on the first call, and go to the second at 4:00."""
    case = make_case(first, second, terminal=make_terminal(handover_minutes=30, max_cranes_per_vessel=gangs))
    plan = evaluate(case, [[gangs, 0, gangs, 0, gangs, 0]], handovers=[Handover(at(4), "A", "B", gangs)])
    assert plan.unserved == 0
    return plan


@pytest.mark.parametrize(("moves", "held", "cost"), [(30, 0, 0), (45, 0.875, 1800)])
def test_a_planned_hand_over_waits_for_a_ship_that_is_due_and_the_next_ship_bears_it(moves, held, cost):
    """The first ship's 40 moves take until 5:20. The crane goes at the next step, and has 5 1/8 h left."""
    plan = handing_over(make_call(0, 4, 40), make_call(0, 12, moves, vessel="Ibis", berth="B"), 1)
    assert play(plan, settings=SLOW) == ([1.3333, held], cost)


def test_a_planned_hand_over_leaves_an_unfinished_ship_its_last_crane():
    plan = handing_over(make_call(0, 10, 80), make_call(4, 12, 60, vessel="Ibis", berth="B"), 2)
    assert play(plan, settings=SLOW) == ([0, 0], 0)


def test_a_hand_over_keeps_to_the_cranes_reach():
    cranes = (QuayCrane("1", "A", "A"), *(QuayCrane(name, "B", "B") for name in "234"))
    calls = make_call(0, 8, 80), make_call(0, 3, 10, vessel="Ibis", berth="B")
    case = make_case(*calls, terminal=make_terminal(handover_minutes=30, quay_cranes=cranes))
    assert play(evaluate(case, [[1, 1, 1, 1, 2, 0]]), settings=SLOW) == ([2.6667, 0], 0)


def test_with_no_crane_left_a_ship_that_is_due_gets_a_gang_from_one_that_has_time():
    case = make_case(make_call(0, 12), make_call(12, 36, 480, vessel="Ibis", berth="B"))
    plan = evaluate(case, [ONE_GANG, [0, 4, 0, 4, 4, 0], NOBODY])
    assert play(plan, 4, 0) == ([0, 0], 1800)  # Ibis makes it up with a gang in its last shift


def _out(kind, units, **more):
    return {"outages": (Outage(kind, units, at(0), at(99), **more),)}


ONE_GANG_ONLY = {
    "ship": {"max_cranes_per_vessel": 1},
    "berth": {"berths": (Berth("A", 1), Berth("B"))},
    "quay crane outage": _out(Equipment.QUAY_CRANE, 3),
    "vehicle outage": _out(Equipment.AGV, 7),
    "yard crane outage": _out(Equipment.YARD_CRANE, 5),
    "most gangs": {"shifts": crewed(quay_crane=Crew(0, 1))},
    "most drivers": {"shifts": crewed(agv=Crew(0, 1))},
    "yard": {"yards": (Yard("In1", YardKind.IN, max_cranes=1), Yard("Out1", YardKind.OUT))},
    "group": {"yard_crane_groups": (CraneGroup("West", ("In1",), 1),)},
    "reach": {"quay_cranes": (QuayCrane("1"), *(QuayCrane(name, "B", "B") for name in "234"))},
    "stuck crane": _out(Equipment.QUAY_CRANE, 1, crane="2", stuck_at="B"),
}


@pytest.mark.parametrize("limit", [None, *ONE_GANG_ONLY])
def test_crews_are_called_within_every_limit_and_none_that_could_not_work(limit):
    case = make_case(make_call(0, 12, 185), terminal=make_terminal(**ONE_GANG_ONLY.get(limit, {})))
    assert play(evaluate(case, [ONE_GANG])) == ([6.5 if limit else 0], 1800)


@pytest.mark.parametrize(
    ("kind", "places"),
    [
        (Equipment.QUAY_CRANE, ("A", "C")),
        (Equipment.AGV, ("A",)),
        (Equipment.AGV, ("A", "B")),
        (Equipment.AGV, ("A", "B", "C")),
        (Equipment.YARD_CRANE, ("In1", "Out1")),
    ],
)
def test_a_new_kind_of_limit_holds_in_the_plans_shifts_and_after_them(monkeypatch, kind, places):
    class OneUnit(BerthLimit):
        @classmethod
        def all_in(cls, terminal, periods):
            yield cls(kind, places, "", 0, 1, (1,) * len(periods))

    monkeypatch.setattr("quayplan.core.instance.instance.LIMIT_TYPES", [*LIMIT_TYPES, OneUnit])
    case = make_case(make_call(0, 24, 305), terminal=make_terminal(berths=tuple(map(Berth, "ABC"))))
    held, _cost = play(evaluate(case, [[1, 0, 0, 1, 0, 0, 1, 0]] * 2))
    assert held == pytest.approx([6.5], abs=1.5)  # with no such limit it leaves on time


def test_ordered_crews_take_the_place_of_the_plans():
    plan = evaluate(make_case(make_call(0, 24, 480)), [[2, 0, 2, 0, 2, 0]] * 2)
    assert play(plan, orders=np.array([[1, 1, 1], [3, 3, 3]])) == ([0], 0)
    assert play(plan, orders=np.array([[1, 1, 1], [2, 2, 2]])) == ([0], 1800)
    assert play(plan, orders=np.array([[1, 2, 2], [2, 2, 2]]), reacts=False) == ([6], 0)


def test_the_next_ship_waits_for_the_berth_and_keeps_its_stay_too():
    case = make_case(make_call(0, 12), make_call(14, 24, 100, vessel="Ibis"))
    plan = evaluate(case, [ONE_GANG] * 2)
    assert play(plan, 6, 0) == ([0, 0], 1800)
    assert outcome_of(plan, 6, 0).waits.tolist() == [[0], [4]]


def test_a_long_queue_waits_its_turn_outside_the_play(monkeypatch):
    in_play, begin_shift = [], Ships.begin_shift

    def counted(ships, end):
        begin_shift(ships, end)
        in_play.append(len(ships.calls))

    monkeypatch.setattr(Ships, "begin_shift", counted)
    case = make_case(*(make_call(12 * k, 12 * k + 12, vessel=f"Ship {k}") for k in range(20)))
    outcome = outcome_of(evaluate(case, [ONE_GANG] * 20), 120, *[0] * 19)
    assert not outcome.held.any() and outcome.extra_costs == 10 * 1800
    assert outcome.waits[:, 0].tolist() == [0] + [120] * 19
    assert max(in_play) <= 3


def test_a_ship_with_no_work_passes_its_lateness_on():
    case = make_case(make_call(0, 12, 0), make_call(12, 24, vessel="Ibis"))
    plan = evaluate(case, [NOBODY, ONE_GANG])
    assert play(plan, 5, 0) == ([0, 0], 1800)
    assert outcome_of(plan, 5, 0).waits[1] == 5


def test_the_mean_wait_is_that_of_the_ships_with_work(monkeypatch):
    case = make_case(make_call(0, 12, 0), make_call(12, 24, vessel="Ibis"))
    monkeypatch.setattr(
        Scenario, "drawn", lambda _case, settings: Scenario(settings, np.array([[5.0, 3], [0, 0]]))
    )
    assert stress_test(evaluate(case, [NOBODY, ONE_GANG]), CALM).mean_wait_hours == 4


def test_nobody_is_called_for_the_shift_that_a_replan_starts_in():
    case = make_case(make_call(0, 12, 60), replan=Replan(at(6), (), at(12)))
    assert play(evaluate(case, [NOBODY])) == ([1.5], 4 * 1800)


def test_a_ship_that_cannot_be_worked_at_all_sails_in_the_end():
    assert play(evaluate(make_case(make_call(max_cranes=0)), [NOBODY])) == ([48], 0)


def test_stop_is_asked_in_every_shift():
    asked = []
    plan = evaluate(make_case(make_call(0, 48, 480)), [ONE_GANG] * 4)
    assert stress_test(plan, CALM, Tracker(should_stop=lambda: asked.append(1) or len(asked) > 10)) is None
    assert len(asked) == 11
