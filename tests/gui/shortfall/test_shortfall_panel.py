from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from builders import make_call
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.gui.document import Document
from quayplan.gui.shortfall.panel import ProblemsPanel
from quayplan.gui.task import Task
from replanning import planned

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def document():
    return Document(planned(make_call(discharge=600, vessel="<b>Heron")))


@pytest.fixture
def panel(qtbot, document):
    panel = ProblemsPanel(document)
    document.changed.connect(lambda: panel.show_problems(document.project.current_plan, {}))
    panel.show_problems(document.project.plan, {})
    qtbot.addWidget(panel)
    panel.resize(800, 300)
    panel.show()
    yield panel
    Task.shut_down()


def rows(panel):
    return [problem.text for problem in panel.problems]


def test_a_remedy_is_found_applied_and_undone(qtbot, document, panel):
    before = document.project
    qtbot.mouseClick(panel.find_button, LEFT)
    qtbot.waitUntil(lambda: not panel.running, timeout=60_000)
    cause, later, units = rows(panel)
    assert cause.startswith(
        "<b>Heron is about 3 h late: it is short by 120 containers. The terminal runs out"
    )
    assert units.startswith("Remedy, +1,800, plus equipment:") and "1 more (4 → 5)" in units
    assert later.startswith("Remedy, +7,200:") and "3 hours later" in later
    assert panel.count == 1
    assert not panel.apply_button.isEnabled()

    place = panel.list.visualItemRect(panel.list.topLevelItem(2)).center()
    qtbot.mouseClick(panel.list.viewport(), LEFT, pos=place)
    assert document.selected_call == 0
    qtbot.mouseClick(panel.apply_button, LEFT)
    after = document.project
    assert (after.terminal.equipment.quay_crane.count, after.plan.unserved) == (5, 0)
    assert not after.is_out_of_date(after.plan)
    assert not panel.has_problems
    document.undo_stack.undo()
    assert (document.project, panel.has_problems) == (before, True)


def test_stop_leaves_the_search_on_offer(qtbot, panel):
    panel.find_remedies()
    qtbot.mouseClick(panel.stop_button, LEFT)
    qtbot.waitUntil(lambda: not panel.running, timeout=60_000)
    assert panel.find_button.isVisible()
    assert "No remedy was found." not in rows(panel)


def test_an_edit_drops_a_search_for_the_old_inputs(qtbot, document, panel):
    panel.find_remedies()
    document.edit("Edit", change_call(document.project, 0, discharge=700))
    qtbot.wait(250)
    assert (panel.running, panel.has_problems, rows(panel)) == (False, False, [])
    document.reset(replace(document.project, plan=None))
    assert not panel.has_problems


def test_a_remedy_that_leaves_other_ships_short_comes_with_a_caution(qtbot, document, panel):
    document.reset(planned(make_call(discharge=600), make_call(96, 108, 600, vessel="Egret")))
    panel.find_remedies()
    qtbot.waitUntil(lambda: not panel.running, timeout=60_000)
    panel.list.setCurrentItem(panel.list.topLevelItem(1))
    assert panel.status.text().startswith("While other ships stay short")


def test_a_plan_that_is_only_not_yet_solved_is_offered_a_better_one_and_nothing_else(qtbot, document, panel):
    project = planned(make_call(discharge=240))
    document.reset(replace(project, plan=evaluate(project.case, project.plan.allocation // 2)))
    panel.find_remedies()
    qtbot.waitUntil(lambda: not panel.running, timeout=60_000)
    _cause, remedy = rows(panel)
    assert remedy == "Remedy, +1,800: Use the better plan that was found: the present equipment is enough."
