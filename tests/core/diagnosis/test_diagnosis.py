"""On the paper terminal, a unit moves 120 containers a shift: 4 quay cranes, 8 AGVs, 6 yard cranes."""

from dataclasses import replace
from datetime import time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from builders import at, make_call, make_case, make_terminal
from quayplan.core.check import check
from quayplan.core.diagnosis.cannot_fit import calls_that_cannot_fit
from quayplan.core.diagnosis.explain import explain
from quayplan.core.diagnosis.obstacles import Hindrance
from quayplan.core.diagnosis.remedies import find_remedies
from quayplan.core.instance.limits import LimitKind
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.terminal import (
    Berth,
    CraneGroup,
    Equipment,
    Fleet,
    Outage,
    Shift,
    TimeModel,
    Yard,
    YardKind,
)
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.generator import Traffic, generate_schedule

QUAY, OUT1 = Equipment.QUAY_CRANE, Yard("Out1", YardKind.OUT)
FLEETS = make_terminal().equipment


def one_ship(containers, pins=(), **terminal):
    return make_case(make_call(discharge=containers), terminal=make_terminal(**terminal), pins=pins)


def increases(remedy):
    return {(limit.kind, limit.equipment.value): units for limit, units in remedy.increases}


# The case; what binds; words of the warning before solving; the increases; hours later.
SINGLE = {
    "fleet": (
        one_ship(600),
        LimitKind.FLEET,
        "Quay cranes in the fleet (4)",
        {(LimitKind.FLEET, "quay_crane"): 1},
        3,
    ),
    "agvs": (
        one_ship(360, equipment=replace(FLEETS, agv=Fleet(1, 10, 10, 2))),
        LimitKind.FLEET,
        "AGVs in the fleet (1)",
        {(LimitKind.FLEET, "agv"): 2},
        None,  # 24 hours would treble its stay
    ),
    "group": (
        one_ship(360, yard_crane_groups=(CraneGroup("G", ("In1", "Out1"), 2),)),
        LimitKind.GROUP,
        "group G (2)",
        {(LimitKind.GROUP, "yard_crane"): 1},
        6,
    ),
    "berth": (
        one_ship(360, berths=(Berth("A", 2),)),
        LimitKind.BERTH,
        "berth A (2)",
        {(LimitKind.BERTH, "quay_crane"): 1},
        6,
    ),
    "yard": (
        one_ship(240, yards=(Yard("In1", YardKind.IN, max_cranes=2, landside_moves_per_hour=5), OUT1)),
        LimitKind.YARD,
        "At most 180 of its 240",
        {(LimitKind.YARD, "yard_crane"): 1},
        4,
    ),
    "vessel": (
        one_ship(250, max_cranes_per_vessel=2),
        LimitKind.VESSEL,
        "on Heron",
        {(LimitKind.VESSEL, "quay_crane"): 1},
        1,
    ),
    "outage": (
        one_ship(240, outages=(Outage(QUAY, 3, at(1), at(2)),)),
        Hindrance.OUTAGE,
        "(1 during an outage)",
        {(LimitKind.FLEET, "quay_crane"): 1},
        3,
    ),
    "outage of more than there are": (
        one_ship(120, outages=(Outage(QUAY, 6, at(1), at(2)),)),
        Hindrance.OUTAGE,
        "At most 0 of",
        {(LimitKind.FLEET, "quay_crane"): 3},
        3,
    ),
}


@pytest.mark.parametrize(("case", "binding", "warning", "expected", "hours"), SINGLE.values(), ids=SINGLE)
def test_each_limit_is_flagged_named_and_remedied(case, binding, warning, expected, hours):
    assert warning in calls_that_cannot_fit(case)[0]
    plan = rule_of_thumb(case)
    (cause,) = explain(plan)[0]
    assert (cause.binding, cause.periods) == (binding, (0,))
    assert "Mon 01-05 First" in cause.text
    remedies = find_remedies(plan)
    assert [increases(remedy) for remedy in remedies if not remedy.delays] == [expected]
    assert [remedy.delays for remedy in remedies if remedy.delays] == ([((0, hours),)] if hours else [])
    for remedy in remedies:
        assert (remedy.plan.unserved, check(remedy.plan)) == (0, [])


