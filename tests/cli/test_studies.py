import json

import openpyxl
import pytest

from builders import make_call, make_case
from quayplan.cli.main import main
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project

BRIEF = ("--generations", "2")
CALM = ("--late-percent", "0", "--rate-percent", "0", "--breakdown-percent", "0", "--tolerance-minutes", "0")


def save(path, *calls):
    case = make_case(*calls)
    save_project(Project(case.terminal, case.schedule), path)
    return path


@pytest.fixture
def week(tmp_path):
    return save(tmp_path / "week.quayplan", make_call(vessel="=1+1"), make_call(12, 36, 240, berth="B"))


@pytest.fixture
def run(capsys):
    def run(*arguments, code=0):
        assert main([str(argument) for argument in arguments]) == code
        return capsys.readouterr()

    return run


def test_alternatives_go_into_a_project_that_simulate_then_tests(run, week, tmp_path):
    out = tmp_path / "more.quayplan"
    outputs = ("--save-project", out, "--json", "-")
    said = run("alternatives", week, *BRIEF, "--runs", 200, "--choose", "safest", *outputs)
    plans = json.loads(said.out)["plans"]
    chosen = next(plan for plan in plans if plan["chosen"])
    assert (
        chosen["risk"]["on_time"] > plans[0]["risk"]["on_time"]
        and chosen["shift_cost"] > plans[0]["shift_cost"]
    )
    assert "Rule of thumb" in said.err
    assert load_project(out).plan.name == chosen["name"]
    assert json.loads(run("simulate", out, "--json", "-").out)["plans"] == plans


def test_the_workbook_has_the_plan_and_the_comparison(run, week, tmp_path):
    run("alternatives", week, *BRIEF, "--out", tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert {"Summary", "Alternatives", "Cells that differ", "Stress test", "Risk by call"} <= set(
        book.sheetnames
    )
    assert len(book["Stress test"]._charts[0].series) >= 3
    vessel = next(row[1] for row in book["Risk by call"].iter_rows() if row[0].value == "Cheapest")
    assert (vessel.value, vessel.data_type) == ("=1+1", "s")


def test_simulate_plans_first_and_with_no_randomness_every_ship_is_on_time(run, week):
    (plan,) = json.loads(run("simulate", week, *BRIEF, *CALM, "--json", "-").out)["plans"]
    assert [(call["on_time"], call["bad_delay_hours"]) for call in plan["risk"]["calls"]] == [(1, 0)] * 2


def test_simulate_plays_the_allocation_of_a_plan_file(run, week, tmp_path):
    path = tmp_path / "plan.json"
    data = json.loads(run("plan", week, *BRIEF, "--json", "-").out)
    data["allocation"]["agv"][0][0] = 0
    path.write_text(json.dumps(data), encoding="utf-8")
    simulate = ("simulate", week, "--plan", path, *CALM, "--json", "-")
    (plan,) = json.loads(run(*simulate, "--no-reaction", code=3).out)["plans"]
    assert plan["risk"]["calls"][0]["typical_delay_hours"] == 12 and plan["risk"]["extra_cost"] is None
    (plan,) = json.loads(run(*simulate, code=3).out)["plans"]
    assert (plan["risk"]["held"], plan["risk"]["extra_cost"]) == (0, 120)  # the missing AGV is called
    assert "does not fit" in run("simulate", save(tmp_path / "other.quayplan"), "--plan", path, code=2).err
    data["allocation"]["agv"][0][0] = -1
    for content, cause in (
        (data, "allocation.agv must be from 0"),
        ({"periods": 3}, "no periods and allocation"),
    ):
        path.write_text(json.dumps(content), encoding="utf-8")
        assert cause in run("simulate", week, "--plan", path, code=2).err


def test_study_compares_two_solvers_and_draws_five_charts(run, week, tmp_path):
    out, sweep = tmp_path / "study.xlsx", ("--first", 0, "--last", 100, "--step", 100, "--against", "exact")
    study = json.loads(run("study", week, *BRIEF, *sweep, "--out", out, "--json", "-").out)
    points = study["points"]
    assert study["sweep"]["fleet"] is None
    assert [point["results"][1]["shift_cost"] for point in points] == [5400, 3600]
    assert points[0]["gaps"]["shift_percent"] == 0
    book = openpyxl.load_workbook(out)
    assert {s.title: len(s._charts) for s in book} == {
        "Cost and shortfall": 2,
        "GA against exact": 1,
        "Solution times": 2,
    }
    line = book["Cost and shortfall"]._charts[0].series[0]
    cells = [
        book["Cost and shortfall"][axis.numRef.f.split("!")[1].replace("$", "")]
        for axis in (line.xVal, line.yVal)
    ]
    assert [[cell.value for (cell,) in column] for column in cells] == [[0, 100], [5400, 3600]]


def test_study_of_a_fleet_is_kept_in_the_project(run, week, tmp_path):
    out = tmp_path / "more.quayplan"
    said = run("study", week, *BRIEF, "--fleet", "agv", "--first", 0, "--last", 1, "--save-project", out)
    assert said.out.startswith("AGVs: 1 is the least")
    assert [point.value for point in load_project(out).studies.capacity.points] == [0, 1]


def test_study_varies_the_rostered_gangs_and_gives_the_scatter(run, week):
    study = json.loads(run("study", week, *BRIEF, "--rostered", "--last", 1, "--json", "-").out)
    assert (study["sweep"]["rostered"], study["present"], len(study["points"])) == (True, 0, 2)
    assert study["scatter"] == {"shift_cost": 0, "unserved": 0}
    assert "not both" in run("study", week, "--rostered", "--fleet", "agv", code=2).err


@pytest.mark.parametrize(
    "arguments",
    [
        ("study", "--step", 0),
        ("study", "--first", "nan"),
        ("study", "--solver", "exact", "--against", "exact"),
        ("simulate", "--runs", 0),
        ("alternatives", "--slower-percent", 100),
    ],
)
def test_bad_input_is_one_message_and_no_file(run, week, tmp_path, arguments):
    said = run(arguments[0], week, *arguments[1:], "--out", tmp_path / "out.xlsx", code=2)
    assert len(said.err.splitlines()) == 1 and not (tmp_path / "out.xlsx").exists()


def test_the_experiment_needs_no_schedule_and_sets_the_printed_figures_beside_ours(run, tmp_path):
    out = tmp_path / "table3.xlsx"
    said = run("study", "--experiment", "--first", 180, "--out", out, "--json", "-")
    study = json.loads(said.out)
    (point,) = study["points"]
    assert [result["solver"] for result in point["results"]] == ["ga-classic", "ga", "exact"]
    assert point["printed"]["optimum"] == 2382835.05 and point["results"][2]["total_cost"] == 232683
    assert study["move_share"]["assumed"] < 0.9 < 0.99 < study["move_share"]["for_printed_gap"] < 1
    assert "Yang-Ja Jang" in said.err and "inference about unpublished costs" in said.err
    charts = {sheet.title: len(sheet._charts) for sheet in openpyxl.load_workbook(out)}
    assert charts == {"GA against exact": 2, "Solution times": 3, "Why the gaps differ": 1}


def test_the_experiment_refuses_what_it_would_ignore_and_a_study_still_needs_its_schedule(run, week):
    assert "its own schedule" in run("study", week, "--experiment", code=2).err
    assert "its own schedule" in run("study", "--experiment", "--population", 5, code=2).err
    assert "SCHEDULE" in run("study", code=2).err
