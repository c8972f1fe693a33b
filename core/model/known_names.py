"""The check that a terminal's lists refer only to yards, groups, shifts, cranes and berths that it has."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from quayplan.core.errors import InputError
from quayplan.core.i18n import _

if TYPE_CHECKING:
    from quayplan.core.model.terminal import Terminal


def require_known_names(terminal: Terminal) -> None:
    """Raise `InputError` for the first reference that leads nowhere."""
    for problems in (_of_groups, _of_calendar, _of_cranes):
        for problem in problems(terminal):
            raise InputError(problem)


def _of_groups(terminal: Terminal) -> Iterator[str]:
    for group in terminal.yard_crane_groups:
        for yard in group.yards:
            if yard not in terminal.yard_names:
                text = _("Group “{group}” names yard “{yard}”, which the terminal does not have.")
                yield text.format(group=group.name, yard=yard)
    groups = {None, *(group.name for group in terminal.yard_crane_groups)}
    for outage in terminal.outages:
        if outage.group not in groups:
            text = _("An outage names group “{group}”, which the terminal does not have.")
            yield text.format(group=outage.group)


def _of_calendar(terminal: Terminal) -> Iterator[str]:
    shifts = {shift.name for shift in terminal.shifts}
    for number, entry in enumerate(terminal.calendar):
        for name in sorted(set(entry.shifts or ()) - shifts):
            yield f"calendar[{number}].shifts: " + _("The terminal has no shift “{name}”.").format(name=name)


def _of_cranes(terminal: Terminal) -> Iterator[str]:
    listed, count = len(terminal.quay_cranes), terminal.equipment.quay_crane.count
    if listed and listed != count:
        text = _("quay_cranes lists {listed}, but the fleet's count is {count}.")
        yield text.format(listed=listed, count=count)
    reaches = dict(zip(terminal.crane_names, terminal.crane_reaches, strict=True))
    for number, outage in enumerate(terminal.outages):
        if outage.crane is None:
            continue
        if outage.crane not in reaches:
            text = _("The terminal has no quay crane “{name}”.")
            yield f"outages[{number}].crane: " + text.format(name=outage.crane)
        elif outage.stuck_at not in (None, *(terminal.berth_names[b] for b in reaches[outage.crane])):
            text = _("Crane {name} does not reach a berth called “{berth}”.")
            yield f"outages[{number}].stuck_at: " + text.format(name=outage.crane, berth=outage.stuck_at)
