from dataclasses import replace

import pytest
from PySide6.QtCore import QDate, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from builders import at, make_call
from editor_tools import (
    CTRL,
    SHIFT,
    answer,
    cell,
    click,
    click_cell,
    click_finding,
    in_next_dialog,
    six_yards,
    type_into,
    type_text,
)
from gui_tools import LEFT, press, show
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.schedule_edits import add_calls, change_call
from quayplan.gui.document import Document
from quayplan.gui.editing.clipboard import read_block
from quayplan.gui.schedule.calls_table import has_header
from quayplan.gui.schedule.page import SchedulePage
from quayplan.gui.today import clock

Key = Qt.Key
ROW = "Crane\tC7\tB\t2026-01-07 06:00\t2026-01-07 18:00\t1,200\t30\t\r\n"


@pytest.fixture
def document():
    return Document(six_yards())


@pytest.fixture
def page(qtbot, document):
    return show(qtbot, SchedulePage(document), 1300, 700)


def calls(document):
    return document.project.schedule.calls


def column(table, key):
    return [cell(table, row, key).data() for row in range(table.model().rowCount())]


def click_header(table, key):
    header, section = table.horizontalHeader(), table.rows.column_of(key)
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(section) + 15, 8))


def click_row(table, row, modifier=Qt.KeyboardModifier.NoModifier):
    header = table.verticalHeader()
    QTest.mouseClick(header.viewport(), LEFT, modifier, QPoint(4, header.sectionViewportPosition(row) + 9))
    table.setFocus()


def paste(text, modifiers=CTRL):
    QApplication.clipboard().setText(text)
    press(Key.Key_V, modifiers)


def test_typing_edits_a_call_and_undo_takes_it_back(page, document):
    type_into(page.table, 0, "discharge", "1,500", Key.Key_Tab)
    type_text("70")
    type_into(page.table, 0, "max_cranes", "3")
    assert (calls(document)[0].containers, calls(document)[0].max_cranes) == (1570, 3)
    assert column(page.table, "origin") == ["Edited", "", ""]
    document.undo_stack.setIndex(0)
    assert column(page.table, "containers") == ["160", "120", "120"]


def test_enter_goes_down_a_column_but_a_click_stays_where_it_is(page, document):
    type_into(page.table, 0, "restow", "1")
    type_text("2")
    press("3")
    click_cell(page.table, 0, "load")
    assert [call.restow for call in calls(document)] == [1, 2, 3]
    assert page.table.currentIndex() == cell(page.table, 0, "load")


def test_marked_only_follows_its_calls_when_others_are_deleted(page, document):
    document.edit(
        "Add", add_calls(document.project, [make_call(h, h + 9, 0, vessel=f"V{h}") for h in (40, 50)])
    )
    QTest.keyClick(page.tools.only_marked, Key.Key_Space)
    click_row(page.table, 0)
    click(page.tools.delete)
    assert column(page.table, "vessel") == ["V50"]
    document.undo_stack.undo()
    assert column(page.table, "vessel") == ["V40", "V50"]


def test_a_whole_split_is_pasted_from_a_column(page, document):
    click_cell(page.table, 0, "vessel")
    click_cell(page.split.table, 0, "count")
    paste("50\n10\n30\n")
    assert column(page.split.table, "count") == ["50", "10", "30", "70", "0", "0"]


def test_a_wrong_time_is_explained_at_its_cell(page, document):
    type_into(page.table, 1, "departure", "2026-01-05 11:00")
    assert page.table.message.text() == "The departure must be after the arrival."
    assert QApplication.focusWidget().text() == "2026-01-05 11:00"
    assert not document.undo_stack.canUndo()


def test_an_arrival_past_the_departure_takes_it_along_and_says_so(page, document):
    type_into(page.table, 0, "arrival", "2026-01-09 06:00")
    assert calls(document)[0].departure == at(4 * 24 + 18)
    assert page.table.message.isVisible()
    assert "2026-01-09 18:00" in page.table.message.text()


def test_add_a_call_under_a_filter_and_name_it(page, document):
    QTest.keyClicks(page.tools.search, "heron")
    click(page.tools.add)
    type_text("Crane")
    assert column(page.table, "vessel") == ["Heron", "Egret", "Stork", "Crane"]
    assert calls(document)[3].added_by_hand
    assert document.selected_call == 3


def test_sorted_rows_edit_and_delete_the_right_calls(page, document):
    click_header(page.table, "vessel")
    assert column(page.table, "vessel") == ["Egret", "Heron", "Stork"]
    type_into(page.table, 0, "vessel", "Wren")
    assert column(page.table, "vessel") == ["Wren", "Heron", "Stork"]
    click_row(page.table, 0)
    click_row(page.table, 2, CTRL)
    press(Key.Key_Delete)
    assert [call.vessel for call in document.project.schedule.removed] == ["Egret", "Stork"]
    assert column(page.table, "vessel") == ["Heron"]
    assert document.selected_call == 0


