"""Each shift as the plan has it, and the instance's limits within which the terminal can react in it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from quayplan.core.instance.instance import LimitTable
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import KINDS, QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.model.periods import Period, periods_between
from quayplan.core.model.roster import Roster
from quayplan.core.studies.stress.planned_work import PlannedWork
from quayplan.core.tolerances import ROUNDING


class Places:
    """The berths or yards of one kind of equipment in one shift, with their pools and limits."""

    def __init__(self, pools: Bools, members: Bools, sizes: Ints, planned: Ints) -> None:
        """Take the rows of the pools and the limits that have any of these places.

        `planned` is the plan's units at each place, with a row for each time that they change. A count that
        was typed over a limit becomes the limit.
        """
        self.pools = pools[pools.any(axis=1)].astype(np.float64)  # (pools, places)
        self.pool_of = self.pools.argmax(axis=0)  # (places,)
        own = members.any(axis=1)
        self.members = members[own].astype(np.int64)  # (limits, places)
        self.sizes = np.maximum(sizes[own], (self.members @ planned.T).max(axis=1))  # (limits,)
        # (places,) the tightest limit on each
        self.most_at = np.where(members[own], self.sizes[:, None], self.sizes.max()).min(axis=0)
        everywhere = members[own].all(axis=1)
        self.most = int(self.sizes[everywhere].min())  # in the whole terminal
        # The limits that neither `most_at` nor `most` stands for.
        is_group = ~everywhere & (self.members.sum(axis=1) > 1)
        self.groups = self.members[is_group].astype(np.float64)  # (groups, places)
        self.group_sizes = self.sizes[is_group]

    def by_pool(self, by_place: Floats) -> Floats:
        """The totals (pools, ...) of a figure (places, ...)."""
        if len(self.pools) == len(by_place):
            return by_place
        return np.tensordot(self.pools, by_place, axes=1)


@dataclass(frozen=True, eq=False)
class PlannedHandover:
    """A hand-over of a plan by berth, on the simulator's clock and between berths by number."""

    time: float
    source: int
    target: int
    cranes: int
    travelling: Floats  # (pieces,) the share of each piece that the cranes spend on their way


@dataclass(frozen=True, eq=False)
class ShiftRules:
    """What the instance and the roster say of one period."""

    landside: Floats  # (resources,) units that trucks and trains keep busy
    members: Bools  # (limits, resources)
    sizes: Ints  # (limits,)
    rostered: Ints  # (kinds,)
    extra_pay: Floats  # (kinds,) of a crew that is called


