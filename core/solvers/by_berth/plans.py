"""Between a solver's points and the caller's plans."""

from __future__ import annotations

import numpy as np

from quayplan.core.model.arrays import Floats, Ints, ranges
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan, Slot
from quayplan.core.solvers.by_berth.evaluate import best_moves_in_time
from quayplan.core.solvers.by_berth.formulation import Formulation
from quayplan.core.solvers.by_berth.problem.limits_kept import allows
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.rough_plans import fitted
from quayplan.core.solvers.lp import MustEnd


def plan_of(case: Case, model: Formulation, point: Floats, origin: Origin) -> Plan:
    """An integer point as a plan."""
    return Plan(case, model.counts(point), model.problem.slots, model.lines(point), origin)


def point_of(
    case: Case, model: Formulation, start: Plan | Ints, uncapped: Problem, must_end: MustEnd
) -> Floats | None:
    """A plan or an allocation as a point, within the model's caps; None if it breaks a limit or a pin.

    `uncapped` is the model's problem before those caps.
    """
    problem = model.problem
    allocation = start.allocation if isinstance(start, Plan) else np.array(start, dtype=np.int64)
    if allocation.shape != problem.lower.shape or not allows(uncapped, allocation):
        return None
    counts = np.minimum(allocation, problem.upper)
    if isinstance(start, Plan) and not start.handovers and _same_work(start.case, case):
        return model.point(counts, fitted(problem, counts, moves_of(start, problem)))
    return best_moves_in_time(model, counts, must_end)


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
