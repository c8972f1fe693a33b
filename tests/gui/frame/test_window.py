import subprocess
import sys
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialogButtonBox,
    QMessageBox,
    QPushButton,
    QScrollBar,
    QSplitter,
)

from builders import make_call, make_terminal
from quayplan.core.files.language import saved_language
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Berth
from quayplan.core.project.project import Project
from quayplan.core.project.terminal_edits import change_terminal
from quayplan.core.solvers.options import SolveOptions
from quayplan.gui.chart.berth_chart import BerthChart
from quayplan.gui.colours import DARK, LIGHT, colours
from quayplan.gui.frame import preferences
from quayplan.gui.frame.step_bar import Step


def primary_buttons(window):
    return [b.text() for b in window.findChildren(QPushButton) if b.isVisible() and b.property("primary")]


@pytest.fixture
def themed(qapp):
    palette, font = qapp.palette(), qapp.font()
    preferences.choose_theme("light")
    yield
    qapp.setStyleSheet("")
    qapp.setPalette(palette)
    qapp.setFont(font)


def test_the_window_starts_without_the_heavy_libraries():
    program = (
        "import sys; from quayplan.gui import app; app.preferences.application(); app.MainWindow().show();"
        "print(*{'xlsxwriter', 'pulp', 'highspy', 'lxml', 'pyqtgraph'} & set(sys.modules))"
    )
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert result.stdout.strip() == b""


@pytest.mark.parametrize("state", ["unplanned", "planned", "out of date"])
def test_each_step_has_one_primary_button(window, user, planned_file, state):
    assert len(primary_buttons(window)) == 1
    window.open_path(planned_file)
    changes = {"unplanned": {"plan": None}, "planned": {}, "out of date": {"capacity_percent": 5.0}}[state]
    window.document.edit(state, replace(window.document.project, **changes))
    for step in list(Step)[:4]:
        user.click(window.workspace.bar.buttons[step])
        assert len(primary_buttons(window)) == 1, (step, primary_buttons(window))


def test_undo_reaches_the_project_from_a_field_with_nothing_typed(window, user, planned_file):
    window.open_path(planned_file)
    window.show_step(Step.TERMINAL)
    window.workspace.terminal_page.properties.rules.ticks["handover_minutes"].click()
    window.workspace.terminal_page.properties.show_part(window.workspace.terminal_page.properties.rules)
    window.document.edit("Capacity", replace(window.document.project, capacity_percent=10.0))
    window.activateWindow()
    QApplication.processEvents()
    box = window.workspace.terminal_page.properties.rules.figures["handover_minutes"]
    box.setFocus()
    assert box.isVisible() and window.focusWidget() is box
    user.press(window, "Ctrl+Z")
    assert window.document.project.capacity_percent == 0


def test_closing_during_a_run_is_clean(qtbot, window, user, planned_file):
    window.open_path(planned_file)
    window.document.reset(replace(window.document.project, options=SolveOptions(generations=10**7)))
    user.press(window, "F5")
    assert window.workspace.planning and window.menus.commands["stop"].isEnabled()
    assert window.close()
    assert not [thread for thread in threading.enumerate() if thread.name == "quayplan-task"]
    qtbot.waitUntil(lambda: not window.workspace.planning)
    assert user.told == [] and window.document.undo_stack.count() == 0


def test_switching_language_keeps_the_work_and_its_history(qtbot, window, user, planned_file):
    window.open_path(planned_file)
    for step in Step:
        window.show_step(step)
    project = window.document.project
    window.document.edit("Capacity", replace(project, capacity_percent=10.0))
    window.menus.commands["language_ko"].trigger()
    qtbot.waitUntil(lambda: window.workspace.bar.buttons[Step.SCHEDULE].text() == "스케줄")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    assert saved_language() == "ko" and window.workspace.step == list(Step)[-1]
    assert QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, window).buttons()[0].text() == "취소"
    assert window.isWindowModified()
    user.press(window, "Ctrl+Z")
    assert window.document.project is project
    window.document.select_call(1)
    window.document.select_period(1)
    user.press(window, "Ctrl+W")
    assert window.welcome.isVisible()


