"""The stress test: one allocation played through many random weeks at once, slot by slot.

In each slot the ships first make the plan's own moves, then catch up on what they are behind, then work
ahead; each time the ship that leaves first goes first. So an undisturbed week goes at least as well as
planned. What is left at departure is finished on overtime, and the next ship at the berth waits.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from quayplan.core.i18n import _
from quayplan.core.model.arrays import Floats
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.study_records import CallRisk, Risk, StressSettings
from quayplan.core.solvers.problem import build_problem
from quayplan.core.studies import draws
from quayplan.core.studies.fingerprint import plan_fingerprint
from quayplan.core.studies.progress import Tracker

_BAD_CASE = 0.95  # the quantile: one run in twenty is worse


def stress_tests(plans: Sequence[Plan], settings: StressSettings, tracker: Tracker) -> tuple[Risk, ...]:
    """Plans of one case meet the same random weeks. After Stop, the risks of those that were finished."""
    risks = (stress_test(plan, settings, tracker.part(n, len(plans))) for n, plan in enumerate(plans))
    return tuple(risk for risk in risks if risk)


def stress_test(plan: Plan, settings: StressSettings, tracker: Tracker | None = None) -> Risk | None:
    """The plan's risk, or None if the test was stopped."""
    tracker, text = tracker or Tracker(), _("Stress test: {plan}").format(plan=plan.name or _("Current plan"))
    weeks = _Weeks(plan, settings)
    for slot in range(len(plan.slots)):
        if tracker.should_stop():
            return None
        tracker.say(slot / len(plan.slots), text)
        weeks.play(slot)
    delays = weeks.delays
    on_time = delays <= settings.tolerance_minutes / 60
    typical, bad = np.quantile(delays, [0.5, _BAD_CASE], axis=1)
    figures = np.column_stack([on_time.mean(axis=1), typical, bad]).round(4).tolist()
    counted = weeks.has_work if weeks.has_work.any() else ~weeks.has_work
    return Risk(
        plan_fingerprint(plan),
        settings,
        on_time=round(float(on_time[counted].mean()), 4),
        mean_delay_hours=round(float(delays[counted].mean()), 4),
        bad_delay_hours=round(float(np.quantile(delays[counted].mean(axis=0), _BAD_CASE)), 4),
        calls=tuple(CallRisk(*row) for row in figures),
    )


@dataclass
class _Ship:
    """A call while it is at the berth."""

    call: int
    starts: Floats  # (runs,) when work can begin
    planned: Floats  # (its slots, yards)
    left: Floats  # (yards, runs)


@dataclass
class _Room:
    """The moves that can still be made in a slot."""

    berths: Floats  # (berths, runs)
    yards: Floats  # (yards, runs)


