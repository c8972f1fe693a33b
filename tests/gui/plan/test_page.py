import threading
from dataclasses import replace
from datetime import time

import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from builders import make_call, make_terminal
from gui_tools import (
    CHEAPEST,
    CHEAPEST_COST,
    LEFT,
    click_problem,
    count_colour,
    planned,
    three_ships,
    type_count,
)
from quayplan.core import i18n
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.model.plan import Ending, Origin, Status
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Shift
from quayplan.core.planning.make_plan import Result
from quayplan.core.project.pins import pin, with_pins
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import Progress, SolveOptions
from quayplan.gui.colours import colours
from quayplan.gui.plan import runner
from quayplan.gui.task import Task

GENEROUS = np.array(CHEAPEST) + 1
NOTHING = np.zeros_like(GENEROUS)
PATIENCE = 30_000  # milliseconds


class HeldSolver:
    """Reports what the test tells it to, and ends with the last of that when stopped."""

    def __init__(self):
        self.started = threading.Event()
        self.origin = Origin("ga", seconds=9, ending=Ending.STOPPED)
        self.counts = GENEROUS

    def __call__(self, request, *, on_progress, should_stop):
        self.case, self.start, self.on_progress = request.case, request.start, on_progress
        self.started.set()
        while not should_stop():
            threading.Event().wait(0.005)
        return Result(evaluate(self.case, self.counts, self.origin))

    def report(self, seconds, counts, **more):
        assert self.started.wait(PATIENCE / 1000)
        self.counts, plan = counts, evaluate(self.case, counts)
        self.on_progress(Progress(seconds, seconds / 10, counts, plan.shift_cost, plan.unserved, **more))


@pytest.fixture
def held(monkeypatch):
    monkeypatch.setattr(runner, "make_plan", solver := HeldSolver())
    return solver


def run(qtbot, page, button):
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        QTest.mouseClick(button, LEFT)


def test_plan_gives_a_sentence_costs_a_table_and_a_curve_as_one_step(qtbot, open_page):
    document, page = open_page(three_ships())
    assert page.bar.plan_button.property("primary")
    run(qtbot, page, page.bar.plan_button)
    assert page.summary.sentence.text() == "All 3 ships leave on time."
    assert page.summary.cost.value.text() == "7,200"
    assert [row[3].text() for row in page.summary.cost.table[1:]] == ["4,800", "480", "1,920", "7,200"]
    assert page.views.grid.table.index(1, 1).data() == "2"
    assert count_colour(page.views.search, colours().series[0]) > 30
    assert not page.bar.plan_button.property("primary")
    document.undo_stack.undo()
    assert document.project == three_ships()


@pytest.mark.parametrize("solver", ["ga", "exact"])
def test_the_rest_is_planned_around_a_pin(qtbot, open_page, solver):
    document, page = open_page(planned(three_ships(options=SolveOptions(solver=solver, generations=3))))
    type_count(page.views.grid, 0, 0, "3")
    run(qtbot, page, page.bar.plan_button)
    assert document.project.plan.allocation[0, 0] == 3
    assert (document.project.plan.shift_cost, document.project.plan.origin.solver) == (
        CHEAPEST_COST + 2400,
        solver,
    )


def test_the_best_so_far_is_shown_outside_the_history_and_stop_keeps_it(qtbot, open_page, held):
    document, page = open_page(three_ships())
    QTest.mouseClick(page.bar.plan_button, LEFT)
    held.report(1, GENEROUS + np.array([0, 0, 1, 1, 0, 0]), mean_cost=22_000, lower_bound=6000)
    held.report(4, GENEROUS, mean_cost=19_000, lower_bound=7000, generation=12)
    qtbot.waitUntil(lambda: page.views.grid.table.index(1, 3).data() == "3")
    assert page.summary.sentence.text() == "So far: All 3 ships leave on time."
    assert page.views.chart.canvas.scene.plan is page.runner.provisional
    assert (page.bar.progress.value(), page.bar.status.text()) == (40, "4 s · Generation 12")
    qtbot.waitUntil(lambda: count_colour(page.views.search, colours().series[0]) > 200)
    assert page.views.search.isVisible()
    type_count(page.views.grid, 0, 0, "4")
    assert (document.project.plan, document.undo_stack.count()) == (None, 0)

    run(qtbot, page, page.bar.stop_button)
    assert (document.project.plan.allocation == GENEROUS).all()
    assert (page.running, document.undo_stack.count()) == (False, 1)
    assert "Stopped early." in page.summary.details.text()


