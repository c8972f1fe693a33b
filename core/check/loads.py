"""The units that a plan by ship keeps busy at each moment, held against its crews and the limits.

Units that share their work are a *pool*, whose crews are called for the whole shift. Fleets, groups and the
most crews limit those crews. Berth limits, reach and a yard's `max_cranes` limit the units at work.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from quayplan.core.check.inputs import (
    crew,
    from_now,
    has_begun,
    has_handovers,
    in_service,
    is_running,
    landside,
    rate,
)
from quayplan.core.check.limits import Limit, Limits, moment_label, too_few_for_landside, units_at
from quayplan.core.check.quay import Quay
from quayplan.core.check.ships import (
    Hold,
    Ship,
    Span,
    minute_at_or_after,
    minute_at_or_before,
    period_edges,
    time_of,
)
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.wording.verdict import some_of

SAME_UNITS = 1e-4  # a load may be this far above its crews or its limit
NO_ROOM = 1e-9  # units: a yard with less than this beside its landside work cannot serve a ship

Columns = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Work:
    """A span, with its ship and the cranes that start on the ship as it begins."""

    ship: Ship
    span: Span
    joining: int
    needed_from: int  # the minute from which the gangs that join must be free


@dataclass(frozen=True, eq=False)
class ShiftLoads:
    """What is busy in one period, from each of `minutes` until the next."""

    period: int
    work: list[Work]
    minutes: list[int]
    busy: Floats  # (minutes, columns of the allocation) units at work on ships
    changing: Floats  # (minutes,) gangs on their way to a ship, or still on one just before a re-plan starts
    landside: Floats  # (columns,) units that trucks and trains ask for


def loads_of(plan: Plan, ships: Sequence[Ship]) -> list[ShiftLoads]:
    """Each period's loads."""
    edges = period_edges(plan.case)
    handover = math.ceil(plan.case.terminal.handover_minutes or 0)
    work: list[list[Work]] = [[] for _period in plan.periods]
    for ship in ships:
        cranes_until = {ship.opens: ship.cranes_before}
        for span in ship.spans:
            joining = max(0, span.cranes - cranes_until.get(span.start, 0))
            work[span.period].append(
                Work(ship, span, joining, max(span.start - handover, edges[span.period]))
            )
            cranes_until[span.end] = span.cranes
    return [_shift_loads(plan, t, own, ships) for t, own in enumerate(work)]


def _shift_loads(plan: Plan, t: int, work: list[Work], ships: Sequence[Ship]) -> ShiftLoads:
    case = plan.case
    period = plan.periods[t]
    berths = len(case.terminal.berths)
    cuts = {minute for each in work for minute in (each.needed_from, each.span.start, each.span.end)}
    now = None
    if case.replan and is_running(case, period):
        now = minute_at_or_after(case, case.replan.start)
        starts = (
            outage.start for outage in case.terminal.outages if period.start < outage.start < period.end
        )
        cuts |= {now, *(minute_at_or_before(case, start) for start in starts)}
    minutes = sorted({period_edges(case)[t], *cuts})
    row = {minute: number for number, minute in enumerate(minutes)}
    busy = np.zeros((len(minutes), plan.allocation.shape[1]))
    changing = np.zeros(len(minutes))
    vehicle_rate = rate(case, Equipment.AGV, period)
    yard_crane_rate = rate(case, Equipment.YARD_CRANE, period)
    for each in work:
        span = each.span
        hours = (span.end - span.start) / 60
        during = busy[row[span.start] : row[span.end]]
        during[:, each.ship.berth] += span.cranes
        during[:, berths + each.ship.berth] += sum(span.by_kind) / hours / vehicle_rate
        during[:, 2 * berths :] += span.by_yard / hours / yard_crane_rate
        changing[row[each.needed_from] : row[span.start]] += each.joining
    if now is not None and any(each.needed_from < now <= each.span.start for each in work):
        at_work = sum(ship.cranes_before for ship in ships if ship.opens == now)
        since = min(each.needed_from for each in work)
        changing[row[since] : row[now]] += min(at_work, _old_counts(plan, t)[:berths].sum())
    for_trucks = np.zeros(busy.shape[1])
    for_trucks[2 * berths :] = [landside(case, i, period) for i in range(len(case.terminal.yards))]
    return ShiftLoads(t, work, minutes, busy, changing, for_trucks)


