"""Each fleet's use against what is available, under the berths and on their time axis."""

from PySide6.QtCore import QRectF

from quayplan.core.model.terminal import Equipment
from quayplan.gui.chart.brush import Brush, tint
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.scene import periods_in

_NARROWEST_LABELLED = 18  # pixels


def draw_fleets(brush: Brush, frame: Frame) -> None:
    plan, theme = frame.scene.plan, brush.theme
    if plan is None or frame.fleets.isEmpty():
        return
    brush.line(0, frame.fleets.top(), frame.fleets.right(), frame.fleets.top(), theme.muted)
    visible = periods_in(plan.periods, frame.span.start, frame.span.end)
    for kind in Equipment:
        strip = frame.fleet_rect(kind)
        brush.text(
            QRectF(8, strip.top(), frame.left - 10, strip.height()), kind.label, theme.muted, brush.plain
        )
        fleet = max(1, plan.case.terminal.equipment[kind].count)
        colour = theme.muted if frame.scene.out_of_date else theme.of_equipment(kind)
        with brush.inside(strip):
            for period, used, available in frame.scene.fleet_use(kind, visible):
                rect = frame.between(period.start, period.end, strip.adjusted(0, 3, 0, 0))
                _draw_period(brush, rect, colour, used, available, fleet)
        brush.line(0, strip.bottom(), strip.right(), strip.bottom(), theme.line)


def _draw_period(brush: Brush, rect: QRectF, colour: str, used: int, available: int, fleet: int) -> None:
    """A bar for the units manned, under a line for those available. An outage is hatched."""
    theme, over, gap = brush.theme, used > available, 1 if rect.width() > 6 else 0
    bar = rect.adjusted(gap, rect.height() * max(0, 1 - used / fleet), -gap, 0)
    brush.fill(bar, tint(theme.bad if over else colour, 0.4))
    level = rect.bottom() - rect.height() * available / fleet
    if available < fleet:
        brush.hatch(QRectF(rect.left(), rect.top(), rect.width(), level - rect.top()), tint(theme.muted, 0.5))
    brush.line(rect.left(), level, rect.right(), level, colour)
    if rect.width() >= _NARROWEST_LABELLED or over:
        mark = "▲ " if over else ""
        labels = [f"{mark}{used}/{available}", f"{mark}{used}", mark.strip()]
        ink = theme.bad if over else theme.text if used else theme.muted
        brush.first_that_fits(rect, labels, ink, brush.small_bold if used >= available else brush.small)
