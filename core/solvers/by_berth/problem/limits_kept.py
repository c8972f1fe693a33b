"""Whether decisions keep a problem's limits, and how to cut back those that do not."""

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.by_berth.problem.problem import Decisions, Problem
from quayplan.core.solvers.by_berth.problem.variants import handed_peaks, without_free_handovers


def allows(problem: Problem, decisions: Decisions) -> bool:
    """Whether they keep every limit and pin, at every moment."""
    counts, handed, handovers = decisions.counts, decisions.handed, problem.handovers
    peaks, least = handed_peaks(problem, handed)
    return bool(
        ((np.maximum(problem.lower, least) <= counts) & (counts <= problem.upper)).all()
        and ((handovers.lower <= handed) & (handed <= handovers.upper)).all()
        and (counts @ problem.members.T + peaks <= problem.available).all()
    )


def trimmed(problem: Problem, counts: Ints, wanted: Floats) -> Ints:
    """`counts` within every limit, hand-overs aside. Units come off the cells furthest over `wanted`."""
    counts = np.clip(counts, problem.lower, problem.upper)
    for k, members in enumerate(problem.members):
        while len(over := np.flatnonzero(counts @ members > problem.available[:, k])):
            spare = np.where(members & (counts > problem.lower), counts / (wanted + 1e-9), -1)
            counts[over, spare[over].argmax(axis=1)] -= 1
    return counts


def rounded_up(problem: Problem, wanted: Floats) -> Decisions:
    """The next integer counts above `wanted`, cut back to the limits, with no hand-over by choice."""
    plain = without_free_handovers(problem)
    counts = trimmed(plain, np.ceil(wanted - 1e-6).astype(np.int64), np.maximum(wanted, 0))
    return Decisions(counts, plain.handovers.lower)
