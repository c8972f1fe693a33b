"""What an allocation can serve at best, which is an LP."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.usage import cranes_handed_in
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.rail import Handover
from quayplan.core.solvers.by_berth.formulation import Formulation, divide, formulate
from quayplan.core.solvers.by_berth.problem.build import build_problem
from quayplan.core.solvers.by_berth.problem.variants import merged
from quayplan.core.solvers.by_berth.rough_plans import even_pace, fitted, over_yards
from quayplan.core.solvers.linear import LinearProgram
from quayplan.core.solvers.lp import Interrupted, Lp, MustEnd
from quayplan.core.solvers.segment import Segment

_UNSERVED = 1e4  # the cost of a container that is left
_LATE = 1e-2  # and of one that is moved at the end of a stay in place of its start
# Variables in one LP. Short runs are far quicker, but only a long one is sure to leave the least unserved.
SHORT_RUN = 1500
LONG_RUN = 16_000
_OVERLAP = 3  # periods


def evaluate(
    case: Case, allocation: Ints, origin: Origin | None = None, handovers: Iterable[Handover] = ()
) -> Plan:
    """The plan that moves the most with these counts. They may break limits: `check` says which.

    Where the terminal has hand-overs, its vehicles are one pool and the given ones are made, as far as their
    cranes are there. So the counts of a saved plan can be tested. The working rules play no part.
    """
    case.require_plannable()
    allocation = np.array(allocation, dtype=np.int64)
    made = _with_cranes_there(case, allocation, handovers)
    problem = build_problem(case, made)
    counts = allocation
    instance = instance_of(case)
    if instance.vehicles_are_pooled:
        counts = allocation @ instance.pools
        problem = merged(problem, replace(problem.layout, pooled=True))
        problem = replace(problem, handed_in=cranes_handed_in(instance, problem.slots, made) @ instance.pools)
    model = formulate(replace(problem, lower=counts, upper=counts))
    moves = model.lines(best_moves(model, counts))
    return Plan(case, allocation, problem.slots, moves, origin or Origin(), handovers=made)


def best_moves(model: Formulation, counts: Ints, must_end: MustEnd = bool) -> Floats:  # (variables,)
    """The counts as a point, with the moves that leave the least unserved, made early."""
    point = model.point(counts)
    segment = Segment.of(by_moves(model), point, model.variables.call >= 0)
    point[segment.free] = Lp(segment.reduced(), must_end, cold=True).optimum()
    return model.point(counts, model.moves(point))


def best_moves_within(model: Formulation, point: Floats, periods: range, must_end: MustEnd) -> Floats:
    """The point with the best moves in some periods, and in a few before them, so that runs overlap."""
    v = model.variables
    best = point.copy()
    segment = Segment.of(
        by_moves(model), point, v.between(periods.start - _OVERLAP, periods.stop) & (v.call >= 0)
    )
    lp = Lp(segment.reduced(), must_end, cold=True)
    if lp.solve() < np.inf:
        best[segment.free] = lp.point()
    return best


def best_moves_in_time(model: Formulation, counts: Ints, must_end: MustEnd) -> Floats:
    """As `best_moves`, but there is an answer whenever it must end: from an even pace, ever better."""
    problem = model.problem
    point = model.point(counts, fitted(problem, counts, over_yards(problem, even_pace(problem))))
    short, long = (divide(model, variables) for variables in (SHORT_RUN, LONG_RUN))
    with suppress(Interrupted):
        for periods in long if short == long else short + long:
            point = best_moves_within(model, point, periods, must_end)
    return model.point(counts, fitted(problem, counts, model.moves(point)))


def by_moves(model: Formulation) -> LinearProgram:
    """The model's program with no price on units: only on what is unserved, and then done late."""
    cost = _LATE * model.lateness
    cost[model.variables.short] = _UNSERVED
    return replace(model.program, cost=cost)


def _with_cranes_there(case: Case, allocation: Ints, handovers: Iterable[Handover]) -> tuple[Handover, ...]:
    """The hand-overs that the case has a time and berths for, each cut down to the cranes at its berth."""
    terminal = case.terminal
    if terminal.handover_time is None:
        return ()
    cranes = [dict(zip(terminal.berth_names, row, strict=False)) for row in allocation.tolist()]
    made = []
    for handover in sorted(handovers):
        is_in_time = case.periods[0].start <= handover.time < case.periods[-1].end
        if not is_in_time or not {handover.from_berth, handover.to_berth} <= set(terminal.berth_names):
            continue
        there = cranes[case.period_at(handover.time)]
        if count := min(handover.cranes, there[handover.from_berth]):
            there[handover.from_berth] -= count
            there[handover.to_berth] += count
            made.append(replace(handover, cranes=count))
    return tuple(made)
