"""What goes wrong in the stress test's random weeks, and whether the terminal reacts."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from quayplan.core.i18n import _
from quayplan.core.own_downloads import own_history
from quayplan.core.project.study_records import MAX_RUNS, StressSettings
from quayplan.core.studies.risk import lateness_note, stress_rules
from quayplan.core.studies.stress.draws import goes_by_lead
from quayplan.gui.controls import NumberBox
from quayplan.gui.document import Document
from quayplan.gui.history.download_time import with_download_time
from quayplan.gui.widgets import label


class AssumptionsForm(QWidget):
    """The stress test's assumptions, which are kept in the project."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.reacts = QCheckBox(_("The terminal reacts"))
        self.by_lead = QCheckBox(_("Ships are as late as in the past"))
        self.by_lead.setToolTip(_("By how far ahead each was published, from the downloads that are kept."))
        self._credit = label(role="muted", wrap=True)
        self._rules = label(role="muted", wrap=True)
        self.boxes: dict[str, NumberBox] = {}
        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 6, 0)
        form.addRow(label(_("Assumptions"), "heading"))
        form.addRow(self.by_lead)
        for field, text, box in (
            ("late_percent", _("Ships that arrive late"), NumberBox(0, 100, "%")),
            ("late_hours", _("Late on average by"), NumberBox(0, 240, _("h"))),
            ("rate_percent", _("Crane rates vary by"), NumberBox(0, 50, "%")),
            ("breakdown_percent", _("Breakdowns a shift"), NumberBox(0, 100, "%")),
            ("repair_hours", _("A repair takes"), NumberBox(0, 24, _("h"))),
            ("tolerance_minutes", _("On time means within"), NumberBox(0, 1440, _("min"))),
            ("runs", _("Random runs"), NumberBox(1, MAX_RUNS, whole=True)),
            ("seed", _("Seed"), NumberBox(0, 2**32 - 1, whole=True)),
        ):
            self.boxes[field] = box
            box.setObjectName(field)
            box.valueChanged.connect(self._edit_figure)
            form.addRow(text, box)
        self.boxes["breakdown_percent"].setToolTip(_("The chance that one unit breaks down in one shift."))
        self.boxes["rate_percent"].setToolTip(_("In two shifts out of three, a place's rate is within this."))
        for widget in (self._credit, self.reacts, self._rules):
            form.addRow(widget)
        self.reacts.clicked.connect(lambda on: self._edit(replace(self._settings, reacts=on)))
        self.by_lead.clicked.connect(self._go_by_lead)

    @property
    def _settings(self) -> StressSettings:
        return self._document.project.studies.stress

    def redraw(self) -> None:
        """Show the project's assumptions. The two figures for lateness show only where they are used."""
        settings = self._settings
        case = self._document.project.case
        for field, box in self.boxes.items():
            box.show_value(getattr(settings, field))
        self.reacts.setChecked(settings.reacts)
        self.by_lead.setChecked(goes_by_lead(case, settings))
        for field in ("late_percent", "late_hours"):
            self._form.setRowVisible(self.boxes[field], not self.by_lead.isChecked())
        self._credit.setText(f"{lateness_note(settings, case)} {_('The other figures are guesses.')}")
        self._rules.setText(stress_rules(settings))

    def _go_by_lead(self, on: bool) -> None:
        """A lead counts from the time of the download, so that is asked for if it is not known."""
        project = self._document.project
        schedule = with_download_time(self, project.schedule) if on else project.schedule
        lateness = own_history(project.terminal).lateness or self._settings.own_lateness
        studies = replace(project.studies, stress=replace(self._settings, by_lead=on, own_lateness=lateness))
        self._document.edit(_("Change an assumption"), replace(project, schedule=schedule, studies=studies))
        self.redraw()

    def _edit_figure(self, value: float) -> None:
        field = self.sender().objectName()
        change: dict[str, Any] = {field: value if self.boxes[field].decimals() else round(value)}
        if field in ("late_percent", "late_hours"):
            change["by_lead"] = False
        self._edit(replace(self._settings, **change))

    def _edit(self, settings: StressSettings) -> None:
        project = self._document.project
        studies = replace(project.studies, stress=settings)
        self._document.edit(_("Change an assumption"), replace(project, studies=studies))
