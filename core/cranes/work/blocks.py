"""Which of a berth's named cranes work which of its ships.

Ships lie in a row, so each has a block of neighbouring cranes, and they keep their order for as long as they
are worked. A beam search over the berth's moments finds the blocks with which the fewest cranes join a ship.
In a re-plan it starts from the cranes that are on the ships, and keeps to those that were told where it can.
"""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from quayplan.core.cranes.work.records import Turn
from quayplan.core.model.past import CraneSpell

Names = tuple[str, ...]
Blocks = dict[int, Names]  # by call, in order along the quay

WIDTH = 48  # the ways to place the ships that are kept at each step

# What a way costs, for each crane and moment.
_NOT_AS_IT_WAS = 1000  # on another ship than it has been, before the re-planning time
_JOINS = 20
_NOT_AS_TOLD = 1


@dataclass(frozen=True)
class Told:
    """The named cranes of the plan that is re-planned."""

    now: datetime
    spells: Mapping[int, Sequence[CraneSpell]]  # by call

    def cranes(self, call: int, time: datetime) -> set[str]:
        """Those on a ship at a time."""
        return {spell.crane for spell in self.spells.get(call, ()) if spell.start <= time < spell.end}


@dataclass(frozen=True)
class _Moment:
    """A time in which neither a berth's cranes nor its ships' counts change."""

    start: datetime
    end: datetime
    names: Names
    working: dict[int, int]  # cranes by call
    held: dict[int, int]  # those, and the cranes that are about to join
    told: dict[int, set[str]]  # by call
    is_past: bool


@dataclass(frozen=True)
class _Way:
    """The blocks of one moment, and how they were come to."""

    cost: int
    blocks: Blocks
    before: _Way | None


def cranes_on_ships(
    cranes: Mapping[datetime, Names], turns: Sequence[Turn], approaches: Sequence[Turn], told: Told
) -> Iterator[tuple[datetime, datetime, Blocks]]:
    """(start, end, each ship's cranes at work) for one berth, in order of time.

    `cranes` are those at the berth from each time on. Where there are too few, the last ships go short.
    """
    moments = list(_moments(cranes, turns, approaches, told))
    working: Blocks = {}
    since: dict[tuple[int, str], datetime] = {}  # by call and crane: how long it has been held for the ship
    for moment, held in zip(moments, _best_blocks(moments), strict=True):
        since = {
            (call, crane): since.get((call, crane), moment.start) for call in held for crane in held[call]
        }
        working = {
            call: _at_work(
                {crane: since[call, crane] for crane in held[call]},
                count,
                working.get(call, ()),
                moment.told[call],
            )
            for call, count in moment.working.items()
        }
        if not moment.is_past:
            yield moment.start, moment.end, working


def _moments(
    cranes: Mapping[datetime, Names], turns: Sequence[Turn], approaches: Sequence[Turn], told: Told
) -> Iterator[_Moment]:
    work_changes = _changes(turns)
    approach_changes = _changes(approaches)
    names: Names = ()
    working: Counter[int] = Counter()
    approaching: Counter[int] = Counter()
    for start, end in pairwise(sorted({*cranes, *work_changes, *approach_changes})):
        names = cranes.get(start, names)
        working += work_changes[start]
        approaching += approach_changes[start]
        named = _as_far_as(len(names), working)
        joining = _as_far_as(len(names) - named.total(), approaching)
        held = dict(named + joining)
        as_told = {call: told.cranes(call, start) for call in held}
        yield _Moment(start, end, names, dict(named), held, as_told, end <= told.now)


def _changes(turns: Iterable[Turn]) -> dict[datetime, Counter[int]]:
    changes: dict[datetime, Counter[int]] = defaultdict(Counter)
    for turn in turns:
        changes[turn.start][turn.call] += turn.cranes
        changes[turn.end][turn.call] -= turn.cranes
    return changes


def _as_far_as(cranes: int, wanted: Counter[int]) -> Counter[int]:
    given: Counter[int] = Counter()
    for call, count in wanted.items():
        given[call] = min(count, cranes - given.total())
    return +given


def _best_blocks(moments: Sequence[_Moment]) -> list[Blocks]:
    ways = [_Way(0, {}, None)]
    for moment in moments:
        ways = _next_ways(ways, moment)
    found = []
    way = ways[0]
    while way.before is not None:
        found.append(way.blocks)
        way = way.before
    return found[::-1]


def _next_ways(ways: Sequence[_Way], moment: _Moment) -> list[_Way]:
    """The best ways to go on, best first. Ships are placed one by one, from the start of the berth."""
    spare = len(moment.names) - sum(moment.held.values())
    partial = [(_Way(way.cost, {}, way), 0) for way in ways]  # each with the cranes that it has passed over
    for _ship in moment.held:
        longer = (each for way, passed in partial for each in _with_next_ship(way, moment, passed, spare))
        partial = heapq.nsmallest(WIDTH, longer, key=lambda entry: entry[0].cost)
    distinct: dict[tuple[tuple[int, Names], ...], _Way] = {}
    for way, _passed in partial:
        distinct.setdefault(tuple(way.blocks.items()), way)
    return list(distinct.values())


def _with_next_ship(way: _Way, moment: _Moment, passed: int, spare: int) -> Iterator[tuple[_Way, int]]:
    """Next in the row is a ship that is new, or the first of those that were there before."""
    before = way.before.blocks if way.before else {}
    staying = [call for call in before if call in moment.held and call not in way.blocks]
    new = [call for call in moment.held if call not in before and call not in way.blocks]
    taken = sum(map(len, way.blocks.values()))
    for call in (*staying[:1], *new):
        had = set(before.get(call, ()))
        for skipped in range(passed, spare + 1):
            block = moment.names[taken + skipped : taken + skipped + moment.held[call]]
            cost = way.cost + _JOINS * (len(block) - len(had.intersection(block)))
            if told := moment.told[call]:
                cost += (_NOT_AS_IT_WAS if moment.is_past else _NOT_AS_TOLD) * len(told.difference(block))
            yield _Way(cost, {**way.blocks, call: block}, way.before), skipped


def _at_work(held_since: Mapping[str, datetime], count: int, before: Names, told: set[str]) -> Names:
    """The neighbours in a ship's block that work, while the others are still to join it.

    They are those that worked `before`, then those that were `told`, then those that have been free longest.
    """
    block = tuple(held_since)
    choices = (block[first : first + count] for first in range(len(block) - count + 1))
    return min(
        choices,
        key=lambda names: (
            len(set(names).difference(before)),
            len(told.difference(names)),
            max(held_since[name] for name in names),
        ),
    )