def _old_counts(plan: Plan, t: int) -> Ints:  # (columns,)
    """A period's counts in the plan that is re-planned."""
    start = plan.periods[t].start
    pins = plan.case.replan.old_counts if plan.case.replan else ()
    old = {(pin.equipment, pin.place): pin.count for pin in pins if pin.period_start == start}
    return np.array([old.get((column.equipment, column.place), 0) for column in plan.case.terminal.resources])


class Resources:
    """A plan's pools, and the limits that hold for them in each period."""

    def __init__(self, plan: Plan, quay: Quay) -> None:
        terminal = plan.case.terminal
        self._plan = plan
        self._quay = quay
        self._limits = Limits(terminal)
        self._pinned = {(pin.period_start, pin.equipment): pin.count for pin in plan.case.crew_pins}
        gangs = self._limits.columns[Equipment.QUAY_CRANE]
        pools: list[Columns] = [gangs] if has_handovers(terminal) else [(berth,) for berth in gangs]
        pools.append(self._limits.columns[Equipment.AGV])
        by_groups = defaultdict(list)
        for c in self._limits.columns[Equipment.YARD_CRANE]:
            by_groups[tuple(c in columns for columns in self._limits.group_columns)].append(c)
        self._yard_pools = [tuple(pool) for pool in by_groups.values()]
        self._pools = {pool: self._name(pool) for pool in (*pools, *self._yard_pools)}

    def _name(self, pool: Columns) -> str:
        terminal = self._plan.case.terminal
        kind = terminal.resources[pool[0]].equipment
        return terminal.label(kind) if pool == self._limits.columns[kind] else units_at(terminal, pool)

    def _is_past(self, t: int) -> bool:
        return has_begun(self._plan.case, self._plan.periods[t].start)

    def _crews(self, t: int) -> Iterator[Limit]:
        """Each pool's crews, as a limit on its work. A shift that has begun can have no others."""
        counts = self._plan.allocation[t].tolist()
        rule = Rule.CREWS if self._is_past(t) else Rule.CAPACITY
        for pool, name in self._pools.items():
            yield Limit(rule, name, pool, sum(int(counts[c]) for c in pool))

    def _crew_pins(self, t: int) -> Iterator[Limit]:
        for kind, columns in self._limits.columns.items():
            count = self._pinned.get((self._plan.periods[t].start, kind))
            if count is not None and not self._is_past(t):
                yield Limit(Rule.PIN, self._plan.case.terminal.label(kind), columns, count)

    def _is_running(self, t: int) -> bool:
        return is_running(self._plan.case, self._plan.periods[t])

    def _on_crews(self, t: int) -> list[Limit]:
        """The limits on a shift's crews. Those that it had when it began are not judged."""
        if self._is_past(t) and not self._is_running(t):
            return []
        found = [*self._fleets_and_groups(t), *self._limits.yards]
        if not has_handovers(self._plan.case.terminal):
            found += self._limits.along_the_quay(self._quay.reach(t))
        if not self._is_running(t):
            return found
        old = _old_counts(self._plan, t)
        found += self._on_hand(t)
        return [replace(limit, most=max(limit.most, int(old[list(limit.columns)].sum()))) for limit in found]

    def _on_hand(self, t: int) -> Iterator[Limit]:
        """The crews that have come for a shift, since they are rostered or were ordered."""
        case = self._plan.case
        period = self._plan.periods[t]
        for kind, columns in self._limits.columns.items():
            ordered = [order[kind] for order in case.orders if order.start == period.start]
            crews = max([crew(case.terminal, kind, period).rostered, *ordered])
            yield Limit(Rule.CREWS, case.terminal.label(kind), columns, crews)

    def _fleets_and_groups(self, t: int, minute: datetime | None = None) -> list[Limit]:
        """In the running shift they are those in a minute, or else in its last."""
        period = self._plan.periods[t]
        stretch = period
        if self._is_running(t):
            stretch = from_now(self._plan.case, period, minute or period.end - timedelta(minutes=1))
        return [*self._limits.fleets(period, stretch), *self._limits.groups(stretch)]

    def _on_work(self, t: int, minute: datetime | None = None) -> list[Limit]:
        """The limits on the units at work that `_on_crews` does not keep already.

        In the running shift, that is all on quay cranes, and any other that an outage cuts.
        """
        terminal = self._plan.case.terminal
        found = [limit for limit in self._limits.yards if limit.columns not in self._pools]
        if self._is_running(t):
            found += self._cut_by_outages(t, minute)
        if self._is_running(t) or has_handovers(terminal):
            found += self._limits.along_the_quay(self._quay.reach(t, minute))
        return found

    def _cut_by_outages(self, t: int, minute: datetime | None) -> Iterator[Limit]:
        """The quay cranes' own limit, and the fleets and groups that lose units in the rest of a shift."""
        case = self._plan.case
        terminal = case.terminal
        period = self._plan.periods[t]
        rest = from_now(case, period, period.end - timedelta(minutes=1))
        now = from_now(case, period, minute) if minute else rest
        yield self._fleets_and_groups(t, minute)[0]
        for kind in (Equipment.AGV, Equipment.YARD_CRANE):
            if in_service(terminal, kind, rest) < terminal.equipment[kind].count:
                units = in_service(terminal, kind, now)
                yield Limit(Rule.FLEET, terminal.label(kind), self._limits.columns[kind], units)
        groups = zip(
            terminal.yard_crane_groups, self._limits.groups(rest), self._limits.groups(now), strict=True
        )
        yield from (limit for group, at_the_end, limit in groups if at_the_end.most < group.cranes)

    def workable(self, loads: ShiftLoads, minute: datetime | None = None) -> Bools:  # (berths,)
        """Where a crane may stand in a period, with a vehicle and a yard crane to serve it.

        In the running shift that is in a minute, or else at the re-planning time.
        """
        replan = self._plan.case.replan
        if replan and self._is_running(loads.period):
            closed = self._closed_in_the_running_shift(loads, minute or replan.start)
        else:
            closed = self._closed(loads)
        berths = len(self._quay.berths)
        return ~(closed[:berths] | closed[berths : 2 * berths] | closed[2 * berths :].all())

    def closures(self, loads: ShiftLoads) -> dict[int, Hold]:
        """By berth, the rest of the running shift from when an outage leaves no crane able to work there."""
        case = self._plan.case
        found: dict[int, Hold] = {}
        if case.replan and self._is_running(loads.period):
            end = period_edges(case)[loads.period + 1]
            at_first = self.workable(loads)
            for minute in loads.minutes:
                if minute < end and time_of(case, minute) > case.replan.start:
                    for berth in np.flatnonzero(at_first & ~self.workable(loads, time_of(case, minute))):
                        found.setdefault(int(berth), Hold(minute, end, 0))
        return found

    def _closed_in_the_running_shift(self, loads: ShiftLoads, minute: datetime) -> Bools:  # (columns,)
        """The places whose crews, with the idle ones that could join them, leave nothing for ships."""
        old = _old_counts(self._plan, loads.period)
        on_crews = self._on_crews(loads.period)
        closed = np.zeros(len(old), dtype=np.bool_)
        for pool in map(list, self._pools):
            around = (limit for limit in on_crews if set(pool) <= set(limit.columns))
            may_join = min(limit.most - old[list(limit.columns)].sum() for limit in around)
            closed[pool] = not may_join and old[pool].sum() - loads.landside[pool].sum() < NO_ROOM
        for limit in self._on_work(loads.period, minute):
            closed[list(limit.columns)] |= limit.most - loads.landside[list(limit.columns)].sum() < NO_ROOM
        return closed

    def _closed(self, loads: ShiftLoads) -> Bools:  # (columns,)
        """The places that a limit leaves nothing for ships."""
        t = loads.period
        limits = [*self._on_crews(t), *self._crew_pins(t), *self._on_work(t)]
        closed = np.zeros(len(loads.landside), dtype=np.bool_)
        for_trucks = loads.landside.tolist()
        for limit in limits:
            if len(limit.columns) == 1 and limit.most - for_trucks[limit.columns[0]] < NO_ROOM:
                closed[limit.columns[0]] = True
            elif limit.most == 0:
                closed[list(limit.columns)] = True
        for pool in self._yard_pools:
            shared = [limit.most for limit in limits if len(limit.columns) > 1 and pool[0] in limit.columns]
            if shared and min(shared) - sum(for_trucks[c] for c in pool) < NO_ROOM:
                closed[list(pool)] = True
        return closed

    def broken(self, loads: ShiftLoads) -> Iterator[Violation]:
        """Limits and pins that a period's crews or work break, and work that its crews cannot do.

        Where too few cranes reach some berths, the longer runs of berths that hold those are not told.
        """
        short_runs: list[set[int]] = []
        for violation in (*self._broken_by_crews(loads), *self._broken_by_work(loads)):
            if violation.rule == Rule.REACH:
                if any(run <= set(violation.columns) for run in short_runs):
                    continue
                short_runs.append(set(violation.columns))
            yield violation

    def _broken_by_crews(self, loads: ShiftLoads) -> Iterator[Violation]:
        t = loads.period
        counts = self._plan.allocation[t].tolist()
        for limit in (*self._on_crews(t), *self._crew_pins(t)):
            manned = int(sum(counts[c] for c in limit.columns))
            if manned > limit.most:
                busiest = loads.minutes[self._load(loads, limit, with_changing=True).argmax()]
                yield self._with_ships(limit.broken(self._plan.periods[t].label, t, manned), loads, busiest)
            elif manned < limit.most and limit.rule == Rule.PIN:
                yield limit.broken(self._plan.periods[t].label, t, manned)

    def _broken_by_work(self, loads: ShiftLoads) -> Iterator[Violation]:
        t = loads.period
        peaks = (loads.busy.max(axis=0) + loads.landside).tolist()
        if self._is_running(t):
            yield from self._broken_minute_by_minute(loads)
        for limit in () if self._is_running(t) else self._on_work(t):
            if sum(peaks[c] for c in limit.columns) > limit.most:
                yield from self._overload(loads, limit, with_changing=False)
        for crews in self._crews(t):
            if not self._is_past(t) and loads.landside[list(crews.columns)].sum() > crews.most + SAME_UNITS:
                yield too_few_for_landside(self._plan, t, crews.columns)
            else:
                yield from self._overload(loads, crews, with_changing=True)

    def _broken_minute_by_minute(self, loads: ShiftLoads) -> Iterator[Violation]:
        """In the running shift an outage counts only from when it starts. Each limit is told once."""
        told = set()
        for row in np.flatnonzero(loads.busy.any(axis=1)).tolist():
            rows = slice(row, row + 1)
            moment = replace(
                loads, minutes=loads.minutes[rows], busy=loads.busy[rows], changing=loads.changing[rows]
            )
            for limit in self._on_work(loads.period, time_of(self._plan.case, loads.minutes[row])):
                for violation in self._overload(moment, limit, with_changing=False):
                    if limit.what not in told:
                        told.add(limit.what)
                        yield violation

    def _load(self, loads: ShiftLoads, limit: Limit, *, with_changing: bool) -> Floats:  # (minutes,)
        """The units that count towards a limit. A shift that has begun gives trucks no more than it had."""
        columns = list(limit.columns)
        for_trucks = loads.landside[columns].sum()
        if self._is_past(loads.period):
            is_crews = limit.rule == Rule.CREWS and limit.columns in self._pools
            had = _old_counts(self._plan, loads.period)[columns].sum() if is_crews else limit.most
            for_trucks = min(for_trucks, had)
        units = loads.busy[:, columns].sum(axis=1) + for_trucks
        if with_changing and limit.columns == self._limits.columns[Equipment.QUAY_CRANE]:
            units += loads.changing
        return units

    def _overload(self, loads: ShiftLoads, limit: Limit, *, with_changing: bool) -> Iterator[Violation]:
        """The first moment at which the work passes a limit, if there is one."""
        units = self._load(loads, limit, with_changing=with_changing)
        for row in np.flatnonzero(units > limit.most + SAME_UNITS)[:1]:
            minute = loads.minutes[row]
            when = moment_label(self._plan.periods[loads.period], time_of(self._plan.case, minute))
            violation = limit.broken(when, loads.period, math.ceil(units[row] - SAME_UNITS))
            yield self._with_ships(violation, loads, minute)

    def _with_ships(self, violation: Violation, loads: ShiftLoads, minute: int) -> Violation:
        """The violation, naming the ships that draw on its cells at a minute."""
        berths = len(self._quay.berths)
        at_berths = {c % berths for c in violation.columns if c < 2 * berths}
        yards = [c - 2 * berths for c in violation.columns if c >= 2 * berths]
        on_the_quay = any(c < berths for c in violation.columns)
        ships = {}
        for each in loads.work:
            start = each.needed_from if on_the_quay and each.joining else each.span.start
            draws = each.ship.berth in at_berths or each.span.by_yard[yards].any()
            if draws and start <= minute < each.span.end:
                ships[each.ship.number] = each.ship.call.label
        if not ships:
            return violation
        named = _("Ships: {ships}.").format(ships=some_of(list(ships.values())))
        return replace(violation, message=f"{violation.message} {named}", calls=tuple(ships))
