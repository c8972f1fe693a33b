"""The terminal's kept downloads: to look at, add from a folder, give a time and delete."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QVBoxLayout, QWidget

from quayplan.core import own_downloads, text
from quayplan.core.errors import WriteError
from quayplan.core.history.downloads import Folder, read_download, read_folder
from quayplan.core.history.history import History
from quayplan.core.history.offer import slip_offer
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.own_downloads import KeptDownload
from quayplan.core.own_terminal import OwnTerminal, is_sample, namesake
from quayplan.core.reading.formats.source import open_source
from quayplan.core.reading.memory import recall
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.risk import with_own_lateness
from quayplan.core.studies.table import Heading, Row, StudyTable
from quayplan.gui import dialogs
from quayplan.gui.controls import button
from quayplan.gui.document import Document
from quayplan.gui.history.download_time import ask_download_time
from quayplan.gui.history.slip_banner import change_ordering
from quayplan.gui.studies.result_table import ResultTable
from quayplan.gui.task import Task
from quayplan.gui.widgets import label

_WIDTH = 310  # pixels
_MOST_NAMED = 5  # files that are passed over


class DownloadsPanel(QWidget):
    """It lists the latest first, and says what they show of the terminal's ships."""

    changed = Signal()  # the downloads have
    said = Signal(str, str)  # a message, and its tone
    terminal_kept = Signal(object)  # a Terminal that is to be remembered

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._kept: list[KeptDownload] = []
        self._adding_to: OwnTerminal | None = None
        self.history = History()
        self.task = Task(self)
        self.table = ResultTable()
        self.add_button = button(_("Add a folder…"), self._add_folder)
        self.view_button = button(_("View…"), self._view)
        self.time_button = button(_("Give its time…"), self._give_time)
        self.delete_button = button(_("Delete"), self._delete)
        self.finding = label(role="muted", wrap=True)
        self.slip_button = button("", self._accept_slip)
        buttons = QGridLayout()
        for number, each in enumerate(
            (self.add_button, self.view_button, self.time_button, self.delete_button)
        ):
            buttons.addWidget(each, *divmod(number, 2))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 6, 0)
        column.addWidget(label(_("Kept downloads"), "heading"))
        column.addWidget(self.table, 1)
        column.addLayout(buttons)
        column.addWidget(self.finding)
        column.addWidget(self.slip_button)
        self.setMinimumWidth(_WIDTH)
        self.table.rows_selected.connect(self._enable_buttons)
        self.table.doubleClicked.connect(self._view)
        self.task.succeeded.connect(self._keep_folder)
        self.task.failed.connect(lambda reason: self.said.emit(reason, "bad"))
        self.task.running_changed.connect(self._enable_buttons)
        document.replaced.connect(self.task.cancel)

    def redraw(self) -> None:
        """Read the settings folder again, to which another window may have added."""
        terminal = self._document.project.terminal
        self._kept = own_downloads.kept_downloads(terminal)[::-1]
        self.history = own_downloads.own_history(terminal)
        headings = (Heading(_("Downloaded")), Heading(_("Calls"), 0), Heading(_("File")))
        self.table.show_table(StudyTable(_("Kept downloads"), headings, tuple(map(_row, self._kept))))
        offer = slip_offer(self.history)
        has_advice = self._document.project.studies.replay is not None  # which knows better
        is_news = offer.is_news_for(terminal.ordering.slip_share) and not has_advice
        self.finding.setText(offer.question if is_news else offer.finding)
        self.slip_button.setText(offer.action)
        self.slip_button.setVisible(is_news)
        self._enable_buttons()

    @property
    def _selected(self) -> list[KeptDownload]:
        return [self._kept[row] for row in self.table.selected_rows()]

    def _enable_buttons(self) -> None:
        selected = self._selected
        is_one = len(selected) == 1
        self.add_button.setEnabled(not self.task.running and not is_sample(self._document.project.terminal))
        self.view_button.setEnabled(is_one)
        self.time_button.setEnabled(is_one and selected[0].path is not None and not selected[0].damage)
        self.delete_button.setEnabled(any(kept.path for kept in selected))

    def _add_folder(self) -> None:
        terminal = self._document.project.terminal
        folder = dialogs.ask_folder(self, _("A folder of downloads"))
        question = _("Downloads are kept with a remembered terminal. Remember this project’s terminal?")
        if folder and not namesake(terminal) and dialogs.confirm(self, question, _("Remember it")):
            self.terminal_kept.emit(terminal)
        self._adding_to = namesake(terminal)
        if folder and self._adding_to:
            self.said.emit(_("Reading {file}…").format(file=folder), "info")
            self.task.start(
                lambda _report, should_stop: _read(folder, terminal, Tracker(should_stop=should_stop))
            )

    def _keep_folder(self, folder: Folder) -> None:
        assert self._adding_to is not None
        count = len(folder.downloads)
        lines = [
            ngettext("{count} download was read.", "{count} downloads were read.", count).format(count=count)
        ]
        if untimed := [download.source for download in folder.downloads if not download.downloaded]:
            message = _("These have no time in their names, and are passed over until you give it: {files}.")
            lines.append(message.format(files=", ".join(_first_few(untimed))))
        lines += [_("Passed over: {reason}").format(reason=each) for each in _first_few(folder.unreadable)]
        with self._changing():
            own_downloads.keep_folder(self._adding_to, folder)
            self._learn()
            self.said.emit("\n".join(lines), "warning" if len(lines) > 1 or not count else "good")

    def _view(self) -> None:
        for kept in self._selected[:1]:
            if kept.damage:
                dialogs.show_error(self, kept.damage)
            else:
                CallsDialog(kept.schedule, self).open()

    def _give_time(self) -> None:
        for kept in self._selected[:1]:
            if time := ask_download_time(self, kept.schedule, kept.schedule.downloaded):
                with self._changing():
                    own_downloads.set_download_time(kept, time)

    def _delete(self) -> None:
        selected = self._selected
        question = ngettext(
            "Delete {count} kept download? The file that it was read from stays.",
            "Delete {count} kept downloads? The files that they were read from stay.",
            len(selected),
        )
        if dialogs.confirm(self, question.format(count=len(selected)), _("Delete")):
            with self._changing():
                for kept in selected:
                    own_downloads.forget_download(kept)

    def _accept_slip(self) -> None:
        change_ordering(self, self._document, slip_share=self.history.slip_share)

    @contextmanager
    def _changing(self) -> Iterator[None]:
        try:
            yield
        except WriteError as error:
            dialogs.show_error(self, str(error))
        self._learn()
        self.table.clearSelection()
        self.changed.emit()

    def _learn(self) -> None:
        project = self._document.project
        lateness = own_downloads.own_history(project.terminal).lateness
        self._document.edit(_("Learn from the downloads"), with_own_lateness(project, lateness))


