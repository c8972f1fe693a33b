"""What an allocation can serve at best, which is an LP."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.rail import Handover
from quayplan.core.solvers.by_berth.formulation import Formulation, divide, formulate
from quayplan.core.solvers.by_berth.problem.build import build_problem
from quayplan.core.solvers.by_berth.problem.problem import Decisions
from quayplan.core.solvers.by_berth.rough_plans import even_pace, fitted, over_yards
from quayplan.core.solvers.linear import LinearProgram
from quayplan.core.solvers.lp import Interrupted, Lp, MustEnd
from quayplan.core.solvers.segment import Segment

# For a container that is unserved, bent, or moved at the end of a stay in place of its start.
_UNSERVED, _BENT, _LATE = 1e4, 10.0, 1e-2
# Variables in one LP. Short runs are far quicker, but only a long one is sure to leave the least unserved.
SHORT_RUN, LONG_RUN = 1500, 16_000
_OVERLAP = 3  # periods


def evaluate(
    case: Case, allocation: Ints, origin: Origin | None = None, handovers: Iterable[Handover] = ()
) -> Plan:
    """The plan that moves the most with these counts, and then bends the least.

    They may break limits: `check` says which. A hand-over is cut down to the cranes that are there.
    """
    case.require_plannable()
    allocation = np.array(allocation, dtype=np.int64)
    problem = build_problem(case, _with_cranes_there(case, allocation, handovers))
    counts = allocation @ case.terminal.layout.merged_into(problem.layout)
    model = formulate(replace(problem, lower=counts, upper=counts))
    point = best_moves(model, Decisions(counts, problem.handovers.lower))
    made = problem.handovers.made(problem.handovers.lower)
    return Plan(case, allocation, problem.slots, model.lines(point), origin or Origin(), handovers=made)


def best_moves(model: Formulation, decisions: Decisions, must_end: MustEnd = bool) -> Floats:  # (variables,)
    """The decisions as a point, with the moves that leave the least unserved and bent, made early."""
    point, v = model.point(decisions), model.variables
    segment = Segment.of(by_moves(model), point, v.call >= 0)
    point[segment.free] = Lp(segment.reduced(), must_end, cold=True).optimum()
    return model.point(decisions, model.moves(point))


def best_moves_within(model: Formulation, point: Floats, periods: range, must_end: MustEnd) -> Floats:
    """The point with the best moves in some periods, and in a few before them, so that runs overlap."""
    v, best = model.variables, point.copy()
    segment = Segment.of(
        by_moves(model), point, v.between(periods.start - _OVERLAP, periods.stop) & (v.call >= 0)
    )
    lp = Lp(segment.reduced(), must_end, cold=True)
    if lp.solve() < np.inf:
        best[segment.free] = lp.point()
    return best


def best_moves_in_time(model: Formulation, decisions: Decisions, must_end: MustEnd) -> Floats:
    """As `best_moves`, but there is an answer whenever it must end: from an even pace, ever better."""
    problem = model.problem
    point = model.point(decisions, fitted(problem, decisions, over_yards(problem, even_pace(problem))))
    short, long = (divide(model, variables) for variables in (SHORT_RUN, LONG_RUN))
    with suppress(Interrupted):
        for periods in long if short == long else short + long:
            point = best_moves_within(model, point, periods, must_end)
    return model.point(decisions, fitted(problem, decisions, model.moves(point)))


def by_moves(model: Formulation) -> LinearProgram:
    """The model's program with no price on units: only on what is unserved, then bent, then done late."""
    cost, v = _LATE * model.lateness, model.variables
    cost[v.short], cost[v.bends] = _UNSERVED, _BENT
    return replace(model.program, cost=cost)


def _with_cranes_there(case: Case, allocation: Ints, handovers: Iterable[Handover]) -> list[Handover]:
    terminal, delay, kept = case.terminal, case.terminal.handover_time, list[Handover]()
    for handover in sorted(handovers) if delay is not None else ():
        period, berth = case.period_at(handover.time), handover.from_berth
        if period < 0 or berth not in terminal.berth_names or delay is None:
            continue
        there = int(allocation[period, terminal.layout.quay_crane(terminal.berth_names.index(berth))])
        for other in reversed(kept):
            if other.time < case.periods[period].start:
                break
            arrived = (
                other.to_berth == berth and other.time < handover.time and other.time + delay <= handover.time
            )
            there += other.cranes * (arrived - (other.from_berth == berth))
        if cranes := min(handover.cranes, there):
            kept.append(replace(handover, cranes=cranes))
    return kept
