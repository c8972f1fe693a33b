"""The limits on a period's counts, as a table: which resources each one sums, and what it allows."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from quayplan.core.i18n import _
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import Equipment, Resource, Terminal


@dataclass(frozen=True, eq=False)
class SharedLimits:
    """The fleets with their crews, the groups, each place's own limit, and the cranes' reach."""

    names: tuple[str, ...]
    members: Bools  # (limits, resources)
    available: Ints  # (periods, limits)

    @staticmethod
    def of(case: Case) -> SharedLimits:
        """The limits of a case, whatever is pinned or past."""
        terminal, periods = case.terminal, case.periods
        quay, yard = Equipment.QUAY_CRANE, Equipment.YARD_CRANE
        limits: list[tuple[str, Equipment, tuple[str, ...], Ints | list[int] | int]] = [
            (terminal.label(kind), kind, terminal.places(kind), case.roster.available[:, k])
            for k, kind in enumerate(Equipment)
        ]
        for group in terminal.yard_crane_groups:
            left = [terminal.available_in_group(group, period.start, period.end) for period in periods]
            name = _("{what} of group {name}").format(what=terminal.label(yard), name=group.name)
            limits.append((name, yard, group.yards, left))
        for kind, places in ((quay, terminal.berths), (yard, terminal.yards)):
            limits += [
                (_at(terminal, kind, (place.name,)), kind, (place.name,), place.max_cranes)
                for place in places
                if place.max_cranes is not None
            ]
        limits += [
            (_at(terminal, quay, run), quay, run, cranes) for run, cranes in reach_limits(case).items()
        ]
        members = np.zeros((len(limits), terminal.layout.width), dtype=np.bool_)
        available = np.zeros((len(periods), len(limits)), dtype=np.int64)
        number = {resource: c for c, resource in enumerate(terminal.resources)}
        for k, (_name, kind, names, most) in enumerate(limits):
            members[k, [number[Resource(kind, name)] for name in names]] = True
            available[:, k] = most
        return SharedLimits(tuple(limit[0] for limit in limits), members, available)


def reach_limits(case: Case) -> dict[tuple[str, ...], Ints]:
    """For each run of neighbouring berths, the cranes in service that reach any of them in each period.

    By Hall's theorem, counts within these can be given to named cranes, and then without crossing. Runs that
    are never short of the fleet are left out.
    """
    terminal, berths = case.terminal, case.terminal.berth_names
    if not terminal.quay_cranes and not any(outage.stuck_at for outage in terminal.outages):
        return {}
    states: dict[tuple[range, ...], int] = {}
    state = [states.setdefault(terminal.reaches_between(p.start, p.end), len(states)) for p in case.periods]
    in_service = [terminal.available(Equipment.QUAY_CRANE, p.start, p.end) for p in case.periods]
    limits = {}
    for first, last in combinations_with_replacement(range(len(berths)), 2):
        reaching = [sum(bool(r) and r.start <= last and first < r.stop for r in reach) for reach in states]
        if ((cranes := np.array(reaching, dtype=np.int64)[state]) < in_service).any():
            limits[berths[first : last + 1]] = cranes
    return limits


def _at(terminal: Terminal, kind: Equipment, places: tuple[str, ...]) -> str:
    place = places[0] if len(places) == 1 else f"{places[0]}–{places[-1]}"
    return _("{what} at {place}").format(what=terminal.label(kind), place=place)
