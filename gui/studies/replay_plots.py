"""A replay by shift: one way's gangs beside those of hindsight, and what each way has cost more."""

import html

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QBrush, QColor, QResizeEvent

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.project.replay_records import Replay, Way
from quayplan.core.replay.tables import running_excess
from quayplan.gui.chart.plots import Plot
from quayplan.gui.colours import colours

_BAR_WIDTH = 0.8  # of a shift
_DAY_LABEL_WIDTH = 80  # pixels
_AXIS_WIDTH = 72  # pixels, the same in both plots so that their shifts line up


class _ShiftPlot(Plot):
    """Shift n runs from n to n + 1 along the bottom, where the days are named. The key is the title."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[Replay, Way] | None = None
        self.getAxis("left").setWidth(_AXIS_WIDTH)
        self.getAxis("bottom").showLabel(False)
        self.theme_changed.connect(self._redraw)

    def show_way(self, replay: Replay, way: Way) -> None:
        """Draw one of the replay's ways."""
        if (replay, way) != self._shown:
            self._shown = (replay, way)
            self._redraw()

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self.__dict__.get("_shown"):  # pyqtgraph resizes it before it is built
            self._name_days()

    def _draw(self, replay: Replay, way: Way) -> list[tuple[str, str, str]]:
        """Returns the key: a sign, its colour and what it stands for."""
        raise NotImplementedError

    def _redraw(self) -> None:
        if self._shown is None:
            return
        self.clear()
        key = [
            f"<span style='color:{colour}'>{sign}</span> {html.escape(meaning)}"
            for sign, colour, meaning in self._draw(*self._shown)
        ]
        self.setTitle(("&nbsp;" * 4).join(key), color=colours().text, size=f"{self.font().pointSize()}pt")
        self.getAxis("bottom").showLabel(False)
        self.setXRange(0, len(self._shown[0].starts), padding=0.01)
        self._name_days()

    def _name_days(self) -> None:
        assert self._shown is not None
        starts = self._shown[0].starts
        firsts = [n for n, start in enumerate(starts) if not n or start.date() != starts[n - 1].date()]
        every = 1 + len(firsts) * _DAY_LABEL_WIDTH // max(self.width(), 1)
        self.getAxis("bottom").setTicks([[(n + 0.5, text.day(starts[n])) for n in firsts[::every]]])


class GangsPlot(_ShiftPlot):
    """Each shift's bar is the gangs that came. The late ones are on top, and the idle are hatched."""

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(160)

    def _draw(self, replay: Replay, way: Way) -> list[tuple[str, str, str]]:
        theme = colours()
        shifts = replay[way].shifts
        middles = np.arange(len(shifts)) + 0.5
        ordered, late, idle = np.array([(each.ordered, each.late, each.idle) for each in shifts]).T[
            QUAY_CRANE
        ]
        working = np.maximum(ordered - idle, 0)
        hatched = QBrush(QColor(theme.muted), Qt.BrushStyle.BDiagPattern)
        for bottoms, tops, brush, outline in (
            (working * 0, working, QBrush(QColor(theme.series[0])), theme.series[0]),
            (working, ordered, hatched, theme.muted),
            (ordered, ordered + late, QBrush(QColor(theme.series[2])), theme.series[2]),
        ):
            drawn = tops > bottoms
            if drawn.any():
                bars = {"x": middles[drawn], "y0": bottoms[drawn], "y1": tops[drawn], "width": _BAR_WIDTH}
                self.addItem(pg.BarGraphItem(**bars, brush=brush, pen=outline))
        needed = [each.ordered[QUAY_CRANE] for each in replay[Way.HINDSIGHT].shifts]
        self.plot(np.arange(len(shifts) + 1), needed, stepMode="center", pen=pg.mkPen(theme.text, width=2))
        top = max(*needed, (ordered + late).max()) + 1
        held = middles[[each.held > 0 for each in shifts]]
        self.plot(held, np.full(len(held), top), pen=None, symbol="t", symbolPen=None, symbolBrush=theme.bad)
        self.set_labels("", _("Gangs"))
        self.setYRange(0, top * 1.08, padding=0)
        return [
            ("■", theme.series[0], _("Ordered, at work")),
            ("▨", theme.muted, _("Ordered, idle")),
            ("■", theme.series[2], _("Called late")),
            ("━", theme.text, Way.HINDSIGHT.label),
            ("▼", theme.bad, _("A ship is held")),
        ]


class CostPlot(_ShiftPlot):
    """The running total of each way's cost over hindsight. The chosen way stands out."""

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(125)

    def _draw(self, replay: Replay, way: Way) -> list[tuple[str, str, str]]:
        theme = colours()
        for result in sorted(replay.results, key=lambda result: result.way == way):
            pen = pg.mkPen(theme.accent, width=3) if result.way == way else pg.mkPen(theme.muted, width=1)
            self.plot([0, *running_excess(replay, result)], pen=pen, antialias=True)
        self.set_labels("", replay.currency)
        self.enableAutoRange(axis="y")
        title = _("Cost over hindsight so far")
        return [
            ("", theme.text, f"{title}:"),
            ("━", theme.accent, way.label),
            ("─", theme.muted, _("The other ways")),
        ]
