"""What an allocation can serve at best, which is an LP."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Moves, Origin, Plan
from quayplan.core.model.rail import Handover
from quayplan.core.solvers.formulation import PENALTY, formulate
from quayplan.core.solvers.linear import load
from quayplan.core.solvers.problem import Problem, build_problem
from quayplan.core.solvers.rank import Rank

_LATENESS = 1e-3  # of a container's worth, over a whole stay: work is done early where nothing is lost by it


def evaluate(
    case: Case, allocation: Ints, origin: Origin | None = None, handovers: Iterable[Handover] = ()
) -> Plan:
    """The plan that moves the most with these counts. They may break limits: `check` says which."""
    problem = build_problem(case)
    counts = np.array(allocation, dtype=np.int64)
    return Plan(
        case,
        counts,
        problem.slots,
        best_moves(problem, counts),
        origin or Origin(),
        "",
        tuple(sorted(handovers)),
    )


def rank_of(problem: Problem, counts: Ints) -> Rank:
    """What an allocation leaves unserved at best, and what it costs."""
    unserved = float(problem.demand.sum() - best_moves(problem, counts).containers.sum())
    return Rank(unserved if unserved > 1e-6 else 0.0, problem.objective(counts))


def best_moves(problem: Problem, counts: Ints) -> Moves:
    """The moves that leave the least unserved with these counts, made early where nothing is lost by it."""
    model = formulate(replace(problem, lower=counts, upper=counts, available=counts @ problem.members.T))
    call, slot = problem.call_slots
    lateness = (slot - problem.call_first[call]) / (problem.call_end - problem.call_first)[call]
    cost = model.cost / PENALTY
    cost[model.counts] = 0
    cost[model.pace] += _LATENESS * lateness
    highs = load(cost, model.lower, model.upper, model.rows)
    highs.run()
    return model.work(np.array(highs.getSolution().col_value)).lines(problem)
