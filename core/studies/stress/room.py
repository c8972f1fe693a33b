"""What the crews can do in one step of the play, and how that is shared among the ships at work."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.project.study_records import StressSettings
from quayplan.core.studies.stress import draws
from quayplan.core.studies.stress.course import sums
from quayplan.core.studies.stress.crews import Crews
from quayplan.core.studies.stress.shifts import PlannedShift

AWAY_FROM_ITS_YARD = 0.9  # of its rate, for a yard crane that helps in another yard: the rest is travel


@dataclass(frozen=True)
class AtWork:
    """The ships that are worked in a step. Each entry is one ship in one run."""

    runs: Ints
    berths: Ints
    crane_limits: Floats
    hours: Floats  # productive, from when it can be worked to the end of the step


class Luck:
    """One shift's rates and breakdowns, for the crews that are present."""

    def __init__(self, shift: PlannedShift, crews: Crews, settings: StressSettings) -> None:
        layout, rates, hours = shift.course.layout, shift.course.rates, shift.end - shift.start
        paces = draws.paces(settings, shift.number, layout.width)
        self.quay = paces[layout.quay_cranes] * rates[QUAY_CRANE]  # (berths, runs) moves per unit and hour
        self.vehicle = paces[layout.vehicles] * rates[VEHICLE]
        self.yard = paces[layout.yard_cranes] * rates[YARD_CRANE]  # (yards, runs)

        def uptime(stream: int, most: int) -> draws.Uptime:
            return draws.Uptime(settings, shift.number, hours, stream, most)

        def working(stream: int, units: Ints) -> Floats:
            return units * uptime(stream, int(units.max())).of(units)

        self.cranes = [uptime(berth, most) for berth, most in enumerate(shift.berth_limits.tolist())]
        self.vehicles = working(layout.width, crews.present[VEHICLE])  # (runs,)
        placed = np.zeros_like(shift.counts)
        placed[layout.yard_cranes] = shift.yard_cranes
        own = draws.working_units(settings, shift.number, hours, placed)[layout.yard_cranes]
        self.own = np.maximum(own - shift.landside[:, None] * rates[YARD_CRANE] / self.yard, 0)  # for ships
        self.unplaced = working(layout.width + 1, crews.present[YARD_CRANE] - shift.yard_cranes.sum())
        self.stacking = (self.own * self.yard).sum(axis=0) + self.unplaced * self.yard.mean(axis=0)  # moves


class Room:
    """Capacity that is still unused. Vehicles are one pool, and a yard's spare cranes help in other yards.

    Where ships want more than there is, each gets the same share of what it wants.
    """

    def __init__(self, shift: PlannedShift, luck: Luck, cranes: Floats, ships: AtWork, hours: float) -> None:
        self._shift, self._luck, self._ships = shift, luck, ships
        self._cells = ships.berths * len(luck.vehicles) + ships.runs
        uptimes = [
            table.of(np.ceil(units).astype(np.int64))
            for table, units in zip(luck.cranes, cranes, strict=True)
        ]
        crane = (luck.quay * uptimes).ravel()
        self._vehicle = luck.vehicle.ravel()[self._cells]
        self._berths = cranes.ravel() * crane * hours  # moves
        pace = np.minimum(cranes.ravel()[self._cells], ships.crane_limits) * crane[self._cells]
        landward = np.minimum(luck.vehicles[ships.runs] * self._vehicle, luck.stacking[ships.runs])
        self._vessels = np.minimum(pace, landward) * ships.hours  # moves
        self._vehicles = luck.vehicles * hours  # this and the rest are hours of a unit
        self._own, self._unplaced = luck.own * hours, luck.unplaced * hours
        self._yards = self._own + (shift.yard_limits - shift.yard_cranes)[:, None] * hours
        more = shift.group_limits - shift.groups @ shift.yard_cranes
        self._groups = shift.groups @ self._own + more[:, None] * hours
        self._places = (np.arange(len(luck.own))[:, None] * len(luck.vehicles) + ships.runs).ravel()

    def most_for(self, ships: Ints) -> Floats:
        """About how many moves each of these ships could get, if it went first."""
        runs = self._ships.runs[ships]
        cranes = self._own[:, runs].sum(axis=0) + self._unplaced[runs]
        stacked = cranes * self._luck.yard[:, runs].mean(axis=0)
        carried = self._vehicles[runs] * self._vehicle[ships]
        return np.minimum.reduce((self._vessels[ships], self._berths[self._cells[ships]], carried, stacked))

    def serve(self, wanted: Floats) -> Floats:  # (yards, ships)
        """Make as many of the wanted moves as the room allows."""
        runs, cells, count = self._ships.runs, self._cells, len(self._vehicles)
        asked = wanted.sum(axis=0)
        total = np.minimum(self._vessels, asked)
        total *= _share(self._berths, sums(cells, total, len(self._berths)))[cells]
        total *= _share(self._vehicles, sums(runs, total / self._vehicle, count))[runs]
        moves = wanted * _share(total, asked)
        by_yard = sums(self._places, moves.ravel(), self._own.size).reshape(self._own.shape)
        moves *= self._stack(by_yard / self._luck.yard).take(runs, axis=1)
        made = moves.sum(axis=0)
        self._vessels -= made
        self._berths -= sums(cells, made, len(self._berths))
        self._vehicles -= sums(runs, made / self._vehicle, count)
        return moves

    def _stack(self, hours: Floats) -> Floats:  # (yards, runs)
        """Take the yard cranes for so many hours of work, and give the share of it that gets done."""
        own = np.minimum(hours, self._own)
        lent = np.minimum(hours, self._yards) - own
        for room, members in zip(self._groups, self._shift.groups, strict=True):
            own[members > 0] *= _share(room, members @ own)
            lent[members > 0] *= _share(room - members @ own, members @ lent)
        self._own -= own
        idle = self._own.sum(axis=0) * AWAY_FROM_ITS_YARD
        lent *= _share(idle + self._unplaced, lent.sum(axis=0))
        borrowed = lent.sum(axis=0) - self._unplaced
        self._unplaced = np.maximum(-borrowed, 0)
        self._own *= 1 - _share(borrowed, idle)
        used = own + lent
        self._yards -= used
        self._groups -= self._shift.groups @ used
        return used / (hours + 1e-30)


def _share(room: Floats, wanted: Floats) -> Floats:
    return np.minimum(np.maximum(room, 0) / np.maximum(wanted, 1e-12), 1)
