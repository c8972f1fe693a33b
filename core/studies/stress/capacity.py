"""What the crews can do in one step of a shift, and how that is shared among the ships at work."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import KINDS, VEHICLE, YARD_CRANE
from quayplan.core.project.study_records import StressSettings
from quayplan.core.studies.stress import draws
from quayplan.core.studies.stress.planned_shift import Places, PlannedShift
from quayplan.core.studies.stress.planned_work import sums
from quayplan.core.studies.stress.ships import TimeStep
from quayplan.core.tolerances import ROUNDING, TINY

AWAY_FROM_ITS_YARD = 0.9  # of its rate, for a yard crane that helps another pool: the rest is travel
EVERY_SHIP = slice(None)


@dataclass(frozen=True, eq=False)
class QuayCranes:
    """The quay cranes at work in a step, on average."""

    at_berths: Floats  # (berths, runs)
    on_ships: Floats  # (entries,) the most that each ship can have, while it is there


@dataclass(frozen=True, eq=False)
class FleetSample:
    """The vehicles or the yard cranes of one shift that are free to work for ships, in all runs."""

    places: Places
    rates: Floats  # (places, runs) the pace of one unit
    in_pools: Floats  # (pools, runs) units, less breakdowns and landside work
    unplaced: Floats  # (runs,) units beyond the plan's, which work wherever they are needed
    lent: float  # the share of its rate at which a unit helps in another pool
    most_at: Floats  # (places, runs) units that the limits allow for ships
    most_in_groups: Floats  # (groups, runs)


class ShiftSample:
    """One shift's rates and breakdowns in all runs, for the crews (kinds, runs) that are present."""

    def __init__(self, shift: PlannedShift, crews: Ints, settings: StressSettings, *, shared: bool) -> None:
        """Where crews are `shared`, any vehicle serves any berth, and yard cranes help in other pools."""
        self.shift = shift
        self._shared = shared
        self.crews = crews
        self._settings = settings
        self._speeds = draws.speeds(settings, shift.number, shift.work.layout.width)
        most_cranes = shift.quay.most_at if shared else np.ceil(shift.cranes.max(axis=0)).astype(np.int64)
        self._crane_uptimes = [self._uptime(berth, most) for berth, most in enumerate(most_cranes.tolist())]
        self.vehicles = vehicles = self._fleet(VEHICLE, shift.vehicles)
        self.yards = yards = self._fleet(YARD_CRANE, shift.yards)

        # (berths, runs) the pace of one ship that had all vehicles, and (runs,) all yard cranes
        self.carrying = (vehicles.in_pools[vehicles.places.pool_of] + vehicles.unplaced) * vehicles.rates
        pool_rates = yards.places.by_pool(yards.rates) / yards.places.pools.sum(axis=1, keepdims=True)
        self.stacking = (yards.in_pools * pool_rates).sum(axis=0) + yards.unplaced * yards.rates.mean(axis=0)

    def _uptime(self, stream: int, most: int) -> draws.Uptime:
        shift = self.shift
        return draws.Uptime(self._settings, shift.number, shift.end - shift.start, stream, most)

    def _fleet(self, kind: int, places: Places) -> FleetSample:
        """The plan's units stand where it has them, but for vehicles that are shared."""
        shift = self.shift
        layout = shift.work.layout
        columns = layout.of(KINDS[kind])
        speeds = self._speeds[columns]
        counts = np.zeros_like(shift.counts)
        if kind == YARD_CRANE or not self._shared:
            counts[columns] = shift.counts[columns]
        working = draws.working_units(self._settings, shift.number, shift.end - shift.start, counts)[columns]
        if not self._shared:  # then a unit keeps the speed of its own place, wherever in its pool it works
            working *= speeds
            speeds = np.ones_like(speeds)
        if kind == YARD_CRANE:
            working -= shift.landside[:, None] / speeds

        unplaced = self.crews[kind] - counts.sum()
        if unplaced.any():
            stream = layout.width + kind - VEHICLE  # those before it are the places'
            unplaced = unplaced * self._uptime(stream, int(unplaced.max())).of(unplaced)
        lost = counts[columns, None] - working  # these still count towards the limits
        return FleetSample(
            places,
            rates=speeds * shift.work.rates[kind],
            in_pools=np.maximum(places.by_pool(working), 0),
            unplaced=unplaced,
            lent=AWAY_FROM_ITS_YARD if self._shared and kind == YARD_CRANE else 0.0,
            most_at=np.maximum(places.most_at[:, None] - lost, 0),
            most_in_groups=places.group_sizes[:, None] - places.groups @ lost,
        )

    def crane_speeds(self, cranes: Floats) -> Floats:  # (berths, runs)
        """The share of its planned rate that a quay crane makes, where each berth has so many."""
        units = np.ceil(cranes).astype(np.int64)
        uptimes = [uptime.of(row) for uptime, row in zip(self._crane_uptimes, units, strict=True)]
        return self._speeds[self.shift.work.layout.quay_cranes] * uptimes


