"""What the berth chart says of guesses, bends, shared berths, hand-overs and crews."""

from dataclasses import replace
from datetime import time

import pytest
from PySide6.QtCore import QPointF, QRectF

from builders import at, make_call, make_plan, make_terminal
from gui_tools import count_colour, pixels, show
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.orders import Ordering
from quayplan.core.model.rail import Handover
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Equipment, Shift
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.replanning.replan import begin_replan
from quayplan.gui.chart.berth_chart import BerthChart
from quayplan.gui.chart.legend import berth_keys
from quayplan.gui.chart.painter import Painter
from quayplan.gui.chart.scene import to_hours, to_moment
from quayplan.gui.colours import colours
from quayplan.gui.document import Document
from ship_plans import planned_by_hand, quay_case, three_at_the_quay


def chart_of(qtbot, calls, counts=None, moves=(), handovers=(), height=400, **terminal):
    project = Project(make_terminal(**terminal), Schedule(tuple(calls)))
    plan = make_plan(project.case, counts, moves, handovers) if counts else None
    return show(qtbot, BerthChart(Document(replace(project, plan=plan))), height=height)


def rect_of(chart, call):
    return chart.canvas.frame().box_rect(chart.canvas.scene.box_of(call))


def keys(chart):
    return [key.meaning for key in berth_keys(chart.canvas.scene)]


@pytest.fixture
def written(monkeypatch):
    """The texts that a chart draws, each with its rectangle."""

    def of(chart, within=None):
        found = []
        monkeypatch.setattr(
            Painter, "text", lambda _self, rect, text, *_look: found.append((text, QRectF(rect)))
        )
        chart.canvas.repaint()
        return [(text, rect) for text, rect in found if within is None or within.contains(rect.center())]

    return of


@pytest.mark.parametrize(
    ("guess", "sign", "key", "words"),
    [
        ({"berth_assumed": True}, "?", "Berth assumed", "This one is assumed."),
        ({"counts_estimated": True}, "≈", "Counts estimated", "The counts are estimates."),
        ({"discharge": 0}, "No counts yet", "No counts yet", "No counts yet, so no cranes are planned."),
    ],
)
def test_a_guess_is_marked_on_its_ship_alone(qtbot, written, guess, sign, key, words):
    chart = chart_of(qtbot, [make_call(**guess), make_call(berth="B")])
    marked = [any(text.startswith(sign) for text, _ in written(chart, rect_of(chart, p))) for p in (0, 1)]
    assert marked == [True, False]
    assert key in keys(chart)
    assert words in chart.canvas.describe(rect_of(chart, 0).center())


def test_a_bend_is_marked_on_its_ship_with_the_reason(qtbot, written):
    project = Project(make_terminal(working_rules=WorkingRules(2)), Schedule((make_call(0, 24),)))
    plan = planned_by_hand(project.case, {12: 1, 24: 0})
    chart = show(qtbot, BerthChart(Document(replace(project, plan=plan))))
    rect = rect_of(chart, 0)
    assert "◆" in dict(written(chart, rect))
    assert "◆ Mon 01-05 First: The ship waits 12 h" in chart.canvas.describe(rect.center())
    assert "Rule bent" in keys(chart)


@pytest.mark.parametrize("height", [150, 400])
def test_ships_that_share_a_berth_show_their_own_cranes(qtbot, written, height):
    calls = [make_call(0, 12, 120 * n, vessel=f"Ship {n}") for n in (1, 3)]
    chart = chart_of(
        qtbot, calls, [[4, 0, 4, 0, 4, 0]], [(0, 0, 0, 12, 120), (1, 0, 0, 12, 360)], height=height
    )
    for call, cranes in enumerate("13"):
        texts = [text for text, _ in written(chart, rect_of(chart, call))]
        assert (f"Ship {cranes}" in texts, [text for text in texts if text.isdigit()]) == (True, [cranes])


def test_a_hand_over_is_an_arrow_and_changes_the_ships_cranes(qtbot, written):
    calls = [make_call(0, 5, 100), make_call(0, 12, 240, berth="B")]
    moves = [(0, 0, 0, 5, 100), (1, 0, 0, 5, 50), (1, 0, 5, 12, 190)]
    chart = chart_of(
        qtbot, calls, [[2, 1, 2, 1, 4, 0]], moves, [Handover(at(5), "A", "B", 2)], handover_minutes=60
    )
    frame = chart.canvas.frame()
    point = QPointF(frame.x(to_hours(at(5))), frame.row_rect(0).bottom())
    assert (
        count_colour(chart.canvas, colours().text, QRectF(point.x() - 6, point.y() - 9, 12, 18).toRect()) > 10
    )
    assert chart.canvas.describe(point) == "Mon 01-05 05:00: 2 cranes are handed over from A to B."
    assert [text for text, _ in written(chart, rect_of(chart, 1)) if text.isdigit()] == ["1", "3"]
    assert "quay cranes 1 → 3" in chart.canvas.describe(rect_of(chart, 1).center())


def test_a_few_minutes_with_many_cranes_do_not_stand_for_the_whole_shift(qtbot, written):
    calls = [make_call(0, 12, 122), make_call(0.1, 12, 238, berth="B")]
    moves = [(0, 0, 0, 0.1, 3), (0, 0, 0.1, 12, 119), (1, 0, 0.1, 12, 238)]
    handed = [Handover(at(0.1), "A", "B", 2)]
    chart = chart_of(qtbot, calls, [[3, 0, 3, 0, 3, 0]], moves, handed, handover_minutes=0)
    chart.view.show_week()
    assert [text for text, _ in written(chart, rect_of(chart, 0)) if text.isdigit()] == ["1"]


