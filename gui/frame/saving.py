"""Saving the project, and the files that the menus write beside it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from quayplan.core.errors import WriteError
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.i18n import _
from quayplan.core.project.project_file import SUFFIX, save_project
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.frame.terminal_keeper import TerminalKeeper
from quayplan.gui.settings import remember_file
from quayplan.gui.task import Task
from quayplan.gui.widgets import busy_cursor, commit_typing


def project_name(document: Document) -> str:
    """That of its file, or else of its schedule's."""
    return (document.path or Path(document.project.schedule.source)).stem or _("Untitled")


class Saver(QObject):
    """Asks where to save, and offers another try or another place when that fails."""

    saved = Signal()  # the project, perhaps under a new name
    notified = Signal(str)

    def __init__(self, document: Document, keeper: TerminalKeeper, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._keeper, self._window = document, keeper, window

    @property
    def writing(self) -> bool:
        """Whether a file is being written in the background."""
        return any(task.running for task in self.findChildren(Task))

    def save(self) -> bool:
        """Whether the project was saved. One with no file yet asks for a name."""
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        """Whether the project was saved under a name that the user chose."""
        suggested = self._document.path or project_name(self._document) + SUFFIX
        filters = _("Quayplan projects") + f" (*{SUFFIX})"
        path = dialogs.ask_save_path(self._window, _("Save the project"), suggested, filters)
        return path is not None and self._save_to(path)

    def may_leave(self) -> bool:
        """Whether the project may be closed. If it has unsaved changes, the user is asked."""
        commit_typing()
        if self._document.undo_stack.isClean():
            return True
        question = _("Save the changes to “{name}”?").format(name=project_name(self._document))
        answers: dict[str, Callable[[], bool]] = {_("Save"): self.save}
        if self._keeper.has_changes:
            question += "\n\n" + _(
                "The terminal has changed too. Later schedules use it only if you keep it."
            )
            answers[_("Keep only the terminal")] = self._keep_terminal
        answers[_("Don’t save")] = lambda: True
        choice = dialogs.choose(self._window, question, list(answers))
        return choice is not None and list(answers.values())[choice]()

    def _keep_terminal(self) -> bool:
        if self._keeper.keep() and self._keeper.has_changes:
            dialogs.show_error(self._window, _("The terminal cannot be remembered. Save it as a file."))
        return not self._keeper.has_changes

    def save_template(self) -> None:
        """Write an empty schedule for this terminal, to be filled in."""
        from quayplan.core.export.template import write_template

        terminal = self._document.project.terminal
        name, filters = _("Schedule template") + ".xlsx", _("Excel workbooks") + " (*.xlsx)"
        if path := dialogs.ask_save_path(self._window, _("Save the template"), name, filters):
            self._write_in_background(path, lambda target: write_template(terminal, target))

    def save_schedule(self) -> None:
        """Write the calls, as edited, to a file that reads back."""
        from quayplan.core.export.schedule_file import write_schedule

        commit_typing()
        project = self._document.project
        name = _("{name} schedule").format(name=project_name(self._document)) + ".xlsx"
        filters = _("Excel workbooks") + " (*.xlsx);;CSV (*.csv)"
        if path := dialogs.ask_save_path(self._window, _("Export the schedule"), name, filters):
            self._write_in_background(
                path, lambda target: write_schedule(project.schedule, project.terminal, target)
            )

    def save_model(self) -> None:
        """Write the integer program, for another solver."""
        from quayplan.core.solvers.model_file import save_model

        commit_typing()
        project = self._document.project
        name = project_name(self._document) + ".lp"
        if path := dialogs.ask_save_path(self._window, _("Save the model"), name, "LP (*.lp);;MPS (*.mps)"):
            self._write_in_background(path, lambda target: save_model(project.case, project.options, target))

    def _save_to(self, path: Path) -> bool:
        commit_typing()
        saved = dialogs.save_guarded(self._window, path, self._document.file, self._write_project)
        if saved is None:
            return False
        renamed = saved.path != self._document.path
        self._document.file = saved
        self._document.undo_stack.setClean()
        self.saved.emit()
        remember_file(saved.path)
        self._tell_saved(saved.path)
        self._keeper.keep_after_saving(renamed=renamed)
        return True

    def _write_project(self, path: Path, seen: SeenFile | None) -> SeenFile:
        with busy_cursor():
            return save_project(self._document.project, path, seen)

    def _write_in_background(self, path: Path, write: Callable[[Path], object]) -> None:
        def work(_report: object, _should_stop: object) -> WriteError | None:
            try:
                write(path)
            except WriteError as error:
                return error
            return None

        def ended(error: WriteError | None) -> None:
            if error is None:
                self._tell_saved(path)
            elif other := dialogs.ask_retry_path(self._window, path, str(error)):
                self._write_in_background(other, write)
            task.deleteLater()

        task = Task(self)
        task.succeeded.connect(ended)
        task.failed.connect(lambda reason: dialogs.show_error(self._window, reason))
        task.start(work)
        self.notified.emit(_("Saving {file}…").format(file=path.name))

    def _tell_saved(self, path: Path) -> None:
        self.notified.emit(_("Saved {file}").format(file=path.name))
