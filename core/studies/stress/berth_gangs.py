"""Gangs that belong to a berth: those of a plan by berth, and of a plan by ship without hand-overs."""

from __future__ import annotations

import numpy as np

from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.studies.stress.capacity import QuayCranes
from quayplan.core.studies.stress.need import Need, whole
from quayplan.core.studies.stress.planned_shift import PlannedHandover, PlannedShift
from quayplan.core.studies.stress.planned_work import sums
from quayplan.core.studies.stress.ships import SOONEST, Ships, TimeStep
from quayplan.core.tolerances import ROUNDING

_START_UP = 0.5  # hours before a standby gang that is sent to a ship makes its first move


class BerthGangs:
    """One shift's gangs in all runs. They stand where the plan has them, plus `added`."""

    def __init__(self, shift: PlannedShift, ships: Ships, present: Ints) -> None:
        self._shift = shift
        self._work = shift.work
        self._ships = ships
        self.present = present  # (runs,) with those on standby
        self.added = np.zeros((shift.work.layout.berths, len(present)), dtype=np.int64)  # (berths, runs)
        self._on_their_way: list[tuple[float, Ints]] = []  # when they start work, and (berths, runs) cranes
        self._stayed: dict[PlannedHandover, Ints] = {}  # (runs,) cranes that did not go when they were to
        self._waiting: dict[PlannedHandover, Ints] = {}  # and those of them that have still not gone

    @property
    def _placed(self) -> Ints:  # (runs,)
        return self._shift.counts[self._work.layout.quay_cranes].sum() + self.added.sum(axis=0)

    def man(self, need: Need, most: int) -> Floats:  # (ships, runs)
        """As the shift starts, move and call gangs for ships that are behind, up to `most` gangs in all.

        Gives the pace at which they will work each ship.
        """
        at_berth = np.arange(len(self.added))[:, None, None] == need.berths[:, None]  # (berths, ships, 1)

        def cranes_for(paces: Floats) -> Floats:
            return need.with_the_others(paces / need.crane_rates, at_its_berth=True)

        def by_berth(cranes: Floats) -> Ints:
            return np.maximum((at_berth * whole(cranes)).max(axis=1), 0)

        planned = need.while_worked(self._shift.cranes[:, need.berths])
        lacking = (cranes_for(need.pace) - planned) * need.behind
        least = by_berth(np.maximum(cranes_for(need.least_pace), 1) * need.there)
        self.added -= self._spare(self._shift.start) * (least == 0)  # a berth with no ship gives up its gangs
        given = self._grant_or_borrow(by_berth(lacking * need.is_due), least, most)
        self._grant(by_berth(lacking) - given, most - self._placed, self._shift.start)
        self.present = np.maximum(self.present, self._placed)

        added = self.added[need.berths]
        with_added = need.possible_pace + np.maximum(added, 0) * need.crane_rates * need.behind
        pace = np.maximum(need.pace, np.minimum(with_added, need.most_pace))
        return np.minimum(pace, np.maximum(planned + added, 0) * need.crane_rates)

    def _grant_or_borrow(self, wishes: Ints, least: Ints, most: int) -> Ints:  # (berths, runs)
        """Where no crew is left for a berth, it gets one gang from another that has more than its `least`."""
        start = self._shift.start
        runs = np.arange(len(self.present))
        given = self._grant(wishes, most - self._placed, start)
        for berth in np.flatnonzero((wishes > given).any(axis=1)):
            spare = (self._spare(start) - least) * (wishes == 0)
            wanted = np.zeros_like(wishes)
            wanted[berth] = (wishes[berth] > given[berth]) & (spare.max(axis=0) > 0)
            taken = np.zeros_like(wishes)
            taken[spare.argmax(axis=0), runs] = wanted[berth]
            self.added -= taken
            moved = self._grant(wanted, wanted[berth], start)
            self.added += taken * (1 - moved[berth])  # it goes back where a limit of the berth stopped it
            given += moved
        return given

    def as_planned(self, step: TimeStep) -> QuayCranes:
        """The cranes at work in a step, if no gang is moved."""
        return self._at_work(step, follows_profile=np.full(len(step.runs), self._work.by_ship))

    def with_help(self, step: TimeStep, needed: Floats) -> QuayCranes:
        """The cranes at work in a step, once gangs are sent to ships that are behind.

        `needed` (entries,) is the cranes that would put each ship back on plan.
        """
        if self._shift.handovers:
            self._finish_first(step)
        if step.behind.any():
            self._send_help(step, needed)
        return self._at_work(step, follows_profile=self._work.by_ship & ~step.was_behind)

    def _at_work(self, step: TimeStep, follows_profile: Bools) -> QuayCranes:
        cranes = self._shift.cranes[step.piece, :, None] + self.added
        for handover, stayed in self._stayed.items():  # these lose their time when they do go
            cranes[handover.target] += stayed * handover.travelling[step.piece]
        for ready, coming in self._on_their_way:
            if ready > step.start:
                cranes -= coming * min(1.0, (ready - step.start) / (step.end - step.start))
        cranes = np.maximum(cranes, 0)
        most = np.minimum(cranes[step.berths, step.runs], self._work.crane_limits[step.calls])
        return QuayCranes(cranes, np.where(follows_profile, np.minimum(most, step.profile), most))

    def _finish_first(self, step: TimeStep) -> None:
        """A planned hand-over leaves a ship that is behind its last crane, and one that is due all."""
        time = step.start
        kept = np.where(step.due < time + SOONEST, MAX_UNITS, 1)[step.behind]
        needed = np.zeros_like(self.added)
        np.maximum.at(needed, (step.berths[step.behind], step.runs[step.behind]), kept)
        lineup = self._shift.lineups_from(time)[0]
        for handover in self._shift.handovers:
            source = handover.source
            target = handover.target
            lacking = needed[source] - lineup[source] - self.added[source]
            if handover in self._waiting:
                waiting = self._waiting[handover]
                going = np.zeros_like(self.added)
                going[target] = self._move(np.clip(-lacking, 0, waiting), source, target, time)
                self._waiting[handover] = waiting - going[target]
                self._on_their_way.append((time + (self._work.handover_hours or 0.0), going))
            elif handover.time <= time + ROUNDING:
                stayed = self._move(np.clip(lacking, 0, handover.cranes), target, source, time)
                self._stayed[handover] = stayed
                self._waiting[handover] = stayed

    def _send_help(self, step: TimeStep, needed: Floats) -> None:
        """Hand over the cranes of idle berths where that is allowed, and then send gangs on standby."""
        time = step.start
        cells = step.berths * len(self.present) + step.runs
        by_berth = sums(cells, needed, self.added.size).reshape(self.added.shape)
        any_behind = sums(cells, step.behind, self.added.size).reshape(self.added.shape) > 0
        there = self._shift.lineups_from(time)[0, :, None] + self.added
        wishes = np.maximum(whole(by_berth) - there, 0) * any_behind
        if not wishes.any():
            return
        lost = self._work.handover_hours
        if lost is not None and time + lost < self._shift.end:
            handed = self._hand_over(wishes, self._spare(time) * self._idle_berths(), time)
            self._on_their_way.append((time + lost, handed))
            wishes -= handed
        sent = self._grant(wishes, self.present - self._placed, time)
        self._on_their_way.append((time + _START_UP, sent))

    def _idle_berths(self) -> Bools:  # (berths, runs)
        """Those that have no ship to work in the rest of the shift."""
        ships = self._ships
        at_berth = np.arange(len(self.added))[:, None] == self._work.berths[ships.calls]
        return at_berth.astype(np.float64) @ (ships.unfinished & (ships.opens < self._shift.end)) == 0

    def _spare(self, time: float) -> Ints:  # (berths, runs)
        """The cranes at each berth that no hand-over of the plan still needs."""
        return np.maximum(self._shift.lineups_from(time).min(axis=0)[:, None] + self.added, 0)

    def _planned_room(self, time: float) -> Ints:  # (limits,)
        """The cranes that each limit allows beyond the plan's, for the rest of the shift."""
        quay = self._shift.quay
        return quay.sizes - (quay.members @ self._shift.lineups_from(time).T).max(axis=1)

    def _room(self, planned_room: Ints, limits: Bools) -> Ints:  # (runs,)
        """The cranes that can still be added within some of the limits."""
        room = planned_room[limits, None] - self._shift.quay.members[limits] @ self.added
        return room.min(axis=0, initial=MAX_UNITS)

    def _grant(self, wishes: Ints, crews: Ints, time: float) -> Ints:  # (berths, runs)
        """Man more cranes, half of each berth's wish in turn, so that scarce crews are shared."""
        planned_room = self._planned_room(time)
        given = np.zeros_like(wishes)
        before = -1
        while before < given.sum():
            before = given.sum()
            for berth in np.flatnonzero(((wishes > given) & (crews > 0)).any(axis=1)):
                free = np.minimum(crews, self._room(planned_room, self._shift.quay.members[:, berth] > 0))
                more = np.maximum(np.minimum((wishes[berth] - given[berth] + 1) // 2, free), 0)
                given[berth] += more
                self.added[berth] += more
                crews = crews - more
        return given

    def _hand_over(self, wishes: Ints, spare: Ints, time: float) -> Ints:  # (berths, runs)
        """Meet the wishes with the spare cranes of neighbouring berths."""
        handed = np.zeros_like(wishes)
        for berth in np.flatnonzero(wishes.any(axis=1)).tolist():
            for source in (berth - 1, berth + 1):
                if 0 <= source < len(wishes):
                    wanted = np.minimum(wishes[berth] - handed[berth], spare[source])
                    cranes = self._move(wanted, source, berth, time)
                    handed[berth] += cranes
                    spare[source] -= cranes
        return handed

    def _move(self, wanted: Ints, source: int, target: int, time: float) -> Ints:  # (runs,)
        """Move as many of the wanted cranes as the one berth can spare and the other can take."""
        if not wanted.any():
            return wanted
        members = self._shift.quay.members
        room = self._room(self._planned_room(time), members[:, target] > members[:, source])
        cranes = np.maximum(np.minimum(np.minimum(wanted, room), self._spare(time)[source]), 0)
        self.added[target] += cranes
        self.added[source] -= cranes
        return cranes
