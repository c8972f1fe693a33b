"""Convergence curves: the best, the population's mean and the bound, of one run or of several."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QPen

from quayplan.core.i18n import _
from quayplan.core.model.arrays import Floats
from quayplan.core.solvers.curve import CurvePoint
from quayplan.core.studies.run_tables import measure_name
from quayplan.gui.chart.plots import Plot
from quayplan.gui.colours import colours

_LEGEND_ROW = 22  # pixels
_LEGEND_COLUMNS = 6
_FAR_OUT = 2  # a mean of over so many times the best would flatten the curve that matters
_LINES: dict[str, tuple[float, list[int] | None]] = {  # width, and the lengths of dash and gap in widths
    "mean": (1.0, None),
    "bound": (1.5, [8, 4]),
    "flawed": (2.0, [1, 2]),
    "best": (2.5, None),
}
_SERIES_ORDER = (0, 2, 1, 3, 4, 5)  # so that the first two runs differ most


@dataclass(frozen=True)
class Trace:
    """One run's curve. Its `number` chooses its colour."""

    number: int
    title: str
    solver: str
    points: Sequence[CurvePoint]

    @property
    def has_penalty(self) -> bool:
        """Whether it shows the study's fitness, which a shortfall raises by many powers of ten."""
        return self.solver == "ga-classic"


def run_colour(number: int) -> str:
    """The colour of the run with this number, in the plot and in the list."""
    return colours().series[_SERIES_ORDER[(number - 1) % len(_SERIES_ORDER)]]


class CurvePlot(Plot):
    """A colour for each run, and a kind of line for each measure. The legend stands above the curves."""

    def __init__(self) -> None:
        super().__init__()
        self.traces: tuple[Trace, ...] = ()
        self.by_generation = False
        self.log = False
        self.legend_names: list[str] = []
        self.setMinimumSize(320, 60)  # the legend's width
        self.setToolTip(
            _(
                "Best: the cheapest plan so far that finishes every ship and bends no rule.\n"
                "Dotted: the best so far while none does; its cost can rise.\n"
                "Mean: of the plans being tried. Early ones have fractions of crews, so it can lie lower.\n"
                "Bound: no plan can cost less."
            )
        )
        self._legend = self.add_legend()
        self._legend.setColumnCount(_LEGEND_COLUMNS)
        self._legend.layout.setContentsMargins(0, 0, 0, 0)
        self._legend.setParentItem(self.getPlotItem())
        self._legend.anchor((1, 0), (1, 0), (-8, 2))
        self._listed: list[tuple[str, str, str]] = []
        self.theme_changed.connect(self._draw)

    def show_traces(self, traces: Sequence[Trace], *, by_generation: bool = False, log: bool = False) -> None:
        """Draw these in place of the last. `log` is for the vertical axis."""
        self.traces = tuple(trace for trace in traces if trace.points)
        self.by_generation = by_generation
        self.log = log
        self._draw()

    def _draw(self) -> None:
        self.clear()
        xs = [self._xs(trace) for trace in self.traces]
        right = max([1.0 if self.by_generation else 0.01, *(x.max() for x in xs if x is not None)])
        drawn: set[str] = set()
        framed: list[float] = []
        for trace, x in zip(self.traces, xs, strict=True):
            lines = _lines(trace.points)
            if x is None:  # an exact solver has no generations, so its result runs across the others
                x = np.array([0.0, right])
                lines = {kind: np.repeat(values[-1:], 2) for kind, values in lines.items()}
            lines = {kind: values for kind, values in lines.items() if not np.isnan(values).all()}
            self._draw_lines(x, lines, run_colour(trace.number), right)
            drawn.update(lines)
            framed += _all_values(lines) if self.log else _values_that_matter(lines)
        measures = {measure_name(trace.solver) for trace in self.traces}
        self.set_labels(
            _("Generation") if self.by_generation else _("Time (s)"),
            _("Shift cost, or fitness") if len(measures) > 1 else next(iter(measures), _("Shift cost")),
        )
        self.setXRange(0, 1.02 * right, padding=0)
        self._frame(framed)
        self._name_lines(drawn)

    def _xs(self, trace: Trace) -> Floats | None:
        if not self.by_generation:
            return np.array([point.seconds for point in trace.points])
        generations = np.array([point.generation or 0 for point in trace.points], dtype=np.float64)
        return np.maximum.accumulate(generations) if generations.any() or trace.has_penalty else None

    def _draw_lines(self, x: Floats, lines: dict[str, Floats], colour: str, right: float) -> None:
        for kind, values in lines.items():
            y = self._scaled(values)
            if kind == "mean":
                line = (x, y)
            elif kind == "bound":  # it stays true after its run has ended
                line = _steps(np.append(x, right), np.append(y, y[-1]))
            else:
                line = _steps(x, y)
            self.addItem(pg.PlotCurveItem(*line, pen=_pen(kind, colour), connect="finite"))
        last = self._scaled(lines["best" if "best" in lines else "flawed"][-1:])
        self.addItem(pg.ScatterPlotItem(x[-1:], last, size=8, pen=None, brush=colour))

    def _scaled(self, values: Floats) -> Floats:
        return np.log10(np.maximum(values, 1.0)) if self.log else values

    def _frame(self, values: list[float]) -> None:
        if not values:
            return
        low, high = self._scaled(np.array([min(values), max(values)])).tolist()
        margin = 0.08 * max(high - low, 0.004 if self.log else 0.01 * high, 0.001)
        self.setYRange(low - margin, high + margin, padding=0)
        self.getAxis("left").setTicks([_log_ticks(low - margin, high + margin)] if self.log else None)

    def _name_lines(self, drawn: set[str]) -> None:
        penalised = all(trace.has_penalty for trace in self.traces)
        names = {
            "best": _("Best"),
            "flawed": _("Best, with a penalty") if penalised else _("Short or bent"),
            "mean": _("Mean"),
            "bound": _("Bound"),
        }
        entries = [(trace.title, "best", run_colour(trace.number)) for trace in self.traces if trace.title]
        ink = run_colour(self.traces[0].number) if len(self.traces) == 1 else colours().muted
        kinds = [kind for kind in names if kind in drawn and not (kind == "best" and entries)]
        entries += [(names[kind], kind, ink) for kind in kinds]
        if entries == self._listed:
            return
        self._listed = entries
        self.legend_names = [name for name, _kind, _colour in entries]
        self._legend.clear()
        for name, kind, colour in entries:
            self._legend.addItem(pg.PlotCurveItem(pen=_pen(kind, colour)), html.escape(name))
        rows = max(1, math.ceil(len(entries) / _LEGEND_COLUMNS))
        self.getPlotItem().setContentsMargins(2, 2 + rows * _LEGEND_ROW, 10, 0)


