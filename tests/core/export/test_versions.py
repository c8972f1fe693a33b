from dataclasses import replace

from builders import at, make_call
from quayplan.core import i18n
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project
from ship_plans import planned_by_hand, quay_case

HERON = make_call(12, 24, 120), {12: 1, 24: 0}


def tern(containers):
    return make_call(36, 48, containers, vessel="Tern"), {36: 1, 36 + containers / 10: 0}


def project_of(*ships, exported=()):
    calls, profiles = zip(*ships, strict=True)
    case = quay_case(*calls)
    return Project(case.terminal, case.schedule, plan=planned_by_hand(case, *profiles), exported=exported)


def versions(project):
    return ShiftSheets(project.plan, project).versions


def exported(project, hour=0, periods=range(3)):
    return versions(project).after_export(periods, at(hour))


def test_only_a_sheet_that_says_something_else_is_revised_and_it_keeps_its_mark():
    project = project_of(HERON, tern(100), exported=exported(project_of(HERON, tern(60))))
    marks = ["", "", "Revised: version 2. It replaces the sheet of Mon 01-05 00:00."]
    assert versions(project).revised == [2]
    assert [versions(project).mark(t) for t in range(3)] == marks
    again = replace(project, exported=exported(project, hour=5))
    assert versions(again).revised == []
    assert [versions(again).mark(t) for t in range(3)] == marks
    assert exported(again, hour=9) == again.exported


def test_a_sheet_that_was_never_exported_is_not_revised():
    record = exported(project_of(HERON, tern(60)), periods=[0])
    assert versions(project_of(HERON, tern(100), exported=record)).revised == []


def test_an_earlier_call_another_language_and_saving_revise_nothing(tmp_path):
    early = make_call(0, 6, 50, vessel="Gull"), {0: 1, 5: 0}
    save_project(
        project_of(early, HERON, tern(60), exported=exported(project_of(HERON, tern(60)))), tmp_path / "a"
    )
    i18n.set_language("ko")
    project = load_project(tmp_path / "a")
    assert len(project.exported) == 3
    assert versions(project).revised == []


def test_shifts_before_the_plan_are_forgotten():
    project = project_of(tern(60), exported=exported(project_of(HERON, tern(60))))
    assert [sheet.start for sheet in exported(project, periods=[0])] == [at(36)]
