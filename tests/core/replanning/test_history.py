"""The record of the past. A ship comes each midnight, and has one crane for the first shift."""

from dataclasses import replace

import pytest

from builders import at, make_call, make_terminal
from quayplan.core.model.orders import Order
from quayplan.core.model.past import PastCrews
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.spans import Step
from quayplan.core.orders.placing import place_orders
from quayplan.core.project.place_edits import change_berth
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.replanning.history import past_until
from quayplan.core.replanning.merge import merge_newer
from quayplan.core.replanning.replan import begin_replan
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from replanning import planned

DAYS = 12
CALLS = [make_call(24 * day, 24 * day + 12, 120, voyage=f"V{day}", max_cranes=1) for day in range(DAYS + 3)]


def first_days():
    return planned(*CALLS[:3], terminal=make_terminal(handover_minutes=30))


@pytest.fixture(scope="module")
def rolled():
    """Each day's download lists every ship so far, and two gangs are ordered for each."""
    project = first_days()
    for day in range(DAYS):
        now = at(24 * day + 6)
        project = begin_replan(
            merge_newer(project, Schedule(tuple(CALLS[: day + 3])), now=now).applied(), now
        )
        project = replace(project, plan=project.current_plan or rule_of_thumb(project.case))
        project = place_orders(project, [Order(at(24 * day + 24), 2, 0, 1, now)])
    return project


def test_the_case_stays_short_however_long_the_project_runs(rolled):
    assert [call.voyage for call in rolled.case.calls] == [f"V{day}" for day in range(8, DAYS + 2)]
    assert (
        min(pin.period_start for pin in rolled.replan.old_counts) == rolled.case.orders[0].start == at(24 * 8)
    )


def test_nothing_is_lost(rolled, tmp_path):
    past = rolled.past
    assert [shift.start for shift in past.shifts] == [at(12 * number) for number in range(2 * DAYS - 2)]
    assert [ship.call for ship in past.ships] == CALLS[:DAYS]
    for ship in past.ships:
        assert ship.profile == (Step(ship.call.arrival, 1), Step(min(ship.call.departure, past.until), 0))
    assert len(rolled.orders) == DAYS
    save_project(rolled, tmp_path / "a.quayplan")
    assert load_project(tmp_path / "a.quayplan") == rolled


def test_a_past_shift_has_its_crews_ordered_late_and_idle_with_their_cost(rolled):
    monday, _night, tuesday = rolled.past.shifts[:3]
    assert monday.quay_crane == PastCrews(0, None, 1, cost=1200)
    assert (tuesday.quay_crane, tuesday.quay_crane.idle) == (PastCrews(0, 2, 1, 2400, idle_cost=1200), 1)
    assert (tuesday.agv, tuesday.agv.late) == (PastCrews(0, 0, 1, 240, late_cost=240), 1)


def test_correcting_a_past_order_corrects_its_record_and_leaves_the_plan_up_to_date(rolled):
    corrected = place_orders(rolled, [Order(at(24), 1, 1, 1, at(6))])
    assert corrected.past.shifts[2].quay_crane == PastCrews(0, 1, 1, 1200)
    assert corrected.current_plan


def test_the_past_can_be_read_up_to_any_time_without_a_replan():
    past = past_until(first_days(), at(30))
    assert [shift.quay_crane.at_work for shift in past.shifts] == [1, 0]
    assert [ship.profile[-1].time for ship in past.ships] == [at(12), at(30)]


def test_the_record_follows_a_berths_new_name(rolled):
    assert {ship.call.berth for ship in change_berth(rolled, 0, name="North").past.ships} == {"North"}
