"""A plan's crane work: each ship's stints, and each named crane's spells."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import accumulate, pairwise

from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.cranes.work.blocks import Names, Told, cranes_on_ships
from quayplan.core.cranes.work.records import Downtime, Spell, Stint, Transit, Turn
from quayplan.core.cranes.work.turns import approaches_of, turns_of
from quayplan.core.model.derived import derived
from quayplan.core.model.past import CraneSpell
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Lineup


class CraneWork:
    """Stints are quick. All that has a crane's name needs `lineups_of`, and waits until asked for."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._turns = turns_of(plan)
        self._stints = {(stint.call, stint.period): stint for stint in _stints(plan, self._turns)}
        by_call: list[list[Stint]] = [[] for _call in plan.case.calls]
        for call, period in sorted(self._stints):
            by_call[call].append(self._stints[call, period])
        self.stints: tuple[tuple[Stint, ...], ...] = tuple(map(tuple, by_call))  # by call, in order of time

    def stint(self, call: int, period: int) -> Stint | None:
        """None if the call is not worked in the period."""
        return self._stints.get((call, period))

    @property
    def is_named(self) -> bool:
        """Whether the spells have been worked out, so that asking for them takes no time."""
        return "spells" in vars(self)

    def spells_of(self, call: int, period: int) -> tuple[Spell, ...]:
        """A call's spells in a period, in order along the rail and then of time."""
        return tuple(self._spells_by_stint.get((call, period), ()))

    def cranes_of(self, call: int, period: int) -> tuple[str, ...]:
        """The cranes that work a call at some time in a period, in order along the rail."""
        return tuple(dict.fromkeys(spell.crane for spell in self.spells_of(call, period)))

    @cached_property
    def lineups(self) -> tuple[Lineup, ...]:
        """`lineups_of`, without the cranes that a re-plan's past has where an outage now rules them out."""
        case = self._plan.case
        found = []
        for lineup in lineups_of(self._plan):
            t = case.period_at(lineup.time)
            if case.is_past(t) and (self._plan.spans is None or t != case.running_period):
                reaches = case.terminal.reaches_between(case.periods[t].start, case.periods[t].end)
                reach = dict(zip(case.terminal.crane_names, reaches, strict=True))
                kept = (tuple(n for n in names if b in reach[n]) for b, names in enumerate(lineup.berths))
                lineup = Lineup(lineup.time, tuple(kept))
            found.append(lineup)
        return tuple(found)

    @cached_property
    def spells(self) -> tuple[Spell, ...]:
        """Every spell, in order along the rail and then of time."""
        case = self._plan.case
        told = _told(self._plan)
        turns = _by_berth(self._plan, [*_turns_under_way(self._plan, told), *self._turns])
        approaches = _by_berth(self._plan, approaches_of(self._plan))
        pieces = defaultdict(list)
        for berth, name in enumerate(case.terminal.berth_names):
            for start, end, blocks in cranes_on_ships(
                self._ready_at(berth), turns[name], approaches[name], told
            ):
                for call, cranes in blocks.items():
                    for crane in cranes:
                        pieces[crane].append(Spell(crane, call, case.period_at(start), start, end))
        return tuple(spell for crane in case.terminal.crane_names for spell in _joined(pieces[crane]))

    @cached_property
    def transits(self) -> tuple[Transit, ...]:
        """Each crane of each hand-over, in order of time.

        One ends when the crane next works. So a crane that takes a neighbour's place at once takes no time.
        """
        starts = defaultdict(list)
        for spell in self.spells:
            starts[spell.crane].append(spell.start)
        found = []
        for transit in self._journeys:
            own = starts[transit.crane]
            following = bisect_left(own, transit.start)
            found.append(replace(transit, end=min([transit.end, *own[following : following + 1]])))
        return tuple(found)

    @property
    def outages(self) -> tuple[Downtime, ...]:
        """The outages within the plan that name a crane."""
        periods = self._plan.periods
        return tuple(
            Downtime(outage.crane, outage.start, outage.end, outage.stuck_at)
            for outage in self._plan.case.terminal.outages
            if outage.crane and outage.touches(periods[0].start, periods[-1].end)
        )

    @cached_property
    def _spells_by_stint(self) -> dict[tuple[int, int], list[Spell]]:
        found = defaultdict(list)
        for spell in self.spells:
            found[spell.call, spell.period].append(spell)
        return found

    @cached_property
    def _journeys(self) -> list[Transit]:
        """The cranes that change berth or gang within a shift, each with all the time that it may take."""
        case = self._plan.case
        berths = case.terminal.berth_names
        delay = case.terminal.handover_time or timedelta()
        found: list[Transit] = []
        latest: dict[str, int] = {}  # each crane's place in `found`
        for before, after in pairwise(self.lineups):
            period = case.periods[case.period_at(after.time)]
            if after.time == period.start:
                continue
            was_at = _berths_by_crane(before)
            is_at = _berths_by_crane(after)
            given_up = (crane for crane in was_at if crane not in is_at)
            newly_manned = (crane for crane in is_at if crane not in was_at)
            gang_from = dict(zip(newly_manned, given_up, strict=False))
            for crane, berth in is_at.items():
                from_crane = gang_from.get(crane)
                if from_crane is None and was_at.get(crane, berth) == berth:
                    continue
                if crane in latest and found[latest[crane]].end > after.time:
                    found[latest[crane]] = replace(found[latest[crane]], end=after.time)
                latest[crane] = len(found)
                source = berths[was_at[from_crane or crane]]
                end = min(after.time + delay, period.end)
                found.append(Transit(crane, source, berths[berth], after.time, end, from_crane))
        return found

    def _ready_at(self, berth: int) -> dict[datetime, Names]:
        """A berth's cranes from each time on. In a plan by berth, those on their way there do not count."""
        cranes = {lineup.time: lineup.berths[berth] for lineup in self.lineups}
        if self._plan.spans is not None:
            return cranes
        name = self._plan.case.terminal.berth_names[berth]
        coming = [transit for transit in self._journeys if transit.to_berth == name != transit.from_berth]
        ready = {}
        names: Names = ()
        for time in sorted({*cranes, *(transit.end for transit in coming)}):
            names = cranes.get(time, names)
            on_the_way = {transit.crane for transit in coming if transit.start <= time < transit.end}
            ready[time] = tuple(crane for crane in names if crane not in on_the_way)
        return ready


