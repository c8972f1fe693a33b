"""Whether counts keep a problem's limits, and how to cut back those that do not."""

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.by_berth.problem.problem import Problem


def allows(problem: Problem, counts: Ints) -> bool:
    """Whether they keep every limit and pin."""
    within_bounds = (problem.lower <= counts) & (counts <= problem.upper)
    return bool(within_bounds.all() and (counts @ problem.members.T <= problem.available).all())


def trimmed(problem: Problem, counts: Ints, wanted: Floats) -> Ints:
    """`counts` within every limit. Units come off the cells that are furthest over `wanted`."""
    counts = np.clip(counts, problem.lower, problem.upper)
    for k, members in enumerate(problem.members):
        while len(over := np.flatnonzero(counts @ members > problem.available[:, k])):
            spare = np.where(members & (counts > problem.lower), counts / (wanted + 1e-9), -1)
            counts[over, spare[over].argmax(axis=1)] -= 1
    return counts


def rounded_up(problem: Problem, wanted: Floats) -> Ints:
    """The next integer counts above `wanted`, cut back to the limits."""
    return trimmed(problem, np.ceil(wanted - 1e-6).astype(np.int64), np.maximum(wanted, 0))
