"""When the GA ends by itself."""

from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.solvers.rank import Rank

# A real gain in what is unserved is this many times the share that counts in cost. It must be a share
# too: over a long horizon some container is always won somewhere, and the run would never end.
_UNSERVED_FACTOR = 10


def idle_generations(history: list[Rank], least_gain: float, shift_cost: float) -> int:
    """How many of the latest generations, taken together, have made no real gain.

    `least_gain` is a share of the shift cost, so that a high price on changes does not end a re-plan early.
    """
    idle = 0
    for earlier in reversed(history[:-1]):
        now = history[-1]
        if earlier.unserved - now.unserved >= max(
            NEGLIGIBLE, _UNSERVED_FACTOR * least_gain * earlier.unserved
        ):
            break
        if earlier.cost - now.cost > (least_gain + 1e-10) * shift_cost:
            break
        idle += 1
    return idle
