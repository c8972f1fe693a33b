"""The part of a shift sheet that has a line for each quay crane, with its ships and times in order."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from quayplan.core import text
from quayplan.core.cranes.work import Downtime, Spell, Transit, crane_work
from quayplan.core.export import page, style
from quayplan.core.export.notes import berth_in_words, berth_label, ship_in_words
from quayplan.core.export.page import Row
from quayplan.core.export.style import Cell, Style
from quayplan.core.export.visits import is_over
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Lineup
from quayplan.core.model.schedule import Call

_NAME = replace(style.TOTAL, size=13, align="center")
_CONTINUED = replace(_NAME, size=9, bold=False, colour=style.GREY)
_MOVED = replace(_NAME, fill=page.CHANGED.fill)
_ENTRY = replace(style.BODY, size=13, bold=True)
_IDLE = replace(_ENTRY, bold=False, colour=style.GREY)
_OUT = replace(style.BODY, size=11, bold=True, colour="FFFFFF", fill=style.GREY)
_ENTRIES_IN_A_ROW = 2
_TIME_SPAN = 4
_WORTH_TELLING = timedelta(hours=1)  # a shorter wait for the end of the shift is no standby


def crane_in_words(name: str) -> str:
    """A crane that has only a number must not be read as a count."""
    return _("QC {number}").format(number=name) if name.isdigit() else name


@dataclass(frozen=True)
class _Entry:
    """One thing that a crane does, with its hours unless it lasts the shift."""

    hours: str
    what: str
    look: Style


class CraneRows:
    """`t` is the index of a period."""

    def __init__(self, plan: Plan, past_spells: Iterable[Spell]) -> None:
        self._plan = plan
        case = plan.case
        work = crane_work(plan)
        self._events: dict[tuple[int, str], list[Spell | Transit]] = defaultdict(list)
        events: list[Spell | Transit] = [*work.transits, *work.spells]
        self._known_from = case.replan.start if case.replan else datetime.min
        events = [event for event in events if event.end >= self._known_from]
        for event in sorted(events, key=lambda event: event.start):
            self._events[case.period_at(event.start), event.crane].append(event)
            if isinstance(event, Transit) and event.from_crane:
                self._events[case.period_at(event.start), event.from_crane].append(event)
        self._past_spells = defaultdict(list)
        for spell in past_spells:
            self._past_spells[spell.crane].append(spell)
        self._lineups = work.lineups
        self._first_berths = _first_berths(plan, work.lineups)
        self._old_berths = _first_berths(plan, case.replan.old_lineups if case.replan else ())
        widest = max(
            (style.text_width(crane_in_words(name), _NAME) for name in case.terminal.crane_names), default=0
        )
        self._name_span = 2 if widest < 2.4 * page.COLUMN_WIDTH else 4

    def starting_at(self, t: int, berth: int) -> set[str]:
        """The cranes that the gangs man which start the shift at a berth."""
        cranes = set(self._standing(t).berths[berth])
        for crane in tuple(cranes):
            cranes |= {event.crane for event in self._events.get((t, crane), ())}
        return cranes

    def _standing(self, t: int) -> Lineup:
        """The cranes as the sheet finds them: at the shift's start, or at a re-plan's time within it."""
        start = self._plan.periods[t].start
        time = start if is_over(self._plan.case, t) else max(start, self._known_from)
        lineup = self._lineups[bisect_right(self._lineups, time, key=lambda lineup: lineup.time) - 1]
        return Lineup(time, lineup.berths)

    def _berth_at_first(self, t: int, crane: str) -> str | None:
        """None if the crane has no gang then."""
        berths = zip(self._plan.case.terminal.berth_names, self._standing(t).berths, strict=True)
        return next((berth for berth, names in berths if crane in names), None)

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
            worked = list(self._past_entries(t, name)) if is_over(self._plan.case, t) else []
            entries += worked or self._entries(t, name, ship_fills)
            if entries:
                yield from self._line(Cell(crane_in_words(name), _MOVED if name in moved else _NAME), entries)
            else:
                unmanned.append(name)
        if unmanned:
            yield page.across(
                _("Not manned: {cranes}").format(cranes=in_runs(self._plan, unmanned)), page.SMALL
            )

    def _entries(self, t: int, crane: str, ship_fills: Mapping[int, str]) -> Iterator[_Entry]:
        """A change of berth is told with the ship that it leads to, or by itself if it leads to none."""
        events = self._events.get((t, crane), [])
        if not events and (berth := self._berth_at_first(t, crane)):
            is_past = is_over(self._plan.case, t)
            yield _Entry("", berth if is_past else _("Standby at {berth}").format(berth=berth), _IDLE)
        entries = []
        for before, event, after in zip([None, *events], events, [*events[1:], None], strict=False):
            if isinstance(event, Spell):
                entries.append(self._work(event, before, replace(_ENTRY, fill=ship_fills[event.call])))
            elif event.crane != crane:
                words = _("Gang to {crane} at {berth}").format(
                    crane=crane_in_words(event.crane), berth=event.to_berth
                )
                entries.append(_Entry(text.clock(event.start), words, _IDLE))
            elif event.from_crane:
                words = _("Gang from {crane}").format(crane=crane_in_words(event.from_crane))
                entries.append(_Entry(text.clock(event.start), words, _IDLE))
            elif after is None:
                entries.append(_Entry(_hours(event.start, event.end), f"→ {event.to_berth}", _IDLE))
        if entries:
            yield from self._with_standby(t, crane, entries)

    def _with_standby(self, t: int, crane: str, entries: list[_Entry]) -> list[_Entry]:
        """Where the line has room, it tells of a long wait before the gang's work, or else after it."""
        period = self._plan.periods[t]
        events = self._events[t, crane]
        if len(entries) % _ENTRIES_IN_A_ROW == 0:
            return entries
        start = self._standing(t).time
        berth = self._berth_at_first(t, crane)
        if berth and events[0].start - start >= _WORTH_TELLING:
            words = _("Standby at {berth}").format(berth=berth)
            return [_Entry(_hours(start, events[0].start), words, _IDLE), *entries]
        if events[-1].crane == crane and period.end - events[-1].end >= _WORTH_TELLING:
            return [*entries, _Entry(_hours(events[-1].end, period.end), _("Standby"), _IDLE)]
        return entries

    def _past_entries(self, t: int, crane: str) -> Iterator[_Entry]:
        """What it worked in a shift that is over, as that was last planned."""
        period = self._plan.periods[t]
        for spell in self._past_spells.get(crane, ()):
            if spell.start < period.end and period.start < spell.end:
                hours = _hours(max(spell.start, period.start), min(spell.end, period.end))
                yield _Entry(hours, _berth_and_ship(self._plan.case.calls[spell.call]), _IDLE)

    def _work(self, spell: Spell, before: Spell | Transit | None, look: Style) -> _Entry:
        call = self._plan.case.calls[spell.call]
        arrow = "→ " if isinstance(before, Transit) and not before.from_crane else ""
        return _Entry(_hours(spell.start, spell.end), arrow + _berth_and_ship(call), look)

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


def _berth_and_ship(call: Call) -> str:
    return f"{berth_in_words(berth_label(call))}  {ship_in_words(call.vessel or call.label)}"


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
        ", ".join(map(crane_in_words, run))
        if len(run) < 3
        else f"{crane_in_words(run[0])} – {crane_in_words(run[-1])}"
        for run in runs.values()
    )
