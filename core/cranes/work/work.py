"""A plan's crane work: each ship's stints, and each named crane's spells."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from quayplan.core.cranes.gangs import gangs_by_period
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.cranes.work.berth import BerthWork, Turn
from quayplan.core.cranes.work.needs import Needs
from quayplan.core.cranes.work.records import Downtime, Spell, Stint, Transit
from quayplan.core.model.arrays import Ints
from quayplan.core.model.derived import derived
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Lineup


class CraneWork:
    """Stints are quick. All that has a crane's name needs `lineups_of`, and waits until asked for."""

    def __init__(self, plan: Plan) -> None:
        self._plan, needs = plan, Needs(plan)
        self._gangs = gangs_by_period(plan.case, plan.allocation, plan.handovers)
        berths = [BerthWork(plan, needs, b) for b in range(len(plan.case.terminal.berths))]
        self._turns: dict[int, list[Turn]] = defaultdict(list)  # by period
        self._stints: dict[tuple[int, int], Stint] = {}
        for (t, b), slots in sorted(needs.slots.items()):
            turns = berths[b].turns(t, self._gangs[t])
            self._turns[t] += turns
            for call, kept in slots.items():
                shared = any(other != call and set(kept) & set(slots[other]) for other in slots)
                own = [(turn.start, turn.end) for turn in turns if turn.call == call]
                self._stints[call, t] = self._stint(call, t, own, kept, shared=shared)
        self.stints: tuple[tuple[Stint, ...], ...] = tuple(  # by call, one for each period with moves
            tuple(self._stints[call, t] for t in work.periods) for call, work in enumerate(plan.work)
        )

    def _stint(
        self, call: int, t: int, turns: Sequence[tuple[datetime, datetime]], slots: list[int], *, shared: bool
    ) -> Stint:
        plan, work = self._plan, self._plan.work[call]
        changes = Counter(start for start, _end in turns)
        changes.subtract(end for _start, end in turns)
        times = sorted(time for time, change in changes.items() if change)
        levels = tuple(zip(times, accumulate(changes[time] for time in times), strict=True))
        return Stint(
            call,
            t,
            start=times[0] if turns else plan.slots[slots[0]].start,
            end=times[-1] if turns else plan.slots[slots[-1]].end,
            cranes=max((cranes for _time, cranes in levels), default=0),
            moves=int(work.moves[work.periods.index(t)].sum()),
            finishes=t == work.periods[-1] and not work.unserved.any(),
            shared=shared,
            levels=levels[:-1],
        )

    def stint(self, call: int, period: int) -> Stint | None:
        """None if the call has no moves in the period."""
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
    def spells(self) -> tuple[Spell, ...]:
        """Every spell, in order along the rail and then of time."""
        place = {name: number for number, name in enumerate(self._plan.case.terminal.crane_names)}
        found = (
            spell for t, turns in self._turns.items() for turn in turns for spell in self._named(t, turn)
        )
        return tuple(sorted(found, key=lambda spell: (place[spell.crane], spell.start)))

    @cached_property
    def transits(self) -> tuple[Transit, ...]:
        """Each crane of each hand-over, in order of time."""
        terminal, found = self._plan.case.terminal, []
        for period, gangs, names in zip(self._plan.periods, self._gangs, self._names, strict=True):
            for m, gang in np.argwhere(np.diff(gangs.berths, axis=0)).tolist():
                start, path = gangs.times[m + 1], gangs.berths[m:, gang]
                moves_on = [gangs.times[m + k] for k in np.flatnonzero(path[1:] != path[1]) + 1]
                end = min(start + (terminal.handover_time or timedelta()), period.end, *moves_on)
                if crane := names[m + 1].get(gang):
                    source, target = (terminal.berth_names[b] for b in path[:2])
                    found.append(Transit(crane, source, target, start, end))
        return tuple(found)

    @property
    def outages(self) -> tuple[Downtime, ...]:
        """The outages within the plan that name a crane."""
        periods, outages = self._plan.periods, self._plan.case.terminal.outages
        within = (outage for outage in outages if outage.touches(periods[0].start, periods[-1].end))
        return tuple(Downtime(o.crane, o.start, o.end, o.stuck_at) for o in within if o.crane)

    @cached_property
    def _spells_by_stint(self) -> dict[tuple[int, int], list[Spell]]:
        found = defaultdict(list)
        for spell in self.spells:
            found[spell.call, spell.period].append(spell)
        return found

    @cached_property
    def _names(self) -> list[list[dict[int, str]]]:
        """By period and moment: each gang's crane. Where counts break a limit, some have none."""
        lineups, found = iter(lineups_of(self._plan)), []
        for gangs in self._gangs:
            moments: list[dict[int, str]] = []
            for berths in gangs.berths:
                moments.append(_named_gangs(berths, next(lineups), moments[-1] if moments else {}))
            found.append(moments)
        return found

    def _named(self, t: int, turn: Turn) -> Iterator[Spell]:
        """One spell, unless the gang changes crane at a hand-over."""
        spell = None
        for names, (opens, closes) in zip(
            self._names[t], pairwise((*self._gangs[t].times, turn.end)), strict=True
        ):
            start, end, crane = max(opens, turn.start), min(closes, turn.end), names.get(turn.gang)
            if start < end and spell and spell.crane == crane:
                spell = replace(spell, end=end)
            elif start < end:
                yield from [spell] if spell else []
                spell = Spell(crane, turn.call, t, start, end) if crane else None
        if spell:
            yield spell


@derived
def crane_work(plan: Plan) -> CraneWork:
    """Which cranes work which ship in a plan, and from when until when."""
    return CraneWork(plan)


def _named_gangs(berths: Ints, lineup: Lineup, before: dict[int, str]) -> dict[int, str]:
    """A gang keeps the crane that it had `before` a hand-over, if that crane is at its berth."""
    found: dict[int, str] = {}
    for b, names in enumerate(lineup.berths):
        here, manned = np.flatnonzero(berths == b).tolist(), set(names)
        kept = {gang: before[gang] for gang in here if before.get(gang) in manned}
        taken = set(kept.values())
        free = (name for name in names if name not in taken)
        found |= kept | dict(zip((gang for gang in here if gang not in kept), free, strict=False))
    return found
