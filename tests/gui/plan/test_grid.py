from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from builders import at
from gui_tools import (
    CHEAPEST,
    CHEAPEST_COST,
    LEFT,
    cell_rect,
    click_cell,
    click_problem,
    count_colour,
    pixels,
    planned,
    press,
    three_ships,
    type_count,
)
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.plan import Origin
from quayplan.core.project.pins import pin
from quayplan.core.project.schedule_edits import delete_calls
from quayplan.gui.colours import colours
from quayplan.gui.widgets import commit_typing

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def counts(document):
    return document.project.plan.allocation.tolist()


def pins(document):
    return document.project.case.cells(document.project.pins)


def shown(grid):
    table = grid.table
    return [[table.index(t, c).data() for c in range(table.columnCount())] for t in range(table.rowCount())]


def test_typing_a_count_shows_the_cost_and_the_ship_now_short(qtbot, open_page):
    document, page = open_page(planned())
    type_count(page.views.grid, 1, 1, "1")
    qtbot.waitUntil(lambda: counts(document)[1][1] == 1)
    assert page.summary.sentence.text() == "1 ship is short by 120 containers: Egret (120)."
    assert page.summary.details.text().startswith(
        "Your change takes 1,320 off the shift cost. AGVs changed to match, from 2 to 1. Now short: Egret."
    )
    assert page.summary.cost.value.text() == "5,880"
    assert page.views.grid.currentIndex().row() == 2
    document.undo_stack.undo()
    assert document.project == planned()
    assert "Your change" not in page.summary.details.text()


def test_a_broken_limit_is_marked_and_leads_to_its_cell(qtbot, open_page):
    document, page = open_page(planned())
    grid, problems = page.views.grid, page.views.problems.list
    type_count(grid, 1, 3, "12")
    qtbot.waitUntil(lambda: counts(document)[1][3] == 12)
    assert page.summary.sentence.text() == "This plan breaks a limit."
    assert "AGVs: 12 planned, 8 available." in page.summary.details.text()
    assert count_colour(grid.viewport(), colours().bad_soft, cell_rect(grid, 1, 3)) > 200
    assert problems.isVisible()
    click_problem(page, 0)
    assert [(index.row(), index.column()) for index in grid.selectedIndexes()] == [(1, 2), (1, 3)]


@pytest.mark.parametrize("typed", ["x", "-1", "2.5", "99999"])
def test_what_is_no_count_is_refused_with_its_cell(open_page, typed):
    document, page = open_page(planned())
    type_count(page.views.grid, 0, 2, typed)
    assert page.notice.isVisible()
    assert page.notice.text().startswith("Mon 01-05 First · AGVs · A: ")
    assert (document.undo_stack.count(), shown(page.views.grid)[0][2]) == (0, "1")


def test_quick_typing_loses_nothing(qtbot, open_page):
    document, page = open_page(planned())
    type_count(page.views.grid, 0, 2, "3")
    press("1")
    qtbot.waitUntil(lambda: counts(document)[0][2] == 3)  # it arrives while the next cell is being typed
    for key in ("0", Qt.Key.Key_Tab):
        press(key)
    type_count(page.views.grid, 2, 2, "4")
    qtbot.waitUntil(lambda: document.undo_stack.count() == 3)
    assert [row[2] for row in counts(document)] == [3, 10, 4]


def test_leaving_a_cell_puts_its_count_in_the_project_at_once(open_page):
    document, page = open_page(planned())
    click_cell(page.views.grid, 0, 2)
    press("3")
    commit_typing()
    assert counts(document)[0][2] == 3


def test_copy_and_paste_are_blocks_and_one_step(qtbot, open_page):
    document, page = open_page(planned())
    grid = page.views.grid
    click_cell(grid, 0, 0)
    click_cell(grid, 1, 1, SHIFT)
    press("c", CTRL)
    assert QGuiApplication.clipboard().text() == "1\t0\n0\t2\n"
    click_cell(grid, 1, 2)
    press("v", CTRL)
    qtbot.waitUntil(lambda: document.undo_stack.count() == 1)
    assert [row[2:4] for row in counts(document)] == [[1, 0], [1, 0], [0, 2]]


