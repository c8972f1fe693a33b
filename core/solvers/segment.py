"""A segment: some variables solved alone, with all others held where a plan has them.

It is cut from the whole program's rows, so a rule that reaches over its edge, such as a ship's pace in the
shift before, comes along as a constant. No rule needs to know about segments.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.solvers.linear import LinearProgram, Rows

_NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class Segment:
    """`program` has the `free` variables alone, numbered from 0 in their order."""

    free: Ints
    program: LinearProgram

    @staticmethod
    def of(whole: LinearProgram, point: Floats, is_free: Bools) -> Segment:
        """Rows with no free variable are left out, whether `point` keeps them or not."""
        free = np.flatnonzero(is_free)
        rows = whole.rows.touching(free)
        inside = is_free[rows.column]
        held = rows.sums(rows.value * point[rows.column] * ~inside)
        column = np.searchsorted(free, rows.column[inside])
        rows = Rows(rows.lower - held, rows.upper - held, rows.row[inside], column, rows.value[inside])
        return Segment(free, LinearProgram(whole.cost[free], whole.lower[free], whole.upper[free], rows))

    def own(self, variables: Ints) -> Ints:
        """The segment's number for each of the whole's variables; -1 for those that are held."""
        number = np.searchsorted(self.free, variables)
        return np.where(np.append(self.free, -2)[number] == variables, number, -1)

    def reduced(self) -> LinearProgram:
        """The program with fewer rows, while no bound is widened. HiGHS takes time for each, at every solve.

        A row with one variable becomes a bound, and one that the bounds already keep is dropped.
        """
        program = self.program
        rows, lower, upper = program.rows, program.lower.copy(), program.upper.copy()
        single = np.bincount(rows.row, minlength=len(rows.lower)) == 1
        row, column, value = (entries[single[rows.row]] for entries in (rows.row, rows.column, rows.value))
        ends = rows.lower[row] / value, rows.upper[row] / value
        np.maximum.at(lower, column, np.minimum(*ends))
        np.minimum.at(upper, column, np.maximum(*ends))
        crossed = (lower > upper) & (lower < upper + 1e-4)  # by rounding errors alone
        lower[crossed] = upper[crossed] = np.clip(upper, program.lower, program.upper)[crossed]
        ends = rows.value * lower[rows.column], rows.value * upper[rows.column]
        least, most = rows.sums(np.minimum(*ends)), rows.sums(np.maximum(*ends))
        needed = ~single & ((least < rows.lower - _NOISE) | (most > rows.upper + _NOISE))
        return replace(program, lower=lower, upper=upper, rows=rows.only(needed))
