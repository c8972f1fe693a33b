"""What each ship needs of a shift that is about to begin, as far as the terminal knows then."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints, ranges
from quayplan.core.studies.stress.planned_shift import PlannedShift
from quayplan.core.studies.stress.planned_work import PlannedWork, sums
from quayplan.core.studies.stress.ships import BEHIND, SOONEST, Ships
from quayplan.core.tolerances import ROUNDING, WHOLE

_WORTH_A_CALL = 0.5  # of a shift: for a ship that is there for less, only work that cannot wait is manned
_AN_INSTANT = 1e-6  # hours: the least time that a ship is given, so that a pace can be worked out


def whole(units: Floats | float) -> Ints:
    """Rounded up, but not for a rounding error."""
    return np.ceil(units - WHOLE).astype(np.int64)


@dataclass(frozen=True, eq=False)
class _Curves:
    """Running totals of one call's moves, at each edge of the plan's pieces."""

    planned: Floats
    possible: Floats


class Outlook:
    """What the crews that are already planned could do for a ship, if it needed all of their spare time."""

    def __init__(self, work: PlannedWork, shifts: Sequence[PlannedShift]) -> None:
        self._work = work
        self.shifts = shifts
        self._edges = np.concatenate([*(shift.edges[:-1] for shift in shifts), [shifts[-1].end]])
        self._hours = np.concatenate([shift.hours for shift in shifts])  # (pieces,) productive
        self._cranes = np.vstack([shift.cranes_within_call() for shift in shifts])  # (pieces, berths)
        landward = np.concatenate(
            [shift.hours * shift.landward_pace(work.layout.by_kind(shift.counts)) for shift in shifts]
        )

        # The plan's moves, with an entry for each piece of each span.
        first = np.searchsorted(self._edges, work.span_starts - ROUNDING)
        spans, self._pieces = ranges(first, np.searchsorted(self._edges, work.span_ends - ROUNDING))
        paces = work.span_moves.sum(axis=1) / (work.span_ends - work.span_starts)
        self._moves = paces[spans] * np.diff(self._edges)[self._pieces]
        self._calls = work.span_calls[spans]

        by_berth = np.zeros_like(self._cranes)
        np.add.at(by_berth, (self._pieces, work.berths[self._calls]), self._moves)
        # (pieces, berths) the moves that vehicles and yard cranes have left after those of the other berths
        self._landward = (landward - by_berth.sum(axis=1))[:, None] + by_berth
        self._curves: dict[int, _Curves] = {}

    def turn_to(self, calls: Ints) -> None:
        """Choose the ships that the other methods speak of."""
        self._curves = {call: self._curves.get(call) or self._curves_of(call) for call in calls.tolist()}

    def planned_from(self, times: Floats) -> Floats:  # (ships, runs)
        """The plan's moves for each ship from a time on."""
        ships = zip(times, self._curves.values(), strict=True)
        return np.array([own.planned[-1] - np.interp(row, self._edges, own.planned) for row, own in ships])

    def possible_by(self, times: Floats) -> Floats:  # (ships, runs)
        """A running total of the moves that the planned crews could make for each ship."""
        ships = zip(times, self._curves.values(), strict=True)
        return np.array([np.interp(row, self._edges, own.possible) for row, own in ships])

    def _curves_of(self, call: int) -> _Curves:
        """The other ships keep their planned moves, but for those that must wait for this one's berth."""
        work = self._work
        berth = work.berths[call]
        is_beside = (work.berths == berth) & (work.opens < work.closes[call])
        is_beside[call] = False
        beside = is_beside[self._calls]
        own = self._calls == call

        count = len(self._hours)
        planned = sums(self._pieces[own], self._moves[own], count)
        their_moves = sums(self._pieces[beside], self._moves[beside], count)
        their_hours = sums(
            self._pieces[beside], self._moves[beside] / work.crane_rates[self._calls[beside]], count
        )
        crane_hours = np.minimum(
            self._cranes[:, berth] * self._hours - their_hours, work.crane_limits[call] * self._hours
        )
        room = np.minimum(crane_hours * work.crane_rates[call], self._landward[:, berth] - their_moves)
        return _Curves(np.append(0, planned.cumsum()), np.append(0, np.maximum(room, planned).cumsum()))


