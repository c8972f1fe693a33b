"""Edits of the quay cranes' names and reach. Outages and the names that have been told follow them."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, islice

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.instance.fleet_size import next_crane_names
from quayplan.core.model.terminal import Outage, Terminal
from quayplan.core.model.validation import require_name
from quayplan.core.project.project import Project
from quayplan.core.project.rail_references import crane_list, rename_cranes, rename_told, work_renamed
from quayplan.core.project.terminal_edits import change_terminal, relabel, require_free, without


def add_crane(project: Project) -> Project:
    """One more crane at the end of the rail, with the reach of the last."""
    terminal = project.terminal
    names = (*terminal.crane_names, next(next_crane_names(terminal.crane_names)))
    like = terminal.crane_reaches[-1:] or (range(len(terminal.berths)),)
    return _with_cranes(project, names, terminal.crane_reaches + like, terminal.outages)


def remove_crane(project: Project, index: int) -> Project:
    """The fleet is one smaller, and the crane's outages go with it."""
    terminal = project.terminal
    outages = tuple(outage for outage in terminal.outages if outage.crane != terminal.crane_names[index])
    return _with_cranes(
        project, without(terminal.crane_names, index), without(terminal.crane_reaches, index), outages
    )


def name_cranes(project: Project, first: str) -> Project:
    """Name every crane in order, counting on from the first name: QC101, QC102 and so on."""
    require_name(first)
    if not any(character in "0123456789" for character in first):
        first += "1"
    names = islice(chain([first], next_crane_names([first])), len(project.terminal.crane_names))
    return change_cranes(project, {n: {"name": name} for n, name in enumerate(names)})


def change_cranes(project: Project, changes: Mapping[int, Mapping[str, str]]) -> Project:
    """Set `name`, `first_berth` or `last_berth` of cranes, by their places on the rail, all at once.

    Cranes cannot pass each other, so the ends of reach that are not given move along as far as they must.
    """
    project = _renamed(project, {n: fields["name"] for n, fields in changes.items() if "name" in fields})
    terminal = project.terminal
    firsts, lasts = (
        {n: _berth_number(terminal, fields[end]) for n, fields in changes.items() if end in fields}
        for end in ("first_berth", "last_berth")
    )
    reaches = tuple(_pushed(terminal, n, firsts, lasts) for n in range(len(terminal.crane_names)))
    if reaches == terminal.crane_reaches:
        return project
    for outage in terminal.outages:
        if outage.crane and outage.stuck_at:
            reach = reaches[terminal.crane_names.index(outage.crane)]
            if terminal.berth_names.index(outage.stuck_at) not in reach:
                text = _("An outage has crane {name} stuck at {berth}, so it must reach that berth.")
                raise InputError(text.format(name=outage.crane, berth=outage.stuck_at))
    return _with_cranes(project, terminal.crane_names, reaches, terminal.outages)


def _berth_number(terminal: Terminal, name: str) -> int:
    if name not in terminal.berth_names:
        raise InputError(_("The terminal has no berth “{name}”.").format(name=name))
    return terminal.berth_names.index(name)


def _pushed(terminal: Terminal, n: int, firsts: Mapping[int, int], lasts: Mapping[int, int]) -> range:
    """Crane `n`'s reach, changed as little as the given ends of it and of the other cranes allow."""
    end, old = len(terminal.berths) - 1, terminal.crane_reaches[n]
    least_first = max((b for m, b in firsts.items() if m <= n), default=0)
    most_last = min((b for m, b in lasts.items() if m >= n), default=end)
    most_first = min([most_last, *(b for m, b in firsts.items() if m >= n)])
    least_last = max([least_first, *(b for m, b in lasts.items() if m <= n)])
    if least_first > most_first or least_last > most_last:
        text = _(
            "The reach of crane {name} does not fit. List the cranes in their order along the rail, "
            "each from its first berth to its last."
        )
        raise InputError(text.format(name=terminal.crane_names[n]))
    return range(min(max(old[0], least_first), most_first), min(max(old[-1], least_last), most_last) + 1)


def _renamed(project: Project, typed: Mapping[int, str]) -> Project:
    old = project.terminal.crane_names
    names = {old[n]: name for n, name in typed.items() if name != old[n]}
    taken = set(old) - names.keys()
    for name in names.values():
        require_name(name)
        require_free(name, taken)
        taken.add(name)
    if not names:
        return project
    project = replace(project, past=replace(project.past, ships=work_renamed(project.past.ships, names)))
    return relabel(project, lambda case: rename_cranes(case, names), lambda plan: rename_told(plan, names))


def _with_cranes(
    project: Project, names: tuple[str, ...], reaches: tuple[range, ...], outages: tuple[Outage, ...]
) -> Project:
    terminal = project.terminal
    fleets = replace(terminal.equipment, quay_crane=replace(terminal.equipment.quay_crane, count=len(names)))
    cranes = crane_list(names, reaches, terminal.berth_names)
    return change_terminal(project, equipment=fleets, quay_cranes=cranes, outages=outages)