def _lines(points: Sequence[CurvePoint]) -> dict[str, Floats]:
    """Each line's value at each point, or NaN. The dotted line runs on to where the best one begins."""
    best = np.array([point.best for point in points])
    flawed = np.array([bool(point.flawed) for point in points])
    return {
        "mean": np.array([point.mean for point in points], dtype=np.float64),
        "bound": np.array([point.bound for point in points], dtype=np.float64),
        "flawed": np.where(flawed | np.append(False, flawed[:-1]), best, np.nan),
        "best": np.where(flawed, np.nan, best),
    }


def _all_values(lines: dict[str, Floats]) -> list[float]:
    return [float(value) for values in lines.values() for value in values[~np.isnan(values)]]


def _values_that_matter(lines: dict[str, Floats]) -> list[float]:
    """Early means and bounds can lie far out, and so can the first plan. They may leave the frame."""
    known = {kind: values[~np.isnan(values)] for kind, values in lines.items()}
    leading = known["best" if "best" in known else "flawed"]
    latest = [known[kind][-1] for kind in ("mean", "bound") if kind in known]
    latest = [value for value in latest if value <= _FAR_OUT * leading[-1]]
    later = np.append(leading[leading != leading[0]], latest)
    is_rough = len(set(leading)) > 2 and leading[0] - later.max() > np.ptp(later)
    return [*later.tolist(), *([] if is_rough else [leading[0]])]


def _log_ticks(low: float, high: float) -> list[tuple[float, str]]:
    """Powers of ten, or over a narrow range a few round numbers. `low` and `high` are logarithms."""
    values = [10.0**power for power in range(math.ceil(low), math.floor(high) + 1)]
    if len(values) < 3:
        digits = 2 if high - low > 0.3 else 4
        values = [float(f"{value:.{digits}g}") for value in np.logspace(low, high, 7)[1:-1]]
    return [(math.log10(value), f"{value:,.0f}") for value in values]


def _steps(x: Floats, values: Floats) -> tuple[Floats, Floats]:
    """A value holds until the next is reported."""
    return np.repeat(x, 2)[1:], np.repeat(values, 2)[:-1]


def _pen(kind: str, colour: str) -> QPen:
    width, dash = _LINES[kind]
    pen: QPen = pg.mkPen(colour, width=width, dash=dash)
    return pen
