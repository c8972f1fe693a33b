"""Between a solver's points and the caller's plans."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from quayplan.core.model.arrays import Floats, Ints, ranges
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
            return model.point(decisions, fitted(problem, decisions, moves_of(start, problem)))
        return best_moves_in_time(model, decisions, must_end)

    @cached_property
    def _by_berth(self) -> Problem:
        return by_berth(self._case, ())


def moves_of(plan: Plan, problem: Problem) -> Floats:  # (call-slots, yards)
    """The plan's moves in the problem's slots, each line shared among those that it overlaps by their time.

    The problem may be of a changed case. What then falls outside a call's window is left out.
    """
    lines = plan.moves
    starts, ends = _edges(plan.slots)[:, lines.slot]
    new_starts, new_ends = _edges(problem.slots)
    first = np.maximum(np.searchsorted(new_ends, starts, side="right"), problem.call_first[lines.call])
    stop = np.minimum(np.searchsorted(new_starts, ends), problem.call_end[lines.call])
    line, slot = ranges(first, np.maximum(first, stop))
    overlap = np.minimum(ends[line], new_ends[slot]) - np.maximum(starts[line], new_starts[slot])
    call = lines.call[line]
    call_slot = np.searchsorted(problem.call_slots[0], call) + slot - problem.call_first[call]
    moves = np.zeros((len(problem.call_slots[0]), plan.case.terminal.layout.yards))
    np.add.at(
        moves, (call_slot, lines.yard[line]), lines.containers[line] * (overlap / (ends - starts)[line])
    )
    return moves


def _edges(slots: tuple[Slot, ...]) -> Ints:  # (2, slots)
    """The starts and the ends, in microseconds."""
    times = [[slot.start for slot in slots], [slot.end for slot in slots]]
    return np.array(times, dtype="datetime64[us]").astype(np.int64)


def _same_work(one: Case, other: Case) -> bool:
    return (one.terminal, one.calls, one.capacity_percent, one.replan) == (
        other.terminal,
        other.calls,
        other.capacity_percent,
        other.replan,
    )


def _holding(coarse: tuple[Slot, ...], fine: tuple[Slot, ...]) -> Ints:
    """For each of the finer slots, the coarser one that holds it."""
    return np.searchsorted(_edges(coarse)[0], _edges(fine)[0], side="right") - 1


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