@pytest.mark.parametrize(
    ("key", "vessels"),
    [
        ("discharge", ["Stork", "Egret", "Heron"]),
        ("arrival", ["Heron", "Egret", "Stork"]),
        ("max_cranes", ["Egret", "Heron", "Stork"]),
    ],
)
def test_columns_sort_by_value(page, document, key, vessels):
    document.edit("Limit", change_call(document.project, 1, max_cranes=2))
    click_header(page.table, key)
    assert column(page.table, "vessel") == vessels


def test_delete_on_cells_empties_them(page, document):
    click_cell(page.table, 0, "discharge")
    click_cell(page.table, 2, "load", CTRL)
    press(Key.Key_Delete)
    assert [(call.discharge, call.load) for call in calls(document)] == [(0, 60), (90, 30), (0, 0)]


def test_a_filter_shows_some_calls_and_a_paste_touches_only_those(page, document):
    QTest.keyClicks(page.tools.search, "o a")
    assert column(page.table, "vessel") == ["Heron", "Stork"]
    assert page.tools.counts.text() == "2 of 3 calls shown"
    click_cell(page.table, 0, "discharge")
    paste("11\t12\r\n21\t22\r\n")
    assert [(call.discharge, call.load) for call in calls(document)] == [(11, 12), (90, 30), (21, 22)]
    assert document.undo_stack.count() == 1


def test_one_copied_cell_fills_the_selection(page, document):
    click_cell(page.table, 1, "berth")
    press(Key.Key_C, CTRL)
    click_cell(page.table, 0, "berth")
    click_cell(page.table, 2, "berth", SHIFT)
    press(Key.Key_V, CTRL)
    assert column(page.table, "berth") == ["B", "B", "B"]


def test_whole_rows_are_copied_and_pasted_as_new_calls(page, document):
    click_row(page.table, 0)
    press(Key.Key_C, CTRL)
    assert (
        QApplication.clipboard()
        .text()
        .startswith("Heron\tH1\tA\t2026-01-05 00:00\t2026-01-05 12:00\t100\t60")
    )
    press(Key.Key_V, CTRL | SHIFT)
    assert calls(document)[3] == replace(calls(document)[0], added_by_hand=True)


def test_rows_pasted_past_the_end_are_new_calls(page, document):
    click_row(page.table, 2)
    paste(ROW + ROW.replace("Crane", "Ibis"))
    assert column(page.table, "vessel") == ["Heron", "Egret", "Crane", "Ibis"]
    assert (calls(document)[3].arrival, calls(document)[3].containers) == (at(54), 1230)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ROW + ROW.replace("1,200", "many"), "Line 2, Discharge: “many”"),
        (ROW + ROW.replace("18:00", "05:00"), "Line 2: The departure"),
        ("One\r\nTwo\r\nThree\r\nFour\r\n", "Line 4: A new call needs"),
        (ROW.strip() + "\t" * 9 + "extra", "more columns"),
    ],
)
def test_a_paste_with_a_fault_changes_nothing_and_names_the_line(page, document, text, words):
    click_cell(page.table, 0, "vessel")
    paste(text)
    assert words in page.table.message.text()
    assert not document.undo_stack.canUndo()


def test_rows_with_a_header_go_through_the_importer(qtbot, page, document):
    click_cell(page.table, 0, "vessel")
    paste(
        "Berth\tVessel\tETB\tETD\tDischarge\tLoad\r\nB\tCrane\t2026-01-07 06:00\t2026-01-07 18:00\t40\t30\r\n"
    )
    qtbot.waitUntil(lambda: page.importer.preview is not None)
    click(page.importer.preview.import_button)
    assert column(page.table, "vessel") == ["Heron", "Egret", "Stork", "Crane"]
    assert "Calls added: 1" in page.notice.text()


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("선석 배정\t\t\n선명\t선석\t접안\nHeron\tT1\t2026/06/29 01:24\n", True),
        ("Vessel\tBerth\tETB\tETD\nHeron\tT1\t29 Jun\t30 Jun\n", True),
        (ROW + ROW, False),
        (ROW.replace("2026-01-07", "07/01/2026") * 2, False),
        ("Heron\tH1\tA\nEgret\tE1\tB\n", False),
        ("10\t20\t0\t\n30\t40\t0\t\n", False),
    ],
)
def test_a_header_is_told_from_cells(text, found):
    assert has_header(read_block(text)) == found


def test_an_empty_schedule_says_what_to_do_and_takes_a_paste(page, document):
    document.reset(replace(six_yards(), schedule=Schedule()))
    assert page.empty.isVisible()
    page.tools.add.setFocus()
    paste("just words")
    assert "A new call needs" in page.notice.text()
    paste(ROW)
    assert page.table.isVisible()
    assert column(page.table, "vessel") == ["Crane"]


