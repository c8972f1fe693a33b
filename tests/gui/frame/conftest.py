"""The whole window, and a stand-in for the person who answers its questions."""

from collections import deque

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

from builders import make_call, make_case
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import save_project
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.gui.frame import preferences
from quayplan.gui.main_window import MainWindow


class User:
    """Presses the buttons named in `answers`, picks the `files`, and notes all that was `told`."""

    def __init__(self, qtbot):
        self._qtbot = qtbot
        self.answers, self.files, self.told = deque(), deque(), []

    def click(self, button):
        assert button.isVisible() and button.isEnabled()
        self._qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    def press(self, window, keys):
        window.activateWindow()
        self._qtbot.waitUntil(window.isActiveWindow)
        self._qtbot.keySequence(window.focusWidget() or window, keys)

    def answer(self, box):
        self.told.append(box.text())
        if self.answers:
            wanted = self.answers.popleft()
            (button,) = (button for button in box.buttons() if button.text() == wanted)
            button.click()

    def pick(self, *_args):
        return str(self.files.popleft()), ""


@pytest.fixture
def user(qtbot, monkeypatch):
    user = User(qtbot)
    monkeypatch.setattr(QMessageBox, "exec", lambda box: user.answer(box))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", user.pick)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", user.pick)
    return user


@pytest.fixture
def new_window(qtbot, user):
    windows = []

    def make():
        window = MainWindow()
        windows.append(window)
        window.showNormal()
        window.resize(1366, 740)
        qtbot.waitExposed(window)
        return window

    yield make
    for window in windows:
        window.document.undo_stack.setClean()
        window.close()
        window.deleteLater()
    preferences.use_language("en")


@pytest.fixture
def window(new_window):
    return new_window()


@pytest.fixture
def planned_file(tmp_path):
    case = make_case(
        make_call(0, 24, 300, 200, voyage="H1"), make_call(6, 30, 100, 150, vessel="Tern", berth="B")
    )
    path = tmp_path / "week.quayplan"
    save_project(
        Project(case.terminal, case.schedule, options=SolveOptions(generations=3), plan=rule_of_thumb(case)),
        path,
    )
    return path
