"""The steps of a re-plan: read the newer file, review it, choose the time, ask for a plan."""

from __future__ import annotations

from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.replanning.merge import merge_newer
from quayplan.core.replanning.replan import end_replan, suggested_start
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.replan.merge_dialog import MergeDialog
from quayplan.gui.replan.replan_dialog import ReplanDialog

if TYPE_CHECKING:
    from quayplan.gui.importing.importer import ScheduleImporter


class ReplanFlow(QObject):
    """Each step is a dialog, and ends in one edit of the document."""

    plan_requested = Signal()

    def __init__(self, document: Document, parent_widget: QWidget) -> None:
        super().__init__(parent_widget)
        self._document = document
        self._window = parent_widget
        self._awaited = False  # a file is being read for the project that is open
        document.replaced.connect(self._forget)

    @cached_property
    def _importer(self) -> ScheduleImporter:
        from quayplan.gui.importing.importer import ScheduleImporter

        importer = ScheduleImporter(self._window)
        importer.imported.connect(self._take_read)
        importer.failed.connect(self._refuse)
        return importer

    def import_newer(self, path: Path | None = None) -> None:
        """Read a newer schedule, and go on to its review. With no path, ask for one."""
        from quayplan.gui.importing.importer import FILE_PATTERNS

        filters = f"{_('Schedules')} ({FILE_PATTERNS});;{_('All files')} (*)"
        if path := path or dialogs.ask_open_path(self._window, _("Update from a newer schedule"), filters):
            self._awaited = True
            self._importer.open(path, self._document.project.terminal, preview=False)

    def take_newer(self, schedule: Schedule, terminal: Terminal) -> None:
        """Go on with a schedule that is already read. `terminal` is the one that its import gave."""
        dialog = MergeDialog(merge_newer(self._document.project, schedule, terminal), self._window)
        if dialog.exec():
            # Places that a file adds to an assumed terminal do not make it one of the user's own.
            assumed = self._document.project.terminal.assumed
            self._document.edit(_("Update from a newer schedule"), dialog.updated(), temporary=assumed)
            if dialog.replan_box.isChecked():
                self.plan_from_time()
        dialog.deleteLater()

    def plan_from_time(self) -> None:
        """Ask for the time and the work done, and then for a plan."""
        project = self._document.project
        try:
            start = suggested_start(project, datetime.now())
        except InputError as error:
            self._refuse(str(error))
            return
        dialog = ReplanDialog(project, start, self._window)
        if dialog.exec():
            self._document.edit(_("Re-plan from a time"), dialog.replanned())
            self.plan_requested.emit()
        dialog.deleteLater()

    def end_replan(self) -> None:
        """The next plan covers the whole schedule again, with no regard for the old one."""
        self._document.edit(_("End the re-plan"), end_replan(self._document.project))

    def _take_read(self, schedule: Schedule, terminal: Terminal) -> None:
        if self._awaited:
            self.take_newer(schedule, terminal)

    def _forget(self) -> None:
        self._awaited = False

    def _refuse(self, reason: str) -> None:
        dialogs.show_error(self._window, reason)