def test_the_theme_reaches_the_pixels_and_is_remembered(themed, window):
    for theme, expected in (("dark", DARK), ("light", LIGHT)):
        window.menus.commands[f"theme_{theme}"].trigger()
        assert colours() is expected and preferences.saved_theme() == theme
        assert window.grab().toImage().pixelColor(3, 300).name() == expected.window


@pytest.mark.parametrize("language", ["en", "ko"])
def test_every_page_fits_a_small_screen_at_150_percent(themed, new_window, planned_file, language):
    preferences.use_language(language)
    window = new_window()
    window.open_path(planned_file)
    project = window.document.project
    window.document.edit("Assume", replace(project, terminal=replace(project.terminal, assumed=True)))
    for step in Step:
        window.show_step(step)
        QApplication.processEvents()
        least = window.minimumSizeHint()
        assert least.width() <= 1366 / 1.5 and least.height() <= 768 / 1.5 - 40, step


def test_the_layout_is_remembered(qtbot, new_window, planned_file):
    def open_window():
        window = new_window()
        window.open_path(planned_file)
        window.show_step(Step.SCHEDULE)
        QApplication.processEvents()
        return window, window.workspace.page(Step.SCHEDULE).findChild(QSplitter)

    window, splitter = open_window()
    before, handle = splitter.sizes(), splitter.handle(1)
    qtbot.mousePress(handle, Qt.MouseButton.LeftButton, pos=QPoint(1, 1))
    qtbot.mouseMove(handle, QPoint(41, 41))
    qtbot.mouseRelease(handle, Qt.MouseButton.LeftButton, pos=QPoint(1, 1))
    moved = splitter.sizes()
    window.close()
    assert open_window()[1].sizes() == pytest.approx(moved, abs=2)
    assert moved != pytest.approx(before, abs=2)


@pytest.mark.parametrize("step", ["schedule", "plan"])
def test_berths_that_do_not_fit_get_a_scroll_bar_from_the_start(qtbot, window, step):
    terminal = make_terminal(berths=tuple(map(Berth, "ABCDEFG")))
    window.resize(911, 512)
    window.document.reset(Project(terminal, Schedule((make_call(),))))
    window.show_step(step)
    chart = window.findChild(BerthChart)
    (bar,) = (bar for bar in chart.findChildren(QScrollBar) if bar.orientation() == Qt.Orientation.Vertical)
    qtbot.waitUntil(lambda: bar.isVisible() and bar.height() == chart.canvas.height())
    assert chart.canvas.geometry().right() < bar.x() < chart.width()


@pytest.mark.parametrize("language", ["en", "ko"])
def test_no_answer_is_clipped_when_closing_asks_about_the_terminal(
    themed, new_window, planned_file, monkeypatch, language
):
    def measure(box):
        box.show()
        spare.extend(button.width() - button.sizeHint().width() for button in box.buttons())
        box.hide()

    spare = []
    monkeypatch.setattr(QMessageBox, "exec", measure)
    preferences.use_language(language)
    window = new_window()
    window.open_path(planned_file)
    window.document.edit("Currency", change_terminal(window.document.project, currency="KRW"))
    assert not window.close()
    assert len(spare) == 4 and min(spare) >= 0


def test_a_schedule_with_no_counts_leads_to_the_counts_and_not_to_an_empty_plan(window, user, schedule_file):
    user.open(window, schedule_file)
    project, onward = window.document.project, window.workspace.bar.next_button
    calls = tuple(replace(call, discharge=0, load=0, restow=0) for call in project.schedule.calls)
    window.document.edit("Clear", replace(project, schedule=replace(project.schedule, calls=calls)))
    window.show_step("terminal")
    user.click(onward)
    assert window.workspace.step == "schedule" and not onward.isVisible()
    window.workspace.page(window.workspace.step).estimator.estimate()
    assert onward.isVisible() and onward.text() == "Plan now"
