from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton, QToolTip

from builders import at, make_call, make_terminal
from gui_tools import CHEAPEST, LEFT, count_colour, drag, pixels, planned, show, three_ships
from quayplan.core import i18n
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Berth, Equipment, Outage
from quayplan.core.project.adjust import set_counts
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import delete_calls
from quayplan.gui import dialogs
from quayplan.gui.chart.berth_chart import BerthChart
from quayplan.gui.chart.hover import describe
from quayplan.gui.chart.painter import Painter
from quayplan.gui.chart.scene import build_scene, to_hours
from quayplan.gui.colours import colours
from quayplan.gui.document import Document

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def open_chart(qtbot, project, height=400):
    document = Document(project)
    return document, show(qtbot, BerthChart(document), height=height)


def project_of(*calls, **terminal):
    return Project(make_terminal(**terminal), Schedule(calls))


def rect_of(chart, call):
    return chart.canvas.frame().box_rect(chart.canvas.scene.box_of(call)).toRect()


def has_cranes(chart, call):
    inside = rect_of(chart, call).adjusted(4, 4, -4, -4)
    ground = count_colour(chart.canvas, colours().accent_soft, inside)
    return ground < 0.85 * inside.width() * inside.height()


def click_button(chart, text):
    QTest.mouseClick(next(b for b in chart.findChildren(QToolButton) if b.text() == text), LEFT)


def test_calls_are_drawn_and_gain_their_cranes_with_a_plan(qtbot):
    document, chart = open_chart(qtbot, three_ships())
    assert chart.canvas.width() > chart.width() - 20
    assert count_colour(chart.canvas, colours().accent_soft, rect_of(chart, 1)) > 5000
    assert not has_cranes(chart, 1)
    document.edit("Plan", planned())
    assert all(has_cranes(chart, call) for call in range(3))


def test_a_short_ship_is_marked(qtbot):
    _document, chart = open_chart(qtbot, set_counts(planned(), {(1, 1): 1}))
    marked = [
        count_colour(chart.canvas, colours().bad_soft, rect_of(chart, call)) > 5000 for call in range(3)
    ]
    assert marked == [False, True, False]
    assert "Containers left at departure: 120" in describe(chart.canvas.frame(), rect_of(chart, 1).center())


def test_an_old_plans_counts_stay_with_their_own_calls(qtbot):
    document, chart = open_chart(qtbot, planned())
    document.edit("Delete", delete_calls(document.project, [0]))
    assert [[stint.cranes for stint in box.stints] for box in chart.canvas.scene.boxes] == [[2], [1]]
    drag(chart.canvas, rect_of(chart, 0).center(), 60)
    assert (has_cranes(chart, 0), has_cranes(chart, 1)) == (False, True)
    assert count_colour(chart.canvas, colours().warning_soft) > 200  # the "out of date" tag


def test_dragging_moves_a_call_in_time_and_to_another_berth_as_one_step(qtbot):
    document, chart = open_chart(qtbot, three_ships())
    frame = chart.canvas.frame()
    drag(chart.canvas, rect_of(chart, 0).center(), 3 * frame.per_hour, frame.row_rect(0).height())
    call = document.project.schedule.calls[0]
    assert (call.berth, call.arrival, call.departure) == ("B", at(3), at(15))
    assert call.original == three_ships().schedule.calls[0]
    assert (document.undo_stack.count(), document.undo_stack.undoText()) == (1, "Move Heron")


def test_a_shaky_drag_to_another_berth_keeps_the_time(qtbot):
    document, chart = open_chart(qtbot, project_of(make_call(7.4, 30)))
    drag(chart.canvas, rect_of(chart, 0).center(), 2, chart.canvas.frame().row_rect(0).height())
    call = document.project.schedule.calls[0]
    assert (call.berth, call.arrival) == ("B", at(7.4))


@pytest.mark.parametrize(
    ("end", "hours", "stay"), [("left", -2, (10, 24)), ("right", 4, (12, 28)), ("right", -20, (12, 12.25))]
)
def test_dragging_an_end_resizes_a_call_and_never_to_nothing(qtbot, end, hours, stay):
    document, chart = open_chart(qtbot, three_ships())
    rect = rect_of(chart, 1)
    grip = QPoint(rect.left() + 2 if end == "left" else rect.right() - 2, rect.center().y())
    drag(chart.canvas, grip, hours * chart.canvas.frame().per_hour)
    call = document.project.schedule.calls[1]
    assert (call.arrival, call.departure) == tuple(map(at, stay))


