"""The last touches to any solver's plan: work early, use crews that are paid anyway, and man nothing idle."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from quayplan.core.model.arrays import Bools, Floats
from quayplan.core.solvers.evaluate import by_moves
from quayplan.core.solvers.formulation import Formulation
from quayplan.core.solvers.ga.dive import Dive
from quayplan.core.solvers.ga.initial_population import runs_of
from quayplan.core.solvers.ga.level import Level
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.linear import Rows
from quayplan.core.solvers.lp import Interrupted, Lp, MustEnd
from quayplan.core.solvers.mip import branch_and_bound
from quayplan.core.solvers.problem.limits_kept import allows
from quayplan.core.solvers.problem.problem import Decisions, Problem
from quayplan.core.solvers.problem.variants import handed_peaks
from quayplan.core.solvers.segment import Segment, divide
from quayplan.core.solvers.sketch import fitted

_AT_ONCE = 16_000  # variables: a month is one LP, and a year is taken in runs of periods
_OVERLAP = 4  # periods
_TINY, _NODES = 150, 100  # so few variables that branch and bound can find the soonest of the cheapest plans
_NO_WORSE = 1e-3  # in the costs of `by_moves`, where a bent container costs 10


def finished(model: Formulation, point: Floats, must_end: MustEnd, hurried: MustEnd) -> Floats:
    """No worse a point. Once `hurried`, standby crews stay so; once `must_end`, only idle units go."""
    v = model.variables
    runs = [v.between(run.start - _OVERLAP, run.stop) for run in divide(model, _AT_ONCE)]
    point = _exact(model, point)
    with suppress(Interrupted):
        for free in runs:
            point = without_idle_units(model, _with_best_moves(model, point, free, must_end))
        sooner = (
            _soonest(model, point, hurried) if v.size <= _TINY else _with_standby_crews(model, point, hurried)
        )
        if sooner is not point:
            for free in runs:
                sooner = without_idle_units(model, _with_best_moves(model, sooner, free, must_end))
            point = point if model.rank(point) < model.rank(sooner) else sooner
    return without_idle_units(model, point)


def without_idle_units(model: Formulation, point: Floats) -> Floats:
    """Each count cut to what its moves need. A re-plan keeps a unit that is dearer to drop than to pay."""
    problem, decisions = model.problem, model.decisions(point)
    moves = _levelled(problem, decisions, model.moves(point))
    needed = np.ceil(problem.units_for(moves, decisions.handed) - 1e-7).astype(np.int64)
    needed = np.maximum.reduce([needed, problem.lower, handed_peaks(problem, decisions.handed)[1]])
    counts = np.minimum(
        decisions.counts, np.maximum(needed, problem.old * (problem.change_cost[:, None] > 0))
    )
    lean = np.minimum(counts, needed)
    cheaper = problem.period_objectives(lean) <= problem.period_objectives(counts)
    return _exact(
        model, model.point(Decisions(np.where(cheaper[:, None], lean, counts), decisions.handed), moves)
    )


def _levelled(problem: Problem, decisions: Decisions, moves: Floats) -> Floats:  # (call-slots, yards)
    """Even over slots that only a hand-over that is not made keeps apart. A plan has those as one."""
    if not len(problem.handovers) or not len(problem.slots):
        return moves
    (call, slot), cranes = problem.call_slots, problem.handed_in(decisions.handed)
    opens = np.isin(np.arange(len(cranes)), [*problem.call_first, *problem.call_end])
    opens[1:] |= (np.diff(problem.slot_period) > 0) | np.diff(cranes, axis=0).any(axis=1)
    group = np.unique(call * (len(cranes) + 1) + np.cumsum(opens)[slot], return_inverse=True)[1]
    totals, hours = np.zeros_like(moves), problem.slot_hours[slot]
    np.add.at(totals, group, moves)
    return totals[group] * (hours / np.bincount(group, hours)[group])[:, None]


def _exact(model: Formulation, point: Floats) -> Floats:
    """Without an LP's rounding errors: the moves fit the integer decisions."""
    decisions = model.decisions(point)
    return model.point(decisions, fitted(model.problem, decisions, model.moves(point)))


