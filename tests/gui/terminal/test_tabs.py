"""The Terminal page's four tabs: what a newcomer meets, and what stays out of the way."""

from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPushButton

from builders import make_call
from editor_tools import (
    CTRL,
    click,
    click_cell,
    click_finding,
    in_next_dialog,
    open_section,
    paste,
    six_yards,
    turn_to,
    type_into,
    type_text,
)
from gui_tools import press, show
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Equipment, Vessel, Yard, YardKind
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project
from quayplan.gui.document import Document
from quayplan.gui.terminal.page import TerminalPage

Key = Qt.Key


@pytest.fixture
def document():
    return Document(six_yards(outages=()))


@pytest.fixture
def page(qtbot, document):
    return show(qtbot, TerminalPage(document), 1300, 640)


def offered(section):
    return {name for name, button in section.buttons.items() if button.isVisible()}


def test_a_newcomer_describes_a_terminal_in_fifteen_actions(page, document):
    """An action is a value that is typed or pasted, or a click on a tab or a button."""
    schedule = Schedule(tuple(make_call(berth=berth) for berth in ("1B", "2B", "3B", "4B")))
    document.reset(Project(starter_terminal(schedule), schedule))
    fleets, yards, groups, shifts, crews = (
        page.properties.sections[key]
        for key in ("equipment", "yards", "yard_crane_groups", "shifts", "crews")
    )
    blocks = [f"{number}{row}" for row in ("A\tIn", "C\tOut") for number in range(1, 8)]

    def type_name():
        page.name.setFocus()
        press(Key.Key_A, CTRL)
        type_text("Pier 7")

    def paste_blocks():
        click_cell(yards.table, 0, "name")
        paste("\n".join(blocks))

    actions = [
        type_name,
        lambda: type_into(fleets.table, 0, "count", "14"),
        lambda: type_text("96"),
        lambda: type_text("48"),
        lambda: type_into(fleets.table, 0, "moves_per_hour", "30"),
        lambda: type_into(fleets.table, 0, "cost_per_hour", "280000"),
        lambda: type_text("32000"),
        lambda: type_text("45000"),
        lambda: turn_to(page, yards),
        paste_blocks,
        lambda: click(groups.buttons["column"]),
        lambda: turn_to(page, shifts),
        lambda: click(shifts.buttons["two"]),
        lambda: type_into(crews.table, 0, "quay_crane.rostered", "9"),
        lambda: type_text("8"),
    ]
    for action in actions:
        action()
    terminal = document.project.terminal
    assert len(actions) <= 15
    assert (terminal.name, terminal.assumed) == ("Pier 7", False)
    assert [terminal.equipment[kind].count for kind in Equipment] == [14, 96, 48]
    assert [group.yards for group in terminal.yard_crane_groups] == [(f"{n}A", f"{n}C") for n in range(1, 8)]
    assert [shift.crews.quay_crane.rostered for shift in terminal.shifts] == [9, 8]


def test_every_number_says_what_is_usual(page):
    properties = page.properties
    columns = [field for section in properties.sections.values() for field in section.table.rows.fields]
    helps = [field.help for field in columns if field.numeric and field.editable]
    names = ("addressee", "other_berths")
    helps += [entry.note.text() for key, entry in properties.entries.items() if key not in names]
    helps += [box.accessibleDescription() for box in properties.rules.figures.values()]
    assert len(helps) > 30
    assert [text for text in helps if "Usual: " not in text] == []
    click_cell(open_section(page, "equipment").table, 0, "moves_per_hour")
    assert page.explanation.text().startswith("Rate: Of one unit. Usual: 28")


def test_buttons_show_only_where_they_apply(page):
    berths = open_section(page, "berths")
    assert offered(berths) == {"add"}
    click_cell(berths.table, 0, "name")
    assert offered(berths) == {"add", "remove", "later"}
    click_cell(open_section(page, "equipment").table, 0, "count")
    assert offered(berths) == {"add"}
    assert offered(open_section(page, "shifts")) == {"add", "three"}
    assert not page.map.isVisible()
    assert all(button.isEnabled() for button in page.findChildren(QPushButton) if button.isVisible())


def test_an_optional_list_is_folded_until_it_is_used(page, document):
    outages = page.properties.sections["outages"]
    assert outages.isVisible() and not outages.table.isVisible()
    click(outages.buttons["add"])
    assert outages.table.isVisible()
    document.reset(six_yards(outages=()))
    assert not outages.table.isVisible()
    document.reset(six_yards())
    assert outages.table.isVisible()


def test_a_row_far_down_a_tab_is_scrolled_into_view(page, document):
    yards = tuple(Yard(f"Block {number}", YardKind.IN) for number in range(30))
    document.reset(six_yards(yards=yards, yard_crane_groups=(), outages=()))
    groups = turn_to(page, page.properties.sections["yard_crane_groups"])
    click(groups.buttons["add"])
    QApplication.processEvents()
    row = groups.table.visualRect(groups.table.currentIndex())
    assert groups.table.viewport().visibleRegion().contains(row.center())


def test_the_tab_key_leads_on_from_a_tables_last_cell(page):
    fleets = open_section(page, "equipment").table
    click_cell(fleets, 2, "cost_per_hour")
    press(Key.Key_Tab)
    assert fleets.hasFocus()
    press(Key.Key_Tab)
    assert not fleets.hasFocus()


def test_a_vessel_of_the_schedule_gets_its_own_limit_and_rate(qtbot, page, document):
    vessels = turn_to(page, page.properties.sections["vessels"])
    names = []
    in_next_dialog(lambda dialog: (names.extend(dialog.comboBoxItems()), dialog.accept()))
    click(vessels.buttons["add"])
    page.activateWindow()
    qtbot.waitUntil(vessels.table.hasFocus)
    type_text("2")
    type_into(vessels.table, 0, "moves_per_hour", "24")
    assert names == ["Egret", "Heron", "Stork"]
    assert document.project.terminal.vessels == (Vessel("Egret", 2, 24),)
    assert document.project.case.crane_limit(document.project.schedule.calls[1]) == 2


def test_vessels_are_pasted_and_removed_and_none_is_listed_twice(page, document):
    table = open_section(page, "vessels").table
    table.setFocus()
    paste("Heron\t3\t\nTern\t\t25\n")
    type_into(table, 1, "name", "HERON")
    assert "already in use" in table.message.text()
    press(Key.Key_Escape)
    click_cell(table, 0, "name")
    press(Key.Key_Delete)
    assert document.project.terminal.vessels == (Vessel("Tern", None, 25),)


def test_a_released_project_with_repeated_fleet_names_opens_and_can_be_mended(page, document):
    document.reset(load_project(Path(__file__).parents[2] / "fixtures" / "format2-by-hand.quayplan"))
    click_finding(page.findings, "Another fleet has this name")
    type_text("RTG")
    assert [document.project.terminal.label(kind) for kind in Equipment] == ["Quay cranes", "Gear", "RTG"]
