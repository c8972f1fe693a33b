"""The play with a terminal that reacts. docs/studies.md has its rules.

Each shift begins with a call for crews, and is then played in steps of up to an hour. A ship first gets the
plan's own moves, so a week in which nothing goes wrong goes at least as well as planned.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, islice, pairwise

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.project.study_records import StressSettings
from quayplan.core.studies.stress import draws
from quayplan.core.studies.stress.calling import call_crews, whole
from quayplan.core.studies.stress.course import Course, Outcome
from quayplan.core.studies.stress.crews import Crews
from quayplan.core.studies.stress.outlook import Outlook
from quayplan.core.studies.stress.room import AtWork, Luck, Room
from quayplan.core.studies.stress.shifts import PlannedShift, shifts_of
from quayplan.core.studies.stress.ships import BEHIND, Ships

_LONGEST_STEP = 1.0  # hours


def play(course: Course, settings: StressSettings, goes_on: Callable[[float], bool]) -> Outcome | None:
    """All runs, or None once `goes_on`, which is told the fraction done, says no."""
    coming, planned = shifts_of(course), []
    for shift in islice(coming, len(course.case.periods)):
        if not goes_on(0):
            return None
        planned.append(shift)
    ships = Ships(course, Outlook(course, planned), draws.lateness(course.case, settings))
    costs = np.zeros(settings.runs)
    for shift in chain(planned, coming):
        if ships.all_gone:
            break
        ships.begin_shift(shift.end)
        if not ships.unfinished.any():
            ships.look_ahead(shift.end)
            continue
        work = _ShiftWork(shift, ships, settings)
        for step in range(work.steps):
            if not goes_on(min(1.0, shift.number / len(planned))):
                return None
            work.play(step)
        costs += work.crews.extra_cost
    return Outcome(ships.held, ships.counted, ships.waits, costs)


def _steps(shift: PlannedShift) -> Iterator[tuple[int, float]]:
    """The piece of the shift that each step is in, and the time at which it starts."""
    for piece, (start, end) in enumerate(pairwise(shift.edges.tolist())):
        count = max(1, int(np.ceil((end - start) / _LONGEST_STEP - 1e-9)))
        yield from ((piece, start + (end - start) * n / count) for n in range(count))


class _ShiftWork:
    """One shift in all runs."""

    def __init__(self, shift: PlannedShift, ships: Ships, settings: StressSettings) -> None:
        self._shift, self._ships, self._course = shift, ships, shift.course
        self.crews = Crews(shift, settings.runs)
        ships.look_ahead(shift.start)
        call_crews(shift, ships, self.crews)
        self._luck = Luck(shift, self.crews, settings)
        self._pieces, starts = zip(*_steps(shift), strict=True)
        self.steps, self._times = len(starts), np.array([*starts, shift.end])
        planned = [self._course.still_planned(call, self._times) for call in ships.calls.tolist()]
        self._planned = np.stack(planned, axis=1)  # (times, ships, yards) the plan's moves from then on
        self._berths = self._course.berths[ships.calls]

    def play(self, step: int) -> None:
        shift, ships, (start, end) = self._shift, self._ships, self._times[step : step + 2]
        ships.look_ahead(end)
        opens, due = ships.windows()
        who, runs = np.nonzero(ships.unfinished & (opens < end - 1e-9))
        if not len(who):
            return
        left, begins, due = ships.left[who, runs], np.maximum(opens[who, runs], start), due[who, runs]
        total, hours = left.sum(axis=1), (end - begins) * shift.productivity
        behind = total > self._planned[step].sum(axis=1)[who] + BEHIND
        at_work = AtWork(runs, self._berths[who], self._course.crane_limits[ships.calls[who]], hours)
        if behind.any():
            after = np.where(due > shift.end, self._planned[-1].sum(axis=1)[who], 0)
            time = (np.clip(due, end, shift.end) - begins) * shift.productivity
            self._send_help(at_work, np.maximum(total - after, 0) / time, behind, opens, start)
        cranes = self.crews.cranes(self._pieces[step], start, end)
        room = Room(shift, self._luck, cranes, at_work, (end - start) * shift.productivity)

        # Each ship's planned moves and this step's share of its backlog; then the whole backlog; then ahead.
        now, after = (planned.take(who, axis=0) for planned in self._planned[step : step + 2])
        share = (end - begins) / (np.maximum(due, end) - begins)
        wanted = np.maximum(np.minimum(left, now) - after, 0) + np.maximum(left - now, 0) * share[:, None]
        left -= room.serve(np.arange(len(who)), wanted)
        until = np.full(len(who), end)
        last = np.flatnonzero(behind & (due < end))
        possible = total[last] - left[last].sum(axis=1) + room.more_for(last)
        possible = np.minimum(
            possible, shift.yard_bound_pace(ships.left[who[last], runs[last]]) * hours[last]
        )
        for some in (np.flatnonzero(behind), np.flatnonzero(~behind)):
            left[some] -= room.serve(some, left.take(some, axis=0))
        used = np.where(
            left[last].sum(axis=1) > NEGLIGIBLE, 1, total[last] / np.maximum(possible, total[last])
        )
        until[last] -= (end - begins[last]) * (1 - used)
        ships.record(who, runs, left, until)

    def _send_help(self, ships: AtWork, paces: Floats, behind: Bools, opens: Floats, time: float) -> None:
        """Ask for the cranes that would put each ship back on plan by the end of the shift or its stay."""
        added, cranes = (
            self.crews.added,
            np.minimum(paces / self._course.rates[QUAY_CRANE], ships.crane_limits),
        )
        cells: Ints = ships.berths * added.shape[1] + ships.runs
        needed, urgent = (
            np.bincount(cells, value, added.size).reshape(added.shape) for value in (cranes, behind)
        )
        there = self._shift.lineups_from(time)[0, :, None] + added
        wishes = np.maximum(whole(needed) - there, 0) * (urgent > 0)
        if wishes.any():
            at_berth = np.arange(len(added))[:, None] == self._berths
            busy = at_berth.astype(np.float64) @ (self._ships.unfinished & (opens < self._shift.end))
            self.crews.send_help(wishes, busy == 0, time)
