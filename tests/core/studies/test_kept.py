from dataclasses import replace
from pathlib import Path

import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.errors import InputError
from quayplan.core.model.case import Pin
from quayplan.core.model.rail import Handover, QuayCrane
from quayplan.core.model.terminal import CraneGroup, Equipment, Fleet, Outage
from quayplan.core.project import group_edits, place_edits, shift_edits
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.project.study_records import Sweep
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies import capacity_tables, kept, plan_tables
from quayplan.core.studies.fingerprint import case_fingerprint
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.simulate import stress_tests
from quayplan.core.what_if.capacity import study_capacity

CASE = make_case()
EMPTY = Project(CASE.terminal, CASE.schedule)


def gangs(count, name=""):
    return replace(evaluate(CASE, [[count, 0, count, 0, count, 0]]), name=name)


def names(project):
    return [plan.name for plan in kept.compared_plans(project)]


def notes(project):
    return [row.entries[-1] for row in plan_tables.comparison_table(project).rows]


@pytest.fixture
def project():
    project = kept.with_alternatives(EMPTY, [gangs(1, "Cheapest"), gangs(2, "Safer")])
    return kept.with_risks(project, stress_tests(project.kept, project.studies.stress, Tracker()))


def test_the_cheapest_becomes_current_only_if_no_plan_is(project):
    assert project.plan.name == "Cheapest" and names(project) == ["Cheapest", "Safer"]
    by_hand = kept.with_alternatives(replace(EMPTY, plan=gangs(3)), project.kept)
    assert by_hand.plan == gangs(3) and names(by_hand) == ["Cheapest", "Safer", "Current plan"]


def test_a_new_search_replaces_the_last_but_not_what_the_user_named(project):
    project = kept.rename(project, 1, " For  storms ")
    again = kept.with_alternatives(project, [gangs(1, "Cheapest"), gangs(2, "Safer"), gangs(3, "For storms")])
    assert names(again) == ["For storms", "Cheapest", "For storms (2)"]


@pytest.mark.parametrize("name", ["Cheapest", "  "])
def test_names_are_distinct_and_not_empty(project, name):
    with pytest.raises(InputError):
        kept.rename(project, 1, name)


def test_choosing_a_plan_never_loses_one_that_was_edited_by_hand(project):
    chosen = kept.make_current(replace(project, plan=gangs(3)), project.kept[1])
    assert names(chosen) == ["Cheapest", "Safer", "Earlier plan"]
    assert ["To export" in note for note in notes(chosen)] == [False, True, False]


def test_a_removed_plan_takes_its_risk_along(project):
    assert kept.remove(project, [1]).studies.risks == project.studies.risks[:1]


def test_the_comparison_has_every_measure(project):
    table = plan_tables.comparison_table(replace(project, plan=gangs(5)))
    cheapest, safer, typed = table.rows
    spelt = table.spelt(safer)
    assert spelt[:4] + spelt[7:12] == [
        "Safer",
        "3,600",
        "+100.0",
        "0",
        "2",
        "2",
        "2",
        "36",
        "0",
    ]
    held, extra, expected = safer.entries[4:7]
    assert held < cheapest.entries[4] and extra < cheapest.entries[5] and expected == 3600 + extra
    assert table.spelt(typed)[4:7] == [""] * 3 and typed.entries[-1] == "To export, Breaks a limit"


def test_results_say_when_they_are_out_of_date(project):
    assert [line.name for line in plan_tables.risk_figure(project).series()] == ["Cheapest", "Safer"]
    moved = replace(project, schedule=make_case(make_call(1, 12)).schedule)
    assert notes(moved) == ["To export, Out of date", "Out of date"]
    pinned = replace(project, pins=(Pin(Equipment.AGV, "A", at(0), 2),))
    assert notes(pinned) == ["To export, Out of date", ""]
    gloomier = replace(
        project, studies=replace(project.studies, stress=replace(project.studies.stress, late_hours=9))
    )
    assert notes(gloomier) == ["To export, Risk out of date", "Risk out of date"]
    assert plan_tables.risk_figure(moved).series() == plan_tables.risk_figure(gloomier).series() == []


def test_studies_are_still_current_after_saving_and_after_a_change_of_captions(project, tmp_path):
    study = study_capacity(
        CASE, Sweep(fleet=Equipment.AGV, first=1, last=2, step=1), SolveOptions(generations=1)
    )
    project = replace(project, studies=replace(project.studies, capacity=study))
    save_project(project, tmp_path / "week.quayplan")
    loaded = load_project(tmp_path / "week.quayplan")
    assert loaded == project
    case_fingerprint.cache_clear()
    assert len(kept.tested_plans(loaded)) == 2
    renamed = replace(loaded, terminal=replace(loaded.terminal, name="Pier 9"))
    assert capacity_tables.warnings(study, renamed.case) == []
    assert "Out of date" in capacity_tables.warnings(study, replace(CASE, capacity_percent=5))[0]


@pytest.fixture
def tested():
    terminal = make_terminal(
        yard_crane_groups=(CraneGroup("G", ("In1",), 4),),
        outages=(Outage(Equipment.YARD_CRANE, 1, at(0), at(5), "G"),),
    )
    case = make_case(make_call(yards=(("In1", 120),)), terminal=terminal)
    pins = (Pin(Equipment.AGV, "A", at(0), 1), Pin(Equipment.YARD_CRANE, "In1", at(0), 1))
    project = Project(terminal, case.schedule, pins=pins, plan=rule_of_thumb(case))
    return kept.with_risks(project, stress_tests([project.plan], project.studies.stress, Tracker()))


@pytest.mark.parametrize(
    "change",
    [
        place_edits.change_berth,
        place_edits.change_yard,
        group_edits.change_group,
        shift_edits.change_shift,
    ],
)
def test_a_new_name_outdates_no_plan_and_no_study(tested, change):
    renamed = change(tested, 0, name="Zebra")
    assert renamed.terminal != tested.terminal and not renamed.is_out_of_date(renamed.plan)
    assert kept.risk_of(renamed, renamed.plan) == tested.studies.risks[0]
    assert case_fingerprint(renamed.case) == case_fingerprint(tested.case)


def test_hand_overs_and_a_ships_length_are_in_the_fingerprint_and_names_are_not():
    fleets = replace(CASE.terminal.equipment, agv=Fleet(8, 10, 10, 2, name="YT"))
    named = make_terminal(equipment=fleets, quay_cranes=tuple(map(QuayCrane, "WXYZ")))
    assert case_fingerprint(make_case(terminal=named)) == case_fingerprint(CASE)
    handover = (Handover(at(6), "A", "B", 1),)
    for other in (make_case(make_call(length=100)), make_case(handover_pins=handover)):
        assert case_fingerprint(other) != case_fingerprint(CASE)
    assert not kept.same_plan(gangs(1), replace(gangs(1), handovers=handover))


def test_a_format_1_project_keeps_its_test_and_gets_the_same_result_from_it():
    project = load_project(Path(__file__).parents[2] / "fixtures" / "format1.quayplan")
    stored = kept.risk_of(project, project.plan)
    assert not project.studies.stress.reacts and not stored.settings.reacts
    assert stress_tests([project.plan], stored.settings, Tracker()) == (stored,)
    assert "Ships late (%)" in [heading.title for heading in plan_tables.comparison_table(project).headings]


def test_a_stored_chance_is_from_0_to_1(project):
    risk = project.studies.risks[0]
    for record in (risk, risk.calls[0]):
        with pytest.raises(InputError, match="on_time must be from 0 to 1"):
            replace(record, on_time=1e308)
