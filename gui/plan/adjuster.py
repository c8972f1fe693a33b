"""Turns the grid's typing and pinning into edits, with the plan worked out again in the background."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import QObject, Signal

from quayplan.core.i18n import _, ngettext
from quayplan.core.project.adjust import effect, set_counts
from quayplan.core.project.pins import Cell, pin, unpin, with_pins
from quayplan.core.project.project import Project
from quayplan.core.project.review import review
from quayplan.gui.document import Document
from quayplan.gui.task import Task


class Adjuster(QObject):
    pending_changed = Signal()
    adjusted = Signal()  # a typed count is now in the plan

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.pending: Mapping[Cell, int] = {}  # typed, and not yet in the document
        self._base = self._result = document.project
        self._effect = ""
        self._task = Task(self)
        self._task.succeeded.connect(self._commit)
        document.changed.connect(self._follow_project)

    @property
    def effect(self) -> str:
        """What the last typed change did, while its plan is the one shown."""
        return self._effect if self._document.project.plan is self._result.plan else ""

    def set_counts(self, counts: Mapping[Cell, int]) -> None:
        self.finish()
        project = self._base = self._document.project
        if project.plan is None or project.is_out_of_date(project.plan):
            self.pin(counts)
            return
        self._set_pending(counts)
        self._task.start(lambda _report, _should_stop: _adjusted(project, counts))

    def pin(self, counts: Mapping[Cell, int]) -> None:
        self.finish()
        label = ngettext("Pin a count", "Pin counts", len(counts))
        self._document.edit(label, pin(self._document.project, counts))

    def unpin(self, cells: Collection[Cell]) -> None:
        self.finish()
        label = ngettext("Unpin a count", "Unpin counts", len(cells))
        self._document.edit(label, unpin(self._document.project, cells))

    def unpin_all(self) -> None:
        """Also the pins of periods and places that the project no longer has."""
        self.finish()
        self._document.edit(_("Unpin all"), with_pins(self._document.project, ()))

    def finish(self) -> None:
        """Put what is pending into the document now, so that the next step builds on it."""
        if self.pending:
            self._task.cancel()
            self._commit(_adjusted(self._base, self.pending))

    def _commit(self, project: Project) -> None:
        before, label = self._base.plan, ngettext("Change a count", "Change counts", len(self.pending))
        self.pending = {}
        if before and project.plan and project.plan is not before:
            self._result, self._effect = project, effect(before, project.plan)
            self._document.edit(label, project)
            self.adjusted.emit()
        else:
            self.pending_changed.emit()

    def _follow_project(self) -> None:
        """Another edit came first. The typed counts still apply if it left the plan and its inputs alone."""
        if counts := self.pending:
            project = self._document.project
            self._task.cancel()
            self._set_pending({})
            if project.plan is self._base.plan and project.case == self._base.case:
                self.set_counts(counts)

    def _set_pending(self, counts: Mapping[Cell, int]) -> None:
        self.pending = counts
        self.pending_changed.emit()


def _adjusted(project: Project, counts: Mapping[Cell, int]) -> Project:
    project = set_counts(project, counts)
    if project.plan:
        review(project.plan)
    return project
