"""Turns changes by hand and pinning into edits, with the plan worked out again in the background."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from PySide6.QtCore import QObject, Signal

from quayplan.core.appraisal.effect import effect
from quayplan.core.appraisal.review import review
from quayplan.core.errors import InputError
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.layout import Cell
from quayplan.core.project import adjust, pins
from quayplan.core.project.adjust import ShiftCrews
from quayplan.core.project.project import Project
from quayplan.core.studies.reserve import add_reserve
from quayplan.gui.document import Document
from quayplan.gui.task import Task


@dataclass(frozen=True)
class _Change:
    label: str  # of its undo step
    edit: Callable[[Project], Project]
    counts: Mapping[Cell, int] = field(default_factory=dict)  # that are typed into a plan by berth
    call: int | None = None  # whose cranes are set

    def made(self, project: Project) -> tuple[Project, str]:
        """The changed project, and what that did to its plan; nothing is said where it has only pinned."""
        before = project.current_plan
        project = self.edit(project)
        after = project.current_plan
        if before is None or after is None:
            return project, ""
        if after.spans is not None and after.origin.reserve != before.origin.reserve:
            after = add_reserve(after, before.origin.reserve)
            project = replace(project, plan=after)
        review(after)
        is_same = after.profiles == before.profiles and (after.allocation == before.allocation).all()
        if is_same and after.short_calls == before.short_calls:
            return project, ""
        return project, effect(before, after, self.counts, self.call)


class Adjuster(QObject):
    """Makes one change at a time. Each is one step in the document's history."""

    begun = Signal()  # a change is being worked out, and is to have the processor
    pending_changed = Signal()
    refused = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._change: _Change | None = None  # asked for, and not yet in the document
        self._base = document.project  # that the change is being made to
        self._result = document.project  # of the last change that had an effect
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

    def set_cranes(self, call: int, cranes: int, since: datetime | None) -> None:
        """Give a ship so many cranes from a time on, or else for its whole stay."""
        label = _("Set the cranes of {vessel}").format(vessel=self._name(call))
        self._begin(
            _Change(label, lambda project: adjust.set_cranes(project, call, cranes, since), call=call)
        )

    def pin_ship(self, call: int) -> None:
        """Have the next plan keep this ship's cranes."""
        label = _("Pin {vessel}").format(vessel=self._name(call))
        self._begin(_Change(label, lambda project: adjust.pin_ship(project, call), call=call))

    def unpin_ship(self, call: int) -> None:
        """Let the next plan change this ship's cranes."""
        label = _("Unpin {vessel}").format(vessel=self._name(call))
        self._begin(_Change(label, lambda project: adjust.unpin_ship(project, call), call=call))

    def set_vessel(self, call: int, max_cranes: int | None, moves_per_hour: float | None) -> None:
        """Remember the crane limit and the rate of this call's vessel."""
        name = self._document.project.case.calls[call].vessel

        def edit(project: Project) -> Project:
            return adjust.set_vessel(project, name, max_cranes, moves_per_hour)

        self._begin(_Change(_("Remember {vessel}").format(vessel=name), edit, call=call))

    def set_crews(self, crews: Mapping[ShiftCrews, int]) -> None:
        """Pin shifts' crews, whether typed or as planned."""
        self._begin(_Change(_("Pin crews"), lambda project: adjust.set_crews(project, crews)))

    def unpin_crews(self, crews: Collection[ShiftCrews]) -> None:
        """Let the plan choose these shifts' crews again."""
        self._begin(_Change(_("Unpin crews"), lambda project: adjust.unpin_crews(project, crews)))

    def set_counts(self, counts: Mapping[Cell, int]) -> None:
        """Put typed counts into a plan by berth."""
        label = ngettext("Change a count", "Change counts", len(counts))
        self._begin(_Change(label, lambda project: adjust.set_counts(project, counts), counts))

    def pin(self, counts: Mapping[Cell, int]) -> None:
        """Have the next plan by berth keep these counts."""
        self._edit(ngettext("Pin a count", "Pin counts", len(counts)), lambda p: pins.pin(p, counts))

    def unpin(self, cells: Collection[Cell]) -> None:
        """Let the next plan by berth change these cells."""
        self._edit(ngettext("Unpin a count", "Unpin counts", len(cells)), lambda p: pins.unpin(p, cells))

    def unpin_all(self) -> None:
        """Free every ship, shift and count."""
        self._edit(_("Unpin all"), adjust.unpin_all)

    def finish(self) -> None:
        """Put what is pending into the document now, so that the next step builds on it."""
        if self._change:
            self._task.cancel()
            try:
                self._commit(self._change.made(self._base))
            except InputError as error:
                self._refuse(str(error))

    def _name(self, call: int) -> str:
        return self._document.project.case.calls[call].label

    def _edit(self, label: str, edit: Callable[[Project], Project]) -> None:
        self._begin(_Change(label, edit), at_once=True)

    def _begin(self, change: _Change, *, at_once: bool = False) -> None:
        self.finish()
        project = self._document.project
        self._base = project
        self._change = change
        if at_once or project.current_plan is None:  # it only makes pins
            self.finish()
            return
        if change.counts:
            self.pending_changed.emit()
        self.begun.emit()
        self._task.start(lambda _report, _should_stop: change.made(project))

    def _commit(self, result: tuple[Project, str]) -> None:
        assert self._change
        project, said = result
        label = self._change.label
        self._change = None
        if said:
            self._result = project
            self._effect = said
        if project == self._document.project:
            self.pending_changed.emit()
        self._document.edit(label, project)

    def _refuse(self, message: str) -> None:
        self._change = None
        self.pending_changed.emit()
        self.refused.emit(message)

    def _follow_project(self) -> None:
        """Another edit came first. The change still applies if that left the plan and its inputs alone."""
        if change := self._change:
            project = self._document.project
            self._task.cancel()
            self._change = None
            self.pending_changed.emit()
            if project.plan is self._base.plan and project.case == self._base.case:
                self._begin(change)
