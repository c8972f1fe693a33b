import re
from dataclasses import fields, replace
from datetime import time
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from builders import at, make_call, make_terminal
from editor_tools import (
    CTRL,
    SHIFT,
    answer,
    cell,
    choose_from,
    click,
    click_cell,
    click_finding,
    groups_of,
    in_next_dialog,
    open_section,
    six_yards,
    turn_to,
    type_into,
    type_text,
)
from gui_tools import press, show
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.files.terminal_file import load_terminal, save_terminal
from quayplan.core.model.crews import Crew
from quayplan.core.model.orders import Ordering
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.split import split_over_yards
from quayplan.core.model.terminal import Berth, Equipment, Fleet, Outage, Shift, Terminal, TimeModel, YardKind
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.project.project import Project
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.terminal.page import TerminalPage

Key = Qt.Key


@pytest.fixture
def document():
    return Document(six_yards(assumed=True))


@pytest.fixture
def page(qtbot, document):
    return show(qtbot, TerminalPage(document), 1300, 640)


def type_entry(page, key, text):
    if key in ("name", "currency"):
        getattr(page, key).setFocus()
    else:
        turn_to(page, page.properties.entries[key]).setFocus()
    press(Key.Key_A, CTRL)
    type_text(text)


def test_build_a_two_berth_terminal_from_nothing_and_plan(page, document):
    document.reset(Project(starter_terminal(Schedule())))
    berths = open_section(page, "berths")
    click_cell(berths.table, 2, "name")
    click(berths.buttons["remove"])
    type_into(berths.table, 0, "name", "North")
    type_into(berths.table, 1, "name", "South", Key.Key_Tab)
    type_text("2")
    type_into(open_section(page, "equipment").table, 0, "moves_per_hour", "20")
    click(open_section(page, "shifts").buttons["two"])
    assert document.project.terminal.berths == (Berth("North"), Berth("South", 2))
    assert page.assumed.isVisible()

    schedule = Schedule((make_call(6, 18, 400, berth="South"),))  # ten hours between the margins
    plan = rule_of_thumb(replace(document.project, schedule=schedule).case)
    assert plan.units(Equipment.QUAY_CRANE).tolist() == [[0, 2]]
    assert not plan.unserved


def test_every_field_of_the_terminal_file_can_be_typed(page, document):
    for key, text in {
        "name": "Pier 7",
        "currency": "KRW",
        "max_cranes_per_vessel": "5",
        "start_margin_minutes": "30",
        "finish_margin_minutes": "45",
        "transshipment_share": "35",
    }.items():
        type_entry(page, key, text)
    QTest.keyClick(page.properties.ships.time_model, Key.Key_Down)
    for key, typed in {
        "yards": {"share": "2.5", "max_cranes": "4", "landside_moves_per_hour": "6"},
        "equipment": {"count": "9", "moves_per_hour": "30", "cost_per_hour": "1,200", "cost_per_move": "7"},
        "shifts": {"start": "0100", "cost_factor": "150", "productivity": "90", "landside_factor": "0"},
        "outages": {"units": "2", "end": "2026-01-08 00:00", "start": "2026-01-07 06:00"},
    }.items():
        for field, text in typed.items():
            type_into(open_section(page, key).table, 0, field, text)

    before = six_yards(assumed=True).terminal
    assert document.project.terminal == replace(
        before,
        name="Pier 7",
        currency="KRW",
        time_model=TimeModel.WHOLE_SHIFT,
        max_cranes_per_vessel=5,
        start_margin_minutes=30,
        finish_margin_minutes=45,
        transshipment_share=0.35,
        yards=(
            replace(before.yards[0], share=2.5, max_cranes=4, landside_moves_per_hour=6),
            *before.yards[1:],
        ),
        equipment=replace(before.equipment, quay_crane=Fleet(9, 30, 1200, 7)),
        shifts=(Shift("First", time(1), 1.5, 0.9, 0), before.shifts[1]),
        outages=(Outage(Equipment.YARD_CRANE, 2, at(54), at(72), "G2"),),
    )


def test_no_field_of_the_terminal_is_without_an_editor(page):
    tabs, rules = page.properties.sections, page.properties.rules
    shown = {*tabs, *page.properties.entries, *rules.ticks}
    shown |= {"name", "currency", "working_rules", "time_model", "ordering", "assumed"}
    assert {field.name for field in fields(Ordering)} == page.properties.ordering.entries.keys()
    assert {field.name for field in fields(Terminal)} <= shown
    assert {field.name for field in fields(WorkingRules)} <= rules.figures.keys() | rules.ticks.keys()
    columns = {key: {field.key for field in tab.table.rows.fields} for key, tab in tabs.items()}
    columns["equipment"] |= columns["extra_pay"]
    crews = {f"{kind}.{field.name}" for kind in Equipment for field in fields(Crew)}
    assert crews <= columns["crews"] & columns["calendar"]
    hints = get_type_hints(Terminal) | {"equipment": tuple[Fleet, ...]}
    for key in tabs.keys() - {"crews", "extra_pay"}:
        assert {field.name for field in fields(get_args(hints[key])[0])} - {"crews"} <= columns[key]


