"""The stretch of time that is in view. Charts can share one."""

from datetime import datetime, timedelta

from PySide6.QtCore import QObject, Signal

from quayplan.gui.chart.frame import Span
from quayplan.gui.chart.scene import Scene, to_hours

ZOOM_STEP = 1.3
_FEWEST_HOURS = 6.0
_MOST_HOURS = 24.0 * 400  # with over a year in view, calls can no longer be told apart
TWO_DAYS = 48.0
_WEEK = 24.0 * 7
_STAYS_ACROSS = 8  # short stays that fit the chart's width with their ships' names
MARGIN = 0.015  # of the schedule's length, left free at each end
_ROOM = 48.0  # hours beyond each end to which the view can go, so that a call can be dragged there


class View(QObject):
    """Zooming and panning, within the schedule and a little beyond it."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.extent = self.span = Span(0.0, _WEEK)  # all there is, and what is shown
        self.afresh = True  # another project has been opened, and has not been shown yet

    @property
    def _limits(self) -> Span:
        return Span(self.extent.start - _ROOM, self.extent.hours + 2 * _ROOM)

    def cover(self, start: float, end: float, opening: Span) -> None:
        """The chart now runs between these times. The view stays where it is while it shows any of that.

        Otherwise it goes to `opening`, or shows all if that is not much longer.
        """
        margin = (end - start) * MARGIN
        self.extent = Span(start - margin, end - start + 2 * margin)
        if self.afresh or end <= self.span.start or self.span.end <= start:
            self.afresh = False
            if opening.start <= start and self.extent.hours <= 1.3 * opening.hours:
                self.show(self.extent)
            else:
                self.show(Span(opening.start - opening.hours * MARGIN, opening.hours * (1 + MARGIN)))
        else:
            self.show(self.span)

    def show(self, span: Span) -> None:
        """Go to a stretch of time, or the nearest that is allowed."""
        limits, hours = self._limits, self._allowed(span.hours)
        self.span = Span(min(max(span.start, limits.start), limits.end - hours), hours)
        self.changed.emit()

    def show_all(self) -> None:
        """The whole schedule."""
        self.show(self.extent)

    def show_week(self) -> None:
        """Seven days from the left edge."""
        self.show(Span(max(self.span.start, self.extent.start), _WEEK))

    def show_two_days(self, start: float | None) -> None:
        """48 hours from a time, or else from the left edge."""
        self.show(Span(max(self.span.start, self.extent.start) if start is None else start, TWO_DAYS))

    def reveal(self, start: float, end: float) -> None:
        """Bring a stretch of time to the middle, unless some of it is in view."""
        if end <= self.span.start or self.span.end <= start:
            self.show(Span((start + end - self.span.hours) / 2, self.span.hours))

    def pan(self, hours: float) -> None:
        """Move later, or earlier if negative."""
        self.show(Span(self.span.start + hours, self.span.hours))

    def zoom(self, factor: float, anchor: float | None = None) -> None:
        """Magnify, keeping the time `anchor`, or else the middle, where it is."""
        share = 0.5 if anchor is None else (anchor - self.span.start) / self.span.hours
        hours = self._allowed(self.span.hours / factor)
        self.show(Span(self.span.start + share * (self.span.hours - hours), hours))

    def _allowed(self, hours: float) -> float:
        return min(max(hours, _FEWEST_HOURS), self._limits.hours, _MOST_HOURS)


def present(scene: Scene, now: datetime) -> float | None:
    """The hour from which a running schedule is looked at: now, or else the start of its re-plan."""
    periods = scene.periods
    if periods and periods[0].start <= now < periods[-1].end:
        return to_hours(now)
    return to_hours(scene.case.replan.start) if scene.case.replan else None


def opening_span(scene: Scene, now: datetime) -> Span:
    """The next 48 hours of a running schedule. Any other opens on as many days as leave room for names."""
    if (start := present(scene, now)) is not None:
        return Span(start, TWO_DAYS)
    stays = sorted((call.departure - call.arrival) / timedelta(hours=1) for call in scene.case.calls)
    hours = min(max(_STAYS_ACROSS * stays[len(stays) // 4], TWO_DAYS), _WEEK)
    return Span(to_hours(scene.periods[0].start), hours)
