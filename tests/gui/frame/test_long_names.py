"""No name that a user can type makes the window wider."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication, QTabBar

from builders import make_call, make_case, make_terminal
from quayplan.core.model.crews import CalendarEntry
from quayplan.core.project import place_edits, shift_edits, terminal_edits, vessel_edits
from quayplan.core.project.project import Project
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.gui.frame.step_bar import Step

LONG = "W" * 300


def with_long_names():
    terminal = make_terminal(name=LONG, currency=LONG, calendar=(CalendarEntry(("sun",)),))
    case = make_case(make_call(vessel=LONG), make_call(12, 24, 900, berth="B"), terminal=terminal)
    project = Project(case.terminal, case.schedule)
    for fleet in range(3):
        project = terminal_edits.change_fleet(project, fleet, name=f"{LONG}{fleet}")
    project = place_edits.change_berth(project, 1, name=LONG)
    project = place_edits.change_yard(project, 0, name=LONG)
    project = shift_edits.change_shifts(project, {0: {"name": LONG}})
    project = vessel_edits.add_vessel(project, LONG)
    return replace(project, plan=rule_of_thumb(project.case))


@pytest.mark.parametrize("step", Step)
def test_a_page_fits_the_screen_with_names_of_300_characters(window, step):
    window.document.reset(with_long_names())
    window.show_step(step)
    for bar in window.workspace.page(step).findChildren(QTabBar):
        for tab in range(bar.count()):
            bar.setCurrentIndex(tab)
            QApplication.processEvents()
    QApplication.processEvents()
    assert window.minimumSizeHint().width() <= 1366


def test_the_welcome_view_fits_with_a_terminal_of_that_name(window):
    window.keeper.keep_whole(make_terminal(name=LONG))
    window.welcome.show_terminal()
    QApplication.processEvents()
    assert window.minimumSizeHint().width() <= 1366
