"""The crews of one shift in all runs, and how they are moved to ships that are behind."""

from __future__ import annotations

from datetime import timedelta

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.studies.stress.course import HOUR
from quayplan.core.studies.stress.shifts import PlannedHandover, PlannedShift

_START_UP = 0.5  # hours before a standby crew that is sent to a ship makes its first move


class Crews:
    """Quay cranes stand where the plan has them, plus `added`. Of the other kinds only the number counts."""

    def __init__(self, shift: PlannedShift, runs: int) -> None:
        self._shift = shift
        self.present = np.minimum(shift.paid, shift.available)[:, None].repeat(runs, axis=1)  # (kinds, runs)
        self.added = np.zeros((shift.course.layout.berths, runs), dtype=np.int64)  # (berths, runs)
        self._on_their_way: list[tuple[float, Ints]] = []  # when they start work, and (berths, runs) cranes
        self._stayed: dict[PlannedHandover, Ints] = {}  # (runs,) cranes that did not go when they were to
        self._waiting: dict[PlannedHandover, Ints] = {}  # and those of them that have still not gone

    @property
    def extra_cost(self) -> Floats:  # (runs,)
        """The pay of the crews that were called beyond the plan and the roster."""
        return self._shift.extra_pay @ np.maximum(self.present - self._shift.paid[:, None], 0)

    @property
    def gangs(self) -> Ints:  # (runs,)
        """The quay cranes that are manned."""
        return self._shift.counts[self._shift.course.layout.quay_cranes].sum() + self.added.sum(axis=0)

    def cranes(self, piece: int, start: float, end: float) -> Floats:  # (berths, runs)
        """The quay cranes at work between two times in one piece of the shift, on average."""
        cranes = self._shift.cranes[piece, :, None] + self.added
        for handover, stayed in self._stayed.items():  # these lose their time when they do go
            cranes[handover.target] += stayed * handover.travelling[piece]
        for ready, coming in self._on_their_way:
            if ready > start:
                cranes -= coming * min(1.0, (ready - start) / (end - start))
        return np.maximum(cranes, 0)

    def man_the_quay(self, wishes: Ints, urgent: Ints, least: Ints, most: int) -> None:
        """As the shift starts: meet each berth's wishes for more gangs, with up to `most` gangs in all.

        A berth whose `least` is none gives up its gangs, and the `urgent` among the wishes go first. If they
        find no crew, each berth gets one gang from another that has more than its `least`.
        """
        start, runs = self._shift.start, np.arange(wishes.shape[1])
        self.added -= self._spare(start) * (least == 0)
        given = self._grant(urgent, most - self.gangs, start)
        for berth in np.flatnonzero((urgent > given).any(axis=1)):
            spare = (self._spare(start) - least) * (urgent == 0)
            taken, wanted = np.zeros((2, *wishes.shape), dtype=np.int64)
            wanted[berth] = (urgent[berth] > given[berth]) & (spare.max(axis=0) > 0)
            taken[spare.argmax(axis=0), runs] = wanted[berth]
            self.added -= taken
            moved = self._grant(wanted, wanted[berth], start)
            self.added += taken * (1 - moved[berth])  # where a limit of the berth is what stops it
            given += moved
        self._grant(wishes - given, most - self.gangs, start)
        self.present[QUAY_CRANE] = np.maximum(self.present[QUAY_CRANE], self.gangs)

    def finish_first(self, needed: Ints, time: float) -> None:
        """The cranes of a planned hand-over wait while they are among those `needed` at their berth."""
        lost = (self._shift.course.case.terminal.handover_time or timedelta()) / HOUR
        lineup = self._shift.lineups_from(time)[0]
        for handover in self._shift.handovers:
            source, target = handover.source, handover.target
            lacking = needed[source] - lineup[source] - self.added[source]
            if handover in self._waiting:
                going, waiting = np.zeros_like(self.added), self._waiting[handover]
                going[target] = self._move(np.clip(-lacking, 0, waiting), source, target, time)
                self._waiting[handover] = waiting - going[target]
                self._on_their_way.append((time + lost, going))
            elif handover.time <= time:
                stayed = self._move(np.clip(lacking, 0, handover.cranes), target, source, time)
                self._stayed[handover] = self._waiting[handover] = stayed

    def send_help(self, wishes: Ints, idle: Bools, time: float) -> None:
        """Within the shift: hand over the cranes of `idle` berths where allowed, then send standby crews."""
        lost = self._shift.course.case.terminal.handover_time
        if lost is not None and time + lost / HOUR < self._shift.end:
            handed = self._hand_over(wishes, self._spare(time) * idle, time)
            self._on_their_way.append((time + lost / HOUR, handed))
            wishes = wishes - handed
        standby = self.present[QUAY_CRANE] - self.gangs
        self._on_their_way.append((time + _START_UP, self._grant(wishes, standby, time)))

    def _spare(self, time: float) -> Ints:  # (berths, runs)
        """The cranes at each berth that no hand-over of the plan still needs."""
        return np.maximum(self._shift.lineups_from(time).min(axis=0)[:, None] + self.added, 0)

    def _room(self, planned_room: Ints, limits: Bools) -> Ints:  # (runs,)
        return (planned_room[limits, None] - self._shift.stretches[limits] @ self.added).min(axis=0)

    def _grant(self, wishes: Ints, crews: Ints, time: float) -> Ints:  # (berths, runs)
        """Man more cranes, a few at each berth in turn, so that scarce crews are shared."""
        given, room, before = np.zeros_like(wishes), self._shift.quay_room(time), -1
        while before < given.sum():
            before = given.sum()
            for berth in np.flatnonzero(((wishes > given) & (crews > 0)).any(axis=1)):
                free = np.minimum(crews, self._room(room, self._shift.stretches[:, berth] > 0))
                more = np.maximum(np.minimum((wishes[berth] - given[berth] + 1) // 2, free), 0)
                given[berth] += more
                self.added[berth] += more
                crews = crews - more
        return given

    def _hand_over(self, wishes: Ints, spare: Ints, time: float) -> Ints:  # (berths, runs)
        handed = np.zeros_like(wishes)
        for berth in np.flatnonzero(wishes.any(axis=1)).tolist():
            for source in (berth - 1, berth + 1):
                if 0 <= source < len(wishes):
                    cranes = self._move(
                        np.minimum(wishes[berth] - handed[berth], spare[source]), source, berth, time
                    )
                    handed[berth] += cranes
                    spare[source] -= cranes
        return handed

    def _move(self, wanted: Ints, source: int, target: int, time: float) -> Ints:  # (runs,)
        """Move as many of the wanted cranes as the one berth can spare and the other can take."""
        if not wanted.any():
            return wanted
        stretches = self._shift.stretches
        room = self._room(self._shift.quay_room(time), stretches[:, target] > stretches[:, source])
        cranes = np.maximum(np.minimum(np.minimum(wanted, room), self._spare(time)[source]), 0)
        self.added[target] += cranes
        self.added[source] -= cranes
        return cranes