def test_the_first_plan_that_serves_every_ship_is_shown_without_a_pause(qtbot, open_page, held, monkeypatch):
    monkeypatch.setattr(runner, "_LEAST_PAUSE", 1000)
    _document, page = open_page(three_ships())
    page.start_plan()
    for counts, sentence in ((NOTHING, "short"), (GENEROUS, "on time")):
        held.report(1, counts)
        qtbot.waitUntil(lambda words=sentence: words in page.summary.sentence.text(), timeout=PATIENCE)
    assert page.running


def test_a_provisional_plan_that_breaks_a_limit_is_never_shown(qtbot, open_page, held):
    _document, page = open_page(three_ships())
    seen = []
    page.runner.provisional_changed.connect(lambda: seen.append(page.runner.provisional.allocation.max()))
    page.start_plan()
    with qtbot.waitSignal(page.runner.progressed):
        held.report(1, GENEROUS + 50)
    held.report(2, GENEROUS)
    qtbot.waitUntil(lambda: bool(seen))
    assert seen == [GENEROUS.max()]


def test_a_plan_for_inputs_that_changed_meanwhile_arrives_out_of_date(qtbot, open_page, held):
    document, page = open_page(three_ships())
    page.start_plan()
    document.edit("Edit", change_call(document.project, 0, discharge=200))
    run(qtbot, page, page.bar.stop_button)
    assert document.project.schedule.calls[0].discharge == 200
    assert page.summary.sentence.text() == "This plan is out of date. Press Plan to renew it."
    assert page.bar.plan_button.property("primary")


def test_a_proof_under_a_pin_that_went_meanwhile_is_dropped(qtbot, open_page, held):
    document, page = open_page(pin(three_ships(), {(0, 0): 2}))
    held.origin = Origin("exact", lower_bound=1, proven=True)
    page.start_plan()
    document.edit("Unpin", with_pins(document.project, ()))
    run(qtbot, page, page.bar.stop_button)
    assert (document.project.plan.status, document.project.plan.gap) == (Status.FEASIBLE, None)


@pytest.mark.parametrize(
    "leave", [lambda document: document.reset(three_ships()), lambda _: Task.shut_down()]
)
def test_opening_another_project_or_closing_drops_the_run(qtbot, open_page, held, leave):
    document, page = open_page(three_ships())
    page.start_plan()
    held.report(1, GENEROUS)
    qtbot.waitUntil(lambda: page.runner.provisional is not None)
    leave(document)
    qtbot.waitUntil(lambda: not page.running)
    Task.shut_down()
    assert (document.project.plan, page.views.chart.canvas.scene.plan) == (None, None)


def test_a_call_that_cannot_fit_is_flagged_before_solving_and_explained_after(qtbot, open_page):
    document, page = open_page(change_call(three_ships(), 1, discharge=600))
    problems = page.views.problems.list
    qtbot.waitUntil(problems.isVisible)
    assert "1 call cannot be finished within its stay" in page.summary.details.text()
    assert count_colour(page.views.chart.canvas, colours().warning_soft) > 2000
    click_problem(page, 0)
    assert document.selected_call == 1
    assert not page.views.problems.find_button.isVisible()
    run(qtbot, page, page.bar.plan_button)
    assert page.summary.sentence.text() == "1 ship is short by 120 containers: Egret (120)."
    assert problems.isVisible() and page.views.problems.find_button.isVisible()
    assert page.views.problems.count == 1


@pytest.mark.parametrize(
    ("discharge", "said"), [(600, "every plan leaves at least 120 containers"), (300, "is not proven")]
)
def test_a_shortfall_that_a_stopped_search_left_open_is_proven_if_it_can_be(
    qtbot, open_page, discharge, said
):
    stopped = Origin("ga", ending=Ending.STOPPED)
    _document, page = open_page(planned(change_call(three_ships(), 1, discharge=discharge), origin=stopped))
    qtbot.waitUntil(lambda: said in page.summary.details.text(), timeout=PATIENCE)


