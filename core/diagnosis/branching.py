"""Integer solutions of an LP: by a short depth-first search while it is warm, or by HiGHS."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.linear import LinearProgram
from quayplan.core.solvers.lp import Lp, MustEnd
from quayplan.core.solvers.mip import MipResult, branch_and_bound

INTEGER = 1e-6  # nearer than this to an integer is that integer
_DEAD_ENDS = 20  # effort is counted, not timed, so that results repeat
Bounds = dict[int, tuple[float, float]]  # by variable
Choose = Callable[[Floats], list[int] | None]


def rounded_up(values: Floats) -> Floats:
    """The next integers up, overlooking an LP's rounding errors."""
    return np.ceil(values - INTEGER)


class Brancher:
    """An LP that keeps its bounds, so that a search can branch and come back. Stop raises `Interrupted`."""

    def __init__(self, program: LinearProgram, must_end: MustEnd) -> None:
        self._program, self._must_end = program, must_end
        self.lower, self.upper, self.cost = program.lower.copy(), program.upper.copy(), program.cost.copy()

    @cached_property
    def _lp(self) -> Lp:
        return Lp(self._program, self._must_end, cold=True)

    def bound(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        """Set the bounds of some variables until they are set again."""
        self.lower[columns], self.upper[columns] = lower, upper
        self._lp.bound(columns, lower, upper)

    def price(self, columns: Ints, cost: Floats | float) -> None:
        """Set the costs of some variables."""
        self.cost[columns] = cost
        self._lp.price(self.cost)

    def solve(self) -> Floats | None:
        """The LP's best values, if it has any."""
        return None if self._lp.solve() == math.inf else self._lp.point()

    def solve_integer(self, columns: Ints, gap: float, nodes: int, start: Floats | None = None) -> MipResult:
        """Values with these columns integer, within `gap` of the least cost if `nodes` are enough."""
        program = replace(self._program, cost=self.cost, lower=self.lower, upper=self.upper)
        return branch_and_bound(program, columns, nodes, self._must_end, start, gap)

    def answers(self, choose: Choose, within: Bounds | None = None) -> Iterator[Floats]:
        """Values for which `choose` names no variable. The bounds stay as they are.

        Those that it names are rounded down; failing that, the first is rounded up. `None` is a dead end.
        """
        stack = [within or {}]
        dead_ends = 0
        while stack and dead_ends < _DEAD_ENDS:
            node = stack.pop()
            values = self._solve_within(node)
            chosen = None if values is None else choose(values)
            if values is None or chosen is None:
                dead_ends += 1
            elif not chosen:
                yield values
            else:
                now = {v: node.get(v, (self.lower[v], self.upper[v])) for v in chosen}
                stack.append(node | {chosen[0]: (math.ceil(values[chosen[0]]), now[chosen[0]][1])})
                stack.append(node | {v: (now[v][0], math.floor(values[v])) for v in chosen})

    def _solve_within(self, bounds: Bounds) -> Floats | None:
        columns = np.array(list(bounds), dtype=np.int64)
        before = self.lower[columns], self.upper[columns]
        self.bound(columns, *np.array(list(bounds.values()), dtype=np.float64).reshape(-1, 2).T.copy())
        values = self.solve()
        self.bound(columns, *before)
        return values
