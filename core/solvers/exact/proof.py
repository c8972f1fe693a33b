"""HiGHS's branch and bound, on a thread of its own, sharing plans and its bound through the incumbent."""

import math
import threading
from typing import Any

import highspy
import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.solvers.evaluate import best_moves, rank_of
from quayplan.core.solvers.formulation import Formulation
from quayplan.core.solvers.incumbent import Incumbent
from quayplan.core.solvers.relaxation import Interrupted
from quayplan.core.solvers.run import Run
from quayplan.core.solvers.work import Work

_Status = highspy.HighsModelStatus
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
    """Plans rank by unserved containers first, so a proof may take several solves.

    1. The least cost with nothing unserved. If that has a solution, it is all.
    2. Otherwise a good plan, with a penalty on what is unserved,
    3. then the fewest unserved,
    4. then the least cost with no more unserved than that.
    """

    def __init__(
        self,
        run: Run,
        model: Formulation,
        highs: highspy.Highs,
        variables: Ints,
        incumbent: Incumbent,
        *,
        warm: bool,
    ) -> None:
        super().__init__(name="quayplan-proof")
        self._run, self._model, self._highs, self._variables = run, model, highs, variables
        self._incumbent, self._warm = incumbent, warm
        self._column = np.argsort(variables).astype(np.int32)  # of each of the model's variables
        self._given: Ints | None = None  # the best allocation that HiGHS knows of
        self._most_unserved = 0.0
        # Counted in steps, costs are whole numbers, and HiGHS prunes whatever cannot gain a whole step.
        self._scale = model.problem.cost_unit / model.problem.cost_step if model.problem.cost_step else 1000.0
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
        model = self._model
        unserved = np.zeros(len(model.cost))
        unserved[model.short] = 1
        cost = model.cost * (1 - unserved)
        if self._solve(cost * self._scale, 0.0):
            return
        self._solve(model.cost, math.inf)
        self._solve(unserved, math.inf)
        fewest, short = self._highs.getObjectiveValue(), self._column[model.short]
        self._highs.addRow(0, fewest + NEGLIGIBLE / 10, len(short), short, np.ones(len(short)))
        self._solve(cost, math.inf)

    def _solve(self, cost: Floats, most_unserved: float) -> bool:
        """True when solved, and False when there is no solution."""
        highs, short = self._highs, self._column[self._model.short]
        self._most_unserved, self._given = most_unserved, None
        highs.changeColsCost(len(cost), self._column, cost)
        highs.changeColsBounds(len(short), short, np.zeros(len(short)), np.full(len(short), most_unserved))
        highs.setOptionValue("time_limit", max(self._run.seconds_left, 0.0))
        if (point := self._news()) is not None:
            highs.setSolution(len(point), np.arange(len(point), dtype=np.int32), point)
        highs.run()
        status = highs.getModelStatus()
        if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible) and not most_unserved:
            return False
        if highs.getSolution().value_valid:
            self._offer(np.array(highs.getSolution().col_value))
        self._raise_bound(highs.getInfo().mip_dual_bound)
        if status != _Status.kOptimal:
            raise Interrupted
        return True

    def _news(self) -> Floats | None:
        """The incumbent as a solution, if HiGHS has not had it and may use it."""
        best = self._incumbent.best
        if not (self._warm or self._most_unserved) or best is None or best[0] is self._given:
            return None
        self._given = best[0]
        if best[1].unserved > self._most_unserved:
            return None
        work = Work.of(self._model.problem, best_moves(self._model.problem, best[0]))
        return self._model.point(best[0], work.moves, work.unserved)[self._variables]

    def _give_solution(self, event: Any) -> None:
        if (point := self._news()) is not None:
            event.data_in.setSolution(point)

    def _take_solution(self, event: Any) -> None:
        self._offer(np.array(event.data_out.mip_solution))

    def _offer(self, solution: Floats) -> None:
        problem, best = self._model.problem, self._incumbent.best
        counts = solution[self._column[self._model.counts]].round().astype(np.int64)
        if not problem.allows(counts) or (
            best and best[1].complete and best[1].cost <= problem.objective(counts)
        ):
            return
        if self._incumbent.offer(counts, rank_of(problem, counts)):
            self._given = counts

    def _take_bound(self, event: Any) -> None:
        self._raise_bound(event.data_out.mip_dual_bound)
        event.interrupt(self.cancelled.is_set())

    def _raise_bound(self, bound: float) -> None:
        if not self._most_unserved and math.isfinite(bound):
            self._incumbent.raise_bound(
                (bound / self._scale + self._model.offset) * self._model.problem.cost_unit
            )
