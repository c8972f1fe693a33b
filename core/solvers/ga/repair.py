"""What crossover and mutation ask for, and the LP that makes a working child of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.model.arrays import Ints
from quayplan.core.solvers.formulation import PENALTY
from quayplan.core.solvers.ga.dive import Dive
from quayplan.core.solvers.ga.individual import Individual
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.relaxation import Relaxation
from quayplan.core.solvers.segment import Segment
from quayplan.core.solvers.work import Patch


@dataclass(frozen=True, eq=False)
class OffspringBounds:
    """A child that differs from its parent in one segment, where each gene has only a range as yet."""

    parent: Individual
    periods: slice  # work may be moved within these
    lower: Ints  # (periods of the segment, resources)
    upper: Ints
    guide: Ints | None = None  # the values to round towards


def repair(
    problem: Problem,
    bounds: OffspringBounds,
    rng: np.random.Generator,
    tuning: Tuning,
    must_end: Callable[[], object],
) -> Patch | None:
    """None as soon as it is clear that the child would be worse than its parent."""
    segment = Segment.between(problem, bounds.parent.work, bounds.periods.start, bounds.periods.stop)
    part = replace(segment.problem, lower=bounds.lower, upper=bounds.upper)
    parent = (
        part.objective(bounds.parent.counts[bounds.periods]) / part.cost_unit
        + PENALTY * segment.unserved.sum()
    )
    # A child as good as its parent is welcome: its work lies differently, which opens other moves.
    lp = Relaxation(part, must_end)
    lp.cut_off_at(parent + 1e-6)
    if lp.solve() > parent - 1e-6:
        return None
    dive = Dive(lp, rng, cuts=tuning.cuts)
    return (
        segment.patch(lp.model, lp.point())
        if dive.reaches(np.ones(part.cost.shape, dtype=np.bool_), bounds.guide)
        else None
    )
