"""The decision at the start of a shift: whom to move, and whom to call, for ships that are behind."""

from __future__ import annotations

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.studies.stress.crews import Crews
from quayplan.core.studies.stress.room import AWAY_FROM_ITS_YARD
from quayplan.core.studies.stress.shifts import PlannedShift
from quayplan.core.studies.stress.ships import BEHIND, Ships

SOONEST = 1.0  # hours in which the terminal tries to finish a ship that is due or overdue
_WORTH_A_CALL = 0.5  # of a shift: for a ship that is there for less, only work that cannot wait is manned


def whole(units: Floats) -> Ints:
    """Rounded up, but not for a rounding error."""
    return np.ceil(units - 1e-6).astype(np.int64)


def call_crews(shift: PlannedShift, ships: Ships, crews: Crews) -> None:
    """Man the shift so that, at the planned rates, every ship that is behind leaves within its stay.

    The plan's crews have been ordered, and are paid in any case. Nobody is called as a precaution.
    """
    need, course = _Need(shift, ships), shift.course
    berths, rates = course.berths[ships.calls], course.rates
    at_berth = np.arange(course.layout.berths)[:, None, None] == berths[:, None]  # (berths, ships, 1)

    def cranes_for(paces: Floats) -> Floats:
        return need.beside(paces, at_its_berth=True) / rates[QUAY_CRANE]

    def by_berth(cranes: Floats) -> Ints:
        return np.maximum((at_berth * whole(cranes)).max(axis=1), 0)

    planned = need.planned_cranes()
    lacking = (cranes_for(need.pace) - planned) * need.behind
    least = by_berth(np.maximum(cranes_for(need.least_pace), 1) * need.there)
    useful = int(whole(shift.landward_pace(shift.available) / rates[QUAY_CRANE]))
    most = min(useful, int(shift.available[QUAY_CRANE]))
    crews.man_the_quay(by_berth(lacking), by_berth(lacking * need.is_due), least, most)

    # A gang comes with the vehicles and yard cranes that keep it working, and none come without a gang.
    quay = np.maximum(planned + crews.added[berths], 0) * rates[QUAY_CRANE]
    gang = np.maximum(crews.added[berths], 0) * rates[QUAY_CRANE] * need.behind
    pace = np.minimum(np.maximum(need.pace, np.minimum(need.planned_pace + gang, need.most_pace)), quay)
    placed = np.maximum(shift.yard_cranes - shift.landside, 0) * rates[YARD_CRANE]
    in_place = np.minimum(ships.left * (pace / np.maximum(need.left, 1e-9)), placed[:, None, None]).sum(
        axis=0
    )
    stacking = pace + (np.minimum(pace, placed.sum()) - in_place) * (1 - AWAY_FROM_ITS_YARD) * need.behind
    for kind, moves, others in ((VEHICLE, pace, 0.0), (YARD_CRANE, stacking, shift.landside.sum())):
        units = ((need.beside(moves) / rates[kind] + others) * need.behind).max(axis=0)
        crews.present[kind] = np.clip(whole(units), crews.present[kind], shift.available[kind])


class _Need:
    """What each ship needs of this shift. Arrays are (ships, runs), and paces are per productive hour."""

    def __init__(self, shift: PlannedShift, ships: Ships) -> None:
        course, left = shift.course, ships.left.sum(axis=0)
        self.left, (opens, due) = left, ships.windows()
        self._shift, self._berths = shift, course.berths[ships.calls]
        self._start = start = np.maximum(opens, shift.start)
        self.there = ships.unfinished & (start < shift.end)
        self.behind = self.there & (left > ships.planned_from(start) + BEHIND)
        due = np.where(self.behind, np.maximum(due, start + SOONEST), due)
        self._end = end = np.maximum(np.minimum(due, shift.end), start + 1e-6)
        hours = (end - start) * shift.productivity

        cranes = np.minimum(course.crane_limits[ships.calls], shift.berth_limits[self._berths])
        in_yards = shift.yard_bound_pace(ships.left.reshape(len(ships.left), -1)).reshape(left.shape)
        most = np.minimum(cranes[:, None] * course.rates[QUAY_CRANE], in_yards)
        most = np.minimum(most, shift.landward_pace(shift.available))
        so_far = ships.possible_by(start)
        now, in_all = ships.possible_by(end) - so_far, ships.possible_by(due) - so_far
        short = self.behind & (left > in_all + BEHIND)
        later = np.maximum(most * (due - end) * shift.productivity - (in_all - now), 0)
        self.is_due = due <= shift.end
        can_wait = np.where(end - start < _WORTH_A_CALL * (shift.end - shift.start), later, 0)
        catching_up = now + np.maximum(left - in_all - can_wait, 0)
        moves = np.where(short, catching_up, now * np.minimum(left / np.maximum(in_all, 1e-9), 1))
        self.most_pace = np.minimum(most, left / hours) * self.there
        self.planned_pace, self.pace = now / hours, np.minimum(moves / hours, self.most_pace)
        self.least_pace = np.maximum(left - (in_all - now) - later, 0) / hours * self.there  # it cannot wait
        # Only ships that are there can overlap. Where a queue has built up, they are few of those in play.
        self._present = np.argsort(~self.there, axis=0, kind="stable")[: self.there.sum(axis=0).max()]
        start, end = (np.take_along_axis(times, self._present, axis=0) for times in (start, end))
        together = np.minimum(end[:, None], end) - np.maximum(start[:, None], start)
        self._overlap = np.maximum(together, 0) / (end - start)[:, None]  # (present, present, runs)

    def beside(self, paces: Floats, *, at_its_berth: bool = False) -> Floats:
        """The sum of the paces of the ships that are there, averaged over the time that each is worked."""
        overlap, berths, totals = self._overlap, self._berths[self._present], np.zeros_like(paces)
        if at_its_berth:
            overlap = overlap * (berths[:, None] == berths)
        present = np.einsum("sur,ur->sr", overlap, np.take_along_axis(paces, self._present, axis=0))
        np.put_along_axis(totals, self._present, present, axis=0)
        return totals

    def planned_cranes(self) -> Floats:
        """The plan's quay cranes at each ship's berth, averaged over the time that the ship is worked."""
        edges = self._shift.edges
        worked = np.pad(self._shift.cranes * np.diff(edges)[:, None], ((1, 0), (0, 0))).cumsum(axis=0)
        hours = [
            np.interp(end, edges, worked[:, berth]) - np.interp(start, edges, worked[:, berth])
            for berth, start, end in zip(self._berths, self._start, self._end, strict=True)
        ]
        return np.array(hours) / (self._end - self._start)
