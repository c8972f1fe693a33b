from dataclasses import replace
from datetime import time

import pytest

from builders import at, make_call, make_terminal
from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.orders import Order, Ordering
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Fleet, Fleets, Shift, Yard, YardKind
from quayplan.core.orders.placing import (
    due_order,
    place_orders,
    proposed_orders,
    set_ordering,
    withdraw_orders,
)
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.solvers.options import SolveOptions
from replanning import solved

TUESDAY = at(24).date()
DEADLINE = at(15)
CREWS = Crews(Crew(1, 3), Crew(1), Crew(1))
UNIT = 12 * (100 + 10 + 40)  # a shift of one rostered crew of each kind


@pytest.fixture(params=[{}, {"handover_minutes": 0}], ids=["by berth", "by ship"])
def project(request):
    """Tuesday's ship needs three of each kind in the first shift, and Wednesday's one."""
    terminal = make_terminal(
        equipment=Fleets(Fleet(4, 10, 100, 0, 1.5), Fleet(8, 10, 10, 0, 1.5), Fleet(6, 10, 40, 0, 1.5)),
        shifts=(Shift("First", time(0), crews=CREWS), Shift("Second", time(12), crews=CREWS)),
        ordering=Ordering(time(15)),
        **request.param,
    )
    calls = make_call(24, 36, 360), make_call(48, 60, 120, vessel="Egret")
    return solved(Project(terminal, Schedule(calls), options=SolveOptions(generations=2)))


def ordered(project, count=None):
    orders = proposed_orders(project, TUESDAY, DEADLINE)
    if count is not None:
        orders = (Order(at(24), count, count, count, DEADLINE), *orders[1:])
    return place_orders(project, orders)


def test_an_order_has_the_plans_crews_and_never_fewer_than_the_roster(project):
    orders = proposed_orders(project, TUESDAY, DEADLINE)
    assert orders == (Order(at(24), 3, 3, 3, DEADLINE), Order(at(36), 1, 1, 1, DEADLINE))
    assert [order.start for order in proposed_orders(project, TUESDAY, at(25))] == [at(36)]


def test_placing_leaves_the_plan_up_to_date_at_its_cost_and_is_saved(project, tmp_path):
    placed = ordered(project)
    assert placed.current_plan.shift_cost == project.plan.shift_cost == UNIT * (3 + 2 * 1.5)
    save_project(placed, tmp_path / "a.quayplan")
    assert load_project(tmp_path / "a.quayplan") == placed
    assert withdraw_orders(placed, TUESDAY).current_plan.case == project.case


@pytest.mark.parametrize(("late_factor", "paid"), [(2, 2), (4, 4), (1, 1.5)])
def test_crews_beyond_the_order_cost_the_late_rate_and_at_least_the_extra_one(project, late_factor, paid):
    project = solved(set_ordering(project, late_cost_factor=late_factor))
    plan = solved(ordered(project, 2)).plan
    assert plan.case.roster.late(plan.manned)[0].tolist() == [1, 1, 1]
    assert plan.extra_cost == UNIT * (1.5 + paid)
    assert plan.rostered_cost + plan.extra_cost == plan.shift_cost
    assert not check(plan)


def test_ordered_crews_are_paid_although_their_ship_is_gone(project):
    placed = ordered(project)
    plan = solved(replace(placed, schedule=Schedule(placed.schedule.calls[1:]))).plan
    assert plan.periods[0].start == at(24)
    assert plan.case.roster.idle(plan.manned)[0].tolist() == [3, 3, 3]
    assert plan.shift_cost == project.plan.shift_cost
    assert not check(plan)


def test_a_plan_puts_ordered_crews_to_work_wherever_the_ships_are_before_it_calls_more(project):
    placed = ordered(project)
    elsewhere = make_call(24, 48, 480, berth="B")
    plan = solved(replace(placed, schedule=Schedule((elsewhere,)))).plan
    assert plan.manned.tolist() == [[3, 3, 3], [1, 1, 1]]


@pytest.mark.parametrize(("hold_back", "crews"), [(1, (2, 2, 2)), (2, (1, 1, 1)), (3, (1, 1, 1))])
def test_gangs_are_held_back_with_their_share_down_to_the_roster(project, hold_back, crews):
    cautious = set_ordering(project, hold_back=hold_back)
    assert [order.crews for order in proposed_orders(cautious, TUESDAY, DEADLINE)] == [crews, (1, 1, 1)]


def test_the_yard_cranes_for_trucks_are_not_held_back(project):
    yards = (Yard("In1", YardKind.IN, landside_moves_per_hour=30),)
    busy = solved(replace(project, terminal=replace(project.terminal, yards=yards)))
    assert proposed_orders(set_ordering(busy, hold_back=1), TUESDAY, DEADLINE)[0].crews == (2, 2, 5)


@pytest.mark.parametrize("count", [0, 4])
def test_an_order_under_the_roster_or_over_the_most_is_refused(project, count):
    with pytest.raises(InputError, match=f"from the 1 rostered to the 3 that can be had, not {count}"):
        ordered(project, count)


def test_an_order_needs_a_current_plan_with_a_shift_to_come_on_that_day(project):
    for changed, day, now, message in (
        (replace(project, plan=None), TUESDAY, DEADLINE, "no plan"),
        (replace(project, capacity_percent=5), TUESDAY, DEADLINE, "out of date"),
        (project, at(96).date(), DEADLINE, "no shift on 2026-01-09"),
        (project, TUESDAY, at(37), "has begun"),
    ):
        with pytest.raises(InputError, match=message):
            proposed_orders(changed, day, now)


def test_tomorrows_order_is_due_at_todays_deadline(project):
    due = due_order(project, at(9))
    assert (due.day, due.deadline, due.is_placed, due.is_overdue) == (TUESDAY, DEADLINE, False, False)
    assert due_order(project, at(-100)) == due
    assert due_order(project, at(16)).is_overdue
    assert due_order(ordered(project), at(16)) == replace(due, is_placed=True)
    assert due_order(project, at(49)) is None
