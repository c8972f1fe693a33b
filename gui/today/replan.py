"""Step 4: the re-plan, and what it changes for each crane."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.plan import Ending, Plan
from quayplan.core.planning.request import Extras, request_for
from quayplan.core.project.project import Project
from quayplan.core.replanning.crane_changes import crane_changes
from quayplan.core.replanning.crew_changes import shift_changes
from quayplan.core.replanning.keeping import has_news
from quayplan.core.replanning.replan import begin_replan, unused_returns
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.wording import verdict
from quayplan.gui.controls import ProgressBar, button
from quayplan.gui.document import Document
from quayplan.gui.importing.tables import Picker
from quayplan.gui.plan.runner import Runner
from quayplan.gui.shortfall.tree import WrappingTree
from quayplan.gui.today.day import Day
from quayplan.gui.today.parts import Card, listed_crews
from quayplan.gui.today.ships import is_urgent
from quayplan.gui.widgets import Banner, commit_typing, label, plain_tooltip

_WITH_THE_PLAN = Extras(names=True)
_WIDEST_COLUMN = 125  # pixels
_LISTED_FOR = timedelta(minutes=30)  # the list does not jump under the reader as the minutes go by


class ReplanCard(Card):
    """Re-plan confirms the work left as it is shown, and plans from the day's time on."""

    page_requested = Signal(str)

    def __init__(self, document: Document, day: Day, runner: Runner) -> None:
        super().__init__(4, _("What changes"))
        self._document = document
        self._day = day
        self._runner = runner
        self._chosen: Steadiness | None = None  # since the last re-plan
        self._failure = ""
        self._kept: Project | None = None  # as a re-plan left it that found no news
        self._returns: list[str] = []  # the units that are back, and that its plan does without
        self._listed: Plan | None = None
        self._listed_at = day.time
        self.steadiness = Picker()
        self.steadiness.setAccessibleName(_("How much may change"))
        self.steadiness.setSizeAdjustPolicy(Picker.SizeAdjustPolicy.AdjustToContents)
        self.progress = ProgressBar()
        self.run_button = button("", self._run_or_stop)
        self.banner = Banner()
        self.changes = WrappingTree(_("Changes"), [_("When"), _("Crane"), _("What to do")])
        self.note = label(role="muted", wrap=True)
        self.sheets_button = button(_("Shift sheets"), lambda: self.page_requested.emit("export"))
        self.sheets_button.setFlat(True)

        self.header.addStretch()
        for part in (self.progress, self.steadiness, self.run_button):
            self.header.addWidget(part)
        foot = QHBoxLayout()
        foot.addWidget(self.note, 1)
        foot.addWidget(self.sheets_button)
        self.column.addWidget(self.banner)
        self.column.addWidget(self.changes, 1)
        self.column.addLayout(foot)

        self.steadiness.activated.connect(self._choose)
        runner.failed.connect(self._fail)
        document.changed.connect(self._forget_failure)
        document.replaced.connect(self._forget_choice)

    @property
    def is_needed(self) -> bool:
        """Whether there is news that the plan does not have."""
        return self._document.project.current_plan is None or bool(self._day.corrections or self._chosen)

    def start(self) -> None:
        """Re-plan from the day's time, or make a first plan."""
        commit_typing()
        project = self._document.project
        was_stopped = project.plan is not None and project.plan.origin.ending == Ending.STOPPED
        searches = self._chosen or self._day.corrections or was_stopped or has_news(project)
        choice = self.steadiness.value if searches else None
        try:
            if project.plan:
                self._returns = unused_returns(project, self._day.time)
                project = begin_replan(project, self._day.time, choice, self._day.corrections)
        except InputError as error:
            self._fail(str(error))
            return
        self._chosen = None
        self._day.forget_left()
        self._document.edit(_("Confirm the work left"), project)
        if project.current_plan is None or choice:
            self._runner.start(request_for(project, _WITH_THE_PLAN), _("Re-plan"))
        else:
            self._kept = project
        self._day.changed.emit()

    def refresh(self) -> None:
        """Show how the plan stands, and its changes once it is up to date."""
        project = self._document.project
        running = self._runner.running
        self.progress.setVisible(running)
        self.steadiness.setVisible(not running and project.plan is not None)
        self._show_steadiness(project)
        self.run_button.setText(_("Stop") if running else _("Re-plan") if project.plan else _("Plan now"))
        self.run_button.setEnabled(running or not (project.plan and self._day.obstacle))
        self._show_verdict(project)
        plan = None if running else project.current_plan
        now = self._day.time
        if plan is not self._listed or abs(now - self._listed_at) > _LISTED_FOR:
            self._listed = plan
            self._listed_at = now
            self.changes.clear()
            if plan:
                self._list_changes(plan, now)
        self.note.setText(self._note(plan) if plan else "")
        self.sheets_button.setVisible(plan is not None)

    def _show_steadiness(self, project: Project) -> None:
        used = Steadiness.of(project.terminal, project.replan.change_cost) if project.replan else None
        lasting = used if used == Steadiness.STEADIEST else Steadiness.USUAL  # afresh is for one re-plan
        shown = self._chosen or lasting
        self.steadiness.offer(((each.label, each) for each in Steadiness), shown)
        self.steadiness.setToolTip(plain_tooltip(shown.explanation))

    def _show_verdict(self, project: Project) -> None:
        plan = project.current_plan
        if self._runner.running:
            self.banner.show_message(_("Planning…"))
        elif self._failure:
            self.banner.show_message(self._failure, "bad")
        elif project.plan is None:
            self.banner.show_message(_("There is no plan yet."))
        elif self._day.obstacle:
            self.banner.show_message(self._day.obstacle, "warning")
        elif self._chosen:
            self.banner.show_message(self._chosen.explanation)
        elif plan is None or self.is_needed:
            self.banner.show_message(_("There is news. Check the ships alongside, then re-plan."))
        else:
            caption = _("See why") if plan.unserved else _("See the plan")
            show_plan = partial(self.page_requested.emit, "plan")
            tone = "good" if verdict.is_all_clear(plan) else "warning"
            if any(is_urgent(plan, call, self._day.time) for call in plan.short_calls):
                tone = "bad"
            self.banner.show_message(verdict.headline(plan), tone, caption, show_plan)

    def _list_changes(self, plan: Plan, now: datetime) -> None:
        """Those that are still to be made. Cranes that are told the same share a row."""
        for shift, sentence in _calls_to_make(plan, now):
            self.changes.embolden(self.changes.add_row([shift, "", sentence]), 2)
        alike: dict[tuple[datetime, str], list[str]] = {}
        for change in crane_changes(plan):
            if change.end > now:
                alike.setdefault((change.time, change.sentence), []).append(change.crane)
        for (time, sentence), cranes in alike.items():
            when = text.clock(time) if time.date() == now.date() else text.day_and_time(time)
            self.changes.embolden(self.changes.add_row([when, ", ".join(cranes), sentence]), 1)
        self.changes.fit_columns(_WIDEST_COLUMN)

    def _note(self, plan: Plan) -> str:
        replan = plan.case.replan
        if self._kept is self._document.project:
            return " ".join([_("There was no news, so the plan stays as it is."), *self._returns])
        if replan is None:
            return _("After a re-plan, each crane’s changes are listed here.")
        if plan.origin.ending == Ending.STOPPED:
            return _("The search was stopped early. Plan again, and it may need far fewer changes.")
        said = _("Re-planned from {time}.").format(time=text.day_and_time(replan.start))
        if not self.changes.topLevelItemCount() and self._day.time - replan.start <= _LISTED_FOR:
            said += " " + _("Nothing changes for crews that are already called.")
        return said

    def _run_or_stop(self) -> None:
        if self._runner.running:
            self._runner.stop()
        else:
            self.start()

    def _choose(self) -> None:
        self._chosen = self.steadiness.value
        self._day.changed.emit()

    def _fail(self, reason: str) -> None:
        self._failure = reason
        self._day.changed.emit()

    def _forget_failure(self) -> None:
        self._failure = ""

    def _forget_choice(self) -> None:
        self._chosen = None


def _calls_to_make(plan: Plan, now: datetime) -> Iterator[tuple[str, str]]:
    """Each shift whose crews must be told today, with what to tell. Later ones are still to be ordered."""
    roster = plan.case.roster
    late = roster.late(plan.manned)
    changes = {shift.period: shift for shift in shift_changes(plan)}
    for t, period in enumerate(plan.periods):
        if period.start < now:
            continue
        if roster.is_ordered[t]:
            if crews := listed_crews(plan.case.terminal, late[t].tolist()):
                yield period.label, _("Call late: {crews}.").format(crews=crews)
        elif period.start.date() == now.date() and (change := changes.get(period)):
            if change.call_in:
                yield period.label, _("Call in: {crews}.").format(crews=change.call_in)
            if change.stand_down:
                yield period.label, _("Stand down: {crews}.").format(crews=change.stand_down)
