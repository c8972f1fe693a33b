"""A study's figures on the screen."""

import html
import math
from collections.abc import Sequence
from itertools import pairwise

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quayplan.core.studies.table import Figure, Series
from quayplan.gui.chart.plots import Plot
from quayplan.gui.colours import colours
from quayplan.gui.controls import scrolling, splitter, stacked
from quayplan.gui.studies.result_table import ResultTable
from quayplan.gui.widgets import label

_SHAPES = (("o", "●"), ("s", "■"), ("t1", "▲"), ("d", "◆"))  # with six colours, they tell twelve series apart
_MOST_TICKS = 7
_LONGEST_NAME = 190  # pixels


class FigureView(Plot):
    """Its key stands outside the axes, where it hides no point: `beside` them, or below."""

    def __init__(self, *, beside: bool = False) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self._key = pg.LabelItem()
        self._between = "<br>" if beside else "&nbsp;" * 4
        self.getPlotItem().layout.addItem(self._key, *((0, 3, 4, 1) if beside else (4, 0, 1, 3)))
        self.setMinimumSize(200, 230)
        self.theme_changed.connect(self._draw)

    def show_figure(self, figure: Figure) -> None:
        if figure != self.figure:
            self.figure = figure
            self._draw()

    def _draw(self) -> None:
        if self.figure is None:
            return
        figure = self.figure
        lines = self.figure.series()
        self.clear()
        self.setTitle(html.escape(figure.title), color=colours().text)
        self.set_labels(figure.x_label, figure.y_label)
        self.setLogMode(y=figure.log)
        key = [self._key_entry(line.name, number) for number, line in enumerate(lines)]
        self._key.setText(
            self._between.join(key if figure.by_row or len(key) > 1 else ()), color=colours().text
        )
        for number, line in enumerate(lines):
            self._draw_series(figure, line, number)
        if lines:
            self._frame_x(figure, lines)
            self._frame_y(figure, lines)

    def _key_entry(self, name: str, number: int) -> str:
        short = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _LONGEST_NAME)
        sign = _SHAPES[number % len(_SHAPES)][1]
        return f"<span style='color:{_colour(number)}'>{sign}</span> {html.escape(short)}"

    def _draw_series(self, figure: Figure, line: Series, number: int) -> None:
        """Later lines are dashed and the last has smaller marks, since it may lie right on another."""
        colour = _colour(number)
        stroke = Qt.PenStyle.DashLine if number else Qt.PenStyle.SolidLine
        self.plot(
            line.xs,
            line.ys,
            pen=None if figure.by_row else pg.mkPen(colour, width=2, style=stroke),
            symbol=_SHAPES[number % len(_SHAPES)][0],
            symbolSize=12 if figure.by_row else 6 if number and line.column == figure.ys[-1] else 10,
            symbolPen=None,
            symbolBrush=colour,
            antialias=True,
        )
        short = [n for n, row in enumerate(line.rows) if figure.table.rows[row].tone == "bad"]
        if short:  # a ring round each point with a shortfall
            xs = [line.xs[n] for n in short]
            ys = [line.ys[n] for n in short]
            ring = pg.mkPen(colours().bad, width=1.5)
            self.plot(xs, ys, pen=None, symbol="o", symbolSize=18, symbolPen=ring, symbolBrush=None)

    def _frame_x(self, figure: Figure, lines: list[Series]) -> None:
        xs = [x for line in lines for x in line.xs]
        margin = ((max(xs) - min(xs)) or abs(xs[0]) or 1) / 12
        self.setXRange(min(xs) - margin, max(xs) + margin, padding=0)
        ticks = lines[0].xs[:: math.ceil(len(lines[0].xs) / _MOST_TICKS)]
        self.getAxis("bottom").setTickDensity(0.6)  # costs are long numbers
        is_even = len({round(later - x, 6) for x, later in pairwise(ticks)}) <= 1 and not figure.by_row
        self.getAxis("bottom").setTicks([[(x, f"{x:,g}") for x in ticks]] if is_even else None)

    def _frame_y(self, figure: Figure, lines: list[Series]) -> None:
        ys = [y for line in lines for y in line.ys]
        low = 0 if figure.from_zero else min(ys)
        high = max(ys)
        if figure.log:
            low = math.floor(math.log10(low))
            high = math.floor(math.log10(high)) + 1
            self.getAxis("left").setTicks([[(power, f"{10**power:,g}") for power in range(low, high + 1)]])
        if high == low:
            low, high = (0, 1) if figure.from_zero else (low * 0.99, high * 1.01 or 1)
        self.setYRange(low, high, padding=0.09)


class FiguresOverTable(QWidget):
    """Up to three figures in a row, above the table that they draw. `name` is the splitter's."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.figures = [FigureView() for _number in range(3)]
        self.table = ResultTable()
        self.row = QHBoxLayout()
        self._notes = label(role="muted", wrap=True)
        for view in self.figures:
            self.row.addWidget(view, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        parts = {stacked(self.row): 1, stacked(self.table, self._notes): 1}
        column.addWidget(scrolling(splitter(name, Qt.Orientation.Vertical, parts)))

    def show_figures(self, figures: Sequence[Figure]) -> None:
        for number, view in enumerate(self.figures):
            view.setVisible(number < len(figures))
        for view, figure in zip(self.figures, figures, strict=False):
            view.show_figure(figure)
        self.table.show_table(figures[0].table)
        self._notes.setText(" ".join(figures[0].table.notes))


def _colour(number: int) -> str:
    return colours().series[number % len(colours().series)]
