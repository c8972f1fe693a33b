"""The chart's time axis: dates, shift bands, the chosen period and the past."""

import math

from PySide6.QtCore import QRectF

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.periods import Period
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.painter import CENTRE, Painter, tint
from quayplan.gui.chart.scene import periods_in, to_hours, to_moment

_NARROWEST_BAND = 4  # pixels: shifts narrower than this are not drawn
_DAY_STEPS = (1, 2, 7, 14, 28, 56, 112)


def draw_time(painter: Painter, frame: Frame, selected_period: int | None) -> None:
    whole = frame.header.united(frame.berths).united(frame.fleets)
    below_dates = whole.adjusted(0, frame.header.height() / 2, 0, 0)
    with painter.inside(whole):
        _draw_shifts(painter, frame, below_dates)
        _draw_dates(painter, frame, whole)
        if selected_period is not None and selected_period < len(frame.scene.periods):
            period = frame.scene.periods[selected_period]
            rect = frame.between(period.start, period.end, below_dates)
            painter.box(rect, tint(painter.theme.accent, 0.14), tint(painter.theme.accent, 0.8))
        if replan := frame.scene.project.replan:
            x = min(max(frame.x(to_hours(replan.start)), 0), whole.right() + 2)
            painter.hatch(QRectF(0, frame.berths.top(), x, whole.height()), tint(painter.theme.muted, 0.3))
            painter.line(x, frame.berths.top(), x, whole.bottom(), painter.theme.text, 2)
    painter.line(0, frame.header.bottom(), whole.right(), frame.header.bottom(), painter.theme.line)
    painter.line(frame.left, 0, frame.left, whole.bottom(), painter.theme.line)
    _draw_corner(painter, frame)


def _draw_shifts(painter: Painter, frame: Frame, area: QRectF) -> None:
    shifts = sorted(frame.scene.project.terminal.shifts, key=lambda shift: shift.start)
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
        rect.setHeight(frame.header.height() / 2)
        painter.first_that_fits(
            rect.intersected(area), [_names(periods[t])[form]], painter.theme.muted, painter.small
        )


def _names(period: Period) -> list[str]:
    """From the fullest to the shortest."""
    name, clock = period.shift.name, text.clock(period.start)
    return [f"{name} {clock}–{text.clock(period.end)}", f"{name} {clock}", name, clock[:2]]


def _draw_dates(painter: Painter, frame: Frame, area: QRectF) -> None:
    needed = painter.bold.width(text.day(to_moment(0))) + 14
    step = 24 * next((days for days in _DAY_STEPS if 24 * days * frame.per_hour >= needed), _DAY_STEPS[-1])
    for hours in range(math.floor(frame.span.start / step) * step, math.ceil(frame.span.end), step):
        x, day = frame.x(hours), text.day(to_moment(hours))
        painter.line(x, 0, x, frame.header.height() / 2, painter.theme.muted)
        painter.line(x, frame.header.bottom(), x, area.bottom(), painter.theme.line)
        rect = QRectF(x, 0, step * frame.per_hour, frame.header.height() / 2).intersected(area)
        if rect.width() >= painter.bold.width(day) + 6:
            painter.text(rect.adjusted(5, 0, 0, 0), day, painter.theme.text, painter.bold)


def _draw_corner(painter: Painter, frame: Frame) -> None:
    rect = QRectF(0, 0, frame.left, frame.header.height() / 2)
    if frame.scene.boxes:
        year = to_moment(frame.span.start + frame.span.hours / 2).year
        painter.text(rect, str(year), painter.theme.muted, painter.plain, CENTRE)
    if frame.scene.out_of_date:
        rect = rect.translated(0, rect.height()).adjusted(2, 0, -2, -1)
        painter.box(rect, painter.theme.warning_soft, None)
        painter.text(rect, _("Out of date"), painter.theme.warning, painter.small, CENTRE)
