"""The chart's berths, with a box for each call and its quay cranes in each shift."""

from PySide6.QtCore import QRectF

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.project.review import Stint
from quayplan.gui.chart.drag import Drag
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.painter import CENTRE, LEFT, RIGHT, Painter, tint
from quayplan.gui.chart.scene import Box, to_hours

_BEYOND = 9  # pixels of a box that are drawn past the chart's side, so that its end does not show there


def draw_berths(painter: Painter, frame: Frame, selected_call: int | None, drag: Drag | None) -> None:
    theme = painter.theme
    with painter.inside(frame.berths.adjusted(-frame.left, 0, 0, 0)):
        for index, row in enumerate(frame.scene.rows):
            rect = frame.row_rect(index)
            painter.line(0, rect.bottom(), rect.right(), rect.bottom(), theme.line)
            name, colour = (row.berth, theme.text) if row.known else (f"? {row.berth}", theme.bad)
            painter.text(QRectF(8, rect.top(), frame.left - 10, rect.height()), name, colour, painter.bold)
    with painter.inside(frame.berths):
        for box in frame.visible_boxes():
            _draw_call(painter, frame, box, selected=box.index == selected_call)
        if drag:
            _draw_drag(painter, frame, drag)
        if not frame.scene.boxes:
            painter.text(
                frame.berths, _("The schedule has no calls yet."), theme.muted, painter.plain, CENTRE
            )


def _draw_call(painter: Painter, frame: Frame, box: Box, *, selected: bool) -> None:
    theme, rect, idle = painter.theme, frame.box_rect(box), not box.call.containers
    if box.short:
        fill, edge = theme.bad_soft, theme.bad
    elif box.cannot_fit:
        fill, edge = theme.warning_soft, theme.warning
    else:
        fill, edge = (theme.surface, theme.muted) if idle else (theme.accent_soft, theme.accent)
    heavy = selected or box.short or box.cannot_fit
    rect = _within(rect, frame.left - _BEYOND, frame.berths.right() + _BEYOND)
    painter.box(rect, fill, theme.text if selected else edge, 2 if heavy else 1, dashed=idle)
    inner = _within(rect, frame.left, frame.berths.right()).adjusted(4, 1, -3, -1)
    if inner.width() < 4:
        return

    two_lines = inner.height() >= 1.5 * frame.line
    line = min(frame.line, inner.height() / 2) if two_lines else inner.height()
    title = QRectF(inner.left(), inner.top(), inner.width(), line)
    if box.short or box.cannot_fit:
        mark = f"▲ {box.short:,}" if box.short else "▲"
        mark = mark if painter.small_bold.width(mark) + 2 * frame.line <= title.width() else "▲"
        painter.text(title, mark, edge, painter.small_bold)
        title.setLeft(title.left() + painter.small_bold.width(mark) + 3)
    if two_lines:
        _draw_cranes(painter, frame, box, QRectF(rect.left(), inner.bottom() - line - 1, rect.width(), line))
    else:
        _underline_work(painter, frame, box, QRectF(rect.left(), rect.bottom() - 2, rect.width(), 2))
        title = _list_cranes(painter, frame, box, title)
    painter.text(title, box.call.label, theme.text, painter.small_bold)
    if two_lines and inner.height() >= (2.8 if box.stints else 1.5) * frame.line:
        _draw_details(painter, box, QRectF(inner.left(), title.bottom() - 2, inner.width(), line))


def _within(rect: QRectF, left: float, right: float) -> QRectF:
    return rect.adjusted(max(0, left - rect.left()), 0, min(0, right - rect.right()), 0)


def _draw_details(painter: Painter, box: Box, rect: QRectF) -> None:
    call = box.call
    moves = _("{count:,} moves").format(count=call.containers)
    choices = (f"{moves} · {text.clock(call.arrival)}–{text.clock(call.departure)}", moves)
    painter.first_that_fits(
        rect, [*choices, f"{call.containers:,}"], painter.theme.muted, painter.small, LEFT
    )


def _stint_rects(frame: Frame, box: Box, strip: QRectF) -> list[tuple[Stint, QRectF]]:
    """The part of the strip that lies in each shift in which the call is worked."""
    periods = frame.scene.plan.periods if frame.scene.plan else ()
    first, last, top, height = strip.left() + 1, strip.right() - 1, strip.top(), strip.height()
    rects = []
    for stint in box.stints:
        period = periods[stint.period]
        left, right = max(first, frame.x(to_hours(period.start))), min(last, frame.x(to_hours(period.end)))
        if right - left >= 3:
            rects.append((stint, QRectF(left + 1, top, right - left - 2, height)))
    return rects


def _underline_work(painter: Painter, frame: Frame, box: Box, strip: QRectF) -> None:
    for _stint, rect in _stint_rects(frame, box, strip):
        painter.fill(rect, painter.theme.muted if frame.scene.out_of_date else painter.theme.accent)


def _list_cranes(painter: Painter, frame: Frame, box: Box, title: QRectF) -> QRectF:
    """In a low box the counts follow the name, in order of shift. Returns the room left for the name."""
    counts = "·".join(f"({stint.cranes})" if stint.shared else str(stint.cranes) for stint in box.stints)
    width = painter.small_bold.width(counts) + 4
    if not counts or width + min(painter.small_bold.width(box.call.label), 1.8 * frame.line) > title.width():
        return title
    colour = painter.theme.muted if frame.scene.out_of_date else painter.theme.accent
    painter.text(title, counts, colour, painter.small_bold, RIGHT)
    return title.adjusted(0, 0, -width, 0)


def _draw_cranes(painter: Painter, frame: Frame, box: Box, strip: QRectF) -> None:
    theme = painter.theme
    colour = tint(theme.muted, 0.75) if frame.scene.out_of_date else theme.accent
    for stint, rect in _stint_rects(frame, box, strip):
        painter.box(rect, theme.surface if stint.shared else colour, colour if stint.shared else None)
        count = str(stint.cranes)
        labels, ink = ([f"({count})", count], colour) if stint.shared else ([count], theme.surface)
        painter.first_that_fits(rect.adjusted(-1, 0, 1, 0), labels, ink, painter.small_bold)


def _draw_drag(painter: Painter, frame: Frame, drag: Drag) -> None:
    theme, row = painter.theme, frame.row_rect(drag.row).adjusted(0, 3, 0, -3)
    rect = frame.between(drag.arrival, drag.departure, row)
    painter.box(rect, tint(theme.accent, 0.25), theme.text, 1.5, dashed=True)
    times = f"{text.day_and_time(drag.arrival)} – {text.day_and_time(drag.departure)}"
    label = QRectF(0, 0, painter.bold.width(times) + 12, frame.line + 2)
    label.moveCenter(rect.center())
    label.moveLeft(max(frame.left, min(label.left(), frame.berths.right() - label.width())))
    painter.box(label, theme.text, None)
    painter.text(label, times, theme.surface, painter.bold, CENTRE)
