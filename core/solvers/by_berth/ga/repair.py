"""What crossover and mutation ask for, and the dive that makes a working child of it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.solvers.by_berth.cuts import MirCuts
from quayplan.core.solvers.by_berth.dive import Dive
from quayplan.core.solvers.by_berth.ga.level import Level
from quayplan.core.solvers.by_berth.workload import Workload
from quayplan.core.solvers.lp import Lp, MustEnd
from quayplan.core.solvers.segment import Segment

_LONGEST_RUN = 6  # calls in one cut
_FEW_UNITS = 2
_ROUNDS = 6  # of cuts
_AS_GOOD = 0.02  # in `Problem.cost_unit`: what the costs that break ties may add to a child


@dataclass(frozen=True, eq=False)
class OffspringBounds:
    """A child that differs from its parent in one segment, where each gene has only a range as yet."""

    parent: Floats  # its point
    free: Bools  # (variables,)
    lower: Floats  # (decisions,)
    upper: Floats
    guide: Floats | None  # (decisions,) the values to round towards
    seed: int


@dataclass(frozen=True, eq=False)
class Patch:
    """New values for some variables of a point."""

    variables: Ints
    values: Floats

    def applied_to(self, point: Floats) -> Floats:
        """A copy of the point with these values in it."""
        point = point.copy()
        point[self.variables] = self.values
        return point


def repair(level: Level, bounds: OffspringBounds, must_end: MustEnd) -> Patch | None:
    """None as soon as it is clear that the child would be worse than its parent."""
    segment = bounded_segment(level, bounds)
    parent = float(segment.program.cost @ bounds.parent[segment.free])
    # A child as good as its parent is welcome: its work lies differently, which opens other moves.
    lp = Lp(segment.reduced(), must_end, cutoff=parent + _AS_GOOD)
    if lp.solve() > parent - _AS_GOOD:
        return None
    rng = np.random.default_rng(bounds.seed)
    values = rounded(level, segment, bounds.parent, lp, level.integer, rng, bounds.guide)
    return None if values is None else changes(segment, bounds.parent, values)


def bounded_segment(level: Level, bounds: OffspringBounds) -> Segment:
    """The child's segment. Genes that must keep the parent's value are left out of it."""
    decisions = level.model.variables.decisions
    free = bounds.free.copy()
    program = level.program
    free[decisions] &= (bounds.lower != bounds.upper) | (bounds.lower != bounds.parent[decisions])
    lower = program.lower.copy()
    upper = program.upper.copy()
    lower[decisions] = bounds.lower
    upper[decisions] = bounds.upper
    return Segment.of(replace(program, lower=lower, upper=upper), bounds.parent, free)


def rounded(
    level: Level,
    segment: Segment,
    point: Floats,
    lp: Lp,
    integer: Bools,
    rng: np.random.Generator,
    guide: Floats | None = None,
) -> Floats | None:
    """From a segment's solved LP to a solution that is `integer`. The quay level has its cuts already."""
    if level.tuning.cuts and not level.is_quay and lp.value < math.inf:
        work = Workload.of(level.model, point, segment)
        MirCuts(work, _LONGEST_RUN, _FEW_UNITS).tighten(lp, _ROUNDS)
    return Dive(level.model, segment, lp, integer, rng).finish(guide)


def changes(segment: Segment, point: Floats, values: Floats) -> Patch:
    """Where a segment's solution differs from the point."""
    differ = np.abs(values - point[segment.free]) > 1e-10
    return Patch(segment.free[differ], values[differ])
