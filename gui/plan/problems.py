"""Broken limits, short ships, bends and calls that cannot fit, each of which leads to its place."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget

from quayplan.core.appraisal.review import review
from quayplan.core.check import Violation
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.bends import Bend
from quayplan.core.model.plan import Plan
from quayplan.core.project.input_findings import Finding, Severity
from quayplan.core.project.project import Project
from quayplan.core.wording.bends import bend_sentence, breaches
from quayplan.gui.editing.marks import FindingList
from quayplan.gui.widgets import EmptyView


class ProblemList(QStackedWidget):
    """The Problems tab."""

    cell_chosen = Signal(int, object)  # a period, and its columns that break a limit
    call_chosen = Signal(int)
    period_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._violations: tuple[Violation, ...] = ()
        self._bends: tuple[Bend, ...] = ()
        self.list = FindingList()
        self.list.chosen.connect(self._choose)
        self.addWidget(
            EmptyView(_("Broken limits, short ships and bent rules are listed here. There are none."))
        )
        self.addWidget(self.list)

    def show_problems(self, project: Project, plan: Plan | None, cannot_fit: Mapping[int, str]) -> None:
        """`plan` is up to date: the problems of another would point at cells and calls that may be gone."""
        self._violations, short = (review(plan).violations, plan.short_calls) if plan else ((), {})
        found = [
            Finding(Severity.ERROR, "plan", k, "", "", v.message) for k, v in enumerate(self._violations)
        ]
        calls = project.schedule.calls
        for call in sorted(short.keys() | cannot_fit.keys(), key=lambda call: calls[call].arrival):
            facts = [cannot_fit[call]] if call in cannot_fit else []
            if count := short.get(call):
                left = ngettext("{count:,} container is left.", "{count:,} containers are left.", count)
                facts.insert(0, left.format(count=count))
            found.append(Finding(Severity.WARNING, "calls", call, "", calls[call].label, " ".join(facts)))
        self._bends = breaches(plan) if plan else ()
        if plan:
            found += [
                Finding(Severity.WARNING, "bends", k, "", "", bend_sentence(plan, bend))
                for k, bend in enumerate(self._bends)
            ]
        self.list.show_findings(found)
        self.setCurrentIndex(1 if found else 0)

    def _choose(self, finding: Finding) -> None:
        if finding.table == "calls":
            self.call_chosen.emit(finding.index)
        elif finding.table == "bends":
            self.call_chosen.emit(self._bends[finding.index].call)
            self.period_chosen.emit(self._bends[finding.index].period)
        elif (violation := self._violations[finding.index]).period is not None:
            self.cell_chosen.emit(violation.period, violation.columns)
