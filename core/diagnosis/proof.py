"""Whether a shortfall is certain, or only not yet solved.

The proof is a bound from a relaxation: the periods around a short ship, with only the ships that lie wholly
in them and with the working rules free to bend. What even that must leave, every plan must leave.
"""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from quayplan.core.diagnosis.segment_model import periods_around
from quayplan.core.model.arrays import Bools
from quayplan.core.model.case import Case
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.solvers.by_berth.formulation import Formulation, formulate
from quayplan.core.solvers.by_berth.problem.build import build_problem
from quayplan.core.solvers.by_berth.problem.variants import at_the_quay, capped
from quayplan.core.solvers.lp import Interrupted, Lp
from quayplan.core.solvers.mip import branch_and_bound
from quayplan.core.solvers.options import ShouldStop
from quayplan.core.solvers.segment import Segment

_NODES, _NOISE = 100, 1e-3


def with_proof(plan: Plan, should_stop: ShouldStop = bool) -> Plan:
    """The plan, with `origin.least_unserved` set if it is short and a proof of that is found."""
    if not plan.unserved or plan.shortfall_is_proven:
        return plan
    with suppress(Interrupted):
        relaxation = Relaxation(plan.case, should_stop)
        for calls in clusters(plan):
            if least := relaxation.least_unserved(calls):
                return replace(plan, origin=replace(plan.origin, least_unserved=least))
    return plan


def clusters(plan: Plan) -> list[list[int]]:
    """The short calls in groups that lie near each other, the group that is shortest first."""
    calls, short = plan.case.calls, plan.short_calls
    near = periods_around(plan.case, short)
    run = np.cumsum(~near)
    groups: dict[int, list[int]] = {}
    for p in short:
        groups.setdefault(int(run[plan.case.period_at(calls[p].arrival)]), []).append(p)
    return sorted(groups.values(), key=lambda group: -sum(short[p] for p in group))


class Relaxation:
    """Bounds on what is left unserved around some calls."""

    def __init__(self, case: Case, should_stop: ShouldStop) -> None:
        self._case, self._should_stop, self._problem = case, should_stop, capped(build_problem(case))

    @cached_property
    def _quay(self) -> Formulation:
        return formulate(at_the_quay(self._problem))

    @cached_property
    def _whole(self) -> Formulation:
        return formulate(self._problem)

    def least_unserved(self, calls: list[int]) -> float:
        """The first bound above zero: by the quay's LP, the LP with every yard, or whole quay cranes."""
        problem, periods = self._problem, periods_around(self._case, calls)
        if timeless := problem.demand[problem.call_end <= problem.call_first].sum():
            return float(timeless)
        return (
            self._bound(self._quay, periods, integer=False)
            or self._bound(self._whole, periods, integer=False)
            or self._bound(self._quay, periods, integer=True)
        )

    def _bound(self, model: Formulation, periods: Bools, *, integer: bool) -> float:
        v, cost = model.variables, np.zeros(model.variables.size)
        cost[v.short] = np.bincount(v.call[v.pace], ~periods[v.period[v.pace]], len(v.short)) == 0
        segment = Segment.of(replace(model.program, cost=cost), np.zeros(v.size), v.within(periods))
        if integer:
            whole = segment.own(np.r_[v.counts[:, model.problem.layout.quay_cranes].ravel(), v.handed])
            least = branch_and_bound(
                segment.reduced(), whole[whole >= 0], _NODES, self._should_stop, gap=0.5
            ).bound
        else:
            least = Lp(segment.reduced(), self._should_stop, cold=True).solve()
        return least if NEGLIGIBLE + _NOISE <= least < np.inf else 0.0
