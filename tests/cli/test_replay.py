"""`replay`, and the options for likely times."""

import json
from dataclasses import replace

import openpyxl
import pytest

from builders import at, make_call
from histories import GANG, TERMINAL, daily_downloads, download, write_downloads
from quayplan.cli.main import main
from quayplan.core.files.terminal_file import save_terminal
from quayplan.core.model.orders import Order
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import save_project

QUICK = ("--terminal", "T.json", "--generations", "0", "--json", "-")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_terminal(
        replace(TERMINAL, ordering=replace(TERMINAL.ordering, slip_share=0.25)), tmp_path / "T.json"
    )

    def run(*arguments, code=0):
        assert main([str(argument) for argument in arguments]) == code
        out, err = capsys.readouterr()
        return json.loads(out) if out else None, err

    return run


def test_a_replay_names_what_it_passes_over_and_writes_its_results(run, tmp_path):
    folder = write_downloads(tmp_path / "past", daily_downloads(5))
    (folder / "2026-01-09_0600.csv").rename(folder / "friday.csv")
    (folder / "copy.csv").write_bytes((folder / "friday.csv").read_bytes())
    (folder / "2026-01-07_0900.csv").write_text("Service unavailable")
    save_project(Project(TERMINAL, orders=(Order(at(36), 3, 3, 3, at(15)),)), tmp_path / "p.quayplan")
    more = ("--downloaded", "friday.csv=2026-01-09 06:00", "--project", "p.quayplan", "--out", "R.xlsx")
    data, said = run("replay", folder, *QUICK, *more)
    assert "Passed over: copy.csv has no time" in said
    assert "Passed over: 2026-01-07_0900.csv" in said
    assert (data["slip_share"], data["downloads"], len(data["passed_over"])) == (0.125, 5, 2)
    policies = {policy["name"]: policy for policy in data["policies"]}
    assert (
        " ".join(policies)
        == "rule_of_thumb published likely published_less_one likely_less_one hindsight placed"
    )
    less_one = policies["published_less_one"]
    assert [less_one[field] for field in ("cost", "idle_crews", "late_crews", "held")] == [9 * GANG, 0, 9, 0]
    assert less_one["orders"][1] == {
        "start": "2026-01-06T12:00:00",
        "quay_crane": 1,
        "agv": 1,
        "yard_crane": 1,
    }
    assert data["advice"]["text"] in said
    assert openpyxl.load_workbook("R.xlsx").sheetnames == ["Replay", "Cost over hindsight", "Replay by shift"]


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        (("past", *QUICK), "too few downloads"),
        (("missing", *QUICK), "cannot be read as a folder"),
        (("past",), "needs the terminal"),
        (("past", *QUICK, "--downloaded", "other.csv=2026-01-05 06:00"), "give a file of the folder"),
        (("past", *QUICK, "--downloaded", "2026-01-05_0600.csv=soon"), "soon"),
        (("past", *QUICK, "--json", "past/2026-01-05_0600.csv"), "It is an input"),
    ],
)
def test_bad_input_to_a_replay(run, tmp_path, arguments, problem):
    write_downloads(tmp_path / "past", daily_downloads(2))
    assert problem in run("replay", *arguments, code=2)[1]


@pytest.fixture
def schedules(tmp_path):
    """One ship, published for 36:00, in a file of 12:00 and in one with no time."""
    timed = download(12, make_call(36, 48, 240))
    return write_downloads(tmp_path / "now", [timed, replace(timed, source="week.csv")])


def first_crane(data):
    return data["ships"][0]["profile"][0]["time"]


def test_the_lead_counts_from_the_option_or_else_from_the_name(run, schedules):
    named = schedules / "2026-01-05_1200.csv"
    data, said = run("plan", named, *QUICK)
    assert (first_crane(data), data["times"]) == ("2026-01-06T18:00:00", "likely")
    assert "Planned for likely times" in said
    assert (
        first_crane(run("plan", named, *QUICK, "--downloaded", "2026-01-06 04:00")[0])
        == "2026-01-06T14:00:00"
    )


def test_with_no_time_the_published_times_are_planned_for_and_that_is_said(run, schedules):
    data, said = run("plan", schedules / "week.csv", *QUICK)
    assert (first_crane(data), data["times"]) == ("2026-01-06T12:00:00", "published")
    assert "Planned for the published times" in said


def test_a_replan_counts_from_its_own_time_if_the_newer_file_has_none(run, schedules):
    files = (schedules / "2026-01-05_1200.csv", schedules / "week.csv")
    assert first_crane(run("replan", *files, *QUICK, "--at", "2026-01-06 00:00")[0]) == "2026-01-06T15:00:00"


def test_the_stress_test_takes_its_lateness_from_a_history(run, schedules, tmp_path):
    past = write_downloads(tmp_path / "past", daily_downloads(8))
    test = ("simulate", schedules / "2026-01-05_1200.csv", *QUICK, "--runs", "5")
    assert "up to 24 hours ahead, 40 % by 4 h (20 calls at Busan" in run(*test)[1]
    assert "1 to 3 days ahead, 0 % by 0 h (11 forecasts here)" in run(*test, "--history", past)[1]
    assert "10 % of ships arrive late" in run(*test, "--late-percent", "10")[1]
