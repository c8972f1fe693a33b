"""The search as it goes: the best plan's cost, the population's mean, and the proven bound."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget

from quayplan.core.i18n import _
from quayplan.core.model.arrays import Floats
from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.solvers.options import Progress
from quayplan.gui.chart.plots import Plot
from quayplan.gui.colours import colours
from quayplan.gui.widgets import EmptyView

_REDRAW_MS = 200
_MOST_POINTS = 600
_LEGEND_HEIGHT = 24


@dataclass(frozen=True)
class _Point:
    """Costs are NaN where there are none."""

    seconds: float
    best: float  # of a plan that serves every ship and bends no rule
    short: float  # of a plan that does not: it rises as that is mended, so it is a line of its own
    mean: float
    bound: float
    reserve: float = math.nan  # the step up from the search's plan to the one with its reserve


class SearchPlot(QStackedWidget):
    """Shift cost against the seconds of a run."""

    def __init__(self) -> None:
        super().__init__()
        self.plot = Plot(_("Time (s)"), _("Shift cost"))
        self.plot.setMinimumSize(320, 60)  # the legend's width
        self.plot.getPlotItem().setContentsMargins(2, _LEGEND_HEIGHT, 10, 0)
        self._legend = self.plot.add_legend()
        self._legend.setColumnCount(5)
        self._legend.layout.setContentsMargins(0, 0, 0, 0)
        self._legend.setParentItem(self.plot.getPlotItem())  # above the curves, where it hides none
        self._legend.anchor((1, 0), (1, 0), (-8, 2))
        self.plot.setToolTip(
            _(
                "Best: the cheapest plan so far that finishes every ship and bends no rule.\n"
                "Dotted: the best so far while none does; its cost can rise.\n"
                "Mean: of all the plans being tried.\nBound: no plan can cost less."
            )
        )
        self.curves = {
            name: pg.PlotCurveItem(connect="finite") for name in ("mean", "bound", "short", "best", "reserve")
        }
        self._tips = pg.ScatterPlotItem(size=6, pen=None)
        for item in (*self.curves.values(), self._tips):
            self.plot.addItem(item)
        self._empty = EmptyView(_("Press Plan to watch the cost come down here."))
        self._waiting = EmptyView(_("Building the first plans…"))
        self.addWidget(self._empty)
        self.addWidget(self._waiting)
        self.addWidget(self.plot)
        self._points: list[_Point] = []
        self._offset = 0.0
        self._ended_with: Plan | None = None
        self._listed: dict[str, str] = {}
        self._flaws: set[str] = set()  # of the plans on the dotted curve
        self._timer = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._timer.timeout.connect(self._redraw)
        self.plot.theme_changed.connect(self._colour)
        self._colour()

    def clear(self) -> None:
        """Forget the last run."""
        self._points = []
        self._offset = 0.0
        self._ended_with = None
        self._flaws.clear()
        self.setCurrentWidget(self._empty)

    def begin(self, start: Plan | None) -> None:
        """A run that improves on the last run's plan carries its curves on."""
        if not (start and self._ended_with and start.origin == self._ended_with.origin):
            self.clear()
        self._offset = self._points[-1].seconds if self._points else 0.0
        if start and not start.origin.reserve:
            self._add(0.0, start.shift_cost, start.unserved, start.bent, None, None)
        elif not self._points:
            self.setCurrentWidget(self._waiting)
        self._redraw()

    def add_progress(self, reports: list[Progress]) -> None:
        """Extend the curves. They are drawn a moment later, with any that follow."""
        for report in reports:
            self._add(
                report.seconds,
                report.best_cost,
                report.unserved,
                report.bent,
                report.mean_cost,
                report.lower_bound,
            )
        if not self._timer.isActive():
            self._timer.start()

    def end(self, plan: Plan) -> None:
        """Close the curves with the final plan."""
        if not any(call.containers for call in plan.case.calls):
            self.clear()
            return
        self._ended_with = plan
        origin = plan.origin
        last = self._points[-1:]
        searched = next((cost for p in last for cost in (p.best, p.short) if cost < plan.shift_cost), None)
        lean = searched if origin.reserve else None
        self._add(origin.seconds, lean or plan.shift_cost, plan.unserved, plan.bent, None, origin.lower_bound)
        if lean:
            self._points += [replace(self._points[-1], reserve=cost) for cost in (lean, plan.shift_cost)]
        self._redraw()

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

    def _add(
        self,
        seconds: float,
        cost: float | None,
        unserved: float | None,
        bent: float,
        mean: float | None,
        bound: float | None,
    ) -> None:
        flaw = "short" if (unserved or 0) >= NEGLIGIBLE else "bent" if bent >= NEGLIGIBLE_BEND else ""
        if flaw:
            self._flaws.add(flaw)
        # The bound is on plans with neither flaw, so beside one that has one it says nothing.
        costs = (None, cost, mean, None) if flaw else (cost, None, mean, bound)
        known = (math.nan if value is None or math.isinf(value) else value for value in costs)
        self._points.append(_Point(self._offset + seconds, *known))
        if cost is not None:
            self.setCurrentWidget(self.plot)
        if len(self._points) > _MOST_POINTS:
            del self._points[1:-1:2]

    def _colour(self) -> None:
        theme = colours()
        self.curves["best"].setPen(pg.mkPen(theme.accent, width=2))
        self.curves["short"].setPen(pg.mkPen(theme.bad, width=2, style=Qt.PenStyle.DotLine))
        self.curves["reserve"].setPen(pg.mkPen(theme.muted, width=2))
        self.curves["mean"].setPen(pg.mkPen(theme.series[2], width=1))
        self.curves["bound"].setPen(pg.mkPen(theme.good, width=1.5, style=Qt.PenStyle.DashLine))
        self._redraw()

    def _redraw(self) -> None:
        if not self.isVisible():
            return
        seconds = np.array([point.seconds for point in self._points])
        known = {}
        for name, curve in self.curves.items():
            costs = np.array([getattr(point, name) for point in self._points])
            curve.setData(*((seconds, costs) if name == "mean" else _steps(seconds, costs)))
            if (given := ~np.isnan(costs)).any():
                known[name] = np.column_stack((seconds, costs))[given]
        self._name_curves(list(known))
        self.plot.setXRange(0, 1.03 * max(seconds.max(initial=0), 0.1), padding=0)
        leading = "best" if "best" in known else "short"
        ends = [name for name in ("bound", leading, "reserve") if name in known]
        self._tips.setData(
            [{"pos": known[name][-1], "brush": self.curves[name].opts["pen"].color()} for name in ends]
        )
        if leading in known:
            # Early means and bounds can lie far out, and would flatten the curve that matters.
            latest = [known[name][-1, 1] for name in ("mean", "bound", "reserve") if name in known]
            shown = np.append(_without_rough_start(known[leading][:, 1]), latest)
            margin = 0.08 * max(float(np.ptp(shown)), 0.01 * shown.max(), 0.01)
            self.plot.setYRange(shown.min() - margin, shown.max() + margin, padding=0)

    def _name_curves(self, drawn: list[str]) -> None:
        flawed = _("Ships short") if "short" in self._flaws else _("Rules bent")
        flawed = _("Short or bent") if len(self._flaws) > 1 else flawed
        names = {"best": _("Best"), "short": flawed, "mean": _("Mean"), "bound": _("Bound")}
        names["reserve"] = _("Reserve")
        if (listed := {curve: name for curve, name in names.items() if curve in drawn}) != self._listed:
            self._listed = listed
            self._legend.clear()
            for curve, name in listed.items():
                self._legend.addItem(self.curves[curve], name)


def _without_rough_start(costs: Floats) -> Floats:
    """The first plan's cost is left out if the step down from it dwarfs all that came after."""
    later = costs[costs != costs[0]]
    rough = later.size and costs[0] - later.max() > np.ptp(later) > 0
    return later if rough else costs


def _steps(seconds: Floats, costs: Floats) -> tuple[Floats, Floats]:
    """A cost holds until the next is reported."""
    return np.repeat(seconds, 2)[1:], np.repeat(costs, 2)[:-1]
