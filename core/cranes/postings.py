"""At which berth the pooled gangs of a plan by ship stand, and when they are handed over.

Each berth always holds the cranes that work there, and those that are about to join one of its ships. A gang
with nothing to do stays where it is. docs/cranes.md has the method.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import pairwise

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import LimitKind
from quayplan.core.instance.ship_loads import joining_cranes, needed_from
from quayplan.core.instance.ships import minute_of, ship_instance_of
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.handovers import cranes_over_time
from quayplan.core.model.rail import Handover
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import Equipment


@dataclass(frozen=True, eq=False)
class _Demand:
    """What the ships ask of each berth, from each of `times` until the next."""

    times: Ints  # minutes
    working: Ints  # (times, berths) cranes on ships
    needed: Ints  # (times, berths) those, and the gangs that are about to join a ship

    @staticmethod
    def of(case: Case, spans: Spans, cuts: Ints) -> _Demand:
        """`cuts` become times too."""
        instance = ship_instance_of(case)
        called = needed_from(instance, spans.start)
        times = np.unique(np.concatenate((cuts, spans.start, spans.end, called)))
        berths = instance.ships.berth[spans.call]

        def by_berth(starts: Ints, ends: Ints, cranes: Ints) -> Ints:
            changes = np.zeros((len(times), len(case.terminal.berths)), dtype=np.int64)
            np.add.at(changes, (np.searchsorted(times, starts), berths), cranes)
            np.subtract.at(changes, (np.searchsorted(times, ends), berths), cranes)
            return np.cumsum(changes, axis=0)

        working = by_berth(spans.start, spans.end, spans.cranes)
        joining = by_berth(called, spans.start, joining_cranes(instance, spans))
        return _Demand(times, working, working + joining)

    def between(self, start: int, end: int) -> _Demand:
        """The part from one of the times until another."""
        rows = slice(*np.searchsorted(self.times, (start, end)).tolist())
        return _Demand(self.times[rows], self.working[rows], self.needed[rows])


@dataclass(frozen=True, eq=False)
class _Limits:
    """Some of a period's limits on the quay cranes at berths."""

    members: Ints  # (limits, berths)
    sizes: Ints  # (limits,)

    def are_kept(self, counts: Ints) -> bool:
        """Whether counts by berth keep them all, in every row if there are several."""
        return bool((counts @ self.members.T <= self.sizes).all())

    def berths_with_room(self, counts: Ints) -> list[int]:
        """Where one more crane would keep them, in every row if there are several."""
        is_full = (np.atleast_2d(counts) @ self.members.T >= self.sizes).any(axis=0)
        return np.flatnonzero(~self.members[is_full].any(axis=0)).tolist()


def post_gangs(case: Case, spans: Spans, gangs: Ints) -> tuple[Ints, tuple[Handover, ...]]:
    """The gangs at each berth as each period starts, and the hand-overs in order of time.

    `gangs` has each period's number. What a re-plan's past had stays, and the running shift goes on from it.
    """
    instance = instance_of(case)
    table = instance.table
    members = table.members[:, instance.layout.quay_cranes].astype(np.int64)
    on_the_quay = table.numbers(equipment=Equipment.QUAY_CRANE)
    of_the_rail = table.numbers(LimitKind.FLEET, Equipment.QUAY_CRANE) + table.numbers(LimitKind.REACH)
    edges = ship_instance_of(case).edges
    now = minute_of(case, case.replan.start, round_up=True) if case.replan else 0
    outages = [minute_of(case, start) for start in case.coming_outages]
    demand = _Demand.of(case, spans, np.append(edges, [now, *outages]))
    at_start = case.old_allocation[:, instance.layout.quay_cranes].copy()
    handovers = list(_past_handovers(case))
    for period, (start, end) in enumerate(pairwise(edges.tolist())):
        if end <= now:
            continue
        shift = demand.between(max(start, now), end)
        rail = _Limits(members[of_the_rail], table.sizes[period, of_the_rail])
        if case.is_past(period):
            before = _standing_at_the_end(case, period, handovers)
            for _from_standby in range(gangs[period] - at_start[period].sum()):
                berth = (shift.needed.max(axis=0) - before).argmax()
                before[berth] += 1
                at_start[period, berth] += 1
            rails = [replace(rail, sizes=sizes[of_the_rail]) for sizes in instance.sizes_before_outages]
            counts = before[None]
            for (since, until), its_rail in zip(pairwise([now, *outages, end]), [*rails, rail], strict=True):
                if since < until:
                    counts = np.vstack(
                        (counts, _running_shift(shift.between(since, until), counts[-1], its_rail))
                    )
            counts = counts[1:]
        else:
            limits = _Limits(members[on_the_quay], table.sizes[period, on_the_quay])
            counts = _within_reach(_new_shift(shift, int(gangs[period]), limits), shift.working, rail)
            before = at_start[period] = counts[0]
        handovers += _handovers(case, shift.times, np.vstack((before, counts)))
    return at_start, tuple(sorted(handovers))


def _past_handovers(case: Case) -> Iterator[Handover]:
    if case.replan is None:
        return
    berths = set(case.terminal.berth_names)
    until = min(case.replan.start, case.periods[-1].end)
    for handover in case.replan.old_handovers:
        is_known = {handover.from_berth, handover.to_berth} <= berths
        if handover.cranes and is_known and case.periods[0].start <= handover.time < until:
            yield handover


