"""What is done on each ship in each shift, in the three kinds of move that a foreman counts."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from quayplan.core.cranes.work import Spell, crane_work
from quayplan.core.instance.ships import by_yard_kind
from quayplan.core.model.case import Case
from quayplan.core.model.past import ShipWork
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


def past_spells(plan: Plan, past: Iterable[ShipWork]) -> list[Spell]:
    """What the cranes did on the plan's calls before its re-planning time, as that was last planned."""
    case = plan.case
    namesakes = defaultdict(list)
    for number, call in enumerate(case.calls):
        namesakes[call.vessel, call.voyage].append(number)
    until = case.replan.start if case.replan else datetime.min
    spells = []
    for ship in past:
        for spell in ship.spells:
            start = max(spell.start, plan.periods[0].start)
            end = min(spell.end, until)
            for number in namesakes[ship.call.vessel, ship.call.voyage]:
                if start < end and case.calls[number].arrival < end and start < case.calls[number].departure:
                    spells.append(Spell(spell.crane, number, case.period_at(start), start, end))
    return sorted(spells, key=lambda spell: spell.start)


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
