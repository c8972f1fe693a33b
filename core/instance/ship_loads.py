"""The units that ships' spans keep busy, moment by moment, and the crews that this needs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.spans import Spans
from quayplan.core.tolerances import WHOLE_CREW

GANGS = 0  # the load that hand-overs count towards: with them, all gangs are this one pool


def joining_cranes(instance: ShipInstance, spans: Spans) -> Ints:  # (spans,)
    """The cranes that start on their ship as each span begins."""
    ships = instance.ships
    before = np.where(spans.start == ships.opens[spans.call], ships.cranes_before[spans.call], 0)
    continued = np.flatnonzero((spans.call[1:] == spans.call[:-1]) & (spans.start[1:] == spans.end[:-1]))
    before[continued + 1] = spans.cranes[continued]
    return np.maximum(spans.cranes - before, 0)


def needed_from(instance: ShipInstance, starts: Ints) -> Ints:
    """From which minute a gang must be free, to start on a ship at each of these minutes."""
    return np.maximum(starts - instance.handover, instance.edges[instance.period_at(starts)])


def productive_minutes(instance: ShipInstance, starts: Ints, ends: Ints) -> Floats:
    """The length of stretches of time, each inside one period, times that shift's productivity."""
    return (ends - starts) * instance.productivity[instance.period_at(starts)]


def units_at_work(instance: ShipInstance, spans: Spans) -> Floats:  # (spans, loads)
    """What each span adds to each load while it lasts."""
    pace = spans.containers / productive_minutes(instance, spans.start, spans.end)[:, None]
    for_moves = np.einsum("sk,skl->sl", pace, instance.loads.per_move[spans.call])
    return for_moves + spans.cranes[:, None] * instance.loads.per_crane[spans.call]


@dataclass(frozen=True, eq=False)
class LoadCurves:
    """Each load from each of `times` until the next, with landside work and gangs that are changing ship."""

    times: Ints
    units: Floats  # (times, loads)

    @staticmethod
    def of(instance: ShipInstance, spans: Spans, cuts: Ints) -> LoadCurves:
        """`cuts` become times too. They must hold the edges of every period that will be read."""
        at_work = units_at_work(instance, spans)
        needed = needed_from(instance, spans.start)
        times = np.unique(np.concatenate((cuts, spans.start, spans.end, needed, instance.running_times)))
        starts = np.searchsorted(times, spans.start)
        width = at_work.shape[1]
        rows = np.concatenate((starts, np.searchsorted(times, spans.end)))
        cells = rows[:, None] * width + np.arange(width)
        added = np.bincount(cells.ravel(), np.vstack((at_work, -at_work)).ravel(), len(times) * width)
        changes = added.astype(np.float64).reshape(len(times), width)
        if instance.handover:
            joining = joining_cranes(instance, spans)
            np.add.at(changes[:, GANGS], np.searchsorted(times, needed), joining)
            np.subtract.at(changes[:, GANGS], starts, joining)
        period = np.minimum(instance.period_at(times), instance.periods - 1)
        units = np.cumsum(changes, axis=0) + instance.loads.landside[period]
        for until, spared in instance.loads.reprieves:
            units[times < until] -= spared
        if instance.lately_busy:
            since, until, gangs = instance.lately_busy
            units[(since <= times) & (times < until), GANGS] += gangs
        return LoadCurves(times, units)

    def peaks(self, cuts: Ints) -> Floats:  # (cuts - 1, loads)
        """Each load's highest from each of these times until the next."""
        holding = np.searchsorted(self.times, cuts[:-1], side="right") - 1
        last = np.searchsorted(self.times, cuts[1:]) - 1
        # Each reduction stops short of the stretch that holds the next cut, which may count for both.
        return np.maximum(np.maximum.reduceat(self.units[: last[-1] + 1], holding, axis=0), self.units[last])


def peak_loads(instance: ShipInstance, spans: Spans) -> Floats:  # (periods, loads)
    """Each load's highest in each period."""
    return LoadCurves.of(instance, spans, instance.edges).peaks(instance.edges)


def crews_for(instance: ShipInstance, peaks: Floats, periods: slice = slice(None)) -> Floats:
    """Each pool's crews in some periods, from each load's peak in them."""
    pools = instance.pools
    needed = peaks[:, : len(pools.kind)]
    whole = (pools.kind == QUAY_CRANE) | instance.whole_crews
    crews = np.where(whole, np.ceil(needed - WHOLE_CREW), needed)
    if instance.lots is not None:
        lots = instance.lots[periods]
        in_lots = lots * np.ceil((needed[:, -1] - WHOLE_CREW) / np.maximum(lots, 1))
        crews[:, -1] = np.where(lots > 0, in_lots, crews[:, -1])
    return np.maximum(crews, pools.least[periods]) + 0.0
