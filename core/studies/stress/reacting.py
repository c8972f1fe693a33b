"""The play with a terminal that reacts. docs/studies.md has its rules.

Each shift begins with a call for crews, and is then played in steps of up to two hours. A ship first gets the
plan's own moves, so a week in which nothing goes wrong goes at least as well as planned.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, islice, pairwise

import numpy as np

from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.project.study_records import StressSettings
from quayplan.core.studies.stress import draws
from quayplan.core.studies.stress.calling import SOONEST, call_crews, whole
from quayplan.core.studies.stress.course import Course, Outcome, sums
from quayplan.core.studies.stress.crews import Crews
from quayplan.core.studies.stress.outlook import Outlook
from quayplan.core.studies.stress.room import AtWork, Luck, Room
from quayplan.core.studies.stress.shifts import PlannedShift, shifts_of
from quayplan.core.studies.stress.ships import BEHIND, Ships

_LONGEST_STEP = 2.0  # hours
_AFTER_A_HANDOVER = 0.5  # hours, after which one that had to wait is looked at again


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
        if end - start > 2 * _AFTER_A_HANDOVER and any(one.time == start for one in shift.handovers):
            yield piece, start
            start += _AFTER_A_HANDOVER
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
        self._planned = np.stack(planned, axis=2)  # (times, yards, ships) the plan's moves from then on
        self._berths = self._course.berths[ships.calls]

    def play(self, step: int) -> None:
        shift, ships, (start, end) = self._shift, self._ships, self._times[step : step + 2]
        ships.look_ahead(end)
        opens, due = ships.windows()
        who, runs = np.nonzero(ships.unfinished & (opens < end - 1e-9))
        if not len(who):
            return
        left, begins, due = ships.left_of(who, runs), np.maximum(opens[who, runs], start), due[who, runs]
        total, hours = left.sum(axis=0), (end - begins) * shift.productivity
        behind = total > self._planned[step].sum(axis=0)[who] + BEHIND
        at_work = AtWork(runs, self._berths[who], self._course.crane_limits[ships.calls[who]], hours)
        if shift.handovers:  # a ship that is behind keeps its last crane, and one that is due keeps them all
            needed, cranes_kept = (
                np.zeros_like(self.crews.added),
                np.where(due < start + SOONEST, MAX_UNITS, 1),
            )
            np.maximum.at(needed, (at_work.berths[behind], runs[behind]), cranes_kept[behind])
            self.crews.finish_first(needed, start)
        if behind.any():
            later = np.where(due > shift.end, self._planned[-1].sum(axis=0)[who], 0)
            time = (np.minimum(np.maximum(due, begins + SOONEST), shift.end) - begins) * shift.productivity
            self._send_help(at_work, np.maximum(total - later, 0) / time, behind, opens, start)
        cranes = self.crews.cranes(self._pieces[step], start, end)
        room = Room(shift, self._luck, cranes, at_work, (end - start) * shift.productivity)
        last = np.flatnonzero(behind & (due < end))  # for these it matters when in the step they finish
        most = np.minimum(shift.yard_bound_pace(left[:, last]) * hours[last], room.most_for(last))

        # First each ship's planned moves and this step's share of its backlog, then whatever it has left.
        now, after = self._planned[step : step + 2].take(who, axis=2)
        on_plan, share = np.minimum(left, now), (end - begins) / (np.maximum(due, end) - begins)
        left -= room.serve(np.maximum(on_plan - after, 0) + (left - on_plan) * share)
        left -= room.serve(left)

        unused = (1 - total[last] / np.maximum(most, total[last])) * (left[:, last].sum(axis=0) <= NEGLIGIBLE)
        until = np.full(len(who), end)
        until[last] -= (end - begins[last]) * unused
        ships.record(who, runs, left, until)

    def _send_help(self, ships: AtWork, paces: Floats, behind: Bools, opens: Floats, time: float) -> None:
        """Ask for the cranes that would put each ship back on plan by the end of the shift or its stay."""
        added = self.crews.added
        cells: Ints = ships.berths * added.shape[1] + ships.runs
        cranes = np.minimum(paces / self._course.rates[QUAY_CRANE], ships.crane_limits)
        needed, urgent = (sums(cells, x, added.size).reshape(added.shape) for x in (cranes, behind))
        there = self._shift.lineups_from(time)[0, :, None] + added
        wishes = np.maximum(whole(needed) - there, 0) * (urgent > 0)
        if wishes.any():
            at_berth = np.arange(len(added))[:, None] == self._berths
            busy = at_berth.astype(np.float64) @ (self._ships.unfinished & (opens < self._shift.end))
            self.crews.send_help(wishes, busy == 0, time)
