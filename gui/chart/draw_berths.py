"""The chart's berths, with a box for each call and the profile of its quay cranes."""

from PySide6.QtCore import QPointF, QRectF

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.gui.chart.drag import Drag
from quayplan.gui.chart.frame import Frame, within
from quayplan.gui.chart.legend import ASSUMED, BENT, ESTIMATED, draw_level, draw_published, draw_wait
from quayplan.gui.chart.painter import CENTRE, LEFT, Painter, tint
from quayplan.gui.chart.scene import Box, Level

_PIN = 13  # pixels before a ship's name


def draw_berths(painter: Painter, frame: Frame, selected_call: int | None, drag: Drag | None) -> None:
    """The calls in view, and over them a call that is being dragged."""
    theme = painter.theme
    with painter.inside(frame.berths):
        for box in frame.scene.filed_between(frame.span.start, frame.span.end):
            _draw_call(painter, frame, box, selected=False)
        rows = frame.visible_rows()
        for box in frame.visible_boxes():
            if box.row in rows:
                _draw_call(painter, frame, box, selected=box.index == selected_call)
        _draw_published_times(painter, frame, selected_call)
        _draw_handovers(painter, frame)
        if drag:
            _draw_drag(painter, frame, drag)
        if not frame.scene.boxes:
            painter.text(
                frame.berths, _("The schedule has no calls yet."), theme.muted, painter.plain, CENTRE
            )


def _colours(painter: Painter, box: Box) -> tuple[str, str]:
    """A box's ground and edge."""
    theme = painter.theme
    if box.needs_action:
        return theme.bad_soft, theme.bad
    if box.short or box.cannot_fit:
        return theme.warning_soft, theme.warning
    if not box.call.containers or (box.past and not box.levels):
        return theme.surface, theme.muted
    return theme.accent_soft, theme.accent


def _draw_call(painter: Painter, frame: Frame, box: Box, *, selected: bool) -> None:
    theme = painter.theme
    rect = frame.in_view(frame.box_rect(box), beyond=True)
    fill, edge = _colours(painter, box)
    is_guess = not box.call.containers or box.call.berth_assumed
    painter.box(rect, fill, edge, dashed=is_guess)
    inner = frame.in_view(rect).adjusted(4, 1, -3, -1)
    if inner.height() >= 1.5 * frame.line:
        line = min(frame.line - 1, inner.height() / 2)
        title = QRectF(inner.left(), inner.top(), inner.width(), line)
        below = QRectF(rect.left(), title.bottom() + 1, rect.width(), inner.bottom() - title.bottom() - 1)
        _draw_profile(painter, frame, box, below)
        _draw_marks(painter, frame, box, title)
        has_second_line = not (box.levels or box.past) and below.height() >= frame.line - 2
        _draw_title(painter, box, title, below if has_second_line else None)
    else:
        _draw_marks(painter, frame, box, inner)
        _draw_profile_beside_name(painter, frame, box, rect, inner)
        painter.text(inner, box.call.label, theme.text, painter.small_bold)
    if selected:
        painter.box(rect, None, theme.text, 2, dashed=is_guess)


def _draw_marks(painter: Painter, frame: Frame, box: Box, title: QRectF) -> None:
    """The signs before a ship's name, which `title` is left without."""
    theme = painter.theme
    font = painter.small_bold
    marks = (
        (box.short or box.cannot_fit, "▲", theme.bad if box.needs_action else theme.warning),
        (box.bends, BENT, theme.warning),
        (box.call.berth_assumed, ASSUMED, theme.muted),
        (box.call.counts_estimated, ESTIMATED, theme.muted),
    )
    for is_on, mark, ink in marks:
        if is_on and title.width() > 0:
            painter.text(title, mark, ink, font)
            title.setLeft(min(title.right(), title.left() + font.width(mark) + 3))
    if box.is_pinned and title.width() >= _PIN:
        painter.pin(QPointF(title.left() + _PIN / 2 - 1, title.center().y()))
        title.setLeft(title.left() + _PIN)


def _draw_title(painter: Painter, box: Box, title: QRectF, below: QRectF | None) -> None:
    """The ship's name, and its details: `below` it where a line is free there, and else after it."""
    theme = painter.theme
    call = box.call
    painter.text(title, call.label, theme.text, painter.small_bold)
    if below is None:
        room = title.adjusted(painter.small_bold.width(call.label) + 8, 0, 0, 0)
    else:
        room = QRectF(title.left(), below.top(), title.width(), title.height())
    moves = _("No counts yet") if call.uncounted else _("{count:,} moves").format(count=call.containers)
    lead = box.lateness or moves
    times = f"{text.clock(call.arrival)}–{text.clock(call.departure)}"
    if call.published:
        times = _("published {time}").format(time=text.day_and_time(call.published))
    ink = _colours(painter, box)[1] if box.short else theme.muted
    painter.first_that_fits(room, [f"{lead} · {times}", lead], ink, painter.small, LEFT)


