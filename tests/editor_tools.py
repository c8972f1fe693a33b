"""A project with a little of everything, and hands for the terminal and schedule editors."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from builders import at, make_call, make_terminal
from gui_tools import LEFT, press
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import CraneGroup, Equipment, Outage, Yard, YardKind
from quayplan.core.project.project import Project

PLAIN = Qt.KeyboardModifier.NoModifier
CTRL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier


def six_yards(**changes):
    """In1, In2, Out1, Out2, InOut1 and InOut2, grouped by column. Egret has its own split."""
    names = {YardKind.IN: "In", YardKind.OUT: "Out", YardKind.INOUT: "InOut"}
    fields = {
        "yards": tuple(Yard(f"{name}{n}", kind) for kind, name in names.items() for n in (1, 2)),
        "yard_crane_groups": tuple(
            CraneGroup(f"G{n}", (f"In{n}", f"Out{n}", f"InOut{n}"), 3) for n in (1, 2)
        ),
        "outages": (Outage(Equipment.YARD_CRANE, 1, at(48), at(50), "G2"),),
    }
    calls = (
        make_call(0, 12, 100, 60, vessel="Heron", voyage="H1"),
        make_call(12, 24, 90, 30, vessel="Egret", berth="B", yards=(("In1", 70), ("In2", 20), ("Out1", 30))),
        make_call(24, 36, 0, 120, vessel="Stork"),
    )
    return Project(make_terminal(**{**fields, **changes}), Schedule(calls))


def groups_of(project):
    return {group.name: set(group.yards) for group in project.terminal.yard_crane_groups}


def click(widget):
    QTest.mouseClick(widget, LEFT)


def cell(table, row, key):
    return table.model().index(row, table.rows.column_of(key))


def click_cell(table, row, key, modifier=PLAIN):
    table.scrollTo(cell(table, row, key))
    QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(cell(table, row, key)).center())
    table.setFocus()


def type_text(text, then=Qt.Key.Key_Return):
    for character in text:
        press(character)
    press(then)
    QApplication.processEvents()


def type_into(table, row, key, text, then=Qt.Key.Key_Return):
    click_cell(table, row, key)
    type_text(text, then)


def click_finding(findings, words):
    (row,) = (n for n, finding in enumerate(findings.findings) if words in finding.text)
    index = findings.model().index(row, 0)
    findings.scrollTo(index)
    QTest.mouseClick(findings.viewport(), LEFT, pos=findings.visualRect(index).center())


def choose_from(menu, text):
    (action,) = (action for action in menu.actions() if action.text().startswith(text))
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())


def in_next_dialog(act):
    """Call `act(dialog)` once the next modal dialog is up. It is closed afterwards, whatever happens."""

    def run():
        dialog = QApplication.activeModalWidget()
        try:
            act(dialog)
        finally:
            if dialog.isVisible():
                dialog.reject()

    QTimer.singleShot(0, run)


def answer(*offers):
    """Pick these in the next question about where work goes, and agree."""

    def act(dialog):
        for box, offer in zip(dialog.boxes, offers, strict=True):
            assert box.findText(offer) >= 0
            box.setCurrentText(offer)
        click(dialog.yes)

    in_next_dialog(act)
