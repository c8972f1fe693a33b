"""Setting ships' cranes and shifts' crews in a plan by ship."""

import random
from dataclasses import replace

import pytest

from builders import at, make_call
from quayplan.core.appraisal.effect import effect
from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.model.case import Pin
from quayplan.core.model.plan import Origin
from quayplan.core.model.terminal import Equipment, Vessel
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.project import adjust
from quayplan.core.project.pins import pinned_calls
from quayplan.core.project.place_edits import change_berth
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.project.schedule_edits import change_call
from ship_plans import planned_by_hand, quay_case, random_plan_by_ship, three_at_the_quay

HERON, EGRET, STORK = range(3)
GANGS = 0


def counts(project, call):
    return [(step.time, step.cranes) for step in project.current_plan.profiles[call]]


def test_cranes_for_the_whole_stay_change_no_other_ship_and_are_saved(tmp_path):
    before = three_at_the_quay()
    after = adjust.set_cranes(before, HERON, 3)
    assert counts(after, HERON) == [(at(0), 3), (at(8), 0)]
    assert after.plan.profiles[1:] == before.plan.profiles[1:]
    assert effect(before.plan, after.plan, call=HERON).startswith("No other ship changes. Your change adds")
    save_project(after, tmp_path / "pinned.quayplan")
    assert counts(load_project(tmp_path / "pinned.quayplan"), HERON) == counts(after, HERON)


def test_cranes_from_a_time_on_leave_what_comes_before():
    after = adjust.set_cranes(three_at_the_quay(), HERON, 3, at(6))
    assert counts(after, HERON) == [(at(0), 2), (at(6), 3), (at(10), 0)]
    again = adjust.set_cranes(after, HERON, 1, at(9))
    assert counts(again, HERON) == [(at(0), 2), (at(6), 3), (at(9), 1), (at(12), 0)]
    assert adjust.pin_count(again) == 1


def test_a_ship_takes_anothers_gangs_only_when_none_is_left_and_that_is_said():
    before = three_at_the_quay()
    after = adjust.set_cranes(before, HERON, 6)
    assert counts(after, HERON) == [(at(0), 6), (at(4), 0)]
    assert counts(after, EGRET)[0][0] >= at(4.5) and not after.plan.unserved
    assert after.plan.profiles[STORK] == before.plan.profiles[STORK]
    assert effect(before.plan, after.plan, call=HERON).startswith("It takes crews from Egret.")


def test_too_few_cranes_leave_that_ship_short_until_it_is_freed():
    short = adjust.set_cranes(three_at_the_quay(), HERON, 1)
    assert short.current_plan.short_calls == {HERON: 120}
    freed = adjust.unpin_ship(short, HERON)
    assert (freed.ship_pins, freed.current_plan.unserved) == ((), 0)


def test_cranes_that_cannot_be_had_are_refused_with_the_reason():
    project = adjust.pin_ship(three_at_the_quay(), EGRET)
    with pytest.raises(InputError, match=r"Heron.*cannot all be had"):
        adjust.set_cranes(project, HERON, 6)
    with pytest.raises(InputError, match="The crane limit of Heron is 6"):
        adjust.set_cranes(project, HERON, 7)
    with pytest.raises(InputError, match="cannot be worked any more"):
        adjust.set_cranes(project, HERON, 2, at(12))


def test_pinning_keeps_the_plan_and_its_proof_and_freeing_drops_only_the_proof():
    project = three_at_the_quay()
    project = replace(project, plan=replace(project.plan, origin=Origin("exact", lower_bound=5, proven=True)))
    pinned = adjust.pin_ship(project, HERON)
    assert (pinned.current_plan.spans, pinned.plan.origin) == (project.plan.spans, project.plan.origin)
    freed = adjust.unpin_all(pinned)
    assert (freed.current_plan.spans, freed.plan.origin) == (project.plan.spans, Origin("exact"))


