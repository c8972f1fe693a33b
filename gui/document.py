"""The open project, its undo history, and the selection that the views share."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from quayplan.core.files.on_disk import SeenFile
from quayplan.core.model.exported import ExportedSheet
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.project import Project


class Document(QObject):
    """Views read `project`, call `edit`, and redraw on `changed`. They never talk to each other."""

    changed = Signal()  # after every edit, undo, redo and reset
    replaced = Signal()  # another project was opened; sent before `changed`
    call_selected = Signal(object)  # an index into the schedule's calls, or None
    period_selected = Signal(object)  # an index into the case's periods, or None

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.file: SeenFile | None = None  # the project's own, as it was last opened or saved
        self.undo_stack = QUndoStack(self)
        self.selected_call: int | None = None
        self.selected_period: int | None = None

    @property
    def path(self) -> Path | None:
        """Where the project is saved, if it has a file."""
        return self.file.path if self.file else None

    def edit(self, label: str, project: Project, *, temporary: bool = False) -> None:
        """Make `project` the current one, as one step that can be undone.

        What a `temporary` edit does to the terminal, such as a remedy's extra crane, is for this project
        alone: it never reaches the terminal that is remembered.
        """
        if project != self.project:
            self.undo_stack.push(_Edit(self, label, project, temporary))

    def note_exported(self, exported: tuple[ExportedSheet, ...]) -> None:
        """Record the sheets that have gone out. That is no edit, since Undo cannot take them off the wall."""
        if exported != self.project.exported:
            self.project = replace(self.project, exported=exported)
            self.undo_stack.resetClean()
            self.changed.emit()

    def amend(self, project: Project) -> None:
        """Make `project` the current one as a part of the edit or the `reset` that has just been made."""
        if project != self.project:
            edit = self.undo_stack.command(self.undo_stack.index() - 1)
            if isinstance(edit, _Edit):
                edit.after = project
            self._show(project)

    def temporary_terminal_edits(self) -> Iterator[tuple[Terminal, Terminal]]:
        """The terminal before and after each temporary edit that is in force, oldest first."""
        for number in range(self.undo_stack.index()):
            edit = self.undo_stack.command(number)
            if isinstance(edit, _Edit) and edit.temporary:
                yield edit.before.terminal, edit.after.terminal

    def reset(self, project: Project, file: SeenFile | None = None) -> None:
        """Start on another project, with no history."""
        self.project = project
        self.file = file
        self.selected_call = self.selected_period = None
        self.undo_stack.clear()
        self.replaced.emit()
        self.changed.emit()

    def select_call(self, index: int | None) -> None:
        """Make a call the one that every view marks."""
        if index != self.selected_call:
            self.selected_call = index
            self.call_selected.emit(index)

    def select_period(self, index: int | None) -> None:
        """Make a period the one that every view marks."""
        if index != self.selected_period:
            self.selected_period = index
            self.period_selected.emit(index)

    def _show(self, project: Project) -> None:
        """The selection stays on its call and its shift, wherever they now are."""
        before = self.project
        if project.exported != before.exported:
            project = replace(project, exported=before.exported)
        self.project = project
        calls, old_calls = project.schedule.calls, before.schedule.calls
        if self.selected_call is not None and len(calls) != len(old_calls):
            call = old_calls[self.selected_call]
            self.selected_call = next((p for p, other in enumerate(calls) if other is call), None)
        if self.selected_period is not None:
            start, periods = before.case.periods[self.selected_period].start, project.case.periods
            self.selected_period = next((t for t, p in enumerate(periods) if p.start <= start < p.end), None)
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, label: str, project: Project, temporary: bool) -> None:
        super().__init__(label)
        self._document, self.before, self.after = document, document.project, project
        self.temporary = temporary

    def redo(self) -> None:
        self._document._show(self.after)

    def undo(self) -> None:
        self._document._show(self.before)