def _level_colour(painter: Painter, frame: Frame, box: Box, level: Level) -> str:
    is_old = frame.scene.out_of_date or level in box.past
    return painter.theme.muted if is_old else painter.theme.accent


def _draw_profile(painter: Painter, frame: Frame, box: Box, area: QRectF) -> None:
    """A block for each count, the higher for more cranes, and never too low for its number."""
    left = area.left() + 1
    right = area.right() - 1
    lowest = min(area.height(), frame.line - 3)
    per_crane = (area.height() - lowest) / max(1, frame.scene.most_cranes - 1)
    foot = QRectF(area.left(), area.bottom() - lowest, area.width(), lowest)
    for wait in box.waits:
        draw_wait(painter, frame.in_view(within(frame.between(wait.start, wait.end, foot), left, right)))
    blocks = []
    for level in (*box.past, *box.levels):
        rect = within(frame.between(level.start, level.end, foot), left, right)
        if rect.width() > 0:
            rise = round(min(per_crane * (level.cranes - 1), area.height() - lowest))
            block = QRectF(
                round(rect.left()), rect.top() - rise, max(1, round(rect.width()) - 1), lowest + rise
            )
            draw_level(painter, block, _level_colour(painter, frame, box, level))
            blocks.append((frame.in_view(block), level))
    font = painter.small_bold
    for number, (block, level) in enumerate(blocks):
        count = str(level.cranes)
        place = block
        width = font.width(count) + 3
        # The number of a first or last block that is too narrow for it stands beside the block.
        if width > block.width() + 3 and number == 0 and block.left() - width >= max(left, frame.left):
            place = QRectF(block.left() - width, foot.top(), width, lowest)
        elif width > block.width() + 3 and number == len(blocks) - 1 and block.right() + width <= right:
            place = QRectF(block.right(), foot.top(), width, lowest)
        painter.first_that_fits(place.adjusted(-1, 0, 1, 0), [count], painter.theme.text, font)


def _draw_profile_beside_name(painter: Painter, frame: Frame, box: Box, rect: QRectF, title: QRectF) -> None:
    """In a low box the name follows the work, or else covers its start, which shrinks to a line.

    `title` is left as the room for the name.
    """
    levels = (*box.past, *box.levels)
    if not levels:
        return
    line = QRectF(rect.left(), rect.bottom() - 3, rect.width(), 2)
    for level in levels:
        painter.fill(frame.between(level.start, level.end, line), _level_colour(painter, frame, box, level))
    work = frame.between(levels[0].start, levels[-1].end, line)
    name = min(painter.small_bold.width(box.call.label) + 3, max(2.2 * frame.line, 0.45 * title.width()))
    if (done := max(title.left(), work.right() + 3)) + name <= title.right():
        area = within(rect, title.left() - 4, done)
        title.setLeft(done)
    else:
        title.setRight(min(title.right(), max(title.left() + name, work.left() - 2)))
        area = within(rect, title.right(), rect.right())
    _draw_profile(painter, frame, box, area.adjusted(0, 2, 0, -2))


def _draw_published_times(painter: Painter, frame: Frame, selected_call: int | None) -> None:
    """Along the top of its row, a line leads from each ship's published arrival to its likely one."""
    for box in frame.scene.boxes_between(frame.span.start, frame.span.end + frame.scene.longest_slip):
        if box.call.published:
            top = QRectF(0, frame.box_rect(box).top() - 4, 0, 6)
            rect = frame.in_view(frame.between(box.call.published, box.call.arrival, top), beyond=True)
            if rect.width() > 0:
                draw_published(painter, rect, is_selected=box.index == selected_call)


def _draw_handovers(painter: Painter, frame: Frame) -> None:
    colour = painter.theme.muted if frame.scene.out_of_date else painter.theme.text
    for handover in frame.scene.handovers_between(frame.span.start, frame.span.end):
        arrow = frame.handover_arrow(handover)
        painter.arrow(arrow.x1(), arrow.y1(), arrow.y2(), colour)


def _draw_drag(painter: Painter, frame: Frame, drag: Drag) -> None:
    theme = painter.theme
    row = frame.row_rect(drag.row).adjusted(0, 3, 0, -3)
    rect = frame.between(drag.arrival, drag.departure, row)
    painter.box(rect, tint(theme.accent, 0.25), theme.text, 1.5, dashed=True)
    times = f"{text.day_and_time(drag.arrival)} – {text.day_and_time(drag.departure)}"
    label = QRectF(0, 0, painter.bold.width(times) + 12, frame.line + 2)
    label.moveCenter(rect.center())
    label.moveLeft(max(frame.left, min(label.left(), frame.berths.right() - label.width())))
    painter.box(label, theme.text, None)
    painter.text(label, times, theme.surface, painter.bold, CENTRE)
