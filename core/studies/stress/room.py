"""What the crews can do in one step of the play, and how that is shared among the ships at work."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.project.study_records import StressSettings
from quayplan.core.studies.stress import draws
from quayplan.core.studies.stress.crews import Crews
from quayplan.core.studies.stress.shifts import PlannedShift

AWAY_FROM_ITS_YARD = 0.9  # of its rate, for a yard crane that goes where it is needed: the rest is travel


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
        self.yard = np.ascontiguousarray(paces[layout.yard_cranes].T) * rates[YARD_CRANE]  # (runs, yards)

        def uptime(stream: int, most: int) -> draws.Uptime:
            return draws.Uptime(settings, shift.number, hours, stream, most)

        def working(stream: int, units: Ints) -> Floats:
            return units * uptime(stream, int(units.max())).of(units)

        self.cranes = [uptime(berth, most) for berth, most in enumerate(shift.berth_limits.tolist())]
        self.vehicles = working(layout.width, crews.present[VEHICLE])  # (runs,)
        placed = np.zeros_like(shift.counts)
        placed[layout.yard_cranes] = shift.yard_cranes
        own = draws.working_units(settings, shift.number, hours, placed)[layout.yard_cranes].T
        self.own = np.maximum(own - shift.landside * rates[YARD_CRANE] / self.yard, 0)  # left for ships
        self.roving = working(layout.width + 1, crews.present[YARD_CRANE] - shift.yard_cranes.sum())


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
        self._vessels = np.minimum(pace, luck.vehicles[ships.runs] * self._vehicle) * ships.hours  # moves
        self._vehicles = luck.vehicles * hours  # this and the rest are hours of a unit
        self._own, self._roving = luck.own * hours, luck.roving * hours
        self._yards = self._own + (shift.yard_limits - shift.yard_cranes) * hours
        self._groups = (
            self._own @ shift.groups + (shift.group_limits - shift.yard_cranes @ shift.groups) * hours
        )

    def more_for(self, ships: Ints) -> Floats:
        """About how many more moves each of these ships could get, if it alone asked."""
        runs = self._ships.runs[ships]
        stacking = (self._own[runs].sum(axis=1) + self._roving[runs]) * AWAY_FROM_ITS_YARD
        landward = np.minimum(
            self._vehicles[runs] * self._vehicle[ships], stacking * self._luck.yard[runs].mean(axis=1)
        )
        return np.minimum(np.minimum(self._vessels[ships], self._berths[self._cells[ships]]), landward).clip(
            0
        )

    def serve(self, ships: Ints, wanted: Floats) -> Floats:  # (ships, yards)
        """Make as many of the wanted moves as the room allows."""
        runs, cells, count = self._ships.runs[ships], self._cells[ships], len(self._vehicles)
        asked = _total(wanted)
        total = np.clip(self._vessels[ships], 0, asked)
        total *= _share(self._berths, np.bincount(cells, total, len(self._berths)))[cells]
        total *= _share(self._vehicles, np.bincount(runs, total / self._vehicle[ships], count))[runs]
        moves = wanted * _share(total, asked)[:, None]
        places = (runs[:, None] * wanted.shape[1] + np.arange(wanted.shape[1])).ravel()
        by_yard = np.bincount(places, moves.ravel(), self._own.size).reshape(self._own.shape)
        moves *= self._stack(by_yard / self._luck.yard).take(runs, axis=0)
        made = _total(moves)
        self._vessels[ships] -= made
        self._berths -= np.bincount(cells, made, len(self._berths))
        self._vehicles -= np.bincount(runs, made / self._vehicle[ships], count)
        return moves

    def _stack(self, hours: Floats) -> Floats:  # (runs, yards)
        """Take the yard cranes for so many hours of work, and give the share of it that gets done."""
        groups = self._shift.groups
        own = np.minimum(np.minimum(hours, self._own), self._yards)
        lent = np.minimum((hours - own) / AWAY_FROM_ITS_YARD, self._yards - own)
        for group, members in enumerate(groups.T > 0):
            room = self._groups[:, group]
            own[:, members] *= _share(room, own @ groups[:, group])[:, None]
            lent[:, members] *= _share(room - own @ groups[:, group], lent @ groups[:, group])[:, None]
        self._own -= own
        idle = _total(self._own)
        lent *= _share(idle + self._roving, _total(lent))[:, None]
        borrowed = _total(lent) - self._roving
        self._roving = np.maximum(-borrowed, 0)
        self._own *= 1 - _share(borrowed, idle)[:, None]
        self._yards -= own + lent
        self._groups -= (own + lent) @ groups
        return _share(own + lent * AWAY_FROM_ITS_YARD, hours)


def _total(by_yard: Floats) -> Floats:
    return np.einsum("ny->n", by_yard)  # several times as fast as `sum` along a short axis


def _share(room: Floats, wanted: Floats) -> Floats:
    return np.minimum(np.maximum(room, 0) / np.maximum(wanted, 1e-12), 1)
