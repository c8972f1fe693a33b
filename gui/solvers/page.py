"""The Solvers page."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from quayplan.core.i18n import _
from quayplan.gui.document import Document
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.plan.runner import Runner
from quayplan.gui.solvers.experiment_tab import ExperimentTab
from quayplan.gui.solvers.runs_tab import RunsTab
from quayplan.gui.studies.save_button import SaveStudiesButton


class SolversPage(QWidget):
    """A tab for the runs on the project's case, and one for the study's experiment."""

    page_requested = Signal(str)
    running_changed = Signal(bool)

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self.runs = RunsTab(document, runner)
        self.experiment = ExperimentTab(document)
        self.save_button = SaveStudiesButton(document)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.runs, _("Solver runs"))
        self.tabs.addTab(self.experiment, _("The study's experiment"))
        self.tabs.setCornerWidget(self.save_button)
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 4, 10, 6)
        column.addWidget(self.tabs)
        self.runs.plan_opened.connect(lambda: self.page_requested.emit(Step.PLAN))
        self.experiment.task.running_changed.connect(self.running_changed)
        self.save_button.saved.connect(self._say_saved)
        document.replaced.connect(self.show_runs)

    @property
    def running(self) -> bool:
        """Whether the experiment is under way. A solver's run belongs to the runner."""
        return self.experiment.task.running

    def stop(self) -> None:
        """End the experiment, and keep the capacities that are done."""
        self.experiment.task.stop()

    def show_runs(self) -> None:
        """Turn to the solvers and their runs."""
        self.tabs.setCurrentWidget(self.runs)

    def show_experiment(self) -> None:
        """Turn to the study's experiment, ready to start it."""
        self.tabs.setCurrentWidget(self.experiment)
        self.experiment.start_button.setFocus()

    def _say_saved(self, message: str) -> None:
        (self.runs if self.runs.isVisible() else self.experiment).notice.show_message(message, "good")
