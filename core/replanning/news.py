"""The news that a planner notes: a ship's delay, with the ships that it runs into, and a breakdown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from quayplan.core import text
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.periods import periods_between
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment, Outage, Terminal
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_calls

_CHANGE_OF_SHIPS = timedelta(hours=1)  # at a berth, unless the schedule had left less
_MOST_BERTHS_OFFERED = 2

Changes = dict[int, dict[str, datetime | str]]  # fields of calls, by index


@dataclass(frozen=True)
class WayOut:
    """An offer that ends a clash at a berth."""

    text: str
    changes: Changes

    def applied(self, project: Project) -> Project:
        """The project with the offer taken."""
        return change_calls(project, self.changes)


@dataclass(frozen=True)
class Clash:
    """Two ships that a delay has brought to one berth at the same time."""

    text: str
    ways_out: tuple[WayOut, ...]


def with_arrival(project: Project, call: int, arrival: datetime) -> Project:
    """The ship berths at another time, and stays as long as it was to."""
    return change_calls(project, {call: _times(project.schedule.calls[call], arrival)})


def clash_of(before: Project, after: Project, call: int, now: datetime) -> Clash | None:
    """The first ship that `call` runs into by the edit from `before` to `after`, with what can be done.

    Ships that overlapped before, or as the terminal published them, may go on doing so for as long.
    """
    quay = _Quay(before, after)
    others = [other for other in quay.neighbours(call) if quay.runs_into(call, quay.calls[call], other)]
    if not others:
        return None
    delayed = quay.calls[call]
    other = quay.calls[others[0]]
    message = _("{vessel} now runs into {other} at berth {berth}, from {start} to {end}.").format(
        vessel=delayed.label,
        other=other.label,
        berth=delayed.berth,
        start=text.day_and_time(max(delayed.arrival, other.arrival)),
        end=text.day_and_time(min(delayed.departure, other.departure)),
    )
    ways = []
    if other.arrival > now:
        ways += [quay.put_off(others[0], behind=call), *quay.moves(others[0])]
    if delayed.arrival > now and other.arrival <= delayed.arrival:  # the other ship is there first
        ways += [quay.put_off(call, behind=others[0]), *quay.moves(call)]
    return Clash(message, tuple(ways))


def waits_in_vain(calls: Sequence[Call], updated: Sequence[Call | None], call: int) -> bool:
    """Whether a call was put off behind ships that a download has now taken out of its way.

    `updated` has each of `calls` after that download, or None if it is gone.
    """
    waiting = calls[call]
    published = waiting.original
    stay = updated[call]
    if published is None or stay is None or stay.original is None or waiting.arrival <= published.arrival:
        return False
    is_in_the_way = []
    for ahead, ahead_now in zip(calls, updated, strict=True):
        allowed = _overlap(ahead.original or ahead, published)
        follows_it = ahead.arrival < waiting.arrival <= ahead.departure + _CHANGE_OF_SHIPS
        if ahead.berth == waiting.berth and follows_it and _holds_up(ahead, published, allowed):
            is_in_the_way.append(ahead_now is not None and _holds_up(ahead_now, stay.original, allowed))
    return bool(is_in_the_way) and not any(is_in_the_way)


def _holds_up(ahead: Call, call: Call, allowed: timedelta) -> bool:
    """Whether a ship is still at the berth when another is due there, by more than they may overlap."""
    return ahead.berth == call.berth and ahead.departure - call.arrival > allowed


class _Quay:
    """The calls after an edit, and how far any two of them may overlap."""

    def __init__(self, before: Project, after: Project) -> None:
        self.calls = after.case.calls  # at the times for which they are planned
        self._terminal = after.terminal
        self._before = before.case.calls

    def neighbours(self, call: int) -> list[int]:
        """The other calls at its berth, in order of arrival."""
        berth = self.calls[call].berth
        others = (p for p, other in enumerate(self.calls) if other.berth == berth and p != call)
        return sorted(others, key=lambda p: self.calls[p].arrival)

    def runs_into(self, call: int, stay: Call, other: int) -> bool:
        """Whether `call`, with the times of `stay`, overlaps `other` for longer than it may."""
        return _overlap(stay, self.calls[other]) > self._allowed(call, other)

    def put_off(self, call: int, behind: int) -> WayOut:
        """`call` waits for the berth, and so does each later ship that it then runs into."""
        stays = {behind: self.calls[behind]}
        stays[call] = self._waiting(call, behind, stays[behind])
        first = min(self.calls[call].arrival, self.calls[behind].arrival)
        for later in self.neighbours(call):
            if later in stays or self.calls[later].arrival < first:
                continue
            stay = self.calls[later]
            for ahead, ahead_stay in stays.items():
                if _overlap(ahead_stay, stay) > self._allowed(ahead, later):
                    stay = self._waiting(later, ahead, ahead_stay)
            if stay is not self.calls[later]:
                stays[later] = stay
        del stays[behind]
        caption = _("Put {vessel} off to {time}").format(
            vessel=self.calls[call].label, time=text.day_and_time(stays[call].arrival)
        )
        if more := len(stays) - 1:
            message = ngettext(
                "{offer}, and {count} ship after it", "{offer}, and {count} ships after it", more
            )
            caption = message.format(offer=caption, count=more)
        return WayOut(caption, {p: _times(self.calls[p], stay.arrival) for p, stay in stays.items()})

    def moves(self, call: int) -> Iterator[WayOut]:
        """To the nearest berths that are free for its whole stay, and at which cranes can work."""
        ship = self.calls[call]
        terminal = self._terminal
        taken = {other.berth for other in self.calls if _shared_time(ship, other)}
        reaches = terminal.reaches_between(ship.arrival, ship.departure)
        free = [
            b
            for b, berth in enumerate(terminal.berths)
            if berth.name not in taken and berth.max_cranes != 0 and any(b in reach for reach in reaches)
        ]
        home = terminal.berth_names.index(ship.berth) if ship.berth in terminal.berth_names else 0
        for b in sorted(free, key=lambda b: abs(b - home))[:_MOST_BERTHS_OFFERED]:
            berth = terminal.berth_names[b]
            caption = _("Move {vessel} to berth {berth}").format(vessel=ship.label, berth=berth)
            yield WayOut(caption, {call: {"berth": berth}})

    def _allowed(self, first: int, second: int) -> timedelta:
        a = self._before[first]
        b = self._before[second]
        return max(_overlap(a, b), _overlap(a.original or a, b.original or b))

    def _waiting(self, call: int, ahead: int, ahead_stay: Call) -> Call:
        """`call` with its stay behind that of the ship ahead."""
        gap = self._before[call].arrival - self._before[ahead].departure
        if allowed := self._allowed(call, ahead):
            arrival = ahead_stay.departure - allowed
        else:
            arrival = ahead_stay.departure + (
                gap if timedelta() <= gap < _CHANGE_OF_SHIPS else _CHANGE_OF_SHIPS
            )
        ship = self.calls[call]
        return replace(ship, arrival=arrival, departure=arrival + (ship.departure - ship.arrival))


def _times(call: Call, arrival: datetime) -> dict[str, datetime | str]:
    return {"arrival": arrival, "departure": arrival + (call.departure - call.arrival)}


def _shared_time(a: Call, b: Call) -> timedelta:
    return max(timedelta(), min(a.departure, b.departure) - max(a.arrival, b.arrival))


def _overlap(a: Call, b: Call) -> timedelta:
    return _shared_time(a, b) if a.berth == b.berth else timedelta()


def breakdown(
    terminal: Terminal, kind: Equipment, now: datetime, *, crane: str | None = None, group: str | None = None
) -> Outage:
    """One unit that is out from `now`. Unless the planner knows better, it is back after the next shift."""
    next_shift = periods_between(terminal.shifts, now, now + timedelta(days=2))[1]
    return Outage(kind, 1, now, next_shift.end, group, crane)


def with_outage(project: Project, outage: Outage | None, instead_of: int | None = None) -> Project:
    """Add an outage, or put it in the place of the one with that index. `None` removes that one."""
    outages = list(project.terminal.outages)
    place = slice(len(outages), None) if instead_of is None else slice(instead_of, instead_of + 1)
    outages[place] = [outage] if outage else []
    return replace(project, terminal=replace(project.terminal, outages=tuple(outages)))
