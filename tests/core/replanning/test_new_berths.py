"""A newer schedule that names a berth which the terminal lacks."""

import json

import pytest

from builders import at, make_call, make_terminal
from quayplan.cli.main import main
from quayplan.core.model.new_berths import with_berth
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Berth
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.replanning.merge import merge_newer

CRANES = (QuayCrane("1", last_berth="A"), QuayCrane("2"), QuayCrane("3"), QuayCrane("4", first_berth="B"))
PROJECT = Project(make_terminal(quay_cranes=CRANES), Schedule((make_call(0, 24),)))
NEWER = """vessel,berth,arrival,departure,discharge,load
Heron,A,2026-01-05 00:00,2026-01-06 00:00,120,0
Stranger,OT,2026-01-05 14:00,2026-01-05 20:00,30,0
"""


@pytest.mark.parametrize(("reached", "ends"), [(False, [0, 1, 1, 1]), (True, [0, 2, 2, 2])])
def test_an_update_extends_a_reach_only_where_that_was_asked_for(reached, ends):
    newer = Schedule((make_call(0, 24), make_call(14, 20, vessel="Stranger", berth="OT")))
    merge = merge_newer(PROJECT, newer, with_berth(PROJECT.terminal, Berth("OT"), reached=reached))
    assert [reach[-1] for reach in merge.applied().terminal.crane_reaches] == ends


def test_cranes_that_go_anywhere_go_to_a_new_berth_too():
    assert set(with_berth(make_terminal(), Berth("C")).crane_reaches) == {range(3)}


def replan(tmp_path, *flags, project=PROJECT):
    (tmp_path / "newer.csv").write_text(NEWER)
    path = tmp_path / "week.quayplan"
    save_project(project, path)
    saved = tmp_path / "next.quayplan"
    result = tmp_path / "plan.json"
    files = [str(path), str(tmp_path / "newer.csv"), "--save-project", str(saved), "--json", str(result)]
    main(["replan", *files, "--at", str(at(12)), "--generations", "1", *flags])
    return load_project(saved), json.loads(result.read_text())


def test_the_command_line_adds_a_berth_without_extending_a_reach(tmp_path, capsys):
    project, result = replan(tmp_path, "--add-unknown")
    assert project.terminal.berth_names == ("A", "B", "OT")
    assert project.terminal.crane_reaches == PROJECT.terminal.crane_reaches
    assert result["unserved"] == pytest.approx(30)
    assert "The cranes keep their reach" in capsys.readouterr().err


def test_a_berth_that_is_not_ours_stays_out_of_later_updates(tmp_path, capsys):
    project, _result = replan(tmp_path, "--not-ours", "OT")
    project, _result = replan(tmp_path, "--add-unknown", project=project)
    assert project.terminal.berth_names == ("A", "B")
    assert [call.vessel for call in project.schedule.calls] == ["Heron"]
    assert capsys.readouterr().err.count("Berth “OT” is not ours") == 2


def test_a_review_starts_with_the_ships_alongside_and_due_soon():
    hours = {"Later": 100, "Soon": 30, "Alongside": 10, "Left": 0}
    calls = [make_call(hour, hour + 8, vessel=name) for name, hour in hours.items()]
    newer = [make_call(hour, hour + 8, 150, vessel=name) for name, hour in hours.items()]
    merge = merge_newer(Project(make_terminal(), Schedule(tuple(calls))), Schedule(tuple(newer)))
    assert [merge.entries[n].call.vessel for n in merge.to_review(at(12))] == [
        "Alongside",
        "Soon",
        "Later",
        "Left",
    ]
    assert not merge.needs_decision


@pytest.mark.parametrize(
    ("known", "new", "quay"),
    [
        ("2B 3B", "1B", "1B 2B 3B"),
        ("B2 B10", "B3", "B2 B3 B10"),
        ("4 2", "3", "4 3 2"),
        ("2B 3B", "1A", "2B 3B 1A"),
        ("North South", "East", "North South East"),
    ],
)
def test_a_numbered_berth_takes_its_place_along_the_quay(known, new, quay):
    terminal = make_terminal(berths=tuple(map(Berth, known.split())))
    assert with_berth(terminal, Berth(new)).berth_names == tuple(quay.split())


@pytest.mark.parametrize(
    ("new", "reached", "reaches"),
    [
        ("1", False, ["2", "24", "24", "4"]),
        ("1", True, ["12", "124", "124", "4"]),
        ("3", True, ["2", "234", "234", "4"]),
    ],
)
def test_an_update_keeps_the_reach_beside_a_berth_that_does_not_go_last(new, reached, reaches):
    cranes = QuayCrane("a", last_berth="2"), QuayCrane("b"), QuayCrane("c"), QuayCrane("d", first_berth="4")
    terminal = make_terminal(berths=(Berth("2"), Berth("4")), quay_cranes=cranes)
    project = Project(terminal, Schedule((make_call(0, 24, berth="2"),)))
    newer = Schedule((*project.schedule.calls, make_call(14, 20, vessel="Stranger", berth=new)))
    merge = merge_newer(project, newer, with_berth(terminal, Berth(new), reached=reached))
    names = merge.applied().terminal.berth_names
    assert merge.added_places == (new,)
    assert ["".join(names[b] for b in reach) for reach in merge.applied().terminal.crane_reaches] == reaches