class _Weeks:
    """The state of all runs. Times are hours since the first period began."""

    def __init__(self, plan: Plan, settings: StressSettings) -> None:
        self._plan, self._settings, self._problem = plan, settings, build_problem(plan.case)
        self._lateness = draws.lateness(plan.case, settings)
        self._opens, self._closes = np.array([self._window(p) for p in range(len(plan.case.calls))]).T
        self._ships: list[_Ship] = []
        self._period = -1
        self.has_work = self._problem.demand.any(axis=1)
        self.delays = np.zeros_like(self._lateness)  # (calls, runs) hours past the departure
        no_slot = self._problem.call_first == self._problem.call_end
        for call in np.flatnonzero(self.has_work & no_slot).tolist():
            self._depart(self._arrive(call))  # margins or the re-planning time leave it no slot

    def play(self, slot: int) -> None:
        problem = self._problem
        arriving = (problem.call_first == slot) & (problem.call_end > slot)
        self._ships += [self._arrive(call) for call in np.flatnonzero(arriving).tolist()]
        self._ships.sort(key=lambda ship: self._closes[ship.call])
        if problem.slot_period[slot] != self._period:
            self._begin_period(int(problem.slot_period[slot]))
        self._work(slot)
        for ship in self._ships:
            if problem.call_end[ship.call] == slot + 1:
                self._depart(ship)
        self._ships = [ship for ship in self._ships if problem.call_end[ship.call] > slot + 1]

    def _hours(self, moment: datetime) -> float:
        return (moment - self._plan.periods[0].start) / timedelta(hours=1)

    def _window(self, call: int) -> tuple[float, float]:
        slots = self._plan.slots[self._problem.call_first[call] : self._problem.call_end[call]]
        case = self._plan.case
        opens, closes = (slots[0].start, slots[-1].end) if slots else case.working_window(case.calls[call])
        return self._hours(opens), self._hours(closes)

    def _arrive(self, call: int) -> _Ship:
        problem, moves, calls = self._problem, self._plan.moves, self._plan.case.calls
        late = self._lateness[call]
        before = (problem.call_berth == problem.call_berth[call]) & (self._closes <= self._opens[call])
        terminal = self._plan.case.terminal
        margins = (terminal.start_margin_minutes + terminal.finish_margin_minutes) / 60
        for other in np.flatnonzero(before):
            if calls[other].departure <= calls[call].arrival:  # calls that overlap have room for both
                free = max(0.0, self._opens[call] - self._closes[other] - margins)
                late = np.maximum(late, self.delays[other] - free)
        first, own = problem.call_first[call], moves.call == call
        planned = np.zeros((problem.call_end[call] - first, problem.demand.shape[1]))
        np.add.at(planned, (moves.slot[own] - first, moves.yard[own]), moves.containers[own])
        left = np.repeat(problem.demand[call, :, None], self._settings.runs, axis=1)
        return _Ship(call, self._opens[call] + late, planned, left)

    def _begin_period(self, period: int) -> None:
        problem, counts = self._problem, self._plan.allocation[period]
        units = draws.working_units(self._settings, period, self._plan.periods[period].hours, counts)
        self._period, self._paces = period, draws.paces(self._settings, period, len(counts))
        spare = np.maximum(units * self._paces - problem.landside[period, :, None], 0)
        self._rates = spare * problem.rate[:, None]  # (columns, runs) ship moves per productive hour

    def _work(self, slot: int) -> None:
        problem, layout = self._problem, self._problem.layout
        start, end = self._hours(self._plan.slots[slot].start), self._hours(self._plan.slots[slot].end)
        capacity = self._rates * problem.slot_hours[slot]
        room = _Room(
            np.minimum(capacity[layout.quay_cranes], capacity[layout.vehicles]), capacity[layout.yard_cranes]
        )
        shares = []  # each ship's own room: only for the part of the slot in which it is there
        for ship in self._ships:
            berth, there = problem.call_berth[ship.call], np.clip((end - ship.starts) / (end - start), 0, 1)
            vessel = problem.call_rate[ship.call] * problem.slot_hours[slot] * self._paces[berth]
            shares.append(_Room(np.minimum(room.berths[berth], vessel) * there, room.yards * there))
        for aim in (_as_planned, _behind, _all_left):
            for ship, share in zip(self._ships, shares, strict=True):
                berth = problem.call_berth[ship.call]
                wanted = aim(ship, slot - problem.call_first[ship.call])
                moves = np.clip(wanted, 0, np.maximum(np.minimum(room.yards, share.yards), 0))
                total = moves.sum(axis=0)
                made = np.clip(np.minimum(room.berths[berth], share.berths), 0, total)
                moves *= made / np.maximum(total, 1e-12)
                ship.left -= moves
                room.yards -= moves
                share.yards -= moves
                room.berths[berth] -= made
                share.berths -= made

    def _depart(self, ship: _Ship) -> None:
        left, closes = ship.left.sum(axis=0), self._closes[ship.call]
        overtime = np.maximum(ship.starts - closes, 0) + left / self._overtime_pace(ship.call)
        self.delays[ship.call] = np.where(left > NEGLIGIBLE, overtime, 0)

    def _overtime_pace(self, call: int) -> float:
        """The even pace of its stay, within the cranes that it may have, and at least one crane's."""
        problem, case = self._problem, self._plan.case
        crane, fleet = case.rate(Equipment.QUAY_CRANE), case.terminal.equipment.quay_crane.count
        at_berth = case.terminal.berths[problem.call_berth[call]].max_cranes
        most = min(problem.call_rate[call], crane * min(fleet, fleet if at_berth is None else at_berth))
        stay = (case.calls[call].departure - case.calls[call].arrival) / timedelta(hours=1)
        return max(crane, min(most, case.calls[call].containers / stay))


def _as_planned(ship: _Ship, step: int) -> Floats:
    return np.minimum(ship.left, ship.planned[step, :, None])


def _behind(ship: _Ship, step: int) -> Floats:
    return ship.left - ship.planned[step + 1 :].sum(axis=0)[:, None]


def _all_left(ship: _Ship, step: int) -> Floats:
    return ship.left
