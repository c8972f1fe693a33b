import pytest
from PySide6.QtCore import QPointF, QRect
from PySide6.QtGui import QImage

from gui_tools import count_colour, show
from quayplan.core.solvers.curve import CurvePoint
from quayplan.gui import dialogs
from quayplan.gui.chart.picture import save_picture
from quayplan.gui.solvers.curve_plot import CurvePlot, Trace, run_colour


def trace(costs, number=1, solver="ga", **more):
    points = [CurvePoint(seconds, cost, **more) for seconds, cost in enumerate(costs)]
    return Trace(number, f"Run {number}", solver, points)


def plotted(qtbot, *traces, height=300, **axes):
    plot = CurvePlot()
    plot.show_traces(traces, **axes)
    return show(qtbot, plot, 600, height)


def ink_at(plot, x, y, number=1):
    """Pixels of the run's colour around a point of the plot's axes."""
    view = plot.getPlotItem().vb
    centre = plot.mapFromScene(view.mapViewToScene(QPointF(x, y)))
    area = QRect(centre.x() - 4, centre.y() - 4, 9, 9)
    return count_colour(plot, run_colour(number), area)


@pytest.mark.parametrize(
    ("costs", "top"),
    [([900, 900, 510, 505, 500], 510), ([900, 500], 900), ([512, 510, 500], 512)],
    ids=["a rough start is left out", "unless it is all there is", "a close start stays"],
)
def test_the_cost_axis_frames_the_part_of_the_curve_that_matters(qtbot, costs, top):
    low, high = plotted(qtbot, trace(costs)).viewRange()[1]
    assert low < 500 and top < high < top + 0.1 * (top - 500)


@pytest.mark.parametrize("cost", [0, 7, 114_600, 883_796, 1_234_567_890])
def test_a_flat_curve_in_a_low_plot_has_numbers_on_its_axis(qtbot, cost):
    plot = plotted(qtbot, trace([cost, cost]), height=120)
    axis = plot.getAxis("left")
    ((step, values),) = axis.tickValues(*axis.range, axis.height())
    assert 2 <= len(set(axis.tickStrings(values, 1, step))) <= 5


def test_each_run_is_drawn_where_its_costs_are_in_its_own_colour(qtbot):
    plot = plotted(qtbot, trace([600, 550, 500]), trace([580, 520, 520], 2, bound=450))
    assert ink_at(plot, 0.5, 600) and ink_at(plot, 1.5, 550) and not ink_at(plot, 0.5, 550)
    assert ink_at(plot, 1.5, 520, 2) and not ink_at(plot, 1.5, 550, 2)
    assert plot.viewRange()[1][0] < 450
    assert plot.legend_names == ["Run 1", "Run 2", "Bound"]


def test_by_generation_an_exact_solver_s_result_runs_across_the_penalised_fitness(qtbot):
    fitness = [CurvePoint(k / 100, 10.0 ** (9 - 2 * k), 10 * k, 1e10, flawed=k < 2) for k in range(4)]
    study = Trace(1, "Run 1", "ga-classic", fitness)
    plot = plotted(qtbot, study, trace([500, 100], 2, "exact"), by_generation=True, log=True)
    assert ink_at(plot, 25, 5) and ink_at(plot, 5, 2, 2) and ink_at(plot, 28, 2, 2)
    assert plot.viewRange()[1][1] > 10


def test_a_plot_saves_as_a_picture_with_its_curve(qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "ask_save_path", lambda *_arguments: tmp_path / "search.png")
    plot = plotted(qtbot, trace([512, 510, 500]))
    save_picture(plot)
    image = QImage(str(tmp_path / "search.png"))
    column = [image.pixelColor(image.width() * 3 // 4, y).name() for y in range(100, image.height())]
    assert image.width() == 2 * plot.width() and run_colour(1) in column