def test_one_pasted_cell_fills_the_selection_and_delete_empties_it(qtbot, open_page):
    document, page = open_page(planned())
    click_cell(page.views.grid, 0, 4)
    click_cell(page.views.grid, 2, 4, SHIFT)
    QGuiApplication.clipboard().setText("3\r\n")
    press("v", CTRL)
    qtbot.waitUntil(lambda: [row[4] for row in counts(document)] == [3, 3, 3])
    press(Qt.Key.Key_Delete)
    qtbot.waitUntil(lambda: [row[4] for row in counts(document)] == [0, 0, 0])


@pytest.mark.parametrize(("block", "why"), [("2\tmany", "“many”"), ("1\t1\t1", "does not fit")])
def test_a_bad_block_changes_nothing(open_page, block, why):
    _document, page = open_page(planned())
    before = shown(page.views.grid)
    click_cell(page.views.grid, 0, 4)
    QGuiApplication.clipboard().setText(block)
    press("v", CTRL)
    assert why in page.notice.text()
    assert shown(page.views.grid) == before


def test_space_pins_cells_and_whole_shifts_and_draws_a_pin(open_page):
    document, page = open_page(planned())
    grid = page.views.grid
    corner = cell_rect(grid, 1, 1).adjusted(3, 3, -20, -3)
    click_cell(grid, 1, 1)
    assert count_colour(grid.viewport(), colours().text, corner) == 0
    press(Qt.Key.Key_Space)
    assert pins(document) == {(1, 1): 2}
    assert count_colour(grid.viewport(), colours().text, corner) > 10
    grid.selectRow(1)
    press(Qt.Key.Key_Space)
    assert pins(document) == {(1, c): count for c, count in enumerate(CHEAPEST[1])}
    assert page.summary.details.text().startswith("Plan keeps 6 pins. Unpin all")
    press(Qt.Key.Key_Space)
    assert document.project == planned()


def test_unpinning_takes_back_the_word_optimal(open_page):
    origin = Origin("exact", lower_bound=CHEAPEST_COST, proven=True)
    _document, page = open_page(planned(pin(three_ships(), {(0, 0): 1}), origin=origin))
    assert "Optimal" in page.summary.details.text()
    page.bar.unpin_all_action.trigger()
    assert "Optimal" not in page.summary.details.text()


def test_before_a_plan_a_typed_count_is_a_pin(open_page):
    document, page = open_page(three_ships())
    type_count(page.views.grid, 2, 0, "3")
    assert pins(document) == {(2, 0): 3}
    press(Qt.Key.Key_Delete)
    assert pins(document) == {}


def test_busier_cells_are_darker(open_page):
    _document, page = open_page(planned(counts=(CHEAPEST[0], CHEAPEST[1], (4, 0, 1, 0, 0, 1))))
    grid = page.views.grid
    full, quarter, empty = (pixels(grid.viewport(), cell_rect(grid, t, 0))[4, 4].sum() for t in (0, 2, 1))
    assert full < quarter < empty


def test_an_old_plan_stays_on_its_own_dates(open_page):
    document, page = open_page(planned())
    document.edit("Delete", delete_calls(document.project, [0]))
    assert shown(page.views.grid) == [list(map(str, row)) for row in CHEAPEST[1:]]
    assert "out of date" in page.summary.sentence.text()


def test_shifts_before_a_replan_are_locked(open_page):
    project = three_ships()
    old = tuple(
        Pin(c.equipment, c.place, at(0), n)
        for c, n in zip(project.terminal.resources, CHEAPEST[0], strict=True)
    )
    document, page = open_page(planned(replace(project, replan=Replan(at(6), old, at(36)))))
    grid = page.views.grid
    type_count(grid, 0, 0, "3")
    press(Qt.Key.Key_Space)
    assert QApplication.focusWidget() is grid
    QGuiApplication.clipboard().setText("3")
    press("v", CTRL)
    assert "before the re-planning time" in page.notice.text()
    assert (document.undo_stack.count(), shown(grid)[0][0]) == (0, "1")


def test_the_grid_the_chart_and_the_map_share_the_selection(open_page):
    document, page = open_page(planned())
    views = page.views
    click_cell(views.grid, 2, 0)
    assert (document.selected_period, document.selected_call) == (2, 2)
    frame = views.chart.canvas.frame()
    QTest.mouseClick(
        views.chart.canvas, LEFT, pos=frame.between(at(12), at(24), frame.header).center().toPoint()
    )
    assert views.grid.currentIndex().row() == 1
    views.show_chart(views.map)
    assert views.map.title.text().startswith("Mon 01-05 Second")
