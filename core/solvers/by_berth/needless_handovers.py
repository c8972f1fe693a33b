"""Giving up each hand-over that gains nothing."""

from dataclasses import replace

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.solvers.by_berth.evaluate import by_moves
from quayplan.core.solvers.by_berth.formulation import Formulation
from quayplan.core.solvers.by_berth.problem.limits_kept import allows
from quayplan.core.solvers.lp import Lp, MustEnd
from quayplan.core.solvers.segment import Segment

_NO_WORSE = 1e-3  # in the costs of `by_moves`, where a bent container costs 10
# The crane is done without, or one comes from standby, or it stands at its new berth from the shift's start.
_INSTEAD = ((0, 0), (0, 1), (-1, 1))  # the change at the berth that it leaves, and at the other


def without_needless_handovers(model: Formulation, point: Floats, period: int, must_end: MustEnd) -> Floats:
    """No worse a point, with fewer cranes handed over in one period. Work may move to its neighbours."""
    problem, v, handovers = model.problem, model.variables, model.problem.handovers
    spare = np.flatnonzero((point[v.handed] > handovers.lower) & (handovers.period == period))
    if not len(spare):
        return point
    ends = (
        v.counts[period, problem.layout.quay_crane(end[spare])]
        for end in (handovers.source, handovers.target)
    )
    triples = np.column_stack((v.handed[spare], *ends))
    chosen = np.unique(triples)
    free = v.between(period - 1, period + 2) & (v.call >= 0)
    free[chosen] = True
    flaws = by_moves(model).cost * v.is_penalised
    segment = Segment.of(replace(model.program, cost=flaws), point, free)
    lp = Lp(segment.reduced(), must_end, cutoff=float(flaws[free] @ point[free]) + _NO_WORSE, cold=True)

    def works(trial: Floats) -> bool:
        dearer = problem.objective(trial[v.counts]) - problem.objective(point[v.counts])
        if dearer > 1e-9 * problem.cost_unit or not allows(problem, model.decisions(trial)):
            return False
        lp.bound(segment.own(chosen), trial[chosen], trial[chosen])
        return lp.solve() < np.inf

    for triple in triples:
        for change in _INSTEAD:
            while True:
                trial = point.copy()
                trial[triple] += -1, *change
                if not works(trial):
                    break
                trial[segment.free] = lp.point()
                point = trial
    return point
