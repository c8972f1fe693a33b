"""Removing records of the terminal. What is in use gets one question first; Cancel gives `None`."""

from collections.abc import Callable, Collection, Sequence
from functools import partial, reduce

from PySide6.QtWidgets import QWidget

from quayplan.core.i18n import _
from quayplan.core.project import group_edits, place_edits, references
from quayplan.core.project.project import Project
from quayplan.gui.terminal.questions import Question, ask_where

_NAMED = 4


def without_each(
    remove: Callable[[Project, int], Project], project: Project, indices: Collection[int]
) -> Project:
    """Remove from the last to the first, so that the indices stay true."""
    return reduce(remove, sorted(indices, reverse=True), project)


def without_berths(parent: QWidget, project: Project, indices: Collection[int]) -> Project | None:
    """Asks where their calls are to go."""
    gone, rest = _parted(project.terminal.berth_names, indices)
    calls = [call for call in project.schedule.calls if call.berth in gone]
    heir: str | None = None
    if not rest:
        heir = gone[0]  # until that one is refused, as the last
    elif calls:
        text = _("There is work at {names} (calls: {calls:,}, containers: {containers:,}).").format(
            names=_listed(gone), calls=len(calls), containers=sum(call.containers for call in calls)
        )
        question = Question(_("Move the calls to"), [(name, name) for name in rest])
        if not (answers := ask_where(parent, text + _pins(project, gone, False), [question], _("Remove"))):
            return None
        heir = answers[0]
    return without_each(partial(place_edits.remove_berth, heir=heir), project, indices)


def without_yards(parent: QWidget, project: Project, indices: Collection[int]) -> Project | None:
    """Asks where their containers and landside work are to go."""
    gone, rest = _parted(project.terminal.yard_names, indices)
    containers = int(project.case.containers[:, list(indices)].sum())
    landside = sum(project.terminal.yards[index].landside_moves_per_hour for index in indices)
    heir: str | None = None
    if rest and (containers or landside):
        text = _(
            "There is work in {names} (ship containers: {containers:,}, landside moves an hour: {moves:,g})."
        )
        text = text.format(names=_listed(gone), containers=containers, moves=landside)
        shared = (None, _("The other yards, by kind and share"))
        question = Question(_("Move the work to"), [shared, *((name, name) for name in rest)])
        if not (answers := ask_where(parent, text + _pins(project, gone, True), [question], _("Remove"))):
            return None
        heir = answers[0]
    return without_each(partial(place_edits.remove_yard, heir=heir), project, indices)


def without_groups(parent: QWidget, project: Project, indices: Collection[int]) -> Project | None:
    """Asks what their outages are to count against."""
    gone, rest = _parted([group.name for group in project.terminal.yard_crane_groups], indices)
    heir: str | None = None
    if any(outage.group in gone for outage in project.terminal.outages):
        text = _("There are outages in {names}.").format(names=_listed(gone))
        question = Question(_("Count them against"), [(None, _("The whole fleet")), *((n, n) for n in rest)])
        if not (answers := ask_where(parent, text, [question], _("Remove"))):
            return None
        heir = answers[0]
    return without_each(partial(group_edits.remove_group, heir=heir), project, indices)


def _parted(names: Sequence[str], indices: Collection[int]) -> tuple[list[str], list[str]]:
    return [names[i] for i in sorted(indices)], [name for i, name in enumerate(names) if i not in indices]


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f"“{name}”" for name in names[:_NAMED]) + " …" * (len(names) > _NAMED)


def _pins(project: Project, names: Sequence[str], of_yard: bool) -> str:
    pinned = any(references.is_at(pin, name, of_yard=of_yard) for pin in project.pins for name in names)
    return " " + _("The counts that are pinned there will be dropped.") if pinned else ""
