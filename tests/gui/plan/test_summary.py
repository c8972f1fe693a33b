from dataclasses import replace
from datetime import time

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from builders import make_call, make_terminal
from gui_tools import (
    CHEAPEST,
    CHEAPEST_COST,
    LEFT,
    cell_rect,
    count_colour,
    planned,
    press,
    three_ships,
    type_count,
)
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Shift, TimeModel
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.project.study_records import CallRisk, Risk, StressSettings
from quayplan.core.project.terminal_edits import change_fleet
from quayplan.core.studies.reserve import with_reserve
from quayplan.gui.colours import colours
from quayplan.gui.plan import questions

PATIENCE = 30_000  # milliseconds
IDLE = (0,) * 6


def follow_link(label):
    """Its first link, by the keyboard."""
    label.setFocus(Qt.FocusReason.TabFocusReason)
    if not label.hasSelectedText():
        press(Qt.Key.Key_Tab)
    press(Qt.Key.Key_Return)


def with_rules(shifts=None):
    terminal = make_terminal(working_rules=USUAL_RULES, **({"shifts": shifts} if shifts else {}))
    return three_ships(terminal=terminal, schedule=Schedule((make_call(0, 24, 120),)))


def test_missing_counts_are_said_and_one_link_estimates_them_and_plans(qtbot, open_page):
    document, page = open_page(planned(change_call(three_ships(), 2, load=0), (*CHEAPEST[:2], IDLE)))
    assert page.summary.sentence.text() == "2 of 3 ships leave on time."
    assert page.summary.sentence.property("role") == "warning"
    assert page.summary.cautions.text().startswith("1 ship has no counts yet and gets no crews.")
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        follow_link(page.summary.cautions)
    assert document.project.plan.allocation[2].any()
    assert page.summary.sentence.text() == "3 of 3 ships leave on time, if the estimates hold."
    assert page.summary.cautions.text() == "The counts of 1 ship are estimates."


def test_a_typed_count_is_marked_kept_by_plan_and_released_in_one_step(qtbot, open_page):
    document, page = open_page(planned())
    grid = page.views.grid
    type_count(grid, 0, 2, "3")
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        page.start_plan()
    assert document.project.plan.allocation[0, 2] == 3
    assert count_colour(grid.viewport(), colours().text, cell_rect(grid, 0, 2).adjusted(3, 3, -20, -3)) > 10
    assert list(page.views.legend.marks()) == ["Typed by hand, and kept"]
    assert "Plan keeps the count that you typed." in page.summary.details.text()
    follow_link(page.summary.details)
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        page.start_plan()
    assert (document.project.plan.allocation[0, 2], page.views.legend.marks()) == (1, {})


def test_a_typed_count_that_allows_no_plan_can_be_released_from_the_error(qtbot, open_page):
    document, page = open_page(planned())
    type_count(page.views.grid, 0, 2, "30")
    with qtbot.waitSignal(page.runner.failed):
        page.start_plan()
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        QTest.mouseClick(page.notice.button, LEFT)
    assert (document.project.pins, document.project.plan.allocation[0, 2]) == ((), 1)


def test_a_bend_is_listed_and_leads_to_its_ship_and_shift(open_page):
    document, page = open_page(planned(with_rules(), (IDLE, CHEAPEST[0])))
    assert page.summary.cautions.text() == "A working rule is bent for Heron. Show why"
    follow_link(page.summary.cautions)
    problems = page.views.problems.list
    assert problems.isVisible() and "Work starts late" in problems.findings[0].text
    QTest.mouseClick(problems.viewport(), LEFT, pos=QPoint(40, 10))
    assert (document.selected_call, document.selected_period) == (0, 1)


def test_whole_shifts_say_that_they_ignore_the_rules(open_page):
    project = with_rules()
    project = replace(project, terminal=replace(project.terminal, time_model=TimeModel.WHOLE_SHIFT))
    _document, page = open_page(planned(project, (IDLE, CHEAPEST[0])))
    assert page.summary.cautions.text().endswith("so the working rules are ignored.")
    assert "rules cost" not in page.summary.details.text()


def test_crews_stand_against_the_roster_shift_by_shift(open_page):
    crews = Crews(quay_crane=Crew(2)), Crews(quay_crane=Crew(1))
    shifts = Shift("First", time(0), crews=crews[0]), Shift("Second", time(12), crews=crews[1])
    project = change_fleet(
        three_ships(terminal=make_terminal(shifts=shifts)), 0, extra_cost_factor=1.5, name="QC"
    )
    document, page = open_page(planned(project))
    costs, table = page.summary.costs, page.views.crews
    assert [row[0].text() for row in (costs.headings, costs.rostered_costs, costs.extra_costs)] == [
        "QC",
        "6,000",
        "1,800",
    ]
    page.views.tables.setCurrentWidget(table)
    table.selectAll()
    table.copy()
    rows = [line.split("\t") for line in QGuiApplication.clipboard().text().splitlines()]
    assert [row[:5] + row[-2:] for row in rows[1:]] == [
        ["Mon 01-05 First", "2", "1", "1", "0", "2,400", "600"],
        ["Mon 01-05 Second", "1", "2", "0", "1", "1,200", "3,000"],
        ["Tue 01-06 First", "2", "1", "1", "0", "2,400", "600"],
        ["Total", "5", "4", "2", "1", "6,000", "4,200"],
    ]
    assert rows[0][3] == "QC · Standby"
    table.selectRow(1)
    assert document.selected_period == 1


