"""What the terminal and the schedule say of one period or call, read afresh from their fields."""

from datetime import datetime, timedelta

from quayplan.core.model.case import Case
from quayplan.core.model.crews import CalendarEntry, Crew
from quayplan.core.model.periods import Period
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment, Outage, Terminal, TimeModel

_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def hours(start: datetime, end: datetime) -> float:
    """The time between two moments; none if they are the wrong way round."""
    return max(0.0, (end - start).total_seconds() / 3600)


def window(terminal: Terminal, call: Call) -> tuple[datetime, datetime]:
    """The stay less its margins."""
    start = call.arrival + timedelta(minutes=terminal.start_margin_minutes)
    return start, call.departure - timedelta(minutes=terminal.finish_margin_minutes)


def has_begun(case: Case, moment: datetime) -> bool:
    """Whether a moment is before the re-planning time. What has happened is not judged."""
    return case.replan is not None and moment < case.replan.start


def has_handovers(terminal: Terminal) -> bool:
    """Whether cranes may change berth within a shift, which also makes the vehicles one pool."""
    return terminal.handover_minutes is not None and terminal.time_model == TimeModel.CLOCK


def rate(case: Case, kind: Equipment, period: Period) -> float:
    """One unit's moves in an hour of this period."""
    base = case.terminal.equipment[kind].moves_per_hour
    return base * (100 + case.capacity_percent) / 100 * period.shift.productivity


def landside(case: Case, yard: int, period: Period) -> float:
    """The yard cranes that trucks and trains keep busy."""
    moves = case.terminal.yards[yard].landside_moves_per_hour * period.shift.landside_factor
    return moves / rate(case, Equipment.YARD_CRANE, period)


def outages(terminal: Terminal, period: Period) -> list[Outage]:
    """Those that touch the period."""
    return [o for o in terminal.outages if o.start < period.end and o.end > period.start]


def in_service(terminal: Terminal, kind: Equipment, period: Period) -> int:
    """The fleet less its outages. A crane that two outages name is lost once."""
    out = [o for o in outages(terminal, period) if o.equipment == kind]
    lost = sum(o.units for o in out if o.crane is None) + len({o.crane for o in out} - {None})
    return max(0, terminal.equipment[kind].count - lost)


def calendar_entry(terminal: Terminal, period: Period) -> CalendarEntry | None:
    """The last entry that matches the period's shift and the day on which it starts."""
    found, day = None, period.start.date()
    for entry in terminal.calendar:
        on_day = any(
            name.lower() == _DAYS[day.weekday()] if name.isalpha() else day.fromisoformat(name) == day
            for name in entry.days
        )
        if on_day and (not entry.shifts or period.shift.name in entry.shifts):
            found = entry
    return found


def crew(terminal: Terminal, kind: Equipment, period: Period) -> Crew:
    """The calendar's crews of this kind, or else the shift's."""
    entry = calendar_entry(terminal, period)
    for crews in (entry.crews if entry else None, period.shift.crews):
        if crews is not None and (found := crews[kind]) is not None:
            return found
    return Crew()
