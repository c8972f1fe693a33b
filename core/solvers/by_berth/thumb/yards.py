"""Which yards a shift works: those that are manned anyway first, and then one more crane at a time."""

from __future__ import annotations

import math

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.solvers.by_berth.thumb.quay import Ship
from quayplan.core.solvers.by_berth.thumb.shift import CRUMB, ShiftSheet

_SAFE = 0.7  # of a yard's room in later shifts is counted on


def work_the_yards(sheet: ShiftSheet, ships: list[Ship], left: Floats) -> dict[int, Floats]:
    """Each call's moves by (slots, yards), which may be fewer than its pace.

    They are taken off the containers that are `left`, by (calls, yards).
    """
    shares = [_Share(sheet, ship, left[ship.call]) for ship in ships if sheet.moves(ship.call) > CRUMB]
    for share in shares:
        share.take_what_cannot_wait()
    for share in shares:
        share.take_the_rest()
    return {share.ship.call: np.outer(share.pace * sheet.hours, share.taken) for share in shares}


class _Share:
    """One call's part of the yards' work. Its mix of yards is the same throughout the shift."""

    def __init__(self, sheet: ShiftSheet, ship: Ship, left: Floats) -> None:
        self.sheet = sheet
        self.ship = ship
        self.left = left  # (yards,)
        self.wanted = sheet.moves(ship.call)
        self.pace = sheet.pace[ship.call] / self.wanted  # (slots,) for each container of the shift
        self.taken = np.zeros(len(left))
        self._layout = sheet.problem.layout
        self._crane = float(sheet.problem.rate[self._layout.yard_crane(0)])

    def take_what_cannot_wait(self) -> None:
        """All that is left, if the call ends with this shift; else what a tight yard could not do later."""
        later = max(0.0, 1 - self.wanted / self.ship.left)
        room = self.ship.stay.yard_room[1:].min(axis=0, initial=1e6)
        due = self.left * np.maximum(0, 1 - later * np.maximum(1, _SAFE * room))
        for yard in np.flatnonzero(due > CRUMB).tolist():
            resource = self._layout.yard_crane(yard)
            lacking = (due[yard] * self.pace - self.sheet.spare[:, resource]).max() / self._crane
            self.sheet.man(resource, min(max(0, math.ceil(lacking - CRUMB)), self.sheet.room(resource)))
            self._take(yard, min(due[yard], self._manned_for(0)[yard]))

    def take_the_rest(self) -> None:
        """Yards with little left are cleared first, so that the call's last shift needs few of them."""
        while self.wanted > CRUMB:
            order = np.argsort(self.left, kind="stable")
            allowed = np.minimum(self.left, self.wanted)
            free = np.minimum(self._manned_for(0), allowed)
            if len(ready := order[free[order] > 1e3 * CRUMB]):
                self._take(int(ready[0]), free[ready[0]])
                continue
            gain = np.minimum(self._manned_for(1), allowed).round(6)
            best = (int(yard) for yard in order[np.argsort(-gain[order], kind="stable")] if gain[yard] > 0)
            yard = next((yard for yard in best if self.sheet.room(self._layout.yard_crane(yard))), None)
            if yard is None:
                return
            self.sheet.man(self._layout.yard_crane(yard), 1)
            self._take(yard, min(self._manned_for(0)[yard], allowed[yard]))

    def _manned_for(self, more_cranes: int) -> Floats:  # (yards,) containers
        spare = self.sheet.spare[:, self._layout.yard_cranes]
        busy = self.pace > 0
        return np.maximum((spare[busy] + more_cranes * self._crane) / self.pace[busy, None], 0).min(axis=0)

    def _take(self, yard: int, containers: float) -> None:
        self.taken[yard] += containers
        self.wanted -= containers
        self.left[yard] -= containers
        self.sheet.spare[:, self._layout.yard_crane(yard)] -= containers * self.pace
