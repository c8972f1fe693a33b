from dataclasses import replace

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint, Qt

from builders import make_call, make_terminal
from gui_tools import CHEAPEST_COST, LEFT, count_colour, show, three_ships
from quayplan.core.export.study_sheets import write_study_workbook
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.project import Project
from quayplan.core.project.solver_edits import options_of
from quayplan.core.solvers.by_ship.ga.search import Tuning
from quayplan.core.solvers.options import SOLVERS, SolveOptions
from quayplan.gui.document import Document
from quayplan.gui.plan.runner import Runner
from quayplan.gui.solvers.curve_plot import run_colour
from quayplan.gui.solvers.page import SolversPage
from quayplan.gui.solvers.search_plot import SearchPlot
from quayplan.gui.task import Task

BY_SHIP = three_ships(terminal=make_terminal(handover_minutes=30))


@pytest.fixture
def document():
    yield Document(three_ships())
    Task.shut_down()


@pytest.fixture
def runner(document):
    return Runner(document, document)


@pytest.fixture
def page(qtbot, document, runner):
    return show(qtbot, SolversPage(document, runner), 1366, 640)


@pytest.fixture
def run(qtbot, page, runner):
    def with_solver(solver, *, from_held=False):
        page.runs.solver.setCurrentIndex(SOLVERS.index(solver))
        page.runs.start_from.setCurrentIndex(from_held)
        with qtbot.waitSignal(runner.finished, timeout=60_000):
            page.runs.run_button.click()

    return with_solver


def curve_pixels(plot, number):
    return count_colour(plot, run_colour(number), plot.rect().adjusted(0, 30, 0, 0))


def column(tab, title):
    table = tab.runs.table
    index = [heading.title for heading in table.headings].index(title)
    return [table.spelt(row)[index] for row in table.rows]


def click_tick(qtbot, tab, row):
    cell = tab.runs.visualRect(tab.runs.model().index(row, 0))
    qtbot.mouseClick(tab.runs.viewport(), LEFT, pos=QPoint(cell.left() + 10, cell.center().y()))


def test_each_solver_shows_its_real_settings_and_keeps_its_own(document, page):
    document.reset(replace(BY_SHIP, options=SolveOptions()))
    tab = page.runs
    form = tab.form
    tuning = Tuning.of(SolveOptions())
    assert (form.population.value(), form.crossover.value()) == (
        tuning.population,
        100 * tuning.crossover_rate,
    )
    assert (
        form.generations.box.text() == "no limit" and f"{tuning.patience} generations" in form.ending.text()
    )
    form.mutation.setValue(60)
    assert form.crossover.value() == 40

    tab.solver.setCurrentIndex(SOLVERS.index("ga-classic"))
    boxes = (form.population, form.generations.box, form.crossover, form.mutation)
    assert [box.value() for box in boxes] == [100, 50, 25, 5]
    form.crossover.setValue(80)
    assert options_of(document.project, "ga-classic") == SolveOptions(solver="ga-classic", crossover_rate=0.8)
    assert document.project.options == SolveOptions(mutation_rate=0.6)
    form.for_plan.click()
    assert document.project.options.solver == "ga-classic"
    form.defaults_button.click()
    assert form.crossover.value() == 25

    tab.solver.setCurrentIndex(SOLVERS.index("exact"))
    assert form.time_limit.box.text() == "60 s" and not form.population.isVisible()
    form.capacity.setValue(10)
    assert document.project.capacity_percent == 10


