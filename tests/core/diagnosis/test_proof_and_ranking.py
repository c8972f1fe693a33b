"""Proven or only not yet solved, and which remedies come first. A unit moves 120 containers a shift."""

from dataclasses import replace

import numpy as np
import pytest

from builders import make_call, make_case, make_terminal
from quayplan.core.check import check
from quayplan.core.diagnosis.explain import explain
from quayplan.core.diagnosis.proof import with_proof
from quayplan.core.diagnosis.remedies import find_remedies
from quayplan.core.errors import InputError
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.instance.limits import LimitKind
from quayplan.core.model.terminal import Berth, Yard, YardKind
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import solve
from quayplan.core.wording import verdict
from random_working_cases import random_neighbours, random_working_case

ONE_YARD_CRANE = (Yard("In1", YardKind.IN, max_cranes=1), Yard("Out1", YardKind.OUT))
PROVEN = {
    "fleet": (make_case(make_call(discharge=600)), 120),
    "yard": (make_case(make_call(0, 12, 200, 10), terminal=make_terminal(yards=ONE_YARD_CRANE)), 80),
    "whole cranes": (make_case(make_call(discharge=290), make_call(0, 12, 0, 170, berth="B")), 50),
    "no time": (make_case(terminal=make_terminal(start_margin_minutes=720)), 120),
}


@pytest.mark.parametrize(("case", "least"), PROVEN.values(), ids=PROVEN)
def test_a_shortfall_that_no_plan_avoids_is_proven(case, least):
    plan = with_proof(rule_of_thumb(case))
    assert (plan.shortfall_is_proven, plan.origin.least_unserved) == (True, pytest.approx(least, abs=0.6))


def test_a_ship_is_served_by_moving_work_from_days_away_rather_than_by_another_crane():
    """The long ship must do more in its first days, which lie outside the periods around the short one."""
    case = make_case(make_call(0, 120, 720), make_call(60, 120, 2400, vessel="Egret", berth="B"))
    counts = np.array([[0] * 6] * 4 + [[1, 0, 1, 0, 1, 0]] + [[1, 3, 1, 3, 4, 0]] * 5)
    case = replace(case, terminal=make_terminal(berths=(Berth("A", 2), Berth("B"))))
    plan = evaluate(case, counts)
    assert (plan.short_calls, with_proof(plan).shortfall_is_proven) == ({1: 600}, False)
    (remedy,) = find_remedies(plan)
    assert (remedy.plan.case, remedy.plan.unserved, check(remedy.plan)) == (case, 0, [])


def test_remedies_are_priced_and_a_larger_fleet_comes_last():
    plan = rule_of_thumb(make_case(make_call(discharge=600)))
    report = ShortfallReport(plan, explain(plan), find_remedies(plan))
    ((_heading, lines),) = report.paragraphs()
    assert lines == [
        "Cause: The terminal runs out of quay cranes in Mon 01-05 First: it has only 4.",
        "Remedy: Heron leaves 3 hours later, on Mon 01-05 15:00. Price: +7,200.",
        "Remedy: Quay cranes in the fleet: 1 more (4 → 5). Needed in Mon 01-05 First. "
        "Price: +1,800, plus equipment.",
    ]
    assert [(r["price"], r["delay_hours"]) for r in report.as_json()["remedies"]] == [(7200, 3), (1800, 0)]


def test_one_more_crane_is_not_asked_for_in_every_shift_that_could_use_a_part_of_it():
    """Each shift has vehicles and yard cranes to spare for a third of a gang, but one gang is enough."""
    fleets = make_terminal().equipment
    small = {
        kind: replace(getattr(fleets, kind), count=20, moves_per_hour=11) for kind in ("agv", "yard_crane")
    }
    plan = rule_of_thumb(
        make_case(make_call(0, 36, 1540), terminal=make_terminal(equipment=replace(fleets, **small)))
    )
    remedy = find_remedies(plan)[-1]
    assert (plan.short_calls, remedy.buys_equipment, len(remedy.needed_in)) == ({0: 100}, True, 1)


def test_the_main_cause_is_the_limit_that_holds_for_longest_and_only_that_is_shown():
    case = make_case(make_call(0, 36, 900, max_cranes=2), make_call(0, 12, 360, vessel="Egret", berth="B"))
    plan = evaluate(case, np.array([[1, 3, 1, 3, 4, 0], [2, 0, 2, 0, 2, 0], [2, 0, 2, 0, 2, 0]]))
    causes = explain(plan)
    assert [cause.binding for cause in causes[0]] == [LimitKind.VESSEL, LimitKind.FLEET]
    assert next(ShortfallReport(plan, causes).paragraphs())[1] == [f"Cause: {causes[0][0].text}"]


def test_a_feeder_does_not_wait_for_days_while_a_large_ship_can_spare_an_hour():
    case = make_case(make_call(0, 48, 1920), make_call(0, 12, 40, vessel="Feeder", berth="B"))
    plan = evaluate(case, np.array([[4, 0, 4, 0, 4, 0]] * 4))
    assert [remedy.delays for remedy in find_remedies(plan) if remedy.delays] == [((0, 3),)]


@pytest.mark.parametrize("by_hand", [False, True])
def test_a_remedys_delay_shows_in_the_headline(by_hand):
    later = find_remedies(rule_of_thumb(make_case(make_call(discharge=600, added_by_hand=by_hand))))[0]
    assert "1 ship leaves later than scheduled: Heron (3 h)." in verdict.headline(later.plan)


@pytest.mark.parametrize("seed", range(12))
def test_proofs_and_remedies_hold_on_random_cases(seed):
    for attempt in range(100):
        try:
            plan = rule_of_thumb((random_working_case, random_neighbours)[seed % 2](100 * attempt + seed))
        except InputError:
            continue
        if plan.unserved:
            break
    best = solve(plan.case, SolveOptions(solver="exact"))
    assert (with_proof(plan).origin.least_unserved or 0) <= best.unserved + 0.01
    assert explain(plan).keys() == plan.short_calls.keys()
    remedies = find_remedies(plan)
    assert best.unserved or [remedy.changes_nothing for remedy in remedies] == [True]
    for remedy in remedies:
        assert (check(remedy.plan), remedy.call in remedy.plan.short_calls) == ([], False)
        assert remedy.text
