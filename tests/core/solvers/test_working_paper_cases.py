"""Rules, crews, reach and hand-overs on cases that can be solved on paper.

One unit moves 10 containers an hour, or 120 in a shift. For that shift a quay crane costs 1,200, an AGV 120
and a yard crane 480, so one of each, a gang, costs 1,800.
"""

from dataclasses import dataclass, replace
from datetime import time

import pytest

from brute_force import objective
from builders import at, make_case, make_terminal
from builders import make_call as call
from quayplan.core.check import check
from quayplan.core.model.case import Case, Pin, Replan
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.rail import Handover, QuayCrane
from quayplan.core.model.terminal import Berth, Equipment, Outage, Shift, TimeModel, Yard, YardKind
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve

QUAY, AGV, YARD, GANG = 1200, 120, 480, 1800
QC, FLEETS = Equipment.QUAY_CRANE, make_terminal().equipment


@dataclass(frozen=True)
class Paper:
    case: Case
    cost: float
    unserved: float = 0
    bent: float = 0
    handed: int = 0  # cranes, over all hand-overs


def case(*calls, pins=(), replan=None, handover_pins=(), **terminal):
    return make_case(
        *calls, terminal=make_terminal(**terminal), pins=pins, replan=replan, handover_pins=handover_pins
    )


def shifts(first=1, second=1, *, crews=None, second_crews=None, productivity=1):
    return Shift("First", time(0), first, productivity, crews=crews), Shift(
        "Second", time(12), second, crews=second_crews
    )


def steady(*calls, rise=2, wait=0, **more):
    return case(*calls, working_rules=WorkingRules(rise, wait), **more)


BOTH_WAYS = call(0, 24, 120, 120, max_cranes=1)
IN_CRANE_LATER = (Pin(Equipment.YARD_CRANE, "In1", at(12), 1),)
NO_IN_CRANE = (Pin(Equipment.YARD_CRANE, "In1", at(0), 0),)
FROM_NOON = Replan(at(12), (), at(12))
ONE_CRANE_A_DAY = call(0, 36, 240, max_cranes=1)


def leading(*calls, lead=0.1, **more):
    return case(*calls, working_rules=WorkingRules(load_lead=lead), **more)


RULES = {
    "with no rule a ship waits for the cheap shift": Paper(case(call(0, 24), shifts=shifts(2)), GANG),
    "a ship is started on arrival": Paper(steady(call(0, 24), shifts=shifts(2)), 2 * GANG),
    "slowing down is free": Paper(steady(call(0, 24), shifts=shifts(1, 2)), GANG),
    "the pace may double": Paper(steady(call(0, 24, 360), shifts=shifts(2)), (2 * 1 + 2) * GANG),
    "but not by a container more": Paper(
        steady(call(0, 24, 360), rise=1.99, shifts=shifts(2)), (2 * 2 + 1) * GANG
    ),
    "pace is by the hour alongside": Paper(steady(call(6, 24, 300), shifts=shifts(4)), (4 * 1 + 2) * GANG),
    "and by the productive hour": Paper(
        steady(call(0, 24, 300), shifts=shifts(4, productivity=0.5)), (4 * 1 + 2) * GANG
    ),
    "a ship may wait for the shift": Paper(steady(call(10, 24), wait=120, shifts=shifts(2)), GANG),
    "but not a minute longer": Paper(steady(call(10, 24), wait=119, shifts=shifts(2)), 3 * GANG),
    "a ship is never left idle": Paper(steady(ONE_CRANE_A_DAY, shifts=shifts(1, 2)), 3 * GANG),
    "a shift with no crew is passed over": Paper(
        steady(ONE_CRANE_A_DAY, shifts=shifts(second_crews=Crews(Crew(0, 0)))), 2 * GANG
    ),
    "ships come before rules": Paper(steady(call(0, 24), pins=(Pin(QC, "A", at(0), 0),)), GANG, bent=120),
    "the least bend comes before cost": Paper(
        steady(call(0, 24, 480), shifts=shifts(9, crews=Crews(Crew(0, 1)))),
        (9 + 3) * GANG,
        bent=360 - 2 * 120,
    ),
    "the past pace binds nothing": Paper(steady(call(0, 24), replan=FROM_NOON), GANG),
    "whole shifts have no rules": Paper(
        steady(call(0, 24), shifts=shifts(2), time_model=TimeModel.WHOLE_SHIFT), GANG
    ),
    "discharge leads": Paper(leading(BOTH_WAYS, pins=IN_CRANE_LATER), 2 * GANG + YARD),
    "unless load may lead all the way": Paper(leading(BOTH_WAYS, lead=1, pins=IN_CRANE_LATER), 2 * GANG),
    "load that must go first is bent": Paper(leading(BOTH_WAYS, pins=NO_IN_CRANE), 2 * GANG, bent=120 - 12),
    "inout work is free": Paper(
        leading(BOTH_WAYS, pins=NO_IN_CRANE, yards=(Yard("In1", YardKind.INOUT), Yard("Out1", YardKind.OUT))),
        2 * GANG,
    ),
    "a ship that only loads is exempt": Paper(leading(call(0, 12, 0, 120)), GANG),
    "work done counts towards the shares": Paper(
        leading(replace(BOTH_WAYS, done=(("In1", 120),)), replan=FROM_NOON), GANG
    ),
}

