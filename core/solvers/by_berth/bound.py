"""Lower bounds: on what any plan leaves unserved, and on the cost of plans with nothing unserved.

The bound on cost comes from the LP relaxation and its cuts.
One LP over a long horizon is slow out of all proportion, so the horizon is taken in runs of periods. A call
that reaches over a run's edge need not be finished in it. Instead, with a price λ for each container, the
bound is the Lagrangian relaxation of those calls' demand:

    Σ_runs min (cost − λ × moves of shared calls) + λ × containers of shared calls
"""

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.model.arrays import Bools
from quayplan.core.solvers.by_berth.cuts import MirCuts
from quayplan.core.solvers.by_berth.formulation import Formulation
from quayplan.core.solvers.by_berth.workload import Workload
from quayplan.core.solvers.lp import Lp, MustEnd
from quayplan.core.solvers.mip import branch_and_bound
from quayplan.core.solvers.segment import Segment

_LONGEST_RUN = 8  # calls in one cut
_FEW_UNITS = 2
_ROUNDS = 5  # of cuts
_HALF_A_CONTAINER = 0.5


@dataclass(frozen=True)
class BoundPart:
    """One run's term of the bound."""

    periods: range
    price: float  # λ, in the case's currency


def partial_bound(model: Formulation, part: BoundPart, must_end: MustEnd) -> float:
    """In the case's currency. The terms of runs that cover the horizon add up to the bound."""
    problem = model.problem
    v = model.variables
    periods = part.periods
    call = v.call[v.slot_moves]
    period = v.period[v.slot_moves]
    earlier, later = (
        np.bincount(call, side, len(v.short)) > 0 for side in (period < periods.start, period >= periods.stop)
    )
    shared = earlier | later
    cost = model.program.cost.copy()
    cost[v.short[shared]] = part.price / problem.cost_unit
    nothing = np.zeros(v.size)
    free = v.between(periods.start, periods.stop)
    segment = Segment.of(replace(model.program, cost=cost), nothing, free)
    lp = Lp(segment.reduced(), must_end)
    lp.solve()
    MirCuts(Workload.of(model, nothing, segment), _LONGEST_RUN, _FEW_UNITS).tighten(lp, _ROUNDS)
    # What is left unserved here is charged at λ. Only the run where a shared call starts owes that.
    refund = part.price * float(problem.demand[earlier & free[v.short]].sum())
    return (lp.value + model.offset * (periods.start == 0)) * problem.cost_unit - refund


def unserved_bound(
    model: Formulation, periods: Bools, must_end: MustEnd, integer: Bools | None = None, nodes: int = 0
) -> float:
    """What no plan can avoid leaving of the calls that lie wholly in some periods, with all others away.

    It is the bound of the LP, or with `integer` variables, that of so many nodes of branch and bound.
    """
    v = model.variables
    cost = np.zeros(v.size)
    cost[v.short] = v.calls_inside(periods)
    segment = Segment.of(replace(model.program, cost=cost), np.zeros(v.size), v.within(periods))
    if integer is None:
        return Lp(segment.reduced(), must_end, cold=True).solve()
    columns = np.flatnonzero(integer[segment.free])
    return branch_and_bound(segment.reduced(), columns, nodes, must_end, gap=_HALF_A_CONTAINER).bound
