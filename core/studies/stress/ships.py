"""The ships of all runs: when each gets its berth, what it has left, and how long it is held."""

from __future__ import annotations

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.studies.stress.course import Course
from quayplan.core.studies.stress.outlook import Outlook

LONGEST_HOLD = 48.0  # hours, after which a ship sails with its work undone
BEHIND = 2 * NEGLIGIBLE  # containers: what a complete plan may leave is no backlog


class Ships:
    """A ship keeps its berth, its turn there and its length of stay, which counts from when it berths.

    The terminal learns how late a ship is when it is due. Until then, `slips` holds only what is known.
    """

    def __init__(self, course: Course, outlook: Outlook, lateness: Floats) -> None:
        self._course, self._outlook, self._lateness = course, outlook, lateness
        replan = course.case.replan
        now = course.hours(replan.start) if replan else -np.inf
        self._come = course.arrivals <= now
        self.counted = course.has_work & (course.departures > now)
        self.slips = np.zeros_like(lateness)  # (calls, runs) hours by which it berths after its arrival time
        self.held = np.zeros_like(lateness)  # hours beyond its stay, so far
        self._worked = np.repeat(self.counted[:, None], lateness.shape[1], axis=1)  # it still has work
        self._settled = np.zeros_like(self._worked)  # its berthing time is final
        self._expected = np.argsort(course.arrivals, kind="stable").tolist()
        self._ahead: dict[int, list[tuple[int, float]]] = {}
        self._curves: dict[int, tuple[Floats, Floats, Floats]] = {}
        self.calls: Ints = np.zeros(0, dtype=np.int64)  # (ships,) those in play in this shift, by arrival
        self.left = np.zeros((course.layout.yards, 0, lateness.shape[1]))  # (yards, ships, runs)

    @property
    def all_gone(self) -> bool:
        """Whether every run has ended."""
        return not self._expected and not self._worked.any() and bool(self._settled.all())

    @property
    def waits(self) -> Floats:  # (calls, runs)
        """Hours from each ship's real arrival to its berthing."""
        return self.slips - self._lateness

    @property
    def unfinished(self) -> Bools:  # (ships, runs)
        """Where a ship in play has work left."""
        return self._worked[self.calls]

    def windows(self) -> tuple[Floats, Floats]:  # (ships, runs)
        """When work on each ship in play can begin, and when it is due to end, as far as is known."""
        slips = self.slips[self.calls]
        return self._course.opens[self.calls, None] + slips, self._course.closes[self.calls, None] + slips

    def planned_from(self, times: Floats) -> Floats:  # (ships, runs)
        """The plan's moves for each ship from a time on."""
        curves = (self._curves[call] for call in self.calls.tolist())
        rows = [
            made[-1] - np.interp(row, edges, made)
            for row, (edges, made, _most) in zip(times, curves, strict=True)
        ]
        return np.array(rows)

    def possible_by(self, times: Floats) -> Floats:  # (ships, runs)
        """A running total of the moves that the planned crews could make for each ship."""
        curves = (self._curves[call] for call in self.calls.tolist())
        return np.array(
            [np.interp(row, edges, most) for row, (edges, _made, most) in zip(times, curves, strict=True)]
        )

    def begin_shift(self, end: float) -> None:
        """Take in the ships that may berth before `end`, and drop those that are finished in every run."""
        course = self._course
        staying = (self.unfinished | ~self._settled[self.calls]).any(axis=1)
        for call in self.calls[~staying].tolist():
            del self._curves[call], self._ahead[call]
        due = np.minimum(course.arrivals, course.opens)[self._expected] < end
        new = self._not_queued(np.array(self._expected, dtype=np.int64)[due].tolist(), end)
        for call in new.tolist():
            self._expected.remove(call)
            self._curves[call] = self._outlook.curves(call)
        work = (course.demand[new] * self.counted[new, None]).T[:, :, None].repeat(self.left.shape[2], axis=2)
        self.calls = np.append(self.calls[staying], new)
        self.left = np.ascontiguousarray(np.concatenate((self.left[:, staying], work), axis=1))

    def _not_queued(self, due: list[int], end: float) -> Ints:
        """Less those whose berth is taken until `end` in every run. An overloaded berth has hundreds."""
        queued: set[int] = set()
        for call in due:
            if call not in self._ahead:
                self._ahead[call] = self._ships_ahead(call)
            if any(
                other in queued or self._course.closes[other] + self.slips[other].min() >= end
                for other, _hours in self._ahead[call]
            ):
                queued.add(call)
            else:
                self._wait_for_those_ahead(call)
        return np.array([call for call in due if call not in queued], dtype=np.int64)

    def _ships_ahead(self, call: int) -> list[tuple[int, float]]:
        """Those that it follows directly at its berth, each with the hours between the two."""
        course = self._course
        before = course.before(call) & ~self._come[call]
        if before.any():
            before &= ~course.before(int(np.where(before, course.arrivals, -np.inf).argmax()))
        return [(other, course.free_hours(other, call)) for other in np.flatnonzero(before).tolist()]

    def _wait_for_those_ahead(self, call: int) -> None:
        for other, hours in self._ahead[call]:
            np.maximum(self.slips[call], self.slips[other] + self.held[other] - hours, out=self.slips[call])

    def look_ahead(self, until: float) -> None:
        """Bring `slips` up to date for the time before `until`. A ship whose berth is taken waits it out."""
        course = self._course
        for call in self.calls[~self._settled[self.calls].all(axis=1)].tolist():
            known = min(course.arrivals[call], course.opens[call]) < until
            slips, free = self.slips[call], np.ones(self.slips.shape[1], dtype=np.bool_)
            if known:
                np.maximum(slips, self._lateness[call], out=slips)
            self._wait_for_those_ahead(call)
            for other, _hours in self._ahead[call]:
                free &= self._settled[other] & ~self._worked[other]
            if self.counted[call]:
                np.maximum(slips, until - course.opens[call], out=slips, where=~free)
            self._settled[call] = free & known

    def left_of(self, ships: Ints, runs: Ints) -> Floats:  # (yards, ships)
        """The work that some ships have left, each in one run."""
        return self.left.reshape(len(self.left), -1).take(ships * self.left.shape[2] + runs, axis=1)

    def record(self, ships: Ints, runs: Ints, left: Floats, until: Floats) -> None:
        """Some ships, each in one run, were worked `until` these times, and have this much left."""
        calls = self.calls[ships]
        held = np.maximum(until - self._course.closes[calls] - self.slips[calls, runs], 0)
        goes_on = (left.sum(axis=0) > NEGLIGIBLE) & (held < LONGEST_HOLD)
        self.left[:, ships, runs] = left * goes_on
        self.held[calls, runs], self._worked[calls, runs] = held, goes_on
