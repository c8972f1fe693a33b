"""A short branch and bound by HiGHS, for programs that are small or where a dive keeps failing."""

import math
from dataclasses import dataclass

import highspy
import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.linear import LinearProgram
from quayplan.core.solvers.lp import Interrupted, MustEnd, run_highs

_Status = highspy.HighsModelStatus


@dataclass(frozen=True, eq=False)
class MipResult:
    """The best solution found, if any, and a lower bound on all. Where HiGHS gave up, neither is known."""

    point: Floats | None
    bound: float


def branch_and_bound(
    program: LinearProgram,
    integer: Ints,
    nodes: int,
    must_end: MustEnd,
    start: Floats | None = None,
    gap: float = 1e-6,
) -> MipResult:
    """Effort is counted in nodes and not timed, so that results repeat."""
    highs = program.load()
    highs.changeColsIntegrality(len(integer), integer.astype(np.int32), np.ones(len(integer), dtype=np.uint8))
    options = {"mip_max_nodes": nodes, "mip_rel_gap": 0.0, "mip_abs_gap": gap, "mip_allow_restart": False}
    for name, value in (options | {"mip_heuristic_run_feasibility_jump": False}).items():
        highs.setOptionValue(name, value)
    if start is not None:
        whole = start.copy()
        whole[integer] = start[integer].round()  # with fractions, HiGHS would solve a smaller MIP first
        highs.setSolution(len(whole), np.arange(len(whole), dtype=np.int32), whole)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(must_end())))
    status = run_highs(highs)
    if must_end():
        raise Interrupted
    if status == _Status.kInfeasible:
        return MipResult(None, math.inf)
    if status not in (_Status.kOptimal, _Status.kModelEmpty, _Status.kSolutionLimit):  # the limit is on nodes
        return MipResult(None, -math.inf)
    solution, info = highs.getSolution(), highs.getInfo()
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    bound = info.mip_dual_bound if len(integer) else info.objective_function_value
    return MipResult(np.array(solution.col_value) if found else None, bound)
