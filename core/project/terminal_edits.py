"""Edits of the terminal's general figures, fleets, shifts and outages."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import count
from typing import Any, TypeVar

from quayplan.core.errors import InputError
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.case import Case
from quayplan.core.model.periods import periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Outage, Shift
from quayplan.core.project.project import Project
from quayplan.core.project.references import rename_shift

T = TypeVar("T")
_LABELS = {"name", "currency"}


def change_terminal(project: Project, **changes: Any) -> Project:
    """A change to anything but its labels makes an assumed terminal the user's own."""
    terminal = replace(project.terminal, **changes)
    if terminal == project.terminal:
        return project
    if changes.keys() <= _LABELS:
        return relabel(project, lambda case: replace(case, terminal=replace(case.terminal, **changes)))
    return replace(project, terminal=replace(terminal, assumed=False))


def confirm_terminal(project: Project) -> Project:
    """Accept the assumed figures as they are. Plans that were made with them stay up to date."""
    assumed = project.terminal
    confirmed = replace(assumed, assumed=False)
    return relabel(
        project, lambda case: replace(case, terminal=confirmed) if case.terminal == assumed else case
    )


def relabel(project: Project, change: Callable[[Case], Case]) -> Project:
    """Make a change that alters no figure, in the inputs and in the plans, so that none goes out of date."""

    def carried(plan: Plan) -> Plan:
        return replace(plan, case=change(plan.case))

    case = change(project.case)
    return replace(
        project,
        terminal=case.terminal,
        schedule=case.schedule,
        pins=case.pins,
        replan=case.replan,
        plan=project.plan and carried(project.plan),
        kept=tuple(map(carried, project.kept)),
    )


def change_fleet(project: Project, index: int, **changes: Any) -> Project:
    """Set fields of a fleet. `index` counts in the order of `Equipment`."""
    fleets, kind = project.terminal.equipment, list(Equipment)[index]
    return change_terminal(project, equipment=replace(fleets, **{kind: replace(fleets[kind], **changes)}))


def use_even_shifts(project: Project, number: int) -> Project:
    """Two shifts of 12 hours or three of 8. Each has the factors of the old shift that it most overlaps."""
    day, evening, night = pgettext("shift", "Day"), pgettext("shift", "Evening"), pgettext("shift", "Night")
    names = {2: (day, night), 3: (day, evening, night)}[number]
    length, shifts = timedelta(days=1) / number, []
    for n, name in enumerate(names):
        start = datetime(2000, 1, 1, 6) + n * length
        old = _mostly_in(project.terminal.shifts, start, start + length)
        shifts.append(replace(old, name=name, start=start.time()))
    return change_terminal(project, shifts=tuple(shifts))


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
    """Cut the longest shift in two."""
    shifts = project.terminal.shifts
    longest = max(shifts, key=lambda shift: shift_minutes(shifts, shift))
    start = time(*divmod((_minute(longest.start) + shift_minutes(shifts, longest) // 2) % 1440, 60))
    name = next(unused_names(_("Shift {number}"), [shift.name for shift in shifts], len(shifts) + 1))
    return change_terminal(project, shifts=(*shifts, replace(longest, name=name, start=start)))


def change_shift(project: Project, index: int, **changes: Any) -> Project:
    """Set fields of a shift. Raises `InputError` if two shifts would start together."""
    old = project.terminal.shifts[index]
    if (name := changes.pop("name", old.name)) != old.name:
        project = relabel(project, lambda case: rename_shift(case, old.start, name))
    shifts = changed_at(project.terminal.shifts, index, changes)
    if len({shift.start for shift in shifts}) < len(shifts):
        raise InputError(_("Another shift already starts at this time."))
    return change_terminal(project, shifts=shifts)


def remove_shift(project: Project, index: int) -> Project:
    """Drop a shift, so that the one before it runs on. The last one left is refused."""
    if len(project.terminal.shifts) == 1:
        raise InputError(_("A terminal needs at least one shift."))
    return change_terminal(project, shifts=without(project.terminal.shifts, index))


def add_outage(project: Project, today: date) -> Project:
    """One quay crane out for the first shift of the schedule."""
    start = min((call.arrival for call in project.schedule.calls), default=datetime.combine(today, time(12)))
    period = periods_between(project.terminal.shifts, start, start + timedelta(minutes=1))[0]
    outage = Outage(Equipment.QUAY_CRANE, 1, period.start, period.end)
    return change_terminal(project, outages=(*project.terminal.outages, outage))


def change_outage(project: Project, index: int, **changes: Any) -> Project:
    """A start that is moved past the end takes the end along."""
    if changes.get("equipment", Equipment.YARD_CRANE) != Equipment.YARD_CRANE:
        changes.setdefault("group", None)
    outage = project.terminal.outages[index]
    if changes.get("start", outage.start) >= outage.end:
        changes.setdefault("end", changes["start"] + (outage.end - outage.start))
    return change_terminal(project, outages=changed_at(project.terminal.outages, index, changes))


def remove_outage(project: Project, index: int) -> Project:
    """Make the units of one outage available again."""
    return change_terminal(project, outages=without(project.terminal.outages, index))


def changed_at(items: tuple[Any, ...], index: int, changes: dict[str, Any]) -> tuple[Any, ...]:
    """The records, with fields of the one at `index` replaced."""
    return (*items[:index], replace(items[index], **changes), *items[index + 1 :])


def without(items: tuple[T, ...], index: int) -> tuple[T, ...]:
    """The items, less the one at `index`."""
    return items[:index] + items[index + 1 :]


def moved(items: tuple[T, ...], index: int, target: int) -> tuple[T, ...]:
    """The items with one of them moved, so that it ends up at `target`."""
    rest = without(items, index)
    return (*rest[:target], items[index], *rest[target:])


def unused_names(pattern: str, taken: Collection[str], first: int = 1) -> Iterator[str]:
    """The pattern with its `{number}` counted up, skipping the names that are taken."""
    names = (pattern.replace("{number}", str(number)) for number in count(first))
    return (name for name in names if name not in taken)


def require_free(name: str, taken: Collection[str]) -> None:
    """Raise `InputError` if the name is in use."""
    if name in taken:
        raise InputError(_("The name “{name}” is already in use.").format(name=name))
