"""From a case to a checked plan, with any of the solvers."""

import time
from dataclasses import replace

import numpy as np

from quayplan.core.check import check
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.solvers.evaluate import best_moves, rank_of
from quayplan.core.solvers.options import OnProgress, ShouldStop, SolveOptions
from quayplan.core.solvers.problem import Problem, build_problem, require_room
from quayplan.core.solvers.run import Outcome, Run


def solve(
    case: Case,
    options: SolveOptions | None = None,
    *,
    start: Ints | None = None,
    on_progress: OnProgress | None = None,
    should_stop: ShouldStop | None = None,
) -> Plan:
    """The best plan found. It never ranks below `start`, if that allocation keeps every limit."""
    return solve_with_others(case, options, start=start, on_progress=on_progress, should_stop=should_stop)[0]


def solve_with_others(
    case: Case,
    options: SolveOptions | None = None,
    *,
    start: Ints | None = None,
    on_progress: OnProgress | None = None,
    should_stop: ShouldStop | None = None,
) -> tuple[Plan, tuple[Ints, ...]]:
    """As `solve`, with the other good allocations that the run ended with, best first."""
    began, options = time.monotonic(), options or SolveOptions()
    problem = build_problem(case)
    require_room(case, problem)
    usable = None if start is None or not problem.allows(start) else np.array(start, dtype=np.int64)
    if options.solver in ("ga", "exact"):  # the other two keep the study's own ranges
        problem = problem.without_idle_units()
        usable = None if usable is None else np.minimum(usable, problem.upper)
    run = Run(problem, options, usable, on_progress, should_stop, began, _reserve(problem, options))
    outcome = _search(run)
    moves = best_moves(problem, outcome.allocation)
    origin = Origin(
        options.solver,
        options.seed,
        run.seconds,
        outcome.generations,
        outcome.lower_bound,
        outcome.proven,
        outcome.ending,
    )
    plan = Plan(case, np.array(outcome.allocation), problem.slots, moves, origin)
    for violation in check(plan):
        raise RuntimeError(f"The {options.solver} solver broke a rule: {violation.message}")
    return plan, outcome.others


def _search(run: Run) -> Outcome:
    """Solvers are imported on demand: PuLP is slow to load, and most runs do without it."""
    if run.options.solver == "ga":
        from quayplan.core.solvers.ga.search import search

        return search(run)
    if run.options.solver == "ga-classic":
        from quayplan.core.solvers.classic.search import search as classic

        outcome = classic(run)
        best = min((outcome.allocation, *run.known_plans), key=lambda counts: rank_of(run.problem, counts))
        return replace(outcome, allocation=best)
    from quayplan.core.solvers.exact.search import search as exact

    return exact(run)


def _reserve(problem: Problem, options: SolveOptions) -> float:
    """Seconds for working out the final plan's moves and checking them."""
    move_variables = len(problem.call_slots[0]) * problem.demand.shape[1]
    return min(0.05 + 3e-5 * move_variables, (options.time_limit or 0) / 3)
