"""Projects of format 2 show the figures that version 1.1 showed, which are recorded beside them.

format2-rules has bends, hand-overs, named cranes, every kind of pin, alternatives and a study of two solvers.
format2-replan is re-planned within a shift around a stuck crane, with a reserve, and leaves a ship short.
format2-by-hand has typed counts that break a limit, studies that are out of date, and unclear fleet names.
Never rewrite these fixtures or their figures.
"""

import json
from pathlib import Path

import openpyxl
import pytest

from quayplan.core.check import check
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.export.workbook import write_workbook
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.studies import capacity_tables, kept

FIXTURES = Path(__file__).parents[2] / "fixtures"
each_project = pytest.mark.parametrize("name", ["format2-rules", "format2-replan", "format2-by-hand"])


def recorded(name):
    return json.loads((FIXTURES / f"{name}.figures.json").read_bytes())


def figures_of(project):
    """What the window shows of a project's plans and studies, as plain data."""
    study = project.studies.capacity
    return {
        "plan": plan_figures(project, project.plan),
        "kept": [plan_figures(project, plan) for plan in project.kept],
        "pins": [[pin.equipment, pin.place, pin.period_start.isoformat(), pin.count] for pin in project.pins],
        "handover_pins": handover_figures(project.handover_pins),
        "capacity_is_current": not capacity_tables.warnings(study, project.case),
        "capacity_costs": [[trial.shift_cost for trial in point.trials] for point in study.points],
    }


def plan_figures(project, plan):
    risk = kept.risk_of(project, plan)
    return {
        "name": plan.name,
        "is_out_of_date": project.is_out_of_date(plan),
        "status": plan.status,
        "shift_cost": round(plan.shift_cost, 2),
        "extra_cost": round(plan.extra_cost, 2),
        "total_cost": round(plan.total_cost, 2),
        "unserved": round(plan.unserved, 2),
        "short_calls": [list(entry) for entry in plan.short_calls.items()],
        "bent": round(plan.bent, 2),
        "bends": [[bend.call, bend.period, bend.rule, round(bend.containers, 2)] for bend in plan.bends],
        "allocation": plan.allocation.tolist(),
        "handovers": handover_figures(plan.handovers),
        "lineups": [[lineup.time.isoformat(), *map(list, lineup.berths)] for lineup in lineups_of(plan)],
        "broken_limits": len(check(plan)),
        "on_time": risk and risk.on_time,
        "risk_is_current": risk and kept.is_current(project, plan, risk),
    }


def handover_figures(handovers):
    return [[each.time.isoformat(), each.from_berth, each.to_berth, each.cranes] for each in handovers]


@each_project
def test_a_project_shows_the_figures_that_it_was_saved_with(name):
    assert figures_of(load_project(FIXTURES / f"{name}.quayplan")) == recorded(name)


@each_project
def test_saving_it_again_changes_nothing(name, tmp_path):
    project = load_project(FIXTURES / f"{name}.quayplan")
    save_project(project, tmp_path / "again.quayplan")
    again = load_project(tmp_path / "again.quayplan")
    assert again == project
    assert figures_of(again) == recorded(name)


@each_project
def test_its_workbook_has_the_cost_and_the_kept_plans(name, tmp_path):
    project = load_project(FIXTURES / f"{name}.quayplan")
    write_workbook(project.plan, tmp_path / "plan.xlsx", project=project)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx", data_only=True)
    cells = {value for sheet in book for row in sheet.values for value in row}
    figures = recorded(name)
    assert figures["plan"]["shift_cost"] in cells
    assert {plan["name"] for plan in figures["kept"]} <= cells