class PooledUnits:
    """The hours of vehicles or of yard cranes that are still unused in a step."""

    def __init__(self, fleet: FleetSample, hours: float) -> None:
        self._fleet = fleet
        self._places = fleet.places
        self._in_pools = fleet.in_pools * hours
        self._unplaced = fleet.unplaced * hours
        self._most_at = fleet.most_at * hours
        self._most_in_groups = fleet.most_in_groups * hours

    def in_place(self) -> Floats:  # (places, runs)
        """The moves that each place could get from its own pool."""
        return np.minimum(self._in_pools[self._places.pool_of], self._most_at) * self._fleet.rates

    def shares(self, moves: Floats) -> Floats:  # (places, runs)
        """The share of the moves wanted at each place that can be made."""
        wanted = moves / self._fleet.rates
        hours = np.minimum(wanted, self._most_at)
        for members, most in zip(self._places.groups, self._most_in_groups, strict=True):
            hours[members > 0] *= _share(most, members @ hours)
        by_pool = self._places.by_pool(hours)
        own = np.minimum(by_pool, self._in_pools)
        lacking = by_pool - own
        helpers = self._unplaced + (self._in_pools - own).sum(axis=0) * self._fleet.lent
        done = own + lacking * _share(helpers, lacking.sum(axis=0))
        if len(done) < len(hours):
            done = hours * _share(done, by_pool)[self._places.pool_of]
        return done / (wanted + TINY)

    def take(self, moves: Floats) -> None:
        """Make moves (places, runs) that are within `shares`."""
        hours = moves / self._fleet.rates
        self._most_at -= hours
        self._most_in_groups -= self._places.groups @ hours
        by_pool = self._places.by_pool(hours)
        own = np.minimum(by_pool, self._in_pools)
        self._in_pools -= own
        borrowed = (by_pool - own).sum(axis=0) - self._unplaced
        self._unplaced = np.maximum(-borrowed, 0)
        if self._fleet.lent:
            self._in_pools *= 1 - _share(borrowed, self._in_pools.sum(axis=0) * self._fleet.lent)


class PlacedUnits:
    """As `PooledUnits`, but far quicker, where each place has only its own units. No limit can then bind."""

    def __init__(self, fleet: FleetSample, hours: float) -> None:
        self._moves = fleet.in_pools * fleet.rates * hours

    def in_place(self) -> Floats:  # (places, runs)
        """The moves that each place can still make."""
        return self._moves

    def shares(self, moves: Floats) -> Floats:  # (places, runs)
        """The share of the moves wanted at each place that can be made."""
        return _share(self._moves, moves)

    def take(self, moves: Floats) -> None:
        """Make moves (places, runs) that are within `shares`."""
        self._moves -= moves


def _spare_units(fleet: FleetSample, hours: float) -> PooledUnits | PlacedUnits:
    work_elsewhere = fleet.lent or fleet.unplaced.any() or len(fleet.in_pools) < len(fleet.rates)
    return (PooledUnits if work_elsewhere else PlacedUnits)(fleet, hours)


