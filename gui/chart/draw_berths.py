"""The chart's berths, with a box for each call and its quay cranes in each shift."""

from PySide6.QtCore import QRectF

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.gui.chart.brush import CENTRE, RIGHT, Brush, tint
from quayplan.gui.chart.drag import Drag
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.scene import Box


def draw_berths(brush: Brush, frame: Frame, selected_call: int | None, drag: Drag | None) -> None:
    theme = brush.theme
    with brush.inside(frame.berths.adjusted(-frame.left, 0, 0, 0)):
        for index, row in enumerate(frame.scene.rows):
            rect = frame.row_rect(index)
            brush.line(0, rect.bottom(), rect.right(), rect.bottom(), theme.line)
            name, colour = (row.berth, theme.text) if row.known else (f"? {row.berth}", theme.bad)
            brush.text(QRectF(8, rect.top(), frame.left - 10, rect.height()), name, colour, brush.bold)
    with brush.inside(frame.berths):
        for box in frame.visible_boxes():
            _draw_call(brush, frame, box, selected=box.index == selected_call)
        if drag:
            _draw_drag(brush, frame, drag)
        if not frame.scene.boxes:
            brush.text(frame.berths, _("The schedule has no calls yet."), theme.muted, brush.plain, CENTRE)


def _draw_call(brush: Brush, frame: Frame, box: Box, *, selected: bool) -> None:
    theme, rect = brush.theme, frame.box_rect(box).intersected(frame.berths.adjusted(-9, -999, 9, 999))
    idle = not box.call.containers
    if box.short:
        fill, edge, mark = theme.bad_soft, theme.bad, f"▲ {box.short:,} "
    elif box.misfit:
        fill, edge, mark = theme.warning_soft, theme.warning, "▲ "
    else:
        fill, edge, mark = (theme.surface, theme.muted, "") if idle else (theme.accent_soft, theme.accent, "")
    brush.box(rect, fill, theme.text if selected else edge, 2 if selected or mark else 1, dashed=idle)
    inner = rect.intersected(frame.berths.adjusted(0, -999, 0, 999)).adjusted(4, 1, -3, -1)
    if inner.width() < 4:
        return

    line = min(frame.line, inner.height())
    title = QRectF(inner.left(), inner.top(), inner.width(), line)
    if inner.height() >= 1.7 * line:
        strip = min(line, inner.height() - line + 1)
        _draw_cranes(brush, frame, box, QRectF(rect.left(), rect.bottom() - strip - 2, rect.width(), strip))
        spare = inner.height() - line - (strip if box.stints else 0)
    else:
        title, spare = _share_one_line(brush, frame, box, inner), 0
    if mark:
        brush.text(title, mark, edge, brush.small_bold)
        title.setLeft(title.left() + brush.small_bold.width(mark))
    brush.text(title, box.call.label, theme.text, brush.small_bold)
    if spare >= line - 3:
        moves = _("{count:,} moves").format(count=box.call.containers)
        hours = f"{text.clock(box.call.arrival)}–{text.clock(box.call.departure)}"
        choices = (f"{moves} · {hours}", moves, f"{box.call.containers:,}")
        detail = next((choice for choice in choices if brush.small.width(choice) <= inner.width()), "")
        brush.text(
            QRectF(inner.left(), title.bottom() - 2, inner.width(), line), detail, theme.muted, brush.small
        )


def _share_one_line(brush: Brush, frame: Frame, box: Box, inner: QRectF) -> QRectF:
    """In a low box the counts follow the name, in order of shift. Returns the room left for the name."""
    counts = "·".join(f"({stint.cranes})" if stint.shared else str(stint.cranes) for stint in box.stints)
    width = brush.small_bold.width(counts)
    if not counts or width + 2 * frame.line > inner.width():
        return QRectF(inner)
    colour = brush.theme.muted if frame.scene.out_of_date else brush.theme.accent
    brush.text(inner, counts, colour, brush.small_bold, RIGHT)
    return inner.adjusted(0, 0, -width - 4, 0)


def _draw_cranes(brush: Brush, frame: Frame, box: Box, strip: QRectF) -> None:
    theme, plan = brush.theme, frame.scene.plan
    if plan is None:
        return
    colour = tint(theme.muted, 0.75) if frame.scene.out_of_date else theme.accent
    for stint in box.stints:
        period = plan.periods[stint.period]
        rect = frame.between(period.start, period.end, strip).intersected(strip.adjusted(1, 0, -1, 0))
        rect = rect.adjusted(1, 0, -1, 0)
        if rect.width() < 1:
            continue
        brush.box(rect, theme.surface if stint.shared else colour, colour if stint.shared else None)
        count = str(stint.cranes)
        labels, ink = ([f"({count})", count], colour) if stint.shared else ([count], theme.surface)
        brush.first_that_fits(rect.adjusted(-1, 0, 1, 0), labels, ink, brush.small_bold)


def _draw_drag(brush: Brush, frame: Frame, drag: Drag) -> None:
    theme, row = brush.theme, frame.row_rect(drag.row).adjusted(0, 3, 0, -3)
    rect = frame.between(drag.arrival, drag.departure, row)
    brush.box(rect, tint(theme.accent, 0.25), theme.text, 1.5, dashed=True)
    times = f"{text.day_and_time(drag.arrival)} – {text.day_and_time(drag.departure)}"
    label = QRectF(0, 0, brush.bold.width(times) + 12, frame.line + 2)
    label.moveCenter(rect.center())
    label.moveLeft(max(frame.left, min(label.left(), frame.berths.right() - label.width())))
    brush.box(label, theme.text, None)
    brush.text(label, times, theme.surface, brush.bold, CENTRE)
