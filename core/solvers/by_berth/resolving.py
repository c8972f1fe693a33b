"""The functions of `core.solvers.resolving`, for plans by berth.

They work as the GA does. Quay cranes are few and large, so they are the hard ones to make whole. A dive
settles them first, with all yards as one, and another rounds the rest around them. Branch and bound is slow,
and takes over only where the dives fail.
"""

import numpy as np

from quayplan.core.instance.usage import usage_of
from quayplan.core.model.arrays import Bools, Floats
from quayplan.core.model.case import Case
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.solvers.by_berth.bound import unserved_bound
from quayplan.core.solvers.by_berth.formulation import formulate
from quayplan.core.solvers.by_berth.problem.build import build_problem
from quayplan.core.solvers.by_berth.problem.variants import at_the_quay, capped
from quayplan.core.solvers.by_berth.window import Window
from quayplan.core.solvers.lp import MustEnd
from quayplan.core.solvers.segment_task import SegmentTask

_DIVES = 3
_QUAY_NODES = 300
_YARD_NODES = 10
_PROOF_NODES = 100
_NO_SLACK = np.zeros(0)  # for a task with no elastic limit
_BOUND_NOISE = 1e-3  # containers


def may_finish(task: SegmentTask, must_end: MustEnd) -> bool:
    """Whether fractions of units could finish the calls, with all yards as one."""
    quay = Window(task, must_end, is_quay=True)
    return quay.relaxed(np.zeros(len(quay.prices)), quay.most_slack) is not None


def finish(task: SegmentTask, must_end: MustEnd, *, thorough: bool) -> Plan | None:
    """If `thorough`, branch and bound may also take over in the yards."""
    quay = Window(task, must_end, is_quay=True)
    at_quay = _settle_the_quay(quay)
    if at_quay is None:
        return None
    whole = Window(task, must_end)
    slack = _least_slack(whole, quay.slack_of(at_quay)) if task.elastic else _NO_SLACK
    if slack is None:
        return None
    cranes = quay.quay_cranes_for(whole, at_quay)
    values = _dives(whole, slack, cranes)
    if values is None and task.elastic:
        values = _with_more_slack(whole, slack, cranes)
    if values is None and thorough:
        values = whole.branch(slack, slack, _YARD_NODES)
    return None if values is None else whole.plan_of(values)


def top_up(task: SegmentTask, must_end: MustEnd) -> Plan | None:
    """The first dive that succeeds, with the busy units kept."""
    window = Window(task, must_end, busy=usage_of(task.plan).busy)
    values = _dives(window, _NO_SLACK)
    return None if values is None else window.plan_of(values)


def least_unserved(case: Case, periods: Bools, must_end: MustEnd) -> float:
    """The first bound above zero: by the quay's LP, by the LP with every yard, or by whole quay cranes."""
    problem = capped(build_problem(case))
    if with_no_time := problem.demand[problem.call_end <= problem.call_first].sum():
        return float(with_no_time)
    quay = formulate(at_the_quay(problem))
    for model, integer in ((quay, None), (formulate(problem), None), (quay, quay.kind == QUAY_CRANE)):
        least = unserved_bound(model, periods, must_end, integer, _PROOF_NODES)
        if NEGLIGIBLE + _BOUND_NOISE <= least < np.inf:
            return least
    return 0.0


def _settle_the_quay(quay: Window) -> Floats | None:
    none = np.zeros(len(quay.prices))
    if quay.relaxed(none, quay.most_slack) is not None:
        quay.tighten()
    slack = _least_slack(quay, none)
    if slack is None:
        return None
    values = _dives(quay, slack)
    if values is None and len(slack):
        values = _with_more_slack(quay, slack, None)
    return quay.branch(none, quay.most_slack, _QUAY_NODES) if values is None else values


def _least_slack(window: Window, least: Floats) -> Floats | None:
    """Cheap whole slack, from `least` up, under which fractions of units finish the calls."""
    values = window.relaxed(least, window.most_slack)
    if values is None:
        return None
    best = window.slack_of(values)
    most = window.most_slack.copy()
    for limit in np.argsort(-window.prices, kind="stable"):
        if best[limit] > least[limit]:  # a fraction of a dear limit may be had for a whole cheap one
            most[limit] = best[limit] - 1
            values = window.relaxed(least, most)
            if values is not None and window.prices @ window.slack_of(values) < window.prices @ best:
                best = window.slack_of(values)
            most[limit] = best[limit]
    return best


def _dives(window: Window, slack: Floats, quay_cranes: Floats | None = None) -> Floats | None:
    """The first dive that succeeds. Only the very first holds the quay cranes that are given."""
    for attempt in range(_DIVES):
        values = window.dive(slack, slack, None if attempt else quay_cranes)
        if values is not None:
            return values
    return None


def _with_more_slack(window: Window, least: Floats, quay_cranes: Floats | None) -> Floats | None:
    """Whole counts can need more slack than fractions. A dive takes what it needs, and that is cut back."""
    values = window.dive(least, window.most_slack, quay_cranes)
    if values is None and quay_cranes is not None:
        values = window.dive(least, window.most_slack)
    if values is None:
        return None
    for limit in np.argsort(-window.prices, kind="stable"):
        while (slack := window.slack_of(values))[limit] > least[limit]:
            slack[limit] -= 1
            with_less = None if (slack == least).all() else _dives(window, slack, quay_cranes)
            if with_less is None:
                break
            values = with_less
    return values
