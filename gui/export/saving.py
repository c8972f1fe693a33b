"""Writing a workbook off the window's thread, with another try when the write fails."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.gui import dialogs
from quayplan.gui.task import Task


class WorkbookSaver(QObject):
    """A save that has begun is finished with what it was given, whatever is edited or opened meanwhile."""

    saved = Signal(object)  # the path

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.task, self._widget = Task(self), parent
        self.task.succeeded.connect(self.saved)
        self.task.failed.connect(self._on_failed)

    def save(self, plan: Plan, project: Project, periods: Sequence[int], path: Path) -> None:
        def work(*_task: object) -> Path:
            from quayplan.core.export.workbook import write_workbook  # openpyxl is slow to import

            write_workbook(plan, path, periods=periods, project=project)
            return path

        self._content, self._path = (plan, project, periods), path
        self.task.start(work)

    def _on_failed(self, reason: str) -> None:
        if path := dialogs.ask_retry_path(self._widget, self._path, reason):
            self.save(*self._content, path)
