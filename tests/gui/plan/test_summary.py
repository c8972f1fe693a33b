from dataclasses import replace
from datetime import time

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from builders import at, make_call, make_terminal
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
from quayplan.core.project.input_findings import Severity
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.project.terminal_edits import change_fleet
from quayplan.core.studies.reserve import with_reserve
from quayplan.gui.colours import colours
from quayplan.gui.plan import questions
from ship_plans import planned_by_hand

PATIENCE = 30_000  # milliseconds
IDLE = (0,) * 6


def follow_link(label):
    """Its first link, by the keyboard."""
    label.setFocus(Qt.FocusReason.TabFocusReason)
    if not label.hasSelectedText():
        press(Qt.Key.Key_Tab)
    press(Qt.Key.Key_Return)


def option(page, text):
    page.bar.options.aboutToShow.emit()
    return next(action for action in page.bar.options.actions() if action.text() == text)


def with_rules(shifts=None):
    terminal = make_terminal(working_rules=USUAL_RULES, **({"shifts": shifts} if shifts else {}))
    return three_ships(terminal=terminal, schedule=Schedule((make_call(0, 24, 120),)))


def test_missing_counts_are_said_and_one_link_estimates_them_and_plans(qtbot, open_page):
    document, page = open_page(planned(change_call(three_ships(), 2, load=0), (*CHEAPEST[:2], IDLE)))
    assert page.summary.sentence.text() == "2 of 3 ships leave on time."
    assert page.summary.sentence.property("role") == "warning"
    assert page.summary.details.text().startswith("1 ship has no counts yet and gets no crews.")
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        follow_link(page.summary.details)
    assert document.project.plan.allocation[2].any()
    assert page.summary.sentence.text() == "3 of 3 ships leave on time, if the estimates hold."
    assert page.summary.details.text().startswith("The counts of 1 ship are estimates.")


def test_a_typed_count_is_marked_kept_by_plan_and_released_in_one_step(qtbot, open_page):
    document, page = open_page(planned())
    grid = page.views.grid
    type_count(grid, 0, 2, "3")
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        page.start_plan()
    assert document.project.plan.allocation[0, 2] == 3
    assert count_colour(grid.viewport(), colours().text, cell_rect(grid, 0, 2).adjusted(3, 3, -20, -3)) > 10
    assert list(page.views.legend.marks()) == ["Pinned"]
    assert "Plan keeps 1 pin." in page.summary.details.text()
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


def waiting_ship(**changes):
    """It waits for twelve hours, which bends a rule."""
    project = change_call(with_rules(), 0, **changes)
    return replace(project, plan=planned_by_hand(project.case, {12: 1, 24: 0}))


def test_a_bend_is_listed_and_leads_to_its_ship_and_shift(open_page):
    document, page = open_page(waiting_ship())
    assert page.summary.details.text().startswith("A working rule is bent for Heron.")
    problems = page.views.problems
    assert problems.isVisible() and "waits 12 h for its first crane" in problems.problems[0].text
    QTest.mouseClick(problems.list.viewport(), LEFT, pos=QPoint(40, 10))
    assert (document.selected_call, document.selected_period) == (0, 0)


def test_whole_shifts_say_that_they_ignore_the_rules(open_page):
    project = with_rules()
    project = replace(project, terminal=replace(project.terminal, time_model=TimeModel.WHOLE_SHIFT))
    _document, page = open_page(planned(project, (IDLE, CHEAPEST[0])))
    assert page.summary.details.text().count("so the working rules are ignored.")
    assert "rules cost" not in page.summary.details.text()


def test_crews_stand_against_the_roster_shift_by_shift(open_page):
    crews = Crews(quay_crane=Crew(2)), Crews(quay_crane=Crew(1))
    shifts = Shift("First", time(0), crews=crews[0]), Shift("Second", time(12), crews=crews[1])
    project = change_fleet(
        three_ships(terminal=make_terminal(shifts=shifts)), 0, extra_cost_factor=1.5, name="QC"
    )
    document, page = open_page(planned(project))
    table = page.views.crews
    assert [cell.text() for cell in page.summary.cost.table[1][:3]] == ["QC", "6,000", "1,800"]
    page.views.tables.setCurrentIndex(0)
    table.selectAll()
    table.copy()
    rows = [line.split("\t") for line in QGuiApplication.clipboard().text().splitlines()]
    assert [row[:3] for row in rows] == [
        ["Shift", "QC · Planned", "QC · Rostered"],
        ["Mon 01-05 First", "1", "2"],
        ["Mon 01-05 Second", "2", "1"],
        ["Tue 01-06 First", "1", "2"],
    ]
    assert "1 rostered, 1 extra, 0 on standby" in table.table.index(1, 0).data(Qt.ItemDataRole.ToolTipRole)
    table.selectRow(1)
    assert document.selected_period == 1


def test_a_plain_terminal_sees_no_roster_no_ship_editor_and_no_rules(open_page):
    document, page = open_page(planned())
    document.select_call(0)
    assert page.views.crews.table.columnCount() == 3
    assert not (page.views.ship_bar.cranes.isVisible() or page.views.side.isVisible())
    assert "rules" not in page.summary.cost.details.text()


