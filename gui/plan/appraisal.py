"""What is said of a plan once it is there. It is worked out in the background, and never during a run."""

from PySide6.QtCore import QObject, Signal

from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.project.saving import baseline_case, has_saving, saving
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.gui.task import Task


class Baseline(QObject):
    """The rule of thumb's plan, which is kept for as long as the inputs are."""

    ready = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._case: Case | None = None
        self._plan: Plan | None = None
        self._task = Task(self)
        self._task.succeeded.connect(self._take)

    def saving(self, plan: Plan | None) -> str:
        """Empty until `ready`."""
        if plan is None or not has_saving(plan):
            return ""
        if (case := baseline_case(plan.case)) != self._case:
            self._case, self._plan = case, None
            self._task.start(lambda _report, _should_stop: rule_of_thumb(case))
        return saving(plan, self._plan) if self._plan else ""

    def _take(self, plan: Plan) -> None:
        self._plan = plan
        self.ready.emit()
