"""Files written by version 1.0 must always open. Never rewrite these fixtures."""

from datetime import datetime, time
from pathlib import Path

from quayplan.core.check import check
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.model.case import Pin
from quayplan.core.model.terminal import Berth, CraneGroup, Equipment, Fleet, Shift, Yard, YardKind
from quayplan.core.project.project_file import load_project, save_project

FIXTURES = Path(__file__).parents[2] / "fixtures"


def test_a_format_1_terminal_opens():
    terminal = load_terminal(FIXTURES / "format1.terminal.json")
    assert (terminal.name, terminal.currency) == ("시험 터미널", "KRW")
    assert terminal.berths == (Berth("A", 3), Berth("B"))
    assert terminal.yards[0] == Yard("In1", YardKind.IN, 2, 4, 5)
    assert terminal.yard_crane_groups == (CraneGroup("G1", ("In1", "InOut1"), 5),)
    assert terminal.equipment.quay_crane == Fleet(4, 10, 100, 10)
    assert terminal.shifts[1] == Shift("Night", time(12), 1.5, 0.9, 0.5)
    assert terminal.outages[0].group == "G1"
    assert (terminal.max_cranes_per_vessel, terminal.transshipment_share) == (3, 0.25)
    assert (terminal.start_margin_minutes, terminal.finish_margin_minutes) == (30, 15)


def test_a_format_1_project_opens_with_all_that_it_holds(tmp_path):
    project = load_project(FIXTURES / "format1.quayplan")
    assert project.terminal == load_terminal(FIXTURES / "format1.terminal.json")
    heron, tern, stork = project.schedule.calls
    assert (heron.load, heron.original.load, tern.containers, stork.added_by_hand) == (120, 100, 150, True)
    assert dict(heron.done)["In1"] > 0
    assert project.schedule.left_out[0].row == 7 and project.schedule.removed[0].vessel == "Egret"
    assert project.pins == (Pin(Equipment.AGV, "B", datetime(2026, 1, 6), 4),)
    assert (project.replan.start, project.replan.change_cost) == (datetime(2026, 1, 5, 12), 50)
    assert (project.capacity_percent, project.options.seed, project.options.effort) == (10, 7, "quick")

    assert not project.is_out_of_date(project.plan) and not check(project.plan)
    assert project.plan.allocation[2, 3] == 4 and not project.plan.unserved
    assert [(plan.name, project.is_out_of_date(plan)) for plan in project.kept] == [("Monday", True)]
    assert len(project.studies.risks[0].calls) == 3
    assert [point.value for point in project.studies.capacity.points] == [3, 4]

    save_project(project, tmp_path / "again.quayplan")
    assert load_project(tmp_path / "again.quayplan") == project