def test_the_selection_is_shared_both_ways(page, document):
    click_cell(page.table, 2, "vessel")
    assert document.selected_call == 2
    QTest.keyClicks(page.tools.search, "stork")
    document.select_call(1)
    assert page.table.selected_calls() == [1]
    assert page.split.title.text() == "Egret · 120"


def test_a_split_is_typed_within_the_totals_and_reset(page, document):
    click_cell(page.table, 0, "vessel")
    type_into(page.split.table, 0, "count", "80")
    type_into(page.split.table, 1, "count", "10")
    assert column(page.split.table, "count") == ["80", "10", "30", "30", "5", "5"]
    type_into(page.split.table, 2, "count", "900")
    assert "totals come to 160" in page.split.table.message.text()
    press(Key.Key_Escape)
    click(page.split.reset)
    assert document.project == six_yards()


def test_totals_and_a_given_split_follow_each_other(page, document):
    type_into(page.table, 1, "discharge", "180")
    press(Key.Key_Up)
    assert column(page.split.table, "count")[:3] == ["140", "40", "30"]
    QTest.keyClick(page.split.keep_totals, Key.Key_Space)
    type_into(page.split.table, 3, "count", "25")
    assert (calls(document)[1].load, calls(document)[1].containers) == (55, 235)


def test_a_split_that_came_in_disagreeing_is_marked_and_can_be_settled(page, document):
    document.edit("Add", add_calls(document.project, [make_call(40, 52, 100, yards=(("In1", 90),))]))
    page.below.setCurrentWidget(page.findings)
    click_finding(page.findings, "add up to 90")
    click(page.split.warning.button)
    assert calls(document)[3].discharge == 90
    assert not page.findings.findings


def test_problems_are_marked_listed_and_lead_to_their_cell(page, document):
    added = [make_call(40, 41, 5000, vessel="<b>Big</b>"), make_call(50, 60, berth="OT"), make_call(1, 9, 0)]
    document.edit("Add", add_calls(document.project, added))
    assert page.below.tabText(1) == "Problems 2 · notes 2"
    QTest.keyClick(page.tools.only_marked, Key.Key_Space)
    assert column(page.table, "containers") == ["5,000", "120", "0"]
    page.below.setCurrentWidget(page.findings)
    click_finding(page.findings, "no berth “OT”")
    assert page.table.currentIndex() == cell(page.table, 1, "berth")
    assert not page.table.currentIndex().data(Qt.ItemDataRole.DecorationRole).isNull()
    assert "&lt;b&gt;" in cell(page.table, 0, "vessel").data(Qt.ItemDataRole.ToolTipRole)
    answer("Use B")
    click(page.banner.button)
    assert calls(document)[4].berth == "B"
    assert not page.banner.isVisible()


def test_a_schedule_too_long_for_one_plan_is_checked_and_can_be_cut_down(qtbot, page, document):
    years = tuple(make_call(48 * n, 48 * n + 12, min(n, 9), vessel=f"V{n}") for n in range(700))
    document.reset(replace(six_yards(), schedule=Schedule(years)))
    qtbot.waitUntil(lambda: len(page.findings.findings) == 1)
    assert "one plan holds up to 2,500" in page.banner.text()

    def keep_a_week(dialog):
        dialog.first.setDate(QDate(2026, 1, 7))
        dialog.last.setDate(QDate(2026, 1, 13))
        assert dialog.count.text() == "Calls kept: 4 of 700"
        click(dialog.keep)

    in_next_dialog(keep_a_week)
    click(page.banner.button)
    assert column(page.table, "vessel") == ["V1", "V2", "V3", "V4"]
    assert not page.banner.isVisible()


def test_a_hidden_page_catches_up_when_it_is_shown(page, document):
    page.hide()
    document.edit("Add", add_calls(document.project, [make_call(40, 52, vessel="Crane")]))
    document.select_call(3)
    page.show()
    assert page.table.selected_calls() == [3]
    assert page.split.title.text() == "Crane · 120"


def test_a_call_can_be_retyped_to_arrive_months_earlier(page, document):
    before = calls(document)[0]
    type_into(page.table, 0, "arrival", "2025-01-05 06:00")
    after = calls(document)[0]
    assert (after.arrival.year, after.departure - after.arrival) == (2025, before.departure - before.arrival)


@pytest.mark.parametrize(("hour", "top_row"), [(-5, 0), (305, 30), (5000, 0)])
def test_a_running_schedule_opens_on_the_ships_that_have_not_left(qtbot, monkeypatch, hour, top_row):
    monkeypatch.setattr(clock, "now", lambda: at(hour))
    schedule = Schedule(tuple(make_call(10 * n, 10 * n + 8, vessel=f"Tern {n}") for n in range(60)))
    page = show(qtbot, SchedulePage(Document(replace(six_yards(), schedule=schedule))), 1300, 700)
    assert page.table.rowAt(1) == top_row
