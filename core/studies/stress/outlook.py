"""What the crews that are already planned could do for a ship, if it needed all of their spare time."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.studies.stress.course import Course, sums
from quayplan.core.studies.stress.shifts import PlannedShift


class Outlook:
    """The plan's shifts as one row of pieces, with the capacity and the planned moves of each."""

    def __init__(self, course: Course, shifts: Sequence[PlannedShift]) -> None:
        self._course, moves = course, course.plan.moves
        self._edges = np.concatenate([*(shift.edges[:-1] for shift in shifts), [shifts[-1].end]])
        self._crane = np.concatenate([shift.hours for shift in shifts]) * course.rates[QUAY_CRANE]
        self._quay = np.vstack([shift.cranes for shift in shifts]) * self._crane[:, None]  # (pieces, berths)
        self._landward = np.concatenate(
            [shift.hours * shift.landward_pace(course.layout.by_kind(shift.counts)) for shift in shifts]
        )
        self._piece = np.searchsorted(self._edges, course.slot_starts)[moves.slot]  # of each line of moves
        self._moved = np.zeros_like(self._quay)
        np.add.at(self._moved, (self._piece, course.berths[moves.call]), moves.containers)

    def curves(self, call: int) -> tuple[Floats, Floats, Floats]:
        """Times, with the call's planned moves up to each, and the most that planned crews could make.

        The other ships keep their planned moves, but for those that must wait for this one's berth.
        """
        course, moves, berth = self._course, self._course.plan.moves, self._course.berths[call]
        beside = (course.berths == berth) & (course.opens < course.closes[call])
        beside[call] = False
        own, shared = (
            sums(self._piece[lines], moves.containers[lines], len(self._crane))
            for lines in (moves.call == call, beside[moves.call])
        )
        elsewhere = self._moved.sum(axis=1) - self._moved[:, berth]
        room = np.minimum(self._quay[:, berth], self._landward - elsewhere) - shared
        room = np.maximum(np.minimum(room, course.crane_limits[call] * self._crane), own)
        return self._edges, np.append(0, own.cumsum()), np.append(0, room.cumsum())