def test_limits_that_must_rise_together():
    case = one_ship(840, berths=(Berth("A", 5),), max_cranes_per_vessel=6)
    remedy = find_remedies(rule_of_thumb(case))[-1]
    assert increases(remedy) == {
        (LimitKind.FLEET, "quay_crane"): 3,
        (LimitKind.FLEET, "yard_crane"): 1,
        (LimitKind.BERTH, "quay_crane"): 2,
        (LimitKind.VESSEL, "quay_crane"): 1,
    }
    assert "Quay cranes in the fleet: 3 more (4 → 7)." in remedy.text
    assert remedy.text.endswith("Needed in Mon 01-05 First.")


@pytest.mark.parametrize("place", ["A", "B"])
def test_a_pin_on_the_ships_berth_or_one_that_idles_the_fleet_elsewhere(place):
    pin, other = Pin(QUAY, place, at(0), 2), Pin(Equipment.AGV, "B", at(0), 1)
    case = one_ship(360, pins=(pin, other))
    assert "pinned counts" in calls_that_cannot_fit(case)[0]
    plan = rule_of_thumb(case)
    assert [c.text for c in explain(plan)[0]] == [f"Pins hold Quay cranes ({place}) in Mon 01-05 First."]
    (release,) = (remedy for remedy in find_remedies(plan) if remedy.unpinned)
    assert (release.unpinned, release.plan.case.pins) == ((pin,), (other,))


def test_margins():
    plan = rule_of_thumb(one_ship(480, start_margin_minutes=60))
    assert [cause.binding for cause in explain(plan)[0]] == [LimitKind.FLEET, Hindrance.MARGIN]
    case = one_ship(40, start_margin_minutes=400, finish_margin_minutes=320)
    assert calls_that_cannot_fit(case) == {0: explain(rule_of_thumb(case))[0][0].text}
    assert [remedy.delays for remedy in find_remedies(rule_of_thumb(case))] == [((0, 1),)]


def test_the_shift_under_way_cannot_be_remanned():
    old = tuple(Pin(kind, place, at(0), 1) for kind, place in zip(Equipment, ("A", "A", "In1"), strict=True))
    plan = rule_of_thumb(make_case(replan=Replan(at(6), old, at(12))))
    assert [cause.binding for cause in explain(plan)[0]] == [Hindrance.UNDER_WAY]
    assert [remedy.delays for remedy in find_remedies(plan)] == [((0, 2),)]


def test_manning_too_few_is_told_apart_from_a_limit():
    counts = np.array([[2, 0, 1, 0, 2, 0]])
    (cause,) = explain(evaluate(one_ship(240), counts))[0]
    assert cause.text.endswith("would finish this ship. Add AGVs (A) in Mon 01-05 First.")
    (remedy,) = find_remedies(evaluate(one_ship(240), counts))
    assert (remedy.plan.case, remedy.plan.allocation.tolist()) == (one_ship(240), [[2, 0, 2, 0, 2, 0]])
    manning, limit = explain(evaluate(one_ship(600), counts))[0]
    assert "360 more containers" in manning.text
    assert limit.binding == LimitKind.FLEET


def test_cranes_that_idle_at_another_berth_are_not_a_limit():
    plan = evaluate(one_ship(240), np.array([[1, 3, 2, 0, 2, 0]]))
    assert [cause.binding for cause in explain(plan)[0]] == [Hindrance.MANNING]


def test_whole_cranes_count_where_fractions_would_do():
    case = make_case(make_call(discharge=290), make_call(0, 12, 0, 170, vessel="Egret", berth="B"))
    plan = evaluate(case, np.array([[2, 2, 3, 2, 3, 2]]))
    assert calls_that_cannot_fit(case) == {}
    handovers, later, larger = find_remedies(plan)
    assert (handovers.switches_on_handovers, later.delay) == (True, 2)
    assert increases(larger) == {(LimitKind.FLEET, "quay_crane"): 1}


def test_whole_yard_cranes_raise_their_group_and_the_fleet_together():
    terminal = make_terminal(
        equipment=replace(FLEETS, yard_crane=Fleet(3, 10, 40, 5)),
        yard_crane_groups=(CraneGroup("G", ("In1", "Out1"), 3),),
    )
    plan = rule_of_thumb(make_case(make_call(discharge=180, load=180), terminal=terminal))
    assert increases(find_remedies(plan)[-1]) == {
        (LimitKind.FLEET, "yard_crane"): 1,
        (LimitKind.GROUP, "yard_crane"): 1,
    }


