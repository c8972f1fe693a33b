"""The ships of all runs: when each gets its berth, what it has left, and how long it is held."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.studies.stress.planned_work import PlannedWork

LONGEST_HOLD = 48.0  # hours, after which a ship sails with its work undone
BEHIND = 2 * NEGLIGIBLE  # containers: what a complete plan may leave is no backlog
SOONEST = 1.0  # hours in which the terminal tries to finish a ship that is due or overdue


@dataclass(frozen=True, eq=False)
class TimeStep:
    """A part of a shift, and the ships that are worked in it.

    Each array has an *entry* for each ship at work in each run, in order of ship.
    """

    start: float
    end: float
    piece: int  # of the shift
    productivity: float
    ships: Ints  # where it stands in `Ships.calls`
    runs: Ints
    calls: Ints
    berths: Ints
    turns: list[slice]  # the entries of each ship, from the first to leave by the schedule to the last
    begins: Floats  # when work on it can begin: the step's start, or later
    due: Floats  # when its work is due to end
    left: Floats  # (yards, entries) containers at the start
    planned_from_start: Floats  # (yards, entries) the plan's moves from the step's start on
    planned_from_end: Floats
    planned_after_shift: Floats  # in all yards together
    profile: Ints  # its cranes in a plan by ship
    behind: Bools  # it has more left than was planned
    was_behind: Bools  # now or in any earlier step

    @property
    def hours(self) -> float:
        """The step's productive hours."""
        return (self.end - self.start) * self.productivity

    @property
    def ship_hours(self) -> Floats:
        """The productive hours for which each ship can be worked."""
        return (self.end - self.begins) * self.productivity


