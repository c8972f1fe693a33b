"""The ticks that say which kinds of page are printed."""

from enum import StrEnum

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QWidget

from quayplan.core.export.chart_pages import ChartSpan
from quayplan.core.i18n import _
from quayplan.gui.settings import settings
from quayplan.gui.widgets import label

_LEFT_OUT, _SPAN = "export/left_out", "export/chart_days"


class Part(StrEnum):
    """In the order in which they are printed."""

    CREW_ORDER = "crew_order"
    CRANE_CHART = "crane_chart"
    SHIFT_SHEETS = "shift_sheets"

    @property
    def label(self) -> str:
        labels = {"crew_order": _("Crew order"), "crane_chart": _("Crane chart")}
        return labels.get(self, _("Shift sheets"))


class Contents(QWidget):
    """A planner prints the same kinds every day, so the choice is remembered."""

    changed = Signal()
    part_chosen = Signal(object)  # the `Part` that has just been ticked or set up

    def __init__(self) -> None:
        super().__init__()
        self.ticks = {part: QCheckBox(part.label) for part in Part}
        self.span_box = QComboBox()
        self.span_box.setAccessibleName(_("Time on each page of the crane chart"))
        self.span_box.addItem(_("A week to a page"), int(ChartSpan.WEEK))
        self.span_box.addItem(_("A day to a page"), int(ChartSpan.DAY))
        self.span_box.setCurrentIndex(int(str(settings().value(_SPAN)) == str(int(ChartSpan.DAY))))
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(
            label(_("Print and PDF hold, for the ticked shifts:"), role="muted", wrap=True), 0, 0, 1, 2
        )
        for row, (part, tick) in enumerate(self.ticks.items(), 1):
            tick.setChecked(part not in str(settings().value(_LEFT_OUT, "")).split())
            tick.toggled.connect(lambda on, part=part: self._on_changed(part if on else None))
            grid.addWidget(tick, row, 0)
            if part == Part.CRANE_CHART:
                grid.addWidget(self.span_box, row, 1)
        self.span_box.currentIndexChanged.connect(lambda _index: self._on_changed(Part.CRANE_CHART))

    @property
    def parts(self) -> list[Part]:
        return [part for part, tick in self.ticks.items() if tick.isChecked()]

    @property
    def span(self) -> ChartSpan:
        return ChartSpan(self.span_box.currentData())

    def _on_changed(self, part: Part | None) -> None:
        stored = settings()
        stored.setValue(_LEFT_OUT, " ".join(other for other in Part if other not in self.parts))
        stored.setValue(_SPAN, int(self.span))
        self.changed.emit()
        if part:
            self.part_chosen.emit(part)
