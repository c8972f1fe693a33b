from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from builders import at, make_call
from quayplan.core.check import check
from quayplan.core.instance.berth_pins import with_berth_pins
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.case import CrewPin, Pin, Replan, ShipPin
from quayplan.core.model.plan import Origin
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import request_for
from quayplan.core.project.project_file import load_project
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.thumb import thumb_spans
from quayplan.core.solvers.options import SolveOptions
from ship_plans import quay_case

QUAY, AGV, YARD = Equipment
FIXTURES = Path(__file__).parents[2] / "fixtures"


def converted(*calls, pins=(), handovers=(), **terminal):
    """The ship pins as (vessel, from hour, to hour, cranes), the crew pins' counts, and the sentences."""
    old = tuple(Pin(kind, place, at(0), count) for kind, place, count in pins)
    case = replace(quay_case(*calls, berths="AB", **terminal), pins=old, handover_pins=handovers)
    found = with_berth_pins(case)
    assert_can_be_kept(found.case)
    hour = timedelta(hours=1)
    ships = [
        (p.vessel, (p.start - at(0)) / hour, (p.end - at(0)) / hour, p.cranes) for p in found.case.ship_pins
    ]
    return ships, {pin.equipment: pin.count for pin in found.case.crew_pins}, found.not_kept


def assert_can_be_kept(case):
    assert check(plan_of(case, thumb_spans(ship_instance_of(case)), Origin())) == []


def egret(*times_and_work, berth="B", **more):
    return make_call(*times_and_work, vessel="Egret", berth=berth, **more)


def test_a_berths_cranes_go_to_its_ship():
    assert converted(make_call(2, 24, 500), pins=[(QUAY, "A", 3)]) == ([("Heron", 2, 12, 3)], {}, ())


def test_ships_that_follow_each_other_leave_time_for_the_handover():
    calls = make_call(0, 6, 120), egret(6, 24, 300, berth="A")
    found = converted(*calls, pins=[(QUAY, "A", 2), (QUAY, "B", 0)])
    assert found == ([("Heron", 0, 6, 2), ("Egret", 6.5, 12, 2)], {QUAY: 2}, ())


def test_ships_at_one_berth_share_its_cranes_by_their_need():
    calls = make_call(0, 12, 240), egret(0, 12, 120, berth="A")
    assert converted(*calls, pins=[(QUAY, "A", 3)])[0] == [("Heron", 0, 12, 2), ("Egret", 0, 12, 1)]


@pytest.mark.parametrize(("berth", "ships"), [("A", [("Heron", 0, 12, 2)]), ("B", [])])
def test_cranes_that_no_ship_can_take_are_told_of(berth, ships):
    found, _crews, (line,) = converted(make_call(max_cranes=2), pins=[(QUAY, berth, 3)])
    assert found == ships
    assert f"the ships at {berth} cannot take all" in line


def test_other_crews_are_kept_only_where_a_whole_shift_is_pinned():
    _ships, crews, (line,) = converted(make_call(), pins=[(AGV, "A", 2), (AGV, "B", 1), (YARD, "In1", 2)])
    assert crews == {AGV: 3}
    assert "Yard cranes at In1: the pin is not kept" in line
    _ships, crews, (line,) = converted(make_call(), pins=[(YARD, "In1", 2), (YARD, "Out1", 1)])
    assert crews == {YARD: 3}
    assert "only the total" in line


def test_a_pinned_handover_changes_the_pinned_counts():
    calls = make_call(0, 12, 300), egret(6, 24, 300)
    ships, _crews, lines = converted(
        *calls, pins=[(QUAY, "A", 3), (QUAY, "B", 0)], handovers=(Handover(at(6), "A", "B", 2),)
    )
    assert ships == [("Heron", 0, 6, 3), ("Heron", 6, 12, 1), ("Egret", 6, 6.5, 0), ("Egret", 6.5, 12, 2)]
    assert lines == ()


def test_a_handover_alone_gives_the_ship_at_least_its_cranes():
    calls = make_call(0, 6, 100), egret(6, 24, 150)
    assert converted(*calls, handovers=(Handover(at(6), "A", "B", 2),)) == ([("Egret", 6.5, 12, 2)], {}, ())
    ships, _crews, (line,) = converted(*calls, handovers=(Handover(at(6), "A", "B", 0),))
    assert ships == []
    assert "from A to B is not kept" in line


def test_pins_that_need_more_than_there_is_are_given_up():
    ships, _crews, (line,) = converted(make_call(), egret(), pins=[(QUAY, "A", 4), (QUAY, "B", 4)])
    assert ships == []
    assert "need more than is available" in line


def test_new_pins_go_first_and_past_ones_bind_nothing():
    own = ShipPin("Heron", "", "A", at(12), at(24), 1)
    pins = Pin(YARD, "In1", at(0), 1), Pin(QUAY, "A", at(12), 3), Pin(QUAY, "B", at(12), 0)
    case = replace(
        quay_case(make_call(0, 24), berths="AB"),
        pins=pins,
        replan=Replan(at(12), (), at(24)),
        ship_pins=(own,),
        crew_pins=(CrewPin(QUAY, at(12), 2),),
    )
    found = with_berth_pins(case)
    instance = ship_instance_of(found.case)
    assert (found.not_kept, found.case.pins) == ((), pins)
    assert (instance.ships.pins, instance.pay.paid[1, 0]) == ((((720, 1440, 1),),), 2)


@pytest.mark.parametrize("name", ["format2", "format2-rules", "format2-replan", "format2-by-hand"])
def test_the_pins_of_saved_projects_leave_a_plan(name):
    assert_can_be_kept(with_berth_pins(load_project(FIXTURES / f"{name}.quayplan").case).case)


@pytest.mark.parametrize("name", ["format2", "format2-rules", "format2-by-hand", "format2-replan"])
def test_a_saved_project_is_planned_by_ship_with_its_pins_and_is_then_up_to_date(name):
    project = load_project(Path(__file__).parents[2] / "fixtures" / f"{name}.quayplan")
    project = replace(project, options=SolveOptions(generations=0))
    plan = make_plan(request_for(project)).plan
    assert plan.spans is not None
    assert plan.case == with_berth_pins(project.case).case == with_berth_pins(plan.case).case
    assert not project.is_out_of_date(plan)
    if plan.case != project.case:
        assert replace(project, pins=(), handover_pins=()).is_out_of_date(plan)
