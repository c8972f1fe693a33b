from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication
from PySide6.QtWidgets import QLabel

from builders import at, make_call, make_case
from quayplan.core.project.project import Project
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.risk import plan_risk
from quayplan.gui import dialogs
from quayplan.gui.colours import colours
from quayplan.gui.document import Document
from quayplan.gui.studies.page import StudiesPage
from quayplan.gui.task import Task

CASE = make_case(make_call(), make_call(12, 36, 240, vessel="<b>Ibis", berth="B"))


@pytest.fixture
def document():
    return Document(Project(CASE.terminal, CASE.schedule, options=SolveOptions(generations=2)))


@pytest.fixture
def page(qtbot, document):
    page = StudiesPage(document)
    qtbot.addWidget(page)
    page.resize(1300, 620)
    page.show()
    yield page
    Task.shut_down()


@pytest.fixture
def run(qtbot, page):
    def run(tab):
        page.tabs.setCurrentWidget(tab)
        with qtbot.waitSignal(tab.task.succeeded, timeout=60_000):
            tab.start_button.click()
            assert page.running and tab.stop_button.isVisible()
        return tab

    return run


def click_row(qtbot, view, row, modifier=Qt.KeyboardModifier.NoModifier):
    centre = view.visualRect(view.model().index(row, 1)).center()
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, centre)


def pixels_of(view, series):
    image, wanted = view.grab().toImage(), QColor(colours().series[series]).rgb()
    return sum(image.pixel(x, y) == wanted for x in range(image.width()) for y in range(0, image.height(), 2))


def test_the_current_plan_has_the_risk_that_the_plan_page_shows(document, page):
    project = replace(document.project, plan=rule_of_thumb(CASE))
    risk = plan_risk(project, project.plan)
    document.edit("Plan", project)
    table = page.alternatives.plans.table
    column = [heading.title for heading in table.headings].index("Expected extra cost")
    assert table.rows[0].entries[column] == risk.extra_cost and not document.project.studies.risks


