"""For which terminal a schedule is read, and whether it joins, updates or replaces the project."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.carry_over import carry_over
from quayplan.core.project.project import Project
from quayplan.core.project.terminal_edits import use_terminal
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.frame.saving import Saver
from quayplan.gui.frame.terminal_keeper import TerminalKeeper
from quayplan.gui.history.keeper import DownloadKeeper
from quayplan.gui.importing.importer import ScheduleImporter
from quayplan.gui.settings import remember_file
from quayplan.gui.widgets import commit_typing


@dataclass(frozen=True)
class _Request:
    read: Callable[[Terminal | None], None]
    source: Path | None
    terminal: Terminal | None  # that it is read for
    let_go: Project | None = None  # the user has agreed to leave this project
    updates: bool = False  # it is a newer schedule for the open project


class ScheduleOpener(QObject):
    """Runs an import, and takes its result into the document."""

    opened = Signal()
    newer_read = Signal(object, object)  # a Schedule to update the project with, and its Terminal
    notified = Signal(str)

    def __init__(self, document: Document, saver: Saver, keeper: TerminalKeeper, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._saver, self._keeper, self._window = document, saver, keeper, window
        self._request: _Request | None = None
        self._downloads = DownloadKeeper(document, window)
        self._downloads.failed.connect(self.notified)
        keeper.remembered.connect(self._downloads.keep_waiting)
        self._importer = ScheduleImporter(window)
        self._importer.imported.connect(self._take)
        document.replaced.connect(self._drop_update)
        self._importer.failed.connect(lambda reason: dialogs.show_error(window, reason))

    def open(self, path: Path, *, preview: bool | None) -> None:
        """See `ScheduleImporter.open` for `preview`."""
        self._begin(lambda terminal: self._importer.open(path, terminal, preview=preview), path)

    def update(self, path: Path) -> None:
        """Read a newer schedule for the open project, with a preview only if it needs attention."""
        commit_typing()
        read = partial(self._importer.open, path, preview=False)
        self._read(_Request(read, path, self._document.project.terminal, updates=True))

    def paste(self) -> None:
        """Import what is on the clipboard."""
        self._begin(
            lambda terminal: self._importer.paste(QApplication.clipboard().mimeData(), terminal), None
        )

    def _begin(self, read: Callable[[Terminal | None], None], source: Path | None) -> None:
        commit_typing()
        current = self._document.project.terminal
        in_use = self._keeper.is_in_use() or (self._awaits_schedule() and not current.assumed)
        self._read(_Request(read, source, current if in_use else self._keeper.for_new_schedule()))

    def _read(self, request: _Request) -> None:
        self._request = request
        request.read(request.terminal)

    def _drop_update(self) -> None:
        """A file that is being read for one project must not update the next."""
        if self._request and self._request.updates:
            self._request = None

    def _awaits_schedule(self) -> bool:
        """Whether the user has begun with the terminal, so that a schedule joins that work."""
        document = self._document
        return not document.project.schedule.calls and bool(
            document.path or not document.undo_stack.isClean()
        )

    def _take(self, schedule: Schedule, terminal: Terminal) -> None:
        request, project = self._request, self._document.project
        if request is None:
            return
        schedule = self._downloads.timed(schedule, terminal, request.source)
        if request.updates:
            self.newer_read.emit(schedule, terminal)
        elif request.let_go is project:
            self._start_project(request, schedule, terminal)
        elif self._awaits_schedule():
            self._join(request, schedule, terminal)
        elif (choice := self._update_or_new() if project.plan and project.schedule.calls else 1) == 0:
            self.newer_read.emit(schedule, terminal)
        elif choice == 1 and self._saver.may_leave():
            self._take_for_kept_terminal(request, schedule, terminal)
        taken = self._document.project
        if taken is not project and taken.schedule.source == schedule.source:
            self._downloads.opened(schedule, request.source)

    def _update_or_new(self) -> int | None:
        question = _(
            "This project has a plan. Update it with the newer schedule, keeping your edits and pins, "
            "or start a new project?"
        )
        return dialogs.choose(self._window, question, [_("Update this project"), _("New project")])

    def _take_for_kept_terminal(self, request: _Request, schedule: Schedule, terminal: Terminal) -> None:
        """The new project gets neither the edits that the user has just let go, nor a remedy's."""
        used, kept = request.terminal, self._keeper.for_new_schedule()
        if used == kept or (used and not _grew_from(used, terminal)):
            self._start_project(request, schedule, terminal)
        elif used and kept and (used.berth_names, used.yard_names) == (kept.berth_names, kept.yard_names):
            self._start_project(replace(request, terminal=kept), schedule, carry_over(used, terminal, kept))
        else:
            self._read(replace(request, terminal=kept, let_go=self._document.project))

    def _start_project(self, request: _Request, schedule: Schedule, terminal: Terminal) -> None:
        self._document.reset(Project(terminal, schedule))
        if _grew_from(request.terminal, terminal):
            self._keeper.start_from_chosen()
        self._finish(request, terminal)

    def _join(self, request: _Request, schedule: Schedule, terminal: Terminal) -> None:
        project = self._document.project
        self._document.edit(_("Open a schedule"), replace(use_terminal(project, terminal), schedule=schedule))
        if not _grew_from(request.terminal, terminal):
            self._keeper.start_afresh()
        elif request.terminal != project.terminal:
            self._keeper.start_from_chosen()
        self._finish(request, terminal)

    def _finish(self, request: _Request, terminal: Terminal) -> None:
        self.opened.emit()
        if request.source:
            remember_file(request.source)
        if _grew_from(request.terminal, terminal):
            self.notified.emit(_("Using your terminal “{name}”").format(name=terminal.name or _("Untitled")))


def _grew_from(offered: Terminal | None, read: Terminal) -> bool:
    """Whether an import took the terminal that it was offered, and did not assume one of its own."""
    return (
        offered is not None
        and offered.equipment == read.equipment
        and set(offered.berths) <= set(read.berths)
    )
