import json
from dataclasses import replace

import openpyxl
import pytest

from builders import at, make_terminal
from quayplan.cli.main import main
from quayplan.core.export.schedule_file import write_schedule
from quayplan.core.files.terminal_file import save_terminal
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.reading.read import read_schedule
from quayplan.core.studies.generator import Traffic, generate_schedule
from quayplan.core.studies.reserve import with_reserve
from replanning import EGRET, HERON, planned

REPLAN = ["replan", "old.quayplan", "new.csv", "--generations", "3"]
NOON = ["--at", "2026-01-05 12:00"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_project(planned(), tmp_path / "old.quayplan")
    write("new.csv", HERON, replace(EGRET, discharge=600))


def write(name, *calls):
    write_schedule(Schedule(calls), make_terminal(), name)


def result(capsys, *arguments, code=0):
    assert main([*arguments, "--json", "-"]) == code
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("name", ["week.csv", "week.xlsx"])
def test_a_generated_schedule_reads_back(tmp_path, name):
    save_terminal(make_terminal(), tmp_path / "t.json")
    options = ["--days", "5", "--seed", "3", "--terminal", "t.json", "--containers", "900"]
    assert main(["generate", *options, "--out", name]) == 0
    expected = generate_schedule(make_terminal(), 5, 3, Traffic(containers=900))
    assert read_schedule(tmp_path / name).calls == expected.calls


@pytest.mark.parametrize("wrong", [["--days", "0"], ["--seed", "-1"], ["--load-percent", "80"]])
def test_generate_refuses_bad_settings(tmp_path, wrong):
    assert main(["generate", *wrong, "--out", "week.csv"]) == 2
    assert not (tmp_path / "week.csv").exists()


def test_replan_writes_the_changes_the_workbook_and_the_project(tmp_path, capsys):
    data = result(capsys, *REPLAN, *NOON, "--compare", "--out", "p.xlsx", "--save-project", "new.quayplan")
    assert [call["status"] for call in data["calls"]] == ["same", "changed"]
    assert [(change["old"], change["new"]) for change in data["changes"]] == [(2, 3)] * 3
    assert data["afresh"]["shift_cost"] == data["shift_cost"] == 7 * 12 * 150
    assert "Changes" in openpyxl.load_workbook("p.xlsx").sheetnames
    assert load_project(tmp_path / "new.quayplan").plan.case.replan.start == at(12)


def test_a_replan_keeps_the_projects_reserve_and_gives_its_risk(tmp_path, capsys):
    save_project(with_reserve(planned(), 20), tmp_path / "old.quayplan")
    kept, lean = (result(capsys, *REPLAN, *NOON, *more) for more in (["--risk"], ["--reserve", "0"]))
    assert (kept["reserve"], lean["reserve"], lean["shift_cost"]) == (20, 0, 7 * 12 * 150)
    assert kept["shift_cost"] == lean["shift_cost"] + 3 * 12 * (10 + 40)
    assert kept["risk"] and lean["risk"] is None


def test_work_done_can_be_corrected_and_a_shortfall_is_exit_3(capsys):
    data = result(capsys, *REPLAN, "--at", "2026-01-05 18:00", "--done", "h1=100", code=3)
    assert data["unserved"] == pytest.approx(240 - 100 - 60)
    assert [cause["call"] for cause in data["causes"] if cause["main"]] == [0]


def test_conflicts_go_to_the_user_unless_the_file_is_preferred(tmp_path, capsys):
    save_project(change_call(planned(), 1, discharge=240), tmp_path / "old.quayplan")
    costs = [result(capsys, *REPLAN, *NOON, *more)["shift_cost"] for more in ([], ["--prefer-file"])]
    assert costs == [4 * 12 * 150, 7 * 12 * 150]


def test_two_schedules_and_a_new_berth(capsys):
    write("old.csv", HERON, EGRET)
    write("new.csv", HERON, replace(EGRET, berth="OT"))
    assert main(["replan", "old.csv", "new.csv", "--generations", "1"]) == 0
    printed = capsys.readouterr().out
    assert "[Moved] Egret (Tue 01-06 00:00): Berth B → OT" in printed
    assert "Added to the terminal: OT." in printed


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (["--at", "soon"], "soon"),
        (["--at", "2027-01-01 00:00"], "last ship leaves"),
        ([*NOON, "--done", "Egret=5"], "has not begun by 2026-01-05 12:00"),
        ([*NOON, "--done", "Nobody=5"], "a call that has begun"),
        ([*NOON, "--done", "Heron=999"], "Heron: The work done"),
        (["--change-cost", "-1"], "--change-cost"),
    ],
)
def test_replan_refuses_bad_input(tmp_path, capsys, wrong, words):
    assert main([*REPLAN, *wrong, "--out", "p.xlsx"]) == 2
    assert words in capsys.readouterr().err
    assert not (tmp_path / "p.xlsx").exists()
