"""Integer solutions of an LP: by a short depth-first search while it is warm, or by HiGHS if it is small."""

import math
from collections.abc import Callable, Iterator

import highspy
import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.linear import LinearProgram, Rows
from quayplan.core.solvers.options import ShouldStop

INTEGER = 1e-6  # nearer than this to an integer is that integer
_DEAD_ENDS, _NODES = 20, 300  # effort is counted, not timed, so that results repeat
Bounds = dict[int, tuple[float, float]]  # by variable
Choose = Callable[[Floats], list[int] | None]


def rounded_up(values: Floats) -> Floats:
    """The next integers up, overlooking an LP's rounding errors."""
    return np.ceil(values - INTEGER)


class Programme:
    """An LP in HiGHS that remembers its bounds, so that a search can branch and come back."""

    def __init__(
        self, cost: Floats, lower: Floats, upper: Floats, rows: Rows, should_stop: ShouldStop
    ) -> None:
        self.lower, self.upper, self.should_stop = lower, upper, should_stop
        self.highs = LinearProgram(cost, lower, upper, rows).load()

    def bound(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        """Set the bounds of some variables until they are set again."""
        self.lower[columns], self.upper[columns] = lower, upper
        self.highs.changeColsBounds(len(columns), columns, lower, upper)

    def solve(self) -> Floats | None:
        """The LP's best values; `None` if it has none, or after Stop."""
        if self.should_stop():
            return None
        self.highs.run()
        solved = self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return np.array(self.highs.getSolution().col_value) if solved else None

    def solve_integer(self, columns: Ints, gap: float) -> tuple[Floats | None, bool]:
        """Values with these columns integer, within `gap` of the least cost; and whether none can exist."""
        highs = self.highs
        highs.changeColsIntegrality(len(columns), columns, np.ones(len(columns), dtype=np.uint8))
        highs.setOptionValue("mip_abs_gap", gap)
        highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)  # here it costs more than it saves
        highs.setOptionValue("mip_max_nodes", _NODES)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(self.should_stop()))
        return self.solve(), highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible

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
