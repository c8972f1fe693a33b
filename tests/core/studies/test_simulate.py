"""The stress test in which nobody reacts, and the random draws."""

import math
from dataclasses import replace

import numpy as np
import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.model.case import Replan
from quayplan.core.model.terminal import TimeModel, Yard, YardKind
from quayplan.core.project.study_records import StressSettings
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.simulate import stress_test, stress_tests
from quayplan.core.studies.stress import draws
from random_cases import random_case

CALM = StressSettings(late_percent=0, rate_percent=0, breakdown_percent=0, tolerance_minutes=0, runs=2)
ONE_GANG = [1, 0, 1, 0, 1, 0]  # at berth A and yard In1: 10 moves an hour


def delays(plan, settings=CALM):
    return [call.typical_delay_hours for call in stress_test(plan, settings).calls]


@pytest.mark.parametrize("seed", range(20))
def test_any_allocation_has_finite_figures_and_a_shortfall_is_never_on_time(seed):
    case = random_case(seed)
    plan = evaluate(
        case, np.random.default_rng(seed).integers(0, 3, (len(case.periods), case.terminal.layout.width))
    )
    assert (stress_test(plan, CALM).on_time < 1) == (plan.unserved > 0)
    wild = StressSettings(late_percent=100, late_hours=240, rate_percent=50, breakdown_percent=100, runs=20)
    for call in stress_test(plan, wild).calls:
        assert 0 <= call.typical_delay_hours <= call.bad_delay_hours < math.inf


def test_the_plans_own_order_is_followed_where_first_out_first_served_would_fail():
    # Both need In1's one crane. Heron leaves first, but Ibis has a quay crane in the first shift only.
    case = make_case(make_call(0, 24, 120), make_call(0, 30, 120, vessel="Ibis", berth="B"))
    plan = evaluate(case, [[1, 1, 1, 1, 1, 0], ONE_GANG, [0] * 6])
    assert delays(plan) == [0, 0]


def test_what_is_left_is_finished_on_overtime_at_the_ships_even_pace():
    plan = evaluate(make_case(make_call(0, 12, 240)), [ONE_GANG])
    assert delays(plan) == [6]  # 120 left, at 240 in 12 hours


def test_overtime_keeps_to_the_vessels_crane_limit():
    assert delays(evaluate(make_case(make_call(0, 12, 240, max_cranes=1)), [ONE_GANG])) == [12]


@pytest.mark.parametrize(("second", "delay"), [({}, 4), ({"berth": "B"}, 0)])
def test_the_next_ship_at_the_berth_waits(second, delay):
    case = make_case(make_call(0, 12, 240), make_call(14, 24, 100, vessel="Ibis", **second))
    assert delays(evaluate(case, [ONE_GANG, [1, 1, 1, 1, 1, 0]])) == [6, delay]


def test_a_ship_that_margins_leave_no_time_is_late_and_one_with_no_work_is_not_counted():
    terminal = make_terminal(start_margin_minutes=120)
    case = make_case(make_call(0, 1, 10), make_call(2, 12, 0, vessel="Ibis", berth="B"), terminal=terminal)
    plan = evaluate(case, [ONE_GANG])
    assert delays(plan) == [2, 0]  # moored an hour after its departure, then an hour's work
    assert stress_test(plan, CALM).on_time == 0


@pytest.mark.parametrize("time_model", TimeModel)
def test_late_arrivals_match_their_distribution(time_model):
    # Six hours to spare, and an hour of tolerance: late when the ship comes over seven hours late.
    case = make_case(make_call(0, 12, 60), terminal=make_terminal(time_model=time_model))
    settings = replace(CALM, late_percent=50, late_hours=4, tolerance_minutes=60, runs=10_000)
    (call,) = stress_test(evaluate(case, [ONE_GANG]), settings).calls
    assert call.on_time == pytest.approx(1 - 0.5 * math.exp(-7 / 4), abs=0.01)
    assert call.typical_delay_hours == 0
    assert call.bad_delay_hours == pytest.approx(4 * math.log(10) - 6, abs=0.5)


def test_spare_capacity_in_a_later_shift_catches_up():
    case, broken = make_case(make_call(0, 24, 120)), replace(CALM, breakdown_percent=100, repair_hours=3)
    assert delays(evaluate(case, [ONE_GANG, [0] * 6]), broken) == [3]
    assert delays(evaluate(case, [ONE_GANG, ONE_GANG]), broken) == [0]


def test_trucks_are_served_before_ships_when_a_yard_crane_is_down():
    yards = (Yard("In1", YardKind.IN, landside_moves_per_hour=10), Yard("Out1", YardKind.OUT))
    plan = evaluate(make_case(terminal=make_terminal(yards=yards)), [[2, 0, 2, 0, 2, 0]])
    assert delays(plan, replace(CALM, breakdown_percent=100, repair_hours=3)) == [6]  # 1.5 cranes less 1


def test_a_ship_that_is_already_alongside_does_not_arrive_late():
    calls = make_call(0, 24), make_call(13, 24, vessel="Ibis", berth="B")
    case = make_case(*calls, replan=Replan(at(12), (), at(24)))
    late = draws.Scenario.drawn(case, replace(CALM, late_percent=100)).lateness
    assert not late[0].any() and late[1].all()


def test_rates_and_breakdowns_have_the_means_that_were_asked_for():
    settings = StressSettings(rate_percent=20, breakdown_percent=10, repair_hours=4, runs=10_000)
    speeds = draws.speeds(settings, 0, 6)
    assert (speeds.mean(), speeds.std()) == pytest.approx((1, 0.2), abs=0.005)
    assert draws.working_units(settings, 0, 8, np.array([10, 0])).mean(axis=1) == pytest.approx(
        [9.5, 0], abs=0.02
    )


def test_all_plans_meet_the_same_luck():
    settings = StressSettings(breakdown_percent=40, runs=200)
    few, more = (draws.working_units(settings, 3, 12, np.array(counts)) for counts in ([2, 3], [9, 3]))
    assert (few[1] == more[1]).all() and (2 - few[0] <= 9 - more[0] + 1e-9).all()
    case = make_case(make_call(), make_call(vessel="Ibis", berth="B", discharge=0, load=120))
    lean, rich = stress_tests([evaluate(case, [[1, n, 1, n, 1, n]]) for n in (1, 3)], settings, Tracker())
    assert lean.calls[0] == rich.calls[0]
    assert lean.calls[1].on_time < rich.calls[1].on_time


def test_the_seed_decides_the_result():
    plan = rule_of_thumb(make_case())
    first, again, other = (stress_test(plan, StressSettings(seed=seed, runs=100)) for seed in (1, 1, 2))
    assert first == again and first.calls != other.calls


def test_stop_keeps_the_plans_that_were_finished():
    plan, seen = rule_of_thumb(make_case(make_call(0, 48))), []
    tracker = Tracker(lambda fraction, _text: seen.append(fraction), lambda: max(seen, default=0) >= 0.5)
    assert len(stress_tests([plan, plan], CALM, tracker)) == 1
    assert seen == sorted(seen)
