"""The proof of a plan by berth, which shares plans and bounds with the search through the incumbent."""

import math
import threading
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.solvers.by_berth.evaluate import best_moves
from quayplan.core.solvers.by_berth.exact.model import milp_of
from quayplan.core.solvers.by_berth.formulation import Formulation
from quayplan.core.solvers.by_berth.incumbent import Best, Incumbent
from quayplan.core.solvers.by_berth.problem.limits_kept import allows
from quayplan.core.solvers.linear import Rows
from quayplan.core.solvers.lp import Interrupted
from quayplan.core.solvers.proof import Verdict, prove


class Prover(threading.Thread):
    """Plans rank by unserved containers, and then by cost, so a proof may take several solves.

    1. The least cost with nothing unserved. If that has a solution, it is all.
    2. Otherwise a good plan, with a penalty on what is unserved,
    3. then the fewest unserved,
    4. then the least cost with no more unserved than that.

    Where HiGHS gives up, the thread ends with no proof, and the plans and bounds that it has shared stand.
    """

    def __init__(self, model: Formulation, cuts: list[Rows], incumbent: Incumbent, *, warm: bool) -> None:
        """`warm` says that a search goes on beside it, and supplies the plans."""
        super().__init__(name="quayplan-proof", daemon=True)
        self._model = model
        self._cuts = cuts
        self._incumbent = incumbent
        self._warm = warm
        self._milp = milp_of(model, whole_moves=not warm and model.problem.whole_shifts)
        # Counted in steps, costs are whole numbers, and HiGHS prunes whatever cannot gain a whole step.
        step = model.problem.cost_step
        self._scale = model.problem.cost_unit / step if step else 1000.0
        self.finished = False  # with a proof
        self._least_unserved = 0.0  # containers, once that is proven
        self.error: Exception | None = None
        self.cancelled = threading.Event()

    def run(self) -> None:
        """The thread's work. An error is kept for the run's own thread to raise."""
        try:
            self.finished = self._prove()
        except Interrupted:
            pass
        except Exception as error:
            self.error = error

    def has_proven_the_best(self) -> bool:
        """Whether the proof is complete, and holds for the best plan with its counts truly whole."""
        best = self._incumbent.best
        return self.finished and best is not None and best.rank.unserved < self._least_unserved + NEGLIGIBLE

    def _prove(self) -> bool:
        program = self._model.program
        v = self._model.variables
        unserved = np.isin(np.arange(v.size), v.short).astype(np.float64)
        cost = program.cost * ~v.is_unserved * self._scale
        if self._solve(cost, 0.0, self._raise_bound) < math.inf:
            return True
        self._solve(program.cost, math.inf)
        self._least_unserved = self._solve(unserved, math.inf, self._raise_least_unserved)
        return self._solve(cost, self._least_unserved + NEGLIGIBLE / 10) < math.inf

    def _solve(
        self,
        cost: Floats,
        most_unserved: float,
        on_bound: Callable[[float], None] = lambda _bound: None,
    ) -> float:
        """The least cost; infinity when there is no solution. Raises `Interrupted` if neither is proven."""
        model = self._model
        v = model.variables
        totals = Rows.at_most(np.array([most_unserved]), (np.zeros_like(v.short), v.short, 1.0))
        program = replace(
            model.program, cost=cost, rows=Rows.stacked([model.program.rows, *self._cuts, totals])
        )
        known: Best | None = None
        point: Floats | None = None

        def best_known() -> Floats | None:
            nonlocal known, point
            best = self._incumbent.best
            if best and best is not known and (self._warm or most_unserved):
                known = best
                if best.rank.unserved <= most_unserved:
                    point = model.point(model.counts(best.point), model.moves(best.point))
            return point

        proof = prove(
            replace(self._milp, program=program, constant=0.0),
            self.cancelled.is_set,
            on_bound=on_bound,
            on_solution=self._offer,
            best=best_known,
            bound_only=self._warm,
        )
        if proof.verdict not in (Verdict.OPTIMAL, Verdict.INFEASIBLE):
            raise Interrupted
        return math.inf if proof.point is None else float(cost @ proof.point)

    def _offer(self, solution: Floats) -> None:
        problem = self._model.problem
        best = self._incumbent.best
        counts = self._model.counts(solution)
        no_better = best and best.rank.complete and best.rank.cost <= problem.objective(counts)
        if not no_better and allows(problem, counts):
            self._incumbent.offer(best_moves(self._model, counts, self.cancelled.is_set))

    def _raise_bound(self, bound: float) -> None:
        self._incumbent.raise_bound(
            (bound / self._scale + self._model.offset) * self._model.problem.cost_unit
        )

    def _raise_least_unserved(self, bound: float) -> None:
        if math.isfinite(bound):
            self._incumbent.raise_least_unserved(bound)