def test_a_choice_is_made_from_a_list(page, document):
    click_cell(open_section(page, "yards").table, 0, "kind")
    press(Key.Key_F2)
    press(Key.Key_Down)
    press(Key.Key_Return)
    assert document.project.terminal.yards[0].kind == YardKind.OUT


def test_a_wrong_value_stays_in_its_cell_to_be_put_right(page, document):
    table = open_section(page, "equipment").table
    type_into(table, 0, "count", "9x", Key.Key_Tab)
    assert table.message.isVisible()
    assert "“9x” is not a number" in table.message.text()
    assert QApplication.focusWidget().text() == "9x"
    assert not document.undo_stack.canUndo()
    press(Key.Key_Backspace)
    type_text("")
    assert document.project.terminal.equipment.quay_crane.count == 9
    assert not table.message.isVisible()


def test_a_wrong_value_can_be_left_by_escape_or_a_click(page, document):
    table = open_section(page, "berths").table
    type_into(table, 0, "name", "B")
    assert "already in use" in table.message.text()
    press(Key.Key_Escape)
    assert not table.message.isVisible()
    type_into(table, 0, "name", "B")
    type_into(table, 1, "max_cranes", "3")
    assert document.project.terminal.berths == (Berth("A"), Berth("B", 3))


def test_a_wrong_value_in_the_form_outlasts_other_edits(page, document):
    entry = page.properties.entries["transshipment_share"]
    type_entry(page, "transshipment_share", "120")
    type_entry(page, "name", "Pier 7")
    assert entry.text() == "120"
    assert "from 0 to 100, not 120. It is still 0." in entry.note.text()
    QTest.keyClick(entry, Key.Key_Escape)
    assert entry.text() == "0"


def test_an_assumed_terminal_says_so_until_it_is_confirmed(page, document):
    assert "assumed" in page.assumed.text()
    click(page.assumed.button)
    assert not document.project.terminal.assumed
    assert not page.assumed.isVisible()
    document.undo_stack.undo()
    assert page.assumed.isVisible()


def test_add_and_reorder_with_the_buttons(page, document):
    click(open_section(page, "berths").buttons["add"])
    click(page.properties.sections["berths"].buttons["earlier"])
    click(page.properties.sections["berths"].buttons["earlier"])
    assert document.project.terminal.berth_names == ("Berth 3", "A", "B")
    menu = open_section(page, "yards").buttons["add"].menu()
    menu.popup(page.pos())
    choose_from(menu, "Add Out yard")
    assert page.properties.sections["yards"].table.currentIndex().data() == "Out3"
    click(open_section(page, "outages").buttons["add"])
    assert document.project.terminal.outages[1] == Outage(Equipment.QUAY_CRANE, 1, at(0), at(12))


def test_removing_a_berth_in_use_asks_where_its_calls_go(page, document):
    berths, asked = open_section(page, "berths"), []
    click(berths.buttons["add"])
    click_cell(berths.table, 0, "name")
    in_next_dialog(lambda dialog: asked.append(dialog.text.text()))
    click(berths.buttons["remove"])
    assert "calls: 2, containers: 280" in asked[0]
    assert len(document.project.terminal.berths) == 3
    answer("Berth 3")
    click(berths.buttons["remove"])
    assert [call.berth for call in document.project.schedule.calls] == ["Berth 3", "B", "Berth 3"]


def test_removing_a_yard_or_a_group_in_use_asks_too(page, document):
    yards = open_section(page, "yards")
    click_cell(yards.table, 0, "name")
    answer("InOut1")
    click(yards.buttons["remove"])
    assert document.project.case.containers.sum(axis=0).tolist() == [70, 120, 90, 120, 0]
    groups = open_section(page, "yard_crane_groups")
    click_cell(groups.table, 1, "name")
    answer("G1")
    click(groups.buttons["remove"])
    assert document.project.terminal.outages[0].group == "G1"


def test_several_yards_go_with_one_question(page, document):
    yards = open_section(page, "yards")
    click_cell(yards.table, 0, "name")
    click_cell(yards.table, 3, "name", SHIFT)
    answer("InOut2")
    press(Key.Key_Delete)
    assert document.project.case.containers.tolist() == [[0, 160], [0, 120], [0, 120]]
    assert document.undo_stack.count() == 1


