"""What a plan's moves ask of the quay cranes, slot by slot."""

from __future__ import annotations

from collections import defaultdict
from datetime import datetime, timedelta

from quayplan.core.instance.usage import usage_of
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, TimeModel

HOUR = timedelta(hours=1)
_CRUMB = 0.5  # containers: a slot with fewer neither starts nor ends a ship's work


class Needs:
    """The crane-hours of each call in each slot, and the slots for which it keeps its cranes."""

    def __init__(self, plan: Plan) -> None:
        self._plan, case, moves = plan, plan.case, plan.moves
        self._by_yard: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
        lines = (moves.call.tolist(), moves.slot.tolist(), moves.yard.tolist(), moves.containers.tolist())
        for call, slot, yard, containers in zip(*lines, strict=True):
            self._by_yard[call, slot][yard] = self._by_yard[call, slot].get(yard, 0) + containers
        self._berths = [case.terminal.berth_names.index(call.berth) for call in case.calls]
        self._slots_of: dict[int, list[int]] = defaultdict(list)
        for s, slot in enumerate(plan.slots):
            self._slots_of[slot.period].append(s)
        self.slots: dict[tuple[int, int], dict[int, list[int]]] = defaultdict(dict)  # (period, berth), call
        for call, work in enumerate(plan.work):
            for t in work.periods:
                self.slots[t, self._berths[call]][call] = self._kept(call, t)
        self._usage = usage_of(plan)
        self._spare = (
            self._usage.capacity(plan.allocation) - self._usage.loads
        )  # (slots, resources) containers

    def _moved(self, call: int, slot: int) -> float:
        return sum(self._by_yard.get((call, slot), {}).values())

    def _kept(self, call: int, t: int) -> list[int]:
        """A ship that has been started and is not finished keeps its cranes through a lull."""
        slots, periods = self._slots_of[t], self._plan.work[call].periods
        moved = {s: self._moved(call, s) for s in slots}
        busy = [s for s in slots if moved[s] >= min(_CRUMB, max(moved.values()))]
        first = slots[0] if t - 1 in periods else busy[0]
        last = slots[-1] if t + 1 in periods else busy[-1]
        return list(range(first, last + 1))

    def crane_hours(self, call: int, slot: int) -> float:
        """The work of a call in a slot."""
        productivity = self._usage.instance.productivity[self._plan.slots[slot].period]
        return self._moved(call, slot) / float(self._plan.case.rate(Equipment.QUAY_CRANE) * productivity)

    def finish(self, call: int, slot: int, cranes: int, soonest: datetime) -> datetime:
        """When a call's last moves are made, as fast as its cranes and the spare vehicles and yards allow.

        That is not before `soonest`. What it takes of those is then no longer spare for another call.
        """
        plan, span = self._plan, self._plan.slots[slot]
        terminal, hours = plan.case.terminal, (span.end - span.start) / HOUR
        if terminal.time_model != TimeModel.CLOCK or not (moved := self._moved(call, slot)):
            return span.end
        used = {terminal.layout.vehicle(self._berths[call]): moved}
        for yard, containers in self._by_yard[call, slot].items():
            if containers >= _CRUMB:
                used[terminal.layout.yard_crane(yard)] = containers
        spare = self._usage.over_pools(self._spare[slot])
        speeds = [1 + spare[resource] / containers for resource, containers in used.items()]
        speed = max(1.0, float(min(cranes * hours / self.crane_hours(call, slot), *speeds)))
        for resource, containers in used.items():
            self._spare[slot, resource] -= (speed - 1) * containers
        done = span.start + timedelta(seconds=max(1, round(3600 * hours / speed)))
        done = max(done, soonest.replace(microsecond=0))
        return min(span.end, done + (datetime.min - done) % timedelta(minutes=5))
