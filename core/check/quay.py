"""Where the quay cranes stand at each moment, and where they can reach."""

from collections import defaultdict
from datetime import datetime, timedelta

from quayplan.core.check.inputs import from_now, has_handovers, hours, is_running, outages
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover

Reach = dict[str, tuple[int, int]]  # the first and last berth of each crane that no outage names


class Quay:
    """A plan's quay cranes through each period, hand-overs included."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        terminal = plan.case.terminal
        self.berths = {berth.name: b for b, berth in enumerate(terminal.berths)}
        self.delay = timedelta(minutes=(has_handovers(terminal) and terminal.handover_minutes) or 0)
        self.names = [crane.name for crane in terminal.quay_cranes] or [
            str(number) for number in range(1, terminal.equipment.quay_crane.count + 1)
        ]
        self.made: dict[int | None, list[Handover]] = defaultdict(list)  # by period, in order of time
        for handover in sorted(plan.handovers):
            if handover.cranes:
                self.made[self.period_of(handover)].append(handover)
        self._reaches: dict[tuple[tuple[str, str | None], ...], Reach] = {}

    def period_of(self, handover: Handover) -> int | None:
        """None for a hand-over at a berth or a time that the plan does not have."""
        periods = self._plan.periods
        known = handover.from_berth in self.berths and handover.to_berth in self.berths
        if not known or not periods[0].start <= handover.time < periods[-1].end:
            return None
        return self._plan.case.period_at(handover.time)

    def moments(self, t: int) -> dict[datetime, list[int]]:
        """The cranes at each berth at a period's start and after each hand-over, with those on their way."""
        cranes = [int(count) for count in self._plan.allocation[t, : len(self.berths)]]
        found = {self._plan.periods[t].start: cranes.copy()}
        for handover in self.made[t]:
            cranes[self.berths[handover.from_berth]] -= handover.cranes
            cranes[self.berths[handover.to_berth]] += handover.cranes
            found[handover.time] = cranes.copy()
        return found

    def crane_hours(self, t: int, berth: int, start: datetime, end: datetime) -> float:
        """The hours that cranes can work at a berth in a part of a period."""
        found = float(self._plan.allocation[t, berth]) * hours(start, end)
        for handover in self.made[t]:
            if self.berths[handover.from_berth] == berth:
                found -= handover.cranes * hours(max(start, handover.time), end)
            if self.berths[handover.to_berth] == berth:
                found += handover.cranes * hours(max(start, handover.time + self.delay), end)
        return max(0.0, found)

    def reach(self, t: int, minute: datetime | None = None) -> Reach:
        """In order along the rail. No crane gets past a stuck one, which can leave it no berth at all.

        In the running shift of a plan by ship, it is that in a minute, or else in its last.
        """
        period = self._plan.periods[t]
        if self._plan.spans is not None and is_running(self._plan.case, period):
            period = from_now(self._plan.case, period, minute or period.end - timedelta(minutes=1))
        named = outages(self._plan.case.terminal, period)
        out = tuple((o.crane, o.stuck_at) for o in named if o.crane is not None)
        if out not in self._reaches:
            self._reaches[out] = self._reach_with(out)
        return self._reaches[out]

    def _reach_with(self, out: tuple[tuple[str, str | None], ...]) -> Reach:
        cranes = self._plan.case.terminal.quay_cranes
        found = {}
        stuck = [(self.names.index(name), self.berths[berth]) for name, berth in out if berth is not None]
        for number, name in enumerate(self.names):
            first = 0
            last = len(self.berths) - 1
            if cranes:
                first = self.berths.get(cranes[number].first_berth or "", first)
                last = self.berths.get(cranes[number].last_berth or "", last)
            for other, berth in stuck:
                first, last = (first, min(last, berth)) if number < other else (max(first, berth), last)
            if all(name != crane for crane, _berth in out):
                found[name] = first, last
        return found
