"""Each fleet's use against the roster and the most that can be had, under the berths."""

from PySide6.QtCore import QRectF

from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.painter import Painter, tint
from quayplan.gui.chart.scene import Use

_NARROWEST_LABELLED = 18  # pixels of a shift
_GAUGE = 4  # pixels high


def draw_fleets(painter: Painter, frame: Frame) -> None:
    """A strip for each kind of equipment that there is room for, if there is a plan."""
    plan, theme = frame.scene.plan, painter.theme
    if plan is None or frame.fleets.isEmpty():
        return
    painter.line(0, frame.fleets.top(), frame.fleets.right(), frame.fleets.top(), theme.muted)
    labelled = 24 / len(plan.case.terminal.shifts) * frame.per_hour >= _NARROWEST_LABELLED
    for kind in frame.kinds:
        strip = frame.fleet_rect(kind)
        name = QRectF(8, strip.top(), frame.left - 10, strip.height())
        painter.text(name, frame.scene.case.terminal.label(kind), theme.muted, painter.plain)
        colour = theme.muted if frame.scene.out_of_date else theme.of_equipment(kind)
        low = strip.height() < 1.8 * frame.line
        label_height = strip.height() - _GAUGE - 2 if low else frame.line - 2
        area = strip.adjusted(0, 1, 0, -1)
        uses = frame.scene.fleet_use(kind, frame.span.start, frame.span.end)
        in_full = labelled and all(_fits_in_full(painter, frame, use) for use in uses)
        with painter.inside(strip):
            for use in uses:
                rect = frame.between(use.start, use.end, area)
                ink = theme.bad if use.over else colour
                if labelled:
                    above = QRectF(rect.left(), rect.top() - 1, rect.width(), label_height)
                    _draw_label(painter, above, use, in_full=in_full)
                    rect.setTop(rect.top() + label_height)
                (_draw_gauge if labelled and low else _draw_bar)(painter, rect, ink, use)
        painter.line(0, strip.bottom(), strip.right(), strip.bottom(), theme.line)


def _fits_in_full(painter: Painter, frame: Frame, use: Use) -> bool:
    room = frame.between(use.start, use.end, frame.fleets).width() - 2
    return painter.small.width(f"{use.manned}/{use.available}") <= room


def _draw_label(painter: Painter, rect: QRectF, use: Use, *, in_full: bool) -> None:
    """`in_full` adds the most that can be had, which a strip does for all its shifts or for none."""
    theme, mark = painter.theme, "▲" if use.over else ""
    labels = [f"{mark}{use.manned}/{use.available}", f"{mark}{use.manned}", mark]
    ink = theme.bad if use.over else theme.text if use.manned else theme.muted
    font = painter.small_bold if use.manned >= use.available else painter.small
    painter.first_that_fits(rect, labels if in_full else labels[1:], ink, font)


def _draw_bar(painter: Painter, rect: QRectF, colour: str, use: Use) -> None:
    """A bar for the units manned, under a line for the most. Crews beyond the roster's line are darker."""

    def level(units: int) -> float:
        return rect.bottom() - rect.height() * use.share(units)

    def between(low: int, high: int, gap: int = 0) -> QRectF:
        return QRectF(rect.left() + gap, level(high), rect.width() - 2 * gap, level(low) - level(high))

    gap = 1 if rect.width() > 6 else 0
    painter.fill(between(0, use.manned, gap), tint(colour, 0.55))
    if 0 < use.rostered < use.manned:
        painter.fill(between(use.rostered, use.manned, gap), colour)
    if use.in_service < use.fleet:
        painter.hatch(between(use.in_service, use.fleet), painter.theme.muted)
    painter.line(rect.left(), level(use.available), rect.right(), level(use.available), colour)
    if use.rostered:
        painter.line(rect.left(), level(use.rostered), rect.right(), level(use.rostered), painter.theme.text)


def _draw_gauge(painter: Painter, rect: QRectF, colour: str, use: Use) -> None:
    """Where there is no height for a bar, it lies on its side, with a notch for the roster."""
    left, width = rect.left() + 2, rect.width() - 4
    for units, fill in ((use.available, tint(colour, 0.22)), (use.manned, colour)):
        painter.fill(QRectF(left, rect.top(), width * use.share(units), rect.height()), fill)
    if use.rostered:
        notch = QRectF(left + width * use.share(use.rostered) - 1, rect.top() - 1, 2, rect.height() + 2)
        painter.fill(notch, painter.theme.text)
