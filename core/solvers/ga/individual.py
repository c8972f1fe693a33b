"""A member of the population."""

from __future__ import annotations

from dataclasses import dataclass

from quayplan.core.model.arrays import Ints
from quayplan.core.solvers.evaluate import best_moves
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.rank import Rank
from quayplan.core.solvers.work import Patch, Work


@dataclass(frozen=True, eq=False)
class Individual:
    """An allocation, work that it can do, and how the two rank."""

    counts: Ints  # (periods, resources) the study's chromosome
    work: Work  # that these counts can do
    rank: Rank

    @staticmethod
    def of(problem: Problem, counts: Ints, work: Work) -> Individual:
        """A member whose work is already known."""
        return Individual(counts, work, Rank(float(work.unserved.sum()), problem.objective(counts)))

    @staticmethod
    def evaluated(problem: Problem, counts: Ints) -> Individual:
        """A member from counts alone, which takes an LP over the whole horizon."""
        return Individual.of(problem, counts, Work.of(problem, best_moves(problem, counts)))

    def patched(self, problem: Problem, patch: Patch) -> Individual:
        """The child that differs from this member in one segment."""
        counts = self.counts.copy()
        counts[patch.periods] = patch.counts.round()
        return Individual.of(problem, counts, self.work.patched(patch))
