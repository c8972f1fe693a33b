import pytest
from hypothesis import given
from hypothesis import strategies as st

from builders import make_call
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.model.case import Case
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb


def starter(*calls):
    return starter_terminal(Schedule(calls))


def test_with_no_calls_it_is_an_ordinary_terminal():
    terminal = starter()
    assert terminal.assumed and len(terminal.berths) == 3 and len(terminal.yards) == 12
    assert terminal.equipment.quay_crane.count == 9


def test_it_has_the_usual_rules_and_margins_and_is_planned_by_ship():
    terminal = starter(make_call())
    assert (terminal.working_rules, terminal.handover_minutes) == (USUAL_RULES, 30)
    assert terminal.plans_by_ship and terminal.rules.load_lead == 0
    assert terminal.start_margin_minutes == terminal.finish_margin_minutes == 60


def test_the_limit_on_a_vessel_allows_for_the_margins():
    assert starter(make_call(0, 6, 4 * 28 * 8)).max_cranes_per_vessel == 8


@pytest.mark.parametrize(
    ("call", "minutes"),
    [
        (make_call(0, 2, 20), 45),
        (make_call(0, 0.5, 5), 0),
        (make_call(0, 4, 3 * 28, max_cranes=1), 30),
        (make_call(0, 4, 196, length=90), 15),
        (make_call(0, 1, 0), 60),
        (make_call(0, 1, 9000), 60),
    ],
)
def test_the_margins_give_way_only_to_a_short_stay_that_can_be_worked(call, minutes):
    terminal = starter(make_call(berth="B"), call)
    assert terminal.start_margin_minutes == terminal.finish_margin_minutes == minutes


def test_berths_are_in_natural_order():
    terminal = starter(*(make_call(berth=name) for name in ("OT", "10B", "2B", "1B", "2B")))
    assert terminal.berth_names == ("1B", "2B", "10B", "OT")


def test_the_schedules_yards_are_taken_with_their_kinds():
    terminal = starter(make_call(yards=(("In1", 1), ("Out2", 0), ("North", 3))))
    assert [(yard.name, yard.kind) for yard in terminal.yards] == [
        ("In1", "in"),
        ("Out2", "out"),
        ("North", "inout"),
    ]


def test_the_fleet_follows_demand_but_not_a_mistyped_count():
    def cranes(containers):
        calls = (make_call(0, 10, containers, berth=berth) for berth in "AB")
        return starter(*calls).equipment.quay_crane.count

    assert [cranes(100), cranes(5 * 28 * 10), cranes(900_000)] == [6, 14, 12]


@given(
    st.lists(
        st.tuples(st.sampled_from("ABC"), st.integers(0, 9), st.integers(1, 40), st.integers(0, 165)),
        min_size=1,
    )
)
def test_a_week_that_real_cranes_can_work_is_fully_served(visits):
    free, calls = dict.fromkeys("ABC", 0), []
    for berth, gap, hours, pace in visits:
        arrival = free[berth] + gap
        free[berth] = arrival + hours
        calls.append(make_call(arrival, free[berth], pace * hours // 3, pace * hours // 2, berth=berth))
    assert rule_of_thumb(Case(starter(*calls), Schedule(tuple(calls)))).unserved == 0


def test_yards_keep_the_order_of_the_columns_although_early_ships_leave_some_blank():
    rows = (("In2", "Out2"), ("In1", "Out1", "Out2"), ("In1", "In2"), ("In2", "Out1"))
    calls = tuple(make_call(yards=tuple((name, 10) for name in row)) for row in rows)
    assert starter_terminal(Schedule(calls)).yard_names == ("In1", "In2", "Out1", "Out2")
