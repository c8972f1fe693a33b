"""Dated shifts."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

from quayplan.core import text
from quayplan.core.model.terminal import Shift


@dataclass(frozen=True)
class Period:
    """One shift on one date: a row of the allocation."""

    start: datetime
    end: datetime
    shift: Shift

    @property
    def hours(self) -> float:
        """Its length, before the shift's productivity."""
        return (self.end - self.start) / timedelta(hours=1)

    @property
    def label(self) -> str:
        """Its day and shift, as the user reads them."""
        return f"{text.day(self.start)} {self.shift.name}"


def periods_between(shifts: tuple[Shift, ...], start: datetime, end: datetime) -> tuple[Period, ...]:
    """Every period that the half-open interval from `start` to `end` touches."""
    ordered = sorted(shifts, key=lambda shift: shift.start)
    days = (start.date() + timedelta(days=n) for n in range(-1, (end.date() - start.date()).days + 2))
    starts = [(datetime.combine(day, shift.start), shift) for day in days for shift in ordered]
    return tuple(
        Period(begins, ends, shift)
        for (begins, shift), (ends, _next) in pairwise(starts)
        if begins < end and start < ends
    )


def period_holding(shifts: tuple[Shift, ...], moment: datetime) -> Period:
    """The period that is under way at a moment, or that starts then."""
    return periods_between(shifts, moment, moment + timedelta.resolution)[0]
