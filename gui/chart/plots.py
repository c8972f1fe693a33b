"""The pyqtgraph plot that all pages use. Importing this module loads pyqtgraph, which is slow."""

import html
import math
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QMenu, QWidget

from quayplan.core.i18n import _
from quayplan.gui.chart.picture import save_picture
from quayplan.gui.colours import colours

_MOST_DECIMALS = 6


class Plot(pg.PlotWidget):
    """A still plot in the theme's colours. Its owner redraws its own items on `theme_changed`.

    pyqtgraph renders HTML in labels and legends: pass users' text through `html.escape`.
    """

    theme_changed = Signal()

    def __init__(self, x_label: str = "", y_label: str = "", parent: QWidget | None = None) -> None:
        axes = {side: _NumberAxis(side) for side in ("bottom", "left")}
        super().__init__(parent, axisItems=axes, enableMenu=False)
        self.setAntialiasing(True)
        self.setMouseEnabled(x=False, y=False)
        self.hideButtons()
        self.showGrid(x=False, y=True, alpha=0.15)
        self.getPlotItem().setContentsMargins(4, 8, 12, 2)
        self.set_labels(x_label, y_label)
        self._apply_theme()

    def set_labels(self, x_label: str, y_label: str) -> None:
        """Name the axes, in plain text."""
        for side, text in (("bottom", x_label), ("left", y_label)):
            self.getAxis(side).setLabel(html.escape(text))
            self.getAxis(side).enableAutoSIPrefix(False)

    def add_legend(self) -> pg.LegendItem:
        """A legend in the top right corner, in the theme's colours."""
        legend = self.addLegend(offset=(-8, 4), verticalSpacing=-6)
        self._apply_theme()
        return legend

    def _apply_theme(self) -> None:
        theme = colours()
        self.setBackground(theme.surface)
        for side in ("bottom", "left"):
            self.getAxis(side).setPen(theme.muted)
            self.getAxis(side).setTextPen(theme.muted)
        if legend := self.getPlotItem().legend:
            backing = pg.mkColor(theme.surface)
            backing.setAlpha(215)
            legend.setBrush(backing)
            legend.setLabelTextColor(theme.text)
            for _sample, label in legend.items:
                label.setText(label.text)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.__dict__.get("plotItem"):
            self._apply_theme()
            self.theme_changed.emit()
        super().changeEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.addAction(_("Save as picture…"), lambda: save_picture(self))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(event.globalPos())


class _NumberAxis(pg.AxisItem):
    """Thousands separators, and never an exponent."""

    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=0)
        self._pitch = 60 if side == "bottom" else 36  # pixels from one number to the next, if there is room

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        """Round steps, and at least two of them however small the plot is."""
        if not (span := abs(high - low)):
            return []
        steps = [
            digit * 10.0 ** (math.floor(math.log10(span)) + k) for k in (-2, -1, 0) for digit in (1, 2, 5)
        ]
        steps = [step for step in steps if step <= span / 2]
        return [(next((step for step in steps if step * size / span >= self._pitch), steps[-1]), 0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            return [f"{10**value:,.10g}" for value in values]
        exact = (d for d in range(_MOST_DECIMALS) if all(abs(v - round(v, d)) < 1e-9 for v in values))
        decimals = next(exact, _MOST_DECIMALS)
        return [f"{value + 0.0:,.{decimals}f}" for value in values]