def test_a_worse_run_is_listed_and_drawn_but_held_only_when_asked(qtbot, document, page, run):
    tab = page.runs
    run("exact")
    run("ga-classic")
    assert document.project.plan.origin.solver == "exact"
    assert tab.notice.text().startswith("The held plan stays: it costs 7,200")
    assert column(tab, "Run") == ["1. Exact (MILP) (held)", "2. The study's GA"]
    assert column(tab, "Why it ended") == ["Proven optimal", "Last generation"]
    cost = document.project.runs[1].shift_cost
    assert column(tab, "Gap (%)") == ["0.00", f"{100 * (cost / CHEAPEST_COST - 1):.2f}"]
    assert curve_pixels(tab.plot, 1) > 20 and curve_pixels(tab.plot, 2) > 20
    click_tick(qtbot, tab, 0)
    assert curve_pixels(tab.plot, 1) == 0 and tab.plot.by_generation and tab.plot.log

    tab.runs.selectRow(1)
    with qtbot.waitSignal(page.page_requested):
        tab.open_button.click()
    assert document.project.plan.shift_cost == cost and not document.project.kept
    run("exact", from_held=True)
    assert tab.notice.text().startswith("The run saved")
    assert column(tab, "Started from")[2] == f"{cost:,.0f}, The study's GA"


def test_undo_takes_a_run_out_of_both_plots(qtbot, document, runner, page, run):
    small = show(qtbot, SearchPlot(document, runner), 400, 240)
    run("ga")
    assert curve_pixels(page.runs.plot, 1) > 20 and curve_pixels(small, 1) > 20
    document.undo_stack.undo()
    assert not page.runs.plot.isVisible() and not page.runs.runs.table.rows
    assert count_colour(small, run_colour(1)) == 0


def test_runs_of_two_models_are_marked_and_can_be_run_by_berth(qtbot, document, runner, page, run):
    document.reset(BY_SHIP)
    tab = page.runs
    run("ga")
    held = document.project.plan
    run("ga-classic", from_held=True)
    assert not tab.start_from.isEnabled() and "different models" in tab.models.text()
    with qtbot.waitSignal(runner.finished, timeout=60_000):
        tab.models.button.click()
    assert column(tab, "Model") == ["by ship", "by berth", "by berth"] and not tab.models.isVisible()
    assert [trace.number for trace in tab.plot.traces] == [2, 3] and document.project.plan is held


def test_runs_of_other_inputs_are_out_of_date_and_cannot_be_opened(document, page, run):
    run("ga")
    page.runs.runs.selectRow(0)
    document.edit("Faster", replace(document.project, capacity_percent=10))
    assert page.runs.models.text().startswith("Out of date") and not page.runs.open_button.isEnabled()


def test_with_no_calls_nothing_can_be_run(document, page):
    document.reset(Project(make_terminal()))
    assert not page.runs.run_button.isEnabled()


def test_an_experiment_that_is_stopped_at_once_says_so_and_can_be_saved(qtbot, document, page, tmp_path):
    page.show_experiment()
    tab = page.experiment
    with qtbot.waitSignal(tab.task.succeeded, timeout=60_000):
        tab.start_button.click()
        tab.stop_button.click()
    assert (
        tab.banner.text() == "The study was stopped after 0 of 14 points." and not tab.costs.table.table.rows
    )
    write_study_workbook(document.project, tmp_path / "studies.xlsx")
    assert load_workbook(tmp_path / "studies.xlsx").sheetnames == ["GA against exact", "Solution times"]


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_schedule_with_no_containers_is_run_drawn_and_saved(document, page, run, solver, tmp_path):
    document.reset(replace(BY_SHIP, schedule=Schedule((make_call(discharge=0),))))
    run(solver)
    assert column(page.runs, "Unserved") == ["0"] and page.runs.plot.isVisible()
    write_study_workbook(document.project, tmp_path / "studies.xlsx")
    assert load_workbook(tmp_path / "studies.xlsx").sheetnames == ["Solver runs"]


def test_the_experiment_on_the_project_s_own_ships_has_no_printed_figures(qtbot, document, page):
    page.show_experiment()
    tab = page.experiment
    tab.schedule.setCurrentIndex(1)
    with qtbot.waitSignal(tab.task.succeeded, timeout=60_000):
        qtbot.keyClick(tab.start_button, Qt.Key.Key_Space)
    table = tab.costs.table.table
    assert [row.entries[0] for row in table.rows] == [-20, -10, 0, 10, 20, 30]
    assert table.headings[1].title == "The study's GA" and not tab.views.isTabVisible(2)
