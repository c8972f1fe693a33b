"""What is said of a plan once it is there. It is worked out in the background, and never during a run."""

from PySide6.QtCore import QObject, QTimer, Signal

from quayplan.core.appraisal.saving import baseline_case, has_saving, saving
from quayplan.core.diagnosis.proof import with_proof
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Risk
from quayplan.core.solvers.options import SOLVERS
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.risk import plan_risk
from quayplan.core.wording import verdict
from quayplan.gui.task import Task

_PAUSE_MS = 200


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


class Proof(QObject):
    """What is proven of a plan. A search that ended short may not have had the time to look for a proof."""

    ready = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._asked: Plan | None = None
        self._proved: Plan | None = None
        self._task = Task(self)
        self._task.succeeded.connect(self._take)

    def quality(self, plan: Plan | None) -> str:
        """As `verdict.quality`, but of an unproven shortfall empty until `ready`."""
        if plan is None or not plan.unserved or plan.shortfall_is_proven or plan.origin.solver not in SOLVERS:
            self._task.cancel()
            self._asked = None
            return verdict.quality(plan) if plan else ""
        if plan is not self._asked:
            self._asked, self._proved = plan, None
            self._task.start(lambda _report, should_stop: with_proof(plan, should_stop))
        return verdict.quality(self._proved) if self._proved else ""

    def _take(self, plan: Plan) -> None:
        self._proved = plan
        self.ready.emit()


class RiskWatch(QObject):
    """The stress test of the plan on show. It waits a moment, so that it does not slow the next edit."""

    ready = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.risk: Risk | None = None
        self._tested: tuple[Project, Plan] | None = None
        self._task = Task(self)
        self._task.succeeded.connect(self._take)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start)

    def follow(self, project: Project, plan: Plan | None) -> None:
        """Make `risk` that of this plan. It is `None` until `ready`."""
        old = self._tested
        if old and old[1] is plan and old[0].studies.stress == project.studies.stress:
            return
        self._task.cancel()
        self._pause.stop()
        self.risk, self._tested = None, (project, plan) if plan else None
        if plan:
            self._pause.start()

    def keep_only(self, plan: Plan | None) -> None:
        """Start no test, and give up that of any other plan."""
        if self._tested and self._tested[1] is not plan:
            self.follow(self._tested[0], None)

    def _start(self) -> None:
        assert self._tested
        project, plan = self._tested
        self._task.start(lambda _report, should_stop: plan_risk(project, plan, should_stop))

    def _take(self, risk: Risk | None) -> None:
        self.risk = risk
        self.ready.emit()
