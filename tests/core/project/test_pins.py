from dataclasses import replace

import pytest

from builders import at
from gui_tools import CHEAPEST_COST, planned, three_ships
from quayplan.core.appraisal.effect import effect
from quayplan.core.errors import InputError
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.plan import Origin, Status
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.adjust import set_counts
from quayplan.core.project.pins import pin, unpin, with_pins

PROVEN = Origin("exact", lower_bound=CHEAPEST_COST, proven=True)


def proven_under_a_pin():
    return planned(pin(three_ships(), {(0, 0): 1}), origin=PROVEN)


def test_a_pin_names_its_cell_and_replaces_an_older_one():
    project = pin(pin(three_ships(), {(1, 3): 2}), {(1, 3): 5})
    assert project.pins == (Pin(Equipment.AGV, "B", at(12), 5),)
    assert unpin(project, [(1, 3)]).pins == ()


def test_pinning_what_is_pinned_changes_nothing():
    project = pin(three_ships(), {(0, 0): 1, (1, 1): 2})
    assert pin(project, {(0, 0): 1}) == project


def test_a_pin_added_and_removed_leaves_the_proof():
    project = planned(origin=PROVEN)
    pinned = pin(project, {(0, 0): 1})
    assert not pinned.is_out_of_date(pinned.plan)
    assert unpin(pinned, [(0, 0)]) == project


def test_removing_a_pin_that_a_plan_was_made_under_removes_its_proof():
    project = proven_under_a_pin()
    project = unpin(replace(project, kept=(project.plan,)), [(0, 0)])
    for plan in (project.plan, *project.kept):
        assert (plan.status, plan.gap, plan.case.pins) == (Status.FEASIBLE, None, ())
        assert not project.is_out_of_date(plan)


def test_removing_a_pin_outside_the_schedule_leaves_the_proof():
    project = planned(three_ships(pins=(Pin(Equipment.AGV, "B", at(240), 5),)), origin=PROVEN)
    assert with_pins(project, ()).plan.status == Status.OPTIMAL


def test_a_plan_changed_by_hand_is_not_optimal_but_keeps_a_bound_that_holds():
    plan = set_counts(proven_under_a_pin(), {(1, 1): 3}).plan
    assert (plan.status, plan.origin.solver) == (Status.FEASIBLE, "hand")
    assert plan.gap == pytest.approx(1320 / CHEAPEST_COST)


def test_typing_over_a_pin_moves_it_and_removes_the_bound():
    project = set_counts(proven_under_a_pin(), {(0, 0): 2})
    assert [each.count for each in project.pins] == [2]
    assert project.plan.gap is None
    assert not project.is_out_of_date(project.plan)


def test_typing_the_same_count_keeps_the_plan():
    project = proven_under_a_pin()
    assert set_counts(project, {(0, 0): 1}) is project


@pytest.mark.parametrize("project", [three_ships(), replace(planned(), capacity_percent=5)])
def test_without_a_current_plan_a_count_is_pinned(project):
    changed = set_counts(project, {(0, 0): 3})
    assert changed.case.cells(changed.pins) == {(0, 0): 3}
    assert changed.plan is project.plan


def test_the_past_cannot_be_typed_or_pinned():
    project = planned(three_ships(replan=Replan(at(6), (), at(36))))
    assert set_counts(project, {(0, 0): 3}) is project
    assert pin(project, {(0, 0): 3}) is project


def test_a_count_out_of_range_is_refused():
    with pytest.raises(InputError, match="Count must be from 0"):
        set_counts(planned(), {(0, 0): -1})


def test_the_effect_of_a_change_names_cost_and_ships():
    before = planned()
    after = set_counts(before, {(1, 1): 1})
    assert effect(before.plan, after.plan) == "Your change takes 1,320 off the shift cost. Now short: Egret."
    assert effect(after.plan, before.plan) == "Your change adds 1,320 to the shift cost. Now on time: Egret."
