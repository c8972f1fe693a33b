"""Searching harder around short ships with the equipment that there is, before any more is advised."""

from collections.abc import Iterator
from datetime import timedelta

from quayplan.core.diagnosis.proof import clusters
from quayplan.core.model.plan import Ending, Plan
from quayplan.core.solvers.resolving import (
    AROUND,
    SegmentTask,
    ShouldStop,
    finish,
    least_unserved,
    search_on,
    top_up,
)

_WIDER = timedelta(hours=72)


def better_plans(plan: Plan, should_stop: ShouldStop) -> Iterator[Plan]:
    """Plans on the same inputs. Each finishes more ships than the last, and leaves no other shorter.

    The periods around each group of short ships are solved again. If that fails with no proof, a search of
    the whole plan goes on from the best so far, unless the plan comes from one that ran to its end.
    """
    case = plan.case
    proven = plan.shortfall_is_proven
    was_searched = plan.origin.solver in ("ga", "exact") and plan.origin.ending == Ending.FINISHED
    if plan.origin.proven or (plan.origin.least_unserved or 0) > plan.unserved - 1:
        return
    if plan.spans is not None:
        found = top_up(SegmentTask.around(plan, case, plan.short_calls), should_stop)
        if found and len(found.short_calls) < len(plan.short_calls):
            plan = found
            yield plan
    for calls in clusters(plan):
        for margin in (AROUND, _WIDER):
            task = SegmentTask.around(plan, case, calls, margin)
            if found := finish(task, should_stop, thorough=True):
                plan = found
                yield plan
                break
            if margin == AROUND and least_unserved(case, task.periods, should_stop):
                proven = True
                break
    if plan.unserved and not proven and not was_searched:
        found = search_on(case, plan, should_stop)
        if not found.unserved:
            yield found
