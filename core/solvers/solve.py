"""From a case to a checked plan, with any of the solvers."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from quayplan.core.check import Violation, check
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.derived import derived
from quayplan.core.model.plan import NEGLIGIBLE, Origin, Plan
from quayplan.core.solvers.by_berth.finishing import finished, without_idle_units
from quayplan.core.solvers.by_berth.plans import plan_of
from quayplan.core.solvers.by_berth.problem.build import MOST_CHANGE_COST
from quayplan.core.solvers.by_berth.run import Outcome, Run
from quayplan.core.solvers.by_ship.solve import solve_by_ship
from quayplan.core.solvers.options import OnProgress, ShouldStop, SolveOptions, is_by_ship


def solve(
    case: Case,
    options: SolveOptions | None = None,
    *,
    start: Plan | Ints | None = None,
    on_progress: OnProgress | None = None,
    should_stop: ShouldStop | None = None,
) -> Plan:
    """The best plan found. It never ranks below `start`, if that plan or allocation keeps every limit."""
    return _solve(case, options or SolveOptions(), start, on_progress, should_stop)[0]


def solve_with_others(
    case: Case,
    options: SolveOptions | None = None,
    *,
    start: Plan | Ints | None = None,
    on_progress: OnProgress | None = None,
    should_stop: ShouldStop | None = None,
) -> tuple[Plan, tuple[Plan, ...]]:
    """As `solve`, with the other good plans that the run ended with, best first."""
    plan, others = _solve(case, options or SolveOptions(), start, on_progress, should_stop)
    return plan, tuple(other for other in others if not np.array_equal(other.allocation, plan.allocation))


def _solve(
    case: Case,
    options: SolveOptions,
    start: Plan | Ints | None,
    on_progress: OnProgress | None,
    should_stop: ShouldStop | None,
) -> tuple[Plan, Iterator[Plan]]:
    """The checked plan, and the run's other plans, which are made only as they are asked for."""
    if is_by_ship(case, options):
        held = start if isinstance(start, Plan) else None
        plan, others = solve_by_ship(case, options, held, on_progress, should_stop)
        return checked(plan), others
    run = Run.of(case, options, start, on_progress, should_stop)
    outcome = _search(run)
    origin = Origin(options.solver, options.seed)
    others = (
        plan_of(run.case, run.model, without_idle_units(run.model, point), origin) for point in outcome.others
    )
    return _checked_plan(run, outcome), others


def checked(plan: Plan) -> Plan:
    """The plan, once the checker has passed it. One that breaks a rule is a fault of the program."""
    for violation in _violations(plan):
        raise RuntimeError(f"The {plan.origin.solver} solver broke a rule: {violation.message}")
    return plan


def is_valid(plan: Plan) -> bool:
    """Whether the checker passes the plan."""
    return not _violations(plan)


@derived
def _violations(plan: Plan) -> list[Violation]:
    return check(plan)


def _checked_plan(run: Run, outcome: Outcome) -> Plan:
    if run.options.solver != "ga-classic":  # the study's plan is shown as it is
        point = finished(run.model, outcome.point, run.polish_deadline())
        # Within its tolerance, HiGHS may have moved containers with a count that is in truth zero.
        has_lost_moves = run.model.rank(point).unserved > run.model.rank(outcome.point).unserved + NEGLIGIBLE
        outcome = replace(outcome, point=point, proven=outcome.proven and not has_lost_moves)
    return checked(plan_of(run.case, run.model, outcome.point, _origin(run, outcome)))


def _search(run: Run) -> Outcome:
    """Solvers are imported on demand: PuLP is slow to load, and most runs do without it."""
    if run.options.solver == "ga":
        from quayplan.core.solvers.by_berth.ga.search import search

        return search(run)
    if run.options.solver == "ga-classic":
        from quayplan.core.solvers.by_berth.classic.search import search as classic

        return classic(run)
    from quayplan.core.solvers.by_berth.exact.search import search as exact

    return exact(run)


def _origin(run: Run, outcome: Outcome) -> Origin:
    problem, replan, proven = run.problem, run.case.replan, outcome.proven
    if replan and replan.change_cost > problem.change_cost.max() > 0:
        # The price was capped. A plan with fewer changes differs from ours in under twice as many units.
        changes = np.abs(run.model.counts(outcome.point) - problem.old)[problem.change_cost > 0].sum()
        proven = proven and bool(2 * changes < MOST_CHANGE_COST)
    return Origin(
        run.options.solver,
        run.options.seed,
        run.seconds,
        outcome.generations,
        outcome.lower_bound,
        proven,
        outcome.ending,
        outcome.least_unserved,
    )
