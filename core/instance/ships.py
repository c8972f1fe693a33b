"""A case as planning by ship sees it: ships over minutes, and the loads that they put on the terminal.

A *load* is a number of units that ships keep busy, and that is limited at every moment. A *pool* is a load
whose crews are called for the whole shift, so its peak sets what is paid. The other loads are only capped.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import PLENTY, LimitKind
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case, ShipPin
from quayplan.core.model.derived import derived
from quayplan.core.model.layout import KINDS, QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.model.spans import YARD_KINDS, Spans
from quayplan.core.model.terminal import Equipment, YardKind
from quayplan.core.tolerances import ROUNDING

MINUTE = timedelta(minutes=1)
CALM_HOURS = 1.5
"""A change of a ship's count is worth this many hours of a gang's pay."""

MOST_CHANGE_COST = 200
"""In shifts of the dearest crew. Past this, fewer changes come first whatever their price."""

_SPARE_RATE = 1000  # moves per hour, which is far beyond any real unit

IN, OUT = YARD_KINDS.index(YardKind.IN), YARD_KINDS.index(YardKind.OUT)

HeldCount = tuple[int, int, int]  # from this minute, until that one, so many cranes


@dataclass(frozen=True, eq=False)
class Ships:
    """One entry of each array for each call. Times are minutes from the start of the first period."""

    berth: Ints
    opens: Ints  # the working window; one with no work, or no time for it, closes when it opens
    closes: Ints
    most_cranes: Ints
    crane_rate: Floats  # moves of one crane in a productive minute
    demand: Floats  # (calls, kinds of yard) containers still to move
    begun: Bools  # work was done before the re-planning time
    cranes_before: Ints  # on the ship at the re-planning time
    lead_weights: Floats  # (calls, kinds of yard): load is ahead by these times the moves, less the allowance
    lead_allowance: Floats  # containers; infinite where the rule does not apply
    pins: tuple[tuple[HeldCount, ...], ...]  # each call's, in order and apart
    old: tuple[tuple[HeldCount, ...], ...]  # each call's cranes in the plan that is being revised
    touched: Bools | None = None  # in a revision, the calls that the news concerns
    settled: Spans | None = None  # where that is little news, the other calls' work as it was told
    # By call, that of its `pins` which is no planner's: an outage has closed its berth in the running shift.
    held_idle: tuple[tuple[HeldCount, ...], ...] = ()

    @property
    def has_work(self) -> Bools:
        """Whether each call has containers left, and some time in which to move them."""
        return self.closes > self.opens

    def planners_pins(self, call: int) -> list[HeldCount]:
        """The pins that a planner could free."""
        return [pin for pin in self.pins[call] if not self.held_idle or pin not in self.held_idle[call]]


@dataclass(frozen=True, eq=False)
class Loads:
    """What keeps each load's units busy. The pools come first, and the first of them is of gangs."""

    per_crane: Floats  # (calls, loads) 1 where a crane on the call counts
    per_move: Floats  # (calls, kinds of yard, loads) units that one move in a productive minute keeps busy
    landside: Floats  # (periods, loads) units that trucks and trains keep busy
    most: Floats  # (periods, loads)
    limit: Ints  # (loads,) its row in the table of limits; -1 for a pool
    # `most` has every outage of the running shift taken off. Until each minute, these units (loads,) are not.
    reprieves: tuple[tuple[int, Floats], ...] = ()


@dataclass(frozen=True, eq=False)
class Pools:
    """The crews that are called for each shift."""

    kind: Ints  # (pools,) `QUAY_CRANE`, `VEHICLE` or `YARD_CRANE`
    resources: Bools  # (pools, resources) the places that each one serves
    least: Ints  # (periods, pools)
    members: Bools  # (sums, pools) the pools whose crews a limit adds up
    available: Ints  # (periods, sums)
    limit: Ints  # (sums,) its row in the table of limits; -1 for a pinned count of crews


