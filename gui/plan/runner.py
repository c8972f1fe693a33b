"""A solver's run in the background, with the best plan so far ready to show."""

import gc
import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from quayplan.core.appraisal.review import review
from quayplan.core.model.arrays import Ints
from quayplan.core.model.plan import Plan
from quayplan.core.planning.make_plan import Result, make_plan
from quayplan.core.planning.request import Approach, Request
from quayplan.core.project.pins import under_pins
from quayplan.core.project.project import Project
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.curve import CurveRecorder
from quayplan.core.solvers.options import OnProgress, Progress, ShouldStop
from quayplan.core.studies.runs import Outcome, outcome_of, with_run
from quayplan.gui.document import Document
from quayplan.gui.task import Task

Adopt = Callable[[Project, Plan], Project]  # the project once a run has ended with this plan

_LEAST_PAUSE = 0.5  # seconds between provisional plans
_PAUSE_FACTOR = 6  # and so many times what the last one took, so that the solver keeps the processor


class Runner(QObject):
    """The final plan is one edit of the document. Provisional ones never enter it."""

    started = Signal(object)  # the Request
    stopping = Signal()  # Stop was heard
    progressed = Signal(list)  # of Progress
    provisional_changed = Signal()
    finished = Signal(object)  # the run's plan, once the document has taken the result
    failed = Signal(str)
    running_changed = Signal(bool)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.provisional: Plan | None = None
        self.request: Request | None = None  # of the run under way, or else of the last
        self.outcome: Outcome | None = None  # of the last run, unless that had an `adopt` of its own
        self.curve = CurveRecorder()  # of that run
        self._adopt: Adopt | None = None
        self._label = ""  # of the edit that the run ends with
        self._waiting: Progress | None = None  # the newest, if its allocation is not yet evaluated
        self._evaluated: Ints | None = None
        self._evaluating_since = 0.0
        self._solving = Task(self)
        self._evaluating = Task(self)
        self._pause = QTimer(self, singleShot=True)
        self._solving.progressed.connect(self._take_progress)
        self._solving.succeeded.connect(self._take_final)
        self._solving.failed.connect(self.failed)
        self._solving.running_changed.connect(self._follow_solving)
        self._evaluating.succeeded.connect(self._take_provisional)
        self._pause.timeout.connect(self._evaluate_next)
        document.replaced.connect(self._solving.cancel)
        if not gc.get_freeze_count():
            # Runs and edits allocate enough to set off full collections, which stop every thread while they
            # go over all that the program has loaded. Frozen objects are passed over.
            gc.freeze()

    @property
    def running(self) -> bool:
        """Whether a solver is at work."""
        return self._solving.running

    @property
    def overtaken(self) -> bool:
        """Whether the project's inputs have changed since the run under way began."""
        return bool(self.running and self.request and self.request.case != self._document.project.case)

    def start(self, request: Request, label: str, adopt: Adopt | None = None) -> None:
        """Make the plan that is asked for.

        `label` names the undo step that ends the run, and `adopt` makes it. By default the plan becomes the
        project's, unless the held one is better. In any case the run joins the project's list.
        """
        self.request = request
        self._label = label
        self._adopt = adopt
        self.outcome = None
        self.curve = CurveRecorder()
        self.started.emit(request)

        def work(report: OnProgress, should_stop: ShouldStop) -> Result:
            recorded = replace(request, extras=replace(request.extras, record=True))
            result = make_plan(recorded, on_progress=report, should_stop=should_stop)
            review(result.plan)
            return result

        self._solving.start(work)

    def stop(self) -> None:
        """Ask the solver to end. Its best plan still arrives."""
        if self.running:
            self._solving.stop()
            self.stopping.emit()

    def _follow_solving(self, running: bool) -> None:
        self._evaluating.cancel()
        self._pause.stop()
        self.provisional = self._waiting = self._evaluated = None
        self.running_changed.emit(running)

    def _take_progress(self, reports: list[Progress]) -> None:
        for report in reports:
            self.curve.add(report)
        self.progressed.emit(reports)
        newest = next((report for report in reversed(reports) if report.allocation is not None), None)
        if newest and newest.allocation is not self._evaluated:
            self._waiting = newest
            self._evaluate_next()

    def _evaluate_next(self) -> None:
        progress = self._waiting
        if not (progress and self.request) or progress.allocation is None or self._evaluating.running:
            return
        if self._pause.isActive() and not _mends(progress, self.provisional):
            return
        case = self.request.case
        counts = progress.allocation
        self._waiting = None
        self._evaluated = counts
        self._evaluating_since = time.perf_counter()
        # A search by ship has its plan whole. One by berth has only its counts.
        self._evaluating.start(lambda _report, _stop: _reviewed(progress.plan or evaluate(case, counts)))

    def _take_provisional(self, plan: Plan) -> None:
        took = time.perf_counter() - self._evaluating_since
        self._pause.start(round(1000 * max(_LEAST_PAUSE, _PAUSE_FACTOR * took)))
        if not review(plan).violations:
            self.provisional = plan
            self.provisional_changed.emit()
        self._evaluate_next()

    def _take_final(self, result: Result) -> None:
        project = self._document.project
        plan = under_pins(result.plan, project.pins, project.handover_pins)
        if self._adopt:
            project = self._adopt(project, plan)
        else:
            afresh = self.request is not None and self.request.approach is Approach.AFRESH
            self.outcome = outcome_of(project, plan, changes_are_free=afresh)
            project = replace(project, plan=self.outcome.plan)
        self._document.edit(self._label, with_run(project, result.run) if result.run else project)
        self.finished.emit(plan)


def _mends(progress: Progress, shown: Plan | None) -> bool:
    """Whether it is the first plan to serve every ship, or to do so with no bend. Neither should wait."""
    if shown is None or progress.unserved != 0:
        return False
    return bool(shown.unserved or (shown.bent and not progress.bent))


def _reviewed(plan: Plan) -> Plan:
    review(plan)
    return plan
