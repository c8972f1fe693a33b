"""Every way into a project. A file is read before anything is asked or replaced."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.errors import InputError
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import SUFFIX, is_project, load_project
from quayplan.core.samples import Sample
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.frame.saving import Saver
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.frame.terminal_keeper import TerminalKeeper
from quayplan.gui.settings import remember_file
from quayplan.gui.today import clock
from quayplan.gui.widgets import busy_cursor

if TYPE_CHECKING:
    from quayplan.gui.frame.schedule_opening import ScheduleOpener


def empty_project(terminal: Terminal | None = None) -> Project:
    """With no calls, on this terminal or a starter."""
    return Project(terminal or starter_terminal(Schedule()))


def first_step(project: Project) -> Step:
    """Where a saved project opens."""
    if project.plan is None:
        return Step.SCHEDULE
    return Step.TODAY if clock.is_running(project.schedule) else Step.PLAN


class Opener(QObject):
    """Does what the File menu and the welcome view ask, and signals which step to show."""

    opened = Signal(str)  # the step to show
    closed = Signal()
    terminal_offered = Signal(object)  # the path of a terminal file, for a project that has calls
    newer_read = Signal(object, object)  # a Schedule to update the project with, and its Terminal
    notified = Signal(str)

    def __init__(self, document: Document, saver: Saver, keeper: TerminalKeeper, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._saver, self._window = document, saver, window
        self._keeper = keeper

    @cached_property
    def _schedules(self) -> ScheduleOpener:
        from quayplan.gui.frame.schedule_opening import ScheduleOpener

        opener = ScheduleOpener(self._document, self._saver, self._keeper, self._window)
        opener.opened.connect(lambda: self.opened.emit(Step.SCHEDULE))
        opener.newer_read.connect(self.newer_read)
        opener.notified.connect(self.notified)
        return opener

    def ask_and_open(self) -> None:
        """Ask for a file of any kind that the program reads."""
        kinds = (
            (_("Schedules, projects and terminals"), f"{_schedule_patterns()} *{SUFFIX} *.json"),
            (_("Quayplan projects"), f"*{SUFFIX}"),
        )
        if path := self._ask(_("Open"), *kinds):
            self.open_path(path)

    def ask_and_preview(self) -> None:
        """Ask for a schedule, and show how it is read before it is taken."""
        if path := self._ask(_("Import a schedule"), (_("Schedules"), _schedule_patterns())):
            self.open_path(path, preview=True)

    def ask_and_update(self) -> None:
        """Ask for a newer schedule for the open project."""
        if path := self._ask(_("Update from a newer schedule"), (_("Schedules"), _schedule_patterns())):
            self.open_path(path, update=True)

    def ask_and_open_terminal(self) -> None:
        """Ask for a terminal file."""
        if path := self._ask(_("Open a terminal"), (_("Terminal files"), "*.json")):
            self.open_path(path)

    def open_path(self, path: Path, *, preview: bool | None = None, update: bool = False) -> None:
        """A project, a terminal file or a schedule. See `ScheduleImporter.open` for `preview`.

        With `update`, a schedule is a newer one for the open project, and the user is not asked about that.
        """
        try:
            if is_project(path):
                self._open_project(path)
            elif path.suffix.lower() == ".json":
                self._open_terminal(path)
            elif update:
                self._schedules.update(path)
            else:
                self._schedules.open(path, preview=preview)
        except InputError as error:
            self._refuse(str(error))

    def paste_schedule(self) -> None:
        """Read a schedule from the clipboard."""
        self._schedules.paste()

    def open_sample(self, sample: Sample) -> None:
        """Start an unsaved project from a sample."""
        with busy_cursor():
            project = sample.load()
        self._replace(project, Step.SCHEDULE)

    def new_project(self) -> None:
        """Start with no calls, on the user's terminal if there is one."""
        if self._saver.may_leave():  # first, since the answer may be to keep the terminal
            terminal = self._keeper.for_new_schedule()
            self._start_on(empty_project(terminal), Step.SCHEDULE if terminal else Step.TERMINAL)
            if terminal:
                self._keeper.start_from_chosen()

    def generate_schedule(self) -> None:
        """Ask for the figures of an invented schedule, and put it into the project."""
        from quayplan.gui.schedule.generate_dialog import generate_into

        if generate_into(self._document, self._window):
            self.opened.emit(Step.SCHEDULE)

    def close_project(self) -> None:
        """Go back to the welcome view, if the user lets the work go."""
        self._replace(empty_project(), None)

    def _ask(self, title: str, *kinds: tuple[str, str]) -> Path | None:
        filters = ";;".join(f"{name} ({patterns})" for name, patterns in (*kinds, (_("All files"), "*")))
        return dialogs.ask_open_path(self._window, title, filters)

    def _open_project(self, path: Path) -> None:
        def read() -> tuple[SeenFile, Project]:
            with busy_cursor():
                return SeenFile.now(path), load_project(path)

        file, project = read()
        if self._saver.may_leave():
            if SeenFile.now(path) != file:  # the answer may have been to save over it
                file, project = read()
            self._start_on(project, first_step(project), file)
            before = self._keeper.for_new_schedule()
            self._keeper.start_from_saved()
            after = self._keeper.for_new_schedule()
            if before and after and before.name != after.name:
                self.notified.emit(_("New schedules now use “{name}”").format(name=after.name))
            remember_file(path)

    def _open_terminal(self, path: Path) -> None:
        terminal = load_terminal(path)
        if self._document.project.schedule.calls:
            self.terminal_offered.emit(path)
        elif self._replace(Project(terminal), Step.TERMINAL):
            self._keeper.keep_whole(terminal)
            remember_file(path)

    def _replace(self, project: Project, step: Step | None) -> bool:
        if allowed := self._saver.may_leave():
            self._start_on(project, step)
        return allowed

    def _start_on(self, project: Project, step: Step | None, file: SeenFile | None = None) -> None:
        self._document.reset(project, file)
        if step:
            self.opened.emit(step)
        else:
            self.closed.emit()

    def _refuse(self, reason: str) -> None:
        dialogs.show_error(self._window, reason)


def _schedule_patterns() -> str:
    from quayplan.gui.importing.importer import FILE_PATTERNS

    return FILE_PATTERNS
