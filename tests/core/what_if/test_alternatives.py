import random
from datetime import time
from itertools import combinations

import numpy as np
import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.check import check
from quayplan.core.model.terminal import Equipment, Shift
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.project.study_records import Slack, StressSettings
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rank import rank_of, works_worse
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies import compare
from quayplan.core.studies.headroom import work_as_well
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.simulate import stress_test
from quayplan.core.what_if import variants
from quayplan.core.what_if.alternatives import find_alternatives, search_options
from random_cases import random_case
from ship_plans import quay_case, random_spans
from study_tools import plannable, worked_case

BRIEF = SolveOptions(generations=2)
HARD = Slack(slower_percent=40, later_hours=5)


CASES = plannable(make(seed) for seed in range(30) for make in (random_case, worked_case))


def by_name(case, slack):
    return {plan.name: plan for plan in find_alternatives(case, BRIEF, slack)}


@pytest.mark.parametrize("case", CASES[:5])
def test_alternatives_differ_keep_every_limit_and_serve_as_much_as_the_cheapest(case):
    cheapest, *others, thumb = plans = find_alternatives(case, BRIEF, HARD)
    assert (cheapest.name, thumb.name) == ("Cheapest", "Rule of thumb")
    assert len({plan.name for plan in plans}) == len(plans)
    assert all(plan.case == case and not check(plan) for plan in plans)
    assert all(compare.share_different(a, b) > 0 for a, b in combinations(plans[:-1], 2))
    for plan in others:
        assert not works_worse(plan, cheapest) and not rank_of(plan) < rank_of(cheapest)
        assert not plan.origin.proven


@pytest.mark.parametrize("case", CASES)
def test_variants_keep_the_periods_and_always_leave_room_for_a_plan(case):
    harder = variants.with_slack(case, HARD, by_ship=case.terminal.plans_by_ship)
    lower = variants.with_lower_peaks(rule_of_thumb(case))
    for variant in (harder, variants.with_dearer_nights(case), lower):
        assert [p.start for p in variant.periods] == [p.start for p in case.periods]
        made = rule_of_thumb(variant)
        plan = variants.on_real_case(case, made, made.origin)
        assert not check(work_as_well(plan, rule_of_thumb(case)))
        assert variant is harder or not check(plan)


def test_slack_delays_ships_by_at_most_a_quarter_of_their_stay():
    harder = variants.with_slack(
        make_case(make_call(11, 35), make_call(12, 16, berth="B")), HARD, by_ship=False
    )
    assert [call.arrival for call in harder.calls[:2]] == [at(16), at(13)]
    assert harder.rate(Equipment.AGV) == 6 and harder.containers.sum() == 240


def test_a_safer_plan_costs_more_and_is_late_less():
    plans = by_name(make_case(), Slack(slower_percent=10))
    cheapest, safer = plans["Cheapest"], plans["Safer: cranes 10 % slower"]
    assert (cheapest.shift_cost, safer.shift_cost) == (1800, 3600)
    settings = StressSettings(runs=200)
    assert stress_test(safer, settings).on_time > stress_test(cheapest, settings).on_time + 0.3


@pytest.mark.parametrize(
    ("slack", "name"),
    [
        (Slack(slower_percent=10), "Safer: cranes 10 % slower"),
        (Slack(later_hours=2), "Safer: ships 2 h later"),
    ],
)
def test_a_safer_plan_by_ship_has_more_cranes_and_starts_when_the_ship_comes(slack, name):
    plans = by_name(quay_case(make_call(), working_rules=WorkingRules(2, 0)), slack)
    cheapest = plans["Cheapest"]
    safer = plans[name]
    assert (cheapest.manned.tolist(), safer.manned.tolist()) == ([[1, 1, 1]], [[2, 2, 2]])
    assert (safer.unserved, safer.bent, safer.profiles[0][0].time) == (0, 0, at(0))


def test_the_studys_solver_gives_alternatives_by_berth_on_a_terminal_that_plans_by_ship():
    plans = find_alternatives(quay_case(make_call()), SolveOptions(solver="ga-classic", generations=2), HARD)
    assert len(plans) > 1 and all(plan.spans is None for plan in plans)


def test_a_plan_near_the_cheapest_moves_work_out_of_the_night():
    shifts = (Shift("Day", time(6), 1.02), Shift("Night", time(18)))
    plans = by_name(make_case(make_call(6, 30), terminal=make_terminal(shifts=shifts)), Slack())
    assert compare.night_work(plans["Cheapest"]) == 24
    assert compare.night_work(plans["Less night work"]) == 0


def test_a_plan_that_gave_up_on_a_ship_is_mended_in_that_ships_shifts_only():
    calls = make_call(0, 12), make_call(0, 12, vessel="Ibis", berth="B"), make_call(12, 24, vessel="Tern")
    case = make_case(*calls)
    model = evaluate(case, [[1, 1, 1, 1, 2, 0], [1, 0, 1, 0, 1, 1]])
    lopsided = evaluate(case, [[4, 0, 4, 0, 4, 0], [2, 0, 2, 0, 2, 0]])
    mended = work_as_well(lopsided, model)
    assert (lopsided.unserved, mended.unserved) == (120, 0)
    assert mended.allocation.tolist() == [[3, 1, 4, 1, 4, 0], [2, 0, 2, 0, 2, 0]]


@pytest.mark.parametrize("case", CASES)
def test_mending_always_serves_as_much_within_the_limits(case):
    model = rule_of_thumb(case)
    if model.spans is None:
        without_gangs = model.allocation.copy()
        for t, berth in np.ndindex(len(case.periods), len(case.terminal.berths)):
            without_gangs[t, berth] *= case.is_past(t) or (t, berth) in case.cells(case.pins)
        worse = evaluate(case, without_gangs)
    else:
        worse = plan_of(case, random_spans(case, random.Random(0)), model.origin)
    mended = work_as_well(worse, model)
    assert not works_worse(mended, model) and not check(mended)


def test_the_time_for_one_plan_is_not_shared_among_all_alternatives():
    assert search_options(SolveOptions(time_limit=10)).time_limit == 20
    assert search_options(SolveOptions(solver="exact", time_limit=600)) == SolveOptions()


def test_progress_rises_and_stop_keeps_the_cheapest_so_far():
    seen = []
    find_alternatives(
        make_case(), BRIEF, Slack(), tracker=Tracker(lambda fraction, _text: seen.append(fraction))
    )
    assert (np.diff(seen) >= -1e-9).all() and 0.8 < seen[-1] <= 1 + 1e-9
    stopped = find_alternatives(make_case(), BRIEF, Slack(), tracker=Tracker(should_stop=lambda: True))
    assert [plan.name for plan in stopped] == ["Cheapest", "Rule of thumb"]
