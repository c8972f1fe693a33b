"""What really happened, and how a way of ordering fares when the simulator works it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta

import numpy as np

from quayplan.core.history.history import History
from quayplan.core.instance.instance import instance_of
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import YARD_CRANE
from quayplan.core.model.orders import Order
from quayplan.core.model.periods import Period
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.roster import Roster
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import Terminal
from quayplan.core.orders.placing import shifts_of
from quayplan.core.project.replay_records import WorkedShift
from quayplan.core.project.study_records import StressSettings
from quayplan.core.replay.ordering import case_from, deadline_of, last_departure
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.studies.stress.draws import Scenario
from quayplan.core.studies.stress.late_calls import CallingLate, News
from quayplan.core.studies.stress.need import whole
from quayplan.core.studies.stress.policies import Policy, Reacting
from quayplan.core.studies.stress.simulator import simulate
from quayplan.core.tolerances import ROUNDING

_AS_IT_WAS = StressSettings(late_percent=0, rate_percent=0, breakdown_percent=0, runs=1, reacts=True)
_DAY = timedelta(days=1)

GoesOn = Callable[[float], bool]


class Judge:
    """The ships as they really came during some shifts.

    Those that were alongside at the start have been worked at an even pace. Ships that come after the last
    download are taken as it has them, so that no way can leave its work to an empty quay.
    """

    def __init__(self, terminal: Terminal, history: History, shifts: Sequence[Period]) -> None:
        self._terminal = terminal
        self._history = history
        self._shifts = shifts
        start = shifts[0].start
        end = shifts[-1].end
        calls = dict(history.downloads[-1].calls) | history.outcomes
        calls = {number: call for number, call in calls.items() if call.departure > start and call.containers}
        horizon = last_departure(calls.values(), end)
        calls = {number: call for number, call in calls.items() if call.arrival < horizon}
        self._indices = {number: index for index, number in enumerate(calls)}
        self.case = case_from(terminal, calls.values(), start, end)

    def in_hindsight(self, plan: Plan, orders: Sequence[Order], goes_on: GoesOn) -> list[WorkedShift] | None:
        """The plan for what really happened is worked as it stands. None after Stop."""
        return self._worked(plan, Reacting(), plan, orders, goes_on)

    def as_ordered(
        self, hindsight: Plan, orders: Sequence[Order], goes_on: GoesOn, *, slips: bool = False
    ) -> list[WorkedShift] | None:
        """The shifts are worked with no plan, by the ordered crews and those called late. None after Stop.

        A terminal that `slips` expects its ships at their likely times when it calls late crews too. Only
        the shifts that have no order get the crews of `hindsight`.
        """
        no_plan = plan_of(self.case, Spans.none(), Origin())
        policy = CallingLate(lambda time: self._news_at(time, slips=slips))
        return self._worked(no_plan, policy, hindsight, orders, goes_on)

    def _news_at(self, time: datetime, *, slips: bool) -> News:
        """The latest download, at its published times or at the slip that had been learned by then."""
        known = self._history.until(time)
        slip_share = known.slip_share if slips else 0.0
        expected = [
            (self._indices.get(number), call.at_likely_times(latest.time, slip_share))
            for latest in known.downloads[-1:]
            for number, call in latest.calls.items()
        ]
        tomorrow = time.date() + _DAY
        last_ordered = tomorrow if deadline_of(self._terminal, tomorrow) <= time else time.date()
        return News(expected, shifts_of(self._terminal, last_ordered)[-1].end)

    def _worked(
        self, plan: Plan, policy: Policy, hindsight: Plan, orders: Sequence[Order], goes_on: GoesOn
    ) -> list[WorkedShift] | None:
        roster = Roster.of(self._terminal, self._shifts, orders)
        rows = {shift.start: row for row, shift in enumerate(self._shifts)}
        all_shifts = Roster.of(self._terminal, plan.periods, orders)
        crews_by_period = np.where(all_shifts.is_ordered[:, None], all_shifts.paid, hindsight.manned)
        present = roster.paid.copy()
        busy = np.zeros(present.shape)  # as it stays in a shift with no ships
        busy[:, YARD_CRANE] = instance_of(self.case).landside_in(self._shifts).sum(axis=1)

        def note(start: datetime, crews: Ints, at_work: Floats) -> None:
            if start in rows:
                present[rows[start]] = np.maximum(present[rows[start]], crews[:, 0])
                busy[rows[start]] = at_work[:, 0]

        scenario = Scenario(_AS_IT_WAS, np.zeros((len(self.case.calls), 1)))
        outcome = simulate(plan, scenario, policy, orders=crews_by_period, goes_on=goes_on, on_shift=note)
        if outcome is None:
            return None
        is_held = outcome.held[:, 0] > self._terminal.late_tolerance_minutes / 60 + ROUNDING
        closes = [self.case.working_window(call)[1] for call in self.case.calls]
        costs = roster.costs(present).sum(axis=1).tolist()
        late = roster.late(present).tolist()
        idle = np.maximum(present - whole(busy), 0).tolist()
        worked = []
        for row, shift in enumerate(self._shifts):
            is_due = outcome.counted & [shift.start < time <= shift.end for time in closes]
            worked.append(
                WorkedShift(
                    shift.start,
                    ordered=tuple(roster.paid[row].tolist()),
                    late=tuple(late[row]),
                    idle=tuple(idle[row]),
                    cost=costs[row],
                    ships=int(is_due.sum()),
                    held=int((is_due & is_held).sum()),
                )
            )
        return worked
