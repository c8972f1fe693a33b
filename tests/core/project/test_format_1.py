"""Files written by version 1.0 must always open. Never rewrite these fixtures."""

import re
from dataclasses import fields, is_dataclass
from datetime import datetime, time
from pathlib import Path
from typing import get_args, get_type_hints

from quayplan.core.check import check
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.model.case import Pin
from quayplan.core.model.terminal import Berth, CraneGroup, Equipment, Fleet, Shift, Yard, YardKind
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.studies import capacity_tables, kept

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
    assert kept.risk_of(project, project.plan) == project.studies.risks[0]
    assert capacity_tables.warnings(project.studies.capacity, project.case) == []

    save_project(project, tmp_path / "again.quayplan")
    assert load_project(tmp_path / "again.quayplan") == project


def field_names(kind, seen):
    if is_dataclass(kind) and kind not in seen:
        seen.add(kind)
        yield from (field.name for field in fields(kind))
        inner = get_type_hints(kind).values()
    else:
        inner = get_args(kind)
    for part in inner:
        yield from field_names(part, seen)


def test_every_stored_field_is_documented():
    pages = (FIXTURES.parents[1] / "docs" / f"{name}-file.md" for name in ("project", "terminal"))
    quoted = re.findall(r"`[^`\n]+`", "".join(page.read_text(encoding="utf-8") for page in pages))
    assert set(field_names(Project, set())) <= set(re.findall(r"\w+", " ".join(quoted)))