def _standing_at_the_end(case: Case, period: int, handovers: list[Handover]) -> Ints:  # (berths,)
    """Where a past period's gangs stand after these hand-overs."""
    moments = cranes_over_time(case, case.old_allocation, handovers)
    return np.maximum([cranes for _time, t, cranes in moments if t == period][-1], 0)


def _new_shift(shift: _Demand, gangs: int, limits: _Limits) -> Ints:  # (times, berths)
    """The gangs at each berth, with the fewest and then the shortest moves of some ways to post them."""
    peaks = shift.needed.max(axis=0)
    if peaks.sum() <= gangs:
        counts = np.tile(peaks, (len(shift.times), 1))
    else:
        first = shift.needed[0]
        unposted = gangs - int(first.sum())
        ways = (_follow(shift.needed, first, unposted, reach) for reach in (0, 1, len(peaks)))
        counts = min(ways, key=_travel)
    for _spare in range(gangs - int(counts[0].sum())):  # pinned, with no work
        berths = limits.berths_with_room(counts) or range(len(peaks))
        counts[:, max(berths, key=lambda berth: peaks[berth])] += 1
    return counts


def _running_shift(shift: _Demand, before: Ints, rail: _Limits) -> Ints:  # (times, berths)
    """Gangs that a breakdown has left with no crane stay where they are, and the others follow the work."""
    peaks = shift.needed.max(axis=0)
    can_man = max(_most_manned(rail), int(shift.working.sum(axis=1).max()))
    manned = before.copy()
    for _spare in range(int(before.sum()) - can_man):
        manned[np.where(manned > 0, manned - peaks, -np.inf).argmax()] -= 1
    # A gang with no crane may be the one that joins a ship, so work never waits for those that are to join.
    needed = np.where(shift.needed.sum(axis=1, keepdims=True) > manned.sum(), shift.working, shift.needed)
    counts = _within_reach(_follow(needed, manned, 0, 0), shift.working, rail)
    return counts + before - manned


def _most_manned(rail: _Limits) -> int:
    return int(rail.sizes[rail.members.all(axis=1)].min())


def _follow(needed: Ints, first: Ints, unposted: int, near: int) -> Ints:  # (times, berths)
    """The gangs at each berth, when each lack is made up by the free gang that causes the fewest moves.

    An `unposted` gang causes none, since it can stand where it is wanted from the start. It is saved for
    later if a single move over at most `near` berths will do.
    """
    still_needed = np.maximum.accumulate(needed[::-1], axis=0)[::-1].tolist()
    now = first.tolist()
    counts = np.zeros_like(needed)
    for moment, wanted in enumerate(needed.tolist()):
        for berth in range(len(now)):
            while now[berth] < wanted[berth]:
                offers = [
                    (_moves_caused(now, source, berth, still_needed[moment]), abs(source - berth), source)
                    for source in range(len(now))
                    if now[source] > wanted[source]
                ]
                if unposted > 0 and (not offers or min(offers)[:2] > (1, near)):
                    unposted -= 1
                    counts[:moment, berth] += 1
                elif offers:
                    now[min(offers)[2]] -= 1
                else:
                    break
                now[berth] += 1
        counts[moment] = now
    return counts


def _moves_caused(now: list[int], source: int, target: int, still_needed: list[int]) -> int:
    """The gang's own, one for each manned berth on its way, and one if its berth will want it back."""
    passed = now[min(source, target) + 1 : max(source, target)]
    return 1 + sum(map(bool, passed)) + (now[source] <= still_needed[source])


def _gang_berths(counts: Ints) -> Ints:  # (times, gangs)
    """The berth of the first, second, … gang along the rail. Every row of counts has the same sum."""
    berths = np.tile(np.arange(counts.shape[1]), len(counts))
    return np.repeat(berths, counts.ravel()).reshape(len(counts), int(counts[0].sum()))


def _travel(counts: Ints) -> tuple[int, int]:
    """How many times a crane changes berth, and over how many berths in all."""
    steps = np.abs(np.diff(_gang_berths(counts), axis=0))
    return int(np.count_nonzero(steps)), int(steps.sum())


def _within_reach(wanted: Ints, working: Ints, rail: _Limits) -> Ints:  # (times, berths)
    """The counts, but that a gang with no work stands only where there is a crane for it to man."""
    if rail.are_kept(wanted) or not rail.are_kept(working) or (wanted < working).any():
        return wanted
    counts = working.copy()
    before = wanted[0]
    for now, wish in zip(counts, wanted, strict=True):
        for _gang in range(int(wish.sum() - now.sum())):
            lacking = np.flatnonzero(now < wish).tolist()
            offers = [
                (now[berth] >= wish[berth], now[berth] >= before[berth], abs(berth - lacking[0]), berth)
                for berth in rail.berths_with_room(now) or lacking
            ]
            now[min(offers)[-1]] += 1
        before = now
    return counts


def _handovers(case: Case, times: Ints, counts: Ints) -> Iterator[Handover]:
    """`counts` has one row more than `times`: first come the gangs as they stood before.

    Gangs keep their order along the rail, so one that passes a manned berth shows as two that move.
    """
    if (counts == counts[0]).all():
        return
    names = case.terminal.berth_names
    for minute, (before, after) in zip(times.tolist(), pairwise(_gang_berths(counts).tolist()), strict=True):
        routes = Counter(route for route in zip(before, after, strict=True) if route[0] != route[1])
        for (source, target), cranes in routes.items():
            time = case.periods[0].start + timedelta(minutes=minute)
            yield Handover(time, names[source], names[target], cranes)