def test_fewer_gangs_hold_in_their_shift_and_freeing_them_finishes_the_ship():
    before = three_at_the_quay()
    fewer = adjust.set_crews(before, {(0, GANGS): 2})
    assert fewer.current_plan.manned[0, GANGS] == 2
    assert sum(fewer.plan.short_calls.values()) == 120
    assert fewer.plan.profiles[STORK] == before.plan.profiles[STORK]
    assert not adjust.unpin_crews(fewer, [(0, GANGS)]).current_plan.unserved


def test_more_crews_are_paid_and_change_no_ship():
    before = three_at_the_quay()
    more = adjust.set_crews(before, {(0, GANGS): 5})
    assert more.current_plan.shift_cost == before.plan.shift_cost + 2 * 1200
    assert effect(before.plan, more.plan).startswith("No ship's cranes change.")
    with pytest.raises(InputError, match="need 7, but only 6"):
        adjust.set_crews(before, {(0, GANGS): 7})


def test_a_vessels_limit_and_rate_hold_at_once_and_for_its_next_call():
    before = three_at_the_quay()
    after = adjust.set_vessel(before, "Heron", 1, 20)
    assert after.terminal.vessels == (Vessel("Heron", 1, 20),)
    assert counts(after, HERON) == [(at(0), 1), (at(12), 0)] and not after.plan.unserved
    assert after.case.crane_limit(make_call(100, 112)) == 1
    assert adjust.set_vessel(after, "heron", None, None).terminal == before.terminal


def test_without_a_plan_a_change_is_only_pinned():
    project = adjust.set_cranes(replace(three_at_the_quay(), plan=None), EGRET, 2)
    assert (project.plan, pinned_calls(project)) == (None, {EGRET})


def test_a_pin_follows_its_ship_and_its_berths_name():
    pinned = adjust.set_cranes(three_at_the_quay(), HERON, 3, at(6))
    (pin,) = change_call(pinned, HERON, berth="C", arrival=at(48), departure=at(62)).ship_pins
    assert (pin.berth, pin.start, pin.end) == ("C", at(54), at(62))
    renamed = change_berth(pinned, 0, name="North")
    assert (pinned_calls(renamed), renamed.current_plan is not None) == ({HERON}, True)


def test_a_pin_by_berth_is_freed_with_the_ship_that_it_holds():
    project = replace(three_at_the_quay(), plan=None, pins=(Pin(Equipment.QUAY_CRANE, "A", at(0), 2),))
    assert pinned_calls(project) == {HERON}
    assert adjust.pin_count(adjust.unpin_ship(project, HERON)) == 0


@pytest.mark.parametrize("seed", range(25))
def test_any_edit_gives_a_plan_that_the_checker_passes_or_is_refused(seed):
    rng = random.Random(seed)
    plan = random_plan_by_ship(seed)
    case = plan.case
    project = Project(case.terminal, case.schedule, case.capacity_percent, plan=plan)
    if project.current_plan is None or check(plan):
        project = three_at_the_quay()
    for _edit in range(4):
        call = rng.randrange(len(project.case.calls))
        period = rng.randrange(len(project.case.periods))
        edit, *arguments = rng.choice(
            [
                (adjust.set_cranes, call, rng.randint(0, 3)),
                (adjust.set_cranes, call, rng.randint(0, 3), project.case.periods[period].start),
                (adjust.pin_ship, call),
                (adjust.unpin_ship, call),
                (adjust.set_crews, {(period, rng.randrange(3)): rng.randint(0, 3)}),
                (
                    adjust.set_vessel,
                    project.case.calls[call].vessel,
                    rng.randint(1, 3),
                    rng.choice([None, 7]),
                ),
                (adjust.unpin_all,),
            ]
        )
        try:
            project = edit(project, *arguments)
        except InputError:
            continue
        assert check(project.current_plan) == []


def test_the_effect_names_bends_that_come_and_go():
    case = quay_case(make_call(0, 24, 120), working_rules=USUAL_RULES)
    steady = planned_by_hand(case, {0: 1, 12: 0})
    bent = planned_by_hand(case, {12: 1, 24: 0})
    assert effect(steady, bent, call=HERON).endswith("It bends a working rule for Heron.")
    assert effect(bent, steady, call=HERON).endswith("It restores the working rules for Heron.")
