"""A chart's axes: dates, shift bands, hours, the chosen period and the past, and the rows' names."""

import math
from datetime import datetime

from PySide6.QtCore import QPointF, QRectF

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.periods import Period
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.painter import CENTRE, LEFT, Painter, tint
from quayplan.gui.chart.scene import periods_in, to_hours, to_moment

_NARROWEST_BAND = 4  # pixels: shifts narrower than this are not drawn
_DAY_STEPS = (1, 2, 7, 14, 28, 56, 112)
_HOUR_STEPS = (1, 2, 3, 6, 12)


def draw_time(painter: Painter, frame: Frame, selected_period: int | None) -> None:
    """The time axis, and the ground on which the rows are drawn."""
    whole = frame.header.united(frame.berths).united(frame.fleets)
    below_dates = whole.adjusted(0, frame.line, 0, 0)
    with painter.inside(whole):
        _draw_shifts(painter, frame, below_dates)
        _draw_dates(painter, frame, whole)
        if frame.slim:
            _draw_hours(painter, frame)
        if selected_period is not None and selected_period < len(frame.scene.periods):
            period = frame.scene.periods[selected_period]
            rect = frame.between(period.start, period.end, below_dates)
            painter.box(rect, tint(painter.theme.accent, 0.14), tint(painter.theme.accent, 0.8))
        if replan := frame.scene.case.replan:
            x = min(max(frame.x(to_hours(replan.start)), 0), whole.right() + 2)
            painter.hatch(QRectF(0, frame.berths.top(), x, whole.height()), tint(painter.theme.muted, 0.18))
            painter.line(x, frame.berths.top(), x, whole.bottom(), painter.theme.text, 2)
    painter.line(0, frame.header.bottom(), whole.right(), frame.header.bottom(), painter.theme.line)
    painter.line(frame.left, 0, frame.left, whole.bottom(), painter.theme.line)
    _draw_corner(painter, frame)


def draw_now(painter: Painter, frame: Frame, now: datetime) -> None:
    """A line through the rows at the present time, under a small pointer."""
    x = round(frame.x(to_hours(now)))
    if frame.scene.boxes and frame.left <= x <= frame.berths.right():
        top = frame.berths.top()
        painter.line(x, top, x, frame.fleets.bottom(), painter.theme.good, 2)
        painter.shapes(QPointF(x, top), 0, (((-5, -5), (5, -5), (0, 2)),), painter.theme.good)


def _draw_shifts(painter: Painter, frame: Frame, area: QRectF) -> None:
    shifts = sorted(frame.scene.case.terminal.shifts, key=lambda shift: shift.start)
    if 24 / len(shifts) * frame.per_hour < _NARROWEST_BAND:
        return
    periods = frame.scene.periods
    a_day = periods[: len(shifts)]
    fits = (
        all(painter.small.width(_names(p)[k]) + 4 <= p.hours * frame.per_hour for p in a_day)
        for k in range(3)
    )
    form = next((k for k, fitting in enumerate(fits) if fitting), 3)  # one for all shifts
    for t in periods_in(periods, frame.span.start, frame.span.end):
        rect = frame.between(periods[t].start, periods[t].end, area)
        if t % 2:
            painter.fill(rect, painter.theme.band)
        # A bare hour stands where it is on the axis, and not at all above a row of hours.
        if form < 3 or not frame.slim:
            rect.setHeight(frame.line)
            name, align = _names(periods[t])[form], CENTRE if form < 3 else LEFT
            painter.first_that_fits(rect.intersected(area), [name], painter.theme.muted, painter.small, align)


def _names(period: Period) -> list[str]:
    """From the fullest to the shortest."""
    name, clock = period.shift.name, text.clock(period.start)
    return [f"{name} {clock}–{text.clock(period.end)}", f"{name} {clock}", name, clock[:2]]


def _draw_dates(painter: Painter, frame: Frame, area: QRectF) -> None:
    """A day runs from the start of its first shift, so that a night lies under the day on which it starts."""
    first = min(shift.start for shift in frame.scene.case.terminal.shifts)
    dawn = first.hour + first.minute / 60
    needed = painter.bold.width(text.day(to_moment(0))) + 14
    step = 24 * next((days for days in _DAY_STEPS if 24 * days * frame.per_hour >= needed), _DAY_STEPS[-1])
    for hours in range(math.floor((frame.span.start - dawn) / step) * step, math.ceil(frame.span.end), step):
        x, day = frame.x(hours + dawn), text.day(to_moment(hours))
        painter.line(x, 0, x, frame.line, painter.theme.muted)
        painter.line(x, frame.header.bottom(), x, area.bottom(), painter.theme.line)
        rect = QRectF(x, 0, step * frame.per_hour, frame.line).intersected(area)
        if rect.width() >= painter.bold.width(day) + 6:
            painter.text(rect.adjusted(5, 0, 0, 0), day, painter.theme.text, painter.bold)


def _draw_hours(painter: Painter, frame: Frame) -> None:
    room = painter.small.width("00") + 8
    if step := next((hours for hours in _HOUR_STEPS if hours * frame.per_hour >= room), 0):
        top, bottom = 2 * frame.line - 3, frame.header.bottom()
        for hours in range(math.ceil(frame.span.start / step) * step, math.ceil(frame.span.end), step):
            label = QRectF(frame.x(hours) - room / 2, top, room, bottom - top - 2)
            painter.line(frame.x(hours), bottom - 3, frame.x(hours), bottom, painter.theme.muted)
            if label.left() + 3 >= frame.left and label.right() - 3 <= frame.header.right():
                painter.text(label, f"{hours % 24:02}", painter.theme.muted, painter.small, CENTRE)


def draw_rows(painter: Painter, frame: Frame) -> None:
    """Each row's name and the line under it."""
    theme = painter.theme
    with painter.inside(frame.berths.adjusted(-frame.left, 0, 0, 0)):
        for index in frame.visible_rows():
            row, rect = frame.scene.rows[index], frame.row_rect(index)
            painter.line(0, rect.bottom(), rect.right(), rect.bottom(), theme.line)
            name, colour = (row.name, theme.text) if row.known else (f"? {row.name}", theme.bad)
            font = painter.small_bold if frame.slim else painter.bold
            painter.text(QRectF(8, rect.top(), frame.left - 10, rect.height()), name, colour, font)


def _draw_corner(painter: Painter, frame: Frame) -> None:
    rect = QRectF(0, 0, frame.left, frame.line)
    if frame.scene.boxes:
        year = to_moment(frame.span.start + frame.span.hours / 2).year
        painter.text(rect, str(year), painter.theme.muted, painter.plain, CENTRE)
    if frame.scene.out_of_date:
        rect = rect.translated(0, rect.height()).adjusted(2, 0, -2, -1)
        painter.box(rect, painter.theme.warning_soft, None)
        painter.text(rect, _("Out of date"), painter.theme.warning, painter.small, CENTRE)
