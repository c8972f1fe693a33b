from dataclasses import replace
from datetime import date
from itertools import product

import pytest

from builders import at
from editor_tools import on_a_rail, six_yards
from gui_tools import planned
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.errors import InputError
from quayplan.core.model.terminal import Equipment, Outage
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.project import terminal_edits as edits
from quayplan.core.project.group_edits import group_by_column
from quayplan.core.project.place_edits import add_berth
from quayplan.core.project.project import Project
from quayplan.core.project.rule_edits import change_rules, with_usual_rules
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb


def starter_project():
    schedule = six_yards().schedule
    return Project(starter_terminal(schedule), schedule)


def test_no_single_edit_takes_the_assumed_mark_away():
    project = starter_project()
    assert edits.change_fleet(project, 0, count=project.terminal.equipment.quay_crane.count) is project
    for edited in (
        edits.change_terminal(project, name="Pier 7", currency="KRW"),
        edits.change_terminal(project, start_margin_minutes=30),
        edits.change_fleet(project, 0, count=5, cost_per_hour=1),
        edits.add_outage(project, date(2026, 1, 5)),
        group_by_column(project),
        add_berth(project),
        change_rules(project, load_lead=0.5),
        edits.change_fleet(six_yards(assumed=True), 0, count=5),
    ):
        assert edited.terminal.assumed


def test_the_assumed_mark_goes_once_every_fleets_size_and_cost_is_entered():
    project = starter_project()
    for fleet, field in product(range(3), ("cost_per_hour", "count")):
        assert project.terminal.assumed
        project = edits.change_fleet(project, fleet, **{field: 7})
    assert not project.terminal.assumed


def test_a_fleets_name_leaves_the_plan_up_to_date_and_may_be_neither_blank_nor_repeated():
    project = edits.change_fleet(planned(), 1, name=" YT ")
    assert project.plan.case.terminal.label(Equipment.AGV) == "YT"
    assert not project.is_out_of_date(project.plan)
    for name, reason in (("yt", "already in use"), ("Quay cranes", "already in use"), (" ", "not be empty")):
        with pytest.raises(InputError, match=reason):
            edits.change_fleet(project, 2, name=name)
    assert edits.change_fleet(project, 1, name="AGVs").terminal == planned().terminal


def test_the_usual_rules_are_switched_on_and_nothing_else_changes():
    project = with_usual_rules(planned())
    assert project.terminal == replace(planned().terminal, working_rules=USUAL_RULES)
    assert project.is_out_of_date(project.plan)


def test_confirming_leaves_the_plan_up_to_date_and_no_longer_assumed():
    project = six_yards(assumed=True)
    confirmed = edits.confirm_terminal(replace(project, plan=rule_of_thumb(project.case)))
    assert not confirmed.terminal.assumed
    assert not confirmed.plan.case.terminal.assumed
    assert not confirmed.is_out_of_date(confirmed.plan)


def test_an_outage_moved_past_its_end_keeps_its_length():
    assert edits.change_outage(six_yards(), 0, start=at(60)).terminal.outages[0].end == at(62)


def test_an_outage_leaves_its_group_when_it_is_no_longer_of_yard_cranes():
    (outage,) = edits.change_outage(six_yards(), 0, equipment=Equipment.AGV).terminal.outages
    assert (outage.equipment, outage.group) == (Equipment.AGV, None)


def test_an_outage_that_names_its_crane_is_of_that_crane_alone():
    project = edits.change_outage(edits.change_outage(six_yards(), 0, units=3), 0, crane="2", stuck_at="B")
    assert project.terminal.outages == (Outage(Equipment.QUAY_CRANE, 1, at(48), at(50), None, "2", "B"),)
    for change in ({"units": 2}, {"equipment": Equipment.AGV}, {"crane": None}):
        (outage,) = edits.change_outage(project, 0, **change).terminal.outages
        assert outage.crane is outage.stuck_at is None
    with pytest.raises(InputError, match="a line for each crane"):
        edits.change_outage(project, 0, crane="3", units=2)
    with pytest.raises(InputError, match="Choose the crane"):
        edits.change_outage(six_yards(), 0, stuck_at="A")


def test_a_crane_is_stuck_only_within_its_reach():
    with pytest.raises(InputError, match="Q2 does not reach a berth called “C”"):
        edits.change_outage(on_a_rail(), 0, stuck_at="C")
    assert edits.change_outage(on_a_rail(), 0, crane="Q4").terminal.outages[0].stuck_at is None


def test_the_tolerance_of_delay_leaves_the_plan_up_to_date():
    project = edits.change_terminal(planned(), late_tolerance_minutes=10)
    assert project.current_plan.case.terminal.late_tolerance_minutes == 10