class PlannedShift:
    """One period, cut into *pieces* in which no window opens or closes and the plan stays the same."""

    def __init__(
        self, work: PlannedWork, number: int, period: Period, rules: ShiftRules, ordered: Ints | None
    ) -> None:
        """`ordered` is the crews of each kind that come in any case, if they are not the plan's."""
        layout = work.layout
        self.work = work
        self.number = number
        self.start = work.hours(period.start)
        self.end = work.hours(period.end)
        self.productivity = period.shift.productivity
        self.landside = rules.landside[layout.yard_cranes]  # (yards,) cranes
        self.extra_pay = rules.extra_pay

        in_plan = number < len(work.case.periods)
        self.counts = work.plan.allocation[number].copy() if in_plan else self._landside_crews(rules)
        wanted = layout.by_kind(self.counts) if ordered is None else ordered
        self.paid = np.maximum(wanted, rules.rostered)  # (kinds,) crews that cost nothing more
        self._cut_counts_to_paid()

        handovers = [] if work.by_ship or not in_plan else self._handovers_in(period)
        self.edges = self._cut_into_pieces([time for time, *_rest in handovers])
        self.hours = np.diff(self.edges) * self.productivity  # (pieces,) productive
        self.handovers: list[PlannedHandover] = []
        self._lineups = [(self.start, self.counts[layout.quay_cranes])]
        if work.pools_gangs:
            lineups = self._cranes_on_ships()
            self.cranes = lineups.astype(np.float64)  # (pieces, berths) at work
        else:
            self.cranes = self._follow_handovers(handovers)
            lineups = self.lineups_from(self.start)

        planned = lineups, self.counts[None, layout.vehicles], self.counts[None, layout.yard_cranes]
        self.quay, self.vehicles, self.yards = (
            Places(work.pools[:, columns], rules.members[:, columns], rules.sizes, units)
            for columns, units in zip(map(layout.of, KINDS), planned, strict=True)
        )
        most = [self.quay.most, self.vehicles.most, self.yards.most]
        self.available = np.maximum(most, layout.by_kind(self.counts))  # (kinds,) crews that can be had
        if in_plan and work.instance.past[number]:  # it has begun, so nobody can be called for it
            self.available = np.minimum(self.available, self.paid)

    def _landside_crews(self, rules: ShiftRules) -> Ints:  # (resources,)
        """Beyond the plan, the next plan mans the landside work of each pool."""
        counts = np.zeros(len(rules.landside), dtype=np.int64)
        for pool in self.work.pools:
            so_far = np.ceil(rules.landside[pool].cumsum() - ROUNDING)
            counts[pool] = np.diff(so_far, prepend=0)
        return counts

    def _cut_counts_to_paid(self) -> None:
        """Where fewer crews were ordered than planned, the places with the most go without."""
        for kind, paid in zip(KINDS, self.paid, strict=True):
            counts = self.counts[self.work.layout.of(kind)]
            for _crew in range(counts.sum() - paid):
                counts[counts.argmax()] -= 1

    def _handovers_in(self, period: Period) -> list[tuple[float, int, int, int]]:
        """The time, the two berths and the cranes of each."""
        berth = self.work.case.terminal.berth_names.index
        return [
            (self.work.hours(each.time), berth(each.from_berth), berth(each.to_berth), each.cranes)
            for each in self.work.plan.handovers
            if period.start <= each.time < period.end
        ]

    def _cut_into_pieces(self, handover_times: list[float]) -> Floats:  # (pieces + 1,)
        arrivals = np.add(handover_times, self.work.handover_hours or 0.0)
        cuts = np.concatenate((self.work.cuts, handover_times, arrivals))
        inside = np.unique(cuts[(self.start + ROUNDING < cuts) & (cuts < self.end - ROUNDING)])
        distinct = np.diff(inside, append=self.end) > ROUNDING
        return np.concatenate(([self.start], inside[distinct], [self.end]))

    def _cranes_on_ships(self) -> Ints:  # (pieces, berths)
        work = self.work
        spans = np.flatnonzero((work.span_starts < self.end) & (work.span_ends > self.start))
        middles = (self.edges[:-1] + self.edges[1:]) / 2
        cranes = np.zeros((len(middles), work.layout.berths), dtype=np.int64)
        for call in np.unique(work.span_calls[spans]).tolist():
            cranes[:, work.berths[call]] += work.profile_at(call, middles)
        return cranes

    def _follow_handovers(self, handovers: list[tuple[float, int, int, int]]) -> Floats:  # (pieces, berths)
        """Note each hand-over and the lineup after it, and give the cranes that are at work."""
        at_work = np.ones((len(self.hours), 1)) * self._lineups[0][1]
        for time, source, target, planned in handovers:
            since, before = self._lineups[-1]
            cranes = min(planned, int(before[source]))
            gone = self._share_after(time)
            come = self._share_after(time + (self.work.handover_hours or 0.0))
            at_work[:, source] -= cranes * gone
            at_work[:, target] += cranes * come
            self.handovers.append(PlannedHandover(time, source, target, cranes, gone - come))
            lineup = before.copy()
            lineup[source] -= cranes
            lineup[target] += cranes
            if time == since:
                self._lineups.pop()
            self._lineups.append((time, lineup))
        return np.maximum(at_work, 0)

    def _share_after(self, time: float) -> Floats:  # (pieces,)
        return np.clip((self.edges[1:] - time) / np.diff(self.edges), 0, 1)

    def lineups_from(self, time: float) -> Ints:  # (lineups, berths)
        """The plan's gangs at each berth at this time, and after each of `handovers` still to come."""
        now = max(n for n, (since, _cranes) in enumerate(self._lineups) if since <= time + ROUNDING)
        return np.array([cranes for _since, cranes in self._lineups[now:]])

    def cranes_within_call(self) -> Floats:  # (pieces, berths)
        """The plan's quay cranes that each berth can count on. Those of a pool include its idle gangs."""
        if not self.work.pools_gangs:
            return self.cranes
        gangs = min(self.paid[QUAY_CRANE], self.available[QUAY_CRANE])
        idle = np.maximum(gangs - self.cranes.sum(axis=1, keepdims=True), 0)
        return np.minimum(self.cranes + idle, self.quay.most_at)

    def landward_pace(self, crews: Ints) -> float:
        """The pace at which so many crews of each kind can carry and stack the ships' containers."""
        rates = self.work.rates
        stacking = max(crews[YARD_CRANE] - self.landside.sum(), 0)
        return min(crews[VEHICLE] * rates[VEHICLE], stacking * rates[YARD_CRANE])

    def yard_bound_pace(self, left: Floats) -> Floats:  # (ships,)
        """The fastest pace that the limits on yard cranes allow for work (yards, ships), drawn evenly."""
        yards = self.yards
        cranes = np.append(yards.most_at - self.landside, yards.group_sizes - yards.groups @ self.landside)
        moves_a_crane = np.vstack((left, yards.groups @ left)) / np.maximum(cranes, ROUNDING)[:, None]
        hours = moves_a_crane.max(axis=0) / self.work.rates[YARD_CRANE]
        return left.sum(axis=0) / np.maximum(hours, ROUNDING)


def shifts_of(work: PlannedWork, orders: Ints | None = None) -> Iterator[PlannedShift]:
    """The plan's shifts, and then as many more as late ships need.

    `orders` (periods, kinds) are the crews of the first shifts, where they are not the plan's.
    """
    for number, (period, rules) in enumerate(_periods_with_rules(work)):
        ordered = orders[number] if orders is not None and number < len(orders) else None
        yield PlannedShift(work, number, period, rules, ordered)


def _periods_with_rules(work: PlannedWork) -> Iterator[tuple[Period, ShiftRules]]:
    terminal = work.case.terminal
    periods = work.case.periods
    # In a shift that is past, a yard of a plan by ship can have its trucks served by another's crane.
    landside = work.instance.landside_in(periods) if work.by_ship else work.instance.landside
    table = work.instance.table
    roster = work.case.roster
    while True:
        for t, period in enumerate(periods):
            rules = ShiftRules(
                landside=landside[t],
                members=table.members,
                sizes=table.sizes[t],
                rostered=roster.paid[t],
                extra_pay=roster.extra_pay[t],
            )
            yield period, rules
        periods = periods_between(terminal.shifts, periods[-1].end, periods[-1].end + timedelta(days=1))
        landside = work.instance.landside_in(periods)
        table = LimitTable.of(terminal, periods)
        roster = Roster.of(terminal, periods, work.case.orders)
