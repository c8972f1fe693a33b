from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest

from builders import at, make_call, make_case, make_plan, make_terminal
from gui_tools import LEFT, count_colour, drag, pixels, show
from quayplan.core.export.chart_pages import ChartPage
from quayplan.core.model.case import Replan
from quayplan.core.model.rail import Handover
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Equipment, Outage
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import delete_calls
from quayplan.gui import dialogs
from quayplan.gui.chart import painter
from quayplan.gui.chart.berth_chart import BerthChart
from quayplan.gui.chart.crane_chart import CraneChart
from quayplan.gui.chart.crane_page import paint_crane_chart
from quayplan.gui.chart.crane_scene import build_crane_scene
from quayplan.gui.chart.scene import to_hours
from quayplan.gui.colours import DARK, LIGHT, colours
from quayplan.gui.document import Document


def handed_over(fleet=4):
    """Cranes 1 and 2 finish Heron at 04:00. Crane 2 joins crane 3 on Egret, and crane 4 is stuck."""
    fleets = make_terminal().equipment
    terminal = make_terminal(
        equipment=replace(fleets, quay_crane=replace(fleets.quay_crane, count=fleet)),
        handover_minutes=60,
        outages=(Outage(Equipment.QUAY_CRANE, 1, at(2), at(20), crane="4", stuck_at="B"),),
    )
    project = Project(
        terminal, Schedule((make_call(0, 4, 80), make_call(0, 24, 420, vessel="Egret", berth="B")))
    )
    moves = [(0, 0, 0, 4, 80), (1, 0, 0, 4, 40), (1, 0, 4, 12, 140), (1, 0, 12, 24, 240)]
    counts = [[2, 1, 2, 1, 3, 0], [0, 2, 0, 2, 2, 0]]
    return replace(project, plan=make_plan(project.case, counts, moves, [Handover(at(4), "A", "B", 1)]))


def open_chart(qtbot, project, height=300):
    document = Document(project)
    chart = show(qtbot, CraneChart(document), height=height)
    qtbot.waitUntil(lambda: not project.plan or bool(chart.canvas.scene.rows))
    return document, chart


def point(chart, row, hour):
    frame = chart.canvas.frame()
    return QPointF(frame.x(to_hours(at(hour))), frame.row_rect(row).center().y())


def bars(chart):
    start = to_hours(at(0))
    return sorted(
        (box.row, box.call.vessel, box.start - start, box.end - start) for box in chart.canvas.scene.boxes
    )


def test_each_crane_has_a_row_with_a_bar_for_each_ship(qtbot):
    _document, chart = open_chart(qtbot, handed_over())
    assert [row.name for row in chart.canvas.scene.rows] == ["1", "2", "3", "4"]
    assert bars(chart) == [(0, "Heron", 0, 4), (1, "Egret", 5, 24), (1, "Heron", 0, 4), (2, "Egret", 0, 24)]
    drawn = pixels(chart.canvas)
    spots = [point(chart, *spot).toPoint() for spot in ((0, 3.8), (1, 3.8), (1, 22), (0, 22))]
    heron, again, egret, idle = (tuple(drawn[spot.y() + 6, spot.x()]) for spot in spots)
    assert heron == again
    assert len({heron, egret, idle}) == 3
    assert count_colour(chart.canvas, colours().bad_soft, chart.canvas.frame().row_rect(3).toRect()) > 2000


@pytest.mark.parametrize(
    ("row", "hour", "words"),
    [
        (1, 10, "Crane 2: Mon 01-05 05:00 – Tue 01-06 00:00\n\nEgret · Berth B"),
        (1, 4.5, "Crane 2: Mon 01-05 04:00 – Mon 01-05 05:00\nHanded over from A to B"),
        (3, 10, "Crane 4: Mon 01-05 02:00 – Mon 01-05 20:00\nStuck at B"),
        (0, 10, "Crane 1 is manned at berth A, with no ship to work."),
        (0, -1, "Crane 1 reaches from A to B."),
    ],
)
def test_hovering_says_what_the_crane_does(qtbot, row, hour, words):
    _document, chart = open_chart(qtbot, handed_over())
    assert chart.canvas.describe(point(chart, row, hour)).startswith(words)