class Ships:
    """A ship keeps its berth and its turn there.

    The terminal learns how late a ship is when it is due. Until then, `slips` holds only what is known.
    """

    def __init__(self, work: PlannedWork, lateness: Floats, *, keep_their_stay: bool) -> None:
        """A ship that keeps its stay is due to leave as much later as it berths. Any other is due on time."""
        self._work = work
        self._lateness = lateness
        self._keep_their_stay = keep_their_stay
        runs = lateness.shape[1]
        replan = work.case.replan
        now = work.hours(replan.start) if replan else -np.inf
        self._alongside = work.arrivals <= now
        # (calls,) those that count in the results
        self.counted = work.has_work & (work.departures > now) if keep_their_stay else work.has_work
        self.slips = np.zeros_like(lateness)  # (calls, runs) hours by which it berths after its arrival time
        self.held = np.zeros_like(lateness)  # hours beyond the time when it was due, so far
        self.was_behind = np.zeros(lateness.shape, dtype=np.bool_)  # in any step so far
        self._has_work = np.repeat(self.counted[:, None], runs, axis=1)
        self._settled = np.zeros_like(self._has_work)  # its berthing time is final
        self._expected = np.argsort(work.arrivals, kind="stable").tolist()
        self._ahead: dict[int, list[tuple[int, float]]] = {}  # see `_ships_ahead`
        self.calls: Ints = np.zeros(0, dtype=np.int64)  # (ships,) those that this shift may see in any run
        self.left = np.zeros((work.layout.yards, 0, runs))  # (yards, ships, runs) containers

    @property
    def all_gone(self) -> bool:
        """Whether every run has ended."""
        return not self._expected and not self._has_work.any() and bool(self._settled.all())

    @property
    def waits(self) -> Floats:  # (calls, runs)
        """Hours from each ship's real arrival to its berthing."""
        return self.slips - self._lateness

    @property
    def unfinished(self) -> Bools:  # (ships, runs)
        """Where a ship has work left."""
        return self._has_work[self.calls]

    @property
    def settled(self) -> Bools:  # (ships, runs)
        """Where it is known for certain when a ship berths."""
        return self._settled[self.calls]

    @property
    def opens(self) -> Floats:  # (ships, runs)
        """When work on each ship can begin, as far as is known."""
        return self._work.opens[self.calls, None] + self.slips[self.calls]

    @property
    def due(self) -> Floats:  # (ships, runs)
        """When work on each ship is due to end, as far as is known."""
        return self._work.closes[self.calls, None] + self._extension(self.calls)

    def _extension(self, calls: Ints | int) -> Floats:
        """The hours by which a ship is due later than the schedule says."""
        return self.slips[calls] * self._keep_their_stay

    def begin_shift(self, end: float) -> None:
        """Take in the ships that may berth before `end`, and drop those that are finished in every run."""
        work = self._work
        staying = (self.unfinished | ~self.settled).any(axis=1)
        for call in self.calls[~staying].tolist():
            del self._ahead[call]
        is_due = np.minimum(work.arrivals, work.opens)[self._expected] < end
        new = self._not_queued(np.array(self._expected, dtype=np.int64)[is_due].tolist(), end)
        for call in new.tolist():
            self._expected.remove(call)
        demand = work.instance.demand[new] * self.counted[new, None]
        new_left = demand.T[:, :, None].repeat(self.left.shape[2], axis=2)
        self.calls = np.append(self.calls[staying], new)
        self.left = np.ascontiguousarray(np.concatenate((self.left[:, staying], new_left), axis=1))

    def _not_queued(self, calls: list[int], end: float) -> Ints:
        """Less those whose berth is taken until `end` in every run. An overloaded berth has hundreds."""
        queued: set[int] = set()
        for call in calls:
            if call not in self._ahead:
                self._ahead[call] = self._ships_ahead(call)
            if any(
                other in queued or self._work.closes[other] + self._extension(other).min() >= end
                for other, _hours in self._ahead[call]
            ):
                queued.add(call)
            else:
                self._wait_for_those_ahead(call)
        return np.array([call for call in calls if call not in queued], dtype=np.int64)

    def _ships_ahead(self, call: int) -> list[tuple[int, float]]:
        """Those that it follows directly at its berth, each with the free hours between the two."""
        work = self._work
        before = work.before(call) & ~self._alongside[call]
        if not self._keep_their_stay:  # then only work can make a ship leave late
            before &= work.has_work
        if before.any():
            last = int(np.where(before, work.arrivals, -np.inf).argmax())
            before &= ~work.before(last)
        return [(other, work.free_hours(other, call)) for other in np.flatnonzero(before).tolist()]

    def _wait_for_those_ahead(self, call: int) -> None:
        for other, free_hours in self._ahead[call]:
            leaves_late = self._extension(other) + self.held[other]
            np.maximum(self.slips[call], leaves_late - free_hours, out=self.slips[call])

    def look_ahead(self, until: float) -> None:
        """Bring `slips` up to date for the time before `until`. A ship whose berth is taken waits it out."""
        work = self._work
        for call in self.calls[~self.settled.all(axis=1)].tolist():
            slips = self.slips[call]
            is_known = min(work.arrivals[call], work.opens[call]) < until
            if is_known:
                np.maximum(slips, self._lateness[call], out=slips)
            self._wait_for_those_ahead(call)
            berth_is_free = np.ones(len(slips), dtype=np.bool_)
            for other, _hours in self._ahead[call]:
                berth_is_free &= self._settled[other] & ~self._has_work[other]
            if self.counted[call]:
                np.maximum(slips, until - work.opens[call], out=slips, where=~berth_is_free)
            self._settled[call] = berth_is_free & is_known

    def left_of(self, ships: Ints, runs: Ints) -> Floats:  # (yards, entries)
        """The work that some ships have left, each in one run."""
        return self.left.reshape(len(self.left), -1).take(ships * self.left.shape[2] + runs, axis=1)

    def record(self, step: TimeStep, left: Floats, until: Floats) -> None:
        """The ships of a step were worked `until` these times, and have this much left."""
        held = np.maximum(until - step.due, 0)
        goes_on = (left.sum(axis=0) > NEGLIGIBLE) & (held < LONGEST_HOLD)
        entries = step.ships * self.left.shape[2] + step.runs
        for in_yard, now in zip(self.left.reshape(len(left), -1), left * goes_on, strict=True):
            in_yard[entries] = now  # a yard at a time is several times as quick
        self.held[step.calls, step.runs] = held
        self.was_behind[step.calls, step.runs] = step.was_behind
        self._has_work[step.calls, step.runs] = goes_on

    def send_off(self, ship: int, runs: Bools, held: Floats) -> None:
        """In some runs a ship is finished by other means than the shift's crews, so many hours late."""
        call = self.calls[ship]
        self.left[:, ship, runs] = 0
        self.held[call, runs] = held[runs]
        self._has_work[call, runs] = False
