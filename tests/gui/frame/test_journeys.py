"""Whole pieces of work in the real window, by clicks and keys."""

from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt

from editor_tools import click_cell, open_section, six_yards, type_into
from gui_tools import count_colour, press, type_count
from quayplan.core.check import check
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.text import timestamp
from quayplan.gui.colours import colours
from quayplan.gui.frame.step_bar import Step


def go_to(window, user, step):
    user.click(window.workspace.bar.buttons[step])
    return window.workspace.page(step)


def terminal_tab(window, user, key):
    return open_section(go_to(window, user, Step.TERMINAL), key)


@pytest.fixture
def plan_by(qtbot, window, user):
    def run(button):
        with qtbot.waitSignal(window.workspace.plan_page.runner.finished, timeout=60_000):
            user.click(button)
        project = window.document.project
        assert not project.is_out_of_date(project.plan) and not check(project.plan)
        return project.plan

    return run


def test_from_a_schedule_file_to_the_workbook(qtbot, window, user, plan_by, tmp_path):
    onward = window.workspace.bar.next_button
    rows = SAMPLES[0].schedule_path.read_bytes().splitlines(keepends=True)
    (tmp_path / "two days.csv").write_bytes(b"".join(rows[:6]))
    user.open(window, tmp_path / "two days.csv")
    window.document.edit(
        "Short search", replace(window.document.project, options=SolveOptions(generations=3))
    )
    plan = plan_by(onward)

    page = window.workspace.plan_page
    assert "All 5 ships leave on time." in page.summary.sentence.text()
    plot = page.views.search.plot
    below_legend = plot.rect().adjusted(0, plot.height() // 8, 0, 0)
    assert count_colour(plot, colours().series[0], below_legend) > 20

    user.click(onward)
    user.files.append(tmp_path / "plan.xlsx")
    with qtbot.waitSignal(window.workspace.export_page.saver.saved, timeout=60_000):
        user.click(window.workspace.export_page.workbook_button)
    book = load_workbook(tmp_path / "plan.xlsx")
    summary = [value for row in book["Summary"].values for value in row]
    assert any("All 5 ships leave on time." in str(value) for value in summary)
    assert pytest.approx(plan.shift_cost) in summary
    rows = [[v or 0 for v in row] for row in book["Allocation"].values]
    for counts in plan.allocation.tolist():
        assert any(row[i : i + len(counts)] == counts for row in rows for i in range(len(row)))
    assert sum(name[:2].isdigit() for name in book.sheetnames) == 3  # the next day's
    assert user.told == []


def test_build_a_two_berth_terminal_from_nothing_and_plan(window, user, plan_by):
    user.click(window.welcome.new_button)
    berths = terminal_tab(window, user, "berths")
    click_cell(berths.table, 2, "name")
    user.click(berths.buttons["remove"])
    for row, name in enumerate(("North", "South")):
        type_into(berths.table, row, "name", name)
    fleets = terminal_tab(window, user, "equipment").table
    type_into(fleets, 0, "count", "2")
    type_into(fleets, 0, "moves_per_hour", "25")
    user.click(terminal_tab(window, user, "shifts").buttons["two"])

    user.click(window.workspace.bar.next_button)
    schedule = window.workspace.page(Step.SCHEDULE)
    user.click(schedule.tools.add)
    press(Qt.Key.Key_Escape)
    start = window.document.project.terminal.shifts[0].start
    arrival = datetime.combine(date.today() + timedelta(days=3), start)
    for key, text in (
        ("vessel", "Heron"),
        ("arrival", timestamp(arrival)),
        ("departure", timestamp(arrival + timedelta(days=1))),
        ("discharge", "600"),
        ("load", "500"),
    ):
        type_into(schedule.table, 0, key, text)

    plan = plan_by(window.workspace.bar.next_button)
    assert plan.case.terminal.berth_names == ("North", "South") and plan.case.terminal.assumed
    # 1,100 moves in 24 hours at 25 an hour take both cranes in both shifts.
    assert plan.units(Equipment.QUAY_CRANE).tolist() == [[2, 0], [2, 0]]
    assert not plan.unserved


def test_regroup_yard_cranes_and_see_the_plan_obey(window, user, plan_by, tmp_path):
    save_project(six_yards(), tmp_path / "six.quayplan")
    window.open_path(tmp_path / "six.quayplan")
    first = plan_by(window.workspace.bar.next_button)
    assert first.units(Equipment.YARD_CRANE)[:, :2].sum(axis=1).max() == 2 and not first.unserved

    user.click(terminal_tab(window, user, "yard_crane_groups").buttons["row"])
    type_into(terminal_tab(window, user, "yard_crane_groups").table, 0, "cranes", "1")
    project = window.document.project
    assert project.terminal.yard_crane_groups[0].yards == ("In1", "In2")
    assert project.is_out_of_date(first)

    second = plan_by(window.workspace.bar.next_button)
    assert second.units(Equipment.YARD_CRANE)[:, :2].sum(axis=1).max() == 1
    # The one crane of the In yards serves the fuller: Heron leaves 50 in the other, and Egret 20.
    assert second.short_calls == {0: 50, 1: 20}
    assert "short by 50" in window.workspace.plan_page.views.problems.problems[0].text


def test_pin_replan_save_and_reopen(qtbot, new_window, window, user, plan_by, planned_file, tmp_path):
    window.open_path(planned_file)
    page = window.workspace.plan_page
    type_count(page.views.grid, 0, 0, "1")
    qtbot.waitUntil(lambda: "Heron" in page.summary.sentence.text())  # it falls short
    pinned = plan_by(page.bar.plan_button)
    assert [pin.count for pin in pinned.case.pins] == [1]
    # Heron's 500 moves take five crane shifts, so the second shift makes up for the first.
    assert pinned.allocation[:2, 0].tolist() == [1, 4] and not pinned.unserved

    user.files.append(tmp_path / "고정.quayplan")
    user.press(window, "Ctrl+Shift+S")
    assert window.close() and user.told == []
    later = new_window()
    user.click(later.welcome.recent_buttons[0])
    assert later.document.project == window.document.project == load_project(tmp_path / "고정.quayplan")
    assert later.workspace.step == Step.PLAN and not later.isWindowModified()