def _with_best_moves(model: Formulation, point: Floats, free: Bools, must_end: MustEnd) -> Floats:
    """The best moves for the counts, after giving up each hand-over that gains nothing."""
    problem, v, handovers = model.problem, model.variables, model.problem.handovers
    spare = np.flatnonzero((point[v.handed] > handovers.lower) & free[v.handed])
    ends = [
        v.counts[handovers.period[spare], problem.layout.quay_crane(end[spare])]
        for end in (handovers.source, handovers.target)
    ]
    chosen = np.unique(np.concatenate((v.handed[spare], *ends)))
    open_ = free & (v.call >= 0)
    open_[chosen] = True
    segment = Segment.of(by_moves(model), point, open_)
    lp, own = Lp(segment.reduced(), must_end, cold=True), segment.own(chosen)

    def flaws(trial: Floats) -> float:
        lp.bound(own, trial[chosen], trial[chosen])
        if lp.solve() == np.inf:
            return np.inf
        trial[segment.free] = lp.point()
        return float(segment.program.cost @ (trial * v.is_penalised)[segment.free])

    best = point.copy()
    least = flaws(best)
    for handover, source, target in zip(v.handed[spare], *ends, strict=True):
        # Do without the crane, take one from standby, or let it stand at its new berth from the start.
        for to_target, from_source in ((0, 0), (1, 0), (1, 1)):
            while True:
                trial = best.copy()
                trial[[handover, source, target]] += -1, -from_source, to_target
                dearer = (
                    problem.objective(trial[v.counts])
                    > problem.objective(best[v.counts]) + 1e-9 * problem.cost_unit
                )
                if dearer or not allows(problem, model.decisions(trial)) or flaws(trial) > least + _NO_WORSE:
                    break
                best = trial
    return _exact(model, best)


def _with_standby_crews(model: Formulation, point: Floats, must_end: MustEnd) -> Floats:
    """Spare rostered crews join ships that then finish sooner. `point` itself if there are none."""
    problem, v, counts = model.problem, model.variables, model.decisions(point).counts
    left_over = (problem.layout.by_kind(counts) < problem.rostered) & (problem.change_cost[:, None] == 0)
    may_rise = left_over[:, problem.layout.kinds] & (counts < problem.upper)
    if not may_rise.any():
        return point
    level = Level(model, Tuning(population=0, patience=0, least_gain=0), is_quay=False)
    lower, cost = model.program.lower.copy(), by_moves(model).cost
    lower[v.counts], cost[v.counts] = counts, 1e-4
    rising = np.zeros(v.size, dtype=np.bool_)
    rising[v.counts[may_rise]] = True
    sooner = point.copy()
    try:
        for run in runs_of(level):
            free = v.between(run.start - 1, run.stop + 1) & ((v.call >= 0) | rising)
            segment = Segment.of(replace(model.program, lower=lower, cost=cost), sooner, free)
            lp = Lp(segment.reduced(), must_end, cold=True)
            lp.solve()
            if (values := Dive(level, segment, lp, rising, np.random.default_rng(0)).finish()) is not None:
                sooner[segment.free] = values
    except Interrupted:
        return point
    return _exact(model, sooner)


def _soonest(model: Formulation, point: Floats, must_end: MustEnd) -> Floats:
    """Of all plans that rank as this one does, that which works earliest."""
    program, v, late = model.program, model.variables, by_moves(model).cost
    cost, flaws = (
        program.cost * ~v.is_penalised,
        (np.isin(np.arange(v.size), at) * 1.0 for at in (v.short, v.bends)),
    )
    totals = np.array([cost, *flaws])
    row, column = np.nonzero(totals)
    no_worse = Rows.at_most(totals @ point + 1e-7, (row, column, totals[row, column]))
    late[v.counts], late[v.handed] = 1e-5, 1e-2 * model.problem.demand.sum()
    program = replace(program, cost=100 * late, rows=Rows.stacked([program.rows, no_worse]))
    found = branch_and_bound(program, v.decisions, _NODES, must_end, point, gap=1e-4).point
    return point if found is None else _exact(model, found)
