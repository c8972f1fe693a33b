"""Berths for ships that have none yet.

This is the colouring of an interval graph in which some intervals have their colour already. With none given,
taking the ships in order of arrival needs the fewest berths. With some given it may not, so a beam
search keeps the different ways in which the berths can be occupied. It is exact while they all fit the beam.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import count, islice
from typing import NamedTuple

from quayplan.core.model.names import natural_key
from quayplan.core.model.schedule import Call

MOST_ADDED = 60  # berths; further ships share one
_EFFORT = 20_000  # ways that are kept over all ships
_WIDEST_BEAM = 300  # and for one


def assume_berths(
    calls: Sequence[Call],
    berths: Sequence[str],
    new_names: Iterator[str] | None = None,
    wishes: Mapping[int, str] | None = None,
) -> list[Call]:
    """Gives each call whose berth is empty one that is free for its stay, and marks it as assumed.

    The other calls stay where they are. `berths` are tried first, and as few as possible are added from
    `new_names`. Without those, a ship for which no berth is free shares the one that it overlaps least.
    `wishes` name a berth for some calls, by index, which they get if it is free.
    """
    calls = list(calls)
    wishes = wishes or {}
    names = [*berths, *islice(new_names or (), MOST_ADDED)]
    bookings = {name: _Bookings() for name in names}
    waiting = []
    for index in sorted(range(len(calls)), key=lambda i: (not calls[i].berth, calls[i].arrival)):
        call = calls[index]
        if not call.berth and (wish := wishes.get(index)) in bookings and not bookings[wish].overlap(call):
            call = calls[index] = replace(call, berth=wish, berth_assumed=True)
        if not call.berth:
            waiting.append(index)
        elif call.berth in bookings:
            bookings[call.berth].add(call)
    ships = [(calls[i], berths.index(wishes[i]) if wishes.get(i) in berths else None) for i in waiting]
    search = _Search(list(bookings.values()), len(berths))
    best = search.run(ships, 1)
    if (best.shared or len(best.busy) > len(berths)) and any(one.starts for one in bookings.values()):
        wider = search.run(ships, max(1, min(_WIDEST_BEAM, _EFFORT // len(ships))))
        best = min(best, wider, key=_Way.cost)
    chosen = best.chosen
    for index in reversed(waiting):
        place, chosen = chosen
        calls[index] = replace(calls[index], berth=names[place], berth_assumed=True)
    return calls


def further_names(berths: Sequence[str], prefix: str = "") -> Iterator[str]:
    """Names for more berths, like those that there are: `CB02` beside `CB01` and `CB03`, or `C` after `B`."""
    taken = {natural_key(name) for name in berths}
    own = [name.removeprefix(prefix) for name in berths if name.startswith(prefix)]
    numbered = [found for name in own if (found := re.fullmatch(r"(\D*)(\d{1,3})(\D*)", name))]
    names: Iterator[str] = map(str, count(1))
    if own and len(numbered) == len(own) and len({found.group(1, 3) for found in numbered}) == 1:
        before, digits, after = min(numbered, key=lambda found: int(found[2])).groups()
        names = (f"{before}{number:0{len(digits)}}{after}" for number in count(int(digits)))
    elif own and all(re.fullmatch("[A-Z]", name) for name in own):
        names = (chr(ord("A") + n % 26) + str(n // 26 or "") for n in count())
    return (prefix + name for name in names if natural_key(prefix + name) not in taken)


class _Bookings:
    """When a berth is taken by ships that cannot be moved, as spans that do not touch."""

    def __init__(self) -> None:
        self.starts: list[datetime] = []
        self._ends: list[datetime] = []

    def add(self, call: Call) -> None:
        first = bisect_right(self._ends, call.arrival)
        last = bisect_right(self.starts, call.departure)
        self.starts[first:last] = [min([call.arrival, *self.starts[first:last]])]
        self._ends[first:last] = [max([call.departure, *self._ends[first:last]])]

    def overlap(self, call: Call) -> timedelta:
        places = range(bisect_right(self._ends, call.arrival), bisect_right(self.starts, call.departure))
        spans = (min(self._ends[p], call.departure) - max(self.starts[p], call.arrival) for p in places)
        return sum(spans, timedelta())

    def next_start(self, moment: datetime) -> datetime:
        place = bisect_right(self._ends, moment)
        return self.starts[place] if place < len(self.starts) else datetime.max


class _Way(NamedTuple):
    """One way to berth the ships so far."""

    busy: tuple[datetime, ...]  # for each berth in use: until when
    shared: timedelta = timedelta()  # time for which ships share a berth
    chosen: tuple = ()  # the last ship's berth, and the same for those before it

    def cost(self) -> tuple[timedelta, int]:
        return self.shared, len(self.busy)


class _Search:
    def __init__(self, bookings: list[_Bookings], known: int) -> None:
        self._bookings = bookings
        self._known = known

    def run(self, ships: list[tuple[Call, int | None]], width: int) -> _Way:
        """`ships` come in order of arrival, each with the berth that it should be near, if any."""
        ways = [_Way((datetime.min,) * self._known)]
        for call, wish in ships:
            used = self._bookings[: max(len(way.busy) for way in ways) + 1]
            overlaps = [one.overlap(call) for one in used]
            ahead = [one.next_start(call.arrival) for one in used]
            # The berth that is needed again soonest leaves the long gaps to other ships.
            order = sorted(
                range(len(used)), key=lambda b: (abs(b - wish) if wish is not None else 0, ahead[b])
            )
            distinct: dict[object, _Way] = {}
            for way in sorted(
                (new for old in ways for new in _steps(old, call, order, overlaps)), key=_Way.cost
            ):
                # Berths with no booking ahead differ only in how long they are busy.
                kinds = (b if start < datetime.max else -1 for b, start in enumerate(ahead))
                state = zip(kinds, (max(until, call.arrival) for until in way.busy), strict=False)
                distinct.setdefault(tuple(sorted(state)), way)
                if len(distinct) == width:
                    break
            ways = list(distinct.values())
        return ways[0]


def _steps(way: _Way, call: Call, order: list[int], overlaps: list[timedelta]) -> Iterator[_Way]:
    """The ship at each berth that is free; else at a further one; else where it is least in the way."""
    busy = way.busy
    places = [b for b in order if b < len(busy) and busy[b] <= call.arrival and not overlaps[b]]
    clashes = dict.fromkeys(places, timedelta())
    if not places and len(busy) < len(overlaps):
        clashes = {len(busy): timedelta()}
        busy = (*busy, datetime.min)
    elif not places:
        waits = (min(max(until, call.arrival), call.departure) - call.arrival for until in busy)
        least, place = min((wait + overlaps[b], b) for b, wait in enumerate(waits))
        clashes = {place: least}
    for b, clash in clashes.items():
        yield _Way(
            (*busy[:b], max(busy[b], call.departure), *busy[b + 1 :]), way.shared + clash, (b, way.chosen)
        )
