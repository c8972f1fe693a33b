"""Writing a workbook off the window's thread, with another try when the write fails."""

import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from quayplan.core.export.chart_pages import ChartSpan
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.core.studies.risk import plan_risk
from quayplan.gui import dialogs
from quayplan.gui.task import Task

_RISK_SECONDS = 3.0  # the Plan page has usually tested the plan already; if not, a long one goes without


class WorkbookSaver(QObject):
    """A save that has begun is finished with what it was given, whatever is edited or opened meanwhile."""

    saved = Signal(object)  # the path

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.task, self._widget = Task(self), parent
        self.task.succeeded.connect(self.saved)
        self.task.failed.connect(self._on_failed)

    def save(
        self,
        plan: Plan,
        project: Project,
        periods: Sequence[int],
        path: Path,
        span: ChartSpan = ChartSpan.WEEK,
    ) -> None:
        def work(*_task: object) -> Path:
            from quayplan.core.export.workbook import write_workbook  # keeps the window's start quick

            deadline = time.monotonic() + _RISK_SECONDS
            risk = plan_risk(project, plan, lambda: time.monotonic() >= deadline)
            write_workbook(plan, path, periods=periods, project=project, risk=risk, chart_span=span)
            return path

        self._path, self._save_at = path, partial(self.save, plan, project, periods, span=span)
        self.task.start(work)

    def _on_failed(self, reason: str) -> None:
        if path := dialogs.ask_retry_path(self._widget, self._path, reason):
            self._save_at(path)
