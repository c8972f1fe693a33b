"""Everything that a plan depends on."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_COST, MAX_PERIODS, MAX_UNITS
from quayplan.core.model.arrays import Ints
from quayplan.core.model.orders import Order
from quayplan.core.model.past import ShipWork
from quayplan.core.model.periods import Period, periods_between
from quayplan.core.model.rail import Handover, Lineup
from quayplan.core.model.roster import Roster
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.split import split_over_yards
from quayplan.core.model.terminal import Equipment, Resource, Terminal
from quayplan.core.model.validation import require_range


@dataclass(frozen=True)
class Pin:
    """The count of one cell, named so that it survives changes to the schedule and the terminal."""

    equipment: Equipment
    place: str
    period_start: datetime
    count: int

    def __post_init__(self) -> None:
        require_range("count", self.count, 0, MAX_UNITS)


@dataclass(frozen=True)
class ShipPin:
    """A ship's quay cranes over a part of its stay, for as long as it has work left.

    It holds for the call of this vessel and voyage at this berth whose stay it overlaps most.
    """

    vessel: str
    voyage: str
    berth: str
    start: datetime
    end: datetime
    cranes: int

    def __post_init__(self) -> None:
        require_range("cranes", self.cranes, 0, MAX_UNITS)
        if self.end <= self.start:
            raise InputError(_("A pin must end after it starts."))


@dataclass(frozen=True)
class CrewPin:
    """A shift's crews of one kind, in a plan by ship. All of them are paid, and no more are called."""

    equipment: Equipment
    period_start: datetime
    count: int

    def __post_init__(self) -> None:
        require_range("count", self.count, 0, MAX_UNITS)


@dataclass(frozen=True)
class Replan:
    """Plan from a given time on, keeping close to crews that are already called."""

    start: datetime  # no work is planned before this, and shifts that began before it keep their crews
    old_counts: tuple[Pin, ...]  # the old plan's cells that are not zero
    old_end: datetime  # where the old plan ends: later periods change nothing
    change_cost: float = 0.0  # for each unit added to or taken from a cell
    old_handovers: tuple[Handover, ...] = ()  # those before `start` have been made, and stay
    old_lineups: tuple[Lineup, ...] = ()  # the cranes' names as they have been told
    revision: int = 1  # 2 for a re-plan of a re-plan, and so on
    old_profiles: tuple[ShipPin, ...] = ()  # the ships' cranes in the old plan, if that was by ship
    old_work: tuple[ShipWork, ...] = ()  # its named cranes, from a minute before `start` on
    # Only while a revision is searched for: the calls that the news concerns. The others are as they were.
    touched: tuple[int, ...] | None = None

    def __post_init__(self) -> None:
        require_range("change_cost", self.change_cost, 0, MAX_COST)
        require_range("revision", self.revision, 1, 10_000)


