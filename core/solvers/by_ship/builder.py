"""A linear program that is put together one family of variables and rows at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.linear import Entries, LinearProgram, Rows

NO_VARIABLE = -1  # may stand in any term, which is then left out
_NO_NUMBERS = np.zeros(0, dtype=np.int64)

Term = tuple[Ints, Floats | float] | Entries
"""A variable and a factor for each row; or rows, variables and factors, where a row has several."""


@dataclass(frozen=True, eq=False)
class _Family:
    name: str
    axes: dict[str, Ints]
    lower: Floats
    upper: Floats
    cost: Floats


class ProgramBuilder:
    """Variables are numbered as they are added."""

    def __init__(self) -> None:
        self.size = 0
        self._families: list[_Family] = []
        self._height = 0
        self._bounds: list[tuple[Floats, Floats | Ints]] = [(np.zeros(0), np.zeros(0))]
        self._entries = [(_NO_NUMBERS, _NO_NUMBERS, np.zeros(0))]
        self._charges: list[tuple[Ints, Floats | float]] = []

    def variables(
        self,
        name: str,
        axes: dict[str, Ints],
        *,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
        cost: ArrayLike = 0.0,
    ) -> Ints:
        """The numbers of new variables, in the shape to which the `axes` broadcast.

        The axes also name them: `moves` with {"c": 2, "k": 0} is called `moves_c3_k1`.
        """
        shape = np.broadcast(*axes.values()).shape
        figures = np.empty((3, *shape))
        figures[0] = lower
        figures[1] = upper
        figures[2] = cost
        family = _Family(name, axes, figures[0].ravel(), figures[1].ravel(), figures[2].ravel())
        self._families.append(family)
        self.size += len(family.cost)
        return np.arange(self.size - len(family.cost), self.size).reshape(shape)

    def charge(self, variables: Ints, cost: Floats | float) -> None:
        """Add to the cost of variables that are there already."""
        self._charges.append((variables, cost))

    def at_most(self, upper: Floats | Ints, *terms: Term) -> None:
        """Rows whose terms add up to no more than `upper`."""
        self.between(np.full(len(upper), -np.inf), upper, *terms)

    def between(self, lower: Floats, upper: Floats | Ints, *terms: Term) -> None:
        """Rows whose terms add up to something from `lower` to `upper`."""
        if not len(upper):
            return
        for term in terms:
            rows = term[0] if len(term) == 3 else np.arange(len(upper))
            variables, factors = term[-2:]
            self._entries.append((rows + self._height, variables, np.full(len(rows), factors, np.float64)))
        self._bounds.append((lower, upper))
        self._height += len(upper)

    def program(self) -> LinearProgram:
        """All that has been added."""
        cost = np.concatenate([family.cost for family in self._families])
        for variables, charge in self._charges:
            np.add.at(cost, variables, charge)
        lower = np.concatenate([family.lower for family in self._families])
        upper = np.concatenate([family.upper for family in self._families])
        least, most = (np.concatenate(parts) for parts in zip(*self._bounds, strict=True))
        row, variable, factor = (np.concatenate(parts) for parts in zip(*self._entries, strict=True))
        kept = (variable != NO_VARIABLE) & (factor != 0)
        return LinearProgram(cost, lower, upper, Rows(least, most, row[kept], variable[kept], factor[kept]))

    def names(self) -> Iterator[str]:
        """Each variable's name. They are made of numbers, since users' own names may hold anything."""
        for family in self._families:
            columns = [axis.ravel().tolist() for axis in np.broadcast_arrays(*family.axes.values())]
            for numbers in zip(*columns, strict=True):
                parts = (f"{letter}{number + 1}" for letter, number in zip(family.axes, numbers, strict=True))
                yield "_".join((family.name, *parts))
