from dataclasses import replace

import numpy as np
import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.model.case import Pin
from quayplan.core.model.plan import Origin
from quayplan.core.model.terminal import Equipment, TimeModel
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.project.format_2 import with_format_2_bends
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.wording.bends import bend_sentence, bends_summary, shown_bends
from quayplan.core.wording.verdict import headline, ignored_settings, is_all_clear, quality

HERON, EGRET = make_call(0, 6, 60), make_call(6, 9, 30, vessel="Egret")


def one_gang(*calls, origin=None, **more):
    return evaluate(make_case(*calls, **more), np.array([[1, 0, 1, 0, 1, 0]]), origin)


@pytest.mark.parametrize(
    ("second", "said"),
    [
        (
            replace(EGRET, discharge=0),
            "1 of 2 ships leaves on time. 1 ship has no counts yet and gets no crews.",
        ),
        (
            replace(EGRET, counts_estimated=True),
            "2 of 2 ships leave on time, if the estimates hold. The counts of 1 ship are estimates.",
        ),
        (
            EGRET.edited(departure=at(11.5)),
            "1 of 2 ships leaves on time. 1 ship leaves later than scheduled: Egret (2 h 30 min).",
        ),
        (replace(EGRET, berth_assumed=True), "All 2 ships leave on time. The berth of 1 ship is assumed."),
    ],
)
def test_the_headline_has_its_reservations(second, said):
    plan = one_gang(HERON, second)
    assert (headline(plan), is_all_clear(plan)) == (said, False)


def test_an_edit_that_delays_nothing_is_no_reservation():
    plan = one_gang(HERON, EGRET.edited(departure=at(8), discharge=20))
    assert (headline(plan), is_all_clear(plan)) == ("All 2 ships leave on time.", True)


def test_nothing_is_on_time_when_no_ship_is():
    assert headline(one_gang(make_call(discharge=0))).startswith("There is no work to plan yet. 1 ship has")
    assert headline(one_gang(HERON.edited(departure=at(7)))) == (
        "All work is done, but not by the scheduled departure. "
        "1 ship leaves later than scheduled: Heron (1 h)."
    )


def test_a_shortfall_keeps_the_reservations():
    assert headline(one_gang(make_call(discharge=130), make_call(discharge=0, berth="B"))) == (
        "1 ship is short by 10 containers: Heron (10). 1 ship has no counts yet and gets no crews."
    )


@pytest.mark.parametrize(
    ("origin", "said"),
    [
        (Origin("ga", lower_bound=1), "The shortfall is not proven: a longer search may serve every ship."),
        (
            Origin("ga", least_unserved=7.6),
            "The shortfall is proven: every plan leaves at least 7 containers.",
        ),
        (Origin("exact", proven=True), "No plan can move more containers."),
        (Origin("hand", lower_bound=1), ""),
    ],
)
def test_a_shortfall_is_proven_or_only_not_yet_solved(origin, said):
    assert quality(one_gang(make_call(discharge=130), origin=origin)) == said


def test_a_proof_under_pins_says_so():
    plan = one_gang(origin=Origin("exact", proven=True), pins=(Pin(Equipment.AGV, "A", at(0), 1),))
    assert quality(plan) == "Optimal: no plan costs less. That holds with the pins as they are."


def with_gangs(gangs, discharge, origin=None):
    case = make_case(
        make_call(0, 12 * len(gangs), discharge), terminal=make_terminal(working_rules=USUAL_RULES)
    )
    return with_format_2_bends(evaluate(case, np.outer(gangs, [1, 0, 1, 0, 1, 0]), origin))


@pytest.mark.parametrize(
    ("gangs", "said"),
    [
        ((0, 1), "Mon 01-05 Second: Work starts late: the ship waits alongside through Mon 01-05 First."),
        ((1, 0, 1), "Tue 01-06 First: Work resumes after the ship has stood idle in Mon 01-05 Second."),
        (
            (1, 3),
            "Mon 01-05 Second: Work speeds up after Mon 01-05 First, "
            "by 120 containers more than the rule allows.",
        ),
    ],
)
def test_a_bend_has_its_ship_its_shift_and_its_reason(gangs, said):
    plan = with_gangs(gangs, 120 * sum(gangs))
    assert [bend_sentence(plan, bend) for bend in shown_bends(plan)] == [f"Heron, {said}"]
    assert bends_summary(plan) == "A working rule is bent for Heron."


def test_loading_ahead_is_measured_beyond_the_allowance():
    terminal = make_terminal(working_rules=replace(USUAL_RULES, load_lead=0.1))
    case = make_case(make_call(0, 24, 120, 120), terminal=terminal)
    plan = with_format_2_bends(evaluate(case, np.array([[1, 0, 1, 0, 0, 1], [1, 0, 1, 0, 1, 0]])))
    assert [bend_sentence(plan, bend) for bend in shown_bends(plan)] == [
        "Heron, Mon 01-05 First: "
        "Loading runs ahead of discharge, by 108 containers more than the rule allows."
    ]


def test_no_bound_and_no_least_cost_is_claimed_beside_a_bend():
    assert quality(with_gangs((0, 1), 120, Origin("ga", lower_bound=1))) == ""
    proven = with_gangs((0, 1), 120, Origin("exact", lower_bound=1, proven=True))
    assert quality(proven) == "No plan that serves every ship bends the rules less."
    assert bends_summary(with_gangs((1, 0), 120)) == ""


def test_whole_shifts_say_what_they_ignore():
    terminal = make_terminal(working_rules=USUAL_RULES, handover_minutes=20)
    whole = replace(terminal, time_model=TimeModel.WHOLE_SHIFT)
    assert ignored_settings(terminal) == ignored_settings(make_terminal(time_model=whole.time_model)) == ""
    assert ignored_settings(whole).endswith("so the working rules and hand-overs are ignored.")
    assert ignored_settings(replace(whole, working_rules=None)).endswith("so hand-overs are ignored.")
