"""Pins on counts by berth and on hand-overs, which format 2 had, as pins of a plan by ship.

A berth's pinned cranes go to the ships that lie there in that shift. Where every berth or yard is pinned, so
are the shift's crews. A plan by ship decides nothing else that such pins could hold.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.instance.ship_loads import crews_for, peak_loads
from quayplan.core.instance.ships import pinned_crews, ship_instance_of
from quayplan.core.model.case import Case, CrewPin, ShipPin
from quayplan.core.model.handovers import possible_handovers
from quayplan.core.model.rail import Handover
from quayplan.core.model.spans import YARD_KINDS, Spans
from quayplan.core.model.terminal import Equipment
from quayplan.core.tolerances import ROUNDING

HOUR = timedelta(hours=1)

Windows = dict[int, tuple[datetime, datetime]]  # by call


@dataclass(frozen=True)
class Conversion:
    """A case with its old pins honoured as nearly as a plan by ship can."""

    case: Case  # with further ship pins and crew pins, over which its own take precedence
    not_kept: tuple[str, ...] = ()  # a sentence for each old pin that is not, or only in part


def with_berth_pins(case: Case) -> Conversion:
    """Old pins that bind no plan, as on a past shift, are passed over in silence.

    The old pins stay in the case, and converting it a second time changes nothing.
    """
    if not case.pins and not case.handover_pins:
        return Conversion(case)
    case.require_plannable()
    counts: dict[int, dict[Equipment, dict[str, int]]] = defaultdict(lambda: defaultdict(dict))
    for (period, column), count in case.cells(case.pins).items():
        resource = case.terminal.resources[column]
        if not case.is_past(period):
            counts[period][resource.equipment][resource.place] = count
    routes = {handover.route for handover in possible_handovers(case)}
    handovers: dict[int, list[Handover]] = defaultdict(list)
    for handover in sorted(case.handover_pins):
        if handover.route in routes:
            handovers[case.period_at(handover.time)].append(handover)
    shifts = [
        _Shift(case, period, counts[period], handovers[period]) for period in sorted({*counts, *handovers})
    ]
    for shift in _over_a_limit(_pinned(case, shifts), shifts):
        shift.give_up()
    return Conversion(_pinned(case, shifts), tuple(line for shift in shifts for line in shift.not_kept))


def _pinned(case: Case, shifts: list[_Shift]) -> Case:
    ship_pins = [pin for shift in shifts for pin in shift.ship_pins if pin not in case.ship_pins]
    crew_pins = [pin for shift in shifts for pin in shift.crew_pins if pin not in case.crew_pins]
    return replace(case, ship_pins=(*ship_pins, *case.ship_pins), crew_pins=(*crew_pins, *case.crew_pins))


def _over_a_limit(case: Case, shifts: list[_Shift]) -> list[_Shift]:
    """The shifts in which the pins and the landside work alone need more than there is."""
    instance = ship_instance_of(case)
    edges = instance.edges.tolist()
    held = [
        (call, *times, cranes)
        for call, pins in enumerate(instance.ships.pins)
        for start, end, cranes in pins
        for times in pairwise([start, *(edge for edge in edges if start < edge < end), end])
        if cranes
    ]
    call, start, end, cranes = np.array(held, dtype=np.int64).reshape(-1, 4).T
    peaks = peak_loads(instance, Spans(call, start, end, cranes, np.zeros((len(held), len(YARD_KINDS)))))
    crews = crews_for(instance, peaks) @ instance.pools.members.T
    over = np.hstack(
        (
            peaks > instance.loads.most + ROUNDING,
            crews > instance.pools.available,
            pinned_crews(case) > case.roster.available,
        )
    )
    return [shift for shift in shifts if over[shift.period].any()]


class _Shift:
    """What one shift's old pins become."""

    def __init__(
        self, case: Case, period: int, counts: dict[Equipment, dict[str, int]], handovers: list[Handover]
    ) -> None:
        self.period = period
        self.ship_pins: list[ShipPin] = []
        self.crew_pins: list[CrewPin] = []
        self.not_kept: list[str] = []
        self._case = case
        self._shift = case.periods[period]
        self._handovers = handovers
        self._delay = timedelta(minutes=math.ceil(case.terminal.handover_minutes or 0))
        self._cranes = counts.get(Equipment.QUAY_CRANE, {})
        for kind, by_place in counts.items():
            self._pin_crews(kind, by_place)
        for berth, cranes in self._cranes.items():
            self._pin_berth(berth, cranes)
        for handover in handovers:
            self._pin_handover(handover)

    def give_up(self) -> None:
        """Keep none of them."""
        self.ship_pins = []
        self.crew_pins = []
        message = _("{period}: the pins are not kept. By ship, they need more than is available.")
        self.not_kept = [message.format(period=self._shift.label)]

    def _pin_crews(self, kind: Equipment, counts: dict[str, int]) -> None:
        terminal = self._case.terminal
        is_whole = len(counts) == len(terminal.places(kind))
        if is_whole:
            self.crew_pins.append(CrewPin(kind, self._shift.start, sum(counts.values())))
        were_one_pool = len(counts) == 1 or (kind == Equipment.AGV and terminal.handover_minutes is not None)
        if kind == Equipment.QUAY_CRANE or (is_whole and (were_one_pool or not any(counts.values()))):
            return
        if is_whole:
            message = _(
                "{period}: {what}: only the total of the pins is kept, since these crews follow the work."
            )
        else:
            message = _(
                "{period}: {what} at {places}: the pin is not kept, since these crews follow the work."
            )
        places = ", ".join(counts)
        self.not_kept.append(
            message.format(period=self._shift.label, what=terminal.label(kind), places=places)
        )

    def _pin_berth(self, berth: str, cranes: int) -> None:
        """Give a berth's cranes to its ships, as they change with the pinned hand-overs."""
        changes: dict[datetime, int] = defaultdict(int)
        for handover in self._handovers:
            if handover.from_berth == berth:
                changes[handover.time] -= handover.cranes
            if handover.to_berth == berth:
                changes[handover.time + self._delay] += handover.cranes
        windows = self._windows(berth)
        times = {
            self._shift.start,
            self._shift.end,
            *changes,
            *(t for window in windows.values() for t in window),
        }
        had: dict[int, int] = {}
        is_kept = bool(windows) or not cranes or len(self._cranes) == len(self._case.terminal.berths)
        for start, end in pairwise(sorted(times)):
            cranes += changes.get(start, 0)
            alongside = [call for call, (opens, closes) in windows.items() if opens <= start < closes]
            shares = self._shared(max(cranes, 0), alongside)
            is_kept &= not alongside or sum(shares.values()) == cranes
            for call, share in shares.items():
                gains = share > had.get(call, 0) and start not in changes
                self._pin_ship(call, self._free_from(start, call, windows) if gains else start, end, share)
            had = shares
        if not is_kept:
            message = _(
                "{period}: the ships at {berth} cannot take all of the quay cranes that are pinned there."
            )
            self.not_kept.append(message.format(period=self._shift.label, berth=berth))

    def _free_from(self, start: datetime, call: int, windows: Windows) -> datetime:
        """When cranes can start on a ship, after their hand-over from any other ship at the berth."""
        others = [window for other, window in windows.items() if other != call]
        return max([start, *(min(closes, start) + self._delay for opens, closes in others if opens < start)])

    def _pin_handover(self, handover: Handover) -> None:
        """The ships that get the cranes have at least those for the rest of the shift."""
        arrive = handover.time + self._delay
        if handover.to_berth in self._cranes and (handover.cranes or handover.from_berth in self._cranes):
            return  # it is in the berths' counts
        windows = self._windows(handover.to_berth)
        receivers = [call for call, (opens, closes) in windows.items() if opens <= arrive < closes]
        if handover.cranes and receivers:
            call = max(receivers, key=self._even_cranes)
            cranes = max(handover.cranes, math.ceil(self._even_cranes(call)))
            cranes = min(cranes, self._most_cranes(call))
            self._pin_ship(call, arrive, windows[call][1], cranes)
            if cranes >= handover.cranes:
                return
        message = _(
            "{time}: the pin on the hand-over from {source} to {target} is not kept. "
            "Hand-overs now follow from the ships' cranes."
        )
        time = text.day_and_time(handover.time)
        self.not_kept.append(message.format(time=time, source=handover.from_berth, target=handover.to_berth))

    def _pin_ship(self, number: int, start: datetime, end: datetime, cranes: int) -> None:
        call = self._case.calls[number]
        if start < end:
            self.ship_pins.append(ShipPin(call.vessel, call.voyage, call.berth, start, end, cranes))

    def _windows(self, berth: str) -> Windows:
        """The part of this shift in which each of a berth's calls with work can be worked."""
        found = {}
        for number, call in enumerate(self._case.calls):
            opens, closes = self._case.working_window(call)
            start = max(opens, self._shift.start)
            end = min(closes, self._shift.end)
            if call.berth == berth and start < end and self._containers(number):
                found[number] = (start, end)
        return found

    def _shared(self, cranes: int, calls: list[int]) -> dict[int, int]:
        """Cranes shared out among ships in proportion to their need, within each one's limit."""
        shares = dict.fromkeys(calls, 0)
        for _crane in range(cranes):
            if with_room := [call for call in calls if shares[call] < self._most_cranes(call)]:
                shares[min(with_room, key=lambda call: shares[call] / self._even_cranes(call))] += 1
        return shares

    def _containers(self, call: int) -> int:
        return int((self._case.containers[call] - self._case.done[call]).sum())

    def _even_cranes(self, number: int) -> float:
        """The cranes that would work a call at an even pace over its window."""
        call = self._case.calls[number]
        opens, closes = self._case.working_window(call)
        return self._containers(number) / (self._case.crane_rate(call) * ((closes - opens) / HOUR))

    def _most_cranes(self, call: int) -> int:
        return int(ship_instance_of(self._case).ships.most_cranes[call])
