"""Every way into a project. A file is read before anything is asked or replaced."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from quayplan.core.errors import InputError
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.starter import starter_terminal
from quayplan.core.model.terminal import Terminal
from quayplan.core.own_terminal import own_terminal, remember_terminal
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import SUFFIX, is_project, load_project
from quayplan.core.samples import Sample
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.frame.saving import Saver
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.settings import remember_file
from quayplan.gui.widgets import busy_cursor, commit_typing

if TYPE_CHECKING:
    from quayplan.gui.importing.importer import ScheduleImporter
    from quayplan.gui.replan.flow import ReplanFlow


def empty_project(terminal: Terminal | None = None) -> Project:
    return Project(terminal or starter_terminal(Schedule()))


class Opener(QObject):
    opened = Signal(str)  # the step to show
    closed = Signal()
    terminal_offered = Signal(object)  # the path of a terminal file, for a project that has calls
    plan_requested = Signal()
    notified = Signal(str)

    def __init__(self, document: Document, saver: Saver, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._saver, self._window = document, saver, window
        self._reading: Path | None = None

    @cached_property
    def replan(self) -> ReplanFlow:
        from quayplan.gui.replan.flow import ReplanFlow

        flow = ReplanFlow(self._document, self._window)
        flow.plan_requested.connect(self.plan_requested)
        return flow

    @cached_property
    def _importer(self) -> ScheduleImporter:
        from quayplan.gui.importing.importer import ScheduleImporter

        importer = ScheduleImporter(self._window)
        importer.imported.connect(self._take_schedule)
        importer.failed.connect(self._refuse)
        return importer

    def ask_and_open(self) -> None:
        kinds = (
            (_("Schedules, projects and terminals"), f"{_schedule_patterns()} *{SUFFIX} *.json"),
            (_("Quayplan projects"), f"*{SUFFIX}"),
        )
        if path := self._ask(_("Open"), *kinds):
            self.open_path(path)

    def ask_and_preview(self) -> None:
        if path := self._ask(_("Import a schedule"), (_("Schedules"), _schedule_patterns())):
            self.open_path(path, preview=True)

    def ask_and_open_terminal(self) -> None:
        if path := self._ask(_("Open a terminal"), (_("Terminal files"), "*.json")):
            self.open_path(path)

    def open_path(self, path: Path, *, preview: bool | None = None) -> None:
        """A project, a terminal file or a schedule. See `ScheduleImporter.open` for `preview`."""
        self._reading = path
        try:
            if is_project(path):
                self._open_project(path)
            elif path.suffix.lower() == ".json":
                self._open_terminal(path)
            else:
                self._importer.open(path, self._terminal(), preview=preview)
        except InputError as error:
            self._refuse(str(error))

    def paste_schedule(self) -> None:
        self._reading = None
        self._importer.paste(QApplication.clipboard().mimeData(), self._terminal())

    def open_sample(self, sample: Sample) -> None:
        with busy_cursor():
            project = sample.load()
        self._replace(project, Step.SCHEDULE)

    def new_project(self) -> None:
        terminal = self._terminal()
        self._replace(empty_project(terminal), Step.SCHEDULE if terminal else Step.TERMINAL)

    def generate_schedule(self) -> None:
        from quayplan.gui.replan.generate_dialog import generate_into

        if generate_into(self._document, self._window):
            self.opened.emit(Step.SCHEDULE)

    def close_project(self) -> None:
        self._replace(empty_project(), None)

    def _ask(self, title: str, *kinds: tuple[str, str]) -> Path | None:
        filters = ";;".join(f"{name} ({patterns})" for name, patterns in (*kinds, (_("All files"), "*")))
        return dialogs.ask_open_path(self._window, title, filters)

    def _terminal(self) -> Terminal | None:
        commit_typing()
        return own_terminal(self._document.project.terminal)

    def _open_project(self, path: Path) -> None:
        def read() -> Project:
            with busy_cursor():
                return load_project(path)

        project, path = read(), path.absolute()
        if self._saver.may_leave():
            if path == self._document.path:  # the answer may have been to save over it
                project = read()
            self._start_on(project, Step.PLAN if project.plan else Step.SCHEDULE, path)
            remember_file(path)

    def _open_terminal(self, path: Path) -> None:
        terminal = load_terminal(path)
        if self._document.project.schedule.calls:
            self.terminal_offered.emit(path)
        elif self._replace(Project(terminal), Step.TERMINAL):
            remember_file(path)

    def _take_schedule(self, schedule: Schedule, terminal: Terminal) -> None:
        project, source = self._document.project, self._reading
        if project.plan and project.schedule.calls:
            choice = self._update_or_new()
            if choice == 0:
                self.replan.take_newer(schedule, terminal)
            if choice != 1:
                return
        if not project.schedule.calls and (self._document.path or not self._document.undo_stack.isClean()):
            # The user has begun with the terminal: the schedule joins that work.
            remember_terminal(project.terminal)
            self._document.edit(_("Open a schedule"), replace(project, schedule=schedule, terminal=terminal))
            self.opened.emit(Step.SCHEDULE)
        elif not self._replace(Project(terminal, schedule), Step.SCHEDULE):
            return
        if source:
            remember_file(source)
        if not terminal.assumed:
            self.notified.emit(_("Using your terminal “{name}”").format(name=terminal.name or _("Untitled")))

    def _update_or_new(self) -> int | None:
        question = _(
            "This project has a plan. Update it with the newer schedule, keeping your edits and pins, "
            "or start a new project?"
        )
        return dialogs.choose(self._window, question, [_("Update this project"), _("New project")])

    def _replace(self, project: Project, step: Step | None) -> bool:
        if allowed := self._saver.may_leave():
            self._start_on(project, step)
        return allowed

    def _start_on(self, project: Project, step: Step | None, path: Path | None = None) -> None:
        remember_terminal(self._document.project.terminal)
        self._document.reset(project, path)
        if step:
            self.opened.emit(step)
        else:
            self.closed.emit()

    def _refuse(self, reason: str) -> None:
        dialogs.show_error(self._window, reason)


def _schedule_patterns() -> str:
    from quayplan.gui.importing.importer import FILE_PATTERNS

    return FILE_PATTERNS
