"""Figures of a terminal that are allowed, but that do not go together."""

from collections.abc import Iterator

from quayplan.core.i18n import _
from quayplan.core.instance.instance import LimitTable, instance_of
from quayplan.core.instance.limits import LimitKind
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import Equipment, Terminal, YardKind
from quayplan.core.project.crew_findings import crew_findings
from quayplan.core.project.input_findings import Finding, Severity
from quayplan.core.text import plain

ERROR, WARNING, NOTE = Severity
_YARD_FLEET = list(Equipment).index(Equipment.YARD_CRANE)
_WHERE_SET = {  # the table and the field in which the planner sets a limit on yard cranes
    LimitKind.FLEET: ("equipment", "count"),
    LimitKind.GROUP: ("yard_crane_groups", "cranes"),
    LimitKind.YARD: ("yards", "max_cranes"),
}


def terminal_findings(case: Case) -> list[Finding]:
    """The gravest first."""
    terminal = case.terminal
    found = [*_nothing_to_work_with(terminal), *_landside(case), *_groups(terminal), *_outages(terminal)]
    found += [*_repeated_fleet_names(terminal), *_out_of_reach(case), *crew_findings(case)]
    split = terminal.transshipment_share and any(call.yards is None for call in case.calls)
    if split and all(yard.kind != YardKind.INOUT for yard in terminal.yards):
        text = _("There is no InOut yard, so transshipment is spread over all yards.")
        found.append(Finding(NOTE, "", 0, "transshipment_share", _("Transshipment"), text))
    if any(pin.period_start.time() not in {s.start for s in terminal.shifts} for pin in case.pins):
        text = _("Some pinned counts belong to shifts that start at other times. They have no effect.")
        found.append(Finding(WARNING, "shifts", 0, "start", _("Shifts"), text))
    return sorted(found, key=lambda finding: finding.severity)


def _nothing_to_work_with(terminal: Terminal) -> Iterator[Finding]:
    no_ship = _("With none, no ship can be worked.")
    for index, kind in enumerate(Equipment):
        if not terminal.equipment[kind].count:
            yield Finding(WARNING, "equipment", index, "count", terminal.label(kind), no_ship)
    if terminal.max_cranes_per_vessel == 0:
        yield Finding(WARNING, "", 0, "max_cranes_per_vessel", _("Max cranes per vessel"), no_ship)
    for table in ("berths", "yards"):
        for index, place in enumerate(getattr(terminal, table)):
            if place.max_cranes == 0:
                text = _("With no cranes, nothing can be moved here. Leave it empty for no limit.")
                yield Finding(WARNING, table, index, "max_cranes", place.name, text)


def _repeated_fleet_names(terminal: Terminal) -> Iterator[Finding]:
    """The editor refuses these, but a file may have them."""
    names = [plain(terminal.label(kind)) for kind in Equipment]
    for index, kind in enumerate(Equipment):
        if names[index] in names[:index]:
            text = _("Another fleet has this name, so the sheets cannot tell them apart.")
            yield Finding(WARNING, "equipment", index, "name", terminal.label(kind), text)


def _out_of_reach(case: Case) -> Iterator[Finding]:
    terminal, used = case.terminal, {call.berth for call in case.calls}
    reached = {b for reach in set(terminal.crane_reaches) for b in reach}
    for b, name in enumerate(terminal.berth_names):
        if terminal.quay_cranes and b not in reached:
            text = _("No crane reaches this berth, so no ship can be worked here. Set the reach under Quay.")
            yield Finding(WARNING if name in used else NOTE, "berths", b, "name", name, text)
    for index, outage in enumerate(terminal.outages):
        if outage.stuck_at is not None:
            left = {b for reach in terminal.reaches_between(outage.start, outage.end) for b in reach}
            if cut_off := [terminal.berth_names[b] for b in sorted(reached - left)]:
                text = _("While it is stuck, no crane reaches {berths}.").format(berths=", ".join(cut_off))
                yield Finding(WARNING, "outages", index, "stuck_at", outage.crane or "", text)


def _landside(case: Case) -> Iterator[Finding]:
    """Cranes that trucks and trains keep busy, in the shift where they need most, against each limit."""
    terminal = case.terminal
    instance = instance_of(case)
    shift = max(terminal.shifts, key=lambda shift: instance.landside_of(shift).sum())
    table = LimitTable.of(terminal, periods=())  # only the limits that hold on any day
    for limit, needed in zip(table.limits, table.members @ instance.landside_crews(shift), strict=True):
        if needed > limit.size:
            sheet, field = _WHERE_SET.get(limit.kind, ("", ""))
            row = _YARD_FLEET if limit.kind == LimitKind.FLEET else limit.index
            text = _("Landside work alone needs {needed} in the {shift} shift, but there are {limit}.")
            sentence = text.format(needed=needed, shift=shift.name, limit=limit.size)
            yield Finding(ERROR, sheet, row, field, limit.name or terminal.label(limit.equipment), sentence)


def _groups(terminal: Terminal) -> Iterator[Finding]:
    fleet, groups = terminal.equipment.yard_crane.count, terminal.yard_crane_groups
    for index, group in enumerate(groups):
        if not group.yards:
            text = _("The group has no yards, so it has no effect.")
            yield Finding(NOTE, "yard_crane_groups", index, "yards", group.name, text)
        elif not group.cranes:
            text = _("With no cranes, nothing can be moved in its yards.")
            yield Finding(WARNING, "yard_crane_groups", index, "cranes", group.name, text)
        elif group.cranes > fleet:
            text = _("The group has more cranes than the whole fleet of {fleet}.").format(fleet=fleet)
            yield Finding(WARNING, "yard_crane_groups", index, "cranes", group.name, text)
    members = [name for group in groups for name in group.yards]
    total = sum(group.cranes for group in groups if group.yards)
    text = ""
    if total > fleet and len(groups) > 1 and len(set(members)) == len(members):
        text = _(
            "The groups have {total} cranes together, but the fleet has {fleet}. Plans keep to the fleet."
        )
    elif total < fleet and set(members) == set(terminal.yard_names):
        text = _("The groups have only {total} of the fleet's {fleet} cranes. The others are never used.")
    if text:
        subject, sentence = terminal.label(Equipment.YARD_CRANE), text.format(total=total, fleet=fleet)
        yield Finding(WARNING, "equipment", _YARD_FLEET, "count", subject, sentence)


def _outages(terminal: Terminal) -> Iterator[Finding]:
    groups = {group.name: group.cranes for group in terminal.yard_crane_groups}
    for index, outage in enumerate(terminal.outages):
        units = groups[outage.group] if outage.group else terminal.equipment[outage.equipment].count
        if outage.units > units:
            text = _("The outage takes {lost}, but there are only {units}.")
            subject = outage.group or terminal.label(outage.equipment)
            yield Finding(
                WARNING, "outages", index, "units", subject, text.format(lost=outage.units, units=units)
            )
