"""Whether a plan's arrays fit its case, which every other check takes for granted."""

from itertools import pairwise

import numpy as np

from quayplan.core.check.ships import period_edges
from quayplan.core.model.plan import Plan, Slot
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import TimeModel, YardKind


def is_well_formed(plan: Plan) -> bool:
    """Whether the counts are whole, the periods and slots in order, and every index within its range."""
    terminal = plan.case.terminal
    calls = plan.case.calls
    periods = plan.periods
    moves = plan.moves
    indices = ((moves.call, len(calls)), (moves.yard, len(terminal.yards)), (moves.slot, len(plan.slots)))
    return bool(
        periods
        and plan.allocation.shape == (len(periods), 2 * len(terminal.berths) + len(terminal.yards))
        and (plan.allocation >= 0).all()
        and (plan.allocation == plan.allocation.round()).all()
        and all(call.berth in terminal.berth_names for call in calls)
        and all(periods[0].start <= call.arrival and call.departure <= periods[-1].end for call in calls)
        and all(a.end == b.start and a.start.time() == a.shift.start for a, b in pairwise(periods))
        and all(a.end <= b.start for a, b in pairwise(plan.slots))
        and all(
            0 <= s.period < len(periods)
            and periods[s.period].start <= s.start < s.end <= periods[s.period].end
            for s in plan.slots
        )
        and moves.containers.ndim == 1
        and all(a.shape == moves.containers.shape and ((a >= 0) & (a < size)).all() for a, size in indices)
        and (moves.containers >= 0).all()
        and all(0 <= bend.call < len(calls) and 0 <= bend.period < len(periods) for bend in plan.bends)
        and (plan.spans is None or _fits_by_ship(plan, plan.spans))
    )


def _fits_by_ship(plan: Plan, spans: Spans) -> bool:
    """Whether each slot is a period, and the spans are in order, apart, and each inside one period."""
    whole = (spans.call, spans.start, spans.end, spans.cranes)
    has_its_shape = (
        all(array.shape == (spans.call.size,) and array.dtype.kind == "i" for array in whole)
        and spans.containers.shape == (spans.call.size, len(YardKind))
        and plan.slots == tuple(Slot(period.start, period.end, t) for t, period in enumerate(plan.periods))
    )
    if not has_its_shape or plan.case.terminal.time_model != TimeModel.CLOCK:
        return False
    edges = np.array(period_edges(plan.case))
    next_call = spans.call[1:] > spans.call[:-1]
    later = (spans.call[1:] == spans.call[:-1]) & (spans.start[1:] >= spans.end[:-1])
    return bool(
        ((spans.call >= 0) & (spans.call < len(plan.case.calls))).all()
        and (next_call | later).all()
        and ((spans.start >= 0) & (spans.start < spans.end) & (spans.end <= edges[-1])).all()
        and (spans.end <= edges[np.searchsorted(edges, spans.start, side="right")]).all()
        and (spans.cranes >= 1).all()
        and (np.isfinite(spans.containers) & (spans.containers >= 0)).all()
    )
