"""What a foreman is told of the quay cranes."""

from dataclasses import dataclass, field
from datetime import datetime


@dataclass(frozen=True)
class Turn:
    """So many cranes on one ship for a while, within one period. Turns that overlap add up."""

    call: int
    start: datetime
    end: datetime
    cranes: int


@dataclass(frozen=True)
class Stint:
    """One call's work in one period."""

    call: int
    period: int
    start: datetime
    end: datetime  # expected
    cranes: int  # the most that are on it at once
    moves: int
    finishes: bool  # nothing is left after it
    shared: bool  # another call at its berth is worked in the period, while this one could be
    # Its cranes from each time on.
    levels: tuple[tuple[datetime, int], ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class Spell:
    """One crane on one ship without a break, within one period."""

    crane: str
    call: int
    period: int
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Transit:
    """One crane on its way in a hand-over, or a gang on its way from `from_crane` to man this one."""

    crane: str
    from_berth: str
    to_berth: str
    start: datetime
    end: datetime
    from_crane: str | None = None  # only where no one crane reaches both berths


@dataclass(frozen=True)
class Downtime:
    """An outage that names its crane."""

    crane: str
    start: datetime
    end: datetime
    stuck_at: str | None
