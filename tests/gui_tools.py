"""Hands and eyes for the berth chart and the Plan page."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from builders import make_call, make_terminal
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.project import Project
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions

LEFT = Qt.MouseButton.LeftButton

# Columns: quay cranes A, B; AGVs A, B; yard cranes In1, Out1. One unit moves 120 containers a shift.
CHEAPEST = ((1, 0, 1, 0, 1, 0), (0, 2, 0, 2, 2, 0), (1, 0, 1, 0, 0, 1))
CHEAPEST_COST = 4 * 12 * (100 + 10 + 40)


def three_ships(**changes):
    """Each has one shift to itself."""
    calls = (
        make_call(0, 12, 120, vessel="Heron"),
        make_call(12, 24, 240, vessel="Egret", berth="B"),
        make_call(24, 36, 0, 120, vessel="Stork"),
    )
    return replace(Project(make_terminal(), Schedule(calls), options=SolveOptions(generations=3)), **changes)


def planned(project=None, counts=CHEAPEST, origin=None):
    project = project or three_ships()
    return replace(project, plan=evaluate(project.case, np.array(counts), origin))


def neighbours(*handovers):
    """Heron leaves A at 05:00. Egret at B needs its one crane, and Heron's two from 06:00."""
    calls = (make_call(0, 5, 100), make_call(0, 12, 240, vessel="Egret", berth="B"))
    project = three_ships(terminal=make_terminal(handover_minutes=60), schedule=Schedule(calls))
    return replace(project, plan=evaluate(project.case, np.array([(2, 1, 2, 1, 4, 0)]), None, handovers))


def show(qtbot, widget, width=1200, height=600):
    qtbot.addWidget(widget)
    widget.resize(width, height)
    with qtbot.waitActive(widget):
        widget.show()
        widget.activateWindow()
    return widget


def pixels(widget, rect=None):
    """(height, width, RGB) of what the widget draws."""
    image = (
        (widget.grab(rect) if rect else widget.grab())
        .toImage()
        .convertToFormat(QImage.Format.Format_RGBX8888)
    )
    return np.array(image.constBits(), dtype=np.int64).reshape(image.height(), image.width(), 4)[..., :3]


def count_colour(widget, colour, rect=None):
    return int((np.abs(pixels(widget, rect) - QColor(colour).getRgb()[:3]).max(axis=2) <= 4).sum())


def drag(widget, start, dx, dy=0, *, release=True):
    end = start + QPoint(round(dx), round(dy))
    QTest.mousePress(widget, LEFT, pos=start)
    for point in ((start + end) / 2, end):
        QTest.mouseMove(widget, point)
    if release:
        QTest.mouseRelease(widget, LEFT, pos=end)


def cell_rect(grid, period, column):
    return grid.visualRect(grid.table.index(period, column))


def click_cell(grid, period, column, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.mouseClick(grid.viewport(), LEFT, modifier, cell_rect(grid, period, column).center())
    grid.setFocus()


def press(key, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.keyClick(QApplication.focusWidget(), key, modifier)


def type_count(grid, period, column, text):
    click_cell(grid, period, column)
    for character in text:
        press(character)
    press(Qt.Key.Key_Return)
    QApplication.processEvents()


def click_problem(page, row):
    QApplication.processEvents()
    problems = page.views.problems.list
    QTest.mouseClick(
        problems.viewport(), LEFT, pos=problems.visualRect(problems.model().index(row, 1)).center()
    )