def test_a_click_selects_the_ship_on_all_its_cranes_and_a_drag_only_pans(qtbot):
    document, chart = open_chart(qtbot, handed_over())
    other = QRectF(point(chart, 2, 1), point(chart, 3, 2)).toRect()
    before = pixels(chart.canvas, other)
    QTest.mouseClick(chart.canvas, LEFT, pos=point(chart, 1, 15).toPoint())
    assert (document.selected_call, document.selected_period) == (1, 1)
    assert (pixels(chart.canvas, other) != before).any()
    QTest.keyClick(chart.canvas, Qt.Key.Key_Up)
    assert document.selected_call == 0
    start = chart.view.span.start
    drag(chart.canvas, point(chart, 1, 15).toPoint(), -100)
    assert (chart.view.span.start > start, document.undo_stack.count()) == (True, 0)


def test_it_opens_on_the_time_that_the_berth_chart_shows(qtbot):
    document = Document(handed_over())
    berths = show(qtbot, BerthChart(document))
    berths.view.zoom(3)
    zoomed = berths.view.span
    cranes = show(qtbot, CraneChart(document, berths.view))
    qtbot.waitUntil(lambda: bool(cranes.canvas.scene.rows))
    assert cranes.canvas.frame().span == zoomed
    drag(cranes.canvas, QPoint(600, 10), -100)
    assert berths.canvas.frame().span == cranes.canvas.frame().span != zoomed


def test_it_says_why_it_is_empty_and_names_no_provisional_plan(qtbot):
    project = handed_over()
    _document, chart = open_chart(qtbot, replace(project, plan=None))
    assert chart.canvas.scene.notice.startswith("Press Plan")
    QTest.mouseClick(chart.canvas, LEFT, pos=QPoint(500, 100))
    chart.show_provisional(project.plan)
    assert chart.canvas.scene.notice == "The cranes are named when planning ends."
    assert "lineups" not in vars(project.plan)


def test_an_old_plan_is_marked_and_keeps_only_the_calls_that_are_left(qtbot):
    document, chart = open_chart(qtbot, handed_over())
    document.edit("Delete", delete_calls(document.project, [0]))
    assert {(box.index, box.call.vessel) for box in chart.canvas.scene.boxes} == {(0, "Egret")}
    assert count_colour(chart.canvas, colours().warning_soft) > 200


def test_a_huge_fleet_shows_only_the_cranes_that_matter(qtbot):
    _document, chart = open_chart(qtbot, handed_over(fleet=5000))
    assert 4 <= len(chart.canvas.scene.rows) <= 6


def test_the_picture_holds_every_crane(qtbot, tmp_path, monkeypatch):
    _document, chart = open_chart(qtbot, handed_over(fleet=40), height=150)
    monkeypatch.setattr(dialogs, "ask_save_path", lambda _parent, _title, name, _filters: tmp_path / name)
    chart.save_picture()
    assert QImage(str(tmp_path / "Crane chart.png")).height() > 2 * 40 * 10


@pytest.mark.parametrize(("width", "fleet"), [(600, 4), (2400, 4), (1200, 60)])
def test_the_page_stays_in_its_rectangle_in_light_colours(qapp, monkeypatch, width, fleet):
    monkeypatch.setattr(painter, "colours", lambda: DARK)
    image = QImage(width + 40, width // 2 + 40, QImage.Format.Format_RGBX8888)
    image.fill("white")
    with QPainter(image) as qt:
        paint_crane_chart(
            qt,
            QRectF(20, 20, width, width // 2),
            handed_over(fleet).plan,
            ChartPage(at(0), at(24)),
            (),
            {0: 1},
        )
    drawn = np.array(image.constBits()).reshape(image.height(), image.width(), 4)[..., :3]
    rows, columns = (drawn < 255).any(axis=2).nonzero()
    assert 19 <= rows.min() < rows.max() <= 20 + width // 2
    assert (columns.min(), columns.max()) == pytest.approx((20, 20 + width), abs=4)
    assert (drawn == tuple(bytes.fromhex(LIGHT.bad_soft[1:]))).all(axis=2).any()


def test_no_crane_is_said_to_have_waited_before_a_re_plans_time():
    case = make_case(make_call(0, 24, 60), replan=Replan(at(18), (), at(24)))
    plan = make_plan(case, [[1, 0, 1, 0, 1, 0]] * 2, [(0, 0, 18, 24, 60)])
    assert [(each.start, each.end) for each in build_crane_scene(case, plan).manned] == [(at(18), at(24))]
