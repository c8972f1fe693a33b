"""The Plan page. It only wires its parts together."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QStackedLayout, QVBoxLayout, QWidget

from quayplan.core.appraisal.review import review
from quayplan.core.appraisal.saving import has_saving, saving
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.planning.request import Extras, request_for
from quayplan.core.project.adjust import pin_count
from quayplan.core.project.estimate_edits import estimate_missing_counts
from quayplan.core.project.study_records import Risk
from quayplan.core.solvers.options import SOLVERS, Progress
from quayplan.core.wording import verdict
from quayplan.gui.document import Document
from quayplan.gui.plan import banner, questions
from quayplan.gui.plan.adjuster import Adjuster
from quayplan.gui.plan.background import Background
from quayplan.gui.plan.link_label import Link, Parts
from quayplan.gui.plan.run_bar import RunBar
from quayplan.gui.plan.runner import Runner
from quayplan.gui.plan.summary import Summary
from quayplan.gui.plan.views import PlanViews
from quayplan.gui.solvers.search_plot import SearchPlot
from quayplan.gui.widgets import Action, Banner, EmptyView, commit_typing

_WITH_THE_PLAN = Extras(names=True)  # the rest is worked out while the plan is already on show
_ASK_RULES_COST = "rules-cost"
_CANCEL_RULES_COST = "cancel-rules-cost"


class PlanPage(QWidget):
    """The headline and the views of one document. It follows every run, whichever page has started it."""

    running_changed = Signal(bool)
    page_requested = Signal(str)

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document = document
        self._adjuster = Adjuster(document, self)
        self._background = Background(self)
        self.runner = runner
        self.bar = RunBar(document)
        self.summary = Summary(self.bar)
        self.notice = Banner()
        self.views = PlanViews(document, self._adjuster, SearchPlot(document, runner))
        self.views.show_search(runner.running)
        self.empty = EmptyView(
            _("There is nothing to plan yet. Open a schedule, or enter calls on the Schedule page."),
            _("Open a schedule…"),
            lambda: self.page_requested.emit("open"),
        )
        self._work = QWidget()
        column = QVBoxLayout(self._work)
        column.setContentsMargins(8, 6, 8, 4)
        column.setSpacing(4)
        column.addWidget(self.summary)
        column.addWidget(self.notice)
        column.addWidget(self.views, 1)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._work)
        self._stack.addWidget(self.empty)

        self.bar.plan_button.clicked.connect(lambda: self.start_plan())
        self.bar.afresh_action.triggered.connect(lambda: self.start_plan(afresh=True))
        self.bar.unpin_all_action.triggered.connect(self._adjuster.unpin_all)
        self.bar.stop_button.clicked.connect(self.stop)
        runner.started.connect(self._follow_start)
        runner.running_changed.connect(self._follow_running)
        runner.stopping.connect(self.bar.show_stopping)
        runner.progressed.connect(self._show_progress)
        runner.provisional_changed.connect(self._refresh)
        runner.finished.connect(self._show_outcome)
        runner.failed.connect(self._show_failure)
        self._adjuster.begun.connect(self._make_way)
        self._adjuster.pending_changed.connect(self._follow_project)
        self._background.answered.connect(self._refresh)
        self.summary.risk.call_chosen.connect(document.select_call)
        self.summary.link_chosen.connect(self._follow_link)
        for source in (self._adjuster, self.views.grid, self.views.crews.table):
            source.refused.connect(self._show_error)
        document.changed.connect(self._follow_project)

    @property
    def running(self) -> bool:
        """Whether a solver is at work."""
        return self.runner.running

    def start_plan(self, *, afresh: bool = False) -> None:
        """Plan the project's case: close to the plan that it has, unless `afresh`."""
        commit_typing()
        self._adjuster.finish()
        project = self._document.project
        if project.schedule.calls and (not self.running or self.runner.overtaken):
            request = request_for(project, _WITH_THE_PLAN, afresh=afresh)
            self.runner.start(request, _("Plan afresh") if afresh else _("Plan"))

    def stop(self) -> None:
        """End the run early. Its best plan so far becomes the project's."""
        self.runner.stop()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._adjuster.finish()  # the next page is to see the change

    def _follow_link(self, target: str) -> None:
        actions: dict[str, Action] = {
            banner.ESTIMATE: self._estimate,
            banner.UNPIN_ALL: self._adjuster.unpin_all,
            banner.CHANGES: lambda: self.page_requested.emit("today"),
            _ASK_RULES_COST: self._ask_rules_cost,
            _CANCEL_RULES_COST: self._cancel_rules_cost,
        }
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

    def _unpin_and_plan(self) -> None:
        self._adjuster.unpin_all()
        self.start_plan()

    def _make_way(self) -> None:
        """What is being worked out of a plan that is about to change would only slow the change."""
        for topic in (questions.RISK, questions.PROOF):
            self._background.give_up(topic)
        self.views.problems.pause()

    def _follow_start(self) -> None:
        self.notice.hide()
        self._background.give_up(questions.RULES_COST)

    def _follow_running(self, running: bool) -> None:
        self.views.show_search(running)
        self._refresh()
        self.running_changed.emit(running)

    def _follow_project(self) -> None:
        self.notice.hide()
        self._background.give_up(
            questions.RULES_COST, unless=questions.cost_of_the_rules(self._document.project)
        )
        self.views.show_search(self.running)
        self._refresh()

    def _show_progress(self, reports: list[Progress]) -> None:
        self.bar.show_progress(reports[-1])

    def _show_outcome(self, plan: Plan) -> None:
        """The search's curves stay until the next edit, behind any problems."""
        self.views.show_search(self.isVisible() and bool(plan.moves.call.size))
        self.views.show_problems()
        outcome = self.runner.outcome
        if outcome and outcome.is_set_aside:
            self.notice.show_message(
                outcome.sentence, "info", _("Use the run's plan"), lambda: self._hold(plan)
            )
        elif outcome and outcome.sentence and plan.origin.started_from:
            self.notice.show_message(outcome.sentence, "info", _("Close"), self.notice.hide)

    def _hold(self, plan: Plan) -> None:
        self._document.edit(_("Use the run's plan"), replace(self._document.project, plan=plan))

    def _show_failure(self, message: str) -> None:
        if pin_count(self._document.project):
            self.notice.show_message(message, "bad", _("Unpin all and plan"), self._unpin_and_plan)
        else:
            self._show_error(message)

    def _show_error(self, message: str) -> None:
        self.notice.show_message(message, "bad", _("Close"), self.notice.hide)

    def _refresh(self) -> None:
        project = self._document.project
        provisional = self.runner.provisional
        self._stack.setCurrentWidget(self._work if project.schedule.calls else self.empty)
        self.bar.show_state(running=self.running, overtaken=self.runner.overtaken)
        settled = None if self.running else project.current_plan
        risk = self._risk(settled)
        if not self.isVisible():
            return
        forecast = self._forecast()
        self.views.show_plan(provisional, forecast.cannot_fit, risk, running=self.running)
        quality = self._quality(settled)
        plan = provisional or project.plan
        remarks = (quality, self._saving(settled), *self._rules_cost()) if settled else ()
        self.summary.cost.show_plan(plan, remarks, out_of_date=bool(plan and project.is_out_of_date(plan)))
        if self.running:
            said = banner.while_running(provisional, overtaken=self.runner.overtaken)
        else:
            said = banner.at_rest(project, forecast, self._adjuster.effect, quality)
        self.summary.show_banner(said)

    def _risk(self, plan: Plan | None) -> Risk | None:
        """Only a plan that has work and keeps its limits is tested, and a hidden page starts no test."""
        if plan is None or not plan.moves.call.size or review(plan).violations:
            self._background.give_up(questions.RISK)
            self.summary.risk.show_risk(None, None)
            return None
        question = questions.risk(self._document.project, plan)
        if not self.isVisible():
            self._background.give_up(questions.RISK, unless=question)
            return None
        risk = self._background.ask(question)
        self.summary.risk.show_risk(plan, risk)
        return risk

    def _forecast(self) -> questions.Forecast:
        """Empty until it is known. No work on it starts during a run, which needs the processor."""
        question = questions.forecast(self._document.project)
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

    def _saving(self, plan: Plan) -> str:
        baseline = self._background.ask(questions.baseline(plan)) if has_saving(plan) else None
        return saving(plan, baseline) if baseline else ""

    def _rules_cost(self) -> Parts:
        """What the working rules cost: the question, the wait or the answer."""
        project = self._document.project
        if not project.terminal.rules.any_on:
            return ()
        if self._background.is_working_on(questions.RULES_COST):
            return _("Planning with the rules and without…"), Link(_("Cancel"), _CANCEL_RULES_COST)
        answer = self._background.known(questions.cost_of_the_rules(project))
        return (answer or Link(_("What do the rules cost?"), _ASK_RULES_COST),)
