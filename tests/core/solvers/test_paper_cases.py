"""Each rule of the model on a case that can be solved on paper, put to every solver.

On the paper terminal one unit moves 120 containers in a shift. For that shift a quay crane costs 1,200,
an AGV 120 and a yard crane 480, so one of each, a gang, costs 1,800.
"""

from dataclasses import dataclass, replace
from datetime import time

import pytest

from brute_force import objective
from builders import at, make_call, make_case, make_terminal
from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.model.case import Case, Pin, Replan
from quayplan.core.model.plan import Status
from quayplan.core.model.terminal import (
    Berth,
    CraneGroup,
    Equipment,
    Outage,
    Shift,
    TimeModel,
    Yard,
    YardKind,
)
from quayplan.core.solvers.options import SOLVERS, SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import solve

QUAY, AGV, YARD, GANG = 1200, 120, 480, 1800
WHOLE = TimeModel.WHOLE_SHIFT
BOTH_YARDS = CraneGroup("G", ("In1", "Out1"), 3)
call = make_call


@dataclass(frozen=True)
class Paper:
    case: Case
    cost: float  # of shifts, and of changes in a re-plan
    unserved: float = 0


def case(*calls, pins=(), capacity=0, replan=None, **terminal):
    return make_case(
        *calls, terminal=make_terminal(**terminal), pins=pins, capacity_percent=capacity, replan=replan
    )


def fleet(kind, **changes):
    fleets = make_terminal().equipment
    return replace(fleets, **{kind: replace(fleets[kind], **changes)})


def in_yard(**fields):
    return Yard("In1", YardKind.IN, **fields), Yard("Out1", YardKind.OUT)


def first_shift(**fields):
    return Shift("First", time(0), **fields), Shift("Second", time(12))


def gangs(hour, count):
    return tuple(
        Pin(kind, place, at(hour), count) for kind, place in zip(Equipment, ("A", "A", "In1"), strict=True)
    )