def test_a_pasted_list_of_yards_adds_the_rows_that_it_needs(page, document):
    click_cell(open_section(page, "yards").table, 5, "name")
    QApplication.clipboard().setText("A1\tIn\nA2\tout\nA3\tInOut\n")
    press(Key.Key_V, CTRL)
    pasted = [(yard.name, yard.kind) for yard in document.project.terminal.yards[5:]]
    assert pasted == [("A1", "in"), ("A2", "out"), ("A3", "inout")]


def test_the_last_berth_stays_and_the_page_says_why(page, document):
    document.reset(Project(make_terminal(berths=(Berth("A"),))))
    click_cell(open_section(page, "berths").table, 0, "name")
    press(Key.Key_Delete)
    assert page.notice.text() == "A terminal needs at least one berth."


def test_regroup_yard_cranes_and_see_the_plan_obey(page, document):
    click(open_section(page, "yard_crane_groups").buttons["row"])
    assert "whole fleet" in page.notice.text()
    type_into(open_section(page, "yard_crane_groups").table, 0, "cranes", "1")
    assert rule_of_thumb(document.project.case).units(Equipment.YARD_CRANE)[:, :2].sum(axis=1).max() == 1
    click(open_section(page, "yard_crane_groups").buttons["column"])
    assert rule_of_thumb(document.project.case).units(Equipment.YARD_CRANE)[:, :2].sum(axis=1).max() == 2


def test_a_groups_yards_can_be_ticked(page, document):
    tab = open_section(page, "yard_crane_groups")
    click_cell(tab.table, 0, "name")
    tab.members.setFocus()
    for key in (Key.Key_Home, Key.Key_Space, Key.Key_Down, Key.Key_Space):
        press(key)
    assert groups_of(document.project) == {"G1": {"In2", "Out1", "InOut1"}, "G2": {"In2", "Out2", "InOut2"}}


def test_a_warning_is_marked_in_place_and_leads_to_its_cell(page):
    assert not page.findings.isVisible()
    type_into(open_section(page, "yard_crane_groups").table, 0, "cranes", "5")
    click_finding(page.findings, "8 cranes together")
    table = page.properties.sections["equipment"].table
    assert table.isVisible()
    assert table.currentIndex() == cell(table, 2, "count")
    assert "the fleet has 6" in table.currentIndex().data(Qt.ItemDataRole.ToolTipRole)


def test_a_saved_terminal_serves_another_weeks_schedule(page, document, monkeypatch, tmp_path):
    path = tmp_path / "북항.json"
    monkeypatch.setattr(dialogs, "ask_save_path", lambda *_args: path)
    monkeypatch.setattr(dialogs, "ask_open_path", lambda *_args: path)
    kept = []
    page.terminal_kept.connect(kept.append)
    click_cell(open_section(page, "berths").table, 0, "max_cranes")
    press("3")
    page.save_terminal()
    saved = document.project.terminal
    assert saved.berths[0].max_cranes == 3
    assert load_terminal(path) == saved

    calls = (make_call(berth="T1"), make_call(berth="T2", yards=(("Block 9", 120),)))
    document.reset(Project(starter_terminal(Schedule(calls)), Schedule(calls)))
    answer("Use B", "Add it to the terminal", "Use In2")
    click(page.buttons["open"])
    assert document.project.terminal == replace(saved, berths=(*saved.berths, Berth("T2")))
    assert [call.berth for call in document.project.schedule.calls] == ["B", "T2"]
    assert document.project.schedule.calls[1].yards == (("In2", 120),)
    assert kept == [saved, document.project.terminal]
    assert document.undo_stack.count() == 1


def test_a_damaged_terminal_file_changes_nothing(page, document, monkeypatch, tmp_path):
    path, errors = tmp_path / "terminal.json", []
    save_terminal(make_terminal(), path)
    path.write_text(path.read_text(encoding="utf-8").replace('"berths"', '"births"'), encoding="utf-8")
    monkeypatch.setattr(dialogs, "show_error", lambda _parent, text: errors.append(text))
    page.open_terminal(path)
    assert "terminal.json" in errors[0]
    assert "births" in errors[0]
    assert not document.undo_stack.canUndo()


def test_the_manuals_example_is_a_terminal_file_and_splits_as_it_says(tmp_path):
    manual = (Path(__file__).parents[3] / "docs" / "terminal-file.md").read_text(encoding="utf-8")
    (tmp_path / "example.json").write_text(re.search(r"```json(.*?)```", manual, re.S)[1], encoding="utf-8")
    terminal = load_terminal(tmp_path / "example.json")
    assert split_over_yards(make_call(discharge=1000, load=600, restow=30), terminal) == [700, 420, 170, 340]
    assert all(f"`{field.name}`" in manual for field in fields(Terminal))
