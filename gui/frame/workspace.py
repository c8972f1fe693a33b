"""The step bar with the pages under it. A page is imported and built when it is first needed."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.gui.document import Document
from quayplan.gui.frame import layout, status
from quayplan.gui.frame.by_ship_notice import ByShipNotice
from quayplan.gui.frame.rules_offer import RulesOffer
from quayplan.gui.frame.step_bar import STEPS, Step, StepBar, StepStatus
from quayplan.gui.task import Task
from quayplan.gui.widgets import Action, busy_cursor, commit_typing, plain_tooltip

if TYPE_CHECKING:
    from quayplan.gui.export.page import ExportPage
    from quayplan.gui.history.slip_banner import SlipBanner
    from quayplan.gui.plan.page import PlanPage
    from quayplan.gui.plan.runner import Runner
    from quayplan.gui.solvers.page import SolversPage
    from quayplan.gui.terminal.page import TerminalPage
    from quayplan.gui.today.page import TodayPage


class Workspace(QWidget):
    """What the window shows while a project is open."""

    open_requested = Signal()
    download_requested = Signal()
    save_requested = Signal()
    running_changed = Signal()
    terminal_kept = Signal(object)  # a Terminal that was opened or saved as a file

    def __init__(self, document: Document, undo: QAction, redo: QAction) -> None:
        super().__init__()
        self._document = document
        self._pages: dict[Step, QWidget] = {}
        self._stack = QStackedWidget()
        self._next: Action | None = None
        self._runner: Runner | None = None
        self._has_seen_today = False  # in this project
        self.step = Step.SCHEDULE
        self.bar = StepBar(undo, redo)
        self.bar.step_chosen.connect(self.show_step)
        self.bar.next_button.clicked.connect(self._go_on)
        self.bar.note_button.setText(_("Assumed terminal"))
        self.bar.note_button.clicked.connect(lambda: self.show_step(Step.TERMINAL))
        self.rules_offer = RulesOffer(document)
        self.by_ship_notice = ByShipNotice(document)
        self.slip_banner: SlipBanner | None = None
        self._column = column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.bar)
        column.addWidget(self.rules_offer)
        column.addWidget(self.by_ship_notice)
        column.addWidget(self._stack, 1)
        self.rules_offer.refresh()
        self.by_ship_notice.refresh()
        document.replaced.connect(self._forget_today)
        document.changed.connect(self._refresh)

    @property
    def runner(self) -> Runner:
        """What every page makes its plans with. It is loaded when first needed, as the solvers are large."""
        if self._runner is None:
            from quayplan.gui.plan.runner import Runner

            self._runner = Runner(self._document, self)
            self._runner.running_changed.connect(self._refresh)
            self._runner.running_changed.connect(self.running_changed)
        return self._runner

    @property
    def terminal_page(self) -> TerminalPage:
        return cast("TerminalPage", self.page(Step.TERMINAL))

    @property
    def plan_page(self) -> PlanPage:
        return cast("PlanPage", self.page(Step.PLAN))

    @property
    def solvers_page(self) -> SolversPage:
        return cast("SolversPage", self.page(Step.SOLVERS))

    @property
    def export_page(self) -> ExportPage:
        return cast("ExportPage", self.page(Step.EXPORT))

    @property
    def today_page(self) -> TodayPage:
        return cast("TodayPage", self.page(Step.TODAY))

    @property
    def planning(self) -> bool:
        """Whether a plan is being made."""
        return self._runner is not None and self._runner.running

    @property
    def busy(self) -> bool:
        """Whether any page has a run under way."""
        return self.planning or any(getattr(page, "running", False) for page in self._pages.values())

    @property
    def exporting(self) -> bool:
        """Whether the Export page is writing a file."""
        return Step.EXPORT in self._pages and any(
            task.running for task in self.export_page.saver.findChildren(Task)
        )

    def page(self, step: Step) -> QWidget:
        """A step's page, built and wired the first time that it is asked for."""
        if step not in self._pages:
            with busy_cursor():
                page = self._pages[step] = self._build_page(step)
            for name, slot in (
                ("page_requested", self._follow),
                ("plan_requested", self.start_plan),
                ("download_requested", self.download_requested),
                ("save_requested", self.save_requested),
                ("deadline_requested", self._show_deadline),
                ("terminal_kept", self.terminal_kept),
                ("running_changed", self._refresh),
                ("running_changed", self.running_changed),
            ):
                if signal := getattr(page, name, None):
                    signal.connect(slot)
            self._stack.addWidget(page)
            layout.restore_splitters(page)
        return self._pages[step]

    def show_step(self, step: str) -> None:
        """Turn to a page. What is being typed is taken first."""
        commit_typing()
        page, button = self.page(Step(step)), self.bar.buttons[Step(step)]
        if not page.isVisible() and not button.hasFocus():
            self._stack.setFocus()  # else Qt hands the focus to whatever comes next
        self._stack.setCurrentWidget(page)
        if self.slip_banner is None:
            from quayplan.gui.history.slip_banner import SlipBanner  # it would slow the window's start

            self.slip_banner = SlipBanner(self._document)
            self._column.insertWidget(self._column.indexOf(self._stack), self.slip_banner)
            self.slip_banner.refresh()
        self.step = Step(step)
        self._has_seen_today |= self.step == Step.TODAY
        button.setChecked(True)
        self._refresh()

    def start_plan(self) -> None:
        """Turn to the Plan page, and start a run. On Today, it is a re-plan from that view's time."""
        if self.step == Step.TODAY:
            self.today_page.replan.start()
            return
        self.show_step(Step.PLAN)
        self.plan_page.start_plan()

    def take_download(self, schedule: Schedule, terminal: Terminal) -> None:
        """Turn to Today, and update the project there. `terminal` is the one that the reading gave."""
        self.show_step(Step.TODAY)
        self.today_page.take_download(schedule, terminal)

    def _show_deadline(self) -> None:
        self.show_step(Step.TERMINAL)
        properties = self.terminal_page.properties
        properties.show_part(properties.ordering)
        properties.entries["deadline"].setFocus()

    def _forget_today(self) -> None:
        self._has_seen_today = False

    def _follow(self, target: str) -> None:
        if target == "open":
            self.open_requested.emit()
        else:
            self.show_step(target)

    def _go_on(self) -> None:
        if self._next:
            self._next()

    def _refresh(self) -> None:
        project, bar = self._document.project, self.bar
        terminal, why = status.of_terminal(project)
        bar.show_status(Step.SCHEDULE, *status.of_schedule(project))
        bar.show_status(Step.TERMINAL, terminal, why)
        bar.show_status(Step.PLAN, *status.of_plan(project))
        bar.show_status(Step.EXPORT, StepStatus.OPEN)
        bar.buttons[Step.TODAY].setVisible(self._has_seen_today or bool(project.replan or project.orders))
        bar.show_summary(status.summary(project))
        bar.note_button.setVisible(project.terminal.assumed and self.step != Step.TERMINAL)
        bar.note_button.setToolTip(plain_tooltip(why))
        caption, self._next = self._next_step()
        bar.next_button.setText(caption)
        bar.next_button.setVisible(self._next is not None)

    def _next_step(self) -> tuple[str, Action | None]:
        """Nothing where the page's own primary button is the next step."""
        project = self._document.project
        if self.step not in STEPS or self.planning:
            return "", None
        if project.schedule.calls and all(call.uncounted for call in project.schedule.calls):
            if self.step in (Step.SCHEDULE, Step.PLAN):  # both offer an estimate
                return "", None
            return _("Next: schedule"), lambda: self.show_step(Step.SCHEDULE)
        if project.current_plan:
            if self.step == Step.EXPORT:
                return "", None
            return _("Next: export"), lambda: self.show_step(Step.EXPORT)
        if self.step == Step.PLAN:
            return "", None
        if project.schedule.calls:
            return _("Plan now"), self.start_plan
        if self.step == Step.TERMINAL:
            return _("Next: schedule"), lambda: self.show_step(Step.SCHEDULE)
        return _("Open a schedule…"), self.open_requested.emit

    def _build_page(self, step: Step) -> QWidget:
        match step:
            case Step.SCHEDULE:
                from quayplan.gui.schedule.page import SchedulePage

                return SchedulePage(self._document)
            case Step.TERMINAL:
                from quayplan.gui.terminal.page import TerminalPage

                return TerminalPage(self._document)
            case Step.PLAN:
                from quayplan.gui.plan.page import PlanPage

                return PlanPage(self._document, self.runner)
            case Step.EXPORT:
                from quayplan.gui.export.page import ExportPage

                return ExportPage(self._document)
            case Step.SOLVERS:
                from quayplan.gui.solvers.page import SolversPage

                return SolversPage(self._document, self.runner)
            case Step.STUDIES:
                from quayplan.gui.studies.page import StudiesPage

                return StudiesPage(self._document)
            case Step.TODAY:
                from quayplan.gui.today.page import TodayPage

                return TodayPage(self._document, self.runner)
