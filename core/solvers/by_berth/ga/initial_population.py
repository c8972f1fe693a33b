"""The first members of each level: a fractional plan, rounded one run of periods after another."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.model.arrays import Bools, Floats
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.solvers.by_berth.formulation import divide
from quayplan.core.solvers.by_berth.ga.level import Level
from quayplan.core.solvers.by_berth.ga.repair import Patch, changes, rounded
from quayplan.core.solvers.by_berth.rough_plans import even_pace, over_yards
from quayplan.core.solvers.linear import LinearProgram
from quayplan.core.solvers.lp import Lp, MustEnd, SolverFault
from quayplan.core.solvers.segment import Segment

_ATTEMPTS = 9
_QUAY_RUN = 1200  # variables
_WHOLE_RUN = 2000
# Periods after a run are planned with it, still in fractions: four, or fewer where each has many variables.
_MOST_AHEAD = 4
_VARIABLES_AHEAD = 400


@dataclass(frozen=True, eq=False)
class Rounding:
    """One step: make these periods of a point integer. Earlier ones are so already."""

    point: Floats
    periods: range
    seed: int
    keep_quay: bool  # hold the quay cranes, if the yards can keep up with them


def runs_of(level: Level) -> list[range]:
    """The steps' periods. Longer runs round better, and shorter ones sooner."""
    return (
        divide(level.model, _QUAY_RUN) if level.is_quay else divide(level.model, _WHOLE_RUN, fewest_periods=1)
    )


def even_start(level: Level) -> Floats:
    """Every call at an even pace, whatever the limits. It shares a call's work between two runs."""
    problem = level.model.problem
    moves = over_yards(problem, even_pace(problem))
    return level.model.point(problem.lower, moves)


def round_run(level: Level, step: Rounding, must_end: MustEnd) -> Patch:
    """The step's changes to its point."""
    v = level.model.variables
    point = step.point
    rng = np.random.default_rng(step.seed)
    fitting = _VARIABLES_AHEAD * level.model.problem.periods // v.size
    ahead = _MOST_AHEAD if level.is_quay else min(max(fitting, 1), _MOST_AHEAD)
    free = v.between(step.periods.start - 1, step.periods.stop + ahead)
    free &= ~(level.integer & (v.period < step.periods.start))
    integer = level.integer & (v.period < step.periods.stop)
    program = _without_later_counts(level, free, step.periods.stop + ahead)
    if step.keep_quay:
        segment, lp = _solved(program, point, free & (level.model.kind != QUAY_CRANE), must_end)
        penalised = v.is_unserved[segment.free]
        cost = segment.program.cost[penalised]
        before = cost @ point[segment.free[penalised]]
        keeps_up = lp.value < np.inf and cost @ lp.point()[penalised] < before + 1e-2
        if keeps_up and (values := rounded(level, segment, point, lp, integer, rng)) is not None:
            return changes(segment, point, values)
    for _attempt in range(_ATTEMPTS):
        segment, lp = _solved(program, point, free, must_end)
        if (values := rounded(level, segment, point, lp, integer, rng)) is not None:
            return changes(segment, point, values)
    raise SolverFault("No dive reached a plan within the limits.")


def _without_later_counts(level: Level, free: Bools, end: int) -> LinearProgram:
    """The level's program for the free variables, less the rows that name a count from period `end` on.

    Those counts are not chosen yet. A cut that took them as they stand could ask the impossible of the rest.
    """
    rows = level.program.rows.touching(np.flatnonzero(free))
    is_later = (level.model.kind[rows.column] >= 0) & (level.model.variables.period[rows.column] >= end)
    return replace(level.program, rows=rows.only(rows.sums(is_later.astype(np.float64)) == 0))


def _solved(program: LinearProgram, point: Floats, free: Bools, must_end: MustEnd) -> tuple[Segment, Lp]:
    segment = Segment.of(program, point, free)
    lp = Lp(segment.reduced(), must_end)
    lp.solve()
    return segment, lp
