"""A kind of limit that the program has never seen: one class for the instance, and one rule in the checker.

It is a power supply that feeds only so many units at two places together. Its size stands in for a field of
the terminal, and is kept in the terminal's name. A gang moves 120 containers a shift.
"""

from dataclasses import replace

import numpy as np
import pytest

from builders import make_call, make_case, make_terminal
from quayplan.core.check import check
from quayplan.core.check import limits as checker
from quayplan.core.check.violation import Rule
from quayplan.core.diagnosis.cannot_fit import calls_that_cannot_fit
from quayplan.core.diagnosis.explain import explain
from quayplan.core.diagnosis.remedies import find_remedies
from quayplan.core.instance import instance
from quayplan.core.instance.limits import LIMIT_TYPES, Limit
from quayplan.core.model.terminal import Berth, Equipment
from quayplan.core.model.working_rules import USUAL_RULES, WorkingRules
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import solve
from quayplan.core.studies.reserve import add_reserve
from ship_plans import planned_by_hand
from study_tools import play

SOLVERS = ["ga", "ga-classic", "exact", "exact-basic"]
BY_SHIP = [{"handover_minutes": 30}, {"working_rules": WorkingRules()}]  # gangs as one pool, and by berth
IN_EVERY_MODEL = pytest.mark.parametrize("model", [{}, *BY_SHIP], ids=["by berth", "hand-overs", "by ship"])


def supplied(equipment):
    """The new kind of limit, on one kind of equipment at the first two of its places."""

    class PowerLimit(Limit):
        kind = "power"
        title = "{equipment} on the supply"
        reason = "The supply feeds only {size} {equipment} in {shifts}."

        @classmethod
        def all_in(cls, terminal, periods):
            size = int(terminal.name)
            yield cls(equipment, terminal.places(equipment)[:2], "supply", 0, size, (size,) * len(periods))

        def raised(self, case, excess):
            return [replace(case, terminal=replace(case.terminal, name=str(self.size + excess.max())))]

    return PowerLimit


@pytest.fixture
def add_the_limit(monkeypatch):
    def add(equipment):
        monkeypatch.setattr(instance, "LIMIT_TYPES", [*LIMIT_TYPES, supplied(equipment)])
        groups = checker.Limits.groups

        def groups_and_supply(self, period):
            yield from groups(self, period)
            yield checker.Limit(Rule.GROUP, "Supply", self.columns[equipment][:2], int(self._terminal.name))

        monkeypatch.setattr(checker.Limits, "groups", groups_and_supply)

    return add


def powered(size, *calls, **more):
    berths = (Berth("A"), Berth("B"), Berth("C"))
    return make_case(*calls, terminal=make_terminal(name=str(size), berths=berths, **more))


def two_ships(size, **more):
    """They need two gangs and one, in the one shift."""
    return powered(
        size, make_call(discharge=240), make_call(0, 12, 0, 120, vessel="Egret", berth="B"), **more
    )


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_search_keeps_it(solver, add_the_limit):
    add_the_limit(Equipment.QUAY_CRANE)
    options = SolveOptions(solver=solver, generations=2)
    assert solve(two_ships(2), options).units(Equipment.QUAY_CRANE)[0, :2].sum() == 2
    assert check(evaluate(two_ships(2), [[2, 1, 0, 2, 1, 0, 2, 1]]))[0].message.count("Supply") == 1


@pytest.mark.parametrize("handover_minutes", [None, 30])
@pytest.mark.parametrize("equipment", [Equipment.QUAY_CRANE, Equipment.YARD_CRANE])
def test_planning_by_ship_keeps_it(equipment, handover_minutes, add_the_limit):
    add_the_limit(equipment)
    case = two_ships(2, working_rules=USUAL_RULES, handover_minutes=handover_minutes)
    for plan in (solve(case, SolveOptions(generations=2)), rule_of_thumb(case)):
        assert plan.spans is not None
        assert (check(plan), plan.unserved) == ([], pytest.approx(120))
        assert add_reserve(plan, 20).units(equipment)[0, :2].sum() == 2


@pytest.mark.parametrize("model", BY_SHIP)
@pytest.mark.parametrize("solver", ["ga", "exact"])
def test_the_search_by_ship_keeps_it(solver, model, add_the_limit):
    add_the_limit(Equipment.QUAY_CRANE)
    plan = solve(two_ships(2, **model), SolveOptions(solver=solver, generations=2))
    assert (plan.manned[0, 0], round(plan.unserved)) == (2, 120)
    too_many = planned_by_hand(plan.case, {0: 2, 12: 0}, {0: 1, 12: 0})
    assert "Supply" in check(too_many)[0].message


@IN_EVERY_MODEL
@pytest.mark.parametrize(("size", "yard_cranes"), [(3, 3), (9, 4)])
def test_the_reserve_keeps_it(size, yard_cranes, model, add_the_limit):
    add_the_limit(Equipment.YARD_CRANE)
    plan = add_reserve(solve(two_ships(size, **model)), 20)
    assert plan.manned.tolist() == [[3, 4, yard_cranes]]


@IN_EVERY_MODEL
def test_it_is_named_as_the_cause_and_a_remedy_raises_it(model, add_the_limit):
    add_the_limit(Equipment.QUAY_CRANE)
    case = powered(2, make_call(discharge=360), **model)
    assert "Quay cranes on the supply (2)" in calls_that_cannot_fit(case)[0]
    plan = solve(case)
    assert explain(plan)[0][0].text == "The supply feeds only 2 quay cranes in Mon 01-05 First."
    raised, later = find_remedies(plan)
    assert raised.text == "Quay cranes on the supply: 1 more (2 → 3). Needed in Mon 01-05 First."
    assert (raised.plan.case.terminal.name, raised.plan.unserved, check(raised.plan)) == ("3", 0, [])
    assert (later.delays, later.plan.units(Equipment.QUAY_CRANE).max()) == (((0, 6),), 2)


@pytest.mark.parametrize("equipment", [Equipment.QUAY_CRANE, Equipment.YARD_CRANE])
@IN_EVERY_MODEL
def test_the_stress_test_keeps_it(model, equipment, add_the_limit):
    """The ship comes a shift late, and then needs both of its gangs, for which crews are called."""
    add_the_limit(equipment)
    hours_held = []
    for size in (1, 2):
        case = powered(size, make_call(0, 12, 240), **model)
        plan = (
            planned_by_hand(case, {0: size, 12: 0}) if model else evaluate(case, np.zeros((1, 8), dtype=int))
        )
        hours_held += play(plan, 12)[0]
    assert hours_held == [12, 0]