@derived
def crane_work(plan: Plan) -> CraneWork:
    """Which cranes work which ship in a plan, and from when until when."""
    return CraneWork(plan)


def _berths_by_crane(lineup: Lineup) -> dict[str, int]:
    """In order along the rail."""
    return {crane: berth for berth, names in enumerate(lineup.berths) for crane in names}


def _told(plan: Plan) -> Told:
    """The old plan's cranes on each ship that is still at its berth, in a re-plan by ship."""
    replan = plan.case.replan
    if replan is None or plan.spans is None:
        return Told(datetime.min, {})
    by_ship: dict[tuple[str, str, str], list[CraneSpell]] = defaultdict(list)
    for ship in replan.old_work:
        by_ship[ship.call.vessel, ship.call.voyage, ship.call.berth] += ship.spells
    ships = ((call.vessel, call.voyage, call.berth) for call in plan.case.calls)
    return Told(replan.start, {number: by_ship[ship] for number, ship in enumerate(ships)})


def _turns_under_way(plan: Plan, told: Told) -> Iterator[Turn]:
    """The cranes that are on their ships in the last moment before a re-plan starts."""
    for call in told.spells:
        just_before = told.now - timedelta(seconds=1)
        if (cranes := told.cranes(call, just_before)) and plan.case.done[call].any():
            yield Turn(call, just_before, told.now, len(cranes))


def _by_berth(plan: Plan, turns: Sequence[Turn]) -> dict[str, list[Turn]]:
    found = defaultdict(list)
    for turn in turns:
        found[plan.case.calls[turn.call].berth].append(turn)
    return found


def _stints(plan: Plan, turns: Sequence[Turn]) -> Iterator[Stint]:
    """One for each call and period with cranes."""
    changes: dict[tuple[int, int], Counter[datetime]] = defaultdict(Counter)
    for turn in turns:
        own = changes[turn.call, plan.case.period_at(turn.start)]
        own[turn.start] += turn.cranes
        own[turn.end] -= turn.cranes
    last_period = dict(sorted(changes))
    by_place = defaultdict(list)
    for (call, period), own in changes.items():
        times = sorted(time for time, change in own.items() if change)
        counts = list(accumulate(own[time] for time in times))
        work = plan.work[call]
        stint = Stint(
            call,
            period,
            start=times[0],
            end=times[-1],
            cranes=max(counts),
            moves=int(work.moves[work.periods.index(period)].sum()) if period in work.periods else 0,
            finishes=period == last_period[call] and not work.unserved.any(),
            shared=False,
            levels=tuple(zip(times[:-1], counts, strict=False)),
        )
        by_place[period, plan.case.calls[call].berth].append(stint)
    for neighbours in by_place.values():
        for stint in neighbours:
            opens, closes = plan.case.working_window(plan.case.calls[stint.call])
            others = (other for other in neighbours if other is not stint)
            yield replace(stint, shared=any(other.start < closes and opens < other.end for other in others))


def _joined(pieces: list[Spell]) -> list[Spell]:
    """One crane's spells in order of time, each as long as it can be."""
    spells: list[Spell] = []
    for piece in sorted(pieces, key=lambda piece: piece.start):
        last = spells[-1] if spells else None
        if last and (last.call, last.period, last.end) == (piece.call, piece.period, piece.start):
            spells[-1] = replace(last, end=piece.end)
        else:
            spells.append(piece)
    return spells