class CallsDialog(QDialog):
    """The calls of one download, as they were read."""

    def __init__(self, download: Schedule, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(download.source or _("Kept downloads"))
        words = (_("Vessel"), _("Voyage"), _("Berth"), _("Arrival"), _("Departure"))
        headings = (*map(Heading, words), Heading(_("Containers"), 0))
        rows = tuple(
            Row((call.vessel, call.voyage, call.berth, call.arrival, call.departure, call.containers))
            for call in download.calls
        )
        self.table = ResultTable()
        self.table.show_table(StudyTable(download.source, headings, rows))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addWidget(self.table)
        column.addWidget(buttons)
        self.resize(720, 520)
        self.finished.connect(self.deleteLater)


def _row(kept: KeptDownload) -> Row:
    download = kept.schedule
    if kept.damage:
        return Row((_("Damaged"), None, download.source), "bad")
    if download.downloaded is None:
        return Row((_("No time"), len(download.calls), download.source), marked=(0,))
    return Row((text.timestamp(download.downloaded), len(download.calls), download.source))


def _read(folder: Path, terminal: Terminal, tracker: Tracker) -> Folder:
    """Each file with the choices that the user last made for its header."""
    return read_folder(folder, lambda path: read_download(path, terminal, recall(open_source(path))), tracker)


def _first_few(items: list[str] | tuple[str, ...]) -> list[str]:
    more = [_("and {count} more").format(count=len(items) - _MOST_NAMED)] if len(items) > _MOST_NAMED else []
    return [*items[:_MOST_NAMED], *more]
