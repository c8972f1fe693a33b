"""The whole window, and a stand-in for the person who answers its questions."""

from collections import deque

import pytest
from openpyxl import Workbook
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QPushButton

from builders import at, make_call, make_case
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

    def click(self, button, point=None):
        assert button.isVisible() and button.isEnabled()
        self._qtbot.mouseClick(button, Qt.MouseButton.LeftButton, pos=point or button.rect().center())

    def press(self, window, keys):
        window.activateWindow()
        self._qtbot.waitUntil(window.isActiveWindow)
        self._qtbot.keySequence(window.focusWidget() or window, keys)

    def open(self, window, path):
        self.files.append(path)
        self.import_by(window, "Ctrl+O")

    def import_by(self, window, keys):
        """Press the keys, and agree to the dialogs on the way."""
        before = window.document.project
        agreeing = QTimer(interval=20, timeout=lambda: QTimer.singleShot(0, self._agree))
        agreeing.start()
        self.press(window, keys)
        self._qtbot.waitUntil(lambda: window.document.project is not before, timeout=20_000)
        agreeing.stop()

    def _agree(self):
        if dialog := QApplication.activeModalWidget():
            self.click(
                next(button for button in dialog.findChildren(QPushButton) if button.property("primary"))
            )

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
        make_call(0, 24, 300, 200, voyage="H1"),
        make_call(6, 30, 100, 150, vessel="Tern", voyage="T1", berth="B"),
    )
    path = tmp_path / "week.quayplan"
    save_project(
        Project(case.terminal, case.schedule, options=SolveOptions(generations=3), plan=rule_of_thumb(case)),
        path,
    )
    return path


@pytest.fixture
def schedule_file(tmp_path):
    """The calls of `planned_file` a little later, as a terminal would publish them."""
    book = Workbook()
    book.active.append(["선석 배정 현황"])
    book.active.append(["선박명", "모선항차", "선석", "접안예정일시", "출항예정일시", "양하", "적하"])
    book.active.append(["Heron", "H1", "A", at(1), at(25), 320, 200])
    book.active.append(["Tern", "T1", "B", at(6), at(30), 100, 150])
    book.save(tmp_path / "schedule.xlsx")
    return tmp_path / "schedule.xlsx"
