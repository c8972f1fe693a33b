"""What a reader of the study does in the real window."""

from dataclasses import replace

from openpyxl import Workbook, load_workbook

from builders import at
from editor_tools import open_section
from gui_tools import count_colour, three_ships
from quayplan.core.check import check
from quayplan.core.model.plan import Ending
from quayplan.core.solvers.options import SOLVERS, SolveOptions
from quayplan.gui.colours import colours
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.solvers import experiment_tab
from quayplan.gui.solvers.curve_plot import run_colour

YARDS = [f"{kind}{number}" for kind in ("In", "Out", "InOut") for number in (1, 2, 3)]


def go_to(window, user, step):
    user.click(window.workspace.bar.buttons[step])
    return window.workspace.page(step)


def drawn(plot, number):
    return count_colour(plot, run_colour(number), plot.rect().adjusted(0, 30, 0, 0))


def test_import_lay_out_run_both_solvers_compare_and_export(qtbot, window, user, tmp_path):
    book = Workbook()
    book.active.append(["Vessel", "Berth", "Arrival", "Departure", *YARDS])
    book.active.append(["Heron", "1", at(6), at(20), None, 60, 40, 50, 30, 20, 10, 20, 30])
    book.active.append(["Tern", "2", at(9), at(27), 70, 50, 30, 60, 40, 20, 30, 20, 10])
    book.save(tmp_path / "ships.xlsx")
    user.open(window, tmp_path / "ships.xlsx")

    terminal_page = go_to(window, user, Step.TERMINAL)
    user.click(open_section(terminal_page, "berths").buttons["add"])
    user.click(open_section(terminal_page, "yard_crane_groups").buttons["column"])
    terminal = window.document.project.terminal
    assert (len(terminal.berths), list(terminal.yard_names)) == (3, YARDS)
    assert [list(group.yards) for group in terminal.yard_crane_groups] == [YARDS[k::3] for k in range(3)]

    runner = window.workspace.runner
    tab = go_to(window, user, Step.SOLVERS).runs
    user.click(tab.form.generations.switch)
    tab.form.generations.box.setValue(1_000_000)
    user.click(tab.run_button)
    qtbot.waitUntil(lambda: tab.plot.isVisible() and drawn(tab.plot, 1) > 20, timeout=60_000)
    assert runner.running
    with qtbot.waitSignal(runner.finished, timeout=60_000):
        user.click(tab.stop_button)

    tab.solver.setCurrentIndex(SOLVERS.index("exact"))
    tab.form.time_limit.box.setValue(1.5)
    with qtbot.waitSignal(runner.finished, timeout=60_000):
        user.click(tab.run_button)
    project = window.document.project
    genetic, exact = project.runs
    assert (genetic.origin.ending, exact.origin.solver, exact.start_cost) == (Ending.STOPPED, "exact", None)
    assert not check(project.plan) and not project.plan.unserved
    assert [trace.solver for trace in tab.plot.traces] == ["ga", "exact"] and drawn(tab.plot, 2) > 20

    user.click(tab.compare_button)
    cells = [row.entries[4] for row in tab.counts.table.rows]  # quay cranes at the first berth
    assert cells == [
        f"{a} | {b}" for a, b in zip(genetic.allocation[:, 0], exact.allocation[:, 0], strict=True)
    ]

    export = go_to(window, user, Step.EXPORT)
    user.files.append(tmp_path / "plan.xlsx")
    with qtbot.waitSignal(export.saver.saved, timeout=60_000):
        user.click(export.workbook_button)
    book = load_workbook(tmp_path / "plan.xlsx")
    runs = [value for row in book["Solver runs"].values for value in row]
    assert {genetic.shift_cost, exact.shift_cost, "Stopped"} <= set(runs)
    assert len(book["Solver runs"]._charts) == 2
    assert sum(name[:2].isdigit() for name in book.sheetnames) == len(project.plan.periods)


def test_plan_after_an_exact_run_says_where_it_started_and_leaves_the_credit(qtbot, window, user):
    window.document.reset(three_ships(options=SolveOptions()))
    window.show_step(Step.SOLVERS)
    tab = window.workspace.solvers_page.runs
    tab.solver.setCurrentIndex(SOLVERS.index("exact"))
    with qtbot.waitSignal(window.workspace.runner.finished, timeout=60_000):
        user.click(tab.run_button)
    page = go_to(window, user, Step.PLAN)
    with qtbot.waitSignal(window.workspace.runner.finished, timeout=60_000):
        user.click(page.bar.plan_button)
    assert page.notice.text() == "The run started from the held plan, and found none better."
    assert [run.origin.solver for run in window.document.project.runs] == ["exact", "ga"]
    assert window.document.project.plan.origin.solver == "exact"


def test_the_study_s_experiment_is_two_clicks_from_the_welcome_view(qtbot, window, user, monkeypatch):
    monkeypatch.setattr(experiment_tab, "PUBLISHED_SWEEP", replace(experiment_tab.PUBLISHED_SWEEP, first=170))
    user.click(window.welcome.experiment_button)
    tab = window.workspace.solvers_page.experiment
    with qtbot.waitSignal(tab.task.succeeded, timeout=60_000):
        user.click(tab.start_button)
    table = tab.costs.table.table
    assert table.spelt(table.rows[-1])[:4] == ["180", "2,401,845", "2,382,835", "0.80"]
    assert "The study prints 0.80 %" in tab.verdict.text() and "inference" in tab.explanation.text()
    for view, figures in ((tab.costs, 2), (tab.times, 3), (tab.shares, 1)):
        tab.views.setCurrentWidget(view)
        for figure in view.figures[:figures]:
            inside = figure.mapFromScene(figure.getPlotItem().vb.sceneBoundingRect()).boundingRect()
            assert all(count_colour(figure, colour, inside) > 10 for colour in colours().series[:2])
