"""What an allocation can serve at best, which is an LP."""

import numpy as np

from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Moves, Origin, Plan
from quayplan.core.solvers.linear import Rows, load
from quayplan.core.solvers.problem import Problem, build_problem
from quayplan.core.solvers.rank import Rank

_LATENESS = 1e-3  # of a container's worth, over a whole stay: work is done early where nothing is lost by it


def evaluate(case: Case, allocation: Ints, origin: Origin | None = None) -> Plan:
    """The plan that moves the most with these counts. They may break limits: `check` says which."""
    problem = build_problem(case)
    counts = np.array(allocation, dtype=np.int64)
    return Plan(case, counts, problem.slots, best_moves(problem, counts), origin or Origin())


def rank_of(problem: Problem, counts: Ints) -> Rank:
    unserved = float(problem.demand.sum() - best_moves(problem, counts).containers.sum())
    return Rank(unserved if unserved > 1e-6 else 0.0, problem.objective(counts))


def best_moves(problem: Problem, counts: Ints) -> Moves:
    layout, berths, yards = problem.layout, problem.layout.berths, problem.layout.yards
    capacity = (np.maximum(counts - problem.landside, 0) * problem.rate)[problem.slot_period]
    capacity *= problem.slot_hours[:, None]  # (slots, resources)
    at_berth, at_yard = (
        np.minimum(capacity[:, layout.quay_cranes], capacity[:, layout.vehicles]),
        capacity[:, layout.yard_cranes],
    )

    visit_call, visit_slot = problem.visits
    open_berth = at_berth[visit_slot, problem.call_berth[visit_call], None] > 0
    visit, yard = np.nonzero((problem.demand[visit_call] > 0) & (at_yard[visit_slot] > 0) & open_berth)
    call, slot, each = visit_call[visit], visit_slot[visit], np.arange(len(visit))
    if not len(each):
        return Moves(call, yard, slot, np.zeros(0))
    rows = [
        Rows.at_most(problem.demand.ravel(), call * yards + yard, each),
        Rows.at_most(at_berth.ravel(), slot * berths + problem.call_berth[call], each),
        Rows.at_most(at_yard.ravel(), slot * yards + yard, each),
        Rows.at_most(problem.call_rate[visit_call] * problem.slot_hours[visit_slot], visit, each),
    ]
    lateness = (slot - problem.call_first[call]) / (problem.call_end - problem.call_first)[call]
    highs = load(
        _LATENESS * lateness - 1, np.zeros(len(each)), np.full(len(each), np.inf), Rows.stacked(rows)
    )
    highs.run()
    containers = np.array(highs.getSolution().col_value)
    used = containers > 1e-9
    return Moves(call[used], yard[used], slot[used], containers[used])
