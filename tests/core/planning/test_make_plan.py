"""`make_plan` around a stand-in for the solver, whose plans can be as bad as a test needs."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from builders import at, make_call, make_case
from quayplan.core import api
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.plan import Ending, Origin
from quayplan.core.model.rail import Lineup
from quayplan.core.model.terminal import Equipment
from quayplan.core.planning import make_plan as planning
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Extras, Request, Wish
from quayplan.core.project.study_records import Slack
from quayplan.core.solvers import solve as solving
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SOLVERS, STUDY_SOLVERS, SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.what_if import alternatives
from quayplan.core.what_if.alternatives import find_alternatives
from quayplan.core.wording import verdict

CASE = make_case()  # 120 containers in one shift, which one unit of each kind just moves
LEAN = [[1, 0, 1, 0, 1, 0]]
WASTEFUL = [[3, 0, 4, 0, 4, 0]]
TOO_MANY_VEHICLES = [[1, 0, 9, 0, 1, 0]]
BRIEF = SolveOptions(generations=1)

# The rule of thumb starts this ship at once, in a shift that costs twice as much as the next.
DEAR_FIRST = (replace(CASE.terminal.shifts[0], cost_factor=2), CASE.terminal.shifts[1])
LONG_STAY = make_case(make_call(0, 24), terminal=replace(CASE.terminal, shifts=DEAR_FIRST))
SECOND_SHIFT = [[0] * 6, *LEAN]


@pytest.fixture
def solver_finds(monkeypatch):
    def set_counts(counts, **origin):
        def solve(case, options, **_more):
            return evaluate(case, counts, Origin(options.solver, **origin))

        monkeypatch.setattr(planning, "solve", solve)

    return set_counts


def too_many_vehicles(plan, _percent):
    return replace(plan, allocation=evaluate(CASE, TOO_MANY_VEHICLES).allocation)


@pytest.mark.parametrize("solver", SOLVERS)
def test_no_plan_that_breaks_a_limit_gets_past_the_last_check(monkeypatch, solver):
    monkeypatch.setattr(planning, "add_reserve", too_many_vehicles)
    with pytest.raises(RuntimeError, match="broke a rule"):
        make_plan(Request(CASE, replace(BRIEF, solver=solver), reserve=10))


def test_the_api_and_the_alternatives_end_with_that_check(monkeypatch):
    monkeypatch.setattr(alternatives, "add_reserve", too_many_vehicles)
    with pytest.raises(RuntimeError, match="broke a rule"):
        find_alternatives(CASE, BRIEF, Slack())
    monkeypatch.setattr(planning, "add_reserve", too_many_vehicles)
    with pytest.raises(RuntimeError, match="broke a rule"):
        api.solve(CASE, BRIEF)


@pytest.mark.parametrize("handover_minutes", [None, 30], ids=["by berth", "by ship"])
def test_a_solver_that_is_called_directly_is_checked_too(monkeypatch, handover_minutes):
    case = replace(CASE, terminal=replace(CASE.terminal, handover_minutes=handover_minutes))
    monkeypatch.setattr(solving, "check", lambda _plan: [SimpleNamespace(message="Too many.")])
    with pytest.raises(RuntimeError, match="ga solver broke a rule: Too many"):
        solving.solve(case, BRIEF)


@pytest.mark.parametrize("time_limit", [None, 60])
@pytest.mark.parametrize("counts", [WASTEFUL, [[0] * 6]], ids=["dearer", "short"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_only_the_studys_solvers_may_end_below_the_rule_of_thumb(solver_finds, solver, counts, time_limit):
    solver_finds(counts, ending=Ending.TIME_LIMIT)
    plan = make_plan(Request(CASE, SolveOptions(solver=solver, time_limit=time_limit))).plan
    assert plan.allocation.tolist() == (counts if solver in STUDY_SOLVERS else LEAN)
    assert (plan.origin.solver, plan.origin.ending) == (solver, Ending.TIME_LIMIT)


@pytest.mark.parametrize(
    ("solver", "origin", "says_so"),
    [
        ("ga", {"generations": 0}, True),
        ("ga", {"generations": 0, "ending": Ending.STOPPED, "lower_bound": 1000}, True),
        ("ga", {"generations": 0, "lower_bound": 1790}, False),
        ("ga", {"generations": 0, "ending": Ending.FINISHED}, False),
        ("ga", {"generations": 3}, False),
        ("exact", {}, True),
        ("exact", {"lower_bound": 1000}, True),
        ("exact", {"lower_bound": 1700}, False),
    ],
)
def test_a_search_that_had_barely_begun_says_so(solver_finds, solver, origin, says_so):
    solver_finds(WASTEFUL, **{"ending": Ending.TIME_LIMIT, **origin})
    plan = make_plan(Request(CASE, SolveOptions(solver=solver))).plan
    assert ("barely begun" in verdict.quality(plan)) == says_so


def test_a_real_search_that_is_stopped_at_once_gives_the_rule_of_thumb_or_better():
    plan = make_plan(Request(LONG_STAY), should_stop=lambda: True).plan
    assert not plan.unserved
    assert plan.shift_cost <= rule_of_thumb(LONG_STAY).shift_cost
    assert "barely begun" in verdict.quality(plan)


def test_a_plan_never_ranks_below_its_start(solver_finds):
    start = evaluate(LONG_STAY, SECOND_SHIFT)
    assert start.shift_cost < rule_of_thumb(LONG_STAY).shift_cost
    solver_finds(WASTEFUL * 2)
    assert make_plan(Request(LONG_STAY, start=start)).plan.allocation.tolist() == SECOND_SHIFT
    reserved = make_plan(Request(LONG_STAY, reserve=20, start=start)).plan
    assert reserved.allocation.tolist() == [[0] * 6, [1, 0, 2, 0, 2, 0]]
    assert make_plan(Request(LONG_STAY, start=reserved)).plan.allocation.tolist() == SECOND_SHIFT


@pytest.mark.parametrize(
    "case",
    [
        replace(LONG_STAY, pins=(Pin(Equipment.QUAY_CRANE, "A", at(0), 1),)),
        replace(LONG_STAY, capacity_percent=-10),
        make_case(make_call(0, 36), make_call(berth="B"), terminal=LONG_STAY.terminal),
    ],
    ids=["a new pin", "slower units", "another schedule"],
)
def test_a_start_that_does_not_fit_the_case_is_not_returned(solver_finds, case):
    solver_finds([[1, 0, 0, 0, 0, 0]] * len(case.periods))
    plan = make_plan(Request(case, start=evaluate(LONG_STAY, SECOND_SHIFT, Origin(lower_bound=1e6)))).plan
    assert plan.allocation.tolist() == rule_of_thumb(case).allocation.tolist()
    assert plan.origin.lower_bound is None


@pytest.mark.parametrize(("known", "found", "kept"), [(5, 3, 5), (3, 5, 5), (5, None, 5), (None, None, None)])
def test_improving_a_plan_never_loses_its_bound(solver_finds, known, found, kept):
    solver_finds(LEAN, lower_bound=found)
    start = evaluate(CASE, LEAN, Origin(lower_bound=known))
    assert make_plan(Request(CASE, start=start)).plan.origin.lower_bound == kept


def test_the_cranes_keep_the_names_that_were_shown():
    shown = replace(evaluate(CASE, LEAN), told=(Lineup(at(0), (("4",), ())),))
    assert lineups_of(make_plan(Request(CASE, BRIEF)).plan) != shown.told
    assert lineups_of(make_plan(Request(CASE, BRIEF, shown=shown)).plan) == shown.told


def test_a_saving_is_against_the_rule_of_thumb_without_pins_and_the_floor_keeps_them(solver_finds):
    pinned = replace(CASE, pins=(Pin(Equipment.QUAY_CRANE, "A", at(0), 3),))
    solver_finds(WASTEFUL)
    result = make_plan(Request(pinned, extras=Extras(saving=True)))
    assert result.baseline.allocation.tolist() == LEAN
    assert result.plan.allocation.tolist() == rule_of_thumb(pinned).allocation.tolist() != WASTEFUL


def test_nothing_is_worked_out_unasked():
    result = make_plan(Request(make_case(make_call(discharge=1000)), BRIEF))
    assert result.plan.unserved
    assert result == planning.Result(result.plan)


def test_a_re_plans_proof_causes_and_risk_end_with_the_time_limit(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    clock.monotonic = lambda: clock.now
    told_to_stop = {}

    def slow_solve(case, _options, **_more):
        clock.now = 11
        return rule_of_thumb(case)

    def with_proof(plan, should_stop):
        told_to_stop["proof"] = should_stop()
        return plan

    def explain(_plan, should_stop):
        told_to_stop["causes"] = should_stop()
        return {}

    for name, stand_in in {
        "time": clock,
        "solve": slow_solve,
        "with_proof": with_proof,
        "explain": explain,
    }.items():
        monkeypatch.setattr(planning, name, stand_in)
    case = make_case(make_call(discharge=1000), replan=Replan(at(0), (), at(12)))
    extras = Extras(causes=True, remedies=Wish.YES, risk=Wish.YES)
    result = make_plan(Request(case, SolveOptions(time_limit=10), extras=extras))
    assert told_to_stop == {"proof": True, "causes": True}
    assert (result.remedies, result.remedies_cut_short, result.risk) == ((), True, None)
