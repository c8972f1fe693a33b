"""Edits of cranes, and what edits of berths do to the rail."""

from dataclasses import replace

import pytest

from builders import at
from editor_tools import on_a_rail, reach_of
from gui_tools import planned
from quayplan.core.errors import InputError
from quayplan.core.model.rail import Handover, Lineup, QuayCrane
from quayplan.core.project import crane_edits as edits
from quayplan.core.project import place_edits
from quayplan.core.project.terminal_edits import change_fleet


def with_told_plan():
    project = planned()
    told, made = (Lineup(at(0), (("1",), ("2", "3"))),), (Handover(at(6), "A", "B", 1),)
    plan = replace(project.plan, told=told, handovers=made)
    return replace(project, plan=plan, kept=(plan,))


def routes(handovers):
    return [handover.from_berth + handover.to_berth for handover in handovers]


def test_naming_cranes_keeps_plans_up_to_date_and_changes_the_names_that_were_told():
    project = edits.name_cranes(with_told_plan(), "QC08")
    assert project.terminal.quay_cranes == tuple(map(QuayCrane, ("QC08", "QC09", "QC10", "QC11")))
    for plan in (project.plan, *project.kept):
        assert not project.is_out_of_date(plan)
        assert plan.told[0].berths == (("QC08",), ("QC09", "QC10"))
    assert edits.name_cranes(project, "1") == with_told_plan()
    assert edits.name_cranes(project, "STS").terminal.crane_names[:2] == ("STS1", "STS2")


def test_outages_and_old_lineups_follow_cranes_that_swap_names():
    project = edits.change_cranes(on_a_rail(), {0: {"name": "Q2"}, 1: {"name": "Q1"}})
    assert project.terminal.outages[0].crane == "Q1"
    assert project.replan.old_lineups[0].berths[0] == ("Q2", "Q1")
    with pytest.raises(InputError, match="already in use"):
        edits.change_cranes(project, {0: {"name": "Q3"}})


def test_a_change_of_reach_moves_the_neighbours_as_little_as_it_must():
    project = edits.change_cranes(on_a_rail(outages=()), {2: {"last_berth": "A"}})
    assert reach_of(project) == {"Q1": "A", "Q2": "A", "Q3": "A", "Q4": "C"}
    project = edits.change_cranes(project, {1: {"last_berth": "C"}})
    assert reach_of(project) == {"Q1": "A", "Q2": "ABC", "Q3": "ABC", "Q4": "C"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({0: {"first_berth": "B"}, 1: {"first_berth": "A"}}, "crane Q1 does not fit"),
        ({2: {"first_berth": "C", "last_berth": "B"}}, "crane Q3 does not fit"),
        ({2: {"last_berth": "A"}}, "Q2 stuck at B"),
        ({2: {"last_berth": "Z"}}, "no berth “Z”"),
    ],
)
def test_a_reach_that_cannot_be_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        edits.change_cranes(on_a_rail(), changes)


def test_adding_and_removing_a_crane_changes_the_fleet():
    project = edits.remove_crane(edits.add_crane(on_a_rail()), 1)
    assert reach_of(project) == {"Q1": "A", "Q3": "BC", "Q4": "C", "Q5": "C"}
    assert (project.terminal.equipment.quay_crane.count, project.terminal.outages) == (4, ())
    assert project.replan.old_lineups[0].berths == (("Q1",), (), ("Q4",))
    assert edits.add_crane(planned()).terminal.quay_cranes == ()


def test_a_smaller_fleet_drops_cranes_from_the_list_and_from_old_lineups():
    project = change_fleet(on_a_rail(), 0, count=1)
    assert project.terminal.crane_names == ("Q2",)
    assert project.replan.old_lineups[0].berths == (("Q2",), (), ())


def test_a_berths_new_name_reaches_everything_on_the_rail():
    project = place_edits.change_berth(on_a_rail(), 1, name="N")
    assert reach_of(project) == {"Q1": "A", "Q2": "AN", "Q3": "NC", "Q4": "C"}
    assert project.terminal.outages[0].stuck_at == "N"
    assert (routes(project.handover_pins), routes(project.replan.old_handovers)) == (["AN"], ["AN", "NC"])
    project = place_edits.change_berth(with_told_plan(), 1, name="N")
    assert routes(project.plan.handovers) == routes(project.kept[0].handovers) == ["AN"]


def test_a_new_berth_is_reached_by_the_cranes_that_go_to_the_end_of_the_quay():
    project = place_edits.add_berth(on_a_rail(), "D")
    assert reach_of(project) == {"Q1": "A", "Q2": "AB", "Q3": "BCD", "Q4": "CD"}
    assert project.replan.old_lineups[0].berths == (("Q1", "Q2"), (), ("Q4",), ())


def test_cranes_keep_their_places_on_the_rail_when_berths_are_reordered():
    project = place_edits.move_berth(on_a_rail(), 2, 1)
    assert reach_of(project) == {"Q1": "A", "Q2": "AC", "Q3": "CB", "Q4": "B"}
    assert project.terminal.outages[0].stuck_at == "C"
    assert project.handover_pins == ()
    assert project.replan.old_lineups[0].berths == (("Q1", "Q2"), ("Q4",), ())
    assert place_edits.move_berth(project, 1, 2).terminal == on_a_rail().terminal


def test_a_removed_berth_takes_its_hand_overs_and_those_that_passed_its_cranes_on():
    project = place_edits.remove_berth(on_a_rail(), 0, "B")
    assert reach_of(project) == {"Q1": "B", "Q2": "B", "Q3": "BC", "Q4": "C"}
    assert project.handover_pins == project.replan.old_handovers == ()
    assert project.replan.old_lineups[0].berths == ((), ("Q4",))
    assert routes(place_edits.remove_berth(on_a_rail(), 2).replan.old_handovers) == ["AB"]
    assert place_edits.remove_berth(on_a_rail(), 1, "C").terminal.outages[0].stuck_at is None
