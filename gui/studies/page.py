"""The Studies page."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from quayplan.core.i18n import _
from quayplan.gui.document import Document
from quayplan.gui.studies.alternatives_tab import AlternativesTab
from quayplan.gui.studies.capacity_tab import CapacityTab
from quayplan.gui.studies.replay_tab import ReplayTab
from quayplan.gui.studies.save_button import SaveStudiesButton
from quayplan.gui.studies.stress_tab import StressTab


class StudiesPage(QWidget):
    """The Studies page, with a tab for each study."""

    plan_requested = Signal()
    running_changed = Signal(bool)
    terminal_kept = Signal(object)  # a Terminal that is to be remembered

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.alternatives = AlternativesTab(document)
        self.stress = StressTab(document)
        self.capacity = CapacityTab(document)
        self.replay = ReplayTab(document)
        self.replay.downloads.terminal_kept.connect(self.terminal_kept)
        self._studies = (self.alternatives, self.stress, self.capacity, self.replay)
        self.tabs = QTabWidget()
        self.save_button = SaveStudiesButton(document)
        for tab, title in zip(
            self._studies,
            (_("Alternatives"), _("Stress test"), _("Capacity study"), _("Replay")),
            strict=True,
        ):
            self.tabs.addTab(tab, title)
            tab.plan_requested.connect(self.plan_requested)
            tab.task.running_changed.connect(self._report_running)
        self.tabs.setCornerWidget(self.save_button)
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 4, 10, 6)
        column.addWidget(self.tabs)
        self.save_button.saved.connect(self._say_saved)

    @property
    def running(self) -> bool:
        return any(tab.task.running for tab in self._studies)

    def stop(self) -> None:
        for tab in self._studies:
            tab.task.stop()

    def _say_saved(self, message: str) -> None:
        self._studies[self.tabs.currentIndex()].notice.show_message(message, "good")

    def _report_running(self) -> None:
        self.running_changed.emit(self.running)
