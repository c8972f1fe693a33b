"""What the crane chart says about the place under the pointer."""

from datetime import datetime

from PySide6.QtCore import QPointF

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Terminal
from quayplan.gui.chart.crane_scene import CraneScene
from quayplan.gui.chart.draw_cranes import manned_between, outage_label
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.hover import NEAR, call_lines, describe_period
from quayplan.gui.chart.scene import to_moment


def describe_crane(frame: Frame, scene: CraneScene, point: QPointF) -> str:
    """Plain text, a fact a line; empty where there is nothing to say."""
    if not scene.plan or not scene.rows or point.y() < frame.berths.top():
        return describe_period(frame, point)
    row, hours = frame.row_at(point.y()), frame.hours_at(point.x())
    crane, now = scene.rows[row].name, to_moment(hours)
    if point.y() > frame.row_rect(row).bottom():
        return ""
    if point.x() < frame.left:
        return _reach(scene.plan.case.terminal, crane)
    earliest, latest = (to_moment(frame.hours_at(point.x() + dx)) for dx in (-NEAR, NEAR))
    for transit in scene.transits:
        if transit.crane == crane and transit.start <= latest and earliest <= transit.end:
            what = _("Handed over from {source} to {target}").format(
                source=transit.from_berth, target=transit.to_berth
            )
            return f"{_heading(crane, transit.start, transit.end)}\n{what}"
    for outage in scene.outages:
        if outage.crane == crane and outage.start <= now < outage.end:
            return f"{_heading(crane, outage.start, outage.end)}\n{outage_label(outage)}"
    if box := frame.box_at(point) or frame.filed_box_at(point):
        return "\n".join(
            (_heading(crane, to_moment(box.start), to_moment(box.end)), "", *call_lines(scene, box))
        )
    for each in manned_between(scene, hours, hours):
        if each.crane == crane:
            return _("Crane {name} is manned at berth {berth}, with no ship to work.").format(
                name=crane, berth=each.berth
            )
    return ""


def _heading(crane: str, start: datetime, end: datetime) -> str:
    return _("Crane {name}: {start} – {end}").format(
        name=crane, start=text.day_and_time(start), end=text.day_and_time(end)
    )


def _reach(terminal: Terminal, crane: str) -> str:
    reach = terminal.crane_reaches[terminal.crane_names.index(crane)]
    first, last = terminal.berth_names[reach[0]], terminal.berth_names[reach[-1]]
    return _("Crane {name} reaches from {first_berth} to {last_berth}.").format(
        name=crane, first_berth=first, last_berth=last
    )
