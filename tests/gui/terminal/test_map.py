from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from builders import at, make_call, make_terminal
from editor_tools import CTRL, PLAIN, SHIFT, answer, choose_from, click, groups_of, six_yards, type_text
from gui_tools import CHEAPEST, LEFT, count_colour, planned, press, show, three_ships
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Berth, CraneGroup, Yard, YardKind
from quayplan.core.project import group_edits
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import add_calls
from quayplan.core.project.terminal_edits import change_fleet
from quayplan.gui.colours import colours
from quayplan.gui.document import Document
from quayplan.gui.terminal.labels import period_labels, terminal_labels
from quayplan.gui.terminal.map_layout import Fonts, Item, Part, lay_out
from quayplan.gui.terminal.page import TerminalPage
from quayplan.gui.terminal.period_map import PeriodMap

Key = Qt.Key
IN1, IN2, OUT1, OUT2 = (Item(Part.YARD, y) for y in range(4))


@pytest.fixture
def document():
    return Document(six_yards())


@pytest.fixture
def page(qtbot, document):
    return show(qtbot, TerminalPage(document), 1300, 640)


def point(page, where):
    return page.map.places.rect_of(where).center().toPoint() if isinstance(where, Item) else where


def click_on(page, item, modifier=PLAIN):
    QTest.mouseClick(page.map, LEFT, modifier, point(page, item))
    page.map.setFocus()


def drag(page, item, target, modifier=PLAIN, *, then=None):
    start, end = point(page, item), point(page, target)
    QTest.mousePress(page.map, LEFT, pos=start)
    for step in ((start + end) / 2, end):
        QTest.mouseMove(page.map, step)
        page.map.repaint()
    if then:
        QTest.keyClick(page.map, then)
    QTest.mouseRelease(page.map, LEFT, modifier, end)


def test_drag_a_yard_to_a_groups_tag_or_to_one_of_its_yards(page, document):
    drag(page, IN1, Item(Part.GROUP, 1))
    drag(page, OUT1, OUT2)
    assert groups_of(document.project) == {"G1": {"InOut1"}, "G2": {"In1", "In2", "Out1", "Out2", "InOut2"}}
    assert document.undo_stack.count() == 2


def test_with_ctrl_a_yard_stays_in_its_other_group(page, document):
    drag(page, IN1, OUT2, CTRL)
    assert all("In1" in yards for yards in groups_of(document.project).values())
    assert [outline.level for outline in page.map.places.outlines] == [0, 1]


def test_drag_several_yards_out_of_their_groups_and_into_new_ones(page, document):
    click_on(page, IN1)
    click_on(page, IN2, CTRL)
    drag(page, IN1, Item(Part.NO_GROUP))
    assert groups_of(document.project) == {"G1": {"Out1", "InOut1"}, "G2": {"Out2", "InOut2"}}
    click_on(page, IN1)
    drag(page, IN1, IN2)
    drag(page, OUT1, Item(Part.NEW_GROUP))
    assert [groups_of(document.project)[name] for name in ("G3", "G4")] == [{"In1", "In2"}, {"Out1"}]


def test_a_drag_that_is_escaped_or_ends_in_the_water_changes_nothing(page, document):
    drag(page, IN1, OUT2, then=Key.Key_Escape)
    drag(page, IN1, QPoint(50, 5))
    assert not document.undo_stack.canUndo()


def test_drag_berths_and_yards_into_another_order(page, document):
    drag(page, Item(Part.BERTH, 0), Item(Part.BERTH, 1))
    beside = page.map.places.rect_of(IN2)
    drag(page, IN1, QPoint(int(beside.right()) + 3, int(beside.center().y())))
    assert document.project.terminal.berth_names == ("B", "A")
    assert document.project.terminal.yard_names[:2] == ("In2", "In1")


def test_group_reorder_rename_and_remove_by_keyboard_alone(page, document):
    page.map.setFocus()
    press(Key.Key_Right)
    press(Key.Key_Down, SHIFT)
    press("2")
    assert groups_of(document.project)["G1"] == {"InOut1"}
    press(Key.Key_Right)
    press("9")
    assert groups_of(document.project)["G3"] == {"Out2"}
    press("0")
    assert groups_of(document.project)["G3"] == set()
    press(Key.Key_Left, CTRL)
    assert document.project.terminal.yard_names[2:4] == ("Out2", "Out1")
    press(Key.Key_Up)
    press(Key.Key_Up)
    press(Key.Key_F2)
    type_text("North")
    assert [call.berth for call in document.project.schedule.calls] == ["North", "B", "North"]
    page.map.setFocus()
    press(Key.Key_Left)  # Enter has moved on to the next berth
    answer("B")
    press(Key.Key_Delete)
    assert document.project.terminal.berth_names == ("B",)


def test_a_number_key_means_the_group_with_that_number_in_its_name(page, document):
    document.edit("Remove", group_edits.remove_group(document.project, 0))
    click_on(page, IN1)
    press("2")
    assert groups_of(document.project) == {"G2": {"In1", "In2", "Out2", "InOut2"}}


