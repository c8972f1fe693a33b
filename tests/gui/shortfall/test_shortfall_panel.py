from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from builders import make_call
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.gui.document import Document
from quayplan.gui.shortfall.panel import ShortfallPanel
from quayplan.gui.task import Task
from replanning import planned

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def document():
    return Document(planned(make_call(discharge=600, vessel="<b>Heron")))


@pytest.fixture
def panel(qtbot, document):
    panel = ShortfallPanel(document)
    qtbot.addWidget(panel)
    panel.resize(800, 300)
    panel.show()
    yield panel
    Task.shut_down()


def rows(panel):
    items = map(panel.table.topLevelItem, range(panel.table.topLevelItemCount()))
    return [[item.text(column) for column in range(5)] for item in items]


def test_a_remedy_is_found_applied_and_undone(qtbot, document, panel):
    before = document.project
    qtbot.mouseClick(panel.find_button, LEFT)
    qtbot.waitUntil(lambda: not panel.running, timeout=60_000)
    cause, later, units = rows(panel)
    assert cause[:2] == ["<b>Heron", "120"]
    assert "Cause: The terminal runs out of quay cranes" in cause[4]
    assert units[2:4] == ["+1,800, plus equipment", "–"]
    assert "1 more (4 → 5)" in units[4]
    assert later[2:4] == ["+7,200", "3 h"]
    assert "3 hours later" in later[4]
    assert panel.status.text().startswith(
        "The shortfall is proven: every plan leaves at least 120 containers."
    )
    assert not panel.apply_button.isEnabled()

    place = panel.table.visualItemRect(panel.table.topLevelItem(2)).center()
    qtbot.mouseClick(panel.table.viewport(), LEFT, pos=place)
    assert document.selected_call == 0
    qtbot.mouseClick(panel.apply_button, LEFT)
    after = document.project
    assert (after.terminal.equipment.quay_crane.count, after.plan.unserved) == (5, 0)
    assert not after.is_out_of_date(after.plan)
    assert not panel.relevant
    document.undo_stack.undo()
    assert (document.project, panel.relevant) == (before, True)


def test_stop_leaves_the_search_on_offer(qtbot, panel):
    panel.find_remedies()
    qtbot.mouseClick(panel.stop_button, LEFT)
    qtbot.waitUntil(lambda: not panel.running, timeout=60_000)
    assert panel.find_button.isVisible()
    assert "No remedy was found." not in [row[4] for row in rows(panel)]


def test_an_edit_drops_a_search_for_the_old_inputs(document, panel):
    panel.find_remedies()
    document.edit("Edit", change_call(document.project, 0, discharge=700))
    assert (panel.running, panel.relevant, rows(panel)) == (False, False, [])
    document.reset(replace(document.project, plan=None))
    assert not panel.relevant


def test_a_remedy_that_leaves_other_ships_short_comes_with_a_caution(qtbot, document, panel):
    document.reset(planned(make_call(discharge=600), make_call(96, 108, 600, vessel="Egret")))
    panel.find_remedies()
    qtbot.waitUntil(lambda: not panel.running, timeout=60_000)
    panel.table.setCurrentItem(panel.table.topLevelItem(panel.table.topLevelItemCount() - 1))
    assert panel.status.text().startswith("While other ships stay short")


def test_a_plan_that_is_only_not_yet_solved_is_offered_a_better_one_and_nothing_else(qtbot, document, panel):
    project = planned(make_call(discharge=240))
    document.reset(replace(project, plan=evaluate(project.case, project.plan.allocation // 2)))
    panel.find_remedies()
    qtbot.waitUntil(lambda: not panel.running, timeout=60_000)
    _cause, remedy = rows(panel)
    assert remedy[2:] == [
        "+1,800",
        "–",
        "Use the better plan that was found: the present equipment is enough.",
    ]
    assert panel.status.text().startswith("Every ship can be served with the present equipment.")
