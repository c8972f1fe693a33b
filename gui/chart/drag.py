"""A call on its way to another time or berth."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import Enum, auto

from PySide6.QtCore import QPointF

from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.scene import Box

_EDGE = 6  # pixels at each end of a box that resize it
_STEP_MINUTES = (5, 15, 30, 60, 120, 240)
_STEP_PIXELS = 5  # the least that one step takes, so that a shaky hand changes no time


class Grip(Enum):
    """The part of a call that is held: all of it, or one end."""

    WHOLE = auto()
    ARRIVAL = auto()
    DEPARTURE = auto()


def grip_at(frame: Frame, box: Box, point: QPointF) -> Grip:
    """What a press at this point of the box would take hold of."""
    rect = frame.box_rect(box)
    edge = min(_EDGE, rect.width() / 4)
    if point.x() <= rect.left() + edge:
        return Grip.ARRIVAL
    return Grip.DEPARTURE if point.x() >= rect.right() - edge else Grip.WHOLE


def time_step(frame: Frame) -> timedelta:
    """By how much a call moves at a time: finer when zoomed in."""
    coarse_enough = (m for m in _STEP_MINUTES if m / 60 * frame.per_hour >= _STEP_PIXELS)
    return timedelta(minutes=next(coarse_enough, _STEP_MINUTES[-1]))


@dataclass(frozen=True)
class Drag:
    """Where a call would be if it were let go."""

    box: Box
    grip: Grip
    row: int
    arrival: datetime
    departure: datetime

    @staticmethod
    def of(box: Box, grip: Grip) -> Drag:
        """A drag that has not moved yet."""
        return Drag(box, grip, box.row, box.call.arrival, box.call.departure)

    def moved(self, frame: Frame, hours: float, row: int) -> Drag:
        """So far from where the call is in the schedule, in whole steps. A stay keeps at least one step."""
        call, step = self.box.call, time_step(frame)
        shift = round(timedelta(hours=hours) / step) * step
        slack = max(timedelta(), call.departure - call.arrival - step)
        if self.grip is Grip.ARRIVAL:
            return replace(self, arrival=call.arrival + min(shift, slack))
        if self.grip is Grip.DEPARTURE:
            return replace(self, departure=call.departure + max(shift, -slack))
        row = row if row in range(len(frame.scene.rows)) and frame.scene.rows[row].known else self.box.row
        return replace(self, row=row, arrival=call.arrival + shift, departure=call.departure + shift)

    @property
    def changes_anything(self) -> bool:
        """Whether letting go would be an edit."""
        return self != Drag.of(self.box, self.grip)
