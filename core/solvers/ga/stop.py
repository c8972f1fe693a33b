"""When the GA ends by itself."""

from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.rank import Rank

# A real gain in the shortfall is this many times the share that counts in cost. It must be a share too: over
# a long horizon some container is always won somewhere, and the run would never end.
_SHORTFALL_FACTOR = 10


def idle_generations(history: list[Rank], tuning: Tuning) -> int:
    """How many of the latest generations, taken together, have made no real gain."""
    now, idle = history[-1], 0
    for earlier in reversed(history[:-1]):
        served = earlier.unserved - now.unserved
        if served >= max(NEGLIGIBLE, _SHORTFALL_FACTOR * tuning.least_gain * earlier.unserved):
            break
        if earlier.cost - now.cost > (tuning.least_gain + 1e-10) * earlier.cost:
            break
        idle += 1
    return idle
