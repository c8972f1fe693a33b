"""The Plan page. It only wires its parts together."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout, QVBoxLayout, QWidget

from quayplan.core.appraisal.review import review
from quayplan.core.appraisal.saving import has_saving, saving
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.planning.request import Extras, Request, request_for, request_for_proof
from quayplan.core.project.estimate_edits import estimate_missing_counts
from quayplan.core.project.pins import typed_cells
from quayplan.core.solvers.options import SOLVERS, Progress
from quayplan.core.wording import verdict
from quayplan.gui.document import Document
from quayplan.gui.plan import banner, questions
from quayplan.gui.plan.adjuster import Adjuster
from quayplan.gui.plan.background import Background
from quayplan.gui.plan.link_label import Parts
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

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document = document
        self._adjuster = Adjuster(document, self)
        self._background = Background(self)
        self.runner = runner
        self.bar = RunBar(document)
        self.summary = Summary()
        self.notice = Banner()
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
        self.runner.stopping.connect(self.bar.show_stopping)
        self.runner.progressed.connect(self._show_progress)
        self.runner.provisional_changed.connect(self._refresh)
        self.runner.finished.connect(self.views.search.end)
        self.runner.finished.connect(self.views.show_changes)
        self.runner.failed.connect(self._show_failure)
        self._adjuster.pending_changed.connect(self._follow_project)
        self._adjuster.adjusted.connect(self.views.show_problems)
        self._background.answered.connect(self._show_answer)
        self.summary.risk.call_chosen.connect(document.select_call)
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
        self.runner.stop()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _may_start(self) -> bool:
        commit_typing()
        self._adjuster.finish()
        return bool(self._document.project.schedule.calls) and (not self.running or self.runner.overtaken)

    def _start(self, request: Request, label: str) -> None:
        self.notice.hide()
        self._background.give_up(questions.RULES_COST)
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
            banner.ASK_RULES_COST: self._ask_rules_cost,
            banner.CANCEL_RULES_COST: self._cancel_rules_cost,
        }
        if target in (banner.PROBLEMS, banner.SHORTFALL, banner.CHANGES):
            self.bar.switch.reveal_tables()
        actions[target]()

    def _ask_rules_cost(self) -> None:
        self._background.ask(questions.cost_of_the_rules(self._document.project))
        self._refresh()

    def _cancel_rules_cost(self) -> None:
        self._background.give_up(questions.RULES_COST)
        self._refresh()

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
        self._background.give_up(
            questions.RULES_COST, unless=questions.cost_of_the_rules(self._document.project)
        )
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

    def _show_answer(self, topic: str) -> None:
        self._refresh()
        if topic == questions.FORECAST and not (self.running or self.views.grid.table.cells.plan):
            self.views.show_problems()

    def _refresh(self) -> None:
        project = self._document.project
        provisional = self.runner.provisional
        self._stack.setCurrentWidget(self._work if project.schedule.calls else self.empty)
        self.bar.show_state(running=self.running, overtaken=self.runner.overtaken)
        settled = None if self.running else project.current_plan
        self._refresh_risk(settled)
        if not self.isVisible():
            return
        forecast = self._forecast()
        self.views.show_plan(provisional, forecast.cannot_fit, running=self.running)
        plan = provisional or project.plan
        self.summary.costs.show_plan(plan, out_of_date=bool(plan and project.is_out_of_date(plan)))
        quality = self._quality(settled)
        if self.running:
            said = banner.while_running(provisional, overtaken=self.runner.overtaken)
        else:
            effect = self._adjuster.effect
            said = banner.at_rest(
                project, forecast, effect, quality, self._saving(settled), self._rules_cost()
            )
        self.summary.show_banner(said)

    def _refresh_risk(self, plan: Plan | None) -> None:
        """Only a plan that has work and keeps its limits is tested, and a hidden page starts no test."""
        if plan is None or not plan.moves.call.size or review(plan).violations:
            self._background.give_up(questions.RISK)
            self.summary.risk.show_risk(None, None)
            return
        question = questions.risk(self._document.project, plan)
        if self.isVisible():
            self.summary.risk.show_risk(plan, self._background.ask(question))
        else:
            self._background.give_up(questions.RISK, unless=question)

    def _forecast(self) -> questions.Forecast:
        """Empty until it is known. No work on it starts during a run, which needs the processor."""
        question = questions.forecast(self._document.project.case)
        if not self.running:
            return self._background.ask(question) or questions.Forecast()
        self._background.give_up(questions.FORECAST, unless=question)
        return self._background.known(question) or questions.Forecast()

    def _quality(self, plan: Plan | None) -> str:
        """What is proven of the plan. Of an unproven shortfall nothing is said until a proof is tried."""
        if plan and plan.unserved and not plan.shortfall_is_proven and plan.origin.solver in SOLVERS:
            plan = self._background.ask(questions.proof(plan))
        else:
            self._background.give_up(questions.PROOF)
        return verdict.quality(plan) if plan else ""

    def _saving(self, plan: Plan | None) -> str:
        if plan is None or not has_saving(plan):
            return ""
        baseline = self._background.ask(questions.baseline(plan))
        return saving(plan, baseline) if baseline else ""

    def _rules_cost(self) -> Parts:
        project = self._document.project
        answer = self._background.known(questions.cost_of_the_rules(project))
        working = self._background.is_working_on(questions.RULES_COST)
        return banner.rules_cost_parts(project, answer, working=working)
