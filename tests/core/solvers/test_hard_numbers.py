"""Prices that dwarf all others, and a HiGHS that fails."""

from dataclasses import replace
from datetime import time

import highspy
import numpy as np
import pytest

from builders import make_call, make_case, make_terminal
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.plan import Status
from quayplan.core.model.terminal import Equipment, Shift, Yard, YardKind
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.by_berth import run
from quayplan.core.solvers.by_berth.ga.search import Search
from quayplan.core.solvers.lp import SolverFault
from quayplan.core.solvers.options import SOLVERS, SolveOptions
from quayplan.core.solvers.solve import solve


def told_for_one_shift(case, change_cost):
    """The first shift has been told, with one unit of each kind too many. The others are open."""
    counts = solve(case, SolveOptions(generations=0)).allocation[0]
    told = counts + (counts > 0)
    pins = tuple(
        Pin(resource.equipment, resource.place, case.periods[0].start, int(count))
        for resource, count in zip(case.terminal.resources, told, strict=True)
        if count
    )
    return replace(case, replan=Replan(case.periods[0].start, pins, case.periods[0].end, change_cost)), told


@pytest.mark.parametrize("change_cost", [1e6, 1e9, 1e12])
@pytest.mark.parametrize("solver", ["ga", "exact", "exact-basic"])
def test_a_huge_change_cost_keeps_what_was_told_and_the_rest_is_still_cheapest(solver, change_cost):
    case, told = told_for_one_shift(make_case(make_call(0, 12, 120), make_call(12, 48, 250)), change_cost)
    plan = solve(case, SolveOptions(solver=solver))
    assert np.array_equal(plan.allocation[0], told)
    assert plan.shift_cost == (2 + 3) * 12 * (100 + 10 + 40)


@pytest.mark.parametrize("solver", SOLVERS)
def test_no_lp_is_begun_once_a_stopped_run_is_out_of_grace(solver, monkeypatch):
    case = SAMPLES[1].load().case
    start = solve(case, SolveOptions(generations=0)).allocation
    monkeypatch.setattr(run, "_AFTER_STOP", -1.0)
    monkeypatch.setattr(highspy.Highs, "run", lambda _highs: pytest.fail("An LP was begun."))
    plan = solve(case, SolveOptions(solver=solver), start=start, should_stop=lambda: True)
    assert plan.origin.ending == "stopped" and plan.allocation.any()


def test_a_huge_change_cost_neither_ends_the_search_early_nor_proves_anything():
    plans = []
    for change_cost in (1e6, 1e12):
        case, _told = told_for_one_shift(SAMPLES[1].load().case, change_cost)
        plans.append(solve(case, SolveOptions(effort="quick")))
    assert plans[1].shift_cost == plans[0].shift_cost
    assert plans[1].status == Status.FEASIBLE


@pytest.mark.parametrize("solver", ["ga", "exact", "exact-basic"])
def test_an_error_of_highs_is_not_taken_for_a_time_limit(solver, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _self: highspy.HighsModelStatus.kSolveError)
    with pytest.raises(SolverFault, match="Solve error"):
        solve(make_case(), SolveOptions(solver=solver, time_limit=60))


@pytest.mark.parametrize("solver", ["ga", "exact"])
def test_the_plan_that_is_held_outlives_an_error_of_highs(solver, monkeypatch):
    def gives_up(*_arguments, **_options):
        monkeypatch.setattr(
            highspy.Highs, "getModelStatus", lambda _self: highspy.HighsModelStatus.kSolveError
        )
        raise SolverFault("Solve error")

    monkeypatch.setattr(Search, "advance", gives_up)
    plan = solve(SAMPLES[1].load().case, SolveOptions(solver=solver))
    assert (plan.status, plan.unserved) == (Status.FEASIBLE, 0)


@pytest.mark.parametrize("landside", [0, 3])
@pytest.mark.parametrize("fast", [*([kind] for kind in Equipment), list(Equipment)])
@pytest.mark.parametrize("solver", ["ga", "exact", "exact-basic"])
def test_one_container_needs_whole_units_however_fast_they_are(solver, fast, landside):
    fleets = make_terminal().equipment
    terminal = make_terminal(
        equipment=replace(fleets, **{kind.value: replace(fleets[kind], moves_per_hour=1e5) for kind in fast}),
        shifts=(Shift("All day", time(0)),),
        yards=(Yard("In1", YardKind.IN, landside_moves_per_hour=landside),),
    )
    plan = solve(
        make_case(make_call(0, 24, 1), terminal=terminal), SolveOptions(solver=solver, generations=1)
    )
    assert (plan.unserved, plan.shift_cost) == (0, 24 * (100 + 10 + 40))
