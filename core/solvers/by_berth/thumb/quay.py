"""Who gets the quay cranes of a shift."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.solvers.by_berth.thumb.outlook import Stay
from quayplan.core.solvers.by_berth.thumb.shift import CRUMB, ShiftSheet


@dataclass(frozen=True, eq=False)
class Ship:
    """A call as a shift finds it."""

    call: int
    stay: Stay  # from this shift on
    left: float  # containers
    may_wait: bool  # it has come just before the change of shift
    hopeful: bool  # it then waits even if later shifts look crowded

    @property
    def finishing_pace(self) -> float:
        """The pace that would finish it with this shift."""
        return self.left / float(self.stay.hours[0])


def man_the_quay(sheet: ShiftSheet, ships: list[Ship]) -> None:
    """In rounds, so that scarce cranes go first where they cannot wait. `ships` are in order of departure."""
    crane = float(sheet.problem.rate[sheet.problem.layout.quay_crane(0)])
    working = [(ship, ship.stay.steady_pace(ship.left)) for ship in ships if not _waits(ship)]
    for ship, _pace in working:
        sheet.speed_up(ship.call, ship.stay.least_pace(ship.left))
    working.sort(key=lambda item: -(item[1] / crane % 1))
    rounded_up = [(ship, pace) for ship, pace in working if not _cheaper_later(sheet, ship, pace, crane)]
    for cranes, those in ((lambda _need: 1, working), (math.floor, working), (_whole, rounded_up)):
        for ship, pace in those:
            sheet.speed_up(ship.call, min(cranes(pace / crane) * crane, max(ship.finishing_pace, pace)))
    for ship, _pace in working:
        if _better_finished_now(sheet, ship, crane):
            sheet.speed_up(ship.call, ship.finishing_pace)
    for ship in ships:  # cranes that stand at its berth anyway
        sheet.speed_up(ship.call, ship.finishing_pace, most_cranes=0)
    while (standby := sheet.standby(QUAY_CRANE)) > 0:
        for ship in sorted(ships, key=lambda ship: -ship.stay.hours[0]):
            sheet.speed_up(
                ship.call, ship.finishing_pace, most_cranes=min(1, max(0, sheet.standby(QUAY_CRANE)))
            )
        if sheet.standby(QUAY_CRANE) == standby:
            break


def _whole(cranes: float) -> int:
    return math.ceil(cranes - CRUMB)


def _cheaper_later(sheet: ShiftSheet, ship: Ship, pace: float, crane: float) -> bool:
    """Whether a part of a crane is better left to a later shift, as at night or just after arrival."""
    stay = ship.stay
    by_hour = sheet.problem.extra_pay[stay.periods, QUAY_CRANE] / stay.hours
    room = np.maximum(stay.share - pace, 0) * stay.hours
    return bool(room[by_hour < by_hour[0] * (1 - 1e-6)].sum() >= 2 * (pace % crane) * stay.hours[0] > 0)


def _waits(ship: Ship) -> bool:
    pace = ship.stay.most if ship.hopeful else ship.stay.share
    return ship.may_wait and bool(ship.stay.hours[1:] @ pace[1:] >= ship.left)


def _better_finished_now(sheet: ShiftSheet, ship: Ship, crane: float) -> bool:
    """Whether the tail of the work is cheaper with more cranes in this shift than with a gang in the next."""
    stay = ship.stay
    tail = ship.left - sheet.moves(ship.call)
    if tail < CRUMB or len(stay.hours) < 2 or ship.finishing_pace > stay.most[0]:
        return False
    now, later = (_whole(tail / (crane * hours)) for hours in stay.hours[:2])
    price = sheet.problem.extra_pay[stay.periods[:2], QUAY_CRANE]
    if tail <= crane * stay.hours[0] / 2:
        return bool(now * price[0] <= later * price[1])
    return len(stay.hours) == 2 and bool(now * price[0] < later * price[1])
