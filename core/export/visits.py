"""What is done on each ship in each shift, in the three kinds of move that a foreman counts."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from quayplan.core.cranes.work import crane_work
from quayplan.core.instance.ships import by_yard_kind
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan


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
    case = plan.case
    starts = [period.start for period in plan.periods]
    quay = {name: place for place, name in enumerate(case.terminal.berth_names)}
    visits: list[list[Visit]] = [[] for _start in starts]
    for p, call in sorted(enumerate(case.calls), key=lambda item: (quay[item[1].berth], item[1].arrival)):
        moved = _moves_by_kind(plan, p)
        left = call.containers - int(case.done[p].sum())
        for t in range(case.period_at(call.arrival), bisect_left(starts, call.departure)):
            if left or call.uncounted or is_over(case, t) or crane_work(plan).stint(p, t):
                discharge, other, load = moved.get(t, (0, 0, 0))
                left -= discharge + load + other
                visits[t].append(Visit(p, discharge, load, other, left))
    return visits


def is_over(case: Case, period: int) -> bool:
    """Whether the period ended before the re-planning time, so that the plan has no moves for it."""
    return case.replan is not None and case.periods[period].end <= case.replan.start


def _moves_by_kind(plan: Plan, call: int) -> dict[int, list[int]]:
    """Discharge, other moves and load by period, which add up to the call's own figures.

    A ship's containers are laid out in a row twice: by the kind of yard, and by the kind of move, each in the
    order of work. So a yard that holds several kinds of move gives its discharge before its load.
    """
    case = plan.case
    ship = case.calls[call]
    work = plan.work[call]
    in_yards = by_yard_kind(case, case.containers[call])
    of_moves = np.array([ship.discharge, ship.restow, ship.load]) if ship.yards is None else in_yards
    yard_starts = (np.cumsum(in_yards) - in_yards)[:, None]
    move_ends = np.cumsum(of_moves)
    so_far = by_yard_kind(case, np.cumsum(np.vstack([case.done[call], work.moves]), axis=0))
    overlaps = np.minimum(yard_starts + so_far[:, :, None], move_ends) - np.maximum(
        yard_starts, move_ends - of_moves
    )
    made = np.diff(overlaps.clip(min=0).sum(axis=1), axis=0).astype(np.int64)
    return dict(zip(work.periods, made.tolist(), strict=True))
