from dataclasses import replace
from datetime import time

import pytest

from builders import at, make_terminal
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.orders import Order, Ordering
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment, Shift
from quayplan.core.orders.placing import place_orders
from quayplan.core.replanning.crew_changes import CrewChange, changes_summary, shift_changes
from quayplan.core.replanning.old_plan import old_counts, revision_mark
from quayplan.core.replanning.replan import begin_replan
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from replanning import EGRET, HERON, planned, with_calls


def revised(project, rows, start=12):
    """The re-plan that has the old counts, but for these rows."""
    plan = rule_of_thumb(begin_replan(project, at(start)).case)
    allocation = plan.case.old_allocation.copy()
    for period, row in rows.items():
        allocation[period] = row
    return replace(plan, allocation=allocation, handovers=())


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (5, 7, (2, 0, 0, 0)),
        (2, 5, (1, 0, 2, 0)),
        (6, 3, (0, 2, 0, 1)),
        (1, 3, (0, 0, 2, 0)),
        (4, 0, (0, 0, 0, 4)),
    ],
)
def test_only_crews_beyond_the_roster_are_called_in_or_stood_down(old, new, expected):
    change = CrewChange(Equipment.QUAY_CRANE, 4, old, new)
    assert (change.call_in, change.stand_down, change.from_standby, change.to_standby) == expected


def test_a_shifts_changes_go_by_that_days_roster_and_the_fleets_own_names():
    fleets = make_terminal().equipment
    terminal = make_terminal(
        equipment=replace(fleets, agv=replace(fleets.agv, name="YT")),
        shifts=(Shift("First", time(0), crews=Crews(Crew(1))), Shift("Second", time(12))),
        calendar=(CalendarEntry(("tue",), ("First",), crews=Crews(Crew(3), Crew(2))),),
    )
    project = planned(terminal=terminal)
    project = replace(project, plan=evaluate(project.case, planned().plan.allocation))
    old = revised(project, {})
    assert old.allocation[2].tolist() == [0, 2, 0, 2, 2, 0]
    plan = revised(project, {2: [0, 4, 0, 1, 0, 1]})
    (shift,) = shift_changes(plan)
    assert (shift.call_in, shift.stand_down) == ("Quay cranes × 1", "Yard cranes × 1")
    assert shift.other_lines() == [
        "From standby to work: Quay cranes × 1",
        "To standby: YT × 1",
        "Quay cranes: B (2 → 4)",
        "To another berth or yard: Yard cranes × 1",
    ]
    assert (
        "Call in, for 1 shift: Quay cranes × 1. Stand down, for 1 shift: Yard cranes × 1."
        in changes_summary(plan)
    )


def test_crews_that_only_change_berth_are_neither_called_nor_stood_down():
    plan = revised(planned(), {2: [2, 0, 2, 0, 2, 0]})
    (shift,) = shift_changes(plan)
    assert not shift.crews and shift.other_lines()[1] == "To another berth or yard: AGVs × 2"
    assert "Nobody is called in or stood down." in changes_summary(plan)


def test_pooled_vehicles_belong_to_no_berth():
    assert (
        shift_changes(revised(planned(terminal=make_terminal(handover_minutes=30)), {2: [0, 2, 1, 1, 2, 0]}))
        == ()
    )


def test_changed_handovers_are_changes_even_in_the_shift_under_way():
    plan = revised(planned(), {}, start=14)
    old = [Handover(at(hour), "A", "B", 1) for hour in (13, 15, 16, 26)]
    new = (old[0], replace(old[2], cranes=2), old[3], Handover(at(30), "B", "A", 1))
    case = replace(plan.case, replan=replace(plan.case.replan, old_handovers=tuple(old)))
    plan = replace(plan, case=case, handovers=new)
    assert [(shift.period.start, shift.other_lines()) for shift in shift_changes(plan)] == [
        (
            at(12),
            ["Hand-over called off: 15:00, A → B", "Changed hand-over: 16:00, A → B, cranes: 2 instead of 1"],
        ),
        (at(24), ["New hand-over: 06:00, B → A, cranes: 1"]),
    ]
    assert "3 hand-overs change." in changes_summary(plan)


def test_a_sheet_knows_its_revision_and_the_counts_that_it_replaces():
    first = planned()
    assert (revision_mark(first.plan), old_counts(first.plan, 0)) == ("", None)
    plan = revised(with_calls(first, HERON, replace(EGRET, departure=at(60))), {2: [0, 1, 0, 1, 1, 0]})
    assert revision_mark(plan) == "Revision 1, re-planned from Mon 01-05 12:00"
    assert old_counts(plan, 2).tolist() == [0, 2, 0, 2, 2, 0] and old_counts(plan, 4) is None


def test_the_default_change_cost_is_at_the_price_of_an_extra_crew():
    fleets = make_terminal().equipment
    dearer = replace(fleets, quay_crane=replace(fleets.quay_crane, extra_cost_factor=1.9))
    assert Steadiness.USUAL.cost(make_terminal()) == 2 * (4 * 100 + 8 * 10 + 6 * 40) / 18
    assert Steadiness.USUAL.cost(make_terminal(equipment=dearer)) == 2 * (4 * 190 + 8 * 10 + 6 * 40) / 18


def test_nobody_is_stood_down_from_an_order_or_from_a_shift_that_is_yet_to_be_ordered():
    project = planned(terminal=make_terminal(ordering=Ordering(time(15))))
    project = place_orders(project, [Order(at(24), 1, 2, 2, at(10))])
    ordered, not_ordered = shift_changes(revised(project, {2: [0, 0, 0, 3, 1, 0], 3: [0, 2, 0, 2, 1, 0]}))
    assert (ordered.call_in, ordered.stand_down) == ("AGVs × 1", "")
    assert ordered.other_lines()[:2] == [
        "No longer to be called late: Quay cranes × 1",
        "To standby: Quay cranes × 1, Yard cranes × 1",
    ]
    assert (not_ordered.stand_down, not_ordered.other_lines()) == ("", ["Not ordered yet: Yard cranes 2 → 1"])
