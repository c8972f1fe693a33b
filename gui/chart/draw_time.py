"""The chart's time axis: dates, shift bands, the chosen period and the past."""

import math

from PySide6.QtCore import QRectF

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.periods import Period
from quayplan.gui.chart.brush import CENTRE, Brush, tint
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.scene import periods_in, to_hours, to_moment

_NARROWEST_BAND = 4  # pixels: shifts narrower than this are not drawn
_DAY_STEPS = (1, 2, 7, 14, 28, 56, 112)


def draw_time(brush: Brush, frame: Frame, selected_period: int | None) -> None:
    whole = frame.header.united(frame.berths).united(frame.fleets)
    below_dates = whole.adjusted(0, frame.header.height() / 2, 0, 0)
    with brush.inside(whole):
        _draw_shifts(brush, frame, below_dates)
        _draw_dates(brush, frame, whole)
        if selected_period is not None and selected_period < len(frame.scene.periods):
            period = frame.scene.periods[selected_period]
            rect = frame.between(period.start, period.end, below_dates)
            brush.box(rect, tint(brush.theme.accent, 0.14), tint(brush.theme.accent, 0.8))
        if replan := frame.scene.project.replan:
            x = min(max(frame.x(to_hours(replan.start)), 0), whole.right() + 2)
            brush.hatch(QRectF(0, frame.berths.top(), x, whole.height()), tint(brush.theme.muted, 0.3))
            brush.line(x, frame.berths.top(), x, whole.bottom(), brush.theme.text, 2)
    brush.line(0, frame.header.bottom(), whole.right(), frame.header.bottom(), brush.theme.line)
    brush.line(frame.left, 0, frame.left, whole.bottom(), brush.theme.line)
    _draw_corner(brush, frame)


def _draw_shifts(brush: Brush, frame: Frame, area: QRectF) -> None:
    shifts = sorted(frame.scene.project.terminal.shifts, key=lambda shift: shift.start)
    if 24 / len(shifts) * frame.per_hour < _NARROWEST_BAND:
        return
    periods = frame.scene.periods
    a_day = periods[: len(shifts)]
    fits = (
        all(brush.small.width(_names(p)[k]) + 4 <= p.hours * frame.per_hour for p in a_day) for k in range(3)
    )
    form = next((k for k, fitting in enumerate(fits) if fitting), 3)  # one for all shifts
    for t in periods_in(periods, frame.span.start, frame.span.end):
        rect = frame.between(periods[t].start, periods[t].end, area)
        if t % 2:
            brush.fill(rect, brush.theme.band)
        rect.setHeight(frame.header.height() / 2)
        brush.first_that_fits(
            rect.intersected(area), [_names(periods[t])[form]], brush.theme.muted, brush.small
        )


def _names(period: Period) -> list[str]:
    """From the fullest to the shortest."""
    name, clock = period.shift.name, text.clock(period.start)
    return [f"{name} {clock}–{text.clock(period.end)}", f"{name} {clock}", name, clock[:2]]


def _draw_dates(brush: Brush, frame: Frame, area: QRectF) -> None:
    needed = brush.bold.width(text.day(to_moment(0))) + 14
    step = 24 * next((days for days in _DAY_STEPS if 24 * days * frame.per_hour >= needed), _DAY_STEPS[-1])
    for hours in range(math.floor(frame.span.start / step) * step, math.ceil(frame.span.end), step):
        x, day = frame.x(hours), text.day(to_moment(hours))
        brush.line(x, 0, x, frame.header.height() / 2, brush.theme.muted)
        brush.line(x, frame.header.bottom(), x, area.bottom(), brush.theme.line)
        rect = QRectF(x, 0, step * frame.per_hour, frame.header.height() / 2).intersected(area)
        if rect.width() >= brush.bold.width(day) + 6:
            brush.text(rect.adjusted(5, 0, 0, 0), day, brush.theme.text, brush.bold)


def _draw_corner(brush: Brush, frame: Frame) -> None:
    rect = QRectF(0, 0, frame.left, frame.header.height() / 2)
    if frame.scene.boxes:
        year = to_moment(frame.span.start + frame.span.hours / 2).year
        brush.text(rect, str(year), brush.theme.muted, brush.plain, CENTRE)
    if frame.scene.out_of_date:
        rect = rect.translated(0, rect.height()).adjusted(2, 0, -2, -1)
        brush.box(rect, brush.theme.warning_soft, None)
        brush.text(rect, _("Out of date"), brush.theme.warning, brush.small, CENTRE)
