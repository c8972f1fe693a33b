from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from builders import at
from gui_tools import LEFT, neighbours, press, type_count
from quayplan.core.model.rail import Handover
from quayplan.core.project.pins import pin_handovers
from quayplan.core.project.schedule_edits import change_call
from quayplan.gui.plan.handover_dialog import HandoverDialog

BOTH = Handover(at(5), "A", "B", 2)
PATIENCE = 30_000  # milliseconds


def listing(page):
    page.views.tables.setCurrentWidget(listed := page.views.handovers)
    listed.setFocus()
    listed.setCurrentItem(listed.topLevelItem(0))
    return listed


def first_row(listed):
    return [listed.topLevelItem(0).text(column) for column in range(listed.columnCount())]


def test_a_hand_over_is_added_from_those_that_are_possible(qtbot, open_page):
    document, page = open_page(neighbours())
    listed = listing(page)
    listed.add_action.trigger()
    dialog = page.findChild(HandoverDialog)
    assert (dialog.moment.count(), dialog.cranes.maximum()) == (1, 2)
    dialog.cranes.setValue(2)
    QTest.mouseClick(dialog.ok, LEFT)
    qtbot.waitUntil(lambda: document.project.plan.handovers == (BOTH,))
    assert first_row(listed)[:4] == ["Mon 01-05 First", "05:00", "A → B", "2"]
    assert first_row(listed)[-2:] == ["Heron is leaving", "Pinned"]
    assert page.summary.details.text().endswith("Now on time: Egret.")
    assert "Hand-over in the shift" in page.views.legend.marks()
    document.undo_stack.undo()
    assert (document.project, listed.rows) == (neighbours(), [])


def test_a_removed_hand_over_stays_out_of_the_next_plan_until_it_is_unpinned(qtbot, open_page):
    document, page = open_page(neighbours(BOTH))
    listed = listing(page)
    press(Qt.Key.Key_Delete)
    qtbot.waitUntil(lambda: first_row(listed)[-1] == "Ruled out")
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        page.start_plan()
    assert (document.project.plan.handovers, document.project.plan.unserved) == ((), 0)
    listing(page)
    press(Qt.Key.Key_Space)
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        page.start_plan()
    assert document.project.plan.handovers == (BOTH,)


def test_typing_away_the_cranes_of_a_pinned_hand_over_is_refused(qtbot, open_page):
    document, page = open_page(neighbours(BOTH))
    listing(page)
    press(Qt.Key.Key_Space)
    assert page.bar.status.text() == "1 hand-over pinned · Generations: 3"
    page.views.show_search()
    type_count(page.views.grid, 0, 0, "1")
    qtbot.waitUntil(page.notice.isVisible)
    assert page.notice.text().startswith("Nothing was changed")
    assert (page.views.grid.table.index(0, 0).data(), document.undo_stack.count()) == ("2", 1)


def test_a_pin_whose_ship_has_moved_says_so_and_can_be_removed(open_page):
    project = change_call(pin_handovers(neighbours(BOTH), [BOTH]), 0, departure=at(6))
    document, page = open_page(replace(project, plan=None))
    assert first_row(listing(page))[-1] == "Pin has no effect: the schedule has changed"
    press(Qt.Key.Key_Space)
    assert document.project.handover_pins == ()
