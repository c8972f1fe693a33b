"""Which plan a run starts from, and what the new plan inherits from it."""

from dataclasses import replace

from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.core.solvers.options import SolveOptions


def warm_start(project: Project) -> Plan | None:
    """The plan that the GA takes into its population, so that planning again never ends worse.

    It must be up to date. A set number of generations asks for a run that can be repeated, so that one
    starts afresh, as the other solvers do.
    """
    options = project.options
    builds_on = options.solver == "ga" and options.generations is None
    return project.current_plan if builds_on else None


def proving_options(options: SolveOptions) -> SolveOptions:
    """The options for handing a plan to the exact solver, to improve it and prove how good it is."""
    return replace(options, solver="exact", generations=None)


def with_best_bound(improved: Plan, start: Plan) -> Plan:
    """A run that is cut short may have proven less than was known of the plan that it started from."""
    known, found = start.origin, improved.origin
    origin = replace(
        found,
        lower_bound=_larger(known.lower_bound, found.lower_bound),
        least_unserved=_larger(known.least_unserved, found.least_unserved),
    )
    return improved if origin == found else replace(improved, origin=origin)


def with_names_of(plan: Plan, shown: Plan | None) -> Plan:
    """The plan that replaces `shown`, with the cranes' names as they were wherever those still fit.

    The first plan of a re-plan has them from its case already.
    """
    if shown is None or shown.case.replan != plan.case.replan:
        return plan
    same_quay = shown.case.terminal.berth_names == plan.case.terminal.berth_names
    overlap = shown.periods[0].start < plan.periods[-1].end and plan.periods[0].start < shown.periods[-1].end
    return replace(plan, told=lineups_of(shown)) if same_quay and overlap else plan


def _larger(*bounds: float | None) -> float | None:
    return max((bound for bound in bounds if bound is not None), default=None)
