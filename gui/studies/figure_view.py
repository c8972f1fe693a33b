"""A study's figure on the screen."""

import html

import pyqtgraph as pg

from quayplan.core.studies.table import Figure, Series
from quayplan.gui.chart.plots import Plot
from quayplan.gui.colours import colours

_SYMBOLS = ("o", "s", "t1", "d")  # four shapes and six colours tell twelve series apart
_MOST_TICKS = 8


class FigureView(Plot):
    def __init__(self) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self._legend = self.add_legend()
        self.setMinimumSize(160, 110)
        self.theme_changed.connect(self._draw)

    def show_figure(self, figure: Figure) -> None:
        if figure != self.figure:
            self.figure = figure
            self._draw()

    def _draw(self) -> None:
        if self.figure is None:
            return
        figure, lines = self.figure, self.figure.series()
        self.clear()
        self.setTitle(html.escape(figure.title), color=colours().text, size=f"{self.font().pointSizeF()}pt")
        self.set_labels(figure.x_label, figure.y_label)
        self.setLogMode(y=figure.log)
        self._legend.setVisible(figure.by_row or len(lines) > 1)
        for number, line in enumerate(lines):
            self._draw_series(figure, line, number)
        if lines:
            self._frame(figure, lines)

    def _draw_series(self, figure: Figure, line: Series, number: int) -> None:
        colour = colours().series[number % len(colours().series)]
        self.plot(
            line.xs,
            line.ys,
            name=html.escape(line.name),
            pen=None if figure.by_row else pg.mkPen(colour, width=2),
            symbol=_SYMBOLS[number % len(_SYMBOLS)],
            symbolSize=12 if figure.by_row else 8 - number,
            symbolPen=colours().surface,
            symbolBrush=colour,
        )

    def _frame(self, figure: Figure, lines: list[Series]) -> None:
        """Leave room for the legend at the top right, and put a sweep's own values on its axis."""
        xs, ys = [x for line in lines for x in line.xs], [y for line in lines for y in line.ys]
        span = (max(xs) - min(xs)) or abs(xs[0]) / 10 or 1
        self.setXRange(min(xs), max(xs) + span * (0.9 if figure.by_row else 0), padding=0.06)
        if figure.from_zero:
            self.setYRange(0, max(ys) or 1, padding=0.06)
        else:
            self.enableAutoRange(axis="y")
        ticks = lines[0].xs[:: -(-len(lines[0].xs) // _MOST_TICKS)]
        self.getAxis("bottom").setTicks(None if figure.by_row else [[(x, f"{x:,g}") for x in ticks]])
