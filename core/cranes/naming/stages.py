"""A plan as a row of stages, in each of which every gang mans one crane."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from quayplan.core.cranes.gangs import Gangs, gangs_by_period
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.ships import minute_of, ship_instance_of
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Lineup
from quayplan.core.model.spans import Spans


@dataclass(frozen=True, eq=False)
class Stage:
    """A period; or one moment of it, where no one set of cranes could follow all its hand-overs."""

    period: int
    times: tuple[datetime, ...]
    berths: Ints  # (times, gangs)
    in_service: Ints  # the cranes that may be manned, in order
    first: Ints  # (gangs,) each gang may man `in_service[first:stop]`, and still leave one for every other
    stop: Ints
    told: Ints  # (times, cranes) the berth at which each crane has been told to be, or -1
    ship_stays: Bools  # (berths,) a ship that was worked there just before the stage is still to be worked
    is_under_way: bool = False  # it holds a re-plan's start, so its cranes are manned already


def stages_of(plan: Plan, told: Sequence[Lineup]) -> list[Stage]:
    """Every stage in order. Gangs that no crane is left for, as after a hand edit, are left out."""
    builder = _Builder(plan, told)
    gangs = gangs_by_period(plan.case, plan.allocation, plan.handovers, _crane_losses(plan))
    return [stage for t, of_period in enumerate(gangs) for stage in builder.stages(t, of_period)]


def _crane_losses(plan: Plan) -> list[datetime]:
    """When an outage takes a named crane from the rest of the running shift, in a plan by ship."""
    if plan.spans is None:
        return []
    outages = plan.case.terminal.outages
    starts = {outage.start.replace(second=0, microsecond=0) for outage in outages if outage.crane}
    return [start for start in plan.case.coming_outages if start in starts]


_Rail = tuple[Ints, Ints, Ints]  # the cranes that may be manned, and each one's first and last berth


class _Builder:
    def __init__(self, plan: Plan, told: Sequence[Lineup]) -> None:
        self._plan = plan
        self._case = case = plan.case
        self._numbers = {name: number for number, name in enumerate(case.terminal.crane_names)}
        self._told: dict[int, list[Lineup]] = defaultdict(list)
        for lineup in sorted(told, key=lambda lineup: lineup.time):
            if len(lineup.berths) == len(case.terminal.berths) and lineup.time < case.periods[-1].end:
                self._told[case.period_at(lineup.time)].append(lineup)
        self._stays = _ships_alongside(case) if plan.spans is None else _ships_at_work(case, plan.spans)
        self._rails: dict[tuple[int, ...], _Rail] = {}
        self._nothing_told = np.full(len(self._numbers), -1)

    def stages(self, t: int, gangs: Gangs) -> Iterator[Stage]:
        told = [self._told_at(t, time) for time in gangs.times]
        as_told = self._case.is_past(t) and bool(self._told[t])
        as_told |= t == self._case.running_period and self._plan.spans is not None
        if not as_told:
            whole = self._stage(t, gangs.times, gangs.berths, self._rail(t), told)
            if whole.berths.size == gangs.berths.size:
                yield whole
                return
        ends = (*gangs.times[1:], self._case.periods[t].end)
        for m, (time, end, berths) in enumerate(zip(gangs.times, ends, gangs.berths, strict=True)):
            stage = self._moment(t, time, end, berths, told[m])
            yield replace(stage, ship_stays=np.ones_like(stage.ship_stays)) if m else stage

    def _moment(self, t: int, time: datetime, end: datetime, berths: Ints, told: Ints) -> Stage:
        """In a plan by ship, work that is still to come gets only cranes that are in service."""
        replan = self._case.replan
        if self._plan.spans is not None and self._case.is_past(t) and replan and replan.start < end:
            rail = _rail_of(self._case.terminal.reaches_between(replan.start, end))
            berths = _with_a_crane(rail, berths, self._most_at_work(self._plan.spans, time, end))
            stage = self._stage(t, (time,), berths[None], rail, [told])
            return replace(stage, is_under_way=time < replan.start)
        for rail in self._rails_to_try(t, time, berths, told):
            stage = self._stage(t, (time,), berths[None], rail, [told])
            if stage.berths.size == berths.size:
                break
        return stage

    def _most_at_work(self, spans: Spans, start: datetime, end: datetime) -> Ints:  # (berths,)
        """The most cranes that work at each berth at once, between two times."""
        first, stop = (minute_of(self._case, time) for time in (start, end))
        minutes = np.unique(np.clip(spans.start, first, max(first, stop - 1)))[:, None]
        at_work = spans.cranes * ((spans.start <= minutes) & (minutes < spans.end))
        at_berth = np.eye(len(self._case.terminal.berths), dtype=np.int64)
        return (at_work @ at_berth[instance_of(self._case).call_berths[spans.call]]).max(axis=0, initial=0)

    def _rails_to_try(self, t: int, time: datetime, berths: Ints, told: Ints) -> Iterator[_Rail]:
        """What has happened stands, even with a crane that has since been reported out for that shift."""
        replan = self._case.replan
        manned = np.flatnonzero(told >= 0)
        if replan and time < replan.start and np.array_equal(told[manned], berths):
            yield manned, berths, berths
        yield self._rail(t)
        if self._case.is_past(t):
            yield _rail_of(self._case.terminal.crane_reaches)

    def _rail(self, t: int) -> _Rail:
        terminal, period = self._case.terminal, self._case.periods[t]
        out = tuple(
            k for k, o in enumerate(terminal.outages) if o.crane and o.touches(period.start, period.end)
        )
        if out not in self._rails:
            self._rails[out] = _rail_of(terminal.reaches_between(period.start, period.end))
        return self._rails[out]

    def _told_at(self, t: int, time: datetime) -> Ints:
        lineup = next((lineup for lineup in reversed(self._told[t]) if lineup.time <= time), None)
        if lineup is None:
            return self._nothing_told
        found = self._nothing_told.copy()
        for berth, names in enumerate(lineup.berths):
            found[[self._numbers[name] for name in names if name in self._numbers]] = berth
        return found

    def _stage(
        self, t: int, times: tuple[datetime, ...], berths: Ints, rail: _Rail, told: list[Ints]
    ) -> Stage:
        placed, first, stop = _placed(berths, rail)
        shown = np.array(told) if self._told[t] else np.empty((0, len(self._numbers)), dtype=np.int64)
        return Stage(t, times, berths[:, placed], rail[0], first, stop, shown, self._stays[t])


def _with_a_crane(rail: _Rail, berths: Ints, at_work: Ints) -> Ints:
    """The berths of as many gangs as there are cranes for. Those with work come first."""
    is_idle = np.arange(len(berths)) - np.searchsorted(berths, berths) >= at_work[berths]
    kept = berths[:0]
    for berth in berths[np.argsort(is_idle, kind="stable")]:
        more = np.sort(np.append(kept, berth))
        if len(_placed(more[None], rail)[0]) == len(more):
            kept = more
    return kept


def _placed(berths: Ints, rail: _Rail) -> tuple[list[int], Ints, Ints]:
    """The gangs that get a crane, with `Stage.first` and `Stage.stop` for them."""
    # Neither end of the reach falls back along the rail, so the cranes that suit a gang are a range.
    _cranes, first_berth, last_berth = rail
    first = np.searchsorted(last_berth, berths.max(axis=0))
    stop = np.searchsorted(first_berth, berths.min(axis=0), side="right")
    placed = []
    free = 0
    for gang, (low, high) in enumerate(zip(first.tolist(), stop.tolist(), strict=True)):
        if max(free, low) < high:
            placed.append(gang)
            free = max(free, low) + 1
    order = np.arange(len(placed))
    first = np.maximum.accumulate(first[placed] - order) + order
    stop = np.minimum.accumulate((stop[placed] - order)[::-1])[::-1] + order
    return placed, first, stop


def _ships_alongside(case: Case) -> Bools:  # (periods, berths)
    """Where a ship can be worked both before and after a period's start."""
    stays = np.zeros((len(case.periods), len(case.terminal.berths)), dtype=np.bool_)
    for call in case.calls:
        opens, closes = case.terminal.working_window(call.arrival, call.departure)
        if call.containers and opens < closes:
            later = slice(case.period_at(opens) + 1, case.period_at(closes - closes.resolution) + 1)
            stays[later, case.terminal.berth_names.index(call.berth)] = True
    return stays


def _ships_at_work(case: Case, spans: Spans) -> Bools:  # (periods, berths)
    """Where a ship has cranes both before and after a period's start."""
    instance = ship_instance_of(case)
    goes_on = (spans.call[1:] == spans.call[:-1]) & (spans.start[1:] == spans.end[:-1])
    later = spans.only(np.flatnonzero(goes_on & np.isin(spans.start[1:], instance.edges)) + 1)
    stays = np.zeros(instance.workable.shape, dtype=np.bool_)
    stays[instance.period_at(later.start), instance.ships.berth[later.call]] = True
    return stays


def _rail_of(reaches: Sequence[range]) -> _Rail:
    rows = [(crane, reach[0], reach[-1]) for crane, reach in enumerate(reaches) if reach]
    cranes, first, last = np.array(rows, dtype=np.int64).reshape(-1, 3).T
    return cranes, first, last
