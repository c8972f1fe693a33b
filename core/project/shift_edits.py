"""Edits of the shifts. The calendar follows one that is renamed, cut in two or removed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from typing import Any

from quayplan.core.errors import InputError
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.case import Case
from quayplan.core.model.crews import CalendarEntry
from quayplan.core.model.periods import periods_between
from quayplan.core.model.terminal import Shift, Terminal
from quayplan.core.project.project import Project
from quayplan.core.project.terminal_edits import change_terminal, relabel, unused_names, without


def use_even_shifts(project: Project, number: int) -> Project:
    """Two shifts of 12 hours or three of 8. Each takes after the old shift that it most overlaps."""
    day, evening, night = pgettext("shift", "Day"), pgettext("shift", "Evening"), pgettext("shift", "Night")
    names = {2: (day, night), 3: (day, evening, night)}[number]
    length = timedelta(days=1) / number
    starts = [datetime(2000, 1, 1, 6) + n * length for n in range(number)]
    olds = [_mostly_in(project.terminal.shifts, start, start + length) for start in starts]
    shifts = [
        replace(old, name=name, start=at.time()) for old, name, at in zip(olds, names, starts, strict=True)
    ]
    return _with_shifts(project, shifts, olds)


def _mostly_in(shifts: tuple[Shift, ...], start: datetime, end: datetime) -> Shift:
    periods = periods_between(shifts, start, end)
    return max(periods, key=lambda period: min(period.end, end) - max(period.start, start)).shift


def shift_minutes(shifts: tuple[Shift, ...], shift: Shift) -> int:
    """How long a shift lasts: until the next one starts."""
    gaps = ((_minute(other.start) - _minute(shift.start)) % 1440 for other in shifts)
    return min((gap for gap in gaps if gap), default=1440)


def _minute(clock: time) -> int:
    return clock.hour * 60 + clock.minute


def add_shift(project: Project) -> Project:
    """Cut the longest shift in two. Both halves have its pay and its crews."""
    shifts = project.terminal.shifts
    longest = max(shifts, key=lambda shift: shift_minutes(shifts, shift))
    start = time(*divmod((_minute(longest.start) + shift_minutes(shifts, longest) // 2) % 1440, 60))
    name = next(unused_names(_("Shift {number}"), [shift.name for shift in shifts], len(shifts) + 1))
    return _with_shifts(project, (*shifts, replace(longest, name=name, start=start)), (*shifts, longest))


def change_shift(project: Project, index: int, **changes: Any) -> Project:
    """Set fields of a shift. Raises `InputError` if two shifts would start together."""
    return change_shifts(project, {index: changes})


def change_shifts(project: Project, changes: Mapping[int, Mapping[str, Any]]) -> Project:
    """Set fields of several shifts at once, so that they may take each other's names and times."""
    olds = project.terminal.shifts
    shifts = tuple(replace(old, **changes.get(n, {})) for n, old in enumerate(olds))
    if len({shift.start for shift in shifts}) < len(shifts):
        raise InputError(_("Another shift already starts at this time."))
    names = {old.start: new.name for old, new in zip(olds, shifts, strict=True) if new.name != old.name}
    if names:
        if _renamed(project.terminal, names) is None:
            raise InputError(_("The calendar could not tell two shifts of this name apart."))
        project = relabel(project, lambda case: _rename_in(case, names))
    return change_terminal(project, shifts=shifts)


def remove_shift(project: Project, index: int) -> Project:
    """Drop a shift, so that the one before it runs on, and the calendar's entries that are for it alone."""
    rest = without(project.terminal.shifts, index)
    if not rest:
        raise InputError(_("A terminal needs at least one shift."))
    return _with_shifts(project, rest, rest)


def _with_shifts(project: Project, shifts: Sequence[Shift], olds: Sequence[Shift]) -> Project:
    calendar = _following(project.terminal.calendar, shifts, olds)
    return change_terminal(project, shifts=tuple(shifts), calendar=calendar)


def _following(
    calendar: Sequence[CalendarEntry], shifts: Sequence[Shift], olds: Sequence[Shift]
) -> tuple[CalendarEntry, ...]:
    """The calendar for these shifts, each of which takes after one of `olds`."""
    entries, renames = [], [(old.name, new.name) for old, new in zip(olds, shifts, strict=True)]
    for entry in calendar:
        heirs = (new for name in entry.shifts or () for old, new in renames if old == name)
        if not entry.shifts:
            entries.append(entry)
        elif names := tuple(dict.fromkeys(heirs)):
            entries.append(replace(entry, shifts=names))
    return tuple(entries)


def _rename_in(case: Case, names: Mapping[time, str]) -> Case:
    return replace(case, terminal=_renamed(case.terminal, names) or case.terminal)


def _renamed(terminal: Terminal, names: Mapping[time, str]) -> Terminal | None:
    """By the shifts' starts, since two may share a name. `None` if that would widen a calendar entry."""
    shifts = tuple(replace(shift, name=names.get(shift.start, shift.name)) for shift in terminal.shifts)
    calendar = _following(terminal.calendar, shifts, terminal.shifts)
    for before, after in zip(terminal.calendar, calendar, strict=True):
        for old, new in zip(terminal.shifts, shifts, strict=True):
            if (old.name in (before.shifts or ())) != (new.name in (after.shifts or ())):
                return None
    return replace(terminal, shifts=shifts, calendar=calendar)
