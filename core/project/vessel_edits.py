"""Edits of the vessels whose crane limit and rate the terminal remembers."""

from typing import Any

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Vessel
from quayplan.core.project.project import Project
from quayplan.core.project.terminal_edits import change_terminal, changed_at, unused_names, without


def unlisted_vessels(project: Project) -> list[str]:
    """The names of the schedule's ships of which nothing is remembered, in alphabetical order."""
    names = {call.vessel for call in project.schedule.calls if call.vessel.strip()}
    return sorted((name for name in names if not project.terminal.vessel(name)), key=str.casefold)


def add_vessel(project: Project, name: str | None = None) -> Project:
    """A last vessel, with no figures of its own yet. With no name, it gets a number."""
    terminal = project.terminal
    if name is None:
        name = next(free for free in unused_names(_("Vessel {number}"), ()) if not terminal.vessel(free))
    _require_unlisted(project, name)
    return change_terminal(project, vessels=(*terminal.vessels, Vessel(name)))


def change_vessel(project: Project, index: int, **changes: Any) -> Project:
    """Set fields of a vessel. A new name applies to the calls of that name, and renames none."""
    vessels = project.terminal.vessels
    if "name" in changes:
        _require_unlisted(project, changes["name"], besides=vessels[index])
    return change_terminal(project, vessels=changed_at(vessels, index, changes))


def remember_vessel(
    project: Project, name: str, max_cranes: int | None, moves_per_hour: float | None
) -> Project:
    """Give a vessel its own crane limit and rate, for all its calls. With neither, it is forgotten."""
    listed = project.terminal.vessel(name)
    vessels = list(project.terminal.vessels)
    place = vessels.index(listed) if listed else len(vessels)
    has_figures = max_cranes is not None or moves_per_hour is not None
    vessel = Vessel(listed.name if listed else name, max_cranes, moves_per_hour)
    vessels[place : place + 1] = [vessel] if has_figures else []
    return change_terminal(project, vessels=tuple(vessels))


def remove_vessel(project: Project, index: int) -> Project:
    """Its calls take the terminal's crane limit and rate again."""
    return change_terminal(project, vessels=without(project.terminal.vessels, index))


def _require_unlisted(project: Project, name: str, besides: Vessel | None = None) -> None:
    listed = project.terminal.vessel(name)
    if listed and listed != besides:
        raise InputError(_("The name “{name}” is already in use.").format(name=listed.name))
