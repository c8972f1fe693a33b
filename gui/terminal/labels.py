"""What the map says on each berth, yard and group: the terminal's figures, or one period's allocation."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from quayplan.core import text
from quayplan.core.i18n import _, ngettext, pgettext
from quayplan.core.instance.fleet_size import listed_cranes
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import LimitKind
from quayplan.core.model.handovers import cranes_over_time
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import CraneGroup, Equipment, Terminal, Yard, YardKind
from quayplan.core.project.project import Project


@dataclass(frozen=True)
class PlaceLabel:
    """The texts and the state of one thing on the map."""

    name: str
    lines: tuple[tuple[str, ...], ...]  # each line in ever shorter wordings: the first that fits is drawn
    tip: str
    cranes: int = 0  # drawn as little cranes
    ship: tuple[str, ...] = ()  # wordings for the hull; with none, the berth is empty
    idle: bool = False
    alert: bool = False


@dataclass(frozen=True)
class MapLabels:
    """All that a map shows, in the order of the terminal's lists."""

    terminal: Terminal
    berths: tuple[PlaceLabel, ...]
    yards: tuple[PlaceLabel, ...]
    groups: tuple[PlaceLabel, ...]
    lane: str  # written on the road between the quay and the yards
    cranes: tuple[PlaceLabel, ...] = ()  # the whole rail; with none, each berth has its own count


def kind_name(kind: YardKind) -> str:
    """A yard's kind in the user's language."""
    return {
        YardKind.IN: pgettext("yard kind", "In"),
        YardKind.OUT: pgettext("yard kind", "Out"),
        YardKind.INOUT: pgettext("yard kind", "InOut"),
    }[kind]


def _cranes(count: int) -> str:
    return ngettext("{count:,} crane", "{count:,} cranes", count).format(count=count)


def _calls(count: int) -> str:
    return ngettext("{count:,} call", "{count:,} calls", count).format(count=count)


def _vehicles(count: int, terminal: Terminal) -> str:
    if terminal.equipment.agv.name:
        return f"{terminal.label(Equipment.AGV)} {count:,}"
    return ngettext("{count:,} AGV", "{count:,} AGVs", count).format(count=count)


def _moves(count: int) -> str:
    return ngettext("{count:,} move", "{count:,} moves", count).format(count=count)


def _limit(cranes: int | None) -> tuple[tuple[str, ...], ...]:
    if cranes is None:
        return ()
    return ((_("Up to {cranes}").format(cranes=_cranes(cranes)), f"≤ {cranes}"),)


def _tip(name: str, lines: tuple[tuple[str, ...], ...], *more: str) -> str:
    return "\n".join(filter(None, [name, *(wordings[0] for wordings in lines), *more]))


def _membership(yard: Yard, terminal: Terminal) -> str:
    names = [group.name for group in terminal.yard_crane_groups if yard.name in group.yards]
    return _("Groups: {names}").format(names=", ".join(names)) if names else ""


def _members(group: CraneGroup) -> str:
    return ", ".join(group.yards) or _("No yards")


def terminal_labels(project: Project, doubtful: Collection[object] = ()) -> MapLabels:
    """`doubtful` holds the berths, yards and groups that have a warning."""
    terminal = project.terminal
    calls = Counter(call.berth for call in project.schedule.calls)
    berths = []
    for berth in terminal.berths:
        count, lines = calls[berth.name], _limit(berth.max_cranes)
        ship = (_calls(count),) if count else ()
        tip = _tip(berth.name, lines, *ship)
        berths.append(PlaceLabel(berth.name, lines, tip, ship=ship, alert=berth in doubtful))
    yards = []
    for yard in terminal.yards:
        lines = _limit(yard.max_cranes)
        if moves := yard.landside_moves_per_hour:
            rate = f"{moves:,.4g}" if moves < 1000 else f"{moves:,.0f}"
            lines += ((_("Landside {moves}/h").format(moves=rate), f"{rate}/h"),)
        tip = _tip(yard.name, lines, _membership(yard, terminal))
        yards.append(PlaceLabel(yard.name, lines, tip, alert=yard in doubtful))
    groups = []
    for group in terminal.yard_crane_groups:
        lines = ((_cranes(group.cranes), str(group.cranes)),)
        groups.append(
            PlaceLabel(group.name, lines, _tip(group.name, lines, _members(group)), alert=group in doubtful)
        )
    lane = "   ·   ".join(f"{terminal.label(kind)} {terminal.equipment[kind].count:,}" for kind in Equipment)
    return MapLabels(terminal, tuple(berths), tuple(yards), tuple(groups), lane, _crane_labels(terminal))


