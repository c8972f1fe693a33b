"""The last touches to any solver's plan: work early, use crews that are paid anyway, and man nothing idle."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.solvers.by_berth.dive import Dive
from quayplan.core.solvers.by_berth.evaluate import LONG_RUN, SHORT_RUN, best_moves_within, by_moves
from quayplan.core.solvers.by_berth.formulation import Formulation, divide
from quayplan.core.solvers.by_berth.rough_plans import fitted
from quayplan.core.solvers.linear import Rows
from quayplan.core.solvers.lp import Interrupted, Lp, MustEnd, SolverFault
from quayplan.core.solvers.mip import branch_and_bound
from quayplan.core.solvers.segment import Segment

_TINY = 150  # so few variables that branch and bound can find the soonest of the cheapest plans
_NODES = 100
_STANDBY_RUN = 2000  # variables in one dive


def finished(model: Formulation, point: Floats, must_end: MustEnd) -> Floats:
    """No worse a point. Once `must_end`, or if HiGHS gives up, only idle units still go."""
    point = _exact(model, point)
    with suppress(Interrupted, SolverFault):
        for step in _steps(model, point):
            if (after := step(point, must_end=must_end)) is not point:
                after = _exact(model, after)
                point = point if model.rank(point) < model.rank(after) else after
    return without_idle_units(model, point)


def _steps(model: Formulation, point: Floats) -> Iterator[partial[Floats]]:
    v = model.variables
    short = divide(model, SHORT_RUN, fewest_periods=2)
    long = divide(model, LONG_RUN)
    for run in short:
        yield partial(_with_best_moves, model, periods=run)
    for run in () if short == long or model.rank(point).complete else long:
        yield partial(_with_best_moves, model, periods=run)
    if v.size <= _TINY:
        yield partial(_soonest, model)
        yield partial(_with_best_moves, model, periods=range(model.problem.periods))
    elif model.problem.rostered.any():
        for run in divide(model, _STANDBY_RUN, fewest_periods=1):
            yield partial(_with_standby_crews, model, periods=run)


def without_idle_units(model: Formulation, point: Floats) -> Floats:
    """Each count cut to what its moves need. A re-plan keeps a unit that is dearer to drop than to pay."""
    problem = model.problem
    moves = model.moves(point)
    needed = np.maximum(np.ceil(problem.units_for(moves) - 1e-7).astype(np.int64), problem.lower)
    called = problem.old * (problem.change_cost[:, None] > 0)
    counts = np.minimum(model.counts(point), np.maximum(needed, called))
    lean = np.minimum(counts, needed)
    cheaper = problem.period_objectives(lean) <= problem.period_objectives(counts)
    return _exact(model, model.point(np.where(cheaper[:, None], lean, counts), moves))


def _exact(model: Formulation, point: Floats) -> Floats:
    """Without an LP's rounding errors: the moves fit the integer counts."""
    counts = model.counts(point)
    return model.point(counts, fitted(model.problem, counts, model.moves(point)))


def _with_best_moves(model: Formulation, point: Floats, periods: range, must_end: MustEnd) -> Floats:
    """The best moves for the counts, and no unit that these leave idle."""
    return without_idle_units(model, _exact(model, best_moves_within(model, point, periods, must_end)))


def _with_standby_crews(model: Formulation, point: Floats, periods: range, must_end: MustEnd) -> Floats:
    """Spare rostered crews join ships that then finish sooner. `point` itself if there are none."""
    problem = model.problem
    v = model.variables
    counts = model.counts(point)
    left_over = (problem.layout.by_kind(counts) < problem.rostered) & (problem.change_cost[:, None] == 0)
    rising = np.zeros(v.size, dtype=np.bool_)
    rising[v.counts[left_over[:, problem.layout.kinds] & (counts < problem.upper)]] = True
    free = v.between(periods.start - 1, periods.stop + 1) & ((v.call >= 0) | rising)
    if not (rising & free).any():
        return point
    lower = model.program.lower.copy()
    cost = by_moves(model).cost
    lower[v.counts] = counts
    cost[v.counts] = 1e-4
    segment = Segment.of(replace(model.program, lower=lower, cost=cost), point, free)
    lp = Lp(segment.reduced(), must_end, cold=True)
    lp.solve()
    if (values := Dive(model, segment, lp, rising, np.random.default_rng(0)).finish()) is None:
        return point
    sooner = point.copy()
    sooner[segment.free] = values
    return without_idle_units(model, _exact(model, sooner))


def _soonest(model: Formulation, point: Floats, must_end: MustEnd) -> Floats:
    """Of all plans that rank as this one does, that which works earliest."""
    program = model.program
    v = model.variables
    late = by_moves(model).cost
    totals = np.array([program.cost * ~v.is_unserved, np.isin(np.arange(v.size), v.short)])
    row, column = np.nonzero(totals)
    no_worse = Rows.at_most(totals @ point + 1e-7, (row, column, totals[row, column]))
    late[v.counts] = 1e-5
    program = replace(program, cost=100 * late, rows=Rows.stacked([program.rows, no_worse]))
    found = branch_and_bound(program, v.decisions, _NODES, must_end, point, gap=1e-4).point
    return point if found is None else found
