"""A project with a little of everything, and hands for the terminal and schedule editors."""

from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from builders import at, make_call, make_terminal
from gui_tools import LEFT, press
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.rail import Handover, Lineup, QuayCrane
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Berth, CraneGroup, Equipment, Outage, Yard, YardKind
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


def on_a_rail(**changes):
    """Berths A, B and C. Q1 reaches A, Q2 A to B, Q3 B to C, and Q4 C. Q2 gets stuck at B on Wednesday.

    It is a re-plan, in which a crane has gone from A over B to C, and a hand-over is pinned.
    """
    reach = {"Q1": (None, "A"), "Q2": (None, "B"), "Q3": ("B", None), "Q4": ("C", None)}
    fields = {
        "berths": tuple(map(Berth, "ABC")),
        "quay_cranes": tuple(QuayCrane(name, *ends) for name, ends in reach.items()),
        "outages": (Outage(Equipment.QUAY_CRANE, 1, at(48), at(50), crane="Q2", stuck_at="B"),),
        "handover_minutes": 30,
    }
    made = (Handover(at(-8), "A", "B", 1), Handover(at(-4), "B", "C", 1))
    told = (Lineup(at(-12), (("Q1", "Q2"), (), ("Q4",))),)
    replan = Replan(at(0), (Pin(Equipment.QUAY_CRANE, "A", at(-12), 2),), at(36), 0, made, told)
    return replace(
        six_yards(**{**fields, **changes}), replan=replan, handover_pins=(Handover(at(6), "A", "B", 0),)
    )


def reach_of(project):
    """Such as {"Q2": "AB"}."""
    terminal = project.terminal
    cranes = zip(terminal.crane_names, terminal.crane_reaches, strict=True)
    return {name: "".join(terminal.berth_names[b] for b in reach) for name, reach in cranes}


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


def paste(text):
    QApplication.clipboard().setText(text)
    press(Qt.Key.Key_V, CTRL)


def turn_to(page, part):
    """Click the Terminal page's tab that holds a section, a form or an entry."""
    bar = page.properties.tab_bar
    if not part.isVisible():
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(page.properties.tab_of(part)).center())
    return part


def open_section(page, key):
    section = turn_to(page, page.properties.sections[key])
    if not section.table.isVisible():
        click(section.fold_button)
    QApplication.processEvents()
    return section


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
