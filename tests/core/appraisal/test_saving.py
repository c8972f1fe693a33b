from dataclasses import replace

import numpy as np
import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.appraisal.rules_cost import rules_cost, search_both_ways
from quayplan.core.appraisal.saving import amount_and_share, saving
from quayplan.core.model.case import Replan, ShipPin
from quayplan.core.model.plan import Origin
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Extras, Request
from quayplan.core.project.format_2 import with_format_2_bends
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from ship_plans import quay_case

RULED = make_case(make_call(0, 24, 120), terminal=make_terminal(working_rules=USUAL_RULES))


def plan_with(cranes, case=None, origin=None):
    return evaluate(case or make_case(), np.array([[cranes, 0, 1, 0, 1, 0]]), origin)


def gangs(*counts):
    plan = evaluate(RULED, np.outer(counts, [1, 0, 1, 0, 1, 0]))
    return replace(plan, bends=with_format_2_bends(plan).bends)


@pytest.mark.parametrize(
    ("ours", "theirs", "said"),
    [
        (1, 2, "It saves 1,200 (40.0 %) against the rule of thumb."),
        (1, 1, "It costs the same as the rule of thumb."),
        (2, 1, "It costs 1,200 (66.7 %) more than the rule of thumb."),
        (1, 0, "It costs 1,200 (200.0 %) more than the rule of thumb, which leaves 1 ship short."),
    ],
)
def test_the_rule_of_thumb_is_quoted_whichever_way_it_falls(ours, theirs, said):
    assert saving(plan_with(ours), plan_with(theirs)) == said


def test_the_plan_that_bends_more_is_named():
    assert saving(gangs(1, 0), gangs(0, 1)).endswith("the rule of thumb, which bends the working rules.")
    assert saving(gangs(0, 1), gangs(1, 1)).endswith("the rule of thumb, which bends the working rules less.")


def test_a_small_saving_is_not_rounded_to_nothing():
    assert amount_and_share(120, 1_000_000, "USD") == "120 USD (under 0.1 %)"


def test_no_saving_is_claimed_where_it_would_be_unfair():
    revised = replace(make_case(), replan=Replan(at(0), (), at(12), 50))
    short, over_the_fleet = plan_with(0), plan_with(5)
    for plan in (short, over_the_fleet, plan_with(1, revised), with_format_2_bends(gangs(1, 0))):
        assert saving(plan, plan_with(9)) == ""


def test_the_rules_are_priced_by_two_searches_that_differ_in_nothing_else():
    ruled, free = search_both_ways(RULED, lambda case: evaluate(case, np.ones((2, 6))))
    assert (ruled.case, free.case) == (RULED, replace(RULED, terminal=make_terminal()))


@pytest.mark.parametrize(
    ("ruled", "free", "proven", "said"),
    [
        (2, 1, True, "The working rules add 1,200 (66.7 %) to the shift cost."),
        (2, 1, False, "The working rules add about 1,200 (66.7 %), going by one search"),
        (1, 1, True, "The working rules cost nothing here."),
        (1, 1, False, "The working rules cost about nothing"),
        (1, 2, False, "The working rules cost about nothing"),
        (1, 0, False, "What the working rules cost cannot be told"),
    ],
)
def test_the_cost_of_the_rules_is_as_certain_as_the_searches(ruled, free, proven, said):
    plans = (plan_with(cranes, origin=Origin("ga", proven=proven)) for cranes in (ruled, free))
    assert rules_cost(*plans).startswith(said)


def test_the_saving_by_ship_is_against_the_rule_of_thumb_by_ship_without_the_pins():
    case = replace(quay_case(make_call()), ship_pins=(ShipPin("Heron", "", "A", at(0), at(12), 2),))
    result = make_plan(Request(case, SolveOptions(generations=1), extras=Extras(saving=True)))
    assert result.baseline.profiles[0][0].cranes == 1
    assert saving(result.plan, result.baseline).startswith("It costs 1,200 (66.7 %) more than the rule")
