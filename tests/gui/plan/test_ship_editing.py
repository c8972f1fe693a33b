"""The Plan page with a plan by ship: setting cranes on the chart, pinning crews, and what is in view."""

from dataclasses import replace
from datetime import datetime, timedelta

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from builders import at, make_call
from gui_tools import LEFT, cell_rect, click_cell, press, type_count
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Vessel
from quayplan.core.project.project import Project
from quayplan.core.studies.reserve import add_reserve, with_reserve
from quayplan.gui.chart.scene import to_moment
from quayplan.gui.plan.ship_bar import VesselDialog
from ship_plans import three_at_the_quay

PATIENCE = 30_000  # milliseconds


def click_ship(page, call, button=LEFT):
    canvas = page.views.chart.canvas
    point = canvas.frame().box_rect(canvas.scene.box_of(call)).center().toPoint()
    canvas.setFocus()
    QTest.mouseClick(canvas, button, pos=point)
    return point


def steps_made(qtbot, document, count):
    qtbot.waitUntil(lambda: document.undo_stack.index() == count, timeout=PATIENCE)


def test_a_digit_sets_the_selected_ships_cranes_as_one_step(qtbot, open_page):
    document, page = open_page(before := three_at_the_quay())
    assert page.views.ship_bar.hint.text() == "Click a ship to set its cranes."
    click_ship(page, 0)
    press("6")
    steps_made(qtbot, document, 1)
    box = page.views.chart.canvas.scene.box_of(0)
    assert (box.counts, box.is_pinned, page.views.ship_bar.cranes.currentText()) == ("6", True, "6")
    assert page.summary.details.text().startswith("It takes crews from Egret.")
    assert page.views.ships.table.rows[0].texts[:4] == ("Heron", "A", "6", "Mon 01-05 04:00")
    assert document.undo_stack.undoText() == "Set the cranes of Heron"
    document.undo_stack.undo()
    assert document.project == before


def test_the_bar_and_the_menu_set_cranes_from_a_time_on(qtbot, open_page):
    document, page = open_page(three_at_the_quay())
    bar = page.views.ship_bar
    point = click_ship(page, 0)
    bar.since.setCurrentText("From Mon 01-05 03:00 on")
    bar.cranes.activated.emit(3)
    steps_made(qtbot, document, 1)
    assert page.views.chart.canvas.scene.box_of(0).counts == "2 → 3"
    assert bar.since.currentData() == at(3)

    page.views.chart.canvas.customContextMenuRequested.emit(point)
    menus = {menu.title(): menu for menu in page.views.chart.findChildren(QMenu)}
    menus["Cranes from Mon 01-05 06:00 on"].actions()[2].trigger()
    steps_made(qtbot, document, 2)
    assert page.views.chart.canvas.scene.box_of(0).counts == "2 → 3 → 2"


def test_space_pins_a_ship_plan_keeps_it_and_space_frees_it(qtbot, open_page):
    document, page = open_page(before := three_at_the_quay())
    click_ship(page, 1)
    press(Qt.Key.Key_Space)
    steps_made(qtbot, document, 1)
    assert page.summary.details.text().startswith("Plan keeps 1 pin.")
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        page.start_plan(afresh=True)
    assert document.project.plan.profiles[1] == before.plan.profiles[1]
    assert page.views.ship_bar.pin_action.text() == "Unpin"
    page.views.chart.canvas.setFocus()
    press(Qt.Key.Key_Space)
    qtbot.waitUntil(lambda: not document.project.ship_pins, timeout=PATIENCE)


def test_what_cannot_be_had_is_said_and_changes_nothing(qtbot, open_page):
    document, page = open_page(three_at_the_quay())
    click_ship(page, 0)
    press("9")
    qtbot.waitUntil(page.notice.isVisible)
    assert (page.notice.text(), document.undo_stack.count()) == ("The crane limit of Heron is 6.", 0)


def test_a_shifts_crews_are_typed_and_unpinned_and_counts_by_berth_are_not(qtbot, open_page):
    document, page = open_page(three_at_the_quay())
    crews = page.views.crews
    type_count(crews, 1, 0, "3")
    steps_made(qtbot, document, 1)
    assert [(pin.period_start, pin.count) for pin in document.project.crew_pins] == [(at(12), 3)]
    assert crews.table.index(1, 0).data(Qt.ItemDataRole.DecorationRole) is not None
    click_cell(crews, 1, 0)
    press(Qt.Key.Key_Space)
    steps_made(qtbot, document, 2)
    assert (document.project.crew_pins, crews.table.index(1, 0).data()) == ((), "1")
    page.views.tables.setCurrentIndex(1)
    type_count(page.views.grid, 0, 0, "5")
    assert cell_rect(page.views.grid, 0, 0).isValid() and document.undo_stack.count() == 2


def test_a_vessels_limit_is_remembered_from_the_chart(qtbot, open_page):
    document, page = open_page(three_at_the_quay())
    click_ship(page, 0)
    page.views.ship_bar.vessel_action.trigger()
    dialog = page.findChild(VesselDialog)
    dialog.limit.setValue(1)
    dialog.accept()
    steps_made(qtbot, document, 1)
    assert document.project.terminal.vessels == (Vessel("Heron", 1),)
    assert page.views.chart.canvas.scene.box_of(0).counts == "1"


def test_the_plans_shown_during_a_run_are_by_ship(qtbot, open_page):
    project = three_at_the_quay()
    _document, page = open_page(
        replace(project, plan=None, options=replace(project.options, generations=10**6))
    )
    page.start_plan()
    qtbot.waitUntil(lambda: page.runner.provisional is not None, timeout=PATIENCE)
    assert page.runner.provisional.spans is not None


def test_a_running_schedule_opens_on_the_next_48_hours_and_the_tables_follow(qtbot, open_page):
    now = datetime.now()
    days_ago = now.replace(hour=0, minute=0, second=0, microsecond=0) - timedelta(days=10) - at(0)
    calls = [make_call(12 * n, 12 * n + 10, vessel=f"Ship {n}") for n in range(60)]
    calls = [
        replace(call, arrival=call.arrival + days_ago, departure=call.departure + days_ago) for call in calls
    ]
    document, page = open_page(Project(three_at_the_quay().terminal, Schedule(tuple(calls))))
    span = page.views.chart.view.span
    assert now - timedelta(hours=1) < to_moment(span.start) < now
    assert abs(to_moment(span.end) - now - timedelta(hours=48)) < timedelta(minutes=10)
    running = document.project.case.period_at(now)
    qtbot.waitUntil(lambda: page.views.crews.rowAt(0) == running)
    assert page.views.ships.rowAt(0) in (running, running + 1)
    page.views.chart.view.pan(48)
    qtbot.waitUntil(lambda: page.views.crews.rowAt(0) == running + 4)


def test_a_change_keeps_the_plans_reserve(qtbot, open_page):
    project = with_reserve(three_at_the_quay(), 20)
    before = add_reserve(project.plan, 20)
    document, page = open_page(replace(project, plan=before))
    click_ship(page, 0)
    press("3")
    steps_made(qtbot, document, 1)
    after = document.project.current_plan
    assert after.origin.reserve == 20
    assert after.manned[1].tolist() == before.manned[1].tolist() != project.plan.manned[1].tolist()