def test_a_ships_name_is_never_read_as_html(open_page):
    _document, page = open_page(waiting_ship(vessel="<a href='unpin-all'>x</a>"))
    page.summary.details.setSelection(0, 60)
    assert "<a href='unpin-all'>x</a>" in page.summary.details.selectedText()


def test_the_headline_keeps_to_two_lines_and_its_tooltip_has_the_rest(open_page):
    project = change_call(with_rules(), 0, vessel="MERIDIAN " * 30, counts_estimated=True)
    _document, page = open_page(replace(project, plan=planned_by_hand(project.case, {12: 1, 20: 0})))
    details = page.summary.details
    assert page.summary.height() < 3.5 * page.fontMetrics().height()
    assert details.shown[-1] == "…" and "Generations: 3" in details.toolTip()


def test_the_effort_is_chosen_among_the_options(open_page):
    document, page = open_page(three_ships())
    option(page, "Thorough").trigger()
    assert document.project.options.effort == "thorough"


@pytest.mark.parametrize(
    ("discharge", "said", "tone"),
    [(124, "Heron is about 24 minutes late", "warning"), (126, "1 ship is short by 6 containers", "bad")],
)
def test_a_ship_that_is_late_within_the_tolerance_is_amber(open_page, discharge, said, tone):
    project = change_call(with_rules(), 0, departure=at(12), discharge=discharge)
    _document, page = open_page(replace(project, plan=planned_by_hand(project.case, {0: 1, 12: 0})))
    assert page.summary.sentence.text().startswith(said)
    assert page.summary.sentence.property("role") == tone
    canvas = page.views.chart.canvas
    assert (count_colour(canvas, colours().bad_soft) > 1000) == (tone == "bad")
    assert (count_colour(canvas, colours().warning_soft) > 1000) == (tone == "warning")
    assert page.views.problems.problems[0].severity == (Severity.ERROR if tone == "bad" else Severity.WARNING)


def test_the_risk_follows_the_plan_and_leads_to_the_ship_most_at_risk(qtbot, open_page):
    document, page = open_page(planned(counts=[(2, 2, 4, 4, 3, 3)] * 3))
    risk = page.summary.risk
    qtbot.waitUntil(lambda: risk.value.text().endswith("%"), timeout=PATIENCE)
    before = risk.value.text()
    type_count(page.views.grid, 1, 1, "0")
    qtbot.waitUntil(lambda: risk.value.text() not in (before, "…"), timeout=PATIENCE)
    assert "Most at risk: Egret (" in risk.details.text()
    assert page.views.ships.table.rows[1].is_at_risk
    assert risk.name.text() == "Risk, if crews are added"
    risk.click()
    assert risk.popup.isVisible()
    risk.details.linkActivated.emit("1")
    assert (document.selected_call, document.undo_stack.count()) == (1, 1)
    document.edit("Edit", change_call(document.project, 0, discharge=99))
    assert not risk.isVisible()


def test_a_high_risk_is_marked(qtbot, open_page):
    tight = change_call(three_ships(), 1, discharge=480)  # all four cranes, for the whole stay
    _document, page = open_page(planned(tight, (CHEAPEST[0], (0, 4, 0, 4, 4, 0), CHEAPEST[2])))
    qtbot.waitUntil(lambda: page.summary.risk.value.text().startswith("▲"), timeout=PATIENCE)
    assert page.summary.risk.name.text() == "Risk: ships held up"


def test_the_reserve_stays_set_through_every_plan(qtbot, open_page):
    document, page = open_page(planned())
    option(page, "10 % reserve").trigger()
    reserve = document.project.studies.reserve
    for _again in range(2):
        with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
            page.start_plan()
        assert document.project.plan.shift_cost > CHEAPEST_COST
    assert document.project.studies.reserve == reserve == 10
    document.edit("Choose", with_reserve(document.project, 7.5))
    assert option(page, "7.5 % reserve").isChecked()


def test_nothing_but_the_search_is_worked_on_before_the_first_plan(qtbot, open_page, monkeypatch):
    running = []
    for name in ("rule_of_thumb", "plan_risk"):
        work = getattr(questions, name)
        monkeypatch.setattr(
            questions, name, lambda *a, work=work, **k: running.append(page.running) or work(*a, **k)
        )
    _document, page = open_page(three_ships())
    page.start_plan()
    qtbot.waitUntil(lambda: page.summary.risk.value.text().endswith("%"), timeout=PATIENCE)
    assert running == [False, False]


def test_a_plan_with_no_work_is_not_appraised(qtbot, open_page):
    project = Project(make_terminal(working_rules=USUAL_RULES), Schedule((make_call(discharge=0),)))
    _document, page = open_page(project)
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        page.start_plan()
    assert "no counts" in page.summary.details.text()
    assert not (page.summary.risk.isVisible() or page.views.search.isVisible())