def test_a_plain_terminal_sees_no_roster_no_hand_overs_and_no_rules(open_page):
    _document, page = open_page(planned())
    tables = page.views.tables
    assert [tables.tabText(k) for k in range(tables.count()) if tables.isTabVisible(k)] == ["Allocation"]
    assert not (page.summary.costs.rostered_costs[-1].isVisible() or page.summary.cautions.isVisible())
    assert "rules" not in page.summary.details.text()


def test_a_ships_name_is_never_read_as_html(open_page):
    project = change_call(with_rules(), 0, vessel="<a href='release'>x</a>")
    _document, page = open_page(planned(project, (IDLE, CHEAPEST[0])))
    page.summary.cautions.setSelection(0, 60)
    assert "<a href='release'>x</a>" in page.summary.cautions.selectedText()


def test_the_risk_follows_the_plan_and_leads_to_the_ship_most_at_risk(qtbot, open_page):
    document, page = open_page(planned(counts=[(2, 2, 4, 4, 3, 3)] * 3))
    risk = page.summary.risk
    qtbot.waitUntil(lambda: risk.held.text().endswith("%"), timeout=PATIENCE)
    before = risk.held.text()
    type_count(page.views.grid, 1, 1, "0")
    qtbot.waitUntil(lambda: risk.held.text() not in (before, "…"), timeout=PATIENCE)
    assert risk.ships.text().startswith("Most at risk: Egret (")
    assert risk.held_name.text() == "Risk, if crews are added"
    follow_link(risk.ships)
    assert (document.selected_call, document.undo_stack.count()) == (1, 1)
    document.edit("Edit", change_call(document.project, 0, discharge=99))
    assert not risk.isVisible()


def test_a_high_risk_is_marked(qtbot, open_page):
    tight = change_call(three_ships(), 1, discharge=480)  # all four cranes, for the whole stay
    _document, page = open_page(planned(tight, (CHEAPEST[0], (0, 4, 0, 4, 4, 0), CHEAPEST[2])))
    qtbot.waitUntil(lambda: page.summary.risk.held.text().startswith("▲"), timeout=PATIENCE)
    assert page.summary.risk.held_name.text() == "Risk: ships held up"


def test_the_reserve_stays_set_through_every_plan(qtbot, open_page):
    document, page = open_page(planned())
    QTest.keyClick(page.bar.reserve, Qt.Key.Key_Down)
    reserve = document.project.studies.reserve
    for _again in range(2):
        with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
            page.start_plan()
        assert document.project.plan.shift_cost > CHEAPEST_COST
    assert document.project.studies.reserve == page.bar.reserve.currentData() == reserve > 0
    document.edit("Choose", with_reserve(document.project, 7.5))
    assert page.bar.reserve.currentText() == "7.5 % reserve"


def test_nothing_but_the_search_is_worked_on_before_the_first_plan(qtbot, open_page, monkeypatch):
    running = []
    for name in ("rule_of_thumb", "plan_risk"):
        work = getattr(questions, name)
        monkeypatch.setattr(questions, name, lambda *a, work=work: running.append(page.running) or work(*a))
    _document, page = open_page(three_ships())
    page.start_plan()
    qtbot.waitUntil(lambda: page.summary.risk.held.text().endswith("%"), timeout=PATIENCE)
    assert running == [False, False]


def test_two_ships_at_risk_are_named_however_long_their_names(qtbot, open_page):
    project = three_ships()
    for call in range(3):
        project = change_call(project, call, vessel=f"{call} MERIDIAN SHEARWATER OF THE SOUTHERN OCEAN")
    document, page = open_page(planned(project))
    risk = Risk("", StressSettings(), 0.5, 1, 1, (CallRisk(0.5, 1, 1),) * 3, 0)
    page.summary.risk.show_risk(document.project.plan, risk)
    assert page.summary.risk.ships.text().count("(50 %)") == 2


def test_the_crane_chart_gets_room_for_its_rows_once_they_are_named(qtbot, open_page):
    _document, page = open_page(planned(change_fleet(three_ships(), 0, count=30)))
    before = page.views.sizes()[0]
    page.views.show_cranes(True)
    qtbot.waitUntil(lambda: len(page.views.crane_chart.canvas.scene.rows) == 30, timeout=PATIENCE)
    assert page.views.sizes()[0] > before


def test_a_plan_with_no_work_is_not_appraised(qtbot, open_page):
    project = Project(make_terminal(working_rules=USUAL_RULES), Schedule((make_call(discharge=0),)))
    _document, page = open_page(project)
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        page.start_plan()
    assert "no counts" in page.summary.cautions.text()
    assert page.summary.details.text() == ""
    assert page.views.search.currentWidget() is not page.views.search.plot
