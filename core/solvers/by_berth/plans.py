"""Between a solver's points and the caller's plans."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Moves, Origin, Plan, Slot
from quayplan.core.model.split import apportion
from quayplan.core.solvers.by_berth.evaluate import best_moves_in_time
from quayplan.core.solvers.by_berth.formulation import Formulation
from quayplan.core.solvers.by_berth.problem.build import by_berth, slots_of
from quayplan.core.solvers.by_berth.problem.limits_kept import allows
from quayplan.core.solvers.by_berth.problem.problem import Decisions, Problem
from quayplan.core.solvers.by_berth.rough_plans import fitted
from quayplan.core.solvers.lp import MustEnd


class Plans:
    """A model differs from its plans in two ways, both only with hand-overs.

    Its vehicles are one pool, and its slots are cut for every hand-over that could be made.
    """

    def __init__(self, case: Case, model: Formulation) -> None:
        self._case, self._model = case, model

    def plan(self, point: Floats, origin: Origin) -> Plan:
        """An integer point as a plan."""
        problem, lines = self._model.problem, self._model.lines(point)
        made, slots = problem.handovers.made(self._model.decisions(point).handed), problem.slots
        if len(problem.handovers):
            slots = slots_of(self._case, made)
            size = (len(problem.demand), len(slots), problem.layout.yards)
            places = np.ravel_multi_index(
                (lines.call, _holding(slots, problem.slots)[lines.slot], lines.yard), size
            )
            places, line = np.unique(places, return_inverse=True)
            call, slot, yard = np.unravel_index(places, size)
            lines = Moves(
                call, yard, slot, np.bincount(line, lines.containers, len(places)).astype(np.float64)
            )
        return Plan(self._case, self.allocation(point), slots, lines, origin, handovers=made)

    def allocation(self, point: Floats) -> Ints:
        """A point's counts in the terminal's layout. Pooled vehicles go to the berths by their work."""
        problem, counts = self._model.problem, self._model.decisions(point).counts
        if not problem.layout.pooled:
            return counts
        own, (call, slot) = self._by_berth, problem.call_slots
        at, work = own.layout.vehicles, np.zeros((problem.periods, problem.layout.berths))
        np.add.at(
            work, (problem.slot_period[slot], problem.call_berth[call]), point[self._model.variables.pace]
        )
        allocation = counts @ own.layout.merged_into(problem.layout).T
        for t, total in enumerate(counts[:, problem.layout.vehicle(0)].tolist()):
            told = own.old[t, at] * (own.change_cost[t] > 0)
            allocation[t, at] = _shared(
                total, work[t] * (work[t] > 1e-6), own.lower[t, at], own.upper[t, at], told
            )
        return allocation

    def point(self, start: Plan | Ints, uncapped: Problem, must_end: MustEnd = bool) -> Floats | None:
        """A plan or an allocation as a point, within the model's caps; None if it breaks a limit or a pin.

        `uncapped` is the model's problem before those caps.
        """
        case, model, problem = self._case, self._model, self._model.problem
        allocation = start.allocation if isinstance(start, Plan) else np.array(start, dtype=np.int64)
        if allocation.shape != (problem.periods, case.terminal.layout.width):
            return None
        if any(
            allocation[cell] != count
            for cell, count in case.cells(case.pins).items()
            if not case.is_past(cell[0])
        ):
            return None
        handed = (
            problem.handovers.cranes_of(start.handovers)
            if isinstance(start, Plan)
            else problem.handovers.lower
        )
        counts = allocation @ case.terminal.layout.merged_into(problem.layout)
        if not allows(uncapped, Decisions(counts, handed)):
            return None
        decisions = Decisions(np.minimum(counts, problem.upper), np.minimum(handed, problem.handovers.upper))
        if not allows(problem, decisions):
            return None
        if isinstance(start, Plan) and _same_work(start.case, case):
            return model.point(decisions, fitted(problem, decisions, self._moves(start)))
        return best_moves_in_time(model, decisions, must_end)

    def _moves(self, plan: Plan) -> Floats:  # (call-slots, yards)
        """Each of the plan's slots is shared among the model's by their hours."""
        problem, (call, slot), lines = self._model.problem, self._model.problem.call_slots, plan.moves
        holding = _holding(plan.slots, problem.slots)
        places, number = np.unique(call * len(plan.slots) + holding[slot], return_inverse=True)
        moves = np.zeros((len(places), problem.layout.yards))
        np.add.at(
            moves,
            (np.searchsorted(places, lines.call * len(plan.slots) + lines.slot), lines.yard),
            lines.containers,
        )
        share = problem.slot_hours / np.bincount(holding, problem.slot_hours)[holding]
        return moves[number] * share[slot, None]

    @cached_property
    def _by_berth(self) -> Problem:
        return by_berth(self._case, ())


def _same_work(one: Case, other: Case) -> bool:
    return (one.terminal, one.calls, one.capacity_percent, one.replan) == (
        other.terminal,
        other.calls,
        other.capacity_percent,
        other.replan,
    )


def _holding(coarse: tuple[Slot, ...], fine: tuple[Slot, ...]) -> Ints:
    """For each of the finer slots, the coarser one that holds it."""
    starts, inner = (
        np.array([slot.start for slot in slots], dtype="datetime64[us]") for slots in (coarse, fine)
    )
    return np.searchsorted(starts, inner, side="right") - 1


def _shared(total: int, work: Floats, lower: Ints, upper: Ints, told: Ints) -> Ints:
    """A pool's vehicles by berth: pins hold, a re-plan changes as few as it can, and work decides."""
    counts, free = np.clip(told, lower, upper), lower < upper
    if not free.any():
        return counts
    weights = work * free if (work * free).any() else free * 1.0
    wanted = np.array(apportion(max(total - int(counts[~free].sum()), 0), weights.tolist()))
    while change := int(np.sign(total - counts.sum())):
        counts[np.where(free & (counts + change >= lower), change * (wanted - counts), -np.inf).argmax()] += (
            change
        )
    return counts
