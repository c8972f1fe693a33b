import re
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest

import command_line
from quayplan.core import api
from quayplan.core.samples import SAMPLES

PAGE = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")


def test_the_page_names_all_that_is_public():
    assert [name for name in api.__all__ if f"`{name}" not in PAGE] == []


def test_the_pages_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("week.csv").write_bytes(SAMPLES[1].schedule_path.read_bytes())
    Path("terminal.json").write_bytes(SAMPLES[1].terminal_path.read_bytes())
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1])
    assert capsys.readouterr().out.startswith("feasible ")
    assert "Allocation" in openpyxl.load_workbook("plan.xlsx").sheetnames


def test_a_program_written_for_version_1_0_runs(tmp_path):
    command_line.write_inputs(tmp_path)
    terminal = api.load_terminal(path=str(tmp_path / "T.json"))
    assert (terminal.berth_names, terminal.yard_names) == (("A", "B"), ("In1", "Out1", "InOut1"))
    days = {"start": date(2026, 1, 5), "end": date(2026, 1, 5)}
    schedule = api.read_schedule(path=tmp_path / "week.csv", sheet=None, terminal=terminal, site=None, **days)
    tern = schedule.calls[-1]
    assert (tern.vessel, tern.voyage, tern.berth) == ("Tern", "T1", "B")
    assert (tern.arrival, tern.departure) == (datetime(2026, 1, 5, 14), datetime(2026, 1, 6, 10))
    assert (tern.discharge, tern.load, tern.restow) == (90, 60, 0)
    assert schedule.left_out[-1].row == 5 and "arrival" in str(schedule.left_out[-1].cause)
    assert api.starter_terminal(schedule=schedule).berth_names == ("A", "B")

    case = api.Case(terminal=terminal, schedule=schedule, capacity_percent=10)
    assert case == api.Case(terminal, schedule, 10)
    options = api.SolveOptions(solver="exact", seed=1, effort="quick", time_limit=600, generations=None)
    plan = api.solve(case=case, options=options)
    assert isinstance(plan, api.Plan) and api.check(plan=plan) == []
    assert (plan.status, plan.unserved, plan.move_cost) == ("optimal", 0, 450 * 17)
    assert plan.shift_cost > 0 and plan.gap == pytest.approx(0, abs=1e-6)
    assert (plan.periods[0].start, plan.periods[-1].end) == (datetime(2026, 1, 5), datetime(2026, 1, 6, 12))
    assert [plan.units(kind).shape for kind in ("quay_crane", "agv", "yard_crane")] == [
        (3, 2),
        (3, 2),
        (3, 3),
    ]
    assert "Quay cranes" in api.check(replace(plan, allocation=plan.allocation + 9))[0].message

    with pytest.raises(api.WriteError):
        api.write_workbook(plan=plan, path=tmp_path / "no folder" / "plan.xlsx")
    with pytest.raises(api.InputError):
        api.read_schedule(tmp_path / "missing.csv")
    assert issubclass(api.InputError, api.QuayplanError) and issubclass(api.WriteError, api.QuayplanError)
