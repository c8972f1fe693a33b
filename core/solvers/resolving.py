"""Solving a part of a plan again. Diagnosis reaches the solvers through this module alone.

Nothing here depends on how a plan is modelled. Effort is counted and not timed, so that answers repeat.
All but `search_on` raise `Interrupted` once `should_stop` is true.
"""

from quayplan.core.model.arrays import Bools
from quayplan.core.model.case import Case
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.solvers.by_berth import resolving as by_berth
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
    "least_unserved",
    "may_finish",
    "periods_around",
    "search_on",
    "top_up",
]

_SHORT_SEARCH = SolveOptions(generations=3)


def may_finish(task: SegmentTask, should_stop: ShouldStop) -> bool:
    """A quick screen by a relaxation. Where it is false, `finish` finds nothing."""
    return by_berth.may_finish(task, should_stop)


def finish(task: SegmentTask, should_stop: ShouldStop, *, thorough: bool = False) -> Plan | None:
    """A whole plan of the task's case with its calls finished; None if none is found.

    It passes the elastic limits at the least price that is found. The case is not changed to fit it.
    """
    return by_berth.finish(task, should_stop, thorough=thorough)


def top_up(task: SegmentTask, should_stop: ShouldStop) -> Plan | None:
    """The plan that moves the most when its busy units stay, and idle or free ones go where they help.

    The task's calls need not be finished. A limit that the given plan passes is not passed by more.
    """
    return by_berth.top_up(task, should_stop)


def least_unserved(case: Case, periods: Bools, should_stop: ShouldStop) -> float:
    """Containers that every plan must leave of the calls wholly inside some periods; 0 with no proof."""
    return by_berth.least_unserved(case, periods, should_stop)


def search_on(plan: Plan, should_stop: ShouldStop) -> Plan:
    """No worse a plan, by a short search of the whole horizon, which ends once every ship is served."""
    is_served = False

    def watch(progress: Progress) -> None:
        nonlocal is_served
        has_whole_plans = bool(progress.mean_cost)
        is_served = has_whole_plans and progress.unserved is not None and progress.unserved < NEGLIGIBLE

    return solve(
        plan.case,
        _SHORT_SEARCH,
        start=plan,
        on_progress=watch,
        should_stop=lambda: is_served or should_stop(),
    )
