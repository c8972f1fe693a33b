"""The Studies page."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QTabWidget, QVBoxLayout, QWidget

from quayplan.core.i18n import _
from quayplan.core.project.project import Project
from quayplan.core.studies.kept import has_studies
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.studies.alternatives_tab import AlternativesTab
from quayplan.gui.studies.capacity_tab import CapacityTab
from quayplan.gui.studies.stress_tab import StressTab
from quayplan.gui.task import Task


class StudiesPage(QWidget):
    """The Studies page, with a tab for each study."""

    plan_requested = Signal()
    running_changed = Signal(bool)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._saving = Task(self)
        self._target = Path()
        self.alternatives = AlternativesTab(document)
        self.stress = StressTab(document)
        self.capacity = CapacityTab(document)
        self._studies = (self.alternatives, self.stress, self.capacity)
        self.tabs = QTabWidget()
        self.save_button = QPushButton(_("Save studies as a workbook…"), flat=True)
        for tab, title in zip(
            self._studies, (_("Alternatives"), _("Stress test"), _("Capacity study")), strict=True
        ):
            self.tabs.addTab(tab, title)
            tab.plan_requested.connect(self.plan_requested)
            tab.task.running_changed.connect(self._report_running)
        self.tabs.setCornerWidget(self.save_button)
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 4, 10, 6)
        column.addWidget(self.tabs)
        self.save_button.clicked.connect(self.save_workbook)
        self._saving.succeeded.connect(self._saved)
        self._saving.failed.connect(self._offer_retry)
        self._saving.running_changed.connect(self._enable_saving)
        document.changed.connect(self._enable_saving)

    @property
    def running(self) -> bool:
        return any(tab.task.running for tab in self._studies)

    def stop(self) -> None:
        for tab in self._studies:
            tab.task.stop()

    def save_workbook(self) -> None:
        """The studies alone. The Export page puts them into the plan's workbook as well."""
        name = _("Studies") + ".xlsx"
        self._save(dialogs.ask_save_path(self, _("Save as"), name, _("Excel workbooks (*.xlsx)")))

    def showEvent(self, event: QShowEvent) -> None:
        self._enable_saving()
        super().showEvent(event)

    def _save(self, path: Path | None) -> None:
        if path:
            project = self._document.project
            self._target = path
            self._saving.start(lambda _report, _should_stop: _write(project, path))

    def _saved(self) -> None:
        tab = self._studies[self.tabs.currentIndex()]
        tab.notice.show_message(_("Saved {file}.").format(file=self._target), "good")

    def _offer_retry(self, reason: str) -> None:
        self._save(dialogs.ask_retry_path(self, self._target, reason))

    def _enable_saving(self) -> None:
        if self.isVisible():
            self.save_button.setEnabled(not self._saving.running and has_studies(self._document.project))

    def _report_running(self) -> None:
        self.running_changed.emit(self.running)


def _write(project: Project, path: Path) -> None:
    from quayplan.core.export.study_sheets import write_study_workbook  # openpyxl is slow to load

    write_study_workbook(project, path)
