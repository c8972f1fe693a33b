from dataclasses import replace

import pytest

from builders import make_case
from quayplan.core.project.study_records import USUAL, CallRisk, Risk
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.studies.recommendation import Candidate, recommend
from quayplan.core.studies.risk import at_risk_line, percent, risk_line

CASE = make_case()


def candidate(name, agvs, held, extra):
    """It costs 1,680 and 120 for each AGV, and is short with none."""
    plan = replace(evaluate(CASE, [[1, 0, agvs, 0, 1, 0]]), name=name)
    return Candidate(plan, Risk("", USUAL, 1 - held, 0, 0, (CallRisk(1 - held, 0, 0),), extra))


@pytest.mark.parametrize(
    ("lean", "safer", "chosen"),
    [
        ((0.09, 200), (0.02, 150), "Lean"),  # both hold few, and the lean plan is expected to cost less
        ((0.09, 200), (0.02, 85), "Safer"),  # they cost about the same
        ((0.20, 200), (0.08, 170), "Safer"),  # 4.5 % dearer, and the only one that holds few
        ((0.20, 200), (0.08, 190), "Lean"),  # 5.5 % dearer
        ((0.30, 200), (0.20, 170), "Safer"),  # neither holds few
    ],
)
def test_the_choice_weighs_ships_held_against_expected_cost(lean, safer, chosen):
    advice = recommend(
        [candidate("Lean", 1, *lean), candidate("Safer", 2, *safer), candidate("Short", 0, 0, 0)]
    )
    assert advice.chosen.plan.name == chosen
    assert ("No plan within 5 %" in advice.reason) == (advice.chosen.risk.held > 0.1)


def test_the_reason_sets_it_against_the_plan_that_is_cheaper_on_paper():
    assert recommend([candidate("Lean", 1, 0.2, 400), candidate("Safer", 2, 0.04, 80)]).reason == (
        "Recommended: “Safer”. 4 % of its ships are held, and its expected cost with extra crews, "
        "about 2,000, is the least. “Lean” is cheaper on paper, but holds 20 % at an expected 2,200."
    )


def test_the_reason_says_what_a_dearer_plan_buys_only_if_the_whole_table_bears_it_out():
    plans = [candidate("Lean", 1, 0.2, 200), candidate("Safer", 2, 0.08, 170)]
    assert "expected to cost less holds more" in recommend(plans).reason
    assert "expected to cost less holds more" not in recommend([*plans, candidate("Short", 0, 0, 0)]).reason


def test_a_risk_in_words():
    one = candidate("Lean", 1, 0.25, 1234.5)
    assert risk_line(one.plan, one.risk) == (
        "Stress test: 25 % of ships are held beyond their stay, and catching up adds about 1,230."
    )
    assert at_risk_line(one.plan, one.risk) == "Most at risk: Heron (25 %)."
    assert at_risk_line(one.plan, candidate("Safe", 1, 0.01, 0).risk) == ""
    assert [percent(share) for share in (0, 0.004, 0.5, 0.996, 1)] == ["0", "<1", "50", ">99", "100"]
