"""The chart's berths, with a box for each call and its quay cranes in each shift."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import QRectF

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.gui.chart.drag import Drag
from quayplan.gui.chart.frame import Frame, within
from quayplan.gui.chart.legend import ASSUMED, BENT, ESTIMATED, draw_wait
from quayplan.gui.chart.painter import CENTRE, LEFT, Painter, tint
from quayplan.gui.chart.scene import Box


def draw_berths(painter: Painter, frame: Frame, selected_call: int | None, drag: Drag | None) -> None:
    """The calls and hand-overs in view, and over them a call that is being dragged."""
    theme = painter.theme
    with painter.inside(frame.berths):
        for box in frame.visible_boxes():
            _draw_call(painter, frame, box, selected=box.index == selected_call)
        _draw_handovers(painter, frame)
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
    rect = frame.in_view(rect, beyond=True)
    painter.box(
        rect, fill, theme.text if selected else edge, 2 if heavy else 1, dashed=idle or box.call.berth_assumed
    )
    inner = frame.in_view(rect).adjusted(4, 1, -3, -1)
    if inner.width() < 4:
        return

    two_lines = inner.height() >= 1.5 * frame.line
    line = min(frame.line, inner.height() / 2) if two_lines else inner.height()
    title = QRectF(inner.left(), inner.top(), inner.width(), line)
    _draw_marks(painter, frame, box, title)
    if two_lines:
        _draw_cranes(painter, frame, box, QRectF(rect.left(), inner.bottom() - line - 1, rect.width(), line))
    else:
        _draw_cranes_beside_name(painter, frame, box, rect, title)
    painter.text(title, box.call.label, theme.text, painter.small_bold)
    if two_lines and inner.height() >= (2.8 if box.stints else 1.5) * frame.line:
        _draw_details(painter, box, QRectF(inner.left(), title.bottom() - 2, inner.width(), line))


def _draw_marks(painter: Painter, frame: Frame, box: Box, title: QRectF) -> None:
    """The signs before a ship's name, which `title` is left without."""
    theme, font = painter.theme, painter.small_bold
    short = f"▲ {box.short:,}"
    marks = (
        (box.short, short if font.width(short) + 2 * frame.line <= title.width() else "▲", theme.bad),
        (box.cannot_fit and not box.short, "▲", theme.warning),
        (box.bends, BENT, theme.warning),
        (box.call.berth_assumed, ASSUMED, theme.muted),
        (box.call.counts_estimated, ESTIMATED, theme.muted),
    )
    for _on, mark, ink in (mark for mark in marks if mark[0]):
        painter.text(title, mark, ink, font)
        title.setLeft(min(title.right(), title.left() + font.width(mark) + 3))


def _draw_details(painter: Painter, box: Box, rect: QRectF) -> None:
    call = box.call
    moves = _("{count:,} moves").format(count=call.containers)
    if call.uncounted:
        moves = _("No counts yet")
    choices = (f"{moves} · {text.clock(call.arrival)}–{text.clock(call.departure)}", moves)
    painter.first_that_fits(
        rect,
        [*choices, f"{call.containers:,}" if call.containers else ""],
        painter.theme.muted,
        painter.small,
        LEFT,
    )


def _chips(painter: Painter, frame: Frame, box: Box, strip: QRectF) -> Iterator[tuple[QRectF, int, bool]]:
    """For each time that the call is worked: its part of the strip, its cranes, and if a rule is bent.

    A shift in which the cranes change is split, unless no part would have room for its number.
    """
    bent = {bend.period for bend in box.bends}
    for stint in box.stints:
        steps = [(a, b, n) for (a, n), (b, _next) in pairwise((*stint.levels, (stint.end, 0))) if n]
        room = painter.small_bold.width(str(stint.cranes)) + 1
        if all(frame.between(a, b, strip).width() < room for a, b, _n in steps):
            steps = [(stint.start, stint.end, stint.cranes)]
        for start, end, cranes in steps:
            rect = within(frame.between(start, end, strip), strip.left() + 1, strip.right() - 1)
            if rect.width() >= 2:
                yield rect.adjusted(0, 0, -1, 0), cranes, stint.period in bent


def _chip_colour(painter: Painter, frame: Frame, *, bent: bool) -> str:
    theme = painter.theme
    return theme.muted if frame.scene.out_of_date else theme.warning if bent else theme.accent


def _draw_cranes(painter: Painter, frame: Frame, box: Box, strip: QRectF) -> None:
    for wait in box.waits:
        rect = within(frame.between(wait.start, wait.end, strip), strip.left(), strip.right())
        draw_wait(painter, frame.in_view(rect))
    for rect, cranes, bent in _chips(painter, frame, box, strip):
        labels = [f"{BENT} {cranes}", str(cranes)] if bent else [str(cranes)]
        painter.box(rect, _chip_colour(painter, frame, bent=bent), None)
        painter.first_that_fits(rect.adjusted(-1, 0, 1, 0), labels, painter.theme.surface, painter.small_bold)


def _draw_cranes_beside_name(painter: Painter, frame: Frame, box: Box, rect: QRectF, title: QRectF) -> None:
    """In a low box the name follows the work, or else covers its start, which shrinks to a line.

    `title` is left as the room for the name.
    """
    name = min(painter.small_bold.width(box.call.label) + 3, max(2.2 * frame.line, 0.45 * title.width()))
    chips = list(_chips(painter, frame, box, QRectF(rect.left(), rect.bottom() - 3, rect.width(), 2)))
    for chip, _cranes, bent in chips:
        painter.fill(chip, _chip_colour(painter, frame, bent=bent))
    if not chips:
        return
    if (done := max(title.left(), chips[-1][0].right() + 3)) + name <= title.right():
        strip = within(rect, title.left() - 4, done)
        title.setLeft(done)
    else:
        title.setRight(min(title.right(), max(title.left() + name, chips[0][0].left() - 2)))
        strip = within(rect, title.right(), rect.right())
    _draw_cranes(painter, frame, box, strip.adjusted(0, 1, 0, -1))


def _draw_handovers(painter: Painter, frame: Frame) -> None:
    colour = painter.theme.muted if frame.scene.out_of_date else painter.theme.text
    for handover in frame.scene.handovers_between(frame.span.start, frame.span.end):
        arrow = frame.handover_arrow(handover)
        painter.arrow(arrow.x1(), arrow.y1(), arrow.y2(), colour)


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
