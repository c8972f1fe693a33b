"""The simulator's loop: each shift is manned, and then worked in steps, in all runs at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import chain, islice, pairwise

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE, YARD_CRANE
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.project.study_records import StressSettings
from quayplan.core.studies.stress.berth_gangs import BerthGangs
from quayplan.core.studies.stress.capacity import ShiftSample, SpareCapacity
from quayplan.core.studies.stress.draws import Scenario
from quayplan.core.studies.stress.gang_pool import GangPool
from quayplan.core.studies.stress.need import Outlook
from quayplan.core.studies.stress.planned_shift import PlannedShift, shifts_of
from quayplan.core.studies.stress.planned_work import HOUR, PlannedWork
from quayplan.core.studies.stress.policies import Policy
from quayplan.core.studies.stress.ships import BEHIND, Ships, TimeStep
from quayplan.core.tolerances import ROUNDING

_AFTER_A_HANDOVER = 0.5  # hours, after which one that had to wait is looked at again


@dataclass(frozen=True, eq=False)
class Outcome:
    """How each run ended."""

    held: Floats  # (calls, runs) hours past the time when the ship was due to leave
    counted: Bools  # (calls,) those that had work to do
    waits: Floats  # (calls, runs) hours of waiting for the berth
    extra_costs: Floats  # (runs,) the pay of crews that were called late


def simulate(
    plan: Plan,
    scenario: Scenario,
    policy: Policy,
    *,
    orders: Ints | None = None,
    goes_on: Callable[[float], bool] = lambda fraction: True,
    on_shift: Callable[[datetime, Ints, Floats], None] | None = None,
) -> Outcome | None:
    """Work the plan until every ship has left. None if `goes_on`, which is told the fraction done, says no.

    `orders` (periods, kinds) are the crews that come in each shift without being called. They default to the
    plan's, and are never fewer than the roster. `on_shift` is told of each shift that has ships: its start,
    and as (kinds, runs) the crews that came, and how many its work would have kept busy throughout.
    """
    work = PlannedWork(plan)
    later_shifts = shifts_of(work, orders)
    planned_shifts = []
    for shift in islice(later_shifts, len(plan.periods)):
        if not goes_on(0):
            return None
        planned_shifts.append(shift)
    outlook = Outlook(work, planned_shifts)
    ships = Ships(work, scenario.lateness, keep_their_stay=policy.keeps_stays)
    extra_costs = np.zeros(scenario.settings.runs)

    for shift in chain(planned_shifts, later_shifts):
        may_call_in_vain = policy.goes_by_news and shift.number < len(planned_shifts)
        if ships.all_gone and not may_call_in_vain:
            break
        ships.begin_shift(shift.end)
        if not ships.unfinished.any():
            ships.look_ahead(shift.end)
            if not may_call_in_vain:
                continue
        shift_work = _ShiftWork(shift, ships, outlook, policy, scenario.settings)
        for step in range(shift_work.steps):
            if not goes_on(min(1.0, shift.number / len(planned_shifts))):
                return None
            shift_work.work(step)
        extra_costs += shift.extra_pay @ np.maximum(shift_work.crews - shift.paid[:, None], 0)
        if on_shift:
            on_shift(plan.periods[0].start + shift.start * HOUR, shift_work.crews, shift_work.busy_crews())
    return Outcome(ships.held, ships.counted, ships.waits, extra_costs)


class _ShiftWork:
    """One shift in all runs."""

    def __init__(
        self, shift: PlannedShift, ships: Ships, outlook: Outlook, policy: Policy, settings: StressSettings
    ) -> None:
        """Man the shift, and only then draw its rates and breakdowns."""
        work = shift.work
        self._shift = shift
        self._ships = ships
        self._policy = policy
        ships.look_ahead(shift.start)
        present = np.full(settings.runs, min(shift.paid[QUAY_CRANE], shift.available[QUAY_CRANE]))
        self._gangs = (GangPool if work.pools_gangs else BerthGangs)(shift, ships, present)
        self.crews = policy.man_shift(shift, ships, outlook, self._gangs)  # (kinds, runs)
        self._sample = ShiftSample(shift, self.crews, settings, shared=policy.shares_crews)

        self._had_left = ships.left.sum(axis=0)  # (ships, runs)

        self.steps = 0
        if not ships.unfinished.any():
            return
        self._pieces, starts = zip(*self._step_starts(), strict=True)
        self.steps = len(starts)
        self._times = np.array([*starts, shift.end])
        calls = ships.calls.tolist()
        # (times, yards, ships) the plan's moves from each time on, and (steps, ships) its cranes
        self._planned = np.stack([work.moves_from(call, self._times) for call in calls], axis=2)
        middles = (self._times[:-1] + self._times[1:]) / 2
        self._profiles = np.column_stack([work.profile_at(call, middles) for call in calls])

    def _step_starts(self) -> Iterator[tuple[int, float]]:
        """The piece of the shift that each step is in, and the time at which it starts."""
        longest = self._policy.longest_step
        for piece, (start, end) in enumerate(pairwise(self._shift.edges.tolist())):
            hands_over = any(abs(handover.time - start) < ROUNDING for handover in self._shift.handovers)
            if hands_over and np.isfinite(longest) and end - start > 2 * _AFTER_A_HANDOVER:
                yield piece, start
                start += _AFTER_A_HANDOVER
            count = max(1, int(np.ceil((end - start) / longest - ROUNDING)))
            for number in range(count):
                yield piece, start + (end - start) * number / count

    def work(self, number: int) -> None:
        """Work one of the shift's `steps`."""
        end = self._times[number + 1]
        self._ships.look_ahead(end)
        step = self._step(number)
        if len(step.runs):
            cranes = self._policy.place_cranes(self._shift, step, self._gangs)
            capacity = SpareCapacity(self._sample, step, cranes)
            most_moves = capacity.for_each_ship.copy()
            left = self._policy.share_out(step, capacity)
            self._ships.record(step, left, self._worked_until(step, most_moves, left))
        self._policy.end_step(self._shift, self._ships, end)

    def busy_crews(self) -> Floats:  # (kinds, runs)
        """The crews that the moves so far would keep busy for the whole shift, with landside work."""
        shift = self._shift
        work = shift.work
        paces = (self._had_left - self._ships.left.sum(axis=0)) / shift.hours.sum()  # (ships, runs)
        crews = paces.sum(axis=0) / work.rates[:, None]
        crews[QUAY_CRANE] = (paces / work.crane_rates[self._ships.calls, None]).sum(axis=0)
        crews[YARD_CRANE] += shift.landside.sum()
        return crews

    def _step(self, number: int) -> TimeStep:
        work = self._shift.work
        start, end = self._times[number : number + 2].tolist()
        begins = np.maximum(self._ships.opens, start)
        due = self._ships.due
        at_work = self._ships.unfinished & (begins < end - ROUNDING)
        if not self._policy.keeps_stays:
            at_work &= begins < due
        ships, runs = np.nonzero(at_work)
        calls = self._ships.calls[ships]
        left = self._ships.left_of(ships, runs)
        behind = left.sum(axis=0) > self._planned[number].sum(axis=0)[ships] + BEHIND
        return TimeStep(
            start=start,
            end=end,
            piece=self._pieces[number],
            productivity=self._shift.productivity,
            ships=ships,
            runs=runs,
            calls=calls,
            berths=work.berths[calls],
            turns=_turns(at_work, work.closes[self._ships.calls]),
            begins=begins[at_work],
            due=due[at_work],
            left=left,
            planned_from_start=self._planned[number].take(ships, axis=1),
            planned_from_end=self._planned[number + 1].take(ships, axis=1),
            planned_after_shift=self._planned[-1].sum(axis=0)[ships],
            profile=self._profiles[number][ships],
            behind=behind,
            was_behind=behind | self._ships.was_behind[calls, runs],
        )

    def _worked_until(self, step: TimeStep, most_moves: Floats, left: Floats) -> Floats:  # (entries,)
        """The step's end, but for an overdue ship that was finished in it: that one is taken to go first."""
        until = np.full(len(step.runs), step.end)
        overdue = np.flatnonzero(step.behind & (step.due < step.end))
        if not len(overdue):
            return until
        finished = overdue[left.take(overdue, axis=1).sum(axis=0) <= NEGLIGIBLE]
        moves = step.left.take(finished, axis=1)
        in_yards = self._shift.yard_bound_pace(moves) * step.ship_hours[finished]
        total = moves.sum(axis=0)
        used = total / np.maximum(np.minimum(in_yards, most_moves[finished]), total)
        until[finished] -= (step.end - step.begins[finished]) * (1 - used)
        return until


def _turns(at_work: Bools, closes: Floats) -> list[slice]:
    """The entries of each ship that is at work (ships, runs), in the order of their scheduled departures."""
    counts = at_work.sum(axis=1)
    stops = counts.cumsum()
    order = np.argsort(closes, kind="stable")
    return [slice(stops[ship] - counts[ship], stops[ship]) for ship in order.tolist() if counts[ship]]
