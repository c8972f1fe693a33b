"""Edits of berths and yards. Whatever names one follows it when it is renamed or removed."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from quayplan.core.assumptions.berthing import assume_berths
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.names import yard_kind, yard_name
from quayplan.core.model.schedule import Call, LeftOutRow
from quayplan.core.model.terminal import Berth, Outage, Terminal, Yard, YardKind
from quayplan.core.project import references
from quayplan.core.project.pins import with_pins
from quayplan.core.project.project import Project
from quayplan.core.project.rail_references import crane_list, handovers_renamed
from quayplan.core.project.schedule_edits import add_calls, change_calls
from quayplan.core.project.split_edits import counts_of
from quayplan.core.project.terminal_edits import (
    change_terminal,
    changed_at,
    moved,
    relabel,
    require_free,
    unused_names,
    without,
)


def add_berth(project: Project, name: str | None = None) -> Project:
    """A berth like the last one, at the end of the quay."""
    terminal = project.terminal
    name = name or _next_name(terminal.berth_names, _("Berth {number}"), terminal.berth_names)
    return change_terminal(project, berths=(*terminal.berths, Berth(name, terminal.berths[-1].max_cranes)))


def add_yard(project: Project, kind: YardKind, name: str | None = None) -> Project:
    """A yard like the last of its kind, and right after it."""
    yards = project.terminal.yards
    alike = [yard for yard in yards if yard.kind == kind]
    pattern = yard_name(kind, 1).removesuffix("1") + "{number}"
    name = name or _next_name([yard.name for yard in alike], pattern, project.terminal.yard_names)
    yard = replace(alike[-1], name=name) if alike else Yard(name, kind)
    place = yards.index(alike[-1]) + 1 if alike else len(yards)
    return change_terminal(project, yards=(*yards[:place], yard, *yards[place:]))


def mend_row(project: Project, row: LeftOutRow, call: Call) -> Project:
    """Put the call in the row's place. A berth or a yard that only this call has joins the terminal.

    A call with no berth is given one of the terminal's.
    """
    if not call.berth:
        call = assume_berths([*project.schedule.calls, call], project.terminal.berth_names)[-1]
    if call.berth not in project.terminal.berth_names:
        project = add_berth(project, call.berth)
    for name, _count in call.yards or ():
        if name not in project.terminal.yard_names:
            project = add_yard(project, yard_kind(name), name)
    left_out = tuple(other for other in project.schedule.left_out if other != row)
    return add_calls(replace(project, schedule=replace(project.schedule, left_out=left_out)), [call])


def _next_name(alike: Sequence[str], pattern: str, taken: Sequence[str]) -> str:
    """`T4` after `T3`, where the names are numbered."""
    if alike and (numbered := re.fullmatch(r"(.*?)([1-9][0-9]{0,5})(\D*)", alike[-1])):
        return next(unused_names(numbered[1] + "{number}" + numbered[3], taken, int(numbered[2])))
    return next(unused_names(pattern, taken, len(alike) + 1))


def change_berth(project: Project, index: int, **changes: Any) -> Project:
    """Set fields of a berth. Calls, pins and plans follow a new name."""
    old = project.terminal.berths[index].name
    if (new := changes.pop("name", old)) != old:
        require_free(new, project.terminal.berth_names)
        project = relabel(
            project,
            lambda case: references.rename_berth(case, old, new),
            lambda plan: replace(plan, handovers=tuple(sorted(handovers_renamed(plan.handovers, old, new)))),
        )
        ships = references.work_moved(project.past.ships, old, new)
        project = replace(project, past=replace(project.past, ships=ships))
    return change_terminal(project, berths=changed_at(project.terminal.berths, index, changes))


def change_yard(project: Project, index: int, **changes: Any) -> Project:
    """Set fields of a yard. Splits, groups, pins and plans follow a new name."""
    old = project.terminal.yards[index].name
    if (new := changes.pop("name", old)) != old:
        require_free(new, project.terminal.yard_names)
        project = relabel(project, lambda case: references.rename_yard(case, old, new))
    return change_terminal(project, yards=changed_at(project.terminal.yards, index, changes))


def move_berth(project: Project, index: int, target: int) -> Project:
    """Put a berth at another position along the quay. The cranes keep their stretches of the rail."""
    terminal = project.terminal
    return _with_berths(project, moved(terminal.berths, index, target), terminal.crane_reaches)


def _with_berths(project: Project, berths: tuple[Berth, ...], reaches: Sequence[range]) -> Project:
    """A stuck crane that would be out of reach of its berth stays at its place on the rail."""
    terminal, names = project.terminal, [berth.name for berth in berths]

    def staying(outage: Outage) -> Outage:
        if outage.crane is None or outage.stuck_at is None:
            return outage
        if outage.stuck_at not in names:
            return replace(outage, stuck_at=None)
        if names.index(outage.stuck_at) in reaches[terminal.crane_names.index(outage.crane)]:
            return outage
        return replace(outage, stuck_at=names[terminal.berth_names.index(outage.stuck_at)])

    cranes = crane_list(terminal.crane_names, reaches, names)
    outages = tuple(map(staying, terminal.outages))
    return change_terminal(project, berths=berths, quay_cranes=cranes, outages=outages)


def move_yard(project: Project, index: int, target: int) -> Project:
    """Put a yard at another position in the terminal's list."""
    return change_terminal(project, yards=moved(project.terminal.yards, index, target))


