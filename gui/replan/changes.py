"""What the re-plan changes for crews that are already called, shift by shift."""

from datetime import datetime

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QTreeWidgetItem, QVBoxLayout

from quayplan.core.i18n import _
from quayplan.core.model.plan import Ending, Plan
from quayplan.core.replanning.crew_changes import changes_summary, shift_changes
from quayplan.gui.document import Document
from quayplan.gui.shortfall.tree import OptionalPanel, WrappingTree
from quayplan.gui.widgets import label


class ChangesPanel(OptionalPanel):
    """Its owner shows the `every_place` action."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._drawn: Plan | None = None
        self._starts: list[datetime] = []  # of each row's shift
        self.summary = label(wrap=True)
        titles = [_("Shift"), _("Call in"), _("Stand down"), _("Other changes")]
        self.table = WrappingTree(_("Changes"), titles)
        self.every_place = QAction(_("Every berth and yard"), self, checkable=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 3, 6, 3)
        column.setSpacing(3)
        column.addWidget(self.summary)
        column.addWidget(self.table, 1)
        self.table.currentItemChanged.connect(self._choose)
        self.every_place.toggled.connect(self._fill)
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
        if plan is not self._drawn:
            self._drawn = plan
            self._fill()

    def _fill(self) -> None:
        plan = self._drawn
        shifts = shift_changes(plan) if plan else ()
        self.table.clear()
        self._starts = [shift.period.start for shift in shifts]
        said = [changes_summary(plan)] if plan else []
        if plan and shifts and plan.origin.ending == Ending.STOPPED:
            said.append(_("The search was stopped early. Plan again, and it may need far fewer changes."))
        self.summary.setText(" ".join(said))
        for shift in shifts:
            others = "\n".join(shift.other_lines(every_place=self.every_place.isChecked()))
            row = self.table.add_row([shift.period.label, shift.call_in, shift.stand_down, others])
            self.table.embolden(row, 1, 2)
        self.table.fit_columns(300)

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item:
            periods = {period.start: t for t, period in enumerate(self._document.project.case.periods)}
            self._document.select_period(periods.get(self._starts[self.table.indexOfTopLevelItem(item)]))