def _crane_labels(terminal: Terminal) -> tuple[PlaceLabel, ...]:
    tip = _("Crane {name} reaches from {first_berth} to {last_berth}.")
    return tuple(PlaceLabel(crane.name, (), tip.format(**vars(crane))) for crane in listed_cranes(terminal))


def period_labels(plan: Plan, t: int) -> MapLabels:
    """The units, ships and moves of period `t`, with any limit that is broken marked."""
    terminal = plan.case.terminal
    instance = instance_of(plan.case)
    table = instance.table
    room = instance.room(plan.allocation, plan.handovers)[t]
    of_one_place = np.array([limit.places == (limit.name,) for limit in table.limits])
    is_over = table.members[of_one_place & (room < 0)].any(axis=0)
    yards = []
    for y, yard in enumerate(terminal.yards):
        resource = terminal.layout.yard_crane(y)
        cranes = int(plan.allocation[t, resource])
        lines = (
            ((_cranes(cranes), str(cranes)), (_moves(int(plan.period_moves[t, resource])),)) if cranes else ()
        )
        tip = _tip(yard.name, lines + _limit(yard.max_cranes), _membership(yard, terminal))
        yards.append(
            PlaceLabel(yard.name, lines, tip, cranes, idle=not cranes, alert=bool(is_over[resource]))
        )
    groups = []
    for group, number in zip(terminal.yard_crane_groups, table.numbers(LimitKind.GROUP), strict=True):
        limit = int(table.sizes[t, number])
        used = limit - int(room[number])
        in_use = ((_("{used} of {cranes}").format(used=used, cranes=_cranes(limit)), f"{used}/{limit}"),)
        groups.append(
            PlaceLabel(group.name, in_use, _tip(group.name, in_use, _members(group)), alert=used > limit)
        )
    lane = "   ·   ".join(
        f"{terminal.label(kind)} {manned:,}/{available:,}"
        for kind, manned, available in zip(
            Equipment, plan.manned[t], plan.case.roster.available[t], strict=True
        )
    )
    berths = tuple(
        _berth_at_work(plan, t, b, bool(over)) for b, over in enumerate(is_over[terminal.layout.quay_cranes])
    )
    return MapLabels(terminal, berths, tuple(yards), tuple(groups), lane)


def _hull_wordings(ships: list[str]) -> tuple[str, ...]:
    if len(ships) < 2:
        return tuple(ships)
    return " / ".join(ships), f"{ships[0]} +{len(ships) - 1}", _calls(len(ships))


def _cranes_through_the_shift(plan: Plan, t: int, b: int) -> list[int]:
    """At the start of the shift, and after each hand-over that changes it."""
    steps = cranes_over_time(plan.case, plan.allocation, plan.handovers)
    return [count for count, _alike in groupby(int(at[b]) for _time, period, at in steps if period == t)]


def _berth_at_work(plan: Plan, t: int, b: int, is_over_its_limit: bool) -> PlaceLabel:
    berth, period, short = plan.case.terminal.berths[b], plan.periods[t], plan.short_calls
    cranes, agvs = (int(plan.units(kind)[t, b]) for kind in (Equipment.QUAY_CRANE, Equipment.AGV))
    alongside = [
        (call, short.get(p, 0))
        for p, call in enumerate(plan.case.calls)
        if call.berth == berth.name and call.arrival < period.end and period.start < call.departure
    ]
    alongside.sort(key=lambda item: item[0].arrival)
    stays = [
        f"{call.label}: {text.day_and_time(call.arrival)} – {text.day_and_time(call.departure)}"
        + (" · " + _("short by {count:,}").format(count=left) if left else "")
        for call, left in alongside
    ]
    counts = _cranes_through_the_shift(plan, t, b)
    pooled = instance_of(plan.case).vehicles_are_pooled
    idle = not any(counts) and (pooled or not agvs)
    vehicles = _vehicles(agvs, plan.case.terminal)
    figures = "→".join(map(str, counts))
    in_words = _("{counts} cranes").format(counts=figures) if len(counts) > 1 else _cranes(cranes)
    with_vehicles = (f"{in_words} · {vehicles}", f"{figures} · {vehicles}", f"{figures} · {agvs}")
    units = (in_words, figures) if pooled else with_vehicles
    lines = () if idle else (units, (_moves(int(plan.period_moves[t, b])),))
    return PlaceLabel(
        berth.name,
        lines,
        _tip(berth.name, lines + _limit(berth.max_cranes), *stays),
        cranes,
        _hull_wordings([call.label for call, _left in alongside]),
        idle=idle,
        alert=is_over_its_limit or any(left for _call, left in alongside),
    )
