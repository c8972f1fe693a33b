"""Rounding cuts for the quay level, found once. Its children are too small to pay for finding their own."""

from dataclasses import replace

import numpy as np

from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.solvers.by_berth.cuts import MirCuts
from quayplan.core.solvers.by_berth.ga.initial_population import even_start
from quayplan.core.solvers.by_berth.ga.level import Level
from quayplan.core.solvers.by_berth.workload import Workload
from quayplan.core.solvers.linear import Rows
from quayplan.core.solvers.lp import Lp, MustEnd
from quayplan.core.solvers.segment import Segment

_LONGEST_RUN = 6
_FEW_UNITS = 2
_ROUNDS = 8


def quay_cuts(level: Level, periods: range, must_end: MustEnd) -> Rows | None:
    """Those that bind the LP relaxation of some periods. They hold for every plan.

    They cover only calls that lie wholly in the periods, and only quay cranes: all else is a fraction here.
    """
    model = level.model
    point = even_start(level)
    segment = Segment.of(level.program, point, model.variables.between(periods.start, periods.stop))
    lp = Lp(segment.reduced(), must_end)
    work = Workload.of(model, point, segment)
    inside = (work.first == model.problem.call_first) & (work.end == model.problem.call_end)
    covered = np.outer(inside, model.problem.layout.kinds == QUAY_CRANE)
    lp.solve()
    rounds = MirCuts(replace(work, containers=work.containers * covered), _LONGEST_RUN, _FEW_UNITS).tighten(
        lp, _ROUNDS
    )
    if not rounds or lp.value == np.inf:
        return None
    cuts = Rows.stacked(rounds)
    cuts = cuts.only(cuts.activity(lp.point()) < cuts.lower + 1e-4)
    return replace(cuts, column=segment.free[cuts.column])
