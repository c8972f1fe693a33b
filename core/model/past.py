"""What lies before a re-plan's start, as it was last planned. No plan depends on it, so no case holds it."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime

from quayplan.core.model.schedule import Call
from quayplan.core.model.spans import Step


@dataclass(frozen=True)
class PastCrews:
    """One kind's crews in a shift that is over. Money is in the terminal's currency, at that day's rates."""

    rostered: int
    ordered: int | None  # the rostered included; None where no order was placed
    at_work: int
    cost: float  # all their pay
    late_cost: float = 0.0  # the part of it for those called late
    idle_cost: float = 0.0  # and for those with no work

    @property
    def late(self) -> int:
        """Crews that were called after the order."""
        return 0 if self.ordered is None else max(0, self.at_work - self.ordered)

    @property
    def idle(self) -> int:
        """Crews that were ordered or rostered, and had no work."""
        return max(0, max(self.rostered, self.ordered or 0) - self.at_work)


@dataclass(frozen=True)
class PastShift:
    """A shift that is over. Index it by `Equipment`."""

    start: datetime
    end: datetime
    name: str
    quay_crane: PastCrews
    agv: PastCrews
    yard_crane: PastCrews

    def __getitem__(self, kind: str) -> PastCrews:
        return getattr(self, kind)


@dataclass(frozen=True)
class CraneSpell:
    """A named quay crane on one ship without a break."""

    crane: str
    start: datetime
    end: datetime


@dataclass(frozen=True)
class ShipWork:
    """A call with the cranes that a plan gave it. It stays readable when the schedule has moved on."""

    call: Call
    profile: tuple[Step, ...] = ()  # the last step has no crane
    spells: tuple[CraneSpell, ...] = ()


@dataclass(frozen=True)
class Past:
    """The shifts that had ended, and the work that had been done, by some time."""

    until: datetime | None = None  # None while nothing is past
    shifts: tuple[PastShift, ...] = ()  # in order
    ships: tuple[ShipWork, ...] = ()  # by arrival; the work of one that is still alongside ends at `until`
    # Calls that had left by this time are in `ships` alone, and no longer in the project's schedule.
    filed_until: datetime | None = None
