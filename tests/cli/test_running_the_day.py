"""`order`, and what `replan` makes of orders. Egret needs two of each kind in both of Tuesday's shifts."""

import json
import shutil
from datetime import time, timedelta
from pathlib import Path

import openpyxl
import pytest

from builders import make_call, make_terminal
from quayplan.cli.main import main
from quayplan.core.model.orders import Ordering
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.project.schedule_edits import change_call
from replanning import planned

ORDER = ["order", "a.quayplan", "--day", "2026-01-06"]
KEEP = ["--save-project", "a.quayplan"]
REPLAN = ["replan", "a.quayplan", "--generations", "2", "--at"]


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    terminal = make_terminal(handover_minutes=30, ordering=Ordering(time(15)))
    save_project(planned(terminal=terminal), "a.quayplan")


def result(capsys, *arguments):
    capsys.readouterr()
    assert main([*arguments, "--json", "-"]) in (0, 3)
    return json.loads(capsys.readouterr().out)


def test_an_order_is_placed_at_its_deadline_and_printed(capsys):
    crews = {"quay_crane": 2, "agv": 2, "yard_crane": 2, "placed": "2026-01-05T15:00:00"}
    orders = result(capsys, *ORDER, *KEEP, "--out", "order.xlsx")["orders"]
    assert orders == [{"start": f"2026-01-06T{hour}:00:00", **crews} for hour in ("00", "12")]
    assert len(load_project("a.quayplan").current_plan.case.orders) == 2
    assert openpyxl.load_workbook("order.xlsx").sheetnames


@pytest.mark.parametrize(("containers", "late"), [(120, 0), (600, 1)])
def test_a_replan_pays_the_order_and_calls_more_late(capsys, containers, late):
    main([*ORDER, *KEEP])
    save_project(change_call(load_project("a.quayplan"), 1, discharge=containers), "a.quayplan")
    data = result(capsys, *REPLAN, "2026-01-05 18:00", "--save-project", "b.quayplan")
    gangs = data["crews"]["quay_crane"]
    assert (gangs["ordered"], sum(gangs["late"])) == ([None, None, 2, 2], late)
    assert data["shift_cost"] == data["extra_cost"] == 12 * 150 * (2 + 4 + 2 * late)
    assert not any(change["stand_down"] for change in data["crew_changes"])
    again = result(capsys, "order", "b.quayplan", "--day", "2026-01-06")
    assert [order["quay_crane"] for order in again["orders"]] == [2, 2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["order", "a.quayplan", "--day", "soon"], "give a date"),
        (["order", "a.quayplan", "--day", "2026-02-01"], "no shift on 2026-02-01"),
        (["order", "a.csv", "--day", "2026-01-06"], "is not a project"),
        ([*ORDER, "--json", "a.quayplan"], "would be lost"),
        ([*REPLAN, "2026-01-05 06:00", "--change-cost", "dear"], "steadiest, usual, afresh"),
        ([*REPLAN, "2026-01-05 06:00", "--left", "Heron=5"], "NAME=40/120"),
    ],
)
def test_bad_input_is_named(capsys, arguments, message):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err


def test_with_no_news_there_is_no_search_unless_a_cost_of_change_is_given(capsys):
    kept = result(capsys, *REPLAN, "2026-01-05 07:00")
    assert (kept["kept"], kept["generations"], kept["changes"], kept["crane_changes"]) == (True, 0, [], [])
    assert not result(capsys, *REPLAN, "2026-01-05 07:00", "--change-cost", "steadiest")["kept"]


def test_of_two_ships_with_one_name_the_user_is_told_how_to_name_one(capsys):
    save_project(planned(make_call(vessel="A"), make_call(vessel="A", berth="B")), "a.quayplan")
    assert main([*REPLAN, "2026-01-05 06:00", "--done", "A=100"]) == 2
    assert '"A@A=100" / "A@B=100"' in capsys.readouterr().err
    data = result(capsys, *REPLAN, "2026-01-05 06:00", "--done", "A@B=100", "--left", "A#1=30/0")
    assert [work["done"] for work in data["work_done"]] == [90, 100]


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parents[1].glob("fixtures/format2*.quayplan")), ids=lambda path: path.stem
)
def test_a_format_2_plan_can_be_replanned_with_news_or_without(capsys, path):
    shutil.copy(path, "a.quayplan")
    old = load_project(path)
    start = (old.replan.start if old.replan else old.case.periods[1].start) + timedelta(hours=3)
    at = start.isoformat(" ", "minutes")
    kept = result(capsys, *REPLAN, at)
    assert (kept["kept"], kept["shift_cost"]) == (True, pytest.approx(old.plan.shift_cost))
    data = result(capsys, *REPLAN, at, "--capacity", "1", "--solver", "ga", "--save-project", "b.quayplan")
    assert ("ships" in data) == old.terminal.plans_by_ship
    assert load_project("b.quayplan").current_plan
