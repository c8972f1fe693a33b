"""HiGHS's branch and bound on a whole MILP, run where it can be killed.

HiGHS does not look for an interrupt in every phase, and on a large model it can be deaf for a minute. So it
runs in a worker process, and reports each solution and bound as it comes.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

import highspy
import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.solvers.lp import MustEnd, run_highs
from quayplan.core.solvers.milp import Milp, to_highs
from quayplan.core.solvers.workers.errand import Errand
from quayplan.core.solvers.workers.messages import Line
from quayplan.core.solvers.workers.process import WorkerLost

_Status = highspy.HighsModelStatus

# Where a search supplies the solutions, HiGHS's time is better spent on the bound.
_BOUND_ONLY: dict[str, float | bool] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
}


class Verdict(Enum):
    """What a branch and bound came to."""

    OPTIMAL = auto()
    INFEASIBLE = auto()
    UNFINISHED = auto()  # it had to end
    FAILED = auto()  # HiGHS gave up, or its process died


@dataclass(frozen=True, eq=False)
class Proof:
    """What is known of a MILP."""

    verdict: Verdict = Verdict.UNFINISHED
    bound: float = -math.inf  # no solution costs less, the constant included; infinity if there is none
    point: Floats | None = None  # the best solution that HiGHS knew of


def prove(
    milp: Milp,
    must_end: MustEnd,
    *,
    on_bound: Callable[[float], object] = lambda _bound: None,
    on_solution: Callable[[Floats], object] = lambda _point: None,
    best: Callable[[], Floats | None] = lambda: None,
    bound_only: bool = False,
) -> Proof:
    """Solve until there is a verdict or the run `must_end`. All callables are called on this thread.

    `best` gives a solution that was found elsewhere, as the same object until there is a better one.
    With `bound_only`, HiGHS spends no time on looking for solutions.
    """
    proof = Proof()
    given = best()
    with Errand(_branch_and_bound, (milp, given, bound_only)) as errand:
        while proof.verdict is Verdict.UNFINISHED and not must_end():
            try:
                reports: list[Proof] = errand.reports()
            except WorkerLost:
                return replace(proof, verdict=Verdict.FAILED)
            for report in reports:
                if report.point is not None:
                    proof = replace(proof, point=report.point)
                if report.bound > proof.bound:
                    proof = replace(proof, bound=report.bound)
                    on_bound(proof.bound)
                proof = replace(proof, verdict=report.verdict)
            if proof.point is not None and any(report.point is not None for report in reports):
                on_solution(proof.point)
            if (point := best()) is not None and point is not given:
                errand.tell(given := point)
    return proof


def _branch_and_bound(job: tuple[Milp, Floats | None, bool], line: Line) -> Proof:
    """The worker's side. Its reports and its result are proofs that hold only what is new."""
    milp, start, bound_only = job
    highs, variables = to_highs(milp)
    columns = np.argsort(variables)
    reported = -math.inf

    def in_columns(point: Floats) -> Floats:
        """Given fractions, HiGHS would first solve a smaller MIP, and report that one's bounds."""
        whole = point.copy()
        whole[milp.integer] = point[milp.integer].round()
        return whole[variables]

    def report_bound(event: Any) -> None:
        nonlocal reported
        if reported < event.data_out.mip_dual_bound < math.inf:
            reported = event.data_out.mip_dual_bound
            line.report(Proof(bound=reported + milp.constant))
        event.interrupt(line.is_closed())

    def report_solution(event: Any) -> None:
        line.report(Proof(point=np.array(event.data_out.mip_solution)[columns]))

    def give_solution(event: Any) -> None:
        if (point := line.latest()) is not None:
            event.data_in.setSolution(in_columns(point))

    highs.cbMipInterrupt.subscribe(report_bound)
    highs.cbMipImprovingSolution.subscribe(report_solution)
    highs.cbMipUserSolution.subscribe(give_solution)
    for name, value in _BOUND_ONLY.items() if bound_only else ():
        highs.setOptionValue(name, value)
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), in_columns(start))
    status = run_highs(highs)
    if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
        return Proof(Verdict.INFEASIBLE, math.inf)
    if status != _Status.kOptimal:
        return Proof(Verdict.FAILED)
    info = highs.getInfo()
    bound = info.mip_dual_bound if len(milp.integer) else info.objective_function_value
    return Proof(Verdict.OPTIMAL, bound + milp.constant, np.array(highs.getSolution().col_value)[columns])
