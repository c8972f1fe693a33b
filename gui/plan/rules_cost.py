"""What the working rules cost, worked out in the background when the user asks."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.project.project import Project
from quayplan.core.project.rules_cost import rules_cost, search_both_ways
from quayplan.core.solvers.options import OnProgress, ShouldStop
from quayplan.core.solvers.solve import solve
from quayplan.gui.plan.link_label import Link, Parts
from quayplan.gui.task import Task

ASK, CANCEL = "rules-cost", "cancel-rules-cost"  # where links lead


class RulesCost(QObject):
    """The answer is about the inputs, so it outlasts a new plan for them. No plan of its own is kept."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._case: Case | None = None
        self._answer = ""
        self._task = Task(self)
        self._task.succeeded.connect(self._take)
        self._task.failed.connect(self._take)

    def follow(self, project: Project) -> None:
        """Give up a search for inputs that have changed."""
        if self._task.running and project.case != self._case:
            self._task.cancel()

    def parts(self, project: Project) -> Parts:
        """The question, the wait or the answer."""
        if not project.terminal.rules.any_on:
            return ()
        if self._task.running:
            return _("Planning with the rules and without…"), Link(_("Cancel"), CANCEL)
        if self._answer and project.case == self._case:
            return (self._answer,)
        return (Link(_("What do the rules cost?"), ASK),)

    def ask(self, project: Project) -> None:
        start, options = project.current_plan, replace(project.options, solver="ga")

        def work(_report: OnProgress, should_stop: ShouldStop) -> str:
            plans = search_both_ways(
                project.case,
                lambda case: solve(
                    case, options, start=start.allocation if start else None, should_stop=should_stop
                ),
            )
            return rules_cost(*plans)

        self._case, self._answer = project.case, ""
        self._task.start(work)
        self.changed.emit()

    def cancel(self) -> None:
        if self._task.running:
            self._task.cancel()
            self.changed.emit()

    def _take(self, answer: str) -> None:
        self._answer = answer
        self.changed.emit()
