"""Solving a part of a plan again. Diagnosis reaches the solvers through this module alone.

Each function serves plans by ship and plans by berth. Effort is counted and not timed, so that answers
repeat. All but `search_on` raise `Interrupted` once `should_stop` is true.
"""

from dataclasses import replace

from quayplan.core.model.arrays import Bools
from quayplan.core.model.case import Case
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.solvers.by_berth import resolving as by_berth
from quayplan.core.solvers.by_ship import resolving as by_ship
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.lp import Interrupted
from quayplan.core.solvers.options import Progress, ShouldStop, SolveOptions
from quayplan.core.solvers.segment_task import AROUND, SegmentTask, periods_around
from quayplan.core.solvers.solve import solve

__all__ = [
    "AROUND",
    "Interrupted",
    "SegmentTask",
    "ShouldStop",
    "finish",
    "is_of_its_terminal",
    "least_unserved",
    "may_finish",
    "on_case",
    "periods_around",
    "search_on",
    "top_up",
]

_SHORT_SEARCH = SolveOptions(generations=3)
_FIRST_PLAN = SolveOptions(generations=2)  # a third takes as long as both, and gains little


def is_of_its_terminal(plan: Plan) -> bool:
    """Whether a plan is of the model that its terminal plans in, as the plan of a `SegmentTask` must be.

    The study's solvers plan by berth on any terminal, and a file of format 2 holds plans by berth.
    """
    return (plan.spans is not None) == plan.case.terminal.plans_by_ship


def on_case(plan: Plan, case: Case) -> Plan:
    """The same decisions, on a case that has other limits or pins."""
    if plan.spans is None:
        return replace(plan, case=case)
    return plan_of(case, plan.spans, plan.origin)


def may_finish(task: SegmentTask, should_stop: ShouldStop) -> bool:
    """A quick screen by a relaxation. Where it is false, `finish` finds nothing."""
    model = by_ship if task.case.terminal.plans_by_ship else by_berth
    return model.may_finish(task, should_stop)


def finish(task: SegmentTask, should_stop: ShouldStop, *, thorough: bool = False) -> Plan | None:
    """A whole plan of the task's case with its calls finished; None if none is found.

    It passes the elastic limits at the least price that is found. The case is not changed to fit it.
    """
    model = by_ship if task.case.terminal.plans_by_ship else by_berth
    return model.finish(task, should_stop, thorough=thorough)


def top_up(task: SegmentTask, should_stop: ShouldStop) -> Plan | None:
    """The plan that moves the most when its busy units stay, and idle or free ones go where they help.

    The task's calls need not be finished. A limit that the given plan passes is not passed by more.
    """
    model = by_ship if task.case.terminal.plans_by_ship else by_berth
    return model.top_up(task, should_stop)


def least_unserved(case: Case, periods: Bools, should_stop: ShouldStop) -> float:
    """Containers that every plan must leave of the calls wholly inside some periods; 0 with no proof."""
    model = by_ship if case.terminal.plans_by_ship else by_berth
    return model.least_unserved(case, periods, should_stop)


def search_on(case: Case, start: Plan | None, should_stop: ShouldStop) -> Plan:
    """No worse a plan than `start`, by a short search of the whole horizon."""
    is_served = False

    def watch(progress: Progress) -> None:
        nonlocal is_served
        has_whole_plans = bool(progress.mean_cost)
        is_served = has_whole_plans and progress.unserved is not None and progress.unserved < NEGLIGIBLE

    return solve(
        case,
        _FIRST_PLAN if start is None else _SHORT_SEARCH,
        start=start,
        on_progress=None if start is None else watch,  # from a plan, it ends once every ship is served
        should_stop=lambda: is_served or should_stop(),
    )
