"""Crews and calendar entries that are allowed, but that do not go with the rest of the terminal."""

from collections.abc import Iterator, Sequence
from datetime import date

from quayplan.core.i18n import _
from quayplan.core.instance.instance import instance_of
from quayplan.core.model.case import Case
from quayplan.core.model.crews import WEEKDAYS, CalendarEntry, Crews
from quayplan.core.model.terminal import Equipment, Shift, Terminal
from quayplan.core.project.input_findings import Finding, Severity


def crew_findings(case: Case) -> Iterator[Finding]:
    """Their tables are "crews", with a row for each shift, and "calendar". A field is such as `agv.most`."""
    terminal = case.terminal
    for index, shift in enumerate(terminal.shifts):
        for severity, field, text in _odd_crews(case, shift.crews, [shift]):
            yield Finding(severity, "crews", index, field, shift.name, text)
    for index, entry in enumerate(terminal.calendar):
        subject = _("Calendar line {number}").format(number=index + 1)
        shifts = [shift for shift in terminal.shifts if shift.name in (entry.shifts or (shift.name,))]
        for severity, field, text in _odd_crews(case, entry.crews, shifts):
            yield Finding(severity, "calendar", index, field, subject, text)
        if _is_overruled(terminal, index, shifts):
            text = _("Lower lines match all its days and shifts, so it has no effect. Move it down.")
            yield Finding(Severity.WARNING, "calendar", index, "days", subject, text)


def _odd_crews(
    case: Case, crews: Crews | None, shifts: Sequence[Shift]
) -> Iterator[tuple[Severity, str, str]]:
    terminal = case.terminal
    for kind in Equipment:
        crew, fleet = crews and crews[kind], terminal.equipment[kind].count
        if crew and crew.rostered > fleet:
            text = _(
                "{name}: {rostered} crews are rostered, but the fleet has {fleet}. The rest can never work."
            )
            yield (
                Severity.WARNING,
                f"{kind}.rostered",
                text.format(rostered=crew.rostered, fleet=fleet, name=terminal.label(kind)),
            )
    if crews and crews.yard_crane and (limit := crews.yard_crane.most) is not None:
        needs = {s.name: int(instance_of(case).landside_crews(s).sum()) for s in shifts}
        shift, needed = max(needs.items(), key=lambda item: item[1])
        if needed > limit:
            text = _("Landside work alone needs {needed} in the {shift} shift, but there are {limit}.")
            yield Severity.WARNING, "yard_crane.most", text.format(needed=needed, shift=shift, limit=limit)


def _is_overruled(terminal: Terminal, index: int, shifts: Sequence[Shift]) -> bool:
    later = terminal.calendar[index + 1 :]
    return all(
        any(_covers(entry, day, shift) for entry in later)
        for day in terminal.calendar[index].days
        for shift in shifts
    )


def _covers(entry: CalendarEntry, day: str, shift: Shift) -> bool:
    if day.lower() not in WEEKDAYS:
        return entry.matches(date.fromisoformat(day), shift.name)
    return day.lower() in map(str.lower, entry.days) and shift.name in (entry.shifts or (shift.name,))
