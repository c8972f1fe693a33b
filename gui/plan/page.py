"""The Plan page. It only wires its parts together."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout, QVBoxLayout, QWidget

from quayplan.core.appraisal.review import review
from quayplan.core.i18n import _
from quayplan.core.planning.request import Extras, Request, request_for, request_for_proof
from quayplan.core.project.estimate_edits import estimate_missing_counts
from quayplan.core.project.pins import typed_cells
from quayplan.core.solvers.options import Progress
from quayplan.gui.document import Document
from quayplan.gui.plan import banner, rules_cost
from quayplan.gui.plan.adjuster import Adjuster
from quayplan.gui.plan.appraisal import Baseline, Proof, RiskWatch
from quayplan.gui.plan.forecast import Forecaster
from quayplan.gui.plan.run_bar import RunBar
from quayplan.gui.plan.runner import Runner
from quayplan.gui.plan.summary import Summary
from quayplan.gui.plan.views import PlanViews
from quayplan.gui.widgets import Action, Banner, EmptyView, commit_typing

_WITH_THE_PLAN = Extras(names=True)  # the rest is worked out while the plan is already on show


class PlanPage(QWidget):
    """The run bar, the summary and the views of one document."""

    running_changed = Signal(bool)
    page_requested = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._adjuster, self._forecaster = Adjuster(document, self), Forecaster(self)
        self._baseline, self._proof, self._risk = Baseline(self), Proof(self), RiskWatch(self)
        self._rules_cost = rules_cost.RulesCost(self)
        self.runner = Runner(document, self)
        self.bar, self.summary, self.notice = RunBar(document), Summary(), Banner()
        self.views = PlanViews(document, self._adjuster)
        self.empty = EmptyView(
            _("There is nothing to plan yet. Open a schedule, or enter calls on the Schedule page."),
            _("Open a schedule…"),
            lambda: self.page_requested.emit("open"),
        )
        self._work = QWidget()
        column = QVBoxLayout(self._work)
        column.setContentsMargins(8, 4, 8, 4)
        column.setSpacing(4)
        for widget in (self.bar, self.summary, self.notice):
            column.addWidget(widget)
        column.addWidget(self.views, 1)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._work)
        self._stack.addWidget(self.empty)

        self.bar.plan_button.clicked.connect(self.start_plan)
        self.bar.prove_button.clicked.connect(self.improve_and_prove)
        self.bar.stop_button.clicked.connect(self.stop)
        self.bar.switch.views_chosen.connect(self.views.show_views)
        self.bar.switch.cranes_chosen.connect(self.views.show_cranes)
        self.runner.running_changed.connect(self._follow_running)
        self.runner.progressed.connect(self._show_progress)
        self.runner.provisional_changed.connect(self._refresh)
        self.runner.finished.connect(self.views.search.end)
        self.runner.finished.connect(self.views.show_changes)
        self.runner.failed.connect(self._show_failure)
        self._adjuster.pending_changed.connect(self._follow_project)
        self._adjuster.adjusted.connect(self.views.show_problems)
        self._forecaster.ready.connect(self._show_forecast)
        for appraisal in (self._baseline, self._proof, self._risk):
            appraisal.ready.connect(self._refresh)
        self.summary.risk.call_chosen.connect(document.select_call)
        self._rules_cost.changed.connect(self._refresh)
        self.summary.link_chosen.connect(self._follow_link)
        self._adjuster.refused.connect(self._show_error)
        self.views.grid.refused.connect(self._show_error)
        document.changed.connect(self._follow_project)
        self.bar.switch.restore()

    @property
    def running(self) -> bool:
        """Whether a solver is at work."""
        return self.runner.running

    def start_plan(self) -> None:
        """Run the chosen solver on the project's case."""
        if self._may_start():
            self._start(request_for(self._document.project, _WITH_THE_PLAN), _("Plan"))

    def improve_and_prove(self) -> None:
        """Hand the current plan to the exact solver."""
        if self._may_start() and self.bar.prove_button.isEnabled():
            self._start(request_for_proof(self._document.project, _WITH_THE_PLAN), _("Improve and prove"))

    def stop(self) -> None:
        """End the run early. Its best plan so far becomes the project's."""
        if self.running:
            self.runner.stop()
            self.bar.show_stopping()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _may_start(self) -> bool:
        commit_typing()
        self._adjuster.finish()
        return bool(self._document.project.schedule.calls) and (not self.running or self.runner.overtaken)

    def _start(self, request: Request, label: str) -> None:
        self.notice.hide()
        self._rules_cost.cancel()
        self.views.show_search()
        self.views.search.begin(request.start if request.options.solver == "exact" else None)
        self.runner.start(request, label)

    def _follow_link(self, target: str) -> None:
        actions: dict[str, Action] = {
            banner.ESTIMATE: self._estimate,
            banner.RELEASE: self._adjuster.release_typed,
            banner.PROBLEMS: self.views.show_problems,
            banner.SHORTFALL: self.views.show_shortfall,
            banner.CHANGES: self.views.show_changes,
            rules_cost.ASK: lambda: self._rules_cost.ask(self._document.project),
            rules_cost.CANCEL: self._rules_cost.cancel,
        }
        if target in (banner.PROBLEMS, banner.SHORTFALL, banner.CHANGES):
            self.bar.switch.reveal_tables()
        actions[target]()

    def _estimate(self) -> None:
        self._adjuster.finish()
        project = self._document.project
        self._document.edit(_("Estimate missing counts"), estimate_missing_counts(project))
        if project.current_plan:
            self.start_plan()

    def _release_and_plan(self) -> None:
        self._adjuster.release_typed()
        self.start_plan()

    def _follow_running(self, running: bool) -> None:
        self._refresh()
        self.running_changed.emit(running)

    def _follow_project(self) -> None:
        self.notice.hide()
        self._rules_cost.follow(self._document.project)
        self._refresh()

    def _show_progress(self, reports: list[Progress]) -> None:
        self.bar.show_progress(reports[-1])
        self.views.search.add_progress(reports)

    def _show_failure(self, message: str) -> None:
        self.views.search.clear()
        if typed_cells(self._document.project):
            self.notice.show_message(
                message, "bad", _("Release typed counts and plan"), self._release_and_plan
            )
        elif message != self.summary.details.text():
            self._show_error(message)

    def _show_error(self, message: str) -> None:
        self.notice.show_message(message, "bad", _("Close"), self.notice.hide)

    def _show_forecast(self) -> None:
        self._refresh()
        if not (self.running or self.views.grid.table.cells.plan):
            self.views.show_problems()

    def _refresh(self) -> None:
        project, provisional = self._document.project, self.runner.provisional
        self._stack.setCurrentWidget(self._work if project.schedule.calls else self.empty)
        self.bar.show_state(running=self.running, overtaken=self.runner.overtaken)
        settled = None if self.running else project.current_plan
        tested = settled if settled and settled.moves.call.size and not review(settled).violations else None
        if not self.isVisible():
            self._risk.keep_only(tested)
            return
        self._risk.follow(project, tested)
        self.summary.risk.show_risk(tested, self._risk.risk)
        (self._forecaster.hold if self.running else self._forecaster.follow)(project.case)
        forecast, plan = self._forecaster.forecast, provisional or project.plan
        self.views.show_plan(provisional, forecast.cannot_fit, running=self.running)
        self.summary.costs.show_plan(plan, out_of_date=bool(plan and project.is_out_of_date(plan)))
        quality = self._proof.quality(settled)
        if self.running:
            said = banner.while_running(provisional, overtaken=self.runner.overtaken)
        else:
            saving, asked = self._baseline.saving(project.current_plan), self._rules_cost.parts(project)
            said = banner.at_rest(project, forecast, self._adjuster.effect, quality, saving, asked)
        self.summary.show_banner(said)
