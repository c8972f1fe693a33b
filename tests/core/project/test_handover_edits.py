from dataclasses import replace

import pytest

from builders import at
from gui_tools import neighbours
from quayplan.core.appraisal.effect import effect
from quayplan.core.appraisal.review import review
from quayplan.core.errors import InputError
from quayplan.core.model.plan import Origin
from quayplan.core.model.rail import Handover
from quayplan.core.project.adjust import set_counts, set_handovers
from quayplan.core.project.pins import pin_handovers, unpin_handovers
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.solvers.by_berth.evaluate import evaluate

BOTH = Handover(at(5), "A", "B", 2)
ONE, NONE = replace(BOTH, cranes=1), replace(BOTH, cranes=0)


def test_an_added_hand_over_is_worked_pinned_and_saved(tmp_path):
    before = neighbours()
    project = set_handovers(before, [BOTH])
    assert (project.plan.handovers, project.handover_pins) == ((BOTH,), (BOTH,))
    assert effect(before.plan, project.plan, chosen=[BOTH]).endswith("Now on time: Egret.")
    assert not review(project.plan).violations
    save_project(project, tmp_path / "a.quayplan")
    assert load_project(tmp_path / "a.quayplan").current_plan == project.plan


def test_a_removed_hand_over_is_ruled_out():
    project = set_handovers(neighbours(BOTH), [NONE])
    assert (project.current_plan.handovers, project.handover_pins) == ((), (NONE,))
    assert project.plan.short_calls == {1: 120}


@pytest.mark.parametrize(
    ("handover", "why"),
    [
        (replace(BOTH, cranes=3), "takes 3 from A, which would have 2"),
        (replace(BOTH, time=at(4)), "No crane can"),
    ],
)
def test_a_hand_over_that_cannot_be_made_is_refused(handover, why):
    with pytest.raises(InputError, match=why):
        set_handovers(neighbours(), [handover])


def test_a_hand_over_shrinks_with_its_cranes_unless_it_is_pinned():
    before = neighbours(BOTH)
    project = set_counts(before, {(0, 0): 1})
    assert project.plan.handovers == (ONE,)
    assert "1 hand-over is cut back" in effect(before.plan, project.plan, [(0, 0)])
    with pytest.raises(InputError, match="Nothing was changed"):
        set_counts(pin_handovers(before, [BOTH]), {(0, 0): 1})


def test_other_edits_keep_the_hand_overs():
    assert set_counts(neighbours(BOTH), {(0, 4): 5}).plan.handovers == (BOTH,)


def test_the_pool_of_vehicles_follows_the_cranes_at_the_busiest_moment():
    more = set_counts(neighbours(BOTH), {(0, 1): 2})
    assert more.plan.allocation[0, 2:4].tolist() == [2, 2]
    assert set_counts(more, {(0, 1): 1}).plan.allocation[0, 2:4].tolist() == [2, 1]


def test_a_crane_that_gains_only_before_a_hand_over_gets_its_vehicles():
    project = neighbours(BOTH)
    project = replace(project, terminal=replace(project.terminal, max_cranes_per_vessel=3))
    counts = [(2, 1, 1, 1, 4, 0)]  # a tight pool; from 05:00, Egret has all the cranes that it takes
    project = replace(project, plan=evaluate(project.case, counts, None, [BOTH]))
    assert set_counts(project, {(0, 1): 2}).plan.allocation[0, 2:4].tolist() == [1, 3]


def test_cranes_that_are_handed_over_count_where_they_are():
    assert review(neighbours(BOTH).plan).use[0, :2] == pytest.approx([1, 240 / 260])


def test_a_plan_is_out_of_date_only_under_a_pin_that_binds_and_that_it_breaks():
    project = neighbours(BOTH)
    current = [pin_handovers(project, [pin]).current_plan is not None for pin in (BOTH, ONE, NONE)]
    assert current == [True, False, False]
    assert pin_handovers(project, [replace(ONE, time=at(4))]).current_plan
    assert pin_handovers(change_call(project, 0, discharge=90), [BOTH]).current_plan is None


def test_a_proof_goes_with_the_pin_that_it_rested_on():
    project = pin_handovers(neighbours(BOTH), [BOTH])
    proven = replace(project.plan, origin=Origin("exact", lower_bound=1, proven=True))
    assert unpin_handovers(replace(project, plan=proven), [BOTH]).current_plan.origin.proven
    under_it = unpin_handovers(replace(project, plan=replace(proven, case=project.case)), [BOTH]).current_plan
    assert (under_it.origin.proven, under_it.gap, under_it.case.handover_pins) == (False, None, ())
