import pytest
from PySide6.QtGui import QImage

from gui_tools import planned, show, three_ships
from quayplan.core.model.plan import Origin
from quayplan.core.solvers.options import Progress
from quayplan.gui import dialogs
from quayplan.gui.chart.picture import save_picture
from quayplan.gui.colours import colours
from quayplan.gui.plan.search_plot import SearchPlot


def plotted(qtbot, costs, height=240):
    search = SearchPlot()
    search.add_progress([Progress(seconds, 0, None, cost, 0) for seconds, cost in enumerate(costs)])
    return show(qtbot, search, 400, height)


@pytest.mark.parametrize(
    ("costs", "top"),
    [([900, 900, 510, 505, 500], 510), ([900, 500], 900), ([512, 510, 500], 512)],
    ids=["a rough start is left out", "unless it is all there is", "a close start stays"],
)
def test_the_cost_axis_frames_the_part_of_the_curve_that_matters(qtbot, costs, top):
    search = plotted(qtbot, costs)
    low, high = search.plot.viewRange()[1]
    assert low < 500 and top < high < top + 0.1 * (top - 500)


@pytest.mark.parametrize("cost", [0, 7, 114_600, 883_796, 1_234_567_890])
def test_a_flat_curve_in_a_low_plot_has_numbers_on_its_axis(qtbot, cost):
    search = plotted(qtbot, [cost, cost], height=120)
    axis = search.plot.getAxis("left")
    ((step, values),) = axis.tickValues(*axis.range, axis.height())
    assert 2 <= len(set(axis.tickStrings(values, 1, step))) <= 5


def test_a_plot_saves_as_a_picture_with_its_curve(qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "ask_save_path", lambda *_arguments: tmp_path / "search.png")
    search = plotted(qtbot, [512, 510, 500])
    save_picture(search.plot)
    image = QImage(str(tmp_path / "search.png"))
    column = [image.pixelColor(image.width() * 3 // 4, y).name() for y in range(image.height())]
    assert image.width() == 2 * search.plot.width() and colours().accent in column


def test_a_reserve_is_a_step_of_its_own_and_no_setback_of_the_search(qtbot):
    plan = planned(three_ships(), origin=Origin("ga", seconds=3, reserve=10)).plan
    lean = plan.shift_cost - 100
    search = plotted(qtbot, [lean + 50, lean])
    search.end(plan)
    assert search.curves["best"].getData()[1][-1] == lean
    assert search.curves["reserve"].getData()[1][-2:].tolist() == [lean, plan.shift_cost]
    assert search.plot.viewRange()[1][1] > plan.shift_cost