def test_the_menu_changes_groups_and_kind(page, document):
    click_on(page, IN1)
    press(Key.Key_Space)
    choose_from(QApplication.activePopupWidget(), "In group G2")
    assert all("In1" in yards for yards in groups_of(document.project).values())
    QTest.keyClick(page.map, Key.Key_Space)
    choose_from(QApplication.activePopupWidget(), "InOut")
    assert document.project.terminal.yards[0].kind == YardKind.INOUT


def test_the_map_and_the_properties_share_a_selection(page):
    click_on(page, OUT2)
    table = page.properties.sections["yards"].table
    assert table.isVisible()
    assert table.selected_rows() == [3]
    QTest.keyClick(table, Key.Key_Up)
    assert page.map.selection == [OUT1]
    assert count_colour(page.map, colours().accent, page.map.places.rect_of(OUT1).toRect()) > 100
    assert count_colour(page.map, colours().accent, page.map.places.rect_of(OUT2).toRect()) == 0


@pytest.mark.parametrize("size", [(480, 180), (760, 480), (1400, 900)])
@pytest.mark.parametrize(("berths", "yards", "kinds"), [(1, 1, 1), (3, 12, 3), (5, 23, 1), (8, 40, 3)])
def test_nothing_on_the_map_covers_anything_else(qapp, berths, yards, kinds, size):
    terminal = make_terminal(
        berths=tuple(Berth(f"Berth {b}") for b in range(berths)),
        yards=tuple(Yard("Long name " * (y % 4) + str(y), list(YardKind)[y % kinds]) for y in range(yards)),
    )
    project = group_edits.group_by_column(Project(terminal))
    for members in (*group_edits.yard_rows(terminal), terminal.yard_names[::5], ()):
        project = group_edits.add_group(project, members, keep_others=True)
    places = lay_out(terminal_labels(project), Fonts.of(qapp.font()), *size, ())

    tags = [tag.rect for outline in places.outlines for tag in outline.tags]
    rects = [*places.berths, *places.yards, *tags, *(rect for _item, rect in places.tray)]
    assert not any(a.adjusted(1, 1, -1, -1).intersects(b) for a, b in combinations(rects, 2))
    assert all(QRectF(0, 0, size[0], places.height).contains(rect) for rect in rects)
    for g, group in enumerate(project.terminal.yard_crane_groups):
        inside = [places.outlines[g].path.contains(rect.center()) for rect in places.yards]
        assert inside == [name in group.yards for name in terminal.yard_names]
        assert places.item_at(places.rect_of(Item(Part.GROUP, g)).center()) == Item(Part.GROUP, g)


def test_the_period_map_shows_the_chosen_periods_allocation(qtbot):
    terminal = make_terminal(yard_crane_groups=(CraneGroup("G1", ("In1", "Out1"), 3),))
    document = Document(planned(three_ships(terminal=terminal)))
    view = show(qtbot, PeriodMap(document), 600, 420)
    click(view.later)
    labels, places = view.map.labels, view.map.places
    assert document.selected_period == 1
    assert view.title.text() == "Mon 01-05 Second  12:00–00:00"
    assert [(label.ship, label.cranes) for label in labels.berths] == [((), 0), (("Egret",), 2)]
    assert "2 cranes · 2 AGVs\n240 moves" in labels.berths[1].tip
    assert [label.cranes for label in labels.yards] == [2, 0]
    assert "2 of 3 cranes" in labels.groups[0].tip
    drawn = [count_colour(view.map, colours().series[0], rect.toRect()) for rect in places.berths]
    assert drawn[0] == 0 < drawn[1]


def test_the_period_map_follows_hand_overs_and_uses_the_fleets_name():
    project = change_fleet(planned(), 1, name="YT")
    assert period_labels(project.plan, 1).berths[1].lines[0][0] == "2 cranes · YT 2"
    case = replace(project.plan.case, terminal=replace(project.terminal, handover_minutes=30))
    plan = replace(project.plan, case=case, handovers=(Handover(at(18), "B", "A", 1),))
    lines = [berth.lines[0][0] for berth in period_labels(plan, 1).berths]
    assert lines == ["0→1 cranes", "2→1 cranes"]  # the vehicles are one pool


def test_the_period_map_marks_a_ship_that_is_short(qtbot):
    document = Document(planned(counts=((0, 0, 1, 0, 1, 0), *CHEAPEST[1:])))
    berth = show(qtbot, PeriodMap(document)).map.labels.berths[0]
    assert berth.alert
    assert "short by 120" in berth.tip


def test_the_period_map_finds_the_period_in_a_plan_that_is_out_of_date(qtbot):
    document = Document(add_calls(planned(), [make_call(-12, 0)]))
    view = show(qtbot, PeriodMap(document))
    assert view.note.text() == "The plan does not cover this shift."
    document.select_period(2)
    assert view.note.text() == "Out of date"
    assert view.map.labels.berths[1].ship == ("Egret",)
    document.edit("Drop the plan", replace(document.project, plan=None))
    assert view.title.text() == "No plan yet"
