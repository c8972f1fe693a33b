"""Edits of the groups of yards that share yard cranes."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from quayplan.core.model.split import apportion
from quayplan.core.model.terminal import CraneGroup, Terminal, YardKind
from quayplan.core.project.project import Project
from quayplan.core.project.references import rename_group
from quayplan.core.project.terminal_edits import (
    change_terminal,
    changed_at,
    relabel,
    require_free,
    unused_names,
    without,
)

_NAME = "G{number}"


def yard_rows(terminal: Terminal) -> list[list[str]]:
    """The yards as the map lays them out: one row for each kind that the terminal has."""
    rows = ([yard.name for yard in terminal.yards if yard.kind == kind] for kind in YardKind)
    return [row for row in rows if row]


def group_by_row(project: Project) -> Project:
    """The study's horizontal layout: the yards of one kind share cranes."""
    return _regroup(project, yard_rows(project.terminal))


def group_by_column(project: Project) -> Project:
    """The study's vertical layout: the first yards of each kind share cranes, and the second, and so on."""
    columns = zip_longest(*yard_rows(project.terminal))
    return _regroup(project, [[name for name in column if name] for column in columns])


def _regroup(project: Project, members: Sequence[Sequence[str]]) -> Project:
    """Share the fleet among new groups by their size. An outage of a group that goes stays with the fleet."""
    terminal = project.terminal
    old = {frozenset(group.yards): group for group in terminal.yard_crane_groups}
    same = [old.get(frozenset(yards)) for yards in members]
    staying = {group.name for group in same if group}
    names = unused_names(_NAME, staying)
    cranes = apportion(terminal.equipment.yard_crane.count, [len(yards) for yards in members])
    groups = tuple(
        group if group and all(same) else CraneGroup(group.name if group else next(names), tuple(yards), n)
        for group, yards, n in zip(same, members, cranes, strict=True)
    )
    outages = tuple(o if o.group in staying else replace(o, group=None) for o in terminal.outages)
    return change_terminal(project, yard_crane_groups=groups, outages=outages)


def add_group(project: Project, yards: Collection[str] = (), *, keep_others: bool = False) -> Project:
    """A new last group, with its yards' part of the fleet."""
    terminal = project.terminal
    groups = terminal.yard_crane_groups
    name = next(unused_names(_NAME, [group.name for group in groups]))
    cranes = round(terminal.equipment.yard_crane.count * max(1, len(yards)) / len(terminal.yards))
    project = change_terminal(project, yard_crane_groups=(*groups, CraneGroup(name, (), max(1, cranes))))
    return join_group(project, yards, len(groups), keep_others=keep_others)


def join_group(project: Project, yards: Collection[str], index: int, *, keep_others: bool = False) -> Project:
    """Put yards into a group. They leave their other groups, unless they are to `keep_others`."""
    terminal = project.terminal
    groups = terminal.yard_crane_groups
    members = (*groups[index].yards, *(n for n in terminal.yard_names if n in yards))
    if not keep_others:
        groups = tuple(_less(group, yards) for group in groups)
    joined = changed_at(groups, index, {"yards": tuple(dict.fromkeys(members))})
    return change_terminal(project, yard_crane_groups=joined)


def leave_group(project: Project, yards: Collection[str], index: int | None = None) -> Project:
    """Take yards out of one group, or out of all."""
    groups = enumerate(project.terminal.yard_crane_groups)
    left = tuple(_less(group, yards) if index in (None, g) else group for g, group in groups)
    return change_terminal(project, yard_crane_groups=left)


def _less(group: CraneGroup, yards: Collection[str]) -> CraneGroup:
    return replace(group, yards=tuple(name for name in group.yards if name not in yards))


def change_group(project: Project, index: int, **changes: Any) -> Project:
    """Set fields of a yard crane group. Its outages follow a new name."""
    groups = project.terminal.yard_crane_groups
    old = groups[index].name
    if (new := changes.pop("name", old)) != old:
        require_free(new, [group.name for group in groups])
        project = relabel(project, lambda case: rename_group(case, old, new))
    groups = changed_at(project.terminal.yard_crane_groups, index, changes)
    return change_terminal(project, yard_crane_groups=groups)


def remove_group(project: Project, index: int, heir: str | None = None) -> Project:
    """Its outages go to the group `heir`, or else count against the fleet alone."""
    terminal = project.terminal
    name = terminal.yard_crane_groups[index].name
    outages = tuple(replace(o, group=heir) if o.group == name else o for o in terminal.outages)
    groups = without(terminal.yard_crane_groups, index)
    return change_terminal(project, yard_crane_groups=groups, outages=outages)
