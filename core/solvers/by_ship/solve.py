"""From a case to a plan by ship, with `ga` or `exact`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from quayplan.core.model.case import Case
from quayplan.core.model.plan import Ending, Origin, Plan
from quayplan.core.solvers.by_ship.exact import solve_exactly
from quayplan.core.solvers.by_ship.ga.search import Search
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.run import Run
from quayplan.core.solvers.lp import Interrupted
from quayplan.core.solvers.options import EXACT_SECONDS, OnProgress, ShouldStop, SolveOptions


def solve_by_ship(
    case: Case,
    options: SolveOptions,
    start: Plan | None,
    on_progress: OnProgress | None,
    should_stop: ShouldStop | None,
) -> tuple[Plan, Iterator[Plan]]:
    """The best plan, and the others that the run ended with. Those are made only as they are asked for."""
    if options.solver == "exact":
        options = replace(
            options, generations=None, time_limit=options.time_limit or EXACT_SECONDS[options.effort]
        )
    run = Run(case, options, on_progress, should_stop)
    search = Search(run)
    ending = Ending.FINISHED
    try:
        with search.pool:
            if options.solver == "exact":
                solve_exactly(run, search, start)
            else:
                search.start(start)
                while not search.is_over():
                    search.advance()
    except Interrupted:
        ending = run.interrupted() or Ending.STOPPED
    search.finish()
    search.report(1.0)
    origin = Origin(options.solver, options.seed)
    others = (
        plan_of(case, member.spans, origin) for member in search.whole.population if member is not run.best
    )
    return run.plan(ending, search.generation), others
