"""HiGHS's branch and bound, on a thread of its own, sharing plans and its bounds through the incumbent."""

import math
import threading
from typing import Any

import highspy
import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.solvers.by_berth.evaluate import best_moves
from quayplan.core.solvers.by_berth.incumbent import Best, Incumbent
from quayplan.core.solvers.by_berth.problem.limits_kept import allows
from quayplan.core.solvers.by_berth.run import Run
from quayplan.core.solvers.lp import Interrupted, SolverFault

_Status = highspy.HighsModelStatus
_UNBENT = NEGLIGIBLE_BEND - 1e-3
# Where the GA supplies the plans, HiGHS's time is better spent on the bound.
_BOUND_ONLY = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
}


class Proof(threading.Thread):
    """Plans rank by unserved containers, then bent ones, then cost, so a proof may take several solves.

    1. The least cost with nothing unserved or bent. If that has a solution, it is all.
    2. Otherwise a good plan, with penalties on both,
    3. then the fewest unserved,
    4. then the fewest bent with no more unserved than that,
    5. then the least cost with no more of either.
    """

    def __init__(
        self, run: Run, highs: highspy.Highs, variables: Ints, incumbent: Incumbent, *, warm: bool
    ) -> None:
        super().__init__(name="quayplan-proof")
        self._run, self._model, self._highs, self._variables = run, run.model, highs, variables
        self._incumbent, self._warm = incumbent, warm
        self._column = np.argsort(variables).astype(np.int32)  # of each of the model's variables
        self._given: Best | None = None  # the best plan that HiGHS knows of
        self._most = (0.0, _UNBENT)  # unserved and bent
        self._bounds: str | None = None  # what the present solve's bound says something of
        # Counted in steps, costs are whole numbers, and HiGHS prunes whatever cannot gain a whole step.
        self._scale = run.problem.cost_unit / run.problem.cost_step if run.problem.cost_step else 1000.0
        self._first_total = highs.getNumRow()
        for family in (run.model.variables.short, run.model.variables.bends):
            highs.addRow(-math.inf, math.inf, len(family), self._column[family], np.ones(len(family)))
        self.finished = False  # with a proof
        self.error: Exception | None = None
        self.cancelled = threading.Event()
        highs.cbMipImprovingSolution.subscribe(self._take_solution)
        highs.cbMipInterrupt.subscribe(self._take_bound)
        if warm:
            highs.cbMipUserSolution.subscribe(self._give_solution)
            for name, value in _BOUND_ONLY.items():
                highs.setOptionValue(name, value)

    def run(self) -> None:
        """The thread's work. An error is kept for the run's own thread to raise."""
        try:
            self._prove()
            self.finished = True
        except Interrupted:
            pass
        except Exception as error:
            self.error = error

    def _prove(self) -> None:
        program, v = self._model.program, self._model.variables
        unserved, bent = (
            np.isin(np.arange(v.size), family).astype(np.float64) for family in (v.short, v.bends)
        )
        cost = program.cost * ~v.is_penalised * self._scale
        if self._solve(cost, 0.0, _UNBENT, "cost") < math.inf:
            return
        self._solve(program.cost, math.inf, math.inf)
        most_unserved = self._solve(unserved, math.inf, math.inf, "unserved") + NEGLIGIBLE / 10
        least_bent = self._solve(bent, most_unserved, math.inf) if len(v.bends) else 0.0
        if self._solve(cost, most_unserved, max(least_bent + NEGLIGIBLE / 2, _UNBENT)) == math.inf:
            raise SolverFault("HiGHS lost a solution that it had found.")

    def _solve(
        self, cost: Floats, most_unserved: float, most_bent: float, bounds: str | None = None
    ) -> float:
        """The least cost; inf when there is no solution."""
        highs = self._highs
        self._most, self._given, self._bounds = (most_unserved, most_bent), None, bounds
        highs.changeColsCost(len(cost), self._column, cost)
        for row, most in enumerate(self._most, self._first_total):
            highs.changeRowBounds(row, -math.inf, most)
        highs.setOptionValue("time_limit", max(self._run.seconds_left, 0.0))
        if (point := self._new_solution()) is not None:
            highs.setSolution(len(point), np.arange(len(point), dtype=np.int32), point)
        highs.run()
        status = highs.getModelStatus()
        if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
            return math.inf
        if status not in (_Status.kOptimal, _Status.kTimeLimit, _Status.kInterrupt):
            raise SolverFault(f"HiGHS ended with: {highs.modelStatusToString(status)}.")
        if highs.getSolution().value_valid:
            self._offer(np.array(highs.getSolution().col_value))
        self._raise_bound(highs.getInfo().mip_dual_bound)
        if status != _Status.kOptimal:
            raise Interrupted
        return highs.getObjectiveValue()

    def _new_solution(self) -> Floats | None:
        """The incumbent as a solution, if HiGHS has not had it and may use it."""
        best = self._incumbent.best
        if not (self._warm or self._most[0]) or best is None or best is self._given:
            return None
        self._given = best
        if best.rank.unserved > self._most[0] or best.rank.bent > self._most[1]:
            return None
        return self._model.point(self._model.decisions(best.point), self._model.moves(best.point))[
            self._variables
        ]

    def _give_solution(self, event: Any) -> None:
        if (point := self._new_solution()) is not None:
            event.data_in.setSolution(point)

    def _take_solution(self, event: Any) -> None:
        self._offer(np.array(event.data_out.mip_solution))

    def _offer(self, solution: Floats) -> None:
        problem, best = self._model.problem, self._incumbent.best
        decisions = self._model.decisions(solution[self._column])
        no_better = best and best.rank.flawless and best.rank.cost <= problem.objective(decisions.counts)
        if no_better or not allows(problem, decisions):
            return
        try:
            point = best_moves(self._model, decisions, self.cancelled.is_set)
        except Interrupted:
            return
        if self._incumbent.offer(point):
            self._given = self._incumbent.best

    def _take_bound(self, event: Any) -> None:
        self._raise_bound(event.data_out.mip_dual_bound)
        event.interrupt(self.cancelled.is_set())

    def _raise_bound(self, bound: float) -> None:
        if self._bounds == "cost":
            self._incumbent.raise_bound(
                (bound / self._scale + self._model.offset) * self._model.problem.cost_unit
            )
        elif self._bounds == "unserved" and math.isfinite(bound):
            self._incumbent.raise_least_unserved(bound)
