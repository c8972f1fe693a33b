from dataclasses import replace
from datetime import time

import pytest

from builders import make_call, make_plan, make_terminal
from gui_tools import planned, three_ships
from quayplan.core.appraisal.effect import effect
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.plan import Origin
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Fleet, Fleets, Shift
from quayplan.core.project.adjust import set_counts
from quayplan.core.project.pins import pin, unpin
from quayplan.core.project.project import Project

# A quay crane keeps two and a half tractors busy.
TRACTORS = Fleets(Fleet(4, 10, 100, 10), Fleet(9, 4, 10, 2, name="Tractors"), Fleet(6, 10, 40, 5))
ONE_CRANE = (1, 0, 3, 0, 4, 0)


def two_shifts(counts=(ONE_CRANE, ONE_CRANE), call=None, **terminal):
    """A ship that needs one crane in both shifts."""
    schedule = Schedule((call or make_call(0, 24, 240),))
    return planned(Project(make_terminal(equipment=TRACTORS, **terminal), schedule), counts)


def typing(project, counts):
    changed = set_counts(project, counts)
    return changed.plan.allocation.tolist(), effect(project.plan, changed.plan, counts)


@pytest.mark.parametrize(("cranes", "vehicles"), [(2, 5), (3, 8), (4, 9), (0, 0)])
def test_vehicles_follow_their_cranes_as_far_as_the_fleet_goes(cranes, vehicles):
    counts, said = typing(two_shifts(), {(0, 0): cranes})
    assert counts == [[cranes, 0, vehicles, 0, 4, 0], list(ONE_CRANE)]
    assert f"Tractors changed to match, from 3 to {vehicles}." in said


def test_pinned_and_typed_vehicles_stay():
    assert typing(pin(two_shifts(), {(0, 2): 3}), {(0, 0): 2})[0][0][2] == 3
    assert typing(two_shifts(), {(0, 0): 2, (0, 2): 3})[0][0][2] == 3
    assert typing(set_counts(two_shifts(), {(0, 2): 4}), {(0, 0): 2})[0][0][2] == 4


def test_vehicles_that_one_berth_frees_go_to_the_other():
    project = Project(make_terminal(equipment=TRACTORS), Schedule((make_call(), make_call(berth="B"))))
    counts, _said = typing(planned(project, [(0, 3, 0, 8, 4, 0)]), {(0, 0): 3, (0, 1): 0})
    assert counts == [[3, 0, 8, 0, 4, 0]]


@pytest.mark.parametrize(
    ("project", "cell", "reason"),
    [
        (two_shifts(), (0, 1), "B in Mon 01-05 First add no moves: no ship is there to be worked."),
        (two_shifts(), (1, 0), "A in Mon 01-05 Second add no moves: no work is left on Heron."),
        (two_shifts(max_cranes_per_vessel=1), (0, 0), "add no moves: the crane limit of Heron is 1."),
        (two_shifts([(1, 0, 2, 0, 4, 0)] * 2, max_cranes_per_vessel=1), (0, 0), "limit of Heron is 1."),
        (two_shifts([(1, 0, 3, 0, 1, 0)] * 2), (0, 0), "add no moves: Yard cranes in In1 cannot keep up."),
        (pin(two_shifts(), {(0, 2): 3}), (0, 0), "raise the moves by only 24: Tractors cannot keep up."),
    ],
)
def test_cranes_that_gain_nothing_are_told_what_holds_them_back(project, cell, reason):
    assert typing(project, {cell: 2})[1].endswith(reason)


def test_cranes_without_work_get_no_vehicles_and_those_with_work_no_remark():
    assert typing(two_shifts(), {(0, 1): 2})[0][0] == [1, 2, 3, 0, 4, 0]
    assert typing(two_shifts(max_cranes_per_vessel=1), {(0, 0): 2})[0][0][2] == 3
    assert "More cranes" not in typing(two_shifts(), {(0, 0): 2})[1]


def test_the_effect_gives_a_change_in_a_shortfall():
    short = two_shifts(call=make_call(0, 24, 500))
    assert "The shortfall shrinks by 120 containers." in typing(short, {(0, 0): 2})[1]


def test_a_rostered_crew_costs_nothing_more():
    crews = Crews(quay_crane=Crew(2), agv=Crew(6))
    project = two_shifts(shifts=(Shift("First", time(0), crews=crews), Shift("Second", time(12))))
    assert typing(project, {(0, 0): 2})[1].startswith(
        "Your change leaves the shift cost as it was: rostered crews are paid anyway."
    )


def test_a_proven_shortfall_outlasts_a_change_by_hand_but_not_its_pin():
    project = pin(three_ships(schedule=Schedule((make_call(discharge=240),))), {(0, 0): 1})
    project = planned(project, [(1, 0, 2, 0, 2, 0)], Origin("exact", proven=True))
    changed = set_counts(project, {(0, 2): 3})
    assert changed.plan.shortfall_is_proven
    assert not unpin(changed, [(0, 0)]).plan.shortfall_is_proven
    assert not replace(changed.plan, origin=Origin()).shortfall_is_proven


def test_a_change_by_hand_keeps_the_names_that_were_shown():
    project = two_shifts()
    told = tuple(replace(lineup, berths=(("4",), ())) for lineup in lineups_of(project.plan))
    assert lineups_of(project.plan) != told
    changed = set_counts(replace(project, plan=replace(project.plan, told=told)), {(1, 0): 2})
    assert lineups_of(changed.plan)[0] == told[0] and "4" in lineups_of(changed.plan)[1].berths[0]


def test_a_ship_that_has_left_before_the_changed_shift_is_told_why_it_is_short():
    calls = make_call(0, 24, 240), make_call(0, 12, 120, vessel="Egret", berth="B")
    counts = [(2, 1, 2, 1, 2, 0), (1, 0, 1, 0, 1, 0)]
    before = planned(Project(make_terminal(), Schedule(calls)), counts).plan
    counts[1] = (0,) * 6
    said = [
        effect(before, make_plan(before.case, counts, moves))
        for moves in ([(0, 0, 0, 12, 240)], [(0, 0, 0, 12, 120), (1, 0, 0, 12, 120)])
    ]
    assert "Now short: Egret. Work moves to other shifts, and takes equipment there from Egret." in said[0]
    assert said[1].endswith("Now short: Heron.")
