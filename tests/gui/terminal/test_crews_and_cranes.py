"""The Terminal page's rules, cranes, crews, calendar and outages, and how its tables take typing."""

from dataclasses import replace
from datetime import time

import pytest
from PySide6.QtCore import QDate, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCalendarWidget

from builders import at
from editor_tools import (
    CTRL,
    SHIFT,
    cell,
    click,
    click_cell,
    click_finding,
    groups_of,
    in_next_dialog,
    on_a_rail,
    open_section,
    paste,
    reach_of,
    six_yards,
    turn_to,
    type_into,
    type_text,
)
from gui_tools import LEFT, count_colour, press, show
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.terminal import Equipment, Outage, TimeModel
from quayplan.core.model.working_rules import USUAL_RULES, WorkingRules
from quayplan.gui.colours import colours
from quayplan.gui.document import Document
from quayplan.gui.terminal.map_layout import Item, Part
from quayplan.gui.terminal.page import TerminalPage

Key = Qt.Key


@pytest.fixture
def document():
    return Document(six_yards(outages=()))


@pytest.fixture
def page(qtbot, document):
    return show(qtbot, TerminalPage(document), 1300, 640)


def tick(box):
    QTest.mouseClick(box, LEFT, pos=QPoint(6, box.height() // 2))


def test_rules_and_hand_overs_are_ticked_and_keep_their_figures(page, document):
    rules = turn_to(page, page.properties.rules)
    assert not rules.figures["load_lead"].isEnabled()
    for box in rules.ticks.values():
        tick(box)
    assert (document.project.terminal.rules, document.project.terminal.handover_minutes) == (USUAL_RULES, 30)
    for key, typed in (("load_lead", "25"), ("wait_minutes", "0"), ("handover_minutes", "0")):
        rules.figures[key].setFocus()
        press(Key.Key_A, CTRL)
        type_text(typed)
    chosen = document.project.terminal
    assert (chosen.rules, chosen.handover_minutes) == (
        replace(USUAL_RULES, wait_minutes=0, load_lead=0.25),
        0,
    )
    for box in rules.ticks.values():
        tick(box)
    assert (document.project.terminal.working_rules, document.project.terminal.handover_minutes) == (
        WorkingRules(),
        None,
    )
    for box in rules.ticks.values():
        tick(box)
    assert document.project.terminal == chosen


def test_whole_shifts_are_said_to_ignore_the_rules(page, document):
    document.reset(six_yards(time_model=TimeModel.WHOLE_SHIFT))
    turn_to(page, page.properties.rules)
    assert "ignore the rules and hand-overs" in page.properties.rules.ignored.text()
    click(page.properties.rules.ignored.button)
    assert document.project.terminal.time_model == TimeModel.CLOCK
    assert not page.properties.rules.ignored.isVisible()


def test_crews_are_typed_down_a_column_and_too_many_are_marked(page, document):
    tab = open_section(page, "crews")
    type_into(tab.table, 0, "quay_crane.rostered", "3")
    type_text("5")
    type_into(tab.table, 0, "agv.most", "6")
    type_into(open_section(page, "extra_pay").table, 0, "extra_cost_factor", "150")
    terminal = document.project.terminal
    assert [shift.crews for shift in terminal.shifts] == [Crews(Crew(3), Crew(0, 6)), Crews(Crew(5))]
    assert terminal.equipment.quay_crane.extra_cost_factor == 1.5
    open_section(page, "berths")
    click_finding(page.findings, "5 crews are rostered")
    assert tab.isVisible() and tab.table.currentIndex() == cell(tab.table, 1, "quay_crane.rostered")


def test_a_calendar_is_filled_in_with_ticks_and_a_month(page, document):
    tab = open_section(page, "calendar")
    tab.buttons["add"].menu().actions()[0].trigger()
    type_text("125")
    type_into(tab.table, 0, "agv.rostered", "2")
    for box in (tab.weekdays.boxes["sat"], tab.shifts.boxes["First"], tab.shifts.boxes["Second"]):
        tick(box)
    assert page.notice.text() == "At least one shift is needed."
    assert tab.shifts.ticked == ("Second",)
    tab.add_date.menu().popup(page.pos())
    month = tab.add_date.menu().findChild(QCalendarWidget)
    assert month.selectedDate() == QDate(2026, 1, 5)
    month.clicked.emit(QDate(2026, 1, 7))
    entry = CalendarEntry(("sun", "2026-01-07"), ("Second",), 1.25, Crews(agv=Crew(2)))
    assert document.project.terminal.calendar == (entry,)
    shown = [cell(tab.table, 0, key).data() for key in ("days", "quay_crane.most", "agv.most")]
    assert shown == ["Sun, 2026-01-07", "As usual", "No limit"]


def test_a_fleets_name_is_used_all_over_the_page(page, document):
    equipment = open_section(page, "equipment").table
    type_into(equipment, 1, "name", "YT")
    type_text("RTG")
    click(open_section(page, "outages").buttons["add"])
    tabs = page.properties.sections
    models = [tab.table.rows for tab in tabs.values()]
    texts = [m.headerData(c, Qt.Orientation.Horizontal) for m in models for c in range(m.columnCount())]
    texts += [m.index(row, 0).data() for m in models for row in range(m.rowCount())]
    texts += [page.map.labels.lane, *(name for _kind, name in tabs["outages"].table.rows.fields[0].options())]
    assert not [text for text in texts if "AGV" in text or "Yard cranes" in text]
    assert {"YT\n(rostered)", "RTG", "YT"} <= set(texts)


def test_cranes_are_named_given_a_reach_and_drawn(qtbot, page, document):
    tab = open_section(page, "quay_cranes")
    assert (tab.table.rows.rowCount(), page.map.places.reaches) == (4, ())
    in_next_dialog(lambda dialog: dialog.accept())
    click(tab.buttons["name"])
    with qtbot.waitActive(page):
        page.activateWindow()
    click_cell(tab.table, 1, "last_berth")
    paste("A")
    assert reach_of(document.project) == {"QC101": "A", "QC102": "A", "QC103": "AB", "QC104": "AB"}
    places = page.map.places
    (_near, short), (_far, long) = places.reaches
    assert short.right() < places.berths[1].left() < long.right() and not short.intersects(long)
    assert all(count_colour(page.map, colours().series[0], rect.toRect()) for rect in places.cranes)

    open_section(page, "berths")
    QTest.mouseClick(page.map, LEFT, pos=places.rect_of(Item(Part.CRANE, 2)).center().toPoint())
    assert tab.isVisible() and tab.table.selected_rows() == [2]
    QTest.keyClick(page.map, Key.Key_Delete)
    assert document.project.terminal.crane_names == ("QC101", "QC102", "QC104")


def test_removing_a_crane_says_that_its_outages_went(page, document):
    document.reset(on_a_rail())
    click_cell(open_section(page, "quay_cranes").table, 1, "name")
    press(Key.Key_Delete)
    assert "outages are removed" in page.notice.text()


def test_enter_moves_down_whether_or_not_anything_was_typed(page, document):
    table = open_section(page, "yards").table
    type_into(table, 0, "share", "2")
    press(Key.Key_Return)
    type_text("3")
    assert [yard.share for yard in document.project.terminal.yards[:4]] == [2, 1, 3, 1]
    press(Key.Key_Return, SHIFT)
    assert table.currentIndex() == cell(table, 2, "share")


def test_outages_are_pasted_into_the_empty_table_with_their_titles(page, document):
    open_section(page, "outages").table.setFocus()
    paste(
        "Equipment\tUnits out\tStarts\tEnds\tGroup\tCrane\tStuck at\r\n"
        "QC\t1\t2026-01-06 00:00\t2026-01-06 08:00\t\t2\tA\r\n"
        "Yard cranes\t2\t2026-01-01 00:00\t2026-01-02 00:00\tG1\t\t\r\n"
    )
    assert document.project.terminal.outages == (
        Outage(Equipment.QUAY_CRANE, 1, at(24), at(32), None, "2", "A"),
        Outage(Equipment.YARD_CRANE, 2, at(-96), at(-72), "G1"),
    )
    assert document.undo_stack.count() == 1


def test_a_paste_with_a_wrong_line_names_it_and_changes_nothing(page, document):
    table = open_section(page, "outages").table
    table.setFocus()
    paste("YT\t1\t2026-01-06 00:00\t2026-01-06 08:00\nYT\t1\t2026-01-06 09:00\t2026-01-06 08:00\n")
    assert "Line 2: An outage must end after" in table.message.text()
    assert not document.undo_stack.canUndo()


def test_every_other_table_takes_several_rows(page, document):
    for key, first, text in (
        ("berths", "name", "A\t3\nB\t\nC\t2"),
        ("yard_crane_groups", "name", "G1\t2\tIn1, in2\nG2\t2\tOut1\nG3\t2\t"),
        ("equipment", "name", "QC\t4\nYT\t20\nRTG\t6"),
        ("shifts", "name", "Late\t12:00\nEarly\t06:00\nNight\t00:00"),
        ("quay_cranes", "name", "2\t\tA\n3\tA\tB\n4\tB\t\n5\tC\tC\n6\tC\tC"),
        ("crews", "quay_crane.rostered", "3\t4\n2\t\n1\t1"),
        ("calendar", None, "Sat, Sun\t\t125\n2026-01-06\tlate, night\t200\t0\t1"),
    ):
        table = open_section(page, key).table
        click_cell(table, 0, first) if first else table.setFocus()
        paste(text)
        assert not table.message.isVisible(), table.message.text()
    terminal = document.project.terminal
    assert groups_of(document.project) == {"G1": {"In1", "In2"}, "G2": {"Out1"}, "G3": set()}
    assert (terminal.label(Equipment.AGV), terminal.equipment.agv.count) == ("YT", 20)
    assert reach_of(document.project) == {"2": "A", "3": "AB", "4": "BC", "5": "C", "6": "C"}
    assert [(shift.start, shift.crews.quay_crane) for shift in terminal.shifts] == [
        (time(12), Crew(3, 4)),
        (time(6), Crew(2)),
        (time(0), Crew(1, 1)),
    ]
    holiday = CalendarEntry(("2026-01-06",), ("Late", "Night"), 2, Crews(Crew(0, 1)))
    assert terminal.calendar == (CalendarEntry(("sat", "sun"), None, 1.25), holiday)


def test_a_calendar_that_is_copied_and_pasted_comes_back_the_same(page, document):
    calendar = (
        CalendarEntry(("sun",), ("First",), 2, Crews(Crew(), None, Crew(1, 2))),
        CalendarEntry(("mon",)),
    )
    document.reset(six_yards(calendar=calendar))
    table = open_section(page, "calendar").table
    table.selectAll()
    table.copy()
    document.edit("Empty", replace(document.project, terminal=six_yards().terminal))
    table.paste()
    assert document.project.terminal.calendar == calendar


@pytest.mark.parametrize(
    ("typed", "shown"), [("250.5", "250.50"), ("250", "250"), ("0.125", "0.125"), ("1250.5", "1,250.5")]
)
def test_a_cost_is_spelt_as_in_the_workbook_with_no_digit_hidden(page, typed, shown):
    table = open_section(page, "equipment").table
    type_into(table, 0, "cost_per_hour", typed)
    assert cell(table, 0, "cost_per_hour").data() == shown
