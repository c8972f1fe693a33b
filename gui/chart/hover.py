"""What the chart says about the place under the pointer."""

from PySide6.QtCore import QPointF

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.scene import Box, Scene, periods_in

_MOST_STINTS = 12


def describe(frame: Frame, point: QPointF) -> str:
    """Plain text, a fact a line; empty where there is nothing to say."""
    scene = frame.scene
    if box := frame.box_at(point):
        return "\n".join(_call_lines(scene, box))
    if point.x() < frame.left and frame.berths.top() <= point.y() < frame.berths.bottom():
        row = scene.rows[frame.row_at(point.y())]
        return row.berth if row.known else _("The terminal has no berth “{name}”.").format(name=row.berth)
    t = frame.period_at(point.x())
    if t is None or frame.berths.contains(point):
        return ""
    period, hours = scene.periods[t], frame.hours_at(point.x())
    lines = [f"{period.label} {text.clock(period.start)}–{text.clock(period.end)}"]
    planned = periods_in(scene.plan.periods, hours, hours) if scene.plan else range(0)
    for kind in Equipment:
        for use in scene.fleet_use(kind, planned):
            line = _("{what}: {used} of {available} available")
            lines.append(line.format(what=kind.label, used=use.manned, available=use.available))
    return "\n".join(lines)


def _call_lines(scene: Scene, box: Box) -> list[str]:
    call = box.call
    lines = [
        " · ".join(filter(None, (call.vessel, call.voyage, _("Berth {name}").format(name=call.berth)))),
        f"{text.day_and_time(call.arrival)} – {text.day_and_time(call.departure)}",
    ]
    if call.containers and call.containers == call.discharge + call.load + call.restow:
        totals = _("Discharge {discharge:,}, load {load:,}, restow {restow:,}")
        lines.append(totals.format(discharge=call.discharge, load=call.load, restow=call.restow))
    else:
        lines.append(_("{count:,} moves").format(count=call.containers))
    if box.short:
        lines.append("▲ " + _("Containers left at departure: {count:,}").format(count=box.short))
    if box.cannot_fit:
        lines.append(f"▲ {box.cannot_fit}")
    if scene.plan and box.stints:
        lines.append(_("From a plan that is out of date:") if scene.out_of_date else "")
        for stint in box.stints[:_MOST_STINTS]:
            line = _("{period}: quay cranes {cranes}, AGVs {agvs}, moves {moves:,}").format(
                period=scene.plan.periods[stint.period].label,
                cranes=stint.cranes,
                agvs=stint.agvs,
                moves=stint.moves,
            )
            lines.append(_("{line} (shared with another ship)").format(line=line) if stint.shared else line)
        lines += ["…"] if len(box.stints) > _MOST_STINTS else []
    return lines
