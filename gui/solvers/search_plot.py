"""The small plot of the Plan page, and what it shares with the large one: following a run as it goes."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from quayplan.core.i18n import _
from quayplan.core.studies.runs import are_current
from quayplan.gui.document import Document
from quayplan.gui.plan.runner import Runner
from quayplan.gui.solvers.curve_plot import CurvePlot, Trace
from quayplan.gui.widgets import EmptyView

_REDRAW_MS = 200


def follow_progress(runner: Runner, redraw: Callable[[], None], parent: QWidget) -> None:
    """Call `redraw` a moment after a run reports, once for all that it reports until then."""
    timer = QTimer(parent, singleShot=True, interval=_REDRAW_MS)
    timer.timeout.connect(redraw)
    runner.progressed.connect(lambda: timer.isActive() or timer.start())


class SearchPlot(QStackedWidget):
    """The run under way, or else the project's last run, for as long as the inputs are the same."""

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document = document
        self._runner = runner
        self.plot = CurvePlot()
        self._empty = EmptyView(_("Press Plan to watch the cost come down here."))
        self._waiting = EmptyView(_("Building the first plans…"))
        for widget in (self._empty, self._waiting, self.plot):
            self.addWidget(widget)
        follow_progress(runner, self._redraw, self)
        runner.running_changed.connect(self._redraw)
        document.changed.connect(self._redraw)

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

    def _redraw(self) -> None:
        if not self.isVisible():
            return
        project = self._document.project
        runner = self._runner
        if runner.running and runner.request:
            trace = Trace(1, "", runner.request.options.solver, runner.curve.points)
        elif are_current(project):
            trace = Trace(1, "", project.runs[-1].origin.solver, project.runs[-1].curve)
        else:
            self.setCurrentWidget(self._empty)
            return
        self.plot.show_traces([trace], log=trace.has_penalty)
        self.setCurrentWidget(self.plot if trace.points else self._waiting)