class SpareCapacity:
    """What is still unused in a step. Where ships want more, each gets the same share of what it wants."""

    def __init__(self, sample: ShiftSample, step: TimeStep, cranes: QuayCranes) -> None:
        work = sample.shift.work
        self._work = work
        self._step = step
        self._runs = cranes.at_berths.shape[1]
        # Where each entry counts in a flattened array of (berths, runs), and of (yards, runs).
        self._at_berth = step.berths * self._runs + step.runs
        self._in_yards = np.arange(work.layout.yards)[:, None] * self._runs + step.runs

        speeds = sample.crane_speeds(cranes.at_berths).ravel()
        self._crane_rates = work.crane_rates[step.calls]
        self._crane_hours = cranes.at_berths.ravel() * speeds * step.hours  # at the planned rates
        self._vehicles = _spare_units(sample.vehicles, step.hours)
        self._yards = _spare_units(sample.yards, step.hours)
        quay_pace = cranes.on_ships * speeds[self._at_berth] * self._crane_rates
        landward_pace = np.minimum(sample.carrying.ravel()[self._at_berth], sample.stacking[step.runs])
        self.for_each_ship = np.minimum(quay_pace, landward_pace) * step.ship_hours  # moves, if it were alone

    def in_place(self, entries: slice = EVERY_SHIP) -> Floats:  # (yards, entries)
        """The moves that each ship could get in each yard without help from other pools."""
        return self._yards.in_place().take(self._step.runs[entries], axis=1)

    def drawn_evenly(self, moves: Floats, entries: slice = EVERY_SHIP) -> Floats:  # (yards, entries)
        """In a plan by ship, the yard that lags most sets a ship's pace in all yards of its kind."""
        if not self._work.by_ship:
            return moves
        left = self._step.left[:, entries]
        progress = np.where(left > ROUNDING, moves / np.maximum(left, ROUNDING), 1)
        for yards in self._work.yard_kinds:
            progress[yards] = progress[yards].min(axis=0, initial=1)
        return np.minimum(moves, left * progress)

    def serve(self, wanted: Floats, entries: slice = EVERY_SHIP) -> Floats:  # (yards, entries)
        """Make as many of the wanted moves as quay cranes, vehicles and yard cranes allow."""
        at_berth = self._at_berth[entries]
        crane_rates = self._crane_rates[entries]
        asked = wanted.sum(axis=0)
        total = np.minimum(self.for_each_ship[entries], asked)
        total *= _share(self._crane_hours, self._by_berth(total / crane_rates, entries).ravel())[at_berth]
        total *= self._vehicles.shares(self._by_berth(total, entries)).ravel()[at_berth]

        moves = wanted * _share(total, asked)
        by_yard = self._by_yard(moves, entries)
        shares = self._yards.shares(by_yard)
        moves *= shares.take(self._step.runs[entries], axis=1)
        if self._work.by_ship:
            moves = self.drawn_evenly(moves, entries)
            self._yards.take(self._by_yard(moves, entries))
        else:
            self._yards.take(by_yard * shares)

        made = moves.sum(axis=0)
        self.for_each_ship[entries] -= made
        self._crane_hours -= self._by_berth(made / crane_rates, entries).ravel()
        self._vehicles.take(self._by_berth(made, entries))
        return moves

    def _by_berth(self, values: Floats, entries: slice) -> Floats:  # (berths, runs)
        return sums(self._at_berth[entries], values, len(self._crane_hours)).reshape(-1, self._runs)

    def _by_yard(self, moves: Floats, entries: slice) -> Floats:  # (yards, runs)
        cells = self._in_yards[:, entries].ravel()
        return sums(cells, moves.ravel(), len(moves) * self._runs).reshape(-1, self._runs)


def _share(room: Floats, wanted: Floats) -> Floats:
    """The share of what is wanted that there is room for, from 0 to 1."""
    return (room / (wanted + TINY)).clip(0, 1)
