"""Lateness and breaches in a planner's words, and the ships of a plan as JSON."""

from dataclasses import replace

import pytest

from builders import at, make_call
from quayplan.cli.plan_json import plan_json
from quayplan.core.model.plan import Status
from quayplan.core.model.terminal import Vessel
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.wording.bends import bend_sentence, breaches
from quayplan.core.wording.lateness import late_minutes
from quayplan.core.wording.verdict import headline, tone
from ship_plans import planned_by_hand, quay_case, random_plan_by_ship

RULES = WorkingRules(most_rise=2, wait_minutes=60)


def test_a_ship_that_is_a_few_boxes_short_is_amber_and_still_a_shortfall():
    plan = planned_by_hand(quay_case(make_call(0, 12, 364)), {0: 4, 6: 2, 12: 0})
    assert late_minutes(plan, 0) == pytest.approx(12)
    assert headline(plan) == "Heron is about 12 minutes late: it is short by 4 containers."
    assert (tone(plan), plan.status) == ("warning", Status.SHORTFALL)


def test_the_tolerance_is_the_terminals_and_the_rate_is_the_ships():
    case = quay_case(
        make_call(0, 12, 62), vessels=(Vessel("Heron", moves_per_hour=5),), late_tolerance_minutes=20
    )
    plan = planned_by_hand(case, {0: 1, 12: 0})
    assert (late_minutes(plan, 0), tone(plan)) == (pytest.approx(24), "bad")


def test_a_ship_that_never_gets_a_crane_is_red_however_small():
    assert tone(planned_by_hand(quay_case(make_call(0, 12, 1)), {})) == "bad"


def test_the_headline_fits_two_lines_whatever_is_wrong():
    calls = [make_call(0, 12, 500, vessel=f"{'Long name ' * 30}{n}", berth_assumed=True) for n in range(5)]
    case = quay_case(*calls, make_call(discharge=0), replace(calls[0], counts_estimated=True))
    said = headline(planned_by_hand(case, {}))
    assert said.endswith("1 with no counts or crews, 1 with estimated counts, 6 at an assumed berth.")
    assert len(said) < 220


@pytest.mark.parametrize(
    ("containers", "profile", "said"),
    [
        (100, {14.5: 2, 19.5: 0}, ["The ship waits 14 h 30 min for its first crane, until Mon 01-05 14:30."]),
        (100, {}, ["The ship never gets a crane."]),
        (100, {0: 1, 8: 0}, ["Work stops at Mon 01-05 08:00, with containers left and 16 h to go."]),
        (
            300,
            {0: 3, 2: 1, 10: 2, 18: 0},
            ["The ship loses cranes and gets some back at Mon 01-05 10:00: 3 → 1 → 2."],
        ),
        (
            100,
            {0: 1, 8: 0, 14: 1, 16: 0},
            [
                "Work stops for 6 h from Mon 01-05 08:00.",
                "The ship loses cranes and gets some back at Mon 01-05 14:00: 1 → 0 → 1.",
            ],
        ),
    ],
)
def test_each_breach_has_one_line(containers, profile, said):
    plan = planned_by_hand(quay_case(make_call(0, 24, containers), working_rules=RULES), profile)
    assert [bend_sentence(plan, bend) for bend in breaches(plan)] == [f"Heron: {line}" for line in said]


@pytest.mark.parametrize("seed", range(30))
def test_every_bend_can_be_told(seed):
    plan = random_plan_by_ship(seed)
    assert all(bend_sentence(plan, bend).endswith(".") for bend in plan.bends)


def test_the_json_has_the_ships_with_work():
    case = quay_case(make_call(0, 12, 130), make_call(discharge=0), make_call(0, 12, 5, berth="B"))
    first, second = plan_json(planned_by_hand(case, {0: 1, 12: 0}, {}, {}))["ships"]
    assert first == {
        "call": 0,
        "vessel": "Heron",
        "voyage": "",
        "berth": "A",
        "profile": [{"time": at(0).isoformat(), "cranes": 1}, {"time": at(12).isoformat(), "cranes": 0}],
        "finish": at(12).isoformat(),
        "late_minutes": 60,
    }
    assert (second["call"], second["profile"], second["finish"]) == (2, [], None)