@dataclass(frozen=True, eq=False)
class Pay:
    """Arrays are (periods, kinds of equipment), in the terminal's currency."""

    paid: Ints  # crews that are paid whatever the plan
    fixed: Floats  # their pay
    extra: Floats  # for each further crew
    old: Ints  # the crews of the plan that is being revised
    change: Floats  # for each crew more or fewer than `old`
    gang_hour: float  # a gang's pay for an hour, by which the search weighs calm and haste


@dataclass(frozen=True, eq=False)
class ShipInstance:
    """All that the rules need, by number: no names or dates."""

    edges: Ints  # (periods + 1,) the minute at which each period starts, and the last one ends
    productivity: Floats  # (periods,)
    ships: Ships
    loads: Loads
    pools: Pools
    pay: Pay
    workable: Bools  # (periods, berths) whether any crane can work there
    handover: int  # minutes
    wait: int | None  # minutes that a ship may wait; None where waits, stands and dips are no breach
    whole_crews: bool = True  # False where vehicles and yard cranes may be fractions
    # With fractions, by period: the size of the lots in which the last pool's crews come; else 0.
    lots: Ints | None = None
    # The gangs that were on ships for a hand-over's time before a re-plan starts, and so are not yet free.
    lately_busy: HeldCount | None = None

    @property
    def periods(self) -> int:
        """How many there are."""
        return len(self.productivity)

    def period_at(self, minutes: Ints) -> Ints:
        """The period that holds each of these minutes."""
        return np.searchsorted(self.edges, minutes, side="right") - 1

    @cached_property
    def running_times(self) -> Ints:
        """The minutes at which the running shift loses units, or its busy gangs can be on another ship."""
        times = [until for until, _units in self.loads.reprieves]
        if self.lately_busy:
            since, now, _gangs = self.lately_busy
            times += [since, now, now + self.handover]
        return np.array(times, dtype=np.int64)

    @cached_property
    def cost_unit(self) -> float:
        """The dearest crew's shift. Linear programs count in this unit, so the currency plays no part."""
        return float(max(self.pay.extra.max(), self.pay.gang_hour)) or 1.0

    @cached_property
    def mean_gangs(self) -> float:
        """The gangs that the work keeps busy on average, from the first opening to the last closing."""
        ships = self.ships
        has_work = ships.has_work
        if not has_work.any():
            return 0.0
        crane_minutes = (ships.demand.sum(axis=1) / ships.crane_rate)[has_work].sum()
        return float(crane_minutes / (ships.closes[has_work].max() - ships.opens[has_work].min()))

    @cached_property
    def pool_kinds(self) -> Floats:  # (pools, kinds of equipment)
        """A matrix that adds up the pools' crews by kind."""
        return np.eye(len(Equipment))[self.pools.kind]


@derived
def ship_instance_of(case: Case) -> ShipInstance:
    """Raises `InputError` unless the schedule and the terminal fit together."""
    case.require_plannable()
    rules = case.terminal.rules
    pools = _pools(case)
    loads = _loads(case, pools)
    workable, closures = _workable(case, pools, loads)
    ships = _ships(case, closures)
    handover = math.ceil(case.terminal.handover_minutes or 0)
    times = [period.start for period in case.periods] + [case.periods[-1].end]
    return ShipInstance(
        edges=np.array([minute_of(case, time) for time in times], dtype=np.int64),
        productivity=instance_of(case).productivity,
        ships=ships,
        loads=loads,
        pools=pools,
        pay=_pay(case),
        workable=workable,
        handover=handover,
        wait=None if rules.most_rise is None else math.floor(rules.wait_minutes),
        lately_busy=_lately_busy(case, ships, pools, handover),
    )


