"""For each short ship: what holds it back, and remedies that can be applied."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTreeWidgetItem, QVBoxLayout

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.wording import verdict
from quayplan.gui.controls import ProgressBar
from quayplan.gui.document import Document
from quayplan.gui.shortfall.tree import OptionalPanel, WrappingTree
from quayplan.gui.task import Task
from quayplan.gui.widgets import label

if TYPE_CHECKING:
    from quayplan.core.diagnosis.cause import Cause
    from quayplan.core.diagnosis.remedies import SearchProgress
    from quayplan.core.diagnosis.remedy import Remedy


_PRICE, _DELAY = 2, 3  # columns
_Findings = tuple[Plan, "dict[int, tuple[Cause, ...]]"]  # the plan with any proof, and its causes


class ShortfallPanel(OptionalPanel):
    """The Plan page's tab on short ships. Causes come by themselves, and remedies on request."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._plan: Plan | None = None  # the project's, when it is short and up to date
        self._findings: _Findings | None = None
        self._remedies: tuple[Remedy, ...] = ()
        self._searched = self._stopped = False
        self._rows: list[tuple[int | None, Remedy | None]] = []  # the call and the remedy of each

        self.status = label(role="muted", wrap=True)
        self.progress = ProgressBar()
        self.find_button, self.stop_button = QPushButton(_("Find remedies")), QPushButton(_("Stop"))
        self.apply_button = QPushButton(_("Apply the remedy"))
        titles = [_("Vessel"), _("Unserved"), _("Price"), _("Delay"), _("Cause and remedies")]
        self.table = WrappingTree(_("Shortfall"), titles)
        self.table.headerItem().setToolTip(_PRICE, _("What the remedy adds to the shift cost"))
        top, column = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.status, 1)
        for widget in (self.progress, self.stop_button, self.find_button, self.apply_button):
            top.addWidget(widget)
        column.setContentsMargins(6, 6, 6, 6)
        column.addLayout(top)
        column.addWidget(self.table, 1)

        self._explaining, self._searching = Task(self), Task(self)
        self._explaining.succeeded.connect(self._take_findings)
        self._searching.progressed.connect(self._take_progress)
        self._searching.succeeded.connect(self._take_remedies)
        self._searching.running_changed.connect(self._show_state)
        for task in (self._explaining, self._searching):
            task.failed.connect(self.status.setText)
        self.find_button.clicked.connect(self.find_remedies)
        self.stop_button.clicked.connect(self.stop)
        self.apply_button.clicked.connect(self._apply)
        self.table.currentItemChanged.connect(self._choose)
        document.changed.connect(self._follow)
        self._follow()

    @property
    def running(self) -> bool:
        return self._explaining.running or self._searching.running

    def find_remedies(self) -> None:
        plan = self._plan
        if plan is None:
            return

        def work(report: Callable[[Any], None], should_stop: Callable[[], bool]) -> tuple[Remedy, ...]:
            from quayplan.core.diagnosis.remedies import find_remedies

            return find_remedies(plan, on_progress=report, should_stop=should_stop)

        self._searched = self._stopped = False
        self.progress.show_fraction(0)
        self._searching.start(work)

    def stop(self) -> None:
        self._stopped = True
        self._searching.stop()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._explain()

    def _follow(self) -> None:
        project = self._document.project
        plan = project.plan
        if plan is not None:
            usable = plan.unserved and not project.is_out_of_date(plan)
            plan = replace(plan, case=project.case) if usable else None  # with the pins set since
        if plan != self._plan:
            self._explaining.cancel()
            self._searching.cancel()
            self._plan, self._findings, self._remedies = plan, None, ()
            self._searched = self._stopped = False
            self._fill()
            self._explain()
        self.set_relevant(plan is not None)

    def _explain(self) -> None:
        plan = self._plan
        if plan is None or self._findings or self._explaining.running or not self.isVisible():
            return

        def work(_report: object, should_stop: Callable[[], bool]) -> _Findings:
            from quayplan.core.diagnosis.explain import explain
            from quayplan.core.diagnosis.proof import with_proof

            return with_proof(plan, should_stop), explain(plan, should_stop)

        self._explaining.start(work)

    def _take_findings(self, findings: _Findings) -> None:
        self._findings = findings
        self._fill()

    def _take_progress(self, reports: list[SearchProgress]) -> None:
        self.progress.show_fraction(reports[-1].fraction)
        self._remedies = reports[-1].remedies
        self._fill()

    def _take_remedies(self, remedies: tuple[Remedy, ...]) -> None:
        self._remedies, self._searched = remedies, not self._stopped
        self._fill()

    def _fill(self) -> None:
        chosen, scrolled = self._chosen(), self.table.verticalScrollBar().value()
        self._rows = []
        self.table.clear()
        if self._plan:
            short = self._plan.short_calls
            self._add_rows(None, _("All short ships"), sum(short.values()))
            for p in sorted(short, key=lambda p: -short[p]):
                self._add_rows(p, self._plan.case.calls[p].label, short[p])
            self.table.fit_columns(widest=160)
            for column in (_PRICE, _DELAY):
                self.table.setColumnHidden(column, not self._remedies)
        for row, (_call, remedy) in enumerate(self._rows):
            if chosen is not None and remedy is chosen:
                self.table.setCurrentIndex(self.table.model().index(row, 0))
        self.table.doItemsLayout()
        self.table.verticalScrollBar().setValue(scrolled)
        self._show_state()

    def _add_rows(self, call: int | None, name: str, left: int) -> None:
        lines: list[tuple[list[str], Remedy | None]] = []
        if call is not None:
            cause = self._findings[1][call][0].text if self._findings else "…"
            lines.append((["", "", _("Cause: {text}").format(text=cause)], None))
        remedies = [remedy for remedy in self._remedies if remedy.call == call]
        lines += [([each.price_text, each.delay_text, each.text], each) for each in remedies]
        if self._searched and call is not None and not any(r.call in (call, None) for r in self._remedies):
            lines.append((["", "", _("No remedy was found.")], None))
        for number, (texts, remedy) in enumerate(lines):
            item = self.table.add_row([*(("", "") if number else (name, f"{left:,}")), *texts], numeric=1)
            self.table.align_right(item, _PRICE, _DELAY)
            self.table.embolden(item, 0)
            self._rows.append((call, remedy))

    def _chosen(self) -> Remedy | None:
        row = self.table.currentIndex().row()
        return self._rows[row][1] if 0 <= row < len(self._rows) else None

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item and self._rows:
            self._document.select_call(self._rows[self.table.indexOfTopLevelItem(item)][0])
        self._show_state()

    def _show_state(self) -> None:
        searching, chosen = self._searching.running, self._chosen()
        self.progress.setVisible(searching)
        self.stop_button.setVisible(searching)
        self.find_button.setVisible(not searching and not self._searched)
        self.apply_button.setVisible(bool(self._remedies))
        self.apply_button.setEnabled(chosen is not None)
        if searching:
            self.status.setText(_("Trying remedies…"))
        elif chosen and chosen.cautions:
            self.status.setText(" ".join(chosen.cautions))
        else:
            self.status.setText(f"{self._certainty()} {self._next_step()}".strip())

    def _certainty(self) -> str:
        if any(remedy.changes_nothing and not remedy.plan.unserved for remedy in self._remedies):
            return _("Every ship can be served with the present equipment.")
        return verdict.quality(self._findings[0]) if self._findings else ""

    def _next_step(self) -> str:
        if self._remedies:
            return _("Choose a remedy. Each was solved, and leaves no other ship shorter.")
        if self._searched:
            return _("No remedy was found.")
        return _("Find remedies tries the present equipment first, and then the smallest changes.")

    def _apply(self) -> None:
        if remedy := self._chosen():
            self._document.edit(_("Apply the remedy"), remedy.applied(self._document.project), temporary=True)
