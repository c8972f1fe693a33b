"""How a terminal orders its crews, and the orders that it has placed. Field names are those of the files."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.validation import require_range


@dataclass(frozen=True)
class Ordering:
    """When a day's crews are ordered, what a later call costs, and how cautiously the terminal orders."""

    deadline: time | None = None  # by this time of day, all shifts that start on the next day are ordered
    late_cost_factor: float = 2.0  # on a crew that is called after that; at least `Fleet.extra_cost_factor`
    slip_share: float = 0.0  # a ship that is published to berth in L hours is planned for this × L later
    hold_back: int = 0  # gangs that each shift's order leaves out, to be called late if they are needed
    addressee: str = ""  # to whom the order's page goes

    def __post_init__(self) -> None:
        require_range("late_cost_factor", self.late_cost_factor, 1, 1000)
        require_range("slip_share", self.slip_share, 0, 10)
        require_range("hold_back", self.hold_back, 0, MAX_UNITS)

    def deadline_for(self, day: date) -> datetime | None:
        """By when the shifts that start on this day are ordered. None if the terminal has no deadline."""
        if self.deadline is None:
            return None
        return datetime.combine(day - timedelta(days=1), self.deadline)


@dataclass(frozen=True)
class Order:
    """The crews that are ordered for one shift, the rostered included. Index it by `Equipment`."""

    start: datetime  # of the shift
    quay_crane: int
    agv: int
    yard_crane: int
    placed: datetime

    def __post_init__(self) -> None:
        for kind in ("quay_crane", "agv", "yard_crane"):
            require_range(kind, self[kind], 0, MAX_UNITS)

    def __getitem__(self, kind: str) -> int:
        return getattr(self, kind)

    @property
    def crews(self) -> tuple[int, int, int]:
        """The counts in the order of `Equipment`."""
        return self.quay_crane, self.agv, self.yard_crane