def test_a_remedy_takes_nothing_from_the_next_ship():
    case = make_case(make_call(0, 24, 1080), make_call(24, 36, 480, vessel="Egret"))
    later = find_remedies(rule_of_thumb(case))[0]
    assert later.delays == ((0, 15),)  # not 3: Egret needs every crane until it leaves
    assert later.text.endswith("The berth is then shared with Egret.")


def test_several_ships_also_get_remedies_for_all_and_stop_keeps_what_is_found():
    plan = rule_of_thumb(make_case(make_call(discharge=600), make_call(96, 108, 720, vessel="Egret")))
    remedies = find_remedies(plan)
    assert [remedy.call for remedy in remedies] == [0, 1, None] * 2
    assert (increases(remedies[-1]), remedies[2].delays) == (
        {(LimitKind.FLEET, "quay_crane"): 2},
        ((0, 3), (1, 6)),
    )
    reports = []
    stopped = find_remedies(
        plan, on_progress=reports.append, should_stop=lambda: any(report.remedies for report in reports)
    )
    assert stopped == (remedies[-1],)  # for all ships first


def test_another_ships_fraction_of_a_container_does_not_block_a_remedy():
    terminal = make_terminal(equipment=replace(FLEETS, quay_crane=Fleet(4, 9.99, 100, 10)))
    calls = (make_call(24 * n, 24 * n + 14, 300, 290 + n, vessel=str(n)) for n in range(2))
    plan = rule_of_thumb(make_case(*calls, terminal=terminal))
    assert (plan.unserved_by_call % 1 > 0).all()
    assert {remedy.call for remedy in find_remedies(plan) if remedy.increases} == {1, 0, None}


def test_the_search_for_calls_that_cannot_fit_passes_over_what_cannot_be_planned():
    assert list(calls_that_cannot_fit(make_case(make_call(berth="Z"), make_call(discharge=481)))) == [1]
    assert calls_that_cannot_fit(make_case(make_call(discharge=480), make_call(discharge=0))) == {}
    assert calls_that_cannot_fit(make_case(make_call(discharge=999), make_call(90_000, 90_012))) == {}


@settings(max_examples=3)
@given(st.integers(0, 999), st.sampled_from(TimeModel), st.sampled_from([None, 3]))
def test_remedies_hold_on_random_busy_days(seed, model, cranes):
    terminal = make_terminal(
        time_model=model,
        max_cranes_per_vessel=cranes,
        yard_crane_groups=(CraneGroup("G", ("In1",), 3),),
        outages=(Outage(QUAY, 1, at(20), at(30)),),
        finish_margin_minutes=30,
    )
    case = make_case(*generate_schedule(terminal, 1, seed, Traffic(containers=650)).calls, terminal=terminal)
    plan = rule_of_thumb(case)
    assert (
        set(calls_that_cannot_fit(case))
        <= set(plan.short_calls)
        == {p for p, causes in explain(plan).items() if causes}
    )
    remedies = find_remedies(plan)
    served = any(remedy.changes_nothing and not remedy.plan.unserved for remedy in remedies)
    assert served or {remedy.call for remedy in remedies} >= set(plan.short_calls)
    for remedy in remedies:
        assert check(remedy.plan) == []
        assert remedy.call not in remedy.plan.short_calls
        assert (remedy.plan.unserved_by_call <= plan.unserved_by_call + 1e-5).all()


def test_more_units_are_said_to_be_needed_only_where_they_are():
    """The second ship is served as it is, though a third crane in its cheap shift would save money."""
    shifts = (Shift("Day", time(0)), Shift("Night", time(12), cost_factor=3))
    terminal = make_terminal(berths=(Berth("A", 2),), shifts=shifts)
    case = make_case(make_call(0, 12, 360), make_call(72, 96, 360, vessel="Egret"), terminal=terminal)
    remedy = find_remedies(rule_of_thumb(case))[0]
    assert remedy.text == "Quay cranes at berth A: 1 more (2 → 3). Needed in Mon 01-05 Day."
