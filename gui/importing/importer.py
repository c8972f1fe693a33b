"""Reads a schedule off the window's thread, and shows the preview when there is something to see."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Qt, Signal
from PySide6.QtWidgets import QDialog, QWidget

from quayplan.core.errors import InputError
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.formats.source import Source, open_source, pasted_source
from quayplan.core.reading.memory import recall, remember
from quayplan.core.reading.reading import Reading, interpret
from quayplan.gui.importing.new_berths import NewBerthsDialog, new_berths
from quayplan.gui.importing.preview import ImportPreview
from quayplan.gui.task import Task

FILE_PATTERNS = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.htm *.html *.mht *.mhtml *.xml"


@dataclass(frozen=True)
class _FirstLook:
    reading: Reading
    choices: Choices
    terminal: Terminal | None
    fits_terminal: bool
    show: bool


class ScheduleImporter(QObject):
    """One file at a time, from its reading through the user's choices to a schedule."""

    imported = Signal(object, object)  # a Schedule, and its Terminal with any added berths and yards
    failed = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._window = parent
        self.preview: ImportPreview | None = None  # while it is open
        self._task = Task(self)
        self._task.succeeded.connect(self._take)
        self._task.failed.connect(self.failed)
        self._task.running_changed.connect(self._show_busy)

    def open(self, path: Path, terminal: Terminal | None, *, preview: bool | None = None) -> None:
        """The preview shows whenever something needs attention; by default also for a new header."""
        self._start(lambda: open_source(Path(path)), terminal, preview)

    def paste(self, mime_data: QMimeData | None, terminal: Terminal | None) -> None:
        """Rows copied from Excel or a web page, or a file copied in the file manager."""
        mime_data = mime_data or QMimeData()
        if files := [url.toLocalFile() for url in mime_data.urls() if url.isLocalFile()]:
            self.open(Path(files[0]), terminal)
        else:
            text, html = mime_data.text(), mime_data.html()
            self._start(lambda: pasted_source(text, html), terminal, None)

    def _start(self, load: Callable[[], Source], terminal: Terminal | None, preview: bool | None) -> None:
        if self.preview:
            self.preview.reject()
        self._task.start(lambda _report, _should_stop: _look(load(), terminal, preview))

    def _show_busy(self, busy: bool) -> None:
        if busy:
            self._window.setCursor(Qt.CursorShape.BusyCursor)
        else:
            self._window.unsetCursor()

    def _take(self, look: _FirstLook) -> None:
        if not look.show:
            self._hand_over(look.reading, look.choices, look.terminal)
            return
        self.preview = ImportPreview(
            look.reading, look.choices, look.terminal, look.fits_terminal, self._window
        )
        self.preview.finished.connect(self._preview_closed)
        self.preview.open()

    def _preview_closed(self, result: int) -> None:
        preview, self.preview = self.preview, None
        if preview:
            preview.deleteLater()
            if result == QDialog.DialogCode.Accepted:
                self._hand_over(preview.reading, preview.choices, preview.places.terminal)

    def _hand_over(self, reading: Reading, choices: Choices, terminal: Terminal | None) -> None:
        if terminal and new_berths(reading, terminal):
            self._ask_about_berths(reading, choices, terminal)
        else:
            remember(reading, choices)
            self.imported.emit(reading.schedule, reading.terminal)

    def _ask_about_berths(self, reading: Reading, choices: Choices, terminal: Terminal) -> None:
        dialog = NewBerthsDialog(reading, terminal, self._window)

        def read_again() -> None:
            answered_terminal, answers = dialog.answered(choices)
            self._task.start(lambda _report, _stop: _second_look(reading.source, answers, answered_terminal))

        dialog.accepted.connect(read_again)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()


def _look(source: Source, terminal: Terminal | None, preview: bool | None) -> _FirstLook:
    remembered = recall(source)
    choices = replace(remembered or Choices(), add_unknown=True)
    reading = interpret(source, choices, terminal)
    if reading.is_hopeless:
        raise InputError(f"{source.origin}: {reading.questions[0].text}")
    fits = (
        terminal is None
        or not reading.berths
        or any(m.target in terminal.berth_names for m in reading.berths)
    )
    if not fits:
        reading = interpret(source, choices)
    needs_attention = reading.needs_attention
    if fits and terminal and new_berths(reading, terminal):  # those have a question of their own
        with_berths = replace(reading.terminal, yards=terminal.yards)
        needs_attention = interpret(source, choices, with_berths).needs_attention
    show = preview or not fits or needs_attention or (preview is None and remembered is None)
    return _FirstLook(reading, choices, terminal, fits, show)


def _second_look(source: Source, choices: Choices, terminal: Terminal) -> _FirstLook:
    reading = interpret(source, choices, terminal)
    return _FirstLook(reading, choices, terminal, fits_terminal=True, show=reading.obstacle is not None)
