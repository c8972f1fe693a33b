"""Taking back units that rounding has added, and that a remedy can do without."""

import numpy as np

from quayplan.core.diagnosis.branching import Brancher
from quayplan.core.diagnosis.segment_model import SegmentModel
from quayplan.core.model.arrays import Bools, Floats

BENT = 0.05  # containers: so much more of a bend is an LP's noise
_TRIES = 60


def least_bent(model: SegmentModel, lp: Brancher, counts: Floats) -> float | None:
    """By how much the rules are bent with no more than these counts; `None` if they are too few."""
    lower, upper = lp.lower[model.n], lp.upper[model.n]
    lp.bound(model.n, lower, counts)
    values = lp.solve()
    lp.bound(model.n, lower, upper)
    return None if values is None else float(values[model.bends].sum())


def take_back(
    model: SegmentModel, lp: Brancher, counts: Floats, held: Bools, tried: Bools, bent: float
) -> Floats:
    """Lower the `tried` counts towards the given plan's, the dearest first, and bend the rules no more.

    The `held` counts may not rise to make up for it. They are left in `lp` as upper bounds.
    """
    counts, lower = counts.copy(), lp.lower[model.n]
    lp.bound(model.n[held], lower[held], counts[held])
    least = np.maximum(model.old, lower)
    waiting = sorted(np.flatnonzero(tried & (counts > least)).tolist(), key=lambda c: model.pay[c])
    for _try in range(_TRIES):
        if not waiting:
            break
        cell = waiting[-1:]
        lp.bound(model.n[cell], lower[cell], counts[cell] - 1)
        fits = (values := lp.solve()) is not None and values[model.bends].sum() <= bent + BENT
        counts[cell] -= fits
        lp.bound(model.n[cell], lower[cell], counts[cell])
        if not fits or counts[cell] <= least[cell]:
            waiting.pop()
    return counts
