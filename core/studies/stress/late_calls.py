"""The policy of a terminal that has only its orders and its news, and follows no plan. The replay uses it.

It works one run. Nothing that it decides before a shift depends on a ship that has not come yet.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE, YARD_CRANE
from quayplan.core.model.schedule import Call
from quayplan.core.studies.stress.capacity import QuayCranes, SpareCapacity
from quayplan.core.studies.stress.gang_pool import GangPool
from quayplan.core.studies.stress.need import Outlook, whole
from quayplan.core.studies.stress.planned_shift import PlannedShift
from quayplan.core.studies.stress.planned_work import HOUR
from quayplan.core.studies.stress.policies import Gangs, Policy
from quayplan.core.studies.stress.ships import SOONEST, Ships, TimeStep

_NOT_WORTH_A_CALL = 1 / 6  # hours of one crane's work


@dataclass(frozen=True)
class News:
    """What the terminal has been told when a shift is about to begin."""

    # The calls that it expects, each with its index among those that really come, if it does come.
    expected: Sequence[tuple[int | None, Call]]
    ordered_until: datetime  # the shifts that start before this have been ordered


@dataclass(frozen=True)
class _Ship:
    """A ship as the terminal expects it. Times are on the simulator's clock."""

    opens: float
    closes: float
    left: float  # containers
    crane_rate: float
    most_cranes: float


class CallingLate(Policy):
    """Crews are called only for work that those who are ordered cannot do before the ships are due."""

    keeps_stays = True
    shares_crews = True
    longest_step = 1.0
    goes_by_news = True

    def __init__(self, news: Callable[[datetime], News]) -> None:
        """`news` is asked with the start of each shift."""
        self._news = news

    def man_shift(self, shift: PlannedShift, ships: Ships, outlook: Outlook, gangs: Gangs) -> Ints:
        """Find the least extra pace in all ordered shifts that finishes the expected ships in time.

        This shift gets only as much of it as the later ones cannot make up for.
        """
        work = shift.work
        news = self._news(work.case.periods[0].start + shift.start * HOUR)
        later = outlook.shifts[shift.number + 1 :]
        later = [each for each in later if each.start < work.hours(news.ordered_until)]
        expected = sorted(_expected_ships(shift, ships, news), key=lambda ship: ship.closes)

        def short(now: float, afterwards: float) -> float:
            manned = [(shift, _crews(shift, now)), *((each, _crews(each, afterwards)) for each in later)]
            return _left_undone(expected, manned)

        crews = _crews(shift, 0)
        unavoidable = _NOT_WORTH_A_CALL * work.rates[QUAY_CRANE]
        if short(0, 0) > unavoidable:
            paces = np.arange(0, (shift.available * work.rates).max() + work.rates.min(), work.rates.min())
            unavoidable += short(paces[-1], paces[-1])
            level = paces[bisect_left(paces, True, key=lambda pace: short(pace, pace) <= unavoidable)]
            paces = paces[paces <= level]
            pace = paces[bisect_left(paces, True, key=lambda pace: short(pace, level) <= unavoidable)]
            crews = _crews(shift, pace)
        gangs.present = crews[QUAY_CRANE, None]
        return crews[:, None]

    def place_cranes(self, shift: PlannedShift, step: TimeStep, gangs: Gangs) -> QuayCranes:
        """First for the work that cannot wait, then for an even pace, and the rest to whoever sails first."""
        assert isinstance(gangs, GangPool)
        crane_moves = shift.work.crane_rates[step.calls] * step.ship_hours
        left = step.left.sum(axis=0)
        of_any_use = whole(left / crane_moves)
        even = whole(left * _share_of_stay(step) / crane_moves)
        later_hours = np.maximum(step.due - step.end, 0) * step.productivity
        most_cranes = np.minimum(shift.work.crane_limits[step.calls], shift.quay.most_at[step.berths])
        cannot_wait = left - most_cranes * shift.work.crane_rates[step.calls] * later_hours
        urgent = np.maximum(whole(cannot_wait / crane_moves), even * (step.due <= shift.end))
        staying = np.minimum(gangs.on_ships(step), of_any_use)
        return gangs.dealt(step, [urgent, even, staying, of_any_use])

    def share_out(self, step: TimeStep, capacity: SpareCapacity) -> Floats:
        """Each ship's even pace, and then whatever it has left. Each time, the first to leave goes first."""
        left = step.left.copy()
        for share in (_share_of_stay(step), np.ones(len(step.calls))):
            for entries in step.turns:
                left[:, entries] -= capacity.serve(left[:, entries] * share[entries], entries)
        return left

    def end_step(self, shift: PlannedShift, ships: Ships, time: float) -> None:
        """They are held, and worked on."""


