"""What is done on each ship in each shift, in the three kinds of move that a foreman counts."""

from bisect import bisect_left
from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.split import apportion, split_over_yards
from quayplan.core.model.terminal import YardKind


@dataclass(frozen=True)
class Visit:
    """A call in one period of its stay."""

    call: int
    discharge: int
    load: int
    other: int
    left: int  # at the end of the period

    @property
    def moves(self) -> int:
        """Of all three kinds."""
        return self.discharge + self.load + self.other


def visits_by_period(plan: Plan) -> list[list[Visit]]:
    """For each period, the calls alongside that are not yet finished, in order along the quay."""
    case, starts = plan.case, [period.start for period in plan.periods]
    quay = {name: place for place, name in enumerate(case.terminal.berth_names)}
    visits: list[list[Visit]] = [[] for _start in starts]
    for p, call in sorted(enumerate(case.calls), key=lambda item: (quay[item[1].berth], item[1].arrival)):
        moved, left = _moves_by_kind(plan, p), call.containers - int(case.done[p].sum())
        for t in range(case.period_at(call.arrival), bisect_left(starts, call.departure)):
            if left or call.uncounted or is_over(case, t):
                discharge, load, other = moved.get(t, (0, 0, 0))
                left -= discharge + load + other
                visits[t].append(Visit(p, discharge, load, other, left))
    return visits


def is_over(case: Case, period: int) -> bool:
    """Whether the period ended before the re-planning time, so that the plan has no moves for it."""
    return case.replan is not None and case.periods[period].end <= case.replan.start


def _moves_by_kind(plan: Plan, p: int) -> dict[int, list[int]]:
    """Discharge, load and other moves by period, rounded so that they add up to the call's own figures."""
    mix, work = _mix(plan.case, p), plan.work[p]
    moves = np.vstack([plan.case.done[p], work.moves])
    totals = np.rint(plan.case.containers[p] @ mix).astype(np.int64)
    given, rows = np.zeros(3, dtype=np.int64), []
    for count, so_far in zip(moves.sum(axis=1).tolist(), np.cumsum(moves @ mix, axis=0), strict=True):
        room = np.maximum(totals - given, 0)
        parts = np.minimum(apportion(count, np.clip(so_far - given, 0, room).tolist()), room)
        parts += apportion(count - int(parts.sum()), (room - parts).tolist())
        given += parts
        rows.append(parts.tolist())
    return dict(zip(work.periods, rows[1:], strict=True))


def _mix(case: Case, p: int) -> Floats:  # (yards, 3)
    """The shares of discharge, load and other moves in a call's containers for each yard.

    An InOut yard may hold all three. Where the schedule itself gives the yards, it counts as other moves.
    """
    call, terminal = case.calls[p], case.terminal
    if call.yards is not None:
        kinds = (YardKind.IN, YardKind.OUT, YardKind.INOUT)
        return np.array([[yard.kind == kind for kind in kinds] for yard in terminal.yards], dtype=np.float64)
    totals = np.array([call.discharge, call.load, call.restow])
    alone = (replace(call, discharge=d, load=n, restow=r) for d, n, r in np.diag(totals).tolist())
    parts = np.array([split_over_yards(part, terminal) for part in alone], dtype=np.float64).T
    parts += 1e-9 * totals  # rounding may give the whole call a container where none of its parts has one
    mix = parts / np.maximum(parts.sum(axis=1, keepdims=True), 1e-30)
    return mix * totals / np.maximum(case.containers[p] @ mix, 1e-30)
