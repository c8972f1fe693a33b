"""When the GA ends by itself."""

from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.rank import Rank


def idle_generations(history: list[Rank], tuning: Tuning) -> int:
    """How many of the latest generations, taken together, have made no real gain."""
    idle = 0
    for earlier in reversed(history[:-1]):
        if history[-1] < Rank(earlier.unserved, earlier.cost * (1 - tuning.least_gain)):
            break
        idle += 1
    return idle
