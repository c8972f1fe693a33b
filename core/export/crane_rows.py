"""The part of a shift sheet that has a line for each quay crane, with its ships and times in order."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from quayplan.core import text
from quayplan.core.cranes.work import Downtime, Spell, Transit, crane_work
from quayplan.core.export import page, style
from quayplan.core.export.notes import berth_label
from quayplan.core.export.page import Row
from quayplan.core.export.style import Cell, Style
from quayplan.core.export.visits import is_over
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Lineup

_NAME = replace(style.TOTAL, size=14, align="center")
_CONTINUED = replace(_NAME, size=9, bold=False, colour=style.GREY)
_MOVED = replace(_NAME, fill=page.CHANGED.fill)
_ENTRY = replace(style.BODY, size=13, bold=True)
_IDLE = replace(_ENTRY, bold=False, colour=style.GREY)
_OUT = replace(style.WARNING, size=11, bold=True)
_ENTRIES_IN_A_ROW = 2
_TIME_SPAN = 4
_WORTH_TELLING = timedelta(hours=1)  # a shorter wait for the end of the shift is no standby


def crane_list(names: Sequence[str]) -> str:
    """Cranes by name. Those that have only numbers must not be read as counts."""
    listed = ", ".join(names)
    return _("QC {number}").format(number=listed) if names and all(map(str.isdigit, names)) else listed


@dataclass(frozen=True)
class _Entry:
    """One thing that a crane does, with its hours unless it lasts the shift."""

    hours: str
    what: str
    look: Style


class CraneRows:
    """`t` is the index of a period."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        case = plan.case
        work = crane_work(plan)
        self._events: dict[tuple[int, str], list[Spell | Transit]] = defaultdict(list)
        events: list[Spell | Transit] = [*work.transits, *work.spells]
        for event in sorted(events, key=lambda event: event.start):
            self._events[case.period_at(event.start), event.crane].append(event)
            if isinstance(event, Transit) and event.from_crane:
                self._events[case.period_at(event.start), event.from_crane].append(event)
        self._starts = {lineup.time: dict(enumerate(lineup.berths)) for lineup in work.lineups}
        self._first_berths = _first_berths(plan, work.lineups)
        self._old_berths = _first_berths(plan, case.replan.old_lineups if case.replan else ())
        widest = max(
            (style.text_width(crane_list([name]), _NAME) for name in case.terminal.crane_names), default=0
        )
        self._name_span = 2 if widest < 2.4 * page.COLUMN_WIDTH else 4

    def starting_at(self, t: int, berth: int) -> set[str]:
        """The cranes that the gangs man which start the shift at a berth."""
        cranes = set(self._starts.get(self._plan.periods[t].start, {}).get(berth, ()))
        for crane in tuple(cranes):
            cranes |= {event.crane for event in self._events.get((t, crane), ())}
        return cranes

    def moved(self, t: int) -> list[str]:
        """The cranes that a re-plan has put at another berth than the last sheet did, or newly manned."""
        old = self._old_berths.get(t)
        if old is None or is_over(self._plan.case, t):
            return []
        berths = self._first_berths[t]
        return [
            name
            for name in self._plan.case.terminal.crane_names
            if name in berths and old.get(name) != berths[name]
        ]

    def rows(self, t: int, ship_fills: Mapping[int, str]) -> Iterator[Row]:
        """In order along the rail. Cranes that have no gang share one line at the end."""
        period = self._plan.periods[t]
        outages = [
            out for out in crane_work(self._plan).outages if out.start < period.end and period.start < out.end
        ]
        moved = self.moved(t)
        unmanned = []
        for name in self._plan.case.terminal.crane_names:
            entries = [_outage_entry(outage) for outage in outages if outage.crane == name]
            entries += self._entries(t, name, ship_fills)
            if entries:
                yield from self._line(Cell(crane_list([name]), _MOVED if name in moved else _NAME), entries)
            else:
                unmanned.append(name)
        if unmanned:
            yield page.across(
                _("Not manned: {cranes}").format(cranes=in_runs(self._plan, unmanned)), page.SMALL
            )

    def _entries(self, t: int, crane: str, ship_fills: Mapping[int, str]) -> Iterator[_Entry]:
        """A change of berth is told with the ship that it leads to, or by itself if it leads to none."""
        events = self._events.get((t, crane), [])
        if not events and crane in self._first_berths[t]:
            berth = self._plan.case.terminal.berth_names[self._first_berths[t][crane]]
            is_past = is_over(self._plan.case, t)
            yield _Entry("", berth if is_past else _("Standby at {berth}").format(berth=berth), _IDLE)
        entries = []
        for before, event, after in zip([None, *events], events, [*events[1:], None], strict=False):
            if isinstance(event, Spell):
                entries.append(self._work(event, before, replace(_ENTRY, fill=ship_fills[event.call])))
            elif event.crane != crane:
                words = _("Gang to {crane} at {berth}").format(
                    crane=crane_list([event.crane]), berth=event.to_berth
                )
                entries.append(_Entry(text.clock(event.start), words, _IDLE))
            elif event.from_crane:
                words = _("Gang from {crane}").format(crane=crane_list([event.from_crane]))
                entries.append(_Entry(text.clock(event.start), words, _IDLE))
            elif not isinstance(after, Spell):
                entries.append(_Entry(_hours(event.start, event.end), f"→ {event.to_berth}", _IDLE))
        yield from entries
        end = self._plan.periods[t].end
        has_room = len(entries) % _ENTRIES_IN_A_ROW
        if has_room and events[-1].crane == crane and end - events[-1].end >= _WORTH_TELLING:
            yield _Entry(_hours(events[-1].end, end), _("Standby"), _IDLE)

    def _work(self, spell: Spell, before: Spell | Transit | None, look: Style) -> _Entry:
        call = self._plan.case.calls[spell.call]
        arrow = "→ " if isinstance(before, Transit) and not before.from_crane else ""
        return _Entry(
            _hours(spell.start, spell.end), f"{arrow}{berth_label(call)}  {call.vessel or call.label}", look
        )

    def _line(self, name: Cell, entries: Sequence[_Entry]) -> Iterator[Row]:
        for first in range(0, len(entries), _ENTRIES_IN_A_ROW):
            some = entries[first : first + _ENTRIES_IN_A_ROW]
            span = (page.COLUMNS - self._name_span) // len(some)
            cells = [Cell(name.value, _CONTINUED if first else name.style, self._name_span)]
            for entry in some:
                if entry.hours:
                    cells.append(Cell(entry.hours, replace(entry.look, align="center"), _TIME_SPAN))
                cells.append(Cell(entry.what, entry.look, span - _TIME_SPAN * bool(entry.hours)))
            yield cells