def test_find_compare_name_and_choose(qtbot, document, run, page):
    tab = run(page.alternatives)
    safer = next(n for n, plan in enumerate(document.project.kept) if plan.name.startswith("Safer"))
    click_row(qtbot, tab.plans, safer)
    assert [heading.title for heading in tab.cells.table.headings[3:]] == [
        "Cheapest",
        document.project.kept[safer].name,
    ]
    assert tab.cells.table.rows and all(row.entries[3] != row.entries[4] for row in tab.cells.table.rows)

    tab.rename_button.click()
    editor = tab.plans.indexWidget(tab.plans.currentIndex())
    qtbot.keyClicks(editor, "For storms")
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: document.project.kept[safer].name == "For storms")
    tab.use_button.click()
    assert (
        document.project.plan.name == "For storms" and "To export" in tab.plans.table.rows[safer].entries[-1]
    )

    qtbot.keyClick(tab.plans, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().text().splitlines()[1].startswith("For storms\t")
    click_row(qtbot, tab.plans, 0)
    tab.remove_button.click()
    assert "Cheapest" not in [row.entries[0] for row in tab.plans.table.rows]
    document.undo_stack.setIndex(0)
    assert not document.project.kept and not tab.plans.isVisible()


def test_the_recommended_plan_is_one_click_away_and_sets_the_reserve(document, run, page):
    tab = run(page.alternatives)
    assert document.project.plan.name == "Cheapest" and tab.advice.text().startswith("Recommended: “Safer: 5")
    tab.advice.button.click()
    assert document.project.plan.name == "Safer: 5 % reserve" and document.project.studies.reserve == 5
    assert tab.advice.isVisible() and not tab.advice.button.isVisible()


def test_lateness_goes_by_lead_once_the_time_of_the_download_is_given(monkeypatch, document, page):
    page.tabs.setCurrentWidget(page.stress)
    form = page.stress.form
    assert not form.by_lead.isChecked() and form.boxes["late_hours"].isVisible()
    monkeypatch.setattr(dialogs, "ask_text", lambda *_args: "2026-01-04 18:00")
    form.by_lead.click()
    assert document.project.schedule.downloaded == at(-6)
    assert form.by_lead.isChecked() and not form.boxes["late_hours"].isVisible()
    assert any("58 % by 11 h (43 calls at Busan" in note.text() for note in form.findChildren(QLabel))
    form.by_lead.click()
    form.boxes["late_hours"].setValue(3)
    form.reacts.click()
    stress = document.project.studies.stress
    assert (stress.by_lead, stress.late_hours, stress.reacts) == (False, 3, False)


def test_a_plan_edited_by_hand_is_kept_and_goes_out_of_date(document, page):
    tab = page.alternatives
    document.edit("Plan", replace(document.project, plan=rule_of_thumb(CASE)))
    tab.keep_button.click()
    assert [plan.name for plan in document.project.kept] == ["My plan"] and not tab.keep_button.isEnabled()
    document.edit("Capacity", replace(document.project, capacity_percent=10))
    assert "out of date" in tab.banner.text() and tab.banner.isVisible()


def test_the_stress_test_needs_a_plan_then_draws_it_and_knows_when_to_run_again(qtbot, document, run, page):
    page.tabs.setCurrentWidget(tab := page.stress)
    assert not tab.start_button.isEnabled()
    with qtbot.waitSignal(page.plan_requested):
        tab.banner.button.click()
    document.edit("Plan", replace(document.project, plan=rule_of_thumb(CASE)))
    run(tab)
    assert [row.entries[0] for row in tab.calls.table.rows] == ["Heron", "<b>Ibis"]
    assert pixels_of(tab.figure, 0) > 50 and not tab.banner.isVisible()
    click_row(qtbot, tab.calls, 1)
    assert document.selected_call == 1

    for field in ("late_percent", "rate_percent", "breakdown_percent"):
        tab.form.boxes[field].setValue(0)
    assert "Run it again" in tab.banner.text() and pixels_of(tab.figure, 0) == 0
    run(tab)
    assert [row.entries[1] for row in tab.calls.table.rows] == [0, 0]


def test_the_rostered_gangs_can_be_varied(document, run, page):
    form = page.capacity.form
    page.tabs.setCurrentWidget(page.capacity)
    form.what.setCurrentText("Rostered gangs")
    form.last.setValue(1)
    tab = run(page.capacity)
    study = document.project.studies.capacity
    assert (study.sweep.rostered, study.sweep.values) == (True, (0, 1))
    assert tab.verdict.text().startswith("Rostered gangs: 0 costs least")
    assert form.what.currentText() == "Rostered gangs"


def test_a_capacity_study_is_drawn_and_saved(qtbot, document, run, page, tmp_path, monkeypatch):
    page.tabs.setCurrentWidget(tab := page.capacity)
    assert not page.save_button.isEnabled()
    tab.form.what.setCurrentIndex(0)
    tab.form.first.setValue(50)
    tab.form.last.setValue(40)
    tab.start_button.click()
    assert "Last value" in tab.notice.text() and not page.running
    tab.form.last.setValue(60)
    run(tab)
    assert [point.value for point in document.project.studies.capacity.points] == [50, 60]
    assert all(pixels_of(view, 0) > 20 for view in tab.costs.figures[:2])

    document.edit("Capacity", replace(document.project, capacity_percent=10))
    assert tab.banner.text().startswith("Out of date")
    monkeypatch.setattr(dialogs, "ask_save_path", lambda *_arguments: tmp_path / "studies.xlsx")
    page.save_button.click()
    qtbot.waitUntil(lambda: tab.notice.text().startswith("Saved"), timeout=30_000)
    sheet = openpyxl.load_workbook(tmp_path / "studies.xlsx")["Cost and shortfall"]
    assert sheet["A3"].value.startswith("Out of date")


def test_stop_keeps_what_was_found_and_another_project_gets_nothing(qtbot, document, page):
    tab, start = page.alternatives, document.project
    with qtbot.waitSignal(tab.task.succeeded, timeout=60_000):
        tab.start_button.click()
        tab.stop_button.click()
    assert document.project.plan.name == "Cheapest" and tab.start_button.isVisible()
    tab.start_button.click()
    document.reset(start)
    assert not page.running and document.project == start


def test_a_schedule_with_no_calls_gets_a_message(qtbot, document, page):
    document.reset(Project(CASE.terminal))
    with qtbot.waitSignal(page.alternatives.task.failed):
        page.alternatives.start_button.click()
    assert page.alternatives.notice.text() == "The schedule has no calls to plan."
    assert page.minimumSizeHint().width() < 900 and page.minimumSizeHint().height() < 400
