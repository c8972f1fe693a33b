"""Turns changes by hand and pinning into edits, with the plan worked out again in the background."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from PySide6.QtCore import QObject, Signal

from quayplan.core.appraisal.effect import effect
from quayplan.core.appraisal.review import review
from quayplan.core.errors import InputError
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.layout import Cell
from quayplan.core.model.rail import Handover
from quayplan.core.project import pins
from quayplan.core.project.adjust import set_counts, set_handovers
from quayplan.core.project.project import Project
from quayplan.gui.document import Document
from quayplan.gui.task import Task


@dataclass(frozen=True)
class _Change:
    label: str
    counts: Mapping[Cell, int] = field(default_factory=dict)
    handovers: tuple[Handover, ...] = ()

    def made(self, project: Project) -> tuple[Project, str]:
        """The changed project, and what that did to its plan."""
        before = project.current_plan
        project = (
            set_handovers(project, self.handovers) if self.handovers else set_counts(project, self.counts)
        )
        if before is None or project.plan is None or project.plan is before:
            return project, ""
        review(project.plan)
        return project, effect(before, project.plan, self.counts, self.handovers)


class Adjuster(QObject):
    """Makes one change at a time. Each is a step in the document's history."""

    pending_changed = Signal()
    adjusted = Signal()  # a change by hand is now in the plan
    refused = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._change: _Change | None = None  # asked for, and not yet in the document
        self._base = self._result = document.project
        self._effect = ""
        self._task = Task(self)
        self._task.succeeded.connect(self._commit)
        self._task.failed.connect(self._refuse)
        document.changed.connect(self._follow_project)

    @property
    def pending(self) -> Mapping[Cell, int]:
        """Counts that are typed, and not yet in the document."""
        return self._change.counts if self._change else {}

    @property
    def effect(self) -> str:
        """What the last change by hand did, while its plan is the one shown."""
        return self._effect if self._document.project.plan is self._result.plan else ""

    def set_counts(self, counts: Mapping[Cell, int]) -> None:
        """Put typed counts into the plan."""
        self._begin(_Change(ngettext("Change a count", "Change counts", len(counts)), counts))

    def set_handovers(self, label: str, handovers: Collection[Handover]) -> None:
        """Put hand-overs into the plan, as the undo step `label`. One with no cranes is removed."""
        self._begin(_Change(label, handovers=tuple(handovers)))

    def pin(self, counts: Mapping[Cell, int]) -> None:
        """Have the next plan keep these counts."""
        self._edit(ngettext("Pin a count", "Pin counts", len(counts)), lambda p: pins.pin(p, counts))

    def unpin(self, cells: Collection[Cell]) -> None:
        """Let the next plan change these cells."""
        self._edit(ngettext("Unpin a count", "Unpin counts", len(cells)), lambda p: pins.unpin(p, cells))

    def pin_handovers(self, handovers: Collection[Handover]) -> None:
        """Have the next plan keep these hand-overs."""
        self._edit(_("Pin hand-overs"), lambda p: pins.pin_handovers(p, handovers))

    def unpin_handovers(self, handovers: Collection[Handover]) -> None:
        """Let the next plan change these hand-overs."""
        self._edit(_("Unpin hand-overs"), lambda p: pins.unpin_handovers(p, handovers))

    def release_typed(self) -> None:
        """Let the next plan change the typed counts. Other pins stay."""
        self._edit(_("Release typed counts"), pins.release_typed)

    def unpin_all(self) -> None:
        """Also the pins of periods and places that the project no longer has."""
        self._edit(_("Unpin all"), lambda p: pins.with_handover_pins(pins.with_pins(p, ()), ()))

    def finish(self) -> None:
        """Put what is pending into the document now, so that the next step builds on it."""
        if self._change:
            self._task.cancel()
            try:
                self._commit(self._change.made(self._base))
            except InputError as error:
                self._refuse(str(error))

    def _edit(self, label: str, edit: Callable[[Project], Project]) -> None:
        self.finish()
        self._document.edit(label, edit(self._document.project))

    def _begin(self, change: _Change) -> None:
        self.finish()
        project = self._base = self._document.project
        self._set_change(change)
        if project.current_plan:
            self._task.start(lambda _report, _should_stop: change.made(project))
        else:
            self.finish()  # it only makes pins

    def _commit(self, result: tuple[Project, str]) -> None:
        assert self._change
        (project, said) = result
        label = self._change.label
        self._change = None
        if said:
            self._result = project
            self._effect = said
        if project == self._document.project:
            self.pending_changed.emit()
        self._document.edit(label, project)
        if said:
            self.adjusted.emit()

    def _refuse(self, message: str) -> None:
        self._set_change(None)
        self.refused.emit(message)

    def _follow_project(self) -> None:
        """Another edit came first. The change still applies if that left the plan and its inputs alone."""
        if change := self._change:
            project = self._document.project
            self._task.cancel()
            self._set_change(None)
            if project.plan is self._base.plan and project.case == self._base.case:
                self._begin(change)

    def _set_change(self, change: _Change | None) -> None:
        self._change = change
        self.pending_changed.emit()
