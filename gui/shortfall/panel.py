"""The one list of a plan's problems: broken limits, late ships with causes and remedies, and bent rules."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTreeWidgetItem, QVBoxLayout, QWidget

from quayplan.core.appraisal.review import review
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.project.input_findings import Severity
from quayplan.core.wording.bends import bend_sentence, breaches
from quayplan.core.wording.lateness import is_slightly_late, lateness
from quayplan.core.wording.verdict import containers
from quayplan.gui.controls import ProgressBar
from quayplan.gui.document import Document
from quayplan.gui.editing.marks import icon_of
from quayplan.gui.shortfall.tree import WrappingTree
from quayplan.gui.task import Task
from quayplan.gui.widgets import label

if TYPE_CHECKING:
    from quayplan.core.diagnosis.cause import Cause
    from quayplan.core.diagnosis.remedies import SearchProgress
    from quayplan.core.diagnosis.remedy import Remedy

_SIGN_WIDTH = 24  # pixels
_PAUSE_MS = 200  # before causes are looked for, so that this does not slow the next edit


@dataclass(frozen=True)
class Problem:
    """One line of the list, and where it leads."""

    severity: Severity  # a note is a remedy, or says that there is none
    text: str
    call: int | None = None
    period: int | None = None
    columns: tuple[int, ...] | None = None  # of the counts that break a limit
    remedy: Remedy | None = None


class ProblemsPanel(QWidget):
    """Causes come by themselves, and remedies on request. Its owner shows its `buttons`."""

    cell_chosen = Signal(int, object)  # a period, and its columns that break a limit

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.problems: list[Problem] = []
        self._plan: Plan | None = None
        self._cannot_fit: Mapping[int, str] = {}
        self._short_plan: Plan | None = None  # the same with the pins set since, if it is short
        self._causes: Mapping[int, tuple[Cause, ...]] | None = None
        self._remedies: tuple[Remedy, ...] = ()
        self._searched = False
        self._stopped = False

        self.list = WrappingTree(_("Problems"), ["", ""])  # a sign, and the words
        self.list.setHeaderHidden(True)
        self.list.header().setMinimumSectionSize(_SIGN_WIDTH)
        self.list.setColumnWidth(0, _SIGN_WIDTH)
        self.list.setMinimumHeight(40)
        self.status = label(role="muted", wrap=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.list, 1)
        column.addWidget(self.status)

        self.progress = ProgressBar()
        self.progress.setMaximumWidth(60)
        self.find_button = QPushButton(_("Find remedies"), flat=True)
        self.find_button.setToolTip(
            _("Find remedies tries the present equipment first, and then the smallest changes.")
        )
        self.stop_button = QPushButton(_("Stop"), flat=True)
        self.apply_button = QPushButton(_("Apply the remedy"), flat=True)
        self.buttons = QWidget(self)
        row = QHBoxLayout(self.buttons)
        row.setContentsMargins(0, 0, 0, 2)
        row.setSpacing(2)
        for widget in (self.progress, self.stop_button, self.find_button, self.apply_button):
            row.addWidget(widget)

        self._explaining = Task(self)
        self._searching = Task(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._explain)
        self._explaining.succeeded.connect(self._take_causes)
        self._searching.progressed.connect(self._take_progress)
        self._searching.succeeded.connect(self._take_remedies)
        self._searching.running_changed.connect(self._show_state)
        for task in (self._explaining, self._searching):
            task.failed.connect(self._say)
        self.find_button.clicked.connect(self.find_remedies)
        self.stop_button.clicked.connect(self.stop)
        self.apply_button.clicked.connect(self._apply)
        self.list.currentItemChanged.connect(self._show_state)
        self.list.itemClicked.connect(self._go_to)
        self.list.itemActivated.connect(self._go_to)
        document.changed.connect(self._drop_old_plan)

    @property
    def count(self) -> int:
        """How many problems there are, without their remedies."""
        return sum(problem.severity != Severity.NOTE for problem in self.problems)

    @property
    def has_problems(self) -> bool:
        """Whether the list has anything to say."""
        return bool(self.problems)

    @property
    def running(self) -> bool:
        """Whether causes or remedies are being looked for."""
        return self._pause.isActive() or self._explaining.running or self._searching.running

    def show_problems(self, plan: Plan | None, cannot_fit: Mapping[int, str]) -> None:
        """`plan` is up to date: the problems of another would point at cells and calls that may be gone."""
        project = self._document.project
        short_plan = None
        if plan and plan.unserved:
            short_plan = plan if plan.spans is not None else replace(plan, case=project.case)
        if short_plan != self._short_plan:
            self._explaining.cancel()
            self._searching.cancel()
            self._short_plan = short_plan
            self._causes = None
            self._remedies = ()
            self._searched = False
            self._pause.start()
        self._plan = plan
        self._cannot_fit = cannot_fit
        self._fill()

    def find_remedies(self) -> None:
        """Start the search. Remedies are listed under their ships as they are found."""
        plan = self._short_plan
        if plan is None:
            return

        def work(report: Callable[[Any], None], should_stop: Callable[[], bool]) -> tuple[Remedy, ...]:
            from quayplan.core.diagnosis.remedies import find_remedies

            return find_remedies(plan, on_progress=report, should_stop=should_stop)

        self._stopped = False
        self.progress.show_fraction(0)
        self._searching.start(work)

    def stop(self) -> None:
        """End the search for remedies. Those that are found stay."""
        self._stopped = True
        self._searching.stop()

    def pause(self) -> None:
        """Put off looking for causes."""
        self._explaining.cancel()
        self._pause.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._pause.start()

    def _drop_old_plan(self) -> None:
        """A page that is hidden is not told of edits, and no search is to go on for a plan that is gone."""
        if not self.isVisible() and self._plan and self._document.project.current_plan is not self._plan:
            self.show_problems(None, {})

    def _explain(self) -> None:
        plan = self._short_plan
        if plan is None or self._causes is not None or self._explaining.running or not self.isVisible():
            return

        def work(_report: object, should_stop: Callable[[], bool]) -> Mapping[int, tuple[Cause, ...]]:
            from quayplan.core.diagnosis.explain import explain

            return explain(plan, should_stop)

        self._explaining.start(work)

    def _take_causes(self, causes: Mapping[int, tuple[Cause, ...]]) -> None:
        self._causes = causes
        self._fill()

    def _take_progress(self, reports: list[SearchProgress]) -> None:
        self.progress.show_fraction(reports[-1].fraction)
        self._remedies = reports[-1].remedies
        self._fill()

    def _take_remedies(self, remedies: tuple[Remedy, ...]) -> None:
        self._remedies = remedies
        self._searched = not self._stopped
        self._fill()

    def _fill(self) -> None:
        chosen = self._chosen()
        problems = list(self._problems())
        is_same = [each.text for each in problems] == [each.text for each in self.problems]
        self.problems = problems
        if not is_same:
            scrolled = self.list.verticalScrollBar().value()
            self.list.clear()
            for problem in problems:
                item = self.list.add_row(["", problem.text])
                item.setIcon(0, icon_of(problem.severity))
                if chosen is not None and problem.remedy is chosen:
                    self.list.setCurrentItem(item)
            self.list.doItemsLayout()
            self.list.verticalScrollBar().setValue(scrolled)
        self._show_state()

    def _problems(self) -> Iterator[Problem]:
        """The gravest first."""
        plan = self._plan
        calls = self._document.project.case.calls
        short = plan.short_calls if plan else {}
        if plan:
            for violation in review(plan).violations:
                yield Problem(Severity.ERROR, violation.message, None, violation.period, violation.columns)
            for call in sorted(short, key=lambda call: (is_slightly_late(plan, call), -short[call])):
                yield self._short_ship(plan, call)
                yield from self._remedies_for(call)
            yield from self._remedies_for(None)
        for call in sorted(self._cannot_fit.keys() - short.keys()):
            yield Problem(Severity.WARNING, f"{calls[call].label}: {self._cannot_fit[call]}", call)
        if plan:
            for bend in breaches(plan):
                yield Problem(Severity.WARNING, bend_sentence(plan, bend), bend.call, bend.period)

    def _short_ship(self, plan: Plan, call: int) -> Problem:
        sentence = _("{ship} is {late}: it is short by {containers}.").format(
            ship=plan.case.calls[call].label,
            late=lateness(plan, call),
            containers=containers(plan.short_calls[call]),
        )
        causes = [cause.text for cause in (self._causes or {}).get(call, ())[:1]]
        why = self._cannot_fit.get(call) or "".join(causes)
        severity = Severity.WARNING if is_slightly_late(plan, call) else Severity.ERROR
        return Problem(severity, f"{sentence} {why}".strip(), call)

    def _remedies_for(self, call: int | None) -> Iterator[Problem]:
        """With no call, those that finish all short ships."""
        for remedy in self._remedies:
            if remedy.call == call:
                is_for_several = call is None and len(remedy.given.short_calls) > 1
                lead = _("Remedy for all, {price}:") if is_for_several else _("Remedy, {price}:")
                text = f"{lead.format(price=remedy.price_text)} {remedy.text}"
                yield Problem(Severity.NOTE, text, call, remedy=remedy)
        if self._searched and call is not None and not any(r.call in (call, None) for r in self._remedies):
            yield Problem(Severity.NOTE, _("No remedy was found."), call)

    def _chosen(self) -> Remedy | None:
        row = self.list.currentIndex().row()
        return self.problems[row].remedy if 0 <= row < len(self.problems) else None

    def _go_to(self, item: QTreeWidgetItem) -> None:
        problem = self.problems[self.list.indexOfTopLevelItem(item)]
        if problem.period is not None and problem.columns is not None:
            self.cell_chosen.emit(problem.period, problem.columns)
            return
        self._document.select_call(problem.call)
        if problem.period is not None:
            self._document.select_period(problem.period)

    def _show_state(self) -> None:
        searching = self._searching.running
        chosen = self._chosen()
        self.progress.setVisible(searching)
        self.stop_button.setVisible(searching)
        self.find_button.setVisible(self._short_plan is not None and not searching and not self._searched)
        self.apply_button.setVisible(bool(self._remedies))
        self.apply_button.setEnabled(chosen is not None)
        if chosen:
            self._say(" ".join(chosen.cautions))
        elif self._remedies:
            self._say(_("Choose a remedy. Each was solved, and leaves no other ship shorter."))
        else:
            self._say("")

    def _say(self, status: str) -> None:
        self.status.setText(status)
        self.status.setVisible(bool(status))

    def _apply(self) -> None:
        if remedy := self._chosen():
            self._document.edit(_("Apply the remedy"), remedy.applied(self._document.project), temporary=True)
