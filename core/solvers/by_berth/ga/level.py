"""The two levels at which the GA works: the quay, with all yards as one, and then the whole terminal."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.solvers.by_berth.formulation import Formulation, formulate
from quayplan.core.solvers.by_berth.ga.tuning import Tuning
from quayplan.core.solvers.by_berth.problem.variants import at_the_quay
from quayplan.core.solvers.by_berth.rough_plans import over_yards
from quayplan.core.solvers.linear import LinearProgram, Rows
from quayplan.core.solvers.rank import Rank

# Small costs, in `Problem.cost_unit`, that choose among plans of equal cost.
_LATE = 4e-3  # a quay crane's shift of moves, made at the end of a stay in place of its start
_UNIT = 1e-4  # each one manned, even from the roster
_JITTER = 0.15  # of these, at random: the simplex is slow among ties


@dataclass(frozen=True, eq=False)
class Individual:
    """A member of a population: the study's chromosome, with the moves that its counts can make."""

    point: Floats  # (variables of its level,)
    rank: Rank


@dataclass(frozen=True, eq=False)
class Level:
    """A model, and what the operators need to know of each variable."""

    model: Formulation
    tuning: Tuning
    is_quay: bool  # then only quay cranes are integer
    cuts: tuple[Rows, ...] = ()

    @staticmethod
    def quay(whole: Formulation, tuning: Tuning) -> Level:
        """The quay level of a model."""
        return Level(formulate(at_the_quay(whole.problem)), tuning, is_quay=True)

    def __reduce__(self) -> tuple[type[Level], tuple[Formulation, Tuning, bool, tuple[Rows, ...]]]:
        return Level, (self.model, self.tuning, self.is_quay, self.cuts)

    def individual(self, point: Floats) -> Individual:
        """A point, ranked."""
        return Individual(point, self.model.rank(point))

    @cached_property
    def program(self) -> LinearProgram:
        """The model's, with the cuts, and with the small costs that break ties."""
        model = self.model
        v = self.model.variables
        problem = self.model.problem
        hours = np.bincount(problem.slot_period, problem.slot_hours).max(initial=1.0)
        per_move = _LATE / (problem.rate[problem.layout.quay_crane(0)] * hours)
        jitter = _JITTER * np.random.default_rng(0).random(v.size)
        ties = per_move * (model.lateness + jitter)
        ties[v.counts] = _UNIT * (1 + jitter[v.counts])
        rows = Rows.stacked([model.program.rows, *self.cuts]) if self.cuts else model.program.rows
        return replace(model.program, cost=model.program.cost + ties, rows=rows)

    @cached_property
    def integer(self) -> Bools:  # (variables,)
        """Which variables must be integer at this level."""
        return self.model.kind == QUAY_CRANE if self.is_quay else self.model.kind >= 0

    @cached_property
    def berth(self) -> Ints:  # (variables,)
        """The berth that a count or a move belongs to; -1 for the others."""
        problem = self.model.problem
        v = self.model.variables
        layout = self.model.problem.layout
        berth = np.append(problem.call_berth, -1)[v.call]
        berths = np.arange(layout.berths)
        for resource in layout.at_berth(berths):
            berth[v.counts[:, resource]] = berths
        return berth

    @cached_property
    def yard(self) -> Ints:  # (variables,)
        """The yard that a count or a move belongs to; -1 for the others."""
        v = self.model.variables
        layout = self.model.problem.layout
        yard = np.full(v.size + 1, -1)
        for family in (v.moves, v.unserved, v.counts[:, layout.yard_cranes]):
            yard[family] = np.arange(layout.yards)
        return yard[:-1]

    def taken_from(self, other: Formulation, point: Floats) -> Floats:  # (variables,)
        """The other level's point here: the same quay cranes and moves, and the rest in fractions."""
        problem = self.model.problem
        quay_cranes = self.model.problem.layout.quay_cranes
        moves = over_yards(problem, other.moves(point).sum(axis=1))
        counts = np.maximum(problem.units_for(moves), problem.lower)
        counts[:, quay_cranes] = other.counts(point)[:, quay_cranes]
        return self.model.point(counts, moves)
