"""Assumed berths and estimated counts on the Schedule page."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QInputDialog

from builders import make_terminal
from editor_tools import cell, click_cell, type_into
from gui_tools import show
from quayplan.core.project.pasted_guesses import paste_calls
from quayplan.core.project.place_edits import mend_row
from quayplan.core.project.project import Project
from quayplan.core.reading.mend import Draft
from quayplan.gui.document import Document
from quayplan.gui.schedule.page import SchedulePage
from schedule_forms import HEADER, HERON, read_lines

STAY = "2026-06-29 08:00,2026-06-29 18:00"


def project_of(*lines):
    terminal = make_terminal(max_cranes_per_vessel=6)
    return Project(terminal=terminal, schedule=read_lines(*lines, terminal=terminal).schedule)


@pytest.fixture
def document():
    return Document(project_of(f"{HEADER},LOA", f"Heron,A,{STAY},100,300,", f"Tern,,{STAY},,,170"))


@pytest.fixture
def page(qtbot, document):
    return show(qtbot, SchedulePage(document), 1300, 700)


def shown(page, *keys):
    return [cell(page.table, 1, key).data() for key in keys]


def test_one_click_estimates_and_typing_clears_a_mark(page, document):
    assert "1 call has no counts" in page.tools.estimate.toolTip()
    page.tools.estimate.click()
    assert shown(page, "berth", "load", "max_cranes", "origin") == ["B?", "≈300", "(4)", ""]
    assert page.tools.estimate.isHidden() and "40 moves" in page.notice.text()
    type_into(page.table, 1, "load", "250")
    assert shown(page, "berth", "discharge", "load") == ["B?", "100", "250"]
    document.undo_stack.setIndex(0)
    assert shown(page, "load") == ["0"]


def test_another_pace_changes_only_the_estimates(page, document, monkeypatch):
    page.tools.estimate.click()
    monkeypatch.setattr(QInputDialog, "getInt", lambda *_args: (20, True))
    page.table.pace_action.trigger()
    assert [call.load for call in document.project.schedule.calls] == [300, 150]


def test_a_schedule_with_no_counts_offers_estimates_in_its_banner(qtbot):
    page = show(
        qtbot, SchedulePage(Document(project_of(HEADER, f"A,A,{STAY},,", f"B,B,{STAY},,"))), 1300, 700
    )
    page.banner.button.click()
    assert shown(page, "containers") == ["≈700"] and page.banner.isHidden()


def test_only_the_details_that_a_schedule_has_take_room(page):
    hidden = [page.table.isColumnHidden(page.table.rows.column_of(key)) for key in ("service", "length")]
    assert hidden == [True, False]


def test_a_guess_can_be_confirmed(page):
    click_cell(page.table, 1, "berth")
    page.table.confirm_action.trigger()
    assert shown(page, "berth") == ["B"] and not page.table.confirm_action.isVisible()


def test_pasted_rows_with_no_berth_move_no_ship_and_take_a_free_berth():
    project = project_of(HEADER, f"Heron,A,{STAY},1,2", "Tern,B,2026-07-05 08:00,2026-07-05 18:00,3,4")
    rows = ("Vessel,ETB,ETD,Service", f"Gull,{STAY},", "Tern,2026-07-05 08:00,2026-07-05 20:00,AX1")
    pasted = read_lines(*rows, terminal=project.terminal, estimate_counts=True).schedule
    _heron, tern, gull = paste_calls(project, pasted, project.terminal).schedule.calls
    assert (tern.berth, tern.load, tern.service, tern.departure.hour) == ("B", 4, "AX1", 20)
    assert not tern.berth_assumed and not tern.counts_estimated
    assert (gull.berth, gull.berth_assumed, gull.counts_estimated) == ("B", True, True)


def test_a_mended_row_needs_no_berth():
    project = project_of(HEADER, HERON, "Gull,,2026-06-29 08:00,,1,2")
    row = project.schedule.left_out[0]
    draft = Draft.of(row)
    draft = replace(draft, fields=draft.fields | {"departure": "2026-06-29 18:00"})
    gull = mend_row(project, row, draft.call(project.terminal)).schedule.calls[-1]
    assert (gull.berth, gull.berth_assumed) == ("B", True)


def test_columns_are_wide_enough_for_the_marks_on_guesses(qtbot):
    document = Document(project_of(HEADER, "Heron,A,2026-06-01 08:00,2026-06-29 18:00,,"))
    page = show(qtbot, SchedulePage(document), 700, 700)
    page.estimator.estimate()
    metrics = page.table.fontMetrics()
    for key in ("load", "containers"):
        index = cell(page.table, 0, key)
        assert index.data().startswith("≈")
        assert page.table.columnWidth(index.column()) >= metrics.horizontalAdvance(f"0{index.data()}0") - 1


def test_an_estimated_departure_is_marked_until_it_is_typed_over(qtbot):
    lines = (
        "Vessel,Berth,ETA,Discharge,Load",
        "Heron,A,2026-06-29 08:00,1,2",
        "Tern,B,2026-06-29 08:00,400,300",
    )
    page = show(qtbot, SchedulePage(Document(project_of(*lines))), 1300, 700)
    assert shown(page, "departure")[0].startswith("≈")
    type_into(page.table, 1, "departure", "2026-06-29 21:15")
    assert "≈" not in shown(page, "departure")[0] and "21:15" in shown(page, "departure")[0]
