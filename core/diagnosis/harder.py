"""Searching harder around short ships with the equipment that there is, before any more is advised."""

from collections.abc import Iterator
from datetime import timedelta

from quayplan.core.diagnosis.proof import Relaxation, clusters
from quayplan.core.diagnosis.segment_model import AROUND
from quayplan.core.diagnosis.segment_search import SegmentSearch
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.solvers.options import Progress, ShouldStop, SolveOptions
from quayplan.core.solvers.solve import solve

_WIDER = timedelta(hours=72)
_WHOLE_SEARCH = SolveOptions(generations=3)


def better_plans(plan: Plan, should_stop: ShouldStop) -> Iterator[Plan]:
    """Plans on the same inputs. Each finishes more ships than the last, and leaves no other shorter.

    The periods around each group of short ships are solved as a MILP. If that fails with no proof,
    the GA goes on from the best plan so far.
    """
    case, relaxation, proven = plan.case, Relaxation(plan.case, should_stop), plan.shortfall_is_proven
    if plan.origin.proven or (plan.origin.least_unserved or 0) > plan.unserved - 1:
        return
    for calls in clusters(plan):
        for around in (AROUND, _WIDER):
            search = SegmentSearch(plan, case, calls, should_stop, around=around)
            if found := search.finish(thorough=True):
                yield (plan := found)
                break
            if around == AROUND and relaxation.least_unserved(calls):
                proven = True
                break
    if plan.unserved and not proven and not (found := _searched_on(plan, should_stop)).unserved:
        yield found


def _searched_on(plan: Plan, should_stop: ShouldStop) -> Plan:
    served = False

    def watch(progress: Progress) -> None:
        nonlocal served
        served = progress.unserved is not None and progress.unserved < NEGLIGIBLE and bool(progress.mean_cost)

    return solve(
        plan.case, _WHOLE_SEARCH, start=plan, on_progress=watch, should_stop=lambda: served or should_stop()
    )
