"""What the re-plan changes for crews that are already called, shift by shift."""

from datetime import datetime

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTreeWidgetItem, QVBoxLayout

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.replanning.changes import by_equipment, by_shift, changes_summary, plan_changes
from quayplan.gui.document import Document
from quayplan.gui.shortfall.tree import OptionalPanel, WrappingTree
from quayplan.gui.widgets import label


class ChangesPanel(OptionalPanel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._drawn: Plan | None = None
        self._starts: list[datetime] = []  # of each row's shift
        self.summary = label(wrap=True)
        self.table = WrappingTree(_("Changes"), [_("Shift"), _("Old plan → new plan")])
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 6, 6, 6)
        column.addWidget(self.summary)
        column.addWidget(self.table, 1)
        self.table.currentItemChanged.connect(self._choose)
        document.changed.connect(self._follow)
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._draw()

    def _follow(self) -> None:
        project = self._document.project
        self.set_relevant(
            bool(project.replan and project.plan and project.plan.case.replan == project.replan)
        )
        if self.isVisible():
            self._draw()

    def _draw(self) -> None:
        plan = self._document.project.plan if self.relevant else None
        if plan is self._drawn:
            return
        self._drawn = plan
        shifts = by_shift(plan_changes(plan)) if plan else []
        self.table.clear()
        self._starts = [period.start for period, _changes in shifts]
        self.summary.setText(changes_summary(plan) if plan else "")
        for period, changes in shifts:
            self.table.embolden(self.table.add_row([period.label, "\n".join(by_equipment(changes))]), 0)
        self.table.fit_columns()

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item:
            periods = {period.start: t for t, period in enumerate(self._document.project.case.periods)}
            self._document.select_period(periods.get(self._starts[self.table.indexOfTopLevelItem(item)]))
