"""What crossover and mutation ask for, and the LP that makes a working child of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.model.arrays import Ints
from quayplan.core.solvers.formulation import PENALTY
from quayplan.core.solvers.ga.dive import Dive
from quayplan.core.solvers.ga.individual import Individual, Patch
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.ga.window import Window
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.relaxation import Relaxation


@dataclass(frozen=True, eq=False)
class Embryo:
    """A child that differs from its parent in one stretch, where each gene has only a range as yet."""

    parent: Individual
    periods: slice  # work may be moved within these
    lower: Ints  # (periods of the stretch, resources)
    upper: Ints
    guide: Ints | None = None  # the values to round towards


def develop(
    problem: Problem, embryo: Embryo, rng: np.random.Generator, tuning: Tuning, must_end: Callable[[], object]
) -> Patch | None:
    """None as soon as it is clear that the child would be worse than its parent."""
    window = Window(problem, embryo.parent.work, embryo.periods.start, embryo.periods.stop)
    part = replace(window.problem, lower=embryo.lower, upper=embryo.upper)
    parent = (
        part.objective(embryo.parent.counts[embryo.periods]) / part.cost_unit
        + PENALTY * window.unserved.sum()
    )
    # A child as good as its parent is welcome: its work lies differently, which opens other moves.
    lp = Relaxation(part, must_end)
    lp.cut_off_at(parent + 1e-6)
    if lp.solve() > parent - 1e-6:
        return None
    dive = Dive(lp, rng, covers=tuning.covers)
    return window.patch(lp) if dive.reaches(np.ones(part.cost.shape, dtype=np.bool_), embryo.guide) else None
