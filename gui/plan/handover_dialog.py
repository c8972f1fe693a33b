"""Choosing a hand-over among those that the schedule allows, and its cranes."""

from collections import defaultdict
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QPushButton, QWidget

from quayplan.core import text
from quayplan.core.appraisal.gangs import cranes_to_spare
from quayplan.core.i18n import _
from quayplan.core.model.handovers import possible_handovers
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.gui.controls import count_box, dialog_buttons
from quayplan.gui.plan.handover_words import occasion, route
from quayplan.gui.widgets import label


class HandoverDialog(QDialog):
    """It opens at the first choice from `period` on. With `old`, only its number of cranes can change."""

    def __init__(self, project: Project, period: int, old: Handover | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Change the hand-over") if old else _("Add a hand-over"))
        self._project, case = project, project.case
        choices: dict[int, list[Handover]] = defaultdict(list)
        for each in [old] if old else possible_handovers(case):
            if old or self._most(each):
                choices[case.period_at(each.time)].append(each)
        self._choices = list(choices.values())
        self.shift, self.moment, self._spare = QComboBox(), QComboBox(), label(role="muted", wrap=True)
        self.shift.addItems([case.periods[t].label for t in choices])
        self.shift.setCurrentIndex(min(sum(t < period for t in choices), len(choices) - 1))
        self.moment.setMinimumContentsLength(40)
        self.moment.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        fleet = case.terminal.label(Equipment.QUAY_CRANE)
        self.cranes = count_box(fleet, 1, max(1, old.cranes if old else 1), old.cranes if old else 1)
        self.ok = QPushButton(_("OK"))
        rule = _(
            "Cranes can go to the next berth when a ship is leaving theirs, or is ready for work there. "
            "They lose {minutes:g} min on the way. The next plan keeps what you choose."
        )
        form = QFormLayout(self)
        form.addRow(label(rule.format(minutes=case.terminal.handover_minutes), wrap=True))
        form.addRow(_("Shift"), self.shift)
        form.addRow(_("Hand-over"), self.moment)
        form.addRow(label(fleet), self.cranes)
        form.addRow("", self._spare)
        form.addRow(dialog_buttons(self, self.ok))

        for field in (self.shift, self.moment):
            field.setEnabled(bool(choices) and not old)
        self.shift.currentIndexChanged.connect(self._follow_shift)
        self.moment.currentIndexChanged.connect(self._follow_moment)
        if choices:
            self._follow_shift()
        else:
            self._spare.setText(_("No berth has a crane to give at such a moment."))
            self.ok.setEnabled(False)

    @property
    def handover(self) -> Handover:
        """The one that is chosen, with its cranes."""
        chosen = self._choices[self.shift.currentIndex()][self.moment.currentIndex()]
        return replace(chosen, cranes=self.cranes.value())

    def _most(self, handover: Handover) -> int:
        if plan := self._project.current_plan:
            return cranes_to_spare(plan.case, plan.allocation, plan.handovers, handover)
        return self._project.terminal.equipment.quay_crane.count

    def _follow_shift(self) -> None:
        self.moment.clear()
        for each in self._choices[self.shift.currentIndex()]:
            self.moment.addItem(
                f"{text.clock(each.time)}   {route(each)}   {occasion(self._project.case, each)}"
            )

    def _follow_moment(self, index: int) -> None:
        if index >= 0:
            most = self._most(self.handover)
            self.cranes.setMaximum(max(1, most))
            self.ok.setEnabled(most > 0)
            if self._project.current_plan:
                words = _("{berth} has {count} to give at that moment.")
                self._spare.setText(words.format(berth=self.handover.from_berth, count=most))
