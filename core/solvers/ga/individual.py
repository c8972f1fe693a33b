"""A member of the population."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.evaluate import best_moves
from quayplan.core.solvers.problem import Problem
from quayplan.core.solvers.rank import Rank


@dataclass(frozen=True, eq=False)
class Patch:
    """New counts and work for one stretch of periods."""

    periods: slice
    counts: Floats  # (periods of the stretch, resources)
    visits: Ints
    moves: Floats  # (visits, yards)
    calls: Ints
    more_unserved: Floats  # (calls, yards)


@dataclass(frozen=True, eq=False)
class Work:
    """When each container is moved. Knowing it lets one stretch of time be planned again alone."""

    moves: Floats  # (visits, yards)
    unserved: Floats  # (calls, yards)

    def patched(self, patch: Patch) -> Work:
        moves, unserved = self.moves.copy(), self.unserved.copy()
        moves[patch.visits] = patch.moves
        unserved[patch.calls] = without_noise(unserved[patch.calls] + patch.more_unserved)
        return Work(moves, unserved)

    def takes(self, patch: Patch) -> bool:
        """False when another patch has already served the containers that this one would."""
        return bool((self.unserved[patch.calls] + patch.more_unserved > -1e-6).all())


@dataclass(frozen=True, eq=False)
class Individual:
    counts: Ints  # (periods, resources) the study's chromosome
    work: Work  # that these counts can do
    rank: Rank

    @staticmethod
    def of(problem: Problem, counts: Ints, work: Work) -> Individual:
        return Individual(counts, work, Rank(float(work.unserved.sum()), problem.objective(counts)))

    @staticmethod
    def evaluated(problem: Problem, counts: Ints) -> Individual:
        lines, (visit_call, _slot) = best_moves(problem, counts), problem.visits
        moves, unserved = np.zeros((len(visit_call), problem.demand.shape[1])), problem.demand.copy()
        visit = np.searchsorted(visit_call, lines.call) + lines.slot - problem.call_first[lines.call]
        moves[visit, lines.yard] = lines.containers
        np.subtract.at(unserved, (lines.call, lines.yard), lines.containers)
        return Individual.of(problem, counts, Work(moves, without_noise(unserved)))

    def patched(self, problem: Problem, patch: Patch) -> Individual:
        counts = self.counts.copy()
        counts[patch.periods] = patch.counts.round()
        return Individual.of(problem, counts, self.work.patched(patch))


def without_noise(containers: Floats) -> Floats:
    return np.where(containers > 1e-6, containers, 0.0)