DEAR_EXTRAS = replace(FLEETS, quay_crane=replace(FLEETS.quay_crane, extra_cost_factor=1.5))
MONDAY = CalendarEntry(("mon",), cost_factor=2)
CREWS = {
    "rostered crews are paid": Paper(case(call(), shifts=shifts(crews=Crews(Crew(3)))), GANG + 2 * QUAY),
    "in idle shifts too": Paper(
        case(call(), call(24, 36), shifts=shifts(second_crews=Crews(Crew(1)))), 2 * GANG + QUAY
    ),
    "work goes where crews are paid": Paper(
        case(call(0, 24), shifts=shifts(second_crews=Crews(Crew(1)))), GANG
    ),
    "extra crews cost more": Paper(
        case(call(0, 12, 240), equipment=DEAR_EXTRAS, shifts=shifts(crews=Crews(Crew(1)))),
        2 * GANG + QUAY / 2,
    ),
    "the most crews": Paper(case(call(0, 12, 240), shifts=shifts(crews=Crews(agv=Crew(0, 1)))), GANG, 120),
    "crews and outages do not add up": Paper(
        case(
            call(0, 12, 360), shifts=shifts(crews=Crews(Crew(0, 2))), outages=(Outage(QC, 2, at(0), at(1)),)
        ),
        2 * GANG,
        120,
    ),
    "the calendar multiplies": Paper(case(call(), shifts=shifts(1.5), calendar=(MONDAY,)), 3 * GANG),
    "only its last entry counts": Paper(
        case(call(), calendar=(MONDAY, CalendarEntry(("2026-01-05",), cost_factor=3))), 3 * GANG
    ),
    "only on its shifts": Paper(case(call(), calendar=(replace(MONDAY, shifts=("Second",)),)), GANG),
    "a night takes the day on which it starts": Paper(
        case(call(24, 30, 60), shifts=(Shift("Day", time(7)), Shift("Night", time(19))), calendar=(MONDAY,)),
        2 * GANG,
    ),
    "its crews replace kind by kind": Paper(
        case(
            call(),
            shifts=shifts(crews=Crews(Crew(2), Crew(3))),
            calendar=(CalendarEntry(("mon",), crews=Crews(Crew(0))),),
        ),
        GANG + 2 * AGV,
    ),
}

ONE_AT_A = (QuayCrane("1", None, "A"), *(QuayCrane(name, "B") for name in "234"))
ONE_AT_B = (*(QuayCrane(name, None, "A") for name in "123"), QuayCrane("4", "B"))
THREE_BERTHS = (Berth("A"), Berth("B"), Berth("C"))
TWO_AND_TWO = (*(QuayCrane(name, None, "B") for name in "12"), *(QuayCrane(name, "C") for name in "34"))


