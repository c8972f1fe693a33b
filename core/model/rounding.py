"""Whole containers for the sheets."""

import numpy as np

from quayplan.core.model.arrays import Floats, Ints

_NOISE = 1e-7


def round_moves(moves: Floats, demand: Ints, *, complete: bool) -> Ints:
    """Round one call's (periods, yards) moves.

    Running totals are rounded, not cells, so that errors never add up: each yard's running total stays
    within one container of the exact one, and a call that is not `complete` shows at least one left.
    """
    running = np.minimum(np.cumsum(moves, axis=0), demand)
    whole = np.floor(running + _NOISE).astype(np.int64)
    before = np.zeros_like(demand)
    for exact, row in zip(running, whole, strict=True):
        np.maximum(row, before, out=row)
        missing = max(0, int(exact.sum() + _NOISE) - int(row.sum()))
        row[np.argsort(row - exact, kind="stable")[:missing]] += 1
        before = row
    if complete:
        whole[-1:] = demand
    elif len(whole) and (whole[-1] == demand).all():  # a part rounded up early has hidden the shortfall
        yard = (demand - running[-1]).argmax()
        whole[:, yard] = np.minimum(whole[:, yard], demand[yard] - 1)
    return np.diff(whole, axis=0, prepend=0)
