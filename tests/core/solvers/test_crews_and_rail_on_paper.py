"""Crews and reach by berth, on cases that can be solved on paper.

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
from quayplan.core.model.case import Case
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.rail import Handover, QuayCrane
from quayplan.core.model.terminal import Berth, Equipment, Outage, Shift
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import STUDY_SOLVERS, SolveOptions
from quayplan.core.solvers.solve import solve
from quayplan.core.wording.verdict import quality

QUAY, AGV, YARD, GANG = 1200, 120, 480, 1800
QC, FLEETS = Equipment.QUAY_CRANE, make_terminal().equipment


@dataclass(frozen=True)
class Paper:
    case: Case
    cost: float
    unserved: float = 0


def case(*calls, **terminal):
    return make_case(*calls, terminal=make_terminal(**terminal))


def shifts(first=1, *, crews=None, second_crews=None):
    return Shift("First", time(0), first, crews=crews), Shift("Second", time(12), crews=second_crews)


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

PAPERS = CREWS | RAIL


@pytest.mark.parametrize("name", PAPERS)
def test_the_solvers_find_what_is_on_paper(name):
    paper = PAPERS[name]
    for solver in ("ga", "exact", "exact-basic"):
        plan = solve(paper.case, SolveOptions(solver=solver, generations=3))
        assert check(plan, names=True) == []
        assert (objective(plan), plan.unserved) == pytest.approx((paper.cost, paper.unserved), abs=0.01)


EARLY = call(0, 4, 40)
LATE = call(4, 12, 70, berth="B")


@pytest.mark.parametrize("solver", STUDY_SOLVERS)
def test_the_studys_solvers_plan_without_rules_or_hand_overs_and_say_so(solver):
    calls = EARLY, LATE, call(12, 48, 120, 120)
    plain = solve(case(*calls), SolveOptions(solver=solver))
    ruled = replace(
        case(*calls, working_rules=USUAL_RULES, handover_minutes=60),
        handover_pins=(Handover(at(4), "A", "B", 1),),
    )
    plan = solve(ruled, SolveOptions(solver=solver))
    assert plan.allocation.tolist() == plain.allocation.tolist()
    assert (plan.spans, plan.handovers, plan.bends) == (None, (), ())
    assert "without working rules or hand-overs. Only pins on counts" in quality(plan)
    assert "without" not in quality(plain)


@pytest.mark.parametrize(("minutes", "unserved"), [(60, 0), (90, 5)])
def test_a_given_hand_over_is_made_with_the_cranes_that_are_there(minutes, unserved):
    """The one vehicle at A serves both berths, since hand-overs make the vehicles a pool."""
    given = [Handover(at(4), "A", "B", 2)]
    plan = evaluate(case(EARLY, LATE, handover_minutes=minutes), [[1, 0, 1, 0, 1, 0]], handovers=given)
    assert (check(plan), plan.handovers) == ([], (Handover(at(4), "A", "B", 1),))
    assert plan.unserved == pytest.approx(unserved)