class Need:
    """The paces at which the ships must be worked in a shift. Arrays are (ships, runs)."""

    def __init__(self, shift: PlannedShift, ships: Ships, outlook: Outlook) -> None:
        work = shift.work
        outlook.turn_to(ships.calls)
        self._shift = shift
        self.berths = work.berths[ships.calls]  # (ships,)
        self.crane_rates = work.crane_rates[ships.calls, None]
        self.left = ships.left.sum(axis=0)

        # Each ship is worked from `start` to `end` in this shift.
        start = np.maximum(ships.opens, shift.start)
        planned = outlook.planned_from(start)
        self.there = ships.unfinished & (start < shift.end)
        self.behind = self.there & (self.left > planned + BEHIND)
        due = np.where(self.behind, np.maximum(ships.due, start + SOONEST), ships.due)
        self.is_due = due <= shift.end
        end = np.maximum(np.minimum(due, shift.end), start + _AN_INSTANT)
        self._start = start
        self._end = end
        hours = (end - start) * shift.productivity
        self.planned_pace = np.minimum(planned - outlook.planned_from(end), self.left) / hours * self.there

        # What the planned crews could move for it in this shift, and after it until the ship is due.
        so_far = outlook.possible_by(start)
        possible_now = outlook.possible_by(end) - so_far
        possible = outlook.possible_by(due) - so_far
        possible_later = possible - possible_now
        self.possible_pace = possible_now / hours
        self.short = self.behind & (self.left > possible + BEHIND)

        # What crews that are called for later shifts could add to that.
        fastest = self._fastest_pace(ships)
        called_later = np.maximum(fastest * (due - end) * shift.productivity - possible_later, 0)
        is_brief = end - start < _WORTH_A_CALL * (shift.end - shift.start)
        catching_up = possible_now + np.maximum(self.left - possible - called_later * is_brief, 0)
        keeping_up = possible_now * np.minimum(self.left / np.maximum(possible, ROUNDING), 1)

        self.most_pace = np.minimum(fastest, self.left / hours) * self.there  # that is of any use
        self.pace = np.minimum(np.where(self.short, catching_up, keeping_up) / hours, self.most_pace)
        cannot_wait = np.maximum(self.left - possible_later - called_later, 0)
        self.least_pace = cannot_wait / hours * self.there

        # Only ships that are there can overlap. Where a queue has built up, they are few of all the ships.
        self._present = np.argsort(~self.there, axis=0, kind="stable")[: self.there.sum(axis=0).max()]
        starts = np.take_along_axis(start, self._present, axis=0)
        ends = np.take_along_axis(end, self._present, axis=0)
        together = np.minimum(ends[:, None], ends) - np.maximum(starts[:, None], starts)
        self._overlap = np.maximum(together, 0) / (ends - starts)[:, None]  # (present, present, runs)

    def _fastest_pace(self, ships: Ships) -> Floats:
        """With all the crews that the limits allow."""
        shift = self._shift
        cranes = np.minimum(shift.work.crane_limits[ships.calls], shift.quay.most_at[self.berths])
        in_yards = shift.yard_bound_pace(ships.left.reshape(len(ships.left), -1)).reshape(self.left.shape)
        alone = np.minimum(cranes[:, None] * self.crane_rates, in_yards)
        return np.minimum(alone, shift.landward_pace(shift.available))

    def with_the_others(self, figures: Floats, *, at_its_berth: bool = False) -> Floats:
        """The sum of a figure over the ships that are there, averaged over the time that each is worked."""
        overlap = self._overlap
        if at_its_berth:
            berths = self.berths[self._present]
            overlap = overlap * (berths[:, None] == berths)
        present = np.einsum("sur,ur->sr", overlap, np.take_along_axis(figures, self._present, axis=0))
        totals = np.zeros_like(figures)
        np.put_along_axis(totals, self._present, present, axis=0)
        return totals

    def while_worked(self, by_piece: Floats | Ints) -> Floats:
        """The average of a figure (pieces, ships) over the time that each ship is worked."""
        edges = self._shift.edges
        running = np.pad(by_piece * np.diff(edges)[:, None], ((1, 0), (0, 0))).cumsum(axis=0)
        totals = [
            np.interp(end, edges, own) - np.interp(start, edges, own)
            for own, start, end in zip(running.T, self._start, self._end, strict=True)
        ]
        return np.array(totals) / (self._end - self._start)
