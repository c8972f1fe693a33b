"""An LP that is kept warm in HiGHS while bounds and cuts change, and that can be interrupted."""

import math
from collections.abc import Callable

import highspy
import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.linear import LinearProgram, Rows
from quayplan.core.tolerances import ROUNDING

MustEnd = Callable[[], object]
_Status = highspy.HighsModelStatus
_NONE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible, _Status.kObjectiveBound)
_ITERATIONS_AT_ONCE = 1500  # between two looks at `must_end`
# Together these halve the time on our LPs, which are small, well scaled, and solved again and again.
_QUICK: dict[str, str | float] = {
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
    "dual_simplex_cost_perturbation_multiplier": 0.0,
    "simplex_iteration_limit": _ITERATIONS_AT_ONCE,
}


class Interrupted(Exception):
    """The run ended in the middle of an LP."""


class SolverFault(ArithmeticError):
    """HiGHS gave up on a program, or found no solution where there is one."""


def run_highs(highs: highspy.Highs) -> highspy.HighsModelStatus:
    """Run HiGHS, and say how it ended.

    A thread keeps the count of threads with which it first ran HiGHS, and another count fails before anything
    is solved. Whoever calls our API may have done so, and then we take the count that there is.
    """
    if highs.run() == highspy.HighsStatus.kError and highs.getModelStatus() == _Status.kNotset:
        highs.setOptionValue("threads", 0)
        highs.run()
    return highs.getModelStatus()


class Lp:
    """With a `cutoff`, a solution that dear counts as none, and the simplex gives up once it can tell."""

    def __init__(
        self, program: LinearProgram, must_end: MustEnd, cutoff: float = math.inf, *, cold: bool = False
    ) -> None:
        """`cold` is for a program with many ties among its costs."""
        self.program = program
        self.lower = program.lower.copy()  # the bounds as they are now
        self.upper = program.upper.copy()
        self.value = math.inf  # of the last solve
        self._must_end = must_end
        self._cutoff = cutoff
        self._highs = program.load()
        for name, value in _QUICK.items():
            self._highs.setOptionValue(name, value)
        self._highs.setOptionValue("objective_bound", cutoff)
        if cold:
            self._highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", 1.0)

    def solve(self) -> float:
        """The least cost under the present bounds; inf if there is no solution."""
        highs = self._highs
        reached = -math.inf  # the objective at the last look
        careful = False  # after one failure, it tries again from scratch with scaling
        while not self._must_end():
            status = run_highs(highs)
            value = highs.getObjectiveValue()
            if status in (_Status.kOptimal, _Status.kModelEmpty, *_NONE):
                self.value = value if status not in _NONE and value < self._cutoff else math.inf
                return self.value
            if status != _Status.kIterationLimit:
                if careful:
                    raise SolverFault(f"HiGHS ended with: {highs.modelStatusToString(status)}.")
                careful = True
                highs.clearSolver()
                highs.setOptionValue("simplex_scale_strategy", 2)
            if careful or value - reached < ROUNDING * (abs(value) + 1):  # it stalls
                highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", 1.0)
                highs.setOptionValue(
                    "simplex_iteration_limit", 2 * highs.getOptionValue("simplex_iteration_limit")[1]
                )
            reached = value
        raise Interrupted

    def point(self) -> Floats:  # (variables,)
        """The last solution."""
        return np.array(self._highs.getSolution().col_value)

    def optimum(self) -> Floats:  # (variables,)
        """Solve a program that is known to have a solution."""
        if self.solve() == math.inf:
            raise SolverFault("HiGHS found no solution of an LP that has one.")
        return self.point()

    def bound(self, variables: Ints, lower: Floats, upper: Floats) -> None:
        """Set the bounds of some variables."""
        self.lower[variables] = lower
        self.upper[variables] = upper
        self._highs.changeColsBounds(len(variables), variables.astype(np.int32), lower, upper)

    def price(self, cost: Floats) -> None:
        """Set the cost of every variable."""
        self._highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)

    def add(self, rows: Rows) -> None:
        """Append rows."""
        rows.add_to(self._highs)
