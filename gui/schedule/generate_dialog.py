"""An invented schedule for the open terminal."""

from dataclasses import replace
from datetime import datetime, time
from typing import cast

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QDateEdit, QDialog, QFormLayout, QPushButton, QSpinBox, QVBoxLayout, QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.project import Project
from quayplan.core.studies.generator import SETTINGS, Traffic, describe, generate_schedule
from quayplan.gui.controls import count_box, dialog_buttons
from quayplan.gui.document import Document
from quayplan.gui.widgets import Banner, label


def generate_into(document: Document, parent: QWidget | None) -> bool:
    """Ask for the settings, and replace the schedule as one edit. Whether the user went through with it."""
    project = document.project
    dialog = GenerateDialog(project, parent)
    if accepted := bool(dialog.exec()):
        generated = replace(
            project, schedule=dialog.schedule, pins=(), handover_pins=(), replan=None, plan=None
        )
        document.edit(_("Generate a schedule"), generated)
    dialog.deleteLater()
    return accepted


class GenerateDialog(QDialog):
    """The length and the traffic of a schedule to invent."""

    def __init__(self, project: Project, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._terminal = project.terminal
        self.schedule = Schedule()
        self.setWindowTitle(_("Generate a schedule"))
        self._form = QFormLayout()
        self.banner = Banner()
        self.first_day = QDateEdit(QDate.currentDate())
        self.first_day.setCalendarPopup(True)
        self.first_day.setDisplayFormat("yyyy-MM-dd")
        self._form.addRow(_("First day"), self.first_day)
        self.days = self._number(_("Days"), 1, 366, 7)
        self.seed = self._number(_("Seed"), 0, 10**9, 0)
        self.settings = {
            name: self._number(_(title), least, most, round(getattr(Traffic(), name)))
            for name, title, least, most in SETTINGS
        }
        self.accept_button = QPushButton(_("Generate"))
        buttons = dialog_buttons(self, self.accept_button)
        column = QVBoxLayout(self)
        about = _("Invented calls, to try the terminal with. The settings start as those of the study.")
        column.addWidget(label(about, "muted", wrap=True))
        column.addLayout(self._form)
        column.addWidget(self.banner)
        if project.schedule.calls:
            column.addWidget(
                label(_("They replace the schedule, its plan and its pins."), "warning", wrap=True)
            )
        column.addWidget(buttons)
        self.first_day.dateChanged.connect(self._generate)
        for box in (self.days, self.seed, *self.settings.values()):
            box.valueChanged.connect(self._generate)
        self._generate()

    def _number(self, title: str, least: int, most: int, value: int) -> QSpinBox:
        box = count_box(title, least, most, value)
        self._form.addRow(title, box)
        return box

    def _generate(self) -> None:
        start = datetime.combine(cast(datetime, self.first_day.date().toPython()), time())
        try:
            traffic = Traffic(**{name: box.value() for name, box in self.settings.items()})
            self.schedule = generate_schedule(
                self._terminal, self.days.value(), self.seed.value(), traffic, start
            )
            self.banner.show_message(describe(self.schedule))
        except InputError as error:
            self.schedule = Schedule()
            self.banner.show_message(str(error), "bad")
        self.accept_button.setEnabled(bool(self.schedule.calls))
