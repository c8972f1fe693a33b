"""The play in which nobody reacts: the counts stay as planned, and a late ship must leave on the old time.

In each slot the ships first make the plan's own moves, then catch up on what they are behind, then work
ahead; each time the ship that leaves first goes first. So an undisturbed week goes at least as well as
planned. What is left at departure is finished on overtime, and the next ship at the berth waits.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.project.study_records import StressSettings
from quayplan.core.studies.stress import draws
from quayplan.core.studies.stress.course import Course, Outcome
from quayplan.core.studies.stress.shifts import PlannedShift


def play(course: Course, settings: StressSettings, goes_on: Callable[[float], bool]) -> Outcome | None:
    """All runs, or None once `goes_on`, which is told the fraction done, says no."""
    weeks, slots = _Weeks(course, settings), len(course.plan.slots)
    for slot in range(slots):
        if not goes_on(slot / slots):
            return None
        weeks.play(slot)
    return Outcome(weeks.delays, course.has_work)


@dataclass
class _Ship:
    """A call while it is at the berth."""

    call: int
    starts: Floats  # (runs,) when work can begin
    planned: Floats  # (its slots, yards)
    left: Floats  # (yards, runs)


@dataclass
class _Room:
    """The moves that can still be made in a slot."""

    berths: Floats  # (berths, runs)
    vehicles: Floats  # (berths, runs), or one row where hand-overs make them a pool
    yards: Floats  # (yards, runs)


class _Weeks:
    """The state of all runs."""

    def __init__(self, course: Course, settings: StressSettings) -> None:
        self._course, self._settings = course, settings
        self._lateness = draws.lateness(course.case, settings)
        self._pooled = course.case.terminal.handover_time is not None
        self._ships: list[_Ship] = []
        self._period = -1
        self.delays = np.zeros_like(self._lateness)  # (calls, runs) hours past the departure
        for call in np.flatnonzero(course.has_work & (course.first == course.end)).tolist():
            self._depart(self._arrive(call))  # margins or the re-planning time leave it no slot

    def play(self, slot: int) -> None:
        course = self._course
        arriving = (course.first == slot) & (course.end > slot)
        self._ships += [self._arrive(call) for call in np.flatnonzero(arriving).tolist()]
        self._ships.sort(key=lambda ship: course.closes[ship.call])
        if course.plan.slots[slot].period != self._period:
            self._begin_period(course.plan.slots[slot].period)
        self._work(slot)
        for ship in self._ships:
            if course.end[ship.call] == slot + 1:
                self._depart(ship)
        self._ships = [ship for ship in self._ships if course.end[ship.call] > slot + 1]

    def _arrive(self, call: int) -> _Ship:
        course, late = self._course, self._lateness[call]
        for other in np.flatnonzero(course.before(call)).tolist():
            late = np.maximum(late, self.delays[other] - course.free_hours(other, call))
        left = np.repeat(course.demand[call, :, None], self._settings.runs, axis=1)
        return _Ship(call, course.opens[call] + late, course.planned(call), left)

    def _begin_period(self, period: int) -> None:
        course, layout = self._course, self._course.layout
        self._period, self._shift = period, PlannedShift(course, period, course.plan.periods[period])
        counts = self._shift.counts
        units = draws.working_units(self._settings, period, self._shift.period.hours, counts)
        self._paces = draws.paces(self._settings, period, len(counts))
        spare = np.maximum(units * self._paces - layout.row(yard_cranes=self._shift.landside)[:, None], 0)
        self._rates = spare * course.rates[layout.kinds, None]  # (resources, runs) moves per productive hour

    def _room(self, piece: int) -> _Room:
        shift, layout = self._shift, self._course.layout
        capacity, at_start = self._rates * shift.hours[piece], shift.counts[layout.quay_cranes]
        crane = self._paces[layout.quay_cranes] * self._course.rates[QUAY_CRANE] * shift.hours[piece]
        quay = np.maximum(capacity[layout.quay_cranes] + (shift.cranes[piece] - at_start)[:, None] * crane, 0)
        vehicles = capacity[layout.vehicles]
        return _Room(
            quay, vehicles.sum(axis=0)[None] if self._pooled else vehicles, capacity[layout.yard_cranes]
        )

    def _work(self, slot: int) -> None:
        course = self._course
        start, end = course.slot_starts[slot], course.slot_ends[slot]
        piece = int(np.searchsorted(self._shift.edges, start))
        room, crane = self._room(piece), course.rates[QUAY_CRANE] * self._shift.hours[piece]
        shares = []  # each ship's own room: only for the part of the slot in which it is there
        for ship in self._ships:
            berth, there = course.berths[ship.call], np.clip((end - ship.starts) / (end - start), 0, 1)
            quay = np.minimum(room.berths[berth], course.crane_limits[ship.call] * crane * self._paces[berth])
            shares.append(
                _Room(quay * there, room.vehicles[0 if self._pooled else berth] * there, room.yards * there)
            )
        for aim in (_as_planned, _behind, _all_left):
            for ship, share in zip(self._ships, shares, strict=True):
                berth = course.berths[ship.call]
                rooms = (
                    room.berths[berth],
                    room.vehicles[0 if self._pooled else berth],
                    share.berths,
                    share.vehicles,
                )
                wanted = aim(ship, slot - course.first[ship.call])
                moves = np.clip(wanted, 0, np.maximum(np.minimum(room.yards, share.yards), 0))
                total = moves.sum(axis=0)
                made = np.clip(np.minimum.reduce(rooms), 0, total)
                moves *= made / np.maximum(total, 1e-12)
                ship.left -= moves
                room.yards -= moves
                share.yards -= moves
                for unused in rooms:
                    unused -= made

    def _depart(self, ship: _Ship) -> None:
        left, closes = ship.left.sum(axis=0), self._course.closes[ship.call]
        overtime = np.maximum(ship.starts - closes, 0) + left / self._overtime_pace(ship.call)
        self.delays[ship.call] = np.where(left > NEGLIGIBLE, overtime, 0)

    def _overtime_pace(self, call: int) -> float:
        """The even pace of its stay, within the cranes that it may have, and at least one crane's."""
        course, terminal = self._course, self._course.case.terminal
        crane, fleet = course.rates[QUAY_CRANE], terminal.equipment.quay_crane.count
        at_berth = terminal.berths[course.berths[call]].max_cranes
        most = crane * min(course.crane_limits[call], fleet, fleet if at_berth is None else at_berth)
        stay = course.departures[call] - course.arrivals[call]
        return max(crane, min(most, course.case.calls[call].containers / stay))


def _as_planned(ship: _Ship, step: int) -> Floats:
    return np.minimum(ship.left, ship.planned[step, :, None])


def _behind(ship: _Ship, step: int) -> Floats:
    return ship.left - ship.planned[step + 1 :].sum(axis=0)[:, None]


def _all_left(ship: _Ship, step: int) -> Floats:
    return ship.left