def test_a_drag_shows_where_it_goes_and_escape_drops_it(qtbot):
    document, chart = open_chart(qtbot, three_ships())
    before, start = pixels(chart.canvas), rect_of(chart, 0).center()
    drag(chart.canvas, start, 200, release=False)
    assert (pixels(chart.canvas) != before).any()
    QTest.keyClick(chart.canvas, Qt.Key.Key_Escape)
    QTest.mouseRelease(chart.canvas, LEFT, pos=start + QPoint(200, 0))
    assert document.undo_stack.count() == 0
    assert (pixels(chart.canvas) == before).all()


def test_a_stay_that_is_too_long_is_refused(qtbot, monkeypatch):
    errors = []
    monkeypatch.setattr(dialogs, "show_error", lambda _parent, text: errors.append(text))
    document, chart = open_chart(qtbot, project_of(make_call(0, 24 * 60)))
    document.select_call(0)
    QTest.keyClick(chart.canvas, Qt.Key.Key_Right, SHIFT)
    assert errors == ["The stay is longer than 60 days. Check the dates."]
    assert document.undo_stack.count() == 0


def test_keys_select_and_move_calls(qtbot):
    document, chart = open_chart(qtbot, three_ships())
    for key, selected in ((Qt.Key.Key_Right, 0), (Qt.Key.Key_Right, 2), (Qt.Key.Key_Down, 1)):
        QTest.keyClick(chart.canvas, key)
        assert document.selected_call == selected
    for key in (Qt.Key.Key_Up, Qt.Key.Key_Up, Qt.Key.Key_Right):
        QTest.keyClick(chart.canvas, key, CTRL)
    call = document.project.schedule.calls[1]
    assert (call.berth, call.arrival, document.undo_stack.count()) == ("A", at(12.25), 2)


def test_a_click_selects_the_call_and_the_period_and_shows_it(qtbot):
    document, chart = open_chart(qtbot, planned())
    before = pixels(chart.canvas)
    QTest.mouseClick(chart.canvas, LEFT, pos=rect_of(chart, 1).center())
    assert (document.selected_call, document.selected_period) == (1, 1)
    changed = (pixels(chart.canvas) != before).any(axis=(0, 2)).nonzero()[0]
    assert abs(changed.min() - rect_of(chart, 1).left()) <= 2
    assert abs(changed.max() - rect_of(chart, 1).right()) <= 2


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(qtbot):
    document, chart = open_chart(qtbot, three_ships())
    point, before = QPointF(700, 10), chart.canvas.frame()
    plain = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(chart.canvas, QWheelEvent(point, point, QPoint(), QPoint(0, 240), *plain))
    zoomed = chart.canvas.frame()
    assert zoomed.per_hour > 1.5 * before.per_hour
    assert zoomed.hours_at(700) == pytest.approx(before.hours_at(700))
    drag(chart.canvas, QPoint(700, 10), -150)
    assert chart.canvas.frame().hours_at(550) == pytest.approx(before.hours_at(700))
    click_button(chart, "All")
    assert (chart.view.span, document.undo_stack.count()) == (before.span, 0)


def test_a_long_schedule_opens_on_a_week_and_follows_the_selection(qtbot):
    document, chart = open_chart(qtbot, project_of(*(make_call(24 * d, 24 * d + 20) for d in range(-400, 0))))
    assert [box.index for box in chart.canvas.frame().visible_boxes()] == list(range(7))
    document.select_call(300)
    assert count_colour(chart.canvas, colours().accent_soft, rect_of(chart, 300)) > 1000
    assert len(chart.canvas.frame().visible_boxes()) <= 8


@given(st.lists(st.tuples(st.integers(0, 100), st.integers(1, 40)), min_size=1, max_size=12))
def test_overlapping_calls_get_lanes_of_their_own_and_all_in_view_are_found(stays):
    scene = build_scene(project_of(*(make_call(start, start + hours) for start, hours in stays)), None, {})
    for a, b in combinations(scene.boxes, 2):
        if a.start < b.end and b.start < a.end:
            assert a.lane != b.lane
            assert max(a.lane, b.lane) < a.lanes == b.lanes
    start, end = to_hours(at(50)), to_hours(at(60))
    assert scene.boxes_between(start, end) == [b for b in scene.boxes if b.end >= start and b.start <= end]