def _first_berths(plan: Plan, lineups: Sequence[Lineup]) -> dict[int, dict[str, int]]:
    """By period: the berth at which each manned crane first stands."""
    found: dict[int, dict[str, int]] = {}
    for lineup in lineups:
        if lineup.time < plan.periods[-1].end:
            berths = found.setdefault(plan.case.period_at(lineup.time), {})
            for berth, names in enumerate(lineup.berths):
                berths |= {name: berth for name in names if name not in berths}
    return found


def _hours(start: datetime, end: datetime) -> str:
    return f"{text.clock(start)}–{text.clock(end)}"


def _outage_entry(outage: Downtime) -> _Entry:
    if outage.stuck_at is None:
        message = _("Out of service from {start} to {end}")
    else:
        message = _("Out of service from {start} to {end}, and stuck at {berth}")
    times = {"start": text.day_and_time(outage.start), "end": text.day_and_time(outage.end)}
    return _Entry("", message.format(berth=outage.stuck_at, **times), _OUT)


def in_runs(plan: Plan, names: Sequence[str]) -> str:
    """Cranes by name, where three or more neighbours are given by their first and last."""
    place = {name: number for number, name in enumerate(plan.case.terminal.crane_names)}
    runs = defaultdict(list)
    for rank, name in enumerate(names):
        runs[place[name] - rank].append(name)
    return ", ".join(
        crane_list(run) if len(run) < 3 else f"{crane_list(run[:1])} – {crane_list(run[-1:])}"
        for run in runs.values()
    )
