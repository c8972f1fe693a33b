from dataclasses import replace

import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.case import CrewPin, Pin, Replan
from quayplan.core.model.plan import Origin, Status
from quayplan.core.model.terminal import Equipment, Fleet, Fleets, Yard, YardKind
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Request
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.project.study_records import USUAL
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.studies import kept
from quayplan.core.studies.reserve import (
    add_reserve,
    reserve_note,
    with_reserve,
    without_reserve,
)
from quayplan.core.studies.simulate import stress_test
from random_cases import random_case
from ship_plans import planned_by_hand
from study_tools import plannable, worked_case

BRIEF = SolveOptions(generations=2)
TERMINAL = make_terminal(equipment=Fleets(Fleet(4, 30, 100, 10), Fleet(23, 3, 10, 2), Fleet(30, 6, 40, 5)))
CASE = make_case(make_call(0, 24, 1440), terminal=TERMINAL)  # two gangs, 20 AGVs and 10 yard cranes
LEAN = [[2, 0, 20, 0, 10, 0]] * 2


def solve_with_reserve(case, reserve, options, start=None):
    return make_plan(Request(case, options, reserve, start)).plan


@pytest.mark.parametrize(
    ("percent", "agvs", "cranes"), [(0, 20, 10), (5, 21, 11), (10, 22, 11), (20, 23, 12)]
)
def test_a_reserve_is_more_vehicles_and_yard_cranes_within_the_fleets(percent, agvs, cranes):
    plan = add_reserve(evaluate(CASE, LEAN), percent)
    assert plan.allocation.tolist() == [[2, 0, agvs, 0, cranes, 0]] * 2
    assert plan.origin.reserve == percent and plan.case is CASE
    assert without_reserve(plan).allocation.tolist() == LEAN


def by_ship(*pins, **terminal):
    """The ship is worked for 18 hours, so the second shift's peak is twice its average."""
    terminal = replace(TERMINAL, handover_minutes=30, **terminal)
    return planned_by_hand(
        make_case(make_call(0, 24, 1080), terminal=terminal, crew_pins=pins), {0: 2, 18: 0}
    )


@pytest.mark.parametrize(("percent", "agvs", "cranes"), [(5, 21, 11), (20, 23, 12)])
def test_a_reserve_by_ship_is_on_each_shifts_peak(percent, agvs, cranes):
    lean = by_ship()
    plan = add_reserve(lean, percent)
    assert (plan.allocation.tolist(), check(plan)) == ([[2, 0, agvs, 0, cranes, 0]] * 2, [])
    assert without_reserve(plan) == lean


def test_a_reserve_by_ship_keeps_pinned_crews_and_the_yards_limits():
    yards = (Yard("In1", YardKind.IN, max_cranes=11), Yard("Out1", YardKind.OUT, max_cranes=0))
    plan = add_reserve(by_ship(CrewPin(Equipment.AGV, at(12), 20), yards=yards), 20)
    assert (plan.manned.tolist(), check(plan)) == ([[2, 23, 11], [2, 20, 11]], [])


def test_pins_and_the_past_get_no_reserve():
    old = tuple(Pin(r.equipment, r.place, at(0), n) for r, n in zip(TERMINAL.resources, LEAN[0], strict=True))
    call = make_call(0, 24, 1080)
    pins = (Pin(Equipment.AGV, "A", at(12), 20),)
    case = make_case(call, terminal=TERMINAL, pins=pins, replan=Replan(at(6), old, at(12)))
    assert add_reserve(evaluate(case, LEAN), 10).allocation.tolist() == [LEAN[0], [2, 0, 20, 0, 11, 0]]


@pytest.mark.parametrize("case", plannable([*map(random_case, range(30)), *map(worked_case, range(30))]))
def test_a_reserve_breaks_no_rule_and_changes_neither_shortfall_nor_bends(case):
    plain = solve_with_reserve(case, 0, SolveOptions(generations=0))
    plan = add_reserve(plain, 50)
    pools = instance_of(case).pools if plain.spans is None else ship_instance_of(case).pools.resources.T
    assert (plan.allocation @ pools >= plain.allocation @ pools).all()
    for other in (plan, without_reserve(plan)):
        assert not check(other)
        assert (other.unserved, other.bent, other.handovers) == (plain.unserved, plain.bent, plain.handovers)


def test_a_plan_with_a_reserve_is_not_called_optimal_and_keeps_a_true_bound():
    best = solve_with_reserve(CASE, 0, SolveOptions(solver="exact"))
    plan = solve_with_reserve(CASE, 10, SolveOptions(solver="exact"))
    assert (best.status, plan.status) == (Status.OPTIMAL, Status.FEASIBLE)
    assert plan.gap == pytest.approx(plan.shift_cost / best.shift_cost - 1) and plan.gap > 0


def test_a_shortfall_that_is_proven_stays_so():
    case = make_case(make_call(0, 12, 480, max_cranes=1), terminal=TERMINAL)
    plan = solve_with_reserve(case, 10, SolveOptions(solver="exact"))
    assert plan.shortfall_is_proven and not plan.origin.proven and round(plan.unserved) == 120


def test_planning_again_neither_loses_the_reserve_nor_piles_it_up():
    first = solve_with_reserve(CASE, 10, BRIEF)
    assert solve_with_reserve(CASE, 10, BRIEF, start=first).shift_cost == first.shift_cost
    assert solve_with_reserve(CASE, 0, BRIEF, start=first).shift_cost == without_reserve(first).shift_cost


def test_a_reserve_holds_fewer_ships():
    lean, settings = evaluate(CASE, LEAN), replace(USUAL, late_percent=0)
    assert stress_test(add_reserve(lean, 15), settings).held < stress_test(lean, settings).held


def test_choosing_a_plan_sets_its_reserve_which_is_saved(tmp_path):
    lean = evaluate(CASE, LEAN, Origin("ga"))
    project = kept.make_current(Project(CASE.terminal, CASE.schedule, plan=lean), add_reserve(lean, 10))
    save_project(project, tmp_path / "week.quayplan")
    project = load_project(tmp_path / "week.quayplan")
    assert project.studies.reserve == project.plan.origin.reserve == 10
    assert reserve_note(project, project.plan) == "Planned with a reserve of 10 % (AGVs, Yard cranes)."
    assert "Plan again" in reserve_note(project, lean)
    assert kept.make_current(project, evaluate(CASE, LEAN)).studies.reserve == 10  # counts typed by hand
    assert kept.make_current(project, lean).studies.reserve == 0
    with pytest.raises(InputError, match="Reserve"):
        with_reserve(project, 51)
