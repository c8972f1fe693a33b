from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from builders import at, make_terminal
from quayplan.core.export.schedule_file import write_schedule
from quayplan.core.model.plan import Ending, Origin
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.replan.changes import ChangesPanel
from quayplan.gui.replan.flow import ReplanFlow
from quayplan.gui.replan.generate_dialog import GenerateDialog, generate_into
from quayplan.gui.replan.merge_dialog import MergeDialog
from quayplan.gui.replan.replan_dialog import ReplanDialog
from replanning import EGRET, HERON, planned

NEWER = Schedule((HERON, replace(EGRET, discharge=690, departure=at(47))))


@pytest.fixture
def document():
    return Document(planned())


@pytest.fixture
def flow(qtbot, document):
    window = QWidget()
    qtbot.addWidget(window)
    yield ReplanFlow(document, window)


@pytest.fixture
def answer(qtbot, monkeypatch):
    """Fill a dialog in, in place of the user, and press its main button."""

    def set_up(kind, fill=lambda dialog: None):
        def run(dialog):
            dialog.show()
            fill(dialog)
            qtbot.mouseClick(dialog.accept_button, Qt.MouseButton.LeftButton)
            dialog.hide()
            return dialog.result()

        monkeypatch.setattr(kind, "exec", run)

    return set_up


def test_from_a_newer_file_to_the_list_of_changes(qtbot, tmp_path, document, flow, answer):
    def fill(dialog):
        dialog.set_start(at(12))
        assert dialog.done_boxes[0].value() == 120
        dialog.done_boxes[0].selectAll()
        qtbot.keyClicks(dialog.done_boxes[0], "130")
        dialog.cost_box.setValue(5)

    write_schedule(NEWER, make_terminal(), tmp_path / "newer.csv")
    answer(MergeDialog)
    answer(ReplanDialog, fill)
    panel = ChangesPanel(document)
    qtbot.addWidget(panel)
    panel.show()
    with qtbot.waitSignal(flow.plan_requested, timeout=30_000):
        flow.import_newer(tmp_path / "newer.csv")
    project = document.project
    assert (project.replan.start, project.replan.change_cost, project.case.done.sum()) == (at(12), 5, 130)
    assert not panel.relevant

    document.edit("Plan", replace(project, plan=rule_of_thumb(project.case)))
    assert "Call in, over 2 shifts: Quay cranes × 2, AGVs × 2, Yard cranes × 2." in panel.summary.text()
    texts = [panel.table.topLevelItem(0).text(column) for column in (1, 2, 3)]
    assert texts == ["Quay cranes × 1, AGVs × 1, Yard cranes × 1", "", "Quay cranes: B (2 → 3)"]
    panel.every_place.trigger()
    assert panel.table.topLevelItem(0).text(3).splitlines()[-1] == "Yard cranes: In1 (2 → 3)"
    panel.table.setCurrentItem(panel.table.topLevelItem(1))
    assert document.selected_period == 3
    assert "stopped early" not in panel.summary.text()
    stopped = replace(document.project.plan, origin=Origin("ga", ending=Ending.STOPPED))
    document.edit("Plan", replace(project, plan=stopped))
    assert "stopped early" in panel.summary.text()

    flow.end_replan()
    assert (document.project.replan, panel.relevant) == (None, False)
    document.undo_stack.setIndex(0)
    assert document.project == planned()


def test_a_conflict_is_settled_by_its_tick(qtbot, document, flow, answer):
    def untick(dialog):
        assert dialog.items[1].text(1) == "Moved, conflict"
        dialog.table.setCurrentItem(dialog.items[1], 0)
        qtbot.keyClick(dialog.table, Qt.Key.Key_Space)
        dialog.replan_box.setChecked(False)

    document.edit("Edit", change_call(document.project, 1, discharge=500))
    answer(MergeDialog, untick)
    flow.take_newer(NEWER, make_terminal())
    assert (document.project.schedule, document.project.replan) == (NEWER, None)


def test_a_time_that_cannot_be_used_is_explained_and_changes_nothing(document, flow, answer):
    def too_late(dialog):
        dialog.set_start(at(99))
        assert "last ship leaves" in dialog.banner.text()

    answer(ReplanDialog, too_late)
    flow.plan_from_time()
    assert document.undo_stack.count() == 0


def test_a_missing_file_gives_one_message(qtbot, tmp_path, monkeypatch, document, flow):
    errors = []
    monkeypatch.setattr(dialogs, "show_error", lambda _parent, text: errors.append(text))
    flow.import_newer(tmp_path / "none.csv")
    qtbot.waitUntil(lambda: bool(errors), timeout=30_000)
    assert "none.csv" in errors[0]
    assert document.undo_stack.count() == 0


def test_generating_replaces_the_schedule_in_one_edit(document, answer):
    answer(GenerateDialog, lambda dialog: dialog.settings["load_percent"].setValue(90))
    assert not generate_into(document, None)
    answer(GenerateDialog, lambda dialog: dialog.days.setValue(3))
    assert generate_into(document, None)
    assert document.project.schedule.calls[0].vessel == "Ship 1"
    assert (document.project.plan, document.undo_stack.count()) == (None, 1)


@pytest.mark.parametrize(("hour", "said"), [(0, True), (6, False), (99, False)])
def test_an_empty_list_of_work_done_is_explained(qtbot, hour, said):
    qtbot.addWidget(dialog := ReplanDialog(planned(), at(hour)))
    assert ("No ship is being worked" in dialog.left_label.text()) == said
