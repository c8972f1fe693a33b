"""What the terminal and the schedule say of one period or call, read afresh from their fields."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import accumulate

from quayplan.core.model.case import Case
from quayplan.core.model.crews import CalendarEntry, Crew
from quayplan.core.model.derived import derived
from quayplan.core.model.periods import Period
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment, Outage, Terminal, TimeModel, Vessel
from quayplan.core.text import plain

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


def vessel(terminal: Terminal, call: Call) -> Vessel | None:
    """What the terminal remembers of the call's ship."""
    return _vessels_by_name(terminal).get(plain(call.vessel))


@derived
def _vessels_by_name(terminal: Terminal) -> dict[str, Vessel]:
    return {plain(each.name): each for each in terminal.vessels}


def most_cranes(terminal: Terminal, call: Call) -> int | None:
    """The call's own limit, or else the vessel's, or else the lower of the terminal's and its length's."""
    if call.max_cranes is not None:
        return call.max_cranes
    remembered = vessel(terminal, call)
    if remembered is not None and remembered.max_cranes is not None:
        return remembered.max_cranes
    limits = [n for n in (terminal.max_cranes_per_vessel, call.cranes_by_length) if n is not None]
    return min(limits, default=None)


def landside(case: Case, yard: int, period: Period) -> float:
    """The yard cranes that trucks and trains keep busy."""
    moves = case.terminal.yards[yard].landside_moves_per_hour * period.shift.landside_factor
    return moves / rate(case, Equipment.YARD_CRANE, period)


def is_running(case: Case, period: Period) -> bool:
    """Whether a shift is under way at the re-planning time."""
    return case.replan is not None and period.start < case.replan.start < period.end


def from_now(case: Case, period: Period, minute: datetime) -> Period:
    """The part of a running shift whose outages hold in a minute: from the re-planning time to its end."""
    assert case.replan is not None
    end = max(minute, case.replan.start).replace(second=0, microsecond=0) + timedelta(minutes=1)
    return replace(period, start=case.replan.start, end=end)


def outages(terminal: Terminal, period: Period) -> list[Outage]:
    """Those that touch the period."""
    in_order, latest_ends = _outages_in_order(terminal)
    first = bisect_right(latest_ends, period.start)
    stop = bisect_left(in_order, period.end, key=lambda outage: outage.start)
    return [outage for outage in in_order[first:stop] if outage.end > period.start]


@derived
def _outages_in_order(terminal: Terminal) -> tuple[list[Outage], list[datetime]]:
    """The outages by their start, and for each the latest end among those up to it."""
    in_order = sorted(terminal.outages, key=lambda outage: outage.start)
    return in_order, list(accumulate((outage.end for outage in in_order), max))


def in_service(terminal: Terminal, kind: Equipment, period: Period) -> int:
    """The fleet less its outages. A crane that two outages name is lost once."""
    out = [o for o in outages(terminal, period) if o.equipment == kind]
    lost = sum(o.units for o in out if o.crane is None) + len({o.crane for o in out} - {None})
    return max(0, terminal.equipment[kind].count - lost)


def calendar_entry(terminal: Terminal, period: Period) -> CalendarEntry | None:
    """The last entry that matches the period's shift and the day on which it starts."""
    day = period.start.date()
    by_day = _calendar_by_day(terminal)
    for number in sorted([*by_day.get(day, ()), *by_day.get(_DAYS[day.weekday()], ())], reverse=True):
        entry = terminal.calendar[number]
        if not entry.shifts or period.shift.name in entry.shifts:
            return entry
    return None


@derived
def _calendar_by_day(terminal: Terminal) -> dict[date | str, list[int]]:
    """The numbers of the entries that name each date or day of the week."""
    found = defaultdict(list)
    for number, entry in enumerate(terminal.calendar):
        for name in entry.days:
            found[name.lower() if name.isalpha() else date.fromisoformat(name)].append(number)
    return found


def crew(terminal: Terminal, kind: Equipment, period: Period) -> Crew:
    """The calendar's crews of this kind, or else the shift's."""
    entry = calendar_entry(terminal, period)
    for crews in (entry.crews if entry else None, period.shift.crews):
        if crews is not None and (found := crews[kind]) is not None:
            return found
    return Crew()