def test_stacked_calls_stay_readable_and_each_can_be_clicked(qtbot):
    document, chart = open_chart(qtbot, project_of(*(make_call(k, 20 + k) for k in range(4))), height=220)
    for call in range(4):
        assert rect_of(chart, call).height() >= 0.7 * chart.fontMetrics().height()
        QTest.mouseClick(chart.canvas, LEFT, pos=rect_of(chart, call).center())
        assert document.selected_call == call


def test_a_call_at_an_unknown_berth_is_shown_and_can_be_dragged_to_a_real_one(qtbot):
    document, chart = open_chart(qtbot, project_of(make_call(berth="Z")))
    drag(chart.canvas, rect_of(chart, 0).center(), 0, -chart.canvas.frame().row_rect(0).height())
    assert document.project.schedule.calls[0].berth == "B"


def test_fleet_use_is_drawn_against_what_an_outage_leaves(qtbot):
    terminal = make_terminal(outages=(Outage(Equipment.QUAY_CRANE, 3, at(12), at(24)),))
    _document, chart = open_chart(qtbot, planned(three_ships(terminal=terminal), CHEAPEST))
    frame = chart.canvas.frame()
    strip = frame.fleet_rect(Equipment.QUAY_CRANE)
    rects = [frame.between(at(h), at(h + 12), strip).toRect().adjusted(3, 0, -3, 0) for h in (0, 12, 24)]
    means = [pixels(chart.canvas, rect).mean(axis=(0, 1)) for rect in rects]
    assert [red > blue for red, _green, blue in means] == [False, True, False]
    assert "Quay cranes: 2 of 1 available" in describe(frame, QPointF(rects[1].center()))
    chart.resize(chart.width(), 170)
    assert chart.canvas.frame().kinds == (Equipment.QUAY_CRANE,)


def test_hovering_describes_a_call_in_plain_text(qtbot):
    _document, chart = open_chart(qtbot, planned(project_of(make_call(vessel="<b>A&B")), CHEAPEST[:1]))
    point = rect_of(chart, 0).center()
    QApplication.sendEvent(
        chart.canvas, QHelpEvent(QEvent.Type.ToolTip, point, chart.canvas.mapToGlobal(point))
    )
    assert "&lt;b&gt;A&amp;B" in QToolTip.text()
    assert "Mon 01-05 First, 00:00–12:00: quay cranes 1, moves 120, AGVs 1" in QToolTip.text()
    QToolTip.hideText()


def test_the_dates_follow_the_language(qtbot, monkeypatch):
    i18n.set_language("ko")
    _document, chart = open_chart(qtbot, three_ships())
    written = []
    monkeypatch.setattr(Painter, "text", lambda _painter, _rect, text, *_look: written.append(text))
    chart.canvas.repaint()
    assert any("화" in text and "6" in text for text in written)  # Tuesday the 6th


def test_the_picture_holds_every_berth_also_those_scrolled_away(qtbot, tmp_path, monkeypatch):
    berths = tuple(Berth(f"B{k}") for k in range(12))
    _document, chart = open_chart(qtbot, project_of(make_call(berth="B11"), berths=berths), height=200)
    assert count_colour(chart.canvas, colours().accent_soft) == 0
    monkeypatch.setattr(dialogs, "ask_save_path", lambda *_arguments: tmp_path / "chart.png")
    click_button(chart, "Picture")
    image = QImage(str(tmp_path / "chart.png"))
    column = {image.pixelColor(image.width() // 2, y).name() for y in range(image.height())}
    assert colours().accent_soft in column


def test_an_empty_schedule_is_drawn_and_the_first_call_comes_into_view(qtbot):
    document, chart = open_chart(qtbot, project_of())
    QTest.mouseClick(chart.canvas, LEFT, pos=QPoint(500, 100))
    assert count_colour(chart.canvas, colours().accent_soft) == 0
    document.edit("Add", replace(document.project, schedule=Schedule((make_call(),))))
    assert count_colour(chart.canvas, colours().accent_soft) > 5000