def _share_of_stay(step: TimeStep) -> Floats:  # (entries,)
    """The step's part of the time that each ship has left."""
    return (step.end - step.begins) / (np.maximum(step.due, step.end) - step.begins)


def _expected_ships(shift: PlannedShift, ships: Ships, news: News) -> Iterator[_Ship]:
    """Those that have come, with what they have left, and the others as the news has them.

    The terminal knows which ships sail in this shift. It expects any other to stay for as long as the news
    says, and one that is overdue to berth at once.
    """
    work = shift.work
    case = work.case
    has_come = work.arrivals <= shift.start
    stays = {}
    for index, call in news.expected:
        opens, closes = map(work.hours, case.terminal.working_window(call.arrival, call.departure))
        arrival = work.hours(call.arrival)
        if index is not None and has_come[index]:
            stays[index] = closes - arrival
        elif opens < closes and work.hours(call.departure) > shift.start:
            overdue = max(shift.start - arrival, 0)
            yield _ship(shift, call, opens + overdue, closes + overdue, call.containers)
    for ship in np.flatnonzero(has_come[ships.calls] & ships.unfinished[:, 0]).tolist():
        index = ships.calls[ship]
        due = ships.due[ship, 0]
        if due > shift.end and index in stays:
            due = max(work.arrivals[index] + ships.slips[index, 0] + stays[index], shift.end)
        opens = max(ships.opens[ship, 0], shift.start)
        yield _ship(shift, case.calls[index], opens, max(due, opens + SOONEST), ships.left[:, ship].sum())


def _ship(shift: PlannedShift, call: Call, opens: float, closes: float, left: float) -> _Ship:
    case = shift.work.case
    limit = case.crane_limit(call)
    at_berth = shift.quay.most_at[case.terminal.berth_names.index(call.berth)]
    most_cranes = min(math.inf if limit is None else limit, at_berth)
    return _Ship(float(opens), float(closes), float(left), case.crane_rate(call), float(most_cranes))


def _crews(shift: PlannedShift, extra_pace: float) -> Ints:  # (kinds,)
    """The ordered crews, and as many more of each kind as it takes to work so much faster than they can."""
    crews = shift.paid
    if extra_pace:
        rates = shift.work.rates
        pace = min(crews[QUAY_CRANE] * rates[QUAY_CRANE], shift.landward_pace(crews)) + extra_pace
        units = pace / rates
        units[YARD_CRANE] += shift.landside.sum()
        crews = np.maximum(crews, whole(units))
    return np.minimum(crews, shift.available)


def _left_undone(ships: Sequence[_Ship], manned: Sequence[tuple[PlannedShift, Ints]]) -> float:
    """The containers that the ships would sail without, if these shifts had these crews.

    `ships` are in order of departure, and are served in that order once each has what cannot wait. After the
    last of the shifts, each ship has all the cranes that it can take.
    """
    left = [ship.left for ship in ships]
    times = {time for ship in ships for time in (ship.opens, ship.closes)}

    def cannot_wait(number: int, time: float, productivity: float) -> float:
        ship = ships[number]
        hours = max(ship.closes - max(time, ship.opens), 0) * productivity
        return max(left[number] - hours * ship.most_cranes * ship.crane_rate, 0)

    for shift, crews in manned:
        edges = sorted({shift.start, shift.end, *(time for time in times if shift.start < time < shift.end)})
        for start, end in pairwise(edges):
            hours = (end - start) * shift.productivity
            gang_hours = crews[QUAY_CRANE] * hours
            landward_moves = shift.landward_pace(crews) * hours
            room = {
                number: ship.most_cranes * ship.crane_rate * hours
                for number, ship in enumerate(ships)
                if ship.opens <= start and end <= ship.closes
            }
            for is_urgent in (True, False):
                for number in room:
                    wanted = cannot_wait(number, end, shift.productivity) if is_urgent else left[number]
                    moves = min(wanted, room[number], gang_hours * ships[number].crane_rate, landward_moves)
                    left[number] -= moves
                    room[number] -= moves
                    gang_hours -= moves / ships[number].crane_rate
                    landward_moves -= moves
    last = manned[-1][0]
    return sum(cannot_wait(number, last.end, last.productivity) for number in range(len(ships)))
