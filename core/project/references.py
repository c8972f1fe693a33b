"""Everything in a case that refers to a berth, a yard or a group by its name."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from quayplan.core.model.case import Case, Pin, ShipPin
from quayplan.core.model.past import ShipWork
from quayplan.core.model.schedule import Call, Schedule, YardCounts
from quayplan.core.model.split import apportion
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.rail_references import berth_renamed, handovers_renamed

Cell = tuple[str, str]


def rename_berth(case: Case, old: str, new: str) -> Case:
    """A case that lacks the old name or has the new one, as an old plan's may, stays as it is."""
    terminal = case.terminal
    if old not in terminal.berth_names or new in terminal.berth_names:
        return case
    case = _rename_counts(case, old, new, of_yard=False)
    replan = case.replan
    return replace(
        case,
        terminal=berth_renamed(terminal, old, new),
        schedule=calls_moved(case.schedule, old, new),
        handover_pins=handovers_renamed(case.handover_pins, old, new),
        ship_pins=_ships_moved(case.ship_pins, old, new),
        replan=replan
        and replace(
            replan,
            old_handovers=handovers_renamed(replan.old_handovers, old, new),
            old_profiles=_ships_moved(replan.old_profiles, old, new),
            old_work=work_moved(replan.old_work, old, new),
        ),
    )


def _ships_moved(pins: tuple[ShipPin, ...], old: str, new: str) -> tuple[ShipPin, ...]:
    return tuple(replace(pin, berth=new) if pin.berth == old else pin for pin in pins)


def work_moved(work: tuple[ShipWork, ...], old: str, new: str) -> tuple[ShipWork, ...]:
    """Recorded ships, with a berth's new name."""
    return tuple(
        replace(ship, call=replace(ship.call, berth=new)) if ship.call.berth == old else ship for ship in work
    )


def rename_yard(case: Case, old: str, new: str) -> Case:
    """The case with the new name wherever the yard is named. Unchanged if that name is taken."""
    terminal = case.terminal
    if old not in terminal.yard_names or new in terminal.yard_names:
        return case
    groups = tuple(
        replace(group, yards=tuple(new if name == old else name for name in group.yards))
        for group in terminal.yard_crane_groups
    )
    return replace(
        _rename_counts(case, old, new, of_yard=True),
        terminal=replace(terminal, yards=_renamed(terminal.yards, old, new), yard_crane_groups=groups),
        schedule=containers_moved(case.schedule, old, {new: 1}),
    )


def rename_group(case: Case, old: str, new: str) -> Case:
    """The case with the new name on the group and its outages. Unchanged if that name is taken."""
    terminal = case.terminal
    if any(group.name == new for group in terminal.yard_crane_groups):
        return case
    outages = tuple(replace(o, group=new) if o.group == old else o for o in terminal.outages)
    groups = _renamed(terminal.yard_crane_groups, old, new)
    return replace(case, terminal=replace(terminal, yard_crane_groups=groups, outages=outages))


def _renamed(items: tuple[Any, ...], old: str, new: str) -> tuple[Any, ...]:
    return tuple(replace(item, name=new) if item.name == old else item for item in items)


def calls_moved(schedule: Schedule, berth: str, heir: str) -> Schedule:
    """The schedule with every call of `berth` at `heir` instead."""
    return _each_call(
        schedule,
        lambda call: {"berth": heir} if call.berth == berth else {},
        lambda cell: ("berth", heir) if cell == ("berth", berth) else cell,
    )


def containers_moved(schedule: Schedule, yard: str, shares: Mapping[str, float]) -> Schedule:
    """The schedule with one yard's containers divided among others, in proportion to `shares`."""

    def handed_on(counts: YardCounts) -> YardCounts:
        result: dict[str, int] = {}
        for name, count in counts:
            heirs = shares if name == yard else {name: 1}
            for heir, part in zip(heirs, apportion(count, list(heirs.values())), strict=True):
                result[heir] = result.get(heir, 0) + part
        return tuple(result.items())

    def changes(call: Call) -> dict[str, Any]:
        listed = {"yards": call.yards or (), "done": call.done}
        return {field: handed_on(counts) for field, counts in listed.items() if yard in dict(counts)}

    # A left-out row's text cannot be added to another's, so it follows only to a yard that it does not list.
    listed = {name for row in schedule.left_out for name, _text in row.cells}
    heir = next((name for name in shares if name not in listed), yard)
    return _each_call(schedule, changes, lambda cell: (heir, cell[1]) if cell[0] == yard else cell)


def _each_call(
    schedule: Schedule, changes: Callable[[Call], dict[str, Any]], change_cell: Callable[[Cell], Cell]
) -> Schedule:
    """Change every call: as it is, as it was imported, deleted, or left out. None counts as edited by it."""

    def changed(call: Call) -> Call:
        fields = changes(call)
        if call.original:
            fields["original"] = changed(call.original)
        return replace(call, **fields) if fields else call

    return replace(
        schedule,
        calls=tuple(map(changed, schedule.calls)),
        removed=tuple(map(changed, schedule.removed)),
        left_out=tuple(replace(row, cells=tuple(map(change_cell, row.cells))) for row in schedule.left_out),
    )


def is_at(pin: Pin, place: str, *, of_yard: bool) -> bool:
    """A berth and a yard may have the same name."""
    return pin.place == place and (pin.equipment == Equipment.YARD_CRANE) == of_yard


def drop_counts(case: Case, place: str, *, of_yard: bool) -> Case:
    """The case without the pinned and the old plan's counts at a berth or yard that is removed."""
    return _each_count(case, lambda pins: tuple(p for p in pins if not is_at(p, place, of_yard=of_yard)))


def _rename_counts(case: Case, old: str, new: str, *, of_yard: bool) -> Case:
    return _each_count(
        drop_counts(case, new, of_yard=of_yard),  # left from an earlier terminal
        lambda pins: tuple(replace(p, place=new) if is_at(p, old, of_yard=of_yard) else p for p in pins),
    )


def _each_count(case: Case, change: Callable[[tuple[Pin, ...]], tuple[Pin, ...]]) -> Case:
    replan = case.replan and replace(case.replan, old_counts=change(case.replan.old_counts))
    return replace(case, pins=change(case.pins), replan=replan)