@dataclass(frozen=True)
class Case:
    """A terminal and a schedule, with the pins and the re-planning time that a plan must respect."""

    terminal: Terminal
    schedule: Schedule
    capacity_percent: float = 0.0
    pins: tuple[Pin, ...] = ()
    replan: Replan | None = None
    handover_pins: tuple[Handover, ...] = ()  # those that the rules do not allow bind nothing
    ship_pins: tuple[ShipPin, ...] = ()  # where two overlap, the later holds
    crew_pins: tuple[CrewPin, ...] = ()
    orders: tuple[Order, ...] = ()  # those placed, in order of their shifts

    def __post_init__(self) -> None:
        require_range(_("Capacity (%)"), self.capacity_percent, -99, 10_000)

    @cached_property
    def calls(self) -> tuple[Call, ...]:
        """The schedule's calls at the times that are planned for. Elsewhere a call is known by its index.

        Edit those of `schedule`, which are as published.
        """
        downloaded = self.schedule.downloaded
        slip_share = self.terminal.ordering.slip_share
        if downloaded is None or not slip_share:
            return self.schedule.calls
        return tuple(call.at_likely_times(downloaded, slip_share) for call in self.schedule.calls)

    @property
    def rests_on_likely_times(self) -> bool:
        """Whether ships that are still to come are planned for later than they are published."""
        return self.schedule.downloaded is not None and self.terminal.ordering.slip_share > 0

    def as_in_the_study(self) -> Case:
        """What a new plan by berth takes heed of: no working rules, hand-overs, or pins by ship."""
        if not self.terminal.plans_by_ship:
            return self
        terminal = replace(self.terminal, working_rules=None, handover_minutes=None)
        return replace(self, terminal=terminal, handover_pins=(), ship_pins=(), crew_pins=())

    def rate(self, kind: Equipment) -> float:
        """Moves per hour of one unit, before the shift's productivity."""
        return self.terminal.equipment[kind].moves_per_hour * (1 + self.capacity_percent / 100)

    def crane_rate(self, call: Call) -> float:
        """Moves per hour of one crane on this ship in a plan by ship, before the shift's productivity."""
        vessel = self.terminal.vessel(call.vessel)
        if vessel is None or vessel.moves_per_hour is None:
            return self.rate(Equipment.QUAY_CRANE)
        return vessel.moves_per_hour * (1 + self.capacity_percent / 100)

    def crane_limit(self, call: Call) -> int | None:
        """The most quay cranes on this ship at once: the call's own, the vessel's, or else the terminal's."""
        vessel = self.terminal.vessel(call.vessel)
        if call.max_cranes is None and vessel is not None and vessel.max_cranes is not None:
            return vessel.max_cranes
        return call.crane_limit(self.terminal.max_cranes_per_vessel)

    def pinned_call(self, pin: ShipPin) -> int | None:
        """The call that a pin holds for, if the schedule still has it."""
        overlaps = {}
        for number in self._calls_by_name.get((pin.vessel, pin.voyage, pin.berth), ()):
            call = self.calls[number]
            if call.arrival < pin.end and pin.start < call.departure:
                overlaps[number] = min(call.departure, pin.end) - max(call.arrival, pin.start)
        return max(overlaps, key=overlaps.__getitem__, default=None)

    @cached_property
    def _calls_by_name(self) -> dict[tuple[str, str, str], list[int]]:
        found: dict[tuple[str, str, str], list[int]] = {}
        for number, call in enumerate(self.calls):
            found.setdefault((call.vessel, call.voyage, call.berth), []).append(number)
        return found

    def working_window(self, call: Call) -> tuple[datetime, datetime]:
        """When the call can be worked. Margins can leave nothing: then the end is not after the start."""
        start, end = self.terminal.working_window(call.arrival, call.departure)
        return (max(start, self.replan.start) if self.replan else start), end

    def window_hours(self, call: Call) -> dict[int, float]:
        """The hours of the call's working window in each period that it touches, in order."""
        start, end = self.working_window(call)
        touched = range(self.period_at(start), bisect_left(self._starts, end)) if start < end else ()
        return {
            t: (min(end, self.periods[t].end) - max(start, self.periods[t].start)) / timedelta(hours=1)
            for t in touched
        }

    def period_at(self, moment: datetime) -> int:
        """The period that holds a moment: -1 before the first, and the last one after it."""
        return bisect_right(self._starts, moment) - 1

    @cached_property
    def _starts(self) -> list[datetime]:
        return [period.start for period in self.periods]

    def is_past(self, period: int) -> bool:
        """Whether the period began before the re-planning time, so that no crew can be called for it."""
        return self.replan is not None and self.periods[period].start < self.replan.start

    @cached_property
    def running_period(self) -> int | None:
        """The period that is under way at the re-planning time, if one is."""
        if self.replan is None:
            return None
        start = self.replan.start
        return next((t for t, period in enumerate(self.periods) if period.start < start < period.end), None)

    @cached_property
    def coming_outages(self) -> tuple[datetime, ...]:
        """When outages start in the rest of the running shift. Their units can work until then."""
        if self.replan is None or self.running_period is None:
            return ()
        end = self.periods[self.running_period].end
        starts = {outage.start.replace(second=0, microsecond=0) for outage in self.terminal.outages}
        return tuple(sorted(start for start in starts if self.replan.start < start < end))

    @cached_property
    def terminal_from_now(self) -> Terminal:
        """The terminal without the outages that were over by the re-planning time."""
        if self.replan is None:
            return self.terminal
        outages = tuple(outage for outage in self.terminal.outages if outage.end > self.replan.start)
        return replace(self.terminal, outages=outages)

    @cached_property
    def old_allocation(self) -> Ints:  # (periods, resources)
        """The counts of the plan that is being revised; all zero when none is."""
        old = np.zeros((len(self.periods), self.terminal.layout.width), dtype=np.int64)
        for cell, count in self.cells(self.replan.old_counts if self.replan else ()).items():
            old[cell] = count
        return old

    @cached_property
    def roster(self) -> Roster:
        """Crews and pay in each period."""
        return Roster.of(self.terminal, self.periods, self.orders)

    @cached_property
    def periods(self) -> tuple[Period, ...]:
        """The shifts from the first arrival to the last departure, and on to any with extra crews ordered."""
        if not self.calls:
            return ()
        first = min(call.arrival for call in self.calls)
        last = max(call.departure for call in self.calls)
        for order in self.orders:
            if not first <= order.start < last and self._is_beyond_the_roster(order):
                first = min(first, order.start)
                last = max(last, order.start + timedelta(minutes=1))
        return periods_between(self.terminal.shifts, first, last)

    def _is_beyond_the_roster(self, order: Order) -> bool:
        return any(
            order[kind] > self.terminal.crew(kind, shift, order.start.date()).rostered
            for shift in self.terminal.shifts
            if shift.start == order.start.time()
            for kind in Equipment
        )

    @cached_property
    def containers(self) -> Ints:  # (calls, yards)
        """Each call's containers, split over the yards."""
        rows = [split_over_yards(call, self.terminal) for call in self.calls]
        return np.array(rows, dtype=np.int64).reshape(len(rows), len(self.terminal.yards))

    @cached_property
    def done(self) -> Ints:  # (calls, yards)
        """Containers moved before the re-planning time."""
        done = np.zeros_like(self.containers)
        if self.replan:
            for row, call in zip(done, self.calls, strict=True):
                row[:] = [dict(call.done).get(name, 0) for name in self.terminal.yard_names]
        return np.minimum(done, self.containers)

    def cells(self, pins: tuple[Pin, ...]) -> dict[tuple[int, int], int]:
        """Counts by (period, resource), for those of the pins that name a cell of this case."""
        periods = {period.start: t for t, period in enumerate(self.periods)}
        resources = {resource: c for c, resource in enumerate(self.terminal.resources)}
        return {
            (periods[pin.period_start], resources[resource]): pin.count
            for pin in pins
            if pin.period_start in periods and (resource := Resource(pin.equipment, pin.place)) in resources
        }

    def require_plannable(self) -> None:
        """Raise `InputError` unless the schedule and the terminal fit together."""
        if not self.calls:
            raise InputError(_("The schedule has no calls to plan."))
        for call in self.calls:
            for problem in mismatches(call, self.terminal):
                raise InputError(f"{call.label}, {text.timestamp(call.arrival)}: {problem}")
        if len(self.periods) > MAX_PERIODS:
            message = _(
                "The schedule runs from {first} to {last}: {count:,} shifts. "
                "One plan holds up to {limit:,}. Choose a shorter date range."
            )
            first, last = self.periods[0].start.date(), self.periods[-1].end.date()
            raise InputError(
                message.format(first=first, last=last, count=len(self.periods), limit=MAX_PERIODS)
            )


def mismatches(call: Call, terminal: Terminal) -> list[str]:
    """The berth and the yards that a call uses and the terminal lacks, as sentences."""
    found = []
    if call.berth not in terminal.berth_names:
        found.append(_("The terminal has no berth “{name}”.").format(name=call.berth))
    for name, count in call.yards or ():
        if count and name not in terminal.yard_names:
            found.append(_("The terminal has no yard “{name}”.").format(name=name))
    return found
