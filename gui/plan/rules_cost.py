"""What the working rules cost, worked out in the background when the user asks."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from quayplan.core.appraisal.rules_cost import rules_cost, search_both_ways
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Request
from quayplan.core.project.project import Project
from quayplan.core.solvers.options import OnProgress, ShouldStop
from quayplan.gui.plan.link_label import Link, Parts
from quayplan.gui.task import Task

ASK, CANCEL = "rules-cost", "cancel-rules-cost"  # where links lead


class RulesCost(QObject):
    """The answer is about the inputs, so it outlasts a new plan for them. No plan of its own is kept."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._asked: tuple[Case, float] | None = None
        self._answer = ""
        self._task = Task(self)
        self._task.succeeded.connect(self._take)
        self._task.failed.connect(self._take)

    def follow(self, project: Project) -> None:
        """Give up a search for inputs that have changed."""
        if self._task.running and _inputs(project) != self._asked:
            self._task.cancel()

    def parts(self, project: Project) -> Parts:
        """The question, the wait or the answer."""
        if not project.terminal.rules.any_on:
            return ()
        if self._task.running:
            return _("Planning with the rules and without…"), Link(_("Cancel"), CANCEL)
        if self._answer and _inputs(project) == self._asked:
            return (self._answer,)
        return (Link(_("What do the rules cost?"), ASK),)

    def ask(self, project: Project) -> None:
        """Start the two searches."""
        start, options = project.current_plan, replace(project.options, solver="ga")

        def work(_report: OnProgress, should_stop: ShouldStop) -> str:
            def search(case: Case) -> Plan:
                request = Request(case, options, project.studies.reserve, start)
                return make_plan(request, should_stop=should_stop).plan

            return rules_cost(*search_both_ways(project.case, search))

        self._asked, self._answer = _inputs(project), ""
        self._task.start(work)
        self.changed.emit()

    def cancel(self) -> None:
        """Give them up, and offer the question again."""
        if self._task.running:
            self._task.cancel()
            self.changed.emit()

    def _take(self, answer: str) -> None:
        self._answer = answer
        self.changed.emit()


def _inputs(project: Project) -> tuple[Case, float]:
    return project.case, project.studies.reserve
