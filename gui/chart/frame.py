"""Where everything lies on a chart, for one size and one stretch of time."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from datetime import datetime
from itertools import accumulate

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize
from PySide6.QtGui import QFontMetrics

from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment
from quayplan.gui.chart.scene import Box, Scene, periods_in, to_hours

_NARROWEST_BOX = 4  # pixels, so that the shortest call can still be seen and grabbed
_BEYOND = 9  # pixels


def within(rect: QRectF, left: float, right: float) -> QRectF:
    """The part between two sides. Where there is none, its width is negative."""
    return rect.adjusted(max(0, left - rect.left()), 0, min(0, right - rect.right()), 0)


@dataclass(frozen=True)
class Span:
    """The stretch of time in view, in the chart's hours."""

    start: float
    hours: float

    @property
    def end(self) -> float:
        """The hour at the right edge."""
        return self.start + self.hours


class Frame:
    """From the top: dates and shifts, the rows, which can scroll, and the fleets. Names are on the left."""

    def __init__(
        self,
        scene: Scene,
        span: Span,
        size: QSize,
        metrics: QFontMetrics,
        *,
        scroll: int = 0,
        fleets: bool = False,
        slim: bool = False,
    ) -> None:
        """`slim` is for rows of one line, such as cranes, and puts the hours under the shifts."""
        self.scene, self.span, self.slim = scene, span, slim
        self.line = line = metrics.height()
        names = [*(row.name for row in scene.rows), *map(scene.case.terminal.label, Equipment)]
        self.left = min(max(map(metrics.horizontalAdvance, names)) + 16, 9 * line)
        width = max(1, size.width() - self.left)
        self.per_hour = width / span.hours
        self.header = QRectF(self.left, 0, width, (2.75 if slim else 2) * line)

        # Rows get their least height first, and then room for a name over each profile. The quay cranes'
        # strip goes only if the rows would have too little, and the other fleets' come with what is left.
        below = size.height() - self.header.height()
        least = [line - 2 if slim else max(2 * line + 1, row.lanes * (line - 2) + 4) for row in scene.rows]
        roomy = [
            max(low, 0 if slim else max(3 * line, row.lanes * (1.5 * line + 3.5) + 3))
            for low, row in zip(least, scene.rows, strict=True)
        ]
        strip = line + 3.0
        self.kinds = tuple(Equipment) if fleets and scene.plan else ()
        self.full_height = math.ceil(self.header.height() + sum(roomy) + len(self.kinds) * strip)
        if size.height() < self.full_height:
            self.kinds = self.kinds[:1] if below - strip >= min(sum(least), 4 * line) else ()
        fleet_height = len(self.kinds) * strip
        fleet_height += min(0.25 * max(0, size.height() - self.full_height), fleet_height)
        self.berths = QRectF(self.left, self.header.bottom(), width, max(1, below - fleet_height))
        self.fleets = QRectF(self.left, self.berths.bottom(), width, fleet_height)

        self.overflow = max(0, round(sum(least) - self.berths.height()))
        more = min(max(0.0, self.berths.height() - sum(least)) / max(1, sum(roomy) - sum(least)), 1)
        heights = [low + more * (high - low) for low, high in zip(least, roomy, strict=True)]
        stretch = min(max(1.0, self.berths.height() / max(1, sum(heights))), 3 if slim else math.inf)
        top = self.berths.top() - min(scroll, self.overflow)
        self._edges = list(accumulate((height * stretch for height in heights), initial=top))

    def x(self, hours: float) -> float:
        """The pixel of a time."""
        return self.left + (hours - self.span.start) * self.per_hour

    def hours_at(self, x: float) -> float:
        """The time at a pixel."""
        return self.span.start + (x - self.left) / self.per_hour

    def between(self, start: datetime, end: datetime, area: QRectF) -> QRectF:
        """The part of the chart's width from one time to another, as high as `area`."""
        left = self.x(to_hours(start))
        return QRectF(left, area.top(), self.x(to_hours(end)) - left, area.height())

    def in_view(self, rect: QRectF, *, beyond: bool = False) -> QRectF:
        """Cut to the chart's width; `beyond` leaves a little more, so that no end shows at the side."""
        left, right = self.left - _BEYOND * beyond, self.berths.right() + _BEYOND * beyond
        return within(rect, left, right)

    def row_rect(self, row: int) -> QRectF:
        """Where a row lies, which may be scrolled out of view."""
        top, bottom = self._edges[row : row + 2]
        return QRectF(self.left, top, self.berths.width(), bottom - top)

    def fleet_rect(self, kind: Equipment) -> QRectF:
        """The strip for one kind of equipment."""
        height = self.fleets.height() / len(self.kinds)
        top = self.fleets.top() + self.kinds.index(kind) * height
        return QRectF(self.left, top, self.fleets.width(), height)

    def visible_rows(self) -> range:
        """Those that are not scrolled away."""
        return range(max(0, self.row_at(self.berths.top())), self.row_at(self.berths.bottom()) + 1)

    def box_rect(self, box: Box) -> QRectF:
        """Where a box lies, in its lane of its row."""
        above = 5 if self.scene.longest_slip else 2  # room for the lines from published arrivals
        row = self.row_rect(box.row).adjusted(*((0, 1, 0, 0) if self.slim else (0, above, 0, -1)))
        lane = row.height() / box.lanes
        height = min(lane - 1, 4.5 * self.line)
        width = max(_NARROWEST_BOX, (box.end - box.start) * self.per_hour)
        return QRectF(self.x(box.start), row.top() + box.lane * lane + (lane - height) / 2, width, height)

    def handover_arrow(self, handover: Handover) -> QLineF:
        """On the berth chart: across the line between the two berths, from the one that gives."""
        source, target = map(
            self.scene.case.terminal.berth_names.index, (handover.from_berth, handover.to_berth)
        )
        x, y = self.x(to_hours(handover.time)), self._edges[max(source, target)]
        half = 0.5 * self.line * (1 if source < target else -1)
        return QLineF(x, y - half, x, y + half)

    def visible_boxes(self) -> list[Box]:
        """Those that touch the time in view, in any row."""
        return self.scene.boxes_between(self.hours_at(self.left - _NARROWEST_BOX), self.span.end)

    def row_at(self, y: float) -> int:
        """The nearest row."""
        return min(max(bisect_right(self._edges, y) - 1, 0), len(self.scene.rows) - 1)

    def box_at(self, point: QPointF) -> Box | None:
        """The topmost box under a point."""
        if not self.berths.contains(point):
            return None
        near = self.scene.boxes_between(self.hours_at(point.x() - _NARROWEST_BOX), self.hours_at(point.x()))
        return next((box for box in reversed(near) if self.box_rect(box).contains(point)), None)

    def filed_box_at(self, point: QPointF) -> Box | None:
        """The box under a point of a call that only the past has."""
        near = self.scene.filed_between(self.hours_at(point.x()), self.hours_at(point.x()))
        return next((box for box in near if self.box_rect(box).contains(point)), None)

    def period_at(self, x: float) -> int | None:
        """None over the rows' names, and outside the schedule."""
        found = periods_in(self.scene.periods, self.hours_at(x), self.hours_at(x))
        return found[0] if found and x >= self.left else None
