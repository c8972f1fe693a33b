"""Where everything lies on the berth chart, for one size and one stretch of time."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from datetime import datetime
from itertools import accumulate

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QFontMetrics

from quayplan.core.model.terminal import Equipment
from quayplan.gui.chart.scene import Box, Scene, periods_in, to_hours

_NARROWEST_BOX = 4  # pixels, so that the shortest call can still be seen and grabbed


@dataclass(frozen=True)
class Span:
    """The stretch of time in view, in the chart's hours."""

    start: float
    hours: float

    @property
    def end(self) -> float:
        return self.start + self.hours


class Frame:
    """From the top: dates and shifts, the berths, which can scroll, and the fleets. Names are on the left."""

    def __init__(
        self, scene: Scene, span: Span, size: QSize, metrics: QFontMetrics, *, scroll: int, fleets: bool
    ) -> None:
        self.scene, self.span = scene, span
        self.line = line = metrics.height()
        names = [*(row.berth for row in scene.rows), *(kind.label for kind in Equipment)]
        self.left = min(max(map(metrics.horizontalAdvance, names)) + 16, 9 * line)
        width = max(1, size.width() - self.left)
        self.per_hour = width / span.hours
        self.header = QRectF(self.left, 0, width, 2 * line)

        # Berths get their least height first. The fleets grow with what is left, or go if nothing is.
        below = size.height() - self.header.height()
        least = [max(2 * line + 1, row.lanes * (line - 2) + 4) for row in scene.rows]
        fleet_height = len(Equipment) * (line + 2.0) if fleets and scene.plan else 0.0
        self.least_height = math.ceil(self.header.height() + sum(least) + fleet_height)
        if fleet_height:
            fleet_height += min(0.35 * max(0, size.height() - self.least_height), 3 * fleet_height)
        if below - fleet_height < min(sum(least), 4 * line):
            fleet_height = 0
        self.berths = QRectF(self.left, self.header.bottom(), width, max(1, below - fleet_height))
        self.fleets = QRectF(self.left, self.berths.bottom(), width, fleet_height)

        stretch = max(1.0, self.berths.height() / sum(least))
        self.overflow = max(0, round(sum(least) - self.berths.height()))
        top = self.berths.top() - min(scroll, self.overflow)
        self._edges = list(accumulate((height * stretch for height in least), initial=top))

    def x(self, hours: float) -> float:
        return self.left + (hours - self.span.start) * self.per_hour

    def hours_at(self, x: float) -> float:
        return self.span.start + (x - self.left) / self.per_hour

    def between(self, start: datetime, end: datetime, area: QRectF) -> QRectF:
        """The part of the chart's width from one time to another, as high as `area`."""
        left = self.x(to_hours(start))
        return QRectF(left, area.top(), self.x(to_hours(end)) - left, area.height())

    def row_rect(self, row: int) -> QRectF:
        top, bottom = self._edges[row : row + 2]
        return QRectF(self.left, top, self.berths.width(), bottom - top)

    def fleet_rect(self, kind: Equipment) -> QRectF:
        height = self.fleets.height() / len(Equipment)
        top = self.fleets.top() + list(Equipment).index(kind) * height
        return QRectF(self.left, top, self.fleets.width(), height)

    def box_rect(self, box: Box) -> QRectF:
        row = self.row_rect(box.row).adjusted(0, 2, 0, -1)
        lane = row.height() / box.lanes
        height = min(lane - 1, 4.5 * self.line)
        width = max(_NARROWEST_BOX, (box.end - box.start) * self.per_hour)
        return QRectF(self.x(box.start), row.top() + box.lane * lane + (lane - height) / 2, width, height)

    def visible_boxes(self) -> list[Box]:
        return self.scene.boxes_between(self.hours_at(self.left - _NARROWEST_BOX), self.span.end)

    def row_at(self, y: float) -> int:
        """The nearest row."""
        return min(max(bisect_right(self._edges, y) - 1, 0), len(self.scene.rows) - 1)

    def box_at(self, point: QPointF) -> Box | None:
        if not self.berths.contains(point):
            return None
        near = self.scene.boxes_between(self.hours_at(point.x() - _NARROWEST_BOX), self.hours_at(point.x()))
        return next((box for box in reversed(near) if self.box_rect(box).contains(point)), None)

    def period_at(self, x: float) -> int | None:
        found = periods_in(self.scene.periods, self.hours_at(x), self.hours_at(x))
        return found[0] if found and x >= self.left else None