def minute_of(case: Case, time: datetime, *, round_up: bool = False) -> int:
    """Whole minutes from the start of the case's first period."""
    elapsed = time - case.periods[0].start
    return -(-elapsed // MINUTE) if round_up else elapsed // MINUTE


def by_yard_kind(case: Case, containers: Ints) -> Floats:  # (calls, kinds of yard)
    """Containers by call and yard, added up by the yards' kind."""
    return containers @ yard_kinds(case)


def yard_kinds(case: Case) -> Floats:  # (yards, kinds of yard)
    """1 where a yard is of a kind."""
    return np.eye(len(YARD_KINDS))[[YARD_KINDS.index(yard.kind) for yard in case.terminal.yards]]


def even_draw(case: Case) -> Floats:  # (calls, kinds of yard, yards)
    """The share that each yard has in a call's moves of one kind: that of its containers still to move."""
    left = (case.containers - case.done)[:, None, :] * yard_kinds(case).T
    return left / np.maximum(left.sum(axis=2, keepdims=True), 1)


def _ships(case: Case, closures: dict[str, datetime]) -> Ships:
    """A ship whose berth closes within the running shift is held at no cranes for the rest of that shift."""
    demand = by_yard_kind(case, case.containers - case.done)
    windows = [case.working_window(call) for call in case.calls]
    opens = np.array([minute_of(case, start, round_up=True) for start, _end in windows], dtype=np.int64)
    closes = np.array([minute_of(case, end) for _start, end in windows], dtype=np.int64)
    closes = np.where(demand.any(axis=1), np.maximum(closes, opens), opens)
    fleet = case.terminal.equipment.quay_crane.count
    limits = [case.crane_limit(call) for call in case.calls]
    weights, allowance = _discharge_leads(case)
    old_profiles = case.replan.old_profiles if case.replan else ()
    touched = case.replan.touched if case.replan else None
    held_idle = tuple(_held_idle(case, closures))
    just_before = _held_counts(case, old_profiles, opens - 1, opens)
    begun = case.done.sum(axis=1) > 0
    return Ships(
        berth=instance_of(case).call_berths,
        opens=opens,
        closes=closes,
        most_cranes=np.array([fleet if limit is None else min(limit, fleet) for limit in limits]),
        crane_rate=np.array([case.crane_rate(call) / 60 for call in case.calls]),
        demand=demand,
        begun=begun,
        cranes_before=begun * np.array([held[0][2] if held else 0 for held in just_before]),
        lead_weights=weights,
        lead_allowance=allowance,
        pins=_held_counts(case, (*case.ship_pins, *held_idle), opens, closes),
        old=_held_counts(case, old_profiles, opens, closes),
        touched=None if touched is None else np.isin(np.arange(len(case.calls)), touched),
        held_idle=_held_counts(case, held_idle, opens, closes),
    )


def _held_idle(case: Case, closures: dict[str, datetime]) -> Iterator[ShipPin]:
    for call in case.calls:
        if call.berth in closures:
            start = max(closures[call.berth], call.arrival)
            end = min(case.periods[case.period_at(closures[call.berth])].end, call.departure)
            if start < end:
                yield ShipPin(call.vessel, call.voyage, call.berth, start, end, 0)


def _lately_busy(case: Case, ships: Ships, pools: Pools, handover: int) -> HeldCount | None:
    running = case.running_period
    if case.replan is None or running is None or not handover:
        return None
    now = minute_of(case, case.replan.start, round_up=True)
    since = max(now - handover, minute_of(case, case.periods[running].start))
    at_work = ships.cranes_before[ships.opens == now].sum()
    return since, now, int(min(at_work, pools.least[running, 0]))


def _discharge_leads(case: Case) -> tuple[Floats, Floats]:
    """The rule as `Ships` holds it. Work that is done counts towards the shares, but bends nothing."""
    total = by_yard_kind(case, case.containers)
    weights = np.zeros(total.shape)
    allowance = np.full(len(total), np.inf)
    lead = case.terminal.rules.load_lead
    if lead is not None:
        both = (total[:, IN] > 0) & (total[:, OUT] > 0)
        weights[both, OUT] = 1.0
        weights[both, IN] = -total[both, OUT] / total[both, IN]
        ahead_already = (weights * by_yard_kind(case, case.done)).sum(axis=1)
        allowance[both] = np.maximum(lead * total[:, OUT] - ahead_already, 0)[both]
    return weights, allowance


def _held_counts(
    case: Case, pins: tuple[ShipPin, ...], opens: Ints, closes: Ints
) -> tuple[tuple[HeldCount, ...], ...]:
    """Each call's pins inside its window. A later pin takes its time from those before it."""
    held: list[list[HeldCount]] = [[] for _call in case.calls]
    for pin in pins:
        call = case.pinned_call(pin)
        if call is None:
            continue
        start = max(minute_of(case, pin.start, round_up=True), int(opens[call]))
        end = min(minute_of(case, pin.end, round_up=True), int(closes[call]))
        if start >= end:
            continue
        pieces = [(start, end, pin.cranes)]
        for other_start, other_end, cranes in held[call]:
            pieces.append((other_start, min(other_end, start), cranes))
            pieces.append((max(other_start, end), other_end, cranes))
        held[call] = sorted(piece for piece in pieces if piece[0] < piece[1])
    return tuple(map(tuple, held))


def _pool_resources(case: Case) -> Bools:  # (pools, resources)
    """The gangs, as one pool or by berth; the vehicles; and the yards that are in the same groups."""
    terminal = case.terminal
    layout = terminal.layout
    keys: list[object] = []
    for berth in range(layout.berths):
        keys.append((QUAY_CRANE, berth if terminal.handover_minutes is None else None))
    keys += [VEHICLE] * layout.berths
    for yard in terminal.yard_names:
        keys.append((YARD_CRANE, tuple(yard in group.yards for group in terminal.yard_crane_groups)))
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    return np.arange(len(numbers))[:, None] == np.array([numbers[key] for key in keys])


def _pools(case: Case) -> Pools:
    """A limit that takes in whole pools holds for their crews.

    A past period keeps the crews that it had. The running one can also put its idle crews to work.
    """
    instance = instance_of(case)
    table = instance.table
    resources = _pool_resources(case)
    kind = instance.layout.kinds[resources.argmax(axis=1)]
    shared = table.members.astype(np.int64) @ resources.T  # (limits, pools) places that are in both
    on_crews = ((shared == 0) | (shared == resources.sum(axis=1))).all(axis=1)
    if case.terminal.handover_minutes is not None:  # a lone berth's limit is not on gangs that change ship
        on_crews[table.numbers(LimitKind.BERTH)] = False
    limits = np.flatnonzero(on_crews)
    members = np.vstack((shared[limits] > 0, np.arange(len(Equipment))[:, None] == kind))
    pinned = pinned_crews(case)
    by_kind = np.where(pinned >= 0, pinned, PLENTY)
    by_kind[instance.past] = 0
    if case.running_period is not None:
        by_kind[case.running_period] = case.roster.paid[case.running_period]
    available = np.hstack((table.sizes[:, limits], by_kind))
    least = (case.old_allocation @ resources.T) * instance.past[:, None]
    return Pools(
        kind=kind,
        resources=resources,
        least=least,
        members=members,
        available=np.maximum(available, least @ members.T),
        limit=np.concatenate((limits, np.full(len(Equipment), -1))),
    )


def pinned_crews(case: Case) -> Ints:  # (periods, kinds of equipment)
    """The crews that the planner has pinned, and -1 elsewhere. A pin on a past period binds nothing."""
    pinned = np.full((len(case.periods), len(Equipment)), -1)
    numbers = {period.start: t for t, period in enumerate(case.periods) if not case.is_past(t)}
    for pin in case.crew_pins:
        if pin.period_start in numbers:
            pinned[numbers[pin.period_start], KINDS.index(pin.equipment)] = pin.count
    return pinned


def _loads(case: Case, pools: Pools) -> Loads:
    """The pools, and a cap for each limit that they do not keep.

    The crews that a running shift has are not judged. So there, every limit on quay cranes caps those at
    work, as does any other that an outage has cut.
    """
    instance = instance_of(case)
    table = instance.table
    layout = instance.layout
    past = instance.past[:, None]
    by_crews = np.isin(np.arange(len(table.limits)), pools.limit)
    on_the_quay = table.members[:, layout.quay_cranes].any(axis=1)
    is_cap = ~by_crews | (on_the_quay & past.any())
    if case.running_period is not None:
        is_cap |= [limit.is_cut_by_outage(case.running_period) for limit in table.limits]
    caps = np.flatnonzero(is_cap)
    resources = np.vstack((pools.resources, table.members[caps])).astype(np.float64)  # (loads, resources)
    per_move = resources * 60 / np.minimum(instance.rates, _fastest_useful_rate(case))
    vehicles = per_move[:, layout.vehicle(instance.call_berths)].T
    yard_cranes = even_draw(case) @ per_move[:, layout.yard_cranes].T
    called = pools.least @ pools.members.T
    in_pools = pools.least + np.where(pools.members, (pools.available - called)[:, :, None], PLENTY).min(
        axis=1
    )
    most = np.hstack((in_pools, table.sizes[:, caps])).astype(np.float64)
    landside = instance.landside_in(case.periods) @ resources.T
    had = np.hstack((pools.least, table.sizes[:, caps]))
    return Loads(
        per_crane=resources[:, layout.quay_crane(instance.call_berths)].T,
        per_move=vehicles[:, None, :] + yard_cranes,
        landside=np.where(past, np.minimum(landside, had), landside),
        most=most,
        limit=np.concatenate((np.full(len(pools.kind), -1), caps)),
        reprieves=_reprieves(case, caps, landside),
    )


def _fastest_useful_rate(case: Case) -> float:
    """Moves per hour at which one vehicle or yard crane keeps up with the whole quay, with room to spare.

    A unit that is faster counts as this fast. Else the load of a few containers is lost in the tolerances,
    and they are moved with no crew at all.
    """
    fastest_crane = max(map(case.crane_rate, case.calls), default=0.0)
    return _SPARE_RATE + 2 * case.terminal.equipment.quay_crane.count * fastest_crane


def _reprieves(case: Case, caps: Ints, landside: Floats) -> tuple[tuple[int, Floats], ...]:
    """What each outage that is to come in the running shift takes from ships, and from which minute."""
    running = case.running_period
    if running is None:
        return ()
    instance = instance_of(case)
    pools = landside.shape[1] - len(caps)
    sizes = np.vstack((instance.sizes_before_outages, instance.table.sizes[running]))[:, caps]
    for_ships = np.maximum(sizes - landside[running, pools:], 0)
    return tuple(
        (minute_of(case, start), np.concatenate((np.zeros(pools), taken)))
        for start, taken in zip(case.coming_outages, -np.diff(for_ships, axis=0), strict=True)
    )


def _pay(case: Case) -> Pay:
    roster = case.roster
    paid = np.maximum(roster.paid, pinned_crews(case))
    change = np.zeros(roster.pay.shape)
    if case.replan:
        dearest = MOST_CHANGE_COST * float(roster.extra_pay.max()) or 1.0
        revised = [period.start < case.replan.old_end for period in case.periods]
        change[revised] = min(case.replan.change_cost, dearest)
    return Pay(
        paid=paid,
        fixed=roster.costs(paid),
        extra=roster.extra_pay,
        old=case.terminal.layout.by_kind(case.old_allocation),
        change=change,
        gang_hour=case.terminal.equipment.quay_crane.cost_per_hour,
    )


def _workable(case: Case, pools: Pools, loads: Loads) -> tuple[Bools, dict[str, datetime]]:
    """Where a crane can work in each period, and when an outage closes a berth within the running shift.

    A crane cannot work where it may not stand, nor with no vehicle or no yard crane to serve it.
    """
    instance = instance_of(case)
    layout = instance.layout
    resources = np.vstack((pools.resources, instance.table.members[loads.limit[len(pools.kind) :]]))

    def is_open(room: Floats) -> Bools:
        closed = (room < ROUNDING).astype(np.float64) @ resources > 0  # (..., resources)
        no_yard = closed[..., layout.yard_cranes].all(axis=-1, keepdims=True)
        return ~(closed[..., layout.quay_cranes] | closed[..., layout.vehicles] | no_yard)

    room = loads.most - loads.landside
    workable = is_open(room)
    closures = {}
    running = case.running_period
    for start, (_minute, units) in reversed(list(zip(case.coming_outages, loads.reprieves, strict=True))):
        room[running] += units
        for berth in np.flatnonzero(is_open(room[running]) & ~workable[running]):
            closures[case.terminal.berth_names[berth]] = start
            workable[running, berth] = True
    return workable, closures
