"""What the window does with each schedule that it opens: it finds its time, keeps it, and learns from it."""

import logging
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from quayplan.core.errors import WriteError
from quayplan.core.history.downloads import fits_its_time
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.own_downloads import keep_download, own_history
from quayplan.core.own_terminal import namesake
from quayplan.core.studies.risk import with_own_lateness
from quayplan.gui.document import Document
from quayplan.gui.history.download_time import with_download_time

_log = logging.getLogger(__name__)


class DownloadKeeper(QObject):
    """Downloads wait here until their project's terminal is remembered."""

    failed = Signal(str)

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document = document
        self._window = window
        self._waiting: list[Schedule] = []
        document.replaced.connect(self._forget_waiting)

    def timed(self, schedule: Schedule, terminal: Terminal, source: Path | None) -> Schedule:
        """The schedule as it is to be opened. Only a terminal that lets ships slip is asked for its time."""
        if not terminal.ordering.slip_share:
            return schedule
        return with_download_time(self._window, schedule, _time_of_file(schedule, source))

    def opened(self, schedule: Schedule, source: Path | None) -> None:
        """The project has just taken this schedule. With no time of its own, it is kept under its file's."""
        downloaded = schedule.downloaded or _time_of_file(schedule, source)
        self._waiting.append(replace(schedule, downloaded=downloaded))
        if self.keep_waiting():
            project = self._document.project
            self._document.amend(with_own_lateness(project, own_history(project.terminal).lateness))

    def keep_waiting(self) -> bool:
        """Keep the downloads that wait, if the terminal is remembered by now. Says whether any were kept."""
        own = namesake(self._document.project.terminal) if self._waiting else None
        if own is None:
            return False
        try:
            while self._waiting:
                keep_download(own, self._waiting[0])
                del self._waiting[0]
        except WriteError as error:
            _log.warning("The download is not kept: %s", error)
            self.failed.emit(_("The download cannot be kept in the settings folder."))
            return False
        return True

    def _forget_waiting(self) -> None:
        self._waiting.clear()


def _time_of_file(schedule: Schedule, source: Path | None) -> datetime | None:
    """When the file was written, or now for what is pasted, if the schedule can be of that time."""
    try:
        time = datetime.fromtimestamp(source.stat().st_mtime) if source else datetime.now()
    except (OSError, OverflowError, ValueError):
        return None
    return time.replace(second=0, microsecond=0) if fits_its_time(schedule, time) else None
