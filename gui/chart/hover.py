"""What the chart says about the place under the pointer."""

from PySide6.QtCore import QPointF

from quayplan.core import text
from quayplan.core.cranes.work import Stint
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.bends import Bend
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.wording.bends import bend_reason
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.legend import ASSUMED, BENT, ESTIMATED
from quayplan.gui.chart.scene import Box, Scene, Wait

NEAR = 5  # pixels from an arrow, within which the pointer is on it
_MOST_LINES = 16


def describe(frame: Frame, point: QPointF) -> str:
    """On the berth chart. Plain text, a fact a line; empty where there is nothing to say."""
    scene = frame.scene
    if handovers := _handover_lines(frame, point):
        return "\n".join(handovers)
    if box := frame.box_at(point) or frame.filed_box_at(point):
        return "\n".join(call_lines(scene, box))
    if point.x() < frame.left and frame.berths.top() <= point.y() < frame.berths.bottom():
        row = scene.rows[frame.row_at(point.y())]
        return row.name if row.known else _("The terminal has no berth “{name}”.").format(name=row.name)
    return describe_period(frame, point)


def describe_period(frame: Frame, point: QPointF) -> str:
    """Above and below the rows: the shift, and its crews."""
    scene, t = frame.scene, frame.period_at(point.x())
    if t is None or frame.berths.contains(point):
        return ""
    period, hours = scene.periods[t], frame.hours_at(point.x())
    lines = [f"{period.label} {text.clock(period.start)}–{text.clock(period.end)}"]
    for kind in Equipment:
        for use in scene.fleet_use(kind, hours, hours):
            line = _("{what}: {used} of {available} available").format(
                what=scene.case.terminal.label(kind), used=use.manned, available=use.available
            )
            if use.manned > use.rostered > 0:
                line = _("{line} ({rostered} rostered, {count} extra)").format(
                    line=line, rostered=use.rostered, count=use.manned - use.rostered
                )
            elif use.rostered:
                line = _("{line} ({rostered} rostered, {count} on standby)").format(
                    line=line, rostered=use.rostered, count=use.rostered - use.manned
                )
            lines.append(line)
    return "\n".join(lines)


def _handover_lines(frame: Frame, point: QPointF) -> list[str]:
    lines = []
    for handover in frame.scene.handovers_between(*(frame.hours_at(point.x() + dx) for dx in (-NEAR, NEAR))):
        if (
            frame.berths.contains(point)
            and abs(frame.handover_arrow(handover).center().y() - point.y()) <= frame.line / 2
        ):
            line = ngettext(
                "{time}: {count} crane is handed over from {source} to {target}.",
                "{time}: {count} cranes are handed over from {source} to {target}.",
                handover.cranes,
            )
            route = {"source": handover.from_berth, "target": handover.to_berth}
            lines.append(line.format(time=text.day_and_time(handover.time), count=handover.cranes, **route))
    return lines


def call_lines(scene: Scene, box: Box) -> list[str]:
    """The call, its marks in words, and its work in each shift."""
    call = box.call
    lines = [
        " · ".join(filter(None, (call.vessel, call.voyage, _("Berth {name}").format(name=call.berth)))),
        f"{text.day_and_time(call.arrival)} – {text.day_and_time(call.departure)}",
    ]
    if call.published:
        line = _("These times are likely. It is published for {start} – {end}.")
        end = call.departure - call.slip
        lines.append(line.format(start=text.day_and_time(call.published), end=text.day_and_time(end)))
    if call.uncounted:
        lines.append(_("No counts yet, so no cranes are planned."))
    elif call.containers and call.containers == call.discharge + call.load + call.restow:
        totals = _("Discharge {discharge:,}, load {load:,}, restow {restow:,}")
        lines.append(totals.format(discharge=call.discharge, load=call.load, restow=call.restow))
    else:
        lines.append(_("{count:,} moves").format(count=call.containers))
    if call.counts_estimated:
        lines.append(f"{ESTIMATED} " + _("The counts are estimates."))
    if call.berth_assumed:
        lines.append(f"{ASSUMED} " + _("The schedule gives no berth. This one is assumed."))
    if box.short:
        left = _("Containers left at departure: {count:,}").format(count=box.short)
        lines.append(f"▲ {left} ({box.lateness})")
    if box.is_pinned:
        lines.append(_("Pinned: the next plan keeps its cranes."))
    if box.past:
        counts = " → ".join(str(level.cranes) for level in box.past)
        line = _("Until {time}, as last planned: quay cranes {cranes}")
        lines.append(line.format(time=text.day_and_time(box.past[-1].end), cranes=counts))
    if box.cannot_fit:
        lines.append(f"▲ {box.cannot_fit}")
    if scene.plan and box.stints:
        lines.append(_("From a plan that is out of date:") if scene.out_of_date else "")
        work = [(wait.period, _wait_line(wait)) for wait in box.waits]
        work += [(stint.period, _stint_line(scene.plan, stint)) for stint in box.stints]
        work += [(bend.period, f"{BENT} {_bend_line(scene.plan, bend)}") for bend in box.bends]
        lines += [line for _period, line in sorted(work, key=lambda item: item[0])[:_MOST_LINES]]
        lines += ["…"] if len(work) > _MOST_LINES else []
    return lines


def _wait_line(wait: Wait) -> str:
    line = _("{start}–{end}: waits while the berth's cranes work another ship")
    return line.format(start=text.day_and_time(wait.start), end=text.clock(wait.end))


def _bend_line(plan: Plan, bend: Bend) -> str:
    return f"{plan.periods[bend.period].label}: {bend_reason(plan, bend)}"


def _stint_line(plan: Plan, stint: Stint) -> str:
    counts = [str(cranes) for _time, cranes in stint.levels] or ["0"]
    line = _("{period}, {start}–{end}: quay cranes {cranes}, moves {moves:,}").format(
        period=plan.periods[stint.period].label,
        start=text.clock(stint.start),
        end=text.clock(stint.end),
        cranes=" → ".join(counts),
        moves=stint.moves,
    )
    terminal = plan.case.terminal
    if plan.spans is None and terminal.handover_time is None:  # otherwise vehicles belong to no berth
        column = terminal.layout.vehicle(terminal.berth_names.index(plan.case.calls[stint.call].berth))
        line += f", {terminal.label(Equipment.AGV)} {plan.allocation[stint.period, column]}"
    return _("{line} (another ship is worked at the berth too)").format(line=line) if stint.shared else line
