"""Saving a project's studies and solver runs, without the plan's sheets."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton

from quayplan.core.i18n import _
from quayplan.core.project.project import Project
from quayplan.core.studies.kept import has_studies
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.task import Task


class SaveStudiesButton(QPushButton):
    """The Export page puts the same sheets into the plan's workbook as well."""

    saved = Signal(str)  # a sentence that names the file

    def __init__(self, document: Document) -> None:
        super().__init__(_("Save studies as a workbook…"), flat=True)
        self._document = document
        self._saving = Task(self)
        self._target = Path()
        self.clicked.connect(self._ask)
        self._saving.succeeded.connect(self._say_saved)
        self._saving.failed.connect(self._offer_retry)
        self._saving.running_changed.connect(self._enable)
        document.changed.connect(self._enable)

    def showEvent(self, event: QShowEvent) -> None:
        self._enable()
        super().showEvent(event)

    def _ask(self) -> None:
        name = _("Studies") + ".xlsx"
        self._save(dialogs.ask_save_path(self, _("Save as"), name, _("Excel workbooks (*.xlsx)")))

    def _save(self, path: Path | None) -> None:
        if path:
            project = self._document.project
            self._target = path
            self._saving.start(lambda _report, _should_stop: _write(project, path))

    def _say_saved(self) -> None:
        self.saved.emit(_("Saved {file}.").format(file=self._target))

    def _offer_retry(self, reason: str) -> None:
        self._save(dialogs.ask_retry_path(self, self._target, reason))

    def _enable(self) -> None:
        if self.isVisible():
            self.setEnabled(not self._saving.running and has_studies(self._document.project))


def _write(project: Project, path: Path) -> None:
    from quayplan.core.export.study_sheets import write_study_workbook  # its library is slow to load

    write_study_workbook(project, path)
