"""From a case to a checked plan, with any of the solvers."""

import time
from importlib import import_module

import numpy as np

from quayplan.core.check import check
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.solvers.evaluate import best_moves
from quayplan.core.solvers.options import OnProgress, ShouldStop, SolveOptions
from quayplan.core.solvers.problem import build_problem, require_room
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
    run = Run(problem, options, start, on_progress, should_stop, began)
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
    return import_module("quayplan.core.solvers.ga").search(run)
