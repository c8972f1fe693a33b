"""The LP relaxation of the model, kept warm in HiGHS while bounds and cuts change."""

import math
from collections.abc import Callable

import highspy
import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.cuts import MirCuts
from quayplan.core.solvers.formulation import formulate
from quayplan.core.solvers.linear import Rows, load
from quayplan.core.solvers.problem import Problem

_ITERATIONS_AT_ONCE = 2000  # between two looks at `must_end`
_PERTURBATION = "dual_simplex_cost_perturbation_multiplier"
_Status = highspy.HighsModelStatus


class Interrupted(Exception):
    """The run ended in the middle of an LP."""


class Relaxation:
    """An LP that is solved again and again, each time from its last basis."""

    def __init__(self, problem: Problem, must_end: Callable[[], object]) -> None:
        self.model = model = formulate(problem)
        self.cuts: list[Rows] = []
        self.value = math.inf  # of the last solve, in `Problem.cost_unit`
        self._must_end, self._cutoff = must_end, math.inf
        self._highs = load(model.cost, model.lower, model.upper, model.rows)
        self._highs.changeObjectiveOffset(model.offset)
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_iteration_limit", _ITERATIONS_AT_ONCE)
        self._highs.setOptionValue(_PERTURBATION, 0.0)  # twice as fast, and turned on if the simplex stalls

    def cut_off_at(self, cost: float) -> None:
        """From now on a solution this dear counts as none, and the simplex gives up once it can tell."""
        self._cutoff = cost
        self._highs.setOptionValue("objective_bound", cost)

    def solve(self) -> float:
        """The least cost under the present bounds; inf if there is no solution."""
        reached = -math.inf
        while not self._must_end():
            self._highs.run()
            status, value = self._highs.getModelStatus(), self._highs.getObjectiveValue()
            if status != _Status.kIterationLimit:
                self.value = value if status == _Status.kOptimal and value < self._cutoff else math.inf
                return self.value
            if value == reached:
                self._highs.setOptionValue(_PERTURBATION, 1.0)
                self._highs.setOptionValue("simplex_iteration_limit", 50 * _ITERATIONS_AT_ONCE)
            reached = value
        raise Interrupted

    def point(self) -> Floats:  # (variables,)
        """Every variable of the last solution."""
        return np.array(self._highs.getSolution().col_value)

    def counts(self) -> Floats:  # (periods × resources,)
        """Only the counts of the last solution, which is quicker."""
        return np.array(self._highs.getSolution().col_value[: self.model.counts.size])

    def bound(self, cells: Ints, lower: Floats, upper: Floats) -> None:
        """Set the bounds of some counts, for the next solve."""
        self._highs.changeColsBounds(len(cells), cells.astype(np.int32), lower, upper)

    def price(self, variables: Ints, cost: float) -> None:
        """Set the cost of some variables, for the next solve."""
        self._highs.changeColsCost(len(variables), variables.astype(np.int32), np.full(len(variables), cost))

    def tighten(self, separator: MirCuts, rounds: int) -> None:
        """Add violated cuts and solve again, until none is left."""
        for _round in range(rounds):
            if self.value == math.inf or (cuts := separator.violated(self.point())) is None:
                return
            self.cuts.append(cuts)
            cuts.add_to(self._highs)
            self.solve()
