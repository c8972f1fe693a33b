"""The units that a plan by ship keeps busy at each moment, held against its crews and the limits.

Units that share their work are a *pool*, whose crews are called for the whole shift. Fleets, groups and the
most crews limit those crews. Berth limits, reach and a yard's `max_cranes` limit the units at work.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.check.inputs import has_begun, has_handovers, landside, rate
from quayplan.core.check.limits import Limit, Limits, moment_label, too_few_for_landside, units_at
from quayplan.core.check.quay import Quay
from quayplan.core.check.ships import Ship, Span, period_edges, time_of
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Bools, Floats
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
    changing: Floats  # (minutes,) gangs that are on their way to a ship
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
    return [_shift_loads(plan, t, own) for t, own in enumerate(work)]


def _shift_loads(plan: Plan, t: int, work: list[Work]) -> ShiftLoads:
    case = plan.case
    period = plan.periods[t]
    berths = len(case.terminal.berths)
    cuts = {minute for each in work for minute in (each.needed_from, each.span.start, each.span.end)}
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
    for_trucks = np.zeros(busy.shape[1])
    for_trucks[2 * berths :] = [landside(case, i, period) for i in range(len(case.terminal.yards))]
    return ShiftLoads(t, work, minutes, busy, changing, for_trucks)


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

    def _on_crews(self, t: int) -> list[Limit]:
        """The limits on a shift's crews. Those of a shift that has begun are not judged."""
        if self._is_past(t):
            return []
        period = self._plan.periods[t]
        found = [*self._limits.fleets(period), *self._limits.groups(period), *self._limits.yards]
        if not has_handovers(self._plan.case.terminal):
            found += self._limits.along_the_quay(self._quay.reach(t))
        return found

    def _on_work(self, t: int) -> list[Limit]:
        """The limits on the units at work that `_on_crews` does not keep already."""
        found = [limit for limit in self._limits.yards if limit.columns not in self._pools]
        if self._is_past(t):
            quay_cranes, *_others = self._limits.fleets(self._plan.periods[t])
            found.append(quay_cranes)
        if self._is_past(t) or has_handovers(self._plan.case.terminal):
            found += self._limits.along_the_quay(self._quay.reach(t))
        return found

    def workable(self, loads: ShiftLoads) -> Bools:  # (berths,)
        """Where a crane may stand in a period, with a vehicle and a yard crane to serve it."""
        t = loads.period
        limits = [*self._on_crews(t), *self._crew_pins(t), *self._on_work(t)]
        if self._is_past(t):
            limits += self._crews(t)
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
        berths = len(self._quay.berths)
        return ~(closed[:berths] | closed[berths : 2 * berths] | closed[2 * berths :].all())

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
        for limit in self._on_work(t):
            if sum(peaks[c] for c in limit.columns) > limit.most:
                yield from self._overload(loads, limit, with_changing=False)
        for crews in self._crews(t):
            if not self._is_past(t) and loads.landside[list(crews.columns)].sum() > crews.most + SAME_UNITS:
                yield too_few_for_landside(self._plan, t, crews.columns)
            else:
                yield from self._overload(loads, crews, with_changing=True)

    def _load(self, loads: ShiftLoads, limit: Limit, *, with_changing: bool) -> Floats:  # (minutes,)
        """The units that count towards a limit. A shift that has begun gives trucks no more than it has."""
        columns = list(limit.columns)
        for_trucks = loads.landside[columns].sum()
        if self._is_past(loads.period):
            for_trucks = min(for_trucks, limit.most)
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
