"""A case's limits, raised until a given allocation fits them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from quayplan.core.diagnosis.limit_table import LimitTable
from quayplan.core.diagnosis.limits import BindingLimit, Limit
from quayplan.core.instance.fleet_size import listed_cranes, next_crane_names, with_fleet_count
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.crews import CalendarEntry, Crews
from quayplan.core.model.periods import Period
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.project.terminal_edits import changed_at

_MOST_STEPS = 20  # an outage can take more units than there are, and named cranes come one at a time
_QUAY = Equipment.QUAY_CRANE


@dataclass(frozen=True)
class Raised:
    """The plan on the changed case, and what has changed."""

    plan: Plan
    increases: tuple[tuple[Limit, int], ...]  # by so many units, for the whole plan
    needed_in: tuple[int, ...]  # the periods that use them
    crews: tuple[tuple[Equipment, int, int], ...]  # (kind, period, crews beyond the most)


def raised_to_fit(plan: Plan, periods: Bools, on_ships: Mapping[Limit, int]) -> Raised | None:
    """Raise each limit that the plan passes in these periods, and the ships' own. `None` if that fails."""
    case, table = plan.case, LimitTable.of(plan.case)
    over, terminal = _excess(plan, case.terminal, periods)[1], case.terminal
    of_crews = np.array([limit.binding == BindingLimit.CREW for limit in table.limits])
    crews = tuple(
        (table.limits[k].equipment, int(t), int(over[t, k])) for k, t in np.argwhere((over * of_crews).T)
    )
    for kind, t, units in crews:
        terminal = _with_more_crews(terminal, kind, case.periods[t], units)
    increases = Counter[Limit]()
    given = {(limit.binding, limit.equipment, limit.index): limit for limit in table.limits}
    for _step in range(_MOST_STEPS):
        limits, left = _excess(plan, terminal, periods)
        if not left.any():
            break
        passed = {limits[k]: int(left[:, k].max()) for k in np.flatnonzero(left.any(axis=0))}
        if terminal.quay_cranes or any(limit.binding == BindingLimit.REACH for limit in passed):
            on_rail = [limit for limit in passed if _is_of_the_rail(limit)]
            passed = {limit: units for limit, units in passed.items() if limit not in on_rail}
            if on_rail:
                terminal = min(_with_a_crane(terminal), key=lambda t: _excess(plan, t, periods)[1].sum())
                increases[table.limits[0]] += 1
        for limit, units in passed.items():
            terminal = _with_more(terminal, limit, units)
            increases[given[limit.binding, limit.equipment, limit.index]] += units
    else:
        return None
    calls = list(case.calls)
    for limit, units in on_ships.items():
        calls[limit.index] = calls[limit.index].edited(max_cranes=limit.size + units)
    needed_in = tuple(np.flatnonzero(over[:, ~of_crews].any(axis=1)).tolist())
    plan = replace(
        plan, case=replace(case, terminal=terminal, schedule=replace(case.schedule, calls=tuple(calls)))
    )
    return Raised(plan, (*increases.items(), *on_ships.items()), needed_in, crews)


def _excess(plan: Plan, terminal: Terminal, periods: Bools) -> tuple[tuple[Limit, ...], Ints]:
    table = LimitTable.of(replace(plan.case, terminal=terminal))
    room = table.room(plan.allocation @ table.merging, plan.handovers)
    return table.limits, np.maximum(-room, 0) * (periods & ~table.past)[:, None]


def _is_of_the_rail(limit: Limit) -> bool:
    return limit.equipment == _QUAY and limit.binding in (BindingLimit.FLEET, BindingLimit.REACH)


def _with_a_crane(terminal: Terminal) -> Iterator[Terminal]:
    """One more quay crane at each berth, and at the start of the rail, where no stuck one is before it."""
    count = terminal.equipment.quay_crane.count + 1
    for berth in terminal.berth_names:
        yield with_fleet_count(terminal, _QUAY, count, berth)
    if cranes := listed_cranes(terminal):
        first = replace(cranes[0], name=next(next_crane_names(terminal.crane_names)))
        yield replace(with_fleet_count(terminal, _QUAY, count), quay_cranes=(first, *cranes))


def _with_more(terminal: Terminal, limit: Limit, units: int) -> Terminal:
    size = limit.size + units
    if limit.binding == BindingLimit.FLEET:
        return with_fleet_count(terminal, limit.equipment, size)
    field, number = {
        BindingLimit.GROUP: ("yard_crane_groups", "cranes"),
        BindingLimit.BERTH: ("berths", "max_cranes"),
        BindingLimit.YARD: ("yards", "max_cranes"),
    }[limit.binding]
    changes: dict[str, Any] = {field: changed_at(getattr(terminal, field), limit.index, {number: size})}
    return replace(terminal, **changes)


def _with_more_crews(terminal: Terminal, kind: Equipment, period: Period, units: int) -> Terminal:
    """A calendar entry for that one shift, with the pay and the other crews that it had."""
    day, shift = period.start.date(), period.shift
    crew, old = terminal.crew(kind, shift, day), terminal.calendar_entry(shift, day)
    more = {kind.value: replace(crew, most=(crew.most or 0) + units)}
    crews = replace((old and old.crews) or Crews(), **more)
    entry = CalendarEntry((day.isoformat(),), (shift.name,), old.cost_factor if old else 1.0, crews)
    others = (each for each in terminal.calendar if (each.days, each.shifts) != (entry.days, entry.shifts))
    return replace(terminal, calendar=(*others, entry))
