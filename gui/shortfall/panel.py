"""For each short ship: what holds it back, and remedies that can be applied."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTreeWidgetItem, QVBoxLayout

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.gui.controls import ProgressBar
from quayplan.gui.document import Document
from quayplan.gui.shortfall.tree import OptionalPanel, WrappingTree
from quayplan.gui.task import Task
from quayplan.gui.widgets import label

if TYPE_CHECKING:
    from quayplan.core.diagnosis.explain import Cause
    from quayplan.core.diagnosis.remedies import SearchProgress
    from quayplan.core.diagnosis.remedy import Remedy


class ShortfallPanel(OptionalPanel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._plan: Plan | None = None  # the project's, when it is short and up to date
        self._causes: dict[int, tuple[Cause, ...]] | None = None
        self._remedies: tuple[Remedy, ...] = ()
        self._searched = self._stopped = False
        self._rows: list[tuple[int | None, Remedy | None]] = []  # the call and the remedy of each

        self.status = label(role="muted", wrap=True)
        self.progress = ProgressBar()
        self.find_button, self.stop_button = QPushButton(_("Find remedies")), QPushButton(_("Stop"))
        self.apply_button = QPushButton(_("Apply the remedy"))
        self.table = WrappingTree(_("Shortfall"), [_("Vessel"), _("Unserved"), "", _("Details")])
        top, column = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.status, 1)
        for widget in (self.progress, self.stop_button, self.find_button, self.apply_button):
            top.addWidget(widget)
        column.setContentsMargins(6, 6, 6, 6)
        column.addLayout(top)
        column.addWidget(self.table, 1)

        self._explaining, self._searching = Task(self), Task(self)
        self._explaining.succeeded.connect(self._take_causes)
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
            self._plan, self._causes, self._remedies = plan, None, ()
            self._searched = self._stopped = False
            self._fill()
            self._explain()
        self.set_relevant(plan is not None)

    def _explain(self) -> None:
        plan = self._plan
        if plan is None or self._causes is not None or self._explaining.running or not self.isVisible():
            return

        def work(_report: object, should_stop: Callable[[], bool]) -> dict[int, tuple[Cause, ...]]:
            from quayplan.core.diagnosis.explain import explain

            return explain(plan, should_stop)

        self._explaining.start(work)

    def _take_causes(self, causes: dict[int, tuple[Cause, ...]]) -> None:
        self._causes = causes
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
            self.table.fit_columns()
        for row, (_call, remedy) in enumerate(self._rows):
            if chosen is not None and remedy is chosen:
                self.table.setCurrentIndex(self.table.model().index(row, 0))
        self.table.doItemsLayout()
        self.table.verticalScrollBar().setValue(scrolled)
        self._show_state()

    def _add_rows(self, call: int | None, name: str, left: int) -> None:
        lines: list[tuple[str, str, Remedy | None]] = []
        if call is not None:
            causes = ["…"] if self._causes is None else [cause.text for cause in self._causes[call]]
            lines += [(_("Cause"), cause, None) for cause in causes]
        remedies = [remedy for remedy in self._remedies if remedy.call == call]
        lines += [(_("Remedy"), remedy.text, remedy) for remedy in remedies]
        if self._searched and not remedies and call is not None:
            lines.append((_("Remedy"), _("None was found."), None))
        for number, (kind, sentence, remedy) in enumerate(lines):
            item = self.table.add_row(
                [*(("", "") if number else (name, f"{left:,}")), kind, sentence], numeric=1
            )
            self.table.embolden(item, 0, *((2,) if remedy else ()))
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
        elif chosen and chosen.plan.unserved:
            caution = _("While other ships stay short, planning again may give the gain to one of them.")
            self.status.setText(caution)
        elif self._remedies:
            self.status.setText(_("Choose a remedy. Each was solved, and leaves no other ship shorter."))
        elif self._searched:
            self.status.setText(_("No remedy was found."))
        else:
            self.status.setText(_("Find the fewest extra units or hours that would finish each ship."))

    def _apply(self) -> None:
        if remedy := self._chosen():
            self._document.edit(_("Apply the remedy"), remedy.applied(self._document.project), temporary=True)
