from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from builders import make_terminal
from quayplan.core.project.project import Project
from quayplan.core.reading.common.roles import Role
from quayplan.gui.document import Document
from quayplan.gui.importing.left_out import LeftOutPanel
from schedule_forms import read_lines


@pytest.fixture
def mending(qtbot):
    """Gives the document and the panel, with the first left-out row open."""

    def start(*lines):
        reading = read_lines(*lines, terminal=make_terminal())
        document, page = Document(Project(reading.terminal, reading.schedule)), QWidget()
        panel = LeftOutPanel(document)
        QVBoxLayout(page).addWidget(panel)
        qtbot.addWidget(page)
        pages.append(page)
        page.show()
        qtbot.mouseClick(panel.button, Qt.MouseButton.LeftButton)
        qtbot.mouseClick(panel.mend_button, Qt.MouseButton.LeftButton)
        return document, panel

    pages = []
    yield start


def test_a_row_is_mended_and_that_can_be_undone(qtbot, mending):
    document, panel = mending(
        "선명,선석,접안,출항,양하/적하",
        "Heron,OT(S),29/06/2026 07:30,soon,100/2x",
        "Tern,A,30/06/2026 07:30,30/06/2026 19:00,1/2",
    )
    dialog = panel.dialog
    assert "Berth OT" in dialog.additions.text()
    assert dialog.fields[Role.ARRIVAL].text() == "2026-06-29 07:30"
    qtbot.keyClicks(dialog.fields[Role.DEPARTURE], "2026-06-30 14:00")  # the wrong text is selected
    qtbot.mouseClick(dialog.add_button, Qt.MouseButton.LeftButton)
    assert dialog.banner.text().startswith("Load: “2x”")
    qtbot.keyClicks(dialog.fields[Role.LOAD], "200")
    qtbot.mouseClick(dialog.add_button, Qt.MouseButton.LeftButton)

    _tern, call = document.project.schedule.calls
    assert (call.berth, call.departure, call.discharge, call.load) == (
        "OT",
        datetime(2026, 6, 30, 14),
        100,
        200,
    )
    assert document.project.terminal.berth_names == ("A", "B", "OT")
    assert panel.isHidden() and not panel.listing.isVisible()
    document.undo_stack.undo()
    assert panel.isVisible() and len(document.project.schedule.calls) == 1


def test_a_row_with_counts_by_yard(qtbot, mending):
    document, panel = mending(
        "Vessel,Berth,ETB,ETD,In1,Out1,Out2", "Heron,A,2026-06-29 07:30,2026-06-30 14:00,1,2,3"
    )
    qtbot.mouseClick(panel.dialog.add_button, Qt.MouseButton.LeftButton)
    (call,) = document.project.schedule.calls
    assert (call.yards, call.discharge, call.load) == ((("In1", 1), ("Out1", 2), ("Out2", 3)), 1, 5)
    assert document.project.terminal.yard_names == ("In1", "Out1", "Out2")
