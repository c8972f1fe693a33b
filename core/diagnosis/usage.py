"""Which units a plan's moves use to the full, and which limits forbid one more."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from quayplan.core.diagnosis.limit_table import LimitTable
from quayplan.core.diagnosis.limits import BindingLimit, Limit, vessel_limit
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.layout import KINDS
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Outage
from quayplan.core.solvers.by_berth.problem.build import build_problem
from quayplan.core.solvers.by_berth.problem.variants import handed_peaks

FULL = 1e-4  # containers: less room than this is none


@dataclass(frozen=True)
class Block:
    """What stops one more move of a call in one slot."""

    binding: BindingLimit
    slot: int
    limit: Limit | None = None
    pinned: int | None = None  # the resource


class Usage:
    """Arrays are in the layout of the plan's `LimitTable`."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.table = plan, (table := LimitTable.of(plan.case))
        self.problem = problem = build_problem(plan.case, plan.handovers)
        self.counts: Ints = plan.allocation @ table.merging
        moves, handed = plan.moves, problem.handovers.lower
        load = np.zeros((len(plan.slots), len(problem.rate)))
        at_berth = problem.layout.at_berth(problem.call_berth[moves.call])
        for resource in (*at_berth, problem.layout.yard_crane(moves.yard)):
            np.add.at(load, (moves.slot, resource), moves.containers)
        each = np.outer(problem.slot_hours, problem.rate)  # (slots, resources) moves of one unit
        peak, handed_in = np.zeros(problem.cost.shape), problem.handed_in(handed)
        np.maximum.at(peak, problem.slot_period, (load - FULL) / each - handed_in)
        needed = np.ceil(peak + problem.landside - 1e-9).astype(np.int64)
        self.busy: Ints = np.minimum(np.maximum(needed, handed_peaks(problem, handed)[1]), self.counts)
        held = np.maximum(self.busy, problem.lower)  # idle units that no pin holds could work elsewhere
        self._full = load + FULL >= ((held - problem.landside)[problem.slot_period] + handed_in) * each
        self._tight = table.room(held, plan.handovers) <= 0  # (periods, limits)
        self._only_pins = self._tight & (table.room(self.busy, plan.handovers) > 0)
        self._idle = held > self.busy

    def cells_of(self, p: int) -> Bools:  # (periods, resources)
        """The cells that work on a call."""
        problem, cells = self.problem, np.zeros(self.problem.cost.shape, dtype=np.bool_)
        periods = problem.slot_period[problem.call_first[p] : problem.call_end[p]]
        cells[periods[:, None], self._resources(p, problem.demand[p] > 0)] = True
        return cells

    def blocks(self, p: int) -> Iterator[Block]:
        """Over all slots of a short call's stay."""
        problem, moves = self.problem, self.plan.moves
        own = moves.call == p
        by_slot = np.bincount(moves.slot[own], moves.containers[own], len(problem.slots))
        by_yard = np.bincount(moves.yard[own], moves.containers[own], problem.demand.shape[1])
        resources = self._resources(p, problem.demand[p] - by_yard > 1e-7)
        for s in range(problem.call_first[p], problem.call_end[p]):
            if by_slot[s] + FULL >= problem.call_rate[p] * problem.slot_hours[s]:
                yield Block(BindingLimit.VESSEL, s, vessel_limit(self.plan.case, p))
            for c in (c for c in resources if self._full[s, c]):
                yield from self._holding(s, c)

    def _resources(self, p: int, yards: Bools) -> list[int]:
        layout, berth = self.problem.layout, int(self.problem.call_berth[p])
        return [*layout.at_berth(berth), *layout.yard_crane(np.flatnonzero(yards)).tolist()]

    def _holding(self, s: int, c: int) -> Iterator[Block]:
        table, t = self.table, int(self.problem.slot_period[s])
        if table.past[t]:
            yield Block(BindingLimit.UNDER_WAY, s)
            return
        if table.pinned[t, c]:
            yield Block(BindingLimit.PIN, s, pinned=c)
        for k in np.flatnonzero(table.members[:, c] & self._tight[t]).tolist():
            if self._only_pins[t, k]:
                idle = np.flatnonzero(table.members[k] & self._idle[t])
                yield from (Block(BindingLimit.PIN, s, pinned=other) for other in idle.tolist())
            elif binding := self._binding(t, k):
                yield Block(binding, s, table.limits[k])

    def _binding(self, t: int, k: int) -> BindingLimit | None:
        """Crews and reach are to blame only where they allow fewer than the fleet."""
        table, limit = self.table, self.table.limits[k]
        if limit.binding not in (BindingLimit.CREW, BindingLimit.REACH):
            return BindingLimit.OUTAGE if table.is_cut_by_outage(t, k) else limit.binding
        if table.available[t, k] >= table.available[t, KINDS.index(limit.equipment)]:
            return None
        if limit.binding == BindingLimit.REACH and stuck_cranes(self.plan.case, t):
            terminal, period = self.plan.case.terminal, self.plan.periods[t]
            berths = set(np.flatnonzero(table.members[k]).tolist())
            reaches = zip(
                terminal.crane_reaches, terminal.reaches_between(period.start, period.end), strict=True
            )
            if any(now and berths & set(usual) and not berths & set(now) for usual, now in reaches):
                return BindingLimit.STUCK
        return limit.binding


def stuck_cranes(case: Case, t: int) -> list[Outage]:
    """The outages of a period whose crane cannot be pushed."""
    period = case.periods[t]
    return [o for o in case.terminal.outages if o.stuck_at and o.touches(period.start, period.end)]