def out(crane=None, stuck_at=None):
    return (Outage(QC, 1, at(5), at(6), crane=crane, stuck_at=stuck_at),)


RAIL = {
    "a berth has the cranes that reach it": Paper(case(call(0, 12, 240), quay_cranes=ONE_AT_A), GANG, 120),
    "so has a run of berths": Paper(
        case(call(0, 12, 240), call(0, 12, 240, berth="B"), berths=THREE_BERTHS, quay_cranes=TWO_AND_TWO),
        2 * GANG,
        240,
    ),
    "a named outage takes that crane": Paper(case(call(), quay_cranes=ONE_AT_A, outages=out("1")), 0, 120),
    "an unnamed one takes any": Paper(case(call(), quay_cranes=ONE_AT_A, outages=out()), GANG),
    "a crane that is out is pushed along": Paper(case(call(0, 12, 360), outages=out("2")), 3 * GANG),
    "cranes after a stuck one stay there": Paper(case(call(0, 12, 360), outages=out("2", "B")), GANG, 240),
    "and those before it": Paper(case(call(0, 12, 360, berth="B"), outages=out("3", "A")), GANG, 240),
    "both work at its own berth": Paper(case(call(0, 12, 360), outages=out("2", "A")), 3 * GANG),
}

EARLY, LATE, ALL_DAY = call(0, 4, 40), call(4, 12, 70, berth="B"), call(0, 12, 190, berth="B")


def handing(*calls, minutes=60, **more):
    return case(*calls, handover_minutes=minutes, **more)


HANDOVERS = {
    "with none each berth has its gang": Paper(case(EARLY, LATE), GANG + QUAY + AGV),
    "one crane works both ships": Paper(handing(EARLY, LATE), GANG, handed=1),
    "but not on its way": Paper(handing(EARLY, LATE, minutes=61), GANG + QUAY),
    "out as work ends": Paper(handing(EARLY, ALL_DAY), 2 * GANG, handed=1),
    "in as work begins": Paper(handing(call(0, 12, 40), LATE), GANG, handed=1),
    "at no other time, but vehicles are one pool": Paper(
        handing(call(0, 12, 40), call(0, 12, 70, berth="B")), GANG + QUAY
    ),
    "only to a neighbour": Paper(handing(EARLY, replace(LATE, berth="C"), berths=THREE_BERTHS), GANG + QUAY),
    "through a neighbour in two steps": Paper(
        handing(EARLY, call(5, 12, 60, berth="C"), berths=THREE_BERTHS), GANG, handed=2
    ),
    "within the berth's limit": Paper(
        handing(EARLY, ALL_DAY, berths=(Berth("A"), Berth("B", 1))), 2 * GANG, 70
    ),
    "within reach": Paper(handing(EARLY, ALL_DAY, quay_cranes=ONE_AT_B), 2 * GANG, 70),
    "a pin forbids one": Paper(
        handing(EARLY, LATE, handover_pins=(Handover(at(4), "A", "B", 0),)), GANG + QUAY
    ),
    "a pin forces one": Paper(
        handing(EARLY, LATE, handover_pins=(Handover(at(4), "A", "B", 2),)), GANG + QUAY, handed=2
    ),
    "none is made for nothing": Paper(handing(EARLY, call(4, 5, 0, berth="B")), GANG),
    "whole shifts have none": Paper(
        handing(EARLY, LATE, time_model=TimeModel.WHOLE_SHIFT), GANG + QUAY + AGV
    ),
}
PAPERS = RULES | CREWS | RAIL | HANDOVERS


@pytest.mark.parametrize("solver", ["ga", "exact", "exact-basic"])
@pytest.mark.parametrize("name", PAPERS)
def test_the_solver_finds_what_is_on_paper(name, solver):
    paper = PAPERS[name]
    plan = solve(paper.case, SolveOptions(solver=solver, generations=3))
    assert check(plan, names=True) == []
    found = objective(plan), plan.unserved, plan.bent, sum(handover.cranes for handover in plan.handovers)
    assert found == pytest.approx((paper.cost, paper.unserved, paper.bent, paper.handed), abs=0.01)
