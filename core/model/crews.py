"""Crews, and the calendar that changes them on some days. Field names are those of the terminal file."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cached_property

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.validation import require_range, require_wall_clock

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


@dataclass(frozen=True)
class Crew:
    """The crews for one kind of equipment in one shift. Each mans one unit."""

    rostered: int = 0  # paid whether they work or not
    most: int | None = None  # that can be had

    def __post_init__(self) -> None:
        require_range("most", self.most, 0, MAX_UNITS)
        require_range("rostered", self.rostered, 0, MAX_UNITS)
        if self.most is not None and self.rostered > self.most:
            message = _("rostered must not be above most: {rostered} is more than {most}.")
            raise InputError(message.format(rostered=self.rostered, most=self.most))


@dataclass(frozen=True)
class Crews:
    """A `Crew` for those kinds of equipment that have one. Index it by `Equipment`."""

    quay_crane: Crew | None = None
    agv: Crew | None = None
    yard_crane: Crew | None = None

    def __getitem__(self, kind: str) -> Crew | None:
        return getattr(self, kind)


@dataclass(frozen=True)
class CalendarEntry:
    """Other pay or other crews on some days."""

    days: tuple[str, ...]  # of `WEEKDAYS`, or dates as 2026-10-03
    shifts: tuple[str, ...] | None = None  # their names; `None` for all
    cost_factor: float = 1.0  # multiplies the shift's
    crews: Crews | None = None  # replaces the shift's, kind by kind

    def __post_init__(self) -> None:
        if not self._days:
            raise InputError(_("{field}: at least one is needed.").format(field="days"))
        if self.shifts == ():
            raise InputError(_("{field}: at least one is needed.").format(field="shifts"))
        require_range("cost_factor", self.cost_factor, 0, 1000)

    def matches(self, day: date, shift: str) -> bool:
        """Whether the entry speaks of the shift of this name that starts on this day."""
        return (day in self._days or day.weekday() in self._days) and shift in (self.shifts or (shift,))

    @cached_property
    def _days(self) -> frozenset[date | int]:
        return frozenset(map(_day, self.days))


def _day(text: str) -> date | int:
    if text.lower() in WEEKDAYS:
        return WEEKDAYS.index(text.lower())
    try:
        day = date.fromisoformat(text)
    except ValueError:
        message = _("days: “{day}” is neither one of {weekdays} nor a date such as 2026-10-03.")
        raise InputError(message.format(day=text, weekdays=", ".join(WEEKDAYS))) from None
    require_wall_clock("days", datetime.combine(day, time()))
    return day