def test_the_fleets_show_the_roster_the_most_crews_and_their_own_names(qtbot, written):
    fleets = make_terminal().equipment

    def chart_with(rostered):
        shifts = (Shift("First", time(0), crews=Crews(Crew(rostered, 3), Crew(5))), Shift("Second", time(12)))
        named = replace(fleets, agv=replace(fleets.agv, name="YT"))
        return chart_of(qtbot, [make_call()], [[2, 0, 2, 0, 2, 0]], shifts=shifts, equipment=named)

    chart = chart_with(1)
    strip = chart.canvas.frame().fleet_rect(Equipment.QUAY_CRANE)
    assert chart.canvas.describe(strip.center()).splitlines()[1:3] == [
        "Quay cranes: 2 of 3 available (1 rostered, 1 extra)",
        "YT: 2 of 8 available (5 rostered, 3 on standby)",
    ]
    assert (pixels(chart.canvas, strip.toRect()) != pixels(chart_with(2).canvas, strip.toRect())).any()
    assert {"2/3", "YT"} <= {text for text, _ in written(chart)}


def test_a_night_lies_under_the_day_on_which_it_starts(qtbot, written):
    shifts = Shift("Day", time(7)), Shift("Night", time(22))
    texts = written(chart_of(qtbot, [make_call(8, 50)], shifts=shifts))
    nights = [rect for text, rect in texts if text.startswith("Night")]
    days = dict(texts)
    for night, day in zip(nights, (days["Mon 01-05"], days["Tue 01-06"]), strict=True):
        assert day.left() <= night.left() < night.right() <= day.right() + 1


@pytest.mark.parametrize(("berth", "waits"), [("A", [(at(6), at(12))]), ("B", [])])
def test_a_ship_that_gives_its_cranes_to_its_neighbour_is_shown_to_wait(qtbot, berth, waits):
    calls = [make_call(0, 24, 180), make_call(6, 12, 60, vessel="Egret", berth=berth)]
    counts = [[1, int(berth == "B"), 2, 2, 2, 0], [1, 0, 1, 0, 1, 0]]
    chart = chart_of(qtbot, calls, counts, [(0, 0, 0, 6, 60), (1, 0, 6, 12, 60), (0, 0, 12, 24, 120)])
    assert [(wait.start, wait.end) for wait in chart.canvas.scene.box_of(0).waits] == waits
    assert ("Waits for its turn at the cranes" in keys(chart)) == bool(waits)
    assert ("06:00–12:00: waits" in chart.canvas.describe(rect_of(chart, 0).center())) == bool(waits)


def test_a_profile_has_one_block_for_each_count_whatever_the_shifts_and_more_cranes_stand_higher(
    qtbot, written
):
    case = quay_case(make_call(0, 36, 860))
    plan = planned_by_hand(case, {0: 2, 18: 4, 28: 1, 36: 0})
    chart = show(qtbot, BerthChart(Document(Project(case.terminal, case.schedule, plan=plan))))
    blocks = [(text, rect) for text, rect in written(chart, rect_of(chart, 0)) if text.isdigit()]
    assert [text for text, _rect in blocks] == ["2", "4", "1"]
    two, four, one = (rect.height() for _text, rect in blocks)
    assert one < two < four


def test_a_likely_time_has_the_published_one_beside_it(qtbot):
    terminal = make_terminal(ordering=Ordering(slip_share=0.25))
    schedule = Schedule((make_call(0, 12), make_call(24, 36, berth="B")), downloaded=at(0))
    chart = show(qtbot, BerthChart(Document(Project(terminal, schedule))))
    rect = rect_of(chart, 1)
    assert chart.canvas.scene.box_of(1).call.arrival == at(30)
    assert "published for Tue 01-06 00:00 – Tue 01-06 12:00" in chart.canvas.describe(rect.center())
    line = chart.canvas.frame().between(at(24), at(30), QRectF(0, rect.top() - 4, 0, 6)).toRect()
    assert count_colour(chart.canvas, colours().muted, line) >= line.width() - 8
    assert "Published arrival" in keys(chart)


def test_a_replan_opens_on_its_start_and_the_past_stays_as_it_was_planned(qtbot, written):
    document = Document(three_at_the_quay())
    chart = show(qtbot, BerthChart(document))
    document.edit("Re-plan", begin_replan(change_call(document.project, 2, discharge=100), at(12)))
    assert chart.view.span.hours > 48 and at(10) < to_moment(chart.view.span.start) < at(12)
    chart.view.show_all()
    assert "2" in dict(written(chart, rect_of(chart, 0)))
    assert "as last planned: quay cranes 2" in chart.canvas.describe(rect_of(chart, 0).center())


def test_a_ships_details_stand_under_its_name_only_where_a_whole_line_fits(qtbot, written):
    chart = chart_of(qtbot, [make_call(hour, 24, vessel=f"Tern {hour}") for hour in range(4)])
    places = set()
    for height in range(200, 440, 8):
        chart.setFixedHeight(height)
        box = rect_of(chart, 0)
        line = chart.canvas.frame().line
        for text, rect in written(chart, box):
            if "moves" in text:
                is_under = rect.top() > box.top() + line / 2
                places.add(is_under)
                assert not is_under or box.bottom() - rect.top() >= line - 1
    assert places == {False, True}