def remove_berth(project: Project, index: int, heir: str | None = None) -> Project:
    """Its calls go to the berth `heir`, which must be given if it has any. Its pins are dropped.

    Cranes that reached no other berth go to its neighbour, on the side of the heir.
    """
    terminal = project.terminal
    name, rest = terminal.berths[index].name, without(terminal.berths, index)
    if not rest:
        raise InputError(_("A terminal needs at least one berth."))
    if heir is not None and heir in (berth.name for berth in rest):
        project = send_calls(project, name, heir)
    elif any(call.berth == name for call in project.schedule.calls):
        raise InputError(_("Choose another berth for the calls at “{name}”.").format(name=name))
    project = _without_counts(project, name, of_yard=False)
    onward = index == 0 or heir in terminal.berth_names[index + 1 :]
    neighbour = range(index, index + 1) if onward else range(index - 1, index)
    shortened = (
        range(r.start - (r.start > index), r.stop - (r.stop > index)) for r in terminal.crane_reaches
    )
    return _with_berths(project, rest, [reach or neighbour for reach in shortened])


def remove_yard(project: Project, index: int, heir: str | None = None) -> Project:
    """Its ship and landside work goes to the yard `heir`, or else is shared among the yards of its kind."""
    terminal = project.terminal
    gone, rest = terminal.yards[index], without(terminal.yards, index)
    if not rest:
        raise InputError(_("A terminal needs at least one yard."))
    heirs = [yard for yard in rest if yard.name == heir] or _successors(terminal, index)
    if heir is not None and heirs[0].kind != gone.kind:
        project = _fix_splits(project, gone.name)  # no share would send the work to another kind of yard
    project = send_containers(project, gone.name, heirs)

    def inheriting(yard: Yard) -> Yard:
        share = yard.share + (gone.share if heir is not None and yard.kind == gone.kind else 0)
        landside = yard.landside_moves_per_hour + gone.landside_moves_per_hour / len(heirs)
        return replace(yard, share=share, landside_moves_per_hour=landside)

    return change_terminal(
        _without_counts(project, gone.name, of_yard=True),
        yards=tuple(inheriting(yard) if yard in heirs else yard for yard in rest),
        yard_crane_groups=tuple(
            replace(group, yards=tuple(name for name in group.yards if name != gone.name))
            for group in terminal.yard_crane_groups
        ),
    )


def _without_counts(project: Project, place: str, *, of_yard: bool) -> Project:
    case = references.drop_counts(project.case, place, of_yard=of_yard)
    return with_pins(replace(project, replan=case.replan), case.pins)


def _successors(terminal: Terminal, index: int) -> Sequence[Yard]:
    """The yards that would share a yard's work without it."""
    rest = without(terminal.yards, index)
    alike = [yard for yard in rest if yard.kind == terminal.yards[index].kind]
    return alike or [yard for yard in rest if yard.kind == YardKind.INOUT] or rest


def _fix_splits(project: Project, yard: str) -> Project:
    """Write out the automatic split of every call that uses the yard."""
    splits = {
        index: {"yards": tuple(counts.items())}
        for index, call in enumerate(project.schedule.calls)
        if call.yards is None and (counts := counts_of(call, project.terminal))[yard]
    }
    return change_calls(project, splits)


def send_calls(project: Project, berth: str, heir: str) -> Project:
    """Move every call from one berth, which the terminal need not have, to another."""
    return replace(project, schedule=references.calls_moved(project.schedule, berth, heir))


def send_containers(project: Project, yard: str, heirs: Sequence[Yard]) -> Project:
    """Move the containers that calls list for one yard to others, by their shares."""
    shares = {heir.name: heir.share for heir in heirs}
    return replace(project, schedule=references.containers_moved(project.schedule, yard, shares))


def unknown_berths(project: Project) -> list[str]:
    """Those that the schedule uses and the terminal lacks."""
    return sorted({call.berth for call in project.schedule.calls} - set(project.terminal.berth_names))


def unknown_yards(project: Project) -> list[str]:
    """The yards that calls have containers for, but that the terminal lacks."""
    used = {name for call in project.schedule.calls for name, count in call.yards or () if count}
    return sorted(used - set(project.terminal.yard_names))