PAPER = {
    "one gang fills a shift": Paper(case(call(0, 12, 120)), GANG),
    "units are whole": Paper(case(call(0, 12, 121)), 2 * GANG),
    "each yard needs its own crane": Paper(case(call(0, 12, 60, 60)), GANG + YARD),
    "a call with no moves needs nobody": Paper(case(call(0, 12, 0)), 0),
    "idle periods cost nothing": Paper(case(call(0, 12), call(48, 60)), 2 * GANG),
    "the clock holds a call to its hours": Paper(case(call(3, 9, 120)), 2 * GANG),
    "whole shift lends the period": Paper(case(call(3, 9, 120), time_model=WHOLE), GANG),
    "whole shift lends each period touched": Paper(case(call(11, 13, 960), time_model=WHOLE), 8 * GANG),
    "whole shift is half open": Paper(
        case(call(11, 12, 600), call(20, 21, 0), time_model=WHOLE), 4 * GANG, 120
    ),
    "start margin": Paper(case(call(0, 12, 480), start_margin_minutes=90), 4 * GANG, 60),
    "finish margin": Paper(case(call(0, 12, 480), finish_margin_minutes=30), 4 * GANG, 20),
    "margins leave no time": Paper(
        case(call(0, 2), start_margin_minutes=60, finish_margin_minutes=60), 0, 120
    ),
    "a margin keeps a whole shift out of reach": Paper(
        case(call(11, 24, 600), time_model=WHOLE, start_margin_minutes=60), 4 * GANG, 120
    ),
    "productivity slows work and saves nothing": Paper(case(shifts=first_shift(productivity=0.5)), 2 * GANG),
    "work goes to the cheap shift": Paper(
        case(call(0, 24, 240), shifts=first_shift(cost_factor=1.5)), 2 * GANG
    ),
    "a dear shift costs more": Paper(case(shifts=first_shift(cost_factor=1.5)), 1.5 * GANG),
    "uneven shifts": Paper(
        case(call(0, 24, 60), shifts=(Shift("Short", time(0)), Shift("Long", time(6)))), GANG / 2
    ),
    "one shift a day, begun the day before": Paper(
        case(call(0, 6, 60), shifts=(Shift("Day", time(6)),)), 2 * GANG
    ),
    "capacity percent": Paper(case(call(0, 12, 360), capacity=50), 2 * GANG),
    "each kind has its rate": Paper(
        case(call(0, 12, 120), equipment=fleet("agv", moves_per_hour=3)), GANG + 3 * AGV
    ),
    "calls in turn share a gang": Paper(case(call(0, 6, 60), call(6, 12, 60)), GANG),
    "hours cannot be lent between calls": Paper(case(call(0, 6, 90), call(6, 12, 30)), 2 * GANG),
    "overlapping calls share a berth": Paper(case(call(0, 12, 70), call(2, 10, 50)), GANG),
    "overlapping calls add up": Paper(case(call(0, 12, 70), call(2, 10, 60)), 2 * GANG),
    "berths share only the yard": Paper(case(call(0, 12, 60), call(0, 12, 60, berth="B")), GANG + QUAY + AGV),
    "vessel limit": Paper(case(call(0, 12, 360), max_cranes_per_vessel=2), 2 * GANG, 120),
    "a call's own limit comes first": Paper(
        case(call(0, 12, 360, max_cranes=3), max_cranes_per_vessel=1), 3 * GANG
    ),
    "the vessel limit is not the berth's": Paper(case(call(), call(), max_cranes_per_vessel=1), 2 * GANG),
    "landside work leaves part of a crane": Paper(
        case(call(0, 12, 60), yards=in_yard(landside_moves_per_hour=5)), GANG
    ),
    "landside work takes part of a crane": Paper(
        case(call(0, 12, 61), yards=in_yard(landside_moves_per_hour=5)), GANG + YARD
    ),
    "landside work goes on in idle periods": Paper(
        case(call(0, 36, 0), yards=in_yard(landside_moves_per_hour=11)), 6 * YARD
    ),
    "landside factor and productivity": Paper(
        case(
            call(0, 12, 0),
            yards=in_yard(landside_moves_per_hour=10),
            shifts=first_shift(landside_factor=2, productivity=0.5),
        ),
        4 * YARD,
    ),
    "capacity eases landside work": Paper(
        case(call(0, 12, 0), yards=in_yard(landside_moves_per_hour=20), capacity=100), YARD
    ),
    "quay crane fleet": Paper(case(call(0, 12, 360), call(0, 12, 360, berth="B")), 4 * GANG, 240),
    "AGV fleet": Paper(case(call(0, 12, 360), equipment=fleet("agv", count=1)), GANG, 240),
    "yard crane fleet": Paper(case(call(0, 12, 120, 100), equipment=fleet("yard_crane", count=1)), GANG, 100),
    "an empty fleet": Paper(case(equipment=fleet("agv", count=0)), 0, 120),
    "berth limit": Paper(case(call(0, 12, 360), berths=(Berth("A", 2), Berth("B"))), 2 * GANG, 120),
    "a berth's limit is not on AGVs": Paper(
        case(berths=(Berth("A", 1),), equipment=fleet("agv", moves_per_hour=5)), GANG + AGV
    ),
    "yard limit": Paper(case(call(0, 12, 360), yards=in_yard(max_cranes=1)), GANG, 240),
    "group": Paper(case(call(0, 12, 240, 240), yard_crane_groups=(BOTH_YARDS,)), 3 * GANG, 120),
    "a yard in two groups": Paper(
        case(call(0, 12, 360, 120), yard_crane_groups=(BOTH_YARDS, CraneGroup("H", ("In1",), 1))),
        2 * GANG,
        240,
    ),
    "a yard in no group": Paper(
        case(call(0, 12, 120, 360), yard_crane_groups=(CraneGroup("H", ("In1",), 1),)), 4 * GANG
    ),
    "an outage takes every period it touches": Paper(
        case(call(0, 24, 360), outages=(Outage(Equipment.QUAY_CRANE, 3, at(11.9), at(12.1)),)), 2 * GANG, 120
    ),
    "an outage is half open": Paper(
        case(call(0, 12, 480), outages=(Outage(Equipment.AGV, 8, at(12), at(13)),)), 4 * GANG
    ),
    "outages add up, to no less than none": Paper(
        case(outages=(Outage(Equipment.AGV, 5, at(0), at(1)),) * 2), 0, 120
    ),
    "an outage comes off its group": Paper(
        case(
            call(0, 12, 360),
            yard_crane_groups=(BOTH_YARDS,),
            outages=(Outage(Equipment.YARD_CRANE, 2, at(0), at(1), "G"),),
        ),
        GANG,
        240,
    ),
    "and off its fleet too": Paper(
        case(
            call(0, 12, 0, 480),
            yard_crane_groups=(CraneGroup("H", ("In1",), 4),),
            outages=(Outage(Equipment.YARD_CRANE, 4, at(0), at(1), "H"),),
        ),
        2 * GANG,
        240,
    ),
    "an idle pin is paid for": Paper(case(pins=(Pin(Equipment.AGV, "B", at(0), 3),)), GANG + 3 * AGV),
    "a pin at zero moves work to the dear shift": Paper(
        case(call(0, 24), shifts=first_shift(cost_factor=2), pins=(Pin(Equipment.AGV, "A", at(12), 0),)),
        2 * GANG,
    ),
    "one more container outranks any cost": Paper(
        case(call(0, 12, 121), equipment=fleet("quay_crane", cost_per_hour=1e7)), 2 * (12e7 + AGV + YARD)
    ),
    "a re-plan keeps the past and the work done": Paper(
        case(call(0, 24, 360, done=(("In1", 120),)), replan=Replan(at(12), gangs(0, 3), at(24))), 5 * GANG
    ),
    "a re-plan uses the rest of the running shift": Paper(
        case(call(0, 24, 240), replan=Replan(at(6), gangs(0, 2), at(24))), 3 * GANG
    ),
    "called crews stay when changes cost more": Paper(
        case(replan=Replan(at(0), gangs(0, 2), at(12), change_cost=500)), 2 * GANG - QUAY + 500
    ),
}


