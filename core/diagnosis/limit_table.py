"""The limits of a case, one by one and by name. The solvers' `Problem` holds fleets and crews merged."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.diagnosis.limits import BindingLimit, Limit
from quayplan.core.instance.shared_limits import reach_limits
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.handovers import cranes_over_time
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment, Resource

PLENTY = 10**6  # units: more than any limit allows, or any ship can use
_Row = tuple[Limit, tuple[str, ...], list[int]]  # with its places, and what it allows in each period


@dataclass(frozen=True, eq=False)
class LimitTable:
    """Every limit on the counts. Resources are the solvers': with hand-overs, the vehicles are one."""

    case: Case
    limits: tuple[Limit, ...]  # the fleets come first, in the order of `Equipment`
    resources: tuple[Resource, ...]  # a pool has no place
    members: Bools  # (limits, resources)
    available: Ints  # (periods, limits)
    pinned: Bools  # (periods, resources)
    past: Bools  # (periods,) begun before the re-planning time
    merging: Bools  # (the terminal's resources, resources)

    @staticmethod
    def of(case: Case) -> LimitTable:
        """The table of a case."""
        terminal, periods = case.terminal, range(len(case.periods))
        layout = replace(terminal.layout, pooled=terminal.handover_time is not None)
        merging = terminal.layout.merged_into(layout)
        limits, places, available = zip(*_fleets(case), *_crews(case), *_places(case), strict=True)
        first = [terminal.resources[c] for c in merging.argmax(axis=0)]
        members = [
            [c.equipment == limit.equipment and c.place in at for c in first]
            for limit, at in zip(limits, places, strict=True)
        ]
        free = np.ones((len(periods), terminal.layout.width), dtype=np.bool_)
        for cell in case.cells(case.pins):
            free[cell] = False
        resources = tuple(
            replace(c, place="") if layout.pooled and c.equipment == Equipment.AGV else c for c in first
        )
        past = np.array([case.is_past(t) for t in periods])
        allowed = np.array(available, dtype=np.int64).T
        return LimitTable(
            case, limits, resources, np.array(members), allowed, ~(free @ merging), past, merging
        )

    def room(self, counts: Ints, handovers: Iterable[Handover]) -> Ints:  # (periods, limits)
        """Units that each limit allows beyond these counts, at its fullest moment; below zero if broken."""
        used, quay = counts @ self.members.T, self.case.terminal.layout.quay_cranes
        for _time, t, cranes in cranes_over_time(self.case, counts, handovers):
            used[t] = np.maximum(used[t], self.members[:, quay] @ cranes)
        return self.available - used

    def is_cut_by_outage(self, period: int, k: int) -> bool:
        """Whether a fleet or a group is below its size."""
        return bool(self.available[period, k] < self.limits[k].size)

    def place_label(self, resource: int) -> str:
        """A resource as the planner calls it: `Quay cranes (B2)`."""
        kind, place = self.resources[resource].equipment, self.resources[resource].place
        return self.case.terminal.label(kind) + (f" ({place})" if place else "")


def _fleets(case: Case) -> Iterator[_Row]:
    terminal = case.terminal
    for kind in Equipment:
        limit = Limit(BindingLimit.FLEET, kind, 0, "", terminal.equipment[kind].count, terminal.label(kind))
        yield limit, terminal.places(kind), [terminal.available(kind, p.start, p.end) for p in case.periods]


def _crews(case: Case) -> Iterator[_Row]:
    terminal = case.terminal
    for kind in Equipment:
        most = [terminal.crew(kind, period.shift, period.start.date()).most for period in case.periods]
        if any(crews is not None for crews in most):
            limit = Limit(BindingLimit.CREW, kind, 0, "", 0, terminal.label(kind))
            yield limit, terminal.places(kind), [PLENTY if crews is None else crews for crews in most]


def _places(case: Case) -> Iterator[_Row]:
    terminal, periods = case.terminal, case.periods
    quay, yard = Equipment.QUAY_CRANE, Equipment.YARD_CRANE
    for g, group in enumerate(terminal.yard_crane_groups):
        limit = Limit(BindingLimit.GROUP, yard, g, group.name, group.cranes, terminal.label(yard))
        yield limit, group.yards, [terminal.available_in_group(group, p.start, p.end) for p in periods]
    own = (BindingLimit.BERTH, quay, terminal.berths), (BindingLimit.YARD, yard, terminal.yards)
    for binding, kind, places in own:
        for i, (name, most) in enumerate((place.name, place.max_cranes) for place in places):
            if most is not None:
                yield (
                    Limit(binding, kind, i, name, most, terminal.label(kind)),
                    (name,),
                    [most] * len(periods),
                )
    for run, cranes in reach_limits(case).items():
        name = run[0] if len(run) == 1 else f"{run[0]}–{run[-1]}"
        yield Limit(BindingLimit.REACH, quay, 0, name, 0, terminal.label(quay)), run, cranes.tolist()