def test_pins_that_allow_no_plan_are_named_and_nothing_is_lost(qtbot, open_page):
    document, page = open_page(project := pin(three_ships(), {(0, 0): 9}))
    qtbot.waitUntil(lambda: "need 9, but only 4" in page.summary.details.text())
    with qtbot.waitSignal(page.runner.failed):
        page.start_plan()
    assert (document.project, page.running) == (project, False)


def test_the_saving_against_the_rule_of_thumb_is_given(qtbot, open_page):
    shifts = (Shift("First", time(0), cost_factor=2), Shift("Second", time(12)))
    project = three_ships(terminal=make_terminal(shifts=shifts), schedule=Schedule((make_call(0, 24, 120),)))
    _document, page = open_page(planned(project, ((0,) * 6, CHEAPEST[0])))  # by hand, it starts on arrival
    qtbot.waitUntil(lambda: "It saves 1,800 (50.0 %)" in page.summary.cost.details.text())


def test_with_no_calls_the_page_says_what_to_do(qtbot, open_page):
    document, page = open_page(three_ships(schedule=Schedule()))
    page.start_plan()
    assert not page.running
    with qtbot.waitSignal(page.page_requested):
        QTest.mouseClick(page.empty.button, LEFT)
    document.edit("Add", three_ships())
    assert page.views.chart.isVisible()


def test_the_crane_chart_takes_the_berth_charts_place_over_the_same_time(qtbot, open_page):
    _document, page = open_page(planned())
    berths, cranes, buttons = page.views.chart, page.views.crane_chart, page.views.chart_buttons
    berths.view.zoom(2)
    span = berths.view.span
    QTest.mouseClick(buttons.button(1), LEFT)
    qtbot.waitUntil(lambda: cranes.canvas.scene.plan is not None, timeout=PATIENCE)
    assert (berths.isVisible(), cranes.isVisible(), page.views.grid.isVisible()) == (False, True, True)
    assert cranes.view.span == span
    assert {box.call.vessel for box in cranes.canvas.scene.boxes} == {"Heron", "Egret", "Stork"}
    QTest.mouseClick(buttons.button(0), LEFT)
    assert (berths.isVisible(), cranes.isVisible()) == (True, False)


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_page_fits_a_small_screen_also_while_it_runs(open_page, held, language):
    i18n.set_language(language)
    _document, page = open_page(planned())
    page.start_plan()
    QApplication.processEvents()
    assert page.minimumSizeHint().width() <= 900
    assert page.minimumSizeHint().height() <= 380


def test_an_edit_during_a_run_is_said_and_plan_starts_again(qtbot, open_page, held):
    document, page = open_page(three_ships())
    page.start_plan()
    document.edit("Edit", change_call(document.project, 0, discharge=200))
    assert page.summary.sentence.text() == "The inputs have changed since this search began."
    document.undo_stack.undo()
    assert not page.bar.plan_button.isEnabled()
    document.undo_stack.redo()
    QTest.mouseClick(page.bar.plan_button, LEFT)
    assert page.summary.sentence.text() == "Planning…"
    run(qtbot, page, page.bar.stop_button)
    assert not document.project.is_out_of_date(document.project.plan)


def test_the_chart_gets_over_half_the_height(open_page):
    _document, page = open_page(planned())
    assert page.views.chart.height() > page.views.height() / 2


@pytest.mark.parametrize(("generations", "start"), [(None, CHEAPEST), (5, None)])
def test_planning_again_builds_on_the_current_plan_unless_it_is_to_be_repeated(
    qtbot, open_page, held, generations, start
):
    document, page = open_page(replace(planned(), options=SolveOptions(generations=generations)))
    with qtbot.waitSignal(page.runner.finished, timeout=PATIENCE):
        page.start_plan()
        page.stop()
    assert np.array_equal(held.start and held.start.allocation, start)
    assert page.runner.outcome.is_set_aside and document.project.plan.allocation.tolist() == [
        *map(list, CHEAPEST)
    ]


def test_a_new_run_keeps_the_cranes_names_that_were_shown(qtbot, open_page):
    project = planned()
    told = (replace(lineups_of(project.plan)[0], berths=(("3",), ())),)
    assert lineups_of(project.plan)[0] != told[0]
    project = change_call(replace(project, plan=replace(project.plan, told=told)), 2, load=100)
    document, page = open_page(project)
    run(qtbot, page, page.bar.plan_button)
    assert lineups_of(document.project.plan)[0] == told[0]