def planned(case, solver):
    return solve(case, SolveOptions(solver=solver, generations=5))


@pytest.mark.parametrize("solver", ["ga", "exact", "exact-basic"])
@pytest.mark.parametrize("paper", PAPER.values(), ids=PAPER)
def test_the_solver_finds_the_paper_answer(paper, solver):
    plan = planned(paper.case, solver)
    assert (plan.unserved, objective(plan)) == pytest.approx((paper.unserved, paper.cost), abs=1e-3)
    assert (plan.status == Status.SHORTFALL) == bool(paper.unserved)
    assert plan.origin.proven or solver == "ga"


@pytest.mark.parametrize("paper", PAPER.values(), ids=PAPER)
def test_the_baselines_keep_the_rules_and_do_no_better(paper):
    for plan in (planned(paper.case, "ga-classic"), rule_of_thumb(paper.case)):
        assert check(plan) == []
        assert (round(plan.unserved, 3), objective(plan)) >= (paper.unserved, paper.cost)


@pytest.mark.parametrize("solver", ["ga", "exact"])  # the study's own MILP knows no tolerance
def test_under_a_hundredth_of_a_container_is_none(solver):
    plan = planned(case(call(0, 12 - 1 / 3600, 120)), solver)
    assert (plan.unserved, plan.shift_cost) == (0, GANG)


IMPOSSIBLE = {
    "Quay cranes at A.* need 5, but only 4": case(pins=(Pin(Equipment.QUAY_CRANE, "A", at(0), 5),)),
    "AGVs.* need 10, but only 8": case(pins=tuple(Pin(Equipment.AGV, b, at(0), 5) for b in "AB")),
    "Yard cranes at In1.* need 2, but only 1": case(yards=in_yard(landside_moves_per_hour=11, max_cranes=1)),
    "Yard cranes at In1.* need 1, but only 0": case(
        yards=in_yard(landside_moves_per_hour=1), pins=(Pin(Equipment.YARD_CRANE, "In1", at(0), 0),)
    ),
    "group G.* need 4, but only 3": case(
        yards=in_yard(landside_moves_per_hour=20),
        yard_crane_groups=(BOTH_YARDS,),
        pins=(Pin(Equipment.YARD_CRANE, "Out1", at(0), 2),),
    ),
}


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("message", IMPOSSIBLE)
def test_pins_or_landside_work_past_a_limit_are_bad_input(message, solver):
    with pytest.raises(InputError, match=f"Mon 01-05 First: .*{message}"):
        planned(IMPOSSIBLE[message], solver)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_re_plan_with_no_news_changes_nothing(solver):
    old = gangs(0, 2) + gangs(12, 1)
    plan = planned(case(call(0, 24, 360), replan=Replan(at(0), old, at(24), change_cost=10_000)), solver)
    assert objective(plan) == 3 * GANG
